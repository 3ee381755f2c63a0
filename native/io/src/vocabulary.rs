//! The standard namespaces, and prefixed names.

use rustc_hash::FxHashMap;

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub(crate) const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";

/// Prefix names, without their colons, and what they stand for.
#[derive(Clone, Debug)]
pub(crate) struct Prefixes(FxHashMap<Box<str>, Box<str>>);

impl Default for Prefixes {
    fn default() -> Self {
        let standard = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD), ("xml", XML)];
        Self(standard.into_iter().map(|(name, namespace)| (name.into(), namespace.into())).collect())
    }
}

impl Prefixes {
    pub fn declare(&mut self, name: &str, namespace: &str) {
        self.0.insert(name.into(), namespace.into());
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
