//! The OBO flat file format, versions 1.2 and 1.4, with the meaning that the OWL API gives it.
//!
//! Relations are defined after their use, so the logical clauses are collected first and translated at the end.

mod axioms;
mod identifiers;

use std::io::BufRead;

use self::identifiers::Identifiers;
use crate::error::{Fault, Place, excerpt};
use crate::store::Store;
use crate::window::Window;

#[derive(Clone, Copy, PartialEq, Eq)]
enum StanzaKind {
    Term,
    Typedef,
    Instance,
    Other,
}

struct Stanza {
    kind: StanzaKind,
    line: u64,
    id: String,
    clauses: Vec<Clause>,
}

/// A line with a tag that matters, without its comment.
struct Clause {
    tag: &'static str,
    line: u64,
    values: Vec<String>,
    /// What stands in braces at the end.
    qualifiers: Vec<(String, String)>,
}

const TAGS: [&str; 24] = [
    "is_a",
    "relationship",
    "intersection_of",
    "union_of",
    "equivalent_to",
    "disjoint_from",
    "instance_of",
    "property_value",
    "domain",
    "range",
    "inverse_of",
    "transitive_over",
    "holds_over_chain",
    "equivalent_to_chain",
    "is_transitive",
    "is_symmetric",
    "is_asymmetric",
    "is_reflexive",
    "is_functional",
    "is_inverse_functional",
    "is_metadata_tag",
    "is_class_level",
    "xref",
    "name",
];

fn at(line: u64, cause: impl Into<String>) -> Fault {
    Fault::at(Place { line, column: 0 }, cause)
}

impl Stanza {
    fn all(&self, tag: &str) -> impl Iterator<Item = &Clause> {
        self.clauses.iter().filter(move |clause| clause.tag == tag)
    }

    fn has_flag(&self, tag: &str) -> bool {
        self.all(tag).any(Clause::is_true)
    }
}

impl Clause {
    fn new(tag: &'static str, line: u64, text: &str) -> Self {
        let (value, qualifiers) = split_value(text);
        let values = if tag == "name" { vec![unescape(value)] } else { words(value, char::is_whitespace) };
        let pairs = words(qualifiers, |character| character == ',');
        let pairs = pairs.iter().filter_map(|pair| pair.split_once('='));
        let qualifiers = pairs.map(|(key, value)| (key.trim().to_owned(), value.trim().to_owned())).collect();
        Self { tag, line, values, qualifiers }
    }

    fn is_true(&self) -> bool {
        self.values.first().is_some_and(|value| value == "true")
    }

    fn qualifier(&self, name: &str) -> Option<&str> {
        self.qualifiers.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }
}

/// The characters of a text, each with its offset and whether a backslash or quotes protect it.
fn protected(text: &str) -> impl Iterator<Item = (usize, char, bool)> {
    let (mut is_escaped, mut is_quoted) = (false, false);
    text.char_indices().map(move |(offset, character)| {
        let was_escaped = std::mem::take(&mut is_escaped);
        is_escaped = !was_escaped && character == '\\';
        is_quoted ^= !was_escaped && character == '"';
        (offset, character, was_escaped || (is_quoted && character != '"'))
    })
}

/// The value of a line, and what stands in its braces.
fn split_value(text: &str) -> (&str, &str) {
    let find = |text: &str, wanted| protected(text).find(|&(_, it, is_safe)| it == wanted && !is_safe).map(|it| it.0);
    let text = text[..find(text, '!').unwrap_or(text.len())].trim();
    match (find(text, '{'), text.strip_suffix('}')) {
        (Some(open), Some(inside)) => (text[..open].trim_end(), &inside[open + 1..]),
        _ => (text, ""),
    }
}

/// The pieces between unprotected separators, without quotes and escapes.
fn words(text: &str, is_separator: fn(char) -> bool) -> Vec<String> {
    let mut words = vec![String::new()];
    for (_, character, is_safe) in protected(text) {
        match words.last_mut() {
            _ if !is_safe && is_separator(character) => words.push(String::new()),
            Some(word) if is_safe || character != '"' => word.push(character),
            _ => {}
        }
    }
    words.iter().filter(|word| !word.is_empty()).map(|word| unescape(word)).collect()
}

fn unescape(text: &str) -> String {
    let (mut plain, mut characters) = (String::with_capacity(text.len()), text.chars());
    while let Some(character) = characters.next() {
        plain.push(match (character == '\\').then(|| characters.next()).flatten() {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('W') => ' ',
            escaped => escaped.unwrap_or(character),
        });
    }
    plain
}

