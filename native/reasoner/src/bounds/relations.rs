//! How named individuals are related, and which are the same.
//!
//! What is known is read off the saturation when it is asked for. Only what else may hold is listed.

use pincer_owl::{IndividualId, ObjectPropertyId, Role, Terms};
use rustc_hash::FxHashMap;

use super::leaders::Leaders;
use super::{Consistency, Hybrid, everything_real};
use crate::Result;
use crate::lists::sorted;
use crate::normalize::FactsMark;
use crate::saturation::{Departures, Graph, Paths, Strategy, Trial};
use crate::tableau::Pair;

/// What may hold of the leaders and is not known. A trial costs more than reading one more relation off it, so each
/// bounds them all; but one runs only for a relation that is asked for and open.
pub(super) struct Relations {
    leaders: Leaders,
    view: View,
    /// `None` until a trial has found a model.
    open: Option<Open>,
    strategy: Strategy,
    /// How many more trials, and how many more models, are worth their while.
    trials_left: usize,
    models_left: usize,
}

struct Open {
    /// The groups of two or more that no model has told apart.
    same: Vec<Vec<IndividualId>>,
    /// Sorted.
    by_property: Vec<Vec<Pair>>,
}

impl Relations {
    /// `None` for no upper bound.
    fn possible(&self, property: ObjectPropertyId) -> Option<&[Pair]> {
        self.open.as_ref().map(|open| open.by_property.get(property.index()).map_or(&[][..], |pairs| pairs))
    }

    /// `None` stands for equality.
    fn is_settled(&self, property: Option<ObjectPropertyId>) -> bool {
        match property {
            Some(property) => self.possible(property).is_some_and(<[Pair]>::is_empty),
            None => self.open.as_ref().is_some_and(|open| open.same.is_empty()),
        }
    }

    /// Runs one trial. With a tableau at hand, a costly model is the last.
    fn narrow(&mut self, graph: &mut Graph, properties: usize, has_tableau: bool) -> Result<()> {
        let (roots, mark) = (everything_real(graph), graph.program().facts.mark());
        let trial = graph.trial(&roots, Some(&mut self.strategy), None)?;
        let is_model = roots.iter().all(|&root| trial.is_model(root));
        let is_last = !trial.has_guessed() || is_model && has_tableau && !trial.is_worth_repeating();
        match &mut self.open {
            _ if !is_model => {}
            Some(open) => open.narrow(&trial)?,
            None => {
                let mut open = Open::in_model(&trial, mark, &self.leaders.all, properties)?;
                drop(trial);
                open.retain(graph, false)?;
                self.open = Some(open);
            }
        }
        self.models_left -= usize::from(is_model);
        self.trials_left = if is_last || self.models_left == 0 { 0 } else { self.trials_left - 1 };
        Ok(())
    }

    fn for_all_names(&self, pairs: &[Pair]) -> Vec<Pair> {
        let mut all = Vec::with_capacity(pairs.len());
        for (from, to) in pairs {
            let targets = self.leaders.group(to);
            all.extend(self.leaders.group(from).iter().flat_map(|&from| targets.iter().map(move |&to| (from, to))));
        }
        all.sort_unstable();
        all
    }
}

impl Hybrid {
    /// All pairs of named individuals that `role` relates, sorted.
    pub(crate) fn related(&mut self, terms: &mut Terms, role: Role) -> Result<Vec<Pair>> {
        if role.is_inverse() {
            return Ok(sorted(self.related(terms, role.inverse())?.into_iter().map(|(from, to)| (to, from))));
        }
        if role.property() == ObjectPropertyId::TOP {
            self.strategy(terms)?;
            let named: Vec<IndividualId> = self.signature(terms).individuals();
            return Ok(named.iter().flat_map(|&from| named.iter().map(move |&to| (from, to))).collect());
        }
        self.with_relations(terms, Some(role.property()), |this, relations| {
            let known = this.with_graph(terms, |_, graph| relations.view.pairs(Paths::new(graph.space(), role)?))?;
            let known = relations.for_all_names(&known);
            match relations.possible(role.property()).map(|pairs| relations.for_all_names(pairs)) {
                Some(possible) if possible.is_empty() => Ok(known),
                possible => this.tableau(terms)?.related(terms, role, &known, possible.as_deref()),
            }
        })
    }

    /// Whether the saturation has all values of the property.
    pub(crate) fn are_values_settled(&mut self, terms: &Terms, property: ObjectPropertyId) -> Result<bool> {
        self.with_relations(terms, Some(property), |_, relations| Ok(relations.is_settled(Some(property))))
    }

    /// The named individuals to which `role` relates a named one, in order; `None` unless the saturation has them all.
    pub(crate) fn values_if_settled(
        &mut self,
        terms: &Terms,
        from: IndividualId,
        role: Role,
    ) -> Result<Option<Vec<IndividualId>>> {
        self.with_relations(terms, Some(role.property()), |this, relations| {
            if !relations.is_settled(Some(role.property())) {
                return Ok(None);
            }
            let targets = this.with_graph(terms, |_, graph| Paths::new(graph.space(), role)?.targets(from))?;
            let named = targets.iter().filter(|target| relations.leaders.all.binary_search(target).is_ok());
            Ok(Some(sorted(named.flat_map(|leader| relations.leaders.group(leader)).copied())))
        })
    }

