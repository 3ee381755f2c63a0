//! Finds a *premise*: what the trials of many roots have in common, so that it can be assumed once for all of them.

use fixedbitset::FixedBitSet;

use super::data::ContextId;
use super::graph::Graph;
use crate::Result;
use crate::normalize::{Atom, Meaning};

/// A context, and those that cannot have an instance unless it has one.
pub(crate) struct Premise {
    pub(crate) context: ContextId,
    above: FixedBitSet,
}

impl Premise {
    pub(crate) fn is_under(&self, root: ContextId) -> bool {
        self.above.contains(root.index())
    }
}

impl Graph {
    fn premise(&self, context: ContextId, mut witnesses: Vec<ContextId>) -> Premise {
        let mut above = FixedBitSet::with_capacity(self.space.shared.store.len());
        while let Some(id) = witnesses.pop() {
            if !above.put(id.index()) {
                witnesses.extend(self.space.shared.read(id).sources());
            }
        }
        Premise { context, above }
    }

    /// A context that many of the roots reach and that reaches much itself, if there is one.
    pub(crate) fn common_premise(&self, roots: &[ContextId]) -> Option<Premise> {
        let mut candidates = self.reachable(roots);
        candidates.sort_by_cached_key(|&id| {
            let state = self.space.shared.read(id);
            state.successors.len() * state.inlets.iter().map(|inlet| inlet.sources.len()).sum::<usize>()
        });
        let with_saving = |id: ContextId| {
            let premise = self.premise(id, vec![id]);
            let sharers = roots.iter().filter(|&&root| premise.is_under(root)).count();
            (sharers.saturating_sub(1) * self.reachable(&[id]).len(), premise)
        };
        let best = candidates
            .into_iter()
            .rev()
            .take(self.tuning().premises_compared)
            .map(with_saving)
            .max_by_key(|&(saving, _)| saving);
        let least_saving = self.tuning().premise_saving * self.context_count();
        best.filter(|&(saving, _)| saving > least_saving).map(|(_, premise)| premise)
    }

    /// The premise that an individual, given by its atom, has another atom. `None` if either atom is gone.
    pub(crate) fn premise_of_fact(&mut self, [name, atom]: [Atom; 2]) -> Result<Option<Premise>> {
        let program = &self.space.shared.program;
        let is_known = name.max(atom).index() < program.atom_count() && name != atom;
        let Some(Meaning::Nominal(individual)) = is_known.then(|| program.meaning(name)) else { return Ok(None) };
        let mut witnesses = self.space.holders.of(program.facts.representative(individual)).to_vec();
        witnesses.retain(|&witness| self.space.shared.read(witness).has(atom));
        let context = self.space.context(&[name.min(atom), name.max(atom)]);
        self.rules.fire(&mut self.space)?;
        Ok(Some(self.premise(context, witnesses)))
    }

    pub(crate) fn reaches_individuals(&self, roots: &[ContextId]) -> bool {
        self.reachable(roots).into_iter().any(|id| self.space.shared.read(id).name.is_some())
    }

    fn reachable(&self, roots: &[ContextId]) -> Vec<ContextId> {
        let mut seen = FixedBitSet::with_capacity(self.space.shared.store.len());
        let mut found: Vec<ContextId> = roots.iter().copied().filter(|root| !seen.put(root.index())).collect();
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            next += 1;
            let state = self.space.shared.read(id);
            found.extend(state.successors.iter().map(|link| link.target).filter(|target| !seen.put(target.index())));
        }
        found
    }
}
