//! Closes the gap between the bounds by trials. The upper bounds of different trials intersect.

use fixedbitset::FixedBitSet;
use pincer_owl::ClassId;

use crate::Result;
use crate::normalize::{Atom, Meaning, Program};
use crate::saturation::{ContextId, Graph, Strategy, Trial};
use crate::tableau::Question;

/// Trials with other guesses go on until so many in a row have gained nothing, or up to the most.
const MOST_STALLS: usize = 2;
const MOST_TRIALS: usize = 16;
/// Into how many parts a group is split when its members may have spoilt each other's bounds.
const PARTS: usize = 4;

/// Which of the wanted atoms hold of one context.
pub(super) struct Bounds {
    pub(super) context: ContextId,
    /// `None` if the context has no instance.
    pub(super) known: Option<Vec<Atom>>,
    /// What else may hold; `None` until a trial has found a model.
    pub(super) possible: Option<Vec<Atom>>,
}

impl Bounds {
    pub(super) fn from_below(graph: &Graph, context: ContextId, wanted: &FixedBitSet) -> Self {
        Self { context, known: wanted_in(graph, context, wanted), possible: None }
    }

    pub(super) fn is_open(&self) -> bool {
        self.known.is_some() && self.possible.as_ref().is_none_or(|possible| !possible.is_empty())
    }

    /// A context with no upper bound counts once.
    pub(super) fn gap(&self) -> usize {
        self.possible.as_ref().map_or(1, Vec::len) * usize::from(self.known.is_some())
    }

    /// The question for the tableau, where the wanted atoms are named classes.
    pub(super) fn question<T>(&self, program: &Program, subject: T) -> Question<T> {
        let classes = |atoms: &Vec<Atom>| classes_of(program, atoms);
        Question {
            subject,
            known: self.known.as_ref().map(classes).unwrap_or_default(),
            possible: self.possible.as_ref().map(classes),
        }
    }

    fn learn(&mut self, trial: &Trial, wanted: &FixedBitSet, is_entailed: bool) {
        let label = wanted_in(trial.graph, self.context, wanted);
        if is_entailed {
            self.known = label.clone().zip(self.known.take()).map(|(label, known)| union(label, known));
        }
        let Some(known) = &self.known else { return };
        if let Some(label) = label.filter(|_| trial.is_model(self.context)) {
            match &mut self.possible {
                Some(possible) => possible.retain(|atom| label.binary_search(atom).is_ok()),
                None => self.possible = Some(label),
            }
        }
        self.possible.iter_mut().for_each(|possible| possible.retain(|atom| known.binary_search(atom).is_err()));
    }
}

pub(super) fn classes_of(program: &Program, atoms: &[Atom]) -> Vec<ClassId> {
    atoms
        .iter()
        .filter_map(|&atom| if let Meaning::Class(class) = program.meaning(atom) { Some(class) } else { None })
        .collect()
}

/// In order.
fn wanted_in(graph: &Graph, context: ContextId, wanted: &FixedBitSet) -> Option<Vec<Atom>> {
    graph.with_label(context, |label| {
        let mut atoms: Vec<Atom> = label?.iter().copied().filter(|atom| wanted.contains(atom.index())).collect();
        atoms.sort_unstable();
        Some(atoms)
    })
}

fn union(mut first: Vec<Atom>, second: Vec<Atom>) -> Vec<Atom> {
    first.extend(second);
    first.sort_unstable();
    first.dedup();
    first
}

/// Runs trials for a set of contexts.
pub(super) struct Narrowing<'a> {
    pub(super) graph: &'a mut Graph,
    pub(super) wanted: &'a FixedBitSet,
    pub(super) unsettled: Option<&'a FixedBitSet>,
    pub(super) strategy: Strategy,
    /// Whether the contexts are known to have instances, so that assuming it assumes nothing.
    pub(super) are_real: bool,
}

#[derive(Default)]
struct Outcome {
    has_guessed: bool,
    has_informed_individuals: bool,
}

impl Narrowing<'_> {
    pub(super) fn run(&mut self, all: &mut [Bounds]) -> Result<()> {
        if self.graph.is_horn() {
            all.iter_mut().for_each(|bounds| bounds.possible = Some(Vec::new()));
        } else if !self.graph.program().is_weakened {
            self.narrow(all.iter_mut().collect(), true)?;
        }
        Ok(())
    }

    fn narrow(&mut self, mut group: Vec<&mut Bounds>, is_whole: bool) -> Result<()> {
        let mut has_informed_individuals = false;
        let (mut stalls, mut is_deduced) = (0, false);
        for _ in 0..MOST_TRIALS {
            group.retain(|bounds| bounds.is_open());
            if group.is_empty() {
                return Ok(());
            }
            let before = measure(&group);
            let outcome = self.trial(&mut group, true)?;
            has_informed_individuals |= outcome.has_informed_individuals;
            stalls = if measure(&group) < before { 0 } else { stalls + 1 };
            if !outcome.has_guessed || stalls >= MOST_STALLS || !is_whole && group.len() > 1 && has_informed_individuals
            {
                break;
            }
            if let [only] = &group[..]
                && only.is_open()
                && has_informed_individuals
                && !std::mem::replace(&mut is_deduced, true)
            {
                self.trial(&mut group, false)?;
            }
            let possible = group.iter().flat_map(|bounds| bounds.possible.iter().flatten());
            self.strategy.suspect(possible.copied());
        }
        // Roots meet only in individuals. Alone, a root loses what it owed to the others, and gains a lower bound.
        let was_alone = group.len() == 1;
        group.retain(|bounds| bounds.is_open());
        if has_informed_individuals && !was_alone && !self.are_real {
            let size = group.len().div_ceil(PARTS);
            while !group.is_empty() {
                self.narrow(group.split_off(group.len().saturating_sub(size)), false)?;
            }
        }
        Ok(())
    }

    fn trial(&mut self, group: &mut [&mut Bounds], may_guess: bool) -> Result<Outcome> {
        let roots: Vec<ContextId> = group.iter().map(|bounds| bounds.context).collect();
        let (wanted, is_alone) = (self.wanted, self.are_real || roots.len() == 1);
        self.graph.trial(&roots, may_guess.then_some(&mut self.strategy), self.unsettled, |trial| {
            let is_entailed = !trial.has_guessed() && (is_alone || !trial.has_informed_individuals());
            let is_refuted = is_alone && is_entailed && trial.graph.is_refuted();
            for bounds in group {
                bounds.learn(trial, wanted, is_entailed);
                bounds.known.take_if(|_| is_refuted);
            }
            Ok(Outcome { has_guessed: trial.has_guessed(), has_informed_individuals: trial.has_informed_individuals() })
        })
    }
}

/// How far a group is from settled: the contexts with no upper bound, then the open pairs.
fn measure(group: &[&mut Bounds]) -> (usize, usize) {
    let unbounded = group.iter().filter(|bounds| bounds.is_open() && bounds.possible.is_none()).count();
    (unbounded, group.iter().map(|bounds| bounds.gap()).sum())
}
