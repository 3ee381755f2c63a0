//! `≥ n r.C`: making successors.
//!
//! A large `n` is not unrolled. One successor stands for all that are missing, which is a model if the node's `≤` leave
//! room for its copies. Only where they do not are more successors made, up to a limit.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::count::may_count;
use super::graph::Tag;
use super::{Engine, NodeId, Reason, Step};
use crate::Error;
use crate::tableau::program::{Action, Bound, Concept, Program};

/// The most successors that one `≥` gets.
const MOST_SUCCESSORS: usize = 4096;

/// A large `≥` on some node.
struct Abbreviation {
    bound: Bound,
    reason: Reason,
    tag: Tag,
    members: Vec<NodeId>,
}

impl Abbreviation {
    fn missing(&self) -> u64 {
        u64::from(self.bound.count).saturating_sub(self.members.len() as u64)
    }
}

impl Engine {
    pub(super) fn generate(&mut self, program: &Program, node: NodeId, concept: Concept) -> Step {
        let entry = &self.graph[node];
        let (&Action::AtLeast(bound), Some(reason)) = (&program[concept].action, entry.label.get(concept)) else {
            return Ok(());
        };
        let key = (node, concept, entry.is_root());
        if !entry.is_active()
            || bound.count > program.options.abbreviate_above && self.abbreviations.get(key).is_some()
            || self.is_witnessed(program, node, bound)
            || self.block_path(program, node)
        {
            return Ok(());
        }
        if bound.count == 1 {
            return match self.only_neighbour(program, node, bound) {
                Some((other, reasons)) => {
                    let reason = self.reasons.all(reasons.into_iter().chain([reason]));
                    self.add(other, bound.filler, reason)?;
                    self.connect(program, node, bound.link, other, reason)
                }
                None => self.add_successor(program, node, bound, reason).map(drop),
            };
        }
        let tag = self.fresh_tag();
        if bound.count <= program.options.abbreviate_above {
            return self.add_successors(program, node, bound, reason, tag, bound.count as usize);
        }
        self.abbreviations.push(key, tag);
        self.add_successors(program, node, bound, reason, tag, 1)
    }

    fn add_successor(&mut self, program: &Program, node: NodeId, bound: Bound, reason: Reason) -> Step<NodeId> {
        let successor = if bound.link.is_data() {
            self.graph.create(Some(node), true, bound.filler, reason)
        } else {
            self.add_node(program, Some(node), bound.filler, reason)?
        };
        self.add(successor, bound.filler, reason)?;
        self.connect(program, node, bound.link, successor, reason).map(|()| successor)
    }

    fn add_successors(
        &mut self,
        program: &Program,
        node: NodeId,
        bound: Bound,
        reason: Reason,
        tag: Tag,
        count: usize,
    ) -> Step {
        (0..count).try_for_each(|_| {
            let successor = self.add_successor(program, node, bound, reason)?;
            self.tag(successor, tag, reason)
        })
    }

