//! Whether the atoms for paths should be hypotheses of a successor, or go into its key.

use fixedbitset::FixedBitSet;

use super::{Atom, Meaning, Program, Rule};
use crate::lists::Lists;
use crate::tuning::Tuning;

impl Program {
    /// Keys multiply with the atoms that are pushed on from link to link. But a context that reaches an individual
    /// needs its key in any case.
    pub(crate) fn gains_from_conditions(&self, tuning: &Tuning) -> bool {
        let descends = |rule: &Rule| matches!(*rule, Rule::All(role, _) if self.roles.usage.descends(role));
        let travels = |&atom: &Atom| self.meaning(atom).is_path() && self.entry(atom).rules.iter().any(descends);
        if self.atoms().filter(travels).count() < tuning.least_travelling {
            return false;
        }
        !self.has_individuals() || {
            let fillers = self.fillers();
            let keyed = fillers.intersection_count(&self.told_to_reach_individuals());
            100 * keyed <= tuning.most_percent_reaching_individuals * fillers.count_ones(..)
        }
    }

    /// The atoms from which implications and existentials lead to a nominal.
    fn told_to_reach_individuals(&self) -> FixedBitSet {
        let steps = self.atoms().flat_map(|atom| {
            self.entry(atom).rules.iter().filter_map(move |rule| match *rule {
                Rule::Implies(next) | Rule::Some(_, next) => Some((next.index(), atom)),
                _ => None,
            })
        });
        let (premises, mut found) =
            (Lists::from_pairs(self.atom_count(), steps), FixedBitSet::with_capacity(self.atom_count()));
        let mut pending =
            Vec::from_iter(self.atoms().filter(|&atom| matches!(self.meaning(atom), Meaning::Nominal(_))));
        while let Some(atom) = pending.pop() {
            if !found.put(atom.index()) {
                pending.extend(&premises[atom.index()]);
            }
        }
        found
    }
}
