//! The meaning of data ranges and literals, under an ontology's datatype definitions.

use std::sync::{PoisonError, RwLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::datatype::{Datatype, abbreviated};
use super::set::Unknown;
use super::value::is_text;
use super::{DataError, Result, Value, ValueSet};
use crate::{Axiom, DataRange, Iri, LiteralId, RangeId, Terms, descend};

/// Whether a literal is well formed. One of an unknown datatype always is.
pub fn check_literal(terms: &Terms, literal: LiteralId) -> Result<()> {
    let written = terms[literal];
    let is_string =
        written.language.is_some() || Datatype::from_iri(&terms[written.datatype]) == Some(Datatype::String);
    if is_string && is_text(&terms[written.lexical]) { Ok(()) } else { Value::from_literal(terms, literal).map(drop) }
}

/// Turns data ranges and literals into sets of values.
#[derive(Debug, Default)]
pub struct Datatypes {
    /// The first definition of each datatype that is not built in.
    definitions: FxHashMap<Iri, RangeId>,
    cyclic: FxHashSet<Iri>,
    ranges: RwLock<FxHashMap<RangeId, Result<ValueSet>>>,
}

impl Datatypes {
    /// Reads the definitions. Faulty ones are skipped; [`Self::check_definition`] tells which.
    pub fn new<'a>(terms: &Terms, axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        let mut definitions = FxHashMap::default();
        for axiom in axioms {
            if let Axiom::DatatypeDefinition(datatype, range) = *axiom
                && Datatype::from_iri(&terms[datatype]).is_none()
            {
                definitions.entry(datatype).or_insert(range);
            }
        }
        Self { cyclic: cyclic(terms, &definitions), definitions, ranges: RwLock::default() }
    }

    /// Whether `DatatypeDefinition(datatype range)`, one of the axioms given to [`Self::new`], is in force.
    pub fn check_definition(&self, terms: &Terms, datatype: Iri, range: RangeId) -> Result<()> {
        let fault =
            |fault| Err(DataError::Definition(format!("the datatype {} {fault}", abbreviated(&terms[datatype]))));
        match self.definitions.get(&datatype) {
            _ if Datatype::from_iri(&terms[datatype]).is_some() => fault("is built in, so it cannot be defined"),
            Some(&first) if first != range => fault("has another definition"),
            _ if self.cyclic.contains(&datatype) => fault("is defined in terms of itself"),
            _ => self.range(terms, range).map(drop),
        }
    }

    /// Whether the ontology defines this datatype, other than by a cycle.
    pub fn is_defined(&self, datatype: Iri) -> bool {
        self.definitions.contains_key(&datatype) && !self.cyclic.contains(&datatype)
    }

    /// The members of a data range, cached. `terms` may have grown since [`Self::new`].
    pub fn range(&self, terms: &Terms, range: RangeId) -> Result<ValueSet> {
        if let Some(known) = self.ranges.read().unwrap_or_else(PoisonError::into_inner).get(&range) {
            return known.clone();
        }
        let members = descend(|| self.evaluate(terms, range));
        self.ranges.write().unwrap_or_else(PoisonError::into_inner).entry(range).or_insert(members).clone()
    }

    /// The set of just this literal's value.
    pub fn literal(&self, terms: &Terms, literal: LiteralId) -> Result<ValueSet> {
        match Value::from_literal(terms, literal)? {
            Some(value) => Ok(value.into()),
            None => ValueSet::of_unknown(Unknown::Literal(literal))?
                .intersection(&self.datatype(terms, terms[literal].datatype)?),
        }
    }

    fn evaluate(&self, terms: &Terms, range: RangeId) -> Result<ValueSet> {
        let of_range = |&operand: &RangeId| self.range(terms, operand);
        match &terms[range] {
            DataRange::Datatype(datatype) => self.datatype(terms, *datatype),
            DataRange::And(operands) => fold(operands, &of_range, ValueSet::intersection, &ValueSet::all()),
            DataRange::Or(operands) => fold(operands, &of_range, ValueSet::union, &ValueSet::empty()),
            DataRange::Not(operand) => of_range(operand)?.complement(),
            DataRange::OneOf(members) => {
                fold(members, &|&member| self.literal(terms, member), ValueSet::union, &ValueSet::empty())
            }
            DataRange::Restriction(datatype, facets) => {
                let (members, iri) = (self.datatype(terms, *datatype)?, &terms[*datatype]);
                let Some(known) = Datatype::from_iri(iri) else {
                    if self.is_defined(*datatype) {
                        return Err(DataError::Facet(format!(
                            "the defined datatype {} has no facets",
                            abbreviated(iri)
                        )));
                    }
                    return members.intersection(&ValueSet::of_unknown(Unknown::Restriction(range))?);
                };
                facets.iter().try_fold(members, |members, &(facet, literal)| {
                    let facet = &terms[facet];
                    let unknown =
                        || DataError::Facet(format!("the value of {} has an unknown datatype", abbreviated(facet)));
                    let value = Value::from_literal(terms, literal)?.ok_or_else(unknown)?;
                    members.intersection(&ValueSet::of_facet(known, iri, facet, &value)?)
                })
            }
        }
    }

    fn datatype(&self, terms: &Terms, datatype: Iri) -> Result<ValueSet> {
        if let Some(known) = Datatype::from_iri(&terms[datatype]) {
            return ValueSet::of_datatype(known);
        }
        match self.is_defined(datatype).then(|| self.range(terms, self.definitions[&datatype])) {
            Some(defined @ (Ok(_) | Err(DataError::Limit(_)))) => defined,
            _ => ValueSet::of_unknown(Unknown::Datatype(datatype)),
        }
    }
}

