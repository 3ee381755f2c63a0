//! Bounds the data values that individuals have beyond their own assertions.

use pincer_owl::data::{Value, ValueSet};
use pincer_owl::{DataPropertyId, IndividualId, LiteralId, Terms};

use super::{Consistency, Hybrid, everything_real};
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
        mut spell: impl FnMut(&mut Terms, Value) -> LiteralId,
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

    /// Whether some model merges only the individuals that all models merge, and that is known without a search.
    pub(crate) fn has_least_model(&mut self, terms: &Terms) -> Result<bool> {
        Ok(matches!(self.consistency(terms)?, Consistency::Saturated))
    }

    /// From the tableau's model, small sets that hold every entailed value of a property of a named individual.
    pub(crate) fn possible_data_values(
        &mut self,
        terms: &Terms,
        property: DataPropertyId,
    ) -> Result<Vec<(IndividualId, ValueSet)>> {
        self.tableau(terms)?.data_values(property)
    }

    /// The same for the values that all elements have.
    pub(crate) fn possible_common_data_values(
        &mut self,
        terms: &Terms,
        property: DataPropertyId,
    ) -> Result<Vec<ValueSet>> {
        self.tableau(terms)?.data_values_of_any_element(property)
    }
}
