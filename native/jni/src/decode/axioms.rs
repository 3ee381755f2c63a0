//! Axioms and rules. Each starts with its tag, from 0 up.

use pincer_owl::{Atom, Axiom, Characteristic, DataArgument, IndividualArgument, Key, Rule};

use super::{Decoded, Decoder, Kind, numbered};

numbered!(AxiomTag {
    /// An axiom that says nothing, such as an annotation.
    Vacuous,
    Declaration,
    SubClassOf,
    EquivalentClasses,
    DisjointClasses,
    DisjointUnion,
    SubObjectPropertyOf,
    SubPropertyChainOf,
    EquivalentObjectProperties,
    DisjointObjectProperties,
    InverseObjectProperties,
    ObjectPropertyDomain,
    ObjectPropertyRange,
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
    SubDataPropertyOf,
    EquivalentDataProperties,
    DisjointDataProperties,
    DataPropertyDomain,
    DataPropertyRange,
    FunctionalDataProperty,
    DatatypeDefinition,
    HasKey,
    SameIndividual,
    DifferentIndividuals,
    ClassAssertion,
    ObjectPropertyAssertion,
    NegativeObjectPropertyAssertion,
    DataPropertyAssertion,
    NegativeDataPropertyAssertion,
    Rule,
});

numbered!(AtomTag { Class, DataRange, ObjectProperty, DataProperty, Same, Different, BuiltIn });

impl Decoder<'_, '_> {
    /// All axioms up to the end of the request. One that says nothing is `None`, so that positions are kept.
    pub(crate) fn axioms(&mut self) -> Decoded<Vec<Option<Axiom>>> {
        let mut axioms = Vec::new();
        while !self.request.is_finished() {
            axioms.push(self.axiom()?);
        }
        Ok(axioms)
    }