    /// The groups of two or more named individuals that are the same.
    pub(crate) fn same_individuals(&mut self, terms: &mut Terms) -> Result<Vec<Vec<IndividualId>>> {
        self.with_relations(terms, None, |this, relations| match relations.is_settled(None) {
            true => Ok(sorted(relations.leaders.groups.values().cloned())),
            false => this.tableau(terms)?.same_individuals(terms),
        })
    }

    /// Narrows the bounds of a property, or of equality, for as long as that pays.
    fn with_relations<T>(
        &mut self,
        terms: &Terms,
        property: Option<ObjectPropertyId>,
        work: impl FnOnce(&mut Self, &Relations) -> Result<T>,
    ) -> Result<T> {
        let mut relations = match self.answers.relations.take() {
            Some(relations) => relations,
            None => self.relations_from_below(terms)?,
        };
        let narrowed = self.with_graph(terms, |this, graph| {
            while relations.trials_left > 0 && !relations.is_settled(property) {
                relations.narrow(graph, terms.object_property_count(), this.answers.tableau.is_some())?;
            }
            Ok(())
        });
        let result = narrowed.and_then(|()| work(self, &relations));
        self.answers.relations = Some(relations);
        result
    }

    fn relations_from_below(&mut self, terms: &Terms) -> Result<Relations> {
        let strategy = self.strategy(terms)?.with_individuals();
        let named: Vec<IndividualId> = self.signature(terms).individuals();
        let is_model = matches!(self.answers.consistency, Some(Consistency::Saturated));
        let (trials_left, models_left) = (self.tuning.most_trials_for_values, self.tuning.most_models);
        self.with_graph(terms, |_, graph| {
            let leaders = Leaders::new(graph, &named);
            let is_exact = named.is_empty() || is_model && !graph.has_conditional_links();
            let open = is_exact.then(|| Open { same: Vec::new(), by_property: Vec::new() });
            Ok(Relations { view: View::new(graph, &leaders.all), leaders, open, strategy, trials_left, models_left })
        })
    }
}

impl Open {
    /// All that holds in a model, but for the properties that have there what they had at the mark.
    fn in_model(model: &Trial, mark: FactsMark, leaders: &[IndividualId], properties: usize) -> Result<Self> {
        let (view, changed) = (View::new(model, leaders), model.changed_edges(mark));
        let pairs = |property: ObjectPropertyId| {
            let is_changed =
                property != ObjectPropertyId::TOP && Paths::new(model.space(), property.role())?.can_use(&changed);
            if is_changed { view.pairs(Paths::possible(model.space(), property.role())?) } else { Ok(Vec::new()) }
        };
        let by_property = (0..properties).map(ObjectPropertyId::from_index).map(pairs).collect::<Result<_>>()?;
        Ok(Self { same: view.groups.into_values().filter(|group| group.len() > 1).collect(), by_property })
    }

    fn narrow(&mut self, model: &Graph) -> Result<()> {
        let groups = self.same.iter().flat_map(|group| group_by_identity(model, group).into_values());
        self.same = groups.filter(|group| group.len() > 1).collect();
        self.retain(model, true)
    }

    /// Keeps the pairs that may hold in a graph, or those that need not.
    fn retain(&mut self, graph: &Graph, holds: bool) -> Result<()> {
        for (property, pairs) in self.by_property.iter_mut().enumerate().filter(|(_, pairs)| !pairs.is_empty()) {
            let paths = if holds { Paths::possible } else { Paths::new };
            let (mut paths, mut kept) =
                (paths(graph.space(), ObjectPropertyId::from_index(property).role())?, Vec::new());
            for group in pairs.chunk_by(|first, second| first.0 == second.0) {
                let targets = paths.targets(group[0].0)?;
                let is_reached =
                    |to: IndividualId| targets.binary_search(&graph.program().facts.representative(to)).is_ok();
                kept.extend(group.iter().filter(|pair| is_reached(pair.1) == holds));
            }
            *pairs = kept;
        }
        Ok(())
    }
}

fn group_by_identity(graph: &Graph, individuals: &[IndividualId]) -> FxHashMap<IndividualId, Vec<IndividualId>> {
    let mut groups: FxHashMap<IndividualId, Vec<IndividualId>> = FxHashMap::default();
    individuals.iter().for_each(|&it| groups.entry(graph.program().facts.representative(it)).or_default().push(it));
    groups
}

/// Some individuals in a graph as it stands.
struct View {
    departures: Departures,
    /// By their representatives.
    groups: FxHashMap<IndividualId, Vec<IndividualId>>,
}

impl View {
    fn new(graph: &Graph, individuals: &[IndividualId]) -> Self {
        Self { departures: Departures::new(graph.space(), individuals), groups: group_by_identity(graph, individuals) }
    }

    /// Sorted.
    fn pairs(&self, mut paths: Paths) -> Result<Vec<Pair>> {
        let mut pairs = Vec::new();
        for from in paths.sources(&self.departures) {
            let targets = paths.targets(from)?;
            pairs.extend(targets.iter().filter_map(|target| self.groups.get(target)).flatten().map(|&to| (from, to)));
        }
        pairs.sort_unstable();
        Ok(pairs)
    }
}
