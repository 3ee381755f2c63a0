//! Data values that are computed or left over, and unique names.

use crate::Ontology;

#[test]
fn values_join_however_they_are_spelled() {
    Ontology::of(r#"DataPropertyAssertion(:p :a "01"^^xsd:int) DataPropertyAssertion(:q :b "1.0"^^xsd:decimal)"#)
        .check(
            r#"SELECT ?x ?y { ?x :p ?v . ?y :q ?v } => a b
        ?x :p 1 => a
        ?x ?r 1 => a p, b q
        :a :p ?v => "01"^^int"#,
        );
}

#[test]
fn a_decimal_with_an_exponent_is_a_number() {
    let mut ontology = Ontology::of(r#"DataPropertyAssertion(:p :a "25e-2"^^xsd:decimal)"#);
    assert_eq!(ontology.rows("SELECT ?x { ?x :p ?v FILTER(4 * ?v = 1) }"), "a");
}

#[test]
fn a_value_that_is_the_only_one_left_is_listed() {
    let between = |low: u8, high: u8| {
        format!(
            r#"DatatypeRestriction(xsd:integer xsd:minExclusive "{low}"^^xsd:int xsd:maxExclusive "{high}"^^xsd:int)"#
        )
    };
    let some = |range: &str| format!("ClassAssertion(DataSomeValuesFrom(:p {range}) :a)");
    let (boolean, truth) = (some("xsd:boolean"), r#""true"^^xsd:boolean"#);
    let cases = [
        (some(&between(3, 5)), "4"),
        (some(&between(3, 6)), ""),
        (format!("{} DataPropertyRange(:p {})", some(&between(3, 90)), between(0, 5)), "4"),
        (format!("ClassAssertion(DataMinCardinality(2 :p {}) :a)", between(3, 6)), "4, 5"),
        (
            format!("ClassAssertion(ObjectComplementOf(DataAllValuesFrom(:p DataComplementOf({}))) :a)", between(3, 5)),
            "4",
        ),
        (boolean.clone(), ""),
        (format!("{boolean} NegativeDataPropertyAssertion(:p :a {truth})"), "false"),
        (format!("{boolean} DisjointDataProperties(:p :q) DataPropertyAssertion(:q :a {truth})"), "false"),
        (
            format!(
                r#"{} SubDataPropertyOf(:p :f) SubDataPropertyOf(:q :f) FunctionalDataProperty(:f)
                DataPropertyAssertion(:q :a "x")"#,
                some("rdfs:Literal")
            ),
            r#""x""#,
        ),
        (
            r#"ClassAssertion(ObjectOneOf(:b :c) :a) DataPropertyAssertion(:p :b "x") DataPropertyAssertion(:p :c "x")
            DataPropertyAssertion(:p :c "y")"#
                .to_owned(),
            r#""x""#,
        ),
    ];
    for (axioms, values) in cases {
        assert_eq!(Ontology::of(&axioms).rows(":a :p ?v"), values, "{axioms}");
    }
}

fn computing(call: &str, arguments: &str) -> Ontology {
    Ontology::of(&format!(
        r#"DataPropertyAssertion(:p :a "9"^^xsd:integer) DataPropertyAssertion(:q :a "0.5"^^xsd:decimal)
        DLSafeRule(Body(DataPropertyAtom(:p Variable(:x) Variable(:n)) DataPropertyAtom(:q Variable(:x) Variable(:half))
            BuiltInAtom(<http://swrl.stanford.edu/ontologies/built-ins/3.4/swrlm.owl#{call}> Variable(:r) {arguments}))
        Head(DataPropertyAtom(:result Variable(:x) Variable(:r))))"#
    ))
}

#[test]
fn rules_compute_roots_logarithms_and_formulas() {
    let formula = |text: &str| ("eval", format!(r#""{text}" Variable(:half) Variable(:n)"#));
    let cases = [
        (("sqrt", "Variable(:n)".to_owned()), Some(3.0)),
        (("log", "Variable(:n)".to_owned()), Some(9_f64.log10())),
        (("sqrt", r#""-1"^^xsd:int"#.to_owned()), None),
        (("eval", r#""1e2 / 4 / 5""#.to_owned()), Some(5.0)),
        (formula("n - half - 1"), Some(7.5)),
        (formula("-n^half + 2^3^2"), Some(509.0)),
        (formula("2n (half + 1) % 5"), Some(2.0)),
        (formula("if(n > 8 && !(half == 1), log(100), 0) * cos(pi)"), Some(-2.0)),
        (formula("round(2 + half) + 10 round(3 + half) + 100 round(-half - 2)"), Some(-158.0)),
        (formula("round(half / 2, 1)"), Some(0.2)),
        (formula("round(1250, -2.9)"), Some(1200.0)),
        (formula("sqrt(-n)"), None),
    ];
    for ((call, arguments), result) in cases {
        let mut ontology = computing(call, &arguments);
        assert_eq!(ontology.session.warnings(), []);
        let rows = ontology.rows("SELECT (STR(?r) AS ?text) { :a :result ?r }");
        assert_eq!(rows.trim_matches('"').parse().ok(), result, "{arguments}");
        let rule = ontology.session.axioms().last().unwrap().clone();
        assert_eq!(ontology.session.entails(&[rule]), Ok(true));
    }
}

#[test]
fn a_rule_with_a_bad_formula_is_left_out_with_the_reason() {
    for (formula, reason) in [("n +", "at the end"), ("m + 1", r#""m" is not among"#), ("rand(1)", "no function")] {
        let mut ontology = computing("eval", &format!(r#""{formula}" Variable(:n)"#));
        let warnings = ontology.session.warnings();
        assert!(matches!(warnings, [only] if only.reason.contains(reason)), "{warnings:?}");
    }
}

#[test]
fn unique_names_follow_the_edits() {
    let mut ontology = Ontology::of("ObjectPropertyAssertion(:p :a :b) ObjectPropertyAssertion(:p :a :c)");
    let busy = "?x a [ owl:onProperty :p ; owl:minCardinality 2 ]";
    let axioms: Vec<_> = ontology.session.axioms().cloned().collect();
    ontology.session.set_unique_names(true);
    assert_eq!(ontology.rows(busy), "a");
    ontology.session.update(Vec::new(), &axioms[1..]);
    ontology.check(":a owl:differentFrom ?x => b");
    ontology.session.update(axioms[1..].to_vec(), &[]);
    ontology.check(":a owl:differentFrom ?x => b, c");
    ontology.session.set_unique_names(false);
    assert_eq!((ontology.rows(busy), ontology.session.axioms().count()), (String::new(), 2));
}
