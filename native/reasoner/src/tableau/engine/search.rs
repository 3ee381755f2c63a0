//! The order of work, and going back after a clash.

use super::{Checkpoint, Decision, Engine, Halt, NodeId, Reason, Step, Task};
use crate::Result;
use crate::tableau::program::{Action, Concept, Nominal, Program};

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
    /// To a model, unless all the wishes fail first. A class's graph that has grown deep is finished even so, for its
    /// nodes will block those of later tests. Wishes about individuals are also given up after many clashes.
    Wishes,
    /// The same, but where the graph would grow deep it makes no successors, and then no model.
    Near,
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
    /// Choices or arithmetic from before the test are in its way. If they contradict the premises, this is the clash.
    Obstructed(Reason),
}

/// One run of the search.
pub(super) struct Plan<'a> {
    /// The premises of a test.
    goals: &'a [Goal],
    /// Choices that are tried before all others. The first stands unless the premises refute it.
    wishes: &'a [Goal],
    /// The withheld nodes that choose after the premises.
    released: &'a [NodeId],
    pub(super) scope: Scope,
    /// The levels below this are never reversed.
    pub(super) floor: usize,
    /// The first node of the test, which is its fresh element if it has one.
    pub(super) start: NodeId,
    pub(super) premises: Reason,
    /// The graph before the premises, or before the assertions.
    pub(super) before: Checkpoint,
}

impl Plan<'_> {
    fn is_about_individuals(&self) -> bool {
        self.wishes.iter().any(|wish| wish.subject.is_some())
    }
}

/// When the checks that look at much of the graph are next due. Between choices each may take as much work as all else.
/// And when the search is next to start over.
#[derive(Default)]
pub(super) struct Pace {
    next_check: usize,
    /// How many clashes one start may take, and how many of those are left. Arithmetic can go astray without any, so
    /// some of its steps count as one.
    pub(super) patience: usize,
    pub(super) patience_left: usize,
    pub(super) countings: usize,
    /// The nodes were made anew to be rid of arithmetic.
    pub(super) is_unrolled: bool,
}

impl Engine {
    /// Makes an empty graph a model of the axioms. Returns whether they have one.
    pub(in crate::tableau) fn find_model(&mut self, program: &Program) -> Result<bool> {
        let before = self.checkpoint();
        let seeded = self.seed(program);
        let plan = Plan {
            goals: &[],
            wishes: &[],
            released: &[],
            scope: Scope::Model,
            floor: 0,
            start: NodeId::from_index(0),
            premises: Reason::NONE,
            before,
        };
        Ok(self.search(program, &plan, seeded)? == Outcome::Model)
    }

    pub(super) fn seed(&mut self, program: &Program) -> Step {
        let (assertions, home) = (&program.assertions, |nominal: Nominal| NodeId::from_index(nominal.index()));
        for entry in &program.nominals[..assertions.nominals] {
            self.add_root(program, entry.concept, Reason::GIVEN)?;
        }
        if assertions.nominals == 0 {
            self.add_root(program, Concept::TOP, Reason::GIVEN)?;
        }
        for &(nominal, concept) in &assertions.concepts {
            self.add(home(nominal), concept, Reason::GIVEN)?;
        }
        for &(from, link, to) in &assertions.edges {
            self.work.spend(1)?;
            self.connect(program, home(from), link, home(to), Reason::GIVEN)?;
        }
        for (owner, link, set) in &assertions.values {
            self.work.spend(1)?;
            self.add_value(program, home(*owner), *link, set, Reason::GIVEN)?;
        }
        for members in &assertions.different {
            self.separate(&members.iter().copied().map(home).collect::<Vec<NodeId>>(), Reason::GIVEN)?;
        }
        self.agenda.cursor.rules_are_stale = true;
        Ok(())
    }

    /// What this model had before its first choice. Its nodes sleep until a test touches them.
    pub(in crate::tableau) fn without_choices(&self) -> Self {
        let mut base = self.clone();
        base.restore(self.levels.first().map_or_else(|| self.checkpoint(), |level| level.before));
        base.end_sweep();
        base.agenda.put_to_sleep(base.graph.len());
        base
    }

    /// The consistent assertions, before any `≥` has made a successor.
    pub(in crate::tableau) fn unexpanded(&self, program: &Program) -> Result<Self> {
        let mut engine = Self { is_last_resort: true, ..Self::empty(program, self.work.meter.clone()) };
        match engine.seed(program).and_then(|()| engine.draw_conclusions(program)) {
            Ok(()) => engine.agenda.stack_new_tasks(),
            Err(Halt::Failed(error)) => return Err(*error),
            Err(_) => unreachable!("the assertions have a model"),
        }
        Ok(engine)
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
        self.run(program, [premises, wishes], &[], scope)
    }

    /// Extends the graph by the premises, and then lets some withheld nodes choose.
    pub(in crate::tableau) fn test_releasing(
        &mut self,
        program: &Program,
        premises: &[Goal],
        released: &[NodeId],
    ) -> Result<Outcome> {
        Ok(self.run(program, [premises, &[]], released, Scope::Model)?.0)
    }

