//! Closes the gap for the classes that the saturation leaves unsettled.

use fixedbitset::FixedBitSet;
use pincer_owl::{Axiom, ClassId, Entity, Terms, render};
use rustc_hash::FxHashMap;

use super::interval::{Bounds, Classes, classes_of};
use super::module::module;
use super::narrow::Narrowing;
use super::turns::Turns;
use super::{Answers, Hybrid};
use crate::saturation::{ContextId, Graph, Strategy};
use crate::tableau::{Effort, Question, Tableau};
use crate::{Result, Stage};

/// The named subsumers of the classes that the saturation leaves unsettled; `None` for an empty one.
pub(super) type Decided = FxHashMap<ClassId, Option<Vec<ClassId>>>;

/// A tableau for some axioms.
pub(super) struct Assistant {
    pub(super) tableau: Tableau,
    pub(super) module: Vec<Axiom>,
}

impl Hybrid {
    /// Decides each class that the saturation leaves unsettled, unless that was done before.
    pub(super) fn close_gap(
        &mut self,
        terms: &Terms,
        graph: &mut Graph,
        strategy: Strategy,
        classes: &Classes,
    ) -> Result<()> {
        let unsettled = self.timed(Stage::UpperBound, 0, |_| Ok(graph.unsettled()))?;
        let mut gap = self.gap(graph, classes, &unsettled);
        let statistics = &mut self.answers.statistics;
        statistics.settled_by_lower_bound -= classes.contexts[2..].iter().filter(|it| unsettled[it.index()]).count();
        let decided_before = statistics.classes - statistics.settled_by_lower_bound - gap.classes();
        statistics.settled_by_tableau = statistics.settled_by_tableau.min(decided_before);
        statistics.settled_by_upper_bound = decided_before - statistics.settled_by_tableau;
        let mut narrowing =
            Narrowing { wanted: &classes.atoms, unsettled: Some(&unsettled), strategy, are_real: false };
        let result = self.take_turns(terms, graph, &mut narrowing, &mut gap);
        self.answers.open = gap.questions(graph);
        result
    }

    /// The unsettled classes that are not decided, with what is known of them.
    pub(super) fn gap(&mut self, graph: &mut Graph, classes: &Classes, unsettled: &FixedBitSet) -> Gap {
        let Answers { decided, open, .. } = &mut self.answers;
        let is_open =
            |&(name, context): &(&ClassId, &ContextId)| unsettled[context.index()] && !decided.contains_key(name);
        let members = classes.names.iter().zip(&classes.contexts).filter(is_open);
        let (subjects, bounds) =
            members.map(|(&name, &it)| (name, Bounds::from_below(graph, it, &classes.atoms))).unzip();
        let mut gap = Gap { subjects, bounds };
        for question in std::mem::take(open) {
            if let Ok(position) = gap.subjects.binary_search(&question.subject) {
                gap.bounds[position].adopt(graph, &question);
            }
        }
        gap
    }

    /// Keeps what has been found of a gap, for [`Self::close_gap`].
    pub(super) fn put_aside(&mut self, graph: &Graph, mut gap: Gap) {
        gap.settle(graph, &mut self.answers.decided);
        self.answers.open = gap.questions(graph);
    }

    /// Leaves in the gap what is still open after an error.
    fn take_turns(&mut self, terms: &Terms, graph: &mut Graph, narrowing: &mut Narrowing, gap: &mut Gap) -> Result<()> {
        let mut turns = Turns::new(graph);
        // The classes were tried in the first model, and another would cost more than the tableau.
        if self.is_first_model_costly() && gap.bounds.iter().all(|it| it.possible.is_some()) {
            self.answers.statistics.gap_pairs = gap.bounds.iter().map(Bounds::gap).sum();
            self.verify(terms, graph, gap, Effort::Complete, turns.for_tableau(false))?;
        }
        while !gap.subjects.is_empty() {
            let tried = self.timed(Stage::UpperBound, gap.subjects.len(), |_| {
                narrowing.take_turn(graph, &mut gap.bounds, turns.for_trials)
            });
            let Answers { statistics, decided, .. } = &mut self.answers;
            statistics.settled_by_upper_bound += gap.settle(graph, decided);
            statistics.gap_pairs = statistics.gap_pairs.max(gap.bounds.iter().map(Bounds::gap).sum());
            let are_trials_over = tried?;
            // What trials cannot refute is mostly true, and a proof is far cheaper than a model.
            if are_trials_over && gap.bounds.iter().any(|bounds| bounds.possible.is_some()) {
                self.verify(terms, graph, gap, Effort::NearProofs, turns.for_trials)?;
            }
            self.verify(terms, graph, gap, Effort::Complete, turns.for_tableau(are_trials_over))?;
        }
        debug_assert!(self.answers.decided.get(&ClassId::THING) != Some(&None), "a consistent ontology has no element");
        self.answers.statistics.tableau_tests += self.answers.assistant.take().map_or(0, |it| it.tableau.tests_run());
        Ok(())
    }

