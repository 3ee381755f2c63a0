//! Small ontologies that each need one part of the calculus, and inputs at the limits.

use pincer_owl::{Class, ClassId};

use super::{tableau, variants};
use crate::testing::{Ontology, Parse};
use crate::tuning::Tuning;
use crate::{Control, Error, Result};

fn decide(text: &str, tuning: Tuning) -> Result<bool> {
    tableau(&Ontology::parse(text), tuning, Control::default()).is_consistent()
}

/// The axioms are consistent, and `last` makes them inconsistent, whatever is switched off.
#[track_caller]
fn refutes(axioms: &str, last: &str) {
    for tuning in variants() {
        assert_eq!(decide(axioms, tuning), Ok(true), "{tuning:?}");
        assert_eq!(decide(&format!("{axioms} {last}"), tuning), Ok(false), "{tuning:?}");
    }
}

fn is_satisfiable(axioms: &str, class: &str) -> Result<bool> {
    let mut ontology = Ontology::parse(axioms);
    let mut tableau = tableau(&ontology, Tuning::SHIPPED, Control::default());
    let class = ontology.terms.parse_class(class);
    tableau.is_satisfiable(&ontology.terms, class)
}

#[test]
fn a_class_with_only_infinite_models_is_satisfiable() {
    refutes(
        "SubClassOf(A ObjectSomeValuesFrom(r A)) InverseFunctionalObjectProperty(r)
         ClassAssertion(ObjectIntersectionOf(A ObjectAllValuesFrom(ObjectInverseOf(r) owl:Nothing)) a)",
        "SubClassOf(A ObjectOneOf(a b c))",
    );
}

#[test]
fn a_nominal_bounds_the_nodes_that_point_at_it() {
    refutes(
        "SubClassOf(A ObjectIntersectionOf(ObjectSomeValuesFrom(r A) ObjectHasValue(s o)))
         InverseFunctionalObjectProperty(r) ClassAssertion(ObjectMaxCardinality(3 ObjectInverseOf(s)) o)
         ClassAssertion(A a)",
        "ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(r) owl:Nothing) a)",
    );
}

#[test]
fn what_comes_up_from_deep_below_reaches_the_root() {
    refutes(
        "SubClassOf(A ObjectSomeValuesFrom(r A)) ClassAssertion(ObjectIntersectionOf(A ObjectComplementOf(D)) a)
         SubClassOf(ObjectSomeValuesFrom(r A) B) SubClassOf(ObjectSomeValuesFrom(r B) C)",
        "SubClassOf(ObjectSomeValuesFrom(r ObjectSomeValuesFrom(r C)) D)",
    );
}

#[test]
fn a_chain_can_pass_through_the_top_property() {
    refutes(
        "SubObjectPropertyOf(ObjectPropertyChain(r owl:topObjectProperty s) t) NegativeObjectPropertyAssertion(t a b)
         ClassAssertion(ObjectSomeValuesFrom(r A) a)",
        "ClassAssertion(ObjectSomeValuesFrom(ObjectInverseOf(s) A) b)",
    );
}

#[test]
fn disjoint_data_properties_use_up_a_small_range() {
    refutes(
        "DisjointDataProperties(p q u) SubClassOf(owl:Thing DataSomeValuesFrom(p xsd:boolean))
         SubClassOf(owl:Thing DataSomeValuesFrom(q xsd:boolean))",
        "SubClassOf(owl:Thing DataSomeValuesFrom(u xsd:boolean))",
    );
}

#[test]
fn a_key_on_a_small_range_makes_individuals_the_same() {
    refutes(
        "HasKey(A () (p)) SubClassOf(A DataSomeValuesFrom(p xsd:boolean)) DifferentIndividuals(a b c)
         ClassAssertion(A a) ClassAssertion(A b)",
        "ClassAssertion(A c)",
    );
}

