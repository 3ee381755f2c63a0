//! Disjunctions, and the making and undoing of choices.

use pincer_owl::data::ValueSet;

use super::{Decision, Engine, Level, NodeId, Reason, Step, Task};
use crate::tableau::program::{Action, Concept, Program};

impl Engine {
    /// Why the disjunct is ruled out, if it is.
    #[inline]
    fn refutation(&self, node: NodeId, disjunct: Concept) -> Option<Reason> {
        let passive = || if self.refuted.len() == 0 { None } else { self.refuted.get((node, disjunct)) };
        self.graph[node].label.get(!disjunct).or_else(passive)
    }

    /// Asserts the last disjunct that is left. Returns whether a choice is needed.
    pub(super) fn narrow(&mut self, node: NodeId, disjuncts: &[Concept], reason: Reason) -> Step<bool> {
        self.ticks += disjuncts.len() / 8;
        let (mut open, mut last) = (0, Concept::BOTTOM);
        for &disjunct in disjuncts {
            if self.graph[node].label.has(disjunct) {
                return Ok(false);
            }
            if open < 2 && self.refutation(node, disjunct).is_none() {
                (open, last) = (open + 1, disjunct);
            }
        }
        if open == 2 {
            return Ok(true);
        }
        let mut reason = reason;
        for &disjunct in disjuncts {
            reason = self.reasons.union(reason, self.refutation(node, disjunct).unwrap_or(Reason::NONE));
        }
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

    /// Does what the task needs and no choice is needed for, or else names the choice.
    pub(super) fn examine(&mut self, program: &Program, task: Task) -> Step<Option<Decision>> {
        self.cursor.rules_are_stale |= !matches!(task, Task::Satisfy(..));
        match task {
            Task::Satisfy(node, _) if !self.graph[node].is_active() => Ok(None),
            Task::Satisfy(node, _) if self.cursor.unswept.is_some_and(|first| node.index() >= first) => Ok(None),
            Task::Satisfy(node, concept) => {
                let Action::Choose(disjuncts) = &program[concept].action else {
                    return self.enforce_limit(program, node, concept);
                };
                let reason = self.graph[node].label.get(concept).unwrap_or(Reason::NONE);
                if !self.narrow(node, disjuncts, reason)? || self.block_if_new(program, node) {
                    return Ok(None);
                }
                let failures = |disjunct: Concept| self.failures.get(disjunct.index()).copied().unwrap_or(0);
                let rank = |disjunct: Concept| if self.restarts < 2 { program[disjunct].rank } else { 0 };
                let open = disjuncts.iter().copied().filter(|&disjunct| self.refutation(node, disjunct).is_none());
                let best = open.min_by_key(|&disjunct| (rank(disjunct), failures(disjunct)));
                Ok(best.map(|disjunct| Decision::Disjunct(node, disjunct)))
            }
            Task::Settle(node, concept) => Ok(self.settle(node, concept)),
            Task::Compare(first, second) => {
                let is_open = self.graph[first].is_live()
                    && self.graph[second].is_live()
                    && self.difference(program, first, second)?.is_none();
                Ok(is_open.then_some(Decision::Different(first, second)))
            }
            Task::Fix(node) => Ok(self.pick_value(node).map(|value| Decision::Is(node, Box::new(value)))),
        }
    }

    pub(super) fn settle(&self, node: NodeId, concept: Concept) -> Option<Decision> {
        let entry = &self.graph[node];
        let is_open = entry.is_live() && !entry.label.holds(concept) && !entry.label.holds(!concept);
        is_open.then_some(Decision::Holds(node, concept))
    }

    /// Opens a level, and returns its reason.
    pub(super) fn open_level(&mut self, decision: Decision) -> Reason {
        let before = self.checkpoint();
        let reason = self.reasons.level(self.levels.len());
        self.levels.push(Level { before, decision, reason });
        reason
    }

    pub(super) fn decide(&mut self, program: &Program, decision: Decision) -> Step {
        let reason = self.open_level(decision.clone());
        self.state(program, decision, true, reason)
    }

    /// Goes back to the last of the levels that a clash rests on, and takes the other branch there.
    pub(super) fn reverse(&mut self, program: &Program, culprit: usize, others: &[usize]) -> Step {
        let Level { before, decision, .. } = self.levels[culprit].clone();
        self.restore(before);
        let reason = self.reasons.all(others.iter().map(|&level| self.levels[level].reason));
        self.state(program, decision, false, reason)
    }

    fn state(&mut self, program: &Program, decision: Decision, holds: bool, reason: Reason) -> Step {
        match (decision, holds) {
            (Decision::Assume, _) => Ok(()),
            (Decision::Disjunct(node, disjunct), false) => self.refute(program, node, disjunct, reason),
            (Decision::Disjunct(node, concept) | Decision::Holds(node, concept), _) => {
                self.add_both(node, if holds { concept } else { !concept }, reason, self.graph[node].reason)
            }
            (Decision::Same(first, second), true) | (Decision::Different(first, second), false) => {
                self.merge(program, first, second, reason)
            }
            (Decision::Same(first, second) | Decision::Different(first, second), _) => {
                self.separate(&[first, second], reason)
            }
            (Decision::Is(node, value), _) => {
                let set = ValueSet::from(*value);
                let reason = self.reasons.union(reason, self.graph[node].reason);
                self.restrict(program, node, &if holds { set } else { set.complement()? }, reason)
            }
        }
    }

    fn refute(&mut self, program: &Program, node: NodeId, disjunct: Concept, reason: Reason) -> Step {
        if program.options.least_failing_first {
            self.failures.resize(program.len(), 0);
            self.failures[disjunct.index()] = self.failures[disjunct.index()].saturating_add(1);
        }
        let is_cheap = match program[!disjunct].action {
            Action::Choose(_) | Action::AtMost(..) => false,
            Action::AtLeast(bound) => bound.count == 1,
            _ => true,
        };
        if is_cheap && program.options.semantic_branching {
            return self.add_both(node, !disjunct, reason, self.graph[node].reason);
        }
        self.refuted.push((node, disjunct), reason);
        self.narrow_unions(program, node, !disjunct)
    }
}
