use crate::{FAMILY, Ontology};

fn existential(axioms: &str) -> Ontology {
    Ontology { is_existential: true, ..Ontology::of(axioms) }
}

#[test]
fn trees_of_blank_nodes_match_unnamed_things() {
    existential(FAMILY).check(
        r#"?x :child [] => ann, bob, eve
        ?x :kin [] => ann, bob, cy, eve
        ?x :child _:c . ?y :child _:c => ann ann, bob bob, eve eve
        :eve :child [ a ?c ] => Person, Thing
        ?x :child [ :age ?a ] => ann 40
        ?x :age [] => ann, bob
        ?x :child _:c . _:c owl:sameAs ?y => ann bob, bob cy
        ?x :child [ owl:differentFrom :ann ] => ann
        ?x :parent [ rdfs:label "Ann" ] => bob
        ASK { [] :parent :eve } => true
        ASK { [] a :Man ; :parent [ a :Mother ] } => true
        ASK { [] a :Woman ; :parent [] } => false"#,
    );
}

#[test]
fn a_match_may_differ_from_model_to_model() {
    let axioms = "ObjectPropertyAssertion(:p :a :b) ObjectPropertyAssertion(:p :a :c) ObjectPropertyAssertion(:p :b :c)
        ObjectPropertyAssertion(:p :c :d) ClassAssertion(:A :b) ClassAssertion(ObjectComplementOf(:A) :d)";
    let pattern = "?x :p [ a :A ; :p [ a [ owl:complementOf :A ] ] ]";
    assert_eq!(existential(axioms).rows(pattern), "a");
    assert_eq!(Ontology::of(axioms).rows(pattern), "");
}

#[test]
fn what_is_no_tree_is_refused() {
    existential(FAMILY).check_errors(
        "ASK { _:a :kin _:b . _:b :kin _:c . _:c :kin _:a } => cycle
        ASK { _:a :kin _:b ; :child _:b } => cycle
        ASK { ?x :age _:v . ?y :age _:v } => data value
        ASK { ?x ?p [] } => property variable
        ASK { ?x :child+ [] } => path
        ASK { ?x a [ owl:oneOf (_:a) ] } => expression",
    );
}
