//! The search for a model: a graph, the work that is left on it, and a stack of choices.
//!
//! Every choice is between a statement and its negation. When one fails, the search goes back to just before it and
//! asserts the negation, for the reasons of the failure. The work that asked for the choice is then looked at again.

mod block;
mod branch;
mod count;
mod generate;
mod graph;
mod join;
mod label;
mod merge;
mod propagate;
mod reasons;
mod rules;
mod search;
mod values;

use pincer_owl::data::{DataError, Value};
use rustc_hash::FxHashSet;

#[cfg(test)]
pub(super) use graph::Fate;
use graph::Tag;
pub(super) use graph::{Graph, Node, NodeId};
use label::{Journal, Label};
pub(super) use reasons::Reason;
use reasons::Reasons;
pub(super) use search::{Goal, Outcome, Scope};

use super::program::{Concept, Nominal};
use crate::{Control, Error};

/// Why work on the graph stops.
#[derive(Debug)]
enum Halt {
    Clash(Reason),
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

/// Work that may need a choice.
#[derive(Clone, Copy, Debug)]
enum Task {
    /// Satisfy a disjunction or a `≤`.
    Satisfy(NodeId, Concept),
    /// Settle whether the concept holds, trying first that it does.
    Settle(NodeId, Concept),
    /// Settle whether two nodes are the same, trying first that they are not.
    Compare(NodeId, NodeId),
    /// Give a data node one value.
    Fix(NodeId),
}

#[derive(Clone, Debug)]
enum Decision {
    /// The premises of a test. It has no alternative.
    Assume,
    Disjunct(NodeId, Concept),
    Holds(NodeId, Concept),
    Same(NodeId, NodeId),
    Different(NodeId, NodeId),
    Is(NodeId, Box<Value>),
}

/// How far each kind of work has come. Going back restores it as it is.
#[derive(Clone, Copy, Debug, Default)]
struct Cursor {
    /// The next of `to_generate`.
    generated: usize,
    /// The top of the stack of tasks, as a position in `tasks` plus 1.
    top_task: u32,
    /// The stack of tasks that the sleeping nodes have left, in the same way.
    sleeping_tasks: u32,
    /// The nodes below this id make their choices only once a test touches them.
    sleepers: usize,
    woken: usize,
    next_goal: usize,
    /// In a sweep, the nodes from this id on wait for their turn to choose.
    unswept: Option<usize>,
    /// The blocks are valid for the trail up to here.
    validated: usize,
    rules_are_stale: bool,
    /// How many times rules have made up new values.
    computing_rounds: u32,
    tags: u32,
}

/// A moment at which no fact waits to be propagated.
#[derive(Clone, Copy, Debug)]
pub(super) struct Checkpoint {
    cursor: Cursor,
    levels: usize,
    trail: usize,
    pub(super) nodes: usize,
    reasons: usize,
    to_generate: usize,
    tasks: usize,
    globals: usize,
    late_homes: usize,
    refuted: usize,
    abbreviations: usize,
}

#[derive(Clone, Debug)]
struct Level {
    before: Checkpoint,
    decision: Decision,
    reason: Reason,
}

#[derive(Clone, Debug)]
pub(super) struct Engine {
    pub(super) graph: Graph,
    control: Control,
    reasons: Reasons,
    levels: Vec<Level>,
    cursor: Cursor,
    /// Facts that are in a label, and whose consequences are not drawn yet.
    to_propagate: Vec<(NodeId, Concept, Reason)>,
    /// `{a}` and `≤` facts, to be looked at once propagation is over.
    to_merge: Vec<(NodeId, Concept)>,
    /// Those of `to_merge` on nodes with many edges, where a repeat is costly.
    queued_at_hubs: FxHashSet<(NodeId, Concept)>,
    /// Data nodes whose inequalities may have become unsolvable.
    to_solve: Vec<NodeId>,
    /// The `≥` facts, first in first out, so that the graph grows breadth first.
    to_generate: Vec<(NodeId, Concept)>,
    /// The tasks that the last choice led to. They go before all older ones, so a bad choice fails before others are made.
    new_tasks: Vec<Task>,
    /// A linked stack, which going back restores in constant time.
    tasks: Vec<(Task, u32)>,
    /// What holds everywhere because some node has `∀` on the top property.
    globals: Label,
    /// The axioms' nominals start at the nodes of their own numbers.
    first_homes: usize,
    /// The nodes of the nominals that only queries mention.
    late_homes: Journal<Nominal, NodeId>,
    /// Failed disjuncts whose negations are not worth expanding.
    refuted: Journal<(NodeId, Concept), Reason>,
    /// The large `≥` facts whose successors are not all there, with whether the node was a root.
    abbreviations: Journal<(NodeId, Concept, bool), Tag>,
    /// How often each concept failed as a disjunct.
    failures: Vec<u32>,
    /// How often the running search has started over.
    restarts: u32,
    /// Work done, by which the limits are polled.
    ticks: usize,
    next_poll: usize,
}

impl Engine {
    fn empty(control: Control, first_homes: usize) -> Self {
        Self {
            graph: Graph::default(),
            control,
            reasons: Reasons::new(),
            levels: Vec::new(),
            cursor: Cursor::default(),
            to_propagate: Vec::new(),
            to_merge: Vec::new(),
            queued_at_hubs: FxHashSet::default(),
            to_solve: Vec::new(),
            to_generate: Vec::new(),
            new_tasks: Vec::new(),
            tasks: Vec::new(),
            globals: Label::default(),
            first_homes,
            late_homes: Journal::default(),
            refuted: Journal::default(),
            abbreviations: Journal::default(),
            failures: Vec::new(),
            restarts: 0,
            ticks: 0,
            next_poll: 0,
        }
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        debug_assert!(self.to_propagate.is_empty() && self.to_merge.is_empty() && self.new_tasks.is_empty());
        Checkpoint {
            cursor: self.cursor,
            levels: self.levels.len(),
            trail: self.graph.trail.len(),
            nodes: self.graph.len(),
            reasons: self.reasons.len(),
            to_generate: self.to_generate.len(),
            tasks: self.tasks.len(),
            globals: self.globals.len(),
            late_homes: self.late_homes.len(),
            refuted: self.refuted.len(),
            abbreviations: self.abbreviations.len(),
        }
    }

