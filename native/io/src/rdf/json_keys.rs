//! The keys of a JSON-LD document. JSON-LD drops those that no context defines, and the parser does not tell.
//!
//! A context may follow its uses, so the text is read twice. All contexts count as one, whatever their scope.

use std::borrow::Cow;
use std::collections::BTreeSet;

use json_event_parser::{JsonEvent, SliceJsonParser};
use rustc_hash::FxHashSet;

use crate::error::Fault;
use crate::limits;

#[derive(Default)]
pub(super) struct Keys {
    pub(super) undefined: BTreeSet<String>,
    pub(super) has_keyword: bool,
}

/// What the contexts say of their terms.
#[derive(Default)]
struct Definitions {
    terms: FxHashSet<String>,
    /// Those whose object is keyed by language, index, node or type.
    maps: FxHashSet<String>,
    /// Those whose value is a literal, which may be any JSON.
    literals: FxHashSet<String>,
}

/// What the keys of a JSON value are.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Properties,
    /// The keys are data, and those of the values are properties again.
    Map,
    /// No key at any depth is a property.
    Opaque,
}

impl Keys {
    pub(super) fn of(text: &str) -> Result<Self, Fault> {
        let definitions = Definitions::of(text)?;
        let mut keys = Self::default();
        // For each open object and array: how to read it, and how to read its next value.
        let mut open: Vec<[Reading; 2]> = Vec::new();
        for event in events(text) {
            let next = open.last().map_or(Reading::Properties, |readings| readings[1]);
            match (event, open.last_mut()) {
                (JsonEvent::StartArray, _) if next == Reading::Map => open.push([Reading::Properties; 2]),
                (JsonEvent::StartObject | JsonEvent::StartArray, _) => open.push([next; 2]),
                (JsonEvent::EndObject | JsonEvent::EndArray, _) => drop(open.pop()),
                (JsonEvent::ObjectKey(_), Some([Reading::Map, next])) => *next = Reading::Properties,
                (JsonEvent::ObjectKey(key), Some([Reading::Properties, next])) => {
                    *next = definitions.reading_of(&key);
                    keys.has_keyword |= key.starts_with('@');
                    if !definitions.covers(&key) {
                        keys.undefined.insert(key.into_owned());
                    }
                }
                _ => {}
            }
        }
        Ok(keys)
    }
}

impl Definitions {
    fn of(text: &str) -> Result<Self, Fault> {
        let mut definitions = Self::default();
        // For each open object and array: whether it lies in a context, and an object's latest key.
        let mut open: Vec<(bool, Option<Cow<str>>)> = Vec::new();
        for event in events(text) {
            let is_in_context = open.last().is_some_and(|it| it.0 || it.1.as_deref() == Some("@context"));
            match event {
                JsonEvent::StartObject | JsonEvent::StartArray if open.len() == limits::JSON_NESTING => {
                    return Err(Fault::new(format!("the nesting is deeper than the limit of {} levels", open.len())));
                }
                JsonEvent::StartObject | JsonEvent::StartArray => open.push((is_in_context, None)),
                JsonEvent::EndObject | JsonEvent::EndArray => drop(open.pop()),
                JsonEvent::ObjectKey(key) => {
                    let Some((is_in_context, latest)) = open.last_mut() else { break };
                    definitions.terms.extend(is_in_context.then(|| key.to_string()));
                    *latest = Some(key);
                }
                JsonEvent::String(value) if is_in_context => {
                    let mut path = open.iter().rev().filter_map(|it| it.1.as_deref());
                    if let (Some(key), Some(outer_key)) = (path.next(), path.next()) {
                        definitions.note(outer_key, key, &value);
                    }
                }
                _ => {}
            }
        }
        Ok(definitions)
    }

    fn note(&mut self, outer_key: &str, key: &str, value: &str) {
        let (list, term) = match (key, value) {
            ("@container", "@language" | "@index" | "@id" | "@type") => (&mut self.maps, outer_key),
            ("@type", "@json") | ("@id", "@value") => (&mut self.literals, outer_key),
            (alias, "@value") => (&mut self.literals, alias),
            _ => return,
        };
        list.insert(term.to_owned());
    }

    fn covers(&self, key: &str) -> bool {
        key.starts_with('@') || key.contains(':') || self.terms.contains(key) || self.terms.contains("@vocab")
    }

    /// How to read the value of a property.
    fn reading_of(&self, key: &str) -> Reading {
        if matches!(key, "@context" | "@value") || self.literals.contains(key) {
            Reading::Opaque
        } else if self.maps.contains(key) {
            Reading::Map
        } else {
            Reading::Properties
        }
    }
}

/// Stops at an error in the JSON, which the parser will report.
fn events(text: &str) -> impl Iterator<Item = JsonEvent<'_>> {
    let mut json = SliceJsonParser::new(text.as_bytes());
    std::iter::from_fn(move || json.parse_next().ok().filter(|event| *event != JsonEvent::Eof))
}
