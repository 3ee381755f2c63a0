//! The data values of individuals.
//!
//! An entailed value is one in every model. So any one model gives the candidates, and each is then tested.

use std::sync::Arc;

use pincer_owl::data::{Candidate, Value, ValueSet};
use pincer_owl::{
    Atom, Axiom, Class, ClassId, DataArgument, DataPropertyId, Entity, Individual, IndividualId, LiteralId, Part,
    Terms, Walker,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::placement::Direction;
use super::{Depth, Session, sorted, values_at};
use crate::bounds::ValueList;
use crate::locality::Locality;
use crate::{Error, Result};

/// No more members of one set are tested.
const MOST_CANDIDATES: u64 = 100_000;

/// Where data values can come from. The lists are sorted.
#[derive(Default)]
pub(super) struct ValueSources {
    asserted: ValueList,
    /// Whether anything but an assertion about a named individual can give a value.
    has_others: bool,
    /// How those other axioms write their values.
    spellings: FxHashMap<Value, LiteralId>,
    /// What the saturation has found beyond the assertions.
    derived: ValueList,
    /// What else individuals have in one model; `None` if only the tableau has a model.
    guessed: Option<ValueList>,
}

impl ValueSources {
    /// What follows about individuals follows from the least module.
    fn of(terms: &Terms, axioms: &[Axiom]) -> Self {
        let module = Locality::new(terms, axioms).module(terms, []);
        let (mut this, mut walker, mut writers) = (Self::default(), Walker::default(), Vec::new());
        for axiom in module.into_iter().map(|position| &axioms[position]) {
            match *axiom {
                Axiom::DataPropertyAssertion(property, subject, value) => match terms[subject] {
                    Individual::Named(_) => this.asserted.push((property, (subject, value))),
                    Individual::Anonymous(_) => writers.push(Part::Literal(value)),
                },
                Axiom::DataPropertyRange(_, range) => writers.push(Part::Range(range)),
                Axiom::Rule(ref rule) => {
                    for atom in &rule.head {
                        match *atom {
                            Atom::DataProperty(_, _, DataArgument::Literal(it)) => writers.push(Part::Literal(it)),
                            Atom::DataProperty(..) => this.has_others = true,
                            _ => {}
                        }
                    }
                }
                _ => {}
            }
            walker.axiom(terms, axiom, |part| {
                if let Part::Class(class) = part {
                    writers.extend(restricted_to(terms, class));
                }
            });
        }
        this.has_others |= !writers.is_empty();
        let mut walker = Walker::default();
        for writer in writers {
            walker.part(terms, writer, |part| {
                if let Part::Literal(literal) = part
                    && let Ok(value) = meaning(terms, literal)
                {
                    this.spellings.entry(value).and_modify(|first| *first = literal.min(*first)).or_insert(literal);
                }
            });
        }
        Self { asserted: sorted(this.asserted), ..this }
    }

    /// An individual that is the same as one of several has a value in any case only if they share it.
    fn has_repeats(&self, terms: &Terms) -> bool {
        let mut seen = FxHashSet::default();
        self.asserted.iter().any(|&(_, (_, literal))| !seen.insert(meaning(terms, literal)))
    }

    fn spell(&self, terms: &mut Terms, value: &Value) -> LiteralId {
        self.spellings.get(value).copied().unwrap_or_else(|| value.to_literal(terms))
    }

    /// A literal for each member.
    fn list(&self, terms: &mut Terms, set: &ValueSet) -> Result<Vec<LiteralId>> {
        if set.count_up_to(MOST_CANDIDATES + 1) > MOST_CANDIDATES {
            let limit = format!("listing a property's values takes more than {MOST_CANDIDATES} candidates");
            return Err(Error::Unsupported(limit));
        }
        let spell = |candidate| match candidate {
            Candidate::Known(value) => self.spell(terms, &value),
            Candidate::Unknown(literal) => literal,
        };
        Ok(sorted(set.candidates()?.into_iter().map(spell).chain(set.single_unknown())))
    }
}

/// The range or the value of a data restriction. It may stand under a negation, so any of them can ask for a value.
fn restricted_to(terms: &Terms, class: ClassId) -> Option<Part> {
    match terms[class] {
        Class::DataSome(_, range)
        | Class::DataAll(_, range)
        | Class::DataMin(_, _, range)
        | Class::DataMax(_, _, range)
        | Class::DataExact(_, _, range) => Some(Part::Range(range)),
        Class::DataHasValue(_, value) => Some(Part::Literal(value)),
        _ => None,
    }
}

/// Equal for the spellings of one value.
fn meaning(terms: &Terms, literal: LiteralId) -> std::result::Result<Value, LiteralId> {
    Value::from_literal(terms, literal).ok().flatten().ok_or(literal)
}

impl Session {
    /// The values of `property` for `individual`, in the sense of [`Self::data_property_assertions`].
    pub fn data_property_values(
        &mut self,
        individual: IndividualId,
        property: DataPropertyId,
    ) -> Result<Vec<LiteralId>> {
        self.ask(|this| {
            if this.signature().contains(Entity::Individual(individual)) {
                Ok(values_at(&this.data_property_assertions(property)?, individual).collect())
            } else {
                this.values_of_fresh(individual, property)
            }
        })
    }

    /// All entailed pairs of a named individual and a value of `property`, sorted. That includes the values that rules
    /// compute, and those that are the only ones left, such as the integer between 3 and 5. For `owl:topDataProperty`
    /// they are the pairs of all other properties.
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
        let mut pairs = Vec::new();
        if property == DataPropertyId::TOP {
            for other in self.data_properties_below_top() {
                pairs.extend_from_slice(&self.data_property_assertions(other)?);
            }
            return Ok(sorted(pairs));
        }
        let (taxonomy, sameness) = (self.data_property_taxonomy()?, self.sameness()?);
        let sources = self.value_sources()?;
        let nodes = taxonomy.onwards(taxonomy.node_of(property).as_slice(), Direction::Down, Depth::All);
        let below = sorted(nodes.into_iter().flat_map(|node| taxonomy.members(node)).copied());
        let select = |list: &ValueList| Vec::from_iter(below.iter().flat_map(|&sub| values_at(list, sub)));
        for (subject, value) in select(&sources.asserted) {
            pairs.extend(sameness.group(&subject).iter().map(|&same| (same, value)));
        }
        self.add_new(select(&sources.derived), &mut pairs);
        let mut guesses = sources.guessed.as_ref().map(select).unwrap_or_default();
        if sources.guessed.is_none() {
            for (holder, set) in self.hybrid.possible_data_values(&self.terms, property)? {
                guesses.extend(sources.list(&mut self.terms, &set)?.into_iter().map(|value| (holder, value)));
            }
        }
        self.add_entailed(property, guesses, &mut pairs)?;
        Ok(sorted(pairs))
    }

    /// An individual that no axiom mentions has only the values that all elements have.
    fn values_of_fresh(&mut self, individual: IndividualId, property: DataPropertyId) -> Result<Vec<LiteralId>> {
        let mut values = Vec::new();
        if property == DataPropertyId::TOP {
            for other in self.data_properties_below_top() {
                values.extend(self.values_of_fresh(individual, other)?);
            }
            return Ok(sorted(values));
        }
        if let Some(&named) = self.signature().individuals().first() {
            values = self.data_property_values(named, property)?;
        } else {
            let sources = ValueSources::of(&self.terms, self.hybrid.axioms());
            if sources.has_others {
                for set in self.hybrid.possible_common_data_values(&self.terms, property)? {
                    values.extend(sources.list(&mut self.terms, &set)?);
                }
            }
        }
        let mut pairs = Vec::new();
        self.add_entailed(property, values.into_iter().map(|value| (individual, value)).collect(), &mut pairs)?;
        Ok(pairs.into_iter().map(|pair| pair.1).collect())
    }

    fn data_properties_below_top(&mut self) -> Vec<DataPropertyId> {
        self.signature().data_properties().into_iter().filter(|&it| it != DataPropertyId::TOP).collect()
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
        (sources.derived, sources.guessed) =
            if sources.has_others || !self.hybrid.has_least_model(&self.terms)? && sources.has_repeats(&self.terms) {
                self.hybrid.data_values(&mut self.terms, |terms, value| sources.spell(terms, &value))?
            } else {
                (Vec::new(), Some(Vec::new()))
            };
        Ok(Arc::clone(self.answers.value_sources.insert(Arc::new(sources))))
    }
}
