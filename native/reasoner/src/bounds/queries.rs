//! Places a class expression against the existing saturation. Trials get one turn, and the tableau the rest.

use fixedbitset::FixedBitSet;
use pincer_owl::{Class, ClassId, IndividualId, Terms};

use super::Hybrid;
use super::interval::Bounds;
use super::leaders::Leaders;
use super::narrow::Narrowing;
use crate::lists::sorted;
use crate::normalize::Atom;
use crate::saturation::{ContextId, Graph, Strategy};
use crate::tableau::Question;
use crate::{NodeId, Result, Taxonomy};

/// Whether a class or individual is in an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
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
        let strategy = self.strategy(terms)?;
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

    /// The satisfiable named classes that `class` subsumes, `owl:Thing` too if it is one.
    pub(crate) fn subclasses(&mut self, terms: &mut Terms, class: ClassId) -> Result<Vec<ClassId>> {
        let taxonomy = self.taxonomy(terms)?;
        let Some(above) = self.superclasses(terms, class)? else { return Ok(Vec::new()) };
        let nodes = below_all(&taxonomy, &above);
        let leaders: Vec<ClassId> = nodes.iter().map(|&node| taxonomy.members(node)[0]).collect();
        let strategy = self.strategy(terms)?;
        let bounded = self.with_graph(terms, |_, graph| {
            let atoms = graph.atoms_of(&leaders);
            let contexts = graph.saturate_all(&atoms)?;
            let (mut graph, goal) = graph.query(terms, |normalizer| normalizer.goal(class))?;
            judge(&mut graph, &contexts, goal, strategy, false)
        })?;
        let mut verdicts = vec![Verdict::No; taxonomy.nodes().len()];
        nodes.iter().zip(bounded).for_each(|(node, verdict)| verdicts[node.index()] = verdict);
        let outside = terms.class(Class::Not(class));
        for (&node, &leader) in nodes.iter().zip(&leaders) {
            if verdicts[node.index()] != Verdict::Open {
                continue;
            }
            let any = |nodes: &[NodeId], verdict: Verdict| {
                nodes.iter().any(|it| *it != NodeId::BOTTOM && verdicts[it.index()] == verdict)
            };
            let is_below = any(taxonomy.parents(node), Verdict::Yes)
                || !any(taxonomy.children(node), Verdict::No) && {
                    let counterexample = terms.class(Class::And([leader, outside].into()));
                    !self.tableau(terms)?.is_satisfiable(terms, counterexample)?
                };
            verdicts[node.index()] = if is_below { Verdict::Yes } else { Verdict::No };
        }
        let below = nodes.into_iter().filter(|node| verdicts[node.index()] == Verdict::Yes);
        Ok(below.flat_map(|node| taxonomy.members(node)).copied().collect())
    }

    /// The named individuals in `class`.
    pub(crate) fn instances(&mut self, terms: &mut Terms, class: ClassId) -> Result<Vec<IndividualId>> {
        let strategy = self.strategy(terms)?;
        let named: Vec<IndividualId> = self.signature(terms).individuals();
        if named.is_empty() {
            return Ok(named);
        }
        let (leaders, verdicts) = self.with_graph(terms, |_, graph| {
            let leaders = Leaders::new(graph, &named);
            let homes: Vec<ContextId> = leaders.all.iter().map(|&individual| graph.home(individual)).collect();
            let (mut graph, goal) = graph.query(terms, |normalizer| normalizer.goal(class))?;
            Ok((leaders, judge(&mut graph, &homes, goal, strategy, true)?))
        })?;
        let with = |wanted: Verdict| -> Vec<IndividualId> {
            leaders.all.iter().zip(&verdicts).filter(|&(_, &verdict)| verdict == wanted).map(|(&it, _)| it).collect()
        };
        let (mut instances, open) = (with(Verdict::Yes), with(Verdict::Open));
        if !open.is_empty() {
            instances.extend(self.tableau(terms)?.instances(terms, class, &open)?);
        }
        Ok(sorted(instances.iter().flat_map(|leader| leaders.group(leader)).copied()))
    }
}

/// What the bounds say of each context having the goal.
fn judge(
    graph: &mut Graph,
    contexts: &[ContextId],
    goal: Atom,
    strategy: Strategy,
    are_real: bool,
) -> Result<Vec<Verdict>> {
    let wanted = FixedBitSet::from_iter([goal.index()]);
    let unsettled = graph.unsettled();
    let from_below = |&context: &ContextId| {
        let bounds = Bounds::from_below(graph, context, &wanted);
        let is_settled = !unsettled.contains(context.index()) || bounds.known.as_ref().is_some_and(|it| !it.is_empty());
        Bounds { possible: is_settled.then(Vec::new), ..bounds }
    };
    let mut bounds: Vec<Bounds> = contexts.iter().map(from_below).collect();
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

/// The satisfiable nodes at or below each of the classes, every one after its parents.
fn below_all(taxonomy: &Taxonomy<ClassId>, classes: &[ClassId]) -> Vec<NodeId> {
    let mut bounds: Vec<NodeId> = classes.iter().filter_map(|&class| taxonomy.node_of(class)).collect();
    let higher: FixedBitSet = bounds.iter().flat_map(|&node| taxonomy.parents(node)).map(|node| node.index()).collect();
    bounds.retain(|node| !higher.contains(node.index()));
    let mut inside = FixedBitSet::with_capacity(taxonomy.nodes().len());
    inside.insert_range(..);
    for bound in bounds {
        inside.intersect_with(&taxonomy.descendants(bound).into_iter().chain([bound]).map(NodeId::index).collect());
    }
    inside.remove(NodeId::BOTTOM.index());
    let mut waiting = vec![0; inside.len()];
    let members = || inside.ones().map(NodeId::from_index);
    members().flat_map(|node| taxonomy.children(node)).for_each(|child| waiting[child.index()] += 1);
    let mut order: Vec<NodeId> = members().filter(|node| waiting[node.index()] == 0).collect();
    let mut next = 0;
    while let Some(&node) = order.get(next) {
        next += 1;
        for &child in taxonomy.children(node).iter().filter(|&&child| child != NodeId::BOTTOM) {
            waiting[child.index()] -= 1;
            order.extend((waiting[child.index()] == 0).then_some(child));
        }
    }
    order
}
