//! Finds the matches of a rule's body in the graph.

use pincer_owl::data::{BuiltIn, Value, ValueSet};
use pincer_owl::{LiteralId, descend};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::Edge;
use super::{Engine, NodeId, Reason, Step, Task};
use crate::tableau::program::{Action, Concept, Conclusion, Condition, Link, Program, Rule, Slot};

/// Data values are equal in the model just if these are. A node with many possible values takes one of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Known(Value),
    Unknown(LiteralId),
    Own(NodeId),
}

/// What a slot stands for: a node, or a value that a constant or a built-in gives.
#[derive(Clone, Debug)]
pub(super) enum Binding {
    Node(NodeId),
    Value(ValueSet),
}

/// The values that individuals have had in some round. Going back leaves them as they are, so they include all that the
/// individuals have now.
#[derive(Clone, Debug, Default)]
pub(super) struct Owners {
    /// In order, each individual with the node of the value.
    pub(super) by_value: FxHashMap<Identity, SmallVec<[(NodeId, NodeId); 1]>>,
    /// Whether any had several possible values.
    pub(super) has_unfixed: bool,
}

/// An instance of a rule whose body holds and whose head does not.
pub(super) struct Match {
    pub(super) bindings: Vec<Option<Binding>>,
    pub(super) reason: Reason,
}

pub(super) struct Join<'a> {
    pub(super) engine: &'a mut Engine,
    pub(super) program: &'a Program,
    pub(super) rule: &'a Rule,
    pub(super) plan: &'a [Condition],
    pub(super) bindings: Vec<Option<Binding>>,
    /// Why the conditions so far hold.
    pub(super) reasons: Vec<Reason>,
    /// The conditions so far that hold in the model only for want of a choice.
    pub(super) doubts: Vec<Task>,
    pub(super) matches: Vec<Match>,
}

impl Binding {
    /// With the reason for the value.
    pub(super) fn identity(&self, engine: &Engine) -> (Option<Identity>, Reason) {
        let of = |set: &ValueSet| {
            set.single().cloned().map(Identity::Known).or_else(|| set.single_unknown().map(Identity::Unknown))
        };
        match *self {
            Binding::Value(ref set) => (of(set), Reason::NONE),
            Binding::Node(node) => (engine.graph[node].values.last())
                .and_then(|(set, why)| Some((Some(of(set)?), *why)))
                .unwrap_or((Some(Identity::Own(node)), Reason::NONE)),
        }
    }
}

