//! The hybrid, held against simple procedures, the tableau alone and itself.

mod anatomy;
mod chase;
mod elimination;
mod examples;
mod facts;
mod incremental;
mod properties;

use std::collections::{BTreeMap, BTreeSet};

use pincer_owl::ClassId;

use super::Hybrid;
use crate::testing::{Ontology, seed};
use crate::tuning::Tuning;
use crate::{Control, NodeId, Taxonomy};

/// Each named class and `owl:Thing`, with its subsumers, or `None` if it is empty.
type Hierarchy = BTreeMap<ClassId, Option<BTreeSet<ClassId>>>;

fn hybrid(ontology: &Ontology) -> Hybrid {
    Hybrid::new(ontology.axioms.clone(), Control::default())
}

/// For a random ontology, with the tuning of its seed.
fn drawn(ontology: &Ontology) -> Hybrid {
    Hybrid { tuning: Tuning::drawn(seed()), ..hybrid(ontology) }
}

fn subjects(ontology: &Ontology) -> Vec<ClassId> {
    let mut classes = crate::signature::Signature::of(&ontology.terms, &ontology.axioms).classes;
    classes.remove(1);
    classes
}

fn at_or_above(taxonomy: &Taxonomy<ClassId>, node: NodeId) -> BTreeSet<ClassId> {
    taxonomy.ancestors(node).into_iter().chain([node]).flat_map(|node| taxonomy.members(node).to_vec()).collect()
}

/// An inconsistent ontology has only empty classes.
fn hierarchy(hybrid: &mut Hybrid, ontology: &mut Ontology) -> Hierarchy {
    let is_consistent = hybrid.is_consistent(&mut ontology.terms).unwrap();
    let taxonomy = is_consistent.then(|| hybrid.taxonomy(&mut ontology.terms).unwrap());
    let subsumers = |class| {
        let taxonomy = taxonomy.as_ref()?;
        let node = taxonomy.node_of(class).unwrap();
        (node != NodeId::BOTTOM).then(|| at_or_above(taxonomy, node))
    };
    subjects(ontology).into_iter().map(|class| (class, subsumers(class))).collect()
}
