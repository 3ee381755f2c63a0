//! The hybrid: the few questions to which all others reduce.
//!
//! Each is answered in the same three steps. The saturation gives what is known. Trials give what is possible.
//! The tableau decides what is possible and not known.

mod blocks;
mod classify;
mod compare;
mod consistency;
mod gap;
mod groups;
mod interval;
mod leaders;
mod module;
mod narrow;
mod overlaps;
mod queries;
mod realize;
mod relations;
mod search;
mod statistics;
mod subclasses;
#[cfg(test)]
mod tests;
mod turns;
mod unfinished;
mod values;

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use pincer_owl::{Axiom, ClassId, Terms};

pub use statistics::Statistics;
pub use unfinished::Unfinished;
pub(crate) use values::ValueList;

use self::consistency::Consistency;
use self::gap::{Assistant, Decided};
use self::interval::Classes;
use self::overlaps::Overlaps;
use self::realize::Types;
use self::relations::Relations;
use crate::lists::take_out;
use crate::normalize::{Atom, Normalizer};
use crate::saturation::{ContextId, Edit, Edited, Graph};
use crate::signature::Signature;
use crate::tableau::{Question, Tableau};
use crate::tuning::Tuning;
use crate::{Control, Error, Result, Stage, Taxonomy};

/// What was computed for the current axioms.
#[derive(Default)]
struct Answers {
    signature: Option<Arc<Signature>>,
    consistency: Option<Consistency>,
    classes: Option<Arc<Classes>>,
    decided: Decided,
    /// The bounds of the other classes that the saturation leaves unsettled, while there are any.
    open: Vec<Question>,
    tableau: Option<Tableau>,
    /// A tableau for the open classes, if there was none for the whole ontology.
    assistant: Option<Assistant>,
    taxonomy: Option<Arc<Taxonomy<ClassId>>>,
    types: Option<Arc<Types>>,
    relations: Option<Relations>,
    /// The atoms that may lead to a contradiction, once they are traced; `None` inside if any may.
    harmful: Option<Option<FixedBitSet>>,
    overlaps: Overlaps,
    statistics: Statistics,
    unfinished: Option<Unfinished>,
}

/// A saturation, and how the axioms have changed since.
struct Saturation {
    graph: Graph,
    added: Vec<Axiom>,
    removed: Vec<Axiom>,
    /// What was found beyond the saturation, and no edit since can have changed.
    consistency: Option<Consistency>,
    decided: Decided,
}

impl Saturation {
    fn is_current(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty()
    }
}

/// Answers for one set of axioms, all of them admitted. Every method is lazy and keeps what it computed; all but
/// `is_consistent` fail with `Error::Inconsistent` on an inconsistent ontology. Expressions may hold fresh entities.
pub(crate) struct Hybrid {
    axioms: Vec<Axiom>,
    control: Control,
    tuning: Tuning,
    is_best_effort: bool,
    /// The stage that began last.
    stage: Stage,
    saturation: Option<Box<Saturation>>,
    answers: Answers,
}

impl Hybrid {
    /// Does no work yet. The signature is that of the axioms, declarations included.
    pub(crate) fn new(axioms: Vec<Axiom>, control: Control) -> Self {
        Self {
            axioms,
            control,
            tuning: Tuning::SHIPPED,
            is_best_effort: false,
            stage: Stage::Normalizing,
            saturation: None,
            answers: Answers::default(),
        }
    }

    pub(crate) fn axioms(&self) -> &[Axiom] {
        &self.axioms
    }

    /// Takes out one copy of each removed axiom, then adds. Does no work yet.
    pub(crate) fn update(&mut self, added: Vec<Axiom>, removed: &[Axiom]) {
        let mut removed = take_out(&mut self.axioms, removed);
        if added.is_empty() && removed.is_empty() {
            return;
        }
        if let Some(saturation) = &mut self.saturation {
            let never_seen = take_out(&mut saturation.added, &removed);
            take_out(&mut removed, &never_seen);
            saturation.removed.extend(removed);
            saturation.added.extend(added.iter().cloned());
            saturation.consistency = self.answers.consistency.take().or(saturation.consistency.take());
            saturation.decided.extend(std::mem::take(&mut self.answers.decided));
        }
        self.axioms.extend(added);
        self.answers = Answers::default();
    }

