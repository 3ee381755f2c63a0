//! Equality, keys and rules in the bounds, at sizes where a quadratic design would show.

use std::fmt::Write;

use pincer_owl::ClassId;

use super::{hierarchy, hybrid};
use crate::Error;
use crate::bounds::Hybrid;
use crate::testing::{Ontology, Parse};

/// `pattern` once for each number below `count`, with `#` for it and `+` for the next.
fn repeat(count: usize, pattern: &str) -> String {
    (0..count).fold(String::new(), |mut text, number| {
        let _ = write!(text, "{} ", pattern.replace('#', &number.to_string()).replace('+', &(number + 1).to_string()));
        text
    })
}

fn instances(hybrid: &mut Hybrid, ontology: &mut Ontology, class: &str) -> usize {
    let class = ontology.terms.parse_class(class);
    hybrid.instances(&mut ontology.terms, class).unwrap().len()
}

/// How many atoms the labels of the individuals' own contexts have in all.
fn label_sizes(hybrid: &mut Hybrid, ontology: &Ontology) -> usize {
    let sizes = |_: &mut Hybrid, graph: &mut crate::saturation::Graph| {
        let shared = &graph.space().shared;
        Ok(graph.program().individuals().map(|it| shared.read(shared.first_home(it)).label.len()).sum())
    };
    hybrid.with_graph(&ontology.terms, sizes).unwrap()
}

/// The bounds alone find so many instances of `A`, in labels of linear size.
#[track_caller]
fn assert_instances(axioms: &str, expected: usize) {
    let mut ontology = Ontology::parse(axioms);
    let mut hybrid = hybrid(&ontology);
    assert_eq!(instances(&mut hybrid, &mut ontology, "A"), expected);
    hybrid.types(&mut ontology.terms).unwrap();
    assert!(hybrid.answers.tableau.is_none());
    assert!(label_sizes(&mut hybrid, &ontology) < 20 * ontology.terms.individual_count());
}

#[test]
fn individuals_that_are_the_same_share_one_label() {
    for (cause, each) in [
        ("", "SameIndividual(a# a+)"),
        ("", "ClassAssertion(ObjectOneOf(a+) a#)"),
        ("InverseFunctionalObjectProperty(r) ObjectPropertyAssertion(r a2000 b)", "ObjectPropertyAssertion(r a# b)"),
        ("HasKey(owl:Thing () (d)) DataPropertyAssertion(d a2000 1)", "DataPropertyAssertion(d a# 1)"),
        ("SubClassOf(B ObjectOneOf(a2000))", "ClassAssertion(B a#)"),
    ] {
        assert_instances(&format!("ClassAssertion(A a0) {cause} {}", repeat(2000, each)), 2001);
    }
}

#[test]
fn one_merger_leads_to_the_next() {
    let chains = repeat(1000, "ObjectPropertyAssertion(r a# a+) ObjectPropertyAssertion(r b# b+)");
    assert_instances(&format!("FunctionalObjectProperty(r) SameIndividual(a0 b0) ClassAssertion(A a1000) {chains}"), 2);
}

#[test]
fn a_link_to_an_individual_that_has_retired_hears_of_the_other() {
    let axioms =
        "SameIndividual(a b) ObjectPropertyAssertion(s a a) ClassAssertion(B a) SubClassOf(C ObjectHasValue(r b))
        SubClassOf(ObjectSomeValuesFrom(r B) A) ClassAssertion(C c)";
    assert_instances(axioms, 1);
}

#[test]
fn a_key_that_is_not_given_is_fresh_unless_few_are_left() {
    let people = repeat(300, "ClassAssertion(P a#) DataPropertyAssertion(d a# #) ClassAssertion(A a#)");
    let with = |range| {
        format!("HasKey(P () (d)) SubClassOf(P DataExactCardinality(1 d {range})) ClassAssertion(P b) {people}")
    };
    assert_instances(&with("xsd:integer"), 300);
    let few = "HasKey(P () (d)) SubClassOf(P DataSomeValuesFrom(d DataOneOf(0 1))) ClassAssertion(P b)";
    let mut ontology = Ontology::parse(&format!(
        "{few} {}",
        repeat(2, "ClassAssertion(P a#) DataPropertyAssertion(d a# #) ClassAssertion(A a#)")
    ));
    assert_eq!(instances(&mut hybrid(&ontology), &mut ontology, "A"), 3);
}

