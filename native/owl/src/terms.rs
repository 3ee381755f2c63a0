//! The term store.

use std::ops::Index;

use crate::interner::{Direct, Strings, Values};
use crate::{
    Class, ClassId, DataPropertyId, DataRange, Entity, Individual, IndividualId, Iri, Literal, LiteralId,
    ObjectPropertyId, RangeId, Text,
};

const XSD_STRING: &str = "http://www.w3.org/2001/XMLSchema#string";
const PLAIN_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral";

/// Interns terms, and never forgets one. Index it with an id to get the term back.
#[derive(Clone, Debug)]
pub struct Terms {
    iris: Strings,
    texts: Strings,
    classes: Values<Class>,
    ranges: Values<DataRange>,
    literals: Values<Literal>,
    object_properties: Values<Iri>,
    data_properties: Values<Iri>,
    individuals: Vec<Individual>,
    class_by_iri: Direct,
    individual_by_iri: Direct,
}

impl Default for Terms {
    fn default() -> Self {
        Self::new()
    }
}

impl Terms {
    /// A store that holds the top and bottom entities.
    pub fn new() -> Self {
        let mut terms = Self {
            iris: Strings::default(),
            texts: Strings::default(),
            classes: Values::default(),
            ranges: Values::default(),
            literals: Values::default(),
            object_properties: Values::default(),
            data_properties: Values::default(),
            individuals: Vec::new(),
            class_by_iri: Direct::default(),
            individual_by_iri: Direct::default(),
        };
        for (class, end) in [("Thing", "top"), ("Nothing", "bottom")] {
            let [class, object, data] = [class, &format!("{end}ObjectProperty"), &format!("{end}DataProperty")]
                .map(|name| terms.iri(&format!("http://www.w3.org/2002/07/owl#{name}")));
            terms.named_class(class);
            terms.object_property(object);
            terms.data_property(data);
        }
        let literal = terms.iri("http://www.w3.org/2000/01/rdf-schema#Literal");
        terms.range(DataRange::Datatype(literal));
        terms
    }

    /// Interns a full IRI.
    pub fn iri(&mut self, iri: &str) -> Iri {
        Iri::from_index(self.iris.intern(iri))
    }

    /// The id of an IRI that is already interned.
    pub fn find_iri(&self, iri: &str) -> Option<Iri> {
        self.iris.find(iri).map(Iri::from_index)
    }

    /// The class of this name.
    #[inline]
    pub fn named_class(&mut self, iri: Iri) -> ClassId {
        ClassId::from_index(self.class_by_iri.get_or_insert_with(iri.index(), || self.classes.push(Class::Named(iri))))
    }

    /// Interns a class expression.
    pub fn class(&mut self, class: Class) -> ClassId {
        let class = match class {
            Class::Named(iri) => return self.named_class(iri),
            Class::And(operands) => Class::And(as_set(operands)),
            Class::Or(operands) => Class::Or(as_set(operands)),
            Class::OneOf(members) => Class::OneOf(as_set(members)),
            other => other,
        };
        ClassId::from_index(self.classes.intern(class))
    }

    /// Interns a data range.
    pub fn range(&mut self, range: DataRange) -> RangeId {
        let range = match range {
            DataRange::And(operands) => DataRange::And(as_set(operands)),
            DataRange::Or(operands) => DataRange::Or(as_set(operands)),
            DataRange::OneOf(members) => DataRange::OneOf(as_set(members)),
            DataRange::Restriction(datatype, facets) => DataRange::Restriction(datatype, as_set(facets)),
            other => other,
        };
        RangeId::from_index(self.ranges.intern(range))
    }

    /// The object property of this name.
    pub fn object_property(&mut self, iri: Iri) -> ObjectPropertyId {
        ObjectPropertyId::from_index(self.object_properties.intern(iri))
    }

    /// The data property of this name.
    pub fn data_property(&mut self, iri: Iri) -> DataPropertyId {
        DataPropertyId::from_index(self.data_properties.intern(iri))
    }

    /// Interns an individual.
    #[inline]
    pub fn individual(&mut self, individual: Individual) -> IndividualId {
        let (Individual::Named(iri) | Individual::Anonymous(iri)) = individual;
        IndividualId::from_index(self.individual_by_iri.get_or_insert_with(iri.index(), || {
            self.individuals.push(individual);
            self.individuals.len() - 1
        }))
    }

