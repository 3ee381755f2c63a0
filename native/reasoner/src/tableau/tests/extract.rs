//! Reads a finite interpretation off a complete graph.

use std::collections::BTreeMap;

use pincer_owl::data::{Datatypes, Value};
use pincer_owl::{Atom, Axiom};

use super::interpretation::Interpretation;
use crate::tableau::engine::{Fate, Graph, NodeId};
use crate::tableau::program::{Nominal, Program};
use crate::tableau::prover::View;
use crate::testing::{Ontology, Parse};

/// Values that the generator never writes, from each of its datatypes.
pub(super) fn spare_values(ontology: &mut Ontology) -> Vec<Value> {
    let forms = |n: i32| {
        [
            format!("{n}"),
            format!("\"1.{n}1\"^^xsd:decimal"),
            format!("\"-{n}\"^^xsd:integer"),
            format!("\"spare{n}\""),
            format!("\"spare{n}\"@en"),
            format!("\"{n}\"^^xsd:float"),
            format!("\"{n}\"^^xsd:double"),
            format!("\"2{n}-01-01T00:00:00Z\"^^xsd:dateTime"),
            format!("\"spare{n}\"^^xsd:anyURI"),
        ]
    };
    let literals: Vec<_> = (100..130).flat_map(forms).map(|text| ontology.terms.parse_literal(&text)).collect();
    literals.into_iter().map(|literal| Value::from_literal(&ontology.terms, literal).unwrap().unwrap()).collect()
}

/// `None` if the model is infinite, or the spare values do not suffice. With `may_fold`, an edge to a blocked node leads
/// to its blocker, which is a model only where nothing counts edges or forbids loops.
pub(super) fn extract<'a>(
    ontology: &'a Ontology,
    program: &Program,
    view: &View,
    spare: &[Value],
    may_fold: bool,
) -> Option<Interpretation<'a>> {
    let graph = view.graph();
    let (data, elements): (Vec<NodeId>, Vec<NodeId>) =
        graph.ids(0).filter(|&node| graph[node].is_active()).partition(|&node| graph[node].is_data);
    let has_built_ins = ontology.axioms.iter().any(
        |axiom| matches!(axiom, Axiom::Rule(rule) if rule.body.iter().any(|atom| matches!(atom, Atom::BuiltIn(..)))),
    );
    let is_known = |&node: &NodeId| graph[node].value_set().is_some_and(|set| set.single().is_some());
    let mut values = BTreeMap::new();
    if has_built_ins && !data.iter().all(is_known) || !assign(program, graph, &data, spare, &mut values, &mut 10_000) {
        return None;
    }
    let home = |index: usize| view.locate(Some(Nominal::from_index(index))).unwrap().0.index();
    let mut model = Interpretation {
        terms: &ontology.terms,
        datatypes: Datatypes::new(&ontology.terms, &ontology.axioms),
        domain: elements.iter().map(|node| node.index()).collect(),
        individuals: program
            .nominals
            .iter()
            .enumerate()
            .map(|(index, entry)| (entry.individual, home(index)))
            .collect(),
        classes: Default::default(),
        edges: Default::default(),
        values: Default::default(),
    };
    for &node in &elements {
        let classes = graph[node].label.entries().iter().filter_map(|fact| program[fact.0].class);
        model.classes.extend(classes.map(|class| (class, node.index())));
        for edge in graph.edges(node) {
            let target = &graph[edge.to];
            match (edge.link.role(), target.state.fate) {
                (None, _) => {
                    model.values.insert((edge.link.data_property(), node.index(), values[&edge.to].clone()));
                }
                (Some(role), Fate::Blocked(blocker)) if target.state.parent == Some(node) => {
                    may_fold.then_some(())?;
                    model.relate(role, node.index(), blocker.index());
                }
                (Some(role), _) if target.is_active() => model.relate(role, node.index(), edge.to.index()),
                _ => {}
            }
        }
    }
    model.close(&ontology.axioms);
    Some(model)
}

/// Gives each data node a value: one of its few, or else a spare one of its own.
fn assign(
    program: &Program,
    graph: &Graph,
    nodes: &[NodeId],
    spare: &[Value],
    values: &mut BTreeMap<NodeId, Value>,
    budget: &mut usize,
) -> bool {
    let Some((&node, rest)) = nodes.split_first() else { return true };
    let set = graph[node].value_set();
    let is_free =
        |value: &&Value| set.is_none_or(|set| set.contains(value)) && !values.values().any(|used| used == *value);
    let mut options =
        set.and_then(|set| set.values(8)).unwrap_or_else(|| Vec::from_iter(spare.iter().find(is_free).cloned()));
    options.sort_by_key(|value| values.values().any(|used| used == value));
    let must_differ = |other: NodeId| {
        graph[node].tags.entries().iter().any(|tag| graph[other].tags.has(tag.0))
            || graph.edges(node).any(|up| {
                graph.edges(other).any(|too| too.to == up.to && program.links.are_disjoint(up.link, too.link))
            })
    };
    for value in options {
        if *budget > 0 && !values.iter().any(|(&other, used)| *used == value && must_differ(other)) {
            *budget -= 1;
            values.insert(node, value);
            if assign(program, graph, rest, spare, values, budget) {
                return true;
            }
            values.remove(&node);
        }
    }
    false
}
