//! Realisation: the types of individuals, how they are related, and which are the same.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use pincer_owl::{ClassId, DataPropertyId, IndividualId, LiteralId, ObjectPropertyId, Role, Terms};
use rustc_hash::FxHashMap;

use super::interval::{Bounds, classes_of};
use super::narrow::Narrowing;
use super::{Consistency, Hybrid, everything_real};
use crate::saturation::{Graph, Paths};
use crate::tableau::{Pair, Question, Tableau};
use crate::{NodeId, Result, Stage, Taxonomy};

/// How many models are intersected for the upper bound of a relation.
const MOST_MODELS: usize = 3;

/// Each named individual, in order, with its direct types.
pub(super) type Types = Vec<(IndividualId, Vec<NodeId>)>;

/// The bounds of a relation between named individuals, sorted.
struct Relation {
    known: Vec<Pair>,
    /// What else may hold; `None` until a trial has found a model.
    possible: Option<Vec<Pair>>,
}

/// The bounds of equality, and of each object property.
pub(super) struct Relations {
    same: Relation,
    by_property: Vec<Relation>,
}

impl Relation {
    fn is_open(&self) -> bool {
        self.possible.as_ref().is_none_or(|possible| !possible.is_empty())
    }

    fn narrow(&mut self, mut in_model: Vec<Pair>) {
        match &mut self.possible {
            Some(possible) => possible.retain(|pair| in_model.binary_search(pair).is_ok()),
            None => {
                in_model.retain(|pair| self.known.binary_search(pair).is_err());
                self.possible = Some(in_model);
            }
        }
    }
}

impl Hybrid {
    /// Each named individual, in order of id, with its direct types as nodes of the taxonomy.
    pub(crate) fn types(&mut self, terms: &mut Terms) -> Result<Arc<Types>> {
        if let Some(types) = &self.answers.types {
            return Ok(types.clone());
        }
        let taxonomy = self.taxonomy(terms)?;
        let types = self.with_graph(terms, |this, graph| {
            this.timed(Stage::Realizing, 0, |this| this.realize(terms, graph, &taxonomy))
        })?;
        Ok(self.answers.types.insert(Arc::new(types)).clone())
    }

    fn realize(&mut self, terms: &Terms, graph: &mut Graph, taxonomy: &Taxonomy<ClassId>) -> Result<Types> {
        let (signature, strategy) = (self.signature(terms), self.strategy(terms)?);
        let named: Vec<IndividualId> = signature.named_individuals(terms).collect();
        let wanted: FixedBitSet = graph.atoms_of(&signature.classes).iter().map(|atom| atom.index()).collect();
        let mut bounds: Vec<Bounds> =
            named.iter().map(|&it| Bounds::from_below(graph, graph.home(it), &wanted)).collect();
        if matches!(self.answers.consistency, Some(Consistency::Saturated)) {
            bounds.iter_mut().for_each(|bounds| bounds.possible = Some(Vec::new()));
        }
        Narrowing { wanted: &wanted, unsettled: None, strategy, are_real: true }.run(graph, &mut bounds)?;

        let open = named.iter().zip(&bounds).filter(|(_, bounds)| bounds.is_open());
        let questions: Vec<Question<IndividualId>> =
            open.map(|(&it, bounds)| bounds.question(graph.program(), it)).collect();
        let verified =
            if questions.is_empty() { Vec::new() } else { self.with_tableau(terms, |it| it.types(terms, &questions))? };
        let mut verified = verified.into_iter();
        // Individuals with the same description share the search for its lowest classes.
        let mut direct = FxHashMap::default();
        let mut types = Vec::with_capacity(named.len());
        for (individual, bounds) in named.into_iter().zip(bounds) {
            let nodes = if bounds.is_open() {
                lowest(taxonomy, &verified.next().unwrap_or_default())
            } else {
                let description = direct.entry(bounds.known.unwrap_or_default());
                description.or_insert_with_key(|atoms| lowest(taxonomy, &classes_of(graph.program(), atoms))).clone()
            };
            types.push((individual, nodes));
        }
        Ok(types)
    }

    /// All pairs of named individuals that `role` relates, sorted.
    pub(crate) fn related(&mut self, terms: &mut Terms, role: Role) -> Result<Vec<Pair>> {
        if role.is_inverse() {
            let mut pairs: Vec<Pair> =
                self.related(terms, role.inverse())?.into_iter().map(|(from, to)| (to, from)).collect();
            pairs.sort_unstable();
            return Ok(pairs);
        }
        self.strategy(terms)?;
        let named: Vec<IndividualId> = self.signature(terms).named_individuals(terms).collect();
        if role.property() == ObjectPropertyId::TOP || named.is_empty() {
            return Ok(named.iter().flat_map(|&from| named.iter().map(move |&to| (from, to))).collect());
        }
        if matches!(self.answers.consistency, Some(Consistency::Saturated)) {
            return self.with_graph(terms, |_, graph| pairs(graph, &named, role));
        }
        self.with_relations(terms, &named, |this, relations| match relations.by_property.get(role.property().index()) {
            None => Ok(Vec::new()),
            Some(relation) if !relation.is_open() => Ok(relation.known.clone()),
            Some(Relation { known, possible }) => {
                this.with_tableau(terms, |it| it.related(terms, role, known, possible.as_deref()))
            }
        })
    }

