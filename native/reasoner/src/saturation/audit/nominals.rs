//! Nominals. A *holder* is a context that has the atom of an individual and is not that individual's home.
//!
//! `K ⊑ {a}`, `{a} ⊑ A` ⊢ `K ⊑ A`
//! `K ⊑ {a}`, `K ⊑ A`, `K` has an instance ⊢ `{a} ⊑ A`

use pincer_owl::IndividualId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Audit;
use crate::normalize::Meaning;
use crate::saturation::context::{ContextId, State};
use crate::saturation::graph::Shared;

/// Each individual's holders.
#[derive(Default)]
pub(in crate::saturation) struct Holders {
    by_individual: FxHashMap<IndividualId, Vec<ContextId>>,
    known: FxHashSet<(IndividualId, ContextId)>,
    order: Vec<IndividualId>,
}

impl Holders {
    pub(in crate::saturation) fn of(&self, individual: IndividualId) -> &[ContextId] {
        self.by_individual.get(&individual).map_or(&[], Vec::as_slice)
    }

    pub(in crate::saturation) fn len(&self) -> usize {
        self.order.len()
    }

    fn insert(&mut self, individual: IndividualId, holder: ContextId) {
        if self.known.insert((individual, holder)) {
            self.by_individual.entry(individual).or_default().push(holder);
            self.order.push(individual);
        }
    }

    /// Forgets all but the first `len` insertions.
    pub(in crate::saturation) fn truncate(&mut self, len: usize) {
        for individual in self.order.drain(len..) {
            if let Some(holder) = self.by_individual.get_mut(&individual).and_then(Vec::pop) {
                self.known.remove(&(individual, holder));
            }
        }
    }
}

impl Audit<'_> {
    /// Makes a context with a nominal agree with its individual. Returns false if it is given up.
    pub(super) fn synchronize(&mut self, shared: &Shared, holders: &mut Holders, id: ContextId, state: &State) -> bool {
        let Some(identity) = state.identity() else { return true };
        let is_real = shared.is_real(id);
        if is_real && self.strategy.is_some_and(|strategy| strategy.avoids_individuals || shared.program.has_swrl) {
            self.findings.stuck.push(id);
            return false;
        }
        if is_real && !std::mem::replace(&mut self.findings.has_individuals, true) {
            self.becoming_real.extend(shared.program.individuals().map(|individual| shared.home(individual)));
        }
        if is_real && shared.program.roles.has_disjoint_roles() {
            self.watch_sources(shared, state);
        }
        let home = shared.home(identity);
        if home == id {
            let name = shared.program.nominal(identity);
            for other in state.nominals().filter(|&other| other != identity).map(|other| shared.home(other)) {
                if !shared.read(other).has(name) {
                    self.send(other, name);
                }
            }
            return true;
        }
        let at_home = shared.read(home);
        holders.insert(identity, id);
        self.copy(shared, &at_home, id, state);
        if is_real {
            let is_anonymous = state.nominals().all(|individual| shared.home(individual) != id);
            self.findings.has_informed_individuals |= self.copy(shared, state, home, &at_home) && is_anonymous;
        } else {
            for other in state.nominals().filter(|&other| !at_home.has(shared.program.nominal(other))) {
                holders.insert(other, id);
                self.copy(shared, &shared.read(shared.home(other)), id, state);
            }
        }
        true
    }

    /// Two links of one source may reach the same individual, with roles that are disjoint.
    fn watch_sources(&mut self, shared: &Shared, state: &State) {
        for inlet in state.inlets.iter().filter(|inlet| shared.edges().is_inspected(inlet.edge)) {
            inlet.sources.iter().for_each(|&source| self.watched.push(source));
        }
    }

    /// Sends a context what it lacks of another's label. Returns whether there was anything.
    fn copy(&mut self, shared: &Shared, from: &State, to: ContextId, target: &State) -> bool {
        let sent_before = self.outbox.len();
        if !target.is_clashed {
            self.outer.load(&shared.program, &target.label);
            for &atom in &from.label {
                if !self.outer.has(atom) && shared.program.meaning(atom) != Meaning::Marker {
                    self.outbox.push((to, super::Message::Atom(atom)));
                }
            }
        }
        self.outbox.len() > sent_before
    }
}
