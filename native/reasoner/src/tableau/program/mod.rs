//! The axioms, compiled into what each concept does when it enters a label.
//!
//! Once the axioms are in, the program is sealed. A query may add concepts after that, but never a rule on an older
//! concept, so a graph that was complete stays complete.

mod absorb;
mod activate;
mod axioms;
mod concept;
mod definitions;
mod enumerations;
mod links;
mod rules;
mod translate;

use std::ops::Index;

use pincer_owl::data::{Datatypes, ValueSet};
use pincer_owl::{ClassId, IndividualId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(super) use absorb::Trigger;
use concept::Concepts;
pub(super) use concept::{Concept, Nominal};
pub(super) use links::{Link, Links};
pub(super) use rules::{Conclusion, Condition, Rule, Rules, Slot};

use crate::lists::sorted;
use crate::tuning::Tuning;

/// `≥ count link.filler` or `≤ count link.filler`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bound {
    pub(super) count: u32,
    pub(super) link: Link,
    pub(super) filler: Concept,
}

/// What a concept asks of a node, beyond other concepts on the same node.
#[derive(Clone, Debug, Default)]
pub(super) enum Action {
    #[default]
    None,
    /// One of these, the most harmless first.
    Choose(Box<[Concept]>),
    /// Each concept holds across the edges of its link, or on all nodes if it has none.
    Spread(Box<[(Option<Link>, Concept)]>),
    AtLeast(Bound),
    /// With the trigger of the filler.
    AtMost(Bound, Trigger),
    Reach(Link, Nominal),
    Be(Nominal),
    Avoid(Nominal),
    Loop(Link),
    NoLoop(Link),
    Restrict(Box<ValueSet>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Behavior {
    pub(super) action: Action,
    pub(super) implies: SmallVec<[Concept; 4]>,
    /// `self ⊓ first ⊑ second`, sorted.
    pub(super) pairs: Vec<(Concept, Concept)>,
    /// The disjunctions in which this concept rules out a disjunct.
    pub(super) narrows: SmallVec<[Concept; 4]>,
    /// The named class that this is.
    pub(super) class: Option<ClassId>,
    /// It can make a node count for a neighbour's `≤`.
    pub(super) is_counted: bool,
    pub(super) is_read_by_rules: bool,
    /// It is a disjunction of nominals.
    pub(super) is_enumeration: bool,
    /// For any other disjunction, an enumeration that it implies.
    pub(super) flattened: Option<Concept>,
    /// Among disjuncts, a lower rank goes first however often it failed, until the search proves hard.
    pub(super) rank: u8,
    /// It can enter a label, so its action is worked out.
    is_active: bool,
}

/// The assertions, which seed the graph.
#[derive(Debug, Default)]
pub(super) struct Assertions {
    /// The axioms mention the nominals below this number.
    pub(super) nominals: usize,
    pub(super) concepts: Vec<(Nominal, Concept)>,
    pub(super) edges: Vec<(Nominal, Link, Nominal)>,
    pub(super) values: Vec<(Nominal, Link, ValueSet)>,
    pub(super) different: Vec<Vec<Nominal>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct NominalEntry {
    pub(super) individual: IndividualId,
    pub(super) concept: Concept,
    /// It has a name, and the axioms mention it.
    pub(super) is_named: bool,
}

#[derive(Debug)]
pub(super) struct Program {
    pub(super) tuning: Tuning,
    pub(super) links: Links,
    /// These hold of every individual.
    pub(super) everywhere: Vec<Concept>,
    pub(super) assertions: Assertions,
    pub(super) rules: Rules,
    pub(super) nominals: Vec<NominalEntry>,
    /// The classes that are unfolded lazily, so that a label need not hold them where they are true; with their
    /// triggers.
    pub(super) defined: Vec<(Concept, Trigger)>,
    concepts: Concepts,
    behaviors: Vec<Behavior>,
    datatypes: Datatypes,
    translations: FxHashMap<ClassId, Concept>,
    nominal_ids: FxHashMap<IndividualId, Nominal>,
    definitions: FxHashMap<Concept, Concept>,
    triggers: FxHashMap<Concept, Trigger>,
    joins: FxHashMap<(Concept, Concept), Concept>,
    /// Concepts that can enter a label, and whose action may not be worked out yet.
    to_activate: Vec<Concept>,
    probe: Option<Concept>,
    is_sealed: bool,
}

impl Program {
    /// The position of the axiom that a concept comes from.
    pub(super) fn source(&self, concept: Concept) -> Option<usize> {
        self.concepts.source(concept)
    }

    /// Empty unless the concept is a disjunction.
    pub(super) fn disjuncts(&self, union: Concept) -> &[Concept] {
        if let Action::Choose(disjuncts) = &self[union].action { disjuncts } else { &[] }
    }

    /// Whether the concept or its negation is a disjunct.
    #[inline]
    pub(super) fn is_chosen(&self, concept: Concept) -> bool {
        !self[concept].narrows.is_empty() || !self[!concept].narrows.is_empty()
    }

    /// Whether the concept can enter a label, and asks for neither a choice nor a successor itself.
    pub(super) fn is_cheap(&self, concept: Concept) -> bool {
        self[concept].is_active
            && !matches!(self[concept].action, Action::Choose(_) | Action::AtLeast(_) | Action::AtMost(..))
    }

    #[cfg(test)]
    pub(super) fn can_enter_label(&self, concept: Concept) -> bool {
        self[concept].is_active
    }

    /// What a class of [`Self::defined`] unfolds to.
    #[cfg(test)]
    pub(super) fn definition(&self, class: Concept) -> Concept {
        self.definitions[&class]
    }

    /// In order, `⊤`, the concept, and the nearest of those that it implies with no other premise.
    pub(super) fn told_subsumers(&self, concept: Concept) -> Vec<Concept> {
        let (mut found, mut next, most) = (vec![concept], 0, self.tuning.most_told);
        while let Some(&sub) = found.get(next) {
            let disjoint =
                self[sub].pairs.iter().take(most).filter(|pair| pair.1 == Concept::BOTTOM).map(|pair| !pair.0);
            for sup in self[sub].implies.iter().copied().take(most).chain(disjoint) {
                if found.len() < most && !found.contains(&sup) {
                    found.push(sup);
                }
            }
            next += 1;
        }
        sorted(found.into_iter().chain([Concept::TOP]))
    }

    fn behavior(&mut self, concept: Concept) -> &mut Behavior {
        if concept.index() >= self.behaviors.len() {
            self.behaviors.resize_with(self.concepts.len(), Behavior::default);
        }
        &mut self.behaviors[concept.index()]
    }
}

impl Index<Concept> for Program {
    type Output = Behavior;

    #[inline]
    fn index(&self, concept: Concept) -> &Behavior {
        &self.behaviors[concept.index()]
    }
}
