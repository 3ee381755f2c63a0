//! Which atoms an edit can affect.
//!
//! Take a model, and empty each atom that no chain of rules leads to from `A`, from `⊤` or from an edge. A chain that leads
//! to one individual leads to all, and to what joins conclude. The rules of the emptied atoms now hold trivially, and the
//! others still hold. So as long as there is a model, only the rules of the atoms that are left bear on what subsumes `A`.

use fixedbitset::FixedBitSet;

use super::program::Purpose;
use super::{Atom, Constraint, Meaning, Program, Rule};
use crate::lists::Lists;

impl Program {
    /// The atoms from which rules may lead to one of `premises`; `None` if that may be any. If it has one nominal, it
    /// has all.
    pub(crate) fn leading_to(&self, premises: impl Iterator<Item = Atom>) -> Option<FixedBitSet> {
        let mut steps: Vec<(usize, Atom)> = Vec::new();
        for atom in (0..self.atom_count()).map(Atom::from_index) {
            let entry = self.entry(atom);
            // A conjunction needs both operands, so following one is enough. The later is the more specific.
            steps.extend(
                entry.partners.iter().filter(|&&(partner, _)| partner < atom).map(|&(_, both)| (both.index(), atom)),
            );
            for &rule in &entry.rules {
                match rule {
                    Rule::Implies(next) | Rule::Some(_, next) | Rule::All(_, next) => steps.push((next.index(), atom)),
                    Rule::Constraint(id) => {
                        if let Constraint::Or(options) = self.constraint(id) {
                            steps.extend(options.iter().map(|option| (option.index(), atom)));
                        }
                    }
                    Rule::Member(_) | Rule::Loop(_) | Rule::Nominal(_) => {}
                }
            }
        }
        let steps = Lists::from_pairs(self.atom_count(), steps.into_iter());
        let mut found = FixedBitSet::with_capacity(self.atom_count());
        let (mut pending, mut has_individuals) = (Vec::from_iter(premises), false);
        while let Some(atom) = pending.pop() {
            if atom == Atom::TOP {
                return None;
            }
            if !has_individuals
                && (matches!(self.meaning(atom), Meaning::Nominal(_)) || self.joins.of_atom(atom).is_some())
            {
                has_individuals = true;
                pending.extend(self.individuals().map(|individual| self.nominal(individual)));
            }
            if !found.put(atom.index()) {
                pending.extend(&steps[atom.index()]);
            }
        }
        let by_values = self.purposes.iter().filter(|(purpose, _)| matches!(purpose, Purpose::HasValue(..)));
        let mut given = self.roles.given_atoms().chain(by_values.map(|(_, &atom)| atom));
        (!self.is_weakened
            && !self.has_unexpressed
            && !self.has_untranslated_rule
            && !given.any(|atom| found.contains(atom.index())))
        .then_some(found)
    }
}