    /// Whether enough safe neighbours are in the filler and known to differ.
    fn is_witnessed(&mut self, program: &Program, node: NodeId, bound: Bound) -> bool {
        let graph = &self.graph;
        self.ticks += graph[node].edges.len() / 8;
        let along = graph[node].edges.iter().filter(|edge| program.links.is_sub(edge.link, bound.link));
        let mut fitting = along.map(|edge| edge.to).filter(|&other| {
            graph[other].is_live() && graph[other].label.holds(bound.filler) && graph.is_safe(node, other)
        });
        if bound.count == 1 {
            return fitting.next().is_some();
        }
        let mut fitting: SmallVec<[NodeId; 8]> = fitting.collect();
        fitting.sort_unstable();
        fitting.dedup();
        let mut tags: Vec<Tag> =
            fitting.iter().flat_map(|&other| graph[other].tags.entries()).map(|entry| entry.0).collect();
        tags.sort_unstable();
        tags.chunk_by(Tag::eq).any(|members| members.len() >= bound.count as usize)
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

    /// The abbreviations that the model rests on, by node.
    fn open_abbreviations(&mut self, program: &Program) -> Vec<(NodeId, Abbreviation)> {
        let mut open = Vec::new();
        for ((node, concept, was_root), tag) in self.abbreviations.entries() {
            let entry = &self.graph[node];
            self.ticks += entry.edges.len();
            if let (&Action::AtLeast(bound), Some(reason)) = (&program[concept].action, entry.label.get(concept))
                && entry.is_active()
                && entry.is_root() == was_root
            {
                let neighbours = self.graph.edges(node).map(|edge| edge.to);
                let mut members: Vec<NodeId> = neighbours.filter(|&other| self.graph[other].tags.has(tag)).collect();
                members.sort_unstable();
                members.dedup();
                open.push((node, Abbreviation { bound, reason, tag, members }));
            }
        }
        open.retain(|entry| entry.1.missing() > 0);
        open.sort_by_key(|entry| entry.0);
        open
    }

    /// How many data values the abbreviations leave out.
    pub(super) fn missing_values(&mut self, program: &Program) -> u64 {
        let open = self.open_abbreviations(program);
        open.iter().filter(|entry| entry.1.bound.link.is_data()).map(|entry| entry.1.missing()).sum()
    }

    /// Makes more successors wherever copies would not fit. Returns whether it did.
    pub(super) fn unroll(&mut self, program: &Program) -> Step<bool> {
        let (mut has_grown, mut stuck) = (false, None);
        for group in self.open_abbreviations(program).chunk_by(|first, second| first.0 == second.0) {
            let node = group[0].0;
            for (_, one) in group {
                self.tick(self.graph[node].edges.len())?;
                if self.has_room(program, node, one, group) {
                    continue;
                }
                self.compare_counts(program, node, one)?;
                let wanted = (8 * one.members.len().max(1)).min(one.bound.count as usize).min(MOST_SUCCESSORS);
                if wanted > one.members.len() {
                    self.add_successors(program, node, one.bound, one.reason, one.tag, wanted - one.members.len())?;
                    has_grown = true;
                } else {
                    stuck = Some(one.bound.count);
                }
            }
        }
        match stuck {
            Some(count) if !has_grown => Err(Error::Unsupported(format!(
                "a cardinality of {count} needs its successors compared one by one, and the limit is {MOST_SUCCESSORS}"
            ))
            .into()),
            _ => Ok(has_grown),
        }
    }

    /// The member that the missing ones copy.
    fn pattern(&self, node: NodeId, one: &Abbreviation) -> Option<NodeId> {
        one.members.iter().copied().rfind(|&member| self.graph[member].state.parent == Some(node))
    }

    fn has_room(&self, program: &Program, node: NodeId, one: &Abbreviation, all: &[(NodeId, Abbreviation)]) -> bool {
        let Some(pattern) = self.pattern(node, one) else { return false };
        let (graph, links) = (&self.graph, &program.links);
        let rivals = graph[node].edges.len() as u64 + all.iter().map(|entry| entry.1.missing()).sum::<u64>();
        if graph[pattern].value_set().is_some_and(|set| set.count_up_to(rivals) < rivals) {
            return false;
        }
        graph[node].limits.iter().all(|limit| {
            let Action::AtMost(bound, trigger) = program[limit.concept].action else { return true };
            let counts = |other: NodeId| {
                may_count(&graph[other], bound, trigger)
                    && graph.edges_between(node, other).any(|edge| links.is_sub(edge.link, bound.link))
            };
            let copied = all.iter().filter(|entry| self.pattern(node, &entry.1).is_some_and(counts));
            let present: FxHashSet<NodeId> = graph.edges(node).map(|edge| edge.to).filter(|&to| counts(to)).collect();
            !counts(pattern)
                || present.len() as u64 + copied.map(|entry| entry.1.missing()).sum::<u64>() <= u64::from(bound.count)
        })
    }

    /// Finds the clashes that the numbers show: with a smaller `≤` that counts all the successors, or with a data range
    /// that has too few values.
    fn compare_counts(&mut self, program: &Program, node: NodeId, one: &Abbreviation) -> Step {
        let link = one.bound.link;
        let steps = self.graph[node].steps.iter().filter(|step| program.links.is_sub(link, step.link));
        let mut common: Vec<(Concept, Reason)> = steps.map(|step| (step.concept, step.reason)).collect();
        let range = &program.links.effects(link.inverse()).domain;
        common.extend(range.iter().chain([&one.bound.filler, &Concept::TOP]).map(|&concept| (concept, Reason::NONE)));
        let mut seen: FxHashSet<Concept> = common.iter().map(|entry| entry.0).collect();
        let mut next = 0;
        while let Some(&(concept, why)) = common.get(next) {
            common.extend(program[concept].implies.iter().filter(|&&more| seen.insert(more)).map(|&more| (more, why)));
            next += 1;
        }
        let is_smaller = |limit: Concept, concept: Concept| {
            matches!(program[limit].action, Action::AtMost(bound, _)
                if bound.count < one.bound.count && bound.filler == concept && program.links.is_sub(link, bound.link))
        };
        let smaller = self.graph[node].limits.iter().find_map(|limit| {
            common.iter().find(|entry| is_smaller(limit.concept, entry.0)).map(|entry| [limit.reason, entry.1])
        });
        if let Some(reasons) = smaller {
            return self.clash(reasons.into_iter().chain([one.reason]));
        }
        let mut values = pincer_owl::data::ValueSet::all();
        for &(concept, _) in &common {
            if let Action::Restrict(set) = &program[concept].action {
                values = values.intersection(set)?;
            }
        }
        if values.count_up_to(one.bound.count.into()) < one.bound.count.into() {
            return self.clash(common.iter().map(|entry| entry.1).chain([one.reason]));
        }
        Ok(())
    }
}
