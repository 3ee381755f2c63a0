//! What one audit keeps while it runs, and what it leaves behind.

use fixedbitset::FixedBitSet;
use pincer_owl::data::Value;
use pincer_owl::{DataPropertyId, IndividualId, Role};
use rustc_hash::FxHashMap;

use super::closure::Closure;
use super::probe::Probe;
use super::strategy::{Findings, Strategy};
use crate::normalize::{Atom, ConstraintId};
use crate::saturation::data::{Agenda, ContextId, Note, Shared};

pub(super) enum Message {
    Atom(Atom),
    Note(Note),
    /// This and the next two are facts about the individual whose home the receiver is.
    Same(IndividualId),
    Edge(Role, IndividualId),
    Value(DataPropertyId, Value),
}

/// How a trial has gone, together with those around it.
#[derive(Clone, Default)]
pub(crate) struct Outcome {
    /// The real contexts with a constraint that the audit found no way to meet.
    pub(crate) stuck: Vec<ContextId>,
    /// The real contexts with a clash.
    pub(crate) clashed: Vec<ContextId>,
    pub(crate) has_guessed: bool,
    pub(crate) has_changed: bool,
    pub(crate) has_individuals: bool,
    /// Whether a context is real only for a link with conditions.
    pub(crate) has_conditional_links: bool,
    /// It did not come to rest in time, so it has no model.
    pub(crate) is_abandoned: bool,
    /// The settled contexts that it has reached.
    pub(super) passed_by: FixedBitSet,
    /// How many individuals it has made up.
    pub(super) invented: usize,
}

/// The work of probes that showed nothing, so that a disjunction that costs much and tells little is left alone.
#[derive(Default)]
pub(super) struct Waste {
    /// Since a probe of the disjunction last showed something.
    pub(super) by_disjunction: FxHashMap<ConstraintId, usize>,
    pub(super) total: usize,
}

#[derive(Default)]
pub(crate) struct Audit<'a> {
    /// How to guess; `None` forbids it.
    pub(super) strategy: Option<&'a Strategy>,
    /// The contexts that are not among these are models already, and a trial passes them by.
    pub(super) unsettled: Option<&'a FixedBitSet>,
    pub(super) agenda: Agenda,
    /// The contexts that have changed, or whose neighbours have, since they were counted.
    pub(super) uncounted: Agenda,
    /// The homes that have changed since the tables took their rows; and whether there ever was one.
    pub(super) changed_homes: Agenda,
    pub(super) has_changed_individuals: bool,
    /// The crowds that are to become one individual each.
    pub(super) unnamed: Vec<ContextId>,
    pub(super) becoming_real: Vec<ContextId>,
    pub(super) outbox: Vec<(ContextId, Message)>,
    pub(super) probed: Vec<ContextId>,
    /// How many options each context has picked.
    pub(super) picked: FxHashMap<ContextId, usize>,
    pub(super) probe: Probe,
    pub(super) closure: Closure,
    pub(super) waste: Waste,
    /// The work that is not charged yet.
    pub(super) work: usize,
    pub(crate) findings: Findings,
    pub(crate) outcome: Outcome,
}

impl<'a> Audit<'a> {
    /// An audit outside any trial. It looks at these contexts, and at those that change.
    pub(crate) fn entailed(unaudited: impl Iterator<Item = ContextId>) -> Self {
        let mut audit = Self::default();
        audit.outcome.has_individuals = true;
        unaudited.for_each(|id| audit.agenda.push(id));
        audit
    }

    pub(crate) fn of_trial(
        roots: &[ContextId],
        strategy: Option<&'a Strategy>,
        unsettled: Option<&'a FixedBitSet>,
        outcome: Outcome,
    ) -> Self {
        Self { strategy, unsettled, outcome, becoming_real: roots.to_vec(), ..Self::default() }
    }

    /// How many messages are waiting to be delivered.
    pub(super) fn messages(&self) -> usize {
        self.outbox.len() + self.unnamed.len()
    }

    /// How to guess for a context; `None` where it must not.
    pub(super) fn strategy_for(&self, shared: &Shared, id: ContextId) -> Option<&'a Strategy> {
        self.strategy.filter(|_| shared.is_real(id))
    }

    pub(super) fn send(&mut self, to: ContextId, atom: Atom) {
        if atom == Atom::BOTTOM {
            self.findings.origins.push(to);
        }
        self.outbox.push((to, Message::Atom(atom)));
    }
}
