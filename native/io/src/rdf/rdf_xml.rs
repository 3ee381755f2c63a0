//! RDF/XML: node elements and property elements, in stripes.

use pincer_owl::descend;

use super::graph::{Graph, Node, Value};
use crate::error::{Fault, excerpt};
use crate::location::resolve;
use crate::store::Store;
use crate::vocabulary::{RDF, XML};
use crate::xml::{Element, Name, Xml};

const TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
const FIRST: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#first";
const REST: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#rest";
const NIL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#nil";
const XML_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral";

pub(crate) fn read(xml: &mut Xml, root: &Element, store: &mut Store) -> Result<Graph, Fault> {
    if xml.bindings().all(|(_, namespace)| namespace != RDF) {
        return Err(xml.fault(format!("XML whose root is <{}> is neither RDF nor OWL", excerpt(&root.name.iri))));
    }
    store.prefixes.get_or_insert_with(|| xml.bindings().collect());
    let mut stripes = Stripes { xml, store, graph: Graph::default() };
    if in_rdf(&root.name) == Some("RDF") {
        while let Some(element) = stripes.child()? {
            stripes.node(&element)?;
        }
    } else {
        stripes.node(root)?;
    }
    Ok(stripes.graph.finish(store))
}

fn in_rdf(name: &Name) -> Option<&str> {
    name.iri.strip_prefix(RDF)
}

/// The attributes that steer the parse. Old files write them without a prefix.
fn control(name: &Name) -> Option<&str> {
    let local = in_rdf(name).unwrap_or(&name.iri);
    matches!(local, "about" | "ID" | "nodeID" | "resource" | "parseType" | "datatype" | "bagID").then_some(local)
}

fn attribute<'e>(element: &'e Element, wanted: &str) -> Option<&'e str> {
    element.attributes.iter().find(|(name, _)| control(name) == Some(wanted)).map(|(_, value)| value.trim_ascii())
}

fn property_attributes(element: &Element) -> impl Iterator<Item = &(Name, String)> {
    const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";
    let is_property = |name: &Name| control(name).is_none() && !["", XML, SCHEMA_INSTANCE].contains(&name.namespace());
    element.attributes.iter().filter(move |(name, _)| is_property(name))
}

struct Stripes<'a, 'x, 'w> {
    xml: &'a mut Xml<'x, 'w>,
    store: &'a mut Store,
    graph: Graph,
}

impl Stripes<'_, '_, '_> {
    /// The next child, where no text belongs.
    fn child(&mut self) -> Result<Option<Element>, Fault> {
        let child = self.xml.child()?;
        self.pass_text();
        Ok(child)
    }

    fn pass_text(&mut self) {
        let text = self.xml.text.trim();
        if !text.is_empty() {
            self.store.warn(|| self.xml.fault(format!("the stray text `{}` is left out", excerpt(text))));
        }
    }

    fn named(&mut self, element: &Element, reference: &str) -> Node {
        Node::Named(self.store.terms.iri(&resolve(&element.base, reference)))
    }

    /// The node that an element names in the attribute `naming`, or by a label.
    fn given(&mut self, element: &Element, naming: &str) -> Option<Node> {
        let named = attribute(element, naming).map(|reference| self.named(element, reference));
        named.or_else(|| attribute(element, "nodeID").map(|label| self.graph.blank(label)))
    }

    /// The IRI of an element. Old files leave it relative, and the OWL API then resolves it.
    fn iri_of<'e>(element: &'e Element) -> std::borrow::Cow<'e, str> {
        match &element.name.iri {
            iri if crate::location::is_absolute(iri) => iri.into(),
            iri => resolve(&element.base, iri).into(),
        }
    }

    fn node(&mut self, element: &Element) -> Result<Node, Fault> {
        let subject = match attribute(element, "ID") {
            Some(id) => self.named(element, &format!("#{id}")),
            // `rdf:resource` is a common slip for `rdf:about`.
            None => (self.given(element, "about").or_else(|| self.given(element, "resource")))
                .unwrap_or_else(|| self.graph.fresh_blank()),
        };
        if in_rdf(&element.name) != Some("Description") {
            let class = Node::Named(self.store.terms.iri(&Self::iri_of(element)));
            self.graph.add(self.store, subject, TYPE, class);
        }
        self.attributes(element, subject);
        self.properties(subject)?;
        Ok(subject)
    }

    fn attributes(&mut self, element: &Element, subject: Node) {
        for (name, text) in property_attributes(element) {
            if name.iri == TYPE {
                let class = self.named(element, text);
                self.graph.add(self.store, subject, TYPE, class);
            } else {
                let value = Value { text, datatype: None, language: &element.language };
                self.graph.add_value(self.store, subject, &name.iri, value);
            }
        }
    }

    fn properties(&mut self, subject: Node) -> Result<(), Fault> {
        let mut members = 0;
        while let Some(element) = self.child()? {
            let mut predicate = Self::iri_of(&element);
            if in_rdf(&element.name) == Some("li") {
                members += 1;
                predicate = format!("{RDF}_{members}").into();
            }
            descend(|| self.property(subject, &predicate, &element))?;
        }
        Ok(())
    }

    fn property(&mut self, subject: Node, predicate: &str, element: &Element) -> Result<(), Fault> {
        match attribute(element, "parseType") {
            Some("Resource") => {
                let object = self.graph.fresh_blank();
                self.graph.add(self.store, subject, predicate, object);
                self.properties(object)
            }
            Some("Collection") => {
                let (mut previous, mut link) = (subject, predicate);
                while let Some(member) = self.child()? {
                    let (cell, member) = (self.graph.fresh_blank(), self.node(&member)?);
                    self.graph.add(self.store, previous, link, cell);
                    self.graph.add(self.store, cell, FIRST, member);
                    (previous, link) = (cell, REST);
                }
                let nil = Node::Named(self.store.terms.iri(NIL));
                self.graph.add(self.store, previous, link, nil);
                Ok(())
            }
            Some(_) => {
                let value = Value { text: &self.xml.canonical_content()?, datatype: Some(XML_LITERAL), language: "" };
                self.graph.add_value(self.store, subject, predicate, value);
                Ok(())
            }
            None => self.plain_property(subject, predicate, element),
        }
    }

    fn plain_property(&mut self, subject: Node, predicate: &str, element: &Element) -> Result<(), Fault> {
        let mut child = self.xml.child()?;
        let is_described = self.xml.text.trim_ascii().is_empty() && property_attributes(element).next().is_some();
        // `rdf:about` is a common slip for `rdf:resource`.
        let given = self.given(element, "resource").or_else(|| self.given(element, "about"));
        if let Some(object) = given.or_else(|| (is_described && child.is_none()).then(|| self.graph.fresh_blank())) {
            self.graph.add(self.store, subject, predicate, object);
            self.attributes(element, object);
        } else if child.is_none() {
            let datatype = attribute(element, "datatype").map(|datatype| resolve(&element.base, datatype));
            let value = Value { text: &self.xml.text, datatype: datatype.as_deref(), language: &element.language };
            self.graph.add_value(self.store, subject, predicate, value);
            return Ok(());
        }
        self.pass_text();
        while let Some(element) = child {
            let object = self.node(&element)?;
            self.graph.add(self.store, subject, predicate, object);
            child = self.child()?;
        }
        Ok(())
    }
}