#[test]
fn a_rule_passes_on_a_value_that_is_not_known() {
    refutes(
        "DLSafeRule(Body(DataPropertyAtom(p a ?v)) Head(DataPropertyAtom(q b ?v)))
         ClassAssertion(DataSomeValuesFrom(p xsd:integer) a) ClassAssertion(DataAllValuesFrom(q xsd:positiveInteger) b)",
        "ClassAssertion(DataAllValuesFrom(p xsd:negativeInteger) a)",
    );
}

#[test]
fn a_rule_follows_a_path_through_anonymous_elements() {
    refutes(
        "DLSafeRule(Body(ObjectPropertyAtom(r ?x ?y) ClassAtom(B ?y)) Head()) ClassAssertion(B b)
         ClassAssertion(ObjectSomeValuesFrom(r ObjectHasValue(r b)) a)",
        "TransitiveObjectProperty(r)",
    );
}

#[test]
fn rules_that_compute_for_ever_meet_a_limit() {
    let text = "DataPropertyAssertion(p a 0)
        DLSafeRule(Body(DataPropertyAtom(p ?x ?n) BuiltInAtom(swrlb:add ?m ?n 1)) Head(DataPropertyAtom(p ?x ?m)))";
    assert!(matches!(decide(text, Tuning::SHIPPED), Err(Error::Unsupported(_))));
}

#[test]
fn an_individual_that_only_a_query_mentions_exists_but_has_no_name() {
    assert_eq!(
        is_satisfiable("SubClassOf(owl:Thing ObjectOneOf(a))", "ObjectComplementOf(ObjectOneOf(new))"),
        Ok(false)
    );
    let rule = "DLSafeRule(Body(ClassAtom(A ?x)) Head()) ClassAssertion(B a)";
    assert_eq!(is_satisfiable(rule, "ObjectIntersectionOf(A ObjectOneOf(new))"), Ok(true));
    assert_eq!(is_satisfiable(rule, "ObjectIntersectionOf(A ObjectOneOf(a))"), Ok(false));
}

#[test]
fn a_query_that_merges_individuals_merges_their_values() {
    let axioms = "DisjointDataProperties(p q) DataPropertyAssertion(p a 7) DataPropertyAssertion(q b 7)
        NegativeDataPropertyAssertion(p c 7)";
    let are_same =
        |x: &str, y: &str| is_satisfiable(axioms, &format!("ObjectIntersectionOf(ObjectOneOf({x}) ObjectOneOf({y}))"));
    assert_eq!([are_same("a", "b"), are_same("a", "c"), are_same("b", "c")], [Ok(false), Ok(false), Ok(true)]);
}

#[test]
fn what_a_clash_says_of_one_node_is_not_taken_for_all() {
    let mut ontology = Ontology::parse(
        "SubClassOf(A ObjectSomeValuesFrom(r A)) EquivalentClasses(A ObjectOneOf(a b c)) IrreflexiveObjectProperty(r)",
    );
    let mut tableau = tableau(&ontology, Tuning { reuse_model: false, ..Tuning::SHIPPED }, Control::default());
    for member in ["a", "b", "c"].repeat(3) {
        let class = ontology.terms.parse_class(&format!("ObjectIntersectionOf(B ObjectOneOf({member}))"));
        assert_eq!(tableau.is_satisfiable(&ontology.terms, class), Ok(true));
    }
}

#[test]
fn a_value_that_a_rule_gives_after_a_choice_is_not_taken_for_all_values() {
    let mut ontology = Ontology::parse(
        "ClassAssertion(ObjectUnionOf(DataHasValue(d 2) DataHasValue(d 3)) a) ObjectPropertyAssertion(r a b)
         DLSafeRule(Body(DataPropertyAtom(d Variable(x) Variable(v)) ObjectPropertyAtom(r Variable(x) Variable(y)))
         Head(DataPropertyAtom(d Variable(y) Variable(v))))",
    );
    let mut tableau = tableau(&ontology, Tuning::SHIPPED, Control::default());
    let other = "DataAllValuesFrom(d DataComplementOf(DataOneOf(2 3)))";
    for class in [format!("ObjectOneOf(b) ObjectUnionOf({other} A)"), format!("{other} DataHasValue(d 0)")] {
        let class = ontology.terms.parse_class(&format!("ObjectIntersectionOf({class})"));
        assert_eq!(tableau.is_satisfiable(&ontology.terms, class), Ok(true));
    }
}

