//! The completion graph, and the trail that undoes each change to it. Nothing here draws a conclusion.
//!
//! Roots are linked in any way. Every other node has a parent, which is older, and its edges lead only to that, to its
//! children, to itself and to roots.

use std::collections::hash_map::Entry;
use std::ops::Index;

use pincer_owl::data::ValueSet;
use pincer_owl::id_type;
use rustc_hash::FxHashMap;

use super::label::{Key, Label};
use super::ledger::Record;
use super::reasons::{Literal, NodeId, Reason};
use crate::tableau::program::{Concept, Link};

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::tableau) enum Fate {
    #[default]
    Open,
    /// In the model, a copy of that node stands in its place.
    Blocked(NodeId),
    Merged(NodeId, Reason),
    /// An ancestor was merged into another node.
    Pruned,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::tableau) struct State {
    pub(in crate::tableau) parent: Option<NodeId>,
    pub(in crate::tableau) fate: Fate,
    /// An ancestor is blocked.
    pub(super) is_hidden: bool,
    /// Its parent has met one of its `≥`.
    pub(super) leans_on_parent: bool,
    /// It counts by arithmetic, and its neighbours have changed since it last did.
    pub(super) is_uncounted: bool,
    /// A test has taken up the choices that it had left open.
    pub(super) is_woken: bool,
    /// It picks no disjunct until a test releases it.
    pub(super) is_withheld: bool,
}

#[derive(Clone, Debug, Default)]
pub(in crate::tableau) struct Node {
    pub(in crate::tableau) label: Label,
    /// Concepts that follow from other facts. They can clash, but are not expanded, and the model ignores them.
    pub(super) passive: Label,
    pub(in crate::tableau) state: State,
    pub(in crate::tableau) is_data: bool,
    /// Those to dead nodes stay, and count for nothing.
    pub(super) edges: Vec<Edge>,
    /// What its universal restrictions send across edges.
    pub(super) steps: Vec<Restriction>,
    /// Its `≤` concepts.
    pub(super) limits: Vec<Restriction>,
    /// Its `≥` and `∃` concepts.
    pub(super) demands: Vec<Concept>,
    /// Empty unless it counts by arithmetic.
    pub(super) ledger: Vec<Record>,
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
    /// A hash of all that its parent has given it: its filler, its edges, and what `∀` sent along them.
    pub(super) key: u64,
    /// The key under which it was last listed as a blocker.
    pub(super) listed_key: u64,
    /// When it was first listed, from 1; 0 if it never was. Only an earlier one can block it.
    pub(super) rank: u32,
    /// How many ancestors it had when it was made.
    pub(super) depth: u32,
    /// Tells it from the nodes that had its id before.
    pub(super) serial: u64,
    /// The size of its label and its parent's when a blocker was last sought, plus 1. Not undone.
    pub(super) sought_at: usize,
    /// Some nogood has watched one of its concepts. Not undone.
    pub(super) is_watched: bool,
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

    /// Why it has the concept, expanded or not.
    #[inline]
    pub(super) fn knows(&self, concept: Concept) -> Option<Reason> {
        if concept == Concept::TOP {
            Some(self.reason)
        } else {
            self.label.get(concept).or_else(|| self.passive.get(concept))
        }
    }

    /// Whether it counts by arithmetic.
    #[inline]
    pub(in crate::tableau) fn has_ledger(&self) -> bool {
        !self.ledger.is_empty()
    }

