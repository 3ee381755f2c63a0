//! What a node that counts by arithmetic has chosen and learnt about its successors.

use std::sync::Arc;

use pincer_owl::data::ValueSet;

use super::reasons::{NodeId, Reason};
use crate::tableau::program::{Concept, Link};

/// A row of the node's integer problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum RowName {
    /// A `≥` or a `≤` of the label, or an enumeration, which holds no more neighbours than it has members.
    Concept(Concept),
    /// The [`Record::Values`] at this position.
    Values(usize),
}

/// That a node has a successor that favours some rows, and is none of some other neighbours.
#[derive(Clone, Debug)]
pub(super) struct Proposal {
    pub(super) rows: Vec<RowName>,
    pub(super) apart_from: Arc<[NodeId]>,
}

impl Proposal {
    /// The proposal with only some of its claims: one for each row, and a last one for being apart.
    /// Some row stays, for a proposal without one would speak of data values and other elements alike.
    pub(super) fn only(&self, claims: &[usize]) -> Self {
        let rows: Vec<RowName> = claims.iter().filter_map(|&claim| self.rows.get(claim)).copied().collect();
        let rows = if rows.is_empty() { vec![self.rows[0]] } else { rows };
        let apart_from = if claims.contains(&self.rows.len()) { self.apart_from.clone() } else { Arc::default() };
        Self { rows, apart_from }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Record {
    /// From here on the node counts by arithmetic.
    Opened,
    /// A successor has been in this enumeration.
    Enumeration(Concept),
    /// A set that has been too small for the node's data values.
    Values(ValueSet),
    /// The successor was chosen to escape the `≤`, also over edges that come later.
    Escapes(NodeId, Concept, Reason),
    /// No successor is as proposed.
    Refuted(Proposal, Reason),
    /// The link does not lead to this neighbour.
    Unrelated(Link, NodeId, Reason),
    /// How many copies of each child the model has, in order. It leaves out the children with none.
    Sizes(Box<[(NodeId, u64)]>),
}
