//! An unknown interpretation over a closed domain, as literals; and the meaning of each expression in it.
//!
//! There is a place for each declared individual. An individual takes its own place or an earlier one that is taken, and
//! the places that are taken are the elements. A free place is in no class and has no edge or value.

use std::collections::HashMap;

use batsat::Lit;
use pincer_owl::data::{Datatypes, Value};
use pincer_owl::{
    Class, ClassId, DataPropertyId, DataRange, IndividualId, LiteralId, ObjectPropertyId, RangeId, Role, Terms,
};

use super::circuit::Circuit;
use crate::Ontology;

pub(super) struct World<'a> {
    pub(super) circuit: Circuit,
    pub(super) terms: &'a Terms,
    datatypes: Datatypes,
    /// By place, whether it is taken.
    pub(super) elements: Vec<Lit>,
    pub(super) values: Vec<Value>,
    individuals: HashMap<IndividualId, Vec<Lit>>,
    members: HashMap<(ClassId, usize), Lit>,
    edges: HashMap<(ObjectPropertyId, usize, usize), Lit>,
    holdings: HashMap<(DataPropertyId, usize, usize), Lit>,
}

pub(super) fn value_of(terms: &Terms, literal: LiteralId) -> Value {
    Value::from_literal(terms, literal)
        .ok()
        .flatten()
        .expect("the oracle takes well-formed literals of known datatypes")
}

impl<'a> World<'a> {
    pub(super) fn new(ontology: &'a Ontology, values: Vec<Value>) -> Self {
        let mut world = Self {
            circuit: Circuit::new(),
            terms: &ontology.terms,
            datatypes: Datatypes::new(&ontology.terms, &ontology.axioms),
            elements: Vec::new(),
            values,
            individuals: HashMap::new(),
            members: HashMap::new(),
            edges: HashMap::new(),
            holdings: HashMap::new(),
        };
        for individual in ontology.individuals() {
            let own = world.circuit.variable();
            world.elements.push(own);
            let places = world.place(individual);
            world.circuit.require([!own, places[places.len() - 1]]);
        }
        world
    }

    /// Puts an individual in exactly one of the places so far.
    fn place(&mut self, individual: IndividualId) -> Vec<Lit> {
        let places = Vec::from_iter((0..self.elements.len()).map(|x| self.variable_on([x])));
        self.circuit.require(places.iter().copied());
        for (x, &here) in places.iter().enumerate() {
            places[..x].iter().for_each(|&there| self.circuit.require([!here, !there]));
        }
        self.individuals.insert(individual, places.clone());
        places
    }

    fn variable_on<const N: usize>(&mut self, places: [usize; N]) -> Lit {
        let variable = self.circuit.variable();
        places.into_iter().for_each(|x| self.circuit.require([!variable, self.elements[x]]));
        variable
    }

    pub(super) fn is_at(&mut self, individual: IndividualId, x: usize) -> Lit {
        if !self.individuals.contains_key(&individual) {
            self.place(individual);
        }
        self.individuals[&individual].get(x).copied().unwrap_or(self.circuit.constant(false))
    }

    pub(super) fn edge(&mut self, role: Role, x: usize, y: usize) -> Lit {
        let key = if role.is_inverse() { (role.property(), y, x) } else { (role.property(), x, y) };
        let edge = match self.edges.get(&key) {
            Some(&known) => return known,
            None if key.0 == ObjectPropertyId::TOP => self.circuit.and([self.elements[x], self.elements[y]]),
            None if key.0 == ObjectPropertyId::BOTTOM => self.circuit.constant(false),
            None => self.variable_on([x, y]),
        };
        self.edges.insert(key, edge);
        edge
    }

    /// Whether an element has a value. Only the top property has any beyond the list.
    pub(super) fn has(&mut self, property: DataPropertyId, x: usize, value: &Value) -> Lit {
        let position = self.values.iter().position(|other| other == value);
        let key = match position {
            _ if property == DataPropertyId::TOP => return self.elements[x],
            Some(position) if property != DataPropertyId::BOTTOM => (property, x, position),
            _ => return self.circuit.constant(false),
        };
        let holding = self.holdings.get(&key).copied().unwrap_or_else(|| self.variable_on([x]));
        self.holdings.insert(key, holding);
        holding
    }

