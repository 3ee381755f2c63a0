//! The contexts and what is known about them. Nothing here draws a conclusion.
//!
//! A *context* collects what holds of anything that has all atoms of its *key*. An existential links it to the context
//! whose key is the filler and what is pushed along the edge. A pushed atom that is left out of the key is a hypothesis
//! of the successor, and what follows from it holds there only under that condition.

mod additions;
mod agenda;
mod backlog;
mod conditional;
mod context;
mod detours;
mod edges;
mod generality;
mod holders;
mod lemmas;
mod paths;
mod shared;
mod store;
mod tables;
mod workspace;

pub(crate) use additions::Grown;
pub(crate) use agenda::Agenda;
pub(crate) use backlog::{Backlog, Errand, Mail};
pub(crate) use conditional::{Conditional, Fact, Implication, Log, Outlet, Port, Position, Split, Time};
pub(crate) use context::{ContextId, Inbox, Inlet, Key, Link, Note, State};
pub(crate) use detours::Detour;
pub(crate) use edges::{Edge, RoleSet};
pub(crate) use generality::Generality;
pub(crate) use holders::Holders;
pub(crate) use paths::{Departures, Paths};
pub(crate) use shared::{Place, Shared};
pub(crate) use tables::{Conclusion, Doubt, Entry, Row, Seed, Table, Tables, Term, renamed};
pub(crate) use workspace::Workspace;
