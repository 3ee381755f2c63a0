//! OBO identifiers as IRIs.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;

use crate::vocabulary::{OWL, RDF, RDFS, XSD};

pub(super) const OBO: &str = "http://purl.obolibrary.org/obo/";

/// What Java's `URLEncoder` escapes.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'*').remove(b'_');

pub(super) fn is_url(id: &str) -> bool {
    ["http:", "https:", "ftp:", "urn:"].iter().any(|scheme| id.starts_with(scheme))
}

pub(super) fn ontology_iri(name: &str) -> String {
    if name.contains(':') { name.to_owned() } else { format!("{OBO}{name}.owl") }
}

pub(super) fn version_iri(name: &str, version: &str) -> String {
    format!("{OBO}{name}/{version}/{name}.owl")
}

pub(super) struct Identifiers {
    /// The ontology's short name, in whose space an identifier without a prefix lies.
    pub ontology: String,
    spaces: FxHashMap<String, String>,
    /// The identifiers for which relations such as `part_of` are short.
    shorthands: FxHashMap<String, String>,
    /// The relations of RO that others stand for.
    standard_relations: FxHashMap<String, String>,
}

impl Default for Identifiers {
    fn default() -> Self {
        let standard = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];
        let spaces = standard.into_iter().map(|(prefix, space)| (prefix.to_owned(), space.to_owned())).collect();
        Self {
            ontology: "TEMP".to_owned(),
            spaces,
            shorthands: FxHashMap::default(),
            standard_relations: FxHashMap::default(),
        }
    }
}

impl Identifiers {
    pub fn add_space(&mut self, prefix: &str, namespace: &str) {
        self.spaces.insert(prefix.to_owned(), namespace.to_owned());
    }

    /// A relation stands for its first cross-reference to RO. Else one without a prefix is short for its last to BFO,
    /// or for its first of all.
    pub fn add_relation(&mut self, id: &str, references: &[&str]) {
        if let Some(&reference) = references.iter().find(|reference| reference.starts_with("RO:")) {
            self.standard_relations.insert(id.to_owned(), reference.to_owned());
        }
        let is_standard = |reference: &str| reference.starts_with("BFO") || reference.starts_with("RO");
        let others = references.iter().filter(|&&reference| reference != id);
        let chosen = others.reduce(|chosen, next| if is_standard(next) { next } else { chosen });
        if let Some(&reference) = chosen.filter(|_| !id.contains(':')) {
            self.shorthands.insert(id.to_owned(), reference.to_owned());
        }
    }

    pub fn relation_iri(&self, id: &str) -> String {
        self.iri(self.standard_relations.get(id).map_or(id, String::as_str))
    }

    pub fn is_shorthand(&self, id: &str) -> bool {
        self.shorthands.contains_key(id)
    }

    /// As [`iri`](Self::iri), with another space for an identifier that has no prefix.
    pub fn iri_within(&self, id: &str, space: &str) -> String {
        if id.contains(':') || self.is_shorthand(id) {
            self.iri(id)
        } else {
            format!("{space}{}", utf8_percent_encode(id, ESCAPED))
        }
    }

    pub fn iri(&self, id: &str) -> String {
        let expansions = std::iter::successors(Some(id), |id| self.shorthands.get(*id).map(String::as_str));
        // Only a circle of shorthands is longer.
        let id = expansions.take(8).last().unwrap_or(id);
        let (mut iri, local) = match id.split_once(':') {
            _ if is_url(id) => return id.to_owned(),
            Some((prefix, local)) => match self.spaces.get(prefix) {
                Some(space) => (space.clone(), local),
                None => ([OBO, prefix, if local.contains('_') { "_#" } else { "_" }].concat(), local),
            },
            None => ([OBO, &self.ontology, "#"].concat(), id),
        };
        // The OWL API makes a `?` of each character beyond ASCII, and so one term of two. Here they stay apart.
        iri.extend(utf8_percent_encode(local, ESCAPED));
        iri
    }
}
