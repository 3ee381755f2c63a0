//! Reads a basic graph pattern as axioms with variables.

use pincer_reasoner::{Error, Result};
use rustc_hash::FxHashSet;

use super::atom::{Atom, Link, PREDICATES, TYPES, Triple, Word};
use super::graph::Graph;
use super::roll_up;
use super::shape::{Constructor, Shape};
use super::structure::{Structure, part_of};
use super::vocabulary::{Kind, Node, Vocabulary};
use crate::refusal;
use crate::syntax::{Slot, Source, TermPattern, TriplePattern, is_part};

pub(crate) struct Pattern {
    pub(crate) atoms: Vec<Atom>,
    /// By place, in the order of their first use; `None` for a blank node.
    pub(crate) variables: Vec<Option<Slot>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) is_existential: bool,
    /// Whether the pattern is matched many times with other names. To list a property's pairs once is then cheaper than
    /// to ask about each name.
    pub(crate) is_repeated: bool,
}

/// There is at least one triple.
pub(crate) fn read(graph: &mut Graph, triples: &[TriplePattern], reading: Reading) -> Result<Pattern> {
    let locate = |error, triple: &TriplePattern| reading.source.locate(error, triple.position);
    let (mut structure, mut stated) = (Structure::new(graph, triples), Vec::new());
    for triple in triples.iter().filter(|triple| part_of(triple).is_none()) {
        stated.extend(statement(&mut structure, triple).map_err(|error| locate(error, triple))?);
    }
    if let Some(triple) = triples.iter().find(|it| part_of(it).is_some_and(|(whole, _)| !structure.is_used(whole))) {
        let cause = format!("the expression with {} is part of no axiom, so it asks for RDF syntax", triple.predicate);
        return Err(locate(refusal(cause), triple));
    }
    let variables = structure.variables;
    let expressions = stated.iter().flat_map(Triple::ends).filter(|end| end.node().is_none() && end.is_ground());
    if !expressions.into_iter().all(|expression| graph.builder().is_meaningful(expression)) {
        let cause = "an expression in the query mixes kinds, as a data property with a class for its filler does";
        return Err(locate(Error::Invalid(cause.into()), &triples[0]));
    }
    let mut atoms = Vec::new();
    if reading.is_existential {
        let blanks = variables.iter().map(Option::is_none).collect();
        atoms = roll_up::roll_up(&graph.vocabulary, &mut stated, blanks).map_err(|error| locate(error, &triples[0]))?;
    }
    let stated = stated
        .into_iter()
        .map(|triple| if reading.is_repeated { triple } else { as_membership(&graph.vocabulary, triple) });
    atoms.extend(stated.map(|triple| vec![triple]));
    let mut atoms = with_types_merged(atoms);
    let mut ranges = Vec::new();
    for triple in atoms.iter().flatten() {
        let descending = triple.descending();
        let within = triple.ends().into_iter().flat_map(|end| end.ranges(&graph.vocabulary));
        ranges.extend(within.filter(|&(place, _)| Some(place) != descending));
        ranges.extend(triple.property_variable().map(|place| (place, Kind::PROPERTIES)));
    }
    let mut seen = FxHashSet::default();
    ranges.retain(|&range| seen.insert(range));
    atoms.extend(
        ranges.into_iter().map(|(it, kinds)| vec![Triple::new(Shape::Variable(it), Word::Is(kinds), Shape::NONE)]),
    );
    Ok(Pattern { atoms, variables })
}

fn statement<'t>(structure: &mut Structure<'_, '_, 't>, triple: &'t TriplePattern) -> Result<Vec<Triple>> {
    let TriplePattern { subject, predicate, object, .. } = triple;
    let name = predicate.reserved().unwrap_or_default();
    let word = PREDICATES.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
    if word == Some(Word::Type)
        && let Some(class) = object.reserved().filter(|class| !matches!(class.as_str(), "owl:Thing" | "owl:Nothing"))
    {
        return typing(structure, subject, &class);
    }
    let first = structure.shape(subject)?;
    let triple = match word {
        Some(Word::HasKey) if structure.graph.vocabulary.has_confined_keys => {
            return Err(refusal("owl:hasKey is not decided where keys or rules meet anonymous individuals"));
        }
        Some(word @ (Word::DisjointUnionOf | Word::HasKey | Word::Chain)) => {
            Triple::new(first, word, Constructor::List.of(structure.list(object)?))
        }
        Some(word) => Triple::new(first, word, structure.shape(object)?),
        None => match structure.connective(&name, object)? {
            // OWL 1 defined a named class in this way.
            Some(definition) => Triple::new(first, Word::EquivalentClass, definition),
            None => {
                let property = structure.leaf(predicate);
                let is_property = |node| structure.graph.vocabulary.is(node, Kind::PROPERTIES);
                if !name.is_empty() && !property.node().is_some_and(is_property) {
                    return Err(asks_for_syntax(&name, subject, is_part(&name)));
                } else if structure.is_built(subject) || structure.is_built(object) {
                    return Err(refusal(format_args!("{predicate} cannot relate an expression")));
                }
                Triple { subject: first, link: Link::Property(property), object: structure.shape(object)? }
            }
        },
    };
    Ok(vec![triple])
}

