//! Solutions that are kept, and found again by the values of their columns.

use std::cell::OnceCell;
use std::iter::successors;

use pincer_reasoner::{Error, Result};
use rustc_hash::FxHashMap;

use crate::dictionary::{Cell, Id};
use crate::syntax::Slot;
use crate::watch::Watch;

/// Ends a chain.
const NO_ROW: u32 = u32::MAX;

pub(crate) struct Table {
    pub(crate) columns: Vec<Slot>,
    cells: Vec<Cell>,
    rows: u32,
    /// For each column, from its first look-up on.
    indexes: Vec<OnceCell<Index>>,
}

/// Chains the rows that have one key, in their order.
pub(crate) struct Index {
    /// The first row of each chain, and its length.
    chains: FxHashMap<Cell, (u32, usize)>,
    next: Vec<u32>,
}

impl Table {
    pub(crate) fn new(columns: Vec<Slot>) -> Self {
        Self { indexes: columns.iter().map(|_| OnceCell::new()).collect(), columns, cells: Vec::new(), rows: 0 }
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Cell>) -> Result<()> {
        debug_assert!(self.indexes.iter().all(|index| index.get().is_none()));
        self.rows = self.rows.checked_add(1).ok_or(Error::OutOfMemory)?;
        self.cells.extend(row);
        debug_assert_eq!(self.cells.len(), self.rows as usize * self.columns.len());
        Ok(())
    }

    pub(crate) fn numbers(&self) -> std::ops::Range<u32> {
        0..self.rows
    }

    pub(crate) fn row(&self, number: u32) -> &[Cell] {
        &self.cells[number as usize * self.columns.len()..][..self.columns.len()]
    }

    /// `key` must be the same function at each call for a column.
    pub(crate) fn index(&self, column: usize, key: impl Fn(Id) -> Id, watch: &Watch) -> Result<&Index> {
        if let Some(index) = self.indexes[column].get() {
            return Ok(index);
        }
        let mut index = Index { chains: FxHashMap::default(), next: vec![NO_ROW; self.rows as usize] };
        for number in self.numbers().rev() {
            watch.tick(1)?;
            let (first, length) = index.chains.entry(self.row(number)[column].map(&key)).or_insert((NO_ROW, 0));
            index.next[number as usize] = std::mem::replace(first, number);
            *length += 1;
        }
        Ok(self.indexes[column].get_or_init(|| index))
    }
}

impl Index {
    /// How many rows [`find`](Self::find) gives.
    pub(crate) fn count(&self, key: Id) -> usize {
        [Some(key), None].iter().filter_map(|key| self.chains.get(key)).map(|chain| chain.1).sum()
    }

    /// The rows that have the key, and then those that have no value in the column.
    pub(crate) fn find(&self, key: Id) -> impl Iterator<Item = u32> + use<'_> {
        let next = |&row: &u32| Some(self.next[row as usize]).filter(|&next| next != NO_ROW);
        [Some(key), None].into_iter().flat_map(move |key| successors(self.chains.get(&key).map(|chain| chain.0), next))
    }
}
