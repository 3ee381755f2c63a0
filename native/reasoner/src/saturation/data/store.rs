//! The contexts, found by id or by key. Any worker may add one.

use std::hash::BuildHasher;
use std::ops::Index;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicUsize};

use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

use super::context::{Context, ContextId, Key};
use crate::normalize::Atom;

const SHARDS: usize = 32;
const ABSENT: u32 = u32::MAX;
/// Each doubling of the store's size is split into `1 << SPLIT` chunks, which bounds the unused part.
const SPLIT: u32 = 2;
const FIRST_CHUNK: usize = 16;

pub(crate) struct Store {
    /// Chunks never move, so a context can be borrowed while others are added.
    chunks: Vec<OnceLock<Box<[Context]>>>,
    len: AtomicUsize,
    /// For keys of one atom, by atom.
    singles: Vec<AtomicU32>,
    /// By atom, how many longer keys were made for it as a filler.
    variants: Vec<AtomicU32>,
    /// For longer keys, with their hashes. The lock of a key's shard also guards the making of its context.
    shards: [Mutex<HashTable<(u32, ContextId)>>; SHARDS],
}

/// The chunk, the place in it and its size.
#[inline]
fn locate(id: ContextId) -> (usize, usize, usize) {
    let shifted = id.index() + (FIRST_CHUNK << SPLIT);
    let size_bits = shifted.ilog2() - SPLIT;
    let doubling = (size_bits - FIRST_CHUNK.ilog2()) as usize;
    ((doubling << SPLIT) + (shifted >> size_bits) - (1 << SPLIT), shifted & ((1 << size_bits) - 1), 1 << size_bits)
}

fn hash_key(key: &[Atom]) -> u32 {
    let hash = FxBuildHasher.hash_one(key);
    (hash ^ (hash >> 32)) as u32
}

/// A table takes its bucket from the low bits and its tag from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash / SHARDS as u32).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

impl Store {
    pub(crate) fn new() -> Self {
        let (last_chunk, ..) = locate(ContextId::from_index(u32::MAX as usize));
        Self {
            chunks: std::iter::repeat_with(OnceLock::new).take(last_chunk + 1).collect(),
            len: AtomicUsize::new(0),
            singles: Vec::new(),
            variants: Vec::new(),
            shards: std::array::from_fn(|_| Mutex::default()),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len.load(Relaxed)
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = ContextId> + use<> {
        (0..self.len()).map(ContextId::from_index)
    }

    pub(crate) fn reserve_atoms(&mut self, count: usize) {
        self.singles.resize_with(count.max(self.singles.len()), || AtomicU32::new(ABSENT));
        self.variants.resize_with(self.singles.len(), AtomicU32::default);
    }

    pub(crate) fn variants(&self, filler: Atom) -> &AtomicU32 {
        &self.variants[filler.index()]
    }

    #[inline]
    pub(crate) fn key(&self, id: ContextId) -> &[Atom] {
        self[id].key.get().map_or(&[], |key| key)
    }

    #[inline]
    pub(crate) fn find_single(&self, atom: Atom) -> Option<ContextId> {
        let id = self.singles[atom.index()].load(Acquire);
        (id != ABSENT).then_some(ContextId::from_index(id as usize))
    }

    /// For any atom, even one that is newer than the store.
    pub(crate) fn has_single(&self, atom: Atom) -> bool {
        atom.index() < self.singles.len() && self.find_single(atom).is_some()
    }

    /// The context of a key, and whether it is new. The caller must queue a new one.
    #[inline]
    pub(crate) fn intern(&self, key: &[Atom]) -> (ContextId, bool) {
        let found = if let [atom] = *key { self.find_single(atom) } else { None };
        found.map_or_else(|| self.intern_locked(key), |id| (id, false))
    }

    fn intern_locked(&self, key: &[Atom]) -> (ContextId, bool) {
        debug_assert!(key.is_sorted_by(|first, second| first < second) && (key.len() == 1 || key[0] != Atom::TOP));
        let hash = hash_key(key);
        let mut shard = self.shards[hash as usize % SHARDS].lock();
        let found = match *key {
            [atom] => self.find_single(atom),
            _ => shard.find(spread(hash), |&(other, id)| other == hash && self.key(id) == key).map(|&(_, id)| id),
        };
        if let Some(id) = found {
            return (id, false);
        }
        let id = ContextId::from_index(self.len.fetch_add(1, Relaxed));
        let (chunk, place, size) = locate(id);
        let chunk = self.chunks[chunk].get_or_init(|| std::iter::repeat_with(Context::default).take(size).collect());
        chunk[place].key.get_or_init(|| Key::from_slice(key));
        chunk[place].inbox.lock().is_awake = true;
        match *key {
            [atom] => self.singles[atom.index()].store(id.index() as u32, Release),
            _ => _ = shard.insert_unique(spread(hash), (hash, id), |&(hash, _)| spread(hash)),
        }
        (id, true)
    }

    pub(crate) fn get_mut(&mut self, id: ContextId) -> &mut Context {
        let (chunk, place, _) = locate(id);
        &mut self.chunks[chunk].get_mut().expect("the id is of this store")[place]
    }

    /// Drops all contexts but the first `len`.
    pub(crate) fn truncate(&mut self, len: usize) {
        for id in (len..self.len()).map(ContextId::from_index) {
            let key = std::mem::take(self.get_mut(id)).key.into_inner().unwrap_or_default();
            if let [atom] = key[..] {
                *self.singles[atom.index()].get_mut() = ABSENT;
                continue;
            }
            let hash = hash_key(&key);
            let shard = self.shards[hash as usize % SHARDS].get_mut();
            if let Ok(entry) = shard.find_entry(spread(hash), |&(_, other)| other == id) {
                entry.remove();
            }
        }
        *self.len.get_mut() = len;
    }
}

impl Index<ContextId> for Store {
    type Output = Context;

    #[inline]
    fn index(&self, id: ContextId) -> &Context {
        let (chunk, place, _) = locate(id);
        &self.chunks[chunk].get().expect("the id is of this store")[place]
    }
}
