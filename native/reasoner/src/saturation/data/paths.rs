//! Finds the individuals that a role leads to, by running its automaton over the unravelled space.
//!
//! A context stands for many elements, so a path that went down a link may only come back up the same one.
//! Such excursions are summarised per context and state. A path that came up from an individual may go on to any
//! real source, for every instance of the context is linked to that individual.

use std::collections::BTreeMap;
use std::ops::Range;

use pincer_owl::{IndividualId, Role};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::context::{ContextId, Link};
use super::edges::Edge;
use super::workspace::Workspace;
use crate::Result;
use crate::lists::{IndexSet, sort_unique, sorted};
use crate::roles::{Automaton, State};

/// Under a millisecond.
const WORK_BETWEEN_POLLS: usize = 1 << 14;

type States = SmallVec<[State; 4]>;

/// A context, a state of the automaton, and whether the path may go up.
type Place = (ContextId, State, bool);

/// Some individuals, by the edges that lead away from them.
pub(crate) struct Departures(BTreeMap<Edge, Vec<IndividualId>>);

impl Departures {
    pub(crate) fn new(space: &Workspace, individuals: &[IndividualId]) -> Self {
        let shared = &space.shared;
        let (mut by_edge, mut edges) = (BTreeMap::<Edge, Vec<IndividualId>>::new(), Vec::<Edge>::new());
        for &individual in individuals {
            let identity = shared.program.facts.representative(individual);
            let state = shared.read(shared.home(identity));
            let mut asserted: Vec<Role> = shared.edges_of(&state).iter().map(|&(role, _)| role).collect();
            asserted.dedup();
            let asserted = asserted.into_iter();
            edges.extend(asserted.chain(state.loops().flat_map(|role| [role, role.inverse()])).map(Edge::from));
            edges.extend(state.successors.iter().map(|link| link.edge));
            for &target in space.holders.of(identity).iter().chain(&[shared.home(identity)]) {
                edges.extend(shared.read(target).inlets.iter().map(|inlet| inlet.edge.inverse()));
            }
            sort_unique(&mut edges);
            edges.drain(..).for_each(|edge| by_edge.entry(edge).or_default().push(individual));
        }
        Self(by_edge)
    }
}

pub(crate) struct Paths<'a> {
    space: &'a Workspace,
    automaton: Automaton,
    /// The states in which a path that starts at an anonymous element, and stays below it, can be back there.
    excursions: FxHashMap<(ContextId, State), States>,
    /// The excursions that may still grow.
    unfinished: Vec<(ContextId, State)>,
    /// The places met so far, with where each leads, so that no search works that out twice.
    places: IndexSet<Place>,
    visits: Vec<Visit>,
    onward: Vec<u32>,
    searches: u32,
    /// Whether an excursion may take a link whose condition is perhaps not met; and whether one has.
    takes_conditional_links: bool,
    pub(crate) has_taken_conditional_link: bool,
}

#[derive(Clone, Default)]
struct Visit {
    /// The number of the latest search that came here; 0 for none, and then the other fields are not filled.
    search: u32,
    /// Positions in [`Paths::onward`].
    onward: Range<u32>,
    /// The individual, if a path may end here.
    end: Option<IndividualId>,
}

impl<'a> Paths<'a> {
    /// The paths that are certain to be there.
    pub(crate) fn new(space: &'a Workspace, role: Role) -> Result<Self> {
        let roles = &space.shared.program.roles.hierarchy;
        let automaton = if roles.is_simple(role) { Automaton::of_simple(role) } else { roles.automaton(role)?.clone() };
        let (excursions, unfinished, places, visits, onward) = Default::default();
        Ok(Self {
            space,
            automaton,
            excursions,
            unfinished,
            places,
            visits,
            onward,
            searches: 0,
            takes_conditional_links: false,
            has_taken_conditional_link: false,
        })
    }

    /// All that can be there. A link with a condition leads to no individual, so it counts only for excursions.
    pub(crate) fn possible(space: &'a Workspace, role: Role) -> Result<Self> {
        Ok(Self { takes_conditional_links: true, ..Self::new(space, role)? })
    }

    /// Those of the individuals from which a path can start, in order.
    pub(crate) fn sources(&self, Departures(by_edge): &Departures) -> Vec<IndividualId> {
        let starting = by_edge.iter().filter(|&(&edge, _)| self.step(Automaton::START, edge).next().is_some());
        sorted(starting.flat_map(|(_, individuals)| individuals).copied())
    }

    /// Whether a path can have one of these edges, in either direction.
    pub(crate) fn can_use(&self, edges: &[Edge]) -> bool {
        let both_ways = || edges.iter().flat_map(|&edge| [edge, edge.inverse()]);
        self.automaton.states().any(|state| both_ways().any(|edge| self.step(state, edge).next().is_some()))
    }

