//! The direct semantics of axioms, each as the ways to violate it.

use batsat::Lit;
use pincer_owl::data::Value;
use pincer_owl::{
    Atom, Axiom, Characteristic, ClassId, DataArgument, IndividualArgument, IndividualId, Iri, Key, Role, Rule,
};

use super::world::{World, value_of};

/// Literals that together violate an axiom.
pub(super) type Violation = Vec<Lit>;

/// Where the variables of a rule stand: individuals at places, and data variables at positions among the values.
type Assignment = Vec<(Iri, usize)>;

impl World<'_> {
    pub(super) fn violations(&mut self, axiom: &Axiom) -> Vec<Violation> {
        let (terms, [size, values]) = (self.terms, [self.elements.len(), self.values.len()]);
        let listed = self.values.clone();
        match *axiom {
            Axiom::Declaration(_) | Axiom::DatatypeDefinition(..) => Vec::new(),
            Axiom::SubClassOf(sub, sup) => self.each([size], |it, [x]| vec![it.is_in(sub, x), !it.is_in(sup, x)]),
            Axiom::EquivalentClasses(ref all) => self.pairwise(all, Axiom::SubClassOf),
            Axiom::DisjointClasses(ref all) => self.apart(all, [size], |it, class, [x]| it.is_in(class, x)),
            Axiom::DisjointUnion(whole, ref parts) => {
                let mut all = self.violations(&Axiom::DisjointClasses(parts.clone()));
                all.extend(parts.iter().flat_map(|&part| self.violations(&Axiom::SubClassOf(part, whole))));
                all.extend(self.each([size], |it, [x]| {
                    [it.is_in(whole, x)].into_iter().chain(parts.iter().map(|&part| !it.is_in(part, x))).collect()
                }));
                all
            }
            Axiom::SubObjectPropertyOf(sub, sup) => self.chain(&[sub], sup),
            Axiom::SubPropertyChainOf(ref chain, sup) => self.chain(chain, sup),
            Axiom::EquivalentObjectProperties(ref all) => self.pairwise(all, Axiom::SubObjectPropertyOf),
            Axiom::InverseObjectProperties(one, other) => {
                self.pairwise(&[one, other.inverse()], Axiom::SubObjectPropertyOf)
            }
            Axiom::DisjointObjectProperties(ref all) => self.apart(all, [size; 2], |it, r, [x, y]| it.edge(r, x, y)),
            Axiom::ObjectPropertyDomain(role, class) => self.domain(role, class),
            Axiom::ObjectPropertyRange(role, class) => self.domain(role.inverse(), class),
            Axiom::ObjectPropertyIs(characteristic, role) => self.characteristic(characteristic, role),
            Axiom::SubDataPropertyOf(sub, sup) => {
                self.each([size, values], |it, [x, v]| vec![it.has(sub, x, &listed[v]), !it.has(sup, x, &listed[v])])
            }
            Axiom::EquivalentDataProperties(ref all) => self.pairwise(all, Axiom::SubDataPropertyOf),
            Axiom::DisjointDataProperties(ref all) => {
                self.apart(all, [size, values], |it, property, [x, v]| it.has(property, x, &listed[v]))
            }
            Axiom::DataPropertyDomain(property, class) => {
                self.each([size, values], |it, [x, v]| vec![it.has(property, x, &listed[v]), !it.is_in(class, x)])
            }
            Axiom::DataPropertyRange(property, range) => self.each([size, values], |it, [x, v]| {
                vec![it.has(property, x, &listed[v]), it.circuit.constant(!it.is_in_range(range, &listed[v]))]
            }),
            Axiom::FunctionalDataProperty(property) => {
                self.apart(&Vec::from_iter(&listed), [size], |it, value, [x]| it.has(property, x, value))
            }
            Axiom::HasKey(ref key) => self.key(key),
            Axiom::SameIndividual(ref all) => {
                self.each([all.len(), size], |it, [one, x]| vec![it.is_at(all[0], x), !it.is_at(all[one], x)])
            }
            Axiom::DifferentIndividuals(ref all) => self.apart(all, [size], |it, one, [x]| it.is_at(one, x)),
            Axiom::ClassAssertion(class, a) => self.of_individual(a, |it, x| !it.is_in(class, x)),
            Axiom::ObjectPropertyAssertion(role, a, b) => {
                self.each([size; 2], |it, [x, y]| vec![it.is_at(a, x), it.is_at(b, y), !it.edge(role, x, y)])
            }
            Axiom::NegativeObjectPropertyAssertion(role, a, b) => {
                self.each([size; 2], |it, [x, y]| vec![it.is_at(a, x), it.is_at(b, y), it.edge(role, x, y)])
            }
            Axiom::DataPropertyAssertion(property, a, literal) => {
                self.of_individual(a, |it, x| !it.has(property, x, &value_of(terms, literal)))
            }
            Axiom::NegativeDataPropertyAssertion(property, a, literal) => {
                self.of_individual(a, |it, x| it.has(property, x, &value_of(terms, literal)))
            }
            Axiom::Rule(ref rule) => self.rule(rule),
        }
    }

    /// One violation for each tuple below the bounds.
    fn each<const N: usize>(
        &mut self,
        bounds: [usize; N],
        violation: impl Fn(&mut Self, [usize; N]) -> Violation,
    ) -> Vec<Violation> {
        tuples(&bounds).map(|tuple| violation(self, std::array::from_fn(|position| tuple[position]))).collect()
    }

    fn of_individual(&mut self, individual: IndividualId, fault: impl Fn(&mut Self, usize) -> Lit) -> Vec<Violation> {
        self.each([self.elements.len()], |it, [x]| vec![it.is_at(individual, x), fault(it, x)])
    }

    fn pairwise<T: Copy>(&mut self, all: &[T], inclusion: fn(T, T) -> Axiom) -> Vec<Violation> {
        let pairs = all.iter().zip(all.iter().cycle().skip(1));
        pairs.flat_map(|(&sub, &sup)| self.violations(&inclusion(sub, sup))).collect()
    }

    /// No two of `all` hold of one tuple.
    fn apart<T: Copy, const N: usize>(
        &mut self,
        all: &[T],
        bounds: [usize; N],
        holds: impl Fn(&mut Self, T, [usize; N]) -> Lit,
    ) -> Vec<Violation> {
        let pairs = (0..all.len()).flat_map(|second| (0..second).map(move |first| [all[first], all[second]]));
        pairs.flat_map(|pair| self.each(bounds, |it, tuple| pair.map(|one| holds(it, one, tuple)).into())).collect()
    }

    fn domain(&mut self, role: Role, class: ClassId) -> Vec<Violation> {
        self.each([self.elements.len(); 2], |it, [x, y]| vec![it.edge(role, x, y), !it.is_in(class, x)])
    }

    fn chain(&mut self, chain: &[Role], sup: Role) -> Vec<Violation> {
        let paths = tuples(&vec![self.elements.len(); chain.len() + 1]);
        let violation = |path: Vec<usize>| {
            let mut literals = vec![!self.edge(sup, path[0], path[chain.len()])];
            literals.extend(chain.iter().zip(path.windows(2)).map(|(&link, ends)| self.edge(link, ends[0], ends[1])));
            literals
        };
        paths.map(violation).collect()
    }

    fn characteristic(&mut self, characteristic: Characteristic, role: Role) -> Vec<Violation> {
        let size = self.elements.len();
        match characteristic {
            Characteristic::Functional => {
                self.apart(&Vec::from_iter(0..size), [size], |it, y, [x]| it.edge(role, x, y))
            }
            Characteristic::InverseFunctional => self.characteristic(Characteristic::Functional, role.inverse()),
            Characteristic::Reflexive => self.each([size], |it, [x]| vec![it.elements[x], !it.edge(role, x, x)]),
            Characteristic::Irreflexive => self.each([size], |it, [x]| vec![it.edge(role, x, x)]),
            Characteristic::Symmetric => self.chain(&[role], role.inverse()),
            Characteristic::Asymmetric => {
                self.each([size; 2], |it, [x, y]| vec![it.edge(role, x, y), it.edge(role, y, x)])
            }
            Characteristic::Transitive => self.chain(&[role, role], role),
        }
    }

    /// Every element is named.
    fn key(&mut self, key: &Key) -> Vec<Violation> {
        let (size, values) = (self.elements.len(), self.values.clone());
        self.each([size; 2], |it, [x, y]| {
            let mut literals = vec![it.circuit.constant(x < y), it.is_in(key.class, x), it.is_in(key.class, y)];
            for &role in &key.roles {
                let shared = it.each([size], |it, [z]| vec![it.edge(role, x, z), it.edge(role, y, z)]);
                literals.push(it.any(shared));
            }
            for &property in &key.data_properties {
                let shared =
                    it.each([values.len()], |it, [v]| [x, y].map(|at| it.has(property, at, &values[v])).into());
                literals.push(it.any(shared));
            }
            literals
        })
    }

    /// Whether all literals of some list hold.
    pub(super) fn any(&mut self, lists: Vec<Vec<Lit>>) -> Lit {
        let gates = Vec::from_iter(lists.into_iter().map(|list| self.circuit.and(list)));
        self.circuit.or(gates)
    }

    fn rule(&mut self, rule: &Rule) -> Vec<Violation> {
        let mut variables = Vec::from_iter(rule.body.iter().flat_map(|atom| self.variables(atom)));
        variables.sort_unstable();
        variables.dedup();
        let (names, bounds): (Vec<Iri>, Vec<usize>) = variables.into_iter().unzip();
        let violation = |tuple: Vec<usize>| {
            let assignment: Assignment = names.iter().copied().zip(tuple).collect();
            let mut literals = Vec::from_iter(rule.body.iter().map(|atom| self.atom(atom, &assignment)));
            let head = Vec::from_iter(rule.head.iter().map(|atom| self.atom(atom, &assignment)));
            if !head.is_empty() {
                literals.push(!self.circuit.and(head));
            }
            literals
        };
        tuples(&bounds).map(violation).collect()
    }

    /// Each with the number of things that it ranges over.
    fn variables(&self, atom: &Atom) -> Vec<(Iri, usize)> {
        let (individuals, value) = match *atom {
            Atom::Class(_, x) => (vec![x], None),
            Atom::ObjectProperty(_, x, y) | Atom::Same(x, y) | Atom::Different(x, y) => (vec![x, y], None),
            Atom::DataProperty(_, x, v) => (vec![x], Some(v)),
            Atom::DataRange(..) | Atom::BuiltIn(..) => (Vec::new(), None),
        };
        let mut variables = Vec::new();
        for individual in individuals {
            if let IndividualArgument::Variable(name) = individual {
                variables.push((name, self.elements.len()));
            }
        }
        if let Some(DataArgument::Variable(name)) = value {
            variables.push((name, self.values.len()));
        }
        variables
    }

    fn atom(&mut self, atom: &Atom, assignment: &Assignment) -> Lit {
        let assigned = |name: Iri| assignment.iter().find(|entry| entry.0 == name).expect("the rule is safe").1;
        let value = |it: &Self, argument: DataArgument| -> Value {
            match argument {
                DataArgument::Variable(name) => it.values[assigned(name)].clone(),
                DataArgument::Literal(literal) => value_of(it.terms, literal),
            }
        };
        let places = |it: &mut Self, argument: IndividualArgument| match argument {
            IndividualArgument::Variable(name) => vec![(assigned(name), it.elements[assigned(name)])],
            IndividualArgument::Individual(one) => (0..it.elements.len()).map(|x| (x, it.is_at(one, x))).collect(),
        };
        let (first, second) = match *atom {
            Atom::Class(_, x) | Atom::DataProperty(_, x, _) => (x, x),
            Atom::ObjectProperty(_, x, y) | Atom::Same(x, y) | Atom::Different(x, y) => (x, y),
            Atom::DataRange(range, v) => return self.circuit.constant(self.is_in_range(range, &value(self, v))),
            Atom::BuiltIn(..) => panic!("the oracle takes no built-ins"),
        };
        let (firsts, seconds) = (places(self, first), places(self, second));
        let ways = self.each([firsts.len(), seconds.len()], |it, [one, other]| {
            let ((x, is_x), (y, is_y)) = (firsts[one], seconds[other]);
            let holds = match *atom {
                Atom::Class(class, _) => it.is_in(class, x),
                Atom::DataProperty(property, _, v) => it.has(property, x, &value(it, v)),
                Atom::ObjectProperty(role, ..) => it.edge(role, x, y),
                _ => it.circuit.constant((x == y) == matches!(atom, Atom::Same(..))),
            };
            vec![is_x, is_y, holds]
        });
        self.any(ways)
    }
}

/// All lists of numbers below the bounds.
fn tuples(bounds: &[usize]) -> impl Iterator<Item = Vec<usize>> + use<> {
    let bounds = bounds.to_vec();
    (0..bounds.iter().product()).map(move |mut number: usize| {
        let digit = |&bound: &usize| {
            let digit = number % bound;
            number /= bound;
            digit
        };
        bounds.iter().map(digit).collect()
    })
}
