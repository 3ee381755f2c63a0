//! Which option of a disjunction a trial picks. Any choice gives a valid bound; a good one gives a tight bound.

use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use pincer_owl::IndividualId;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::blame::{Culprit, Failures, blame};
use crate::lists::{sort_unique, sorted};
use crate::normalize::{Atom, Constraint, ConstraintId, Meaning, Rule};
use crate::saturation::data::{ContextId, Detour, Key, Place, Shared, State};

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
    is_avoided: bool,
    failures_here: u32,
    /// In the contexts that splits have made of the same one.
    failures_alike: u32,
    /// Once roots stand apart, for all other contexts; before, right after a failure. Any model is better than none.
    failures_anywhere: u32,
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
    failures_alike: FxHashMap<(Place, Atom), u32>,
    blame: FxHashMap<(Place, ConstraintId), u32>,
    failed: FxHashMap<Atom, u32>,
    /// Whether the latest trial has failed through only a few options; and whether the one before it had.
    pub(crate) is_mending: bool,
    was_mending: bool,
    /// Whether the roots have [`Atom::APART`] in their keys, so that their picks bear on no other.
    pub(crate) are_roots_apart: bool,
    pub(in crate::saturation) detours: Vec<Detour>,
    doubted: Vec<(Key, Atom)>,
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
        let (trials, is_mending) = (self.trials - 1, self.was_mending);
        Self { trials, is_mending, uses: FxHashMap::default(), picks_for_individuals: self.picks, ..self }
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

    pub(super) fn cost(
        &self,
        shared: &Shared,
        context: ContextId,
        state: &State,
        option: Atom,
        brought: &[Atom],
    ) -> Cost {
        let (program, key, place) = (&shared.program, shared.store.key(context), shared.place(context));
        let is_cautious = if self.are_roots_apart { !key.contains(&Atom::APART) } else { self.is_mending };
        let is_name = |atom: &&Atom| matches!(program.meaning(**atom), Meaning::Class(_) | Meaning::Nominal(_));
        let names = brought.iter().filter(is_name).count();
        let count = |suspects: &FixedBitSet| brought.iter().filter(|atom| suspects.contains(atom.index())).count();
        let failures = self.failed.get(&option).copied().unwrap_or(0);
        Cost {
            is_avoided: shared.detours().is_some_and(|detours| detours.avoid(key, option)),
            failures_here: self.failures.get(&(Place::of(key), option)).copied().unwrap_or(0),
            failures_alike: self.failures_alike.get(&(place, option)).copied().unwrap_or(0),
            failures_anywhere: if is_cautious { failures } else { 0 },
            suspects: self.suspects.as_ref().map_or(0, count),
            merges_individuals: merges_individuals(shared, state, option),
            names: if self.suspects.is_none() { names } else { 0 },
            has_failed_elsewhere: failures > 0,
            brings_a_name: names > 0,
            earlier_uses: self.uses.get(&option).copied().unwrap_or(0),
            chance: FxBuildHasher.hash_one((self.trials, option)),
        }
    }

    /// The keys and options that have clashed by themselves since the last call, as far as could be traced.
    pub(in crate::saturation) fn take_doubted(&mut self) -> Vec<(Key, Atom)> {
        std::mem::take(&mut self.doubted)
    }

    /// Blames each failure on a pick, and has the next trial avoid that. Returns whether an option has failed for the
    /// first time, or a detour has grown.
    pub(in crate::saturation) fn learn(&mut self, shared: &Shared, findings: &Findings, failures: Failures) -> bool {
        (self.trials, self.picks) = (self.trials + 1, findings.picks.len());
        let used: FxHashSet<Atom> = findings.picks.iter().map(|pick| pick.option).collect();
        used.into_iter().for_each(|option| *self.uses.entry(option).or_default() += 1);
        let times_blamed = |pick: &Pick| self.blame.get(&(pick.place, pick.disjunction)).copied().unwrap_or(0);
        let (culprits, mut is_new) = (blame(shared, findings, failures, &times_blamed), false);
        let is_class = |atom: &Atom| shared.program.meaning(*atom) != Meaning::Marker;
        let key = |pick: Pick| shared.store.key(pick.context).iter().copied().filter(is_class).collect();
        self.doubted = culprits.iter().filter(|it| it.is_doubted).map(|it| (key(it.pick), it.pick.option)).collect();
        let options = sorted(culprits.iter().map(|culprit| culprit.pick.option)).len();
        log::debug!("{} picks of {options} options are blamed; {} detours", culprits.len(), self.detours.len());
        self.was_mending = self.is_mending;
        self.is_mending = (1..=shared.tuning.few_options).contains(&options);
        self.doubted.retain(|_| self.is_mending);
        for culprit @ Culprit { pick, .. } in &culprits {
            // Another option has failed here before, so the sources may not agree on any.
            let is_disputed = self.blame.contains_key(&(pick.place, pick.disjunction));
            if self.is_mending && is_disputed && self.extend_detour(shared, culprit) {
                is_new = true;
                continue;
            }
            *self.failures.entry((Place::of(shared.store.key(pick.context)), pick.option)).or_default() += 1;
            *self.failures_alike.entry((pick.place, pick.option)).or_default() += 1;
            *self.blame.entry((pick.place, pick.disjunction)).or_default() += 1;
            is_new |= !self.failed.contains_key(&pick.option);
            *self.failed.entry(pick.option).or_default() += 1;
        }
        is_new && self.is_mending
    }

    /// Leads the victims of a pick around it. Returns false if that is nothing new, or there is no room.
    fn extend_detour(&mut self, shared: &Shared, Culprit { pick, victims, way, .. }: &Culprit) -> bool {
        let known = self.detours.iter().position(|detour| detour.option == pick.option);
        if victims.is_empty() || known.is_none() && self.detours.len() >= shared.tuning.most_detours {
            return false;
        }
        let position = known.unwrap_or_else(|| {
            self.detours.push(Detour { option: pick.option, starts: FxHashSet::default(), way: FxHashSet::default() });
            self.detours.len() - 1
        });
        let detour = &mut self.detours[position];
        let before = detour.starts.len() + detour.way.len();
        detour.starts.extend(victims.iter().map(|&victim| shared.place(victim)));
        detour.way.extend(way);
        detour.starts.len() + detour.way.len() > before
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