    /// The individuals that the role leads to, each by its representative, in order.
    pub(crate) fn targets(&mut self, from: IndividualId) -> Result<Vec<IndividualId>> {
        let (mut found, mut work) = (Vec::new(), 0);
        let mut pending = vec![self.number((self.space.shared.home(from), Automaton::START, true))];
        self.searches += 1;
        while let Some(number) = pending.pop() {
            match self.visits[number as usize].search {
                search if search == self.searches => continue,
                0 => work += self.explore(number as usize),
                _ => {}
            }
            let visit = &mut self.visits[number as usize];
            visit.search = self.searches;
            found.extend(visit.end);
            pending.extend_from_slice(&self.onward[visit.onward.start as usize..visit.onward.end as usize]);
            work += 1 + visit.onward.len() / 4;
            if work > WORK_BETWEEN_POLLS {
                self.space.meter.charge(std::mem::take(&mut work))?;
            }
        }
        sort_unique(&mut found);
        Ok(found)
    }

    /// An individual has one place for each state.
    fn number(&mut self, (id, state, may_rise): Place) -> u32 {
        let shared = &self.space.shared;
        let name = shared.resident(id).or_else(|| shared.read(id).name);
        let number = self.places.insert_full(name.map_or((id, state, may_rise), |it| (shared.home(it), state, true))).0;
        self.visits.resize(self.places.len(), Visit::default());
        number as u32
    }

    /// Finds where a place leads, and returns the work that took.
    fn explore(&mut self, number: usize) -> usize {
        let (place @ (id, state, _), mut next) = (self.places[number], Vec::new());
        if !self.automaton.steps(state).is_empty() {
            self.walk(place, &mut next);
        }
        let work = 4 + 4 * next.len();
        let next = sorted(next.into_iter().map(|place| self.number(place)));
        let onward = self.onward.len() as u32..(self.onward.len() + next.len()) as u32;
        self.onward.extend(next);
        let end = self.space.shared.resident(id).filter(|_| self.automaton.is_final(state));
        self.visits[number] = Visit { search: 0, onward, end };
        work
    }

    fn step(&self, state: State, edge: Edge) -> impl Iterator<Item = State> {
        let edges = self.space.shared.edges();
        self.automaton.steps(state).iter().filter(move |&&(role, _)| edges.implies(edge, role)).map(|&(_, to)| to)
    }

    fn walk(&mut self, (id, state, may_rise): Place, pending: &mut Vec<Place>) {
        let (space, shared) = (self.space, &self.space.shared);
        let context = shared.read(id);
        for &(role, other) in shared.edges_of(&context) {
            pending.extend(self.step(state, role.into()).map(|to| (shared.home(other), to, true)));
        }
        for link in &context.successors {
            pending.extend(self.step(state, link.edge).map(|to| (link.target, to, false)));
        }
        let mut returns = self.returns(id, state);
        if !self.unfinished.is_empty() {
            self.finish_excursions();
            returns = self.returns(id, state);
        }
        pending.extend(returns.into_iter().map(|to| (id, to, may_rise)));
        let holders = shared.identity(&context).map_or(&[][..], |individual| space.holders.of(individual));
        for target in holders.iter().copied().chain([id]).filter(|&target| may_rise && shared.is_real(target)) {
            for inlet in &shared.read(target).inlets {
                for to in self.step(state, inlet.edge.inverse()) {
                    pending.extend(
                        inlet.sources.iter().filter(|&&it| shared.is_real(it)).map(|&source| (source, to, true)),
                    );
                }
            }
        }
    }

    /// The states after one loop, or one excursion as far as those are known.
    fn returns(&mut self, id: ContextId, state: State) -> States {
        let shared = &self.space.shared;
        let context = shared.read(id);
        let loops = context.loops().flat_map(|role| [role, role.inverse()]);
        let mut states: States = loops.flat_map(|role| self.step(state, role.into())).collect();
        let uncertain = Vec::from_iter(context.conditional_links().take_while(|_| self.takes_conditional_links));
        for (position, &Link { edge, target }) in context.successors.iter().chain(&uncertain).enumerate() {
            for below in self.step(state, edge).collect::<States>() {
                if self.automaton.steps(below).is_empty() || shared.read(target).name.is_some() {
                    continue;
                }
                self.has_taken_conditional_link |= position >= context.successors.len();
                let reached = self.excursions.entry((target, below)).or_insert_with_key(|&key| {
                    self.unfinished.push(key);
                    States::from_slice(&[below])
                });
                states.extend(reached.clone().into_iter().flat_map(|back| self.step(back, edge.inverse())));
            }
        }
        states
    }

    fn finish_excursions(&mut self) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            let mut next = 0;
            while let Some(&key) = self.unfinished.get(next) {
                next += 1;
                let mut reached = self.excursions[&key].clone();
                let (known, mut position) = (reached.len(), 0);
                while let Some(&state) = reached.get(position) {
                    position += 1;
                    for back in self.returns(key.0, state) {
                        if !reached.contains(&back) {
                            reached.push(back);
                        }
                    }
                }
                has_grown |= reached.len() > known;
                self.excursions.insert(key, reached);
            }
        }
        self.unfinished.clear();
    }
}
