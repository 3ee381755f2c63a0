//! Finds the named classes below an expression. What is found for one class holds for all below it, or all above it.
//!
//! Where Horn rules recognise the expression, they do so in the existing contexts. Otherwise the question is which
//! classes share no instance with its complement. That starts from the rules that can make anything disjoint.

use fixedbitset::FixedBitSet;
use pincer_owl::{Class, ClassId, Terms};

use super::Hybrid;
use super::queries::{Verdict, judge, judge_emptiness};
use crate::normalize::{Atom, Goal};
use crate::saturation::{Glance, Graph, Strategy};
use crate::{NodeId, Result, Taxonomy};

/// The search for the nodes below an expression.
struct Search<'a> {
    taxonomy: &'a Taxonomy<ClassId>,
    /// Those that may be, each after its parents.
    candidates: Vec<NodeId>,
    /// By node.
    verdicts: Vec<Verdict>,
}

impl Hybrid {
    /// The satisfiable named classes that `class` subsumes, `owl:Thing` too if it is one. `above` has some that subsume
    /// it.
    pub(crate) fn subclasses(
        &mut self,
        terms: &mut Terms,
        taxonomy: &Taxonomy<ClassId>,
        class: ClassId,
        above: &[ClassId],
    ) -> Result<Vec<ClassId>> {
        let (mut search, strategy) = (Search::new(taxonomy, above), self.strategy_for_questions(terms)?);
        self.with_graph(terms, |this, graph| {
            let nodes = search.candidates.clone();
            let atoms = graph.atoms_of(&search.leaders(&nodes));
            let contexts = graph.saturate_all(&atoms)?;
            let (mut graph, goal) = graph.query(terms, |normalizer| normalizer.goal(class))?;
            let other = match goal {
                Goal::Excludes(other) => other,
                Goal::Has(goal) => {
                    return judge(&mut graph, &contexts, goal, |_| true, strategy, false)
                        .map(|all| search.settle_all(&nodes, all));
                }
            };
            let is_named = matches!(terms[class], Class::Not(it) if taxonomy.node_of(it).is_some());
            let harmful = if is_named { &mut this.answers.harmful } else { &mut None };
            let harmful = harmful.get_or_insert_with(|| graph.program().leading_to_clashes());
            let is_harmless =
                |atom: Atom| atom != Atom::BOTTOM && harmful.as_ref().is_some_and(|it| !it.contains(atom.index()));
            let own = graph.saturate_all(&[other])?[0];
            let mut glance = Glance::new(&graph, own);
            for ((node, atom), context) in nodes.into_iter().zip(atoms).zip(contexts) {
                if is_harmless(other) && is_harmless(atom) {
                    search.settle(node, Verdict::No);
                } else if search.is_open(node) && glance.excludes(context) {
                    search.settle(node, Verdict::Yes);
                }
            }
            search.try_pairs(&mut graph, other, &strategy)
        })?;
        let outside = terms.class(Class::Not(class));
        // Most classes are not below, and a model for one settles all above it. So the lowest go first.
        for node in search.candidates.clone().into_iter().rev() {
            if search.is_open(node) {
                let counterexample = terms.class(Class::And([taxonomy.members(node)[0], outside].into()));
                let is_below = !self.tableau(terms)?.is_satisfiable(terms, counterexample)?;
                search.settle(node, if is_below { Verdict::Yes } else { Verdict::No });
            }
        }
        let below = search.candidates.iter().filter(|node| search.verdicts[node.index()] == Verdict::Yes);
        Ok(below.flat_map(|&node| taxonomy.members(node)).copied().collect())
    }
}

impl<'a> Search<'a> {
    fn new(taxonomy: &'a Taxonomy<ClassId>, above: &[ClassId]) -> Self {
        let (candidates, mut verdicts) = (below_all(taxonomy, above), vec![Verdict::No; taxonomy.nodes().len()]);
        candidates.iter().for_each(|node| verdicts[node.index()] = Verdict::Open);
        Self { taxonomy, candidates, verdicts }
    }

    fn leaders(&self, nodes: &[NodeId]) -> Vec<ClassId> {
        nodes.iter().map(|&node| self.taxonomy.members(node)[0]).collect()
    }

    fn is_open(&self, node: NodeId) -> bool {
        self.verdicts[node.index()] == Verdict::Open
    }

    fn settle(&mut self, node: NodeId, verdict: Verdict) {
        let mut pending = Vec::from_iter((verdict != Verdict::Open).then_some(node));
        while let Some(node) = pending.pop() {
            if self.is_open(node) {
                self.verdicts[node.index()] = verdict;
                pending.extend(if verdict == Verdict::Yes {
                    self.taxonomy.children(node)
                } else {
                    self.taxonomy.parents(node)
                });
            }
        }
    }

    fn settle_all(&mut self, nodes: &[NodeId], verdicts: Vec<Verdict>) {
        nodes.iter().zip(verdicts).for_each(|(&node, verdict)| self.settle(node, verdict));
    }

    /// Gives each open node a context together with an atom: first the lowest, and then what those have left open.
    fn try_pairs(&mut self, graph: &mut Graph, other: Atom, strategy: &Strategy) -> Result<()> {
        let is_lowest = |node: &NodeId| !self.taxonomy.children(*node).iter().any(|&child| self.is_open(child));
        let open = self.candidates.iter().copied().filter(|&node| self.is_open(node));
        for mut nodes in <[Vec<NodeId>; 2]>::from(open.partition(is_lowest)) {
            nodes.retain(|&node| self.is_open(node));
            if !nodes.is_empty() {
                let atoms = graph.atoms_of(&self.leaders(&nodes));
                let pairs = graph.saturate_with(&atoms, other)?;
                self.settle_all(&nodes, judge_emptiness(graph, &pairs, strategy.clone())?);
            }
        }
        Ok(())
    }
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
