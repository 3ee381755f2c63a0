//! Questions about individuals.

use std::sync::Arc;

use pincer_owl::data::Value;
use pincer_owl::{
    Atom, Axiom, Class, ClassId, DataArgument, DataPropertyId, Entity, Individual, IndividualId, LiteralId,
    ObjectPropertyId, Part, RangeId, Role, Terms, Walker,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::placement::Direction;
use super::{Depth, Groups, Session, sorted, values_at};
use crate::fresh::Build;
use crate::lists::Lists;
use crate::{NodeId, Result};

/// The direct types of each named individual, and the direct instances of each node.
pub(super) struct Realization {
    types: Arc<Vec<(IndividualId, Vec<NodeId>)>>,
    instances: Lists<IndividualId>,
}

impl Realization {
    pub(super) fn types_of(&self, individual: IndividualId) -> Option<&[NodeId]> {
        self.types.binary_search_by_key(&individual, |entry| entry.0).ok().map(|found| &self.types[found].1[..])
    }

    fn instances_of(&self, nodes: &[NodeId]) -> Vec<IndividualId> {
        sorted(nodes.iter().flat_map(|node| &self.instances[node.index()]).copied())
    }
}

/// The groups of two or more named individuals that are the same.
pub(super) struct Sameness {
    groups: Groups<IndividualId>,
    group_of: FxHashMap<IndividualId, usize>,
}

impl Sameness {
    fn group<'a>(&'a self, individual: &'a IndividualId) -> &'a [IndividualId] {
        self.group_of.get(individual).map_or(std::slice::from_ref(individual), |&group| &self.groups[group])
    }
}

/// Where data values can come from. The lists are sorted.
pub(super) struct ValueSources {
    asserted: Vec<(DataPropertyId, (IndividualId, LiteralId))>,
    /// Literals that something other than an assertion about a named individual may give the property.
    implied: Vec<(DataPropertyId, LiteralId)>,
    /// If rules compute values, those of one model.
    guessed: Vec<(DataPropertyId, (IndividualId, LiteralId))>,
}

impl ValueSources {
    fn of(terms: &Terms, axioms: &[Axiom]) -> Self {
        let (mut asserted, mut implied) = (Vec::new(), Vec::new());
        let mut ranges: Vec<(DataPropertyId, RangeId)> = Vec::new();
        let mut walker = Walker::default();
        for axiom in axioms {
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
    /// Each named individual, in order of id, with its direct types as nodes of the class taxonomy.
    pub fn realization(&mut self) -> Result<Arc<Vec<(IndividualId, Vec<NodeId>)>>> {
        self.ask(|this| Ok(Arc::clone(&this.realize()?.types)))
    }

    /// The named classes that hold `individual`. The direct ones are the lowest.
    pub fn types(&mut self, individual: IndividualId, depth: Depth) -> Result<Groups<ClassId>> {
        self.ask(|this| {
            let (taxonomy, realization) = (this.class_taxonomy()?, this.realize()?);
            match realization.types_of(individual) {
                Some(direct) => Ok(taxonomy.groups(taxonomy.onwards(direct, Direction::Up, depth))),
                None => {
                    let nominal = this.terms.nominal(individual);
                    this.classes_from(nominal, Direction::Up, depth)
                }
            }
        })
    }

    /// The named individuals in `class`. A direct one is in no named class strictly below it.
    pub fn instances(&mut self, class: ClassId, depth: Depth) -> Result<Vec<IndividualId>> {
        self.ask_about(class, |this| {
            if depth == Depth::Direct {
                this.realize()?;
            }
            if let (Some(realization), Some(node)) = (this.answers.realization.clone(), this.known_node(class)) {
                return Ok(realization.instances_of(&this.class_taxonomy()?.onwards(&[node], Direction::Down, depth)));
            }
            let mut instances = sorted(this.hybrid.instances(&mut this.terms, class)?);
            if depth == Depth::Direct && !instances.is_empty() {
                let children = this.neighbours(class, Direction::Down)?;
                let below = this.class_taxonomy()?.onwards(&children, Direction::Down, Depth::All);
                let indirect = this.realize()?.instances_of(&below);
                instances.retain(|individual| indirect.binary_search(individual).is_err());
            }
            Ok(instances)
        })
    }

    /// The named individuals to which `role` relates `individual`.
    pub fn object_property_values(&mut self, individual: IndividualId, role: Role) -> Result<Vec<IndividualId>> {
        self.ask(|this| {
            if role.property() == ObjectPropertyId::TOP {
                Ok(this.signature().individuals())
            } else if this.signature().contains(Entity::Individual(individual)) {
                Ok(values_at(&this.object_property_assertions(role)?, individual).collect())
            } else {
                let values = this.terms.class(Class::HasValue(role.inverse(), individual));
                this.instances(values, Depth::All)
            }
        })
    }

    /// All pairs of named individuals that `role` relates, sorted.
    pub fn object_property_assertions(&mut self, role: Role) -> Result<Arc<[(IndividualId, IndividualId)]>> {
        self.ask(|this| {
            if let Some(pairs) = this.answers.related.get(&role) {
                return Ok(Arc::clone(pairs));
            }
            let pairs = if role.is_inverse() {
                sorted(this.object_property_assertions(role.inverse())?.iter().map(|&(from, to)| (to, from)))
            } else if this.signature().has_individuals() {
                this.hybrid.related(&mut this.terms, role)?
            } else {
                Vec::new()
            };
            Ok(Arc::clone(this.answers.related.entry(role).or_insert(pairs.into())))
        })
    }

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
        for value in sorted(candidates) {
            let holders = self.terms.class(Class::DataHasValue(property, value));
            pairs.extend(self.hybrid.instances(&mut self.terms, holders)?.into_iter().map(|holder| (holder, value)));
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

    /// The named individuals that are the same as `individual`, and that one itself.
    pub fn same_individuals(&mut self, individual: IndividualId) -> Result<Vec<IndividualId>> {
        self.ask(|this| {
            if this.signature().contains(Entity::Individual(individual)) {
                return Ok(this.sameness()?.group(&individual).to_vec());
            }
            let nominal = this.terms.nominal(individual);
            Ok(sorted(this.instances(nominal, Depth::All)?.into_iter().chain([individual])))
        })
    }

    /// The named individuals that cannot be the same as `individual`.
    pub fn different_individuals(&mut self, individual: IndividualId) -> Result<Vec<IndividualId>> {
        let nominal = self.terms.nominal(individual);
        let others = self.terms.not(nominal);
        self.instances(others, Depth::All)
    }

    /// The groups of same individuals in which these lie, each once and whole.
    pub fn group_same_individuals(&mut self, individuals: &[IndividualId]) -> Result<Groups<IndividualId>> {
        let sameness = self.ask(Self::sameness)?;
        Ok(sorted(individuals.iter().map(|member| sameness.group(member))).into_iter().map(Vec::from).collect())
    }

    fn realize(&mut self) -> Result<Arc<Realization>> {
        if let Some(realization) = &self.answers.realization {
            return Ok(Arc::clone(realization));
        }
        let (taxonomy, types) = (self.class_taxonomy()?, self.hybrid.types(&mut self.terms)?);
        let pairs = types.iter().flat_map(|(individual, nodes)| nodes.iter().map(|node| (node.index(), *individual)));
        let instances = Lists::from_pairs(taxonomy.nodes().len(), pairs);
        Ok(Arc::clone(self.answers.realization.insert(Arc::new(Realization { types, instances }))))
    }

    pub(super) fn sameness(&mut self) -> Result<Arc<Sameness>> {
        if let Some(sameness) = &self.answers.sameness {
            return Ok(Arc::clone(sameness));
        }
        let groups: Groups<_> = self.hybrid.same_individuals(&mut self.terms)?.into_iter().map(sorted).collect();
        let numbered = groups.iter().enumerate().flat_map(|(group, all)| all.iter().map(move |&one| (one, group)));
        let group_of = numbered.collect();
        Ok(Arc::clone(self.answers.sameness.insert(Arc::new(Sameness { groups, group_of }))))
    }
}
