//! The work that is left on the graph. Going back restores it in constant time.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::reasons::{NodeId, Reason};
use crate::tableau::program::Concept;

/// Work that may need a choice.
#[derive(Clone, Copy, Debug)]
pub(super) enum Task {
    /// Satisfy a disjunction or a `≤`.
    Satisfy(NodeId, Concept),
    /// Settle whether the concept holds, trying first that it does.
    Settle(NodeId, Concept),
    /// Try giving a blocked node a concept that its blocker has by choice.
    Adopt(NodeId, Concept),
    /// Settle whether two nodes are the same, trying first that they are not.
    Compare(NodeId, NodeId),
    /// Give a data node one value.
    Fix(NodeId),
}

/// The top of a stack in [`Cells`], as a position plus 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Top(u32);

/// Linked stacks. Popping only moves a [`Top`], so an older one stays valid.
#[derive(Clone, Debug)]
struct Cells<T>(Vec<(T, Top)>);

impl<T> Default for Cells<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> Cells<T> {
    fn push(&mut self, top: &mut Top, item: T) {
        self.0.push((item, *top));
        *top = Top(self.0.len() as u32);
    }

    /// The item on top, and the stack below it.
    fn peek(&self, top: Top) -> Option<(T, Top)> {
        Some(self.0[(top.0 as usize).checked_sub(1)?])
    }
}

/// How far each kind of work has come. Going back restores it as it is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    /// The next of `to_generate`; the stack of those that wait their turn depth first; and whose turn it is.
    generated: usize,
    deferred: Top,
    generating: Option<NodeId>,
    /// The next of `to_count`.
    counted: usize,
    tasks: Top,
    /// The nodes below this id *sleep*: they make their choices only once a test touches them.
    pub(super) sleepers: usize,
    sleeping_tasks: Top,
    pub(super) woken: usize,
    /// How many nodes are withheld.
    pub(super) withheld: usize,
    /// How many nodes there were before the running test.
    pub(super) older_nodes: usize,
    pub(super) next_wish: usize,
    /// A `≥` was passed over, so the graph will be no model.
    pub(super) is_cut_short: bool,
    /// In a *sweep* the nodes choose in order of age. Those from this id on wait for their turn.
    pub(super) unswept: Option<usize>,
    /// The blocks are valid for the trail up to here.
    pub(super) validated: usize,
    pub(super) rules_are_stale: bool,
    /// Rules have seen the trail up to here.
    pub(super) joined: usize,
    /// An individual's values have changed since they were looked at for those with few candidates.
    pub(super) values_are_stale: bool,
    /// How many times rules have made up new values.
    pub(super) computing_rounds: u32,
    pub(super) tags: u32,
}

/// An agenda with nothing urgent on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    cursor: Cursor,
    lengths: [usize; 4],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Agenda {
    pub(super) cursor: Cursor,
    /// Facts whose consequences are not drawn yet, and whether each is to be expanded.
    pub(super) to_propagate: Vec<(NodeId, Concept, Reason, bool)>,
    /// `{a}` and `≤` facts, to be looked at once propagation is over.
    pub(super) to_merge: Vec<(NodeId, Concept)>,
    /// Those of `to_merge` on nodes with many edges, where a repeat is costly.
    pub(super) queued_at_hubs: FxHashSet<(NodeId, Concept)>,
    /// Data nodes whose inequalities may have become unsolvable.
    pub(super) to_solve: Vec<NodeId>,
    /// Blockers whose keys have grown. Forgetting one only hides it from a search for blockers.
    pub(super) to_relist: Vec<NodeId>,
    /// The tasks that the last choice led to. They go before all older ones, so a bad choice fails before others are
    /// made.
    pub(super) new_tasks: Vec<Task>,
    /// The `≥` facts, and the nodes that are to count by arithmetic.
    pub(super) to_generate: Vec<(NodeId, Concept)>,
    pub(super) to_count: Vec<NodeId>,
    deferred: Cells<(NodeId, Concept)>,
    tasks: Cells<Task>,
}

