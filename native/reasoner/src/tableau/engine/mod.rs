//! The search for a model: a graph, the work that is left on it, and a stack of choices.
//!
//! Every choice is between a statement and its negation. When one fails, the search goes back to before it and asserts
//! what the clash has taught. The work that asked for the choice is then looked at again.
//!
//! The parts of [`Engine`] hold the data and know nothing of each other: `graph`, `reasons`, `agenda`, `nogoods` and
//! `order`. Each other file is one kind of step over them.

mod agenda;
mod analyze;
mod arithmetic;
mod block;
mod branch;
mod capacity;
mod census;
mod count;
mod distinct;
mod generate;
mod graph;
mod homes;
#[cfg(test)]
mod invariants;
mod join;
mod label;
mod ledger;
mod merge;
mod nogoods;
mod order;
mod propagate;
mod reasons;
#[cfg(test)]
mod recheck;
mod restart;
mod rivals;
mod rules;
mod search;
mod values;
mod withhold;

use pincer_owl::data::{DataError, ValueSet};

use agenda::{Agenda, Task};
#[cfg(test)]
pub(super) use graph::{Edge, Fate};
pub(super) use graph::{Graph, Node};
use homes::Homes;
use join::Owners;
use label::Label;
use ledger::Proposal;
use nogoods::{Lemmas, Nogoods};
use order::Order;
use reasons::Reasons;
pub(super) use reasons::{NodeId, Reason};
#[cfg(test)]
pub(super) use recheck::{Tally, rechecking};
pub(super) use search::{Goal, Outcome, Scope};

use super::program::{Concept, Link, Program};
use crate::Error;
use crate::meter::Meter;

/// Why work on the graph stops.
#[derive(Debug)]
enum Halt {
    Clash(Reason),
    /// It is time to start over.
    Impatient,
    /// The test would have to make room for nodes that only an earlier test or choice needs, or undo older arithmetic.
    Crowded,
    Failed(Box<Error>),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(Box::new(error))
    }
}

impl From<DataError> for Halt {
    fn from(error: DataError) -> Self {
        Error::from(error).into()
    }
}

type Step<T = ()> = Result<T, Halt>;

#[derive(Clone, Debug)]
enum Decision {
    /// The premises of a test. It has no alternative.
    Assume,
    /// The negation need not be expanded.
    Disjunct(NodeId, Concept),
    /// The concept or its negation must be in the label.
    Holds(NodeId, Concept),
    Same(NodeId, NodeId),
    Different(NodeId, NodeId),
    /// A data node is in the set.
    Within(NodeId, Box<ValueSet>),
    /// The link leads from a node that counts by arithmetic to its neighbour.
    Related(NodeId, Link, NodeId),
    Successor(NodeId, Box<Proposal>),
}

/// A moment at which no fact waits to be propagated.
#[derive(Clone, Copy, Debug)]
pub(super) struct Checkpoint {
    agenda: agenda::Mark,
    levels: usize,
    trail: usize,
    pub(super) nodes: usize,
    reasons: usize,
    globals: usize,
    late_homes: usize,
}

#[derive(Clone, Debug)]
struct Level {
    before: Checkpoint,
    decision: Decision,
}

/// The work done so far.
#[derive(Clone, Debug)]
struct Work {
    meter: Meter,
    done: usize,
    charged: usize,
}

impl Work {
    /// Under a millisecond.
    const BETWEEN_POLLS: usize = 4096;

    #[inline]
    fn add(&mut self, work: usize) {
        self.done += work;
    }

    /// Also stops at the limits.
    #[inline]
    fn spend(&mut self, work: usize) -> Step {
        self.done += work;
        if self.done >= self.charged + Self::BETWEEN_POLLS {
            let uncharged = self.done - self.charged;
            self.charged = self.done;
            self.meter.charge(uncharged)?;
        }
        Ok(())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Engine {
    pub(super) graph: Graph,
    reasons: Reasons,
    agenda: Agenda,
    levels: Vec<Level>,
    homes: Homes,
    /// What holds everywhere because some node has `∀` on the top property.
    globals: Label,
    nogoods: Nogoods,
    lemmas: Lemmas,
    order: Order,
    owners: Owners,
    work: Work,
    /// It was made for one test, which has no other graph to turn to.
    is_last_resort: bool,
    may_learn: bool,
}

impl Engine {
    pub(super) fn empty(program: &Program, meter: Meter) -> Self {
        Self {
            graph: Graph::default(),
            reasons: Reasons::new(),
            agenda: Agenda::default(),
            levels: Vec::new(),
            homes: Homes::new(program.assertions.nominals),
            globals: Label::default(),
            nogoods: Nogoods::default(),
            lemmas: Lemmas::default(),
            order: Order::default(),
            owners: Owners::default(),
            work: Work { meter, done: 0, charged: 0 },
            is_last_resort: false,
            may_learn: program.tuning.learning,
        }
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            agenda: self.agenda.mark(),
            levels: self.levels.len(),
            trail: self.graph.trail.len(),
            nodes: self.graph.len(),
            reasons: self.reasons.len(),
            globals: self.globals.len(),
            late_homes: self.homes.late_count(),
        }
    }

    pub(super) fn restore(&mut self, to: Checkpoint) {
        self.work.add((self.graph.trail.len() - to.trail) / 4);
        self.agenda.restore(to.agenda);
        self.levels.truncate(to.levels);
        self.graph.undo(to.trail);
        self.reasons.truncate(to.reasons);
        (to.globals..self.globals.len()).for_each(|_| self.globals.pop());
        self.homes.truncate_late(to.late_homes);
        debug_assert_eq!(self.graph.len(), to.nodes);
        #[cfg(test)]
        self.check_invariants();
    }

    /// Whether a reason rests on no choice but the premises of a test.
    pub(super) fn is_forced(&self, reason: Reason, premises: Reason) -> bool {
        self.reasons.rests_only_on(reason, premises)
    }

    /// By concept, how many choices it has asked for.
    pub(super) fn costs(&self) -> &[u32] {
        &self.order.costs
    }

    /// The nodes whose labels have grown since then, some perhaps twice.
    pub(super) fn grown_since(&self, then: &Checkpoint) -> impl Iterator<Item = NodeId> {
        self.graph.trail[then.trail..].iter().filter(|entry| entry.0 == graph::Change::Fact).map(|entry| entry.1)
    }

    /// Whether what was added since then says nothing of the elements that were there, nor of all elements.
    pub(super) fn is_apart_from(&self, then: &Checkpoint) -> bool {
        use graph::Change::{Fact, Passive, Record, Tag, Values};
        let mut news = self.graph.trail[then.trail..].iter().filter(|it| it.1.index() < then.nodes);
        self.globals.len() == then.globals
            && self.homes.late_count() == then.late_homes
            && !news.any(|it| matches!(it.0, Fact | Passive | Record | Tag | Values))
    }

    fn clash<T>(&mut self, reasons: impl IntoIterator<Item = Reason>) -> Step<T> {
        Err(Halt::Clash(self.reasons.all(reasons)))
    }
}
