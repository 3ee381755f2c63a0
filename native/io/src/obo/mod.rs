//! The OBO flat file format, versions 1.2 and 1.4, with the meaning that the OWL API gives it.
//!
//! Relations are defined after their use, so the logical clauses are collected first and translated at the end.

mod annotations;
mod axioms;
mod clause;
mod cursor;
mod identifiers;

use std::io::BufRead;

use rustc_hash::FxHashMap;

use self::clause::{Clause, split_value, unescape, words};
use self::identifiers::Identifiers;
use crate::error::{Fault, Place, excerpt};
use crate::store::Store;
use crate::window::{Window, is_space};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
    lines: Vec<Line>,
}

/// A tag with its value. These are collected only if annotations are kept.
type Line = (String, String);

const TAGS: [&str; 25] = [
    "alt_id",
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

fn stanza_kind(name: &str) -> StanzaKind {
    match &*name.trim().to_ascii_lowercase() {
        "term" => StanzaKind::Term,
        "typedef" => StanzaKind::Typedef,
        "instance" => StanzaKind::Instance,
        _ => StanzaKind::Other,
    }
}

fn stanza_name(text: &str) -> Option<&str> {
    text.strip_prefix('[')?.split_once(']').map(|(name, _)| name)
}

pub(crate) fn starts_stanza(text: &str) -> bool {
    stanza_name(text).is_some_and(|name| stanza_kind(name) != StanzaKind::Other)
}

/// Makes one of the stanzas that have the same kind and identifier.
fn merged(stanzas: Vec<Stanza>) -> Vec<Stanza> {
    let (mut merged, mut positions) = (Vec::<Stanza>::with_capacity(stanzas.len()), FxHashMap::default());
    for stanza in stanzas {
        let position = *positions.entry((stanza.kind, stanza.id.clone())).or_insert(merged.len());
        match merged.get_mut(position) {
            Some(first) => {
                first.clauses.extend(stanza.clauses);
                first.lines.extend(stanza.lines);
            }
            None => merged.push(stanza),
        }
    }
    merged
}

pub(crate) fn read(window: &mut Window, store: &mut Store) -> Result<(), Fault> {
    let mut file = File {
        store,
        identifiers: Identifiers::default(),
        view: None,
        version: None,
        header: Vec::new(),
        stanzas: Vec::new(),
        line: 0,
    };
    let mut text = String::new();
    while window.read_line(&mut text).map_err(|error| at(file.line + 1, error.to_string()))? > 0 {
        text.trim_end_matches(['\r', '\n']).split('\r').try_for_each(|line| file.line(line.trim_matches(is_space)))?;
        text.clear();
    }
    if let Some(stanza) = file.stanzas.iter().find(|stanza| stanza.id.is_empty() && stanza.kind != StanzaKind::Other) {
        return Err(at(stanza.line, "this stanza has no `id:`"));
    }
    if file.stanzas.is_empty() && file.store.header.names.is_empty() && file.store.header.imports.is_empty() {
        return Err(at(file.line, "the file ends too early: it looks like OBO, but has no stanza and no `ontology:`"));
    }
    let version = file.version.map(|version| identifiers::version_iri(&file.identifiers.ontology, &version));
    file.store.header.names.extend(version);
    axioms::translate(&file.header, &merged(file.stanzas), file.identifiers, file.view.as_deref(), file.store)
}

struct File<'a> {
    store: &'a mut Store,
    identifiers: Identifiers,
    /// The relation that logical definitions are seen through.
    view: Option<String>,
    version: Option<String>,
    header: Vec<Line>,
    stanzas: Vec<Stanza>,
    line: u64,
}

