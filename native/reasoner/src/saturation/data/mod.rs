//! The contexts and what is known about them. Nothing here draws a conclusion.
//!
//! A *context* collects what holds of anything that has all atoms of its *key*. An existential links it to the context
//! whose key is the filler and all that is pushed along the edge; nothing is ever written into a shared successor.

mod additions;
mod context;
mod edges;
mod holders;
mod paths;
mod shared;
mod store;
mod tables;
mod workspace;

pub(crate) use additions::Grown;
pub(crate) use context::{ContextId, Inbox, Inlet, Key, Link, Note, State};
pub(crate) use edges::{Edge, RoleSet};
pub(crate) use holders::Holders;
pub(crate) use paths::{Departures, Paths};
pub(crate) use shared::Shared;
pub(crate) use tables::{Conclusion, Doubt, Entry, Row, Seed, Table, Tables, Term, renamed};
pub(crate) use workspace::Workspace;
