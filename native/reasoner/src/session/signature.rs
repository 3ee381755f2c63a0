//! The entities that some axioms mention.

use fixedbitset::FixedBitSet;
use pincer_owl::{
    Axiom, Class, ClassId, DataPropertyId, Entity, Individual, IndividualId, Iri, ObjectPropertyId, Part, Terms, Walker,
};

use crate::admit::is_built_in_datatype;

/// Sets of ids, without the built-in entities and the anonymous individuals.
#[derive(Default)]
pub(super) struct Signature {
    classes: FixedBitSet,
    object_properties: FixedBitSet,
    data_properties: FixedBitSet,
    individuals: FixedBitSet,
    datatypes: FixedBitSet,
}

impl Signature {
    pub(super) fn of<'a>(terms: &Terms, axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        let (mut signature, mut walker) = (Self::default(), Walker::default());
        for axiom in axioms {
            walker.axiom(terms, axiom, |part| match part {
                Part::Class(class) if class > ClassId::NOTHING && matches!(terms[class], Class::Named(_)) => {
                    signature.classes.grow_and_insert(class.index());
                }
                Part::Role(role) if role.property() > ObjectPropertyId::BOTTOM => {
                    signature.object_properties.grow_and_insert(role.property().index());
                }
                Part::DataProperty(property) if property > DataPropertyId::BOTTOM => {
                    signature.data_properties.grow_and_insert(property.index());
                }
                Part::Individual(individual) if matches!(terms[individual], Individual::Named(_)) => {
                    signature.individuals.grow_and_insert(individual.index());
                }
                Part::Datatype(datatype) => signature.datatypes.grow_and_insert(datatype.index()),
                _ => {}
            });
        }
        let is_own = |&index: &usize| !is_built_in_datatype(&terms[Iri::from_index(index)]);
        signature.datatypes = signature.datatypes.ones().filter(is_own).collect();
        signature
    }

    pub(super) fn contains(&self, entity: Entity) -> bool {
        match entity {
            Entity::Class(class) => self.classes.contains(class.index()),
            Entity::ObjectProperty(property) => self.object_properties.contains(property.index()),
            Entity::DataProperty(property) => self.data_properties.contains(property.index()),
            Entity::Individual(individual) => self.individuals.contains(individual.index()),
            Entity::Datatype(datatype) => self.datatypes.contains(datatype.index()),
        }
    }

    pub(super) fn entities(&self) -> impl Iterator<Item = Entity> {
        (self.classes.ones().map(ClassId::from_index).map(Entity::Class))
            .chain(self.object_properties().into_iter().map(Entity::ObjectProperty))
            .chain(self.data_properties().into_iter().map(Entity::DataProperty))
            .chain(self.individuals().into_iter().map(Entity::Individual))
            .chain(self.datatypes.ones().map(Iri::from_index).map(Entity::Datatype))
    }

    pub(super) fn object_properties(&self) -> Vec<ObjectPropertyId> {
        self.object_properties.ones().map(ObjectPropertyId::from_index).collect()
    }

    pub(super) fn data_properties(&self) -> Vec<DataPropertyId> {
        self.data_properties.ones().map(DataPropertyId::from_index).collect()
    }

    pub(super) fn individuals(&self) -> Vec<IndividualId> {
        self.individuals.ones().map(IndividualId::from_index).collect()
    }

    pub(super) fn has_individuals(&self) -> bool {
        !self.individuals.is_empty()
    }
}