/// By halves, so that a long enumeration is not copied once for each member.
fn fold<T>(
    operands: &[T],
    members: &impl Fn(&T) -> Result<ValueSet>,
    join: fn(&ValueSet, &ValueSet) -> Result<ValueSet>,
    neutral: &ValueSet,
) -> Result<ValueSet> {
    match operands {
        [] => Ok(neutral.clone()),
        [only] => members(only),
        _ => {
            let (left, right) = operands.split_at(operands.len() / 2);
            join(&fold(left, members, join, neutral)?, &fold(right, members, join, neutral)?)
        }
    }
}

/// The datatypes whose definitions lead back to them.
fn cyclic(terms: &Terms, definitions: &FxHashMap<Iri, RangeId>) -> FxHashSet<Iri> {
    let below = |range: RangeId| -> Vec<RangeId> {
        let defined = |datatype| definitions.get(&datatype).copied();
        match &terms[range] {
            DataRange::Datatype(datatype) | DataRange::Restriction(datatype, _) => Vec::from_iter(defined(*datatype)),
            DataRange::And(operands) | DataRange::Or(operands) => operands.to_vec(),
            DataRange::Not(operand) => vec![*operand],
            DataRange::OneOf(members) => members.iter().filter_map(|&member| defined(terms[member].datatype)).collect(),
        }
    };
    // A first pass finds the ranges that lead to no cycle at all, which is usually every one.
    let mut is_founded = FxHashMap::default();
    let mut pending: Vec<_> = definitions.values().map(|&range| (range, false)).collect();
    while let Some((range, is_leaving)) = pending.pop() {
        if is_leaving {
            is_founded.insert(range, below(range).iter().all(|operand| is_founded[operand]));
        } else if let std::collections::hash_map::Entry::Vacant(entry) = is_founded.entry(range) {
            entry.insert(false);
            pending.push((range, true));
            pending.extend(below(range).into_iter().map(|operand| (operand, false)));
        }
    }
    let leads_back = |start: RangeId| {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![start]);
        while let Some(range) = pending.pop().filter(|_| !seen.contains(&start)) {
            pending.extend(below(range).into_iter().filter(|operand| !is_founded[operand] && seen.insert(*operand)));
        }
        seen.contains(&start)
    };
    definitions.iter().filter(|&(_, &range)| leads_back(range)).map(|(&datatype, _)| datatype).collect()
}
