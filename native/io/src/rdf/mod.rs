//! RDF syntaxes, and the mapping from their triples to axioms.
//!
//! Every triple ends as part of an axiom, as an annotation, or in a warning.

mod annotations;
mod assertions;
mod axioms;
mod expressions;
mod graph;
mod guess;
mod json_keys;
pub(crate) mod json_ld;
mod quads;
pub(crate) mod rdf_xml;
mod rules;
pub(crate) mod spelling;
pub(crate) mod turtle;
mod words;

use pincer_owl::{ClassId, Iri, RangeId};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::graph::Graph;
use self::graph::{Node, Triple};
pub(crate) use self::guess::guess;
use crate::error::Fault;
use crate::store::Store;

/// A part of an axiom, or why the axiom must be left out.
type Mapped<T> = Result<T, String>;

struct Mapper<'a> {
    graph: &'a Graph,
    store: &'a mut Store,
    /// What nodes stand for. An entry is an error while its node is being read, which stops a circle.
    classes: FxHashMap<Node, Mapped<ClassId>>,
    ranges: FxHashMap<Node, Mapped<RangeId>>,
    depth: usize,
    is_too_deep: bool,
    /// The blank nodes that were read as part of an axiom, and not as an expression or a list.
    parts: FxHashSet<Node>,
    undeclared: FxHashSet<Iri>,
    /// The names that resemble no reserved word.
    unsuspected: FxHashSet<Iri>,
    /// The properties that were warned of as annotation properties too.
    punned: FxHashSet<Iri>,
}

/// Adds the axioms of a graph to the store. `guessed` is what [`guess`] returned for it.
pub(crate) fn translate(graph: &Graph, guessed: Vec<Iri>, store: &mut Store) -> Result<(), Fault> {
    let mut mapper = Mapper {
        graph,
        store,
        classes: FxHashMap::default(),
        ranges: FxHashMap::default(),
        depth: 0,
        is_too_deep: false,
        parts: FxHashSet::default(),
        undeclared: guessed.into_iter().collect(),
        unsuspected: FxHashSet::default(),
        punned: FxHashSet::default(),
    };
    mapper.all_axioms();
    if mapper.is_too_deep {
        return Err(Fault::new(crate::limits::too_deep()));
    }
    if mapper.store.annotations.is_some() {
        mapper.keep_annotations();
    }
    mapper.warn_of_undeclared();
    Ok(())
}

impl Mapper<'_> {
    fn show(&self, node: Node) -> String {
        self.graph.show(&self.store.terms, node)
    }

    fn warn(&mut self, triple: &Triple, effect: &str, cause: &str) {
        let [subject, predicate, object] =
            [triple.subject, Node::Named(triple.predicate), triple.object].map(|node| self.show(node));
        self.store.warn(|| Fault::new(format!("{cause}, so the triple {subject} {predicate} {object} {effect}")));
    }

    fn warn_of_pun(&mut self, triple: &Triple, property: Iri) {
        if self.punned.insert(property) {
            let cause = format!("{} is an annotation property too", self.show(Node::Named(property)));
            self.warn(triple, "and its like are annotations, as in Protégé", &cause);
        }
    }

    fn warn_of_undeclared(&mut self) {
        const SHOWN: usize = 5;
        let mut names: Vec<String> = self.undeclared.iter().map(|&iri| self.show(Node::Named(iri))).collect();
        names.sort_unstable();
        let more = if names.len() > SHOWN { format!(" and {} more", names.len() - SHOWN) } else { String::new() };
        names.truncate(SHOWN);
        if !names.is_empty() {
            let cause = format!("undeclared properties are read by their use: {}{more}", names.join(", "));
            self.store.warnings.push(Fault::new(cause));
        }
    }
}
