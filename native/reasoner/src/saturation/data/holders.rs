//! A *holder* is a context that has the atom of an individual and is not that individual's *home*: the context whose
//! key is the atom of its representative.

use fixedbitset::FixedBitSet;
use pincer_owl::IndividualId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::ContextId;

/// Each individual's holders.
#[derive(Default)]
pub(crate) struct Holders {
    by_individual: FxHashMap<IndividualId, Vec<ContextId>>,
    known: FxHashSet<(IndividualId, ContextId)>,
    order: Vec<IndividualId>,
}

impl Holders {
    pub(crate) fn of(&self, individual: IndividualId) -> &[ContextId] {
        self.by_individual.get(&individual).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn contains(&self, individual: IndividualId, holder: ContextId) -> bool {
        self.known.contains(&(individual, holder))
    }

    pub(crate) fn len(&self) -> usize {
        self.order.len()
    }

    pub(crate) fn insert(&mut self, individual: IndividualId, holder: ContextId) {
        if self.known.insert((individual, holder)) {
            self.by_individual.entry(individual).or_default().push(holder);
            self.order.push(individual);
        }
    }

    /// Forgets some holders. Lengths taken before mean nothing afterwards.
    pub(crate) fn remove(&mut self, contexts: &FixedBitSet) {
        for (individual, holder) in std::mem::take(self).known {
            if !contexts.contains(holder.index()) {
                self.insert(individual, holder);
            }
        }
    }

    /// Forgets all but the first `len` insertions.
    pub(crate) fn truncate(&mut self, len: usize) {
        for individual in self.order.drain(len..) {
            if let Some(holder) = self.by_individual.get_mut(&individual).and_then(Vec::pop) {
                self.known.remove(&(individual, holder));
            }
        }
    }
}
