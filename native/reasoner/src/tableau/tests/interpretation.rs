//! A finite interpretation, checked against the direct semantics. It shares no code with the tableau.

use std::collections::{BTreeMap, BTreeSet};

use pincer_owl::data::{BuiltIn, Datatypes, Value};
use pincer_owl::{
    Atom, Axiom, Characteristic, Class, ClassId, DataArgument, DataPropertyId, DataRange, Individual,
    IndividualArgument, IndividualId, Iri, Key, LiteralId, ObjectPropertyId, RangeId, Role, Rule, Terms,
};

pub(super) type Element = usize;

pub(super) struct Interpretation<'a> {
    pub(super) terms: &'a Terms,
    pub(super) datatypes: Datatypes,
    pub(super) domain: Vec<Element>,
    pub(super) individuals: BTreeMap<IndividualId, Element>,
    pub(super) classes: BTreeSet<(ClassId, Element)>,
    /// Each pair stands under the property and under its inverse.
    pub(super) edges: BTreeSet<(Role, Element, Element)>,
    pub(super) values: BTreeSet<(DataPropertyId, Element, Value)>,
}

#[derive(Clone, Default)]
struct Assignment {
    individuals: BTreeMap<Iri, Element>,
    values: BTreeMap<Iri, Value>,
}

fn all_pairs<T: Copy>(items: &[T], test: impl Fn(T, T) -> bool) -> bool {
    (0..items.len()).all(|second| items[..second].iter().all(|&first| test(first, items[second])))
}

