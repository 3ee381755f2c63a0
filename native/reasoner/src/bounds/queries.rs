//! Places a class expression against the existing saturation. Trials get one turn, and the tableau the rest.

use fixedbitset::FixedBitSet;
use pincer_owl::{Class, ClassId, IndividualId, Terms};

use super::Hybrid;
use super::interval::Bounds;
use super::leaders::Leaders;
use super::narrow::Narrowing;
use crate::Result;
use crate::lists::sorted;
use crate::normalize::Atom;
use crate::saturation::{ContextId, Graph, Strategy};
use crate::tableau::Question;

/// Whether a class or individual is in an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Yes,
    No,
    Open,
}

impl Hybrid {
    /// Needs no classification.
    pub(crate) fn is_satisfiable(&mut self, terms: &mut Terms, class: ClassId) -> Result<bool> {
        match self.bound_subsumers(terms, class, false)? {
            None => Ok(false),
            Some(Question { possible: Some(_), .. }) => Ok(true),
            Some(_) => self.tableau(terms)?.is_satisfiable(terms, class),
        }
    }

    /// The named classes that subsume `class`, with `owl:Thing`; `None` if it is empty.
    pub(crate) fn superclasses(&mut self, terms: &mut Terms, class: ClassId) -> Result<Option<Vec<ClassId>>> {
        let subsumers = match self.bound_subsumers(terms, class, true)? {
            None => None,
            Some(Question { known, possible: Some(possible), .. }) if possible.is_empty() => Some(known),
            Some(question) => self.tableau(terms)?.subsumers(terms, &[question])?.pop().flatten(),
        };
        let signature = self.signature(terms);
        let is_declared = |class: &ClassId| signature.classes.binary_search(class).is_ok();
        Ok(subsumers.map(|subsumers| subsumers.into_iter().filter(is_declared).collect()))
    }

    /// `None` if the class is empty.
    fn bound_subsumers(&mut self, terms: &Terms, class: ClassId, wants_names: bool) -> Result<Option<Question>> {
        let strategy = self.strategy_for_questions(terms)?;
        let signature = self.signature(terms);
        self.with_graph(terms, |_, graph| {
            let names = if wants_names { graph.atoms_of(&signature.classes) } else { Vec::new() };
            let wanted: FixedBitSet = names.iter().map(|atom| atom.index()).collect();
            let (mut graph, atom) = graph.query(terms, |normalizer| normalizer.subject(class))?;
            let context = graph.saturate_all(&[atom])?[0];
            let mut bounds = [Bounds::from_below(&graph, context, &wanted)];
            let allowance = graph.first_turn();
            Narrowing { wanted: &wanted, unsettled: None, strategy, are_real: false }.take_turn(
                &mut graph,
                &mut bounds,
                allowance,
            )?;
            Ok(bounds[0].known.is_some().then(|| bounds[0].question(graph.program(), class)))
        })
    }

    /// Those of some individuals that the bounds have left open for `class`, and that are in it.
    pub(crate) fn instances_among(
        &mut self,
        terms: &Terms,
        class: ClassId,
        open: &[IndividualId],
    ) -> Result<Vec<IndividualId>> {
        self.tableau(terms)?.instances(terms, class, open)
    }

