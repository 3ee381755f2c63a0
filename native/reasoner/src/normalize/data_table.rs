//! The data properties, and the sets of values that rules speak of.

use pincer_owl::data::{DataError, Datatypes, Value, ValueSet};
use pincer_owl::{Axiom, DataPropertyId, LiteralId, Terms, id_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Atom;
use super::shape::{Source, Values};
use crate::{Error, Result};

id_type!(
    /// A set of data values.
    pub(crate) SetId
);

impl SetId {
    pub(crate) const ALL: Self = Self::from_index(0);
}

/// What the rules say of one data property `p`, without what it inherits.
#[derive(Debug, Default)]
pub(crate) struct DataFacts {
    /// `⊤ ⊑ ≤n p.S`
    pub(crate) limits: Vec<(u32, SetId)>,
    /// `∃p.S ⊑ A`, for sets of more than one value.
    pub(crate) triggers: Vec<(SetId, Atom)>,
    /// `∃p.{v} ⊑ A`
    pub(crate) value_triggers: FxHashMap<Value, SmallVec<[Atom; 1]>>,
    /// Without the property itself.
    supers: Vec<DataPropertyId>,
}

pub(crate) struct DataTable {
    /// No value of an individual is in two properties of one group.
    pub(crate) disjoint: Vec<Box<[DataPropertyId]>>,
    datatypes: Datatypes,
    facts: Vec<DataFacts>,
    no_facts: DataFacts,
    sets: Vec<ValueSet>,
    set_ids: FxHashMap<Values, SetId>,
    /// By literal: the value of each asserted one that matters.
    asserted: Vec<Option<ValueSet>>,
}

impl DataTable {
    pub(super) fn new(terms: &Terms, axioms: &[Axiom]) -> Self {
        let mut told: Vec<Vec<DataPropertyId>> = vec![Vec::new(); terms.data_property_count()];
        let mut disjoint = Vec::new();
        for axiom in axioms {
            match axiom {
                Axiom::SubDataPropertyOf(sub, sup) if *sup != DataPropertyId::TOP => told[sub.index()].push(*sup),
                Axiom::EquivalentDataProperties(all) => {
                    all.iter().zip(all.iter().cycle().skip(1)).for_each(|(sub, &sup)| told[sub.index()].push(sup));
                }
                Axiom::DisjointDataProperties(group) => disjoint.push(group.clone()),
                _ => {}
            }
        }
        let facts = (0..told.len()).map(|property| {
            let mut supers = vec![DataPropertyId::from_index(property)];
            let mut next = 0;
            while let Some(&sub) = supers.get(next) {
                for &sup in &told[sub.index()] {
                    supers.extend((!supers.contains(&sup)).then_some(sup));
                }
                next += 1;
            }
            DataFacts { supers: supers.split_off(1), ..DataFacts::default() }
        });
        Self {
            disjoint,
            datatypes: Datatypes::new(terms, axioms),
            facts: facts.collect(),
            no_facts: DataFacts::default(),
            sets: vec![ValueSet::all()],
            set_ids: FxHashMap::default(),
            asserted: Vec::new(),
        }
    }

    pub(crate) fn facts(&self, property: DataPropertyId) -> &DataFacts {
        self.facts.get(property.index()).unwrap_or(&self.no_facts)
    }

    fn facts_mut(&mut self, property: DataPropertyId) -> &mut DataFacts {
        self.facts.resize_with(self.facts.len().max(property.index() + 1), DataFacts::default);
        &mut self.facts[property.index()]
    }

    /// The property and all above it.
    pub(crate) fn supers(&self, property: DataPropertyId) -> impl Iterator<Item = DataPropertyId> + Clone {
        std::iter::once(property).chain(self.facts(property).supers.iter().copied())
    }

    pub(crate) fn set(&self, id: SetId) -> &ValueSet {
        &self.sets[id.index()]
    }

    /// The value of an asserted literal; `None` if nothing depends on it.
    pub(super) fn asserted(&self, literal: LiteralId) -> Option<&ValueSet> {
        self.asserted.get(literal.index())?.as_ref()
    }

    pub(super) fn parse(&mut self, terms: &Terms, literal: LiteralId) -> Result<()> {
        if self.asserted(literal).is_none() {
            self.asserted.resize(terms.literal_count(), None);
            self.asserted[literal.index()] = Some(self.datatypes.literal(terms, literal).map_err(unsupported)?);
        }
        Ok(())
    }

    pub(super) fn intern(&mut self, terms: &Terms, values: Values) -> Result<SetId> {
        if let Some(&id) = self.set_ids.get(&values) {
            return Ok(id);
        }
        let set = match values.source {
            Source::Range(range) => self.datatypes.range(terms, range),
            Source::Literal(literal) => self.datatypes.literal(terms, literal),
        };
        let set =
            set.and_then(|set| if values.is_negated { set.complement() } else { Ok(set) }).map_err(unsupported)?;
        let id = if set.is_all() { SetId::ALL } else { SetId::from_index(self.sets.len()) };
        self.sets.extend((id != SetId::ALL).then_some(set));
        self.set_ids.insert(values, id);
        Ok(id)
    }

    pub(super) fn add_limit(&mut self, count: u32, property: DataPropertyId, set: SetId) {
        self.facts_mut(property).limits.push((count, set));
    }

    pub(super) fn only_value(&self, set: SetId) -> Option<Value> {
        self.set(set).single().filter(|_| !self.set(set).is_opaque()).cloned()
    }

    pub(super) fn add_trigger(&mut self, property: DataPropertyId, set: SetId, atom: Atom) {
        match self.only_value(set) {
            Some(value) => self.facts_mut(property).value_triggers.entry(value).or_default().push(atom),
            None => self.facts_mut(property).triggers.push((set, atom)),
        }
    }

    /// Undoes the latest [`Self::add_trigger`].
    pub(super) fn pop_trigger(&mut self, property: DataPropertyId, set: SetId) {
        let Some(value) = self.only_value(set) else {
            self.facts_mut(property).triggers.pop();
            return;
        };
        let triggers = &mut self.facts_mut(property).value_triggers;
        if triggers.get_mut(&value).is_some_and(|atoms| atoms.pop().is_some() && atoms.is_empty()) {
            triggers.remove(&value);
        }
    }
}

fn unsupported(error: DataError) -> Error {
    Error::Unsupported(error.to_string())
}
