//! Lemmas `K ⊓ A ⊑ ⊥`: the options that are proved not to fit any label with the atoms `K`.

use rustc_hash::FxHashMap;

use super::context::Key;
use crate::normalize::Atom;

#[derive(Default)]
pub(crate) struct Lemmas {
    by_option: FxHashMap<Atom, Vec<Key>>,
    order: Vec<Atom>,
}

impl Lemmas {
    #[inline]
    pub(crate) fn refute(&self, option: Atom, has: impl Fn(Atom) -> bool) -> bool {
        self.by_option.get(&option).is_some_and(|keys| keys.iter().any(|key| key.iter().all(|&atom| has(atom))))
    }

    pub(crate) fn insert(&mut self, key: Key, option: Atom) {
        self.by_option.entry(option).or_default().push(key);
        self.order.push(option);
    }

    pub(crate) fn len(&self) -> usize {
        self.order.len()
    }

    /// Forgets all but the first `len`.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.order.drain(len..).for_each(|option| _ = self.by_option.get_mut(&option).and_then(Vec::pop));
    }
}
