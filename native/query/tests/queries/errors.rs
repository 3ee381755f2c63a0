//! What a malformed query is told.

use pincer_query::Query;

use crate::{FAMILY, Ontology};

#[test]
fn the_line_is_shown_with_a_mark() {
    let error = Query::parse("SELECT * {\r\n\t?é a ?c # no stop\r\n\t?c ?p ?o }").unwrap_err().to_string();
    let lines: Vec<&str> = error.lines().collect();
    assert!(lines[0].starts_with("error at 2:9: a full stop is missing"), "{error}");
    assert_eq!(lines[1..], [" 2 |  ?é a ?c # no stop", "   |         ^"]);
    let long = Query::parse(&format!("ASK {{ {0} oops {0} }}", "?a ?b ?c . ".repeat(500))).unwrap_err().to_string();
    assert!(long.len() < 400 && long.contains("oops ?a"), "{long}");
}

#[test]
fn the_likely_cause_is_named() {
    Ontology::of(FAMILY).check_errors(
        r#"ASK { ?x a :Man :age ?a } => or a `;`
        ASK { ?x a :Man ; ?y a :Woman } => is a full stop missing
        ASK { ?x a Man } => `Man` needs a prefix
        ASK { ?x rdsf:label ?l } => the prefix `rdsf:` is declared neither by the query nor by the ontology; did you mean `rdfs:`?
        ASK { ?x a http://e/A } => angle brackets
        ASK { ?x a <Man> } => relative
        ASK { ?x a <http://e/A B> } => has no spaces
        ASK { ?x a :Man => this `{` is not closed
        ASK { FILTER((1 + 2) } => the `(` of line 1 is not closed
        ASK { ?x rdfs:label "Ann } => string is not closed
        ASK { ?x rdfs:label “Ann” } => straight quotes
        ASK { FILTER(REGEX("a", "\d")) } => write `\\`
        ASK { FILTER(REGEX("a", "(")) } => regular expression
        ASK { FILTER(1 == 1) } => equality is `=`
        ASK { FILTER(true AND true) } => `&&`
        ASK { FILTER ?x > 1 } => in brackets
        ASK { FILTER(CONTAIN("a")) } => did you mean `CONTAINS`?
        ASK { FILTER(SUBSTR("a")) } => is 2 or 3, not 1
        ASK { FILTER(COUNT(?x) > 1) } => only in SELECT, HAVING
        ASK { ?x a :Man OPTINAL { ?x :age ?a } } => did you mean `OPTIONAL`?
        ASK { ?x a :Man LIMIT 1 } => after the `}`
        ASK { ?x a ?c BIND(1 AS ?c) } => ?c has a value already
        ASK { _:a a :Man OPTIONAL { _:a :age ?a } } => another pattern
        ASK { VALUES (?a ?b) { (1) } } => each of the 2 variables
        SELCT * {} => did you mean `SELECT`?
        @prefix e: <urn:e> . ASK {} => SPARQL writes `PREFIX`
        SELECT ?a, ?b {} => no commas
        SELECT COUNT(?a) {} => brackets and a name
        SELECT ?x ?c { ?x a ?c } GROUP BY ?c => ?x is not grouped by
        SELECT * { ?x a ?c } LIMIT 1 ORDER BY ?x => in the order
        SELECT * { ?x a ?c } ORDER BY ?x DESC => `DESC(?x)`
        CONSTRUCT { ?x :p/:q ?y } { ?x :kin ?y } => no paths"#,
    );
}

#[test]
fn a_refusal_speaks_only_of_what_was_written() {
    let mut family = Ontology::of(FAMILY);
    for path in ["rdf:rest*", "owl:unionOf+", "owl:unionOf/rdf:rest*/rdf:first", "rdfs:subClassOf/owl:onProperty"] {
        let error = family.answer(&format!("ASK {{ ?a {path} ?b }}")).unwrap_err().to_string();
        let cause = error.lines().next().unwrap();
        assert!(!cause.contains(['?', '_']) && error.contains(path) && error.ends_with('^'), "{error}");
    }
}

#[test]
fn no_part_of_a_query_makes_it_panic() {
    let text = r#"BASE <urn:b/> PREFIX é: <c#> SELECT DISTINCT ?x (SUM(-?a*+1.e2) AS ?s) { ?x é:a\.b%20|^(a/:kin?)* [ :age
        ?a , """é\u00e9"""@en ; ], (1 _:b) FILTER(?a<=.5&&NOT EXISTS{}) VALUES ?v {UNDEF '1'^^xsd:int} } GROUP BY ?x LIMIT 1"#;
    let mut family = Ontology::of(FAMILY);
    let mut errors = 0;
    for (position, character) in text.char_indices() {
        let (before, after) = (&text[..position], &text[position + character.len_utf8()..]);
        errors += [before.to_owned(), [before, after].concat()].iter().filter(|it| family.answer(it).is_err()).count();
    }
    assert!(errors > text.len());
}