fn asks_for_syntax(word: &str, subject: &TermPattern, is_of_an_expression: bool) -> Error {
    let hint = match subject {
        TermPattern::Variable(it) if is_of_an_expression && it.name.starts_with(['?', '$']) => {
            format!("; {subject} can spell an expression only if it is neither selected nor used outside this pattern")
        }
        _ => String::new(),
    };
    refusal(format_args!("{word} asks for RDF syntax, which the ontology does not keep{hint}"))
}

/// For a type of the reserved vocabulary.
fn typing<'t>(structure: &mut Structure<'_, '_, 't>, subject: &'t TermPattern, class: &str) -> Result<Vec<Triple>> {
    let word = match (class, structure.is_built(subject)) {
        ("owl:Restriction" | "owl:DataRange" | "rdf:List", true) => return Ok(Vec::new()),
        ("owl:Class" | "rdfs:Class" | "rdfs:Datatype" | "owl:ObjectProperty", true) => return Ok(Vec::new()),
        ("owl:Ontology", _) if matches!(subject, TermPattern::BlankNode(_)) => return Ok(Vec::new()),
        ("owl:AllDisjointClasses", true) => Word::DisjointWith,
        ("owl:AllDisjointProperties", true) => Word::PropertyDisjointWith,
        ("owl:AllDifferent", true) => Word::DifferentFrom,
        ("owl:NegativePropertyAssertion", true) => {
            let mut parts = structure.parts(subject)?;
            let source = structure.shape(parts.need(&["owl:sourceIndividual"])?)?;
            let property = structure.shape(parts.need(&["owl:assertionProperty"])?)?;
            let target = structure.shape(parts.need(&["owl:targetIndividual", "owl:targetValue"])?)?;
            let class = Constructor::Not.of([Constructor::Value.of([property, target])]);
            return parts.finish().map(|()| vec![Triple::new(source, Word::Type, class)]);
        }
        _ => {
            let unknown = || asks_for_syntax(&format!("the type {class}"), subject, class == "owl:Restriction");
            let word = TYPES.iter().find(|entry| entry.0 == class).ok_or_else(unknown)?.1;
            return Ok(vec![Triple::new(structure.shape(subject)?, word, Shape::NONE)]);
        }
    };
    let mut parts = structure.parts(subject)?;
    let members = structure.list(parts.need(&["owl:members", "owl:distinctMembers"])?)?;
    parts.finish()?;
    if members.len() < 2 {
        return Err(refusal(format_args!("{class} needs two members or more")));
    }
    let pairs = (0..members.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    Ok(pairs.map(|(first, second)| Triple::new(members[first].clone(), word, members[second].clone())).collect())
}

/// An assertion with a given end puts its other end in a class. That needs no list of all the property's pairs, and
/// holds for names and values that the ontology does not have.
fn as_membership(vocabulary: &Vocabulary, triple: Triple) -> Triple {
    let Link::Property(property @ Shape::Node(name)) = &triple.link else { return triple };
    let (member, property, value) = match (triple.subject.node(), triple.object.node()) {
        _ if vocabulary.is(*name, &[Kind::Annotation]) => return triple,
        (_, Some(Node::Literal(_))) if vocabulary.is(*name, &[Kind::Data]) => {
            (&triple.subject, property.clone(), &triple.object)
        }
        _ if vocabulary.is(*name, &[Kind::Data, Kind::Fresh]) => return triple,
        (_, Some(_)) => (&triple.subject, property.clone(), &triple.object),
        (Some(_), None) => (&triple.object, Constructor::Inverse.of([property.clone()]), &triple.subject),
        (None, None) => return triple,
    };
    Triple::new(member.clone(), Word::Type, Constructor::Value.of([property, value.clone()]))
}

/// All the given classes of a variable make one question, so the tableau sees only what may be in all of them.
fn with_types_merged(atoms: Vec<Atom>) -> Vec<Atom> {
    let mut merged: Vec<Atom> = Vec::new();
    let typed = |atom: &Atom| match &atom[..] {
        [Triple { subject, link: Link::Word(Word::Type), object }] if object.is_ground() => subject.variable(),
        _ => None,
    };
    let mut positions = rustc_hash::FxHashMap::default();
    for mut atom in atoms {
        match typed(&atom)
            .map(|place| *positions.entry(place).or_insert(merged.len()))
            .and_then(|it| merged.get_mut(it))
        {
            None => merged.push(atom),
            Some(earlier) => match (&mut earlier[0].object, atom.remove(0).object) {
                (Shape::Built(Constructor::And, classes), class) => classes.push(class),
                (first, class) => *first = Constructor::And.of([first.clone(), class]),
            },
        }
    }
    merged
}
