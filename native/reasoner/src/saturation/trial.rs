//! Trials: the saturation under the assumption that some contexts have instances.

use std::ops::{Deref, DerefMut};

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::audit::{Audit, Failures, Findings, Outcome, Strategy};
use super::data::{ContextId, Edge, Link, Note, Place, Workspace};
use super::graph::{Graph, Rollback};
use crate::Result;
use crate::lists::sorted;
use crate::normalize::{Atom, FactsMark};

/// The graph at the end of a trial. It is rolled back when this is dropped, and so it is if the trial ends in an error.
/// Further trials on it assume all that this one does.
pub(crate) struct Trial<'a> {
    graph: Rollback<'a>,
    failed: FixedBitSet,
    findings: Findings,
    /// Whether its failures have taught the strategy something new.
    pub(crate) has_taught: bool,
}

impl Deref for Trial<'_> {
    type Target = Graph;

    fn deref(&self) -> &Graph {
        &self.graph
    }
}

impl DerefMut for Trial<'_> {
    fn deref_mut(&mut self) -> &mut Graph {
        &mut self.graph
    }
}

impl Trial<'_> {
    /// Whether the context, a root, unravels into a model. Its label then bounds what is entailed from above.
    /// The individuals are part of that model if the root reaches one; otherwise any model of theirs will do.
    pub(crate) fn is_model(&self, root: ContextId) -> bool {
        !self.failed.contains(root.index())
    }

    /// If not, each label holds wherever all roots have instances.
    pub(crate) fn has_guessed(&self) -> bool {
        self.graph.assumed.has_guessed
    }

    /// Whether this trial guessed, and not only one around it.
    pub(crate) fn has_new_guesses(&self) -> bool {
        self.findings.has_guessed
    }

    /// Whether one root can have affected another, through an individual.
    pub(crate) fn has_informed_individuals(&self) -> bool {
        self.findings.has_informed_individuals
    }

    /// The first few facts that individuals learnt from anonymous contexts, as the individual's atom and another.
    pub(crate) fn news(&self) -> &[[Atom; 2]] {
        &self.findings.news
    }

    /// A measure of the work that this trial took.
    pub(crate) fn cost(&self) -> usize {
        self.findings.runs
    }

    /// Whether another trial like it is likely to cost less than the tableau. The saturation gains by sharing
    /// anonymous elements; where the work is on individuals, the tableau backtracks and a trial starts again.
    pub(crate) fn is_worth_repeating(&self) -> bool {
        let (shared, tuning) = (&self.space.shared, self.tuning());
        let is_cheap =
            |anonymous: usize| self.cost() <= tuning.slight_trial + tuning.trial_runs_per_context * anonymous;
        let individuals = || if self.assumed.has_individuals { shared.program.individuals().count() } else { 0 };
        let anonymous = || shared.real().count_ones(..).saturating_sub(individuals());
        let is_near_miss =
            (1..=tuning.few_failures).contains(&(self.findings.origins.len() + self.assumed.stuck.len()));
        self.has_new_guesses()
            && !self.assumed.is_abandoned
            && (self.findings.has_chosen_differences || is_near_miss || is_cheap(0) || is_cheap(anonymous()))
    }

    /// All edges by which paths between individuals can differ from those at the mark, in order.
    pub(crate) fn changed_edges(&self, since: FactsMark) -> Vec<Edge> {
        let shared = &self.space.shared;
        let mut edges: FxHashSet<Edge> = shared.program.facts.roles_changed_since(since).map(Edge::from).collect();
        for state in shared.real().ones().map(|id| shared.read(ContextId::from_index(id))) {
            edges.extend(state.successors.iter().map(|link| link.edge).chain(state.loops().map(Edge::from)));
        }
        sorted(edges)
    }

    /// Whether anything was added at all.
    pub(crate) fn has_changed(&self) -> bool {
        self.graph.assumed.has_changed
    }

    /// Whether a real context has clashed.
    pub(crate) fn has_clashed(&self) -> bool {
        !self.graph.assumed.clashed.is_empty()
    }

    /// How many real contexts have clashed or are stuck.
    pub(crate) fn failures(&self) -> usize {
        self.graph.assumed.clashed.len() + self.graph.assumed.stuck.len()
    }
}

