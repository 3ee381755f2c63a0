//! Proves each lemma and nogood again in a fresh engine that learns nothing, as SAT solvers check their clauses.
//!
//! What is learnt becomes a *scene*: some elements, with what is claimed not to hold of them together. The fresh engine
//! gets the scene on top of the assertions, and must find no model.

use std::cell::Cell as Shared;

use pincer_owl::data::ValueSet;
use rustc_hash::FxHashMap;

use super::graph::{Fate, Tag};
use super::reasons::{Cell, Literal};
use super::{Engine, Halt, NodeId, Outcome, Reason, Scope, Step};
use crate::meter::Meter;
use crate::tableau::program::{Concept, Link, Program};
use crate::{Control, Result};

/// Without learning a proof can take very long. It is given up after this much work.
const MOST_WORK_FOR_ONE: usize = 30_000;
/// Lemmas, and again nogoods, are no longer checked once those of one [`rechecking`] have taken this much.
const MOST_WORK_FOR_ALL: usize = 150_000;

/// How many lemmas or nogoods were learnt, and how many of them were proved again.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::tableau) struct Tally {
    pub(in crate::tableau) learnt: usize,
    pub(in crate::tableau) proved: usize,
    work: usize,
}

const LEMMAS: usize = 0;
const NOGOODS: usize = 1;

thread_local!(static TALLIES: Shared<Option<[Tally; 2]>> = const { Shared::new(None) });

/// Runs `work`, and panics if any engine on this thread learns what has a counterexample. Also returns the tallies of
/// lemmas and of nogoods.
pub(in crate::tableau) fn rechecking<T>(work: impl FnOnce() -> T) -> (T, [Tally; 2]) {
    TALLIES.set(Some(Default::default()));
    let result = work();
    (result, TALLIES.take().expect("checks do not nest"))
}

/// It names elements by the nodes of the engine that has learnt it.
#[derive(Debug, Default)]
struct Scene {
    /// Each with whether it is a data value. Any other node is the individual of that number.
    unnamed: Vec<(NodeId, bool)>,
    facts: Vec<Literal>,
    edges: Vec<(NodeId, Link, NodeId)>,
    values: Vec<(NodeId, ValueSet)>,
    different: FxHashMap<Tag, Vec<NodeId>>,
}

impl Engine {
    /// A lemma speaks of any element, or any value, whichever node it came from.
    pub(super) fn recheck_lemma(&self, program: &Program, source: NodeId, lemma: &[Concept]) {
        let any = NodeId::from_index(self.homes.early);
        recheck(program, LEMMAS, || Scene {
            unnamed: vec![(any, self.graph[source].is_data)],
            facts: lemma.iter().map(|&concept| (any, concept)).collect(),
            ..Scene::default()
        });
    }

    pub(super) fn recheck_nogood(&self, program: &Program, nogood: &[Literal]) {
        assert!(nogood.iter().all(|literal| literal.0.index() < self.graph.len()), "a nogood has outlived its node");
        recheck(program, NOGOODS, || self.scene_of(nogood));
    }

    /// A nogood leaves out what rests on no choice, and knows its nodes by what its own facts have made of them.
    fn scene_of(&self, nogood: &[Literal]) -> Scene {
        let is_there = |id: NodeId| {
            self.reasons.level(self.graph[id].reason).is_none() || nogood.iter().any(|literal| literal.0 == id)
        };
        let follows = |reason: Reason| self.follows_from(reason, nogood);
        let mut scene = Scene { facts: nogood.to_vec(), ..Scene::default() };
        for id in self.graph.ids(0).filter(|&id| is_there(id)) {
            let node = &self.graph[id];
            scene.unnamed.extend((!self.homes.is_early(id)).then_some((id, node.is_data)));
            let facts = node.label.entries().iter().chain(node.passive.entries());
            scene.facts.extend(facts.filter(|fact| follows(fact.1)).map(|fact| (id, fact.0)));
            let edges = node.edges.iter().filter(|edge| is_there(edge.to) && !node.is_data && follows(edge.reason));
            scene.edges.extend(edges.map(|edge| (id, edge.link, edge.to)));
            scene.values.extend(node.values.iter().filter(|it| follows(it.1)).map(|it| (id, it.0.clone())));
            // The node that it has become carries its tags, and is no other element.
            if !matches!(node.state.fate, Fate::Merged(_, why) if follows(why)) {
                for &(tag, _) in node.tags.entries().iter().filter(|entry| follows(entry.1)) {
                    scene.different.entry(tag).or_default().push(id);
                }
            }
        }
        scene
    }

