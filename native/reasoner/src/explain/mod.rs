//! Explanations: minimal sets of the ontology's own axioms from which something follows.

mod causes;
mod excerpt;
mod relevance;
mod search;

use pincer_owl::{Axiom, ClassId};

use crate::{Result, Session, Stage};
pub use causes::EmptyClass;
use search::Search;

/// A set of the ontology's axioms from which something follows, and no longer does without any one of them.
pub type Explanation = Vec<Axiom>;

impl Session {
    /// Up to `limit` different explanations of `axiom`: none if it does not follow, and an empty one if it is a
    /// tautology. The ontology may be inconsistent.
    pub fn explain(&mut self, axiom: &Axiom, limit: usize) -> Result<Vec<Explanation>> {
        self.attempt(|this| {
            if !this.needs_proof(axiom)? {
                return Ok(std::iter::once(vec![axiom.clone()]).take(limit).collect());
            }
            this.control().begin(Stage::Explaining, 0);
            Search::new(this, axiom).explanations(limit)
        })
    }

    /// Up to `limit` different minimal inconsistent sets of axioms; none if the ontology is consistent.
    pub fn explain_inconsistency(&mut self, limit: usize) -> Result<Vec<Explanation>> {
        self.attempt(|this| match this.is_consistent()? {
            true => Ok(Vec::new()),
            false => this.explain(&Axiom::SubClassOf(ClassId::THING, ClassId::NOTHING), limit),
        })
    }

    /// The empty classes, roots first and each after its cause. Explain one as `SubClassOf(class, owl:Nothing)`.
    pub fn empty_classes(&mut self) -> Result<Vec<EmptyClass>> {
        let taxonomy = self.class_taxonomy()?;
        Ok(causes::by_cause(self.terms(), self.admitted().0, &taxonomy))
    }
}
