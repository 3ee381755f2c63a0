//! The answers of the patterns, as the triples that the evaluator reads.
//!
//! A column of a table is a predicate from its rows to their terms. A predicate of a property path keeps its own name.

use std::cell::{OnceCell, RefCell};

use oxrdf::{BlankNode, Literal, NamedNode, Term};
use pincer_owl::{Terms, id_type};
use pincer_reasoner::{Error, Result, Session};
use rustc_hash::FxHashMap;
use spareval::{InternalQuad, QueryableDataset};

use crate::index::Index;
use crate::vocabulary::Node;

id_type!(pub(crate) TermId);
id_type!(pub(crate) RowId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Cell {
    Row(RowId),
    Term(TermId),
}

/// Numbers the terms of one query, so that what it computes does not stay in the session.
#[derive(Default)]
struct Dictionary {
    terms: Vec<Term>,
    ids: FxHashMap<Term, TermId>,
}

impl Dictionary {
    fn cell(&mut self, term: Term) -> Cell {
        Cell::Term(*self.ids.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            TermId::from_index(self.terms.len() - 1)
        }))
    }
}

struct Relation {
    forward: Index<Cell>,
    backward: OnceCell<Index<Cell>>,
}

#[derive(Default)]
pub(crate) struct Tables {
    dictionary: RefCell<Dictionary>,
    cells: FxHashMap<Node, Cell>,
    /// By predicate. Without one, the evaluator asks which nodes there are: that relation has each with itself.
    relations: FxHashMap<Option<Cell>, Relation>,
}

impl Tables {
    pub(crate) fn cell(&mut self, terms: &Terms, node: Node) -> Cell {
        *self.cells.entry(node).or_insert_with(|| self.dictionary.get_mut().cell(term(terms, node)))
    }

    pub(crate) fn known_cells(&self) -> impl Iterator<Item = Cell> {
        self.cells.values().copied()
    }

    pub(crate) fn add(&mut self, predicate: Option<&NamedNode>, forward: Index<Cell>) {
        let predicate = predicate.map(|name| self.dictionary.get_mut().cell(name.clone().into()));
        self.relations.insert(predicate, Relation { forward, backward: OnceCell::new() });
    }
}

fn term(terms: &Terms, node: Node) -> Term {
    match node {
        Node::Name(label) if terms[label].starts_with("_:") => {
            // The readers' labels need not be legal ones.
            let numbered = |_| BlankNode::new_unchecked(format!("node.{}", label.index()));
            BlankNode::new(&terms[label][2..]).unwrap_or_else(numbered).into()
        }
        Node::Name(iri) => NamedNode::new_unchecked(&terms[iri]).into(),
        Node::Literal(literal) => {
            let pincer_owl::Literal { lexical, datatype, language } = terms[literal];
            match language {
                Some(language) => Literal::new_language_tagged_literal_unchecked(&terms[lexical], &terms[language]),
                None => {
                    Literal::new_typed_literal(legal_text(terms, literal), NamedNode::new_unchecked(&terms[datatype]))
                }
            }
            .into()
        }
    }
}

/// The evaluator would take a decimal with an exponent for no number.
fn legal_text(terms: &Terms, literal: pincer_owl::LiteralId) -> String {
    let (text, datatype) = (&terms[terms[literal].lexical], &terms[terms[literal].datatype]);
    let has_exponent = datatype == oxrdf::vocab::xsd::DECIMAL.as_str() && text.contains(['e', 'E']);
    let value = has_exponent.then(|| pincer_owl::data::Value::from_literal(terms, literal).ok().flatten());
    value.flatten().map_or_else(|| text.to_owned(), |value| value.to_string())
}

pub(crate) struct Dataset<'a> {
    session: &'a Session,
    tables: Tables,
}

impl<'a> Dataset<'a> {
    pub(crate) fn new(session: &'a Session, tables: Tables) -> Self {
        Self { session, tables }
    }
}

impl<'a> QueryableDataset<'a> for &'a Dataset<'a> {
    type InternalTerm = Cell;
    type Error = Error;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Cell>,
        predicate: Option<&Cell>,
        object: Option<&Cell>,
        _: Option<Option<&Cell>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Cell>>> + use<'a> {
        let (subject, predicate, object, session) =
            (subject.copied(), predicate.copied(), object.copied(), self.session);
        let is_backward = subject.is_none() && object.is_some();
        let pairs = self.tables.relations.get(&predicate).map(|Relation { forward, backward }| match is_backward {
            true => backward.get_or_init(|| forward.find(None, None).map(|(a, b)| (b, a)).collect()).find(object, None),
            false => forward.find(subject, object),
        });
        pairs.into_iter().flatten().map(move |(key, value)| {
            session.check_limits()?;
            let (subject, object) = if is_backward { (value, key) } else { (key, value) };
            Ok(InternalQuad { subject, predicate: predicate.unwrap_or(subject), object, graph_name: None })
        })
    }

    fn internalize_term(&self, term: Term) -> Result<Cell> {
        Ok(self.tables.dictionary.borrow_mut().cell(term))
    }

    fn externalize_term(&self, cell: Cell) -> Result<Term> {
        Ok(match cell {
            Cell::Term(term) => self.tables.dictionary.borrow().terms[term.index()].clone(),
            Cell::Row(row) => BlankNode::new_unchecked(format!("r{}", row.index())).into(),
        })
    }
}
