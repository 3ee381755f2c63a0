//! `≥ n r.C`: making successors.
//!
//! A large `n` is not unrolled. The node gets one successor, and arithmetic finds how many copies of it the model has.

use smallvec::SmallVec;

use super::graph::Tag;
use super::{Engine, NodeId, Reason, Step};
use crate::lists::sort_unique;
use crate::tableau::program::{Action, Bound, Concept, Program};

impl Engine {
    /// `is_small` lets the parent meet the `≥`. That keeps a model small, but a node that leans on its parent can block
    /// only below a like one.
    pub(super) fn generate(&mut self, program: &Program, node: NodeId, concept: Concept, is_small: bool) -> Step {
        let entry = &self.graph[node];
        let (&Action::AtLeast(mut bound), Some(reason)) = (&program[concept].action, entry.label.get(concept)) else {
            return Ok(());
        };
        if !entry.is_active() {
            return Ok(());
        }
        let (most_unrolled, most_merged) = self.counting_limits(program);
        if bound.count > most_unrolled || bound.count > 1 && entry.limits.len() > most_merged {
            self.open_ledger(node);
        }
        if self.graph[node].has_ledger() {
            bound.count = 1;
        }
        if self.meet_with_neighbours(program, node, bound, is_small) || self.block_path(program, node)? {
            return Ok(());
        }
        if bound.count > 1 {
            let tag = self.fresh_tag();
            return (0..bound.count).try_for_each(|_| {
                let successor = self.add_successor(program, node, bound, reason, reason)?;
                let reason = self.reasons.union(reason, self.graph[successor].reason);
                self.tag(successor, tag, reason)
            });
        }
        let Some((other, reasons)) = self.only_neighbour(program, node, bound) else {
            return self.add_successor(program, node, bound, reason, reason).map(drop);
        };
        let reason = self.reasons.all(reasons.into_iter().chain([reason, self.graph[other].reason]));
        self.add_filler(node, other, bound.filler, reason)?;
        self.connect(program, node, bound.link, other, reason)
    }

    /// Makes a neighbour the witness of one more `≥`.
    pub(super) fn add_filler(&mut self, node: NodeId, neighbour: NodeId, filler: Concept, reason: Reason) -> Step {
        if self.graph.is_child(node, neighbour) {
            self.add_to_key(neighbour, filler.index() as u64);
        } else if self.graph.is_child(neighbour, node) {
            self.graph.state(node).leans_on_parent = true;
        }
        self.add_both(neighbour, filler, reason, self.graph[neighbour].reason)
    }

    /// A node that exists for the one reason, and serves the demand for the other.
    pub(super) fn add_successor(
        &mut self,
        program: &Program,
        node: NodeId,
        bound: Bound,
        existence: Reason,
        reason: Reason,
    ) -> Step<NodeId> {
        let successor = self.create(Some(node), bound.link.is_data(), bound.filler, existence);
        self.add_both(successor, bound.filler, reason, self.graph[successor].reason)?;
        if !bound.link.is_data() {
            self.add_globals(program, successor)?;
        }
        self.connect(program, node, bound.link, successor, reason).map(|()| successor)
    }

    /// Lets safe neighbours meet the `≥`, if enough are in the filler and known to differ. Returns whether they do.
    fn meet_with_neighbours(&mut self, program: &Program, node: NodeId, bound: Bound, is_small: bool) -> bool {
        let (graph, state) = (&self.graph, self.graph[node].state);
        self.work.add(graph[node].edges.len() / 8);
        let shunned = state.parent.filter(|_| !is_small && !state.leans_on_parent);
        let along = graph[node].edges.iter().filter(|edge| program.links.is_sub(edge.link, bound.link));
        let fitting = along.map(|edge| edge.to).filter(|&other| {
            let entry = &graph[other];
            entry.is_live() && entry.label.holds(bound.filler) && graph.is_safe(node, other) && Some(other) != shunned
        });
        let mut fitting: SmallVec<[NodeId; 8]> = fitting.take(if bound.count == 1 { 1 } else { usize::MAX }).collect();
        sort_unique(&mut fitting);
        let is_met = fitting.len() >= bound.count as usize
            && (bound.count == 1 || {
                let mut tags: Vec<Tag> =
                    fitting.iter().flat_map(|&it| graph[it].tags.entries()).map(|it| it.0).collect();
                tags.sort_unstable();
                tags.chunk_by(Tag::eq).any(|members| members.len() >= bound.count as usize)
            });
        if is_met && !state.leans_on_parent && state.parent.is_some_and(|parent| fitting.contains(&parent)) {
            self.graph.state(node).leans_on_parent = true;
        }
        is_met
    }

    /// The neighbour into which a functional property would merge a new successor at once, and why.
    fn only_neighbour(&self, program: &Program, node: NodeId, bound: Bound) -> Option<(NodeId, [Reason; 2])> {
        let links = &program.links;
        self.graph[node].limits.iter().filter(|limit| links.is_sub(bound.link, limit.link)).find_map(|limit| {
            let Action::AtMost(Bound { count: 1, filler: Concept::TOP, .. }, _) = program[limit.concept].action else {
                return None;
            };
            let mut along = self.graph.edges(node).filter(|edge| links.is_sub(edge.link, limit.link));
            along.find(|edge| self.graph.is_safe(node, edge.to)).map(|edge| (edge.to, [limit.reason, edge.reason]))
        })
    }
}
