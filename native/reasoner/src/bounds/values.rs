//! Bounds the data values that individuals have beyond their own assertions.

use pincer_owl::{DataPropertyId, IndividualId, LiteralId, Terms};

use super::{Hybrid, everything_real};
use crate::Result;
use crate::lists::sorted;
use crate::saturation::{Listed, known_values, possible_values};

/// In order. A value stands under each property that is told to have it.
pub(crate) type ValueList = Vec<(DataPropertyId, (IndividualId, LiteralId))>;

impl Hybrid {
    /// The values that named individuals are known to have; and, if a trial finds a model, all others that they may
    /// have.
    /// Either may have asserted ones too. `spell` gives each value a literal.
    pub(crate) fn data_values(
        &mut self,
        terms: &mut Terms,
        mut spell: impl FnMut(&mut Terms, pincer_owl::data::Value) -> LiteralId,
    ) -> Result<(ValueList, Option<ValueList>)> {
        let (mut strategy, named) = (self.strategy(terms)?, self.signature(terms).individuals());
        let (known, possible) = self.with_graph(terms, |_, graph| {
            let known = Vec::from_iter(named.iter().map(|&individual| known_values(graph.space(), individual)));
            let counts = Vec::from_iter(named.iter().map(|&individual| graph.program().facts.values(individual).len()));
            let roots = everything_real(graph);
            let trial = graph.trial(&roots, Some(&mut strategy), None)?;
            let possible =
                named.iter().zip(counts).map(|(&it, count)| possible_values(trial.space(), &strategy, it, count));
            let is_model = roots.iter().all(|&root| trial.is_model(root));
            Ok((known, is_model.then(|| possible.collect::<Option<Vec<_>>>()).flatten()))
        })?;
        let mut list = |by_individual: Vec<Vec<(DataPropertyId, Listed)>>| {
            let all =
                named.iter().zip(by_individual).flat_map(|(&holder, all)| all.into_iter().map(move |it| (holder, it)));
            sorted(all.map(|(holder, (property, value))| match value {
                Listed::Value(value) => (property, (holder, spell(terms, value))),
                Listed::Written(literal) => (property, (holder, literal)),
            }))
        };
        Ok((list(known), possible.map(list)))
    }

    /// The values of named individuals in the tableau's model, each under the property that was given it.
    pub(crate) fn data_values_of_tableau(&mut self, terms: &mut Terms) -> Result<ValueList> {
        let values = self.tableau(terms)?.data_values()?;
        Ok(sorted(values.into_iter().map(|(property, holder, value)| (property, (holder, value.to_literal(terms))))))
    }
}
