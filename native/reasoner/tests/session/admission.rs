//! Ontologies a little outside OWL 2 DL.

use pincer_reasoner::{Effect, Error};
use pincer_testing::{Fragment, Parse, check};

use crate::{assert_entailments, entails, open, session};

#[track_caller]
fn assert_warning(axioms: &str, effect: Effect, words: &[&str]) {
    let mut it = session(axioms);
    let [warning] = it.warnings().to_vec().try_into().expect("one warning");
    assert_eq!(warning.effect, effect, "{warning}");
    words.iter().for_each(|word| assert!(warning.to_string().contains(word), "{warning} lacks {word}"));
    assert!(it.axioms().any(|axiom| *axiom == warning.axiom));
    assert_eq!(it.is_consistent(), Ok(true));
    it.set_strict(true);
    assert!(matches!(it.is_consistent(), Err(Error::Invalid(text)) if text.contains(&warning.reason)));
}

#[test]
fn an_ontology_within_owl_2_dl_has_no_warning() {
    check(0..2000, Fragment::EVERYTHING, |ontology| assert_eq!(open(ontology).warnings(), []));
}

#[test]
fn a_warning_names_the_chain_that_makes_a_property_non_simple() {
    let axioms = "SubObjectPropertyOf(ObjectPropertyChain(p q) r) SubObjectPropertyOf(r s) FunctionalObjectProperty(s)";
    assert_warning(axioms, Effect::LeftOut, &["#s> must be simple", "ObjectPropertyChain", "FunctionalObjectProperty"]);
    assert_warning(
        "SubClassOf(A ObjectMaxCardinality(2 owl:topObjectProperty))",
        Effect::LeftOut,
        &["topObjectProperty"],
    );
}

#[test]
fn a_cardinality_on_a_non_simple_property_keeps_what_it_can() {
    let axioms =
        "TransitiveObjectProperty(r) EquivalentClasses(A ObjectIntersectionOf(B ObjectExactCardinality(2 r C)))";
    assert_warning(axioms, Effect::Weakened, &["TransitiveObjectProperty"]);
    assert_entailments(axioms, &["SubClassOf(A B)", "SubClassOf(A ObjectSomeValuesFrom(r C))"], &["SubClassOf(B A)"]);
    let exact = "TransitiveObjectProperty(r) SubClassOf(A ObjectMinCardinality(2 r ObjectOneOf(a)))";
    assert_warning(exact, Effect::Kept, &[]);
    assert_entailments(exact, &["SubClassOf(A owl:Nothing)"], &[]);
    let mut it = session(exact);
    assert_eq!(it.object_property_taxonomy().unwrap().nodes().len(), 4);
}

#[test]
fn weakening_adds_no_consequence() {
    // Where a property has no two edges in a row it is transitive, so the second ontology entails the first.
    check(0..400, Fragment { data: false, rules: false, ..Fragment::EVERYTHING }, |mut ontology| {
        let mut stronger = ontology.clone();
        ontology.axioms.extend(ontology.terms.parse_axioms("TransitiveObjectProperty(r0)"));
        let no_path = "ObjectPropertyRange(r0 ObjectAllValuesFrom(r0 owl:Nothing))";
        stronger.axioms.extend(stronger.terms.parse_axioms(no_path));
        let classes = ontology.classes();
        let (mut weakened, mut stronger) = (open(ontology), open(stronger));
        if stronger.is_consistent().unwrap() {
            for (&sub, &sup) in classes.iter().flat_map(|sub| classes.iter().map(move |sup| (sub, sup))) {
                let goal = [pincer_owl::Axiom::SubClassOf(sub, sup)];
                assert!(!weakened.entails(&goal).unwrap() || stronger.entails(&goal).unwrap());
            }
        }
    });
}

#[test]
fn only_the_chain_that_closes_a_cycle_is_left_out_whatever_the_order() {
    let chains = [
        "SubObjectPropertyOf(ObjectPropertyChain(r s) s)",
        "SubObjectPropertyOf(ObjectPropertyChain(s r) r)",
        "SubObjectPropertyOf(ObjectPropertyChain(r s) t) TransitiveObjectProperty(r)",
    ];
    for axioms in [chains.join(" "), [chains[2], chains[1], chains[0]].join(" ")] {
        assert_warning(&axioms, Effect::LeftOut, &["not regular", "#s> <http://example.org/test#r>)"]);
        assert_entailments(
            &axioms,
            &["SubObjectPropertyOf(ObjectPropertyChain(r r s s) owl:topObjectProperty)", chains[0]],
            &[],
        );
    }
    assert_warning("SubObjectPropertyOf(ObjectPropertyChain(r s r) r)", Effect::LeftOut, &["only once"]);
    assert_eq!(session("SubObjectPropertyOf(ObjectPropertyChain(owl:topObjectProperty r owl:topObjectProperty) owl:topObjectProperty)").warnings(), []);
}

