//! What must hold of the engine, checked by the tests after every step back and of every model.

use super::count::may_count;
use super::graph::Fate;
use super::reasons::Cell;
use super::{Engine, NodeId, Reason};
use crate::lists::sort_unique;
use crate::tableau::program::{Action, Bound, Link, Program};

/// Larger graphs are left out, or the checks would take all the time.
const MOST_NODES_CHECKED: usize = 24;

impl Engine {
    pub(super) fn check_invariants(&self) {
        let graph = &self.graph;
        for id in graph.ids(0).filter(|_| graph.len() <= MOST_NODES_CHECKED) {
            let node = &graph[id];
            let birth = self.levels.iter().rfind(|level| level.before.nodes <= id.index());
            assert!(birth.is_none_or(|level| level.before.reasons <= node.reason.index()), "a node predates its level");
            for &(concept, reason) in node.label.entries().iter().chain(node.passive.entries()) {
                assert!(node.knows(!concept).is_none(), "a clash was missed");
                let is_own = matches!(self.reasons.cell(reason), Cell::Fact(literal, _) if literal == (id, concept));
                assert!(is_own || reason == Reason::GIVEN && node.is_root(), "a fact has another's cell");
                assert!(self.reasons.level(reason) >= self.reasons.level(node.reason), "a fact outlives its node");
                assert!(self.reasons.level(reason) < Some(self.levels.len()), "a fact outlives its choice");
            }
            if let Some(parent) = node.state.parent.filter(|_| node.is_live()) {
                assert!(parent < id && graph[parent].is_live());
                assert_eq!(node.state.is_hidden, !graph[parent].is_active());
            }
            for edge in graph.edges(id).filter(|_| node.is_live()) {
                let (is_up, is_down) = (graph.is_child(edge.to, id), graph.is_child(id, edge.to));
                assert!(is_up || is_down || edge.to == id || node.is_root() || graph[edge.to].is_root(), "not a tree");
                assert!(graph.edges(edge.to).any(|back| back.to == id && back.link == edge.link.inverse()));
            }
        }
    }

    /// Every active node has all that its concepts ask for.
    pub(super) fn check_model(&self, program: &Program) {
        self.check_invariants();
        let graph = &self.graph;
        for id in graph.ids(0).filter(|_| graph.len() <= 8 * MOST_NODES_CHECKED) {
            let node = &graph[id];
            if let (Fate::Blocked(blocker), false) = (node.state.fate, node.state.is_hidden) {
                assert!(self.is_blocked_by(program, blocker, id), "a block is stale");
            }
            let size = |bound: Bound, test: &dyn Fn(NodeId) -> bool| -> u64 {
                let along = graph.edges(id).filter(|edge| program.links.is_sub(edge.link, bound.link));
                let mut neighbours: Vec<NodeId> = along.map(|edge| edge.to).filter(|&other| test(other)).collect();
                sort_unique(&mut neighbours);
                neighbours.into_iter().map(|it| if graph.is_child(id, it) { graph.copies(it) } else { 1 }).sum()
            };
            for &(concept, _) in node.label.entries().iter().filter(|_| node.is_active()) {
                let behavior = &program[concept];
                assert!(behavior.implies.iter().all(|&implied| node.label.holds(implied)));
                assert!(behavior.pairs.iter().all(|&(other, both)| !node.label.has(other) || node.label.holds(both)));
                match behavior.action {
                    Action::Choose(ref disjuncts) => assert!(disjuncts.iter().any(|&it| node.label.has(it))),
                    Action::AtLeast(bound) => {
                        let serves = |it: NodeId| graph.is_safe(id, it) && graph[it].label.holds(bound.filler);
                        assert!(size(bound, &serves) >= bound.count.into(), "too few neighbours");
                    }
                    Action::AtMost(bound, trigger) => {
                        let counts = |it: NodeId| may_count(&graph[it], bound, trigger);
                        assert!(size(bound, &counts) <= bound.count.into(), "too many neighbours");
                    }
                    Action::Spread(ref steps) => {
                        for &(link, next) in steps {
                            let is_along = |edge: Link| link.is_some_and(|link| program.links.is_sub(edge, link));
                            assert!(graph.edges(id).all(|it| !is_along(it.link) || graph[it.to].label.holds(next)));
                        }
                    }
                    _ => {}
                }
            }
        }
    }
}