    /// With best effort, an ontology that is not refuted within the limits passes.
    pub(crate) fn is_consistent(&mut self, terms: &mut Terms) -> Result<bool> {
        let decide = |this: &mut Self| {
            if this.is_best_effort {
                let mut saturation = this.take_saturation(terms)?;
                let saturated = this.saturate_classes(terms, &mut saturation.graph);
                this.saturation = Some(saturation);
                saturated?;
            }
            Ok(!matches!(this.consistency(terms)?, Consistency::Inconsistent))
        };
        decide(self).or_else(|error| match self.note_limit(error) {
            Err(Error::Inconsistent) => Ok(false),
            other => other.map(|_| true),
        })
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = self.answers.statistics.clone();
        statistics.tableau_tests += self.answers.tableau.as_ref().map_or(0, Tableau::tests_run);
        statistics.tableau_tests += self.answers.assistant.as_ref().map_or(0, |it| it.tableau.tests_run());
        statistics
    }

    fn signature(&mut self, terms: &Terms) -> Arc<Signature> {
        self.answers.signature.get_or_insert_with(|| Arc::new(Signature::of(terms, &self.axioms))).clone()
    }

    /// Works on the saturation of the current axioms. It is kept even if the work ends in an error.
    fn with_graph<T>(&mut self, terms: &Terms, work: impl FnOnce(&mut Self, &mut Graph) -> Result<T>) -> Result<T> {
        let mut saturation = self.take_saturation(terms)?;
        let graph = &mut saturation.graph;
        let saturated =
            if graph.is_at_rest() { Ok(()) } else { self.timed(Stage::LowerBound, 0, |_| graph.saturate()) };
        let result = saturated.and_then(|()| work(self, graph));
        self.saturation = Some(saturation);
        result
    }

    /// The saturation of the current axioms, which the caller must put back. It may not be at rest.
    fn take_saturation(&mut self, terms: &Terms) -> Result<Box<Saturation>> {
        match self.saturation.take() {
            Some(it) if it.is_current() && it.consistency.is_none() => Ok(it),
            outdated => self.translate(terms, outdated),
        }
    }

    /// Edits the program if it can, and else builds it anew.
    fn translate(&mut self, terms: &Terms, outdated: Option<Box<Saturation>>) -> Result<Box<Saturation>> {
        let signature = self.timed(Stage::Normalizing, 0, |this| Ok(this.signature(terms)))?;
        let mut edited = None;
        if let Some(Saturation { mut graph, added, removed, consistency, mut decided }) = outdated.map(|boxed| *boxed)
            && graph.is_at_rest()
            && added.iter().chain(&removed).all(Normalizer::can_edit)
        {
            let edit = |this: &mut Self| {
                graph.edit(
                    terms,
                    &Edit { added: &added, removed: &removed, axioms: &this.axioms, signature: &signature },
                )
            };
            edited = match self.timed(Stage::LowerBound, 0, edit)? {
                Edited::Unusable => None,
                Edited::Anywhere => Some(graph),
                ref edited @ (Edited::Below(ref affected) | Edited::BelowAndIndividuals(ref affected)) => {
                    decided.retain(|&class, _| !affected.contains(graph.atom_of(class).index()));
                    self.answers.consistency = consistency.filter(|_| matches!(edited, Edited::Below(_)));
                    self.answers.decided = decided;
                    Some(graph)
                }
            };
        }
        let graph = match edited {
            Some(graph) => graph,
            None => {
                let build =
                    |this: &mut Self| Normalizer::build(terms, &this.axioms, &signature, &this.tuning, &this.control);
                let program = self.timed(Stage::Normalizing, 0, build)?;
                Graph::new(program, self.control.clone(), self.tuning)
            }
        };
        let (added, removed, consistency, decided) = Default::default();
        Ok(Box::new(Saturation { graph, added, removed, consistency, decided }))
    }

    /// The tableau of the whole ontology.
    fn tableau(&mut self, terms: &Terms) -> Result<&mut Tableau> {
        let tableau = match self.answers.tableau.take() {
            Some(tableau) => tableau,
            None => Tableau::tuned(terms, &Vec::from_iter(&self.axioms), self.control.clone(), self.tuning)?,
        };
        Ok(self.answers.tableau.insert(tableau))
    }
}

/// The contexts that have an instance in every model: `⊤` and the individuals.
fn everything_real(graph: &mut Graph) -> Vec<ContextId> {
    let top = graph.context(Atom::TOP);
    graph.program().representatives().map(|individual| graph.home(individual)).chain([top]).collect()
}
