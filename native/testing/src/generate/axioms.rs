//! Random axioms.

use pincer_owl::{
    Atom, Axiom, Characteristic, ClassId, DataArgument, DataPropertyId, IndividualArgument, IndividualId, Key,
    ObjectPropertyId, Role, Rule, Terms,
};

use super::expressions::Side;
use super::{Fragment, Generator, pick};
use crate::{NAMESPACE, Parse};

impl Generator {
    /// One more logical axiom.
    pub fn axiom(&mut self, terms: &mut Terms) -> Axiom {
        let Fragment { assertions, data, keys, rules, .. } = self.fragment;
        let dense = self.fragment.dense_facts;
        let more = if dense { 8 } else { 1 };
        loop {
            let axiom = match self.choose(&[
                (62, true),
                (22, true),
                (20 * more, assertions),
                (10, data),
                (8, keys),
                (12, rules),
                (60, dense),
            ]) {
                0 => self.class_axiom(terms),
                1 => self.role_axiom(terms),
                2 => self.assertion(terms),
                3 => self.data_axiom(terms),
                4 => Some(self.key(terms)),
                5 => Some(self.rule(terms)),
                _ => Some(self.long_rule(terms)),
            };
            if let Some(axiom) = axiom {
                return axiom;
            }
        }
    }

    fn class_axiom(&mut self, terms: &mut Terms) -> Option<Axiom> {
        let (depth, nesting) = (1 + self.below(2), usize::from(self.chance(20)));
        Some(
            match self.choose(&[
                (56, true),
                (10, true),
                (5, true),
                (12, true),
                (13, true),
                (2, self.fragment.disjunction),
            ]) {
                0 => Axiom::SubClassOf(self.named_class(), self.class_on(terms, Side::Right, depth)),
                1 => Axiom::SubClassOf(self.class_on(terms, Side::Left, depth), self.named_class()),
                2 => {
                    Axiom::SubClassOf(self.class_on(terms, Side::Left, depth), self.class_on(terms, Side::Right, depth))
                }
                3 => {
                    let pair = [self.named_class(), self.class_on(terms, Side::Both, depth)];
                    (pair[0] != pair[1]).then(|| Axiom::EquivalentClasses(pair.into()))?
                }
                4 => Axiom::DisjointClasses(self.several(|this| this.class_on(terms, Side::Left, nesting))?),
                _ => Axiom::DisjointUnion(
                    self.named_class(),
                    self.several(|this| this.class_on(terms, Side::Both, nesting))?,
                ),
            },
        )
    }

    fn role_axiom(&mut self, terms: &mut Terms) -> Option<Axiom> {
        use Characteristic::*;
        let Fragment { inverses, functional, chains, role_constraints, extreme_properties, .. } = self.fragment;
        let (role, rank) = self.ranked_role(..)?;
        let other = |this: &mut Self, highest| Some(this.ranked_role(rank..=highest)?.0).filter(|&other| other != role);
        let choice = self.choose(&[
            (24, true),
            (2, true),
            (8, true),
            (8, true),
            (5, inverses),
            (4, inverses),
            (12, functional),
            (7, functional && inverses),
            (14, chains && rank > 0),
            (36, chains && rank > 0),
            (4, role_constraints),
            (8, role_constraints),
            (6, role_constraints),
            (4, extreme_properties),
        ]);
        Some(match choice {
            0 => Axiom::SubObjectPropertyOf(role, other(self, usize::MAX)?),
            1 => Axiom::EquivalentObjectProperties([role, other(self, rank)?].into()),
            2 => Axiom::ObjectPropertyDomain(self.role(), self.class_on(terms, Side::Right, 1)),
            3 => Axiom::ObjectPropertyRange(self.role(), self.class_on(terms, Side::Right, 1)),
            4 => Axiom::InverseObjectProperties(role, other(self, rank)?),
            5 => Axiom::ObjectPropertyIs(Symmetric, role),
            6 => Axiom::ObjectPropertyIs(Functional, self.simple_role()),
            7 => Axiom::ObjectPropertyIs(InverseFunctional, self.simple_role()),
            8 => Axiom::ObjectPropertyIs(Transitive, role),
            9 => self.chain(role.property().role(), rank)?,
            10 => Axiom::ObjectPropertyIs(Reflexive, role),
            11 => Axiom::ObjectPropertyIs(pick(&mut self.random, &[Irreflexive, Asymmetric]), self.simple_role()),
            12 => Axiom::DisjointObjectProperties(self.several(Self::simple_role)?),
            _ => match self.below(3) {
                0 => Axiom::SubObjectPropertyOf(role, ObjectPropertyId::TOP.role()),
                1 if rank == 2 => Axiom::SubObjectPropertyOf(ObjectPropertyId::TOP.role(), role),
                _ => Axiom::SubObjectPropertyOf(role, ObjectPropertyId::BOTTOM.role()),
            },
        })
    }

