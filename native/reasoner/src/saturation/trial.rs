//! Trials: the saturation under the assumption that some contexts have instances.

use fixedbitset::FixedBitSet;

use super::audit::{Audit, Findings, Outcome, Strategy};
use super::context::{ContextId, Link};
use super::graph::{Graph, Shared};
use crate::Result;
use crate::normalize::Atom;

const SLIGHT_WORK: usize = 5000;
const WORK_PER_CONTEXT: usize = 32;

/// The end of a trial, before it is rolled back. Further trials on its graph assume all that it does.
pub(crate) struct Trial<'a> {
    pub(crate) graph: &'a mut Graph,
    failed: FixedBitSet,
    findings: Findings,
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
        self.findings.work
    }

    /// Whether another trial like it is likely to cost less than the tableau. The saturation gains by sharing
    /// anonymous elements; where the work is on individuals, the tableau backtracks and a trial starts again.
    pub(crate) fn is_worth_repeating(&self) -> bool {
        let is_cheap = |anonymous: usize| self.cost() <= SLIGHT_WORK + WORK_PER_CONTEXT * anonymous;
        let Shared { real, program, .. } = &self.graph.shared;
        let individuals = || if self.graph.assumed.has_individuals { program.individuals().count() } else { 0 };
        self.has_new_guesses() && (is_cheap(0) || is_cheap(real.count_ones(..).saturating_sub(individuals())))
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

impl Graph {
    /// Assumes that the roots have instances, saturates, lets `read` see the result, and rolls back.
    /// Without a strategy nothing is guessed, and no model comes out.
    pub(crate) fn trial<T>(
        &mut self,
        roots: &[ContextId],
        mut strategy: Option<&mut Strategy>,
        unsettled: Option<&FixedBitSet>,
        read: impl FnOnce(&mut Trial) -> Result<T>,
    ) -> Result<T> {
        self.begin_trial();
        let mut audit = Audit::of_trial(roots, strategy.as_deref(), unsettled, self.assumed.clone());
        audit.run(self)?;
        let Audit { findings, mut outcome, .. } = audit;
        outcome.has_guessed |= findings.has_guessed;
        let mut failed = FixedBitSet::with_capacity(self.shared.store.len());
        match &mut strategy {
            Some(strategy) if !self.is_weakened() => {
                self.find_failed(&outcome, &mut failed);
                strategy.learn(&self.shared, &findings, &outcome.stuck[self.assumed.stuck.len()..]);
            }
            _ => failed.insert_range(..),
        }
        let outer = std::mem::replace(&mut self.assumed, outcome);
        let result = read(&mut Trial { graph: self, failed, findings })?;
        self.assumed = outer;
        self.roll_back();
        Ok(result)
    }

    /// Marks the real contexts that reach a clashed or stuck one. If one individual fails, all do.
    fn find_failed(&self, outcome: &Outcome, failed: &mut FixedBitSet) {
        let shared = &self.shared;
        let real = || shared.real.ones().map(ContextId::from_index);
        let mut pending = [&outcome.clashed[..], &outcome.stuck].concat();
        let mut have_individuals_failed = false;
        while let Some(id) = pending.pop() {
            if failed.put(id.index()) {
                continue;
            }
            let state = shared.read(id);
            if state.identity().is_some() && !std::mem::replace(&mut have_individuals_failed, true) {
                pending.extend(real().filter(|&other| shared.read(other).identity().is_some()));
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
