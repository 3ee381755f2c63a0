//! Equality and inequality of nodes.

use super::graph::{Edge, Fate, Tag};
use super::{Engine, Node, NodeId, Reason, Step};
use crate::tableau::program::{Action, Concept, Link, Program};

/// Why the link cannot lead from the node to itself: it is irreflexive or asymmetric, or the node has `¬∃link.Self`.
pub(super) fn why_no_loop(program: &Program, node: &Node, link: Link) -> Option<Reason> {
    let links = &program.links;
    if link.is_data() {
        return None;
    }
    let is_absurd = |&concept: &Concept| program[concept].implies.contains(&Concept::BOTTOM);
    if [link, link.inverse()].into_iter().any(|link| links.effects(link).if_loop.iter().any(is_absurd))
        || links.has_disjoints(link) && links.are_disjoint(link, link.inverse())
    {
        return Some(node.reason);
    }
    let forbids = |concept: Concept| match program[concept].action {
        Action::NoLoop(other) => links.is_sub(link, other) || links.is_sub(link.inverse(), other),
        _ => false,
    };
    node.label.entries().iter().find(|entry| entry.0.is_negated() && forbids(entry.0)).map(|entry| entry.1)
}

impl Engine {
    /// The live node that a root has become, and why.
    pub(super) fn resolve(&mut self, mut node: NodeId) -> (NodeId, Reason) {
        let mut reason = Reason::NONE;
        while let Fate::Merged(into, why) = self.graph[node].state.fate {
            (node, reason) = (into, self.reasons.union(reason, why));
        }
        (node, reason)
    }

    /// A root survives a tree node, and otherwise the older node does. The other's subtree is pruned: the survivor
    /// grows its own, and so merging and generating cannot feed each other for ever.
    pub(super) fn merge(&mut self, program: &Program, first: NodeId, second: NodeId, reason: Reason) -> Step {
        if first == second {
            return Ok(());
        }
        let age = |node: NodeId| (!self.graph[node].is_root(), node);
        let (into, from) = if age(first) < age(second) { (first, second) } else { (second, first) };
        let reason = self.reasons.all([reason, self.graph[from].reason, self.graph[into].reason]);
        debug_assert!(self.graph[from].is_live() && self.graph[into].is_live());
        self.recount_neighbours_later(from);
        self.prune_below(from);
        self.graph.state(from).fate = Fate::Merged(into, reason);
        self.agenda.cursor.rules_are_stale |= self.homes.is_early(from) || self.is_held_by_nominal(from);
        self.work.spend(self.graph[from].label.len() + self.graph[from].tags.len())?;
        for position in 0..self.graph[from].tags.len() {
            let (tag, why) = self.graph[from].tags.entries()[position];
            let why = self.reasons.union(why, reason);
            self.tag(into, tag, why)?;
        }
        if let Some((set, why)) = self.graph[from].values.last().cloned() {
            let why = self.reasons.union(why, reason);
            self.restrict(program, into, &set, why)?;
        }
        for position in 0..self.graph[from].label.len() {
            let (concept, why) = self.graph[from].label.entries()[position];
            self.add_both(into, concept, why, reason)?;
        }
        for position in 0..self.graph[from].passive.len() {
            let (concept, why) = self.graph[from].passive.entries()[position];
            let why = self.reasons.union(why, reason);
            self.add_passive(into, concept, why)?;
        }
        match self.graph[into].state.parent {
            None => {}
            parent if parent == self.graph[from].state.parent => {
                self.add_to_key(into, self.graph[from].origin.index() as u64)
            }
            Some(_) => self.graph.set_sought_at(into, 0),
        }
        for position in 0..self.graph[from].edges.len() {
            let edge = self.graph[from].edges[position];
            let to = if edge.to == from { into } else { edge.to };
            if self.graph[to].is_live() {
                // A neighbour that may have met a `≥` of this child has become its parent.
                if self.graph.is_child(into, to) && !self.graph[to].state.leans_on_parent {
                    self.graph.state(to).leans_on_parent = true;
                }
                let why = self.reasons.union(edge.reason, reason);
                self.connect(program, into, edge.link, to, why)?;
            }
        }
        Ok(())
    }

    fn prune_below(&mut self, top: NodeId) {
        let mut pending: Vec<NodeId> = self.graph.children(top).collect();
        while let Some(node) = pending.pop() {
            if self.graph[node].is_live() {
                pending.extend(self.graph.children(node));
                self.graph.state(node).fate = Fate::Pruned;
            }
        }
    }

    pub(super) fn fresh_tag(&mut self) -> Tag {
        self.agenda.cursor.tags += 1;
        Tag::from_index(self.agenda.cursor.tags as usize)
    }

    /// Makes the nodes pairwise different.
    pub(super) fn separate(&mut self, nodes: &[NodeId], reason: Reason) -> Step {
        let tag = self.fresh_tag();
        for &node in nodes {
            let reason = self.reasons.union(reason, self.graph[node].reason);
            self.tag(node, tag, reason)?;
        }
        Ok(())
    }

    pub(super) fn tag(&mut self, node: NodeId, tag: Tag, reason: Reason) -> Step {
        if let Some(other) = self.graph[node].tags.get(tag) {
            return self.clash([reason, other]);
        }
        self.graph.add_tag(node, tag, reason);
        self.agenda.cursor.rules_are_stale |= self.homes.is_early(node) || self.is_held_by_nominal(node);
        self.agenda.to_solve.extend(self.graph[node].is_data.then_some(node));
        Ok(())
    }

    /// The reasons why both have some tag.
    pub(super) fn shared_tag(&self, first: NodeId, second: NodeId) -> Option<[Reason; 2]> {
        let (first, second) = (&self.graph[first].tags, &self.graph[second].tags);
        let (few, many) = if first.len() <= second.len() { (first, second) } else { (second, first) };
        few.entries().iter().find_map(|&(tag, why)| Some([why, many.get(tag)?]))
    }

    /// Why two nodes cannot be merged, if that is plain from their tags, edges, values or labels.
    pub(super) fn difference(&mut self, program: &Program, first: NodeId, second: NodeId) -> Step<Option<[Reason; 2]>> {
        self.work.spend(1)?;
        if let Some(reasons) = self.shared_tag(first, second) {
            return Ok(Some(reasons));
        }
        let mut edges = self.graph.edges_between(first, second);
        let (first, second) = (&self.graph[first], &self.graph[second]);
        let parts = |edge: Edge| {
            Some([edge.reason, [first, second].into_iter().find_map(|end| why_no_loop(program, end, edge.link))?])
        };
        if let Some(reasons) = edges.find_map(parts) {
            return Ok(Some(reasons));
        }
        if let (Some(one), Some(other)) = (first.values.last(), second.values.last()) {
            return Ok(one.0.is_disjoint(&other.0)?.then_some([one.1, other.1]));
        }
        let avoids = |one: &Node, other: &Node| Some([one.knows(!other.origin)?, other.knows(other.origin)?]);
        if let Some(reasons) = avoids(first, second).or_else(|| avoids(second, first)) {
            return Ok(Some(reasons));
        }
        let (few, many) = if first.label.len() <= second.label.len() { (first, second) } else { (second, first) };
        self.work.add(few.label.len() / 2);
        Ok(few.label.entries().iter().filter(|entry| !many.label.has(entry.0)).find_map(|&(concept, why)| {
            let mut disjoint = program[concept].pairs.iter().filter(|pair| pair.1 == Concept::BOTTOM);
            Some([why, many.label.get(!concept).or_else(|| disjoint.find_map(|pair| many.label.get(pair.0)))?])
        }))
    }
}