impl Agenda {
    pub(super) fn mark(&self) -> Mark {
        debug_assert!(self.to_propagate.is_empty() && self.to_merge.is_empty() && self.new_tasks.is_empty());
        let lengths = [self.to_generate.len(), self.to_count.len(), self.deferred.0.len(), self.tasks.0.len()];
        Mark { cursor: self.cursor, lengths }
    }

    pub(super) fn restore(&mut self, Mark { cursor, lengths: [to_generate, to_count, deferred, tasks] }: Mark) {
        self.cursor = cursor;
        self.to_generate.truncate(to_generate);
        self.to_count.truncate(to_count);
        self.deferred.0.truncate(deferred);
        self.tasks.0.truncate(tasks);
        self.to_propagate.clear();
        self.to_merge.clear();
        self.queued_at_hubs.clear();
        self.to_solve.clear();
        self.to_relist.clear();
        self.new_tasks.clear();
    }

    /// Takes the next `≥`. Depth first, that is one of the newest node, once the node before it has all its successors.
    pub(super) fn next_demand(&mut self, is_depth_first: bool) -> Option<(NodeId, Concept)> {
        let cursor = &mut self.cursor;
        let is_continuing = self.deferred.peek(cursor.deferred).is_some_and(|it| Some(it.0.0) == cursor.generating);
        if is_depth_first && !is_continuing {
            // Going back truncates the list, so it must stay in its order.
            let mut fresh = SmallVec::<[(NodeId, Concept); 16]>::from_slice(&self.to_generate[cursor.generated..]);
            fresh.sort_by_key(|demand| demand.0);
            fresh.iter().for_each(|&demand| self.deferred.push(&mut cursor.deferred, demand));
            cursor.generated = self.to_generate.len();
        }
        if let Some((demand, below)) = self.deferred.peek(cursor.deferred) {
            (cursor.deferred, cursor.generating) = (below, Some(demand.0));
            return Some(demand);
        }
        let demand = *self.to_generate.get(cursor.generated)?;
        cursor.generated += 1;
        Some(demand)
    }

    pub(super) fn stack_new_tasks(&mut self) {
        self.new_tasks.drain(..).rev().for_each(|task| self.tasks.push(&mut self.cursor.tasks, task));
    }

    /// A task stays on top until it is finished, so it is looked at again after each choice that it asks for.
    pub(super) fn task(&self) -> Option<Task> {
        self.tasks.peek(self.cursor.tasks).map(|(task, _)| task)
    }

    pub(super) fn finish_task(&mut self) {
        self.cursor.tasks = self.tasks.peek(self.cursor.tasks).map_or(Top::default(), |(_, below)| below);
    }

    pub(super) fn uncounted(&self) -> Option<NodeId> {
        self.to_count.get(self.cursor.counted).copied()
    }

    pub(super) fn finish_counting(&mut self) {
        self.cursor.counted += 1;
    }

    /// Puts so many nodes to sleep, with all tasks.
    pub(super) fn put_to_sleep(&mut self, nodes: usize) {
        (self.cursor.sleeping_tasks, self.cursor.sleepers) = (std::mem::take(&mut self.cursor.tasks), nodes);
    }

    pub(super) fn wake_all(&mut self) {
        debug_assert!(self.task().is_none());
        (self.cursor.tasks, self.cursor.sleepers) = (self.cursor.sleeping_tasks, 0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn going_back_restores_the_demands_that_were_open() {
        let demand = |node| (NodeId::from_index(node), Concept::TOP);
        let mut agenda = Agenda::default();
        agenda.to_generate.push(demand(2));
        let mark = agenda.mark();
        agenda.to_generate.push(demand(1));
        assert_eq!(agenda.next_demand(true), Some(demand(2)));
        agenda.restore(mark);
        assert_eq!(agenda.next_demand(true), Some(demand(2)));
        assert_eq!(agenda.next_demand(true), None);
    }
}
