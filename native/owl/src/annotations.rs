//! What an ontology says outside logic. No reasoning uses it, so none of it is interned.

use std::collections::BTreeMap;

/// The subject or the value of an annotation is an IRI, or a label that starts with `_:`.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnnotationValue {
    Name(Box<str>),
    Literal { text: Box<str>, datatype: Option<Box<str>>, language: Box<str> },
}

/// Annotation assertions, for queries to match. The declaration, super-properties, domains and ranges of an annotation
/// property are links too, as in RDF. The ontology's prefixes are kept here as well, so that a query need not declare them.
#[derive(Clone, Debug, Default)]
pub struct Annotations(Contents);

#[derive(Clone, Debug, Default)]
struct Contents {
    by_property: BTreeMap<Box<str>, Vec<(Box<str>, AnnotationValue)>>,
    prefixes: BTreeMap<Box<str>, Box<str>>,
}

impl Annotations {
    /// Adds one whose value is an IRI. The label of an anonymous individual, with its `_:`, may stand at either end.
    pub fn add_link(&mut self, subject: &str, property: &str, object: &str) {
        self.add(subject, property, AnnotationValue::Name(object.into()));
    }

    /// Adds one whose value is a literal, with a datatype or else a language that may be empty.
    pub fn add_literal(&mut self, subject: &str, property: &str, text: &str, datatype: Option<&str>, language: &str) {
        let (text, datatype, language) = (text.into(), datatype.map(Box::from), language.into());
        self.add(subject, property, AnnotationValue::Literal { text, datatype, language });
    }

    /// Adds a prefix, without its colon, unless that has a namespace already.
    pub fn add_prefix(&mut self, prefix: &str, namespace: &str) {
        self.0.prefixes.entry(prefix.into()).or_insert_with(|| namespace.into());
    }

    #[doc(hidden)]
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.prefixes.iter().map(|(prefix, namespace)| (&**prefix, &**namespace))
    }

    fn add(&mut self, subject: &str, property: &str, value: AnnotationValue) {
        self.0.by_property.entry(property.into()).or_default().push((subject.into(), value));
    }

    #[doc(hidden)]
    pub fn properties(&self) -> impl Iterator<Item = &str> {
        self.0.by_property.keys().map(|property| &**property)
    }

    #[doc(hidden)]
    pub fn of(&self, property: &str) -> &[(Box<str>, AnnotationValue)] {
        self.0.by_property.get(property).map_or(&[], Vec::as_slice)
    }
}
