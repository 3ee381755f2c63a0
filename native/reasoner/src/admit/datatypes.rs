//! Flaws of literals, facets and datatype definitions.

use pincer_owl::data::{self, DataError, Datatypes, Support};
use pincer_owl::{Axiom, DataRange, Iri, LiteralId, Part, RangeId, Terms, render};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether Pincer knows the datatype without a definition.
pub(crate) fn is_built_in_datatype(iri: &str) -> bool {
    data::support(iri) != Support::Unknown
}

/// The datatype definitions of an ontology.
pub(super) struct Definitions {
    datatypes: Datatypes,
    defined: FxHashSet<Iri>,
    /// With the reason.
    pub(super) refused: FxHashMap<Axiom, String>,
}

impl Definitions {
    pub(super) fn new(terms: &Terms, axioms: &[&Axiom]) -> Self {
        let mut axioms = axioms.to_vec();
        axioms.sort_by_cached_key(|&axiom| render::functional(terms, axiom));
        let datatypes = Datatypes::new(terms, axioms.iter().copied());
        let (mut defined, mut refused) = (FxHashSet::default(), FxHashMap::default());
        for axiom in axioms {
            if let Axiom::DatatypeDefinition(datatype, range) = *axiom {
                match flaw(datatypes.check_definition(terms, datatype, range)) {
                    None => defined.extend([datatype]),
                    Some(reason) => refused.extend([(axiom.clone(), reason)]),
                }
            }
        }
        Self { datatypes, defined, refused }
    }

    pub(super) fn literal_flaw(&self, terms: &Terms, literal: LiteralId) -> Option<String> {
        let datatype = terms[literal].datatype;
        if self.defined.contains(&datatype) {
            return Some(format!(
                "{} is a defined datatype, and has no literals",
                render::brief(terms, Part::Datatype(datatype))
            ));
        }
        flaw(data::check_literal(terms, literal))
    }

    pub(super) fn range_flaw(&self, terms: &Terms, range: RangeId) -> Option<String> {
        matches!(terms[range], DataRange::Restriction(..)).then(|| flaw(self.datatypes.range(terms, range)))?
    }
}

/// What is only beyond a limit is legal, and fails the questions that depend on it.
fn flaw<T>(result: Result<T, DataError>) -> Option<String> {
    let error = result.err().filter(|error| !matches!(error, DataError::Limit(_)))?;
    Some(render::printable(&error.to_string()))
}