    /// One turn of the tableau.
    fn verify(
        &mut self,
        terms: &Terms,
        graph: &mut Graph,
        gap: &mut Gap,
        effort: Effort,
        allowance: usize,
    ) -> Result<()> {
        let mut questions = gap.questions(graph);
        if questions.is_empty() {
            return Ok(());
        }
        for question in questions.iter().filter(|_| log::log_enabled!(log::Level::Trace)) {
            let name = |class: &ClassId| render::brief(terms, Entity::Class(*class));
            let possible = question.possible.as_ref().map(|possible| Vec::from_iter(possible.iter().map(name)));
            log::trace!("open: {} may be below {possible:?}", name(&question.subject));
        }
        let verified = self.timed(Stage::Verifying, questions.len(), |this| {
            let tableau = this.assistant(terms, &questions)?;
            tableau.meter().turn(allowance, || tableau.refine(terms, &mut questions, effort))
        });
        gap.bounds.iter_mut().zip(&questions).for_each(|(bounds, question)| bounds.adopt(graph, question));
        self.answers.statistics.settled_by_tableau += gap.settle(graph, &mut self.answers.decided);
        verified.map(drop)
    }

    /// A tableau that sees only the module of the open classes. The one for everything serves if it is there already,
    /// or if the module is most of the ontology: later questions will need it.
    fn assistant(&mut self, terms: &Terms, questions: &[Question]) -> Result<&mut Tableau> {
        if self.answers.tableau.is_none() && self.answers.assistant.is_none() {
            let module = module(terms, &self.axioms, questions);
            log::debug!("the module of {} open classes has {} axioms", questions.len(), module.len());
            if module.len() * 100 < self.axioms.len() * self.tuning.largest_module_percent {
                let tableau = Tableau::tuned(terms, &Vec::from_iter(&module), self.control.clone(), self.tuning)?;
                self.answers.assistant = Some(Assistant { tableau, module });
            }
        }
        match self.answers.assistant {
            Some(ref mut assistant) => Ok(&mut assistant.tableau),
            None => self.tableau(terms),
        }
    }
}

/// The classes that are open, in order, with their bounds.
pub(super) struct Gap {
    subjects: Vec<ClassId>,
    pub(super) bounds: Vec<Bounds>,
}

impl Gap {
    /// How many there are, but for `owl:Thing` and `owl:Nothing`.
    fn classes(&self) -> usize {
        self.subjects.iter().filter(|&&subject| subject > ClassId::NOTHING).count()
    }

    fn questions(&self, graph: &Graph) -> Vec<Question> {
        self.bounds
            .iter()
            .zip(&self.subjects)
            .map(|(bounds, &subject)| bounds.question(graph.program(), subject))
            .collect()
    }

    /// Moves out the classes whose bounds have met, and returns how many.
    fn settle(&mut self, graph: &Graph, decided: &mut Decided) -> usize {
        let before = self.classes();
        for (subject, bounds) in std::mem::take(&mut self.subjects).into_iter().zip(std::mem::take(&mut self.bounds)) {
            if bounds.is_open() {
                self.subjects.push(subject);
                self.bounds.push(bounds);
            } else {
                decided.insert(subject, bounds.known.map(|known| classes_of(graph.program(), &known)));
            }
        }
        before - self.classes()
    }
}
