//! `pincer query`, as a user runs it.

use std::fs;
use std::net::TcpListener;
use std::process::Command;

const PETS: &str = r#"Prefix(:=<urn:pets#>) Ontology(
    AnnotationAssertion(rdfs:label :Cat "house cat") AnnotationAssertion(rdfs:comment :tom "BELL")
    SubClassOf(:Cat :Animal) SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Animal))
    ClassAssertion(:Cat :tom) ClassAssertion(:Animal :rex))"#;

/// The exit status, standard output and standard error.
fn query(text: &str, flags: &str) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("pets.ofn"), PETS.replace("BELL", "\u{7}")).unwrap();
    fs::write(folder.path().join("q.rq"), format!("PREFIX : <urn:pets#>\n{text}")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_pincer"));
    let run = command.current_dir(&folder).args(["query", "pets.ofn", "q.rq"]).args(flags.split_whitespace());
    let run = run.output().unwrap();
    (run.status.code().unwrap(), String::from_utf8(run.stdout).unwrap(), String::from_utf8(run.stderr).unwrap())
}

#[test]
fn answers_come_in_each_format() {
    let types = "SELECT ?x ?class { ?x a ?class , :Cat } ORDER BY ?class OFFSET 1";
    let cases = [
        (types, "", 0, "x    class\n---  ---------\ntom  Animal\ntom  house cat\n"),
        (types, "--format csv", 0, "x,class\r\nurn:pets#tom,urn:pets#Animal\r\nurn:pets#tom,urn:pets#Cat\r\n"),
        ("SELECT ?c { :tom rdfs:comment ?c }", "--format tsv", 0, "?c\n\"\\u0007\"\n"),
        ("SELECT ?c { :tom rdfs:comment ?c }", "", 0, "c\n-----\n\\u{7}\n"),
        (
            "SELECT * { :Cat rdfs:subClassOf ?c } ORDER BY ?c",
            "--exclude-trivial",
            0,
            "c\n---------\nAnimal\nhouse cat\n",
        ),
        ("SELECT ('=1' AS ?t) {}", "--format spreadsheet", 0, "\u{FEFF}t\r\n'=1\r\n"),
        ("ASK { :tom :eats [] }", "--format tsv", 1, "false\n"),
        ("ASK { :tom :eats [] }", "--existential --format json", 0, "{\"head\":{},\"boolean\":true}\n"),
        ("ASK { :tom owl:differentFrom :rex }", "", 1, "false\n"),
        ("ASK { :tom owl:differentFrom :rex }", "--unique-names", 0, "true\n"),
        ("CONSTRUCT { ?x :is :pet } { ?x a :Cat }", "", 0, "<urn:pets#tom> <urn:pets#is> <urn:pets#pet> .\n"),
    ];
    for (text, flags, status, out) in cases {
        assert_eq!(query(text, flags), (status, out.to_owned(), String::new()), "{text} {flags}");
    }
}

#[test]
fn faults_have_their_status_and_no_output() {
    for (text, flags, status, part) in [
        ("SELECT * { ?x a }", "", 2, "error: q.rq: error at 2:"),
        ("SELECT * { ?x a p:Cat }", "", 2, "\n 2 | SELECT * { ?x a p:Cat }\n   |                 ^\n"),
        ("SELECT * { ?x a :Dog }", "--strict", 2, "error: the query names <urn:pets#Dog>"),
        ("ASK { _:a :eats _:b . _:b :eats _:a }", "--existential", 3, "cycle"),
    ] {
        let run = query(text, flags);
        assert!(run.0 == status && run.1.is_empty() && run.2.contains(part), "{run:?}");
    }
}

#[test]
fn a_long_answer_is_whole_or_says_that_it_is_not() {
    let product = |count: usize| (0..count).map(|it| format!("?v{it} a rdfs:Datatype . ")).collect::<String>();
    let long = format!("SELECT * {{ {} }}", product(3));
    let (flowing, held) = (query(&long, "--format csv"), query(&long, "--format csv --strict"));
    assert!(flowing == held && held.1.len() > 2 << 20 && held.1.lines().count() == 1 + 34 * 34 * 34);

    // The refusal comes after the rows of the first branch.
    let huge = format!("1{}", "0".repeat(110_000));
    let failing = format!("SELECT * {{ {{ {} }} UNION {{ BIND({huge} * 2 AS ?n) }} }}", product(3));
    let (status, out, errors) = query(&failing, "--format tsv");
    assert!(status == 3 && !out.is_empty() && errors.contains("only a part"), "{errors}");
    assert_eq!(query(&failing, "--format tsv --strict").1, "");
}

#[test]
fn nothing_is_fetched() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = format!("<http://{}/>", listener.local_addr().unwrap());
    for text in [format!("ASK FROM {address} {{ ?s ?p ?o }}"), format!("ASK {{ SERVICE {address} {{ ?s ?p ?o }} }}")] {
        assert_eq!(query(&text, "").0, 3);
    }
    assert!(listener.accept().is_err());
}
