//! The results of `classify` and `realize`, in each format.

mod facts;
pub mod functional;
mod order;

pub use facts::{Answers, Wanted};
