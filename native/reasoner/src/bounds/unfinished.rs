//! What is known, and what is not, when the limit on time or memory ends the work.

use std::fmt::Write;

use fixedbitset::FixedBitSet;
use pincer_owl::{Axiom, ClassId, Entity, IndividualId, Terms, render};

use super::Hybrid;
use super::classify::hierarchy;
use super::gap::Decided;
use super::interval::{Bounds, Classes, classes_of};
use crate::lists::sorted;
use crate::saturation::{ContextId, Graph};
use crate::{Control, Error, Result, Stage, Taxonomy};

/// How many names, and how many axioms, a message gives.
const MOST_SHOWN: usize = 3;

/// What was left open when a limit on time or memory ended the work.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unfinished {
    /// [`Error::TimedOut`] or [`Error::OutOfMemory`].
    pub limit: Error,
    /// Where the limit was first reached.
    pub stage: Stage,
    /// Whether the ontology may yet be inconsistent.
    pub is_consistency_open: bool,
    /// The classes that may be empty or lack a superclass, in order. Empty too if no work on them has begun.
    pub classes: Vec<ClassId>,
    /// The individuals that may lack a type, in order, if types were asked for.
    pub individuals: Vec<IndividualId>,
    /// The few axioms that have asked for the most choices, the costliest first.
    pub costly_axioms: Vec<Axiom>,
}

impl Unfinished {
    /// A sentence on the stage and what is open, and a line for each costly axiom.
    pub fn describe(&self, terms: &Terms) -> String {
        let mut text = format!("{} while {}", self.limit, self.stage.to_string().to_lowercase());
        if self.is_consistency_open {
            text += "; consistency is undecided";
        }
        let classes = self.classes.iter().map(|&class| Entity::Class(class)).collect();
        let individuals = self.individuals.iter().map(|&individual| Entity::Individual(individual)).collect();
        let kinds: [(Vec<Entity>, [&str; 2]); 2] =
            [(classes, ["class is", "classes are"]), (individuals, ["individual is", "individuals are"])];
        for (entities, words) in kinds.into_iter().filter(|kind| !kind.0.is_empty()) {
            let names = Vec::from_iter(entities.iter().take(MOST_SHOWN).map(|&entity| render::brief(terms, entity)));
            let (words, more) =
                (words[usize::from(entities.len() > 1)], if entities.len() > MOST_SHOWN { ", …" } else { "" });
            let _ = write!(text, "; {} {words} undecided: {}{more}", entities.len(), names.join(", "));
        }
        if !self.costly_axioms.is_empty() {
            text += "\nthe choices for these axioms cost most:";
        }
        self.costly_axioms.iter().for_each(|axiom| _ = write!(text, "\n  {}", render::brief(terms, axiom)));
        text
    }
}

impl Hybrid {
    /// Returns whether that has withdrawn answers that were only the best so far.
    pub(crate) fn set_best_effort(&mut self, is_best_effort: bool) -> bool {
        let is_withdrawing = self.is_best_effort && !is_best_effort && self.answers.unfinished.is_some();
        if is_withdrawing {
            (self.answers.taxonomy, self.answers.types, self.answers.unfinished) = (None, None, None);
            self.answers.overlaps = Default::default();
        }
        self.is_best_effort = is_best_effort;
        is_withdrawing
    }

    pub(crate) fn is_best_effort(&self) -> bool {
        self.is_best_effort
    }

    /// To be called before each question. An answer that is only the best so far keeps its record.
    pub(crate) fn forget_time_out(&mut self) {
        if !self.is_best_effort {
            self.answers.unfinished = None;
        }
    }

    pub(crate) fn unfinished(&self) -> Option<&Unfinished> {
        self.answers.unfinished.as_ref()
    }

