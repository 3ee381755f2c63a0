//! Starting a search over, in another order and with another way of counting.

use std::mem::take;

use super::search::{Pace, Plan, Scope};
use super::{Decision, Engine, Halt, NodeId, Step, Task};
use crate::tableau::program::Program;

impl Engine {
    /// Whether the running search has met so many clashes that they set the order of its choices.
    pub(super) fn is_hard(&self, program: &Program) -> bool {
        self.order.clashes > program.tuning.hard_after && !self.is_plain()
    }

    /// Whether the running search has started over in the *plain* way: the graph sets the order of its choices, and
    /// small numbers are met by merging and not by arithmetic. Each way is exponentially better on some inputs.
    pub(super) fn is_plain(&self) -> bool {
        matches!(self.order.restarts % 4, 1 | 2)
    }

    /// Up to what `n` a `≥ n` makes its successors one by one, and among how many neighbours a `≤` tries merges.
    pub(super) fn counting_limits(&self, program: &Program) -> (u32, usize) {
        let tuning = &program.tuning;
        if self.is_plain() {
            let count = if self.order.restarts < 4 { tuning.plain_count } else { tuning.later_plain_count };
            (count, 4 * count as usize)
        } else {
            (tuning.most_unrolled, tuning.most_merged)
        }
    }

    /// Undoes all choices, and changes their order: the newest tasks first, or a sweep over the nodes by age. Each is
    /// exponentially better on some inputs. Lemmas stay, and so does all else that is learnt of nodes that stay.
    pub(super) fn restart(&mut self, program: &Program, plan: &Plan, pace: &mut Pace) -> Step {
        pace.patience = pace.patience.saturating_mul(2);
        pace.patience_left = pace.patience;
        self.order.restarts += 1;
        (self.order.next_rivalry, self.order.next_capacity_check) = (0, 0);
        // A node stays with its way of counting, so the other way needs the nodes made anew.
        let is_anew = if self.is_plain() { take(&mut pace.countings) > 0 } else { take(&mut pace.is_unrolled) };
        self.go_back(program, plan.floor);
        if is_anew {
            pace.is_unrolled = self.is_plain();
            self.restore(plan.before);
            if self.is_stuck_with_arithmetic(program, plan) {
                return Err(Halt::Crowded);
            }
            if plan.floor > 0 {
                let premises = self.open_level(Decision::Assume);
                debug_assert_eq!(premises, plan.premises);
            }
        }
        self.end_sweep();
        if (self.order.restarts % 2 == 1) != program.tuning.sweep_first {
            self.agenda.cursor.unswept = Some(plan.start.index());
        } else if self.is_plain() && !self.order.in_the_way.is_empty() {
            // What needs a member of an enumeration takes it before the member chooses for itself.
            let in_the_way = take(&mut self.order.in_the_way);
            self.repeat_tasks(self.graph.ids(plan.start.index()).filter(|node| !in_the_way.contains(node)));
        }
        match plan.floor {
            _ if !is_anew => Ok(()),
            0 => self.seed(program),
            _ => self.assume(program, plan),
        }
    }

    /// Whether a plain start has failed on top of a small graph that counts by arithmetic.
    fn is_stuck_with_arithmetic(&self, program: &Program, plan: &Plan) -> bool {
        self.order.restarts == 2
            && !self.is_last_resort
            && matches!(plan.scope, Scope::Model | Scope::Wishes)
            && self.graph.len() <= program.tuning.most_nodes_rebuilt
            && self.graph.ids(0).any(|node| self.graph[node].has_ledger())
    }

    /// Gives the next node its turn. The older ones have chosen, so its label is as good as final and its block is
    /// checked.
    pub(super) fn sweep(&mut self, program: &Program, next: usize) -> Step {
        if !self.validate_blocks(program)? {
            let node = self.graph.ids(next).next();
            self.agenda.cursor.unswept = node.map(|_| next + 1);
            node.into_iter().for_each(|node| self.resume_choices(program, node));
        }
        Ok(())
    }

    /// Gives back their tasks to the nodes that were waiting for their turn.
    pub(super) fn end_sweep(&mut self) {
        let first = self.agenda.cursor.unswept.take().unwrap_or(usize::MAX);
        self.repeat_tasks(self.graph.ids(first));
    }

    /// Puts the choices of the nodes before all others.
    fn repeat_tasks(&mut self, nodes: impl Iterator<Item = NodeId>) {
        for node in nodes {
            let entry = &self.graph[node];
            let concepts = entry.unions.iter().copied().chain(entry.limits.iter().map(|limit| limit.concept));
            self.agenda.new_tasks.extend(concepts.map(|concept| Task::Satisfy(node, concept)));
        }
        self.agenda.stack_new_tasks();
    }
}
