//! Which node a nominal is.
//!
//! That a node *is* `a` holds of no other element, so what follows from it must not become a lemma. Hence a step can
//! get a nominal's node only together with a reason, and that reason includes [`Reason::GIVEN`].

use super::graph::Fate;
use super::label::Journal;
use super::{Engine, NodeId, Reason, Step};
use crate::tableau::program::{Nominal, Program};

/// Where each nominal started. That node is a root, so it is either live or merged.
#[derive(Clone, Debug)]
pub(super) struct Homes {
    /// The axioms' nominals start at the nodes of their own numbers, which are below this.
    pub(super) early: usize,
    /// Those that only queries mention.
    late: Journal<Nominal, NodeId>,
}

impl Homes {
    pub(super) fn new(early: usize) -> Self {
        Self { early, late: Journal::default() }
    }

    /// Whether the node is the home of a nominal of the axioms.
    #[inline]
    pub(super) fn is_early(&self, node: NodeId) -> bool {
        node.index() < self.early
    }

    pub(super) fn late_count(&self) -> usize {
        self.late.len()
    }

    pub(super) fn truncate_late(&mut self, count: usize) {
        self.late.truncate(count);
    }

    fn first(&self, nominal: Nominal) -> Option<NodeId> {
        if nominal.index() < self.early { Some(NodeId::from_index(nominal.index())) } else { self.late.get(nominal) }
    }
}

impl Engine {
    /// The live node of a nominal, and why it is that one.
    pub(super) fn find_home(&mut self, nominal: Nominal) -> Option<(NodeId, Reason)> {
        let (node, merges) = self.resolve(self.homes.first(nominal)?);
        Some((node, self.reasons.union(merges, Reason::GIVEN)))
    }

    /// The same, but the node is made if there is none.
    pub(super) fn home(&mut self, program: &Program, nominal: Nominal) -> Step<(NodeId, Reason)> {
        if let Some(found) = self.find_home(nominal) {
            return Ok(found);
        }
        let node = self.add_root(program, program.nominals[nominal.index()].concept, Reason::GIVEN)?;
        self.homes.late.push(nominal, node);
        Ok((node, Reason::GIVEN))
    }

    /// For reading a finished graph: the live node of a nominal, or else of the root `fresh`, and whether that rests on
    /// nothing but `premises`.
    pub(in crate::tableau) fn locate(
        &self,
        subject: Option<Nominal>,
        fresh: NodeId,
        premises: Reason,
    ) -> Option<(NodeId, bool)> {
        let (mut node, mut is_certain) = (subject.map_or(Some(fresh), |nominal| self.homes.first(nominal))?, true);
        while let Fate::Merged(into, why) = self.graph[node].state.fate {
            (node, is_certain) = (into, is_certain && self.is_forced(why, premises));
        }
        Some((node, is_certain))
    }
}
