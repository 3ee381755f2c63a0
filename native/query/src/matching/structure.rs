//! Reads the blank nodes of a pattern that spell lists and expressions, as OWL's mapping to RDF has them.

use pincer_reasoner::{Error, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use super::shape::{Constructor, Place, Shape};
use super::vocabulary::Node;
use crate::refusal;
use crate::syntax::{MOST_LEVELS, Slot, TermPattern, TriplePattern, Variable, is_part};

/// Labelled nodes can spell an expression that is exponentially larger than the query.
const MOST_PARTS: usize = 1_000_000;

/// The node of which a triple gives a part, and the part's name.
pub(crate) fn part_of(triple: &TriplePattern) -> Option<(&Variable, String)> {
    let TermPattern::BlankNode(whole) = &triple.subject else { return None };
    triple.predicate.reserved().filter(|word| is_part(word)).map(|word| (whole, word))
}

/// The parts of one blank node that are still to be read.
pub(crate) struct Parts<'t>(Vec<(String, &'t TermPattern)>);

impl<'t> Parts<'t> {
    pub(crate) fn take(&mut self, words: &[&str]) -> Option<&'t TermPattern> {
        let position = self.0.iter().position(|(word, _)| words.contains(&word.as_str()))?;
        Some(self.0.remove(position).1)
    }

    pub(crate) fn need(&mut self, words: &[&str]) -> Result<&'t TermPattern> {
        self.take(words).ok_or_else(|| malformed(format_args!("lacks its {}", words.join(" or "))))
    }

    pub(crate) fn finish(self) -> Result<()> {
        self.0.first().map_or(Ok(()), |(word, _)| Err(malformed(format_args!("has an {word} too many"))))
    }
}

fn malformed(fault: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("an expression in the query is not one of OWL: it {fault}"))
}

pub(crate) struct Structure<'a, 'g, 't> {
    pub(crate) graph: &'a mut Graph<'g>,
    /// By place; `None` for a blank node.
    pub(crate) variables: Vec<Option<Slot>>,
    places: FxHashMap<TermPattern, Place>,
    parts: FxHashMap<&'t Variable, Vec<(String, &'t TermPattern)>>,
    used: FxHashSet<&'t Variable>,
    depth: usize,
    size: usize,
}

impl<'a, 'g, 't> Structure<'a, 'g, 't> {
    pub(crate) fn new(graph: &'a mut Graph<'g>, triples: &'t [TriplePattern]) -> Self {
        let mut parts: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (triple, (whole, word)) in triples.iter().filter_map(|triple| Some((triple, part_of(triple)?))) {
            let (known, part) = (parts.entry(whole).or_default(), (word, &triple.object));
            known.extend((!known.contains(&part)).then_some(part));
        }
        let (places, used) = Default::default();
        Self { graph, variables: Vec::new(), places, parts, used, depth: 0, size: 0 }
    }

    pub(crate) fn is_built(&self, term: &TermPattern) -> bool {
        matches!(term, TermPattern::BlankNode(blank) if self.parts.contains_key(blank))
    }

    pub(crate) fn is_used(&self, blank: &Variable) -> bool {
        self.used.contains(blank)
    }

