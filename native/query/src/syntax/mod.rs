//! From the text of a query to its tree, in one pass and without backtracking.
//!
//! What repeats is kept in lists, so only brackets make the tree deep.

mod expression;
mod group;
mod parser;
mod select;
mod source;
mod spelling;
mod token;
mod tree;
mod triples;

pub(crate) use self::parser::{MOST_LEVELS, parse};
pub(crate) use self::source::Source;
pub(crate) use self::spelling::is_part;
pub use self::tree::Form;
pub(crate) use self::tree::*;
