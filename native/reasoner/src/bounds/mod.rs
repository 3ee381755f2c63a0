//! The hybrid: the few questions to which all others reduce.

use std::sync::Arc;
use std::time::Duration;

use pincer_owl::{Axiom, ClassId, IndividualId, Role, Terms};

use crate::{Control, Result, Stage, Taxonomy};

/// What each stage did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    pub classes: usize,
    pub settled_by_lower_bound: usize,
    pub settled_by_upper_bound: usize,
    pub settled_by_tableau: usize,
    pub gap_pairs: usize,
    pub tableau_tests: usize,
    pub times: Vec<(Stage, Duration)>,
}

/// Answers for one set of axioms, all of them admitted. Every method is lazy and keeps what it computed; all but
/// `is_consistent` fail with `Error::Inconsistent` on an inconsistent ontology. Expressions may hold fresh entities.
pub(crate) struct Hybrid;

impl Hybrid {
    /// Does no work yet. The signature is that of the axioms, declarations included.
    pub(crate) fn new(_axioms: Vec<Axiom>, _control: Control) -> Self {
        Self
    }
    pub(crate) fn axioms(&self) -> &[Axiom] {
        todo!()
    }
    /// Takes out one copy of each removed axiom, then adds.
    pub(crate) fn update(&mut self, _terms: &Terms, _added: Vec<Axiom>, _removed: &[Axiom]) {
        todo!()
    }
    pub(crate) fn is_consistent(&mut self, _terms: &mut Terms) -> Result<bool> {
        todo!()
    }
    pub(crate) fn taxonomy(&mut self, _terms: &mut Terms) -> Result<Arc<Taxonomy<ClassId>>> {
        todo!()
    }
    /// Needs no classification.
    pub(crate) fn is_satisfiable(&mut self, _terms: &mut Terms, _class: ClassId) -> Result<bool> {
        todo!()
    }
    /// The named classes that subsume `class`, with `owl:Thing`; `None` if it is empty.
    pub(crate) fn superclasses(&mut self, _terms: &mut Terms, _class: ClassId) -> Result<Option<Vec<ClassId>>> {
        todo!()
    }
    /// The satisfiable named classes that `class` subsumes, `owl:Thing` too if it is one.
    pub(crate) fn subclasses(&mut self, _terms: &mut Terms, _class: ClassId) -> Result<Vec<ClassId>> {
        todo!()
    }
    /// The named individuals in `class`.
    pub(crate) fn instances(&mut self, _terms: &mut Terms, _class: ClassId) -> Result<Vec<IndividualId>> {
        todo!()
    }
    /// Each named individual, in order of id, with its direct types as nodes of the taxonomy.
    pub(crate) fn types(&mut self, _terms: &mut Terms) -> Result<Arc<Vec<(IndividualId, Vec<crate::NodeId>)>>> {
        todo!()
    }
    /// All pairs of named individuals that `role` relates, sorted.
    pub(crate) fn related(&mut self, _terms: &mut Terms, _role: Role) -> Result<Vec<(IndividualId, IndividualId)>> {
        todo!()
    }
    /// The groups of two or more named individuals that are the same.
    pub(crate) fn same_individuals(&mut self, _terms: &mut Terms) -> Result<Vec<Vec<IndividualId>>> {
        todo!()
    }
    pub(crate) fn statistics(&self) -> Statistics {
        todo!()
    }
}