#[test]
fn flawed_data() {
    let literal = "DataPropertyDomain(d A) DataPropertyAssertion(d a \"ten\"^^xsd:integer)";
    assert_warning(literal, Effect::Weakened, &["ten"]);
    assert_entailments(literal, &["ClassAssertion(A a)"], &[]);
    let facet = "DataPropertyRange(d DatatypeRestriction(xsd:integer xsd:pattern \"1\" xsd:length 1))";
    assert_warning(facet, Effect::Weakened, &[]);
    assert_entailments(facet, &["DataPropertyRange(d xsd:integer)"], &[]);
    assert_warning("DatatypeDefinition(xsd:int xsd:long)", Effect::LeftOut, &["xsd:int"]);
    assert_warning("DatatypeDefinition(T xsd:long) DatatypeDefinition(T xsd:string)", Effect::LeftOut, &["#T"]);
    assert_warning("DataPropertyAssertion(owl:topDataProperty a 1)", Effect::LeftOut, &["owl:topDataProperty"]);
}

#[test]
fn unusual_names_are_kept() {
    assert_warning("DataPropertyRange(d xsd:date) DataPropertyRange(e xsd:date)", Effect::Kept, &["xsd:date"]);
    assert_warning("DataPropertyAssertion(d a \"x\"^^Unknown)", Effect::Kept, &["#Unknown"]);
    assert_warning("ObjectPropertyAssertion(p a a) DataPropertyAssertion(p a 1)", Effect::Kept, &["#p", "both"]);
    assert_warning("DatatypeDefinition(T xsd:int) SubClassOf(T A)", Effect::Kept, &["#T", "both"]);
}

#[test]
fn rules_that_cannot_run_are_left_out() {
    for (rule, word) in [
        ("Body(DataPropertyAtom(d ?x ?v) BuiltInAtom(swrlb:guess ?v)) Head(ClassAtom(A ?x))", "guess"),
        ("Body(ClassAtom(A ?x)) Head(ObjectPropertyAtom(r ?x ?y))", "#y"),
        ("Body(ClassAtom(A ?x)) Head(DataPropertyAtom(d ?x ?v))", "#v"),
        ("Body(ClassAtom(A ?x) BuiltInAtom(swrlb:lessThan ?v 1)) Head(ClassAtom(B ?x))", "lessThan"),
        ("Body(DataPropertyAtom(d ?x ?x)) Head(ClassAtom(B ?x))", "both"),
    ] {
        assert_warning(&format!("DLSafeRule({rule})"), Effect::LeftOut, &[word]);
    }
}

#[test]
fn the_entities_of_what_is_left_out_stay() {
    let mut it = session("TransitiveObjectProperty(r) SubClassOf(A ObjectMaxCardinality(1 r B))");
    assert_eq!(it.class_taxonomy().unwrap().nodes().len(), 4);
}

#[test]
fn a_question_outside_owl_2_dl_is_an_error() {
    let mut it = session("TransitiveObjectProperty(r)");
    for text in
        ["ObjectHasSelf(r)", "DataHasValue(d \"x\"^^xsd:int)", "DataSomeValuesFrom(owl:topDataProperty xsd:int)"]
    {
        let class = it.terms_mut().parse_class(text);
        assert!(matches!(it.is_satisfiable(class), Err(Error::Invalid(_))), "{text}");
    }
}

#[test]
fn an_edit_to_the_role_box_changes_what_is_admitted() {
    let mut it = session("FunctionalObjectProperty(r) ObjectPropertyAssertion(r a b) ObjectPropertyAssertion(r a c)");
    let transitive = it.terms_mut().parse_axioms("TransitiveObjectProperty(r)");
    assert!(entails(&mut it, "SameIndividual(b c)"));
    it.update(transitive.clone(), &[]);
    assert!(!entails(&mut it, "SameIndividual(b c)"));
    assert_eq!((it.warnings().len(), it.axioms().count()), (1, 4));
    it.update(Vec::new(), &transitive);
    assert!(entails(&mut it, "SameIndividual(b c)"));
    assert_eq!((it.warnings().len(), it.axioms().count()), (0, 3));
}

#[test]
fn removing_what_was_never_given_leaves_a_replacement_alone() {
    let mut it = session("DataPropertyDomain(d A) DataPropertyAssertion(d a \"ten\"^^xsd:integer)");
    assert!(entails(&mut it, "ClassAssertion(A a)"));
    let absent = it.terms_mut().parse_axioms("ClassAssertion(DataSomeValuesFrom(d rdfs:Literal) a)");
    it.update(Vec::new(), &absent);
    assert!(entails(&mut it, "ClassAssertion(A a)"));
}
