//! Any query can be stopped, and a long one costs no more than its length.

use std::ops::ControlFlow;
use std::time::Duration;

use pincer_query::Query;
use pincer_reasoner::Error;

use crate::{FAMILY, NAMESPACE, Ontology};

const ENDLESS: &str = "?a a :A . ?b a :A . ?c a :A . ?d a :A . ?e a :A . ?f a :A";

fn crowd() -> Ontology {
    Ontology::of(&(0..300).map(|it| format!("ClassAssertion(:A :a{it})")).collect::<String>())
}

#[test]
fn a_time_out_ends_every_kind_of_loop() {
    let mut crowd = crowd();
    let whole = "CONCAT(STR(?a), STR(?b), STR(?c), STR(?d), STR(?e), STR(?f))";
    for query in [
        format!("SELECT * {{ {ENDLESS} }} ORDER BY ?c"),
        format!("ASK {{ {ENDLESS} FILTER({whole} = '') }}"),
        format!("ASK {{ FILTER(COALESCE(EXISTS {{ {ENDLESS} FILTER({whole} = '') }}, true) || true) }}"),
        format!("SELECT (COUNT(*) AS ?n) {{ {ENDLESS} }}"),
        format!("SELECT DISTINCT ?a {{ {ENDLESS} }}"),
        format!("ASK {{ ?a a :A MINUS {{ {ENDLESS} }} }}"),
        format!("CONSTRUCT {{ :a :b :c }} {{ {ENDLESS} }}"),
        format!("ASK {{ {} FILTER(RAND() > 1) }}", "{ {} UNION {} }".repeat(60)),
    ] {
        crowd.session.control().set_timeout(Some(Duration::from_millis(20)));
        assert_eq!(crowd.answer(&query), Err(Error::TimedOut), "{query}");
    }
    crowd.session.control().set_timeout(None);
    crowd.check("ASK { :a1 a :A } => true");
}

#[test]
fn rows_come_as_they_are_found() {
    let Ontology { mut session, annotations, .. } = crowd();
    let (control, mut rows) = (session.control().clone(), 0);
    let query = Query::parse(&format!("PREFIX : <{NAMESPACE}> CONSTRUCT {{ [] :p ?a }} {{ {ENDLESS} }}")).unwrap();
    let outcome = query.for_each_row(&mut session, &annotations, |_| {
        rows += 1;
        control.interrupt();
        ControlFlow::Continue(())
    });
    assert!(outcome == Err(Error::Interrupted) && rows > 0);
    assert_eq!(query.for_each_row(&mut session, &annotations, |_| ControlFlow::Break(())), Ok(Vec::new()));
}

#[test]
fn values_that_grow_without_end_are_refused() {
    let doubled = |first: &str, next: &str| {
        let steps = (0..60).map(|it| format!("BIND({} AS ?v{})", next.replace('?', &format!("?v{it}")), it + 1));
        format!("ASK {{ BIND({first} AS ?v0) {} }}", steps.collect::<String>())
    };
    let backtracking = format!(r#"ASK {{ FILTER(REGEX("{}", "^(a*)*\\1(?=b)")) }} => backtracks"#, "a".repeat(60));
    let cases = [
        doubled("'a'", "CONCAT(?, ?, ?, ?, ?)") + "=> string of over",
        doubled("3", "? * ?") + "=> digits",
        backtracking,
    ];
    Ontology::of("").check_errors(&cases.join("\n"));
}

/// Each would never end if its cost doubled with each part.
#[test]
fn long_queries_are_answered() {
    let mut family = Ontology::of(FAMILY);
    let nested = |opening: &str, closing: &str| format!("{}?l{}", opening.repeat(100), closing.repeat(100));
    let repeated = |part: fn(usize) -> String| (0..2000).map(part).collect::<String>();
    for part in [
        repeated(|it| format!("OPTIONAL {{ ?x :age ?a{it} }}")),
        repeated(|it| format!("BIND(STRLEN(?l) AS ?a{it}) FILTER EXISTS {{ ?x :age ?b{it} }}")),
        format!("FILTER({} true)", repeated(|it| format!("?l = '{it}' ||"))),
        format!("FILTER({} 1)", repeated(|it| format!("{it} +"))),
        format!("FILTER({})", nested("REPLACE(", ", 'b', 'c')")),
        format!("FILTER({})", nested("SUBSTR(", ", 1)")),
        format!("FILTER({})", nested("!(", ")")),
    ] {
        assert_eq!(family.rows(&format!("SELECT ?x {{ ?x a :Woman ; rdfs:label ?l {part} }}")), "ann");
    }
}