    pub(in crate::tableau) fn value_set(&self) -> Option<&ValueSet> {
        self.values.last().map(|entry| &entry.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Created,
    Fact,
    Passive,
    Key,
    Demand,
    Record,
    Edge,
    Step,
    Limit,
    Union,
    Tag,
    Values,
    Blocks,
    Ranked,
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
    /// What [`Change::Key`] and [`Change::Listed`] have overwritten.
    old_keys: Vec<u64>,
    /// The nodes that may block, by origin and by each key that they were listed under.
    pub(super) blockers_by_origin: FxHashMap<Concept, Vec<NodeId>>,
    pub(super) blockers_by_key: FxHashMap<u64, Vec<NodeId>>,
    /// By tag, the nodes that carry it.
    tagged: Vec<Vec<NodeId>>,
    ranks: u32,
    serials: u64,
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
        self.edges(node).map(|edge| edge.to).filter(move |&child| self.is_child(node, child))
    }

    /// Whether a neighbour is there in the model whatever is blocked. To a root, other trees' nodes are not.
    #[inline]
    pub(super) fn is_safe(&self, node: NodeId, neighbour: NodeId) -> bool {
        !self[node].is_root() || self[neighbour].state.parent.is_none_or(|parent| parent == node)
    }

    /// Whether copies of a neighbour can be made along with the node.
    #[inline]
    pub(super) fn is_child(&self, node: NodeId, neighbour: NodeId) -> bool {
        self[neighbour].state.parent == Some(node)
    }

    /// Why a literal is true, if it is.
    #[inline]
    pub(super) fn knows(&self, (node, concept): Literal) -> Option<Reason> {
        self[node].knows(concept)
    }

    /// The live nodes that carry a tag.
    pub(super) fn tagged(&self, tag: Tag) -> impl Iterator<Item = NodeId> {
        self.tagged[tag.index()].iter().copied().filter(|&node| self[node].is_live())
    }

    /// How many copies of a node, with its subtree, the model has below each copy of its parent.
    pub(in crate::tableau) fn copies(&self, node: NodeId) -> u64 {
        let ledger = self[node].state.parent.map_or(&[][..], |parent| &self[parent].ledger);
        let sizes = ledger.iter().rev().find_map(|it| if let Record::Sizes(sizes) = it { Some(sizes) } else { None });
        sizes.map_or(1, |sizes| sizes.binary_search_by_key(&node, |size| size.0).map_or(0, |found| sizes[found].1))
    }

    /// `reason` is why the node exists.
    pub(super) fn create(&mut self, parent: Option<NodeId>, is_data: bool, origin: Concept, reason: Reason) -> NodeId {
        if self.nodes.len() == self.len {
            self.nodes.push(Node::default());
        }
        self.serials += 1;
        let is_hidden = parent.is_some_and(|parent| !self[parent].is_active());
        let depth = parent.map_or(0, |parent| self[parent].depth + 1);
        let node = &mut self.nodes[self.len];
        debug_assert!(node.label.len() + node.edges.len() + node.ledger.len() == 0 && node.rank == 0);
        node.state = State { parent, is_hidden, ..State::default() };
        (node.is_data, node.origin, node.reason, node.key) = (is_data, origin, reason, scatter(origin.index() as u64));
        (node.depth, node.serial, node.sought_at, node.is_watched) = (depth, self.serials, 0, false);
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

    pub(super) fn record(&mut self, node: NodeId, record: Record) {
        self.change(node, Change::Record).ledger.push(record);
    }

    pub(super) fn add_tag(&mut self, node: NodeId, tag: Tag, reason: Reason) {
        self.change(node, Change::Tag).tags.push(tag, reason);
        self.tagged.resize_with(self.tagged.len().max(tag.index() + 1), Vec::new);
        self.tagged[tag.index()].push(node);
    }

    /// Adds to a key. The order of additions does not matter.
    #[inline]
    pub(super) fn add_to_key(&mut self, node: NodeId, part: u64) {
        let key = self[node].key;
        self.old_keys.push(key);
        self.change(node, Change::Key).key = key.wrapping_add(scatter(part));
    }

    /// Lists a node as a blocker under its present key.
    pub(super) fn list(&mut self, node: NodeId) {
        let Node { key, listed_key, rank, origin, .. } = self[node];
        if rank != 0 && listed_key == key {
            return;
        }
        if rank == 0 {
            self.ranks += 1;
            self.change(node, Change::Ranked).rank = self.ranks;
            self.blockers_by_origin.entry(origin).or_default().push(node);
        }
        self.old_keys.push(listed_key);
        self.change(node, Change::Listed).listed_key = key;
        self.blockers_by_key.entry(key).or_default().push(node);
    }

    pub(super) fn set_watched(&mut self, node: NodeId) {
        self.nodes[node.index()].is_watched = true;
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
                Change::Passive => node.passive.pop(),
                Change::Key => node.key = self.old_keys.pop().expect("each change of key saves the old one"),
                Change::Demand => drop(node.demands.pop()),
                Change::Record => drop(node.ledger.pop()),
                Change::Edge => drop(node.edges.pop()),
                Change::Step => drop(node.steps.pop()),
                Change::Limit => drop(node.limits.pop()),
                Change::Union => drop(node.unions.pop()),
                Change::Tag => {
                    self.tagged[node.tags.entries()[node.tags.len() - 1].0.index()].pop();
                    node.tags.pop();
                }
                Change::Values => drop(node.values.pop()),
                Change::Blocks => drop(node.blocked.pop()),
                Change::Ranked => {
                    (node.rank, node.sought_at, self.ranks) = (0, 0, self.ranks - 1);
                    self.blockers_by_origin.get_mut(&node.origin).and_then(Vec::pop);
                }
                Change::Listed => {
                    if let Entry::Occupied(mut listed) = self.blockers_by_key.entry(node.listed_key) {
                        listed.get_mut().pop();
                        if listed.get().is_empty() {
                            listed.remove();
                        }
                    }
                    node.listed_key = self.old_keys.pop().expect("each listing saves the old key");
                }
                Change::State => {
                    node.state = self.old_states.pop().expect("each change of state saves the old one");
                    node.sought_at = 0;
                }
            }
        }
    }
}

/// Spreads a number over all bits, so that sums of different sets seldom agree.
fn scatter(number: u64) -> u64 {
    let product = u128::from(number ^ 0xA076_1D64_78BD_642F) * 0xE703_7ED1_A0B4_28DB;
    (product as u64 ^ (product >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29)
}

impl Index<NodeId> for Graph {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}
