//! Disjunctions, by probing: each option is tried on the side, one step into the neighbours.
//!
//! `K ⊑ A₁ ⊔ … ⊔ Aₙ`, and `K ⊓ Aᵢ ⊑ B` for each `i` with `K ⊓ Aᵢ ⋢ ⊥` ⊢ `K ⊑ B`

use pincer_owl::Role;
use smallvec::SmallVec;

use super::Audit;
use super::counting::exceeds;
use super::strategy::{Pick, Strategy};
use crate::normalize::{Atom, Constraint, ConstraintId, Meaning, Rule};
use crate::saturation::context::{ContextId, State};
use crate::saturation::edges::Edge;
use crate::saturation::graph::Shared;

/// Of an individual's asserted neighbours, a probe looks at so many.
const MOST_NEIGHBOURS_PROBED: usize = 64;

type Steps = SmallVec<[(Role, Atom); 8]>;

impl Audit<'_> {
    /// Concludes what it can from the open disjunctions, or guesses for one of them.
    pub(super) fn decide(&mut self, shared: &Shared, id: ContextId, state: &State) {
        let program = &shared.program;
        let mut is_loaded = false;
        for constraint in state.constraints() {
            let Constraint::Or(options) = program.constraint(constraint) else { continue };
            if !std::mem::replace(&mut is_loaded, true) {
                self.outer.load(program, &state.label);
            }
            if options.iter().any(|&option| self.outer.has(option)) {
                continue;
            }
            match self.strategy_for(shared, id) {
                Some(strategy) => return self.pick(shared, strategy, id, state, constraint, options),
                None => self.conclude(shared, id, state, options),
            }
        }
    }

    fn conclude(&mut self, shared: &Shared, id: ContextId, state: &State, options: &[Atom]) {
        let mut common: Option<Vec<Atom>> = None;
        for &option in options {
            if self.probe(shared, state, option, true) {
                match &mut common {
                    Some(common) => common.retain(|&atom| self.outer.has(atom)),
                    None => common = Some(self.outer.atoms()[state.label.len()..].to_vec()),
                }
            }
            self.outer.truncate(state.label.len());
            if common.as_ref().is_some_and(Vec::is_empty) {
                return;
            }
        }
        for atom in common.unwrap_or_else(|| vec![Atom::BOTTOM]) {
            if shared.program.meaning(atom) != Meaning::Marker {
                self.send(id, atom);
                self.probed.push(id);
            }
        }
    }

    fn pick(
        &mut self,
        shared: &Shared,
        strategy: &Strategy,
        id: ContextId,
        state: &State,
        disjunction: ConstraintId,
        options: &[Atom],
    ) {
        let place = shared.store.key_hash(id);
        let (mut best, mut survivors) = (None, 0);
        for &option in options {
            if self.probe(shared, state, option, false) {
                let brought = &self.outer.atoms()[state.label.len()..];
                let cost = strategy.cost(&shared.program, place, option, brought);
                best = Some(best.map_or((cost, option), |best| (cost, option).min(best)));
                survivors += 1;
            }
            self.outer.truncate(state.label.len());
        }
        let option = best.map_or(Atom::BOTTOM, |(_, option)| option);
        if survivors > 1 {
            self.findings.has_guessed = true;
            self.findings.picks.push(Pick { context: id, place, disjunction, option });
        }
        self.send(id, option);
    }

    /// Adds an option to the outer closure, with what it is seen to bring. Returns false if it is seen to clash.
    fn probe(&mut self, shared: &Shared, state: &State, option: Atom, is_thorough: bool) -> bool {
        let program = &shared.program;
        let known = shared.store.find_single(option).filter(|_| is_thorough).map(|context| shared.read(context));
        if !self.outer.assume(program, &[option])
            || known.is_some_and(|it| !self.outer.assume(program, shared.entailed(&it)))
        {
            return false;
        }
        let (mut existentials, mut universals) = (Steps::new(), Steps::new());
        let mut constraints: SmallVec<[ConstraintId; 4]> = SmallVec::new();
        let mut position = state.label.len();
        while let Some(&atom) = self.outer.atoms().get(position) {
            position += 1;
            for &rule in &program.entry(atom).rules {
                match rule {
                    Rule::Some(role, filler) => existentials.push((role, filler)),
                    Rule::All(role, filler) => universals.push((role, filler)),
                    Rule::Constraint(id) => constraints.push(id),
                    Rule::Nominal(it) if !self.outer.assume(program, &shared.read(shared.home(it)).label) => {
                        return false;
                    }
                    _ => {}
                }
            }
        }
        (constraints.is_empty() || !exceeds(shared, state.constraints().chain(constraints.iter().copied())))
            && !constraints.iter().any(|&id| self.is_outnumbered(shared, state, id))
            && existentials.iter().all(|&(role, filler)| self.probe_successor(shared, state, role, filler, &universals))
            && (universals.is_empty() || self.probe_neighbours(shared, state, &universals))
    }

    /// Whether the constraint is an at-most, and more neighbours than it allows are seen to differ.
    fn is_outnumbered(&mut self, shared: &Shared, state: &State, constraint: ConstraintId) -> bool {
        let program = &shared.program;
        let Constraint::AtMost(most, role, counted) = *program.constraint(constraint) else { return false };
        let matching = around(shared, state, usize::MAX).filter(|&(edge, _)| shared.edges().implies(edge, role));
        let matching: SmallVec<[ContextId; 8]> =
            matching.map(|(_, neighbour)| neighbour).take(MOST_NEIGHBOURS_PROBED).collect();
        let mut different: SmallVec<[ContextId; 8]> = SmallVec::new();
        for &neighbour in matching.iter().filter(|_| matching.len() > most as usize) {
            let label = &shared.read(neighbour).label;
            self.inner.load(program, label);
            let differs = |other: &ContextId| {
                let differs = !self.inner.assume(program, &shared.read(*other).label);
                self.inner.truncate(label.len());
                differs
            };
            if label.contains(&counted) && different.iter().all(differs) {
                different.push(neighbour);
            }
        }
        different.len() > most as usize
    }

    fn probe_successor(
        &mut self,
        shared: &Shared,
        state: &State,
        role: Role,
        filler: Atom,
        universals: &Steps,
    ) -> bool {
        let (program, edges, edge) = (&shared.program, shared.edges(), Edge::from(role));
        let merged = state.successors.iter().find(|link| edges.converge(edge, link.edge)).map(|link| link.target);
        let asserted = || {
            let mut asserted = program.edges[state.identity()?.index()].iter().take(MOST_NEIGHBOURS_PROBED);
            asserted.find(|&&(other, _)| edges.converge(edge, other.into())).map(|&(_, other)| shared.home(other))
        };
        match (merged.or_else(asserted), shared.store.find_single(filler)) {
            (Some(same), _) => self.inner.load(program, &shared.read(same).label),
            (None, Some(plain)) => self.inner.load(program, shared.entailed(&shared.read(plain))),
            (None, None) => self.inner.load(program, &[]),
        }
        let mut atoms: SmallVec<[Atom; 16]> = SmallVec::from_slice(&[Atom::TOP, filler]);
        atoms.extend_from_slice(&edges.facts(edge).target);
        let pushed = state.universals.iter().chain(universals).filter(|&&(sup, _)| edges.implies(edge, sup));
        atoms.extend(pushed.map(|&(_, atom)| atom));
        self.inner.assume(program, &atoms) && self.hear_inner(shared, edge, 0)
    }

    fn probe_neighbours(&mut self, shared: &Shared, state: &State, universals: &Steps) -> bool {
        let (program, edges) = (&shared.program, shared.edges());
        around(shared, state, MOST_NEIGHBOURS_PROBED).all(|(edge, neighbour)| {
            let pushed = universals.iter().filter(|&&(role, _)| edges.implies(edge, role));
            let pushed: SmallVec<[Atom; 8]> = pushed.map(|&(_, atom)| atom).collect();
            pushed.is_empty() || {
                self.inner.load(program, &shared.read(neighbour).label);
                let known = self.inner.atoms().len();
                self.inner.assume(program, &pushed) && self.hear_inner(shared, edge, known)
            }
        })
    }

    /// Gives the outer closure what the inner one, from a position on, implies back along an edge.
    fn hear_inner(&mut self, shared: &Shared, edge: Edge, from: usize) -> bool {
        let program = &shared.program;
        self.inner.atoms()[from..].iter().flat_map(|&atom| &program.entry(atom).rules).all(|&rule| match rule {
            Rule::All(role, atom) if shared.edges().implies(edge.inverse(), role) => {
                self.outer.assume(program, &[atom])
            }
            _ => true,
        })
    }
}

/// The successors, and up to so many asserted neighbours.
fn around(shared: &Shared, state: &State, most_asserted: usize) -> impl Iterator<Item = (Edge, ContextId)> {
    let asserted = state.identity().map_or(&[][..], |individual| &shared.program.edges[individual.index()]);
    let asserted = asserted.iter().take(most_asserted).map(|&(role, other)| (role.into(), shared.home(other)));
    state.successors.iter().map(|link| (link.edge, link.target)).chain(asserted)
}
