//! The order of work, and going back after a clash.

use super::graph::Fate;
use super::{Decision, Engine, Halt, NodeId, Reason, Step, Task};
use crate::tableau::program::{Action, Concept, Nominal, Program};
use crate::{Control, Result};

/// A local attempt wakes no more nodes than this.
const MOST_WOKEN_LOCALLY: usize = 64;
/// Goals wait until all that needs no choice is done, or until a test has made this many nodes.
const MOST_NODES_BEFORE_GOALS: usize = 256;

/// That a concept holds of a nominal, or else of the test's own fresh element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tableau) struct Goal {
    pub(in crate::tableau) subject: Option<Nominal>,
    pub(in crate::tableau) concept: Concept,
}

/// How far a test goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tableau) enum Scope {
    /// To a model.
    Model,
    /// To a model, unless all the wishes fail first.
    Wishes,
    /// Through the choices of the nodes that it touches.
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tableau) enum Outcome {
    Model,
    /// The scope ended with no clash.
    Stopped,
    /// The premises contradict the axioms.
    Impossible,
    /// The premises contradict choices that were made before the test.
    Obstructed,
}

/// One run of the search.
struct Plan<'a> {
    /// Choices that are tried before all others. The first stands unless the premises refute it.
    wishes: &'a [Goal],
    scope: Scope,
    /// The levels below this are never reversed.
    floor: usize,
    /// The first node of the test, which is its fresh element if it has one.
    start: NodeId,
}

impl Engine {
    /// A model of the axioms, if they have one.
    pub(in crate::tableau) fn model(program: &Program, control: Control) -> Result<Option<Self>> {
        let mut engine = Self::empty(control, program.assertions.nominals);
        let seeded = engine.seed(program);
        let plan = Plan { wishes: &[], scope: Scope::Model, floor: 0, start: NodeId::from_index(0) };
        Ok((engine.search(program, &plan, seeded)? == Outcome::Model).then_some(engine))
    }

    fn seed(&mut self, program: &Program) -> Step {
        let (assertions, home) = (&program.assertions, |nominal: Nominal| NodeId::from_index(nominal.index()));
        for entry in &program.nominals[..assertions.nominals] {
            self.add_node(program, None, entry.concept, Reason::NONE)?;
        }
        if assertions.nominals == 0 {
            self.add_node(program, None, Concept::TOP, Reason::NONE)?;
        }
        for &(nominal, concept) in &assertions.concepts {
            self.add(home(nominal), concept, Reason::NONE)?;
        }
        for &(from, link, to) in &assertions.edges {
            self.tick(1)?;
            self.connect(program, home(from), link, home(to), Reason::NONE)?;
        }
        for (owner, link, set) in &assertions.values {
            self.tick(1)?;
            self.add_value(program, home(*owner), *link, set, Reason::NONE)?;
        }
        for members in &assertions.different {
            self.separate(&members.iter().copied().map(home).collect::<Vec<NodeId>>(), Reason::NONE)?;
        }
        self.cursor.rules_are_stale = true;
        Ok(())
    }

    /// What this model had before its first choice. Its nodes sleep until a test touches them.
    pub(in crate::tableau) fn without_choices(&self) -> Self {
        let mut base = self.clone();
        base.restore(self.levels.first().map_or_else(|| self.checkpoint(), |level| level.before));
        base.end_sweep();
        base.cursor.sleeping_tasks = std::mem::take(&mut base.cursor.top_task);
        base.cursor.sleepers = base.graph.len();
        base
    }

    #[inline]
    pub(super) fn touch(&mut self, node: NodeId) {
        if node.index() < self.cursor.sleepers && !self.graph[node].state.is_woken {
            self.graph.state(node).is_woken = true;
            self.cursor.woken += 1;
            self.resume_choices(node);
        }
    }

    /// Extends the graph by the premises, and by as many of the wishes as it can. The caller restores it afterwards.
    /// Also returns the reason of what rests on the premises alone.
    pub(in crate::tableau) fn test(
        &mut self,
        program: &Program,
        premises: &[Goal],
        wishes: &[Goal],
        scope: Scope,
    ) -> Result<(Outcome, Reason)> {
        let reason = self.open_level(Decision::Assume);
        self.cursor.next_goal = 0;
        let plan = Plan { wishes, scope, floor: self.levels.len(), start: NodeId::from_index(self.graph.len()) };
        let assumed = self.assume(program, &plan, premises, reason);
        Ok((self.search(program, &plan, assumed)?, reason))
    }