    /// The groups of two or more named individuals that are the same.
    pub(crate) fn same_individuals(&mut self, terms: &mut Terms) -> Result<Vec<Vec<IndividualId>>> {
        self.strategy(terms)?;
        let named: Vec<IndividualId> = self.signature(terms).named_individuals(terms).collect();
        let is_saturated = matches!(self.answers.consistency, Some(Consistency::Saturated));
        if named.len() > 1 && !is_saturated && self.with_relations(terms, &named, |_, it| Ok(it.same.is_open()))? {
            return self.with_tableau(terms, |tableau| tableau.same_individuals(terms));
        }
        let mut groups = self.with_graph(terms, |_, graph| Ok(Vec::from_iter(groups(graph, &named).into_values())))?;
        groups.retain(|group| group.len() > 1);
        groups.sort_unstable();
        Ok(groups)
    }

    /// The data values of named individuals in one model, each under the property that was given it.
    pub(crate) fn data_values(
        &mut self,
        terms: &mut Terms,
    ) -> Result<Vec<(DataPropertyId, (IndividualId, LiteralId))>> {
        let values = self.with_tableau(terms, Tableau::data_values)?;
        Ok(values.into_iter().map(|(property, holder, value)| (property, (holder, value.to_literal(terms)))).collect())
    }

    /// Bounds all relations at once, since a trial costs more than reading one more relation off it.
    fn with_relations<T>(
        &mut self,
        terms: &Terms,
        named: &[IndividualId],
        work: impl FnOnce(&mut Self, &Relations) -> Result<T>,
    ) -> Result<T> {
        let relations = match self.answers.relations.take() {
            Some(relations) => relations,
            None => self.with_graph(terms, |this, graph| this.bound_relations(terms, graph, named))?,
        };
        let result = work(self, &relations);
        self.answers.relations = Some(relations);
        result
    }

    fn bound_relations(&mut self, terms: &Terms, graph: &mut Graph, named: &[IndividualId]) -> Result<Relations> {
        let role_of = |property: usize| ObjectPropertyId::from_index(property).role();
        let from_below = |known: Vec<Pair>| Relation { known, possible: None };
        let by_property = (0..terms.object_property_count()).map(|it| pairs(graph, named, role_of(it)).map(from_below));
        let mut relations =
            Relations { by_property: by_property.collect::<Result<_>>()?, same: from_below(equal(graph, named)) };
        let (roots, mut strategy) = (everything_real(graph), self.strategy(terms)?);
        for _ in 0..MOST_MODELS {
            if !relations.same.is_open() && !relations.by_property.iter().any(Relation::is_open) {
                break;
            }
            graph.trial(&roots, Some(&mut strategy), None, |trial| {
                if roots.iter().all(|&root| trial.is_model(root)) {
                    relations.same.narrow(equal(trial.graph, named));
                    for (property, relation) in
                        relations.by_property.iter_mut().enumerate().filter(|(_, it)| it.is_open())
                    {
                        relation.narrow(pairs(trial.graph, named, role_of(property))?);
                    }
                }
                Ok(())
            })?;
        }
        Ok(relations)
    }
}

/// The named individuals, by the least name of each.
fn groups(graph: &Graph, named: &[IndividualId]) -> FxHashMap<IndividualId, Vec<IndividualId>> {
    let mut groups: FxHashMap<IndividualId, Vec<IndividualId>> = FxHashMap::default();
    named.iter().for_each(|&individual| groups.entry(graph.identity(individual)).or_default().push(individual));
    groups
}

fn equal(graph: &Graph, named: &[IndividualId]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for group in groups(graph, named).values() {
        pairs
            .extend(group.iter().enumerate().flat_map(|(rank, &to)| group[..rank].iter().map(move |&from| (from, to))));
    }
    pairs.sort_unstable();
    pairs
}

fn pairs(graph: &Graph, named: &[IndividualId], role: Role) -> Result<Vec<Pair>> {
    let (mut paths, mut pairs) = (Paths::new(graph, role)?, Vec::new());
    let mut members = None;
    for &from in named {
        for target in paths.targets(from)? {
            let members = members.get_or_insert_with(|| groups(graph, named));
            pairs.extend(members.get(&target).into_iter().flatten().map(|&to| (from, to)));
        }
    }
    pairs.sort_unstable();
    Ok(pairs)
}

/// The nodes of the lowest among classes that are closed upwards.
fn lowest(taxonomy: &Taxonomy<ClassId>, classes: &[ClassId]) -> Vec<NodeId> {
    let mut nodes: Vec<NodeId> =
        classes.iter().filter_map(|&class| taxonomy.node_of(class)).chain([NodeId::TOP]).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let mut parents: Vec<NodeId> = nodes.iter().flat_map(|&node| taxonomy.parents(node)).copied().collect();
    parents.sort_unstable();
    nodes.retain(|node| parents.binary_search(node).is_err());
    nodes
}
