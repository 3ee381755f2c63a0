//! Axioms and expressions as text.

mod functional;
mod manchester;

use crate::{Axiom, Entity, Iri, LiteralId, Part, Terms};

/// The prefixes that the functional syntax predefines.
const PREFIXES: [(&str, &str); 4] = [
    ("owl:", "http://www.w3.org/2002/07/owl#"),
    ("xsd:", "http://www.w3.org/2001/XMLSchema#"),
    ("rdf:", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs:", "http://www.w3.org/2000/01/rdf-schema#"),
];

/// How many bytes of a term a message shows.
const BRIEF: usize = 600;

/// Something to write: an axiom, a [`Part`] or an [`Entity`].
#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    Axiom(&'a Axiom),
    Part(Part),
}

impl<'a> From<&'a Axiom> for Subject<'a> {
    fn from(axiom: &'a Axiom) -> Self {
        Self::Axiom(axiom)
    }
}

impl From<Part> for Subject<'_> {
    fn from(part: Part) -> Self {
        Self::Part(part)
    }
}

impl From<Entity> for Subject<'_> {
    fn from(entity: Entity) -> Self {
        Self::Part(entity.into())
    }
}

/// Functional syntax, which reads back with only the four standard prefixes.
pub fn functional<'a>(terms: &Terms, subject: impl Into<Subject<'a>>) -> String {
    functional::write(terms, subject.into(), usize::MAX)
}

/// Functional syntax for a message: one line, with control characters escaped, and cut short if it is long.
pub fn brief<'a>(terms: &Terms, subject: impl Into<Subject<'a>>) -> String {
    let mut text = functional::write(terms, subject.into(), BRIEF);
    if let Some(end) = (BRIEF..text.len()).find(|&end| text.is_char_boundary(end)) {
        text.replace_range(end.., "…");
    }
    printable(&text)
}

/// Manchester syntax on one line, with control characters escaped. An entity goes by its label, or else by the end
/// of its IRI.
pub fn manchester<'a, 'l>(
    terms: &Terms,
    subject: impl Into<Subject<'a>>,
    label: impl Fn(Iri) -> Option<&'l str>,
) -> String {
    printable(&manchester::write(terms, subject.into(), &label))
}

/// The text with its control characters escaped, so that it cannot drive a terminal.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() { out.extend(character.escape_default()) } else { out.push(character) }
    }
    out
}

/// An IRI of the standard vocabularies, as its prefix and the rest.
fn abbreviate(iri: &str) -> Option<(&'static str, &str)> {
    let is_word = |rest: &&str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_alphanumeric());
    PREFIXES.iter().find_map(|&(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace).filter(is_word)?)))
}

fn push_quoted(out: &mut String, quote: char, text: &str) {
    out.push(quote);
    for character in text.chars() {
        if character == quote || character == '\\' {
            out.push('\\');
        }
        out.push(character);
    }
    out.push(quote);
}

/// Writes a literal's text and tag, and returns the datatype if that must follow.
fn push_literal(out: &mut String, terms: &Terms, literal: LiteralId) -> Option<Iri> {
    let literal = terms[literal];
    push_quoted(out, '"', &terms[literal.lexical]);
    if let Some(language) = literal.language {
        out.extend(["@", &terms[language]]);
        return None;
    }
    (abbreviate(&terms[literal.datatype]) != Some(("xsd:", "string"))).then_some(literal.datatype)
}