    fn axiom(&mut self) -> Decoded<Option<Axiom>> {
        use AxiomTag as Tag;
        Ok(Some(match Tag::numbered(self.request.word()?)? {
            Tag::Vacuous => return Ok(None),
            Tag::Declaration => {
                Axiom::Declaration(self.names.entity(Kind::numbered(self.request.word()?)?, self.request.word()?)?)
            }
            Tag::SubClassOf => Axiom::SubClassOf(self.class()?, self.class()?),
            Tag::EquivalentClasses => Axiom::EquivalentClasses(self.list(Self::class)?),
            Tag::DisjointClasses => Axiom::DisjointClasses(self.list(Self::class)?),
            Tag::DisjointUnion => {
                Axiom::DisjointUnion(self.names.classes.id(self.request.word()?)?, self.list(Self::class)?)
            }
            Tag::SubObjectPropertyOf => Axiom::SubObjectPropertyOf(self.role()?, self.role()?),
            Tag::SubPropertyChainOf => match (self.list(Self::role)?, self.role()?) {
                // The OWL API lets an empty chain through. OWL's RDF-based semantics gives it no meaning.
                (chain, _) if chain.is_empty() => return Ok(None),
                (chain, role) => Axiom::SubPropertyChainOf(chain, role),
            },
            Tag::EquivalentObjectProperties => Axiom::EquivalentObjectProperties(self.list(Self::role)?),
            Tag::DisjointObjectProperties => Axiom::DisjointObjectProperties(self.list(Self::role)?),
            Tag::InverseObjectProperties => Axiom::InverseObjectProperties(self.role()?, self.role()?),
            Tag::ObjectPropertyDomain => Axiom::ObjectPropertyDomain(self.role()?, self.class()?),
            Tag::ObjectPropertyRange => Axiom::ObjectPropertyRange(self.role()?, self.class()?),
            Tag::Functional => Axiom::ObjectPropertyIs(Characteristic::Functional, self.role()?),
            Tag::InverseFunctional => Axiom::ObjectPropertyIs(Characteristic::InverseFunctional, self.role()?),
            Tag::Reflexive => Axiom::ObjectPropertyIs(Characteristic::Reflexive, self.role()?),
            Tag::Irreflexive => Axiom::ObjectPropertyIs(Characteristic::Irreflexive, self.role()?),
            Tag::Symmetric => Axiom::ObjectPropertyIs(Characteristic::Symmetric, self.role()?),
            Tag::Asymmetric => Axiom::ObjectPropertyIs(Characteristic::Asymmetric, self.role()?),
            Tag::Transitive => Axiom::ObjectPropertyIs(Characteristic::Transitive, self.role()?),
            Tag::SubDataPropertyOf => Axiom::SubDataPropertyOf(self.data_property()?, self.data_property()?),
            Tag::EquivalentDataProperties => Axiom::EquivalentDataProperties(self.list(Self::data_property)?),
            Tag::DisjointDataProperties => Axiom::DisjointDataProperties(self.list(Self::data_property)?),
            Tag::DataPropertyDomain => Axiom::DataPropertyDomain(self.data_property()?, self.class()?),
            Tag::DataPropertyRange => Axiom::DataPropertyRange(self.data_property()?, self.range()?),
            Tag::FunctionalDataProperty => Axiom::FunctionalDataProperty(self.data_property()?),
            Tag::DatatypeDefinition => Axiom::DatatypeDefinition(self.datatype()?, self.range()?),
            Tag::HasKey => Axiom::HasKey(Box::new(Key {
                class: self.class()?,
                roles: self.list(Self::role)?,
                data_properties: self.list(Self::data_property)?,
            })),
            Tag::SameIndividual => Axiom::SameIndividual(self.list(Self::individual)?),
            Tag::DifferentIndividuals => Axiom::DifferentIndividuals(self.list(Self::individual)?),
            Tag::ClassAssertion => Axiom::ClassAssertion(self.class()?, self.individual()?),
            Tag::ObjectPropertyAssertion => {
                Axiom::ObjectPropertyAssertion(self.role()?, self.individual()?, self.individual()?)
            }
            Tag::NegativeObjectPropertyAssertion => {
                Axiom::NegativeObjectPropertyAssertion(self.role()?, self.individual()?, self.individual()?)
            }
            Tag::DataPropertyAssertion => {
                Axiom::DataPropertyAssertion(self.data_property()?, self.individual()?, self.literal()?)
            }
            Tag::NegativeDataPropertyAssertion => {
                Axiom::NegativeDataPropertyAssertion(self.data_property()?, self.individual()?, self.literal()?)
            }
            Tag::Rule => Axiom::Rule(Box::new(Rule { body: self.list(Self::atom)?, head: self.list(Self::atom)? })),
        }))
    }

    fn atom(&mut self) -> Decoded<Atom> {
        Ok(match AtomTag::numbered(self.request.word()?)? {
            AtomTag::Class => Atom::Class(self.class()?, self.individual_argument()?),
            AtomTag::DataRange => Atom::DataRange(self.range()?, self.data_argument()?),
            AtomTag::ObjectProperty => {
                Atom::ObjectProperty(self.role()?, self.individual_argument()?, self.individual_argument()?)
            }
            AtomTag::DataProperty => {
                Atom::DataProperty(self.data_property()?, self.individual_argument()?, self.data_argument()?)
            }
            AtomTag::Same => Atom::Same(self.individual_argument()?, self.individual_argument()?),
            AtomTag::Different => Atom::Different(self.individual_argument()?, self.individual_argument()?),
            AtomTag::BuiltIn => Atom::BuiltIn(self.iri()?, self.list(Self::data_argument)?),
        })
    }

    /// An argument starts with whether it is a variable.
    fn individual_argument(&mut self) -> Decoded<IndividualArgument> {
        if self.request.flag()? {
            self.iri().map(IndividualArgument::Variable)
        } else {
            self.individual().map(IndividualArgument::Individual)
        }
    }

    fn data_argument(&mut self) -> Decoded<DataArgument> {
        if self.request.flag()? {
            self.iri().map(DataArgument::Variable)
        } else {
            self.literal().map(DataArgument::Literal)
        }
    }
}
