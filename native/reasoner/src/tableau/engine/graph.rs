//! The completion graph, and the trail that undoes each change to it. Nothing here draws a conclusion.
//!
//! Roots are linked in any way. Every other node has a parent, which is older, and its edges lead only to that, to its
//! children, to itself and to roots.

use std::ops::Index;

use pincer_owl::data::ValueSet;
use pincer_owl::id_type;
use rustc_hash::FxHashMap;

use super::Reason;
use super::label::{Key, Label};
use crate::tableau::program::{Concept, Link};

id_type!(
    /// A node. Older nodes have smaller ids.
    pub(in crate::tableau) NodeId
);
id_type!(
    /// A set of nodes that are pairwise different. Each member carries the tag, so it takes linear space.
    pub(in crate::tableau) Tag
);

impl Key for Tag {
    fn bits(self) -> u32 {
        self.0 + 1
    }
}

/// Stored at both ends, as seen from there.
#[derive(Clone, Copy, Debug)]
pub(in crate::tableau) struct Edge {
    pub(in crate::tableau) link: Link,
    pub(in crate::tableau) to: NodeId,
    pub(in crate::tableau) reason: Reason,
}

/// A concept that concerns the edges of one link.
#[derive(Clone, Copy, Debug)]
pub(super) struct Restriction {
    pub(super) link: Link,
    pub(super) concept: Concept,
    pub(super) reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tableau) enum Fate {
    Open,
    /// In the model, a copy of that node stands in its place.
    Blocked(NodeId),
    Merged(NodeId, Reason),
    /// An ancestor was merged into another node.
    Pruned,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::tableau) struct State {
    pub(in crate::tableau) parent: Option<NodeId>,
    pub(in crate::tableau) fate: Fate,
    /// An ancestor is blocked.
    pub(super) is_hidden: bool,
    /// It is in the index of blockers.
    pub(super) is_listed: bool,
    /// A test has taken up the choices that it had left open.
    pub(super) is_woken: bool,
}

#[derive(Clone, Debug)]
pub(in crate::tableau) struct Node {
    pub(in crate::tableau) label: Label,
    pub(in crate::tableau) state: State,
    pub(in crate::tableau) is_data: bool,
    /// Those to dead nodes stay, and count for nothing.
    pub(super) edges: Vec<Edge>,
    /// What its universal restrictions send across edges.
    pub(super) steps: Vec<Restriction>,
    /// Its `≤` concepts.
    pub(super) limits: Vec<Restriction>,
    /// Its disjunctions that were undecided when they came.
    pub(super) unions: Vec<Concept>,
    pub(in crate::tableau) tags: Label<Tag>,
    /// What a data node can be. The last is the narrowest.
    pub(super) values: Vec<(ValueSet, Reason)>,
    /// The nodes that it blocks, or once did.
    pub(super) blocked: Vec<NodeId>,
    /// The filler for which it was made.
    pub(super) origin: Concept,
    /// Why it exists.
    pub(super) reason: Reason,
    /// The size of its label and its parent's when a blocker was last sought, plus 1. Not undone.
    pub(super) sought_at: usize,
}

impl Node {
    #[inline]
    pub(in crate::tableau) fn is_live(&self) -> bool {
        matches!(self.state.fate, Fate::Open | Fate::Blocked(_))
    }

    /// Whether it is an element of the model itself, so that all its concepts must be satisfied.
    #[inline]
    pub(in crate::tableau) fn is_active(&self) -> bool {
        self.state.fate == Fate::Open && !self.state.is_hidden
    }

    #[inline]
    pub(super) fn is_root(&self) -> bool {
        self.state.parent.is_none()
    }