    pub(super) fn is_in_range(&self, range: RangeId, value: &Value) -> bool {
        match self.terms[range] {
            DataRange::And(ref all) => all.iter().all(|&one| self.is_in_range(one, value)),
            DataRange::Or(ref all) => all.iter().any(|&one| self.is_in_range(one, value)),
            DataRange::Not(other) => !self.is_in_range(other, value),
            DataRange::OneOf(ref all) => all.iter().any(|&one| value_of(self.terms, one) == *value),
            _ => self.datatypes.range(self.terms, range).expect("the oracle takes legal ranges").contains(value),
        }
    }

    pub(super) fn is_in(&mut self, class: ClassId, x: usize) -> Lit {
        if let Some(&known) = self.members.get(&(class, x)) {
            return known;
        }
        let meaning = self.meaning(class, x);
        let membership = self.circuit.and([self.elements[x], meaning]);
        self.members.insert((class, x), membership);
        membership
    }

    fn meaning(&mut self, class: ClassId, x: usize) -> Lit {
        let terms = self.terms;
        let (least, most, counted) = match terms[class] {
            _ if class == ClassId::THING || class == ClassId::NOTHING => {
                return self.circuit.constant(class == ClassId::THING);
            }
            Class::Named(_) => return self.variable_on([x]),
            Class::Not(other) => return !self.is_in(other, x),
            Class::HasSelf(role) => return self.edge(role, x, x),
            Class::DataHasValue(property, literal) => return self.has(property, x, &value_of(terms, literal)),
            Class::And(ref all) => (0, Some(0), Vec::from_iter(all.iter().map(|&one| !self.is_in(one, x)))),
            Class::Or(ref all) => (1, None, all.iter().map(|&one| self.is_in(one, x)).collect()),
            Class::OneOf(ref all) => (1, None, all.iter().map(|&one| self.is_at(one, x)).collect()),
            Class::HasValue(role, value) => (1, None, self.neighbours(role, x, |this, y| this.is_at(value, y))),
            Class::Some(role, filler) => (1, None, self.neighbours(role, x, |this, y| this.is_in(filler, y))),
            Class::All(role, filler) => (0, Some(0), self.neighbours(role, x, |this, y| !this.is_in(filler, y))),
            Class::Min(n, role, filler) => (n, None, self.neighbours(role, x, |this, y| this.is_in(filler, y))),
            Class::Max(n, role, filler) => (0, Some(n), self.neighbours(role, x, |this, y| this.is_in(filler, y))),
            Class::Exact(n, role, filler) => (n, Some(n), self.neighbours(role, x, |this, y| this.is_in(filler, y))),
            Class::DataSome(property, range) => (1, None, self.held(property, x, range, true)),
            Class::DataAll(property, range) => (0, Some(0), self.held(property, x, range, false)),
            Class::DataMin(n, property, range) => (n, None, self.held(property, x, range, true)),
            Class::DataMax(n, property, range) => (0, Some(n), self.held(property, x, range, true)),
            Class::DataExact(n, property, range) => (n, Some(n), self.held(property, x, range, true)),
        };
        let enough = self.circuit.at_least(least, &counted);
        let few_enough = most.map(|most| !self.circuit.at_least(most + 1, &counted));
        self.circuit.and([enough].into_iter().chain(few_enough))
    }

    /// For each place, whether it is a neighbour and passes the test.
    fn neighbours(&mut self, role: Role, x: usize, test: impl Fn(&mut Self, usize) -> Lit) -> Vec<Lit> {
        let places = 0..self.elements.len();
        let counts = |y: usize| {
            let both = [self.edge(role, x, y), test(self, y)];
            self.circuit.and(both)
        };
        places.map(counts).collect()
    }

    /// For each value inside the range, or each outside it, whether the element has it.
    fn held(&mut self, property: DataPropertyId, x: usize, range: RangeId, is_inside: bool) -> Vec<Lit> {
        let mut values = self.values.clone();
        values.retain(|value| self.is_in_range(range, value) == is_inside);
        values.iter().map(|value| self.has(property, x, value)).collect()
    }
}
