//! XML as a stream of elements, with namespaces, entities, `xml:base` and `xml:lang` applied.

mod canonical;
mod entities;

use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use self::entities::Entities;
use crate::error::{Fault, excerpt};
use crate::vocabulary::XML;
use crate::window::Window;
use crate::{limits, location};

/// The name of an element or attribute.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// The namespace and the local name, joined.
    pub iri: String,
    local_start: usize,
    /// As written, and empty if there was none.
    prefix: Rc<str>,
}

impl Name {
    pub fn namespace(&self) -> &str {
        &self.iri[..self.local_start]
    }

    pub fn local(&self) -> &str {
        &self.iri[self.local_start..]
    }

    fn written(&self) -> String {
        [&*self.prefix, if self.prefix.is_empty() { "" } else { ":" }, self.local()].concat()
    }
}

/// A start tag. Its attributes leave out the declarations of namespaces.
#[derive(Debug)]
pub(crate) struct Element {
    pub name: Name,
    pub attributes: Vec<(Name, String)>,
    pub base: Rc<str>,
    pub language: Rc<str>,
}

impl Element {
    /// The value of an attribute without a prefix.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key.iri == name).map(|(_, value)| value.as_str())
    }
}

/// What an open element passes to its children.
struct Scope {
    base: Rc<str>,
    language: Rc<str>,
    /// The prefixes that it binds.
    bound: Vec<Rc<str>>,
}

pub(crate) struct Xml<'a, 'w> {
    reader: quick_xml::Reader<&'a mut Window<'w>>,
    buffer: Vec<u8>,
    entities: Entities,
    /// The bindings of each prefix, the innermost last.
    namespaces: FxHashMap<Rc<str>, Vec<String>>,
    document: Scope,
    open: Vec<Scope>,
    /// The text that the last call of [`Xml::child`] went past.
    pub text: String,
}

impl<'a, 'w> Xml<'a, 'w> {
    /// Reads up to the root element, and returns that too.
    pub fn open(window: &'a mut Window<'w>, base: &str) -> Result<(Self, Element), Fault> {
        let mut reader = quick_xml::Reader::from_reader(window);
        reader.config_mut().expand_empty_elements = true;
        let mut xml = Self {
            reader,
            buffer: Vec::new(),
            entities: Entities::default(),
            namespaces: [("xml".into(), vec![XML.to_owned()]), ("".into(), vec![String::new()])].into_iter().collect(),
            document: Scope { base: base.into(), language: "".into(), bound: Vec::new() },
            open: Vec::new(),
            text: String::new(),
        };
        let root = xml.child()?.ok_or_else(|| xml.fault("the file ends before its root element"))?;
        if root.name.local().eq_ignore_ascii_case("html") {
            return Err(xml.fault("this is a web page, not an ontology"));
        }
        Ok((xml, root))
    }

    /// Checks that nothing follows the root element.
    pub fn close(mut self) -> Result<(), Fault> {
        if self.child()?.is_some() || !self.text.trim_matches(|it: char| it <= ' ').is_empty() {
            return Err(self.fault("the file goes on after its root element"));
        }
        Ok(())
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::at(self.reader.get_ref().current_place(), cause)
    }

    /// The prefixes in scope, each with its namespace.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.namespaces.iter().filter_map(|(prefix, bindings)| Some((&**prefix, bindings.last()?.as_str())))
    }

    /// Enters the next child of the open element, or else leaves that element.
    pub fn child(&mut self) -> Result<Option<Element>, Fault> {
        self.text.clear();
        let mut buffer = std::mem::take(&mut self.buffer);
        let child = self.next_tag(&mut buffer).map_err(|cause| self.fault(cause));
        self.buffer = buffer;
        child
    }

    /// Leaves the open element.
    pub fn skip(&mut self) -> Result<(), Fault> {
        let depth = self.open.len();
        while self.open.len() >= depth.max(1) {
            self.child()?;
        }
        Ok(())
    }

    fn next_tag(&mut self, buffer: &mut Vec<u8>) -> Result<Option<Element>, String> {
        loop {
            buffer.clear();
            let event = self.reader.read_event_into(buffer).map_err(|error| match error {
                quick_xml::Error::Io(error) => error.to_string(),
                other => excerpt(&other.to_string()),
            })?;
            self.entities.source_size = self.reader.buffer_position();
            match event {
                Event::Start(tag) => return self.enter(&tag).map(Some),
                Event::End(_) => {
                    for prefix in self.open.pop().into_iter().flat_map(|scope| scope.bound) {
                        self.namespaces.get_mut(&prefix).and_then(Vec::pop);
                    }
                    return Ok(None);
                }
                Event::Text(text) => self.text.push_str(&text.xml10_content()),
                Event::CData(text) => self.text.push_str(&text.xml10_content()),
                Event::GeneralRef(name) => self.entities.reference(&name, &mut self.text)?,
                Event::DocType(doctype) => self.entities.declare(&doctype)?,
                Event::Eof if self.open.is_empty() => return Ok(None),
                Event::Eof => return Err("the file ends too early, with elements still open".to_owned()),
                Event::Empty(_) | Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
            }
        }
    }

    fn enter(&mut self, tag: &BytesStart) -> Result<Element, String> {
        if self.open.len() >= limits::NESTING * limits::ELEMENTS_PER_LEVEL {
            return Err(limits::too_deep());
        }
        let outer = self.open.last().unwrap_or(&self.document);
        let mut scope = Scope { base: outer.base.clone(), language: outer.language.clone(), bound: Vec::new() };
        let mut written = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| format!("a malformed attribute: {error}"))?;
            let (key, mut value) = (attribute.key.into_inner(), String::new());
            if attribute.value.bytes().any(|byte| byte < b' ') {
                self.entities
                    .expand(&attribute.value.replace("\r\n", " ").replace(['\t', '\r', '\n'], " "), &mut value)?;
            } else {
                self.entities.expand(&attribute.value, &mut value)?;
            }
            if let Some(prefix) = key.strip_prefix("xmlns:").or((key == "xmlns").then_some("")) {
                scope.bound.push(prefix.into());
                self.namespaces.entry(prefix.into()).or_default().push(value);
                continue;
            }
            match key {
                "xml:base" => scope.base = location::resolve(&scope.base, value.trim_ascii()).into(),
                "xml:lang" => scope.language = value.as_str().into(),
                _ => {}
            }
            written.push((key, value));
        }
        let attributes = written.into_iter().map(|(key, value)| Ok((self.name(key, false)?, value)));
        let element = Element {
            name: self.name(tag.name().into_inner(), true)?,
            attributes: attributes.collect::<Result<_, String>>()?,
            base: scope.base.clone(),
            language: scope.language.clone(),
        };
        self.open.push(scope);
        Ok(element)
    }

    fn name(&self, written: &str, takes_default: bool) -> Result<Name, String> {
        let (prefix, local) = written.split_once(':').unwrap_or(("", written));
        let binding = self.namespaces.get_key_value(prefix).and_then(|(prefix, all)| Some((prefix, all.last()?)));
        let (prefix, namespace) =
            binding.ok_or_else(|| format!("the prefix `{}:` is not declared", excerpt(prefix)))?;
        let namespace = if prefix.is_empty() && !takes_default { "" } else { namespace };
        Ok(Name { iri: [namespace, local].concat(), local_start: namespace.len(), prefix: prefix.clone() })
    }
}
