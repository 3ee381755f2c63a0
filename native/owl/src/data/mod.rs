//! Data values and sets of them. The signatures are final; the bodies follow.
#![allow(unused_variables)]

use crate::{Axiom, LiteralId, RangeId, Terms};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DataError {
    /// A lexical form that its datatype does not have.
    #[error("{0}")]
    Literal(String),
    /// A facet that the datatype lacks, or a bad value for it.
    #[error("{0}")]
    Facet(String),
    /// A datatype definition that is cyclic, repeated, or of a built-in datatype.
    #[error("{0}")]
    Definition(String),
    /// Legal input that is beyond a size limit. Only this kind comes from set operations and built-ins.
    #[error("{0}")]
    Limit(String),
}

/// How much is known of a datatype.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support { InMap, OutsideMap, Unknown }
pub fn support(datatype: &str) -> Support { Support::InMap }
/// Whether a literal is well formed. One of an unknown datatype always is.
pub fn check_literal(terms: &Terms, literal: LiteralId) -> Result<(), DataError> { Ok(()) }

/// A known value. Equality is OWL's identity; the order is arbitrary.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(u8);
impl Value {
    /// `None` if the datatype is unknown.
    pub fn from_literal(terms: &Terms, literal: LiteralId) -> Result<Option<Value>, DataError> { todo!() }
    pub fn to_literal(&self, terms: &mut Terms) -> LiteralId { todo!() }
}

#[derive(Clone, Debug)]
pub struct ValueSet(u8);
impl From<Value> for ValueSet { fn from(value: Value) -> Self { todo!() } }
impl ValueSet {
    pub fn all() -> Self { Self(1) }
    pub fn empty() -> Self { Self(0) }
    pub fn intersection(&self, other: &Self) -> Result<Self, DataError> { todo!() }
    pub fn union(&self, other: &Self) -> Result<Self, DataError> { todo!() }
    pub fn difference(&self, other: &Self) -> Result<Self, DataError> { todo!() }
    pub fn complement(&self) -> Result<Self, DataError> { todo!() }
    /// Like every test here: true only if so whatever the unknown datatypes mean.
    pub fn is_empty(&self) -> bool { todo!() }
    pub fn is_all(&self) -> bool { todo!() }
    pub fn is_subset(&self, other: &Self) -> Result<bool, DataError> { todo!() }
    pub fn is_disjoint(&self, other: &Self) -> Result<bool, DataError> { todo!() }
    pub fn contains(&self, value: &Value) -> bool { todo!() }
    /// Whether the set depends on an unknown datatype, so that `!contains` does not mean "outside".
    pub fn is_opaque(&self) -> bool { todo!() }
    /// The most members that the set can have, or `limit` if that is less.
    pub fn count_up_to(&self, limit: u64) -> u64 { todo!() }
    /// Every value that can be a member, if they are known and at most `limit`.
    pub fn values(&self, limit: usize) -> Option<Vec<Value>> { todo!() }
    /// The only value that can be a member. A literal of an unknown datatype has none: see `must_equal`.
    pub fn single(&self) -> Option<&Value> { todo!() }
    /// The literal of an unknown datatype whose value is the only one that can be a member.
    pub fn single_unknown(&self) -> Option<LiteralId> { todo!() }
    /// Whether a member of this set and one of the other are bound to be the same value.
    pub fn must_equal(&self, other: &Self) -> bool { todo!() }
}

#[derive(Debug, Default)]
pub struct Datatypes(());
impl Datatypes {
    /// Faulty definitions are skipped here, and reported by `check_definition`.
    pub fn new<'a>(terms: &Terms, axioms: impl IntoIterator<Item = &'a Axiom>) -> Self { Self(()) }
    pub fn check_definition(&self, terms: &Terms, datatype: crate::Iri, range: RangeId) -> Result<(), DataError> { Ok(()) }
    pub fn is_defined(&self, datatype: crate::Iri) -> bool { todo!() }
    /// Cached. `terms` may have grown since `new`.
    pub fn range(&self, terms: &Terms, range: RangeId) -> Result<ValueSet, DataError> { todo!() }
    pub fn literal(&self, terms: &Terms, literal: LiteralId) -> Result<ValueSet, DataError> { todo!() }
}

/// Whether each set has a member such that the pairs in `unequal` differ.
pub fn can_differ(sets: &[ValueSet], unequal: &[(usize, usize)]) -> Result<bool, DataError> { todo!() }

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BuiltIn(u8);
impl BuiltIn {
    pub fn from_iri(iri: &str) -> Option<Self> { todo!() }
    /// Whether it can run with just these arguments bound. Never, with the wrong number of them.
    pub fn can_run(self, bound: &[bool]) -> bool { todo!() }
    /// Every way to fill in all the arguments. Ill-typed ones have no solution.
    pub fn solutions(self, arguments: &[Option<Value>]) -> Result<Vec<Vec<Value>>, DataError> { todo!() }
}
