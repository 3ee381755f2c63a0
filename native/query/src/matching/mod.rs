//! Matches a basic graph pattern against what a session entails.
//!
//! The pattern is read as axioms with variables (`pattern`, `structure`, `roll_up`), which become questions (`graph`,
//! `build`, `entailed`) in the order that `join` chooses.

mod atom;
mod build;
mod entailed;
mod graph;
mod index;
mod join;
mod pattern;
mod roll_up;
mod shape;
mod structure;
mod vocabulary;

pub(crate) use self::graph::Graph;
pub(crate) use self::join::join;
pub(crate) use self::pattern::{Pattern, Reading, read};
pub(crate) use self::vocabulary::{Kind, Node};
