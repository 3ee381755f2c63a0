//! Which atoms an edit can affect.
//!
//! Take a model, and empty each atom that no chain of rules leads to from `A`, from `⊤` or from an edge. A chain that
//! leads to one individual leads to all, and to what joins conclude. The rules of the emptied atoms now hold trivially,
//! and the others still hold. So as long as there is a model, only the rules of the atoms that are left bear on what
//! subsumes `A`.

use fixedbitset::FixedBitSet;
use pincer_owl::Role;

use super::program::Purpose;
use super::{Atom, Constraint, Meaning, Program, Rule};
use crate::lists::Lists;

impl Program {
    /// The atoms from which rules may lead to a contradiction; `None` if that may be any. All others have a common
    /// instance, in a model of one element that is its own neighbour. That stands beside any model of the individuals,
    /// or if they lead to no contradiction either, is all of them.
    pub(crate) fn leading_to_clashes(&self) -> Option<FixedBitSet> {
        let is_empty =
            |role: Role| [role, role.inverse()].iter().any(|&it| self.roles.facts(it).target.contains(&Atom::BOTTOM));
        let may_clash = |rule: &Rule| match *rule {
            Rule::Implies(atom) | Rule::All(_, atom) => atom == Atom::BOTTOM,
            Rule::Some(role, atom) => atom == Atom::BOTTOM || is_empty(role),
            Rule::Loop(role) => is_empty(role),
            Rule::Member(_) => true,
            Rule::Nominal(individual) => !self.joins.all.is_empty() || !self.facts.values(individual).is_empty(),
            Rule::Constraint(id) => !matches!(self.constraint(id), Constraint::Or(_) | Constraint::AtMost(..)),
        };
        let sources = self.atoms().filter(|&atom| self.entry(atom).rules.iter().any(may_clash));
        if self.roles.has_disjoint_roles() { None } else { self.leading_to(sources) }
    }

    /// The atoms from which rules may lead to one of `premises`; `None` if that may be any. If it has one nominal, it
    /// has all.
    pub(crate) fn leading_to(&self, premises: impl Iterator<Item = Atom>) -> Option<FixedBitSet> {
        let mut steps: Vec<(usize, Atom)> = Vec::new();
        for atom in self.atoms() {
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
