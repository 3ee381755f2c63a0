//! The tableau alone: the hybrid would hide its faults.

mod cases;
mod extract;
mod harness;
mod interpretation;
mod oracle;
mod random;
mod witness;

use super::Tableau;
use crate::Control;
use crate::testing::Ontology;
use crate::tuning::Tuning;

/// Counts by arithmetic wherever it can, and nowhere.
const ARITHMETIC: Tuning =
    Tuning { most_unrolled: 1, most_merged: 0, least_matched: 2, least_flattened: 2, ..Tuning::SHIPPED };
const MERGING: Tuning =
    Tuning { most_unrolled: u32::MAX, most_merged: usize::MAX, least_matched: usize::MAX, ..Tuning::SHIPPED };

/// The shipped tuning, each optimisation off in turn, and the rare paths made common.
fn variants() -> Vec<Tuning> {
    let on = Tuning::SHIPPED;
    vec![
        on,
        Tuning { absorption: false, ..on },
        Tuning { lazy_definitions: false, ..on },
        Tuning { backjumping: false, learning: false, ..on },
        Tuning { learning: false, ..on },
        Tuning { semantic_branching: false, least_failing_first: false, ..on },
        Tuning { restart_after: 0, hard_after: 0, least_flattened: 2, ..on },
        Tuning { sweep_first: true, ..on },
        Tuning { anywhere_blocking: false, ..on },
        Tuning { reuse_model: false, ..on },
        Tuning { most_kept_nodes: 0, ..on },
        Tuning { small_test: 0, most_nodes_breadth_first: 0, ..on },
        ARITHMETIC,
        MERGING,
    ]
}

fn tableau(ontology: &Ontology, tuning: Tuning, control: Control) -> Tableau {
    Tableau::tuned(&ontology.terms, &Vec::from_iter(&ontology.axioms), control, tuning).unwrap()
}
