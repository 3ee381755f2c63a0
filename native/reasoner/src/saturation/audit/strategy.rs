//! Which option of a disjunction a trial picks. Any choice gives a valid bound; a good one gives a tight bound.

use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use pincer_owl::IndividualId;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::lists::sort_unique;
use crate::normalize::{Atom, Constraint, ConstraintId, Meaning, Rule};
use crate::saturation::data::{ContextId, Shared, State};

/// A context, by the hash of its key: ids do not outlive a trial.
type Place = u32;

#[derive(Clone, Copy)]
pub(crate) struct Pick {
    pub(super) context: ContextId,
    pub(super) place: Place,
    pub(super) disjunction: ConstraintId,
    pub(super) option: Atom,
}

/// What one trial learns besides its outcome.
#[derive(Default)]
pub(crate) struct Findings {
    /// Where clashes began.
    pub(crate) origins: Vec<ContextId>,
    pub(crate) picks: Vec<Pick>,
    /// For a context that is stuck on an at-most: the context that has it, and which it is.
    pub(super) exceeded: FxHashMap<ContextId, (ContextId, Constraint)>,
    pub(crate) has_guessed: bool,
    /// Whether a guess was about two individuals that a rule asks to differ.
    pub(crate) has_chosen_differences: bool,
    /// Whether an anonymous context gave an individual something new.
    pub(crate) has_informed_individuals: bool,
    /// The first few things that it gave, each with the individual's atom.
    pub(crate) news: Vec<[Atom; 2]>,
    /// How often a context ran, or was counted as a neighbour.
    pub(crate) runs: usize,
}

/// The price of an option. The fields are in order of weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    failures_here: u32,
    suspects: usize,
    /// That bears on all around those individuals, and loosens the bounds of their relations too.
    merges_individuals: bool,
    /// Until there are suspects.
    names: usize,
    has_failed_elsewhere: bool,
    brings_a_name: bool,
    earlier_uses: u32,
    chance: u64,
}

/// What the trials so far have taught.
#[derive(Clone, Default)]
pub(crate) struct Strategy {
    /// The individuals have no model that a trial finds, so whatever reaches one fails at once.
    pub(super) avoids_individuals: bool,
    /// The atoms that are still in some gap; `None` at first.
    suspects: Option<FixedBitSet>,
    pub(super) trials: u32,
    /// How many picks the latest trial made, and how many a model of the individuals takes.
    picks: usize,
    picks_for_individuals: usize,
    failures: FxHashMap<(Place, Atom), u32>,
    blame: FxHashMap<(Place, ConstraintId), u32>,
    failed: FxHashSet<Atom>,
    uses: FxHashMap<Atom, u32>,
}

impl Strategy {
    pub(crate) fn avoiding_individuals() -> Self {
        Self { avoids_individuals: true, ..Self::default() }
    }

    pub(crate) fn with_individuals(self) -> Self {
        Self { avoids_individuals: false, ..self }
    }

    /// Keeps only what was learnt from failures.
    pub(crate) fn for_repeating(self) -> Self {
        Self { trials: self.trials - 1, uses: FxHashMap::default(), picks_for_individuals: self.picks, ..self }
    }

    /// What each trial that reaches an individual has to guess again.
    pub(crate) fn picks_for_individuals(&self) -> usize {
        self.picks_for_individuals
    }

    /// Has the next trials avoid these atoms.
    pub(crate) fn suspect(&mut self, atoms: impl Iterator<Item = Atom>) {
        self.suspects = Some(atoms.map(Atom::index).collect());
    }

    /// Has the next trial avoid these atoms, and not repeat the one that found the first model.
    pub(crate) fn vary(&mut self, atoms: impl Iterator<Item = Atom>) {
        self.trials += 1;
        self.suspect(atoms);
    }

    pub(super) fn cost(&self, shared: &Shared, state: &State, place: Place, option: Atom, brought: &[Atom]) -> Cost {
        let program = &shared.program;
        let is_name = |atom: &&Atom| matches!(program.meaning(**atom), Meaning::Class(_) | Meaning::Nominal(_));
        let names = brought.iter().filter(is_name).count();
        let count = |suspects: &FixedBitSet| brought.iter().filter(|atom| suspects.contains(atom.index())).count();
        Cost {
            failures_here: self.failures.get(&(place, option)).copied().unwrap_or(0),
            suspects: self.suspects.as_ref().map_or(0, count),
            merges_individuals: merges_individuals(shared, state, option),
            names: if self.suspects.is_none() { names } else { 0 },
            has_failed_elsewhere: self.failed.contains(&option),
            brings_a_name: names > 0,
            earlier_uses: self.uses.get(&option).copied().unwrap_or(0),
            chance: FxBuildHasher.hash_one((self.trials, option)),
        }
    }

