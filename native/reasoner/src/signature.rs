//! The classes and individuals that a set of axioms mentions.

use fixedbitset::FixedBitSet;
use pincer_owl::{Axiom, Class, ClassId, Individual, IndividualId, Part, Terms};

/// The classes and individuals that a set of axioms mentions, in order.
#[derive(Clone, Debug)]
pub(crate) struct Signature {
    /// The named classes, from `owl:Thing` and `owl:Nothing` on.
    pub(crate) classes: Vec<ClassId>,
    /// Named and anonymous.
    pub(crate) individuals: Vec<IndividualId>,
}

impl Signature {
    pub(crate) fn of(terms: &Terms, axioms: &[Axiom]) -> Self {
        let mut classes = FixedBitSet::with_capacity(terms.class_count());
        let mut individuals = FixedBitSet::with_capacity(terms.individual_count());
        classes.insert_range(..2);
        let mut pending = Vec::new();
        let mut note = |part: Part, pending: &mut Vec<ClassId>| match part {
            Part::Class(class) if !classes.put(class.index()) => pending.push(class),
            Part::Individual(individual) => individuals.insert(individual.index()),
            _ => {}
        };
        for axiom in axioms {
            axiom.operands(|part| note(part, &mut pending));
            while let Some(class) = pending.pop() {
                Part::Class(class).operands(terms, |part| note(part, &mut pending));
            }
        }
        let is_named = |class: &ClassId| matches!(terms[*class], Class::Named(_));
        Self {
            classes: classes.ones().map(ClassId::from_index).filter(is_named).collect(),
            individuals: individuals.ones().map(IndividualId::from_index).collect(),
        }
    }

    pub(crate) fn named_individuals(&self, terms: &Terms) -> impl Iterator<Item = IndividualId> {
        self.individuals.iter().copied().filter(|&individual| matches!(terms[individual], Individual::Named(_)))
    }
}
