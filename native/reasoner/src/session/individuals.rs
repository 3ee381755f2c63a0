//! Questions about individuals.

use std::sync::Arc;

use pincer_owl::{Class, ClassId, Entity, IndividualId, ObjectPropertyId, Role};
use rustc_hash::FxHashMap;

use super::placement::Direction;
use super::{Depth, Groups, Session, sorted, values_at};
use crate::fresh::Build;
use crate::lists::Lists;
use crate::{NodeId, Result};

type DirectTypes = (IndividualId, Vec<NodeId>);

/// The direct types of each named individual, and the direct instances of each node.
pub(super) struct Realization {
    types: Arc<Vec<DirectTypes>>,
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
    pub(super) fn group<'a>(&'a self, individual: &'a IndividualId) -> &'a [IndividualId] {
        self.group_of.get(individual).map_or(std::slice::from_ref(individual), |&group| &self.groups[group])
    }
}

impl Session {
    /// Each named individual, in order of id, with its direct types as nodes of the class taxonomy.
    pub fn realization(&mut self) -> Result<Arc<Vec<DirectTypes>>> {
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
                if !this.answers.related.contains_key(&role)
                    && let Some(values) = this.hybrid.values_if_settled(&this.terms, individual, role)?
                {
                    return Ok(values);
                }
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
            debug_assert!(pairs.is_sorted_by(|first, second| first < second), "values are looked up by bisection");
            Ok(Arc::clone(this.answers.related.entry(role).or_insert(pairs.into())))
        })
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
        debug_assert!(types.is_sorted_by(|first, second| first.0 < second.0), "types are looked up by bisection");
        debug_assert!(
            self.unfinished().is_some() || types.iter().all(|it| !it.1.is_empty() && !it.1.contains(&NodeId::BOTTOM)),
            "an individual has no type, or an empty one"
        );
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
        let group_of: FxHashMap<IndividualId, usize> = numbered.collect();
        debug_assert_eq!(group_of.len(), groups.iter().map(Vec::len).sum(), "groups of same individuals overlap");
        Ok(Arc::clone(self.answers.sameness.insert(Arc::new(Sameness { groups, group_of }))))
    }
}