    pub(in crate::tableau) fn value_set(&self) -> Option<&ValueSet> {
        self.values.last().map(|entry| &entry.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Created,
    Fact,
    Edge,
    Step,
    Limit,
    Union,
    Tag,
    Values,
    Blocks,
    Listed,
    State,
}

#[derive(Clone, Debug, Default)]
pub(in crate::tableau) struct Graph {
    /// Those past `len` are empty, and kept for their buffers.
    nodes: Vec<Node>,
    len: usize,
    pub(super) trail: Vec<(Change, NodeId)>,
    old_states: Vec<State>,
    /// The nodes that may block, by origin.
    pub(super) blockers: FxHashMap<Concept, Vec<NodeId>>,
}

impl Graph {
    pub(in crate::tableau) fn len(&self) -> usize {
        self.len
    }

    pub(in crate::tableau) fn ids(&self, from: usize) -> impl Iterator<Item = NodeId> + use<> {
        (from..self.len).map(NodeId::from_index)
    }

    /// The edges to live nodes.
    pub(in crate::tableau) fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> + Clone {
        self[node].edges.iter().copied().filter(|edge| self[edge.to].is_live())
    }

    /// The edges from one node to another, found at the end that has fewer.
    pub(super) fn edges_between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = Edge> + Clone {
        let is_forward = self[from].edges.len() <= self[to].edges.len();
        let (near, far) = if is_forward { (from, to) } else { (to, from) };
        let turn = move |&edge: &Edge| if is_forward { edge } else { Edge { link: edge.link.inverse(), to, ..edge } };
        self[near].edges.iter().filter(move |edge| edge.to == far).map(turn)
    }

    /// The live children, some perhaps twice.
    pub(super) fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.edges(node).map(|edge| edge.to).filter(move |&child| self[child].state.parent == Some(node))
    }

    /// Whether a neighbour is there in the model whatever is blocked. To a root, other trees' nodes are not.
    #[inline]
    pub(super) fn is_safe(&self, node: NodeId, neighbour: NodeId) -> bool {
        !self[node].is_root() || self[neighbour].state.parent.is_none_or(|parent| parent == node)
    }

    pub(super) fn create(&mut self, parent: Option<NodeId>, is_data: bool, origin: Concept, reason: Reason) -> NodeId {
        let is_hidden = parent.is_some_and(|parent| !self[parent].is_active());
        let state = State { parent, fate: Fate::Open, is_hidden, is_listed: false, is_woken: false };
        if let Some(node) = self.nodes.get_mut(self.len) {
            (node.state, node.is_data, node.origin, node.reason, node.sought_at) = (state, is_data, origin, reason, 0);
        } else {
            self.nodes.push(Node {
                label: Label::default(),
                state,
                is_data,
                edges: Vec::new(),
                steps: Vec::new(),
                limits: Vec::new(),
                unions: Vec::new(),
                tags: Label::default(),
                values: Vec::new(),
                blocked: Vec::new(),
                origin,
                reason,
                sought_at: 0,
            });
        }
        let id = NodeId::from_index(self.len);
        self.len += 1;
        self.trail.push((Change::Created, id));
        id
    }

    /// Records a change. The caller makes it, by one push onto the list that it names.
    #[inline]
    pub(super) fn change(&mut self, node: NodeId, change: Change) -> &mut Node {
        self.trail.push((change, node));
        &mut self.nodes[node.index()]
    }

    pub(super) fn state(&mut self, node: NodeId) -> &mut State {
        self.old_states.push(self[node].state);
        &mut self.change(node, Change::State).state
    }

    pub(super) fn list(&mut self, node: NodeId) {
        let entry = self.change(node, Change::Listed);
        entry.state.is_listed = true;
        let origin = entry.origin;
        self.blockers.entry(origin).or_default().push(node);
    }

    pub(super) fn set_sought_at(&mut self, node: NodeId, size: usize) {
        self.nodes[node.index()].sought_at = size;
    }

    pub(super) fn undo(&mut self, trail_len: usize) {
        for (change, id) in self.trail.drain(trail_len..).rev() {
            let node = &mut self.nodes[id.index()];
            match change {
                Change::Created => self.len -= 1,
                Change::Fact => node.label.pop(),
                Change::Edge => drop(node.edges.pop()),
                Change::Step => drop(node.steps.pop()),
                Change::Limit => drop(node.limits.pop()),
                Change::Union => drop(node.unions.pop()),
                Change::Tag => node.tags.pop(),
                Change::Values => drop(node.values.pop()),
                Change::Blocks => drop(node.blocked.pop()),
                Change::Listed => {
                    (node.state.is_listed, node.sought_at) = (false, 0);
                    self.blockers.get_mut(&node.origin).and_then(Vec::pop);
                }
                Change::State => {
                    node.state = self.old_states.pop().expect("each change of state saves the old one");
                    node.sought_at = 0;
                }
            }
        }
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}