    /// Records what a limit has left open. Returns the saturation if best effort is asked for and can be made.
    pub(super) fn note_limit(&mut self, error: Error) -> Result<(&Graph, &Classes, &mut Unfinished)> {
        if !matches!(error, Error::TimedOut | Error::OutOfMemory) {
            return Err(error);
        }
        if self.is_best_effort && self.saturation.as_ref().is_some_and(|it| it.is_current() && it.graph.is_refuted()) {
            return Err(Error::Inconsistent);
        }
        let answers = &mut self.answers;
        let (tableau, axioms) = match &answers.assistant {
            Some(assistant) => (Some(&assistant.tableau), &assistant.module),
            None => (answers.tableau.as_ref(), &self.axioms),
        };
        let costliest = tableau.into_iter().flat_map(|tableau| tableau.costliest_axioms()).take(MOST_SHOWN);
        let costly_axioms = costliest.map(|position| axioms[position].clone()).collect();
        let first = answers.unfinished.as_ref().filter(|_| self.is_best_effort);
        let (limit, stage) = first.map_or((error.clone(), self.stage), |first| (first.limit.clone(), first.stage));
        let is_consistency_open = answers.consistency.is_none();
        let earlier = answers.unfinished.take().filter(|_| answers.taxonomy.is_some());
        let classes = earlier.map(|earlier| earlier.classes).unwrap_or_default();
        let unfinished =
            Unfinished { limit, stage, is_consistency_open, classes, individuals: Vec::new(), costly_axioms };
        let unfinished = answers.unfinished.insert(unfinished);
        let (Some(saturation), Some(classes)) = (&self.saturation, &answers.classes) else { return Err(error) };
        if answers.taxonomy.is_none() {
            unfinished.classes = undecided(&saturation.graph, classes, &answers.decided);
        }
        if self.is_best_effort { Ok((&saturation.graph, classes, unfinished)) } else { Err(error) }
    }

    /// The hierarchy of all that has been proved.
    pub(super) fn taxonomy_so_far(&mut self, error: Error) -> Result<Taxonomy<ClassId>> {
        let mut known = self.answers.decided.clone();
        known.extend(self.answers.open.iter().map(|question| (question.subject, Some(question.known.clone()))));
        let control = Control::default();
        control.set_threads(self.control.threads());
        let (graph, classes, unfinished) = self.note_limit(error)?;
        let told = |(class, &context): (&ClassId, &ContextId)| match known.get(class) {
            Some(subsumers) => subsumers.clone(),
            None => Bounds::from_below(graph, context, &classes.atoms).known.map(|it| classes_of(graph.program(), &it)),
        };
        let position = |class: &ClassId| classes.names.binary_search(class).ok();
        let positions = |subsumers: Vec<ClassId>| subsumers.iter().filter_map(position).collect();
        let told = Vec::from_iter(classes.names.iter().zip(&classes.contexts).map(|it| told(it).map(positions)));
        // An open class has not yet been given all that was proved of its subsumers.
        let mut seen = FixedBitSet::with_capacity(told.len());
        let close = |class: &ClassId| {
            let above = reachable(&told, position(class)?, &mut seen);
            Some((*class, above.map(|above| above.into_iter().map(|it| classes.names[it]).collect())))
        };
        let closed: Decided = unfinished.classes.iter().chain([&ClassId::THING]).filter_map(close).collect();
        known.extend(closed);
        hierarchy(graph, classes, &known, &control)
    }
}

/// What some steps lead to from a position and from that of `owl:Thing`; `None` if they lead to a `None`. `seen` is
/// clear before and after.
fn reachable(steps: &[Option<Vec<usize>>], start: usize, seen: &mut FixedBitSet) -> Option<Vec<usize>> {
    let (mut found, mut next) = (Vec::from_iter([0, start].into_iter().filter(|&it| !seen.put(it))), 0);
    while let Some(Some(onward)) = found.get(next).map(|&position| &steps[position]) {
        found.extend(onward.iter().filter(|&&position| !seen.put(position)));
        next += 1;
    }
    found.iter().for_each(|&position| seen.remove(position));
    (next == found.len()).then_some(found)
}

/// The unsettled classes that are not decided, and the pendant ones below them.
fn undecided(graph: &Graph, classes: &Classes, decided: &Decided) -> Vec<ClassId> {
    let unsettled = graph.unsettled();
    let is_open = |(name, context): (&ClassId, &ContextId)| unsettled[context.index()] && !decided.contains_key(name);
    let mut are_open: Vec<Option<bool>> = classes.names.iter().zip(&classes.contexts).map(is_open).map(Some).collect();
    let first = are_open.len();
    are_open.resize(first + classes.pendants.len(), None);
    for start in first..are_open.len() {
        let path = std::iter::successors(Some(start), |&member| {
            are_open[member].is_none().then(|| classes.pendants[member - first].parent)
        });
        let path: Vec<usize> = path.collect();
        let verdict = are_open[path[path.len() - 1]];
        path.into_iter().for_each(|member| are_open[member] = verdict);
    }
    let names = classes.names.iter().chain(classes.pendants.iter().map(|pendant| &pendant.member));
    sorted(
        names
            .zip(are_open)
            .filter(|&(&class, is_open)| is_open == Some(true) && class > ClassId::NOTHING)
            .map(|it| *it.0),
    )
}