    fn chain(&mut self, sup: Role, rank: usize) -> Option<Axiom> {
        let length = if self.chance(20) { 3 } else { 2 };
        let mut links: Vec<Role> = (0..length).map(|_| Some(self.ranked_role(..rank)?.0)).collect::<Option<_>>()?;
        match self.below(4) {
            0 => links[0] = sup,
            1 => links[length - 1] = sup,
            _ => {}
        }
        Some(Axiom::SubPropertyChainOf(links.into(), sup))
    }

    fn data_axiom(&mut self, terms: &mut Terms) -> Option<Axiom> {
        let (first, second) = (self.data_property(), self.data_property());
        let differ = first != second;
        Some(
            match self.choose(&[
                (5, differ),
                (1, differ),
                (3, differ),
                (3, true),
                (5, true),
                (5, true),
                (1, self.fragment.extreme_properties),
            ]) {
                0 => Axiom::SubDataPropertyOf(first, second),
                1 => Axiom::EquivalentDataProperties([first, second].into()),
                2 => Axiom::DisjointDataProperties([first, second].into()),
                3 => Axiom::DataPropertyDomain(first, self.class_on(terms, Side::Right, 1)),
                4 => Axiom::DataPropertyRange(first, self.range(terms, 1)),
                5 => Axiom::FunctionalDataProperty(first),
                _ => Axiom::SubDataPropertyOf(first, DataPropertyId::TOP),
            },
        )
    }

    /// The one anonymous individual has no edge to another, so it needs no check for cycles.
    fn subject(&mut self, terms: &mut Terms) -> IndividualId {
        if self.fragment.anonymous_individuals && self.chance(30) {
            terms.parse_individual("_:x")
        } else {
            self.individual()
        }
    }

    fn assertion(&mut self, terms: &mut Terms) -> Option<Axiom> {
        let data = self.fragment.data;
        Some(match self.choose(&[(20, true), (20, true), (2, true), (4, true), (3, true), (14, data), (3, data)]) {
            0 => {
                let depth = self.below(3);
                Axiom::ClassAssertion(self.class_on(terms, Side::Right, depth), self.subject(terms))
            }
            1 => Axiom::ObjectPropertyAssertion(self.role(), self.subject(terms), self.individual()),
            2 => Axiom::SameIndividual(self.several(Self::individual)?),
            3 => Axiom::DifferentIndividuals(self.several(Self::individual)?),
            4 => Axiom::NegativeObjectPropertyAssertion(self.role(), self.individual(), self.individual()),
            5 => Axiom::DataPropertyAssertion(self.data_property(), self.subject(terms), self.literal(terms)),
            _ => Axiom::NegativeDataPropertyAssertion(self.data_property(), self.individual(), self.literal(terms)),
        })
    }

    fn body_role(&mut self) -> Role {
        if self.fragment.rich_bodies { self.role() } else { self.simple_role() }
    }

    fn key(&mut self, terms: &mut Terms) -> Axiom {
        let class = if self.chance(30) { ClassId::THING } else { self.class_on(terms, Side::Left, 1) };
        let data_properties: Box<[_]> =
            (self.fragment.data && self.chance(60)).then(|| self.data_property()).into_iter().collect();
        let roles = (data_properties.is_empty() || self.chance(25)).then(|| self.body_role()).into_iter().collect();
        Axiom::HasKey(Box::new(Key { class, roles, data_properties }))
    }

