//! What holds of those instances of a context that were pushed more than its key.
//!
//! A *hypothesis* is an atom that some source pushes to the context and has left out of the key. A fact `P → A` says
//! that each instance with the hypothesis `P`, its *condition*, has `A`. The condition `⊤` stands for none. A fact is
//! *stale* once the label has its atom or its condition, for it then follows with no condition.

use std::num::NonZeroU32;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::context::{ContextId, Link};
use super::edges::Edge;
use crate::normalize::Atom;

/// The position of an entry of a list, counted from 1, if there is one.
pub(crate) type Position = Option<NonZeroU32>;

/// Counts the batches of visits to contexts. It never goes back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Time(pub(crate) u64);

/// `condition → atom`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Implication {
    pub(crate) atom: Atom,
    pub(crate) condition: Atom,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fact {
    pub(crate) atom: Atom,
    pub(crate) condition: Atom,
    /// The fact before it with the same atom.
    pub(crate) previous: Position,
}

/// An instance that is pushed both hypotheses needs a context with the first in its key. The second may be `⊤`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Split {
    pub(crate) key: Atom,
    pub(crate) also: Atom,
}

impl Split {
    pub(crate) fn on(key: Atom) -> Self {
        Self { key, also: Atom::TOP }
    }
}

/// A list that can tell what it has gained since some time.
#[derive(Debug)]
pub(crate) struct Log<T> {
    items: Vec<T>,
    /// Where the items of each time begin.
    starts: SmallVec<[(Time, usize); 1]>,
}

impl<T> Default for Log<T> {
    fn default() -> Self {
        Self { items: Vec::new(), starts: SmallVec::new() }
    }
}

impl<T> Log<T> {
    #[inline]
    pub(crate) fn all(&self) -> &[T] {
        &self.items
    }

    /// How many items are older than the time.
    #[inline]
    pub(crate) fn count_before(&self, time: Time) -> usize {
        let later = self.starts.iter().rev().take_while(|start| start.0 >= time).last();
        later.map_or(self.items.len(), |start| start.1)
    }

    #[inline]
    pub(crate) fn push(&mut self, time: Time, item: T) {
        if self.starts.last().is_none_or(|start| start.0 < time) {
            self.starts.push((time, self.items.len()));
        }
        self.items.push(item);
    }

    fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
        self.starts.retain(|start| start.1 < len);
    }
}

/// What a context pushes along the links of one edge.
#[derive(Debug)]
pub(crate) struct Port {
    pub(crate) edge: Edge,
    pub(crate) pushes: Vec<Implication>,
    /// How many of them the targets have been given.
    pub(crate) supplied: usize,
}

/// The conditional side of the inlet at the same position.
#[derive(Debug, Default)]
pub(crate) struct Outlet {
    /// What follows for a source that pushes the condition.
    pub(crate) returns: Log<Implication>,
    /// Those whose link has a condition.
    pub(crate) sources: Vec<ContextId>,
    /// How many of the inlet's atoms they were told of.
    pub(crate) told: usize,
}

/// How much of a context the rules for conditions have dealt with.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seen {
    /// It has heard all that its successors found before then.
    pub(crate) time: Time,
    pub(crate) label: usize,
    pub(crate) links: usize,
    /// Whether the label has gained a hypothesis.
    pub(crate) has_stale: bool,
}

/// All lists only grow.
#[derive(Debug, Default)]
pub(crate) struct Conditional {
    pub(crate) hypotheses: Vec<Atom>,
    pub(crate) facts: Vec<Fact>,
    /// The hypotheses that give `⊥`.
    pub(crate) clashes: Log<Atom>,
    pub(crate) splits: Log<Split>,
    pub(crate) split_set: FxHashSet<Split>,
    /// Each with its condition.
    pub(crate) links: Vec<(Link, Atom)>,
    /// A marker, with the fact of a member of its group.
    pub(crate) members: Vec<(Atom, Implication)>,
    pub(crate) ports: Vec<Port>,
    pub(crate) outlets: Vec<Outlet>,
    pub(crate) seen: Seen,
}

pub(super) struct ConditionalSnapshot {
    lengths: [usize; 6],
    ports: Vec<[usize; 2]>,
    outlets: Vec<[usize; 3]>,
    seen: Seen,
}

impl Conditional {
    pub(super) fn snapshot(&self) -> Box<ConditionalSnapshot> {
        let Self { hypotheses, facts, clashes, splits, links, members, ports, outlets, seen, .. } = self;
        let outlet = |outlet: &Outlet| [outlet.returns.all().len(), outlet.sources.len(), outlet.told];
        Box::new(ConditionalSnapshot {
            lengths: [
                hypotheses.len(),
                facts.len(),
                clashes.all().len(),
                splits.all().len(),
                links.len(),
                members.len(),
            ],
            ports: ports.iter().map(|port| [port.pushes.len(), port.supplied]).collect(),
            outlets: outlets.iter().map(outlet).collect(),
            seen: *seen,
        })
    }

    pub(super) fn restore(&mut self, snapshot: &ConditionalSnapshot) {
        let [hypotheses, facts, clashes, splits, links, members] = snapshot.lengths;
        self.hypotheses.truncate(hypotheses);
        self.facts.truncate(facts);
        self.clashes.truncate(clashes);
        self.splits.all()[splits..].iter().for_each(|split| _ = self.split_set.remove(split));
        self.splits.truncate(splits);
        self.links.truncate(links);
        self.members.truncate(members);
        self.ports.truncate(snapshot.ports.len());
        for (port, &[pushes, supplied]) in self.ports.iter_mut().zip(&snapshot.ports) {
            port.pushes.truncate(pushes);
            port.supplied = supplied;
        }
        self.outlets.truncate(snapshot.outlets.len());
        for (outlet, &[returns, sources, told]) in self.outlets.iter_mut().zip(&snapshot.outlets) {
            outlet.returns.truncate(returns);
            outlet.sources.truncate(sources);
            outlet.told = told;
        }
        self.seen = snapshot.seen;
    }
}
