use std::time::Instant;

use pincer_reasoner::Error;

use crate::{FAMILY, Ontology};

#[test]
fn what_has_no_complete_answer_is_refused() {
    Ontology::of(FAMILY).check_errors(
        "SELECT * FROM <urn:other> { ?x a :Man } => FROM
        ASK { FILTER EXISTS { SERVICE SILENT <urn:other> { ?x a :Man } } } => SERVICE
        ASK { GRAPH ?g { ?x a :Man } } => GRAPH
        DESCRIBE :ann => DESCRIBE
        ASK { ?x !:child ?y } => property variable
        ASK { ?r owl:onProperty :child } => RDF syntax
        ASK { ?r a owl:Restriction } => RDF syntax
        ASK { [] owl:onProperty :child ; owl:someValuesFrom ?c } => part of no axiom
        ASK { ?c owl:unionOf ?list } => list
        ASK { ?x a [ owl:onProperty :child ; owl:minCardinality ?n ] } => literal
        ASK { ?x owl:topDataProperty ?v } => every value
        ASK { FILTER(:f(1)) } => function",
    );
}

#[test]
fn a_malformed_query_gets_its_cause() {
    Ontology::of(FAMILY).check_errors(
        r#"SELECT * { ?x a } => error at 1:
        SELECT * { ?x a pets:Cat } => `pets:`
        INSERT DATA { :a a :Man } => update
        ASK { ?x a [ owl:onProperty :child ] } => restricts its property to nothing
        ASK { ?x a [ owl:someValuesFrom :Man ] } => owl:someValuesFrom
        ASK { ?x a [ owl:onProperty :child ; owl:minQualifiedCardinality 1 ] } => without an owl:onClass
        ASK { ?x a _:c . _:c owl:complementOf _:c } => contains itself
        ASK { ?x a [ owl:onProperty :grandchild ; owl:maxCardinality 1 ] } => outside OWL 2 DL
        ASK { ?x a [ owl:onProperty :age ; owl:someValuesFrom :Man ] } => mixes
        ASK { ?x :age "old"^^xsd:int } => not a valid"#,
    );
}

#[test]
fn long_queries_fit_the_stack_or_are_refused() {
    let mut ontology = Ontology::of(FAMILY);
    let unions = vec!["{ ?x a :Man }"; 1000].join(" UNION ");
    assert_eq!(ontology.rows(&format!("SELECT DISTINCT ?x {{ {unions} }}")), "bob");
    let deep = format!("ASK {} {}", "{".repeat(100_000), "}".repeat(100_000));
    assert!(matches!(ontology.answer(&deep), Err(Error::Invalid(cause)) if cause.contains("levels")));
}

#[test]
fn limits_and_inconsistency_end_a_query() {
    let mut ontology = Ontology::of(FAMILY);
    ontology.check("?x a :Man => bob");
    ontology.session.control().interrupt();
    assert_eq!(ontology.answer("ASK { ?x a :Man }"), Err(Error::Interrupted));
    ontology.check("?x a :Man => bob");
    ontology.session.control().set_deadline(Some(Instant::now()));
    assert_eq!(ontology.answer("ASK { ?x a :Man }"), Err(Error::TimedOut));
    assert_eq!(Ontology::of("ClassAssertion(owl:Nothing :a)").answer("ASK {}"), Err(Error::Inconsistent));
}
