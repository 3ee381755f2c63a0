//! On random ontologies, what a pattern lists is what holds when its variables are filled in and each case is asked.

use pincer_query::{Solutions, Term};
use pincer_reasoner::Session;
use pincer_testing::Fragment;

use crate::Ontology;

const INDIVIDUAL: &str = "?v a owl:NamedIndividual";
const CLASS: &str = "?v a owl:Class";
const ROLE: &str = "?v a owl:ObjectProperty FILTER(?v != owl:topObjectProperty)";
const DATA: &str = "?v a owl:DatatypeProperty FILTER(?v != owl:topDataProperty)";
const VALUE: &str = "VALUES ?v { -1 0 1 2 3 4 5 true false 'a' 'b' }";

/// A pattern, and the ranges of `?0`, `?1` and so on.
const PATTERNS: [(&str, &[&str]); 13] = [
    ("?0 a ?1", &[INDIVIDUAL, CLASS]),
    ("?0 ?1 ?2", &[INDIVIDUAL, ROLE, INDIVIDUAL]),
    ("?0 owl:sameAs ?1", &[INDIVIDUAL, INDIVIDUAL]),
    ("?0 owl:differentFrom ?1", &[INDIVIDUAL, INDIVIDUAL]),
    ("?0 rdfs:subClassOf ?1", &[CLASS, CLASS]),
    ("?0 owl:disjointWith ?1", &[CLASS, CLASS]),
    ("?0 rdfs:subPropertyOf ?1", &[ROLE, ROLE]),
    ("?0 owl:inverseOf ?1", &[ROLE, ROLE]),
    ("?0 owl:propertyDisjointWith ?1", &[DATA, DATA]),
    ("?0 rdfs:range ?1", &[ROLE, CLASS]),
    ("?0 a [ owl:onProperty ?1 ; owl:someValuesFrom ?2 ]", &[INDIVIDUAL, ROLE, CLASS]),
    ("?0 rdfs:domain ?1 . ?1 owl:equivalentClass ?2", &[DATA, CLASS, CLASS]),
    ("?0 ?1 ?2", &[INDIVIDUAL, DATA, VALUE]),
];

fn table(ontology: &mut Ontology, query: &str) -> Vec<Vec<String>> {
    let Solutions::Table { rows, .. } = ontology.answer(query).unwrap().solutions else { panic!("{query}") };
    rows.iter().map(|row| row.iter().flatten().map(Term::to_string).collect()).collect()
}

/// Numbers of all the exact types are written alike.
fn by_value(term: &str) -> String {
    let is_exact = !["#float>", "#double>", "\""].iter().any(|end| term.ends_with(end));
    term.split('"')
        .nth(1)
        .and_then(|text| text.parse::<f64>().ok())
        .filter(|_| is_exact)
        .map_or(term.into(), |it| it.to_string())
}

#[test]
fn patterns_list_what_holds() {
    pincer_testing::check(0..25, Fragment::EVERYTHING, |pincer_testing::Ontology { terms, axioms }| {
        let fresh = || {
            let session = Session::new(terms.clone(), axioms.clone());
            Ontology { session, annotations: Default::default(), is_existential: false, excludes_trivial: false }
        };
        let (mut lister, mut tester) = (fresh(), fresh());
        if !lister.session.is_consistent().unwrap() {
            return;
        }
        for (pattern, ranges) in PATTERNS {
            let listed = table(&mut lister, &format!("SELECT ?0 ?1 ?2 {{ {pattern} }}"));
            let listed: Vec<Vec<String>> =
                listed.iter().map(|row| row.iter().map(|it| by_value(it)).collect()).collect();
            let range = |(place, range): (usize, &&str)| format!("{{ {} }}", range.replace("?v", &format!("?{place}")));
            let product: String = ranges.iter().enumerate().map(range).collect();
            for case in table(&mut tester, &format!("SELECT ?0 ?1 ?2 {{ {product} }}")) {
                let fill = |text: String, (place, term): (usize, &String)| text.replace(&format!("?{place}"), term);
                let ground = case.iter().enumerate().fold(pattern.to_owned(), fill);
                let case: Vec<String> = case.iter().map(|term| by_value(term)).collect();
                let holds = tester.rows(&format!("ASK {{ {ground} }}")) == "true";
                assert_eq!(listed.contains(&case), holds, "{ground}");
            }
        }
    });
}
