//! The data values that individuals get from rules, or by being the same as others.

use pincer_owl::data::Value;
use pincer_owl::{DataPropertyId, IndividualId, LiteralId, Terms};

use super::{Hybrid, everything_real};
use crate::Result;
use crate::lists::sorted;
use crate::normalize::{Datum, Program};

/// In order, each under the property that was given it.
type Values = Vec<(DataPropertyId, (IndividualId, LiteralId))>;

impl Hybrid {
    /// The values that rules are known to give named individuals, and the further ones that those have in one model.
    pub(crate) fn data_values(&mut self, terms: &mut Terms) -> Result<[Values; 2]> {
        let (mut strategy, named) = (self.strategy(terms)?.with_individuals(), self.signature(terms).individuals());
        let (derived, guessed) = self.with_graph(terms, |_, graph| {
            let derived = read(graph.program(), &named, |_, datum| matches!(datum, Datum::Derived(_)));
            let counts: Vec<usize> = named.iter().map(|&it| graph.program().facts.values(it).len()).collect();
            let roots = everything_real(graph);
            let trial = graph.trial(&roots, Some(&mut strategy), None)?;
            let has_more = |position: usize, _| trial.program().facts.values(named[position]).len() > counts[position];
            Ok((
                derived,
                roots.iter().all(|&root| trial.is_model(root)).then(|| read(trial.program(), &named, has_more)),
            ))
        })?;
        let guessed = match guessed {
            Some(guessed) => guessed,
            None => self
                .tableau(terms)?
                .data_values()?
                .into_iter()
                .map(|(it, holder, value)| (it, holder, Ok(value)))
                .collect(),
        };
        let mut spell = |(property, holder, value): Found| {
            (property, (holder, value.map_or_else(|literal| literal, |value| value.to_literal(terms))))
        };
        Ok([derived, guessed].map(|found| sorted(found.into_iter().map(&mut spell))))
    }
}

/// With a value, or else a literal.
type Found = (DataPropertyId, IndividualId, std::result::Result<Value, LiteralId>);

/// The values that pass a test, which is told the individual's position.
fn read(program: &Program, named: &[IndividualId], test: impl Fn(usize, Datum) -> bool) -> Vec<Found> {
    let mut found = Vec::new();
    for (position, &holder) in named.iter().enumerate() {
        for &(property, datum) in program.facts.values(holder).iter().filter(|&&(_, datum)| test(position, datum)) {
            found.extend(match datum {
                Datum::Written(literal) => Some((property, holder, Err(literal))),
                Datum::Derived(id) => program.facts.derived(id).single().map(|it| (property, holder, Ok(it.clone()))),
            });
        }
    }
    found
}
