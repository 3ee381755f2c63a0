//! Runs tests against one consistent ontology, touching as little of its model as it can.
//!
//! A test first extends the model of the assertions, whose choices stay as they are. That finds a model, or a proof that
//! uses none of those choices. If it finds neither, it starts again from what the assertions give without any choice.

use super::engine::{Checkpoint, Engine, Goal, Graph, Node, NodeId, Outcome, Reason, Scope};
use super::program::{Concept, Nominal, Program, Trigger};
use crate::{Control, Result};

/// The nodes of finished tests are dropped when there are this many.
const MOST_KEPT_NODES: usize = 20_000;

#[derive(Clone, Debug)]
pub(super) struct Prover {
    model: Engine,
    /// The model, without the tests that were kept.
    bare: Checkpoint,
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
        let first = subject.map_or(Some(NodeId::from_index(self.before.nodes)), |one| self.engine.first_home(one))?;
        Some(self.engine.locate(first, self.premises))
    }

    /// Whether the premises force the node to have the concept.
    pub(super) fn is_forced(&self, node: NodeId, concept: Concept) -> bool {
        self.graph()[node].label.why(concept).is_some_and(|why| why == Reason::NONE || why == self.premises)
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
        let nodes = self.graph().ids(self.before.nodes).map(|node| &self.graph()[node]);
        nodes.filter(|node| self.is_model && node.is_active() && !node.is_data)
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
    /// `None` if the axioms are inconsistent.
    pub(super) fn new(program: &Program, control: Control) -> Result<Option<Self>> {
        Ok(Engine::model(program, control)?.map(|model| Self { bare: model.checkpoint(), model, base: None, tests: 0 }))
    }

    /// The model of the axioms alone.
    pub(super) fn view(&mut self) -> View<'_> {
        self.model.restore(self.bare);
        View { engine: &self.model, before: self.bare, premises: Reason::NONE, is_model: true }
    }

    /// Reads the graph that the test ends with. `None` if its premises are impossible.
    pub(super) fn run<T>(&mut self, program: &Program, test: Test, read: impl FnOnce(&View) -> T) -> Result<Option<T>> {
        if !program.options.reuse_model {
            return self.run_afresh(program, test, read);
        }
        if self.model.graph.len() > self.bare.nodes + MOST_KEPT_NODES {
            self.model.restore(self.bare);
        }
        let before = self.model.checkpoint();
        let ending = self.model.test(program, test.premises, test.wishes, test.scope);
        if let Ok((Outcome::Obstructed, _)) = ending {
            self.model.restore(before);
            return self.run_afresh(program, test, read);
        }
        self.tests += 1;
        let is_model = matches!(ending, Ok((Outcome::Model, _)));
        let result = finish(&self.model, before, ending, read);
        if !(is_model && program.options.keep_tests && self.model.is_apart_from(&before)) {
            self.model.restore(before);
        }
        result
    }

    /// Like [`Prover::run`], with every choice open.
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
        let result = finish(base, before, ending, read);
        base.restore(before);
        result
    }
}

fn finish<T>(
    engine: &Engine,
    before: Checkpoint,
    ending: Result<(Outcome, Reason)>,
    read: impl FnOnce(&View) -> T,
) -> Result<Option<T>> {
    let (outcome, premises) = ending?;
    let view = View { engine, before, premises, is_model: outcome == Outcome::Model };
    Ok((outcome != Outcome::Impossible).then(|| read(&view)))
}

/// The named classes that a node of a model may be in.
pub(super) fn possible_classes(program: &Program, node: &Node) -> Vec<Candidate> {
    let held = node.label.entries().iter().map(|entry| entry.0).filter(|&concept| program[concept].class.is_some());
    let unfolded = program.defined.iter().copied().filter(|&concept| !node.label.has(concept));
    held.chain(unfolded).map(|concept| Candidate::new(program, concept)).filter(|class| class.may_hold(node)).collect()
}