impl Interpretation<'_> {
    pub(super) fn relate(&mut self, role: Role, from: Element, to: Element) {
        self.edges.extend([(role, from, to), (role.inverse(), to, from)]);
    }

    /// Adds the pairs that the property inclusions ask for.
    pub(super) fn close(&mut self, axioms: &[Axiom]) {
        for (from, to) in self.squares().collect::<Vec<_>>() {
            self.relate(ObjectPropertyId::TOP.role(), from, to);
        }
        loop {
            let before = self.edges.len() + self.values.len();
            for axiom in axioms {
                match *axiom {
                    Axiom::SubObjectPropertyOf(sub, sup) => self.include(&[sub], sup),
                    Axiom::SubPropertyChainOf(ref chain, sup) => self.include(chain, sup),
                    Axiom::EquivalentObjectProperties(ref all) => {
                        all.iter().for_each(|&sub| all.iter().for_each(|&sup| self.include(&[sub], sup)));
                    }
                    Axiom::InverseObjectProperties(first, second) => {
                        self.include(&[first], second.inverse());
                        self.include(&[second], first.inverse());
                    }
                    Axiom::ObjectPropertyIs(Characteristic::Symmetric, role) => self.include(&[role], role.inverse()),
                    Axiom::ObjectPropertyIs(Characteristic::Transitive, role) => self.include(&[role, role], role),
                    Axiom::SubDataPropertyOf(sub, sup) => self.include_values(sub, sup),
                    Axiom::EquivalentDataProperties(ref all) => {
                        all.iter().for_each(|&sub| all.iter().for_each(|&sup| self.include_values(sub, sup)));
                    }
                    _ => {}
                }
            }
            if self.edges.len() + self.values.len() == before {
                return;
            }
        }
    }

    fn include(&mut self, chain: &[Role], sup: Role) {
        for from in self.domain.clone() {
            let step =
                |ends: BTreeSet<Element>, &link: &Role| ends.iter().flat_map(|&end| self.next(link, end)).collect();
            chain.iter().fold(BTreeSet::from([from]), step).into_iter().for_each(|to| self.relate(sup, from, to));
        }
    }

    fn include_values(&mut self, sub: DataPropertyId, sup: DataPropertyId) {
        let held = self.values.iter().filter(|entry| entry.0 == sub).map(|entry| (sup, entry.1, entry.2.clone()));
        self.values.extend(held.collect::<Vec<_>>());
    }

    fn squares(&self) -> impl Iterator<Item = (Element, Element)> {
        self.domain.iter().flat_map(|&from| self.domain.iter().map(move |&to| (from, to)))
    }

    fn next(&self, role: Role, from: Element) -> impl Iterator<Item = Element> {
        self.edges.range((role, from, 0)..=(role, from, Element::MAX)).map(|edge| edge.2)
    }

    fn has_edge(&self, role: Role, from: Element, to: Element) -> bool {
        self.edges.contains(&(role, from, to))
    }

    fn held(&self, property: DataPropertyId, owner: Element) -> impl Iterator<Item = &Value> {
        self.values.iter().filter(move |entry| (entry.0, entry.1) == (property, owner)).map(|entry| &entry.2)
    }

    fn value(&self, literal: LiteralId) -> Value {
        Value::from_literal(self.terms, literal).unwrap().unwrap()
    }

    fn has_value(&self, property: DataPropertyId, owner: Element, value: Value) -> bool {
        self.values.contains(&(property, owner, value))
    }

    fn is_in_range(&self, range: RangeId, value: &Value) -> bool {
        match self.terms[range] {
            DataRange::And(ref all) => all.iter().all(|&one| self.is_in_range(one, value)),
            DataRange::Or(ref all) => all.iter().any(|&one| self.is_in_range(one, value)),
            DataRange::Not(other) => !self.is_in_range(other, value),
            DataRange::OneOf(ref all) => all.iter().any(|&one| self.value(one) == *value),
            _ => self.datatypes.range(self.terms, range).unwrap().contains(value),
        }
    }

    pub(super) fn is_in(&self, class: ClassId, x: Element) -> bool {
        let count = |role, filler| self.next(role, x).filter(|&y| self.is_in(filler, y)).count() as u32;
        let count_values =
            |property, range| self.held(property, x).filter(|v| self.is_in_range(range, v)).count() as u32;
        match self.terms[class] {
            Class::Named(_) => class == ClassId::THING || self.classes.contains(&(class, x)),
            Class::And(ref all) => all.iter().all(|&one| self.is_in(one, x)),
            Class::Or(ref all) => all.iter().any(|&one| self.is_in(one, x)),
            Class::Not(other) => !self.is_in(other, x),
            Class::OneOf(ref all) => all.iter().any(|one| self.individuals[one] == x),
            Class::Some(role, filler) => count(role, filler) > 0,
            Class::All(role, filler) => self.next(role, x).all(|y| self.is_in(filler, y)),
            Class::HasValue(role, value) => self.has_edge(role, x, self.individuals[&value]),
            Class::HasSelf(role) => self.has_edge(role, x, x),
            Class::Min(n, role, filler) => count(role, filler) >= n,
            Class::Max(n, role, filler) => count(role, filler) <= n,
            Class::Exact(n, role, filler) => count(role, filler) == n,
            Class::DataSome(property, range) => count_values(property, range) > 0,
            Class::DataAll(property, range) => self.held(property, x).all(|value| self.is_in_range(range, value)),
            Class::DataHasValue(property, value) => self.has_value(property, x, self.value(value)),
            Class::DataMin(n, property, range) => count_values(property, range) >= n,
            Class::DataMax(n, property, range) => count_values(property, range) <= n,
            Class::DataExact(n, property, range) => count_values(property, range) == n,
        }
    }

    /// Whether the bottom properties are empty.
    pub(super) fn is_proper(&self) -> bool {
        self.edges.iter().all(|edge| edge.0.property() != ObjectPropertyId::BOTTOM)
            && self.values.iter().all(|entry| entry.0 != DataPropertyId::BOTTOM)
    }

    /// The property inclusions hold by [`Interpretation::close`].
    pub(super) fn satisfies(&self, axiom: &Axiom) -> bool {
        let everywhere = |test: &dyn Fn(Element) -> bool| self.domain.iter().all(|&x| test(x));
        let are_disjoint =
            |all: &[ClassId]| all_pairs(all, |a, b| everywhere(&|x| !self.is_in(a, x) || !self.is_in(b, x)));
        let at = |individual: IndividualId| self.individuals[&individual];
        match *axiom {
            Axiom::SubClassOf(sub, sup) => everywhere(&|x| !self.is_in(sub, x) || self.is_in(sup, x)),
            Axiom::EquivalentClasses(ref all) => {
                all_pairs(all, |a, b| everywhere(&|x| self.is_in(a, x) == self.is_in(b, x)))
            }
            Axiom::DisjointClasses(ref all) => are_disjoint(all),
            Axiom::DisjointUnion(whole, ref parts) => {
                are_disjoint(parts)
                    && everywhere(&|x| self.is_in(whole, x) == parts.iter().any(|&part| self.is_in(part, x)))
            }
            Axiom::DisjointObjectProperties(ref all) => {
                all_pairs(all, |r, s| everywhere(&|x| self.next(r, x).all(|y| !self.has_edge(s, x, y))))
            }
            Axiom::ObjectPropertyDomain(role, class) => {
                everywhere(&|x| self.next(role, x).all(|_| self.is_in(class, x)))
            }
            Axiom::ObjectPropertyRange(role, class) => {
                everywhere(&|x| self.next(role, x).all(|y| self.is_in(class, y)))
            }
            Axiom::ObjectPropertyIs(characteristic, role) => everywhere(&|x| match characteristic {
                Characteristic::Functional => self.next(role, x).count() <= 1,
                Characteristic::InverseFunctional => self.next(role.inverse(), x).count() <= 1,
                Characteristic::Reflexive => self.has_edge(role, x, x),
                Characteristic::Irreflexive => !self.has_edge(role, x, x),
                Characteristic::Asymmetric => self.next(role, x).all(|y| !self.has_edge(role, y, x)),
                Characteristic::Symmetric | Characteristic::Transitive => true,
            }),
            Axiom::DisjointDataProperties(ref all) => all_pairs(all, |p, q| {
                everywhere(&|x| self.held(p, x).all(|value| !self.has_value(q, x, value.clone())))
            }),
            Axiom::DataPropertyDomain(property, class) => {
                everywhere(&|x| self.held(property, x).all(|_| self.is_in(class, x)))
            }
            Axiom::DataPropertyRange(property, range) => {
                everywhere(&|x| self.held(property, x).all(|value| self.is_in_range(range, value)))
            }
            Axiom::FunctionalDataProperty(property) => everywhere(&|x| self.held(property, x).count() <= 1),
            Axiom::HasKey(ref key) => all_pairs(&self.named(), |x, y| x == y || !self.share_key(key, x, y)),
            Axiom::SameIndividual(ref all) => all_pairs(all, |a, b| at(a) == at(b)),
            Axiom::DifferentIndividuals(ref all) => all_pairs(all, |a, b| at(a) != at(b)),
            Axiom::ClassAssertion(class, a) => self.is_in(class, at(a)),
            Axiom::ObjectPropertyAssertion(role, a, b) => self.has_edge(role, at(a), at(b)),
            Axiom::NegativeObjectPropertyAssertion(role, a, b) => !self.has_edge(role, at(a), at(b)),
            Axiom::DataPropertyAssertion(property, a, value) => self.has_value(property, at(a), self.value(value)),
            Axiom::NegativeDataPropertyAssertion(property, a, value) => {
                !self.has_value(property, at(a), self.value(value))
            }
            Axiom::Rule(ref rule) => self.satisfies_rule(rule),
            _ => true,
        }
    }

    fn named(&self) -> Vec<Element> {
        let named = self.individuals.iter().filter(|entry| matches!(self.terms[*entry.0], Individual::Named(_)));
        named.map(|entry| *entry.1).collect()
    }

    fn share_key(&self, key: &Key, x: Element, y: Element) -> bool {
        let shares =
            |&role: &Role| self.named().iter().any(|&z| self.has_edge(role, x, z) && self.has_edge(role, y, z));
        let shares_value =
            |&property: &DataPropertyId| self.held(property, x).any(|v| self.has_value(property, y, v.clone()));
        self.is_in(key.class, x)
            && self.is_in(key.class, y)
            && key.roles.iter().all(shares)
            && key.data_properties.iter().all(shares_value)
    }

    fn satisfies_rule(&self, rule: &Rule) -> bool {
        let mut body: Vec<&Atom> = rule.body.iter().collect();
        body.sort_by_key(|atom| (matches!(atom, Atom::DataRange(..)), matches!(atom, Atom::BuiltIn(..))));
        let extend =
            |all: Vec<Assignment>, atom: &&Atom| all.iter().flat_map(|one| self.solutions(atom, one)).collect();
        let matches = body.iter().fold(vec![Assignment::default()], extend);
        matches
            .iter()
            .all(|one| !rule.head.is_empty() && rule.head.iter().all(|atom| !self.solutions(atom, one).is_empty()))
    }

    /// Each way to give the argument an element.
    fn elements(&self, argument: IndividualArgument, given: &Assignment) -> Vec<(Element, Assignment)> {
        match argument {
            IndividualArgument::Individual(individual) => vec![(self.individuals[&individual], given.clone())],
            IndividualArgument::Variable(name) => (BTreeSet::from_iter(self.named()).into_iter())
                .filter_map(|x| {
                    let mut wider = given.clone();
                    (*wider.individuals.entry(name).or_insert(x) == x).then_some((x, wider))
                })
                .collect(),
        }
    }

    fn with_value(&self, argument: DataArgument, value: &Value, mut given: Assignment) -> Option<Assignment> {
        let is_equal = match argument {
            DataArgument::Literal(literal) => self.value(literal) == *value,
            DataArgument::Variable(name) => given.values.entry(name).or_insert_with(|| value.clone()) == value,
        };
        is_equal.then_some(given)
    }

    fn solutions(&self, atom: &Atom, given: &Assignment) -> Vec<Assignment> {
        let two = |first, second, test: &dyn Fn(Element, Element) -> bool| {
            let pairs = self.elements(first, given).into_iter();
            let pairs =
                pairs.flat_map(|(x, wider)| self.elements(second, &wider).into_iter().map(move |(y, all)| (x, y, all)));
            pairs.filter(|pair| test(pair.0, pair.1)).map(|pair| pair.2).collect()
        };
        let known = |&argument: &DataArgument| match argument {
            DataArgument::Literal(literal) => Some(self.value(literal)),
            DataArgument::Variable(name) => given.values.get(&name).cloned(),
        };
        match *atom {
            Atom::Class(class, x) => two(x, x, &|x, _| self.is_in(class, x)),
            Atom::ObjectProperty(role, x, y) => two(x, y, &|x, y| self.has_edge(role, x, y)),
            Atom::Same(x, y) => two(x, y, &|x, y| x == y),
            Atom::Different(x, y) => two(x, y, &|x, y| x != y),
            Atom::DataRange(range, v) => {
                Vec::from_iter(self.is_in_range(range, &known(&v).unwrap()).then(|| given.clone()))
            }
            Atom::DataProperty(property, x, v) => (self.elements(x, given).iter())
                .flat_map(|(x, wider)| {
                    self.held(property, *x).filter_map(|value| self.with_value(v, value, wider.clone()))
                })
                .collect(),
            Atom::BuiltIn(name, ref arguments) => {
                let built_in = BuiltIn::from_iri(&self.terms[name]).unwrap();
                let solutions = built_in.solutions(&arguments.iter().map(known).collect::<Vec<_>>()).unwrap();
                let bind = |solution: &Vec<Value>| {
                    let mut outputs = arguments.iter().zip(solution).filter(|entry| known(entry.0).is_none());
                    outputs
                        .try_fold(given.clone(), |so_far, (&argument, value)| self.with_value(argument, value, so_far))
                };
                solutions.iter().filter_map(bind).collect()
            }
        }
    }
}