/// Moves the links at which detours start. Links that are made later take them by themselves.
fn start_detours(space: &mut Workspace) {
    let (shared, mut moves) = (&space.shared, Vec::new());
    let Some(detours) = shared.detours() else { return };
    let starts: FxHashSet<Place> = detours.all.iter().flat_map(|detour| &detour.starts).copied().collect();
    for id in shared.store.ids().filter(|&id| starts.contains(&shared.place(id))) {
        for &link in &shared.read(id).successors {
            let markers = detours.markers(shared.store.key(id), shared.place(id), shared.store.key(link.target));
            moves.extend((!markers.is_empty()).then_some((id, Note::Extend(link, markers))));
        }
    }
    moves.into_iter().for_each(|(id, note)| space.post(id, |inbox| inbox.notes.push(note)));
}

impl Graph {
    /// Assumes that the roots have instances, and saturates. Without a strategy nothing is guessed, and no model comes
    /// out. A trial passes by the contexts that are not `unsettled`, if those are given.
    pub(crate) fn trial(
        &mut self,
        roots: &[ContextId],
        strategy: Option<&mut Strategy>,
        unsettled: Option<&FixedBitSet>,
    ) -> Result<Trial<'_>> {
        let mut graph = self.checkpoint();
        let Graph { space, rules, assumed, .. } = &mut *graph;
        if !space.shared.is_in_trial() {
            space.backlog.rested = space.backlog.now;
        }
        space.shared.assume(strategy.as_ref().map_or(&[], |strategy| &strategy.detours));
        start_detours(space);
        let mut audit = Audit::of_trial(roots, strategy.as_deref(), unsettled, assumed.clone());
        audit.run(space, rules)?;
        let Audit { findings, mut outcome, .. } = audit;
        outcome.has_guessed |= findings.has_guessed;
        // Perhaps no instance meets the condition of a link. That matters if its target clashes or tells an individual.
        outcome.has_guessed |=
            outcome.has_conditional_links && (outcome.has_individuals || !outcome.clashed.is_empty());
        let (mut failed, mut has_taught) = (FixedBitSet::with_capacity(graph.context_count()), false);
        match strategy {
            Some(strategy) if !graph.is_weakened() && !outcome.is_abandoned => {
                graph.find_failed(&outcome, roots, &mut failed);
                let clashed = &outcome.clashed[graph.assumed.clashed.len()..];
                let failures = Failures { clashed, stuck: &outcome.stuck[graph.assumed.stuck.len()..] };
                has_taught = strategy.learn(&graph.space.shared, &findings, failures);
            }
            _ => failed.insert_range(..),
        }
        log::debug!(
            "trial of {} roots: {} runs, {} picks, {} clashes began, {} stuck, {} roots failed",
            roots.len(),
            findings.runs,
            findings.picks.len(),
            findings.origins.len(),
            outcome.stuck.len(),
            roots.iter().filter(|root| failed.contains(root.index())).count()
        );
        #[cfg(test)]
        if !outcome.is_abandoned {
            graph.check_invariants();
        }
        graph.assumed = outcome;
        Ok(Trial { graph, failed, findings, has_taught })
    }

    /// Marks the roots, and perhaps other real contexts, that reach a clashed or stuck one. If one individual fails,
    /// all do.
    fn find_failed(&self, outcome: &Outcome, roots: &[ContextId], failed: &mut FixedBitSet) {
        let shared = &self.space.shared;
        let real = || shared.real().ones().map(ContextId::from_index);
        let mut pending = [&outcome.clashed[..], &outcome.stuck].concat();
        let mut have_individuals_failed = false;
        while let Some(id) = pending.pop() {
            if failed.put(id.index()) {
                continue;
            }
            let state = shared.read(id);
            if state.name.is_some() && !have_individuals_failed {
                if roots.iter().all(|&root| shared.read(root).name.is_some()) {
                    return failed.extend(roots.iter().map(|root| root.index()));
                }
                have_individuals_failed = true;
                pending.extend(real().filter(|&other| shared.read(other).name.is_some()));
            }
            // A clash has come back as a fact under the conditions of the link.
            if !state.is_clashed {
                pending.extend(state.conditional_sources().filter(|&source| shared.is_real(source)));
            }
            for inlet in &state.inlets {
                let link = Link { edge: inlet.edge, target: id };
                let is_open = |source: &&ContextId| shared.is_real(**source) && !failed.contains(source.index());
                pending.extend(
                    inlet.sources.iter().filter(is_open).filter(|&&it| shared.read(it).successors.contains(&link)),
                );
            }
        }
    }
}
