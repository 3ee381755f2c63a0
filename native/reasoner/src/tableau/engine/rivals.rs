//! *Rivals* compete for the same few places and plainly differ, though no one tag says so: they may be the successors for
//! several disjoint classes. A search that has had to start over finds some greedily, and matches them.

use std::cmp::Reverse;
use std::hash::Hash;

use super::distinct::{Member, Options, Scarcity};
use super::graph::Fate;
use super::{Engine, NodeId, Step};
use crate::lists::sort_unique;
use crate::tableau::program::Program;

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

    /// Pairwise different nodes that compete for the node's places. Those of the largest tags are taken first.
    fn rivals(&mut self, program: &Program, node: NodeId, scarcity: Scarcity) -> Step<Vec<Member>> {
        self.work.spend(self.graph.len())?;
        let enumeration = self.open_enumeration(program, node);
        let competes = |&other: &NodeId| match scarcity {
            Scarcity::Identity => enumeration.is_some_and(|union| self.is_open(program, other, union)),
            _ => self.competitor(program, other, scarcity).is_some(),
        };
        let mut all: Vec<NodeId> = self.graph.ids(0).filter(|&it| self.graph[it].is_live()).filter(competes).collect();
        let sizes = self.tag_sizes(all.iter().copied());
        all.sort_by_cached_key(|&other| {
            Reverse(self.graph[other].tags.entries().iter().map(|&(tag, _)| (sizes[&tag], Reverse(tag))).max())
        });
        let mut rivals: Vec<Member> = Vec::new();
        'all: for other in all {
            let mut reasons = vec![self.graph[other].reason];
            for &(rival, _) in &rivals {
                let Some(why) = self.difference(program, other, rival)? else { continue 'all };
                reasons.extend(why);
            }
            sort_unique(&mut reasons);
            rivals.push((other, reasons));
        }
        Ok(rivals)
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

    /// A node that its sibling blocks has no successor to take its place, and would become a rival only after the others
    /// have chosen. Once in each start, such nodes are opened. Returns whether there were any.
    pub(super) fn unblock_rivals(&mut self, program: &Program, node: NodeId) -> bool {
        if self.order.unblocked_at == self.order.restarts {
            return false;
        }
        let mut scarcities = self.scarcities(program, node);
        scarcities.retain(|&scarcity| scarcity != Scarcity::Identity);
        if scarcities.is_empty() {
            return false;
        }
        self.order.unblocked_at = self.order.restarts;
        self.work.add(self.graph.len());
        let competes = |member: NodeId| scarcities.iter().any(|&it| self.competitor(program, member, it).is_some());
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
