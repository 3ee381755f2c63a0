//! Many short lists, end to end in one vector; and vectors as sets and multisets.

use std::hash::Hash;
use std::ops::{DerefMut, Index};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{Array, SmallVec};

use crate::{Control, Result};

/// A set in order of insertion.
pub(crate) type IndexSet<T> = indexmap::IndexSet<T, FxBuildHasher>;

/// How many lists a worker computes at a time.
const BATCH: usize = 1024;

/// A list for each index from 0.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    items: Vec<T>,
    /// List `i` is `items[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0] }
    }
}

impl<T: Copy> Lists<T> {
    /// Sorts `(index, item)` pairs into `count` lists, keeping their order.
    pub(crate) fn from_pairs(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut bounds = vec![0; count + 2];
        pairs.clone().for_each(|(index, _)| bounds[index + 2] += 1);
        (1..bounds.len()).for_each(|index| bounds[index] += bounds[index - 1]);
        let mut items = pairs.clone().next().map_or_else(Vec::new, |(_, any)| vec![any; bounds[count + 1]]);
        for (index, item) in pairs {
            items[bounds[index + 1]] = item;
            bounds[index + 1] += 1;
        }
        bounds.pop();
        Self { items, bounds }
    }

    /// Computes `count` lists in parallel. `list(scratch, index, out)` appends one; each worker has one scratch.
    pub(crate) fn compute<S>(
        count: usize,
        control: &Control,
        scratch: impl Fn() -> S + Sync,
        list: impl Fn(&mut S, usize, &mut Vec<T>) + Sync,
    ) -> Result<Self>
    where
        T: Send,
    {
        let batches: Vec<Mutex<Result<Self>>> =
            (0..count.div_ceil(BATCH)).map(|_| Mutex::new(Ok(Self::default()))).collect();
        let next = AtomicUsize::new(0);
        let workers = if batches.len() > 2 { control.threads().min(batches.len()) } else { 1 };
        control.on_workers(workers, |_| {
            let mut scratch = scratch();
            loop {
                let number = next.fetch_add(1, Relaxed);
                let Some(batch) = batches.get(number) else { return };
                *batch.lock() = control.check().map(|()| {
                    let mut lists = Self::default();
                    for index in number * BATCH..count.min((number + 1) * BATCH) {
                        list(&mut scratch, index, &mut lists.items);
                        lists.bounds.push(lists.items.len());
                    }
                    lists
                });
            }
        });
        let batches: Vec<Self> = batches.into_iter().map(Mutex::into_inner).collect::<Result<_>>()?;
        let mut all = Self::default();
        all.items.reserve_exact(batches.iter().map(|batch| batch.items.len()).sum());
        for batch in batches {
            all.bounds.extend(batch.bounds[1..].iter().map(|end| end + all.items.len()));
            all.items.extend(batch.items);
        }
        Ok(all)
    }

    /// Adds a list, and returns its index.
    pub(crate) fn push(&mut self, items: &[T]) -> usize {
        self.items.extend_from_slice(items);
        self.bounds.push(self.items.len());
        self.len() - 1
    }

    /// Appends to one list.
    pub(crate) fn fill(&mut self, index: usize, items: impl Iterator<Item = T>) {
        let (end, before) = (self.bounds[index + 1], self.items.len());
        self.items.splice(end..end, items);
        let added = self.items.len() - before;
        self.bounds[index + 1..].iter_mut().for_each(|bound| *bound += added);
    }

    /// How many lists there are.
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Every item, with the index of its list.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (usize, T)> + Clone {
        (0..self.len()).flat_map(move |index| self[index].iter().map(move |&item| (index, item)))
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    /// Past the last list, all are empty.
    #[inline]
    fn index(&self, index: usize) -> &[T] {
        self.bounds.get(index + 1).map_or(&[], |&end| &self.items[self.bounds[index]..end])
    }
}

/// Takes one copy of each of `unwanted` out of `items`, keeping the order, and returns those that were there.
pub(crate) fn take_out<T: Eq + Hash>(items: &mut Vec<T>, unwanted: &[T]) -> Vec<T> {
    match unwanted {
        [] => return Vec::new(),
        [only] => return Vec::from_iter(items.iter().rposition(|item| item == only).map(|found| items.remove(found))),
        _ => {}
    }
    let mut counts: FxHashMap<&T, usize> = FxHashMap::default();
    unwanted.iter().for_each(|item| *counts.entry(item).or_default() += 1);
    let takes = |item: &mut T| {
        let Some(count @ 1..) = counts.get_mut(item) else { return false };
        *count -= 1;
        true
    };
    items.extract_if(.., takes).collect()
}

/// The items as a set, in order.
pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    sort_unique(&mut items);
    items
}

/// Makes a vector a set, in order.
pub(crate) fn sort_unique<T: Ord>(items: &mut impl List<T>) {
    items.sort_unstable();
    items.dedup_neighbours();
}

/// A vector, small or not.
pub(crate) trait List<T>: DerefMut<Target = [T]> {
    fn dedup_neighbours(&mut self);
}

impl<T: PartialEq> List<T> for Vec<T> {
    fn dedup_neighbours(&mut self) {
        self.dedup();
    }
}

impl<A: Array<Item: PartialEq>> List<A::Item> for SmallVec<A> {
    fn dedup_neighbours(&mut self) {
        self.dedup();
    }
}
