//! Blocking: a node need not be expanded if a copy of an older one, with its subtree, can take its place.
//!
//! The blocker's label must include the node's, and the copy must fit under the node's parent. The second condition is
//! empty unless some concept looks up the edge, so only such nodes are compared in pairs. Nodes with equal labels, equal
//! parents' labels and equal edges always pass, which ends every path. Labels grow, so blocks are checked again before
//! the graph is called a model.

use smallvec::SmallVec;

use super::count::may_count;
use super::graph::{Change, Fate};
use super::{Engine, NodeId};
use crate::tableau::program::{Action, Link, Program};

impl Engine {
    /// Blocks a node for which no blocker was ever sought, if it can. Returns whether it did.
    pub(super) fn block_if_new(&mut self, program: &Program, node: NodeId) -> bool {
        !self.graph[node].state.is_listed && self.block_if_changed(program, node)
    }

    /// Before a node gets a successor: blocks it or an ancestor, if it can. Returns whether it did.
    pub(super) fn block_path(&mut self, program: &Program, node: NodeId) -> bool {
        let mut next = node;
        while let Some(parent) = self.graph[next].state.parent {
            if self.block_if_changed(program, next) {
                return true;
            }
            next = parent;
            self.ticks += 1;
        }
        false
    }

    fn block_if_changed(&mut self, program: &Program, node: NodeId) -> bool {
        let entry = &self.graph[node];
        let Some(parent) = entry.state.parent.filter(|_| !entry.is_data) else { return false };
        let size = entry.label.len() + self.graph[parent].label.len() + 1;
        if entry.sought_at == size {
            return false;
        }
        self.graph.set_sought_at(node, size);
        let Some(blocker) = self.find_blocker(program, node) else {
            if !self.graph[node].state.is_listed {
                self.graph.list(node);
            }
            return false;
        };
        self.block(node, blocker);
        let mut pending: Vec<NodeId> = self.graph.children(node).collect();
        while let Some(below) = pending.pop() {
            if !self.graph[below].state.is_hidden {
                self.graph.state(below).is_hidden = true;
                pending.extend(self.graph.children(below));
            }
        }
        true
    }

    fn block(&mut self, node: NodeId, blocker: NodeId) {
        self.graph.state(node).fate = Fate::Blocked(blocker);
        self.graph.change(blocker, Change::Blocks).blocked.push(node);
    }

    fn find_blocker(&mut self, program: &Program, node: NodeId) -> Option<NodeId> {
        if !program.options.anywhere_blocking {
            let parent = |&below: &NodeId| self.graph[below].state.parent;
            return std::iter::successors(parent(&node), parent).find(|&other| self.blocks(program, other, node));
        }
        let candidates = self.graph.blockers.get(&self.graph[node].origin)?;
        let found = candidates.iter().position(|&other| self.blocks(program, other, node));
        self.ticks += found.unwrap_or(candidates.len());
        found.map(|position| candidates[position])
    }

