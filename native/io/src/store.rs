//! What the readers write into.

use pincer_owl::{Axiom, Individual, IndividualId, Terms};
use rustc_hash::FxHashSet;

use crate::Labels;
use crate::error::Fault;

/// What all the documents of an imports closure add up to.
#[derive(Debug, Default)]
pub(crate) struct Store {
    pub terms: Terms,
    pub axioms: Vec<Axiom>,
    /// Absent unless the caller wants labels.
    pub labels: Option<Labels>,
    pub annotation_properties: FxHashSet<Box<str>>,
    /// The number of the document being read, which keeps its anonymous individuals apart from those of others.
    pub document: usize,
    /// About the document being read.
    pub warnings: Vec<Fault>,
}

impl Store {
    /// The individual of an IRI, or of a label that starts with `_:`.
    #[inline]
    pub fn individual(&mut self, name: &str) -> IndividualId {
        let individual = match (name.starts_with("_:"), self.document) {
            (false, _) => Individual::Named(self.terms.iri(name)),
            (true, 0) => Individual::Anonymous(self.terms.iri(name)),
            (true, document) => Individual::Anonymous(self.terms.iri(&format!("{name}@{document}"))),
        };
        self.terms.individual(individual)
    }

    pub fn label(&mut self, entity: &str, label: &str, language: &str) {
        if let Some(labels) = &mut self.labels {
            labels.offer(self.terms.iri(entity), label, language);
        }
    }
}

/// What a document says of itself.
#[derive(Debug, Default)]
pub(crate) struct Header {
    /// The ontology IRI and the version IRI.
    pub names: Vec<String>,
    pub imports: Vec<String>,
}
