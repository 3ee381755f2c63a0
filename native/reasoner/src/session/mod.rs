//! The public face of the reasoner. Every question reduces to the few that [`Hybrid`] answers.

mod classes;
mod entailment;
mod individuals;
mod placement;
mod probe;
mod properties;
mod property_box;
mod querying;
mod roll_up;
mod top_data;
mod unique_names;
mod values;

use std::sync::Arc;

use pincer_owl::{Axiom, ClassId, DataPropertyId, Entity, IndividualId, LiteralId, Part, Role, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::admit::{Admission, Warning, is_built_in_datatype};
use crate::bounds::Hybrid;
use crate::lists::sorted;
use crate::signature::Signature;
use crate::{Control, Error, Profiles, Result, Statistics, Taxonomy, Unfinished};
use individuals::{Realization, Sameness};
use placement::Placement;
use property_box::PropertyBox;

/// Groups of equivalent entities.
pub type Groups<T> = Vec<Vec<T>>;

/// How far to look in a hierarchy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Depth {
    /// Only where nothing named lies between.
    Direct,
    All,
}

/// Something that can be computed ahead of the questions about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Inference {
    ClassHierarchy,
    ObjectPropertyHierarchy,
    DataPropertyHierarchy,
    ClassAssertions,
    /// The pairs may be quadratic in number, so those that need only a walk from one individual are not listed ahead.
    ObjectPropertyAssertions,
    DataPropertyAssertions,
    SameIndividuals,
    /// The pairs may be quadratic in number, so only the groups of same individuals are computed ahead.
    DifferentIndividuals,
    /// The pairs may be quadratic in number, so only the class hierarchy is computed ahead.
    DisjointClasses,
}

/// A reasoner for one ontology, which may change.
///
/// It works only when asked, and keeps its answers until the next [`update`](Self::update). Ids come from its own
/// [`terms`](Self::terms), and a question may use entities that the ontology does not. On an inconsistent ontology
/// every question fails with [`Error::Inconsistent`], but for [`is_consistent`](Self::is_consistent) and the
/// explanations.
///
/// ```
/// use pincer_owl::{Axiom, Terms};
/// use pincer_reasoner::{Depth, Session};
///
/// let mut terms = Terms::new();
/// let [cat, mammal, animal] = ["Cat", "Mammal", "Animal"].map(|name| {
///     let iri = terms.iri(&format!("http://example.org/{name}"));
///     terms.named_class(iri)
/// });
/// let mut session = Session::new(terms, vec![Axiom::SubClassOf(cat, mammal), Axiom::SubClassOf(mammal, animal)]);
/// assert_eq!(session.superclasses(cat, Depth::Direct)?, [[mammal]]);
/// assert_eq!(session.explain(&Axiom::SubClassOf(cat, animal), 1)?[0].len(), 2);
/// # Ok::<(), pincer_reasoner::Error>(())
/// ```
pub struct Session {
    terms: Terms,
    /// Holds the admitted axioms.
    hybrid: Hybrid,
    admission: Admission,
    control: Control,
    is_strict: bool,
    unique_names: unique_names::UniqueNames,
    answers: Answers,
    /// The conclusion for whose sake a question failed.
    refused: Option<Axiom>,
    /// These outlive an update, since most edits leave their modules as they were.
    object_box: Option<PropertyBox<Role>>,
    data_box: Option<PropertyBox<DataPropertyId>>,
}

/// What is known of the current axioms.
#[derive(Default)]
struct Answers {
    signature: Option<Signature>,
    is_consistent: Option<bool>,
    classes: Option<Arc<Taxonomy<ClassId>>>,
    placements: FxHashMap<ClassId, Placement>,
    object_properties: Option<Arc<Taxonomy<Role>>>,
    data_properties: Option<Arc<Taxonomy<DataPropertyId>>>,
    realization: Option<Arc<Realization>>,
    sameness: Option<Arc<Sameness>>,
    related: FxHashMap<Role, Arc<[(IndividualId, IndividualId)]>>,
    values: FxHashMap<DataPropertyId, Arc<[(IndividualId, LiteralId)]>>,
    value_sources: Option<Arc<values::ValueSources>>,
    precomputed: FxHashSet<Inference>,
    /// The session that names the anonymous individuals, if there are any.
    naming: Option<Option<Box<Session>>>,
}