    fn run(
        &mut self,
        program: &Program,
        [goals, wishes]: [&[Goal]; 2],
        released: &[NodeId],
        scope: Scope,
    ) -> Result<(Outcome, Reason)> {
        let before = self.checkpoint();
        let reason = self.open_level(Decision::Assume);
        let (floor, start) = (self.levels.len(), NodeId::from_index(self.graph.len()));
        let plan = Plan { goals, wishes, released, scope, floor, start, premises: reason, before };
        let assumed = self.assume(program, &plan);
        Ok((self.search(program, &plan, assumed)?, reason))
    }

    pub(super) fn assume(&mut self, program: &Program, plan: &Plan) -> Step {
        let (premises, reason) = (plan.goals, plan.premises);
        (self.agenda.cursor.next_wish, self.agenda.cursor.older_nodes) = (0, self.graph.len());
        if premises.iter().chain(plan.wishes).any(|goal| goal.subject.is_none()) {
            self.add_root(program, Concept::TOP, reason)?;
        }
        for nominal in premises.iter().chain(plan.wishes).filter_map(|goal| goal.subject) {
            self.home(program, nominal)?;
        }
        for goal in premises {
            let (node, identity) = self.subject(program, plan, goal)?;
            let reason = self.reasons.all([reason, identity, self.graph[node].reason]);
            self.add(node, goal.concept, reason)?;
        }
        self.release(program, plan.released);
        Ok(())
    }

    /// The live node that a goal is about, and why.
    fn subject(&mut self, program: &Program, plan: &Plan, goal: &Goal) -> Step<(NodeId, Reason)> {
        match goal.subject {
            Some(nominal) => self.home(program, nominal),
            None => Ok(self.resolve(plan.start)),
        }
    }

    fn search(&mut self, program: &Program, plan: &Plan, mut last: Step) -> Result<Outcome> {
        // Starting over costs as much as the nodes that may have to choose again.
        let choosing = if plan.floor == 0 { self.graph.len() } else { self.agenda.cursor.sleepers };
        let patience = program.tuning.restart_after.saturating_add(choosing.max(1));
        let mut pace = Pace { patience, patience_left: patience + 1, ..Pace::default() };
        self.order.begin_search();
        if program.tuning.sweep_first {
            self.agenda.cursor.unswept = Some(plan.start.index());
        }
        loop {
            let mut clash = match last.and_then(|()| self.expand(program, plan, &mut pace)) {
                Ok(outcome) => {
                    log::trace!(
                        "{} clashes, {} choices, {} units of work in all",
                        self.order.clashes,
                        self.levels.len() - plan.floor,
                        self.work.done
                    );
                    return Ok(outcome);
                }
                Err(Halt::Failed(error)) => return Err(*error),
                Err(Halt::Clash(reason)) => reason,
                Err(Halt::Crowded) => return Ok(Outcome::Obstructed(Reason::NONE)),
                Err(Halt::Impatient) => {
                    last = self.restart(program, plan, &mut pace);
                    continue;
                }
            };
            if !program.tuning.backjumping {
                let choices = self.levels.iter().map(|level| Reason::from_index(level.before.reasons));
                clash = self.reasons.all(choices.chain([clash]));
            }
            self.work.add(16);
            self.order.note_clash();
            pace.patience_left = pace.patience_left.saturating_sub(1);
            last = match self.reasons.level(clash) {
                Some(culprit) if culprit > plan.floor && pace.patience_left == 0 => {
                    self.restart(program, plan, &mut pace)
                }
                Some(culprit) if culprit >= plan.floor => self.resolve_clash(program, clash, culprit, plan.floor),
                _ if self.is_forced(clash, plan.premises) => return Ok(Outcome::Impossible),
                _ => return Ok(Outcome::Obstructed(clash)),
            };
        }
    }

    /// Does all that needs neither a choice nor a new node.
    pub(super) fn draw_conclusions(&mut self, program: &Program) -> Step {
        loop {
            self.work.spend(1)?;
            self.propagate(program)?;
            let Some((node, concept)) = self.agenda.to_merge.pop() else { break };
            self.identify(program, node, concept)?;
        }
        if self.agenda.to_solve.is_empty() { Ok(()) } else { self.solve(program) }
    }

