//! Realisation: the types of individuals.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use pincer_owl::{ClassId, Entity, IndividualId, Terms, render};
use rustc_hash::FxHashMap;

use super::interval::{Bounds, classes_of};
use super::leaders::Leaders;
use super::narrow::Narrowing;
use super::turns::Turns;
use super::{Consistency, Hybrid};
use crate::lists::sorted;
use crate::saturation::Graph;
use crate::tableau::Question;
use crate::{NodeId, Result, Stage, Taxonomy};

/// Each named individual, in order, with its direct types.
pub(super) type Types = Vec<(IndividualId, Vec<NodeId>)>;

impl Hybrid {
    /// Each named individual, in order of id, with its direct types as nodes of the taxonomy.
    pub(crate) fn types(&mut self, terms: &mut Terms) -> Result<Arc<Types>> {
        if let Some(types) = &self.answers.types {
            return Ok(types.clone());
        }
        let taxonomy = self.taxonomy(terms)?;
        let (mut bounds, named) = (Vec::new(), self.signature(terms).individuals());
        let realize = |this: &mut Self, graph: &mut Graph| {
            let leaders = Leaders::new(graph, &named);
            let verified =
                this.timed(Stage::Realizing, 0, |this| this.realize(terms, graph, &leaders.all, &mut bounds))?;
            Ok(direct_types(graph, &taxonomy, &leaders, std::mem::take(&mut bounds), verified))
        };
        let types = match self.strategy(terms).and_then(|_| self.with_graph(terms, realize)) {
            Ok(types) => types,
            Err(error) => {
                let is_exact = matches!(self.answers.consistency, Some(Consistency::Saturated));
                let (graph, classes, unfinished) = self.note_limit(error)?;
                let leaders = Leaders::new(graph, &named);
                if bounds.is_empty() {
                    bounds = from_below(graph, &leaders.all, &classes.atoms, is_exact);
                }
                let open = || leaders.all.iter().zip(&bounds).filter(|(_, bounds)| bounds.is_open());
                unfinished.individuals = sorted(open().flat_map(|(leader, _)| leaders.group(leader)).copied());
                let known = open()
                    .map(|(_, bounds)| with_subsumers(&taxonomy, bounds.question(graph.program(), ()).known))
                    .collect();
                direct_types(graph, &taxonomy, &leaders, bounds, known)
            }
        };
        Ok(self.answers.types.insert(Arc::new(types)).clone())
    }

    /// Narrows the bounds of each of some individuals, and returns all types of those that stay open.
    fn realize(
        &mut self,
        terms: &Terms,
        graph: &mut Graph,
        named: &[IndividualId],
        bounds: &mut Vec<Bounds>,
    ) -> Result<Vec<Vec<ClassId>>> {
        let mut strategy = self.strategy(terms)?;
        let wanted = &self.saturate_classes(terms, graph)?.atoms;
        *bounds = from_below(graph, named, wanted, matches!(self.answers.consistency, Some(Consistency::Saturated)));
        if let Some(model) = self.first_model() {
            for (&individual, bounds) in named.iter().zip(&mut *bounds) {
                model.classes(individual).into_iter().for_each(|classes| bounds.limit(classes, wanted));
            }
            strategy.vary(bounds.iter().flat_map(|bounds| bounds.possible.iter().flatten()).copied());
        }
        let mut narrowing = Narrowing { wanted, unsettled: None, strategy, are_real: true };
        let mut turns = Turns::new(graph);
        let mut is_tableau_first = self.is_first_model_costly();
        loop {
            let is_skipped = std::mem::take(&mut is_tableau_first);
            let are_trials_over = !is_skipped && narrowing.take_turn(graph, bounds, turns.for_trials)?;
            let open = named.iter().zip(&*bounds).filter(|(_, bounds)| bounds.is_open());
            let questions: Vec<Question<IndividualId>> =
                open.map(|(&it, bounds)| bounds.question(graph.program(), it)).collect();
            if questions.is_empty() {
                return Ok(Vec::new());
            }
            for question in questions.iter().filter(|_| log::log_enabled!(log::Level::Trace)) {
                let (name, possible) = (render::brief(terms, Entity::Individual(question.subject)), &question.possible);
                let possible = possible.iter().flatten().map(|&class| render::brief(terms, Entity::Class(class)));
                log::trace!("open: {name} may be in {:?}", Vec::from_iter(possible));
            }
            let (tableau, allowance) = (self.tableau(terms)?, turns.for_tableau(are_trials_over));
            if let Some(types) = tableau.meter().turn(allowance, || tableau.types(terms, &questions))? {
                return Ok(types);
            }
        }
    }
}

fn from_below(graph: &Graph, named: &[IndividualId], wanted: &FixedBitSet, is_exact: bool) -> Vec<Bounds> {
    let bounds = |&it: &IndividualId| Bounds {
        possible: is_exact.then(Vec::new),
        ..Bounds::from_below(graph, graph.home(it), wanted)
    };
    named.iter().map(bounds).collect()
}

fn with_subsumers(taxonomy: &Taxonomy<ClassId>, mut classes: Vec<ClassId>) -> Vec<ClassId> {
    let nodes =
        sorted(classes.iter().filter_map(|&class| taxonomy.node_of(class)).flat_map(|node| taxonomy.ancestors(node)));
    classes.extend(nodes.into_iter().map(|node| taxonomy.members(node)[0]));
    classes
}

/// `verified` has the types of the individuals whose bounds are open.
fn direct_types(
    graph: &Graph,
    taxonomy: &Taxonomy<ClassId>,
    leaders: &Leaders,
    bounds: Vec<Bounds>,
    verified: Vec<Vec<ClassId>>,
) -> Types {
    let mut verified = verified.into_iter();
    // Individuals with the same description share the search for its lowest classes.
    let mut direct = FxHashMap::default();
    let mut types = Vec::with_capacity(leaders.all.len());
    for (leader, bounds) in leaders.all.iter().zip(bounds) {
        let nodes = if bounds.is_open() {
            lowest(taxonomy, &verified.next().unwrap_or_default())
        } else {
            let description = direct.entry(bounds.known.unwrap_or_default());
            description.or_insert_with_key(|atoms| lowest(taxonomy, &classes_of(graph.program(), atoms))).clone()
        };
        let group = leaders.group(leader);
        types.extend(group.iter().copied().zip(std::iter::repeat_n(nodes, group.len())));
    }
    debug_assert!(verified.next().is_none(), "the tableau has answered for an individual that was not open");
    types.sort_unstable_by_key(|&(individual, _)| individual);
    types
}

/// The nodes of the lowest among classes that are closed upwards.
fn lowest(taxonomy: &Taxonomy<ClassId>, classes: &[ClassId]) -> Vec<NodeId> {
    let mut nodes = sorted(classes.iter().filter_map(|&class| taxonomy.node_of(class)).chain([NodeId::TOP]));
    let parents = sorted(nodes.iter().flat_map(|&node| taxonomy.parents(node)).copied());
    nodes.retain(|node| parents.binary_search(node).is_err());
    nodes
}
