//! Joins the atoms of a pattern, each time with the one that is expected to leave the fewest rows.

use pincer_owl::{ClassId, DataPropertyId, Entity, Iri, ObjectPropertyId};
use pincer_reasoner::{Error, NodeId, Result};
use rustc_hash::FxHashSet;

use super::atom::{Atom, Link, Triple, Word};
use super::entailed::End;
use super::graph::Graph;
use super::shape::{Place, Shape};
use super::vocabulary::{Kind, Node};

/// Expected rows out for each row in, where counting would cost as much as the step itself.
const LOOKUP: f64 = 0.5;
const TEST: f64 = 0.9;
const FEW: f64 = 10.0;
const MANY: f64 = 1e6;

type Row = [Option<Node>];

/// Each row has a place for every variable of the pattern, and one more, so that none is empty.
pub(crate) struct Rows {
    width: usize,
    cells: Vec<Option<Node>>,
}

impl Rows {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Row> {
        self.cells.chunks(self.width)
    }

    /// Adds `row` with the ends of the triple that were found, unless one variable would get two values.
    fn extend(&mut self, row: &Row, triple: &Triple, found: [Option<Node>; 2]) {
        let start = self.cells.len();
        self.cells.extend_from_slice(row);
        for (end, node) in triple.ends().into_iter().zip(found) {
            if let (Some(place), Some(node)) = (end.variable(), node)
                && *self.cells[start + place.index()].get_or_insert(node) != node
            {
                return self.cells.truncate(start);
            }
        }
    }
}

/// Every way to give the variables values under which all the atoms hold, each once.
pub(crate) fn join(graph: &mut Graph, mut atoms: Vec<Atom>, variables: usize) -> Result<Rows> {
    let mut rows = Rows { width: variables + 1, cells: vec![None; variables + 1] };
    while !atoms.is_empty() {
        // All rows have values in the same places.
        let Some(sample) = rows.iter().next() else { break };
        let mut best = (f64::INFINITY, 0, 0);
        for (position, atom) in atoms.iter().enumerate() {
            graph.session.check_limits()?;
            for (form, triple) in atom.iter().enumerate() {
                let growth = growth(graph, triple, sample)?;
                if growth < best.0 {
                    best = (growth, position, form);
                }
            }
        }
        debug_assert!(best.0.is_finite(), "each parameter has an atom that gives it values");
        rows = step(graph, &atoms.remove(best.1)[best.2], &rows)?;
    }
    Ok(rows)
}

/// Infinite while the triple cannot be matched.
fn growth(graph: &mut Graph, triple: &Triple, sample: &Row) -> Result<f64> {
    let is_open = |place: Place| sample[place.index()].is_none();
    let descending = triple.descending().filter(|&place| is_open(place));
    if triple.parameters().iter().any(|&place| is_open(place) && Some(place) != descending) {
        return Ok(f64::INFINITY);
    }
    let [is_subject_open, is_object_open] = triple.ends().map(|end| end.variable().is_some_and(is_open));
    let (given, given_end, sought) = match is_subject_open {
        true => (&triple.object, End::Object, End::Subject),
        false => (&triple.subject, End::Subject, End::Object),
    };
    Ok(match (&triple.link, usize::from(is_subject_open) + usize::from(is_object_open)) {
        (_, open) if descending.is_some() => [FEW * FEW, MANY, MANY][open],
        (Link::Word(Word::Is(_)), 0) => 0.0,
        (Link::Word(Word::Type), 0) if triple.object.is_ground() => LOOKUP,
        (Link::Word(_), 0) => TEST,
        (Link::Property(_), 0) => LOOKUP,
        (Link::Word(word), 1) if given.is_ground() => graph.ends(*word, sought, given)?.len() as f64,
        (Link::Word(Word::SameAs | Word::EquivalentClass | Word::EquivalentProperty | Word::InverseOf), 1) => 1.0,
        (&Link::Property(Shape::Node(Node::Name(property))), open) => match (open, given.node()) {
            (2, _) => graph.pairs(property, End::Subject)?.find(None, None).len() as f64,
            (_, None) => graph.pairs(property, given_end)?.fan_out(),
            (_, node) => graph.pairs(property, given_end)?.find(node, None).len() as f64,
        },
        (_, 1) => FEW,
        _ => MANY,
    })
}

