use pincer_io::{Reader, Source};

use crate::{sample, try_read};

#[test]
fn an_error_names_the_place_and_the_cause() {
    for (text, error) in [
        ("", "in:1:1: the file is empty, or holds only comments"),
        ("\nHello, world", "in:2:1: no ontology syntax starts with `Hello, world`"),
        ("%PDF\x01", "in:1:1: this is binary data, not an ontology"),
        ("<!DOCTYPE html>\n<html>", "in:2:7: this is a web page, not an ontology"),
        ("Ontology(\n SubClassOf(<ä> x:b))", "in:2:17: the prefix `x:` is not declared"),
        ("Ontology(SubClassOf(<a>))", "in:1:24: expected a class expression, found `)`"),
        ("Ontology(SubClassOf(<a <b>))", "in:1:21: this IRI has no closing `>`"),
        ("Ontology(Subclass(<a> <b>))", "in:1:19: `Subclass` is not a kind of axiom"),
        (
            "Ontology(SubClassOf(<a> <b>)",
            "in:1:29: the text ends too early: expected an axiom or the ontology's closing `)`",
        ),
        ("Ontology() \u{1B}[2J", "in:1:12: expected nothing after the closing `)`, found `\\u{1b}[2J`"),
        ("Class: <a>\n  Domain: <b>", "in:2:3: expected a keyword that belongs here, found `Domain:`"),
        ("[Term]\nid: A:1\nis_a:", "in:3: `is_a:` has too few values"),
        ("[Term]\nname: x", "in:1: this stanza has no `id:`"),
        (
            "Ontology(SubClassOf(<a> ObjectMinCardinality(4294967296 <r>)))",
            "in:1:46: the cardinality 4294967296 is over the limit of 4294967295",
        ),
    ] {
        assert_eq!(try_read(text).unwrap_err(), error);
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    for extension in ["ofn", "rdf", "owx"] {
        let text = sample(extension);
        for end in (0..text.trim_end().len()).step_by(37) {
            let error = try_read(&text.as_bytes()[..end]).expect_err(extension);
            assert!(error.strip_prefix("in:").unwrap().starts_with(char::is_numeric), "{error}");
        }
    }
}

/// A document in each syntax that nests, with one axiom of this depth.
fn nested(depth: usize) -> [String; 5] {
    let around = |open: &str, middle: &str, close: &str| [&open.repeat(depth), middle, &close.repeat(depth)].concat();
    let namespaces = "xmlns='http://www.w3.org/2002/07/owl#' xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'";
    let complements = around("<Class><complementOf>", "<Class r:about='urn:b'/>", "</complementOf></Class>");
    let elements = around("<ObjectComplementOf>", "<Class IRI='urn:b'/>", "</ObjectComplementOf>");
    [
        format!("Ontology(SubClassOf(<a> {}))", around("ObjectComplementOf(", "<b>", ")")),
        format!("<urn:a> rdfs:subClassOf {} .", around("[ owl:complementOf ", "<urn:b>", " ]")),
        format!("Class: <a> SubClassOf: {}", around("not (", "<b>", ")")),
        format!("<Ontology><SubClassOf><Class IRI='urn:a'/>{elements}</SubClassOf></Ontology>"),
        format!(
            "<r:RDF {namespaces}><Class r:about='urn:a'><disjointWith>{complements}</disjointWith></Class></r:RDF>"
        ),
    ]
}

#[test]
fn deep_nesting_is_read_up_to_a_stated_limit() {
    for text in nested(10_000) {
        let mut reader = Reader::default();
        reader.read(Source::Stream(&mut text.as_bytes(), "in")).unwrap();
        assert_eq!(reader.finish().terms.class_count(), 10_004);
    }
    for text in nested(100_001) {
        assert!(try_read(text).unwrap_err().ends_with("the nesting is deeper than the limit of 100000 levels"));
    }
}
