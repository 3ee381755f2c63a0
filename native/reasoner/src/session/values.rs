//! The data values of individuals.

use std::sync::Arc;

use pincer_owl::data::Value;
use pincer_owl::{
    Atom, Axiom, Class, ClassId, DataArgument, DataPropertyId, DataRange, Individual, IndividualId, LiteralId, Part,
    RangeId, Terms, Walker,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::elimination::scarce_values;
use super::placement::Direction;
use super::{Depth, Session, sorted, values_at};
use crate::Result;
use crate::bounds::ValueList;
use crate::fresh::Build;
use crate::locality::Locality;

/// Where data values can come from. The lists of pairs are sorted.
#[derive(Default)]
pub(super) struct ValueSources {
    asserted: ValueList,
    /// Literals that something other than an assertion about a named individual may give the property.
    implied: Vec<(DataPropertyId, LiteralId)>,
    /// What the saturation has found beyond the assertions.
    derived: ValueList,
    /// What else individuals have in one model. If that is a trial's it `is_bound`: no other value can follow.
    guessed: ValueList,
    is_bound: bool,
    ranges: Vec<(DataPropertyId, RangeId)>,
    /// The properties in restrictions, which can have values that are not given.
    restricted: Vec<DataPropertyId>,
    /// The properties whose number of values may be bounded.
    counted: Vec<DataPropertyId>,
    /// How many values all restrictions together can ask for.
    demand: u64,
    /// Whether an axiom offers a choice of individuals that something is the same as.
    has_choice: bool,
}

impl ValueSources {
    /// What follows about individuals follows from the least module.
    fn of(terms: &Terms, axioms: &[Axiom]) -> Self {
        let module = Locality::new(terms, axioms).module(terms, []);
        let (mut this, mut walker) = (Self::default(), Walker::default());
        for axiom in module.into_iter().map(|position| &axioms[position]) {
            match *axiom {
                Axiom::DataPropertyAssertion(property, subject, value) => match terms[subject] {
                    Individual::Named(_) => this.asserted.push((property, (subject, value))),
                    Individual::Anonymous(_) => this.implied.push((property, value)),
                },
                Axiom::DataPropertyRange(property, range) => this.ranges.push((property, range)),
                Axiom::FunctionalDataProperty(property) => this.counted.push(property),
                Axiom::Rule(ref rule) => this.implied.extend(rule.head.iter().filter_map(|atom| match *atom {
                    Atom::DataProperty(property, _, DataArgument::Literal(value)) => Some((property, value)),
                    _ => None,
                })),
                _ => {}
            }
            walker.axiom(terms, axiom, |part| {
                if let Part::Class(class) = part {
                    this.take_in(terms, class);
                }
            });
        }
        for (property, range) in sorted(this.ranges.clone()) {
            Walker::default().part(terms, Part::Range(range), |part| {
                this.implied.extend(if let Part::Literal(value) = part { Some((property, value)) } else { None });
            });
        }
        let Self { asserted, implied, ranges, .. } = this;
        Self { asserted: sorted(asserted), implied: sorted(implied), ranges: sorted(ranges), ..this }
    }

    /// A class may stand under a negation, so each restriction counts as its complement too.
    fn take_in(&mut self, terms: &Terms, class: ClassId) {
        let is_nominal = |operand: &ClassId| matches!(terms[*operand], Class::OneOf(_));
        let (property, range, count) = match terms[class] {
            Class::DataSome(property, range) | Class::DataAll(property, range) => (property, range, 0),
            Class::DataMin(count, property, range)
            | Class::DataMax(count, property, range)
            | Class::DataExact(count, property, range) => (property, range, count),
            Class::DataHasValue(property, value) => return self.implied.push((property, value)),
            Class::OneOf(ref members) => return self.has_choice |= members.len() > 1,
            Class::Or(ref operands) => return self.has_choice |= operands.iter().any(is_nominal),
            Class::Max(count, ..) | Class::Exact(count, ..) => return self.has_choice |= count > 1,
            _ => return,
        };
        self.ranges.push((property, range));
        self.restricted.push(property);
        self.counted.extend((count > 0).then_some(property));
        self.demand += u64::from(count) + 1;
    }

    /// An individual that is the same as one of several has a value in any case only if they share it.
    fn may_share_by_cases(&self, terms: &Terms) -> bool {
        let mut seen = FxHashSet::default();
        self.has_choice && self.asserted.iter().any(|&(_, (_, literal))| !seen.insert(meaning(terms, literal)))
    }
}

/// Equal for the spellings of one value.
fn meaning(terms: &Terms, literal: LiteralId) -> std::result::Result<Value, LiteralId> {
    Value::from_literal(terms, literal).ok().flatten().ok_or(literal)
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

    /// Pairs of a named individual and a value of `property`, sorted. The values are those that the ontology writes,
    /// those that its rules compute, and those that are the only ones left, such as the integer between 3 and 5.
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
        let below = sorted(family(property, Direction::Down));
        let derived = below.iter().flat_map(|&sub| values_at(&sources.derived, sub)).collect();
        self.add_new(derived, &mut pairs);
        let mut guesses = Vec::from_iter(below.iter().flat_map(|&sub| values_at(&sources.guessed, sub)));
        if property == DataPropertyId::TOP {
            self.add_new(guesses, &mut pairs);
            return Ok(sorted(pairs));
        }
        if sources.is_bound {
            self.add_entailed(property, guesses, &mut pairs)?;
            return Ok(sorted(pairs));
        }
        // A value of a property above or beside this one is its own too where a bound on their number merges them.
        let above = sorted(family(property, Direction::Up).filter(|&sup| sup != DataPropertyId::TOP));
        let related = sorted(above.iter().flat_map(|&sup| family(sup, Direction::Down)));
        let mut candidates = Vec::from_iter(related.iter().flat_map(|&source| values_at(&sources.implied, source)));
        if sources.restricted.iter().any(|restricted| below.binary_search(restricted).is_ok()) {
            let ranges = sorted(related.iter().flat_map(|&source| values_at(&sources.ranges, source)));
            let scarce = scarce_values(&self.terms, self.hybrid.axioms(), &ranges, sources.demand, &self.control)?;
            let written: FxHashSet<_> = candidates.iter().map(|&literal| meaning(&self.terms, literal)).collect();
            let unwritten = scarce.into_iter().filter(|value| !written.contains(&Ok(value.clone())));
            candidates.extend(unwritten.map(|value| value.to_literal(&mut self.terms)));
            if related != below && sources.counted.iter().any(|counted| above.binary_search(counted).is_ok()) {
                let holders = self.terms.some_value(property);
                let holders = self.instances(holders, Depth::All)?;
                for (subject, value) in related.iter().flat_map(|&source| values_at(&sources.asserted, source)) {
                    let same = sameness.group(&subject).iter().filter(|same| holders.binary_search(same).is_ok());
                    guesses.extend(same.map(|&same| (same, value)));
                }
            }
        }
        let (candidates, mut found) = (sorted(candidates), Vec::new());
        // Most candidates are nobody's value, so they are tried by halves.
        let mut pending = vec![&candidates[..]];
        while let Some(values) = pending.pop().filter(|values| !values.is_empty()) {
            let range = self.terms.range(DataRange::OneOf(values.into()));
            let holders = self.terms.class(Class::DataSome(property, range));
            let holders = self.hybrid.instances(&mut self.terms, holders)?;
            if let [value] = *values {
                found.extend(holders.into_iter().map(|holder| (holder, value)));
            } else if !holders.is_empty() {
                pending.extend(<[_; 2]>::from(values.split_at(values.len() / 2)));
            }
        }
        self.add_new(found, &mut pairs);
        self.add_entailed(property, guesses, &mut pairs)?;
        Ok(sorted(pairs))
    }

    /// Adds to `pairs` those of `more` that are no other spelling of what is there.
    fn add_new(&self, mut more: Vec<(IndividualId, LiteralId)>, pairs: &mut Vec<(IndividualId, LiteralId)>) {
        self.keep_new(&mut more, pairs);
        pairs.append(&mut more);
    }

    fn keep_new(&self, more: &mut Vec<(IndividualId, LiteralId)>, pairs: &[(IndividualId, LiteralId)]) {
        let holders: FxHashSet<IndividualId> = more.iter().map(|pair| pair.0).collect();
        let rivals = pairs.iter().filter(|pair| holders.contains(&pair.0));
        let mut seen: FxHashSet<_> = rivals.map(|&(holder, it)| (holder, meaning(&self.terms, it))).collect();
        more.retain(|&(holder, it)| seen.insert((holder, meaning(&self.terms, it))));
    }

    /// Adds those of `guesses` that are new and follow.
    fn add_entailed(
        &mut self,
        property: DataPropertyId,
        mut guesses: Vec<(IndividualId, LiteralId)>,
        pairs: &mut Vec<(IndividualId, LiteralId)>,
    ) -> Result<()> {
        self.keep_new(&mut guesses, pairs);
        guesses.sort_unstable_by_key(|&(holder, value)| (value, holder));
        for group in guesses.chunk_by(|first, second| first.1 == second.1) {
            let (value, holders) = (group[0].1, Vec::from_iter(group.iter().map(|pair| pair.0)));
            let has_value = self.terms.class(Class::DataHasValue(property, value));
            pairs.extend(
                self.hybrid.instances_among(&self.terms, has_value, &holders)?.into_iter().map(|it| (it, value)),
            );
        }
        Ok(())
    }

    fn value_sources(&mut self) -> Result<Arc<ValueSources>> {
        if let Some(sources) = &self.answers.value_sources {
            return Ok(Arc::clone(sources));
        }
        let mut sources = ValueSources::of(&self.terms, self.hybrid.axioms());
        let computes = |atom: &Atom| matches!(atom, Atom::DataProperty(_, _, DataArgument::Variable(_)));
        let is_computing = |axiom: &Axiom| matches!(axiom, Axiom::Rule(rule) if rule.head.iter().any(computes));
        let needs_model = self.hybrid.axioms().iter().any(is_computing) || sources.may_share_by_cases(&self.terms);
        if needs_model || !sources.implied.is_empty() || !sources.restricted.is_empty() {
            let written = sources.implied.iter().map(|&(_, literal)| (meaning(&self.terms, literal), literal));
            let mut spellings: FxHashMap<_, LiteralId> = written.rev().collect();
            let spell = |terms: &mut Terms, value: Value| {
                *spellings.entry(Ok(value.clone())).or_insert_with(|| value.to_literal(terms))
            };
            let (derived, guessed) = self.hybrid.data_values(&mut self.terms, spell)?;
            (sources.derived, sources.is_bound) = (derived, guessed.is_some());
            sources.guessed = match guessed {
                None if needs_model => self.hybrid.data_values_of_tableau(&mut self.terms)?,
                guessed => guessed.unwrap_or_default(),
            };
        }
        Ok(Arc::clone(self.answers.value_sources.insert(Arc::new(sources))))
    }
}
