//! Constraints on a context's neighbours taken together: cardinalities, loops and disjoint roles.
//!
//! An at-least is met by copying a successor, so no number is ever unrolled. An at-most is met by merging, which
//! is a consequence where the limit is 1 and a guess otherwise.

use pincer_owl::Role;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::neighbours::{Neighbour, Who, is_parent, neighbours};
use super::sizes::Sizes;
use super::state::{Audit, Message};
use super::tally::Tally;
use crate::lists::sort_unique;
use crate::normalize::{Atom, Constraint, Rule};
use crate::saturation::data::{ContextId, Key, Link, Note, Shared, State, Workspace};

/// One instance of a context, with its neighbours.
struct Element<'a> {
    shared: &'a Shared,
    id: ContextId,
    state: &'a State,
    /// The context that fails if this element cannot be: the parent if there is one.
    culprit: ContextId,
    may_guess: bool,
    neighbours: Vec<Neighbour>,
    /// With many constraints: for each atom that one of them counts, the positions of the neighbours that have it.
    having: Option<FxHashMap<Atom, SmallVec<[usize; 2]>>>,
}

impl Element<'_> {
    fn index_neighbours(&mut self) {
        let counted = self.state.constraints().filter_map(|id| match *self.shared.program.constraint(id) {
            Constraint::AtLeast(_, _, atom) | Constraint::AtMost(_, _, atom) => Some((atom, SmallVec::new())),
            _ => None,
        });
        let mut having: FxHashMap<Atom, SmallVec<[usize; 2]>> = counted.collect();
        having.remove(&Atom::TOP);
        for (position, neighbour) in self.neighbours.iter().enumerate() {
            for atom in &self.shared.read(neighbour.context).label {
                having.get_mut(atom).into_iter().for_each(|positions| positions.push(position));
            }
        }
        self.having = Some(having);
    }

    /// The positions of the `R`-neighbours that have the atom.
    fn matching(&self, role: Role, atom: Atom) -> SmallVec<[usize; 4]> {
        let is_reached = |&position: &usize| self.neighbours[position].is_reached_by(self.shared, role);
        if let Some(having) = self.having.as_ref().and_then(|having| having.get(&atom)) {
            return having.iter().copied().filter(is_reached).collect();
        }
        let has_atom = |&it: &usize| atom == Atom::TOP || self.shared.read(self.neighbours[it].context).has(atom);
        (0..self.neighbours.len()).filter(is_reached).filter(has_atom).collect()
    }

    /// Copies successors until each at-least is met. Returns false if one cannot be.
    fn multiply(&mut self) -> bool {
        for id in self.state.constraints() {
            let Constraint::AtLeast(least, role, filler) = *self.shared.program.constraint(id) else { continue };
            let matching = self.matching(role, filler);
            // A crowd may be missing from the model: it can fail, or be left behind by a link that moves.
            let certain = matching.iter().map(|&it| &self.neighbours[it]).filter(|it| !matches!(it.who, Who::Crowd(_)));
            let missing = u64::from(least).saturating_sub(certain.map(|neighbour| neighbour.copies).sum());
            if missing == 0 {
                continue;
            }
            let anonymous = matching.into_iter().filter(|&it| matches!(self.neighbours[it].who, Who::Successor(_)));
            let plainest = anonymous.min_by_key(|&it| self.shared.read(self.neighbours[it].context).label.len());
            let Some(position) = plainest else { return false };
            self.neighbours[position].copies += missing;
        }
        true
    }

    /// Without a guess, only a limit of 1 can tell anything.
    fn limits(&self) -> SmallVec<[(u32, Role, Atom); 8]> {
        let program = &self.shared.program;
        let roles = self.neighbours.iter().flat_map(|neighbour| &neighbour.roles);
        let functional =
            roles.flat_map(|&role| &program.roles.facts(role).functional).map(|&role| (1, role, Atom::TOP));
        let told = self.state.constraints().filter_map(|id| match *program.constraint(id) {
            Constraint::AtMost(most, role, atom) if most == 1 || self.may_guess => Some((most, role, atom)),
            _ => None,
        });
        let mut limits: SmallVec<[(u32, Role, Atom); 8]> = functional.chain(told).collect();
        sort_unique(&mut limits);
        limits
    }

    /// The message that makes two neighbours one, if there is one that changes anything.
    fn merger(&self, first: &Neighbour, second: &Neighbour) -> Option<(ContextId, Message)> {
        let shared = self.shared;
        let one_way = |from: &Neighbour, into: &Neighbour| {
            if let (Some(merged), Some(via)) = (from.link, into.via) {
                return Some((into.context, Message::Note(Note::Absorb { via, merged })));
            }
            if from.via.is_some() {
                return None;
            }
            let name = match into.who {
                Who::Individual(individual) if into.via.is_none() => shared.program.nominal(individual),
                Who::Successor(_) if matches!(from.who, Who::Successor(_)) => {
                    return Some((self.id, Message::Note(Note::Merge(from.link?, into.link?))));
                }
                _ => return None,
            };
            match from.link {
                _ if from.who == Who::Itself || shared.read(from.context).has(name) => None,
                Some(link) => Some((self.id, Message::Note(Note::Extend(link, Key::from_slice(&[name]))))),
                None => Some((from.context, Message::Atom(name))),
            }
        };
        one_way(first, second).or_else(|| one_way(second, first))
    }
}