#[test]
fn a_rule_closes_a_chain() {
    let rule =
        "DLSafeRule(Body(ObjectPropertyAtom(r ?x ?y) ObjectPropertyAtom(r ?y ?z)) Head(ObjectPropertyAtom(r ?x ?z)))";
    let chain = repeat(60, "ObjectPropertyAssertion(r a# a+)");
    assert_instances(&format!("{rule} {chain} SubClassOf(ObjectHasValue(r a60) A)"), 60);
}

#[test]
fn a_rule_counts_along_a_long_list() {
    let rule = "DLSafeRule(Body(ObjectPropertyAtom(r ?x ?y) DataPropertyAtom(d ?x ?v) BuiltInAtom(swrlb:add ?w ?v 1))
        Head(DataPropertyAtom(d ?y ?w)))";
    let chain = repeat(3000, "ObjectPropertyAssertion(r a# a+)");
    assert_instances(&format!("{rule} {chain} DataPropertyAssertion(d a0 0) SubClassOf(DataHasValue(d 3000) A)"), 1);
}

#[test]
fn siblings_differ_only_where_that_is_known() {
    let rule =
        "DLSafeRule(Body(ObjectPropertyAtom(r ?x ?y) ObjectPropertyAtom(r ?x ?z) DifferentIndividualsAtom(?y ?z))
        Head(ClassAtom(A ?y)))";
    let families = repeat(500, "ObjectPropertyAssertion(r p# a#) ObjectPropertyAssertion(r p# b#)");
    let differences = "DifferentIndividuals(a0 b0) DisjointClasses(B C) ClassAssertion(B a1) ClassAssertion(C b1)";
    assert_instances(&format!("{rule} {families} {differences}"), 4);
}

#[test]
fn endless_rules_meet_a_limit_unless_they_contradict_first() {
    let consistency = |axioms: &str| {
        let mut ontology = Ontology::parse(axioms);
        hybrid(&ontology).is_consistent(&mut ontology.terms)
    };
    let endless = r#"DataPropertyAssertion(d a "")
        DLSafeRule(Body(DataPropertyAtom(d ?x ?v) BuiltInAtom(swrlb:stringConcat ?w ?v "0123456789"))
            Head(DataPropertyAtom(d ?x ?w)))"#;
    assert!(matches!(consistency(endless), Err(Error::Unsupported(cause)) if cause.contains("keep computing")));
    assert_eq!(consistency(&format!("{endless} FunctionalDataProperty(d)")), Ok(false));
}

#[test]
fn many_equivalent_names_share_one_atom_until_an_edit_parts_them() {
    let mut ontology = Ontology::parse(&format!("SubClassOf(A0 B) {}", repeat(100, "EquivalentClasses(A# A+)")));
    let (mut hybrid, [last, above]) = (hybrid(&ontology), ["A100", "B"].map(|name| ontology.terms.parse_class(name)));
    let mut subsumers =
        |hybrid: &mut Hybrid| Vec::<ClassId>::from_iter(hierarchy(hybrid, &mut ontology)[&last].clone().unwrap());
    let before = subsumers(&mut hybrid);
    assert!(before.contains(&above) && before.len() == 103);
    assert!(hybrid.saturation.as_ref().unwrap().graph.context_count() < 10);
    let link = hybrid.axioms()[50].clone();
    hybrid.update(Vec::new(), &[link]);
    assert!(!subsumers(&mut hybrid).contains(&above));
}

#[test]
fn an_edit_of_assertions_keeps_the_contexts_of_the_classes() {
    let classes = repeat(50, "SubClassOf(C# ObjectSomeValuesFrom(s C+))");
    let mut ontology = Ontology::parse(&format!("{classes} ObjectPropertyRange(r A) ClassAssertion(B a)"));
    let mut hybrid = hybrid(&ontology);
    hierarchy(&mut hybrid, &mut ontology);
    let facts =
        "ObjectPropertyAssertion(r a b) SameIndividual(b c) DataPropertyAssertion(d c 1) DifferentIndividuals(a b)";
    let facts = ontology.terms.parse_axioms(facts);
    for (added, removed, expected) in [(&facts[..], &[][..], 2), (&[], &facts[1..], 1), (&[], &facts[..1], 0)] {
        hybrid.update(added.to_vec(), removed);
        assert_eq!(instances(&mut hybrid, &mut ontology, "A"), expected);
        assert!(hybrid.saturation.as_ref().unwrap().graph.context_count() > 50);
    }
}
