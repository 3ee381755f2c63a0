//! Where something stands in a taxonomy, whether or not it is a member.

use rustc_hash::FxHashSet;

use super::{Depth, Groups, sorted};
use crate::{NodeId, Result, Taxonomy};

/// Where a class expression stands.
#[derive(Clone)]
pub(super) enum Placement {
    At(NodeId),
    /// The nodes directly above, and once they are asked for, those directly below.
    Between(Vec<NodeId>, Option<Vec<NodeId>>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Up,
    Down,
}

impl<T: Copy + Ord + Sync> Taxonomy<T> {
    pub(super) fn next(&self, node: NodeId, direction: Direction) -> &[NodeId] {
        if direction == Direction::Up { self.parents(node) } else { self.children(node) }
    }

    /// The nodes `first`, and with [`Depth::All`] those beyond them.
    pub(super) fn onwards(&self, first: &[NodeId], direction: Direction, depth: Depth) -> Vec<NodeId> {
        let mut nodes = first.to_vec();
        if depth == Depth::All {
            let mut seen: FxHashSet<NodeId> = first.iter().copied().collect();
            let mut done = 0;
            while let Some(&node) = nodes.get(done) {
                nodes.extend(self.next(node, direction).iter().filter(|&&next| seen.insert(next)));
                done += 1;
            }
        }
        nodes
    }

    /// Of members that are closed in `direction`, the nodes that come first.
    pub(super) fn nearest(&self, members: impl IntoIterator<Item = T>, direction: Direction) -> Vec<NodeId> {
        let nodes = members.into_iter().filter_map(|member| self.node_of(member));
        let mut nodes = sorted(nodes.chain([direction.end()]));
        let beyond: FxHashSet<NodeId> = nodes.iter().flat_map(|&node| self.next(node, direction)).copied().collect();
        nodes.retain(|node| !beyond.contains(node));
        nodes
    }

    pub(super) fn groups(&self, nodes: impl IntoIterator<Item = NodeId>) -> Groups<T> {
        sorted(nodes).into_iter().map(|node| self.members(node).to_vec()).collect()
    }

    /// What is equivalent to a member, or to a fresh name.
    pub(super) fn equivalents(&self, member: T) -> Vec<T> {
        self.node_of(member).map_or_else(|| vec![member], |node| self.members(node).to_vec())
    }

    /// What lies strictly above or below a member, or a fresh name.
    pub(super) fn relatives(&self, member: T, direction: Direction, depth: Depth) -> Groups<T> {
        let end = [direction.end()];
        let first = self.node_of(member).map_or(&end[..], |node| self.next(node, direction));
        self.groups(self.onwards(first, direction, depth))
    }

    /// The groups with a quality that passes downwards and that the bottom has. Each verdict spreads as far as it can.
    pub(super) fn groups_where(&self, mut has_quality: impl FnMut(T) -> Result<bool>) -> Result<Groups<T>> {
        let mut verdicts = vec![None; self.nodes().len()];
        verdicts[NodeId::BOTTOM.index()] = Some(true);
        // Most pairs are unrelated, and a leaf that lacks the quality settles all above it.
        for node in self.onwards(&[NodeId::BOTTOM], Direction::Up, Depth::All) {
            if verdicts[node.index()].is_none() {
                let verdict = has_quality(self.members(node)[0])?;
                for settled in self.onwards(&[node], if verdict { Direction::Down } else { Direction::Up }, Depth::All)
                {
                    verdicts[settled.index()] = Some(verdict);
                }
            }
        }
        Ok(self.groups(self.nodes().filter(|node| verdicts[node.index()] == Some(true))))
    }
}

impl Direction {
    pub(super) fn end(self) -> NodeId {
        if self == Self::Up { NodeId::TOP } else { NodeId::BOTTOM }
    }
}