    fn assume(&mut self, program: &Program, plan: &Plan, premises: &[Goal], reason: Reason) -> Step {
        if premises.iter().chain(plan.wishes).any(|goal| goal.subject.is_none()) {
            self.add_node(program, None, Concept::TOP, reason)?;
        }
        for nominal in premises.iter().chain(plan.wishes).filter_map(|goal| goal.subject) {
            self.home(program, nominal)?;
        }
        for goal in premises {
            let (node, merges) = self.resolve(self.subject(plan, goal));
            self.add_both(node, goal.concept, reason, merges)?;
        }
        Ok(())
    }

    fn subject(&self, plan: &Plan, goal: &Goal) -> NodeId {
        goal.subject.and_then(|nominal| self.first_home(nominal)).unwrap_or(plan.start)
    }

    /// The live node that a root has become, and whether that rests on nothing but `premises`.
    pub(in crate::tableau) fn locate(&self, mut node: NodeId, premises: Reason) -> (NodeId, bool) {
        let mut is_certain = true;
        while let Fate::Merged(into, why) = self.graph[node].state.fate {
            (node, is_certain) = (into, is_certain && (why == Reason::NONE || why == premises));
        }
        (node, is_certain)
    }

    fn search(&mut self, program: &Program, plan: &Plan, mut last: Step) -> Result<Outcome> {
        let (mut clashes, mut budget) = (0, program.options.restart_after.saturating_add(self.graph.len().max(1)));
        self.restarts = 0;
        if program.options.sweep_first {
            self.cursor.unswept = Some(plan.start.index());
        }
        loop {
            let clash = match last.and_then(|()| self.expand(program, plan)) {
                Ok(outcome) => return Ok(outcome),
                Err(Halt::Failed(error)) => return Err(*error),
                Err(Halt::Clash(reason)) => reason,
            };
            let mut levels = self.reasons.levels(clash);
            if !program.options.backjumping {
                levels = (0..self.levels.len()).collect();
            }
            self.ticks += 16 + levels.len();
            clashes += 1;
            last = match levels.split_last() {
                Some((&culprit, _)) if culprit > plan.floor && clashes > budget => {
                    (clashes, budget) = (0, budget.saturating_mul(2));
                    self.restart(program, plan);
                    Ok(())
                }
                Some((&culprit, others)) if culprit >= plan.floor => self.reverse(program, culprit, others),
                _ if levels.iter().all(|level| level + 1 == plan.floor) => return Ok(Outcome::Impossible),
                _ => return Ok(Outcome::Obstructed),
            };
        }
    }

    /// Undoes all choices, and changes their order: the newest tasks first, or a sweep over the nodes by age. Each is
    /// exponentially better on some inputs. What was learnt with no choice stays, and so do the counts of failures.
    fn restart(&mut self, program: &Program, plan: &Plan) {
        self.restore(self.levels[plan.floor].before);
        self.restarts += 1;
        self.end_sweep();
        if (self.restarts % 2 == 1) != program.options.sweep_first {
            self.cursor.unswept = Some(plan.start.index());
        }
    }

    /// Gives the next node its turn. The older ones have chosen, so its label is as good as final and its block is checked.
    fn sweep(&mut self, program: &Program, next: usize) {
        if !self.validate_blocks(program) {
            let node = self.graph.ids(next).next();
            self.cursor.unswept = node.map(|_| next + 1);
            node.into_iter().for_each(|node| self.resume_choices(node));
        }
    }

    /// Gives back their tasks to the nodes that were waiting for their turn.
    fn end_sweep(&mut self) {
        for node in self.graph.ids(self.cursor.unswept.take().unwrap_or(usize::MAX)) {
            let entry = &self.graph[node];
            let concepts = entry.unions.iter().copied().chain(entry.limits.iter().map(|limit| limit.concept));
            self.new_tasks.extend(concepts.map(|concept| Task::Satisfy(node, concept)));
        }
        self.stack_new_tasks();
    }

