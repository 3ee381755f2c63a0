//! A complete reasoner for OWL 2 DL.

mod bounds;
mod control;
mod error;
mod lists;
mod locality;
mod machine;
mod roles;
mod session;
mod tableau;
mod taxonomy;

pub use bounds::Statistics;
pub use control::{Control, Progress, Stage};
pub use error::{Error, Result};
pub use session::{Depth, Effect, EmptyClass, Explanation, Groups, Inference, Profiles, Session, Warning};
pub use taxonomy::{NodeId, Taxonomy};

#[cfg(test)]
use pincer_testing as testing;