impl Session {
    /// A reasoner for `axioms`, whose ids come from `terms`. It does no work yet.
    pub fn new(terms: Terms, axioms: Vec<Axiom>) -> Self {
        Self::with_control(terms, axioms, Control::default())
    }

    /// The same, under a control that the caller already holds.
    pub fn with_control(terms: Terms, axioms: Vec<Axiom>, control: Control) -> Self {
        Self {
            terms,
            hybrid: Hybrid::new(axioms, control.clone()),
            admission: Admission::default(),
            control,
            is_strict: false,
            unique_names: Default::default(),
            answers: Answers::default(),
            refused: None,
            object_box: None,
            data_box: None,
        }
    }

    /// Makes every question fail with [`Error::Invalid`] while there is a [warning](Self::warnings).
    pub fn set_strict(&mut self, is_strict: bool) {
        self.is_strict = is_strict;
    }

    /// At the limit on time or memory, the class hierarchy and the types of individuals are then what has been proved
    /// so far, and no error. All of that is true, and [`unfinished`](Self::unfinished) says what may be missing. An
    /// ontology or a named class that is not refuted counts as consistent or satisfiable. This stands until the next
    /// update.
    ///
    /// [`entails`](Self::entails) stays exact. It and the other questions still fail at the limit, and so do all if it
    /// comes before the axioms are normalised.
    pub fn set_best_effort(&mut self, is_best_effort: bool) {
        if self.hybrid.set_best_effort(is_best_effort) {
            self.answers = Answers::default();
        }
    }

    /// What a limit left open of consistency, the class hierarchy or the types: in the last question if that
    /// failed, and with best effort since the last update.
    pub fn unfinished(&self) -> Option<&Unfinished> {
        self.hybrid.unfinished()
    }

