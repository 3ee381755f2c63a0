//! Finds what the trials of many roots have in common, so that it can be assumed once for all of them.

use fixedbitset::FixedBitSet;

use super::context::ContextId;
use super::graph::Graph;
use crate::Result;
use crate::normalize::{Atom, Meaning};

const CANDIDATES: usize = 4;

/// A context, and those that cannot have an instance unless it has one.
pub(crate) struct Ground {
    pub(crate) context: ContextId,
    above: FixedBitSet,
}

impl Ground {
    pub(crate) fn is_under(&self, root: ContextId) -> bool {
        self.above.contains(root.index())
    }
}

impl Graph {
    fn ground(&self, context: ContextId, witnesses: Vec<ContextId>) -> Ground {
        let mut above = FixedBitSet::with_capacity(self.shared.store.len());
        self.spread_to_sources(witnesses, &mut above);
        Ground { context, above }
    }

    /// A context that many of the roots reach and that reaches much itself, if there is one.
    pub(crate) fn common_ground(&self, roots: &[ContextId]) -> Option<Ground> {
        let mut candidates = self.reachable(roots);
        candidates.sort_by_cached_key(|&id| {
            let state = self.shared.read(id);
            state.successors.len() * state.inlets.iter().map(|inlet| inlet.sources.len()).sum::<usize>()
        });
        let with_saving = |id: ContextId| {
            let ground = self.ground(id, vec![id]);
            let sharers = roots.iter().filter(|&&root| ground.is_under(root)).count();
            (sharers.saturating_sub(1) * self.reachable(&[id]).len(), ground)
        };
        let best = candidates.into_iter().rev().take(CANDIDATES).map(with_saving).max_by_key(|&(saving, _)| saving);
        let least_saving = if cfg!(test) { 0 } else { self.shared.store.len() };
        best.filter(|&(saving, _)| saving > least_saving).map(|(_, ground)| ground)
    }

    /// The ground that an individual, given by its atom, has another atom. `None` if either atom is gone.
    pub(crate) fn ground_of_fact(&mut self, [name, atom]: [Atom; 2]) -> Result<Option<Ground>> {
        let program = &self.shared.program;
        let is_known = name.max(atom).index() < program.atom_count() && name != atom;
        let Some(Meaning::Nominal(individual)) = is_known.then(|| program.meaning(name)) else { return Ok(None) };
        let mut witnesses = self.holders.of(individual).to_vec();
        witnesses.retain(|&witness| self.shared.read(witness).has(atom));
        let (context, is_new) = self.shared.store.intern(&[name.min(atom), name.max(atom)]);
        self.queue.extend(is_new.then_some(context));
        self.fire_rules()?;
        Ok(Some(self.ground(context, witnesses)))
    }

    pub(crate) fn reaches_individuals(&self, roots: &[ContextId]) -> bool {
        self.reachable(roots).into_iter().any(|id| self.shared.read(id).identity().is_some())
    }

    fn reachable(&self, roots: &[ContextId]) -> Vec<ContextId> {
        let mut seen = FixedBitSet::with_capacity(self.shared.store.len());
        let mut found: Vec<ContextId> = roots.iter().copied().filter(|root| !seen.put(root.index())).collect();
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            next += 1;
            let state = self.shared.read(id);
            found.extend(state.successors.iter().map(|link| link.target).filter(|target| !seen.put(target.index())));
        }
        found
    }
}
