//! Adds facts and edges, and draws the conclusions that need no choice and no new node.

use super::graph::{Change, Edge, Restriction};
use super::{Engine, NodeId, Reason, Step, Task};
use crate::tableau::program::{Action, Concept, Link, Program};

/// With more edges than this, a node's `≤` is not queued twice.
const HUB_DEGREE: usize = 16;

impl Engine {
    #[inline]
    pub(super) fn add(&mut self, node: NodeId, concept: Concept, reason: Reason) -> Step {
        if self.graph[node].label.holds(concept) { Ok(()) } else { self.add_new(node, concept, reason) }
    }

    /// For two reasons, whose union is made only if the fact is new.
    #[inline]
    pub(super) fn add_both(&mut self, node: NodeId, concept: Concept, first: Reason, second: Reason) -> Step {
        if self.graph[node].label.holds(concept) {
            return Ok(());
        }
        let reason = self.reasons.union(first, second);
        self.add_new(node, concept, reason)
    }

    fn add_new(&mut self, node: NodeId, concept: Concept, reason: Reason) -> Step {
        if let Some(opposite) = self.graph[node].label.why(!concept) {
            return self.clash([reason, opposite]);
        }
        self.graph.change(node, Change::Fact).label.push(concept, reason);
        self.to_propagate.push((node, concept, reason));
        Ok(())
    }

    /// A new node, with all that holds everywhere.
    pub(super) fn add_node(
        &mut self,
        program: &Program,
        parent: Option<NodeId>,
        origin: Concept,
        reason: Reason,
    ) -> Step<NodeId> {
        let node = self.graph.create(parent, false, origin, reason);
        self.add(node, origin, reason)?;
        program.everywhere.iter().try_for_each(|&concept| self.add(node, concept, reason))?;
        for position in 0..self.globals.len() {
            let (concept, why) = self.globals.entries()[position];
            self.add_both(node, concept, reason, why)?;
        }
        Ok(node)
    }

    pub(super) fn propagate(&mut self, program: &Program) -> Step {
        let mut next = 0;
        while let Some(&(node, concept, reason)) = self.to_propagate.get(next) {
            next += 1;
            if self.graph[node].is_live() {
                self.tick(1)?;
                self.touch(node);
                self.apply(program, node, concept, reason)?;
            }
        }
        self.to_propagate.clear();
        Ok(())
    }

    fn apply(&mut self, program: &Program, node: NodeId, concept: Concept, reason: Reason) -> Step {
        let behavior = &program[concept];
        behavior.implies.iter().try_for_each(|&implied| self.add(node, implied, reason))?;
        if !behavior.pairs.is_empty() {
            self.apply_pairs(&behavior.pairs, node, reason)?;
        }
        if !behavior.narrows.is_empty() && !self.graph[node].unions.is_empty() {
            self.narrow_unions(program, node, concept)?;
        }
        if behavior.is_counted {
            self.recount(program, node, concept);
        }
        self.cursor.rules_are_stale |= behavior.is_read_by_rules && node.index() < self.first_homes;
        match behavior.action {
            Action::None => {}
            Action::Choose(ref disjuncts) => {
                if self.narrow(node, disjuncts, reason)? {
                    self.graph.change(node, Change::Union).unions.push(concept);
                    self.new_tasks.push(Task::Satisfy(node, concept));
                }
            }
            Action::Spread(ref steps) => {
                for &(link, next) in steps {
                    match link {
                        Some(link) => self.spread(program, node, Restriction { link, concept: next, reason })?,
                        None => self.spread_everywhere(next, reason)?,
                    }
                }
            }
            Action::AtLeast(_) => self.to_generate.push((node, concept)),
            Action::AtMost(bound, _) => {
                self.graph.change(node, Change::Limit).limits.push(Restriction { link: bound.link, concept, reason });
                self.queue_merge(node, concept);
            }
            Action::Reach(link, nominal) => {
                let (target, merges) = self.home(program, nominal)?;
                let reason = self.reasons.union(reason, merges);
                self.connect(program, node, link, target, reason)?;
            }
            Action::Be(nominal) if nominal.index() == node.index() && node.index() < self.first_homes => {}
            Action::Be(_) => self.to_merge.push((node, concept)),
            Action::Avoid(nominal) => drop(self.home(program, nominal)?),
            Action::Loop(link) => self.connect(program, node, link, node, reason)?,
            Action::NoLoop(link) => {
                let found = self.graph.edges_between(node, node).find(|edge| program.links.is_sub(edge.link, link));
                if let Some(edge) = found {
                    return self.clash([reason, edge.reason]);
                }
            }
            Action::Restrict(ref set) => self.restrict(program, node, set, reason)?,
        }
        Ok(())
    }

    /// Goes through the shorter of the rules and the label.
    fn apply_pairs(&mut self, pairs: &[(Concept, Concept)], node: NodeId, reason: Reason) -> Step {
        let size = self.graph[node].label.len();
        self.ticks += size.min(pairs.len()) / 8;
        if pairs.len() <= 4 * size {
            for &(other, implied) in pairs {
                if let Some(why) = self.graph[node].label.get(other) {
                    self.add_both(node, implied, reason, why)?;
                }
            }
            return Ok(());
        }
        for position in 0..size {
            let (other, why) = self.graph[node].label.entries()[position];
            let first = pairs.partition_point(|pair| pair.0 < other);
            for &(_, implied) in pairs[first..].iter().take_while(|pair| pair.0 == other) {
                self.add_both(node, implied, reason, why)?;
            }
        }
        Ok(())
    }

