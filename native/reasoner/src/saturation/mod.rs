//! Consequence-based saturation, after Kazakov, *Consequence-Driven Reasoning for Horn SHIQ Ontologies*.
//!
//! Horn rules fire in parallel, per new fact. Whenever they have come to rest, an audit looks at what they leave out.
//! Outside a trial every fact is entailed. `docs/architecture.md` defines the words that are used here.
//!
//! Each layer uses only those above it in this list.
//!
//! - `data`: the contexts, with checkpoints to go back to.
//! - `rules`: the Horn rules, and the workers that fire them.
//! - `conditions`: the Horn rules for facts that only some instances of a context have.
//! - `join`: matches the bodies of keys and rules.
//! - `audit`: disjunctions, counting, nominals, data values, keys and rules.
//! - `graph`, then `trial`, `learn`, `edit`, `glance` and `premise`: what the hybrid asks for.

mod audit;
mod conditions;
mod data;
mod edit;
mod glance;
mod graph;
#[cfg(test)]
mod invariants;
mod join;
mod learn;
mod premise;
mod rules;
mod trial;

pub(crate) use audit::{Listed, Strategy, known_values, possible_values};
pub(crate) use data::{ContextId, Departures, Paths};
pub(crate) use edit::{Edit, Edited};
pub(crate) use glance::Glance;
pub(crate) use graph::Graph;
pub(crate) use premise::Premise;
pub(crate) use trial::Trial;
