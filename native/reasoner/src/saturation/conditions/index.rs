//! Finds the facts of the context that is visited, by atom. It is loaded when first needed.

use std::num::NonZeroU32;

use fixedbitset::FixedBitSet;

use crate::normalize::Atom;
use crate::saturation::data::{Conditional, Fact, Position};

#[derive(Default)]
pub(super) struct Index {
    is_loaded: bool,
    /// By atom, its latest fact.
    latest: Vec<Position>,
    /// The hypotheses that give `⊥`; and those too that need a split by themselves. No fact under them matters.
    pub(super) clashing: FixedBitSet,
    pub(super) ended: FixedBitSet,
}

/// The hypotheses that need a split by themselves.
fn split_alone(conditional: &Conditional) -> impl Iterator<Item = Atom> {
    conditional.splits.all().iter().filter(|split| split.also == Atom::TOP).map(|split| split.key)
}

impl Index {
    /// Returns the work that this took.
    #[inline]
    pub(super) fn load(&mut self, atoms: usize, conditional: &Conditional) -> usize {
        if std::mem::replace(&mut self.is_loaded, true) {
            return 0;
        }
        self.latest.resize(self.latest.len().max(atoms), None);
        self.clashing.grow(atoms);
        self.ended.grow(atoms);
        for (fact, position) in conditional.facts.iter().zip(1..) {
            self.latest[fact.atom.index()] = NonZeroU32::new(position);
        }
        conditional.clashes.all().iter().for_each(|&hypothesis| self.note_clash(hypothesis));
        split_alone(conditional).for_each(|hypothesis| self.ended.insert(hypothesis.index()));
        (conditional.facts.len() + conditional.splits.all().len()) / 4
    }

    pub(super) fn clear(&mut self, conditional: &Conditional) {
        if std::mem::take(&mut self.is_loaded) {
            conditional.facts.iter().for_each(|fact| self.latest[fact.atom.index()] = None);
            for hypothesis in conditional.clashes.all().iter().copied().chain(split_alone(conditional)) {
                self.clashing.remove(hypothesis.index());
                self.ended.remove(hypothesis.index());
            }
        }
    }

    pub(super) fn note_clash(&mut self, hypothesis: Atom) {
        self.clashing.insert(hypothesis.index());
        self.ended.insert(hypothesis.index());
    }

    #[inline]
    pub(super) fn add(&mut self, facts: &mut Vec<Fact>, atom: Atom, condition: Atom) {
        let latest = &mut self.latest[atom.index()];
        facts.push(Fact { atom, condition, previous: *latest });
        *latest = NonZeroU32::new(facts.len() as u32);
    }

    /// The conditions under which an atom holds.
    #[inline]
    pub(super) fn conditions<'a>(&self, facts: &'a [Fact], atom: Atom) -> impl Iterator<Item = Atom> + use<'a> {
        let fact = |position: Position| position.map(|it| &facts[it.get() as usize - 1]);
        std::iter::successors(fact(self.latest[atom.index()]), move |it| fact(it.previous)).map(|it| it.condition)
    }
}
