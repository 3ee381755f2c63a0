//! Changes the program under a saturated graph: for good, or for the length of one query.

use fixedbitset::FixedBitSet;
use pincer_owl::{Axiom, Terms};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::data::{ContextId, Fact, Grown, Implication, Note, State, Tables};
use super::graph::{Graph, Rollback};
use crate::Result;
use crate::normalize::{Additions, Atom, Meaning, Normalizer, Rule};
use crate::signature::Signature;

/// What a new rule or conjunction asks of a context that has its premise.
#[derive(Clone, Copy)]
enum Consequence {
    Fire(Rule),
    IfAlso(Atom, Atom),
}

/// A change of axioms that [`Normalizer::can_edit`], with all axioms and their signature after it.
pub(crate) struct Edit<'a> {
    pub(crate) added: &'a [Axiom],
    pub(crate) removed: &'a [Axiom],
    pub(crate) axioms: &'a [Axiom],
    pub(crate) signature: &'a Signature,
}

/// What an edit may have changed.
pub(crate) enum Edited {
    /// Only the subsumers of these atoms.
    Below(FixedBitSet),
    /// Those, and all about the individuals, even whether they have a model.
    BelowAndIndividuals(FixedBitSet),
    Anywhere,
    /// The graph must be built anew.
    Unusable,
}

impl Graph {
    /// Lets `define` name an expression. Returns that name, and the graph with its rules until that is dropped.
    pub(crate) fn query<T>(
        &mut self,
        terms: &Terms,
        define: impl FnOnce(Normalizer) -> Result<T>,
    ) -> Result<(Rollback<'_>, T)> {
        let mut graph = self.checkpoint();
        let mark = graph.program().mark();
        let name = define(Normalizer::new(&mut graph.space.shared.program, terms))?;
        let additions = graph.program().additions_since(&mark);
        graph.apply(&additions);
        graph.saturate()?;
        Ok((graph, name))
    }

    /// Edits the program, and leaves what that can affect to be saturated. The graph must be at rest. After an error it
    /// is unusable.
    pub(crate) fn edit(&mut self, terms: &Terms, edit: &Edit) -> Result<Edited> {
        let Edit { added, removed, axioms, signature } = *edit;
        if *self.space.shared.has_truncated.get_mut() {
            return Ok(Edited::Unusable);
        }
        let (mark, was_weakened) = (self.program().mark(), self.program().is_weakened);
        self.is_in_doubt = false;
        let Some(mut premises) = Normalizer::new(&mut self.space.shared.program, terms).retract(removed) else {
            return Ok(Edited::Unusable);
        };
        let renamed = Normalizer::new(&mut self.space.shared.program, terms).rename(signature);
        Normalizer::new(&mut self.space.shared.program, terms).add(added)?;
        // Only a new program can confine what it leaves out to the atoms concerned.
        if self.program().is_weakened && !was_weakened {
            return Ok(Edited::Unusable);
        }
        let additions = self.space.shared.program.additions_since(&mark);
        self.space.shared.program.commit();
        let program = self.program();
        let subject = |axiom: &Axiom| match *axiom {
            Axiom::ObjectPropertyAssertion(_, subject, _) | Axiom::DataPropertyAssertion(_, subject, _) => {
                Some(program.nominal(subject))
            }
            _ => None,
        };
        // An individual that had no name has been passed over by the joins, and need not represent its like.
        let is_redone =
            |&&(nominal, is_named): &&(Atom, bool)| !is_named || self.space.shared.store.has_single(nominal);
        premises.extend(removed.iter().filter_map(subject).chain(renamed.iter().filter(is_redone).map(|it| it.0)));
        let changed = additions.rules.iter().map(|rule| rule.0).chain(additions.pairs.iter().map(|pair| pair.1));
        let changed = changed.chain(premises.iter().copied()).chain(added.iter().filter_map(subject));
        let newcomer = program.individuals().next().filter(|_| additions.has_individuals).map(|it| program.nominal(it));
        let is_traced = !self.is_horn() && !additions.has_triggers;
        let affected = is_traced.then(|| program.leading_to(changed.chain(newcomer))).flatten();
        let is_reset = !premises.is_empty() && self.forget(&premises, affected.as_ref());
        if is_reset {
            self.space.shared.program.reset_facts(terms, axioms)?;
            self.space.tables = Tables::new(self.program());
            self.house_individuals();
        }
        self.apply(&additions);
        if !is_reset {
            self.add_facts(terms, added)?;
        }
        let nominal = self.program().individuals().next().map(|it| self.program().nominal(it));
        Ok(match affected {
            None => Edited::Anywhere,
            Some(atoms) if nominal.is_some_and(|it| atoms.contains(it.index())) => Edited::BelowAndIndividuals(atoms),
            Some(atoms) => Edited::Below(atoms),
        })
    }

    fn add_facts(&mut self, terms: &Terms, axioms: &[Axiom]) -> Result<()> {
        let mut grown = Grown::default();
        for axiom in axioms {
            match *axiom {
                Axiom::ObjectPropertyAssertion(role, subject, object) => {
                    self.space.add_edge(role, [subject, object], &mut grown);
                }
                Axiom::DataPropertyAssertion(property, subject, literal) => {
                    let datum = self.space.shared.program.datum(terms, property, literal)?;
                    self.space.add_value(property, subject, datum);
                }
                _ => {}
            }
        }
        self.space.announce(grown);
        Ok(())
    }

