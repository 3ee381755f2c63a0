//! Nominals. A *holder* is a context that has the atom of an individual and is not that individual's home.
//!
//! `K ⊑ {a}`, `{a} ⊑ A` ⊢ `K ⊑ A`
//! `K ⊑ {a}`, `K ⊑ A`, `K` has an instance ⊢ `{a} ⊑ A`

use fixedbitset::FixedBitSet;
use pincer_owl::IndividualId;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Audit, Message};
use crate::normalize::{Atom, Meaning};
use crate::saturation::context::{ContextId, State};
use crate::saturation::graph::{Graph, Shared};

const MOST_NEWS: usize = 8;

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

    /// Forgets some holders. Lengths taken before mean nothing afterwards.
    pub(in crate::saturation) fn remove(&mut self, contexts: &FixedBitSet) {
        for (individual, holder) in std::mem::take(self).known {
            if !contexts.contains(holder.index()) {
                self.insert(individual, holder);
            }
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
            self.outcome.stuck.push(id);
            return false;
        }
        if is_real && !std::mem::replace(&mut self.outcome.has_individuals, true) {
            self.becoming_real.extend(shared.program.individuals().map(|individual| shared.home(individual)));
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
            let news = self.copy(shared, state, home, &at_home);
            if is_anonymous {
                self.findings.has_informed_individuals |= !news.is_empty();
                let room = MOST_NEWS.saturating_sub(self.findings.news.len());
                self.findings
                    .news
                    .extend(news.into_iter().take(room).map(|atom| [shared.program.nominal(identity), atom]));
            }
        } else {
            for other in state.nominals().filter(|&other| !at_home.has(shared.program.nominal(other))) {
                holders.insert(other, id);
                self.copy(shared, &shared.read(shared.home(other)), id, state);
            }
        }
        true
    }

    /// Gives each of the unnamed contexts a new individual, which all its instances then are.
    pub(super) fn name_crowds(&mut self, graph: &mut Graph) {
        self.unnamed.sort_unstable();
        self.unnamed.dedup();
        while let Some(crowd) = self.unnamed.pop() {
            self.findings.has_informed_individuals = true;
            let individual = graph.shared.program.invent_individual();
            let name = graph.shared.program.nominal(individual);
            self.outcome.invented += 1;
            self.becoming_real.push(graph.context(name));
            self.send(crowd, name);
        }
    }

    /// Sends a context what it lacks of another's label, and returns that.
    fn copy(&mut self, shared: &Shared, from: &State, to: ContextId, target: &State) -> SmallVec<[Atom; 8]> {
        if target.is_clashed {
            return SmallVec::new();
        }
        self.outer.load(&shared.program, &target.label);
        let is_news = |atom: &Atom| !self.outer.has(*atom) && shared.program.meaning(*atom) != Meaning::Marker;
        let news: SmallVec<[Atom; 8]> = from.label.iter().copied().filter(is_news).collect();
        self.outbox.extend(news.iter().map(|&atom| (to, Message::Atom(atom))));
        news
    }
}
