//! The assistant: a complete tableau for SROIQ(D) with keys and DL-safe rules.
//!
//! `program` compiles the axioms, `engine` searches for models of them, `prover` runs tests on those, and `classify`
//! and `realize` decide which tests to run.

mod classify;
mod engine;
mod integers;
mod matching;
mod program;
mod prover;
mod realize;
mod repair;
#[cfg(test)]
mod tests;
mod witness;

use pincer_owl::data::ValueSet;
use pincer_owl::{Axiom, Class, ClassId, DataPropertyId, IndividualId, Role, Terms};

use rustc_hash::FxHashMap;

use engine::Goal;
use program::{Concept, Program};
use prover::{Prover, Test};
use realize::Realizer;
use repair::Attempt;
pub(crate) use witness::{ElementId, Witness, WitnessEdge, WitnessElement};

use crate::lists::sort_unique;
use crate::meter::Meter;
use crate::tuning::Tuning;
use crate::{Control, Error, Result};

/// What is open about the named classes that hold of `subject`.
#[derive(Clone, Debug)]
pub(crate) struct Question<Subject = ClassId> {
    pub(crate) subject: Subject,
    /// Named classes proved to hold.
    pub(crate) known: Vec<ClassId>,
    /// The other candidates, or `None` for no upper bound at all. A list without `owl:Nothing` promises that the
    /// subject is not empty.
    pub(crate) possible: Option<Vec<ClassId>>,
}

/// How far the tableau goes with some questions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// It only looks for proofs near the root, of candidates of subjects that are not empty. That needs no large model.
    NearProofs,
    Complete,
}

pub(crate) type Pair = (IndividualId, IndividualId);

/// Every method but `is_consistent` fails with `Error::Inconsistent` on an inconsistent ontology. Questions may hold
/// fresh entities, and a fresh individual is not named as far as keys and rules go.
pub(crate) struct Tableau {
    program: Program,
    meter: Meter,
    /// Set once the search for a model has begun.
    prover: Option<Prover>,
}

