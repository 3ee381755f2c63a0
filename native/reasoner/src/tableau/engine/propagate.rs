//! Adds facts and edges, and draws the conclusions that need no choice and no new node.

use super::graph::{Change, Edge, Restriction};
use super::ledger::Record;
use super::merge::why_no_loop;
use super::{Engine, NodeId, Reason, Step, Task};
use crate::tableau::program::{Action, Bound, Concept, Link, Program};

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
        let fact = self.admit(node, concept, reason)?;
        self.graph.change(node, Change::Fact).label.push(concept, fact);
        self.agenda.to_propagate.push((node, concept, fact, true));
        Ok(())
    }

    /// The cell for a new fact, unless its negation is known.
    #[inline]
    fn admit(&mut self, node: NodeId, concept: Concept, reason: Reason) -> Step<Reason> {
        match self.graph[node].knows(!concept) {
            Some(opposite) => self.clash([reason, opposite]),
            None => Ok(self.reasons.fact((node, concept), self.graph[node].is_root(), reason)),
        }
    }

    /// Rules a concept out. Its negation is expanded only if that needs no choice and no successor.
    pub(super) fn deny(&mut self, program: &Program, node: NodeId, concept: Concept, reason: Reason) -> Step {
        if self.graph[node].knows(!concept).is_some() {
            return Ok(());
        }
        let reason = self.reasons.union(reason, self.graph[node].reason);
        if program.tuning.semantic_branching && program.is_cheap(!concept) {
            self.add_new(node, !concept, reason)
        } else {
            self.add_passive(node, !concept, reason)
        }
    }

    pub(super) fn add_passive(&mut self, node: NodeId, concept: Concept, reason: Reason) -> Step {
        if self.graph[node].knows(concept).is_none() {
            let fact = self.admit(node, concept, reason)?;
            self.graph.change(node, Change::Passive).passive.push(concept, fact);
            self.agenda.to_propagate.push((node, concept, fact, false));
        }
        Ok(())
    }

    /// A node with an empty label. Its existence is a fact, on which all its others rest. After the first choice that
    /// fact has a cell even if it rests on none, for the cell tells a jump how far back the node reaches.
    pub(super) fn create(&mut self, parent: Option<NodeId>, is_data: bool, origin: Concept, reason: Reason) -> NodeId {
        let literal = (NodeId::from_index(self.graph.len()), Concept::TOP);
        let existence = self.reasons.fact(literal, parent.is_none() && self.levels.is_empty(), reason);
        self.graph.create(parent, is_data, origin, existence)
    }

    pub(super) fn add_root(&mut self, program: &Program, origin: Concept, reason: Reason) -> Step<NodeId> {
        let node = self.create(None, false, origin, reason);
        self.add_both(node, origin, reason, self.graph[node].reason)?;
        self.add_globals(program, node).map(|()| node)
    }

    /// Gives a new node all that holds everywhere.
    pub(super) fn add_globals(&mut self, program: &Program, node: NodeId) -> Step {
        let reason = self.graph[node].reason;
        program.everywhere.iter().try_for_each(|&concept| self.add(node, concept, reason))?;
        for position in 0..self.globals.len() {
            let (concept, why) = self.globals.entries()[position];
            self.add_both(node, concept, reason, why)?;
        }
        Ok(())
    }

    pub(super) fn propagate(&mut self, program: &Program) -> Step {
        let mut next = 0;
        while let Some(&(node, concept, reason, is_expanded)) = self.agenda.to_propagate.get(next) {
            next += 1;
            if self.graph[node].is_live() {
                self.work.spend(1)?;
                self.touch(program, node);
                self.apply_learnt(program, node, concept, reason)?;
                if !program[concept].narrows.is_empty() && !self.graph[node].unions.is_empty() {
                    self.narrow_unions(program, node, concept)?;
                }
                if is_expanded {
                    self.apply(program, node, concept, reason)?;
                }
            }
        }
        self.agenda.to_propagate.clear();
        Ok(())
    }

    fn apply(&mut self, program: &Program, node: NodeId, concept: Concept, reason: Reason) -> Step {
        let behavior = &program[concept];
        behavior.implies.iter().try_for_each(|&implied| self.add(node, implied, reason))?;
        if !behavior.pairs.is_empty() {
            self.apply_pairs(&behavior.pairs, node, reason)?;
        }
        if behavior.is_counted {
            self.recount(program, node, concept);
        }
        self.agenda.cursor.rules_are_stale |= behavior.is_read_by_rules && self.homes.is_early(node);
        match behavior.action {
            Action::None => {}
            Action::Choose(ref disjuncts) => {
                if behavior.is_enumeration {
                    self.note_enumeration(node, concept);
                }
                if self.narrow(node, disjuncts, reason)? {
                    self.graph.change(node, Change::Union).unions.push(concept);
                    self.agenda.new_tasks.push(Task::Satisfy(node, concept));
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
            Action::AtLeast(_) => {
                self.graph.change(node, Change::Demand).demands.push(concept);
                self.agenda.to_generate.push((node, concept));
                self.recount_later(node);
            }
            Action::AtMost(bound, _) => {
                self.graph.change(node, Change::Limit).limits.push(Restriction { link: bound.link, concept, reason });
                self.queue_merge(program, node, concept);
                self.recount_later(node);
            }
            Action::Reach(link, nominal) => {
                self.graph.change(node, Change::Demand).demands.push(concept);
                let (target, identity) = self.home(program, nominal)?;
                let reason = self.reasons.union(reason, identity);
                self.connect(program, node, link, target, reason)?;
            }
            Action::Be(nominal) if nominal.index() == node.index() && self.homes.is_early(node) => {}
            Action::Be(_) => self.agenda.to_merge.push((node, concept)),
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
        self.work.add(size.min(pairs.len()) / 8);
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
        self.work.add(self.graph[node].edges.len() / 8);
        for position in 0..self.graph[node].edges.len() {
            let edge = self.graph[node].edges[position];
            if program.links.is_sub(edge.link, step.link) && self.graph[edge.to].is_live() {
                self.send(node, edge, step)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn send(&mut self, node: NodeId, edge: Edge, step: Restriction) -> Step {
        if self.graph.is_child(node, edge.to) {
            self.add_to_key(edge.to, step.concept.index() as u64);
        }
        self.add_both(edge.to, step.concept, step.reason, edge.reason)
    }

    #[inline]
    pub(super) fn add_to_key(&mut self, node: NodeId, part: u64) {
        let entry = &self.graph[node];
        if entry.rank != 0 && entry.key == entry.listed_key {
            self.agenda.to_relist.push(node);
        }
        self.graph.add_to_key(node, part);
    }

    /// An enumeration that a child is in limits how many such children its parent can have.
    fn note_enumeration(&mut self, node: NodeId, union: Concept) {
        let is_noted = |record: &Record| matches!(*record, Record::Enumeration(other) if other == union);
        if let Some(parent) = self.graph[node].state.parent.filter(|&parent| self.graph[parent].has_ledger())
            && !self.graph[parent].ledger.iter().any(is_noted)
        {
            self.graph.record(parent, Record::Enumeration(union));
        }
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
                self.add_to_key(node, edge.link.number());
            }
        }
        if program.links.has_disjoints(link) {
            let is_disjoint = |edge: &Edge| program.links.are_disjoint(link, edge.link);
            let found = self.graph.edges_between(from, to).find(is_disjoint);
            if let Some(other) = found {
                return self.clash([reason, other.reason]);
            }
            self.agenda.to_solve.extend([from, to].into_iter().filter(|&end| self.graph[end].is_data));
        }
        self.agenda.cursor.rules_are_stale |= match (self.graph[from].is_data, self.graph[to].is_data) {
            (false, false) => self.homes.is_early(from.max(to)),
            (_, true) => self.homes.is_early(from),
            (true, _) => self.homes.is_early(to),
        };
        ends.into_iter().try_for_each(|(node, edge)| self.follow(program, node, edge))
    }

    /// Applies what one end has to a new edge.
    fn follow(&mut self, program: &Program, node: NodeId, edge: Edge) -> Step {
        let (links, effects) = (&program.links, program.links.effects(edge.link));
        self.touch(program, node);
        self.work.add(1 + self.graph[node].steps.len() / 8);
        effects.domain.iter().try_for_each(|&concept| self.add(node, concept, edge.reason))?;
        for position in 0..self.graph[node].steps.len() {
            let step = self.graph[node].steps[position];
            if links.is_sub(edge.link, step.link) {
                self.send(node, edge, step)?;
            }
        }
        for position in 0..self.graph[node].limits.len() {
            let limit = self.graph[node].limits[position];
            if links.is_sub(edge.link, limit.link) {
                self.review_limit(program, node, limit.concept, edge.to);
            }
        }
        if self.graph.is_safe(node, edge.to) {
            self.recount_later(node);
        }
        if edge.to == node {
            effects.if_loop.iter().try_for_each(|&concept| self.add(node, concept, edge.reason))?;
            if let Some(why) = why_no_loop(program, &self.graph[node], edge.link) {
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
                    self.review_limit(program, edge.to, limit.concept, node);
                }
            }
        }
    }

    /// A neighbour may have come to count. Arithmetic takes care of it, unless it is to be merged or made a root.
    fn review_limit(&mut self, program: &Program, node: NodeId, limit: Concept, neighbour: NodeId) {
        let is_computed = self.graph[node].has_ledger() && self.graph.is_safe(node, neighbour);
        if is_computed {
            self.recount_later(node);
        }
        if !is_computed || matches!(program[limit].action, Action::AtMost(Bound { count: 1, .. }, _)) {
            self.queue_merge(program, node, limit);
        }
    }

    pub(super) fn queue_merge(&mut self, program: &Program, node: NodeId, limit: Concept) {
        let is_hub = self.graph[node].edges.len() > program.tuning.hub_degree;
        if !is_hub || self.agenda.queued_at_hubs.insert((node, limit)) {
            self.agenda.to_merge.push((node, limit));
        }
    }

    /// Has a node that counts by arithmetic do so again.
    #[inline]
    pub(super) fn recount_later(&mut self, node: NodeId) {
        if self.graph[node].has_ledger() && !self.graph[node].state.is_uncounted {
            self.graph.state(node).is_uncounted = true;
            self.agenda.to_count.push(node);
        }
    }

    /// The same for all to which this node is a neighbour whatever is blocked.
    pub(super) fn recount_neighbours_later(&mut self, node: NodeId) {
        for position in 0..self.graph[node].edges.len() {
            let neighbour = self.graph[node].edges[position].to;
            if self.graph.is_safe(neighbour, node) {
                self.recount_later(neighbour);
            }
        }
    }

    /// Queues again the work that was dropped while the node was not active.
    pub(super) fn resume(&mut self, program: &Program, node: NodeId) {
        self.agenda.to_generate.extend(self.graph[node].demands.iter().map(|&demand| (node, demand)));
        self.recount_later(node);
        self.resume_choices(program, node);
    }

    pub(super) fn resume_choices(&mut self, program: &Program, node: NodeId) {
        self.agenda.new_tasks.extend(self.graph[node].unions.iter().map(|&union| Task::Satisfy(node, union)));
        for position in 0..self.graph[node].limits.len() {
            self.queue_merge(program, node, self.graph[node].limits[position].concept);
        }
    }

    /// Wakes a node that sleeps.
    #[inline]
    fn touch(&mut self, program: &Program, node: NodeId) {
        if node.index() < self.agenda.cursor.sleepers && !self.graph[node].state.is_woken {
            self.graph.state(node).is_woken = true;
            self.agenda.cursor.woken += 1;
            self.resume_choices(program, node);
        }
    }
}
