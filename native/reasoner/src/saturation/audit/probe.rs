//! Tries an option of a disjunction on the side, one step into the neighbours. A clash that it sees is real; it may
//! miss one.

use pincer_owl::Role;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::closure::Closure;
use super::tally::Tally;
use crate::normalize::{Atom, Constraint, ConstraintId, Meaning, Rule};
use crate::saturation::data::{ContextId, Edge, Shared, State};

type Atoms = SmallVec<[Atom; 8]>;

/// The `∃`, the `∀` and the constraints that some options have brought.
#[derive(Default)]
struct Brought {
    existentials: Vec<(Role, Atom)>,
    universals: Vec<(Role, Atom)>,
    constraints: Vec<ConstraintId>,
}

/// A context's label, with the options that were kept and the one that is being tried.
#[derive(Default)]
pub(super) struct Probe {
    pub(super) label: Closure,
    neighbour: Closure,
    brought: Brought,
    /// How long the label and the lists of `brought` are without the option that is being tried.
    kept: [usize; 4],
    /// The cardinalities of the context and the kept options, once an option has any; and those of that option.
    tally: Tally,
    is_tallied: bool,
    own_tally: Tally,
    /// What a successor says of its parent when nothing is pushed to it; `None` if it clashes.
    plain_successors: FxHashMap<(Role, Atom), Option<Atoms>>,
}

impl Probe {
    /// To be called when labels have grown.
    pub(super) fn forget_successors(&mut self) {
        self.plain_successors.clear();
    }

    /// The work since the last call.
    pub(super) fn take_work(&mut self) -> usize {
        let counts = [&mut self.label.work, &mut self.neighbour.work, &mut self.tally.work, &mut self.own_tally.work];
        counts.into_iter().map(std::mem::take).sum()
    }

    pub(super) fn load(&mut self, shared: &Shared, state: &State) {
        self.label.load(&shared.program, &state.label);
        (self.kept, self.is_tallied) = ([state.label.len(), 0, 0, 0], false);
        self.undo();
    }

    /// What the option that is being tried has added to the label.
    pub(super) fn news(&self) -> &[Atom] {
        &self.label.atoms()[self.kept[0]..]
    }

    pub(super) fn undo(&mut self) {
        self.label.truncate(self.kept[0]);
        self.brought.existentials.truncate(self.kept[1]);
        self.brought.universals.truncate(self.kept[2]);
        self.brought.constraints.truncate(self.kept[3]);
    }

    /// Later options are tried on top of this one.
    pub(super) fn keep(&mut self, shared: &Shared) {
        let Brought { existentials, universals, constraints } = &self.brought;
        if self.is_tallied {
            self.tally.add(shared, constraints[self.kept[3]..].iter().copied());
        }
        self.kept = [self.label.atoms().len(), existentials.len(), universals.len(), constraints.len()];
    }

    /// Adds an option, with what it is seen to bring. Returns false if it is seen to clash.
    /// A thorough probe starts from all that is known of the option alone.
    pub(super) fn try_option(&mut self, shared: &Shared, state: &State, option: Atom, is_thorough: bool) -> bool {
        let program = &shared.program;
        let known = shared.store.find_single(option).filter(|_| is_thorough).map(|context| shared.read(context));
        if shared.lemmas.refute(option, |atom| self.label.has(atom))
            || !self.label.assume(program, &[option])
            || known.is_some_and(|it| !self.label.assume(program, shared.entailed(&it)))
        {
            return false;
        }
        let mut position = self.kept[0];
        while let Some(&atom) = self.label.atoms().get(position) {
            position += 1;
            for &rule in &program.entry(atom).rules {
                match rule {
                    Rule::Some(role, filler) => self.brought.existentials.push((role, filler)),
                    // What is more general than a hypothesis must not rest on pushing it.
                    Rule::All(_, filler)
                        if shared.defers(filler) && matches!(program.meaning(filler), Meaning::Reaches(_)) => {}
                    Rule::All(role, filler) => self.brought.universals.push((role, filler)),
                    Rule::Constraint(id) => self.brought.constraints.push(id),
                    Rule::Nominal(it) if !self.label.assume(program, &shared.read(shared.home(it)).label) => {
                        return false;
                    }
                    _ => {}
                }
            }
        }
        let has_universals = self.brought.universals.len() > self.kept[2];
        self.label.work += 8 + if has_universals { self.kept[1] } else { 0 };
        let mut successors = if has_universals { 0 } else { self.kept[1] }..self.brought.existentials.len();
        self.fit_cardinalities(shared, state)
            && successors.all(|position| self.try_successor(shared, state, position))
            && (!has_universals || self.try_neighbours(shared, state))
    }

    fn fit_cardinalities(&mut self, shared: &Shared, state: &State) -> bool {
        let (kept, new) = self.brought.constraints.split_at(self.kept[3]);
        let is_counting = |id: &ConstraintId| {
            matches!(shared.program.constraint(*id), Constraint::AtLeast(..) | Constraint::AtMost(..))
        };
        let new: SmallVec<[ConstraintId; 4]> = new.iter().copied().filter(is_counting).collect();
        if new.is_empty() {
            return true;
        }
        if !self.is_tallied {
            self.is_tallied = true;
            self.tally.load(shared, state.constraints().chain(kept.iter().copied()));
        }
        new.iter().all(|&id| self.tally.admits(shared, id))
            && (new.len() == 1 || self.own_tally.load(shared, new.iter().copied()))
            && !new.iter().any(|&id| self.is_outnumbered(shared, state, id))
    }

