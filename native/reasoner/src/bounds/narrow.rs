//! Closes the gap between the bounds by trials. The upper bounds of different trials intersect.
//!
//! All open contexts are first tried together, with other guesses each time. Roots meet only in individuals, so if
//! they informed one, each is tried alone: then a root loses what it owed to the others, and what is left is
//! entailed. What many roots share is assumed once, around all of their trials.

use fixedbitset::FixedBitSet;
use pincer_owl::descend;
use rustc_hash::FxHashSet;

use super::everything_real;
use super::interval::Bounds;
use crate::Result;
use crate::normalize::Atom;
use crate::saturation::{ContextId, Graph, Premise, Strategy};
use crate::tuning::Tuning;

type Group<'a> = Vec<&'a mut Bounds>;

/// Runs trials for a set of contexts.
pub(super) struct Narrowing<'a> {
    pub(super) wanted: &'a FixedBitSet,
    pub(super) unsettled: Option<&'a FixedBitSet>,
    pub(super) strategy: Strategy,
    /// Whether the contexts are known to have instances, so that assuming it assumes nothing.
    pub(super) are_real: bool,
}

#[derive(Default)]
struct Outcome {
    cost: usize,
    /// What the individuals first learnt, if the trial was costly.
    costly_news: Vec<[Atom; 2]>,
    is_worth_repeating: bool,
    has_taught: bool,
    has_informed_individuals: bool,
}