    /// Makes an anonymous individual count as named, by its label.
    #[doc(hidden)]
    pub fn treat_as_named(&mut self, individual: IndividualId) {
        let (Individual::Named(label) | Individual::Anonymous(label)) = self[individual];
        self.individuals[individual.index()] = Individual::Named(label);
    }

    /// Interns `"lexical"^^datatype`. An `rdf:PlainLiteral` is split at its last `@`.
    pub fn typed_literal(&mut self, lexical: &str, datatype: Iri) -> LiteralId {
        if &self[datatype] == PLAIN_LITERAL {
            let (text, language) = lexical.rsplit_once('@').unwrap_or((lexical, ""));
            return self.plain_literal(text, language);
        }
        self.literal(lexical, datatype, None)
    }

    /// Interns a string, with a language tag unless that is empty.
    pub fn plain_literal(&mut self, text: &str, language: &str) -> LiteralId {
        let language = (!language.is_empty()).then(|| self.text(&language.to_lowercase()));
        let datatype = self.iri(if language.is_some() { PLAIN_LITERAL } else { XSD_STRING });
        self.literal(text, datatype, language)
    }

    pub(crate) fn text(&mut self, text: &str) -> Text {
        Text::from_index(self.texts.intern(text))
    }

    pub(crate) fn literal(&mut self, lexical: &str, datatype: Iri, language: Option<Text>) -> LiteralId {
        let lexical = self.text(lexical);
        LiteralId::from_index(self.literals.intern(Literal { lexical, datatype, language }))
    }

    /// The IRI of an entity, or the label of an anonymous individual. An anonymous class has none.
    pub fn name(&self, entity: Entity) -> Option<Iri> {
        match entity {
            Entity::Class(class) => match self[class] {
                Class::Named(iri) => Some(iri),
                _ => None,
            },
            Entity::ObjectProperty(property) => Some(self[property]),
            Entity::DataProperty(property) => Some(self[property]),
            Entity::Individual(individual) => {
                let (Individual::Named(iri) | Individual::Anonymous(iri)) = self[individual];
                Some(iri)
            }
            Entity::Datatype(iri) => Some(iri),
        }
    }

    pub(crate) fn iri_count(&self) -> usize {
        self.iris.len()
    }

    /// How many class expressions there are, named or not.
    #[doc(hidden)]
    pub fn class_count(&self) -> usize {
        self.classes.all().len()
    }

    /// How many named object properties there are.
    #[doc(hidden)]
    pub fn object_property_count(&self) -> usize {
        self.object_properties.all().len()
    }

    /// How many data properties there are.
    #[doc(hidden)]
    pub fn data_property_count(&self) -> usize {
        self.data_properties.all().len()
    }

    /// How many individuals there are, named or not.
    #[doc(hidden)]
    pub fn individual_count(&self) -> usize {
        self.individuals.len()
    }

    /// How many literals there are.
    #[doc(hidden)]
    pub fn literal_count(&self) -> usize {
        self.literals.all().len()
    }

    /// How many data ranges there are.
    #[doc(hidden)]
    pub fn range_count(&self) -> usize {
        self.ranges.all().len()
    }
}

fn as_set<T: Ord>(members: Box<[T]>) -> Box<[T]> {
    let mut members = members.into_vec();
    members.sort_unstable();
    members.dedup();
    members.into_boxed_slice()
}

macro_rules! index_by {
    ($id:ty => $output:ty, |$terms:ident, $index:ident| $lookup:expr) => {
        impl Index<$id> for Terms {
            type Output = $output;

            #[inline]
            fn index(&self, id: $id) -> &$output {
                let ($terms, $index) = (self, id.index());
                $lookup
            }
        }
    };
}

index_by!(Iri => str, |terms, index| terms.iris.get(index));
index_by!(Text => str, |terms, index| terms.texts.get(index));
index_by!(ClassId => Class, |terms, index| &terms.classes.all()[index]);
index_by!(RangeId => DataRange, |terms, index| &terms.ranges.all()[index]);
index_by!(LiteralId => Literal, |terms, index| &terms.literals.all()[index]);
index_by!(ObjectPropertyId => Iri, |terms, index| &terms.object_properties.all()[index]);
index_by!(DataPropertyId => Iri, |terms, index| &terms.data_properties.all()[index]);
index_by!(IndividualId => Individual, |terms, index| &terms.individuals[index]);