    /// Whether the reason names only facts of the nogood, its nodes, and what rests on no choice.
    fn follows_from(&self, reason: Reason, nogood: &[Literal]) -> bool {
        let mut pending = vec![reason];
        while let Some(reason) = pending.pop() {
            match self.reasons.cell(reason) {
                _ if self.reasons.level(reason).is_none() => {}
                Cell::Union(first, second) => pending.extend([first, second]),
                Cell::Fact((node, Concept::TOP), _) if nogood.iter().any(|literal| literal.0 == node) => {}
                Cell::Fact(literal, _) if nogood.contains(&literal) => {}
                _ => return false,
            }
        }
        true
    }

    fn stage(&mut self, program: &Program, scene: &Scene) -> Step {
        let mut made = FxHashMap::default();
        for &(id, is_data) in &scene.unnamed {
            let node = match is_data {
                true => self.create(None, true, Concept::TOP, Reason::GIVEN),
                false => self.add_root(program, Concept::TOP, Reason::GIVEN)?,
            };
            made.insert(id, node);
        }
        let at = |this: &mut Self, id: NodeId| made.get(&id).copied().unwrap_or_else(|| this.resolve(id).0);
        for &(id, concept) in &scene.facts {
            let node = at(self, id);
            match program.can_enter_label(concept) {
                true => self.add(node, concept, Reason::GIVEN)?,
                false => self.add_passive(node, concept, Reason::GIVEN)?,
            }
        }
        for &(from, link, to) in &scene.edges {
            let [from, to] = [from, to].map(|id| at(self, id));
            self.connect(program, from, link, to, Reason::GIVEN)?;
        }
        for (id, set) in &scene.values {
            let node = at(self, *id);
            self.restrict(program, node, set, Reason::GIVEN)?;
        }
        for members in scene.different.values() {
            let nodes = Vec::from_iter(members.iter().map(|&id| at(self, id)));
            self.separate(&nodes, Reason::GIVEN)?;
        }
        self.draw_conclusions(program)?;
        self.agenda.stack_new_tasks();
        Ok(())
    }
}

fn recheck(program: &Program, kind: usize, scene: impl FnOnce() -> Scene) {
    let Some(mut tallies) = TALLIES.get() else { return };
    let tally = &mut tallies[kind];
    tally.learnt += 1;
    if tally.work < MOST_WORK_FOR_ALL {
        let (scene, meter) = (scene(), Meter::new(Control::default()));
        let mut engine = Engine::empty(program, meter.clone()).unexpanded(program).expect("nothing limits it");
        engine.may_learn = false;
        let is_possible = meter.turn(MOST_WORK_FOR_ONE, || is_possible(&mut engine, program, &scene));
        assert!(is_possible != Ok(Some(true)), "the search has learnt that this cannot be, and it can: {scene:?}");
        tally.proved += usize::from(is_possible == Ok(Some(false)));
        tally.work += engine.work.done;
    }
    TALLIES.set(Some(tallies));
}

fn is_possible(engine: &mut Engine, program: &Program, scene: &Scene) -> Result<bool> {
    match engine.stage(program, scene) {
        Ok(()) => Ok(engine.test(program, &[], &[], Scope::Model)?.0 != Outcome::Impossible),
        Err(Halt::Failed(error)) => Err(*error),
        Err(_) => Ok(false),
    }
}