    /// Blames each failure on the pick that is the at-most which it exceeds, or else on one of the picks nearest to it:
    /// the latest of those blamed least so far.
    pub(in crate::saturation) fn learn(&mut self, shared: &Shared, findings: &Findings, stuck: &[ContextId]) {
        (self.trials, self.picks) = (self.trials + 1, findings.picks.len());
        let used: FxHashSet<Atom> = findings.picks.iter().map(|pick| pick.option).collect();
        used.into_iter().for_each(|option| *self.uses.entry(option).or_default() += 1);
        if findings.picks.is_empty() || findings.origins.is_empty() && stuck.is_empty() {
            return;
        }
        let mut picks_by_context: FxHashMap<ContextId, Vec<usize>> = FxHashMap::default();
        for (time, pick) in findings.picks.iter().enumerate() {
            picks_by_context.entry(pick.context).or_default().push(time);
        }
        let failures: FxHashSet<ContextId> = findings.origins.iter().chain(stuck).copied().collect();
        let mut culprits = FxHashSet::default();
        for failure in failures {
            let told_by = |(context, limit): &(ContextId, Constraint)| {
                let is_limit =
                    |rule: &Rule| matches!(*rule, Rule::Constraint(it) if shared.program.constraint(it) == limit);
                let tells =
                    |time: &&usize| shared.program.entry(findings.picks[**time].option).rules.iter().any(is_limit);
                picks_by_context.get(context)?.iter().find(tells)
            };
            if let Some(&time) = findings.exceeded.get(&failure).and_then(told_by) {
                culprits.insert(time);
                continue;
            }
            let weight = |&time: &usize| {
                let pick = findings.picks[time];
                (self.blame.get(&(pick.place, pick.disjunction)).copied().unwrap_or(0), std::cmp::Reverse(time))
            };
            let mut seen = FxHashSet::from_iter([failure]);
            let mut ring = vec![failure];
            let mut best: Option<usize> = None;
            while !ring.is_empty() && best.is_none_or(|best| weight(&best).0 > 0) {
                let picks = ring.iter().filter_map(|id| picks_by_context.get(id)).flatten().copied();
                let nearest = picks.min_by_key(weight);
                best = best.into_iter().chain(nearest).min_by_key(|time| weight(time).0);
                ring = next_ring(shared, &ring, &mut seen);
            }
            culprits.extend(best);
        }
        for pick in culprits.into_iter().map(|time| findings.picks[time]) {
            *self.failures.entry((pick.place, pick.option)).or_default() += 1;
            *self.blame.entry((pick.place, pick.disjunction)).or_default() += 1;
            self.failed.insert(pick.option);
        }
    }
}

/// Whether the option is an at-most that allows an individual fewer neighbours than it has named ones.
fn merges_individuals(shared: &Shared, state: &State, option: Atom) -> bool {
    let program = &shared.program;
    let is_exceeded = |rule: &Rule| {
        let Rule::Constraint(id) = *rule else { return false };
        let Constraint::AtMost(most, role, filler) = *program.constraint(id) else { return false };
        let edges = shared.edges_of(state).iter().filter(|(edge, _)| program.roles.hierarchy.is_sub(*edge, role));
        let links = state.successors.iter().filter(|link| shared.edges().implies(link.edge, role));
        let linked = links.filter_map(|link| shared.read(link.target).name);
        let mut names: SmallVec<[IndividualId; 8]> = edges.map(|edge| edge.1).chain(linked).collect();
        sort_unique(&mut names);
        let counted = names.iter().filter(|&&name| shared.read(shared.home(name)).has(filler));
        names.len() > most as usize && counted.count() > most as usize
    };
    state.name.is_some() && program.entry(option).rules.iter().any(is_exceeded)
}

/// The real contexts next to those of a ring that are not yet seen.
fn next_ring(shared: &Shared, ring: &[ContextId], seen: &mut FxHashSet<ContextId>) -> Vec<ContextId> {
    let mut next = Vec::new();
    for &id in ring {
        let state = shared.read(id);
        let sources = state.inlets.iter().flat_map(|inlet| inlet.sources.iter().copied());
        let asserted = shared.edges_of(&state).iter();
        let homes =
            state.name.into_iter().chain(asserted.map(|&(_, other)| other)).map(|individual| shared.home(individual));
        let around = state.successors.iter().map(|link| link.target).chain(homes).chain(sources);
        let room = shared.tuning.most_searched_for_blame.saturating_sub(seen.len());
        next.extend(around.filter(|&other| shared.is_real(other) && seen.insert(other)).take(room));
    }
    next
}