    fn apply(&mut self, additions: &Additions) {
        let shared = &mut self.space.shared;
        shared.store.reserve_atoms(shared.program.atom_count());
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
        if *self.space.shared.has_deferred.get_mut() {
            self.apply_under_conditions(additions);
        }
        for id in self.space.shared.store.ids() {
            let context = self.space.shared.store.get_mut(id);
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
            if must_run && !inbox.is_awake {
                inbox.is_awake = true;
                self.space.queue.push(id);
            }
        }
    }

    /// Has the rules for conditions see each new rule that applies to a fact, and each new `∀` of a label.
    fn apply_under_conditions(&mut self, additions: &Additions) {
        let premises: FixedBitSet = additions.rules.iter().map(|rule| rule.0.index()).collect();
        let conjuncts: FixedBitSet = additions.pairs.iter().flat_map(|pair| [pair.0.index(), pair.1.index()]).collect();
        let mut rules: FxHashMap<Atom, SmallVec<[Rule; 1]>> = FxHashMap::default();
        additions.rules.iter().for_each(|&(premise, rule)| rules.entry(premise).or_default().push(rule));
        for id in self.space.shared.store.ids() {
            let state = self.space.shared.store.get_mut(id).state.get_mut();
            let Some(conditional) = &state.conditional else { continue };
            let facts = conditional.facts.iter().map(|&Fact { atom, condition, .. }| Implication { atom, condition });
            let label = state.label.iter().map(|&atom| Implication { atom, condition: Atom::TOP });
            let fired = facts.clone().chain(label).filter(|fact| premises.contains(fact.atom.index()));
            let mut fired = Vec::from_iter(fired.flat_map(|fact| rules[&fact.atom].iter().map(move |&it| (it, fact))));
            fired.retain(|(rule, fact)| fact.condition != Atom::TOP || matches!(rule, Rule::All(..)));
            let joined = Vec::from_iter(facts.filter(|fact| conjuncts.contains(fact.atom.index())));
            if !fired.is_empty() || !joined.is_empty() {
                let mail = self.space.mail(id);
                mail.rules.extend(fired);
                mail.conjuncts.extend(joined);
            }
        }
    }

    /// Empties every context with a fact that may rest on a rule of these premises. Returns whether the individuals'
    /// are among them.
    fn forget(&mut self, premises: &[Atom], affected: Option<&FixedBitSet>) -> bool {
        let premises: FixedBitSet = premises.iter().map(|atom| atom.index()).collect();
        let select = |graph: &Self, test: &dyn Fn(ContextId, &State) -> bool| -> Vec<ContextId> {
            graph.space.shared.store.ids().filter(|&id| test(id, &graph.space.shared.read(id))).collect()
        };
        let mut emptied = FixedBitSet::with_capacity(self.space.shared.store.len());
        let used = select(self, &|id, state| {
            let is_affected =
                || affected.is_none_or(|atoms| state.label.iter().any(|atom| atoms.contains(atom.index())));
            self.space.probed.contains(id.index()) && is_affected()
                || state.label.iter().any(|atom| premises.contains(atom.index()))
                || state.conditional.iter().flat_map(|it| &it.facts).any(|fact| premises.contains(fact.atom.index()))
        });
        self.space.shared.spread_to_sources(used, &mut emptied);
        let shared = &self.space.shared;
        let is_outdated = |hypothesis: Atom, emptied: &FixedBitSet| match shared.program.meaning(hypothesis) {
            Meaning::Reaches(filler) => shared.store.find_single(filler).is_some_and(|id| emptied.contains(id.index())),
            _ => false,
        };
        loop {
            let (before, has_individuals) = (emptied.count_ones(..), !shared.inhabited.is_disjoint(&emptied));
            let more = select(self, &|id, state| {
                // Individuals pass facts in every direction, so they go together. A home can clash before its nominal
                // has fired. A fact may have been dropped for a hypothesis that is no longer more general.
                has_individuals && state.name.or(shared.resident(id)).is_some()
                    || state.conditional.iter().flat_map(|it| &it.hypotheses).any(|&it| is_outdated(it, &emptied))
            });
            shared.spread_to_sources(more, &mut emptied);
            if emptied.count_ones(..) == before {
                break;
            }
        }
        self.space.generality.remove(|hypothesis| is_outdated(hypothesis, &emptied));
        let has_individuals = !shared.inhabited.is_disjoint(&emptied);
        if has_individuals {
            self.space.shared.inhabited.clear();
        }
        self.space.shared.lemmas.truncate(0);
        self.space.holders.remove(&emptied);
        self.space.probed.difference_with(&emptied);
        for id in self.space.shared.store.ids() {
            let context = self.space.shared.store.get_mut(id);
            let state = context.state.get_mut();
            if emptied.contains(id.index()) {
                *state = State::default();
                context.inbox.get_mut().is_awake = true;
                self.space.queue.push(id);
                continue;
            }
            let is_emptied = |source: &ContextId| emptied.contains(source.index());
            for inlet in state.inlets.iter_mut().filter(|inlet| inlet.sources.iter().any(is_emptied)) {
                inlet.sources.retain(|source| !is_emptied(source));
            }
            for outlet in state.conditional.iter_mut().flat_map(|conditional| &mut conditional.outlets) {
                outlet.sources.retain(|source| !is_emptied(source));
            }
        }
        has_individuals
    }
}