    fn spread(&mut self, program: &Program, node: NodeId, step: Restriction) -> Step {
        self.graph.change(node, Change::Step).steps.push(step);
        self.ticks += self.graph[node].edges.len() / 8;
        for position in 0..self.graph[node].edges.len() {
            let edge = self.graph[node].edges[position];
            if program.links.is_sub(edge.link, step.link) && self.graph[edge.to].is_live() {
                self.add_both(edge.to, step.concept, step.reason, edge.reason)?;
            }
        }
        Ok(())
    }

    fn spread_everywhere(&mut self, concept: Concept, reason: Reason) -> Step {
        if self.globals.holds(concept) {
            return Ok(());
        }
        self.globals.push(concept, reason);
        for node in self.graph.ids(0) {
            if self.graph[node].is_live() && !self.graph[node].is_data {
                self.add_both(node, concept, reason, self.graph[node].reason)?;
            }
        }
        Ok(())
    }

    pub(super) fn connect(&mut self, program: &Program, from: NodeId, link: Link, to: NodeId, reason: Reason) -> Step {
        if self.graph.edges_between(from, to).any(|edge| program.links.is_sub(edge.link, link)) {
            return Ok(());
        }
        let ends = [(from, Edge { link, to, reason }), (to, Edge { link: link.inverse(), to: from, reason })];
        for (node, edge) in ends {
            self.graph.change(node, Change::Edge).edges.push(edge);
            if self.graph[node].state.parent == Some(edge.to) {
                self.graph.set_sought_at(node, 0);
            }
        }
        if program.links.has_disjoints(link) {
            let is_disjoint = |edge: &Edge| program.links.are_disjoint(link, edge.link);
            let found = self.graph.edges_between(from, to).find(is_disjoint);
            if let Some(other) = found {
                return self.clash([reason, other.reason]);
            }
            self.to_solve.extend([from, to].into_iter().filter(|&end| self.graph[end].is_data));
        }
        self.cursor.rules_are_stale |= match (self.graph[from].is_data, self.graph[to].is_data) {
            (false, false) => from.max(to).index() < self.first_homes,
            (_, true) => from.index() < self.first_homes,
            (true, _) => to.index() < self.first_homes,
        };
        ends.into_iter().try_for_each(|(node, edge)| self.follow(program, node, edge))
    }

    /// Applies what one end has to a new edge.
    fn follow(&mut self, program: &Program, node: NodeId, edge: Edge) -> Step {
        let (links, effects) = (&program.links, program.links.effects(edge.link));
        self.touch(node);
        self.ticks += 1 + self.graph[node].steps.len() / 8;
        effects.domain.iter().try_for_each(|&concept| self.add(node, concept, edge.reason))?;
        for position in 0..self.graph[node].steps.len() {
            let step = self.graph[node].steps[position];
            if links.is_sub(edge.link, step.link) {
                self.add_both(edge.to, step.concept, step.reason, edge.reason)?;
            }
        }
        for position in 0..self.graph[node].limits.len() {
            let limit = self.graph[node].limits[position];
            if links.is_sub(edge.link, limit.link) {
                self.queue_merge(node, limit.concept);
            }
        }
        if edge.to == node {
            effects.if_loop.iter().try_for_each(|&concept| self.add(node, concept, edge.reason))?;
            let forbids = |concept: Concept| {
                concept.is_negated()
                    && matches!(program[concept].action, Action::NoLoop(link) if links.is_sub(edge.link, link))
            };
            if let Some(&(_, why)) = self.graph[node].label.entries().iter().find(|entry| forbids(entry.0)) {
                return self.clash([why, edge.reason]);
            }
        }
        Ok(())
    }

    /// Queues the neighbours' `≤` that the node may count for, now that it has this concept.
    fn recount(&mut self, program: &Program, node: NodeId, concept: Concept) {
        for position in 0..self.graph[node].edges.len() {
            let edge = self.graph[node].edges[position];
            for position in 0..self.graph[edge.to].limits.len() {
                let limit = self.graph[edge.to].limits[position];
                if program.links.is_sub(edge.link.inverse(), limit.link)
                    && let Action::AtMost(bound, trigger) = program[limit.concept].action
                    && (bound.filler == concept || trigger.concept == concept)
                {
                    self.queue_merge(edge.to, limit.concept);
                }
            }
        }
    }

    pub(super) fn queue_merge(&mut self, node: NodeId, limit: Concept) {
        if self.graph[node].edges.len() <= HUB_DEGREE || self.queued_at_hubs.insert((node, limit)) {
            self.to_merge.push((node, limit));
        }
    }

    /// Queues again the work that was dropped while the node was not active.
    pub(super) fn resume(&mut self, program: &Program, node: NodeId) {
        let entry = &self.graph[node];
        self.ticks += entry.label.len() / 4;
        for &(concept, _) in entry.label.entries().iter().filter(|entry| entry.0.is_negated()) {
            if let Action::AtLeast(_) = program[concept].action {
                self.to_generate.push((node, concept));
            }
        }
        self.resume_choices(node);
    }

    pub(super) fn resume_choices(&mut self, node: NodeId) {
        self.new_tasks.extend(self.graph[node].unions.iter().map(|&union| Task::Satisfy(node, union)));
        for position in 0..self.graph[node].limits.len() {
            self.queue_merge(node, self.graph[node].limits[position].concept);
        }
    }
}