#[test]
fn what_an_individual_cannot_be_by_pointing_at_itself_others_can() {
    let axioms = "AsymmetricObjectProperty(r) SubClassOf(owl:Thing ObjectUnionOf(ObjectHasValue(r a) A))";
    let mut ontology = Ontology::parse(axioms);
    let mut tableau = tableau(&ontology, Tuning::SHIPPED, Control::default());
    let classes = ["ObjectIntersectionOf(ObjectOneOf(a) ObjectComplementOf(A))", "ObjectComplementOf(A)"];
    let classes = classes.map(|text| ontology.terms.parse_class(text));
    assert_eq!(classes.map(|class| tableau.is_satisfiable(&ontology.terms, class)), [Ok(false), Ok(true)]);
}

#[test]
fn a_million_successors_are_not_made() {
    let both = |first: &str, second: &str| {
        is_satisfiable("SubClassOf(A B)", &format!("ObjectIntersectionOf({first} {second})"))
    };
    let many = "ObjectMinCardinality(1000000 r A)";
    assert_eq!(both(many, "ObjectMaxCardinality(1000000 r)"), Ok(true));
    assert_eq!(both(many, "ObjectMaxCardinality(999999 r B)"), Ok(false));
    assert_eq!(both(many, "ObjectAllValuesFrom(r ObjectOneOf(a b))"), Ok(false));
    assert_eq!(both("DataMinCardinality(1000000 p)", "DataAllValuesFrom(p xsd:int)"), Ok(true));
    assert_eq!(both("DataMinCardinality(1000000 p)", "DataAllValuesFrom(p xsd:short)"), Ok(false));
    let crowded = both(many, "ObjectMinCardinality(1000000 r C) ObjectMaxCardinality(1500000 r)");
    assert!(crowded == Ok(true));
}

#[test]
fn nesting_ten_thousand_deep_needs_no_stack() {
    let mut ontology = Ontology::default();
    let terms = &mut ontology.terms;
    let (role, [a, b]) = (terms.parse_role("r"), ["A", "B"].map(|name| terms.parse_class(name)));
    let deep = (0..5_000).fold(b, |inner, _| {
        let some = terms.class(Class::Some(role, inner));
        terms.class(Class::And([a, some].into()))
    });
    let not_b = terms.class(Class::Not(b));
    let denied = terms.class(Class::And([deep, not_b].into()));
    ontology.axioms.push(pincer_owl::Axiom::SubClassOf(deep, b));
    let mut tableau = tableau(&ontology, Tuning::SHIPPED, Control::default());
    let verdicts = [deep, denied, ClassId::THING].map(|class| tableau.is_satisfiable(&ontology.terms, class));
    assert_eq!(verdicts, [Ok(true), Ok(false), Ok(true)]);
}

#[test]
fn any_two_of_many_disjoint_classes_clash() {
    let names: Vec<String> = (0..2000).map(|number| format!("C{number}")).collect();
    let axioms = format!("DisjointClasses({})", names.join(" "));
    for (other, expected) in [(7, true), (8, false), (100, false), (1999, false)] {
        assert_eq!(is_satisfiable(&axioms, &format!("ObjectIntersectionOf(C7 C{other})")), Ok(expected));
    }
}

