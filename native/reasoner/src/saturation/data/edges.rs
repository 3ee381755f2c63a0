//! Edges: single roles, and the conjunctions of roles that merging makes.

use fixedbitset::FixedBitSet;
use parking_lot::RwLock;
use pincer_owl::Role;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::normalize::{EdgeFacts, RoleTable};

pub(crate) type RoleSet = SmallVec<[Role; 4]>;

/// A role, or with the high bit a conjunction of roles. The low bit tells an edge from its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge(u32);

impl Edge {
    const COMPOUND: u32 = 1 << 31;

    #[inline]
    pub(crate) fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    #[inline]
    fn as_role(self) -> Result<Role, usize> {
        match self.0 & Self::COMPOUND {
            0 => Ok(Role::from_index(self.0 as usize)),
            _ => Err((self.0 ^ Self::COMPOUND) as usize),
        }
    }
}

impl From<Role> for Edge {
    #[inline]
    fn from(role: Role) -> Self {
        Self(role.index() as u32)
    }
}

struct Conjunction {
    roles: RoleSet,
    supers: FixedBitSet,
    facts: EdgeFacts,
}

/// The conjunctions so far, each beside its inverse.
#[derive(Default)]
pub(crate) struct Conjunctions {
    ids: RwLock<FxHashMap<RoleSet, Edge>>,
    pairs: boxcar::Vec<[Conjunction; 2]>,
}

/// Answers questions about edges.
#[derive(Clone, Copy)]
pub(crate) struct Edges<'a> {
    pub(crate) table: &'a RoleTable,
    pub(crate) conjunctions: &'a Conjunctions,
}

impl<'a> Edges<'a> {
    fn conjunction(self, index: usize) -> &'a Conjunction {
        &self.conjunctions.pairs[index >> 1][index & 1]
    }

    #[inline]
    pub(crate) fn implies(self, edge: Edge, sup: Role) -> bool {
        let is_sub = |role: Role| self.table.hierarchy.is_sub(role, sup);
        edge.as_role().map_or_else(|index| self.conjunction(index).supers.contains(sup.index()), is_sub)
    }

    /// [`Self::implies`] for one edge and many roles.
    #[inline]
    pub(crate) fn implied_by(self, edge: Edge) -> impl Fn(Role) -> bool + Copy {
        let of_role = |role: Role| self.table.hierarchy.super_bits(role);
        let bits = edge.as_role().map_or_else(|index| Some(&self.conjunction(index).supers), of_role);
        move |sup| match bits {
            Some(bits) => bits.contains(sup.index()) | (edge == sup.into()),
            None => self.implies(edge, sup),
        }
    }

    #[inline]
    pub(crate) fn facts(self, edge: Edge) -> &'a EdgeFacts {
        edge.as_role().map_or_else(|index| &self.conjunction(index).facts, |role| self.table.facts(role))
    }

    pub(crate) fn roles(self, edge: Edge) -> RoleSet {
        edge.as_role().map_or_else(|index| self.conjunction(index).roles.clone(), |role| RoleSet::from_slice(&[role]))
    }

    pub(crate) fn is_inspected(self, edge: Edge) -> bool {
        let is_inspected = |role: Role| self.table.usage.is_inspected(role);
        edge.as_role()
            .map_or_else(|index| self.conjunction(index).roles.iter().copied().any(is_inspected), is_inspected)
    }

    /// Whether two edges from one source must have one target.
    #[inline]
    pub(crate) fn converge(self, first: Edge, second: Edge) -> bool {
        self.facts(first).functional.iter().any(|&functional| self.implies(second, functional))
    }

    pub(crate) fn covers(self, edge: Edge, other: Edge) -> bool {
        edge == other || self.roles(other).into_iter().all(|role| self.implies(edge, role))
    }

    /// The edge with the roles of both.
    pub(crate) fn conjoin(self, first: Edge, second: Edge) -> Edge {
        if self.covers(first, second) {
            return first;
        }
        if self.covers(second, first) {
            return second;
        }
        let mut roles = self.roles(second);
        roles.retain(|role| !self.implies(first, *role));
        let is_new = |old: &Role| !roles.iter().any(|&role| self.table.hierarchy.is_sub(role, *old));
        let kept: RoleSet = self.roles(first).into_iter().filter(is_new).collect();
        roles.extend(kept);
        roles.sort_unstable();
        if let Some(&edge) = self.conjunctions.ids.read().get(&roles) {
            return edge;
        }
        let mut inverses: RoleSet = roles.iter().map(|role| role.inverse()).collect();
        inverses.sort_unstable();
        let mut ids = self.conjunctions.ids.write();
        if let Some(&edge) = ids.get(&roles) {
            return edge;
        }
        let pair = [&roles, &inverses].map(|roles| Conjunction {
            roles: roles.clone(),
            supers: roles.iter().flat_map(|&role| self.table.hierarchy.supers(role)).map(Role::index).collect(),
            facts: self.table.combine(roles.iter().copied()),
        });
        let edge = Edge(Edge::COMPOUND | (self.conjunctions.pairs.push(pair) as u32) << 1);
        ids.insert(inverses, edge.inverse());
        ids.insert(roles, edge);
        edge
    }
}
