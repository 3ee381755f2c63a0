//! `≤ n r.C` among a few neighbours: choosing which are in `C`, merging them, and making roots of those that a root
//! counts. Where a node counts by arithmetic, its children are merged only under `≤ 1`.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::{Fate, Tag};
use super::{Decision, Engine, Halt, Node, NodeId, Reason, Step};
use crate::lists::sort_unique;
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
        self.work.add(entry.edges.len() / 4);
        let (mut counted, mut undecided) = (SmallVec::<[Counted; 8]>::new(), SmallVec::<[NodeId; 8]>::new());
        let (mut stranger, mut strangers, is_computed) = (None, Vec::new(), most > 1 && entry.has_ledger());
        for edge in entry.edges.iter().filter(|edge| program.links.is_sub(edge.link, bound.link)) {
            let other = &self.graph[edge.to];
            if !other.is_live()
                || !may_count(other, *bound, *trigger)
                || is_computed && self.graph.is_child(node, edge.to)
            {
                continue;
            }
            let by_trigger = || other.label.why(trigger.concept).filter(|_| trigger.is_exact);
            let why = other.label.why(bound.filler).or_else(by_trigger);
            let member = why.map(|why| Counted { node: edge.to, reasons: [edge.reason, why] });
            match member {
                _ if !self.graph.is_safe(node, edge.to) => {
                    strangers.extend(member);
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
        sort_unique(&mut undecided);
        let has_children = || {
            counted.iter().map(|it| it.node).chain(undecided.iter().copied()).any(|it| self.graph.is_child(node, it))
        };
        if most > 1 && counted.len() + undecided.len() > most.max(self.counting_limits(program).1) && has_children() {
            self.open_ledger(node);
            self.queue_merge(program, node, limit);
            return Ok(None);
        }
        self.check_crowd(program, [&counted, &strangers], most, reason)?;
        let decision = match stranger {
            _ if counted.len() > most => self.reduce(program, &counted, most, reason)?,
            Some((_, Some(stranger))) => self.introduce(program, stranger, &counted, most, reason)?,
            Some((stranger, None)) => Some(Decision::Holds(stranger, !bound.filler)),
            None if counted.len() + undecided.len() > most => Some(Decision::Holds(undecided[0], !bound.filler)),
            None => return Ok(None),
        };
        if decision.is_none() {
            self.queue_merge(program, node, limit);
        }
        Ok(decision)
    }

    fn merge_counted(&mut self, program: &Program, first: Counted, second: Counted, limit: Reason) -> Step {
        let reason = self.reasons.all([limit].into_iter().chain(first.reasons).chain(second.reasons));
        self.merge(program, first.node, second.node, reason)
    }

    /// More neighbours count than the limit allows: two of them are the same, or it is a clash.
    fn reduce(&mut self, program: &Program, counted: &[Counted], most: usize, limit: Reason) -> Step<Option<Decision>> {
        if most == 1 {
            return self.merge_counted(program, counted[0], counted[1], limit).map(|()| None);
        }
        let (mut nodes, mut reasons): (Vec<NodeId>, _) = (counted.iter().map(|it| it.node).collect(), vec![limit]);
        if let Some(decision) = self.tell_apart(program, &mut nodes, most + 1, &mut reasons)? {
            return Ok(Some(decision));
        }
        nodes.sort_unstable();
        reasons.extend(counted.iter().filter(|it| nodes.binary_search(&it.node).is_ok()).flat_map(|it| it.reasons));
        self.clash(reasons)
    }

    /// Clashes if too many of the counted nodes and the strangers plainly differ, mostly by one tag. Nominal
    /// introduction would find that only after each way to merge them with the roots.
    fn check_crowd(
        &mut self,
        program: &Program,
        [counted, strangers]: [&[Counted]; 2],
        most: usize,
        limit: Reason,
    ) -> Step {
        if most == 1 || strangers.is_empty() || counted.len() + strangers.len() <= most {
            return Ok(());
        }
        let mut crowd = [counted, strangers].concat();
        crowd.sort_by_key(|member| member.node);
        crowd.dedup_by_key(|member| member.node);
        if crowd.len() <= most {
            return Ok(());
        }
        for (tag, size) in self.tag_sizes(crowd.iter().map(|member| member.node)) {
            if 2 * size <= most {
                continue;
            }
            let (mut different, others): (Vec<Counted>, Vec<Counted>) =
                crowd.iter().partition(|member| self.graph[member.node].tags.get(tag).is_some());
            for other in others {
                if different.len() <= most && self.differs_from_all(program, other.node, &different)? {
                    different.push(other);
                }
            }
            if different.len() > most {
                self.reduce(program, &different, most, limit)?;
            }
        }
        Ok(())
    }

    fn differs_from_all(&mut self, program: &Program, node: NodeId, others: &[Counted]) -> Step<bool> {
        for other in others {
            if self.difference(program, node, other.node)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Cuts the nodes down to so many that are pairwise different, and adds why; or names two that might be the same.
    pub(super) fn tell_apart(
        &mut self,
        program: &Program,
        nodes: &mut Vec<NodeId>,
        count: usize,
        reasons: &mut Vec<Reason>,
    ) -> Step<Option<Decision>> {
        let sizes = self.tag_sizes(nodes.iter().copied());
        let tag = sizes.into_iter().max_by_key(|&(tag, size)| (size, std::cmp::Reverse(tag))).map(|(tag, _)| tag);
        let why_tagged = |node: &NodeId| self.graph[*node].tags.get(tag?);
        nodes.sort_by_key(|node| why_tagged(node).is_none());
        nodes.truncate(count);
        let tagged = nodes.partition_point(|node| why_tagged(node).is_some());
        reasons.extend(nodes.iter().filter_map(why_tagged));
        for (position, &next) in nodes.iter().enumerate().skip(tagged) {
            for &member in &nodes[..position] {
                match self.difference(program, member, next)? {
                    Some(why) => reasons.extend(why),
                    None => return Ok(Some(Decision::Same(member, next))),
                }
            }
        }
        sort_unique(reasons);
        Ok(None)
    }

    /// How many of the nodes have each tag.
    pub(super) fn tag_sizes(&mut self, nodes: impl Iterator<Item = NodeId>) -> FxHashMap<Tag, usize> {
        let mut sizes: FxHashMap<Tag, usize> = FxHashMap::default();
        for node in nodes {
            let tags = self.graph[node].tags.entries();
            self.work.add(tags.len());
            tags.iter().for_each(|&(tag, _)| *sizes.entry(tag).or_default() += 1);
        }
        sizes
    }

    /// Nominal introduction, after Motik, Shearer and Horrocks, *Hypertableau Reasoning for Description Logics*. A root
    /// counts a node of another tree, which blocking could copy without end. Either that is one of the roots that it
    /// counts, or it differs from them all and becomes a root. So each `≤ n` makes at most `n + 1` roots on a branch.
    fn introduce(
        &mut self,
        program: &Program,
        stranger: Counted,
        counted: &[Counted],
        most: usize,
        limit: Reason,
    ) -> Step<Option<Decision>> {
        let is_older = stranger.node.index() < self.agenda.cursor.older_nodes;
        if most > 1 && is_older && self.reasons.level(self.graph[stranger.node].reason).is_some() {
            return Err(Halt::Crowded);
        }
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
        self.recount_neighbours_later(stranger.node);
        Ok(None)
    }
}
