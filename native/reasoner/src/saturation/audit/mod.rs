//! Looks at contexts at rest for what Horn rules leave out, and sends them what it concludes or guesses.
//!
//! An audit that guesses ends in one of two ways for each real context: every constraint is met, or the context
//! has clashed or is *stuck*. An audit that does not guess only adds consequences, and may miss some.

mod blame;
mod closure;
mod counting;
mod data;
mod disjunctions;
mod joins;
mod listing;
mod neighbours;
mod nominals;
mod probe;
mod rounds;
mod sizes;
mod state;
mod strategy;
mod tally;
mod trace;

pub(super) use blame::Failures;
pub(super) use closure::Closure;
pub(crate) use listing::{Listed, known_values, possible_values};
pub(super) use state::{Audit, Outcome};
pub(super) use strategy::Findings;
pub(crate) use strategy::Strategy;