#[test]
fn an_interrupted_question_leaves_the_tableau_usable() {
    let mut ontology = Ontology::parse("SubClassOf(A ObjectSomeValuesFrom(r B))");
    let control = Control::default();
    let mut tableau = tableau(&ontology, Tuning::SHIPPED, control.clone());
    let class = ontology.terms.parse_class(
        "ObjectIntersectionOf(ObjectMinCardinality(300 r A) ObjectMinCardinality(300 r C) ObjectMaxCardinality(300 r))",
    );
    assert_eq!(tableau.is_consistent(), Ok(true));
    control.interrupt();
    assert_eq!(tableau.is_satisfiable(&ontology.terms, class), Err(Error::Interrupted));
    control.clear_interrupt();
    assert_eq!(tableau.is_satisfiable(&ontology.terms, class), Ok(true));
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(text)).join(" ")
}

/// A `Q` needs all the holes for its successors, so no hole is a `Q`. Anything else can be.
#[test]
fn what_holds_only_of_a_member_of_an_enumeration_is_no_lemma() {
    let holes = each(4, |it| format!("h{it}"));
    let pigeons = each(4, |it| format!("SubClassOf(Q ObjectSomeValuesFrom(r X{it})) SubClassOf(X{it} X)"));
    let one = "ObjectMaxCardinality(1 s)";
    let by_limit = format!("SubClassOf(Q ObjectIntersectionOf({one} ObjectSomeValuesFrom(s ObjectComplementOf(X))))");
    let places = [
        format!("SubClassOf(X ObjectOneOf({holes})) IrreflexiveObjectProperty(r)"),
        format!(
            "SubClassOf(X ObjectSomeValuesFrom(ObjectInverseOf(s) ObjectIntersectionOf(ObjectOneOf({holes}) {one}))) {by_limit}"
        ),
    ];
    for (places, tuning) in places.iter().flat_map(|places| variants().into_iter().map(move |it| (places, it))) {
        let text = format!("ClassAssertion(ObjectUnionOf(Q W) h0) {pigeons} DisjointClasses(X0 X1 X2 X3) {places}");
        let mut ontology = Ontology::parse(&text);
        let mut tableau = tableau(&ontology, tuning, Control::default());
        for (class, can_be) in [("ObjectIntersectionOf(Q ObjectOneOf(h0))", false), ("Q", true)] {
            let class = ontology.terms.parse_class(class);
            assert_eq!(tableau.is_satisfiable(&ontology.terms, class), Ok(can_be), "{places} {tuning:?}");
        }
    }
}

/// The stranger gets its node after a choice, and then has to find out alone that it is in `B`.
#[test]
fn a_jump_keeps_the_root_that_it_has_learnt_about() {
    let mut ontology = Ontology::parse(
        "SubClassOf(owl:Thing ObjectUnionOf(A B)) SubClassOf(A ObjectSomeValuesFrom(r ObjectIntersectionOf(C D)))
         DisjointClasses(C D) ClassAssertion(B a)",
    );
    let class = ontology
        .terms
        .parse_class("ObjectIntersectionOf(B ObjectUnionOf(ObjectHasValue(r stranger) ObjectHasValue(s stranger)))");
    for tuning in variants() {
        let mut tableau = tableau(&ontology, Tuning { hard_after: 0, longest_lemma: 0, ..tuning }, Control::default());
        assert_eq!(tableau.is_satisfiable(&ontology.terms, class), Ok(true), "{tuning:?}");
    }
}

/// A successor of `a` takes `hub` before that turns out to be its parent. It must then stand in for no other node, for
/// the hubs have room for only four elements.
#[test]
fn a_node_whose_neighbour_has_become_its_parent_leans_on_it() {
    refutes(
        "ClassAssertion(ObjectMinCardinality(2 r A) a) SubClassOf(A ObjectComplementOf(ObjectOneOf(a b)))
         SubClassOf(owl:Thing ObjectSomeValuesFrom(s ObjectOneOf(hub other))) DifferentIndividuals(a b)
         ClassAssertion(ObjectMaxCardinality(2 ObjectInverseOf(s)) hub)
         ClassAssertion(ObjectMaxCardinality(2 ObjectInverseOf(s)) other)",
        "ClassAssertion(ObjectMinCardinality(3 r A) b)",
    );
}
