//! Turns a tree of assertions about anonymous individuals into one class expression.

use std::collections::BTreeMap;

use pincer_owl::{Axiom, Class, ClassId, Individual, IndividualId, Part, Role, Terms};

use super::entailment::mentions_anonymous;
use super::probe::Probe;
use super::sorted;
use crate::fresh::Build;

/// What is asserted of one anonymous individual.
#[derive(Default)]
struct Vertex {
    classes: Vec<ClassId>,
    /// To other anonymous individuals that are not rolled up yet.
    edges: Vec<(Role, IndividualId)>,
    /// To a named individual.
    anchor: Option<(Role, IndividualId)>,
}

/// For each tree, the probe for a model in which nothing matches it. `None` if the axioms are not a forest of
/// positive assertions.
pub(super) fn roll_up(terms: &mut Terms, axioms: &[Axiom]) -> Option<Vec<Probe>> {
    let mut graph = graph(terms, axioms)?;
    let mut probes = Vec::new();
    // Anchored leaves go last, so that a tree with an anchor ends as a question about a named individual.
    let order = |(&individual, vertex): (&IndividualId, &Vertex)| {
        (vertex.edges.len() < 2).then_some((vertex.anchor.is_none(), individual))
    };
    let mut leaves: std::collections::BinaryHeap<(bool, IndividualId)> = graph.iter().filter_map(order).collect();
    while let Some((_, individual)) = leaves.pop() {
        let Some(leaf) = graph.remove(&individual) else { continue };
        let class = if leaf.classes.is_empty() { ClassId::THING } else { terms.class(Class::And(leaf.classes.into())) };
        if let Some(&(role, neighbour)) = leaf.edges.first() {
            let parent = graph.get_mut(&neighbour)?;
            parent.edges.retain(|&(_, other)| other != individual);
            parent.classes.push(terms.some(role.inverse(), class));
            leaves.extend(order((&neighbour, parent)));
        } else if let Some((role, named)) = leaf.anchor {
            let (nominal, matched) = (terms.nominal(named), terms.some(role.inverse(), class));
            probes.push(terms.minus(nominal, matched).into());
        } else {
            probes.push(Probe { axioms: vec![Axiom::SubClassOf(class, ClassId::NOTHING)], class: ClassId::THING });
        }
    }
    graph.is_empty().then_some(probes)
}

fn graph(terms: &mut Terms, axioms: &[Axiom]) -> Option<BTreeMap<IndividualId, Vertex>> {
    let mut graph: BTreeMap<IndividualId, Vertex> = BTreeMap::new();
    for axiom in axioms {
        match *axiom {
            Axiom::Declaration(_) => {}
            Axiom::ClassAssertion(class, subject) if !mentions_anonymous(terms, Part::Class(class)) => {
                graph.entry(subject).or_default().classes.push(class);
            }
            Axiom::DataPropertyAssertion(property, subject, value) => {
                graph.entry(subject).or_default().classes.push(terms.class(Class::DataHasValue(property, value)));
            }
            Axiom::ObjectPropertyAssertion(role, subject, object) => {
                for (role, from, to) in [(role, subject, object), (role.inverse(), object, subject)] {
                    match (terms[from], terms[to]) {
                        (Individual::Named(_), _) => {}
                        (_, Individual::Anonymous(_)) => graph.entry(from).or_default().edges.push((role, to)),
                        (_, Individual::Named(_)) => {
                            let vertex = graph.entry(from).or_default();
                            vertex.classes.push(terms.class(Class::HasValue(role, to)));
                            vertex.anchor = Some((role, to));
                        }
                    }
                }
            }
            _ => return None,
        }
    }
    graph.values_mut().for_each(|vertex| vertex.edges = sorted(vertex.edges.drain(..)));
    Some(graph)
}
