//! The Horn rules. A `run` of one context `derive`s atoms and `link`s successors in `step`s, when `schedule` says so.

mod derive;
mod link;
mod run;
mod schedule;
mod step;

pub(super) use derive::conjunctions;
pub(super) use link::inlet_for;
pub(super) use run::{Activity, Scratch};