    /// Empty for anything but a blank node that has some.
    pub(crate) fn parts(&mut self, term: &'t TermPattern) -> Result<Parts<'t>> {
        self.size += 1;
        if self.depth > MOST_LEVELS || self.size > MOST_PARTS {
            return Err(malformed("contains itself, or is too large"));
        }
        let TermPattern::BlankNode(blank) = term else { return Ok(Parts(Vec::new())) };
        self.used.insert(blank);
        Ok(Parts(self.parts.get(blank).cloned().unwrap_or_default()))
    }

    pub(crate) fn shape(&mut self, term: &'t TermPattern) -> Result<Shape> {
        if !self.is_built(term) {
            return Ok(self.leaf(term));
        }
        let mut parts = self.parts(term)?;
        self.depth += 1;
        let shape = self.expression(&mut parts)?;
        self.depth -= 1;
        parts.finish().map(|()| shape)
    }

    pub(crate) fn leaf(&mut self, term: &TermPattern) -> Shape {
        match term {
            TermPattern::NamedNode(name) => Shape::Node(self.graph.meet(name.as_str())),
            TermPattern::Literal(literal) => {
                let terms = self.graph.session.terms_mut();
                let datatype = terms.iri(literal.datatype().as_str());
                Shape::Node(Node::Literal(match literal.language() {
                    Some(language) => terms.plain_literal(literal.value(), language),
                    None => terms.typed_literal(literal.value(), datatype),
                }))
            }
            _ => Shape::Variable(*self.places.entry(term.clone()).or_insert_with(|| {
                self.variables.push(if let TermPattern::Variable(name) = term { Some(name.slot) } else { None });
                Place::from_index(self.variables.len() - 1)
            })),
        }
    }

    pub(crate) fn list(&mut self, list: &'t TermPattern) -> Result<Vec<Shape>> {
        self.members(list)?.into_iter().map(|member| self.shape(member)).collect()
    }

    fn members(&mut self, mut cell: &'t TermPattern) -> Result<Vec<&'t TermPattern>> {
        let mut members = Vec::new();
        while cell.reserved().as_deref() != Some("rdf:nil") {
            if !self.is_built(cell) {
                return Err(refusal(format_args!(
                    "{cell} cannot stand for a list; write out its members, as in `( :A :B )`"
                )));
            }
            let mut parts = self.parts(cell)?;
            members.push(parts.need(&["rdf:first"])?);
            cell = parts.need(&["rdf:rest"])?;
            parts.finish()?;
        }
        Ok(members)
    }

    /// What one word makes of its object, if it needs no other.
    pub(crate) fn connective(&mut self, word: &str, object: &'t TermPattern) -> Result<Option<Shape>> {
        Ok(Some(match word {
            "owl:intersectionOf" => Constructor::And.of(self.list(object)?),
            "owl:unionOf" => Constructor::Or.of(self.list(object)?),
            "owl:oneOf" => Constructor::OneOf.of(self.list(object)?),
            "owl:complementOf" | "owl:datatypeComplementOf" => Constructor::Not.of([self.shape(object)?]),
            "owl:inverseOf" => Constructor::Inverse.of([self.shape(object)?]),
            _ => return Ok(None),
        }))
    }

    fn expression(&mut self, parts: &mut Parts<'t>) -> Result<Shape> {
        if let Some(property) = parts.take(&["owl:onProperty"]) {
            return self.restriction(property, parts);
        }
        if let Some(datatype) = parts.take(&["owl:onDatatype"]) {
            let mut operands = vec![self.shape(datatype)?];
            for member in self.members(parts.need(&["owl:withRestrictions"])?)? {
                let [(facet, value)] = &self.parts(member)?.0[..] else {
                    return Err(malformed("needs just one facet"));
                };
                let facet = self.graph.session.terms_mut().iri(&crate::names::expand(facet));
                operands.extend([Shape::Node(Node::Name(facet)), self.shape(value)?]);
            }
            return Ok(Constructor::Facets.of(operands));
        }
        let (word, object) = parts.0.remove(0);
        self.connective(&word, object)?.ok_or_else(|| malformed(format_args!("has {word} where that means nothing")))
    }

    fn restriction(&mut self, property: &'t TermPattern, parts: &mut Parts<'t>) -> Result<Shape> {
        let qualifier = parts.take(&["owl:onClass", "owl:onDataRange"]);
        let (word, object) = parts.0.pop().ok_or_else(|| malformed("restricts its property to nothing"))?;
        let text = || match object {
            TermPattern::Literal(literal) => Ok(literal.value().trim()),
            _ => Err(refusal(format_args!("{word} takes a literal, not {object}"))),
        };
        let count = || text()?.parse().map_err(|_| malformed(format_args!("has the {word} {object}")));
        let is_qualified = word.contains("ualified");
        let (constructor, filler) = match word.as_str() {
            "owl:minCardinality" | "owl:minQualifiedCardinality" => (Constructor::Min(count()?), qualifier),
            "owl:maxCardinality" | "owl:maxQualifiedCardinality" => (Constructor::Max(count()?), qualifier),
            "owl:cardinality" | "owl:qualifiedCardinality" => (Constructor::Exact(count()?), qualifier),
            "owl:someValuesFrom" => (Constructor::Some, Some(object)),
            "owl:allValuesFrom" => (Constructor::All, Some(object)),
            "owl:hasValue" => (Constructor::Value, Some(object)),
            "owl:hasSelf" if matches!(text()?, "true" | "1") => (Constructor::HasSelf, None),
            _ => return Err(malformed(format_args!("restricts its property by {word} {object}"))),
        };
        if is_qualified != qualifier.is_some() {
            let joint = if is_qualified { "without" } else { "with" };
            return Err(malformed(format_args!("has {word} {joint} an owl:onClass or owl:onDataRange")));
        }
        let operands = [property].into_iter().chain(filler).map(|operand| self.shape(operand));
        Ok(Shape::Built(constructor, operands.collect::<Result<_>>()?))
    }
}
