use pincer_query::Format;

use crate::{FAMILY, Ontology};

#[test]
fn each_format_is_the_standard_one() {
    let answer = Ontology::of(FAMILY).answer("SELECT ?l ?none { :Mother rdfs:label ?l }").unwrap();
    assert_eq!(answer.text(Format::Tsv), "?l\t?none\n\"mother\"@en\t\n");
    assert_eq!(answer.text(Format::Csv), "l,none\r\nmother,\r\n");
    assert!(answer.text(Format::Json).contains(r#"[{"l":{"type":"literal","value":"mother","xml:lang":"en"}}]"#));
    assert!(answer.text(Format::Xml).contains(r#"<literal xml:lang="en">mother</literal>"#));
}

#[test]
fn text_stays_text_in_a_spreadsheet() {
    let cases = [
        ("<urn:a,b>", "\"urn:a,b\"", "\"urn:a,b\""),
        (r#"'a "b"\n'"#, "\"a \"\"b\"\"\n\"", "\"a \"\"b\"\"\n\""),
        ("'=1+1'", "=1+1", "'=1+1"),
        ("' -OH'@en", " -OH", "\"' -OH\""),
        ("'a;=1'", "a;=1", "\"a;=1\""),
        ("'@home'", "@home", "'@home"),
        ("'007'", "007", "'007"),
        ("'-1+A1'^^xsd:int", "-1+A1", "'-1+A1"),
        ("-1.5", "-1.5", "-1.5"),
        ("'2020-01-02'^^xsd:date", "2020-01-02", "2020-01-02"),
    ];
    for (term, exact, guarded) in cases {
        let answer = Ontology::of("").answer(&format!("SELECT ({term} AS ?v) {{}}")).unwrap();
        assert_eq!(answer.text(Format::Csv), format!("v\r\n{exact}\r\n"));
        assert_eq!(answer.text(Format::Spreadsheet), format!("\u{FEFF}v\r\n{guarded}\r\n"));
    }
}

#[test]
fn a_graph_reads_back_in_each_syntax() {
    let template = "?x rdfs:comment ?l ; rdfs:seeAlso ?unbound . ?l rdfs:comment ?x";
    let answer = Ontology::of(FAMILY).answer(&format!("CONSTRUCT {{ {template} }} {{ ?x rdfs:label ?l }}")).unwrap();
    for format in [Format::Tsv, Format::NTriples, Format::JsonLd, Format::RdfXml] {
        Ontology::read(&answer.text(format)).check(r#"?x rdfs:comment ?l => Mother "mother"@en, ann "Ann""#);
    }
}
