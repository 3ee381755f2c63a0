//! The entities that a document type declares. Only internal ones are ever expanded.

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::BytesRef;
use rustc_hash::FxHashMap;

use crate::error::excerpt;
use crate::limits;

/// How deep entities may refer to entities. A circle ends here too.
const MAX_DEPTH: usize = 32;

/// What one reference counts for at least, so that entities that expand to nothing still meet the limit.
const REFERENCE_COST: u64 = 32;

#[derive(Default)]
pub(super) struct Entities {
    /// An external entity has no value.
    values: FxHashMap<String, Option<String>>,
    expanded: std::cell::Cell<u64>,
    /// How many bytes of the document have been read.
    pub source_size: u64,
}

impl Entities {
    /// Takes the declarations from what stands between `<!DOCTYPE` and its `>`.
    pub fn declare(&mut self, mut doctype: &str) -> Result<(), String> {
        while let Some(start) = doctype.find(['<', '"', '\'']) {
            let rest = &doctype[start..];
            doctype = if let Some(comment) = rest.strip_prefix("<!--") {
                comment.split_once("-->").map_or("", |(_, rest)| rest)
            } else if let Some(declaration) = rest.strip_prefix("<!ENTITY") {
                let declaration = declaration.trim_ascii_start();
                let (name, rest) = declaration.split_once([' ', '\t', '\r', '\n']).ok_or("an entity has no value")?;
                let value = quoted(rest.trim_ascii_start()).map(|(value, _)| value.to_owned());
                // The first declaration binds. A parameter entity lands under `%`, which nothing refers to.
                self.values.entry(name.to_owned()).or_insert(value);
                rest
            } else {
                quoted(rest).map_or(&rest[1..], |(_, rest)| rest)
            };
        }
        Ok(())
    }

    /// Appends `text` with its references replaced.
    pub fn expand(&self, text: &str, out: &mut String) -> Result<(), String> {
        self.expand_within(text, out, 0)
    }

    /// Appends what `&name;` stands for.
    pub fn reference(&self, name: &str, out: &mut String) -> Result<(), String> {
        self.reference_within(name, out, 0)
    }

    fn expand_within(&self, mut text: &str, out: &mut String, depth: usize) -> Result<(), String> {
        while let Some((plain, rest)) = text.split_once('&') {
            let (name, rest) = rest.split_once(';').ok_or("a `&` must be written `&amp;`")?;
            out.push_str(plain);
            self.reference_within(name, out, depth)?;
            text = rest;
        }
        out.push_str(text);
        Ok(())
    }

    fn reference_within(&self, name: &str, out: &mut String, depth: usize) -> Result<(), String> {
        let fault = |cause: &str| format!("the entity `&{};` {cause}", excerpt(name));
        if let Some(character) = BytesRef::new(name).resolve_char_ref().map_err(|_| fault("is no character"))? {
            out.push(character);
            return Ok(());
        }
        if let Some(text) = resolve_xml_entity(name) {
            out.push_str(text);
            return Ok(());
        }
        let value = self.values.get(name).ok_or_else(|| fault("is not declared in this file"))?;
        let value = value.as_ref().ok_or_else(|| fault("is external, and external entities are never read"))?;
        if depth == MAX_DEPTH {
            return Err(fault(&format!("refers to itself, or nests deeper than the limit of {MAX_DEPTH} levels")));
        }
        if value.contains('<') {
            return Err(fault("holds markup; only entities of plain text are read"));
        }
        self.expanded.set(self.expanded.get() + REFERENCE_COST.max(value.len() as u64));
        limits::check_growth("the expansion of entities", self.source_size, self.expanded.get())?;
        self.expand_within(value, out, depth + 1)
    }
}

/// What stands between the quotes at the start of `text`, and what follows them.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|first| ['"', '\''].contains(first))?;
    text[1..].split_once(quote)
}
