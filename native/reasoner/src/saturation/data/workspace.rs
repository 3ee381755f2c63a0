//! The contexts, together with what only the calling thread touches.

use fixedbitset::FixedBitSet;

use super::backlog::{Backlog, Errand, Mail};
use super::context::{ContextId, Inbox};
use super::generality::Generality;
use super::holders::Holders;
use super::shared::Shared;
use super::tables::{Tables, TablesMark};
use crate::meter::Meter;
use crate::normalize::Atom;

pub(crate) struct Workspace {
    pub(crate) shared: Shared,
    pub(crate) meter: Meter,
    /// The contexts that are awake, each once. An error leaves the rest of the work here.
    pub(crate) queue: Vec<ContextId>,
    pub(crate) backlog: Backlog,
    pub(crate) generality: Generality,
    pub(crate) holders: Holders,
    pub(crate) tables: Tables,
    /// The contexts with a fact that rests on rules or labels of contexts that they do not link to.
    pub(crate) probed: FixedBitSet,
    /// The work that the rules have done for the lower bound.
    pub(crate) rule_work: usize,
    /// By checkpoint, how many holders and entries of generality there were, and the state of the tables.
    marks: Vec<(usize, usize, TablesMark)>,
}

impl Workspace {
    pub(crate) fn new(shared: Shared, meter: Meter) -> Self {
        let (queue, backlog, generality, holders, probed, rule_work, marks) = Default::default();
        Self {
            tables: Tables::new(&shared.program),
            shared,
            meter,
            queue,
            backlog,
            generality,
            holders,
            probed,
            rule_work,
            marks,
        }
    }

    /// The context of a key. A new one is empty until the rules have fired.
    pub(crate) fn context(&mut self, key: &[Atom]) -> ContextId {
        self.shared.store.reserve_atoms(self.shared.program.atom_count());
        let (id, is_new) = self.shared.store.intern(key);
        self.queue.extend(is_new.then_some(id));
        id
    }

    pub(crate) fn post(&mut self, to: ContextId, add: impl FnOnce(&mut Inbox)) {
        if self.shared.store[to].post(add) {
            self.queue.push(to);
        }
    }

    /// The mail of a context, which will be visited.
    pub(crate) fn mail(&mut self, to: ContextId) -> &mut Mail {
        self.backlog.wake(to, Errand::Mail);
        self.shared.store.get_mut(to).mail.get_mut().get_or_insert_default()
    }

    /// Counts the work since the meter showed `before`, if it was for the lower bound.
    pub(crate) fn note_rule_work(&mut self, before: usize) {
        self.rule_work += if self.shared.has_checkpoint() { 0 } else { self.meter.done() - before };
    }

    pub(crate) fn is_at_rest(&self) -> bool {
        self.queue.is_empty() && self.backlog.is_empty()
    }

    pub(crate) fn checkpoint(&mut self) {
        debug_assert!(self.is_at_rest(), "a checkpoint is at rest");
        self.marks.push((self.holders.len(), self.generality.len(), self.tables.mark()));
        self.shared.checkpoint();
    }

    /// Also drops the work that an error has left.
    pub(crate) fn roll_back(&mut self) {
        for id in self.queue.drain(..) {
            *self.shared.store.get_mut(id).inbox.get_mut() = Inbox::default();
        }
        while let Some((ids, _)) = self.backlog.next_batch(0) {
            ids.into_iter().for_each(|id| *self.shared.store.get_mut(id).mail.get_mut() = None);
        }
        let (holders, generality, tables) = self.marks.pop().expect("each rollback has its checkpoint");
        self.holders.truncate(holders);
        self.generality.truncate(generality);
        self.tables.rewind(tables);
        self.shared.roll_back();
    }
}
