//! The data values of individuals.

use std::sync::Arc;

use pincer_owl::data::Value;
use pincer_owl::{
    Atom, Axiom, Class, DataArgument, DataPropertyId, DataRange, Individual, IndividualId, LiteralId, Part, RangeId,
    Terms, Walker,
};
use rustc_hash::FxHashSet;

use super::placement::Direction;
use super::{Depth, Session, sorted, values_at};
use crate::Result;
use crate::locality::Locality;

/// Where data values can come from. The lists are sorted.
pub(super) struct ValueSources {
    asserted: Vec<(DataPropertyId, (IndividualId, LiteralId))>,
    /// Literals that something other than an assertion about a named individual may give the property.
    implied: Vec<(DataPropertyId, LiteralId)>,
    /// If rules compute values, those of one model.
    guessed: Vec<(DataPropertyId, (IndividualId, LiteralId))>,
}

impl ValueSources {
    /// What follows about individuals follows from the least module.
    fn of(terms: &Terms, axioms: &[Axiom]) -> Self {
        let module = Locality::new(terms, axioms).module(terms, []);
        let (mut asserted, mut implied) = (Vec::new(), Vec::new());
        let mut ranges: Vec<(DataPropertyId, RangeId)> = Vec::new();
        let mut walker = Walker::default();
        for axiom in module.into_iter().map(|position| &axioms[position]) {
            match *axiom {
                Axiom::DataPropertyAssertion(property, subject, value) => match terms[subject] {
                    Individual::Named(_) => asserted.push((property, (subject, value))),
                    Individual::Anonymous(_) => implied.push((property, value)),
                },
                Axiom::DataPropertyRange(property, range) => ranges.push((property, range)),
                Axiom::Rule(ref rule) => implied.extend(rule.head.iter().filter_map(|atom| match *atom {
                    Atom::DataProperty(property, _, DataArgument::Literal(value)) => Some((property, value)),
                    _ => None,
                })),
                _ => {}
            }
            walker.axiom(terms, axiom, |part| {
                let Part::Class(class) = part else { return };
                match terms[class] {
                    Class::DataHasValue(property, value) => implied.push((property, value)),
                    Class::DataSome(property, range)
                    | Class::DataAll(property, range)
                    | Class::DataMin(_, property, range)
                    | Class::DataExact(_, property, range) => ranges.push((property, range)),
                    _ => {}
                }
            });
        }
        for (property, range) in sorted(ranges) {
            Walker::default().part(terms, Part::Range(range), |part| {
                implied.extend(if let Part::Literal(value) = part { Some((property, value)) } else { None });
            });
        }
        Self { asserted: sorted(asserted), implied: sorted(implied), guessed: Vec::new() }
    }
}

impl Session {
    /// The values of `property` for `individual`, as far as [`Self::data_property_assertions`] finds them.
    pub fn data_property_values(
        &mut self,
        individual: IndividualId,
        property: DataPropertyId,
    ) -> Result<Vec<LiteralId>> {
        Ok(values_at(&self.data_property_assertions(property)?, individual).collect())
    }

    /// Pairs of a named individual and a value of `property`, sorted. Each one follows. The values are those that the
    /// ontology writes for the property or a related one, and those that its rules compute: one that follows only by
    /// elimination, such as the integer between 1 and 3, is missed.
    pub fn data_property_assertions(&mut self, property: DataPropertyId) -> Result<Arc<[(IndividualId, LiteralId)]>> {
        self.ask(|this| {
            if let Some(pairs) = this.answers.values.get(&property) {
                return Ok(Arc::clone(pairs));
            }
            let pairs = if this.signature().has_individuals() { this.find_values(property)? } else { Vec::new() };
            Ok(Arc::clone(this.answers.values.entry(property).or_insert(pairs.into())))
        })
    }

    fn find_values(&mut self, property: DataPropertyId) -> Result<Vec<(IndividualId, LiteralId)>> {
        let (taxonomy, sameness) = (self.data_property_taxonomy()?, self.sameness()?);
        let sources = self.value_sources()?;
        let family = |property, direction| {
            let nodes = taxonomy.onwards(taxonomy.node_of(property).as_slice(), direction, Depth::All);
            nodes.into_iter().flat_map(|node| taxonomy.members(node)).copied()
        };
        let mut pairs = Vec::new();
        for (subject, value) in family(property, Direction::Down).flat_map(|sub| values_at(&sources.asserted, sub)) {
            pairs.extend(sameness.group(&subject).iter().map(|&same| (same, value)));
        }
        let guesses = sorted(family(property, Direction::Down).flat_map(|sub| values_at(&sources.guessed, sub)));
        if !guesses.is_empty() {
            self.verify_values(property, guesses, &mut pairs)?;
        }
        if property == DataPropertyId::TOP {
            return Ok(sorted(pairs));
        }
        // A value of a property above or beside this one is its own too where a bound on their number merges them.
        let above = family(property, Direction::Up).filter(|&sup| sup != DataPropertyId::TOP);
        let related = sorted(above.flat_map(|sup| family(sup, Direction::Down)));
        let candidates = related.into_iter().flat_map(|source| values_at(&sources.implied, source));
        let candidates = sorted(candidates);
        // Most candidates are nobody's value, so they are tried by halves.
        let mut pending = vec![&candidates[..]];
        while let Some(values) = pending.pop().filter(|values| !values.is_empty()) {
            let range = self.terms.range(DataRange::OneOf(values.into()));
            let holders = self.terms.class(Class::DataSome(property, range));
            let holders = self.hybrid.instances(&mut self.terms, holders)?;
            if let [value] = *values {
                pairs.extend(holders.into_iter().map(|holder| (holder, value)));
            } else if !holders.is_empty() {
                pending.extend(<[_; 2]>::from(values.split_at(values.len() / 2)));
            }
        }
        Ok(sorted(pairs))
    }

    /// Adds to `pairs` the guesses that follow, but for other spellings of what is there.
    fn verify_values(
        &mut self,
        property: DataPropertyId,
        guesses: Vec<(IndividualId, LiteralId)>,
        pairs: &mut Vec<(IndividualId, LiteralId)>,
    ) -> Result<()> {
        let by_value = |terms: &Terms, (holder, literal)| (holder, Value::from_literal(terms, literal).ok().flatten());
        let known: FxHashSet<_> = pairs.iter().map(|&pair| by_value(&self.terms, pair)).collect();
        for (holder, value) in guesses {
            if !known.contains(&by_value(&self.terms, (holder, value))) {
                let has_value = self.terms.class(Class::DataHasValue(property, value));
                if property == DataPropertyId::TOP || self.is_instance(holder, has_value)? {
                    pairs.push((holder, value));
                }
            }
        }
        Ok(())
    }

    fn value_sources(&mut self) -> Result<Arc<ValueSources>> {
        if let Some(sources) = &self.answers.value_sources {
            return Ok(Arc::clone(sources));
        }
        let mut sources = ValueSources::of(&self.terms, self.hybrid.axioms());
        let computes = |atom: &Atom| matches!(atom, Atom::DataProperty(_, _, DataArgument::Variable(_)));
        if self.hybrid.axioms().iter().any(|axiom| matches!(axiom, Axiom::Rule(rule) if rule.head.iter().any(computes)))
        {
            sources.guessed = sorted(self.hybrid.data_values(&mut self.terms)?);
        }
        Ok(Arc::clone(self.answers.value_sources.insert(Arc::new(sources))))
    }
}
