//! Disjunctions, and the making and reversing of choices.

use std::cmp::Reverse;

use super::graph::Fate;
use super::ledger::Record;
use super::{Decision, Engine, Level, NodeId, Reason, Step, Task};
use crate::tableau::program::{Action, Concept, Program};

impl Engine {
    /// Asserts the last disjunct that is left. Returns whether a choice is needed.
    pub(super) fn narrow(&mut self, node: NodeId, disjuncts: &[Concept], reason: Reason) -> Step<bool> {
        self.work.add(disjuncts.len() / 8);
        let entry = &self.graph[node];
        if disjuncts.iter().any(|&disjunct| entry.label.has(disjunct)) {
            return Ok(false);
        }
        let mut open = disjuncts.iter().copied().filter(|&disjunct| entry.knows(!disjunct).is_none());
        let last = open.next().unwrap_or(Concept::BOTTOM);
        if open.next().is_some() {
            return Ok(true);
        }
        let reason = self.reasons.all(disjuncts.iter().filter_map(|&disjunct| entry.knows(!disjunct)).chain([reason]));
        self.add(node, last, reason).map(|()| false)
    }

    /// Looks again at the node's disjunctions in which a new concept may have ruled something out.
    pub(super) fn narrow_unions(&mut self, program: &Program, node: NodeId, concept: Concept) -> Step {
        let (affected, present) = (&program[concept].narrows, self.graph[node].unions.len());
        let is_by_concept = affected.len() <= 4 * present;
        for position in 0..if is_by_concept { affected.len() } else { present } {
            let union = if is_by_concept { affected[position] } else { self.graph[node].unions[position] };
            if let Some(reason) = self.graph[node].label.get(union)
                && let Action::Choose(disjuncts) = &program[union].action
            {
                self.narrow(node, disjuncts, reason)?;
            }
        }
        Ok(())
    }

    /// Whether the node has the disjunction, and none of its disjuncts.
    pub(super) fn is_open(&self, program: &Program, node: NodeId, union: Concept) -> bool {
        let label = &self.graph[node].label;
        label.has(union) && !program.disjuncts(union).iter().any(|&disjunct| label.has(disjunct))
    }

    /// Does what the task needs and no choice is needed for, or else names the choice.
    pub(super) fn examine(&mut self, program: &Program, task: Task) -> Step<Option<Decision>> {
        self.agenda.cursor.rules_are_stale |= !matches!(task, Task::Satisfy(..) | Task::Adopt(..));
        match task {
            Task::Satisfy(node, _) if !self.may_choose(node) => Ok(None),
            Task::Satisfy(node, concept) => {
                let decision = match &program[concept].action {
                    Action::Choose(disjuncts) => self.choose(program, node, concept, disjuncts)?,
                    _ => self.enforce_limit(program, node, concept)?,
                };
                if decision.is_some() {
                    self.order.note_choice(concept);
                }
                Ok(decision)
            }
            Task::Settle(node, concept) => Ok(self.settle(node, concept)),
            Task::Adopt(node, concept) => {
                let entry = &self.graph[node];
                let is_blocked = matches!(entry.state.fate, Fate::Blocked(it) if self.graph[it].label.has(concept));
                let is_open = is_blocked && !entry.label.has(concept) && entry.knows(!concept).is_none();
                Ok(is_open.then_some(Decision::Disjunct(node, concept)))
            }
            Task::Compare(first, second) => {
                let is_open = self.graph[first].is_live()
                    && self.graph[second].is_live()
                    && self.difference(program, first, second)?.is_none();
                Ok(is_open.then_some(Decision::Different(first, second)))
            }
            Task::Fix(node) => {
                let Some(mut values) = self.few_values(node) else { return Ok(None) };
                let position = self.match_value(program, node, &values)?.unwrap_or(0);
                Ok(Some(Decision::Within(node, Box::new(values.swap_remove(position).into()))))
            }
        }
    }

    fn may_choose(&self, node: NodeId) -> bool {
        let is_its_turn = self.agenda.cursor.unswept.is_none_or(|first| node.index() < first);
        self.graph[node].is_active() && !self.graph[node].state.is_withheld && is_its_turn
    }

    fn choose(
        &mut self,
        program: &Program,
        node: NodeId,
        union: Concept,
        disjuncts: &[Concept],
    ) -> Step<Option<Decision>> {
        let reason = self.graph[node].label.get(union).expect("a task is about a fact");
        if !self.narrow(node, disjuncts, reason)? || self.block_if_new(program, node)? {
            return Ok(None);
        }
        // A plain start takes the member first, and the disjunct that fits it afterwards.
        let enumeration = program[union].flattened.filter(|&it| self.is_plain() && self.is_open(program, node, it));
        if let Some(enumeration) = enumeration {
            self.agenda.new_tasks.extend([enumeration, union].map(|it| Task::Satisfy(node, it)));
            return Ok(None);
        }
        if program[union].is_enumeration && self.unblock_rivals(program, node, union) {
            self.agenda.new_tasks.push(Task::Satisfy(node, union));
            return Ok(None);
        }
        self.check_capacity(program, node, union)?;
        let matched = if program[union].is_enumeration { self.match_member(program, node, disjuncts)? } else { None };
        let Some(best) = matched.or_else(|| self.most_promising(program, node, disjuncts)) else { return Ok(None) };
        if program[union].is_enumeration && self.deny_if_different(program, node, best)? {
            for &member in disjuncts {
                self.deny_if_different(program, node, member)?;
            }
            self.agenda.new_tasks.push(Task::Satisfy(node, union));
            return Ok(None);
        }
        Ok(Some(Decision::Disjunct(node, best)))
    }

