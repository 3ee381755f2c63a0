//! A label on the side, closed under the rules that need no neighbour. It shows what an atom would bring.

use fixedbitset::FixedBitSet;

use crate::normalize::{Atom, Meaning, Program, Rule};
use crate::saturation::rules::conjunctions;

#[derive(Default)]
pub(crate) struct Closure {
    atoms: Vec<Atom>,
    present: FixedBitSet,
    pub(super) work: usize,
}

impl Closure {
    /// Starts from a label that is closed, or empty.
    pub(crate) fn load(&mut self, program: &Program, label: &[Atom]) {
        self.truncate(0);
        self.work += 2 + label.len() / 2;
        self.present.grow(program.atom_count());
        self.atoms.extend_from_slice(label);
        label.iter().for_each(|atom| self.present.insert(atom.index()));
    }

    pub(crate) fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    pub(crate) fn has(&self, atom: Atom) -> bool {
        self.present.contains(atom.index())
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.atoms.drain(len..).for_each(|atom| self.present.remove(atom.index()));
    }

    fn add(&mut self, atom: Atom) {
        if !self.present.put(atom.index()) {
            self.atoms.push(atom);
        }
    }

    /// Adds atoms, from any label, and what follows. Returns false on a clash.
    pub(crate) fn assume(&mut self, program: &Program, atoms: &[Atom]) -> bool {
        let mut fired = self.atoms.len();
        self.work += 1 + atoms.len() / 2;
        for &atom in atoms {
            if !self.has(atom) && program.meaning(atom) != Meaning::Marker {
                self.add(atom);
            }
        }
        while !self.has(Atom::BOTTOM) {
            let Some(&atom) = self.atoms.get(fired) else { return true };
            fired += 1;
            self.work += 4 + program.entry(atom).rules.len();
            for &rule in &program.entry(atom).rules {
                match rule {
                    Rule::Member(marker) if self.has(marker) => self.add(Atom::BOTTOM),
                    Rule::Implies(next) | Rule::Member(next) => self.add(next),
                    Rule::Some(role, _) | Rule::Loop(role) => {
                        program.roles.facts(role.inverse()).target.iter().for_each(|&domain| self.add(domain));
                    }
                    _ => {}
                }
            }
            conjunctions(program, atom, &mut self.atoms, &mut self.present);
        }
        false
    }
}
