//! Lists of disjoint or different things that are not sets of two or more, read as the OWL API reads them.
//!
//! The answers for such a file are then the same from the command line as in Protégé.

use pincer_owl::render::brief;
use pincer_owl::{Axiom, ClassId};

use crate::error::Fault;
use crate::store::Store;

/// Mends the axioms from position `start` on, each with a warning.
pub(crate) fn mend_lists(store: &mut Store, start: usize) {
    for position in start..store.axioms.len() {
        let (mended, effect) = match &store.axioms[position] {
            Axiom::DisjointClasses(list) if list.len() == 1 && list[0] != ClassId::THING => (
                Some(Axiom::DisjointClasses([list[0], ClassId::THING].into())),
                "has one member, so that class is empty",
            ),
            Axiom::DisjointClasses(list) => (without_repeats(list).map(Axiom::DisjointClasses), REPEATS),
            Axiom::DisjointUnion(union, list) => {
                (without_repeats(list).map(|it| Axiom::DisjointUnion(*union, it)), REPEATS)
            }
            Axiom::DisjointObjectProperties(list) => {
                (without_repeats(list).map(Axiom::DisjointObjectProperties), REPEATS)
            }
            Axiom::DisjointDataProperties(list) => (without_repeats(list).map(Axiom::DisjointDataProperties), REPEATS),
            Axiom::DifferentIndividuals(list) => (without_repeats(list).map(Axiom::DifferentIndividuals), REPEATS),
            _ => continue,
        };
        if let Some(mended) = mended {
            let shown = brief(&store.terms, &store.axioms[position]);
            store.warn(|| Fault::new(format!("this axiom {effect}, as in Protégé: {shown}")));
            store.axioms[position] = mended;
        }
    }
}

const REPEATS: &str = "repeats a member, which counts once";

/// The list as a set, if that is shorter. A thing that is only set against itself is meant to be.
fn without_repeats<T: Copy + Ord>(list: &[T]) -> Option<Box<[T]>> {
    if list.len() < 3 {
        return None;
    }
    let mut set = list.to_vec();
    set.sort_unstable();
    set.dedup();
    (2..list.len()).contains(&set.len()).then(|| set.into())
}
