//! The public face of the reasoner.
#![allow(unused_variables)]

use std::sync::Arc;

use pincer_owl::{Axiom, ClassId, DataPropertyId, Entity, IndividualId, LiteralId, Role, Terms};

use crate::bounds::Hybrid;
use crate::{Control, NodeId, Result, Statistics, Taxonomy};

/// Groups of equivalent entities.
pub type Groups<T> = Vec<Vec<T>>;
/// A minimal set of the user's axioms, from which something follows.
pub type Explanation = Vec<Axiom>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Depth {
    Direct,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Inference {
    ClassHierarchy,
    ObjectPropertyHierarchy,
    DataPropertyHierarchy,
    ClassAssertions,
    ObjectPropertyAssertions,
    DataPropertyAssertions,
    SameIndividuals,
    DifferentIndividuals,
    DisjointClasses,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    LeftOut,
    Weakened,
    Kept,
}

/// A flaw of the ontology. It displays as one line: the reason, the effect and the axiom.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    pub axiom: Axiom,
    pub effect: Effect,
    pub reason: String,
}
impl std::fmt::Display for Warning {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.reason)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profiles {
    pub el: bool,
    pub ql: bool,
    pub rl: bool,
    pub dl: bool,
}
impl std::fmt::Display for Profiles {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        todo!()
    }
}

/// An empty class. A root has no `cause`; the others are empty because their `cause` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EmptyClass {
    pub class: ClassId,
    pub cause: Option<ClassId>,
}

pub struct Session {
    terms: Terms,
    hybrid: Hybrid,
    control: Control,
}

