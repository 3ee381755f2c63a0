//! The readers, through the public interface.

mod canonical;
mod encodings;
mod faults;
mod imports;
mod manchester;
mod obo;
mod parts;
mod puns;
mod quads;
mod rdf;
mod spelling;
mod syntaxes;

use pincer_io::{Reader, Source};

use crate::canonical::canonical;

const PREFIX: &str = "@prefix : <http://example.org/zoo#> .\n";

/// The logical axioms and the warnings of a document, or its error.
fn try_read(bytes: impl AsRef<[u8]>) -> Result<(Vec<String>, Vec<String>), String> {
    let mut reader = Reader::default();
    let axioms = reader.read(Source::Stream(&mut bytes.as_ref(), "in")).map_err(|problem| problem.to_string())?;
    let context = reader.finish();
    Ok((canonical(&context.terms, &axioms), context.warnings.iter().map(ToString::to_string).collect()))
}

/// The logical axioms of a document that has no flaw.
#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let (axioms, warnings) = try_read(bytes).unwrap();
    assert_eq!(warnings, [""; 0]);
    axioms
}

/// The logical axioms of a document whose first warning holds `cause`.
#[track_caller]
fn warned(bytes: impl AsRef<[u8]>, cause: &str) -> Vec<String> {
    let (axioms, warnings) = try_read(bytes).unwrap();
    assert!(warnings.first().is_some_and(|first| first.contains(cause)), "no `{cause}` in {warnings:?}");
    axioms
}

/// Axioms in functional syntax, where `:` is the zoo's namespace.
#[track_caller]
fn axioms(text: &str) -> Vec<String> {
    read(format!("Prefix(:=<http://example.org/zoo#>) Ontology({text})"))
}

fn sample(extension: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/samples/zoo.{extension}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}
