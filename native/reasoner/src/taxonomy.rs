//! Hierarchies: groups of equivalent members, and the direct edges between them.

use fixedbitset::FixedBitSet;
use pincer_owl::id_type;

use crate::lists::Lists;
use crate::{Control, Result};

id_type!(
    /// A group of equivalent members of one [`Taxonomy`].
    pub NodeId
);

impl NodeId {
    /// The group of the top member.
    pub const TOP: Self = Self(0);
    /// The group of the bottom member.
    pub const BOTTOM: Self = Self(1);
}

/// Groups of equivalent members, and the direct edges between them. Every leaf has the bottom node as its child.
#[derive(Clone, Debug)]
pub struct Taxonomy<T> {
    /// Sorted by member.
    nodes_by_member: Vec<(T, NodeId)>,
    members: Lists<T>,
    parents: Lists<NodeId>,
    children: Lists<NodeId>,
}

/// A member that is placed by one other alone: it is the same as that, or else directly below it and above nothing but
/// its like.
pub(crate) struct Pendant<T> {
    pub(crate) member: T,
    /// A position among the other members and then the pendant ones.
    pub(crate) parent: usize,
    pub(crate) is_synonym: bool,
}

impl<T: Copy + Ord + Sync> Taxonomy<T> {
    /// `members[0]` is the top and `members[1]` the bottom. `subsumers(i, out)` appends the positions of all that
    /// subsume member `i`, each once, with or without `i` and the top; for an empty member, position 1 is enough.
    pub(crate) fn build(
        members: &[T],
        pendants: &[Pendant<T>],
        subsumers: impl Fn(usize, &mut Vec<u32>) + Sync,
        control: &Control,
    ) -> Result<Self> {
        // Each list holds the member itself and not the top, so a strict subsumer has a shorter list.
        let above: Lists<u32> = Lists::compute(members.len(), control, Vec::new, |found, member, out| {
            found.clear();
            subsumers(member, found);
            if member == 1 || found.contains(&1) {
                out.push(1);
            } else {
                out.extend(found.iter().filter(|&&other| other != 0 && other as usize != member));
                out.extend((member != 0).then_some(member as u32));
            }
        })?;
        let depths: Vec<u32> = (0..members.len()).map(|member| above[member].len() as u32).collect();
        let (mut node_of, leaders) = group(&above, &depths);
        let scratch = || (vec![0; members.len()], Vec::new());
        let mut parents = Lists::compute(leaders.len(), control, scratch, |(covered_by, candidates), node, out| {
            if node > NodeId::BOTTOM.index() {
                let leader = leaders[node];
                let strict = depths[0] + 1..depths[leader];
                candidates.clear();
                let with_depths = above[leader].iter().map(|&other| (depths[other as usize], other));
                candidates.extend(with_depths.filter(|(depth, _)| strict.contains(depth)));
                let start = out.len();
                lowest(candidates, &above, covered_by, node as u32, |parent| out.push(node_of[parent]));
                out.extend((out.len() == start).then_some(NodeId::TOP));
                out[start..].sort_unstable();
            }
        })?;
        hang(pendants, &mut node_of, &mut parents);
        let mut is_leaf = FixedBitSet::with_capacity(parents.len());
        is_leaf.insert_range(..);
        is_leaf.remove(NodeId::BOTTOM.index());
        parents.pairs().for_each(|(_, parent)| is_leaf.remove(parent.index()));
        parents.fill(NodeId::BOTTOM.index(), is_leaf.ones().map(NodeId::from_index));

        let edges = parents.pairs().map(|(child, parent)| (parent.index(), NodeId::from_index(child)));
        let children = Lists::from_pairs(parents.len(), edges);
        let mut nodes_by_member: Vec<(T, NodeId)> =
            members.iter().chain(pendants.iter().map(|it| &it.member)).copied().zip(node_of).collect();
        nodes_by_member.sort_unstable();
        let members = Lists::from_pairs(parents.len(), nodes_by_member.iter().map(|&(it, node)| (node.index(), it)));
        Ok(Self { nodes_by_member, members, parents, children })
    }

