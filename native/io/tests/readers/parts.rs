//! A large file in functional syntax reads the same on one thread as on several.

use pincer_io::{Reader, Source};
use pincer_owl::{Axiom, Iri, render};

use crate::sample;

/// The axioms with their ids and as text, then the labels, the annotations and the warnings; or the error.
type Outcome = Result<(Vec<Axiom>, Vec<String>), String>;

fn outcome(path: &std::path::Path, threads: usize, keeps_annotations: bool) -> Outcome {
    let mut reader = Reader::default();
    reader.set_threads(threads);
    reader.keep_labels();
    if keeps_annotations {
        reader.keep_annotations();
    }
    let axioms = reader.read(Source::File(path)).map_err(|problem| problem.to_string())?;
    let mut context = reader.finish();
    let mut texts: Vec<String> = axioms.iter().map(|axiom| render::functional(&context.terms, axiom)).collect();
    let names = (0..context.terms.iri("urn:last").index()).map(Iri::from_index);
    texts.extend(names.filter_map(|name| Some(format!("{name:?} {}", context.labels.get(name)?))));
    texts.push(format!("{:?} {:?}", context.annotations, context.warnings));
    Ok((axioms, texts))
}

#[track_caller]
fn same_on_any_threads(bytes: impl AsRef<[u8]>) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let alone = outcome(file.path(), 1, false);
    assert!(outcome(file.path(), 2, false) == alone && outcome(file.path(), 4, false) == alone);
    assert!(outcome(file.path(), 3, true) == outcome(file.path(), 1, true));
    alone
}

/// Over a megabyte of the zoo, with other names in each copy, and then some more.
fn many_zoos(more: &str) -> String {
    let zoo = sample("ofn");
    let (head, body) = zoo.split_at(zoo.find("Declaration").unwrap());
    let body = body.trim_end().strip_suffix(')').unwrap();
    let copy = |number: usize| body.replace(":Cat", &format!(":Cat{number}")).replace(" :", &format!(" :n{number}"));
    let copies: String = (0..1_200_000 / body.len()).map(copy).collect();
    format!("{head}{copies}{more})")
}

#[test]
fn every_kind_of_axiom_keeps_its_ids() {
    assert!(same_on_any_threads(many_zoos("")).unwrap().0.len() > 10_000);
}

#[test]
fn errors_and_warnings_keep_their_places() {
    let text = many_zoos("SubClassOf(:a)\n");
    let line = text.lines().count() - 1;
    assert!(same_on_any_threads(text).unwrap_err().contains(&format!(":{line}:")));
    assert!(same_on_any_threads(many_zoos("SubClassOf(:a, :b)")).unwrap().1.pop().unwrap().contains("as one name"));
    assert!(same_on_any_threads(many_zoos("").trim_end_matches(')')).is_err());
}

#[test]
fn a_cut_in_a_string_is_no_cut() {
    let lines = "SubClassOf(:hidden :away)\n".repeat(60_000);
    let text = many_zoos(&format!("AnnotationAssertion(rdfs:comment :a \"\n{lines}\")"));
    assert!(!same_on_any_threads(text).unwrap().1.iter().any(|axiom| axiom.contains("hidden")));
}

#[test]
fn an_annotation_on_a_logical_property_is_an_assertion_in_any_part() {
    let more = "Declaration(ObjectProperty(:late))\nAnnotationAssertion(:late :a :b)\n";
    let is_promoted = |axiom: &String| axiom.starts_with("ObjectPropertyAssertion") && axiom.contains("#late>");
    assert!(same_on_any_threads(many_zoos(more)).unwrap().1.iter().any(is_promoted));
}

#[test]
fn a_byte_order_mark_or_another_encoding_shifts_no_cut() {
    let text = many_zoos("");
    let plain = same_on_any_threads(&text).unwrap().0;
    assert!(same_on_any_threads(format!("\u{FEFF}{text}")).unwrap().0 == plain);
    assert!(same_on_any_threads(encoding_rs::WINDOWS_1252.encode(&text).0).unwrap().0.len() == plain.len());
}
