//! OBO identifiers as IRIs.

use rustc_hash::FxHashMap;

use crate::vocabulary::{OWL, RDF, RDFS, XSD};

const OBO: &str = "http://purl.obolibrary.org/obo/";

fn is_url(id: &str) -> bool {
    ["http:", "https:", "ftp:", "urn:", "file:"].iter().any(|scheme| id.starts_with(scheme))
}

pub(super) fn ontology_iri(name: &str) -> String {
    if is_url(name) { name.to_owned() } else { format!("{OBO}{name}.owl") }
}

pub(super) struct Identifiers {
    /// The ontology's short name, in whose space an identifier without a prefix lies.
    pub ontology: String,
    spaces: FxHashMap<String, String>,
    /// The identifiers for which relations such as `part_of` are short.
    shorthands: FxHashMap<String, String>,
}

impl Default for Identifiers {
    fn default() -> Self {
        let standard = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];
        let spaces = standard.into_iter().map(|(prefix, space)| (prefix.to_owned(), space.to_owned())).collect();
        Self { ontology: "TEMP".to_owned(), spaces, shorthands: FxHashMap::default() }
    }
}

impl Identifiers {
    pub fn add_space(&mut self, prefix: &str, namespace: &str) {
        self.spaces.insert(prefix.to_owned(), namespace.to_owned());
    }

    /// A relation without a prefix is short for one of its cross-references: one to BFO or RO, or else the first.
    pub fn add_shorthand<'a>(&mut self, id: &str, references: impl Iterator<Item = &'a String>) {
        let is_standard = |reference: &str| reference.starts_with("BFO") || reference.starts_with("RO");
        let chosen = references.reduce(|chosen, next| if is_standard(next) { next } else { chosen });
        if let Some(reference) = chosen.filter(|_| !id.contains(':')) {
            self.shorthands.insert(id.to_owned(), reference.clone());
        }
    }

    pub fn iri(&self, id: &str) -> String {
        let id = self.shorthands.get(id).map_or(id, String::as_str);
        match id.split_once(':') {
            _ if is_url(id) => id.to_owned(),
            Some((prefix, local)) => match self.spaces.get(prefix) {
                Some(space) => [space, local].concat(),
                None => [OBO, prefix, if local.contains('_') { "#_" } else { "_" }, local].concat(),
            },
            None => [if is_url(&self.ontology) { "" } else { OBO }, &self.ontology, "#", id].concat(),
        }
    }
}
