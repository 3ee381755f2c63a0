//! A relation that is sorted for look-up by its first place.

use std::ops::Range;
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Index<T> {
    pairs: Rc<[(T, T)]>,
    keys: usize,
}

impl<T: Copy + Ord> FromIterator<(T, T)> for Index<T> {
    fn from_iter<I: IntoIterator<Item = (T, T)>>(pairs: I) -> Self {
        let pairs = sorted(pairs);
        Self { keys: pairs.chunk_by(|a, b| a.0 == b.0).count(), pairs: pairs.into() }
    }
}

impl<T: Copy + Ord> Index<T> {
    /// The pairs that have what is given.
    pub(crate) fn find(&self, key: Option<T>, value: Option<T>) -> impl ExactSizeIterator<Item = (T, T)> + use<T> {
        debug_assert!(key.is_some() || value.is_none());
        let pairs = Rc::clone(&self.pairs);
        self.positions(key, value).map(move |position| pairs[position])
    }

    fn positions(&self, key: Option<T>, value: Option<T>) -> Range<usize> {
        let Some(key) = key else { return 0..self.pairs.len() };
        let order = |pair: &(T, T)| (pair.0, value.and(Some(pair.1))).cmp(&(key, value));
        self.pairs.partition_point(|pair| order(pair).is_lt())..self.pairs.partition_point(|pair| order(pair).is_le())
    }

    /// How many values a key has on average.
    pub(crate) fn fan_out(&self) -> f64 {
        self.pairs.len() as f64 / self.keys.max(1) as f64
    }
}

pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}
