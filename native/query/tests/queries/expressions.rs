//! Values in filters, aggregates and sorts. `JenaTest.java` has the random ones.

use crate::Ontology;

const PEOPLE: &str = r#"
    DataPropertyAssertion(:age :ann "070"^^xsd:int) DataPropertyAssertion(:age :bob "9"^^xsd:short)
    DataPropertyAssertion(:age :cy "70"^^xsd:integer) DataPropertyAssertion(:debt :bob "99999999999999999999"^^xsd:integer)
    DataPropertyAssertion(:born :ann "1955-03-04"^^xsd:date) DataPropertyAssertion(:born :bob "2016-11-30"^^xsd:date)
    DataPropertyAssertion(:seen :ann "2024-01-01T00:30:00+01:00"^^xsd:dateTimeStamp)
    AnnotationAssertion(rdfs:label :ann "Ann"@en-GB) ObjectPropertyAssertion(:knows :ann :bob)"#;

/// Each line is an expression, `=>`, and its value.
#[track_caller]
fn check_values(cases: &str) {
    let queries = cases.trim().lines().map(|line| format!("SELECT ({}", line.replacen("=>", "AS ?v) {} =>", 1)));
    Ontology::of("").check(&queries.collect::<Vec<_>>().join("\n"));
}

#[test]
fn numbers_are_exact() {
    check_values(
        r#"0/2.5 => 0.0
        1/3*2.54 => 0.84666666666666666666666582
        -2/3 => -0.666666666666666666666667
        1/1024/1024/1024 => 0.000000000931322574615478515625
        9223372036854775807 + 1 => 9223372036854775808
        10 -4-3 => 3
        0.1 + 0.2 = 0.3 && TRUE && !False && 1<2 => true
        1/0.0 =>
        1 NOT IN () => true"#,
    );
}

#[test]
fn times_compare_and_compute() {
    check_values(
        r#""2024-01-31"^^xsd:date + "P1M"^^xsd:duration => "2024-02-29"^^date
        "2024-03-01"^^xsd:date - "2024-02-01"^^xsd:date => "P29DT0H0M0.000S"^^duration
        "23:30:00"^^xsd:time + "PT1H"^^xsd:dayTimeDuration => "00:30:00"^^time
        "-0044"^^xsd:gYear < "1066"^^xsd:gYear && YEAR("-0044-03-15"^^xsd:date) = -44 => true
        xsd:gMonthDay("12345-06-07"^^xsd:date) => "--06-07"^^gMonthDay
        "P1M"^^xsd:duration < "P30D"^^xsd:duration =>
        "9223372036854775807"^^xsd:gYear + "P9223372036854775807M"^^xsd:duration =>
        "2020-01-01"^^xsd:date + "P700000000000000000Y"^^xsd:duration =>"#,
    );
}

#[test]
fn strings_are_searched_and_replaced() {
    check_values(
        r#"REPLACE("abc", "(b)", "$1_$10\\$") => "ab_b0$c"
        REPLACE("abc", "b", "$") =>
        REGEX("line\n", "e$") && REGEX("aa", "(.)\\1") && !REGEX("é", "\\w") && REGEX("a.", "a.", "q") => true
        "\u00e9\uD83E\uDD80" = 'é🦀' => true
        STRLEN(STRUUID()) = 36 && UUID() != UUID() && NOW() = NOW() && RAND() < 1 => true
        BNODE("a") = BNODE("a") && BNODE() != BNODE() => true"#,
    );
}

#[test]
fn the_standard_holds_where_jena_breaks_it() {
    check_values(
        r#"!0.0 && 0e0 = -0e0 => true
        "NaN"^^xsd:double = "NaN"^^xsd:double || "NaN"^^xsd:double > 1 => false
        ROUND(1e300) => 1.0E300
        SUBSTR("abc", 0) => "abc"
        REGEX("ab", "a b", "x") => true
        "2020-03-01+02:00"^^xsd:date > "2020-02-29Z"^^xsd:date => true"#,
    );
}

#[test]
fn the_values_of_the_ontology_keep_their_spelling() {
    Ontology::of(PEOPLE).check(
        r#"SELECT (STR(?a) AS ?s) (DATATYPE(?a) AS ?t) { :ann :age ?a } => "070" int
        SELECT (MIN(?a) AS ?m) (SUM(?a) AS ?s) { ?x :age ?a } => "9"^^short 149
        SELECT ?x { { SELECT (MAX(?a) AS ?m) { ?y :age ?a } } ?x :age ?m } => ann, cy
        SELECT ?x { ?x :age ?m { SELECT (MAX(?a) AS ?m) { ?y :age ?a } } } => ann, cy
        SELECT ?x { VALUES ?a { 70 70.0 } ?x :age ?a } => ann, ann, cy, cy
        SELECT ?x { ?x :debt ?d FILTER(?d > 1) } => bob
        SELECT ?x (YEAR(?b) AS ?y) { ?x :born ?b FILTER(?b < "2000-01-01"^^xsd:date) } => ann 1955
        SELECT ?x { ?x :seen ?t FILTER(?t < "2024-01-01T00:00:00Z"^^xsd:dateTime) } => ann
        SELECT ?x { ?x rdfs:label ?l FILTER(LANG(?l) = "en-GB") } => ann
        SELECT (GROUP_CONCAT(?y; SEPARATOR="|") AS ?all) { ?x :knows ?y } => "bob"
        SELECT ?k (COUNT(*) AS ?n) { ?x :age ?a } GROUP BY (?x AS ?k) ORDER BY DESC(?k) LIMIT 1 => cy 1"#,
    );
}

#[test]
fn values_of_all_kinds_sort() {
    Ontology::of("").check(
        r#"SELECT * { VALUES ?v { "9 m" 10 UNDEF :a 9.5 true "NaN"^^xsd:double "10 m" 2e0 "a"@en "x"^^:t } } ORDER BY ?v => , a, 2e0, 9.5, 10, "NaN"^^double, true, "10 m", "9 m", "a"@en, "x"^^t
        SELECT * { VALUES (?a ?b) { (1 1) (2 1) (1 2) } } ORDER BY ?b DESC(?a) OFFSET 1 => 1 1, 1 2"#,
    );
}

#[test]
fn an_expression_that_cannot_work_gets_a_warning() {
    Ontology::of(PEOPLE).check_warnings(
        r#"?x :born ?b FILTER(?b < "2000-01-01") => line 1: an expression had no value
        ?x :born ?b BIND(?b * 2 AS ?c) => had no value
        ?x :born ?b FILTER(?b = "2000-13-01"^^xsd:date || true) => is no value of its datatype
        ?x :age ?age FILTER(?agee > 1) => nothing in the query gives ?agee a value
        VALUES ?t { "a" "a b" } BIND(IRI(CONCAT("urn:", ?t)) AS ?i) => "urn:a b", which is no IRI
        ?x ?p ?v FILTER(?v > 1000) =>
        ?x :age ?a OPTIONAL { ?x :knows :cy ; :born ?b } BIND(YEAR(?b) AS ?y) =>"#,
    );
}
