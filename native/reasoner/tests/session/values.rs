//! The data values of individuals are all those that follow.

use std::cell::Cell;

use pincer_owl::data::Value;
use pincer_owl::{Axiom, DataPropertyId, Part};
use pincer_reasoner::Effect;
use pincer_testing::{Closed, Fragment, Parse, check, seeds, without_built_ins};

use crate::{entails, names, open, session};

fn values_of(individual: &str, axioms: &str) -> String {
    let mut it = session(axioms);
    let (individual, property) = (it.terms_mut().parse_individual(individual), it.terms_mut().parse_data_property("d"));
    let values = it.data_property_values(individual, property).unwrap();
    names(&it, &[values], Part::Literal)
}

#[test]
fn an_individual_has_what_all_that_it_can_be_have() {
    let facts = "DataPropertyAssertion(d b 1) DataPropertyAssertion(d c 1) DataPropertyAssertion(d c 2)";
    for cases in [
        "SubClassOf(B ObjectOneOf(b)) SubClassOf(C ObjectOneOf(c))",
        "SubClassOf(B ObjectHasValue(r b)) SubClassOf(C ObjectHasValue(r c)) FunctionalObjectProperty(r)
         ObjectPropertyAssertion(r a a)",
        "DLSafeRule(Body(ClassAtom(B ?x)) Head(SameIndividualAtom(?x b))) ClassAssertion(C c) HasKey(C () ())",
    ] {
        assert_eq!(values_of("a", &format!("ClassAssertion(ObjectUnionOf(B C) a) {cases} {facts}")), "1", "{cases}");
    }
}

#[test]
fn a_value_passes_through_a_row_of_limits() {
    let axioms = "SubDataPropertyOf(d f) SubDataPropertyOf(e f) SubDataPropertyOf(e g) SubDataPropertyOf(h g)
        ClassAssertion(ObjectIntersectionOf(DataMinCardinality(2 d) DataMaxCardinality(2 f) DataMinCardinality(2 e)
        DataMaxCardinality(2 g)) a) DataPropertyAssertion(h a 1)";
    assert_eq!(values_of("a", axioms), "1");
    assert_eq!(values_of("a", &axioms.replace("(2 g)", "(3 g)")), "");
}

#[test]
fn a_value_of_an_unknown_datatype_is_listed_too() {
    let code = r#""x"^^<urn:code>"#;
    let axioms = format!(
        "ClassAssertion(ObjectOneOf(b c) a) DataPropertyAssertion(d b {code}) DataPropertyAssertion(d c {code})"
    );
    assert!(values_of("a", &axioms).contains('x'));
}

#[test]
fn a_stranger_has_the_values_that_all_elements_have() {
    let all = "SubClassOf(owl:Thing DataMinCardinality(2 d DataOneOf(1 2)))
        SubClassOf(owl:Thing DataSomeValuesFrom(d DataOneOf(3 4)))";
    assert_eq!(values_of("stranger", all), "1=2");
    assert_eq!(values_of("stranger", &format!("{all} DataPropertyAssertion(d a 5)")), "1=2");
}

#[test]
fn the_top_property_has_the_values_of_the_others() {
    let mut it = session("ClassAssertion(DataSomeValuesFrom(d DataOneOf(1 2)) a) ClassAssertion(DataHasValue(e 3) a)");
    let values = it.data_property_assertions(DataPropertyId::TOP).unwrap().iter().map(|pair| pair.1).collect();
    assert_eq!(names(&it, &[values], Part::Literal), "3");
}

#[test]
fn decimals_with_an_exponent_are_read_with_one_warning() {
    let mut it =
        session(r#"DataPropertyAssertion(d a "1e-2"^^xsd:decimal) DataPropertyAssertion(d b "2E1"^^xsd:decimal)"#);
    assert!(entails(&mut it, r#"DataPropertyAssertion(d a "0.01"^^xsd:decimal) DataPropertyAssertion(d b 20)"#));
    let [warning] = it.warnings() else { panic!("one warning stands for all") };
    assert!(warning.effect == Effect::Kept && warning.reason.contains("exponent"), "{warning}");
}

#[test]
fn in_a_closed_domain_the_values_are_those_that_sat_finds() {
    let (seeds, entailed) = (seeds(0..200), Cell::new(0));
    for fragment in [Fragment::EVERYTHING, Fragment::COUNTING, Fragment::FACTS] {
        check(seeds.clone(), fragment, |ontology| {
            let closed = Closed::by_enumeration(without_built_ins(ontology));
            let mut it = open(closed.ontology.clone());
            if !it.is_consistent().unwrap() {
                return;
            }
            let (mut claims, mut listed) = (Vec::new(), Vec::new());
            for property in closed.ontology.data_properties() {
                for subject in closed.ontology.individuals() {
                    let values = it.data_property_values(subject, property).unwrap();
                    let value = |literal| Value::from_literal(it.terms(), literal);
                    for &literal in &closed.literals {
                        claims.push(Axiom::DataPropertyAssertion(property, subject, literal));
                        listed.push(values.iter().any(|&other| value(other) == value(literal)));
                    }
                }
            }
            entailed.set(entailed.get() + listed.iter().filter(|&&is_listed| is_listed).count() as u64);
            assert_eq!(Some(listed), closed.entails(&claims));
        });
    }
    assert!(2 * entailed.get() > seeds.end - seeds.start, "only {} values followed", entailed.get());
}
