//! Tables that give each distinct value one dense index.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// An index with 32 bits of its value's hash, so that growing the table and most misses touch no value.
#[derive(Clone, Copy, Debug)]
struct Slot {
    index: u32,
    hash: u32,
}

#[derive(Clone, Debug, Default)]
struct Slots(HashTable<Slot>);

impl Slots {
    fn hash(value: &(impl Hash + ?Sized)) -> u32 {
        let hash = FxBuildHasher.hash_one(value);
        (hash ^ (hash >> 32)) as u32
    }

    /// The table takes its bucket from the low bits and its tag from the high ones.
    fn spread(hash: u32) -> u64 {
        u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    }

    fn find(&self, hash: u32, is_value: impl Fn(usize) -> bool) -> Option<usize> {
        let slot = self.0.find(Self::spread(hash), |slot| slot.hash == hash && is_value(slot.index as usize))?;
        Some(slot.index as usize)
    }

    fn insert(&mut self, hash: u32, index: usize) {
        self.0.insert_unique(Self::spread(hash), Slot { index: index as u32, hash }, |slot| Self::spread(slot.hash));
    }
}

/// Strings, end to end in one buffer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Strings {
    text: String,
    ends: Vec<usize>,
    slots: Slots,
}

impl Strings {
    pub(crate) fn intern(&mut self, string: &str) -> usize {
        let hash = Slots::hash(string);
        self.slots.find(hash, |index| self.get(index) == string).unwrap_or_else(|| {
            self.slots.insert(hash, self.ends.len());
            self.text.push_str(string);
            self.ends.push(self.text.len());
            self.ends.len() - 1
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn find(&self, string: &str) -> Option<usize> {
        self.slots.find(Slots::hash(string), |index| self.get(index) == string)
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[index]]
    }
}

/// Values of one type.
#[derive(Clone, Debug)]
pub(crate) struct Values<T> {
    values: Vec<T>,
    slots: Slots,
}

impl<T> Default for Values<T> {
    fn default() -> Self {
        Self { values: Vec::new(), slots: Slots::default() }
    }
}

impl<T: Hash + Eq> Values<T> {
    pub(crate) fn intern(&mut self, value: T) -> usize {
        let hash = Slots::hash(&value);
        self.slots.find(hash, |index| self.values[index] == value).unwrap_or_else(|| {
            self.slots.insert(hash, self.values.len());
            self.push(value)
        })
    }

    /// Adds a value that the caller keeps unique by other means.
    pub(crate) fn push(&mut self, value: T) -> usize {
        self.values.push(value);
        self.values.len() - 1
    }

    #[inline]
    pub(crate) fn all(&self) -> &[T] {
        &self.values
    }
}

/// A map from one dense index to another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Direct(Vec<u32>);

impl Direct {
    const ABSENT: u32 = u32::MAX;

    #[inline]
    pub(crate) fn get_or_insert_with(&mut self, key: usize, make: impl FnOnce() -> usize) -> usize {
        if self.0.len() <= key {
            self.0.resize(key + 1, Self::ABSENT);
        }
        if self.0[key] == Self::ABSENT {
            self.0[key] = make() as u32;
        }
        self.0[key] as usize
    }
}
