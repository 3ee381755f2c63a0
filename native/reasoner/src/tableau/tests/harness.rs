//! Runs a property on random ontologies, so that it can fail in every way that matters.
//!
//! A few inputs take very long and are skipped. Work decides that and not time, so each run skips the same ones; and a
//! test fails if it skips too many. All that a search learns is proved again.

use std::cell::Cell;
use std::ops::Range;

use pincer_owl::{Individual, IndividualId};

use super::tableau;
use crate::tableau::engine::{Tally, rechecking};
use crate::tableau::{Question, Tableau};
use crate::testing::{Fragment, Ontology, check, seeds};
use crate::tuning::Tuning;
use crate::{Control, Result};

/// The allowance of most tests, some hundredths of a second.
pub(super) const AMPLE_WORK: usize = 1_000_000;

/// Runs `work` on a new tableau, on the calling thread. `None` if the allowance does not suffice.
pub(super) fn with_tableau<T>(
    ontology: &Ontology,
    tuning: Tuning,
    allowance: usize,
    work: impl FnOnce(&mut Tableau) -> Result<T>,
) -> Option<T> {
    let mut tableau = single_threaded(ontology, tuning);
    tableau.meter().turn(allowance, || work(&mut tableau)).unwrap()
}

pub(super) fn single_threaded(ontology: &Ontology, tuning: Tuning) -> Tableau {
    let control = Control::default();
    control.set_threads(1);
    tableau(ontology, tuning, control)
}

/// `property` asserts, and returns `None` where it had nothing to compare. It must compare `percent` of the
/// ontologies. Returns the tallies of lemmas and of nogoods.
#[track_caller]
pub(super) fn check_most(
    usual_seeds: Range<u64>,
    fragment: Fragment,
    percent: u64,
    property: impl Fn(Ontology) -> Option<()>,
) -> [Tally; 2] {
    let (seeds, compared, totals) = (seeds(usual_seeds), Cell::new(0), Cell::new([Tally::default(); 2]));
    check(seeds.clone(), fragment, |ontology| {
        let (outcome, tallies) = rechecking(|| property(ontology));
        compared.set(compared.get() + u64::from(outcome.is_some()));
        let mut sums = totals.get();
        for (sum, tally) in sums.iter_mut().zip(tallies) {
            (sum.learnt, sum.proved) = (sum.learnt + tally.learnt, sum.proved + tally.proved);
        }
        totals.set(sums);
    });
    let (compared, all) = (compared.get(), seeds.end - seeds.start);
    println!("compared {compared} of {all}; lemmas and nogoods: {:?}", totals.get().map(|it| (it.proved, it.learnt)));
    assert!(100 * compared >= percent * all, "only {compared} of {all} ontologies were compared");
    totals.get()
}

pub(super) fn unbounded<T: Copy>(subjects: &[T]) -> Vec<Question<T>> {
    subjects.iter().map(|&subject| Question { subject, known: Vec::new(), possible: None }).collect()
}

pub(super) fn named_individuals(ontology: &Ontology) -> Vec<IndividualId> {
    let is_named = |&one: &IndividualId| matches!(ontology.terms[one], Individual::Named(_));
    ontology.individuals().into_iter().filter(is_named).collect()
}
