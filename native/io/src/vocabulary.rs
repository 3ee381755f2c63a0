//! The standard namespaces, and prefixed names.

use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
pub(crate) const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";
/// The start of the namespaces of OWL 1.1 and of the drafts of OWL 2.
pub(crate) const DRAFTS: &str = "http://www.w3.org/2006/12/owl";
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub(crate) const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";

/// Whether an IRI is a datatype without any declaration.
pub(crate) fn is_standard_datatype(iri: &str) -> bool {
    iri.starts_with(XSD)
        || matches!(iri.strip_prefix(RDF), Some("PlainLiteral" | "XMLLiteral" | "langString" | "HTML" | "JSON"))
        || matches!(iri.strip_prefix(OWL), Some("real" | "rational"))
        || iri.strip_prefix(RDFS) == Some("Literal")
}

pub(crate) fn is_facet(iri: &str) -> bool {
    iri.starts_with(XSD) || iri.strip_prefix(RDF) == Some("langRange")
}

/// Prefix names, without their colons, and what they stand for.
#[derive(Clone, Debug)]
pub(crate) struct Prefixes(FxHashMap<Box<str>, Box<str>>);

impl Default for Prefixes {
    fn default() -> Self {
        Self::from_iter([])
    }
}

/// These and the standard ones.
impl<'a> FromIterator<(&'a str, &'a str)> for Prefixes {
    fn from_iter<I: IntoIterator<Item = (&'a str, &'a str)>>(declared: I) -> Self {
        let standard = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD), ("xml", XML)];
        Self(standard.into_iter().chain(declared).map(|(name, namespace)| (name.into(), namespace.into())).collect())
    }
}

impl Prefixes {
    pub const NONE: Self = Self(FxHashMap::with_hasher(FxBuildHasher));

    pub fn declare(&mut self, name: &str, namespace: &str) {
        self.0.insert(name.into(), namespace.into());
    }

    pub fn all(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, namespace)| (&**name, &**namespace))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Replaces `iri` with what `prefix:local` stands for.
    #[inline]
    pub fn expand(&self, prefix: &str, local: &str, iri: &mut String) -> Result<(), String> {
        let undeclared = || format!("the prefix `{}:` is not declared", crate::error::excerpt(prefix));
        iri.clear();
        iri.push_str(self.0.get(prefix).ok_or_else(undeclared)?);
        iri.push_str(local);
        Ok(())
    }
}
