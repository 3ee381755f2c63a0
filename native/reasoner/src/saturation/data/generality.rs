//! Which hypotheses come together. `Q` is *more general* than `P` if each source that pushes `P` pushes `Q` too.
//!
//! An atom for `∃R.X` starts at an instance of `X` and moves along a path. Whatever else all instances of `X` send
//! along the same paths arrives with it: the atoms for `∃R.Y` of each `Y` above `X`, and of all that `X` is in turn `R`
//! of. So a fact under `P` is redundant beside one under `Q`. Without that, every fact would be repeated for each class
//! below the one that it needs, and every split for each pair of those.
//!
//! An entry is made before its atom is first pushed to a successor, into a key or as a hypothesis. So nothing that it
//! rests on needs a fact that it makes redundant.

use std::sync::OnceLock;

use parking_lot::Mutex;
use pincer_owl::Role;

use super::shared::Shared;
use crate::lists::sorted;
use crate::normalize::{Atom, Meaning, Rule};

#[derive(Default)]
pub(crate) struct Generality {
    /// By atom, those that are more general, with itself and in order. It is set when the atom is first a hypothesis.
    above: Vec<OnceLock<Box<[Atom]>>>,
    /// The atoms that have an entry, the oldest first.
    order: Mutex<Vec<Atom>>,
}

impl Generality {
    pub(crate) fn reserve_atoms(&mut self, count: usize) {
        self.above.resize_with(count.max(self.above.len()), OnceLock::new);
    }

    #[inline]
    pub(crate) fn above(&self, atom: Atom) -> &[Atom] {
        self.above[atom.index()].get().map_or(&[], |above| above)
    }

    #[inline]
    pub(crate) fn is_above(&self, general: Atom, special: Atom) -> bool {
        general == special || self.above(special).binary_search(&general).is_ok()
    }

    /// Makes the entries for all paths to the filler of a hypothesis, from what its context is known to have by now.
    pub(crate) fn learn(&self, shared: &Shared, hypothesis: Atom) {
        let program = &shared.program;
        let Meaning::Reaches(filler) = program.meaning(hypothesis) else { return };
        if !self.above(hypothesis).is_empty() || !shared.tuning.orders_hypotheses {
            return;
        }
        let known = shared.store.find_single(filler).map(|id| shared.entailed(&shared.read(id)).to_vec());
        let start = sorted(known.into_iter().flatten().chain([filler]));
        // The greatest fixed point: a state has what arrives with it over every step that leads to it.
        let mut states: Vec<(Atom, Vec<Atom>)> = Vec::new();
        let mut pending = vec![(filler, start)];
        while let Some((from, together)) = pending.pop() {
            for rule in &program.entry(from).rules {
                let Rule::All(role, to) = *rule else { continue };
                if program.meaning(to) != Meaning::Reaches(filler) {
                    continue;
                }
                let mut arriving = pushed_along(shared, &together, role);
                match states.iter_mut().find(|state| state.0 == to) {
                    Some((_, old)) if old.iter().all(|atom| arriving.binary_search(atom).is_ok()) => continue,
                    Some((_, old)) => {
                        old.retain(|atom| arriving.binary_search(atom).is_ok());
                        arriving.clone_from(old);
                    }
                    None => states.push((to, arriving.clone())),
                }
                pending.push((to, arriving));
            }
        }
        for (atom, above) in states {
            if self.above[atom.index()].set(above.into()).is_ok() {
                self.order.lock().push(atom);
            }
        }
    }

    pub(crate) fn len(&mut self) -> usize {
        self.order.get_mut().len()
    }

    /// Forgets all but the first `len` entries.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.order.get_mut().drain(len..).for_each(|atom| self.above[atom.index()] = OnceLock::new());
    }

    /// Forgets the entries that pass a test. Lengths taken before mean nothing afterwards.
    pub(crate) fn remove(&mut self, test: impl Fn(Atom) -> bool) {
        let removed = self.order.get_mut().extract_if(.., |atom| test(*atom));
        removed.for_each(|atom| self.above[atom.index()] = OnceLock::new());
    }
}

/// The hypotheses that an element with these atoms pushes along every edge of a role, in order.
fn pushed_along(shared: &Shared, atoms: &[Atom], edge: Role) -> Vec<Atom> {
    let program = &shared.program;
    let pushed = |rule: &Rule| match *rule {
        Rule::All(role, atom) if program.roles.hierarchy.is_sub(edge, role) && shared.defers(atom) => Some(atom),
        _ => None,
    };
    sorted(atoms.iter().flat_map(|&atom| &program.entry(atom).rules).filter_map(pushed))
}
