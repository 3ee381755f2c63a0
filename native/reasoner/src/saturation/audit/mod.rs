//! Looks at contexts at rest for what Horn rules leave out, and sends them what it concludes or guesses.
//!
//! An audit that guesses ends in one of two ways for each real context: every constraint is met, or the context
//! has clashed or is *stuck*. An audit that does not guess only adds consequences, and may miss some.

mod closure;
mod counting;
mod data;
mod disjunctions;
mod keys;
mod neighbours;
mod nominals;
mod strategy;

use fixedbitset::FixedBitSet;

pub(super) use nominals::Holders;
pub(crate) use strategy::Strategy;

use self::closure::Closure;
use self::strategy::Pick;
use super::context::{ContextId, Note};
use super::graph::{Graph, Shared};
use crate::Result;
use crate::normalize::Atom;

/// Merges can feed each other for long. A trial is given up after this much work for each context and atom.
const MOST_WORK_PER_PART: usize = 300;

/// A stack that holds each context at most once.
#[derive(Default)]
struct Agenda {
    ids: Vec<ContextId>,
    members: FixedBitSet,
}

impl Agenda {
    fn push(&mut self, id: ContextId) {
        self.members.grow(id.index() + 1);
        if !self.members.put(id.index()) {
            self.ids.push(id);
        }
    }

    fn pop(&mut self) -> Option<ContextId> {
        self.ids.pop().inspect(|id| self.members.remove(id.index()))
    }
}

enum Message {
    Atom(Atom),
    Note(Note),
}

/// How a trial has gone, together with those around it.
#[derive(Clone, Default)]
pub(super) struct Outcome {
    /// The real contexts with a constraint that the audit found no way to meet.
    pub(super) stuck: Vec<ContextId>,
    /// The real contexts with a clash.
    pub(super) clashed: Vec<ContextId>,
    pub(super) has_guessed: bool,
    pub(super) has_changed: bool,
    pub(super) has_individuals: bool,
    invented: usize,
}

/// What one trial learns besides.
#[derive(Default)]
pub(super) struct Findings {
    /// Where clashes began.
    pub(super) origins: Vec<ContextId>,
    picks: Vec<Pick>,
    pub(super) has_guessed: bool,
    /// Whether an anonymous context gave an individual something new.
    pub(super) has_informed_individuals: bool,
    /// The first few things that it gave, each with the individual's atom.
    pub(super) news: Vec<[Atom; 2]>,
    /// How often a context ran, or was counted as a neighbour.
    pub(super) work: usize,
}

#[derive(Default)]
pub(super) struct Audit<'a> {
    /// How to guess; `None` forbids it.
    strategy: Option<&'a Strategy>,
    /// The contexts that [`Graph::unsettled`] leaves out are models already, and a trial passes them by.
    unsettled: Option<&'a FixedBitSet>,
    agenda: Agenda,
    /// The contexts that have changed, or whose neighbours have, since they were counted.
    uncounted: Agenda,
    /// The contexts to be given an individual of their own.
    unnamed: Vec<ContextId>,
    becoming_real: Vec<ContextId>,
    outbox: Vec<(ContextId, Message)>,
    probed: Vec<ContextId>,
    outer: Closure,
    inner: Closure,
    pub(super) findings: Findings,
    pub(super) outcome: Outcome,
}

impl<'a> Audit<'a> {
    /// An audit outside any trial.
    pub(super) fn entailed() -> Self {
        let mut audit = Self::default();
        audit.outcome.has_individuals = true;
        audit
    }

    pub(super) fn of_trial(
        roots: &[ContextId],
        strategy: Option<&'a Strategy>,
        unsettled: Option<&'a FixedBitSet>,
        outcome: Outcome,
    ) -> Self {
        Self { strategy, unsettled, outcome, becoming_real: roots.to_vec(), ..Self::default() }
    }

    /// Alternates with the rules until neither has anything to add.
    pub(super) fn run(&mut self, graph: &mut Graph) -> Result<()> {
        loop {
            let activity = graph.fire_rules()?;
            let size = graph.shared.dormant + graph.shared.program.atom_count();
            let is_overworked = graph.shared.is_in_trial() && self.findings.work > MOST_WORK_PER_PART * (size + 100);
            *graph.shared.is_over_budget.get_mut() |= is_overworked;
            if *graph.shared.is_over_budget.get_mut() {
                return Ok(());
            }
            self.findings.origins.extend(activity.clashed);
            self.findings.work += activity.ran.len();
            activity.ran.into_iter().for_each(|id| self.notice_change(graph, id));
            for step in 0_usize.. {
                self.make_real(&mut graph.shared);
                let Some(id) = self.agenda.pop() else { break };
                if step % 64 == 0 {
                    graph.control.check()?;
                }
                self.inspect(graph, id);
            }
            // Counting takes individuals by their least name, so it waits until all holders agree.
            if self.outbox.is_empty() {
                self.count_all(graph)?;
                self.name_crowds(graph);
            }
            if self.outbox.is_empty() && self.outcome.has_individuals {
                self.check_keys(graph)?;
            }
            if !graph.has_checkpoint() {
                self.probed.drain(..).for_each(|id| graph.probed.grow_and_insert(id.index()));
            }
            if self.outbox.is_empty() {
                return Ok(());
            }
            self.deliver(graph);
        }
    }