    /// Clone this to limit, watch or stop the work from another thread.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// The store that gives ids their meaning.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The store, to intern the terms of a question or an edit.
    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.terms
    }

    /// The axioms as they were given, in no particular order.
    pub fn axioms(&self) -> impl Iterator<Item = &Axiom> {
        self.admission.originals(self.hybrid.axioms())
    }

    /// Takes out one copy of each removed axiom, then adds. The next question redoes what the change can affect.
    pub fn update(&mut self, added: Vec<Axiom>, removed: &[Axiom]) {
        if added.is_empty() && removed.is_empty() {
            return;
        }
        log::debug!("update: {} axioms added, {} removed", added.len(), removed.len());
        self.apply(added, removed);
        self.keep_names_unique();
    }

    fn apply(&mut self, added: Vec<Axiom>, removed: &[Axiom]) {
        let edit = self.admission.edit(&mut self.terms, self.hybrid.axioms(), added, removed);
        self.hybrid.update(edit.added, &edit.removed);
        self.answers = Answers::default();
    }

    /// Where the ontology is outside OWL 2 DL, and what was done about it.
    pub fn warnings(&mut self) -> &[Warning] {
        self.admit();
        self.admission.warnings(&self.terms, self.hybrid.axioms())
    }

    /// The entities of these axioms that are neither built in nor in the ontology.
    /// For an expression `c`, pass `SubClassOf(c, owl:Thing)`.
    pub fn fresh_entities(&mut self, axioms: &[Axiom]) -> Vec<Entity> {
        let mentioned = Signature::of(&self.terms, axioms);
        let is_built_in =
            |entity: Entity| matches!(entity, Entity::Datatype(it) if is_built_in_datatype(&self.terms[it]));
        let mut fresh: Vec<Entity> = mentioned.entities().filter(|&entity| !is_built_in(entity)).collect();
        let known = self.signature();
        fresh.retain(|&entity| !known.contains(entity));
        fresh
    }

    /// What each stage of the reasoning has done so far.
    pub fn statistics(&self) -> Statistics {
        self.hybrid.statistics()
    }

    /// The OWL 2 profiles that the ontology fits.
    pub fn profiles(&mut self) -> Profiles {
        let is_admitted = self.warnings().is_empty();
        Profiles::of(&self.terms, self.hybrid.axioms(), is_admitted)
    }

    /// Computes now what questions of this kind would compute later. With best effort, what else than classes and
    /// types meets the time limit is left to those questions.
    pub fn precompute(&mut self, inference: Inference) -> Result<()> {
        log::debug!("precomputing {inference:?}");
        let is_optional = self.hybrid.is_best_effort()
            && !matches!(inference, Inference::ClassHierarchy | Inference::ClassAssertions);
        let precomputed = self.ask(|this| {
            match inference {
                Inference::ClassHierarchy | Inference::DisjointClasses => drop(this.class_taxonomy()?),
                Inference::ObjectPropertyHierarchy => drop(this.object_property_taxonomy()?),
                Inference::DataPropertyHierarchy => drop(this.data_property_taxonomy()?),
                Inference::ClassAssertions => drop(this.realization()?),
                Inference::SameIndividuals | Inference::DifferentIndividuals => drop(this.sameness()?),
                Inference::ObjectPropertyAssertions => {
                    for property in this.signature().object_properties() {
                        if !this.hybrid.are_values_settled(&this.terms, property)? {
                            this.object_property_assertions(property.role())?;
                        }
                    }
                }
                Inference::DataPropertyAssertions => {
                    for property in this.signature().data_properties() {
                        this.data_property_assertions(property)?;
                    }
                }
            }
            this.answers.precomputed.insert(inference);
            Ok(())
        });
        if is_optional && precomputed == Err(Error::TimedOut) { Ok(()) } else { precomputed }
    }

    /// Whether [`precompute`](Self::precompute) has nothing left to do.
    pub fn is_precomputed(&self, inference: Inference) -> bool {
        match inference {
            Inference::ClassHierarchy => self.answers.classes.is_some(),
            Inference::ObjectPropertyHierarchy => self.answers.object_properties.is_some(),
            Inference::DataPropertyHierarchy => self.answers.data_properties.is_some(),
            Inference::ClassAssertions => self.answers.realization.is_some(),
            Inference::SameIndividuals => self.answers.sameness.is_some(),
            _ => self.answers.precomputed.contains(&inference),
        }
    }

    /// Whether the ontology has a model.
    pub fn is_consistent(&mut self) -> Result<bool> {
        self.attempt(|this| {
            if this.answers.is_consistent.is_none() {
                let is_consistent = this.hybrid.is_consistent(&mut this.terms)?;
                log::debug!("the ontology is {}", if is_consistent { "consistent" } else { "inconsistent" });
                this.answers.is_consistent = Some(is_consistent);
            }
            Ok(this.answers.is_consistent == Some(true))
        })
    }

    /// Runs a question under the control, on the admitted axioms.
    pub(crate) fn attempt<T>(&mut self, question: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let open = self.control.open_question();
        self.hybrid.forget_time_out();
        self.admit();
        if self.is_strict {
            self.refuse_warnings()?;
        }
        open.close(question(self))
    }

    /// Runs a question that needs a consistent ontology.
    fn ask<T>(&mut self, question: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.attempt(|this| if this.is_consistent()? { question(this) } else { Err(Error::Inconsistent) })
    }

    /// Runs a question about an expression, which must be within OWL 2 DL.
    fn ask_about<T>(&mut self, class: ClassId, question: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.ask(|this| {
            this.admission.check_question(&this.terms, Part::Class(class))?;
            question(this)
        })
    }

    fn admit(&mut self) {
        if let Some(edit) = self.admission.refresh(&mut self.terms, self.hybrid.axioms()) {
            log::debug!("to stay within OWL 2 DL, {} axioms replace {}", edit.added.len(), edit.removed.len());
            self.hybrid.update(edit.added, &edit.removed);
        }
    }

    fn refuse_warnings(&mut self) -> Result<()> {
        let (first, more) = match self.warnings() {
            [] => return Ok(()),
            [only] => (only, String::new()),
            [first, rest @ ..] => (first, format!(" (and {} more)", rest.len())),
        };
        Err(Error::Invalid(format!("outside OWL 2 DL: {}: {}{more}", first.reason, first.axiom_text)))
    }

    fn signature(&mut self) -> &Signature {
        let axioms = self.admission.originals(self.hybrid.axioms());
        self.answers.signature.get_or_insert_with(|| Signature::of(&self.terms, axioms))
    }

    /// The axioms that the reasoning uses, and where they came from.
    pub(crate) fn admitted(&self) -> (&[Axiom], &Admission) {
        (self.hybrid.axioms(), &self.admission)
    }
}

/// The members at `key` of a list of pairs that is sorted.
fn values_at<K: Ord + Copy, V: Copy>(pairs: &[(K, V)], key: K) -> impl Iterator<Item = V> {
    let from = pairs.partition_point(|pair| pair.0 < key);
    pairs[from..].iter().take_while(move |pair| pair.0 == key).map(|pair| pair.1)
}
