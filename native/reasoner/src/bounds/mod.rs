//! The hybrid: the few questions to which all others reduce.
//!
//! Each is answered in the same three steps. The saturation gives what is known. Trials give what is possible.
//! The tableau decides what is possible and not known.

mod classify;

mod interval;
mod narrow;
mod queries;
mod realize;
mod relations;
mod statistics;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use pincer_owl::{Axiom, ClassId, Terms};
use rustc_hash::FxHashMap;

pub use statistics::Statistics;

use self::classify::Decided;
use self::realize::Types;
use self::relations::Relations;
use crate::normalize::{Atom, Normalizer};
use crate::saturation::{ContextId, Edited, Graph, Strategy};
use crate::signature::Signature;
use crate::tableau::Tableau;
use crate::{Control, Error, Result, Stage, Taxonomy};

/// How often a trial may fail to halve the failures among the individuals before the tableau takes over.
const MOST_CONSISTENCY_STALLS: usize = 3;

/// What is known of the models of the ontology.
#[derive(Clone)]
enum Consistency {
    Inconsistent,
    /// The saturation of the individuals is a model as it stands.
    Saturated,
    /// Trials with this strategy find a model, unless it avoids the individuals.
    Guessed(Box<Strategy>),
}

/// What was computed for the current axioms.
#[derive(Default)]
struct Answers {
    signature: Option<Arc<Signature>>,
    consistency: Option<Consistency>,
    decided: Decided,
    tableau: Option<Tableau>,
    taxonomy: Option<Arc<Taxonomy<ClassId>>>,
    types: Option<Arc<Types>>,
    relations: Option<Relations>,
    statistics: Statistics,
}

/// A saturation, and how the axioms have changed since.
struct Saturation {
    graph: Graph,
    signature: Arc<Signature>,
    added: Vec<Axiom>,
    removed: Vec<Axiom>,
    /// What was found beyond the saturation, and no edit since can have changed.
    consistency: Option<Consistency>,
    decided: Decided,
}

/// Answers for one set of axioms, all of them admitted. Every method is lazy and keeps what it computed; all but
/// `is_consistent` fail with `Error::Inconsistent` on an inconsistent ontology. Expressions may hold fresh entities.
pub(crate) struct Hybrid {
    axioms: Vec<Axiom>,
    control: Control,
    saturation: Option<Box<Saturation>>,
    answers: Answers,
}

impl Hybrid {
    /// Does no work yet. The signature is that of the axioms, declarations included.
    pub(crate) fn new(axioms: Vec<Axiom>, control: Control) -> Self {
        Self { axioms, control, saturation: None, answers: Answers::default() }
    }

    pub(crate) fn axioms(&self) -> &[Axiom] {
        &self.axioms
    }

    /// Takes out one copy of each removed axiom, then adds. Does no work yet.
    pub(crate) fn update(&mut self, added: Vec<Axiom>, removed: &[Axiom]) {
        let mut removed = take_out(&mut self.axioms, removed);
        if added.is_empty() && removed.is_empty() {
            return;
        }
        if let Some(saturation) = &mut self.saturation {
            let never_seen = take_out(&mut saturation.added, &removed);
            take_out(&mut removed, &never_seen);
            saturation.removed.extend(removed);
            saturation.added.extend(added.iter().cloned());
            saturation.consistency = self.answers.consistency.take().or(saturation.consistency.take());
            saturation.decided.extend(std::mem::take(&mut self.answers.decided));
        }
        self.axioms.extend(added);
        self.answers = Answers::default();
    }

    pub(crate) fn is_consistent(&mut self, terms: &mut Terms) -> Result<bool> {
        Ok(!matches!(self.consistency(terms)?, Consistency::Inconsistent))
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = self.answers.statistics.clone();
        statistics.tableau_tests += self.answers.tableau.as_ref().map_or(0, Tableau::tests_run);
        statistics
    }

    fn signature(&mut self, terms: &Terms) -> Arc<Signature> {
        self.answers.signature.get_or_insert_with(|| Arc::new(Signature::of(terms, &self.axioms))).clone()
    }

    /// Works on the saturation of the current axioms. If the work fails, the saturation is dropped.
    fn with_graph<T>(&mut self, terms: &Terms, work: impl FnOnce(&mut Self, &mut Graph) -> Result<T>) -> Result<T> {
        let mut saturation = match self.saturation.take() {
            Some(saturation)
                if saturation.added.is_empty() && saturation.removed.is_empty() && saturation.consistency.is_none() =>
            {
                saturation
            }
            outdated => self.saturate(terms, outdated)?,
        };
        let result = work(self, &mut saturation.graph)?;
        self.saturation = Some(saturation);
        Ok(result)
    }

