//! Parses the asserted literals whose values matter. Most never do.

use fixedbitset::FixedBitSet;
use pincer_owl::{DataPropertyId, Terms};

use super::{Constraint, Program, SetId};
use crate::Result;

impl Program {
    /// Whether a rule or key looks at the values of a property, and not only at whether there are any.
    fn examines(&self, property: DataPropertyId, limited: &FixedBitSet) -> bool {
        self.data.supers(property).any(|sup| {
            let facts = self.data.facts(sup);
            limited.contains(sup.index())
                || !facts.limits.is_empty()
                || !facts.value_triggers.is_empty()
                || facts.triggers.iter().any(|&(set, _)| set != SetId::ALL)
                || self.data.disjoint.iter().any(|group| group.contains(&sup))
                || self.keys.iter().any(|key| key.data_properties.contains(&sup))
        })
    }

    pub(super) fn parse_examined_values(&mut self, terms: &Terms) -> Result<()> {
        if self.values.is_empty() {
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
            for (_, (property, literal)) in self.values.pairs() {
                if examined.contains(property.index()) {
                    self.data.parse(terms, literal)?;
                }
            }
            self.examined.union_with(&examined);
        }
        Ok(())
    }
}