impl Session {
    pub fn new(terms: Terms, axioms: Vec<Axiom>) -> Self {
        Self::with_control(terms, axioms, Control::default())
    }
    pub fn with_control(terms: Terms, axioms: Vec<Axiom>, control: Control) -> Self {
        Self { terms, hybrid: Hybrid::new(axioms, control.clone()), control }
    }
    /// Makes every question fail with `Error::Invalid` while there is a warning.
    pub fn set_strict(&mut self, is_strict: bool) {}
    pub fn control(&self) -> &Control {
        &self.control
    }
    pub fn terms(&self) -> &Terms {
        &self.terms
    }
    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.terms
    }
    /// The user's axioms, in no particular order.
    pub fn axioms(&self) -> impl Iterator<Item = &Axiom> {
        self.hybrid.axioms().iter()
    }
    /// Takes out one copy of each removed axiom, then adds.
    pub fn update(&mut self, added: Vec<Axiom>, removed: &[Axiom]) {
        self.hybrid.update(&self.terms, added, removed)
    }
    pub fn warnings(&mut self) -> &[Warning] {
        &[]
    }
    /// The entities of these axioms that are neither built in nor in the ontology. For an expression `c`, pass `SubClassOf(c, THING)`.
    pub fn fresh_entities(&mut self, axioms: &[Axiom]) -> Vec<Entity> {
        todo!()
    }
    pub fn statistics(&self) -> Statistics {
        self.hybrid.statistics()
    }
    pub fn profiles(&mut self) -> Profiles {
        todo!()
    }
    pub fn precompute(&mut self, inference: Inference) -> Result<()> {
        todo!()
    }
    pub fn is_precomputed(&self, inference: Inference) -> bool {
        todo!()
    }

    pub fn is_consistent(&mut self) -> Result<bool> {
        self.hybrid.is_consistent(&mut self.terms)
    }
    pub fn is_satisfiable(&mut self, class: ClassId) -> Result<bool> {
        self.hybrid.is_satisfiable(&mut self.terms, class)
    }
    pub fn class_taxonomy(&mut self) -> Result<Arc<Taxonomy<ClassId>>> {
        self.hybrid.taxonomy(&mut self.terms)
    }
    pub fn equivalent_classes(&mut self, class: ClassId) -> Result<Vec<ClassId>> {
        todo!()
    }
    pub fn superclasses(&mut self, class: ClassId, depth: Depth) -> Result<Groups<ClassId>> {
        todo!()
    }
    pub fn subclasses(&mut self, class: ClassId, depth: Depth) -> Result<Groups<ClassId>> {
        todo!()
    }
    pub fn disjoint_classes(&mut self, class: ClassId) -> Result<Groups<ClassId>> {
        todo!()
    }

    /// Holds inverses too, but for those of the top and bottom properties.
    pub fn object_property_taxonomy(&mut self) -> Result<Arc<Taxonomy<Role>>> {
        todo!()
    }
    pub fn equivalent_object_properties(&mut self, role: Role) -> Result<Vec<Role>> {
        todo!()
    }
    pub fn super_object_properties(&mut self, role: Role, depth: Depth) -> Result<Groups<Role>> {
        todo!()
    }
    pub fn sub_object_properties(&mut self, role: Role, depth: Depth) -> Result<Groups<Role>> {
        todo!()
    }
    pub fn disjoint_object_properties(&mut self, role: Role) -> Result<Groups<Role>> {
        todo!()
    }
    pub fn inverse_object_properties(&mut self, role: Role) -> Result<Vec<Role>> {
        todo!()
    }
    pub fn object_property_domains(&mut self, role: Role, depth: Depth) -> Result<Groups<ClassId>> {
        todo!()
    }
    pub fn object_property_ranges(&mut self, role: Role, depth: Depth) -> Result<Groups<ClassId>> {
        todo!()
    }

    pub fn data_property_taxonomy(&mut self) -> Result<Arc<Taxonomy<DataPropertyId>>> {
        todo!()
    }
    pub fn equivalent_data_properties(&mut self, property: DataPropertyId) -> Result<Vec<DataPropertyId>> {
        todo!()
    }
    pub fn super_data_properties(&mut self, property: DataPropertyId, depth: Depth) -> Result<Groups<DataPropertyId>> {
        todo!()
    }
    pub fn sub_data_properties(&mut self, property: DataPropertyId, depth: Depth) -> Result<Groups<DataPropertyId>> {
        todo!()
    }
    pub fn disjoint_data_properties(&mut self, property: DataPropertyId) -> Result<Groups<DataPropertyId>> {
        todo!()
    }
    pub fn data_property_domains(&mut self, property: DataPropertyId, depth: Depth) -> Result<Groups<ClassId>> {
        todo!()
    }

    /// Each named individual, in order of id, with its direct types as nodes of the class taxonomy.
    pub fn realization(&mut self) -> Result<Arc<Vec<(IndividualId, Vec<NodeId>)>>> {
        self.hybrid.types(&mut self.terms)
    }
    pub fn types(&mut self, individual: IndividualId, depth: Depth) -> Result<Groups<ClassId>> {
        todo!()
    }
    pub fn instances(&mut self, class: ClassId, depth: Depth) -> Result<Vec<IndividualId>> {
        todo!()
    }
    pub fn object_property_values(&mut self, individual: IndividualId, role: Role) -> Result<Vec<IndividualId>> {
        todo!()
    }
    pub fn data_property_values(
        &mut self,
        individual: IndividualId,
        property: DataPropertyId,
    ) -> Result<Vec<LiteralId>> {
        todo!()
    }
    /// All pairs of named individuals that `role` relates, sorted.
    pub fn object_property_assertions(&mut self, role: Role) -> Result<Arc<[(IndividualId, IndividualId)]>> {
        todo!()
    }
    pub fn data_property_assertions(&mut self, property: DataPropertyId) -> Result<Arc<[(IndividualId, LiteralId)]>> {
        todo!()
    }
    /// With `individual` itself.
    pub fn same_individuals(&mut self, individual: IndividualId) -> Result<Vec<IndividualId>> {
        todo!()
    }
    pub fn different_individuals(&mut self, individual: IndividualId) -> Result<Vec<IndividualId>> {
        todo!()
    }
    /// Splits individuals into groups that are the same, for the BY_SAME_AS policy.
    pub fn group_same_individuals(&mut self, individuals: &[IndividualId]) -> Result<Groups<IndividualId>> {
        todo!()
    }

    /// Whether all the axioms follow together. `Error::Inconsistent` on an inconsistent ontology.
    pub fn entails(&mut self, axioms: &[Axiom]) -> Result<bool> {
        todo!()
    }
    /// Up to `limit` explanations; none if the axiom does not follow. Works on an inconsistent ontology too.
    pub fn explain(&mut self, axiom: &Axiom, limit: usize) -> Result<Vec<Explanation>> {
        todo!()
    }
    pub fn explain_inconsistency(&mut self, limit: usize) -> Result<Vec<Explanation>> {
        todo!()
    }
    /// Root causes first. Explain one with `explain(&SubClassOf(class, NOTHING), limit)`.
    pub fn empty_classes(&mut self) -> Result<Vec<EmptyClass>> {
        todo!()
    }
}