    /// Whether the constraint is an at-most, and more neighbours than it allows are seen to differ.
    fn is_outnumbered(&mut self, shared: &Shared, state: &State, constraint: ConstraintId) -> bool {
        let program = &shared.program;
        let Constraint::AtMost(most, role, counted) = *program.constraint(constraint) else { return false };
        let matching = around(shared, state, usize::MAX).filter(|&(edge, _)| shared.edges().implies(edge, role));
        let matching: SmallVec<[ContextId; 8]> =
            matching.map(|(_, neighbour)| neighbour).take(shared.tuning.most_neighbours_probed).collect();
        let mut different: SmallVec<[ContextId; 8]> = SmallVec::new();
        for &neighbour in matching.iter().filter(|_| matching.len() > most as usize) {
            let label = &shared.read(neighbour).label;
            self.neighbour.work += 2 + label.len() / 8;
            if !label.contains(&counted) {
                continue;
            }
            self.neighbour.load(program, label);
            let differs = |other: &ContextId| {
                let differs = !self.neighbour.assume(program, &shared.read(*other).label);
                self.neighbour.truncate(label.len());
                differs
            };
            if different.iter().all(differs) {
                different.push(neighbour);
            }
        }
        different.len() > most as usize
    }

    /// Tries the successor for one of the existentials that were brought.
    fn try_successor(&mut self, shared: &Shared, state: &State, position: usize) -> bool {
        let (role, filler) = self.brought.existentials[position];
        let (program, edges, edge) = (&shared.program, shared.edges(), Edge::from(role));
        let is_pushed = |&&(sup, _): &&(Role, Atom)| edges.implies(edge, sup);
        self.neighbour.work += 1 + (state.universals.len() + self.brought.universals.len()) / 4;
        if position < self.kept[1] && !self.brought.universals[self.kept[2]..].iter().any(|it| is_pushed(&it)) {
            return true;
        }
        let mut atoms: Atoms =
            state.universals.iter().chain(&self.brought.universals).filter(is_pushed).map(|it| it.1).collect();
        let mut neighbours = around(shared, state, shared.tuning.most_neighbours_probed);
        let is_functional = !edges.facts(edge).functional.is_empty();
        let same = is_functional.then(|| neighbours.find(|&(other, _)| edges.converge(edge, other))).flatten();
        let is_plain = same.is_none() && atoms.is_empty();
        if let Some(heard) = self.plain_successors.get(&(role, filler)).filter(|_| is_plain) {
            return heard.as_ref().is_some_and(|heard| self.label.assume(program, heard));
        }
        match (same, shared.store.find_single(filler).or_else(|| shared.store.find_single(Atom::TOP))) {
            (Some((_, same)), _) => self.neighbour.load(program, &shared.read(same).label),
            (None, Some(plain)) => self.neighbour.load(program, shared.entailed(&shared.read(plain))),
            (None, None) => self.neighbour.load(program, &[]),
        }
        atoms.extend([Atom::TOP, filler].into_iter().chain(edges.facts(edge).target.iter().copied()));
        let heard = self.neighbour.assume(program, &atoms).then(|| self.hear(shared, edge, 0));
        let fits = heard.as_ref().is_some_and(|heard| self.label.assume(program, heard));
        if is_plain {
            self.plain_successors.insert((role, filler), heard);
        }
        fits
    }

    /// Pushes the new `∀` to the neighbours that the context has.
    fn try_neighbours(&mut self, shared: &Shared, state: &State) -> bool {
        let (program, edges) = (&shared.program, shared.edges());
        around(shared, state, shared.tuning.most_neighbours_probed).all(|(edge, neighbour)| {
            let universals = &self.brought.universals[self.kept[2]..];
            self.neighbour.work += 1 + universals.len() / 4;
            let pushed: Atoms =
                universals.iter().filter(|&&(role, _)| edges.implies(edge, role)).map(|it| it.1).collect();
            pushed.is_empty() || {
                self.neighbour.load(program, &shared.read(neighbour).label);
                let known = self.neighbour.atoms().len();
                self.neighbour.assume(program, &pushed) && self.label.assume(program, &self.hear(shared, edge, known))
            }
        })
    }

    /// What the neighbour's label, from a position on, implies back along an edge.
    fn hear(&self, shared: &Shared, edge: Edge, from: usize) -> Atoms {
        // What `⊤` says of its neighbours is a range, which the label has already.
        let atoms = self.neighbour.atoms()[from..].iter().filter(|&&atom| atom != Atom::TOP);
        let rules = atoms.flat_map(|&atom| &shared.program.entry(atom).rules);
        let sent = |rule: &Rule| match *rule {
            Rule::All(role, atom) if shared.edges().implies(edge.inverse(), role) => Some(atom),
            _ => None,
        };
        rules.filter_map(sent).collect()
    }
}

/// The successors, and up to so many asserted neighbours.
fn around(shared: &Shared, state: &State, most_asserted: usize) -> impl Iterator<Item = (Edge, ContextId)> {
    let asserted = shared.edges_of(state).iter();
    let asserted = asserted.take(most_asserted).map(|&(role, other)| (role.into(), shared.home(other)));
    state.successors.iter().map(|link| (link.edge, link.target)).chain(asserted)
}
