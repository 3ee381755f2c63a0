//! The values of individuals. An asserted literal is parsed only if its value matters, which most never do.

use fixedbitset::FixedBitSet;
use pincer_owl::data::ValueSet;
use pincer_owl::{Axiom, DataPropertyId, LiteralId, Terms};

use super::facts::Facts;
use super::{Constraint, Datum, Program, SetId};
use crate::Result;

impl Program {
    /// `None` for a literal on whose value nothing depends.
    pub(crate) fn value_of(&self, datum: Datum) -> Option<&ValueSet> {
        match datum {
            Datum::Written(literal) => self.data.asserted(literal),
            Datum::Derived(id) => Some(self.facts.derived(id)),
        }
    }

    /// Goes back to the facts that the axioms assert.
    pub(crate) fn reset_facts(&mut self, terms: &Terms, axioms: &[Axiom]) -> Result<()> {
        self.facts = Facts::of(terms.individual_count(), axioms);
        self.examined.clear();
        self.parse_examined_values(terms)
    }

    /// For a literal that is about to be asserted.
    pub(crate) fn datum(&mut self, terms: &Terms, property: DataPropertyId, literal: LiteralId) -> Result<Datum> {
        if self.examined.contains(property.index()) {
            self.data.parse(terms, literal)?;
        }
        Ok(Datum::Written(literal))
    }

    /// Whether a rule or key looks at the values of a property, and not only at whether there are any.
    fn examines(&self, property: DataPropertyId, limited: &FixedBitSet) -> bool {
        self.data.supers(property).any(|sup| {
            let facts = self.data.facts(sup);
            limited.contains(sup.index())
                || !facts.limits.is_empty()
                || !facts.value_triggers.is_empty()
                || facts.triggers.iter().any(|&(set, _)| set != SetId::ALL)
                || self.data.disjoint.iter().any(|group| group.contains(&sup))
                || !self.joins.of_data_property(sup).is_empty()
        })
    }

    pub(super) fn parse_examined_values(&mut self, terms: &Terms) -> Result<()> {
        if self.individuals().next().is_none() {
            return Ok(());
        }
        let limited = self.constraints().filter_map(|constraint| match constraint {
            Constraint::DataAtMost(_, property, _) => Some(property.index()),
            _ => None,
        });
        let limited: FixedBitSet = limited.collect();
        let is_examined = |&index: &usize| self.examines(DataPropertyId::from_index(index), &limited);
        let examined: FixedBitSet = (0..terms.data_property_count()).filter(is_examined).collect();
        if !examined.is_subset(&self.examined) {
            for (property, datum) in self.facts.all_values() {
                if let Datum::Written(literal) = datum
                    && examined.contains(property.index())
                {
                    self.data.parse(terms, literal)?;
                }
            }
            self.examined.union_with(&examined);
        }
        Ok(())
    }
}
