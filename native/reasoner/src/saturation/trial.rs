//! Trials: the saturation under the assumption that some contexts have instances.

use fixedbitset::FixedBitSet;

use super::audit::{Audit, Findings, Strategy};
use super::context::{ContextId, Link};
use super::graph::Graph;
use crate::Result;

/// The end of a trial, before it is rolled back.
pub(crate) struct Trial<'a> {
    pub(crate) graph: &'a Graph,
    failed: FixedBitSet,
    findings: &'a Findings,
}

impl Trial<'_> {
    /// Whether the context, a root, unravels into a model. Its label then bounds what is entailed from above.
    /// The individuals are part of that model if the root reaches one; otherwise any model of theirs will do.
    pub(crate) fn is_model(&self, root: ContextId) -> bool {
        !self.failed.contains(root.index())
    }

    /// If not, each label holds wherever all roots have instances.
    pub(crate) fn has_guessed(&self) -> bool {
        self.findings.has_guessed
    }

    /// Whether one root can have affected another, through an individual.
    pub(crate) fn has_informed_individuals(&self) -> bool {
        self.findings.has_informed_individuals
    }

    /// Whether anything was added at all.
    pub(crate) fn has_changed(&self) -> bool {
        self.findings.has_changed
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
        read: impl FnOnce(&Trial) -> Result<T>,
    ) -> Result<T> {
        self.checkpoint();
        self.shared.dormant = self.shared.store.len();
        self.shared.real.clear();
        let mut audit = Audit::of_trial(roots, strategy.as_deref(), unsettled);
        audit.run(self)?;
        let findings = audit.findings;
        let mut failed = FixedBitSet::with_capacity(self.shared.store.len());
        match &mut strategy {
            Some(strategy) if !self.shared.program.is_weakened => {
                self.find_failed(&findings, &mut failed);
                strategy.learn(&self.shared, &findings);
            }
            _ => failed.insert_range(..),
        }
        let result = read(&Trial { graph: self, failed, findings: &findings });
        self.roll_back();
        result
    }

    /// Marks the real contexts that reach a clashed or stuck one. If one individual fails, all do.
    fn find_failed(&self, findings: &Findings, failed: &mut FixedBitSet) {
        let shared = &self.shared;
        let real = || shared.real.ones().map(ContextId::from_index);
        let mut pending: Vec<ContextId> = real().filter(|&id| shared.read(id).is_clashed).collect();
        pending.extend(&findings.stuck);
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
