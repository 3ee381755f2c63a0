//! One level of each kind of term. Operands are ids.

use crate::{ClassId, DataPropertyId, IndividualId, Iri, LiteralId, RangeId, Role, Text};

/// A class expression. Operand lists are sets: the store sorts them and drops repeats.
/// An unqualified cardinality has `owl:Thing` or `rdfs:Literal` as its filler.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Named(Iri),
    And(Box<[ClassId]>),
    Or(Box<[ClassId]>),
    Not(ClassId),
    OneOf(Box<[IndividualId]>),
    Some(Role, ClassId),
    All(Role, ClassId),
    HasValue(Role, IndividualId),
    HasSelf(Role),
    Min(u32, Role, ClassId),
    Max(u32, Role, ClassId),
    Exact(u32, Role, ClassId),
    DataSome(DataPropertyId, RangeId),
    DataAll(DataPropertyId, RangeId),
    DataHasValue(DataPropertyId, LiteralId),
    DataMin(u32, DataPropertyId, RangeId),
    DataMax(u32, DataPropertyId, RangeId),
    DataExact(u32, DataPropertyId, RangeId),
}

/// A data range. Operand lists are sets, as in [`Class`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum DataRange {
    Datatype(Iri),
    And(Box<[RangeId]>),
    Or(Box<[RangeId]>),
    Not(RangeId),
    OneOf(Box<[LiteralId]>),
    /// A datatype, and pairs of a facet and its value.
    Restriction(Iri, Box<[(Iri, LiteralId)]>),
}

/// A literal. One with a language tag has the datatype `rdf:PlainLiteral`; a plain one without has `xsd:string`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub lexical: Text,
    pub datatype: Iri,
    /// In lower case, and never empty.
    pub language: Option<Text>,
}

/// An individual. An anonymous one's label starts with `_:`, and is unique across an imports closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Individual {
    Named(Iri),
    Anonymous(Iri),
}