    fn stack_new_tasks(&mut self) {
        for task in self.new_tasks.drain(..).rev() {
            self.tasks.push((task, self.cursor.top_task));
            self.cursor.top_task = self.tasks.len() as u32;
        }
    }

    fn expand(&mut self, program: &Program, plan: &Plan) -> Step<Outcome> {
        loop {
            self.tick(1)?;
            self.propagate(program)?;
            if let Some((node, concept)) = self.to_merge.pop() {
                self.identify(program, node, concept)?;
                continue;
            }
            if !self.to_solve.is_empty() {
                self.solve(program)?;
            }
            if plan.scope == Scope::Local && self.cursor.woken > MOST_WOKEN_LOCALLY {
                return Ok(Outcome::Stopped);
            }
            let is_unforked = self.levels.len() == plan.floor;
            if plan.scope == Scope::Wishes && is_unforked && self.cursor.next_goal == plan.wishes.len() {
                return Ok(Outcome::Stopped);
            }
            let is_large = self.graph.len() > plan.start.index() + MOST_NODES_BEFORE_GOALS;
            let is_wish_due = self.is_wish_due(plan);
            let is_hurried = is_wish_due && is_large;
            if !is_hurried && let Some(&(node, concept)) = self.to_generate.get(self.cursor.generated) {
                self.cursor.generated += 1;
                self.generate(program, node, concept)?;
                continue;
            }
            if is_unforked && !is_hurried && self.complete(program)? {
                continue;
            }
            self.stack_new_tasks();
            if is_wish_due || self.cursor.top_task == 0 && self.cursor.next_goal < plan.wishes.len() {
                self.wish(program, plan)?;
            } else if let Some(top) = (self.cursor.top_task as usize).checked_sub(1) {
                let (task, below) = self.tasks[top];
                match self.examine(program, task)? {
                    Some(decision) => self.decide(program, decision)?,
                    None => self.cursor.top_task = below,
                }
            } else if let Some(next) = self.cursor.unswept {
                self.sweep(program, next);
            } else if self.cursor.sleepers > 0 && plan.scope == Scope::Local {
                return Ok(Outcome::Stopped);
            } else if self.cursor.sleepers > 0 {
                (self.cursor.top_task, self.cursor.sleepers) = (self.cursor.sleeping_tasks, 0);
            } else if !self.complete(program)? && self.new_tasks.is_empty() && !self.unroll(program)? {
                return Ok(Outcome::Model);
            }
        }
    }

    /// Does the work that is put off because it looks at much of the graph. Returns whether more follows from it that
    /// needs no choice.
    fn complete(&mut self, program: &Program) -> Step<bool> {
        Ok(self.validate_blocks(program) || self.apply_rules(program)?)
    }

    /// Looks at a `{a}` or a `≤`.
    fn identify(&mut self, program: &Program, node: NodeId, concept: Concept) -> Step {
        if !self.queued_at_hubs.is_empty() {
            self.queued_at_hubs.remove(&(node, concept));
        }
        if let Action::Be(nominal) = program[concept].action {
            let Some(reason) = self.graph[node].label.get(concept).filter(|_| self.graph[node].is_live()) else {
                return Ok(());
            };
            let (home, merges) = self.home(program, nominal)?;
            let reason = self.reasons.union(reason, merges);
            return self.merge(program, node, home, reason);
        }
        if self.enforce_limit(program, node, concept)?.is_some() {
            self.new_tasks.push(Task::Satisfy(node, concept));
        }
        Ok(())
    }

    /// The wishes for one subject go together. Those for the next wait until the tasks are done, so that a wish that
    /// fails undoes little.
    fn is_wish_due(&self, plan: &Plan) -> bool {
        let next = self.cursor.next_goal;
        plan.wishes.get(next).is_some_and(|wish| next == 0 || plan.wishes[next - 1].subject == wish.subject)
    }

    fn wish(&mut self, program: &Program, plan: &Plan) -> Step {
        let wish = plan.wishes[self.cursor.next_goal];
        self.cursor.next_goal += 1;
        let (node, _) = self.locate(self.subject(plan, &wish), Reason::NONE);
        self.settle(node, wish.concept).map_or(Ok(()), |decision| self.decide(program, decision))
    }
}
