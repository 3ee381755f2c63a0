//! Many named classes that are told to be equivalent share one atom. Otherwise each would have all the others in its
//! label.

use pincer_owl::{Axiom, Class, ClassId, Terms};
use rustc_hash::FxHashMap;

use crate::lists::{Lists, sorted};

/// The groups of more than `most` classes, each in order. `owl:Thing` and `owl:Nothing` are in none.
pub(super) fn large_groups(terms: &Terms, axioms: &[Axiom], most: usize) -> Vec<Vec<ClassId>> {
    let mut numbers: FxHashMap<ClassId, usize> = FxHashMap::default();
    let (mut classes, mut edges) = (Vec::new(), Vec::new());
    for axiom in axioms {
        let Axiom::EquivalentClasses(all) = axiom else { continue };
        let named = all.iter().copied().filter(|&it| it > ClassId::NOTHING && matches!(terms[it], Class::Named(_)));
        for pair in named.clone().zip(named.skip(1)) {
            let [first, second] = <[ClassId; 2]>::from(pair).map(|class| {
                *numbers.entry(class).or_insert_with(|| {
                    classes.push(class);
                    classes.len() - 1
                })
            });
            edges.extend([(first, second), (second, first)]);
        }
    }
    let edges = Lists::from_pairs(classes.len(), edges.into_iter());
    let (mut is_seen, mut groups) = (vec![false; classes.len()], Vec::new());
    for start in 0..classes.len() {
        let (mut group, mut pending) = (Vec::new(), vec![start]);
        while let Some(member) = pending.pop() {
            if !std::mem::replace(&mut is_seen[member], true) {
                group.push(classes[member]);
                pending.extend(&edges[member]);
            }
        }
        groups.extend((group.len() > most).then(|| sorted(group)));
    }
    groups
}
