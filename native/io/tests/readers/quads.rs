//! The syntaxes that the Oxigraph crates parse.

use crate::{PREFIX, axioms, read, try_read, warned};

fn spelled(text: &str) -> String {
    text.replace("BELOW", "http://www.w3.org/2000/01/rdf-schema#subClassOf").replace('\'', "\"")
}

#[test]
fn all_graphs_count() {
    for text in [
        "<urn:a> <BELOW> <urn:b> .\n# two\n\n<urn:b> <BELOW> <urn:c> _:g .",
        "<urn:a> <BELOW> <urn:b> .\n<urn:b> <BELOW>\n<urn:c> .",
        "{ <urn:a> <BELOW> <urn:b> } <urn:g> { <urn:b> rdfs:subClassOf <urn:c> }",
        "graph <urn:g> { <urn:a> <BELOW> <urn:b> . <urn:b> <BELOW> <urn:c> }",
        "[{'@id': 'urn:a', 'BELOW': [{'@id': 'urn:b', 'BELOW': {'@id': 'urn:c'}}]}]",
        "{'@id': 'urn:g', '@graph': [{'@id': 'u:a', 'isA': 'u:b'}, {'@id': 'u:b', 'isA': 'u:c'}],
          '@context': {'u': 'urn:', 'isA': {'@id': 'BELOW', '@type': '@id'}}}",
    ] {
        assert_eq!(read(spelled(text)), ["SubClassOf(<urn:a> <urn:b>)", "SubClassOf(<urn:b> <urn:c>)"], "{text}");
    }
}

#[test]
fn an_error_after_lines_of_triples_has_its_place() {
    for (text, start) in [
        ("<urn:a> <BELOW> <urn:b> <urn:g> .\n<urn:a> 7 .", "in:2:9: "),
        ("<urn:a> <BELOW> <urn:b> .\n\n<urn:a> a\n x:b .", "in:4:2: "),
        ("{'@id': 'urn:a',\n '@type' 'urn:b'}", "in:2:10: "),
    ] {
        let error = try_read(spelled(text)).unwrap_err();
        assert!(error.starts_with(start), "{error}");
    }
}

#[test]
fn a_full_stop_may_stand_before_a_closing_bracket() {
    let text = format!(
        "{PREFIX} :age a owl:DatatypeProperty . :tom a [ owl:onProperty :age ; owl:hasValue 'it\\'s . ]' . # '\n ] ;
        :age '''a '' . ]''' , 1.5 ."
    );
    let expected = axioms(
        r#"ClassAssertion(DataHasValue(:age "it's . ]") :tom) DataPropertyAssertion(:age :tom "a '' . ]")
        DataPropertyAssertion(:age :tom "1.5"^^xsd:decimal)"#,
    );
    // Each place in the text falls on the end of a window once.
    for shift in 0..text.len() + 20 {
        let padding = format!("@base <urn:x> .{}", "\n".repeat((64 << 10) - shift));
        assert_eq!(read(padding + &text), expected, "{shift}");
    }
}

#[test]
fn json_that_cannot_be_read_whole_says_why() {
    for (text, cause) in [
        (
            "{'@context': 'http://example.org/terms', '@id': 'urn:a'}".to_owned(),
            "example.org/terms: nothing is fetched",
        ),
        ("{'graphs': [{'id': 'urn:a'}]}".to_owned(), "no JSON-LD"),
        (format!("{}1{}", "{'urn:p':".repeat(1001), "}".repeat(1001)), "deeper than the limit of 1000 levels"),
    ] {
        let error = try_read(spelled(&text)).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    let undefined = "{'@context': {'id': '@id'}, 'id': 'urn:a', 'parent': {'id': 'urn:b'}}";
    assert_eq!(warned(spelled(undefined), "no context defines the key `parent`"), [""; 0]);
}

#[test]
fn the_keys_of_maps_and_of_json_literals_need_no_definition() {
    let document = |definition: &str, value: &str| {
        spelled(&format!(
            "{{'@id': 'urn:a', 'BELOW': {{'@id': 'urn:b'}}, 'term': {value}, '@context': {{'content': '@value',
              'term': {{'@id': 'http://www.w3.org/2000/01/rdf-schema#seeAlso', {definition}}}}}}}"
        ))
    };
    for (definition, value) in [
        ("'@container': '@language'", "{'en': 'one', 'de': ['eins']}"),
        ("'@container': ['@set', '@index']", "{'first': {'@id': 'urn:c'}, 'term': [{'@id': 'urn:d'}]}"),
        ("'@container': '@id'", "{'relative': {}}"),
        ("'@type': '@json'", "[{'any': {'thing': 1}}]"),
        ("'@type': '@id'", "{'content': {'any': 1}, '@type': '@json'}"),
    ] {
        assert_eq!(read(document(definition, value)), ["SubClassOf(<urn:a> <urn:b>)"], "{value}");
    }
    for value in ["{'first': {'@id': 'urn:c', 'lost': 1}}", "[{'@id': 'urn:c', 'lost': 1}]"] {
        warned(document("'@container': '@index'", value), "no context defines the key `lost`");
    }
}

#[test]
fn the_default_prefix_needs_no_space_before_it() {
    for start in
        ["PREFIX:<urn:>", "prefix: <urn:>", "# one\nPrefix:\n<urn:>", "@prefix:<urn:>.", "BASE<u:>PREFIX:<urn:>"]
    {
        let text = format!("{start} :a rdfs:subClassOf :b . PREFIX:<urn:c> :a rdfs:subClassOf :b .");
        assert_eq!(read(text), ["SubClassOf(<urn:a> <urn:b>)", "SubClassOf(<urn:ca> <urn:cb>)"], "{start}");
    }
    // Each place in the declaration falls on the end of a window once.
    for shift in 10..40 {
        let padding = format!("@base <urn:x> .{}", "\n".repeat((64 << 10) - shift));
        let text = "@prefix  prefix: <urn:a> . prefix: rdfs:subClassOf prefix:b .";
        assert_eq!(read(padding + text), ["SubClassOf(<urn:a> <urn:ab>)"], "{shift}");
    }
}

#[test]
fn json_may_nest_up_to_its_limit() {
    let complements = "{'http://www.w3.org/2002/07/owl#complementOf':".repeat(998);
    let text = format!("{{'@id': 'urn:a', 'BELOW': {complements}{{'@id': 'urn:b'}}{}", "}".repeat(999));
    assert_eq!(read(spelled(&text))[0].matches("ObjectComplementOf").count(), 998);
}