    fn expand(&mut self, program: &Program, plan: &Plan, pace: &mut Pace) -> Step<Outcome> {
        let tuning = &program.tuning;
        loop {
            self.draw_conclusions(program)?;
            let (cursor, made) = (self.agenda.cursor, self.graph.len().saturating_sub(plan.start.index()));
            let (is_unforked, is_small) = (self.levels.len() == plan.floor, made <= tuning.small_test);
            let is_deep = made > tuning.most_nodes_breadth_first;
            let has_wishes = cursor.next_wish < plan.wishes.len();
            if plan.scope == Scope::Local && cursor.woken > tuning.most_woken_locally
                || plan.scope == Scope::Wishes
                    && self.order.clashes > tuning.most_failed_wishes
                    && plan.is_about_individuals()
                || plan.scope == Scope::Near && is_unforked && !has_wishes
                || plan.scope == Scope::Wishes
                    && is_unforked
                    && !has_wishes
                    && (!is_deep || plan.is_about_individuals())
            {
                return Ok(Outcome::Stopped);
            }
            let is_wish_due = self.is_wish_due(plan);
            let is_hurried = is_wish_due && !is_small;
            if !is_hurried {
                if let Some((node, concept)) = self.agenda.next_demand(is_deep) {
                    if plan.scope == Scope::Near && is_deep && self.graph[node].depth >= tuning.near_depth {
                        self.agenda.cursor.is_cut_short = true;
                    } else {
                        self.generate(program, node, concept, is_small)?;
                    }
                    continue;
                }
                if (is_unforked || self.work.done >= pace.next_check) && self.complete(program, pace)? {
                    continue;
                }
            }
            self.agenda.stack_new_tasks();
            if is_wish_due || has_wishes && self.agenda.task().is_none() {
                self.wish(program, plan)?;
            } else if self.agenda.task().is_some() {
                self.work_on_task(program)?;
            } else if let Some(next) = cursor.unswept {
                self.sweep(program, next)?;
            } else if cursor.sleepers > 0 && plan.scope == Scope::Local || cursor.is_cut_short {
                return Ok(Outcome::Stopped);
            } else if let Some(node) = self.agenda.uncounted() {
                pace.countings += 1;
                let is_due = pace.countings.is_multiple_of(tuning.countings_per_clash);
                pace.patience_left = pace.patience_left.saturating_sub(usize::from(is_due));
                if pace.patience_left == 0 && !is_unforked {
                    return Err(Halt::Impatient);
                }
                self.count(program, node)?;
            } else if cursor.sleepers > 0 {
                self.agenda.wake_all();
            } else if !self.complete(program, pace)? && self.agenda.new_tasks.is_empty() {
                if cursor.withheld > 0 {
                    return Ok(Outcome::Stopped);
                }
                #[cfg(test)]
                self.check_model(program);
                return Ok(Outcome::Model);
            }
        }
    }

    fn work_on_task(&mut self, program: &Program) -> Step {
        let urgent = if self.is_hard(program) { self.most_active_choice(program) } else { None };
        let Some(task) = urgent.or(self.agenda.task()) else { return Ok(()) };
        match self.examine(program, task)? {
            Some(decision) => self.decide(program, decision)?,
            None if urgent.is_none() => self.agenda.finish_task(),
            None => {}
        }
        Ok(())
    }

    /// Does the work that is put off because it looks at much of the graph. Returns whether more follows from it that
    /// needs no choice.
    fn complete(&mut self, program: &Program, pace: &mut Pace) -> Step<bool> {
        let before = self.work.done;
        pace.next_check = before;
        let has_work = self.validate_blocks(program)? || self.apply_rules(program)?;
        if !has_work {
            let cost = self.work.done - before;
            pace.next_check = self.work.done + if self.is_hard(program) { cost / 8 } else { cost };
        }
        Ok(has_work)
    }

    /// Looks at a `{a}` or a `≤`.
    fn identify(&mut self, program: &Program, node: NodeId, concept: Concept) -> Step {
        if !self.agenda.queued_at_hubs.is_empty() {
            self.agenda.queued_at_hubs.remove(&(node, concept));
        }
        if let Action::Be(nominal) = program[concept].action {
            let Some(reason) = self.graph[node].label.get(concept).filter(|_| self.graph[node].is_live()) else {
                return Ok(());
            };
            let (home, identity) = self.home(program, nominal)?;
            let reason = self.reasons.union(reason, identity);
            return self.merge(program, node, home, reason);
        }
        if self.enforce_limit(program, node, concept)?.is_some() {
            self.agenda.new_tasks.push(Task::Satisfy(node, concept));
        }
        Ok(())
    }

    /// The wishes for one subject go together. Those for the next wait until the tasks are done, so that a wish that
    /// fails undoes little.
    fn is_wish_due(&self, plan: &Plan) -> bool {
        let next = self.agenda.cursor.next_wish;
        plan.wishes.get(next).is_some_and(|wish| next == 0 || plan.wishes[next - 1].subject == wish.subject)
    }

    /// Wishes can be in each other's way, and to prove that can be far harder than any one of them. So each new start
    /// makes fewer, down to those that no choice comes before.
    fn wish(&mut self, program: &Program, plan: &Plan) -> Step {
        let most_choices = plan.wishes.len() / 4_usize.saturating_pow(self.order.restarts);
        if self.order.restarts > 0 && self.levels.len() - plan.floor > most_choices {
            self.agenda.cursor.next_wish = plan.wishes.len();
            return Ok(());
        }
        let wish = plan.wishes[self.agenda.cursor.next_wish];
        // A choice needs no reason.
        let (node, _) = self.subject(program, plan, &wish)?;
        match self.settle(node, wish.concept) {
            Some(decision) => self.decide(program, decision)?,
            None => self.agenda.cursor.next_wish += 1,
        }
        Ok(())
    }
}
