//! The questions to the session that list one end of a statement at once.

use pincer_owl::{ClassId, DataPropertyId, Entity, IndividualId, Role};
use pincer_reasoner::Depth::{All, Direct};
use pincer_reasoner::{Result, Session};

use super::atom::Word;

/// The end of a triple that is sought. The other one is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum End {
    Subject,
    Object,
}

impl End {
    pub(crate) fn other(self) -> Self {
        if self == Self::Subject { Self::Object } else { Self::Subject }
    }
}

/// What the given end can stand for; a punned name is several things.
pub(crate) struct Given {
    pub(crate) individual: Option<IndividualId>,
    pub(crate) class: Option<ClassId>,
    pub(crate) role: Option<Role>,
    pub(crate) data_property: Option<DataPropertyId>,
}

/// Whether [`list`] finds this end. It finds no datatypes.
pub(crate) fn is_listed(word: Word, sought: End) -> bool {
    match word {
        Word::Domain | Word::Range => sought == End::Object,
        Word::DisjointUnionOf | Word::HasKey | Word::Chain | Word::Is(_) | Word::Has(_) | Word::IsInhabited => false,
        _ => true,
    }
}

pub(crate) fn list(session: &mut Session, word: Word, sought: End, given: &Given) -> Result<Vec<Entity>> {
    use End::{Object, Subject};
    let (mut individuals, mut classes, mut roles, mut properties) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    if let Some(individual) = given.individual {
        match (word, sought) {
            (Word::Type, Object) => classes = session.types(individual, All)?,
            (Word::DirectType, Object) => classes = session.types(individual, Direct)?,
            (Word::SameAs, _) => individuals = session.same_individuals(individual)?,
            (Word::DifferentFrom, _) => individuals = session.different_individuals(individual)?,
            _ => {}
        }
    }
    if let Some(class) = given.class {
        match (word, sought) {
            (Word::Type, Subject) => individuals = session.instances(class, All)?,
            (Word::SubClassOf, Subject) => classes = session.subclasses(class, All)?,
            (Word::SubClassOf, Object) => classes = session.superclasses(class, All)?,
            (Word::DirectType, Subject) => individuals = session.instances(class, Direct)?,
            (Word::DirectSubClassOf, Subject) => classes = session.subclasses(class, Direct)?,
            (Word::DirectSubClassOf, Object) => classes = session.superclasses(class, Direct)?,
            (Word::DisjointWith, _) => classes = session.disjoint_classes(class)?,
            _ => {}
        }
        if matches!(word, Word::SubClassOf | Word::EquivalentClass) {
            classes.push(session.equivalent_classes(class)?);
        }
    }
    let is_reflexive = matches!(word, Word::SubPropertyOf | Word::EquivalentProperty);
    if let Some(role) = given.role {
        match (word, sought) {
            (Word::SubPropertyOf, Subject) => roles = session.sub_object_properties(role, All)?,
            (Word::SubPropertyOf, Object) => roles = session.super_object_properties(role, All)?,
            (Word::PropertyDisjointWith, _) => roles = session.disjoint_object_properties(role)?,
            (Word::InverseOf, _) => roles = vec![session.inverse_object_properties(role)?],
            (Word::Domain, Object) => classes = session.object_property_domains(role, All)?,
            (Word::Range, Object) => classes = session.object_property_ranges(role, All)?,
            _ => {}
        }
        roles.extend(is_reflexive.then(|| session.equivalent_object_properties(role)).transpose()?);
    }
    if let Some(property) = given.data_property {
        match (word, sought) {
            (Word::SubPropertyOf, Subject) => properties = session.sub_data_properties(property, All)?,
            (Word::SubPropertyOf, Object) => properties = session.super_data_properties(property, All)?,
            (Word::PropertyDisjointWith, _) => properties = session.disjoint_data_properties(property)?,
            (Word::Domain, Object) => classes.extend(session.data_property_domains(property, All)?),
            _ => {}
        }
        properties.extend(is_reflexive.then(|| session.equivalent_data_properties(property)).transpose()?);
    }
    let roles = roles.into_iter().flatten().filter(|role| !role.is_inverse());
    Ok((individuals.into_iter().map(Entity::Individual))
        .chain(classes.into_iter().flatten().map(Entity::Class))
        .chain(roles.map(|role| Entity::ObjectProperty(role.property())))
        .chain(properties.into_iter().flatten().map(Entity::DataProperty))
        .collect())
}
