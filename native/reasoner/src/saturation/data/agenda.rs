//! The contexts that wait for some work.

use fixedbitset::FixedBitSet;

use super::context::ContextId;

/// A stack that holds each context at most once.
#[derive(Default)]
pub(crate) struct Agenda {
    ids: Vec<ContextId>,
    members: FixedBitSet,
}

impl Agenda {
    pub(crate) fn push(&mut self, id: ContextId) {
        self.members.grow(id.index() + 1);
        if !self.members.put(id.index()) {
            self.ids.push(id);
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = ContextId> {
        self.ids.iter().copied()
    }

    /// Has the contexts come in the order in which they lie in memory.
    pub(crate) fn sort(&mut self) {
        self.ids.sort_unstable_by_key(|&id| std::cmp::Reverse(id));
    }

    pub(crate) fn pop(&mut self) -> Option<ContextId> {
        let id = self.ids.pop()?;
        self.members.remove(id.index());
        Some(id)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    pub(crate) fn remove_all(&mut self) -> Vec<ContextId> {
        self.ids.iter().for_each(|id| self.members.remove(id.index()));
        std::mem::take(&mut self.ids)
    }
}
