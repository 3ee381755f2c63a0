//! The standard vocabularies, and the prefixes that need no declaration.

use pincer_owl::Annotations;
use pincer_reasoner::Session;

/// The last has the words for direct links.
const STANDARD: [(&str, &str); 5] = [
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("sesame", "http://www.openrdf.org/schema/sesame#"),
];

const OBO: &str = "http://purl.obolibrary.org/obo/";
const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// An IRI of the standard vocabularies with its prefix, such as `owl:Thing`.
pub(crate) fn abbreviate(iri: &str) -> Option<String> {
    STANDARD.iter().find_map(|(prefix, namespace)| Some(format!("{prefix}:{}", iri.strip_prefix(namespace)?)))
}

pub(crate) fn expand(name: &str) -> String {
    let whole = name.split_once(':').and_then(|(prefix, local)| Some([standard(prefix)?, local].concat()));
    whole.expect("the prefix is a standard one")
}

fn standard(prefix: &str) -> Option<&'static str> {
    STANDARD.iter().find(|entry| entry.0 == prefix).map(|entry| entry.1)
}

/// The prefixes that a query need not declare.
pub(crate) enum Prefixes<'a> {
    /// Before the ontology is known, any may be one of its own.
    Any,
    Of(&'a mut Session, &'a Annotations),
}

impl Prefixes<'_> {
    pub(crate) fn namespace(&mut self, prefix: &str) -> Option<String> {
        let Self::Of(session, annotations) = self else {
            return Some(standard(prefix).map_or_else(|| format!("{prefix}:"), str::to_owned));
        };
        let declared = annotations.prefixes().find(|entry| entry.0 == prefix).map(|entry| entry.1);
        standard(prefix).or(declared).map(str::to_owned).or_else(|| {
            // OBO files declare none of their usual ones.
            let namespace = match prefix {
                "obo" => OBO.to_owned(),
                "oboInOwl" => OBO_IN_OWL.to_owned(),
                _ => format!("{OBO}{prefix}_"),
            };
            let (entities, terms) = (session.entities(), session.terms());
            let names = entities.into_iter().filter_map(|entity| Some(&terms[terms.name(entity)?]));
            names.chain(annotations.properties()).any(|name| name.starts_with(&namespace)).then_some(namespace)
        })
    }

    /// To suggest in an error.
    pub(crate) fn declared(&self) -> impl Iterator<Item = &str> {
        let own = if let Self::Of(_, annotations) = self { Some(annotations.prefixes()) } else { None };
        own.into_iter().flatten().chain(STANDARD).map(|(prefix, _)| prefix)
    }
}
