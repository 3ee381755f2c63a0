//! `≤ n r.C`: choosing which neighbours are in `C`, merging them, and making roots of those that a root counts.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::{Fate, Tag};
use super::{Decision, Engine, Node, NodeId, Reason, Step};
use crate::tableau::program::{Action, Bound, Concept, Program, Trigger};

/// A neighbour that counts, with the reasons for its edge and for its being in the filler.
#[derive(Clone, Copy)]
struct Counted {
    node: NodeId,
    reasons: [Reason; 2],
}

/// Whether the model may have the node in the filler. Without the trigger it does not.
pub(super) fn may_count(node: &Node, bound: Bound, trigger: Trigger) -> bool {
    (node.label.holds(trigger.concept) || node.label.holds(bound.filler)) && !node.label.holds(!bound.filler)
}

impl Engine {
    /// Takes a step towards satisfying the `≤`, or names the choice that it needs. After a step it is queued again.
    pub(super) fn enforce_limit(&mut self, program: &Program, node: NodeId, limit: Concept) -> Step<Option<Decision>> {
        let entry = &self.graph[node];
        let (Action::AtMost(bound, trigger), Some(reason)) = (&program[limit].action, entry.label.get(limit)) else {
            return Ok(None);
        };
        let most = bound.count as usize;
        if !entry.is_active() || entry.edges.len() <= most && !entry.is_root() {
            return Ok(None);
        }
        self.ticks += entry.edges.len() / 4;
        let (mut counted, mut undecided) = (SmallVec::<[Counted; 8]>::new(), SmallVec::<[NodeId; 8]>::new());
        let mut stranger = None;
        for edge in entry.edges.iter().filter(|edge| program.links.is_sub(edge.link, bound.link)) {
            let other = &self.graph[edge.to];
            if !other.is_live() || !may_count(other, *bound, *trigger) {
                continue;
            }
            let by_trigger = || other.label.why(trigger.concept).filter(|_| trigger.is_exact);
            let why = other.label.why(bound.filler).or_else(by_trigger);
            let member = why.map(|why| Counted { node: edge.to, reasons: [edge.reason, why] });
            match member {
                _ if !self.graph.is_safe(node, edge.to) => {
                    stranger =
                        stranger.filter(|&(_, known): &(_, Option<_>)| known.is_some()).or(Some((edge.to, member)));
                }
                Some(member) => counted.push(member),
                None => undecided.push(edge.to),
            }
        }
        if counted.len() + undecided.len() <= most && stranger.is_none() {
            return Ok(None);
        }
        counted.sort_by_key(|member| member.node);
        counted.dedup_by_key(|member| member.node);
        undecided.sort_unstable();
        undecided.dedup();
        let decision = match stranger {
            _ if counted.len() > most => self.reduce(program, &counted, most, reason)?,
            Some((_, Some(stranger))) => self.introduce(program, stranger, &counted, most, reason)?,
            Some((stranger, None)) => Some(Decision::Holds(stranger, !bound.filler)),
            None if counted.len() + undecided.len() > most => Some(Decision::Holds(undecided[0], !bound.filler)),
            None => return Ok(None),
        };
        if decision.is_none() {
            self.queue_merge(node, limit);
        }
        Ok(decision)
    }

    fn merge_counted(&mut self, program: &Program, first: Counted, second: Counted, limit: Reason) -> Step {
        let reason = self.reasons.all([limit].into_iter().chain(first.reasons).chain(second.reasons));
        self.merge(program, first.node, second.node, reason)
    }

    /// Grows a set of pairwise different neighbours until it is too large, or the next one might join a member.
    fn reduce(&mut self, program: &Program, counted: &[Counted], most: usize, limit: Reason) -> Step<Option<Decision>> {
        if most == 1 {
            return self.merge_counted(program, counted[0], counted[1], limit).map(|()| None);
        }
        let tag = self.commonest_tag(counted);
        let why_tagged = |member: &Counted| self.graph[member.node].tags.get(tag?);
        let (mut apart, others): (Vec<Counted>, Vec<Counted>) =
            counted.iter().partition(|member| why_tagged(member).is_some());
        apart.truncate(most + 1);
        let mut reasons: Vec<Reason> = apart.iter().filter_map(why_tagged).collect();
        for next in others.into_iter().take(most + 1 - apart.len()) {
            for member in &apart {
                match self.difference(program, member.node, next.node)? {
                    Some(why) => reasons.extend(why.into_iter().filter(|&why| why != Reason::NONE)),
                    None => return Ok(Some(Decision::Same(member.node, next.node))),
                }
            }
            apart.push(next);
            reasons.sort_unstable();
            reasons.dedup();
        }
        self.clash(reasons.into_iter().chain(apart.iter().flat_map(|member| member.reasons)).chain([limit]))
    }

    fn commonest_tag(&mut self, counted: &[Counted]) -> Option<Tag> {
        let mut sizes: FxHashMap<Tag, usize> = FxHashMap::default();
        for member in counted {
            let tags = self.graph[member.node].tags.entries();
            self.ticks += tags.len();
            tags.iter().for_each(|&(tag, _)| *sizes.entry(tag).or_default() += 1);
        }
        sizes.into_iter().max_by_key(|&(tag, size)| (size, std::cmp::Reverse(tag))).map(|(tag, _)| tag)
    }

    /// Nominal introduction. A root counts a node of another tree, which blocking could copy without end. Either that
    /// is one of the roots that it counts, or it differs from them all and becomes a root. So each `≤ n` makes at most
    /// `n + 1` roots on a branch.
    fn introduce(
        &mut self,
        program: &Program,
        stranger: Counted,
        counted: &[Counted],
        most: usize,
        limit: Reason,
    ) -> Step<Option<Decision>> {
        for &root in counted {
            if !self.graph[root.node].is_root() {
                continue;
            }
            if most == 1 {
                return self.merge_counted(program, root, stranger, limit).map(|()| None);
            }
            if self.difference(program, root.node, stranger.node)?.is_none() {
                return Ok(Some(Decision::Same(root.node, stranger.node)));
            }
        }
        let state = self.graph.state(stranger.node);
        (state.parent, state.fate, state.is_hidden) = (None, Fate::Open, false);
        self.reveal(program, stranger.node);
        Ok(None)
    }
}