impl Tableau {
    pub(crate) fn new<'a>(terms: &Terms, axioms: impl Iterator<Item = &'a Axiom>, control: Control) -> Result<Self> {
        Self::tuned(terms, &axioms.collect::<Vec<&Axiom>>(), control, Tuning::SHIPPED)
    }

    pub(crate) fn tuned(terms: &Terms, axioms: &[&Axiom], control: Control, tuning: Tuning) -> Result<Self> {
        Ok(Self { program: Program::new(terms, axioms, tuning, &control)?, meter: Meter::new(control), prover: None })
    }

    pub(crate) fn is_consistent(&mut self) -> Result<bool> {
        self.prover.get_or_insert_with(|| Prover::new(&self.program, self.meter.clone())).is_consistent(&self.program)
    }

    fn parts(&mut self) -> Result<Realizer<'_>> {
        let is_consistent = self.is_consistent()?;
        let prover = self.prover.as_mut().filter(|_| is_consistent).ok_or(Error::Inconsistent)?;
        Ok(Realizer { program: &mut self.program, prover, control: &self.meter.control })
    }

    pub(crate) fn is_satisfiable(&mut self, terms: &Terms, class: ClassId) -> Result<bool> {
        let Realizer { program, prover, control } = self.parts()?;
        let concept = program.class(terms, class);
        program.activate(terms, control, [concept])?;
        Ok(prover.run(program, Test::of(&[Goal { subject: None, concept }]), |_| ())?.is_some())
    }

    /// For each list of classes, whether they can have an instance in common.
    pub(crate) fn have_common_instances(&mut self, terms: &Terms, lists: &[Vec<ClassId>]) -> Result<Vec<bool>> {
        let Realizer { program, prover, control } = self.parts()?;
        let mut attempts = Vec::new();
        for classes in lists {
            let concepts: Vec<Concept> = classes.iter().map(|&class| program.class(terms, class)).collect();
            program.activate(terms, control, concepts.iter().copied())?;
            let premises = concepts.into_iter().map(|concept| Goal { subject: None, concept }).collect();
            attempts.push(prover.attempt(program, premises)?);
        }
        prover.repair(program, &mut attempts)?;
        let decide = |attempt: Attempt| match attempt.is_possible {
            Some(is_possible) => Ok(is_possible),
            None => Ok(prover.run_afresh(program, Test::of(&attempt.premises), |_| ())?.is_some()),
        };
        attempts.into_iter().map(decide).collect()
    }

    /// All named subsumers of each subject, sorted, with `known`, `owl:Thing` and a named subject; `None` if it is
    /// empty.
    pub(crate) fn subsumers(&mut self, terms: &Terms, questions: &[Question]) -> Result<Vec<Option<Vec<ClassId>>>> {
        let mut questions = questions.to_vec();
        self.refine(terms, &mut questions, Effort::Complete)?;
        let complete = |Question { subject, mut known, .. }: Question| {
            known.extend(
                [ClassId::THING].into_iter().chain(matches!(terms[subject], Class::Named(_)).then_some(subject)),
            );
            sort_unique(&mut known);
            (!known.contains(&ClassId::NOTHING)).then_some(known)
        };
        Ok(questions.into_iter().map(complete).collect())
    }

    /// Moves each candidate to `known` or drops it; an empty subject gets `owl:Nothing`. After an error the questions
    /// still hold, with what was found until then.
    pub(crate) fn refine(&mut self, terms: &Terms, questions: &mut [Question], effort: Effort) -> Result<()> {
        let Realizer { program, prover, control } = self.parts()?;
        classify::refine(program, prover, control, terms, questions, effort)
    }

    /// All named types of each subject, sorted, with `known` and `owl:Thing`.
    pub(crate) fn types(&mut self, terms: &Terms, questions: &[Question<IndividualId>]) -> Result<Vec<Vec<ClassId>>> {
        self.parts()?.types(terms, questions)
    }

    /// The candidates that are in `class`, in their order.
    pub(crate) fn instances(
        &mut self,
        terms: &Terms,
        class: ClassId,
        candidates: &[IndividualId],
    ) -> Result<Vec<IndividualId>> {
        self.parts()?.instances(terms, class, candidates)
    }

    /// All pairs of the axioms' named individuals that `role` relates, sorted, with `known`.
    pub(crate) fn related(
        &mut self,
        terms: &Terms,
        role: Role,
        known: &[Pair],
        possible: Option<&[Pair]>,
    ) -> Result<Vec<Pair>> {
        self.parts()?.related(terms, role, known, possible)
    }

    /// The groups of two or more named individuals that are the same, sorted.
    pub(crate) fn same_individuals(&mut self, terms: &Terms) -> Result<Vec<Vec<IndividualId>>> {
        self.parts()?.same_individuals(terms)
    }

    /// Small sets that hold every value of `property` that a named individual is entailed to have, and perhaps others.
    pub(crate) fn data_values(&mut self, property: DataPropertyId) -> Result<Vec<(IndividualId, ValueSet)>> {
        Ok(self.parts()?.data_values(property))
    }

    /// The same for the values that all elements have.
    pub(crate) fn data_values_of_any_element(&mut self, property: DataPropertyId) -> Result<Vec<ValueSet>> {
        Ok(self.parts()?.data_values_of_any_element(property))
    }

    pub(crate) fn meter(&self) -> Meter {
        self.meter.clone()
    }

    /// The positions of the axioms that have asked for choices, those with the most first.
    pub(crate) fn costliest_axioms(&self) -> Vec<usize> {
        let mut costs: FxHashMap<usize, u64> = FxHashMap::default();
        for (concept, cost) in self.prover.iter().flat_map(|prover| prover.costs()) {
            self.program
                .source(concept)
                .into_iter()
                .for_each(|axiom| *costs.entry(axiom).or_default() += u64::from(cost));
        }
        let mut axioms: Vec<usize> = costs.keys().copied().collect();
        axioms.sort_unstable_by_key(|axiom| (std::cmp::Reverse(costs[axiom]), *axiom));
        axioms
    }

    pub(crate) fn tests_run(&self) -> usize {
        self.prover.as_ref().map_or(0, |prover| prover.tests)
    }
}
