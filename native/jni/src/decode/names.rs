//! The entities that Java has numbered. Each kind counts from 0, in the order of definition.

use pincer_owl::{ClassId, DataPropertyId, Entity, Individual, IndividualId, Iri, ObjectPropertyId, Terms};

use super::{Decoded, Malformed, Request, numbered};

numbered!(
    /// A kind of entity.
    Kind { Class, ObjectProperty, DataProperty, Individual, Datatype }
);

pub(crate) struct Table<T> {
    ids: Vec<T>,
    /// By the index of the id; -1 for an id that Java has not defined.
    numbers: Vec<i32>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { ids: Vec::new(), numbers: Vec::new() }
    }
}

impl<T: Copy> Table<T> {
    fn push(&mut self, id: T, index: fn(T) -> usize) {
        if self.numbers.len() <= index(id) {
            self.numbers.resize(index(id) + 1, -1);
        }
        self.numbers[index(id)] = self.ids.len() as i32;
        self.ids.push(id);
    }

    #[inline]
    pub(crate) fn id(&self, number: i32) -> Decoded<T> {
        self.ids.get(number.cast_unsigned() as usize).copied().ok_or(Malformed("the number of a defined name"))
    }

    /// The number of the id with this index.
    #[inline]
    pub(crate) fn number(&self, index: usize) -> i32 {
        self.numbers.get(index).copied().filter(|&number| number >= 0).expect("answers hold only names that Java sent")
    }

    pub(crate) fn len(&self) -> usize {
        self.ids.len()
    }
}

#[derive(Default)]
pub(crate) struct Names {
    pub(crate) classes: Table<ClassId>,
    pub(crate) object_properties: Table<ObjectPropertyId>,
    pub(crate) data_properties: Table<DataPropertyId>,
    pub(crate) individuals: Table<IndividualId>,
    pub(crate) datatypes: Table<Iri>,
}

impl Names {
    /// Reads pairs of a kind and a list of IRIs. An IRI is a namespace, or -1 for the last one, and a remainder.
    pub(crate) fn define(&mut self, request: &mut Request<'_>, terms: &mut Terms) -> Decoded<()> {
        let (mut text, mut namespace_length) = (String::new(), 0);
        while !request.is_finished() {
            let kind = Kind::numbered(request.word()?)?;
            for _ in 0..request.length()? {
                if request.words.first() == Some(&-1) {
                    request.word()?;
                    text.truncate(namespace_length);
                } else {
                    text.clear();
                    request.append_string(&mut text)?;
                    namespace_length = text.len();
                }
                request.append_string(&mut text)?;
                let iri = terms.iri(&text);
                match kind {
                    Kind::Class => self.classes.push(terms.named_class(iri), ClassId::index),
                    Kind::ObjectProperty => {
                        self.object_properties.push(terms.object_property(iri), ObjectPropertyId::index);
                    }
                    Kind::DataProperty => self.data_properties.push(terms.data_property(iri), DataPropertyId::index),
                    Kind::Individual => {
                        self.individuals.push(terms.individual(Individual::Named(iri)), IndividualId::index);
                    }
                    Kind::Datatype => self.datatypes.push(iri, Iri::index),
                }
            }
        }
        Ok(())
    }

    pub(crate) fn entity(&self, kind: Kind, number: i32) -> Decoded<Entity> {
        match kind {
            Kind::Class => self.classes.id(number).map(Entity::Class),
            Kind::ObjectProperty => self.object_properties.id(number).map(Entity::ObjectProperty),
            Kind::DataProperty => self.data_properties.id(number).map(Entity::DataProperty),
            Kind::Individual => self.individuals.id(number).map(Entity::Individual),
            Kind::Datatype => self.datatypes.id(number).map(Entity::Datatype),
        }
    }

    pub(crate) fn kind_and_number(&self, entity: Entity) -> (Kind, i32) {
        match entity {
            Entity::Class(id) => (Kind::Class, self.classes.number(id.index())),
            Entity::ObjectProperty(id) => (Kind::ObjectProperty, self.object_properties.number(id.index())),
            Entity::DataProperty(id) => (Kind::DataProperty, self.data_properties.number(id.index())),
            Entity::Individual(id) => (Kind::Individual, self.individuals.number(id.index())),
            Entity::Datatype(id) => (Kind::Datatype, self.datatypes.number(id.index())),
        }
    }
}