impl Join<'_> {
    fn binding(&self, slot: Slot) -> &Binding {
        self.bindings[slot.index()].as_ref().expect("the plan binds a slot before it reads it")
    }

    fn node(&self, slot: Slot) -> NodeId {
        match *self.binding(slot) {
            Binding::Node(node) => node,
            Binding::Value(_) => unreachable!("an individual is always bound to a node"),
        }
    }

    /// Goes on from this step of the plan.
    pub(super) fn run(&mut self, step: usize) -> Step {
        self.engine.work.spend(1)?;
        let Some(condition) = self.plan.get(step) else { return self.conclude() };
        let why = |node: NodeId, concept: Concept| self.engine.graph[node].label.why(concept);
        match *condition {
            Condition::Named(slot) => self.scan(step + 1, slot, (0..self.engine.homes.early).map(NodeId::from_index)),
            Condition::Class(class, slot) => self.proceed_if(step, why(self.node(slot), class).map(|found| [found])),
            Condition::Path(list, from, to) => {
                let marker = self.program.rules.reach[list].1[self.node(from).index()];
                self.proceed_if(step, why(self.node(to), marker).map(|found| [found]))
            }
            Condition::Edge(link, from, to) if self.bindings[to.index()].is_some() => {
                self.proceed_if(step, self.why_related(link, from, to, |_| true))
            }
            Condition::Edge(link, from, to) => self.follow(step, link, self.node(from), to),
            Condition::Owner(link, owner, value) => {
                let (identity, why_value) = self.binding(value).identity(self.engine);
                for (node, edge) in identity.map_or_else(Vec::new, |it| self.edges_to(&it, link)) {
                    let why_held = Binding::Node(edge.to).identity(self.engine).1;
                    let why_named = self.why_named(node).unwrap_or(Reason::NONE);
                    self.bind(step, owner, node, &[why_value, why_held, why_named, edge.reason])?;
                }
                Ok(())
            }
            Condition::InRange(range, value) => match (self.why_in_range(range, value)?, self.binding(value)) {
                (None, &Binding::Node(node)) if self.why_in_range(!range, value)?.is_none() => {
                    self.doubt(step, Task::Settle(node, !range))
                }
                (found, _) => self.proceed_if(step, found.map(|found| [found])),
            },
            Condition::Same(first, second) => {
                self.proceed_if(step, (self.node(first) == self.node(second)).then_some([]))
            }
            Condition::Different(first, second) => match (self.node(first), self.node(second)) {
                (first, second) if first == second => Ok(()),
                (first, second) => match self.engine.difference(self.program, first, second)? {
                    None => self.doubt(step, Task::Compare(first, second)),
                    found => self.proceed_if(step, found),
                },
            },
            Condition::BuiltIn(built_in, ref slots) => self.compute(step, built_in, slots),
        }
    }

    /// The edges along a link from named individuals to a value.
    fn edges_to(&mut self, value: &Identity, link: Link) -> Vec<(NodeId, Edge)> {
        let (engine, links) = (&*self.engine, &self.program.links);
        let (graph, noted) = (&engine.graph, engine.owners.by_value.get(value).map_or(&[][..], |noted| noted));
        let is_current = |&&(owner, held): &&(NodeId, NodeId)| {
            let are_there = held.index() < graph.len() && graph[held].is_live() && graph[owner].is_live();
            are_there
                && self.why_named(owner).is_some()
                && Binding::Node(held).identity(engine).0.as_ref() == Some(value)
        };
        let current = noted.iter().filter(is_current);
        let edges = current.flat_map(|&(owner, held)| graph.edges_between(owner, held).map(move |edge| (owner, edge)));
        let (found, work) = (edges.filter(|(_, edge)| links.is_sub(edge.link, link)).collect(), noted.len());
        self.engine.work.add(work);
        found
    }

    /// Binds each of the nodes that is a named individual, and goes on from this step of the plan.
    pub(super) fn scan(&mut self, step: usize, slot: Slot, nodes: impl Iterator<Item = NodeId>) -> Step {
        for node in nodes {
            if let Some(reason) = self.why_named(node).filter(|_| self.engine.graph[node].is_live()) {
                self.bindings[slot.index()] = Some(Binding::Node(node));
                self.reasons.push(reason);
                descend(|| self.run(step))?;
                self.reasons.pop();
            }
        }
        self.bindings[slot.index()] = None;
        Ok(())
    }

    fn proceed(&mut self, step: usize, reasons: &[Reason]) -> Step {
        let before = self.reasons.len();
        self.reasons.extend(reasons);
        descend(|| self.run(step + 1))?;
        self.reasons.truncate(before);
        Ok(())
    }

    fn proceed_if<const N: usize>(&mut self, step: usize, reasons: Option<[Reason; N]>) -> Step {
        reasons.map_or(Ok(()), |reasons| self.proceed(step, &reasons))
    }

    fn bind(&mut self, step: usize, slot: Slot, node: NodeId, reasons: &[Reason]) -> Step {
        self.bindings[slot.index()] = Some(Binding::Node(node));
        self.proceed(step, reasons)?;
        self.bindings[slot.index()] = None;
        Ok(())
    }

    fn doubt(&mut self, step: usize, task: Task) -> Step {
        self.doubts.push(task);
        self.proceed(step, &[])?;
        self.doubts.pop();
        Ok(())
    }

    fn why_named(&self, node: NodeId) -> Option<Reason> {
        self.engine.graph[node].label.get(self.program.rules.named?)
    }

    fn follow(&mut self, step: usize, link: Link, from: NodeId, to: Slot) -> Step {
        for position in 0..self.engine.graph[from].edges.len() {
            let edge = self.engine.graph[from].edges[position];
            if self.program.links.is_sub(edge.link, link)
                && self.engine.graph[edge.to].is_live()
                && let Some(why) = if link.is_data() { Some(Reason::NONE) } else { self.why_named(edge.to) }
            {
                self.bind(step, to, edge.to, &[edge.reason, why])?;
            }
        }
        Ok(())
    }

    fn why_related(&self, link: Link, from: Slot, to: Slot, is_seen: impl Fn(NodeId) -> bool) -> Option<[Reason; 3]> {
        let is_along = |edge: &Edge| self.program.links.is_sub(edge.link, link);
        if !link.is_data() {
            let edge = self.engine.graph.edges_between(self.node(from), self.node(to)).find(is_along)?;
            return Some([edge.reason; 3]);
        }
        let (wanted, why_wanted) = self.binding(to).identity(self.engine);
        self.engine.graph.edges(self.node(from)).filter(|edge| is_along(edge) && is_seen(edge.to)).find_map(|edge| {
            let (held, why_held) = Binding::Node(edge.to).identity(self.engine);
            (held == wanted).then_some([edge.reason, why_wanted, why_held])
        })
    }

    fn why_in_range(&self, range: Concept, value: Slot) -> Step<Option<Reason>> {
        let (set, reason) = match *self.binding(value) {
            Binding::Value(ref set) => (set.clone(), Reason::NONE),
            Binding::Node(node) => match self.engine.graph[node].label.why(range) {
                None => self.engine.values_of(node),
                found => return Ok(found),
            },
        };
        Ok(match &self.program[range].action {
            Action::Restrict(wider) => set.is_subset(wider)?.then_some(reason),
            _ => (range == Concept::TOP).then_some(Reason::NONE),
        })
    }

    /// A built-in sees known values only.
    fn compute(&mut self, step: usize, built_in: BuiltIn, slots: &[Slot]) -> Step {
        let (mut arguments, mut reasons) = (Vec::new(), Vec::new());
        for slot in slots {
            match self.bindings[slot.index()].as_ref().map(|binding| binding.identity(self.engine)) {
                None => arguments.push(None),
                Some((Some(Identity::Known(value)), reason)) => {
                    arguments.push(Some(value));
                    reasons.push(reason);
                }
                Some(_) => return Ok(()),
            }
        }
        self.engine.work.spend(16)?;
        let outputs = || (0..slots.len()).filter(|&position| arguments[position].is_none());
        for solution in built_in.solutions(&arguments)? {
            if outputs()
                .all(|one| outputs().all(|other| slots[one] != slots[other] || solution[one] == solution[other]))
            {
                outputs().for_each(|one| {
                    self.bindings[slots[one].index()] = Some(Binding::Value(solution[one].clone().into()))
                });
                self.proceed(step, &reasons)?;
            }
        }
        outputs().for_each(|one| self.bindings[slots[one].index()] = None);
        Ok(())
    }

    fn conclude(&mut self) -> Step {
        let mut is_satisfied = !self.rule.head.is_empty();
        for &conclusion in &self.rule.head {
            is_satisfied = is_satisfied && self.holds(conclusion)?;
        }
        match self.doubts.first() {
            _ if is_satisfied => {}
            Some(&doubt) => self.engine.agenda.new_tasks.push(doubt),
            None => {
                let reason = self.engine.reasons.all(self.reasons.iter().copied());
                self.matches.push(Match { bindings: self.bindings.clone(), reason });
            }
        }
        Ok(())
    }

    fn holds(&mut self, conclusion: Conclusion) -> Step<bool> {
        Ok(match conclusion {
            Conclusion::Holds(concept, slot) => match *self.binding(slot) {
                Binding::Node(node) => self.engine.graph[node].label.holds(concept),
                Binding::Value(ref set) => match &self.program[concept].action {
                    Action::Restrict(range) => !set.is_disjoint(range)?,
                    _ => concept == Concept::TOP,
                },
            },
            Conclusion::Edge(link, from, to) => {
                self.why_related(link, from, to, |it| self.engine.is_kept(it)).is_some()
            }
            Conclusion::Same(first, second) => self.node(first) == self.node(second),
            Conclusion::Different(first, second) => {
                let (first, second) = (self.node(first), self.node(second));
                first != second && self.engine.shared_tag(first, second).is_some()
            }
        })
    }
}