    fn notice_change(&mut self, graph: &Graph, id: ContextId) {
        let shared = &graph.shared;
        self.agenda.push(id);
        if let Some(individual) = shared.resident(id) {
            let holders = graph.holders.of(individual).iter().filter(|&&holder| shared.is_listening(holder));
            holders.for_each(|&holder| self.agenda.push(holder));
        }
    }

    fn make_real(&mut self, shared: &mut Shared) {
        shared.real.grow(shared.store.len());
        while let Some(id) = self.becoming_real.pop() {
            let is_settled =
                self.unsettled.is_some_and(|unsettled| id.index() < unsettled.len() && !unsettled[id.index()]);
            if is_settled || shared.real.put(id.index()) {
                continue;
            }
            let has_missed_news = || {
                let state = shared.read(id);
                state.successors.iter().any(|link| link.target != id && shared.has_news(*link))
            };
            if id.index() < shared.dormant && self.outcome.has_changed && has_missed_news() {
                self.outbox.push((id, Message::Note(Note::Refresh)));
            } else {
                self.agenda.push(id);
            }
        }
    }

    fn inspect(&mut self, graph: &mut Graph, id: ContextId) {
        let Graph { shared, holders, .. } = graph;
        let state = shared.read(id);
        if state.is_clashed {
            self.outcome.clashed.extend(shared.is_real(id).then_some(id));
            return;
        }
        let sent_before = self.outbox.len();
        // A context that is sent something will be inspected again.
        let is_at_rest = |this: &Self| this.outbox[sent_before..].iter().all(|(to, _)| *to != id);
        let is_holder = state.identity().is_some_and(|individual| shared.home(individual) != id);
        if !state.audited.is_empty() {
            if state.identity().is_some() && !self.synchronize(shared, holders, id, &state) {
                return;
            }
            // A real holder is its individual, which is audited in its place.
            if is_at_rest(self) && !(is_holder && shared.is_real(id)) {
                self.check_data(shared, id, &state);
                if is_at_rest(self) {
                    self.decide(shared, id, &state);
                }
            }
        }
        if shared.program.roles.usage.inspects_any() {
            self.recount_around(shared, id, &state);
        }
        // Until a context has all its facts its links may move, and what they leave behind need not be real.
        if shared.is_real(id) && !is_holder && is_at_rest(self) {
            let targets = state.successors.iter().map(|link| link.target);
            self.becoming_real.extend(targets.filter(|&target| !shared.is_real(target)));
        }
    }

    fn count_all(&mut self, graph: &Graph) -> Result<()> {
        let mut unfinished = Vec::new();
        while let Some(id) = self.uncounted.pop() {
            if self.uncounted.ids.len().is_multiple_of(64) {
                graph.control.check()?;
            }
            let before = self.messages();
            self.count(graph, id);
            unfinished.extend((self.messages() > before).then_some(id));
        }
        unfinished.into_iter().for_each(|id| self.uncounted.push(id));
        Ok(())
    }

    /// How many messages are waiting to be delivered.
    fn messages(&self) -> usize {
        self.outbox.len() + self.unnamed.len()
    }

    /// How to guess for a context; `None` where it must not.
    fn strategy_for(&self, shared: &Shared, id: ContextId) -> Option<&'a Strategy> {
        self.strategy.filter(|_| shared.is_real(id))
    }

    fn send(&mut self, to: ContextId, atom: Atom) {
        if atom == Atom::BOTTOM {
            self.findings.origins.push(to);
        }
        self.outbox.push((to, Message::Atom(atom)));
    }

    fn deliver(&mut self, graph: &mut Graph) {
        self.outcome.has_changed = true;
        for (to, message) in self.outbox.drain(..) {
            let was_asleep = graph.shared.store[to].post(|inbox| match message {
                Message::Atom(atom) => inbox.atoms.push(atom),
                Message::Note(note) => inbox.notes.push(note),
            });
            graph.queue.extend(was_asleep.then_some(to));
        }
    }
}
