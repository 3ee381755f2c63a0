//! Data values; and for the reasoner, sets of them and the SWRL built-ins.
//!
//! `Datatypes` turns data ranges and literals into `ValueSet`s, which are closed under the Boolean operations
//! and know their size. Every test on them answers yes only if that is so whatever the unknown datatypes mean.

mod builtin;
mod datatype;
mod datatypes;
mod differ;
mod pattern;
mod set;
mod steps;
mod value;

#[doc(hidden)]
pub use builtin::{BuiltIn, evaluate_formula};
pub use datatype::{Support, support};
#[doc(hidden)]
pub use datatypes::{Datatypes, check_literal};
#[doc(hidden)]
pub use differ::can_differ;
#[doc(hidden)]
pub use set::{Candidate, ValueSet};
pub use value::Value;

/// Why a literal or a data range has no meaning, or could not be worked out.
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

type Result<T> = std::result::Result<T, DataError>;

/// The steps left to an operation whose cost can be exponential.
struct Budget {
    left: usize,
    task: &'static str,
}

impl Budget {
    const STEPS: usize = 20_000_000;

    fn new(task: &'static str) -> Self {
        Self { left: Self::STEPS, task }
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        let exceeded = || DataError::Limit(format!("{} takes more than {} steps", self.task, Self::STEPS));
        self.left = self.left.checked_sub(steps).ok_or_else(exceeded)?;
        Ok(())
    }
}

/// Users' text for a message: quoted, escaped and short.
fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
