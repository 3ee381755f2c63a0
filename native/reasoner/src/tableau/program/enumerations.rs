//! Enumerations that are written as other disjunctions. Only the plain form is matched, and search takes time in the
//! factorial of the members.

use super::concept::Form;
use super::{Concept, Link, Program};
use crate::lists::sort_unique;

/// How many unions within each other are looked through, and how many concepts above each disjunct.
const MOST_UNIONS: usize = 3;
const MOST_ABOVE: usize = 12;

impl Program {
    pub(super) fn is_nominal(&self, concept: Concept) -> bool {
        !concept.is_negated() && matches!(self.concepts[concept], Form::Nominal(_))
    }

    /// `∃r.{a} ⊔ ∃r.{b} ⊔ …` as `∃r.{a, b, …}`, if there are many.
    pub(super) fn as_one_value(&mut self, disjuncts: &[Concept]) -> Option<Concept> {
        let value = |&disjunct: &Concept| match self.concepts[disjunct] {
            Form::All(link, outside) if disjunct.is_negated() && self.is_nominal(!outside) => Some((link, !outside)),
            _ => None,
        };
        let (links, members): (Vec<Link>, Vec<Concept>) = disjuncts.iter().map(value).collect::<Option<_>>()?;
        if members.len() < self.tuning.least_flattened || links.iter().any(|&link| link != links[0]) {
            return None;
        }
        let enumeration = self.concepts.or(members);
        Some(self.concepts.some(links[0], enumeration))
    }

    /// The enumeration that a union is told to lie within, if it has many members.
    pub(super) fn flatten(&mut self, union: Concept) -> Option<Concept> {
        let members = self.members_of_union(union, MOST_UNIONS)?;
        (members.len() >= self.tuning.least_flattened).then(|| self.concepts.or(members))
    }

    fn members_of_union(&self, union: Concept, depth: usize) -> Option<Vec<Concept>> {
        let mut members = Vec::new();
        for &negated in self.concepts.conjuncts(!union).filter(|_| depth > 0 && !self.nominals.is_empty())? {
            members.extend(self.told_members(!negated, depth - 1)?);
        }
        sort_unique(&mut members);
        Some(members)
    }

    /// The members of the nearest enumeration above the concept.
    fn told_members(&self, concept: Concept, depth: usize) -> Option<Vec<Concept>> {
        let (mut above, mut next) = (vec![concept], 0);
        while let Some(&sub) = above.get(next) {
            let members = if self.is_nominal(sub) { Some(vec![sub]) } else { self.members_of_union(sub, depth) };
            if members.is_some() {
                return members;
            }
            let implied = self.behaviors.get(sub.index()).into_iter().flat_map(|behavior| &behavior.implies);
            let unfolded =
                self.definitions.get(&sub).into_iter().chain(self.concepts.conjuncts(sub).unwrap_or_default());
            let room = MOST_ABOVE - above.len();
            above.extend(unfolded.chain(implied).take(room));
            next += 1;
        }
        None
    }
}
