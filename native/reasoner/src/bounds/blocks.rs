//! Chooses the classes for which to seek a common instance.
//!
//! The leaves of the taxonomy are cut into blocks. The open nodes of a block are a *group*, and the leaves of the
//! host's block its *guests*.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use pincer_owl::ClassId;
use rustc_hash::FxHashMap;

use super::search::Search;
use crate::saturation::{ContextId, Glance, Graph};
use crate::{NodeId, Result, Taxonomy};

/// A size, and the numbers of two blocks of that size.
type BlockPair = [usize; 3];

/// The blocks of a taxonomy, and what is not worth a try.
pub(super) struct Blocks {
    /// The leaves in depth-first order; and by node, the position of the first leaf that the walk meets from there.
    leaves: Vec<NodeId>,
    positions: Vec<usize>,
    /// How often a group had no common instance with a host and its guests. One failure may be the host's alone.
    failures: FxHashMap<BlockPair, usize>,
    /// By node, how often even the smallest groups have left it open.
    times_left: FxHashMap<NodeId, usize>,
    /// The nodes for which that was too often. They are in no group and are no guests.
    pub(super) loners: FixedBitSet,
    /// The loners that have not had their one try as a host.
    pub(super) waiting: BTreeSet<NodeId>,
    /// Blocks of this size have taken too much work.
    pub(super) too_large: usize,
}

impl Blocks {
    pub(super) fn of(taxonomy: &Taxonomy<ClassId>) -> Self {
        let count = taxonomy.nodes().len();
        let (mut leaves, mut positions) = (Vec::new(), vec![0; count]);
        let (mut pending, mut seen) = (vec![NodeId::TOP], FixedBitSet::with_capacity(count));
        while let Some(node) = pending.pop() {
            if !seen.put(node.index()) {
                positions[node.index()] = leaves.len();
                match taxonomy.children(node) {
                    [NodeId::BOTTOM] => leaves.push(node),
                    children => pending.extend(children),
                }
            }
        }
        let ((failures, times_left, waiting), loners) = (Default::default(), FixedBitSet::with_capacity(count));
        Self { leaves, positions, failures, times_left, loners, waiting, too_large: usize::MAX }
    }

    fn block(&self, node: NodeId, size: usize) -> usize {
        self.positions[node.index()] / size
    }

    fn pair(&self, host: NodeId, member: NodeId, size: usize) -> BlockPair {
        [size, self.block(host, size), self.block(member, size)]
    }

    /// The lowest open nodes that are worth a try, block by block.
    pub(super) fn members(&self, host: NodeId, search: &Search, size: usize) -> Vec<NodeId> {
        let has_failed = |node: NodeId| self.failures.get(&self.pair(host, node, size)).is_some_and(|&times| times > 1);
        let mut members = search.lowest_open();
        members.retain(|&node| !self.loners[node.index()] && !has_failed(node));
        members.sort_by_key(|node| self.positions[node.index()]);
        members
    }

    pub(super) fn guests(&self, host: NodeId, size: usize) -> impl Iterator<Item = NodeId> {
        let block = self.leaves.chunks(size).nth(self.block(host, size)).filter(|_| !self.loners[host.index()]);
        block.into_iter().flatten().copied().filter(|leaf| !self.loners[leaf.index()])
    }

    /// Cuts the members into groups, and adds to each the host and the guests, which `party` has in this order. Leaves
    /// out whatever a glance sees to clash.
    pub(super) fn gather(
        &self,
        graph: &mut Graph,
        search: &Search,
        [members, party]: [&[NodeId]; 2],
        size: usize,
    ) -> Result<Vec<Vec<NodeId>>> {
        let mut with_contexts = |nodes: &[NodeId]| -> Vec<(NodeId, ContextId)> {
            let atoms = graph.atoms_of(&search.leaders(nodes));
            nodes.iter().copied().zip(atoms.into_iter().map(|atom| graph.context(atom))).collect()
        };
        let (members, mut party) = (with_contexts(members), with_contexts(party));
        graph.saturate()?;
        let (mut glance, mut groups) = (Glance::new(graph, party[0].1), Vec::<Vec<NodeId>>::new());
        party.retain(|&(_, context)| glance.admit(context));
        glance.keep();
        for block in members.chunk_by(|first, second| self.block(first.0, size) == self.block(second.0, size)) {
            let mut rest = block;
            while !rest.is_empty() {
                glance.reset();
                let fitting = rest.iter().take_while(|&&(_, context)| glance.admit(context)).count();
                if fitting > 0 {
                    groups.push(rest[..fitting].iter().chain(&party).map(|&(node, _)| node).collect());
                }
                rest = &rest[fitting.max(1)..];
            }
        }
        Ok(groups)
    }

    pub(super) fn note_failure(&mut self, host: NodeId, member: NodeId, size: usize) {
        if !self.loners[host.index()] {
            *self.failures.entry(self.pair(host, member, size)).or_default() += 1;
        }
    }

    /// Notes the nodes that all groups of one host have left open.
    pub(super) fn note_left(&mut self, nodes: &[NodeId], most_times: usize) {
        for &node in nodes {
            let times = self.times_left.entry(node).or_default();
            *times += 1;
            if *times == most_times + 1 {
                self.loners.insert(node.index());
                self.waiting.insert(node);
            }
        }
    }
}
