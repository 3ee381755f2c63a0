//! Runs tests against one consistent ontology, touching as little of its model as it can.
//!
//! A test first extends the model of the assertions, whose choices stay as they are. That finds a model, or a proof
//! that uses none of those choices. If it finds neither, it starts again from what the assertions give without any
//! choice.

use super::engine::{Checkpoint, Engine, Goal, Graph, Node, NodeId, Outcome, Reason, Scope};
use super::program::{Concept, Nominal, Program, Trigger};
use super::repair::{Attempt, repair};
use crate::Result;
use crate::meter::Meter;

#[derive(Clone, Debug)]
pub(super) struct Prover {
    model: Engine,
    /// The model, without the tests that were kept.
    bare: Checkpoint,
    is_consistent: Option<bool>,
    base: Option<Engine>,
    pub(super) tests: usize,
}

/// A concept that may or may not hold of something.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) concept: Concept,
    trigger: Trigger,
}

impl Candidate {
    pub(super) fn new(program: &Program, concept: Concept) -> Self {
        Self { concept, trigger: program.known_trigger(concept) }
    }

    /// Whether an active node of a model may be an instance there.
    pub(super) fn may_hold(self, node: &Node) -> bool {
        (node.label.holds(self.trigger.concept) || node.label.holds(self.concept)) && !node.label.holds(!self.concept)
    }
}

/// The graph at the end of a test.
pub(super) struct View<'a> {
    engine: &'a Engine,
    before: Checkpoint,
    premises: Reason,
    /// Otherwise only what it holds for certain means anything.
    pub(super) is_model: bool,
}

impl View<'_> {
    pub(super) fn graph(&self) -> &Graph {
        &self.engine.graph
    }

    /// The node of a subject, and whether the premises force it to be that one. A nominal of a query may have none.
    pub(super) fn locate(&self, subject: Option<Nominal>) -> Option<(NodeId, bool)> {
        self.engine.locate(subject, NodeId::from_index(self.before.nodes), self.premises)
    }

    /// Whether the premises force the node to have the concept.
    pub(super) fn is_forced(&self, node: NodeId, concept: Concept) -> bool {
        self.graph()[node].label.why(concept).is_some_and(|why| self.engine.is_forced(why, self.premises))
    }

    /// Whether the premises entail that the subject is an instance, as far as this graph tells.
    pub(super) fn verdict(&self, subject: Option<Nominal>, candidate: Candidate) -> Option<bool> {
        let (node, is_forced) = self.locate(subject)?;
        let is_triggered = || candidate.trigger.is_exact && self.is_forced(node, candidate.trigger.concept);
        if is_forced && (self.is_forced(node, candidate.concept) || is_triggered()) {
            return Some(true);
        }
        (self.is_model && !candidate.may_hold(&self.graph()[node])).then_some(false)
    }

    /// The elements of the model that the test made.
    pub(super) fn new_elements(&self) -> impl Iterator<Item = &Node> {
        let (graph, first) = (self.graph(), self.before.nodes);
        let mut is_kept: Vec<bool> = Vec::with_capacity(graph.len() - first);
        for node in graph.ids(first) {
            let above = graph[node]
                .state
                .parent
                .is_none_or(|parent| parent.index().checked_sub(first).is_some_and(|it| is_kept[it]));
            is_kept.push(self.is_model && above && graph[node].is_active() && graph.copies(node) > 0);
        }
        graph.ids(first).zip(is_kept).filter(|it| it.1).map(|it| &graph[it.0]).filter(|node| !node.is_data)
    }

    /// The nodes whose labels the test added to, some perhaps twice.
    pub(super) fn grown(&self) -> impl Iterator<Item = NodeId> {
        self.engine.grown_since(&self.before)
    }
}

/// What to assume, what to try on top of that, and how far to go.
#[derive(Clone, Copy)]
pub(super) struct Test<'a> {
    pub(super) premises: &'a [Goal],
    pub(super) wishes: &'a [Goal],
    pub(super) scope: Scope,
}

impl<'a> Test<'a> {
    pub(super) fn of(premises: &'a [Goal]) -> Self {
        Self { premises, wishes: &[], scope: Scope::Model }
    }
}

impl Prover {
    pub(super) fn new(program: &Program, meter: Meter) -> Self {
        let model = Engine::empty(program, meter);
        Self { bare: model.checkpoint(), model, is_consistent: None, base: None, tests: 0 }
    }

    /// All else needs a yes. A search that ends in an error leaves its lemmas to the next.
    pub(super) fn is_consistent(&mut self, program: &Program) -> Result<bool> {
        if self.is_consistent.is_none() {
            self.model.restore(self.bare);
            self.tests += 1;
            let is_consistent = self.model.find_model(program)?;
            log::debug!("tableau: {} nodes for the assertions, consistent: {is_consistent}", self.model.graph.len());
            if is_consistent {
                self.bare = self.model.checkpoint();
            }
            self.is_consistent = Some(is_consistent);
        }
        Ok(self.is_consistent == Some(true))
    }

