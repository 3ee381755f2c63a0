//! Edits against a fresh start.

use std::fmt::Debug;

use pincer_owl::{Axiom, Entity};

use super::properties::for_random_ontologies;
use super::{at_or_above, drawn, hierarchy, hybrid};
use crate::bounds::Hybrid;
use crate::normalize::Normalizer;
use crate::testing::{Fragment, Ontology, check};

pub(super) fn answers(hybrid: &mut Hybrid, ontology: &mut Ontology) -> impl Debug + PartialEq + use<> {
    let (classes, roles) = (hierarchy(hybrid, ontology), ontology.roles());
    let terms = &mut ontology.terms;
    let individuals = hybrid.is_consistent(terms).unwrap().then(|| {
        let (taxonomy, types) = (hybrid.taxonomy(terms).unwrap(), hybrid.types(terms).unwrap());
        let names = |nodes: &[_]| crate::lists::sorted(nodes.iter().flat_map(|&node| at_or_above(&taxonomy, node)));
        let types = Vec::from_iter(types.iter().map(|(individual, nodes)| (*individual, names(nodes))));
        let related = Vec::from_iter(roles.into_iter().map(|role| hybrid.related(terms, role).unwrap()));
        (types, related, hybrid.same_individuals(terms).unwrap())
    });
    (classes, individuals)
}

fn is_edited(axiom: &Axiom) -> bool {
    Normalizer::can_edit(axiom) && !matches!(axiom, Axiom::Declaration(_))
}

/// Individuals are not declared, so they come and go with their axioms.
fn start(ontology: &mut Ontology) -> Hybrid {
    ontology.axioms.retain(|axiom| !matches!(axiom, Axiom::Declaration(Entity::Individual(_))));
    let mut edited = drawn(ontology);
    answers(&mut edited, ontology);
    edited
}

fn edit(edited: &mut Hybrid, ontology: &mut Ontology, added: Vec<Axiom>, removed: &[Axiom]) {
    let change = format!("with {added:?} and without {removed:?}");
    edited.update(added, removed);
    ontology.axioms = edited.axioms().to_vec();
    assert_eq!(answers(edited, ontology), answers(&mut hybrid(ontology), ontology), "{change}");
}

fn edit_one_by_one(mut ontology: Ontology) {
    take_out_in_turn(start(&mut ontology), ontology);
}

/// Takes each axiom out in turn, and puts it back together with the next removal.
pub(super) fn take_out_in_turn(mut edited: Hybrid, mut ontology: Ontology) {
    let mut missing = Vec::new();
    for axiom in ontology.axioms.clone().into_iter().filter(is_edited) {
        let returning = std::mem::replace(&mut missing, vec![axiom]);
        edit(&mut edited, &mut ontology, returning, &missing);
    }
}

#[test]
fn an_ontology_that_grows_and_shrinks_ends_as_a_fresh_start_does() {
    for_random_ontologies(40, |mut ontology| {
        let later: Vec<Axiom> = ontology.axioms.extract_if(.., |axiom| is_edited(axiom)).collect();
        let mut edited = start(&mut ontology);
        later.iter().for_each(|axiom| edit(&mut edited, &mut ontology, vec![axiom.clone()], &[]));
        later.chunks(2).for_each(|axioms| edit(&mut edited, &mut ontology, Vec::new(), axioms));
        later.chunks(3).rev().for_each(|axioms| edit(&mut edited, &mut ontology, axioms.to_vec(), &[]));
    });
}

#[test]
fn edits_of_horn_ontologies_end_as_a_fresh_start_does() {
    check(0..200, Fragment::HORN, edit_one_by_one);
}

#[test]
fn edits_of_any_ontology_end_as_a_fresh_start_does() {
    for_random_ontologies(60, edit_one_by_one);
}

#[test]
fn a_home_that_clashed_at_its_start_is_emptied() {
    edit_one_by_one(Ontology::parse(
        "ObjectPropertyAssertion(owl:bottomObjectProperty a b) ObjectPropertyAssertion(r a b)",
    ));
}

#[test]
fn a_rule_that_saw_a_difference_is_withdrawn_with_it() {
    edit_one_by_one(Ontology::parse(
        "DisjointClasses(A B) ClassAssertion(A a) ClassAssertion(B b) ObjectPropertyAssertion(r a b)
        DLSafeRule(Body(ObjectPropertyAtom(r ?x ?y) DifferentIndividualsAtom(?x ?y)) Head(ClassAtom(C ?x)))",
    ));
}

#[test]
fn a_context_that_loses_its_nominal_is_no_holder_any_more() {
    edit_one_by_one(Ontology::parse(
        "SubClassOf(A C) SubClassOf(C ObjectSomeValuesFrom(r ObjectIntersectionOf(A B))) SubClassOf(B ObjectHasValue(r a))
        FunctionalObjectProperty(r) SymmetricObjectProperty(r)",
    ));
}
