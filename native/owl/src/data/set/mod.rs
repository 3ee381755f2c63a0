//! Sets of data values: ordered decision diagrams over the unknown predicates, with known sets at the leaves.
//!
//! Without unknown datatypes a set is a single leaf.

mod facets;
mod known;
mod line;
mod region;

use std::sync::Arc;

use known::Known;
use rustc_hash::FxHashMap;

use super::datatype::Datatype;
use super::steps::Operation;
use super::{Budget, Result, Value};
use crate::{Iri, LiteralId, RangeId, descend};

/// A subset of `rdfs:Literal`. Cheap to clone.
///
/// It may depend on what unknown datatypes mean. A test is then true only if it holds whatever they mean.
#[derive(Clone, Debug)]
pub struct ValueSet(Node);

#[derive(Clone, Debug)]
enum Node {
    Leaf(Known),
    Branch(Arc<Branch>),
}

/// A set of which nothing is known, except that a literal's has one member.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unknown {
    Datatype(Iri),
    Restriction(RangeId),
    Literal(LiteralId),
}

/// The members of `inside` that are in `unknown`, and those of `outside` that are not. Never empty or everything.
#[derive(Debug)]
struct Branch {
    /// Less than every unknown further down.
    unknown: Unknown,
    inside: ValueSet,
    outside: ValueSet,
    /// The intersection of the leaves.
    certain: Known,
    /// The union of the leaves.
    possible: Known,
    most: u128,
    single_unknown: Option<LiteralId>,
}

/// What a member may be. Members with the same candidate are the same value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Candidate {
    Known(Value),
    Unknown(LiteralId),
}

impl From<Value> for ValueSet {
    fn from(value: Value) -> Self {
        Self(Node::Leaf(Known::one(value)))
    }
}

impl ValueSet {
    /// `rdfs:Literal`.
    pub const fn all() -> Self {
        Self(Node::Leaf(Known::constant(true)))
    }

    /// The empty set.
    pub const fn empty() -> Self {
        Self(Node::Leaf(Known::constant(false)))
    }

    pub(super) fn of_datatype(datatype: Datatype) -> Result<Self> {
        facets::members(datatype).map(Node::Leaf).map(Self)
    }

    pub(super) fn of_facet(datatype: Datatype, datatype_iri: &str, facet: &str, value: &Value) -> Result<Self> {
        facets::facet(datatype, datatype_iri, facet, value).map(Node::Leaf).map(Self)
    }

    pub(super) fn of_unknown(unknown: Unknown) -> Result<Self> {
        Self::branch(unknown, Self::all(), Self::empty())
    }

