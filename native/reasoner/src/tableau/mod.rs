//! The assistant: a complete tableau for SROIQ(D) with keys and DL-safe rules.

use pincer_owl::{Axiom, ClassId, DataPropertyId, IndividualId, Role, Terms};

use crate::{Control, Result};

/// What is open about the named classes that hold of `subject`.
#[derive(Clone, Debug)]
pub(crate) struct Question<Subject = ClassId> {
    pub(crate) subject: Subject,
    /// Named classes proved to hold.
    pub(crate) known: Vec<ClassId>,
    /// The other candidates. `None` is no upper bound at all; `Some` also promises that the subject is not empty.
    pub(crate) possible: Option<Vec<ClassId>>,
}

pub(crate) type Pair = (IndividualId, IndividualId);

/// Every method but `is_consistent` fails with `Error::Inconsistent` on an inconsistent ontology.
pub(crate) struct Tableau;

impl Tableau {
    pub(crate) fn new<'a>(_: &Terms, _: impl Iterator<Item = &'a Axiom>, _: Control) -> Result<Self> {
        Ok(Self)
    }
    pub(crate) fn is_consistent(&mut self) -> Result<bool> {
        todo!()
    }
    pub(crate) fn is_satisfiable(&mut self, _: &Terms, _: ClassId) -> Result<bool> {
        todo!()
    }
    /// All named subsumers of each subject, sorted, with `known`, `owl:Thing` and a named subject; `None` if it is empty.
    pub(crate) fn subsumers(&mut self, _: &Terms, _: &[Question]) -> Result<Vec<Option<Vec<ClassId>>>> {
        todo!()
    }
    /// All named types of each subject, sorted, with `known` and `owl:Thing`.
    pub(crate) fn types(&mut self, _: &Terms, _: &[Question<IndividualId>]) -> Result<Vec<Vec<ClassId>>> {
        todo!()
    }
    /// The candidates that are in `class`, in their order.
    pub(crate) fn instances(&mut self, _: &Terms, _: ClassId, _: &[IndividualId]) -> Result<Vec<IndividualId>> {
        todo!()
    }
    /// All pairs of the axioms' named individuals that `role` relates, sorted, with `known`.
    pub(crate) fn related(
        &mut self,
        _: &Terms,
        _: Role,
        _known: &[Pair],
        _possible: Option<&[Pair]>,
    ) -> Result<Vec<Pair>> {
        todo!()
    }
    /// The groups of two or more named individuals that are the same, sorted.
    pub(crate) fn same_individuals(&mut self) -> Result<Vec<Vec<IndividualId>>> {
        todo!()
    }
    /// The single data values that named individuals have in one model: candidates for entailed values.
    pub(crate) fn data_values(&mut self) -> Result<Vec<(DataPropertyId, IndividualId, ())>> {
        todo!()
    }
    pub(crate) fn tests_run(&self) -> usize {
        0
    }
}
