//! What each name is known to be. RDF and the Manchester syntax cannot be read without this.

use pincer_owl::{Class, ClassId, DataPropertyId, Individual, IndividualId, Iri, ObjectPropertyId, Renaming, Terms};

use crate::vocabulary::is_standard_datatype;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Class,
    Datatype,
    /// An object property.
    Object,
    /// A data property.
    Data,
    /// An annotation property.
    Annotation,
    Individual,
    /// A variable of a rule.
    Variable,
    /// An ontology, a rule, or another thing that only annotations describe.
    Metadata,
}

/// A set of kinds for each name, since names may be punned.
#[derive(Debug, Default)]
pub(crate) struct Kinds(Vec<u8>);

impl Kinds {
    pub fn add(&mut self, iri: Iri, kind: Kind) {
        self.add_all(iri, 1 << kind as u8);
    }

    /// Adds those of another store.
    pub fn take(&mut self, other: &Self, to: &Renaming) {
        other.names().for_each(|name| self.add_all(to.of(name), other.0[name.index()]));
    }

    fn add_all(&mut self, iri: Iri, kinds: u8) {
        if self.0.len() <= iri.index() {
            self.0.resize(iri.index() + 1, 0);
        }
        self.0[iri.index()] |= kinds;
    }

    pub fn is(&self, iri: Iri, kind: Kind) -> bool {
        self.0.get(iri.index()).is_some_and(|kinds| kinds & (1 << kind as u8) != 0)
    }

    pub fn is_any(&self, iri: Iri, kinds: &[Kind]) -> bool {
        kinds.iter().any(|&kind| self.is(iri, kind))
    }

    pub fn is_unknown(&self, iri: Iri) -> bool {
        self.0.get(iri.index()).is_none_or(|&kinds| kinds == 0)
    }

    /// The names that are of any kind.
    pub fn names(&self) -> impl Iterator<Item = Iri> {
        (0..self.0.len()).map(Iri::from_index).filter(|&iri| !self.is_unknown(iri))
    }

    pub fn is_datatype(&self, terms: &Terms, iri: Iri) -> bool {
        (self.is(iri, Kind::Datatype) && !self.is(iri, Kind::Class)) || is_standard_datatype(&terms[iri])
    }

    /// Adds the entities that have been read so far.
    pub fn learn(&mut self, terms: &Terms) {
        for class in (0..terms.class_count()).map(ClassId::from_index) {
            if let Class::Named(iri) = terms[class] {
                self.add(iri, Kind::Class);
            }
        }
        for individual in (0..terms.individual_count()).map(IndividualId::from_index) {
            if let Individual::Named(iri) = terms[individual] {
                self.add(iri, Kind::Individual);
            }
        }
        (0..terms.object_property_count())
            .for_each(|it| self.add(terms[ObjectPropertyId::from_index(it)], Kind::Object));
        (0..terms.data_property_count()).for_each(|it| self.add(terms[DataPropertyId::from_index(it)], Kind::Data));
    }
}