    /// What is in both.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        self.combine(other, Operation::AND)
    }

    /// What is in either.
    pub fn union(&self, other: &Self) -> Result<Self> {
        self.combine(other, Operation::OR)
    }

    /// What is in this and not in the other.
    pub fn difference(&self, other: &Self) -> Result<Self> {
        self.combine(other, Operation::WITHOUT)
    }

    /// The rest of `rdfs:Literal`.
    pub fn complement(&self) -> Result<Self> {
        Self::all().difference(self)
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.possible().as_constant() == Some(false)
    }

    /// Whether it is `rdfs:Literal`.
    pub fn is_all(&self) -> bool {
        self.certain().as_constant() == Some(true)
    }

    /// Whether each member is also in the other.
    pub fn is_subset(&self, other: &Self) -> Result<bool> {
        self.has_member(other, false).map_or_else(|| Ok(self.difference(other)?.is_empty()), |has| Ok(!has))
    }

    /// Whether no member is also in the other.
    pub fn is_disjoint(&self, other: &Self) -> Result<bool> {
        self.has_member(other, true).map_or_else(|| Ok(self.intersection(other)?.is_empty()), |has| Ok(!has))
    }

    fn has_member(&self, other: &Self, is_inside: bool) -> Option<bool> {
        let (Node::Leaf(own), Node::Leaf(other)) = (&self.0, &other.0) else { return None };
        own.has_member(other, is_inside)
    }

    /// Whether the value is a member.
    pub fn contains(&self, value: &Value) -> bool {
        self.certain().contains(value)
    }

    /// Whether the set may depend on an unknown datatype, so that `!contains` does not mean "outside".
    pub fn is_opaque(&self) -> bool {
        matches!(self.0, Node::Branch(_))
    }

    /// The most members that the set can have, or `limit` if that is less.
    pub fn count_up_to(&self, limit: u64) -> u64 {
        self.most().min(limit.into()) as u64
    }

    /// Every value that can be a member, sorted, if they are known, at most `limit`, and not too long to list.
    pub fn values(&self, limit: usize) -> Option<Vec<Value>> {
        (self.possible().size() <= limit as u128).then(|| self.possible().list().ok())?
    }

    /// The only value that can be a member. A literal of an unknown datatype has none: see [`Self::must_equal`].
    pub fn single(&self) -> Option<&Value> {
        self.possible().single()
    }

    /// The literal of an unknown datatype whose value is the only one that can be a member.
    pub fn single_unknown(&self) -> Option<LiteralId> {
        if let Node::Branch(branch) = &self.0 { branch.single_unknown } else { None }
    }

    /// Whether a member of this set and one of the other are bound to be the same value.
    pub fn must_equal(&self, other: &Self) -> bool {
        self.single().is_some_and(|value| other.single() == Some(value))
            || self.single_unknown().is_some_and(|literal| other.single_unknown() == Some(literal))
    }

    /// One for each member, with repeats. The count must be small.
    pub fn candidates(&self) -> Result<Vec<Candidate>> {
        let (mut candidates, mut pending) = (Vec::new(), vec![self]);
        while let Some(set) = pending.pop() {
            match (&set.0, set.single_unknown()) {
                (Node::Branch(branch), literal) if branch.most < branch.possible.size() => {
                    match (literal, branch.unknown) {
                        (Some(literal), _) => candidates.push(Candidate::Unknown(literal)),
                        (None, Unknown::Literal(literal)) => {
                            candidates.extend((!branch.inside.is_empty()).then_some(Candidate::Unknown(literal)));
                            pending.push(&branch.outside);
                        }
                        (None, _) => pending.extend([&branch.inside, &branch.outside]),
                    }
                }
                _ => candidates.extend(set.possible().list()?.into_iter().map(Candidate::Known)),
            }
        }
        Ok(candidates)
    }

    fn certain(&self) -> &Known {
        match &self.0 {
            Node::Leaf(known) => known,
            Node::Branch(branch) => &branch.certain,
        }
    }

    fn possible(&self) -> &Known {
        match &self.0 {
            Node::Leaf(known) => known,
            Node::Branch(branch) => &branch.possible,
        }
    }

    fn most(&self) -> u128 {
        match &self.0 {
            Node::Leaf(known) => known.size(),
            Node::Branch(branch) => branch.most,
        }
    }

    fn branch(unknown: Unknown, inside: Self, outside: Self) -> Result<Self> {
        match (&inside.0, &outside.0) {
            (Node::Leaf(left), Node::Leaf(right)) if left.is_same(right) => return Ok(inside),
            (Node::Branch(left), Node::Branch(right)) if Arc::ptr_eq(left, right) => return Ok(inside),
            _ => {}
        }
        let certain = inside.certain().combine(outside.certain(), Operation::AND)?;
        let possible = inside.possible().combine(outside.possible(), Operation::OR)?;
        let (most_inside, only_inside) = match unknown {
            Unknown::Literal(literal) => (inside.most().min(1), Some(literal)),
            _ => (inside.most(), inside.single_unknown()),
        };
        let single_unknown = match (inside.is_empty(), outside.is_empty()) {
            (true, _) => outside.single_unknown(),
            (_, true) => only_inside,
            _ => only_inside.filter(|_| only_inside == outside.single_unknown()),
        };
        let most =
            if single_unknown.is_some() { 1 } else { most_inside.saturating_add(outside.most()).min(possible.size()) };
        Ok(Self(Node::Branch(Arc::new(Branch { unknown, inside, outside, certain, possible, most, single_unknown }))))
    }

    fn combine(&self, other: &Self, operation: Operation) -> Result<Self> {
        Combiner { operation, done: FxHashMap::default(), budget: Budget::new("combining unknown datatypes") }
            .combine(self, other)
    }
}

struct Combiner {
    operation: Operation,
    /// By the addresses of the operands, which outlive this.
    done: FxHashMap<[usize; 2], ValueSet>,
    budget: Budget,
}

impl Combiner {
    fn combine(&mut self, left: &ValueSet, right: &ValueSet) -> Result<ValueSet> {
        let unknown = match (&left.0, &right.0) {
            (Node::Leaf(left), Node::Leaf(right)) => {
                return Ok(ValueSet(Node::Leaf(left.combine(right, self.operation)?)));
            }
            (Node::Branch(left), Node::Branch(right)) => left.unknown.min(right.unknown),
            (Node::Branch(branch), _) | (_, Node::Branch(branch)) => branch.unknown,
        };
        for (fixed, free, operation) in [(left, right, self.operation), (right, left, self.operation.swapped())] {
            if fixed.is_empty() || fixed.is_all() {
                match [false, true].map(|is_member| operation.of(fixed.is_all(), is_member)) {
                    [false, true] => return Ok(free.clone()),
                    [true, false] => {}
                    [is_all, _] => return Ok(ValueSet(Node::Leaf(Known::constant(is_all)))),
                }
            }
        }
        let key = [left, right].map(|set| std::ptr::from_ref(set.possible()).addr());
        if let Some(done) = self.done.get(&key) {
            return Ok(done.clone());
        }
        // A branch takes some hundred bytes.
        self.budget.spend(50)?;
        let [left, right] = [left, right].map(|set| match &set.0 {
            Node::Branch(branch) if branch.unknown == unknown => (&branch.inside, &branch.outside),
            _ => (set, set),
        });
        let combined =
            descend(|| ValueSet::branch(unknown, self.combine(left.0, right.0)?, self.combine(left.1, right.1)?))?;
        self.done.insert(key, combined.clone());
        Ok(combined)
    }
}

/// An enumeration of unknown literals is as deep as it is long.
impl Drop for Branch {
    fn drop(&mut self) {
        let below = [&mut self.inside, &mut self.outside].map(|set| std::mem::replace(set, ValueSet::empty()));
        descend(|| drop(below));
    }
}