    pub(super) fn restore(&mut self, to: Checkpoint) {
        self.ticks += (self.graph.trail.len() - to.trail) / 4;
        self.cursor = to.cursor;
        self.levels.truncate(to.levels);
        self.graph.undo(to.trail);
        self.reasons.truncate(to.reasons);
        self.to_generate.truncate(to.to_generate);
        self.tasks.truncate(to.tasks);
        (to.globals..self.globals.len()).for_each(|_| self.globals.pop());
        self.late_homes.truncate(to.late_homes);
        self.refuted.truncate(to.refuted);
        self.abbreviations.truncate(to.abbreviations);
        self.to_propagate.clear();
        self.to_merge.clear();
        self.queued_at_hubs.clear();
        self.to_solve.clear();
        self.new_tasks.clear();
    }

    /// The nodes whose labels have grown since then, some perhaps twice.
    pub(super) fn grown_since(&self, then: &Checkpoint) -> impl Iterator<Item = NodeId> {
        self.graph.trail[then.trail..].iter().filter(|entry| entry.0 == graph::Change::Fact).map(|entry| entry.1)
    }

    /// Whether what was added since then says nothing of the elements that were there, nor of all elements.
    pub(super) fn is_apart_from(&self, then: &Checkpoint) -> bool {
        self.globals.len() == then.globals
            && self.late_homes.len() == then.late_homes
            && self.abbreviations.len() == then.abbreviations
            && self.grown_since(then).all(|node| node.index() >= then.nodes)
    }

    /// Counts work, and polls the limits about once a millisecond at most.
    #[inline]
    fn tick(&mut self, work: usize) -> Step {
        self.ticks += work;
        if self.ticks >= self.next_poll {
            self.next_poll = self.ticks + 4096;
            self.control.check()?;
        }
        Ok(())
    }

    fn clash<T>(&mut self, reasons: impl IntoIterator<Item = Reason>) -> Step<T> {
        Err(Halt::Clash(self.reasons.all(reasons)))
    }
}
