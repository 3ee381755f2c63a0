//! *Rivals* compete for the same few places and plainly differ, though no one tag says so: they may be the successors
//! for several disjoint classes. A search that has had to start over finds some greedily, and matches them.

use std::cmp::Reverse;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::distinct::{Member, Options, Scarcity};
use super::graph::{Edge, Fate};
use super::{Engine, NodeId, Reason, Step};
use crate::lists::sort_unique;
use crate::tableau::program::{Action, Bound, Concept, Program};

/// Among so many nodes, all pairs are compared.
const MOST_COMPARED: usize = 64;

impl Engine {
    /// Finding rivals looks at the whole graph, so it gets a fifth of the work.
    pub(super) fn match_rivals<P: Eq + Hash>(
        &mut self,
        program: &Program,
        node: NodeId,
        options: impl Fn(&mut Self, NodeId, Scarcity) -> Step<Option<Options<P>>>,
    ) -> Step {
        let before = self.work.done;
        if self.order.restarts == 0 || before < self.order.next_rivalry {
            return Ok(());
        }
        let outcome = self.scarcities(program, node).into_iter().try_for_each(|scarcity| {
            let rivals = self.rivals(program, node, scarcity)?;
            self.match_group(program, rivals, scarcity, &options)
        });
        self.order.next_rivalry = self.work.done + 4 * (self.work.done - before);
        outcome
    }

    /// Pairwise different nodes that compete for the node's places.
    fn rivals(&mut self, program: &Program, node: NodeId, scarcity: Scarcity) -> Step<Vec<Member>> {
        self.work.spend(self.graph.len())?;
        let members = |of: NodeId| self.open_enumeration(program, of).map_or(&[][..], |union| program.disjuncts(union));
        let wanted: FxHashSet<&Concept> = members(node).iter().collect();
        let competes = |&other: &NodeId| match scarcity {
            Scarcity::Identity => members(other).iter().any(|member| wanted.contains(member)),
            _ => !self.competitors(program, other, scarcity).is_empty(),
        };
        let all = self.graph.ids(0).filter(|&it| self.graph[it].is_live()).filter(competes).collect();
        self.pairwise_different(program, all)
    }

    /// Some of the nodes. Those that differ from most others are taken first, or among many those of the largest tags.
    pub(super) fn pairwise_different(&mut self, program: &Program, mut all: Vec<NodeId>) -> Step<Vec<Member>> {
        let sizes = self.tag_sizes(all.iter().copied());
        all.sort_by_cached_key(|&other| {
            Reverse(self.graph[other].tags.entries().iter().map(|&(tag, _)| (sizes[&tag], Reverse(tag))).max())
        });
        if all.len() <= MOST_COMPARED {
            let mut degrees: FxHashMap<NodeId, usize> = FxHashMap::default();
            for (position, &first) in all.iter().enumerate() {
                for &second in &all[..position] {
                    let differ = usize::from(self.why_rivals(program, first, second)?.is_some());
                    [first, second].into_iter().for_each(|node| *degrees.entry(node).or_default() += differ);
                }
            }
            all.sort_by_key(|node| Reverse(degrees.get(node)));
        }
        let mut rivals: Vec<Member> = Vec::new();
        'all: for other in all {
            let mut reasons = vec![self.graph[other].reason];
            for &(rival, _) in &rivals {
                let Some(why) = self.why_rivals(program, other, rival)? else { continue 'all };
                reasons.extend(why);
            }
            sort_unique(&mut reasons);
            rivals.push((other, reasons));
        }
        Ok(rivals)
    }

    /// Why two nodes differ: plainly, by disjoint edges to one neighbour, or by different neighbours under a `≤ 1`.
    fn why_rivals(&mut self, program: &Program, first: NodeId, second: NodeId) -> Step<Option<Vec<Reason>>> {
        if let Some(reasons) = self.difference(program, first, second)? {
            return Ok(Some(reasons.into()));
        }
        self.work.spend(self.graph[first].edges.len())?;
        for edge in self.graph.edges(first).filter(|edge| program.links.has_disjoints(edge.link)) {
            let is_disjoint = |other: &Edge| program.links.are_disjoint(edge.link, other.link);
            if let Some(other) = self.graph.edges_between(second, edge.to).find(is_disjoint) {
                return Ok(Some(vec![edge.reason, other.reason]));
            }
        }
        for limit in self.graph[first].limits.clone() {
            let Action::AtMost(bound @ Bound { count: 1, .. }, _) = program[limit.concept].action else { continue };
            let counted = |node: NodeId| {
                let mut along = self.graph.edges(node).filter(|edge| program.links.is_sub(edge.link, bound.link));
                along.find_map(|edge| Some((edge.to, [edge.reason, self.graph[edge.to].label.why(bound.filler)?])))
            };
            if let (Some(one), Some(other)) = (counted(first), counted(second))
                && one.0 != other.0
                && let Some(why) = self.difference(program, one.0, other.0)?
            {
                return Ok(Some([&[limit.reason][..], &one.1, &other.1, &why].concat()));
            }
        }
        Ok(None)
    }

    /// The node's places, without those that it plainly differs from.
    pub(super) fn plain_members_for(
        &mut self,
        program: &Program,
        node: NodeId,
        scarcity: Scarcity,
    ) -> Step<Option<Options<NodeId>>> {
        let Some(mut options) = self.members_for(program, node, scarcity) else { return Ok(None) };
        for (position, place) in std::mem::take(&mut options.places) {
            match if place == node { None } else { self.difference(program, node, place)? } {
                Some(why) => options.reasons.extend(why),
                None => options.places.push((position, place)),
            }
        }
        Ok(Some(options))
    }

    /// A node that its sibling blocks has no successor to take its place, and would become a rival only after the
    /// others have chosen. Once in each start, such nodes are opened. Returns whether there were any.
    pub(super) fn unblock_rivals(&mut self, program: &Program, node: NodeId, enumeration: Concept) -> bool {
        if self.order.unblocked_at == self.order.restarts {
            return false;
        }
        let is_limited = self.scarcities(program, node).iter().any(|&scarcity| scarcity != Scarcity::Identity);
        if !is_limited && !self.has_claim(program, node, enumeration) {
            return false;
        }
        self.order.unblocked_at = self.order.restarts;
        self.work.add(self.graph.len());
        let competes = |member: NodeId| self.graph.children(member).any(|it| self.graph[it].label.has(enumeration));
        let is_waiting = |&other: &NodeId| {
            let state = self.graph[other].state;
            let Fate::Blocked(blocker) = state.fate else { return false };
            !state.is_hidden && self.shared_tag(other, blocker).is_some() && competes(blocker)
        };
        let waiting: Vec<NodeId> = self.graph.ids(0).filter(is_waiting).collect();
        for &other in &waiting {
            self.renew_search_for_blocker(other);
            self.unblock(program, other);
        }
        !waiting.is_empty()
    }

    fn scarcities(&self, program: &Program, node: NodeId) -> Vec<Scarcity> {
        let mut all: Vec<Scarcity> = Vec::new();
        for (_, scarcity) in self.claims_on(program, node) {
            if !all.contains(&scarcity) {
                all.push(scarcity);
            }
        }
        all
    }
}