    fn saturate(&mut self, terms: &Terms, outdated: Option<Box<Saturation>>) -> Result<Box<Saturation>> {
        let signature = self.timed(Stage::Normalizing, 0, |this| Ok(this.signature(terms)))?;
        let mut edited = None;
        if let Some(Saturation { mut graph, signature: before, added, removed, consistency, mut decided }) =
            outdated.map(|boxed| *boxed)
            && before.individuals == signature.individuals
            && added.iter().chain(&removed).all(Normalizer::can_edit)
        {
            edited = match self.timed(Stage::LowerBound, 0, |_| graph.edit(terms, &added, &removed))? {
                Edited::Unusable => None,
                Edited::Anywhere => Some(graph),
                Edited::Below(affected) => {
                    decided.retain(|&class, _| !affected.contains(graph.atom_of(class).index()));
                    (self.answers.consistency, self.answers.decided) = (consistency, decided);
                    Some(graph)
                }
            };
        }
        let graph = match edited {
            Some(graph) => graph,
            None => {
                let build = |this: &mut Self| Normalizer::build(terms, &this.axioms, &signature, &this.control);
                let program = self.timed(Stage::Normalizing, 0, build)?;
                self.timed(Stage::LowerBound, 0, |this| Graph::new(program, this.control.clone()))?
            }
        };
        let (added, removed, consistency, decided) = Default::default();
        Ok(Box::new(Saturation { graph, signature, added, removed, consistency, decided }))
    }

    /// Works with the tableau of the whole ontology.
    fn with_tableau<T>(&mut self, terms: &Terms, work: impl FnOnce(&mut Tableau) -> Result<T>) -> Result<T> {
        let mut tableau = match self.answers.tableau.take() {
            Some(tableau) => tableau,
            None => Tableau::new(terms, self.axioms.iter(), self.control.clone())?,
        };
        let result = work(&mut tableau)?;
        self.answers.tableau = Some(tableau);
        Ok(result)
    }

    fn consistency(&mut self, terms: &Terms) -> Result<&Consistency> {
        let by_trials = |this: &mut Self, graph: &mut Graph| match this.answers.consistency.take() {
            Some(unchanged) => Ok(Some(unchanged)),
            None => this.timed(Stage::Consistency, 0, |_| find_model(graph)),
        };
        let known = match self.answers.consistency.take() {
            Some(known) => Some(known),
            None => self.with_graph(terms, by_trials)?,
        };
        let consistency = match known {
            Some(known) => known,
            None if self.timed(Stage::Consistency, 0, |this| this.with_tableau(terms, Tableau::is_consistent))? => {
                Consistency::Guessed(Box::new(Strategy::avoiding_individuals()))
            }
            None => Consistency::Inconsistent,
        };
        Ok(self.answers.consistency.insert(consistency))
    }

    /// The strategy to start trials with. Fails on an inconsistent ontology.
    fn strategy(&mut self, terms: &Terms) -> Result<Strategy> {
        match self.consistency(terms)? {
            Consistency::Inconsistent => Err(Error::Inconsistent),
            Consistency::Saturated => Ok(Strategy::default()),
            Consistency::Guessed(strategy) => Ok(Strategy::clone(strategy)),
        }
    }
}

/// What the saturation and its trials can tell of consistency.
fn find_model(graph: &mut Graph) -> Result<Option<Consistency>> {
    if graph.is_refuted() {
        return Ok(Some(Consistency::Inconsistent));
    }
    if graph.is_horn() {
        return Ok(Some(Consistency::Saturated));
    }
    let roots = everything_real(graph);
    let (mut strategy, mut fewest, mut stalls) = (Strategy::default(), usize::MAX, 0);
    while stalls < MOST_CONSISTENCY_STALLS {
        let (is_model, has_changed, may_repeat, failures) =
            graph.trial(&roots, Some(&mut strategy), None, |trial| {
                Ok((
                    roots.iter().all(|&root| trial.is_model(root)),
                    trial.has_changed(),
                    trial.is_worth_repeating(),
                    trial.failures(),
                ))
            })?;
        match (is_model, has_changed) {
            (true, false) => return Ok(Some(Consistency::Saturated)),
            (true, true) => return Ok(Some(Consistency::Guessed(Box::new(strategy.for_repeating())))),
            _ if !may_repeat || graph.is_weakened() => break,
            _ => stalls += usize::from(failures > fewest / 2),
        }
        fewest = fewest.min(failures);
    }
    Ok(None)
}

/// The contexts that have an instance in every model: `⊤` and the individuals.
fn everything_real(graph: &mut Graph) -> Vec<ContextId> {
    let top = graph.context(Atom::TOP);
    graph.program().individuals().map(|individual| graph.home(individual)).chain([top]).collect()
}

/// Takes one copy of each of `unwanted` out of `axioms`, keeping the order, and returns those that were there.
fn take_out(axioms: &mut Vec<Axiom>, unwanted: &[Axiom]) -> Vec<Axiom> {
    if let [only] = unwanted {
        return Vec::from_iter(axioms.iter().rposition(|axiom| axiom == only).map(|position| axioms.remove(position)));
    }
    let mut counts: FxHashMap<&Axiom, usize> = FxHashMap::default();
    unwanted.iter().for_each(|axiom| *counts.entry(axiom).or_default() += 1);
    let is_unwanted =
        |axiom: &mut Axiom| counts.get_mut(axiom).filter(|count| **count > 0).map(|count| *count -= 1).is_some();
    if unwanted.is_empty() { Vec::new() } else { axioms.extract_if(.., is_unwanted).collect() }
}
