//! The contexts, together with what only the calling thread touches.

use fixedbitset::FixedBitSet;

use super::context::{ContextId, Inbox};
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
    pub(crate) holders: Holders,
    pub(crate) tables: Tables,
    /// The contexts with a fact that rests on rules or labels of contexts that they do not link to.
    pub(crate) probed: FixedBitSet,
    /// The work that the rules have done for the lower bound.
    pub(crate) rule_work: usize,
    /// By checkpoint, how many holders there were, and the state of the tables.
    marks: Vec<(usize, TablesMark)>,
}

impl Workspace {
    pub(crate) fn new(shared: Shared, meter: Meter) -> Self {
        let (queue, holders, probed, rule_work, marks) = Default::default();
        Self { tables: Tables::new(&shared.program), shared, meter, queue, holders, probed, rule_work, marks }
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

    pub(crate) fn checkpoint(&mut self) {
        debug_assert!(self.queue.is_empty(), "a checkpoint is at rest");
        self.marks.push((self.holders.len(), self.tables.mark()));
        self.shared.checkpoint();
    }

    /// Also drops the work that an error has left.
    pub(crate) fn roll_back(&mut self) {
        for id in self.queue.drain(..) {
            *self.shared.store.get_mut(id).inbox.get_mut() = Inbox::default();
        }
        let (holders, tables) = self.marks.pop().expect("each rollback has its checkpoint");
        self.holders.truncate(holders);
        self.tables.rewind(tables);
        self.shared.roll_back();
    }
}
