//! Consistency: a clash at `⊤` or an individual, a trial that finds a model of them, or else the tableau.

use std::sync::Arc;

use pincer_owl::{IndividualId, Terms};
use rustc_hash::FxHashMap;

use super::narrow::Narrowing;
use super::turns::Turns;
use super::{Hybrid, everything_real};
use crate::lists::Lists;
use crate::normalize::{Atom, Meaning};
use crate::saturation::{ContextId, Graph, Strategy, Trial};
use crate::{Error, Result, Stage};

/// What is known of the models of the ontology.
#[derive(Clone)]
pub(super) enum Consistency {
    Inconsistent,
    /// The saturation of the individuals is a model as it stands.
    Saturated,
    /// Trials with this strategy find a model, unless it avoids the individuals.
    Guessed(Box<Strategy>, Option<Arc<FirstModel>>),
}

/// The named classes of the individuals in the model that showed consistency.
pub(super) struct FirstModel {
    /// By individual, its list.
    positions: FxHashMap<IndividualId, usize>,
    classes: Lists<Atom>,
    /// Whether the tableau is likely to cost less than another such model.
    is_costly: bool,
}

impl FirstModel {
    fn of(model: &Trial, individuals: &[IndividualId]) -> Self {
        let (mut classes, mut by_home, mut atoms) = (Lists::default(), FxHashMap::default(), Vec::new());
        let is_class = |atom: &&Atom| matches!(model.program().meaning(**atom), Meaning::Class(_));
        let mut list = |&home: &ContextId| {
            atoms.clear();
            model.with_label(home, |label| atoms.extend(label.into_iter().flatten().filter(is_class)));
            classes.push(&atoms)
        };
        let position = |&it: &IndividualId| (it, *by_home.entry(model.home(it)).or_insert_with_key(&mut list));
        let is_costly = model.has_guessed() && !model.is_worth_repeating();
        Self { positions: individuals.iter().map(position).collect(), classes, is_costly }
    }

    /// For one that represented its like in the lower bound.
    pub(super) fn classes(&self, individual: IndividualId) -> Option<&[Atom]> {
        Some(&self.classes[*self.positions.get(&individual)?])
    }
}

impl Hybrid {
    pub(super) fn consistency(&mut self, terms: &Terms) -> Result<&Consistency> {
        let consistency = match self.answers.consistency.take() {
            Some(known) => known,
            None => self.with_graph(terms, |this, graph| match this.answers.consistency.take() {
                Some(unchanged) => Ok(unchanged),
                None => this.timed(Stage::Consistency, 0, |this| this.check_consistency(terms, graph)),
            })?,
        };
        Ok(self.answers.consistency.insert(consistency))
    }

    /// The strategy to start trials with. Fails on an inconsistent ontology.
    pub(super) fn strategy(&mut self, terms: &Terms) -> Result<Strategy> {
        match self.consistency(terms)? {
            Consistency::Inconsistent => Err(Error::Inconsistent),
            Consistency::Saturated => Ok(Strategy::default()),
            Consistency::Guessed(strategy, _) => Ok(Strategy::clone(strategy)),
        }
    }

    /// The same for a question about class expressions. A tableau keeps its model of the individuals, which each trial
    /// would have to guess again; so if that is costly, whatever reaches one is left to the tableau.
    pub(super) fn strategy_for_questions(&mut self, terms: &Terms) -> Result<Strategy> {
        let strategy = self.strategy(terms)?;
        let has_tableau = self.answers.tableau.is_some() || self.expects_more_questions();
        let is_costly = has_tableau && strategy.picks_for_individuals() > self.tuning.many_picks;
        Ok(if is_costly { Strategy::avoiding_individuals() } else { strategy })
    }

    pub(super) fn first_model(&self) -> Option<Arc<FirstModel>> {
        if let Some(Consistency::Guessed(_, model)) = &self.answers.consistency { model.clone() } else { None }
    }

    /// Whether the tableau is likely to cost less than another trial of the individuals.
    pub(super) fn is_first_model_costly(&self) -> bool {
        self.first_model().is_some_and(|model| model.is_costly)
    }

    fn check_consistency(&mut self, terms: &Terms, graph: &mut Graph) -> Result<Consistency> {
        if graph.is_refuted() {
            return Ok(Consistency::Inconsistent);
        }
        if graph.is_horn() {
            return Ok(Consistency::Saturated);
        }
        let (mut turns, mut strategy) = (Turns::new(graph), Strategy::default());
        loop {
            let tried = self.try_individuals(terms, graph, &mut strategy, turns.for_trials)?;
            if let Some(Some(consistency)) = tried {
                return Ok(consistency);
            }
            let tableau = self.tableau(terms)?;
            match tableau.meter().turn(turns.for_tableau(tried.is_some()), || tableau.is_consistent())? {
                None => {}
                Some(false) => return Ok(Consistency::Inconsistent),
                Some(true) => {
                    graph.doubt_individuals();
                    return Ok(Consistency::Guessed(Box::new(Strategy::avoiding_individuals()), None));
                }
            }
        }
    }

    /// One turn of [`find_model`]. Trials of the classes need that model too, so a few classes over many individuals
    /// have theirs while it stands.
    fn try_individuals(
        &mut self,
        terms: &Terms,
        graph: &mut Graph,
        strategy: &mut Strategy,
        allowance: usize,
    ) -> Result<Option<Option<Consistency>>> {
        let signature = self.signature(terms);
        if signature.individuals.len() <= signature.classes.len() * self.tuning.individuals_per_class {
            return graph.meter().turn(allowance, || find_model(graph, strategy, |_, _| Ok(())));
        }
        let (classes, unsettled) = (self.saturate_classes(terms, graph)?, graph.unsettled());
        let mut gap = self.gap(graph, &classes, &unsettled);
        let try_classes = |model: &mut Graph, strategy: &Strategy| {
            let (strategy, unsettled) = (strategy.clone(), Some(&unsettled));
            let mut narrowing = Narrowing { wanted: &classes.atoms, unsettled, strategy, are_real: false };
            narrowing.take_turn_in_model(model, &mut gap.bounds, allowance)
        };
        let tried = graph.meter().turn(allowance, || find_model(graph, strategy, try_classes));
        self.put_aside(graph, gap);
        tried
    }
}

/// `None` if trials give up. `use_model` is called in a model that takes many picks.
fn find_model(
    graph: &mut Graph,
    strategy: &mut Strategy,
    use_model: impl FnOnce(&mut Graph, &Strategy) -> Result<()>,
) -> Result<Option<Consistency>> {
    let (roots, individuals) = (everything_real(graph), Vec::from_iter(graph.program().representatives()));
    let (mut fewest, mut stalls) = (usize::MAX, 0);
    while stalls < graph.tuning().most_consistency_stalls && !graph.is_weakened() {
        let mut trial = graph.trial(&roots, Some(strategy), None)?;
        match (roots.iter().all(|&root| trial.is_model(root)), trial.has_changed()) {
            (true, false) => return Ok(Some(Consistency::Saturated)),
            (true, true) => {
                let model = Arc::new(FirstModel::of(&trial, &individuals));
                let strategy = std::mem::take(strategy).for_repeating();
                if strategy.picks_for_individuals() > trial.tuning().many_picks {
                    use_model(&mut trial, &strategy)?;
                }
                return Ok(Some(Consistency::Guessed(Box::new(strategy), Some(model))));
            }
            _ if !trial.is_worth_repeating() => break,
            _ => stalls += usize::from(trial.failures() > fewest / 2),
        }
        fewest = fewest.min(trial.failures());
    }
    Ok(None)
}
