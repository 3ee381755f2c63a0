//! Consequence-based saturation.
//!
//! A *context* collects what holds of anything that has all atoms of its key. An existential links it to the
//! context whose key is the filler and all that is pushed along the edge; nothing is ever written into a shared
//! successor. Horn rules fire in parallel, per new fact. Whenever they have come to rest, an *audit* looks at what
//! they leave out: disjunctions, counting, nominals, data and keys.
//!
//! Outside a [`Trial`] every fact is entailed. A trial assumes that some contexts have instances, guesses what is
//! left open, and is rolled back. If it ends well, its contexts unravel into a model.

mod audit;
mod context;
mod derive;
mod edges;
mod edit;
mod graph;
mod ground;
mod link;
mod paths;
mod schedule;
mod store;
mod trial;

pub(crate) use audit::Strategy;
pub(crate) use context::ContextId;
pub(crate) use edit::Edited;
pub(crate) use graph::Graph;
pub(crate) use ground::Ground;
pub(crate) use paths::{Departures, Paths};
pub(crate) use trial::Trial;
