//! Reads a finite interpretation off a complete graph.

use std::collections::BTreeMap;

use pincer_owl::data::{Datatypes, Value};
use pincer_owl::{Atom, Axiom, ClassId};

use super::interpretation::Interpretation;
use crate::tableau::engine::{Edge, Fate, Graph, NodeId};
use crate::tableau::program::{Concept, Nominal, Program};
use crate::tableau::prover::{Candidate, View};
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

/// One copy of a node, and the position of the copy of its parent.
#[derive(Clone, Copy)]
struct Copied {
    node: NodeId,
    parent: Option<usize>,
}

/// The roots, each at the position of its id among dead copies, and as many copies of each other node as the model has.
fn unfold(graph: &Graph) -> Option<Vec<Copied>> {
    let mut copies: Vec<Copied> = graph.ids(0).map(|node| Copied { node, parent: None }).collect();
    let mut next = 0;
    while let Some(&copy) = copies.get(next).filter(|_| copies.len() < graph.len() + 60) {
        let children =
            graph.ids(0).filter(|&child| graph[child].state.parent == Some(copy.node) && graph[child].is_live());
        for node in children.filter(|_| is_element(graph, copy)) {
            copies.extend((0..graph.copies(node)).map(|_| Copied { node, parent: Some(next) }));
        }
        next += 1;
    }
    (next == copies.len()).then_some(copies)
}

fn is_element(graph: &Graph, copy: Copied) -> bool {
    graph[copy.node].is_active() && graph[copy.node].state.parent.is_some() == copy.parent.is_some()
}

/// `None` if the model is infinite or large, or the spare values do not suffice. With `may_fold`, an edge to a blocked
/// node leads to its blocker, which is a model only where nothing counts edges or forbids loops.
pub(super) fn extract<'a>(
    ontology: &'a Ontology,
    program: &Program,
    view: &View,
    spare: &[Value],
    may_fold: bool,
) -> Option<Interpretation<'a>> {
    let graph = view.graph();
    let copies = unfold(graph)?;
    let (data, elements): (Vec<usize>, Vec<usize>) =
        (0..copies.len()).filter(|&it| is_element(graph, copies[it])).partition(|&it| graph[copies[it].node].is_data);
    let has_built_ins = ontology.axioms.iter().any(
        |axiom| matches!(axiom, Axiom::Rule(rule) if rule.body.iter().any(|atom| matches!(atom, Atom::BuiltIn(..)))),
    );
    let is_known = |&it: &usize| graph[copies[it].node].value_set().is_some_and(|set| set.single().is_some());
    let mut values = BTreeMap::new();
    if has_built_ins && !data.iter().all(is_known)
        || !assign(program, graph, &copies, &data, spare, &mut values, &mut 10_000)
    {
        return None;
    }
    let home = |index: usize| view.locate(Some(Nominal::from_index(index))).unwrap().0.index();
    let mut model = Interpretation {
        terms: &ontology.terms,
        datatypes: Datatypes::new(&ontology.terms, &ontology.axioms),
        domain: elements.clone(),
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
    for &element in &elements {
        let Copied { node, parent } = copies[element];
        let classes = graph[node].label.entries().iter().filter_map(|fact| program[fact.0].class);
        model.classes.extend(classes.map(|class| (class, element)));
        for edge in graph.edges(node) {
            let is_target = |&other: &usize| match copies[other] {
                copy if copy.node != edge.to => false,
                _ if edge.to == node => other == element,
                Copied { parent: None, .. } => graph[edge.to].state.parent.is_none(),
                copy => copy.parent == Some(element) || parent == Some(other),
            };
            for target in (0..copies.len()).filter(is_target) {
                match (edge.link.role(), graph[edge.to].state.fate) {
                    (None, _) => _ = model.values.insert((edge.link.data_property(), element, values[&target].clone())),
                    (Some(role), Fate::Blocked(blocker)) => {
                        let stand_in = elements.iter().find(|&&it| may_fold && copies[it].node == blocker)?;
                        model.relate(role, element, *stand_in);
                    }
                    (Some(role), _) => model.relate(role, element, target),
                }
            }
        }
    }
    model.close(&ontology.axioms);
    interpret_definitions(ontology, program, &mut model);
    for &(concept, _) in &program.defined {
        for &element in &elements {
            let (node, is_in) = (&graph[copies[element].node], model.is_in(program.named(concept).unwrap(), element));
            assert!(is_in || !node.label.has(concept), "a label has a class that its definition denies");
            assert!(!is_in || Candidate::new(program, concept).may_hold(node), "a label would refute what holds");
        }
    }
    Some(model)
}

/// A label need not have a class that unfolds lazily, which means what its definition does. The definitions form no
/// cycle, so each round settles one more.
fn interpret_definitions(ontology: &Ontology, program: &Program, model: &mut Interpretation) {
    let definitions =
        program.defined.iter().map(|it| (program.named(it.0).unwrap(), union_for(ontology, program, it.0)));
    let definitions: Vec<(ClassId, Vec<ClassId>)> = definitions.collect();
    for (class, union) in definitions.iter().cycle().take(definitions.len().pow(2)) {
        for element in model.domain.clone() {
            match union.iter().any(|&part| model.is_in(part, element)) {
                true => model.classes.insert((*class, element)),
                false => model.classes.remove(&(*class, element)),
            };
        }
    }
}

/// Expressions of the axioms whose union defines the class.
fn union_for(ontology: &Ontology, program: &Program, class: Concept) -> Vec<ClassId> {
    let is_definition = |member: &&ClassId| program.find_class(**member) == Some(program.definition(class));
    let find = |axiom: &Axiom| match axiom {
        Axiom::EquivalentClasses(members) => members.iter().find(is_definition).map(|&member| vec![member]),
        Axiom::DisjointUnion(whole, parts) if program.find_class(*whole) == Some(class) => Some(parts.to_vec()),
        _ => None,
    };
    ontology.axioms.iter().find_map(find).expect("an axiom states each definition")
}

/// Gives each data node a value: one of its few, or else a spare one of its own.
fn assign(
    program: &Program,
    graph: &Graph,
    copies: &[Copied],
    data: &[usize],
    spare: &[Value],
    values: &mut BTreeMap<usize, Value>,
    budget: &mut usize,
) -> bool {
    let Some((&copy, rest)) = data.split_first() else { return true };
    let node = copies[copy].node;
    let set = graph[node].value_set();
    let is_free =
        |value: &&Value| set.is_none_or(|set| set.contains(value)) && !values.values().any(|used| used == *value);
    let mut options =
        set.and_then(|set| set.values(8)).unwrap_or_else(|| Vec::from_iter(spare.iter().find(is_free).cloned()));
    options.sort_by_key(|value| values.values().any(|used| used == value));
    let must_differ = |other: usize| {
        let (other, parents) = (copies[other].node, copies[other].parent.zip(copies[copy].parent));
        let has_one_owner = |up: Edge, too: Edge| {
            too.to == up.to && (graph[up.to].has_ledger() || program.links.are_disjoint(up.link, too.link))
        };
        parents.is_none_or(|(first, second)| first == second)
            && (graph[node].tags.entries().iter().any(|tag| graph[other].tags.has(tag.0))
                || graph.edges(node).any(|up| graph.edges(other).any(|too| has_one_owner(up, too))))
    };
    for value in options {
        if *budget > 0 && !values.iter().any(|(&other, used)| *used == value && must_differ(other)) {
            *budget -= 1;
            values.insert(copy, value);
            if assign(program, graph, copies, rest, spare, values, budget) {
                return true;
            }
            values.remove(&copy);
        }
    }
    false
}