fn step(graph: &mut Graph, triple: &Triple, rows: &Rows) -> Result<Rows> {
    let mut next = Rows { width: rows.width, cells: Vec::new() };
    let (descending, mut refusals) = (triple.descending(), Vec::new());
    for row in rows.iter() {
        let outcome = match descending.filter(|place| row[place.index()].is_none()) {
            Some(place) => descend(graph, triple, row, place, &mut next),
            None => matches(graph, triple, row, &mut next),
        };
        match outcome {
            // The regime gives a variable no value that takes the axiom out of OWL 2 DL.
            Err(error @ Error::Invalid(_)) => refusals.push(error),
            other => other?,
        }
    }
    // If no values keep it within, the fault is the query's.
    if refusals.len() == rows.iter().count() { Err(refusals.swap_remove(0)) } else { Ok(next) }
}

/// Tries the classes for `place` from the top down. Below one that matches no more than `owl:Nothing`, none does.
fn descend(graph: &mut Graph, triple: &Triple, row: &Row, place: Place, next: &mut Rows) -> Result<()> {
    let (taxonomy, mut row) = (graph.session.class_taxonomy()?, row.to_vec());
    let name = |graph: &Graph, class| graph.session.terms().name(Entity::Class(class)).map(Node::Name);
    let mut attempt = |graph: &mut Graph, class: Option<Node>| {
        let mut found = Rows { width: row.len(), cells: Vec::new() };
        row[place.index()] = class;
        matches(graph, triple, &row, &mut found).map(|()| found)
    };
    let least = attempt(graph, name(graph, ClassId::NOTHING))?;
    let (mut pending, mut seen) = (vec![(NodeId::TOP, false)], FxHashSet::default());
    while let Some((node, is_least)) = pending.pop() {
        let classes = taxonomy.members(node).iter().filter_map(|&class| name(graph, class));
        let classes: Vec<Node> = classes.filter(|&class| graph.vocabulary.is(class, &[Kind::Class])).collect();
        let found = classes.first().filter(|_| !is_least).map(|&class| attempt(graph, Some(class))).transpose()?;
        for class in classes {
            for mut row in found.as_ref().unwrap_or(&least).iter().map(<[_]>::to_vec) {
                row[place.index()] = Some(class);
                next.cells.append(&mut row);
            }
        }
        let is_least = found.map_or(is_least, |found| found.cells.len() == least.cells.len());
        if !is_least || !least.cells.is_empty() {
            pending.extend(taxonomy.children(node).iter().filter(|&&it| seen.insert(it)).map(|&it| (it, is_least)));
        }
    }
    for &datatype in graph.ends(Word::Is(&[Kind::Datatype]), End::Subject, &Shape::NONE)?.iter() {
        if !graph.vocabulary.is(datatype, &[Kind::Class]) {
            next.cells.append(&mut attempt(graph, Some(datatype))?.cells);
        }
    }
    Ok(())
}

/// Adds the extensions of one row, in which the triple's parameters have values.
fn matches(graph: &mut Graph, triple: &Triple, row: &Row, next: &mut Rows) -> Result<()> {
    graph.session.check_limits()?;
    let mut found = |subject, object| next.extend(row, triple, [subject, object]);
    let [subject, object] = triple.ends().map(|end| end.under(row));
    match (&triple.link, subject, object) {
        (Link::Property(property), subject, object) => {
            let Some(Shape::Node(Node::Name(name))) = property.under(row) else { return Ok(()) };
            if property.variable().is_some() && is_top(graph, name) {
                return Ok(());
            }
            match [subject, object].map(|end| end?.node()) {
                [subject, Some(object)] => {
                    let pairs = graph.pairs(name, End::Object)?.find(Some(graph.key(name, object)), subject);
                    pairs.for_each(|(_, subject)| found(Some(subject), None));
                }
                [subject, None] => {
                    graph
                        .pairs(name, End::Subject)?
                        .find(subject, None)
                        .for_each(|(from, to)| found(Some(from), Some(to)));
                }
            }
        }
        (&Link::Word(word), Some(subject), Some(object)) => {
            if graph.holds(&subject, word, &object)? {
                found(None, None);
            }
        }
        (&Link::Word(word), None, Some(object)) => {
            graph.ends(word, End::Subject, &object)?.iter().for_each(|&subject| found(Some(subject), None));
        }
        (&Link::Word(word), Some(subject), None) => {
            graph.ends(word, End::Object, &subject)?.iter().for_each(|&object| found(None, Some(object)));
        }
        (&Link::Word(word), None, None) => {
            for subject in graph.members(word.kinds()[0])? {
                graph.session.check_limits()?;
                let objects = graph.ends(word, End::Object, &Shape::Node(subject))?;
                objects.iter().for_each(|&object| found(Some(subject), Some(object)));
            }
        }
    }
    Ok(())
}

/// The top properties relate everything, so no variable stands for them in an assertion.
fn is_top(graph: &Graph, property: Iri) -> bool {
    let terms = graph.session.terms();
    [terms[ObjectPropertyId::TOP], terms[DataPropertyId::TOP]].contains(&property)
}
