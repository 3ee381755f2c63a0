//! What questions about disjoint classes have shown, for the next ones. An export asks about every class.

use fixedbitset::FixedBitSet;
use pincer_owl::ClassId;
use rustc_hash::FxHashMap;

use super::blocks::Blocks;
use super::queries::Verdict;
use super::search::Search;
use crate::{NodeId, Taxonomy};

/// The sets of nodes take no more bits than this. Then all is forgotten.
const MOST_BITS: usize = 1 << 29;

/// About the nodes of the class taxonomy, but for the bottom one.
#[derive(Default)]
pub(super) struct Overlaps {
    /// Sets of nodes with a common instance, each closed upwards.
    meetings: Vec<FixedBitSet>,
    /// For each node that was asked about, all that are disjoint from it.
    answers: FxHashMap<NodeId, FixedBitSet>,
    pub(super) blocks: Option<Blocks>,
}

impl Overlaps {
    pub(super) fn questions_answered(&self) -> usize {
        self.answers.len()
    }

    pub(super) fn is_answered(&self, node: NodeId) -> bool {
        self.answers.contains_key(&node)
    }

    /// A node that spoils groups. Its own answer settles it for all later hosts. Each comes once, so that one whose
    /// answer fails does not fail every later question.
    pub(super) fn take_loner(&mut self) -> Option<NodeId> {
        let waiting = &mut self.blocks.as_mut()?.waiting;
        waiting.retain(|node| !self.answers.contains_key(node));
        waiting.pop_first()
    }

    /// Settles what is known already of the nodes that are disjoint from `node`.
    pub(super) fn recall(&self, node: NodeId, search: &mut Search) {
        let taxonomy = search.taxonomy;
        let mut met = FixedBitSet::with_capacity(taxonomy.nodes().len());
        self.meetings.iter().filter(|it| it.contains(node.index())).for_each(|it| met.union_with(it));
        met.ones().for_each(|other| search.settle(NodeId::from_index(other), Verdict::No));
        for above in taxonomy.parents(node).iter().chain([&node]).filter_map(|it| self.answers.get(it)) {
            above.ones().for_each(|other| search.settle(NodeId::from_index(other), Verdict::Yes));
        }
        for below in taxonomy.children(node).iter().chain([&node]).filter_map(|it| self.answers.get(it)) {
            below.zeroes().for_each(|other| search.settle(NodeId::from_index(other), Verdict::No));
        }
        for (&other, answer) in &self.answers {
            if search.is_open(other) {
                search.settle(other, if answer.contains(node.index()) { Verdict::Yes } else { Verdict::No });
            }
        }
    }

    /// Notes that the nodes have a common instance.
    pub(super) fn note_meeting(&mut self, taxonomy: &Taxonomy<ClassId>, nodes: &[NodeId]) {
        let (mut meeting, mut pending) = (FixedBitSet::with_capacity(taxonomy.nodes().len()), nodes.to_vec());
        while let Some(node) = pending.pop() {
            if !meeting.put(node.index()) {
                pending.extend(taxonomy.parents(node));
            }
        }
        self.make_room(meeting.len());
        self.meetings.push(meeting);
    }

    /// Notes the end of a search among all nodes for those that are disjoint from `node`.
    pub(super) fn note_answer(&mut self, node: NodeId, search: &Search) {
        let mut answer = FixedBitSet::with_capacity(search.taxonomy.nodes().len());
        answer.extend(search.with(Verdict::Yes).map(NodeId::index));
        self.make_room(answer.len());
        self.answers.insert(node, answer);
    }

    fn make_room(&mut self, nodes: usize) {
        if (self.meetings.len() + self.answers.len()) * nodes > MOST_BITS {
            *self = Self::default();
        }
    }
}