    /// All nodes, from the top and the bottom on.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<T> {
        (0..self.members.len()).map(NodeId::from_index)
    }

    /// The node of a member; `None` for a stranger.
    pub fn node_of(&self, member: T) -> Option<NodeId> {
        let position = self.nodes_by_member.binary_search_by_key(&member, |&(member, _)| member).ok()?;
        Some(self.nodes_by_member[position].1)
    }

    /// The equivalent members that make up a node, in order.
    pub fn members(&self, node: NodeId) -> &[T] {
        &self.members[node.index()]
    }

    /// The nodes directly above.
    pub fn parents(&self, node: NodeId) -> &[NodeId] {
        &self.parents[node.index()]
    }

    /// The nodes directly below.
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.children[node.index()]
    }

    /// The nodes strictly above.
    pub fn ancestors(&self, node: NodeId) -> Vec<NodeId> {
        reachable(&self.parents, node)
    }

    /// The nodes strictly below.
    pub fn descendants(&self, node: NodeId) -> Vec<NodeId> {
        reachable(&self.children, node)
    }
}

/// Each member's node, and each node's first member. A subsumer with as many subsumers is equivalent.
fn group(above: &Lists<u32>, depths: &[u32]) -> (Vec<NodeId>, Vec<usize>) {
    let mut node_of: Vec<Option<NodeId>> = vec![None; above.len()];
    above[0].iter().chain(&[0]).for_each(|&member| node_of[member as usize] = Some(NodeId::TOP));
    let mut leaders = vec![0, 1];
    for member in 1..above.len() {
        if above[member] == [1] {
            node_of[member] = Some(NodeId::BOTTOM);
        } else if node_of[member].is_none() {
            for &other in &above[member] {
                if depths[other as usize] == depths[member] {
                    node_of[other as usize] = Some(NodeId::from_index(leaders.len()));
                }
            }
            leaders.push(member);
        }
    }
    (node_of.into_iter().flatten().collect(), leaders)
}

/// Gives each pendant member its node.
fn hang<T>(pendants: &[Pendant<T>], node_of: &mut Vec<NodeId>, parents: &mut Lists<NodeId>) {
    let first = node_of.len();
    let mut nodes: Vec<Option<NodeId>> =
        node_of.iter().copied().map(Some).chain(pendants.iter().map(|_| None)).collect();
    for start in first..nodes.len() {
        let path =
            std::iter::successors(Some(start), |&member| member.checked_sub(first).map(|it| pendants[it].parent));
        for member in Vec::from_iter(path.take_while(|&member| nodes[member].is_none())).into_iter().rev() {
            nodes[member] = nodes[pendants[member - first].parent].map(|parent| match parent {
                NodeId::BOTTOM => parent,
                _ if pendants[member - first].is_synonym => parent,
                _ => NodeId::from_index(parents.push(&[parent])),
            });
        }
    }
    node_of.extend(nodes[first..].iter().flatten());
}

/// Reports one member of each lowest group, given each with its depth. The candidate with the most subsumers is lowest,
/// and usually covers nearly all others, so only what it leaves is sorted.
fn lowest(
    candidates: &mut Vec<(u32, u32)>,
    above: &Lists<u32>,
    covered_by: &mut [u32],
    stamp: u32,
    mut report: impl FnMut(usize),
) {
    let mut take = |member: u32, covered_by: &mut [u32]| {
        if covered_by[member as usize] != stamp {
            report(member as usize);
            above[member as usize].iter().for_each(|&other| covered_by[other as usize] = stamp);
        }
    };
    let Some(&(_, deepest)) = candidates.iter().max() else { return };
    take(deepest, covered_by);
    candidates.retain(|&(_, member)| covered_by[member as usize] != stamp);
    candidates.sort_unstable();
    candidates.iter().rev().for_each(|&(_, member)| take(member, covered_by));
}

fn reachable(edges: &Lists<NodeId>, start: NodeId) -> Vec<NodeId> {
    let mut seen = FixedBitSet::with_capacity(edges.len());
    let (mut found, mut done) = (Vec::new(), 0);
    let mut next = Some(start);
    while let Some(node) = next {
        found.extend(edges[node.index()].iter().filter(|other| !seen.put(other.index())));
        next = found.get(done).copied();
        done += 1;
    }
    found
}