pub(crate) fn read(window: &mut Window, store: &mut Store) -> Result<(), Fault> {
    let mut file = File { store, identifiers: Identifiers::default(), view: None, stanzas: Vec::new(), line: 0 };
    let mut text = String::new();
    while window.read_line(&mut text).map_err(|error| at(file.line + 1, error.to_string()))? > 0 {
        text.trim_end_matches(['\r', '\n']).split('\r').try_for_each(|line| file.line(line.trim()))?;
        text.clear();
    }
    if let Some(stanza) = file.stanzas.iter().find(|stanza| stanza.id.is_empty() && stanza.kind != StanzaKind::Other) {
        return Err(at(stanza.line, "this stanza has no `id:`"));
    }
    if file.stanzas.is_empty() && file.store.header.names.is_empty() && file.store.header.imports.is_empty() {
        return Err(at(file.line, "the file ends too early: it looks like OBO, but has no stanza and no `ontology:`"));
    }
    axioms::translate(&file.stanzas, file.identifiers, file.view.as_deref(), file.store)
}

struct File<'a> {
    store: &'a mut Store,
    identifiers: Identifiers,
    /// The relation that logical definitions are seen through.
    view: Option<String>,
    stanzas: Vec<Stanza>,
    line: u64,
}

impl File<'_> {
    fn line(&mut self, text: &str) -> Result<(), Fault> {
        self.line += 1;
        if text.is_empty() || text.starts_with(['!', '#', '\x1A']) {
            return Ok(());
        }
        if let Some((name, _)) = text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            let kind = match name {
                "Term" => StanzaKind::Term,
                "Typedef" => StanzaKind::Typedef,
                "Instance" => StanzaKind::Instance,
                _ => StanzaKind::Other,
            };
            if kind == StanzaKind::Other {
                self.store.warn(|| at(self.line, format!("the stanza `[{}]` is unknown, and left out", excerpt(name))));
            }
            self.stanzas.push(Stanza { kind, line: self.line, id: String::new(), clauses: Vec::new() });
            return Ok(());
        }
        let malformed = || at(self.line, format!("expected `tag: value`, found `{}`", excerpt(text)));
        let (tag, value) = text.split_once(':').ok_or_else(malformed)?;
        let (tag, Some(stanza)) = (tag.trim_end(), self.stanzas.last_mut()) else { return self.header(tag, value) };
        match tag {
            "id" => stanza.id = unescape(split_value(value).0),
            "name" if self.store.labels.is_none() => {}
            "xref" if stanza.kind != StanzaKind::Typedef => {}
            "property_value" if stanza.kind != StanzaKind::Instance => {}
            _ => {
                stanza.clauses.extend(TAGS.iter().find(|&&it| it == tag).map(|tag| Clause::new(tag, self.line, value)))
            }
        }
        Ok(())
    }

    fn header(&mut self, tag: &str, text: &str) -> Result<(), Fault> {
        let values = || words(split_value(text).0, char::is_whitespace);
        match (tag, &values()[..]) {
            ("ontology", [name, ..]) => {
                self.store.header.names = vec![identifiers::ontology_iri(name)];
                self.identifiers.ontology.clone_from(name);
            }
            ("import", [name, ..]) if name.contains(['/', '.']) => self.store.header.imports.push(name.clone()),
            ("import", [name, ..]) => self.store.header.imports.push(identifiers::ontology_iri(name)),
            ("idspace", [prefix, namespace, ..]) => self.identifiers.add_space(prefix, namespace),
            ("logical-definition-view-relation", [relation, ..]) => self.view = Some(relation.clone()),
            ("owl-axioms", _) => {
                let (text, header) = (unescape(text), std::mem::take(&mut self.store.header));
                let read =
                    Window::open(text.as_bytes(), None).and_then(|mut it| crate::functional::read(&mut it, self.store));
                self.store.header = header;
                read.map_err(|fault| at(self.line, format!("in `owl-axioms:`, {}", fault.cause)))?;
            }
            _ if tag.starts_with("treat-xrefs-as-") => {
                self.store
                    .warn(|| at(self.line, format!("the macro `{}` is not expanded, as in Protégé", excerpt(tag))));
            }
            _ => {}
        }
        Ok(())
    }
}