    fn blocks(&self, program: &Program, blocker: NodeId, node: NodeId) -> bool {
        let (graph, links) = (&self.graph, &program.links);
        let (own, copy) = (&graph[node], &graph[blocker]);
        let (Some(parent), Some(old_parent)) = (own.state.parent, copy.state.parent) else { return false };
        if blocker >= node
            || !copy.is_active()
            || own.label.len() > copy.label.len()
            || !own.label.entries().iter().all(|entry| copy.label.has(entry.0))
        {
            return false;
        }
        let up: SmallVec<[Link; 4]> = graph.edges_between(node, parent).map(|edge| edge.link).collect();
        let old_up: SmallVec<[Link; 4]> = graph.edges_between(blocker, old_parent).map(|edge| edge.link).collect();
        let along = |edges: &[Link], link: Link| edges.iter().any(|&edge| links.is_sub(edge, link));
        let (above, old_above) = (&graph[parent], &graph[old_parent]);

        // The copy's ∀ hold of its new parent.
        copy.steps.iter().all(|step| !along(&up, step.link) || above.label.holds(step.concept))
            // The copy counts for the parent only if the node did.
            && above.limits.iter().all(|limit| match program[limit.concept].action {
                Action::AtMost(bound, trigger) if along(&up, bound.link.inverse()) => {
                    may_count(own, bound, trigger) || !may_count(copy, bound, trigger)
                }
                _ => true,
            })
            // The new parent counts for the copy only if the old one did.
            && copy.limits.iter().all(|limit| match program[limit.concept].action {
                Action::AtMost(bound, trigger) if along(&up, bound.link) && may_count(above, bound, trigger) => {
                    along(&old_up, bound.link) && may_count(old_above, bound, trigger)
                }
                _ => true,
            })
            // The new parent is a witness wherever the old one may have been.
            && copy.label.entries().iter().filter(|entry| entry.0.is_negated()).all(|entry| match program[entry.0].action {
                Action::AtLeast(bound) if along(&old_up, bound.link) && old_above.label.holds(bound.filler) => {
                    along(&up, bound.link) && above.label.holds(bound.filler)
                }
                Action::Reach(link, nominal) if parent != old_parent && along(&old_up, link) => {
                    !old_above.label.has(program.nominals[nominal.index()].concept)
                }
                Action::Reach(link, _) => parent != old_parent || !along(&old_up, link) || along(&up, link),
                _ => true,
            })
            // The copy has no second edge to its new parent.
            && (parent == old_parent || !above.is_root() || graph.edges_between(blocker, parent).next().is_none())
    }

    /// Checks the blocks that changes since the last check may have broken. Returns whether a node became active.
    pub(super) fn validate_blocks(&mut self, program: &Program) -> bool {
        let graph = &self.graph;
        let matters = |change: Change| matches!(change, Change::Fact | Change::Edge | Change::State);
        let recent = graph.trail[self.cursor.validated..].iter().filter(|entry| matters(entry.0));
        let mut changed: Vec<(NodeId, bool)> = Vec::new();
        for entry in recent.map(|&(change, node)| (node, change == Change::Edge)) {
            changed.extend((changed.last() != Some(&entry)).then_some(entry));
        }
        changed.sort_unstable();
        changed.dedup_by_key(|entry| entry.0);
        let mut suspects = Vec::new();
        for (node, has_only_new_edges) in changed {
            for concerned in graph.children(node).take(if has_only_new_edges { 0 } else { usize::MAX }).chain([node]) {
                suspects.extend(graph[concerned].blocked.iter().copied().chain([concerned]));
            }
        }
        suspects.retain(|&node| matches!(graph[node].state.fate, Fate::Blocked(_)));
        suspects.sort_unstable();
        suspects.dedup();
        self.ticks += suspects.len();
        self.cursor.validated = self.graph.trail.len();
        let mut has_revealed = false;
        for node in suspects {
            let state = self.graph[node].state;
            if state.is_hidden || matches!(state.fate, Fate::Blocked(blocker) if self.blocks(program, blocker, node)) {
                continue;
            }
            if let Some(blocker) = self.find_blocker(program, node) {
                self.block(node, blocker);
            } else {
                self.graph.state(node).fate = Fate::Open;
                if !state.is_listed {
                    self.graph.list(node);
                }
                self.reveal(program, node);
                has_revealed = true;
            }
        }
        if !has_revealed {
            self.cursor.validated = self.graph.trail.len();
        }
        has_revealed
    }

    /// Resumes a node that has become active, and the descendants that it hid.
    pub(super) fn reveal(&mut self, program: &Program, top: NodeId) {
        let mut pending = vec![top];
        while let Some(node) = pending.pop() {
            self.resume(program, node);
            for child in self.graph.children(node).collect::<SmallVec<[NodeId; 8]>>() {
                if self.graph[child].state.is_hidden {
                    self.graph.state(child).is_hidden = false;
                    pending.extend(self.graph[child].is_active().then_some(child));
                }
            }
        }
    }
}
