//! Why each fact holds: the implication graph.
//!
//! A reason is a cell that points at older cells, so their order is the order of time. Every fact rests on the
//! existence of its node, and that on the existence of the parent. So a derivation that needs only facts of one node,
//! and nothing [`Reason::GIVEN`], holds of any element with those facts.

use pincer_owl::id_type;

use crate::tableau::program::Concept;

id_type!(
    /// A node. Older nodes have smaller ids.
    pub(in crate::tableau) NodeId
);
id_type!(
    /// A cell of the implication graph.
    pub(in crate::tableau) Reason
);

impl Default for Reason {
    fn default() -> Self {
        Self::NONE
    }
}

impl Reason {
    /// It needs no premise.
    pub(in crate::tableau) const NONE: Self = Self(0);
    /// It follows from the axioms, but only for these individuals.
    pub(super) const GIVEN: Self = Self(1);
}

/// That a node has a concept. With `⊤`, that the node exists.
pub(super) type Literal = (NodeId, Concept);

#[derive(Clone, Copy, Debug)]
pub(super) enum Cell {
    /// The two constants.
    Axioms,
    Choice,
    Union(Reason, Reason),
    Fact(Literal, Reason),
    /// The clause at this position of a choice that claims several things at once.
    Claim(u32, Reason),
}

/// The first and the last level that a cell rests on, counted from 1.
#[derive(Clone, Copy, Debug)]
struct Span(u32, u32);

#[derive(Clone, Debug)]
pub(super) struct Reasons {
    cells: Vec<(Cell, Span)>,
    /// By cell, the last walk that came by.
    visits: Vec<u32>,
    walks: u32,
}

impl Reasons {
    pub(super) fn new() -> Self {
        Self { cells: vec![(Cell::Axioms, Span(u32::MAX, 0)); 2], visits: Vec::new(), walks: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.cells.truncate(len);
    }

    #[inline]
    pub(super) fn cell(&self, reason: Reason) -> Cell {
        self.cells[reason.index()].0
    }

    /// The position of the last choice that it rests on.
    #[inline]
    pub(super) fn level(&self, reason: Reason) -> Option<usize> {
        (self.cells[reason.index()].1.1 as usize).checked_sub(1)
    }

    /// Whether it rests on no choice but the one given.
    pub(super) fn rests_only_on(&self, reason: Reason, choice: Reason) -> bool {
        let (Span(first, last), Span(_, only)) = (self.cells[reason.index()].1, self.cells[choice.index()].1);
        last == 0 || first == only && last == only
    }

    pub(super) fn choice(&mut self, level: usize) -> Reason {
        self.push(Cell::Choice, Span(level as u32 + 1, level as u32 + 1))
    }

    pub(super) fn claim(&mut self, position: usize, choice: Reason) -> Reason {
        self.push(Cell::Claim(position as u32, choice), self.cells[choice.index()].1)
    }

    /// What a root has without any choice can be part of no lemma, so it `may_be_given` and need no cell.
    #[inline]
    pub(super) fn fact(&mut self, literal: Literal, may_be_given: bool, reason: Reason) -> Reason {
        let span = self.cells[reason.index()].1;
        if may_be_given && span.1 == 0 { Reason::GIVEN } else { self.push(Cell::Fact(literal, reason), span) }
    }

    #[inline]
    pub(super) fn union(&mut self, first: Reason, second: Reason) -> Reason {
        let (older, newer) = (first.min(second), first.max(second));
        if older == Reason::NONE || older == newer {
            return newer;
        }
        let (one, other) = (self.cells[older.index()].1, self.cells[newer.index()].1);
        self.push(Cell::Union(older, newer), Span(one.0.min(other.0), one.1.max(other.1)))
    }

    pub(super) fn all(&mut self, reasons: impl IntoIterator<Item = Reason>) -> Reason {
        let mut previous = Reason::NONE;
        let mut all = Reason::NONE;
        for reason in reasons {
            if reason != previous {
                (all, previous) = (self.union(all, reason), reason);
            }
        }
        all
    }

    #[inline]
    fn push(&mut self, cell: Cell, span: Span) -> Reason {
        self.cells.push((cell, span));
        Reason::from_index(self.cells.len() - 1)
    }

    /// What a cell points at.
    pub(super) fn premises(&self, reason: Reason) -> impl Iterator<Item = Reason> + use<> {
        let both = match self.cell(reason) {
            Cell::Axioms | Cell::Choice => [Reason::NONE; 2],
            Cell::Union(first, second) => [first, second],
            Cell::Fact(_, only) | Cell::Claim(_, only) => [only, Reason::NONE],
        };
        both.into_iter().filter(|&premise| premise != Reason::NONE)
    }

    /// Starts a walk, in which no cell has been visited.
    pub(super) fn begin_walk(&mut self) {
        if self.walks == u32::MAX {
            (self.visits, self.walks) = (Vec::new(), 0);
        }
        self.walks += 1;
        self.visits.resize(self.visits.len().max(self.cells.len()), 0);
    }

    /// Marks a cell. Returns whether this walk had not come by.
    #[inline]
    pub(super) fn visit(&mut self, reason: Reason) -> bool {
        std::mem::replace(&mut self.visits[reason.index()], self.walks) != self.walks
    }

    /// The facts of one node, among those that pass a test, from which the reasons follow in so many steps.
    /// `since` is the cell of the node's existence: nothing older can follow from the node's facts.
    pub(super) fn trace_to(
        &mut self,
        reasons: &[Reason],
        (node, since): (NodeId, Reason),
        is_accepted: impl Fn(Concept) -> bool,
        most_steps: usize,
    ) -> Option<Vec<Concept>> {
        self.begin_walk();
        let (mut pending, mut found) = (reasons.to_vec(), Vec::new());
        for _ in 0..most_steps {
            let Some(reason) = pending.pop() else { return Some(found) };
            if reason == Reason::NONE || !self.visit(reason) {
                continue;
            }
            match self.cell(reason) {
                Cell::Fact((at, concept), _) if at == node && is_accepted(concept) => found.push(concept),
                Cell::Union(..) | Cell::Fact(..) if reason > since => pending.extend(self.premises(reason)),
                _ => return None,
            }
        }
        None
    }
}