    /// Each concept that has asked for choices, with how many. It may come twice.
    pub(super) fn costs(&self) -> impl Iterator<Item = (Concept, u32)> {
        let all = [&self.model].into_iter().chain(&self.base).flat_map(|engine| engine.costs().iter().enumerate());
        all.filter(|it| *it.1 > 0).map(|(index, &cost)| (Concept::from_index(index), cost))
    }

    /// The model of the axioms alone.
    pub(super) fn view(&mut self) -> View<'_> {
        self.model.restore(self.bare);
        View { engine: &self.model, before: self.bare, premises: Reason::NONE, is_model: true }
    }

    /// Reads the graph that the test ends with. `None` if its premises are impossible.
    pub(super) fn run<T>(&mut self, program: &Program, test: Test, read: impl FnOnce(&View) -> T) -> Result<Option<T>> {
        if !program.tuning.reuse_model {
            return self.run_afresh(program, test, read);
        }
        let before = self.begin_test(program);
        let ending = self.model.test(program, test.premises, test.wishes, test.scope);
        if let Ok((Outcome::Obstructed(_), _)) = ending {
            self.model.restore(before);
            return self.run_afresh(program, test, read);
        }
        self.tests += 1;
        log_test(self.tests, test, &ending, self.model.graph.len() - before.nodes);
        let is_model = matches!(ending, Ok((Outcome::Model, _)));
        let result = finish(&self.model, before, ending, read);
        self.end_test(before, is_model);
        result
    }

    fn begin_test(&mut self, program: &Program) -> Checkpoint {
        if self.model.graph.len() > self.bare.nodes + program.tuning.most_kept_nodes {
            self.model.restore(self.bare);
        }
        self.model.checkpoint()
    }

    fn end_test(&mut self, before: Checkpoint, is_model: bool) {
        if !(is_model && self.model.is_apart_from(&before)) {
            self.model.restore(before);
        }
    }

    /// Tests some premises on the model of the assertions, with its choices as they are.
    pub(super) fn attempt(&mut self, program: &Program, premises: Vec<Goal>) -> Result<Attempt> {
        self.tests += 1;
        let (before, mut attempt) = (self.begin_test(program), Attempt::new(premises));
        let made = attempt.make(&mut self.model, program, &[]);
        self.end_test(before, attempt.is_possible == Some(true));
        made.map(|()| attempt)
    }

    /// Settles what it can of the attempts that the model has obstructed.
    pub(super) fn repair(&mut self, program: &Program, attempts: &mut [Attempt]) -> Result<()> {
        let open: Vec<&mut Attempt> = attempts.iter_mut().filter(|it| it.is_possible.is_none()).collect();
        if open.is_empty() {
            return Ok(());
        }
        repair(self.base.get_or_insert_with(|| self.model.without_choices()), program, open)
    }

    /// Like [`Prover::run`], with every choice open. The arithmetic of the assertions is undone too if it is in the way.
    pub(super) fn run_afresh<T>(
        &mut self,
        program: &Program,
        test: Test,
        read: impl FnOnce(&View) -> T,
    ) -> Result<Option<T>> {
        self.tests += 1;
        let base = self.base.get_or_insert_with(|| self.model.without_choices());
        let before = base.checkpoint();
        let ending = base.test(program, test.premises, test.wishes, test.scope);
        log_test(self.tests, test, &ending, base.graph.len() - before.nodes);
        if let Ok((Outcome::Obstructed(_), _)) = ending {
            base.restore(before);
            let mut engine = base.unexpanded(program)?;
            let before = engine.checkpoint();
            let ending = engine.test(program, test.premises, test.wishes, test.scope);
            return finish(&engine, before, ending, read);
        }
        let result = finish(base, before, ending, read);
        base.restore(before);
        result
    }
}

fn log_test(number: usize, test: Test, ending: &Result<(Outcome, Reason)>, nodes: usize) {
    let (premises, wishes) = (test.premises.len(), test.wishes.len());
    if let Ok((outcome, _)) = ending {
        log::debug!("tableau test {number}: {premises} premises, {wishes} wishes, {nodes} new nodes: {outcome:?}");
    }
}

fn finish<T>(
    engine: &Engine,
    before: Checkpoint,
    ending: Result<(Outcome, Reason)>,
    read: impl FnOnce(&View) -> T,
) -> Result<Option<T>> {
    let (outcome, premises) = ending?;
    debug_assert!(!matches!(outcome, Outcome::Obstructed(_)));
    let view = View { engine, before, premises, is_model: outcome == Outcome::Model };
    Ok((outcome != Outcome::Impossible).then(|| read(&view)))
}

/// The named classes that a node of a model may be in.
pub(super) fn possible_classes(program: &Program, node: &Node) -> Vec<Candidate> {
    let held = node.label.entries().iter().map(|entry| entry.0).filter(|&concept| program[concept].class.is_some());
    let unfolded = program
        .defined
        .iter()
        .filter(|it| !node.label.has(it.0))
        .map(|&(concept, trigger)| Candidate { concept, trigger });
    held.map(|concept| Candidate::new(program, concept)).chain(unfolded).filter(|class| class.may_hold(node)).collect()
}
