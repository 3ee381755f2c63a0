//! OWL 2 terms and axioms, interned.
//!
//! Every term lives once in a [`Terms`] store and is named by a 32-bit id, so equal ids mean equal terms.
//! A term's operands always have smaller ids than the term itself.

mod annotations;
mod axiom;
pub mod data;
mod expression;
mod ids;
mod interner;
mod renaming;
pub mod render;
mod rule;
mod signature;
mod terms;

#[doc(hidden)]
pub use annotations::AnnotationValue;
pub use annotations::Annotations;
pub use axiom::{Axiom, Characteristic, Entity, Key};
pub use expression::{Class, DataRange, Individual, Literal};
pub use ids::{ClassId, DataPropertyId, IndividualId, Iri, LiteralId, ObjectPropertyId, RangeId, Role, Text};
#[doc(hidden)]
pub use renaming::Renaming;
pub use rule::{Atom, DataArgument, IndividualArgument, Rule};
pub use signature::Part;
#[doc(hidden)]
pub use signature::Walker;
pub use terms::Terms;

/// Runs one step of a recursion whose depth the input decides, on a new stack segment if this one is nearly full.
#[doc(hidden)]
#[inline]
pub fn descend<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, step)
}
