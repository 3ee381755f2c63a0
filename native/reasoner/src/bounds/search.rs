//! The state of a search for the nodes below an expression. What is found for one node holds for all below it, or for
//! all above it.

use fixedbitset::FixedBitSet;
use pincer_owl::ClassId;

use super::queries::Verdict;
use crate::{NodeId, Taxonomy};

pub(super) struct Search<'a> {
    pub(super) taxonomy: &'a Taxonomy<ClassId>,
    /// Those that may be below, each after its parents.
    candidates: Vec<NodeId>,
    /// By node.
    verdicts: Vec<Verdict>,
    pending: Vec<NodeId>,
}

impl<'a> Search<'a> {
    /// `above` has some classes that subsume the expression.
    pub(super) fn new(taxonomy: &'a Taxonomy<ClassId>, above: &[ClassId]) -> Self {
        let (candidates, mut verdicts) = (below_all(taxonomy, above), vec![Verdict::No; taxonomy.nodes().len()]);
        candidates.iter().for_each(|node| verdicts[node.index()] = Verdict::Open);
        Self { taxonomy, candidates, verdicts, pending: Vec::new() }
    }

    /// A class for each node.
    pub(super) fn leaders(&self, nodes: &[NodeId]) -> Vec<ClassId> {
        nodes.iter().map(|&node| self.taxonomy.members(node)[0]).collect()
    }

    pub(super) fn is_open(&self, node: NodeId) -> bool {
        self.verdicts[node.index()] == Verdict::Open
    }

    /// Each comes after its parents.
    pub(super) fn with(&self, verdict: Verdict) -> impl Iterator<Item = NodeId> {
        self.candidates.iter().copied().filter(move |node| self.verdicts[node.index()] == verdict)
    }

    pub(super) fn lowest_open(&self) -> Vec<NodeId> {
        let is_lowest = |node: &NodeId| !self.taxonomy.children(*node).iter().any(|&child| self.is_open(child));
        self.with(Verdict::Open).filter(is_lowest).collect()
    }

    pub(super) fn settle(&mut self, node: NodeId, verdict: Verdict) {
        let mut next = (verdict != Verdict::Open).then_some(node);
        while let Some(node) = next {
            if self.is_open(node) {
                self.verdicts[node.index()] = verdict;
                let is_below = verdict == Verdict::Yes;
                self.pending.extend(if is_below { self.taxonomy.children(node) } else { self.taxonomy.parents(node) });
            }
            next = self.pending.pop();
        }
    }

    pub(super) fn settle_all(&mut self, nodes: &[NodeId], verdicts: impl IntoIterator<Item = Verdict>) {
        nodes.iter().zip(verdicts).for_each(|(&node, verdict)| self.settle(node, verdict));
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
