//! Changes the program under a saturated graph: for good, or for the length of one query.

use fixedbitset::FixedBitSet;
use pincer_owl::{Axiom, Terms};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::context::{ContextId, Note, State};
use super::graph::Graph;
use crate::Result;
use crate::normalize::{Additions, Atom, Normalizer, Rule};

/// What a new rule or conjunction asks of a context that has its premise.
#[derive(Clone, Copy)]
enum Consequence {
    Fire(Rule),
    IfAlso(Atom, Atom),
}

/// What an edit may have changed.
pub(crate) enum Edited {
    /// Only the subsumers of these atoms.
    Below(FixedBitSet),
    Anywhere,
    /// The graph must be built anew.
    Unusable,
}

impl Graph {
    /// Lets `define` name an expression, and `ask` work with that atom. Then all is as it was.
    pub(crate) fn query<T>(
        &mut self,
        terms: &Terms,
        define: impl FnOnce(Normalizer) -> Result<Atom>,
        ask: impl FnOnce(&mut Self, Atom) -> Result<T>,
    ) -> Result<T> {
        let mark = self.shared.program.mark();
        self.checkpoint();
        let atom = define(Normalizer::new(&mut self.shared.program, terms))?;
        self.apply(&self.shared.program.additions_since(&mark));
        self.saturate()?;
        let answer = ask(self, atom)?;
        self.roll_back();

        Ok(answer)
    }

    /// Edits the program with axioms that [`Normalizer::can_edit`], and saturates what that can affect.
    pub(crate) fn edit(&mut self, terms: &Terms, added: &[Axiom], removed: &[Axiom]) -> Result<Edited> {
        if *self.shared.is_over_budget.get_mut() {
            return Ok(Edited::Unusable);
        }
        let mark = self.shared.program.mark();
        let Some(premises) = Normalizer::new(&mut self.shared.program, terms).retract(removed) else {
            return Ok(Edited::Unusable);
        };
        Normalizer::new(&mut self.shared.program, terms).add(added)?;
        let additions = self.shared.program.additions_since(&mark);
        self.shared.program.commit();
        let changed =
            additions.rules.iter().map(|&(premise, _)| premise).chain(additions.pairs.iter().map(|pair| pair.1));
        let is_traced = !self.is_horn() && !additions.has_triggers;
        let affected =
            is_traced.then(|| self.shared.program.leading_to(changed.chain(premises.iter().copied()))).flatten();
        if !premises.is_empty() {
            self.forget(&premises, affected.as_ref());
        }
        self.apply(&additions);
        self.saturate().map(|()| affected.map_or(Edited::Anywhere, Edited::Below))
    }

    fn apply(&mut self, additions: &Additions) {
        if additions.has_individuals {
            self.house_individuals();
        }
        let mut consequences: FxHashMap<Atom, SmallVec<[Consequence; 1]>> = FxHashMap::default();
        for &(premise, rule) in &additions.rules {
            consequences.entry(premise).or_default().push(Consequence::Fire(rule));
        }
        for &(first, second, both) in &additions.pairs {
            consequences.entry(second).or_default().push(Consequence::IfAlso(first, both));
        }
        if consequences.is_empty() && !additions.has_triggers {
            return;
        }
        let premises: FixedBitSet = consequences.keys().map(|atom| atom.index()).collect();
        for id in self.shared.store.ids() {
            let context = self.shared.store.get_mut(id);
            let (state, inbox) = (context.state.get_mut(), context.inbox.get_mut());
            for atom in state.label.iter().filter(|atom| premises.contains(atom.index())) {
                for &consequence in &consequences[atom] {
                    match consequence {
                        Consequence::Fire(rule) => inbox.notes.push(Note::Fire(rule)),
                        Consequence::IfAlso(other, both) => inbox.atoms.extend(state.has(other).then_some(both)),
                    }
                }
            }
            let must_run = !inbox.notes.is_empty()
                || !inbox.atoms.is_empty()
                || additions.has_triggers && !state.audited.is_empty();
            if must_run && !std::mem::replace(&mut inbox.is_awake, true) {
                self.queue.push(id);
            }
        }
    }

    /// Empties every context with a fact that may rest on a rule of these premises.
    fn forget(&mut self, premises: &[Atom], affected: Option<&FixedBitSet>) {
        let premises: FixedBitSet = premises.iter().map(|atom| atom.index()).collect();
        let select = |graph: &Self, test: &dyn Fn(ContextId, &State) -> bool| -> Vec<ContextId> {
            graph.shared.store.ids().filter(|&id| test(id, &graph.shared.read(id))).collect()
        };
        let mut emptied = FixedBitSet::with_capacity(self.shared.store.len());
        let used = select(self, &|id, state| {
            let is_affected =
                || affected.is_none_or(|atoms| state.label.iter().any(|atom| atoms.contains(atom.index())));
            self.probed.contains(id.index()) && is_affected()
                || state.label.iter().any(|atom| premises.contains(atom.index()))
        });
        self.spread_to_sources(used, &mut emptied);
        // Individuals pass facts in every direction, so they go together.
        let has_individuals = !self.shared.real.is_disjoint(&emptied);
        if has_individuals {
            self.spread_to_sources(select(self, &|_, state| state.identity().is_some()), &mut emptied);
            let homes: Vec<ContextId> = self.shared.program.individuals().map(|it| self.shared.home(it)).collect();
            self.spread_to_sources(homes, &mut emptied);
            self.shared.real.clear();
        }
        self.holders.remove(&emptied);
        self.probed.difference_with(&emptied);
        for id in self.shared.store.ids() {
            let context = self.shared.store.get_mut(id);
            let state = context.state.get_mut();
            if emptied.contains(id.index()) {
                *state = State::default();
                context.inbox.get_mut().is_awake = true;
                self.queue.push(id);
                continue;
            }
            let is_emptied = |source: &ContextId| emptied.contains(source.index());
            for inlet in state.inlets.iter_mut().filter(|inlet| inlet.sources.iter().any(is_emptied)) {
                inlet.sources.retain(|source| !is_emptied(source));
            }
        }
        if has_individuals {
            self.house_individuals();
        }
    }
}
