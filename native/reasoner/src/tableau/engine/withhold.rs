//! Lets some nodes put off their choices, so that a test can have its say before them.

use super::reasons::Cell;
use super::{Decision, Engine, NodeId, Reason};
use crate::lists::sorted;
use crate::tableau::program::Program;

impl Engine {
    /// The nodes make no choices until a test releases them. Until then no search ends in a model.
    pub(in crate::tableau) fn withhold(&mut self, nodes: &[NodeId]) {
        for &node in nodes {
            debug_assert!(!self.graph[node].state.is_withheld);
            self.graph.state(node).is_withheld = true;
        }
        self.agenda.cursor.withheld += nodes.len();
    }

    pub(super) fn release(&mut self, program: &Program, nodes: &[NodeId]) {
        for &node in nodes {
            debug_assert!(self.graph[node].state.is_withheld);
            self.graph.state(node).is_withheld = false;
            self.resume_choices(program, node);
        }
        self.agenda.cursor.withheld -= nodes.len();
    }

    /// In order, the nodes that have picked a disjunct on which a clash rests.
    pub(in crate::tableau) fn choosers(&mut self, clash: Reason) -> Vec<NodeId> {
        let (mut pending, mut nodes) = (vec![clash], Vec::new());
        self.reasons.begin_walk();
        while let Some(reason) = pending.pop() {
            let Some(level) = self.reasons.level(reason) else { continue };
            if !self.reasons.visit(reason) {
                continue;
            }
            self.work.add(1);
            match (self.reasons.cell(reason), &self.levels[level].decision) {
                (Cell::Choice, &Decision::Disjunct(node, _)) => nodes.push(node),
                _ => pending.extend(self.reasons.premises(reason)),
            }
        }
        sorted(nodes)
    }
}
