//! Hierarchies: groups of equivalent members, and the direct edges between them.

use pincer_owl::id_type;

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
pub struct Taxonomy<T>(T);

impl<T: Copy + Ord + Sync> Taxonomy<T> {
    /// `members[0]` is the top and `members[1]` the bottom. `subsumers(i, out)` appends the positions of all that
    /// subsume member `i`, each once, with or without `i` and the top; for an empty member, position 1 is enough.
    pub(crate) fn build(
        _members: &[T],
        _subsumers: impl Fn(usize, &mut Vec<u32>) + Sync,
        _control: &crate::Control,
    ) -> crate::Result<Self> {
        todo!()
    }
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<T> {
        (0..0).map(NodeId::from_index)
    }
    pub fn node_of(&self, _member: T) -> Option<NodeId> {
        todo!()
    }
    pub fn members(&self, _node: NodeId) -> &[T] {
        todo!()
    }
    pub fn parents(&self, _node: NodeId) -> &[NodeId] {
        todo!()
    }
    pub fn children(&self, _node: NodeId) -> &[NodeId] {
        todo!()
    }
    /// The nodes strictly above.
    pub fn ancestors(&self, _node: NodeId) -> Vec<NodeId> {
        todo!()
    }
    /// The nodes strictly below.
    pub fn descendants(&self, _node: NodeId) -> Vec<NodeId> {
        todo!()
    }
}