impl Audit<'_> {
    /// Notes that a context has changed or become real, for itself and for each one that inspects an edge to it.
    pub(super) fn recount_around(&mut self, shared: &Shared, id: ContextId, state: &State) {
        let edges = shared.edges();
        self.uncounted.push(id);
        for link in state.successors.iter().filter(|link| edges.is_inspected(link.edge.inverse())) {
            self.uncounted.push(link.target);
        }
        // Where there are only functional roles, a source cares only about which individual it links to.
        if shared.program.is_counting() || state.name.is_some() {
            let inlets = state.inlets.iter().filter(|inlet| edges.is_inspected(inlet.edge));
            inlets.flat_map(|inlet| &inlet.sources).for_each(|&source| self.uncounted.push(source));
        }
        // To the individuals around it, one changes only by a merger or by an atom that they count.
        let program = &shared.program;
        let has_merged = shared.resident(id).is_some_and(|individual| program.facts.has_merged(individual));
        if has_merged || program.is_counting() && state.label.iter().any(|&atom| program.is_counted(atom)) {
            let inspecting = shared.edges_at(id).iter().filter(|(role, _)| edges.is_inspected(role.inverse().into()));
            inspecting.for_each(|&(_, other)| self.uncounted.push(shared.home(other)));
        }
    }

    /// A real holder is counted as its individual.
    pub(super) fn count_homes_for_holders(&mut self, shared: &Shared) {
        let real = self.uncounted.iter().filter(|&id| shared.is_real(id));
        let homes: Vec<ContextId> = real.filter_map(|id| Some(shared.home(shared.read(id).name?))).collect();
        homes.into_iter().for_each(|home| self.uncounted.push(home));
    }

    pub(super) fn count(&mut self, space: &Workspace, id: ContextId) {
        let shared = &space.shared;
        let state = shared.read(id);
        if state.is_clashed || state.is_truncated || !shared.is_listening(id) {
            return;
        }
        if state.name.is_some_and(|individual| shared.home(individual) != id) {
            return;
        }
        if !depends_on_neighbours(shared, &state) {
            return;
        }
        let mut tally = Tally::default();
        let fits = tally.load(shared, state.constraints());
        self.work += tally.work;
        if !fits {
            self.probed.push(id);
            return self.send(id, Atom::BOTTOM);
        }
        let may_guess = self.strategy_for(shared, id).is_some();
        if !may_guess && self.is_too_large(shared, &state) {
            return self.send(id, Atom::BOTTOM);
        }
        if !may_guess && !may_conclude(shared, &state) {
            return;
        }
        let element = |parent: Option<(ContextId, Link)>| {
            let culprit = parent.map_or(id, |(source, _)| source);
            let neighbours = neighbours(shared, &space.holders, id, &state, parent);
            Element {
                shared,
                id,
                state: &state,
                culprit,
                may_guess: may_guess && shared.is_real(culprit),
                neighbours,
                having: None,
            }
        };
        if !self.check(element(None)) || state.name.is_some() {
            return;
        }
        for inlet in state.inlets.iter().filter(|inlet| shared.edges().is_inspected(inlet.edge.inverse())) {
            let link = Link { edge: inlet.edge, target: id };
            if !is_constrained_by(shared, &state, link) {
                continue;
            }
            for &source in &inlet.sources {
                if shared.is_listening(source) && is_parent(shared, source, link) {
                    self.check(element(Some((source, link))));
                }
            }
        }
    }

    /// Whether one instance would need more elements of some kind than the nominals allow.
    fn is_too_large(&mut self, shared: &Shared, state: &State) -> bool {
        if !shared.program.has_individuals() {
            return false;
        }
        let mut sizes = Sizes::new(shared);
        let is_too_large = sizes.lacks_successors(state, 1, shared.tuning.size_depth);
        self.work += 8 * sizes.work();
        is_too_large
    }

    /// Returns whether nothing was sent and nothing is stuck.
    fn check(&mut self, mut element: Element) -> bool {
        let Element { shared, id, state, culprit, may_guess, .. } = element;
        let roles = &shared.program.roles;
        self.findings.runs += element.neighbours.len();
        self.work += 16 * element.neighbours.len() + 8 * state.audited.len();
        if state.audited.len().min(element.neighbours.len()) > shared.tuning.index_neighbours_above {
            element.index_neighbours();
        }
        let sent_before = self.messages();

        let itself = shared.identity(state).map_or(Who::Itself, Who::Individual);
        for neighbour in &element.neighbours {
            if neighbour.roles.len() > 1 && roles.clash(&neighbour.roles) {
                self.send(
                    if matches!(neighbour.who, Who::Crowd(_)) { neighbour.context } else { culprit },
                    Atom::BOTTOM,
                );
            } else if neighbour.who == itself {
                let fired = roles.loop_triggers.iter().filter(|&&(role, _)| neighbour.is_reached_by(shared, role));
                fired.filter(|&&(_, atom)| !state.has(atom)).for_each(|&(_, atom)| self.send(id, atom));
            }
        }
        let mut is_met = !may_guess || element.multiply();
        if self.messages() > sent_before {
            return false;
        }
        // What a merge brings shows only once the rules have fired, so no neighbour takes part in two at a time.
        let (mut is_merging, mut exceeded) = (Vec::<bool>::new(), None);
        for (most, role, atom) in element.limits() {
            let (matching, sent_earlier) = (element.matching(role, atom), self.messages());
            self.work += matching.len();
            if !is_merging.is_empty() && matching.iter().any(|&position| is_merging[position]) {
                continue;
            }
            let counted = matching.iter().map(|&position| &element.neighbours[position]);
            let counted: Vec<&Neighbour> = counted.filter(|neighbour| neighbour.copies > 0).collect();
            let size =
                |it: &&Neighbour| if matches!(it.who, Who::Crowd(_)) { u64::from(u32::MAX) + 1 } else { it.copies };
            let excess = counted.iter().map(size).sum::<u64>().saturating_sub(most.into());
            if excess > 0 {
                (is_met, exceeded) = (false, Some((id, Constraint::AtMost(most, role, atom))));
                if most == 1 {
                    self.merge_all(&element, &counted);
                } else if may_guess {
                    // Merging two individuals bears on all around them, so it comes last.
                    self.merge_some(&element, counted.clone(), excess, false);
                    if self.messages() == sent_earlier {
                        self.merge_some(&element, counted.clone(), excess, true);
                    }
                }
                if self.messages() == sent_before && (most == 1 || may_guess) {
                    self.name_a_crowd(shared, &counted, most);
                }
            }
            if self.messages() > sent_earlier {
                is_merging.resize(element.neighbours.len(), false);
                matching.iter().for_each(|&position| is_merging[position] = true);
            }
        }
        let has_sent = self.messages() > sent_before;
        if may_guess && !is_met && !has_sent {
            self.outcome.stuck.push(culprit);
            self.findings.exceeded.extend(exceeded.map(|limit| (culprit, limit)));
        }
        !has_sent && (is_met || !may_guess)
    }

    /// `K ⊑ ∃R⁻.{a}`, `{a} ⊑ ≤1 R`, `K` has an instance ⊢ `K ⊑ {n}` for a new `n`. Under a higher limit it is a guess.
    /// The new individual may count a crowd in turn, and so on for ever, so their number is limited.
    fn name_a_crowd(&mut self, shared: &Shared, counted: &[&Neighbour], most: u32) {
        let crowd = counted.iter().find(|neighbour| matches!(neighbour.who, Who::Crowd(_)));
        if let Some(crowd) =
            crowd.filter(|_| shared.is_in_trial() && self.outcome.invented < shared.tuning.most_invented)
        {
            self.findings.has_guessed |= most > 1;
            self.unnamed.push(crowd.context);
        }
    }

    fn merge_all(&mut self, element: &Element, counted: &[&Neighbour]) {
        // Individuals sort first, and the parent before successors.
        let anchor = counted.iter().find(|neighbour| neighbour.via.is_some()).unwrap_or(&counted[0]);
        let others = counted.iter().filter(|other| other.who != anchor.who);
        self.outbox.extend(others.filter_map(|other| element.merger(other, anchor)));
    }

    /// Merges disjoint pairs that show no clash, until the excess is gone or no pair is left.
    fn merge_some(
        &mut self,
        element: &Element,
        mut counted: Vec<&Neighbour>,
        mut excess: u64,
        merges_individuals: bool,
    ) {
        let (shared, program) = (element.shared, &element.shared.program);
        let shift = self.strategy.map_or(0, |strategy| strategy.trials as usize) % counted.len();
        counted.rotate_left(shift);
        while let Some(from) = counted.pop().filter(|_| excess > 0) {
            let label = shared.read(from.context);
            let partner = (0..counted.len()).rev().take(shared.tuning.most_partners_tried).find_map(|position| {
                let into = counted[position];
                let is_single = |it: &Neighbour| !matches!(it.who, Who::Successor(_));
                let loses_copies = from.copies > 1 && is_single(into) || into.copies > 1 && is_single(from);
                let are_individuals = matches!((from.who, into.who), (Who::Individual(_), Who::Individual(_)));
                let is_allowed = !loses_copies && (merges_individuals || !are_individuals);
                let message = is_allowed.then(|| element.merger(from, into)).flatten()?;
                self.closure.load(program, &shared.read(into.context).label);
                let fits = self.closure.assume(program, &label.label)
                    && !program.roles.clash(&[&from.roles[..], &into.roles].concat());
                fits.then_some((position, message))
            });
            if let Some((position, message)) = partner {
                excess = excess.saturating_sub(from.copies.min(counted.remove(position).copies));
                self.findings.has_guessed = true;
                self.outbox.push(message);
            }
        }
    }
}