    /// The named individuals in `class`.
    pub(crate) fn instances(&mut self, terms: &mut Terms, class: ClassId) -> Result<Vec<IndividualId>> {
        let strategy = self.strategy(terms)?;
        let named: Vec<IndividualId> = self.signature(terms).individuals();
        if named.is_empty() {
            return Ok(named);
        }
        // The tableau still has its model of the individuals, which a trial would have to guess again.
        if self.is_first_model_costly()
            && let Some(tableau) = &mut self.answers.tableau
        {
            let allowance = self.tuning.work_per_instance * named.len();
            if let Some(instances) = tableau.meter().turn(allowance, || tableau.instances(terms, class, &named))? {
                return Ok(instances);
            }
        }
        let (model, is_named) = (self.first_model(), matches!(terms[class], Class::Named(_)));
        let (verdicts, leaders) = self.with_graph(terms, |_, graph| {
            let leaders = Leaders::new(graph, &named);
            let homes: Vec<ContextId> = leaders.all.iter().map(|&individual| graph.home(individual)).collect();
            let (mut graph, goal) = graph.query(terms, |normalizer| normalizer.goal_for_individuals(class))?;
            let may_have = |position: usize| {
                let classes = model.as_ref().filter(|_| is_named).and_then(|it| it.classes(leaders.all[position]));
                classes.is_none_or(|classes| classes.contains(&goal))
            };
            Ok((judge(&mut graph, &homes, goal, may_have, strategy, true)?, leaders))
        })?;
        let with = |wanted: Verdict| -> Vec<IndividualId> {
            leaders.all.iter().zip(&verdicts).filter(|&(_, &verdict)| verdict == wanted).map(|(&it, _)| it).collect()
        };
        let (mut instances, open) = (with(Verdict::Yes), with(Verdict::Open));
        if !open.is_empty() {
            instances.extend(self.instances_among(terms, class, &open)?);
        }
        Ok(sorted(instances.iter().flat_map(|leader| leaders.group(leader)).copied()))
    }
}

/// What the bounds say of each context having the goal. `may_have` tells by position whether that is still in doubt.
pub(super) fn judge(
    graph: &mut Graph,
    contexts: &[ContextId],
    goal: Atom,
    may_have: impl Fn(usize) -> bool,
    mut strategy: Strategy,
    are_real: bool,
) -> Result<Vec<Verdict>> {
    let wanted = FixedBitSet::from_iter([goal.index()]);
    let unsettled = graph.unsettled();
    strategy.suspect(std::iter::once(goal));
    let from_below = |(position, &context): (usize, &ContextId)| {
        let bounds = Bounds::from_below(graph, context, &wanted);
        let is_settled = !unsettled.contains(context.index())
            || !may_have(position)
            || bounds.known.as_ref().is_some_and(|it| !it.is_empty());
        Bounds { possible: is_settled.then(Vec::new), ..bounds }
    };
    let mut bounds: Vec<Bounds> = contexts.iter().enumerate().map(from_below).collect();
    let allowance = graph.first_turn();
    Narrowing { wanted: &wanted, unsettled: Some(&unsettled), strategy, are_real }.take_turn(
        graph,
        &mut bounds,
        allowance,
    )?;
    let verdict = |bounds: &Bounds| match bounds.known.as_deref() {
        Some([]) if bounds.is_open() => Verdict::Open,
        Some([]) => Verdict::No,
        _ => Verdict::Yes,
    };
    Ok(bounds.iter().map(verdict).collect())
}

/// What the bounds say of each context having no instance.
pub(super) fn judge_emptiness(graph: &mut Graph, contexts: &[ContextId], strategy: Strategy) -> Result<Vec<Verdict>> {
    let is_many = contexts.len() * graph.tuning().contexts_per_root > graph.context_count();
    let (wanted, unsettled) = (FixedBitSet::new(), is_many.then(|| graph.unsettled()));
    let from_below = |&context: &ContextId| Bounds {
        possible: unsettled.as_ref().is_some_and(|it| !it.contains(context.index())).then(Vec::new),
        ..Bounds::from_below(graph, context, &wanted)
    };
    let (mut bounds, allowance) = (Vec::from_iter(contexts.iter().map(from_below)), graph.first_turn());
    let mut narrowing = Narrowing { wanted: &wanted, unsettled: unsettled.as_ref(), strategy, are_real: false };
    narrowing.take_turn(graph, &mut bounds, allowance)?;
    let verdict = |bounds: &Bounds| match bounds.known {
        None => Verdict::Yes,
        Some(_) if bounds.is_open() => Verdict::Open,
        Some(_) => Verdict::No,
    };
    Ok(bounds.iter().map(verdict).collect())
}
