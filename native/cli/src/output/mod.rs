//! The results of `classify` and `realize`, in each format.

mod facts;
pub mod functional;
mod hierarchy;
pub mod json;
mod order;
mod stated;
pub mod tree;

pub use facts::Facts;