/// Whether counting the neighbours can prove anything.
fn may_conclude(shared: &Shared, state: &State) -> bool {
    let (program, edges) = (&shared.program, shared.edges());
    let forces = |rule: &Rule| match *rule {
        Rule::Constraint(id) => matches!(program.constraint(id), Constraint::AtMost(1, ..)),
        _ => true,
    };
    // The rules merge over a functional role, but not into an individual.
    let is_functional = |link: &Link| !edges.facts(link.edge).functional.is_empty();
    state.audited.iter().any(forces) || state.successors.iter().any(is_functional) || program.roles.has_disjoint_roles()
}

/// Whether a parent with this link can break a constraint that holds without it.
fn is_constrained_by(shared: &Shared, state: &State, link: Link) -> bool {
    let (program, edges, back) = (&shared.program, shared.edges(), link.edge.inverse());
    let counts = |id| matches!(*program.constraint(id), Constraint::AtMost(_, role, _) if edges.implies(back, role));
    !edges.facts(back).functional.is_empty() || state.constraints().any(counts) || may_meet_twice(shared, state)
}

/// Whether there is anything to count beyond what the rules for functional roles cover.
fn depends_on_neighbours(shared: &Shared, state: &State) -> bool {
    let program = &shared.program;
    let is_constrained = |rule: &Rule| match *rule {
        Rule::Constraint(id) => matches!(program.constraint(id), Constraint::AtLeast(..) | Constraint::AtMost(..)),
        _ => true,
    };
    state.audited.iter().any(is_constrained) || may_meet_twice(shared, state)
}

/// Whether two edges, with roles that are disjoint, may lead to the same individual.
fn may_meet_twice(shared: &Shared, state: &State) -> bool {
    let links = || state.successors.iter().filter(|link| shared.edges().is_inspected(link.edge));
    shared.program.roles.has_disjoint_roles() && links().any(|link| shared.read(link.target).name.is_some())
}
