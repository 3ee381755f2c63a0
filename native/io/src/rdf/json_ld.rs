//! JSON-LD, parsed by `oxjsonld`. No context is loaded from elsewhere.

use oxjsonld::{JsonLdParser, JsonLdSyntaxError};

use super::graph::Graph;
use super::json_keys::Keys;
use crate::error::{Fault, Place, excerpt};
use crate::location::is_absolute;
use crate::store::Store;

/// The parser recurses. This is room for [`crate::limits::JSON_NESTING`] levels, even in a build that is not optimised.
const STACK: usize = 64 << 20;

pub(crate) fn read(text: &str, base: &str, store: &mut Store) -> Result<Graph, Fault> {
    let keys = Keys::of(text)?;
    let parser = JsonLdParser::new().lenient().with_base_iri(base);
    let parser = parser.map_err(|error| Fault::new(format!("the file's name makes no IRI: {error}")))?.for_slice(text);
    let mut parser =
        parser.with_load_document_callback(|_, _| Err("nothing is fetched; put the context in the file".into()));
    let mut graph = Graph::default();
    stacker::grow(STACK, || {
        for quad in &mut parser {
            let quad = quad.map_err(|error| fault(&error))?;
            if is_absolute(quad.predicate.as_str()) {
                graph.add_quad(store, base, &quad);
            }
        }
        Ok::<(), Fault>(())
    })?;
    store.prefixes.get_or_insert_with(|| parser.prefixes().collect());
    if !keys.has_keyword {
        return Err(Fault::new("this is JSON, but no JSON-LD: it has no `@context`, `@id` or `@type`"));
    }
    for key in &keys.undefined {
        store
            .warn(|| Fault::new(format!("no context defines the key `{}`, so its triples are left out", excerpt(key))));
    }
    Ok(graph.finish(store))
}

fn fault(error: &JsonLdSyntaxError) -> Fault {
    let place = error.location().map(|range| Place { line: range.start.line + 1, column: range.start.column + 1 });
    Fault { place, cause: error.to_string() }
}
