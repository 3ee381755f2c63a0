//! A complete reasoner for OWL 2 DL.

mod bounds;
mod control;
mod error;
mod taxonomy;

pub use control::{Control, Progress, Stage};
pub use error::{Error, Result};
pub use taxonomy::{NodeId, Taxonomy};
