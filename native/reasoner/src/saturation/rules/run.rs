//! One run of one context: the state that its rules work on.

use fixedbitset::FixedBitSet;
use pincer_owl::{IndividualId, Role};

use crate::normalize::Atom;
use crate::saturation::data::{ContextId, Edge, Inbox, Key, Shared, State};

/// A successor that has no context yet.
pub(super) struct Draft {
    pub(super) edge: Edge,
    pub(super) key: Key,
}

impl Draft {
    #[inline]
    pub(super) fn new(edge: Edge, key: &[Atom]) -> Self {
        Self { edge, key: Key::from_slice(key) }
    }
}

/// What an audit needs to know of the runs before it.
#[derive(Default)]
pub(crate) struct Activity {
    pub(crate) ran: Vec<ContextId>,
    /// The contexts whose own rules gave ⊥.
    pub(crate) clashed: Vec<ContextId>,
}

impl Activity {
    pub(crate) fn append(&mut self, mut other: Self) {
        self.ran.append(&mut other.ran);
        self.clashed.append(&mut other.clashed);
    }
}

/// What one worker reuses from run to run.
#[derive(Default)]
pub(crate) struct Scratch {
    /// The label of the running context as bits, so that labels themselves need no index. Clear between runs.
    pub(super) present: FixedBitSet,
    /// The label of a context that runs for the first time grows here, and is then copied at its final size.
    pub(super) spare_label: Vec<Atom>,
    pub(super) drafts: Vec<Draft>,
    pub(super) woken: Vec<ContextId>,
    pub(super) activity: Activity,
    /// The work that is not charged yet.
    pub(super) work: usize,
}

/// One run of one context.
pub(super) struct Run<'a> {
    pub(super) shared: &'a Shared,
    pub(super) scratch: &'a mut Scratch,
    pub(super) id: ContextId,
    pub(super) state: &'a mut State,
    /// How many of the state's universals its successors have.
    pub(super) universals_pushed: usize,
    /// How many atoms of the label have had their rules fired.
    pub(super) fired: usize,
    /// The edges of the facts, if the context is the home of an individual.
    pub(super) asserted: &'a [(Role, IndividualId)],
    pub(super) has_loops: bool,
    pub(super) was_sent_clash: bool,
}

impl Run<'_> {
    #[inline]
    pub(super) fn derive(&mut self, atom: Atom) {
        if !self.scratch.present.put(atom.index()) {
            self.state.label.push(atom);
        }
    }

    #[inline]
    pub(super) fn derive_all(&mut self, atoms: &[Atom]) {
        atoms.iter().for_each(|&atom| self.derive(atom));
    }

    /// Takes atoms that another context implies.
    #[inline]
    pub(super) fn receive(&mut self, atoms: &[Atom]) {
        let had_clash = self.has_clash();
        self.derive_all(atoms);
        self.was_sent_clash |= !had_clash && self.has_clash();
    }

    #[inline]
    pub(super) fn has_clash(&self) -> bool {
        self.scratch.present.contains(Atom::BOTTOM.index())
    }

    #[inline]
    pub(super) fn post(&mut self, to: ContextId, add: impl FnOnce(&mut Inbox)) {
        if self.shared.store[to].post(add) {
            self.scratch.woken.push(to);
        }
    }
}
