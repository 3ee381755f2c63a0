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
use crate::saturation::{Departures, Graph, Paths, Trial};
use crate::tableau::Pair;

/// What may hold of the leaders and is not known. A trial costs more than reading one more relation off it, so all are
/// bounded together.
pub(super) struct Relations {
    leaders: Leaders,
    view: View,
    /// `None` until a trial has found a model.
    open: Option<Open>,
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

    fn is_settled(&self, property: ObjectPropertyId) -> bool {
        self.possible(property).is_some_and(<[Pair]>::is_empty)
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
        self.with_relations(terms, |this, relations| {
            let known = this.with_graph(terms, |_, graph| relations.view.pairs(graph, role))?;
            let known = relations.for_all_names(&known);
            match relations.possible(role.property()).map(|pairs| relations.for_all_names(pairs)) {
                Some(possible) if possible.is_empty() => Ok(known),
                possible => this.tableau(terms)?.related(terms, role, &known, possible.as_deref()),
            }
        })
    }

    /// Whether the saturation has all values of the property.
    pub(crate) fn are_values_settled(&mut self, terms: &Terms, property: ObjectPropertyId) -> Result<bool> {
        self.with_relations(terms, |_, relations| Ok(relations.is_settled(property)))
    }

    /// The named individuals to which `role` relates a named one, in order; `None` unless the saturation has them all.
    pub(crate) fn values_if_settled(
        &mut self,
        terms: &Terms,
        from: IndividualId,
        role: Role,
    ) -> Result<Option<Vec<IndividualId>>> {
        self.with_relations(terms, |this, relations| {
            if !relations.is_settled(role.property()) {
                return Ok(None);
            }
            let targets = this.with_graph(terms, |_, graph| Paths::new(graph.space(), role)?.targets(from))?;
            let named = targets.iter().filter(|target| relations.leaders.all.binary_search(target).is_ok());
            Ok(Some(sorted(named.flat_map(|leader| relations.leaders.group(leader)).copied())))
        })
    }

    /// The groups of two or more named individuals that are the same.
    pub(crate) fn same_individuals(&mut self, terms: &mut Terms) -> Result<Vec<Vec<IndividualId>>> {
        self.with_relations(terms, |this, relations| match &relations.open {
            Some(open) if open.same.is_empty() => Ok(sorted(relations.leaders.groups.values().cloned())),
            _ => this.tableau(terms)?.same_individuals(terms),
        })
    }

    fn with_relations<T>(&mut self, terms: &Terms, work: impl FnOnce(&mut Self, &Relations) -> Result<T>) -> Result<T> {
        let relations = match self.answers.relations.take() {
            Some(relations) => relations,
            None => self.bound_relations(terms)?,
        };
        let result = work(self, &relations);
        self.answers.relations = Some(relations);
        result
    }

    fn bound_relations(&mut self, terms: &Terms) -> Result<Relations> {
        let mut strategy = self.strategy(terms)?.with_individuals();
        let named: Vec<IndividualId> = self.signature(terms).individuals();
        let is_exact = named.is_empty() || matches!(self.answers.consistency, Some(Consistency::Saturated));
        let has_tableau = self.answers.tableau.is_some();
        self.with_graph(terms, |_, graph| {
            let (leaders, roots, mark) =
                (Leaders::new(graph, &named), everything_real(graph), graph.program().facts.mark());
            let mut open = is_exact.then(|| Open { same: Vec::new(), by_property: Vec::new() });
            let (mut models, mut may_gain) = (0, true);
            for _ in 0..graph.tuning().most_trials_for_values {
                if models == graph.tuning().most_models || !may_gain || open.as_ref().is_some_and(Open::is_empty) {
                    break;
                }
                let trial = graph.trial(&roots, Some(&mut strategy), None)?;
                may_gain = trial.has_guessed();
                if !roots.iter().all(|&root| trial.is_model(root)) {
                    continue;
                }
                models += 1;
                may_gain &= !has_tableau || trial.is_worth_repeating();
                if let Some(open) = &mut open {
                    open.narrow(&trial)?;
                } else {
                    let first = Open::in_model(&trial, mark, &leaders.all, terms.object_property_count())?;
                    drop(trial);
                    open.insert(first).retain(graph, false)?;
                }
            }
            Ok(Relations { view: View::new(graph, &leaders.all), leaders, open })
        })
    }
}

impl Open {
    fn is_empty(&self) -> bool {
        self.same.is_empty() && self.by_property.iter().all(Vec::is_empty)
    }

    /// All that holds in a model, but for the properties that have there what they had at the mark.
    fn in_model(model: &Trial, mark: FactsMark, leaders: &[IndividualId], properties: usize) -> Result<Self> {
        let (view, changed) = (View::new(model, leaders), model.changed_edges(mark));
        let pairs = |property: ObjectPropertyId| {
            let is_changed =
                property != ObjectPropertyId::TOP && Paths::new(model.space(), property.role())?.can_use(&changed);
            if is_changed { view.pairs(model, property.role()) } else { Ok(Vec::new()) }
        };
        let by_property = (0..properties).map(ObjectPropertyId::from_index).map(pairs).collect::<Result<_>>()?;
        Ok(Self { same: view.groups.into_values().filter(|group| group.len() > 1).collect(), by_property })
    }

    fn narrow(&mut self, model: &Graph) -> Result<()> {
        let groups = self.same.iter().flat_map(|group| group_by_identity(model, group).into_values());
        self.same = groups.filter(|group| group.len() > 1).collect();
        self.retain(model, true)
    }

    /// Keeps the pairs that hold in a graph, or those that do not.
    fn retain(&mut self, graph: &Graph, holds: bool) -> Result<()> {
        for (property, pairs) in self.by_property.iter_mut().enumerate().filter(|(_, pairs)| !pairs.is_empty()) {
            let (mut paths, mut kept) =
                (Paths::new(graph.space(), ObjectPropertyId::from_index(property).role())?, Vec::new());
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
    fn pairs(&self, graph: &Graph, role: Role) -> Result<Vec<Pair>> {
        let (mut paths, mut pairs) = (Paths::new(graph.space(), role)?, Vec::new());
        for from in paths.sources(&self.departures) {
            let targets = paths.targets(from)?;
            pairs.extend(targets.iter().filter_map(|target| self.groups.get(target)).flatten().map(|&to| (from, to)));
        }
        pairs.sort_unstable();
        Ok(pairs)
    }
}
