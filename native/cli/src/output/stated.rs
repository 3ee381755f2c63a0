//! Takes out of the facts what the ontology states outright.

use pincer_owl::{Axiom, Entity, Iri, LiteralId, Part, Terms};
use rustc_hash::FxHashSet;

use super::facts::Facts;
use super::hierarchy::{Links, drop_stated_groups};

/// The axioms that are over names alone.
#[derive(Default)]
struct Stated {
    classes: Links,
    object_properties: Links,
    data_properties: Links,
    same_individuals: Vec<(Iri, Iri)>,
    types: Vec<(Iri, Iri)>,
    object_values: FxHashSet<(Iri, Iri, Iri)>,
    data_values: FxHashSet<(Iri, Iri, LiteralId)>,
}

impl Stated {
    fn add(&mut self, terms: &Terms, axiom: &Axiom) {
        let mut names = Vec::new();
        axiom.operands(|part| {
            names.extend(match part {
                Part::Class(class) => terms.name(Entity::Class(class)),
                Part::Role(role) if !role.is_inverse() => Some(terms[role.property()]),
                Part::DataProperty(property) => Some(terms[property]),
                Part::Individual(individual) => terms.name(Entity::Individual(individual)),
                _ => None,
            });
        });
        let pairs = names.windows(2).map(|pair| (pair[0], pair[1]));
        match (axiom, &names[..]) {
            (Axiom::SubClassOf(..), _) => self.classes.below.extend(pairs),
            (Axiom::EquivalentClasses(_), _) => self.classes.same.extend(pairs),
            (Axiom::SubObjectPropertyOf(..), _) => self.object_properties.below.extend(pairs),
            (Axiom::EquivalentObjectProperties(_), _) => self.object_properties.same.extend(pairs),
            (Axiom::SubDataPropertyOf(..), _) => self.data_properties.below.extend(pairs),
            (Axiom::EquivalentDataProperties(_), _) => self.data_properties.same.extend(pairs),
            (Axiom::SameIndividual(_), _) => self.same_individuals.extend(pairs),
            (Axiom::ClassAssertion(..), _) => self.types.extend(pairs),
            (Axiom::ObjectPropertyAssertion(..), &[property, x, y]) => self.object_values.extend([(property, x, y)]),
            (&Axiom::DataPropertyAssertion(.., value), &[property, x]) => {
                self.data_values.extend([(property, x, value)])
            }
            _ => {}
        }
    }
}

impl Facts {
    pub fn keep_only_inferred<'a>(&mut self, terms: &Terms, axioms: impl Iterator<Item = &'a Axiom>) {
        let mut stated = Stated::default();
        axioms.for_each(|axiom| stated.add(terms, axiom));
        self.classes.drop_stated(&stated.classes);
        let (classes, Some(individuals)) = (&self.classes, &mut self.individuals) else { return };
        let names = &individuals.names;
        let ranks = |&(class, individual)| Some((classes.leader(classes.names.find(class)?), names.find(individual)?));
        let types: FxHashSet<_> = stated.types.iter().filter_map(ranks).collect();
        individuals.types.retain(|pair| pair.0 != classes.top && !types.contains(pair));

        let Some(properties) = &mut self.properties else { return };
        properties.object.drop_stated(&stated.object_properties);
        properties.data.drop_stated(&stated.data_properties);
        drop_stated_groups(&mut properties.same, names, &stated.same_individuals);
        properties.object_values.retain(|&(property, x, y)| {
            !stated.object_values.contains(&(properties.object.names.iri(property), names.iri(x), names.iri(y)))
        });
        properties.data_values.retain(|&(property, x, value)| {
            !stated.data_values.contains(&(properties.data.names.iri(property), names.iri(x), value))
        });
    }
}
