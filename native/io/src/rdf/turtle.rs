//! Turtle and N-Triples, parsed by `oxttl`.

use oxrdf::{NamedOrBlankNode, Term};
use oxttl::TurtleParser;

use super::graph::{Graph, Node, Value};
use crate::error::{Fault, Place, excerpt};
use crate::store::Store;
use crate::vocabulary::{OWL, RDF, RDFS, XSD};
use crate::window::Window;

pub(crate) fn read(window: &mut Window, base: &str, store: &mut Store) -> Result<Graph, Fault> {
    let standard = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];
    let parser = TurtleParser::new().lenient().with_base_iri(base);
    let parser = standard.into_iter().fold(parser, |parser, (name, namespace)| parser?.with_prefix(name, namespace));
    let mut parser = parser.map_err(|error| Fault::new(format!("the file's name makes no IRI: {error}")))?.low_level();
    let mut graph = Graph::default();
    // The parser starts a token again when it gets more text, so a long token gets ever longer pieces.
    let mut idle = 0;
    loop {
        parser.extend_from_slice(window.text().as_bytes());
        if window.is_last() {
            parser.end();
        }
        idle += window.text().len();
        while let Some(triple) = parser.parse_next() {
            add(&mut graph, store, &triple.map_err(|error| fault(&error))?);
            idle = 0;
        }
        if window.is_last() {
            break;
        }
        window.slide(window.text().len())?;
        while window.text().len() < idle && !window.is_last() {
            window.slide(0)?;
        }
    }
    store.prefixes.get_or_insert_with(|| parser.prefixes().collect());
    Ok(graph.finish(store))
}

fn fault(error: &oxttl::TurtleSyntaxError) -> Fault {
    let start = error.location().start;
    Fault::at(Place { line: start.line + 1, column: start.column + 1 }, excerpt(error.message()))
}

fn add(graph: &mut Graph, store: &mut Store, triple: &oxrdf::Triple) {
    let subject = match &triple.subject {
        NamedOrBlankNode::NamedNode(node) => Node::Named(store.terms.iri(node.as_str())),
        NamedOrBlankNode::BlankNode(node) => graph.blank(node.as_str()),
    };
    let object = match &triple.object {
        Term::NamedNode(node) => Node::Named(store.terms.iri(node.as_str())),
        Term::BlankNode(node) => graph.blank(node.as_str()),
        Term::Literal(literal) => {
            let (datatype, language) = (Some(literal.datatype().as_str()), literal.language().unwrap_or_default());
            let value = Value { text: literal.value(), datatype, language };
            return graph.add_value(store, subject, triple.predicate.as_str(), value);
        }
    };
    graph.add(store, subject, triple.predicate.as_str(), object);
}
