//! The names by which people know entities.

use pincer_owl::{Iri, Renaming};
use rustc_hash::FxHashMap;

/// One `rdfs:label` for each entity that has any: an English one, else one without a language, else any other.
/// Among equals the least in order is kept, so the syntax and the order of the file make no difference.
#[derive(Clone, Debug, Default)]
pub struct Labels(FxHashMap<Iri, (u8, Box<str>)>);

impl Labels {
    #[doc(hidden)]
    pub fn all(&self) -> impl Iterator<Item = (Iri, &str)> {
        self.0.iter().map(|(&entity, (_, label))| (entity, &**label))
    }

    /// The label of an entity.
    pub fn get(&self, entity: Iri) -> Option<&str> {
        self.0.get(&entity).map(|(_, label)| &**label)
    }

    pub(crate) fn offer(&mut self, entity: Iri, label: &str, language: &str) {
        let is_english = language.split('-').next().is_some_and(|primary| primary.eq_ignore_ascii_case("en"));
        let rank = if is_english { 0 } else { 2 - u8::from(language.is_empty()) };
        if !label.trim().is_empty() && self.is_better(entity, rank, label) {
            self.0.insert(entity, (rank, label.into()));
        }
    }

    /// Is offered those of another store.
    pub(crate) fn take(&mut self, other: Self, to: &Renaming) {
        for (entity, (rank, label)) in other.0 {
            if self.is_better(to.of(entity), rank, &label) {
                self.0.insert(to.of(entity), (rank, label));
            }
        }
    }

    fn is_better(&self, entity: Iri, rank: u8, label: &str) -> bool {
        self.0.get(&entity).is_none_or(|(best, text)| (rank, label) < (*best, text))
    }
}
