//! The lexical form of an XML literal.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Name, Xml};
use crate::error::Fault;

impl Xml<'_, '_> {
    /// Leaves the open element, and returns its content as exclusive canonical XML, without comments.
    pub fn canonical_content(&mut self) -> Result<String, Fault> {
        let mut out = String::new();
        // The open elements, each with the prefixes that it declared; and what each prefix is declared as.
        let mut open: Vec<(String, Vec<Rc<str>>)> = Vec::new();
        let mut declared: FxHashMap<Rc<str>, Vec<String>> = FxHashMap::default();
        loop {
            let child = self.child()?;
            out.push_str(&quick_xml::escape::partial_escape(&self.text).replace("&#13;", "&#xD;"));
            let Some(mut element) = child else {
                let Some((name, prefixes)) = open.pop() else { return Ok(out) };
                prefixes.iter().for_each(|prefix| drop(declared.get_mut(prefix).and_then(Vec::pop)));
                out.extend(["</", &name, ">"]);
                continue;
            };
            element.attributes.sort_by(|(a, _), (b, _)| (a.namespace(), a.local()).cmp(&(b.namespace(), b.local())));
            let prefixed = element.attributes.iter().map(|(name, _)| name).filter(|name| !name.prefix.is_empty());
            let mut used: Vec<&Name> = prefixed.chain([&element.name]).filter(|name| &*name.prefix != "xml").collect();
            used.sort_by_key(|name| &name.prefix);
            let (name, mut prefixes) = (element.name.written(), Vec::new());
            out.extend(["<", &name]);
            for name in used {
                let bindings = declared.entry(name.prefix.clone()).or_default();
                if bindings.last().map_or("", String::as_str) != name.namespace() {
                    let separator = if name.prefix.is_empty() { "" } else { ":" };
                    push_attribute(&mut out, &format!("xmlns{separator}{}", name.prefix), name.namespace());
                    bindings.push(name.namespace().to_owned());
                    prefixes.push(name.prefix.clone());
                }
            }
            element.attributes.iter().for_each(|(name, value)| push_attribute(&mut out, &name.written(), value));
            out.push('>');
            open.push((name, prefixes));
        }
    }
}

fn push_attribute(out: &mut String, name: &str, value: &str) {
    let escapes = [("&", "&amp;"), ("<", "&lt;"), ("\"", "&quot;"), ("\t", "&#x9;"), ("\n", "&#xA;"), ("\r", "&#xD;")];
    let value = escapes.iter().fold(value.to_owned(), |value, (plain, escaped)| value.replace(plain, escaped));
    out.extend([" ", name, "=\"", &value, "\""]);
}
