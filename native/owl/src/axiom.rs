//! Axioms, without their annotations.

use crate::{ClassId, DataPropertyId, IndividualId, Iri, LiteralId, ObjectPropertyId, RangeId, Role, Rule};

/// Something with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Entity {
    Class(ClassId),
    ObjectProperty(ObjectPropertyId),
    DataProperty(DataPropertyId),
    Individual(IndividualId),
    Datatype(Iri),
}

/// What an axiom can say of one object property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

/// Named instances of `class` that share a value for each property are the same.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub class: ClassId,
    pub roles: Box<[Role]>,
    pub data_properties: Box<[DataPropertyId]>,
}

/// A declaration, a logical axiom or a rule. Operands stand in the order of the functional syntax.
///
/// Lists are taken as they are: a member repeated in a disjointness is disjoint from itself, and a list
/// of fewer than two says nothing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    Declaration(Entity),
    SubClassOf(ClassId, ClassId),
    EquivalentClasses(Box<[ClassId]>),
    DisjointClasses(Box<[ClassId]>),
    DisjointUnion(ClassId, Box<[ClassId]>),
    SubObjectPropertyOf(Role, Role),
    /// The chain has at least one link.
    SubPropertyChainOf(Box<[Role]>, Role),
    EquivalentObjectProperties(Box<[Role]>),
    DisjointObjectProperties(Box<[Role]>),
    InverseObjectProperties(Role, Role),
    ObjectPropertyDomain(Role, ClassId),
    ObjectPropertyRange(Role, ClassId),
    ObjectPropertyIs(Characteristic, Role),
    SubDataPropertyOf(DataPropertyId, DataPropertyId),
    EquivalentDataProperties(Box<[DataPropertyId]>),
    DisjointDataProperties(Box<[DataPropertyId]>),
    DataPropertyDomain(DataPropertyId, ClassId),
    DataPropertyRange(DataPropertyId, RangeId),
    FunctionalDataProperty(DataPropertyId),
    DatatypeDefinition(Iri, RangeId),
    HasKey(Box<Key>),
    SameIndividual(Box<[IndividualId]>),
    DifferentIndividuals(Box<[IndividualId]>),
    ClassAssertion(ClassId, IndividualId),
    ObjectPropertyAssertion(Role, IndividualId, IndividualId),
    NegativeObjectPropertyAssertion(Role, IndividualId, IndividualId),
    DataPropertyAssertion(DataPropertyId, IndividualId, LiteralId),
    NegativeDataPropertyAssertion(DataPropertyId, IndividualId, LiteralId),
    Rule(Box<Rule>),
}
