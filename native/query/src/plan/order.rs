//! Which parts of a pattern belong together, and in which order they are joined.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::syntax::Slot;

/// The positions of the items that have each variable.
fn holders<T>(items: &[(Vec<Slot>, T)]) -> FxHashMap<Slot, Vec<usize>> {
    let mut holders: FxHashMap<Slot, Vec<usize>> = FxHashMap::default();
    for (position, (variables, _)) in items.iter().enumerate() {
        variables.iter().for_each(|&slot| holders.entry(slot).or_default().push(position));
    }
    holders
}

/// Each time the first item that shares a variable with those before it, or else the first of all. So a product is
/// made only where there must be one. Each comes with whether it shared none.
fn search<T>(items: &[(Vec<Slot>, T)], is_bound: impl Fn(Slot) -> bool) -> Vec<(usize, bool)> {
    let mut holders = holders(items);
    let mut near: BTreeSet<usize> = holders.extract_if(|&slot, _| is_bound(slot)).flat_map(|(_, all)| all).collect();
    let (mut left, mut order) = (BTreeSet::from_iter(0..items.len()), Vec::new());
    while let Some(&first) = left.first() {
        let (next, is_apart) = near.pop_first().map_or((first, true), |next| (next, false));
        left.remove(&next);
        let reached = items[next].0.iter().filter_map(|slot| holders.remove(slot)).flatten();
        near.extend(reached.filter(|position| left.contains(position)));
        order.push((next, is_apart));
    }
    order
}

pub(super) fn connected_order<T>(items: Vec<(Vec<Slot>, T)>, is_bound: impl Fn(Slot) -> bool) -> Vec<(Vec<Slot>, T)> {
    let order = search(&items, is_bound);
    let mut items = Vec::from_iter(items.into_iter().map(Some));
    order.into_iter().filter_map(|(position, _)| items[position].take()).collect()
}

/// The groups of items that shared variables connect, each in the given order.
pub(super) fn components<T: Copy>(items: &[(Vec<Slot>, T)]) -> Vec<Vec<T>> {
    let mut order = search(items, |_| false);
    let component = |members: &mut [(usize, bool)]| {
        members.sort_unstable();
        members.iter().map(|&(position, _)| items[position].1).collect()
    };
    order.chunk_by_mut(|_, &(_, is_apart)| !is_apart).map(component).collect()
}