impl File<'_> {
    fn line(&mut self, text: &str) -> Result<(), Fault> {
        self.line += 1;
        if text.is_empty() || text.starts_with(['!', '#']) {
            return Ok(());
        }
        if let Some(name) = stanza_name(text) {
            let kind = stanza_kind(name);
            if kind == StanzaKind::Other {
                self.store.warn(|| at(self.line, format!("the stanza `[{}]` is unknown, and left out", excerpt(name))));
            }
            self.stanzas.push(Stanza {
                kind,
                line: self.line,
                id: String::new(),
                clauses: Vec::new(),
                lines: Vec::new(),
            });
            return Ok(());
        }
        let malformed = || at(self.line, format!("expected `tag: value`, found `{}`", excerpt(text)));
        let (tag, value) = text.split_once(':').ok_or_else(malformed)?;
        let (tag, Some(stanza)) = (tag.trim_end(), self.stanzas.last_mut()) else { return self.header(tag, value) };
        let tag = match tag {
            "inverse_of_on_instance_level" => "inverse_of",
            "instance_level_is_transitive" => "is_transitive",
            "is_metadata" => "is_metadata_tag",
            "xref_analog" | "xref_unknown" => "xref",
            tag => tag,
        };
        stanza.lines.extend(self.store.annotations.is_some().then(|| (tag.to_owned(), value.to_owned())));
        match (tag, TAGS.iter().find(|&&known| known == tag)) {
            ("id", _) if stanza.id.is_empty() => stanza.id = unescape(split_value(value).0),
            ("id", _) => {
                let cause =
                    "a second `id:` is left out, and its lines go to the first, as in Protégé; is a `[Term]` missing?";
                self.store.warn(|| at(self.line, cause));
            }
            ("name", _) if self.store.labels.is_none() => {}
            ("xref", _) if stanza.kind != StanzaKind::Typedef => {}
            ("property_value", _) if value.split_ascii_whitespace().nth(1).is_some_and(|it| it.starts_with('"')) => {}
            ("def" | "synonym" | "namespace" | "comment" | "subset" | "creation_date" | "created_by", _) => {}
            (_, Some(tag)) => stanza.clauses.push(Clause::new(tag, self.line, value)),
            (_, None) => self.warn_of_slip(tag, &TAGS),
        }
        Ok(())
    }

    /// Any unknown tag makes an annotation, also one that differs from a known one only in case and punctuation.
    fn warn_of_slip(&mut self, tag: &str, known: &[&str]) {
        fn letters(tag: &str) -> impl Iterator<Item = u8> {
            tag.bytes().filter(u8::is_ascii_alphabetic).map(|letter| letter.to_ascii_lowercase())
        }
        if let Some(meant) = known.iter().find(|known| letters(known).eq(letters(tag))) {
            self.store
                .warn(|| at(self.line, format!("`{}:` is no tag, and is left out; `{meant}:` is one", excerpt(tag))));
        }
    }

    fn header(&mut self, tag: &str, text: &str) -> Result<(), Fault> {
        self.header.extend(self.store.annotations.is_some().then(|| (tag.to_owned(), text.to_owned())));
        let values = || words(split_value(text).0, char::is_whitespace);
        match (tag, &values()[..]) {
            ("ontology", [name, ..]) => {
                self.store.header.names = vec![identifiers::ontology_iri(name)];
                self.identifiers.ontology.clone_from(name);
            }
            ("data-version", [_, ..]) => self.version = Some(unescape(split_value(text).0)),
            ("id" | "is_a" | "relationship" | "intersection_of", _) => {
                self.store.warn(|| at(self.line, format!("`{tag}:` stands before any `[Term]`, so it is left out")));
            }
            ("import", [name, ..]) if name.contains(['/', '.']) => self.store.header.imports.push(name.clone()),
            ("import", [name, ..]) => self.store.header.imports.push(identifiers::ontology_iri(name)),
            ("idspace", [prefix, namespace, ..]) => self.identifiers.add_space(prefix, namespace),
            ("logical-definition-view-relation", [relation, ..]) => self.view = Some(relation.clone()),
            ("owl-axioms", _) => {
                let (text, header) = (unescape(text), std::mem::take(&mut self.store.header));
                let read = Window::open(text.as_bytes(), None)
                    .and_then(|mut it| crate::functional::read(&mut it, None, self.store));
                self.store.header = header;
                read.map_err(|fault| at(self.line, format!("in `owl-axioms:`, {}", fault.cause)))?;
            }
            _ if tag.starts_with("treat-xrefs-as-") => {
                self.store
                    .warn(|| at(self.line, format!("the macro `{}` is not expanded, as in Protégé", excerpt(tag))));
            }
            _ => self.warn_of_slip(tag, &["import", "idspace", "owl-axioms"]),
        }
        Ok(())
    }
}
