//! SWRL rules. They are read as DL-safe: an individual variable ranges over the named individuals.

use crate::{ClassId, DataPropertyId, IndividualId, Iri, LiteralId, RangeId, Role};

/// `body → head`, both conjunctions. An empty head is false.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub body: Box<[Atom]>,
    pub head: Box<[Atom]>,
}

/// One condition or conclusion of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Class(ClassId, IndividualArgument),
    DataRange(RangeId, DataArgument),
    ObjectProperty(Role, IndividualArgument, IndividualArgument),
    DataProperty(DataPropertyId, IndividualArgument, DataArgument),
    Same(IndividualArgument, IndividualArgument),
    Different(IndividualArgument, IndividualArgument),
    BuiltIn(Iri, Box<[DataArgument]>),
}

/// An argument that stands for an individual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IndividualArgument {
    Variable(Iri),
    Individual(IndividualId),
}

/// An argument that stands for a data value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataArgument {
    Variable(Iri),
    Literal(LiteralId),
}
