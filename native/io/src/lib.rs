//! Reads ontologies into interned terms and axioms.

mod bytes;
mod error;
mod functional;
mod labels;
mod limits;
mod ontology;
mod store;
mod vocabulary;
mod window;

pub use error::Problem;
pub use labels::Labels;
pub use ontology::{Ontology, Reader, Source};