impl Narrowing<'_> {
    /// Runs trials on an allowance of work. Returns whether they came to their end. The bounds hold in any case.
    pub(super) fn take_turn(&mut self, graph: &mut Graph, all: &mut [Bounds], allowance: usize) -> Result<bool> {
        Ok(graph.meter().turn(allowance, || self.run(graph, all))?.is_some())
    }

    /// The same within a trial that has found a model of the individuals.
    pub(super) fn take_turn_in_model(&mut self, model: &mut Graph, all: &mut [Bounds], allowance: usize) -> Result<()> {
        let mut rest: Group = all.iter_mut().filter(|bounds| bounds.is_open()).collect();
        model.meter().turn(allowance, || self.run_in_model(model, &mut rest)).map(drop)
    }

    fn run_in_model(&mut self, model: &mut Graph, group: &mut Group) -> Result<()> {
        if self.vary(model, group)?.has_informed_individuals { self.split(model, group, true) } else { Ok(()) }
    }

    fn run(&mut self, graph: &mut Graph, all: &mut [Bounds]) -> Result<()> {
        if graph.is_horn() {
            all.iter_mut().for_each(|bounds| bounds.possible = Some(Vec::new()));
        }
        let mut rest: Group = all.iter_mut().filter(|bounds| bounds.is_open()).collect();
        if rest.is_empty() || graph.is_weakened() {
            return Ok(());
        }
        let (is_alone, first_strategy) = (self.are_real || rest.len() == 1, self.strategy.clone());
        if self.strategy.picks_for_individuals() > graph.tuning().many_picks
            && graph.reaches_individuals(&contexts(&rest))
        {
            if is_alone {
                // For one class, the tableau has the edge: it keeps its model of the individuals between questions.
                return if self.are_real { self.vary(graph, &mut rest).map(drop) } else { Ok(()) };
            }
            let individuals = everything_real(graph);
            let mut trial = graph.trial(&individuals, Some(&mut first_strategy.clone()), self.unsettled)?;
            return self.run_in_model(&mut trial, &mut rest);
        }
        if !self.vary(graph, &mut rest)?.has_informed_individuals || self.are_real {
            return Ok(());
        }
        if is_alone {
            return self.split(graph, &mut rest, false);
        }
        while !rest.is_empty() {
            let premise = graph.common_premise(&contexts(&rest));
            let shares =
                |bounds: &mut &mut Bounds| premise.as_ref().is_none_or(|premise| premise.is_under(bounds.context));
            let mut group: Group = rest.extract_if(.., shares).collect();
            let mut assumed = everything_real(graph);
            assumed.extend(premise.map(|premise| premise.context));
            let mut trial = graph.trial(&assumed, Some(&mut first_strategy.clone()), self.unsettled)?;
            let is_hopeless = trial.has_guessed() && trial.failures() > 0;
            if !is_hopeless {
                self.split(&mut trial, &mut group, true)?;
            }
            drop(trial);
            if !group.is_empty() {
                self.split(&mut *graph.trial(&assumed, None, self.unsettled)?, &mut group, false)?;
            }
        }
        Ok(())
    }

    /// Tries a group with other guesses for as long as that pays. Leaves in it what is still open.
    fn vary(&mut self, graph: &mut Graph, group: &mut Group) -> Result<Outcome> {
        let (mut last, mut stalls) = (Outcome::default(), 0);
        for _ in 0..graph.tuning().most_trials {
            if group.is_empty() {
                break;
            }
            let before = measure(group);
            let outcome = self.trial(graph, group, true)?;
            last = Outcome { cost: last.cost + outcome.cost, ..outcome };
            let has_lemmas = !group.is_empty() && graph.learn_lemmas(&mut self.strategy)?;
            if has_lemmas {
                group.iter_mut().for_each(|bounds| bounds.raise(graph, self.wanted));
                group.retain(|bounds| bounds.is_open());
            }
            if self.strategy.is_mending && last.is_worth_repeating {
                self.set_apart(graph, group)?;
            }
            let after = measure(group);
            let has_shrunk = after.0 + after.0 / 16 < before.0 || after.1 + after.1 / 8 < before.1;
            stalls = if has_shrunk { 0 } else { stalls + 1 };
            let Tuning { most_stalls, most_lessons, .. } = *graph.tuning();
            if !last.is_worth_repeating
                || stalls >= if has_lemmas || last.has_taught { most_lessons } else { most_stalls }
            {
                break;
            }
            if after.0 < group.len() {
                self.strategy.suspect(group.iter().flat_map(|bounds| bounds.possible.iter().flatten()).copied());
            }
        }
        Ok(last)
    }

    /// A root may want an option that it cannot have as the successor of another.
    fn set_apart(&mut self, graph: &mut Graph, group: &mut Group) -> Result<()> {
        let is_due = !self.are_real && group.len() <= graph.tuning().most_roots_apart && !self.strategy.are_roots_apart;
        if is_due && let Some(copies) = graph.set_apart(&contexts(group))? {
            group.iter_mut().zip(copies).for_each(|(bounds, copy)| bounds.context = copy);
            self.strategy.are_roots_apart = true;
        }
        Ok(())
    }

    /// Tries each member of a group alone. Leaves in it what is still open.
    fn split(&mut self, graph: &mut Graph, group: &mut Group, may_guess: bool) -> Result<()> {
        let mut waiting = std::mem::take(group);
        let (mut tried, mut wasted) = (FxHashSet::default(), 0);
        while wasted <= graph.tuning().most_waste_per_context * (graph.context_count() + 100)
            && let Some(bounds) = waiting.pop()
        {
            let mut alone = vec![bounds];
            let outcome = if may_guess { self.vary(graph, &mut alone)? } else { self.trial(graph, &mut alone, false)? };
            wasted += outcome.cost * alone.len();
            group.append(&mut alone);
            for fact in outcome.costly_news.into_iter().filter(|&fact| tried.insert(fact)) {
                if let Some(premise) = graph.premise_of_fact(fact)? {
                    group.append(&mut self.share(graph, &premise, &mut waiting, may_guess)?);
                }
            }
        }
        group.append(&mut waiting);
        Ok(())
    }

    /// If a premise is costly, takes what rests on it out of `waiting` and tries that under one assumption of it.
    /// Returns what of that is still open.
    fn share<'a>(
        &mut self,
        graph: &mut Graph,
        premise: &Premise,
        waiting: &mut Group<'a>,
        may_guess: bool,
    ) -> Result<Group<'a>> {
        let mut group = Group::new();
        if waiting.iter().filter(|bounds| premise.is_under(bounds.context)).count() > 1 {
            let mut strategy = self.strategy.clone();
            let mut trial = graph.trial(&[premise.context], may_guess.then_some(&mut strategy), self.unsettled)?;
            if trial.cost() > trial.tuning().costly_trial && !(trial.has_new_guesses() && trial.failures() > 0) {
                group.extend(waiting.extract_if(.., |bounds| premise.is_under(bounds.context)));
                descend(|| self.split(&mut trial, &mut group, may_guess))?;
            }
        }
        Ok(group)
    }

    /// Leaves in the group what is still open.
    fn trial(&mut self, graph: &mut Graph, group: &mut Group, may_guess: bool) -> Result<Outcome> {
        if group.is_empty() {
            return Ok(Outcome::default());
        }
        let is_alone = self.are_real || group.len() == 1;
        let trial = graph.trial(&contexts(group), may_guess.then_some(&mut self.strategy), self.unsettled)?;
        let is_entailed = !trial.has_guessed() && (is_alone || !trial.has_informed_individuals());
        for bounds in group.iter_mut() {
            bounds.learn(&trial, self.wanted, is_entailed);
            if is_alone && is_entailed && trial.has_clashed() {
                bounds.known = None;
            }
        }
        group.retain(|bounds| bounds.is_open());
        Ok(Outcome {
            cost: trial.cost(),
            costly_news: if trial.cost() > trial.tuning().costly_trial { trial.news().to_vec() } else { Vec::new() },
            is_worth_repeating: trial.is_worth_repeating(),
            has_taught: trial.has_taught,
            has_informed_individuals: trial.has_informed_individuals(),
        })
    }
}

fn contexts(group: &Group) -> Vec<ContextId> {
    group.iter().map(|bounds| bounds.context).collect()
}

/// How far a group is from settled: the contexts with no upper bound, then the open pairs.
fn measure(group: &Group) -> (usize, usize) {
    (group.iter().filter(|bounds| bounds.possible.is_none()).count(), group.iter().map(|bounds| bounds.gap()).sum())
}