    fn most_promising(&self, program: &Program, node: NodeId, disjuncts: &[Concept]) -> Option<Concept> {
        let (order, entry) = (&self.order, &self.graph[node]);
        let rank = |disjunct: Concept| if order.restarts < 2 { program[disjunct].rank } else { 0 };
        let open = disjuncts.iter().copied().filter(|&disjunct| entry.knows(!disjunct).is_none());
        open.min_by_key(|&it| (!entry.passive.has(it), Reverse(order.phase((node, it))), rank(it), order.failures(it)))
    }

    /// Rules out an open member of an enumeration that the node plainly differs from. Returns whether it did.
    fn deny_if_different(&mut self, program: &Program, node: NodeId, member: Concept) -> Step<bool> {
        let Action::Be(nominal) = program[member].action else { return Ok(false) };
        if self.graph[node].knows(!member).is_some() {
            return Ok(false);
        }
        let Some((home, identity)) = self.find_home(nominal) else { return Ok(false) };
        let Some([first, second]) = self.difference(program, node, home)? else { return Ok(false) };
        let reason = self.reasons.all([first, second, identity]);
        if self.reasons.level(reason).is_some() {
            self.order.in_the_way.insert(home);
        }
        self.deny(program, node, member, reason).map(|()| true)
    }

    /// A choice for an open disjunction about the most active fact, if there is one.
    pub(super) fn most_active_choice(&mut self, program: &Program) -> Option<Task> {
        while let Some((node, concept)) = self.order.take(self.levels.len()) {
            self.work.add(4);
            if node.index() >= self.graph.len() || !self.may_choose(node) {
                continue;
            }
            let entry = &self.graph[node];
            if entry.knows(concept).or(entry.knows(!concept)).is_some() {
                continue;
            }
            let saved = if self.order.phase((node, concept)) > 0 { concept } else { !concept };
            let is_open = |&union: &Concept| self.is_open(program, node, union);
            let mut unions = program[!saved].narrows.iter().chain(&program[saved].narrows).copied();
            if let Some(union) = unions.find(is_open) {
                self.order.prefer((node, saved));
                return Some(Task::Satisfy(node, union));
            }
        }
        None
    }

    pub(super) fn settle(&self, node: NodeId, concept: Concept) -> Option<Decision> {
        let entry = &self.graph[node];
        let is_open = entry.is_live() && !entry.label.holds(concept) && !entry.label.holds(!concept);
        is_open.then_some(Decision::Holds(node, concept))
    }

    /// Opens a level, and returns its reason.
    pub(super) fn open_level(&mut self, decision: Decision) -> Reason {
        let before = self.checkpoint();
        self.levels.push(Level { before, decision });
        self.reasons.choice(self.levels.len() - 1)
    }

    pub(super) fn decide(&mut self, program: &Program, decision: Decision) -> Step {
        if let Decision::Holds(node, concept) | Decision::Disjunct(node, concept) = decision
            && let Some((known, reason)) =
                [concept, !concept].iter().find_map(|&it| Some((it, self.graph[node].passive.get(it)?)))
        {
            debug_assert!(known == concept || matches!(decision, Decision::Holds(..)));
            return self.add(node, known, reason);
        }
        let reason = self.open_level(decision.clone());
        match decision {
            Decision::Assume => Ok(()),
            Decision::Disjunct(node, concept) | Decision::Holds(node, concept) => {
                self.add_both(node, concept, reason, self.graph[node].reason)
            }
            Decision::Same(first, second) => self.merge(program, first, second, reason),
            Decision::Different(first, second) => self.separate(&[first, second], reason),
            Decision::Within(node, set) => {
                let reason = self.reasons.union(reason, self.graph[node].reason);
                self.restrict(program, node, &set, reason)
            }
            Decision::Related(node, link, other) => {
                let reason = self.reasons.all([reason, self.graph[node].reason, self.graph[other].reason]);
                self.connect(program, node, link, other, reason)
            }
            Decision::Successor(node, proposal) => self.add_proposed(program, node, &proposal, reason),
        }
    }

    /// Asserts the negation of a choice that has been undone. Of a proposal, only these of its `claims` are denied.
    pub(super) fn reverse(&mut self, program: &Program, decision: Decision, claims: &[usize], reason: Reason) -> Step {
        match decision {
            Decision::Assume => unreachable!("the premises of a test are never reversed"),
            Decision::Disjunct(node, concept) => self.deny(program, node, concept, reason),
            Decision::Holds(node, concept) => self.add_both(node, !concept, reason, self.graph[node].reason),
            Decision::Same(first, second) => self.separate(&[first, second], reason),
            Decision::Different(first, second) => self.merge(program, first, second, reason),
            Decision::Within(node, set) => {
                let reason = self.reasons.union(reason, self.graph[node].reason);
                self.restrict(program, node, &set.complement()?, reason)
            }
            Decision::Related(node, link, other) => {
                self.graph.record(node, Record::Unrelated(link, other, reason));
                Ok(())
            }
            Decision::Successor(node, proposal) => {
                self.graph.record(node, Record::Refuted(proposal.only(claims), reason));
                Ok(())
            }
        }
    }
}
