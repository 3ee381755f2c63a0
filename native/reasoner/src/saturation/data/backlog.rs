//! The work that waits for the rules for conditions.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::agenda::Agenda;
use super::conditional::{Implication, Split, Time};
use super::context::ContextId;
use super::edges::Edge;
use crate::normalize::{Atom, ConstraintId, Rule};

/// What a context has been sent, or has put off.
#[derive(Debug, Default)]
pub(crate) struct Mail {
    /// The rules without conditions have run it.
    pub(crate) has_run: bool,
    /// What sources push.
    pub(crate) supplies: Vec<Arc<[Atom]>>,
    /// New links to it that have a condition.
    pub(crate) sources: Vec<(ContextId, Edge)>,
    /// New rules, each with a fact that it applies to.
    pub(crate) rules: Vec<(Rule, Implication)>,
    /// Facts whose atoms have new partners.
    pub(crate) conjuncts: Vec<Implication>,
    /// Atoms that follow from two hypotheses, and need the split unless one alone turns out to give them.
    pub(crate) pairs: Vec<(Atom, Split)>,
    /// Disjunctions, which need a split on their condition unless it turns out to give an option.
    pub(crate) disjunctions: Vec<(ConstraintId, Atom)>,
}

/// Why a context is visited, in order of urgency. Hypotheses go down before anything comes back, and a split is
/// asked for only when no fact is left to come that could make it needless.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Errand {
    Mail,
    Returns,
    Splits,
}

#[derive(Default)]
pub(crate) struct Backlog {
    /// By errand.
    queues: [Agenda; 3],
    /// By context, when it last had news for its sources.
    changed: Vec<AtomicU64>,
    pub(crate) now: Time,
    /// When the running trials began. Until then every context had heard all news.
    pub(crate) rested: Time,
}

impl Backlog {
    pub(crate) fn is_empty(&self) -> bool {
        self.queues.iter().all(Agenda::is_empty)
    }

    #[inline]
    pub(crate) fn wake(&mut self, id: ContextId, errand: Errand) {
        self.queues[errand as usize].push(id);
    }

    /// Takes those of so many contexts that have the most urgent errand, and starts a new time.
    pub(crate) fn next_batch(&mut self, contexts: usize) -> Option<(Vec<ContextId>, Errand)> {
        let errands = [Errand::Mail, Errand::Returns, Errand::Splits];
        let errand = errands.into_iter().find(|&errand| !self.queues[errand as usize].is_empty())?;
        self.changed.resize_with(self.changed.len().max(contexts), AtomicU64::default);
        self.now.0 += 1;
        Some((self.queues[errand as usize].remove_all(), errand))
    }

    /// `None` if the context never had news.
    #[inline]
    pub(crate) fn changed(&self, id: ContextId) -> Option<Time> {
        self.changed.get(id.index()).map(|time| Time(time.load(Relaxed))).filter(|time| time.0 > 0)
    }

    pub(crate) fn note_change_before_batch(&mut self, id: ContextId) {
        self.changed.resize_with(self.changed.len().max(id.index() + 1), AtomicU64::default);
        *self.changed[id.index()].get_mut() = self.now.0 + 1;
    }

    /// For a context of the running batch.
    pub(crate) fn note_change(&self, id: ContextId) {
        self.changed[id.index()].store(self.now.0, Relaxed);
    }
}
