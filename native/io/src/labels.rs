//! The names by which people know entities.

use pincer_owl::Iri;
use rustc_hash::FxHashMap;

/// One `rdfs:label` for each entity that has any: an English one, else one without a language, else any other.
/// Among equals the least in order is kept, so the syntax and the order of the file make no difference.
#[derive(Clone, Debug, Default)]
pub struct Labels(FxHashMap<Iri, (u8, Box<str>)>);

impl Labels {
    /// The label of an entity.
    pub fn get(&self, entity: Iri) -> Option<&str> {
        self.0.get(&entity).map(|(_, label)| &**label)
    }

    pub(crate) fn offer(&mut self, entity: Iri, label: &str, language: &str) {
        let is_english = language.split('-').next().is_some_and(|primary| primary.eq_ignore_ascii_case("en"));
        let rank = if is_english { 0 } else { 2 - u8::from(language.is_empty()) };
        if !label.trim().is_empty() && self.0.get(&entity).is_none_or(|(best, text)| (rank, label) < (*best, text)) {
            self.0.insert(entity, (rank, label.into()));
        }
    }
}
