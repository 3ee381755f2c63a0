//! JSON-LD, parsed by `oxjsonld`. No context is loaded from elsewhere.

use json_event_parser::{JsonEvent, SliceJsonParser};
use oxjsonld::{JsonLdParser, JsonLdSyntaxError};
use rustc_hash::FxHashSet;

use super::graph::Graph;
use crate::error::{Fault, Place, excerpt};
use crate::limits;
use crate::location::is_absolute;
use crate::store::Store;

/// The parser recurses. This is room for [`limits::JSON_NESTING`] levels, even in a build that is not optimised.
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
    let mut undefined: Vec<&String> = keys.used.difference(&keys.defined).filter(|key| !key.contains(':')).collect();
    undefined.sort_unstable();
    for key in undefined.into_iter().filter(|_| !keys.defined.contains("@vocab")) {
        store
            .warn(|| Fault::new(format!("no context defines the key `{}`, so its triples are left out", excerpt(key))));
    }
    Ok(graph.finish(store))
}

/// The keys of a document. JSON-LD drops those that no context defines, and the parser does not tell.
#[derive(Default)]
struct Keys {
    used: FxHashSet<String>,
    defined: FxHashSet<String>,
    has_keyword: bool,
}

impl Keys {
    /// Stops at an error in the JSON, which the parser will report.
    fn of(text: &str) -> Result<Self, Fault> {
        let (mut keys, mut json) = (Self::default(), SliceJsonParser::new(text.as_bytes()));
        let (mut depth, mut context_depth) = (0, None);
        loop {
            match json.parse_next() {
                Ok(JsonEvent::StartObject | JsonEvent::StartArray) if depth == limits::JSON_NESTING => {
                    return Err(Fault::new(format!("the nesting is deeper than the limit of {depth} levels")));
                }
                Ok(JsonEvent::StartObject | JsonEvent::StartArray) => depth += 1,
                Ok(JsonEvent::EndObject | JsonEvent::EndArray) => {
                    depth -= 1;
                    context_depth = context_depth.filter(|&outer| outer <= depth);
                }
                Ok(JsonEvent::ObjectKey(key)) => {
                    context_depth =
                        context_depth.filter(|&outer| outer < depth).or((key == "@context").then_some(depth));
                    keys.has_keyword |= key.starts_with('@');
                    if context_depth.is_some() {
                        keys.defined.insert(key.into_owned());
                    } else if !key.starts_with('@') && !keys.used.contains(&*key) {
                        keys.used.insert(key.into_owned());
                    }
                }
                Ok(JsonEvent::Eof) | Err(_) => return Ok(keys),
                Ok(_) => {}
            }
        }
    }
}

fn fault(error: &JsonLdSyntaxError) -> Fault {
    let place = error.location().map(|range| Place { line: range.start.line + 1, column: range.start.column + 1 });
    Fault { place, cause: error.to_string() }
}