    /// The first atoms bind the variables, so the rule is safe.
    fn rule(&mut self, terms: &mut Terms) -> Axiom {
        let [x, y, v] = ["x", "y", "v"].map(|name| terms.iri(&format!("{NAMESPACE}{name}")));
        let (x, y, v) = (IndividualArgument::Variable(x), IndividualArgument::Variable(y), DataArgument::Variable(v));
        let mut subjects = vec![x, x, x, IndividualArgument::Individual(self.individual())];
        let mut body = match self.below(5) {
            0 | 1 => vec![Atom::Class(self.class_on(terms, Side::Left, 1), x)],
            2 => vec![Atom::Class(self.named_class(), x), Atom::Class(self.named_class(), y)],
            _ => vec![Atom::ObjectProperty(self.body_role(), x, y)],
        };
        if !matches!(body[..], [Atom::Class(..)]) {
            subjects.extend([y, y, y]);
        }
        let has_value = self.fragment.data && self.chance(50);
        if has_value {
            body.push(Atom::DataProperty(self.data_property(), x, v));
            if self.fragment.rich_bodies && self.chance(30) {
                let name = pick(&mut self.random, &["equal", "notEqual", "lessThan", "greaterThanOrEqual"]);
                let name = terms.iri(&format!("http://www.w3.org/2003/11/swrlb#{name}"));
                body.push(Atom::BuiltIn(name, [v, DataArgument::Literal(self.literal(terms))].into()));
            } else if self.chance(40) {
                body.push(Atom::DataRange(self.range(terms, 0), v));
            }
        }
        let mut atom = |this: &mut Self, is_head: bool| {
            let (first, second) = (pick(&mut this.random, &subjects), pick(&mut this.random, &subjects));
            match this.choose(&[(10, true), (8, true), (1, true), (1, true), (6, has_value && is_head)]) {
                0 => Atom::Class(this.class_on(terms, Side::Both, usize::from(is_head)), first),
                1 => Atom::ObjectProperty(if is_head { this.role() } else { this.body_role() }, first, second),
                2 => Atom::Same(first, second),
                3 => Atom::Different(first, second),
                _ => Atom::DataProperty(this.data_property(), first, v),
            }
        };
        if self.chance(30) {
            body.push(atom(self, false));
        }
        Axiom::Rule(Box::new(Rule { body: body.into(), head: [atom(self, true)].into() }))
    }

    /// Joins up to three individuals and two values. Its built-ins make finitely many values.
    fn long_rule(&mut self, terms: &mut Terms) -> Axiom {
        let [x, y, z, v, w, u] = ["x", "y", "z", "v", "w", "u"].map(|name| terms.iri(&format!("{NAMESPACE}{name}")));
        let mut individuals = [x, x, x, y, y, y, z, z].map(IndividualArgument::Variable).to_vec();
        individuals.push(IndividualArgument::Individual(self.individual()));
        let (mut body, mut subjects, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..1 + self.below(3) {
            let [first, second] = [(); 2].map(|()| pick(&mut self.random, &individuals));
            let value = DataArgument::Variable(pick(&mut self.random, &[v, v, w]));
            let choice = self.choose(&[(10, true), (3, true), (1, true), (4, true), (12, self.fragment.data)]);
            subjects.extend([first].into_iter().chain((choice < 3).then_some(second)));
            values.extend((choice == 4).then_some(value));
            body.push(match choice {
                0 => Atom::ObjectProperty(self.body_role(), first, second),
                1 => Atom::Different(first, second),
                2 => Atom::Same(first, second),
                3 => Atom::Class(self.class_on(terms, Side::Left, usize::from(first == second)), first),
                _ => Atom::DataProperty(self.data_property(), first, value),
            });
        }
        if let Some(&value) = values.first().filter(|_| self.chance(50)) {
            let (other, result) = (pick(&mut self.random, &values), DataArgument::Variable(u));
            let mut built_in = |name: &str, first: DataArgument| {
                Atom::BuiltIn(terms.iri(&format!("http://www.w3.org/2003/11/swrlb#{name}")), [first, value].into())
            };
            let choice = self.below(4);
            values.extend((choice == 0).then_some(result));
            body.push(match choice {
                0 => built_in(pick(&mut self.random, &["unaryMinus", "booleanNot", "equal"]), result),
                1 => built_in(pick(&mut self.random, &["lessThan", "notEqual"]), other),
                _ => Atom::DataRange(self.range(terms, 0), value),
            });
        }
        let (has_value, atoms) = (!values.is_empty(), self.choose(&[(1, true), (12, true), (3, true)]));
        let conclusion = |_| {
            let [first, second] = [(); 2].map(|()| pick(&mut self.random, &subjects));
            match self.choose(&[
                (8, true),
                (8, true),
                (2, true),
                (2, true),
                (10, has_value),
                (1, has_value),
                (2, self.fragment.data),
            ]) {
                0 => Atom::Class(self.class_on(terms, Side::Right, usize::from(first != second)), first),
                1 => Atom::ObjectProperty(self.role(), first, second),
                2 => Atom::Same(first, second),
                3 => Atom::Different(first, second),
                4 => Atom::DataProperty(self.data_property(), first, pick(&mut self.random, &values)),
                5 => Atom::DataRange(self.range(terms, 0), pick(&mut self.random, &values)),
                _ => Atom::DataProperty(self.data_property(), first, DataArgument::Literal(self.literal(terms))),
            }
        };
        Axiom::Rule(Box::new(Rule { body: body.into(), head: (0..atoms).map(conclusion).collect() }))
    }
}
