//! Type elimination for ALCHI: list every way to make the names and restrictions true or false, and strike out
//! those that lack a witness. It shares no code with the reasoner.

use std::collections::BTreeSet;

use pincer_owl::{Axiom, Characteristic, Class, ClassId, Part, Role, Terms, Walker};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Hierarchy, hierarchy, hybrid, subjects};
use crate::testing::{Fragment, Ontology, generate};

const MOST_VARIABLES: usize = 15;

/// Bit `i` says whether variable `i` holds.
type Type = u32;

struct Elimination<'a> {
    terms: &'a Terms,
    axioms: &'a [Axiom],
    /// The names and the restrictions.
    variables: Vec<ClassId>,
    inclusions: BTreeSet<(Role, Role)>,
}

impl Elimination<'_> {
    fn holds(&self, class: ClassId, it: Type) -> bool {
        match &self.terms[class] {
            _ if class == ClassId::THING || class == ClassId::NOTHING => class == ClassId::THING,
            Class::And(operands) => operands.iter().all(|&operand| self.holds(operand, it)),
            Class::Or(operands) => operands.iter().any(|&operand| self.holds(operand, it)),
            Class::Not(operand) => !self.holds(*operand, it),
            _ => it >> self.variables.iter().position(|&variable| variable == class).unwrap() & 1 == 1,
        }
    }

    fn is_model(&self, it: Type) -> bool {
        let count = |classes: &[ClassId]| classes.iter().filter(|&&class| self.holds(class, it)).count();
        self.axioms.iter().all(|axiom| match axiom {
            Axiom::SubClassOf(sub, sup) => !self.holds(*sub, it) || self.holds(*sup, it),
            Axiom::EquivalentClasses(classes) => [0, classes.len()].contains(&count(classes)),
            Axiom::DisjointClasses(classes) => count(classes) < 2,
            Axiom::DisjointUnion(union, classes) => count(classes) == usize::from(self.holds(*union, it)),
            _ => true,
        })
    }

    /// Each restriction of a type, as a role, a filler, its wanted value, and whether it asks for a witness.
    fn restrictions(&self, it: Type) -> impl Iterator<Item = (Role, ClassId, bool, bool)> {
        self.variables.iter().filter_map(move |&variable| {
            let holds = self.holds(variable, it);
            match self.terms[variable] {
                Class::Some(role, filler) => Some((role, filler, holds, holds)),
                Class::All(role, filler) => Some((role, filler, holds, !holds)),
                _ => None,
            }
        })
    }

    fn allows(&self, from: Type, edge: Role, to: Type) -> bool {
        let implies = |edge: Role, role: Role| edge == role || self.inclusions.contains(&(edge, role));
        let is_kept = |(role, filler, value, needs_witness)| {
            needs_witness || !implies(edge, role) || self.holds(filler, to) == value
        };
        self.restrictions(from).all(is_kept)
            && self.axioms.iter().all(|axiom| match *axiom {
                Axiom::ObjectPropertyDomain(role, class) => !implies(edge, role) || self.holds(class, from),
                Axiom::ObjectPropertyRange(role, class) => !implies(edge, role) || self.holds(class, to),
                _ => true,
            })
    }

    fn surviving_types(&self) -> Vec<Type> {
        let mut types: Vec<Type> = (0..1 << self.variables.len()).filter(|&it| self.is_model(it)).collect();
        loop {
            let has_witnesses = |&from: &Type| {
                self.restrictions(from).filter(|restriction| restriction.3).all(|(role, filler, value, _)| {
                    let fits = |&to: &Type| self.allows(from, role, to) && self.allows(to, role.inverse(), from);
                    types.iter().filter(|&&to| self.holds(filler, to) == value).any(fits)
                })
            };
            let kept: Vec<Type> = types.iter().copied().filter(has_witnesses).collect();
            if kept.len() == types.len() {
                return kept;
            }
            types = kept;
        }
    }
}

/// The reflexive pairs are left out.
pub(super) fn role_inclusions(axioms: &[Axiom]) -> BTreeSet<(Role, Role)> {
    let mut pairs = BTreeSet::new();
    for axiom in axioms {
        match *axiom {
            Axiom::SubObjectPropertyOf(sub, sup) => pairs.extend([(sub, sup)]),
            Axiom::InverseObjectProperties(r, s) => pairs.extend([(r, s.inverse()), (s.inverse(), r)]),
            Axiom::ObjectPropertyIs(Characteristic::Symmetric, role) => pairs.extend([(role, role.inverse())]),
            Axiom::EquivalentObjectProperties(ref all) => {
                pairs.extend(all.iter().flat_map(|&r| all.iter().map(move |&s| (r, s))))
            }
            _ => {}
        }
    }
    loop {
        let mut more = pairs.clone();
        for &(r, s) in &pairs {
            more.insert((r.inverse(), s.inverse()));
            more.extend(pairs.iter().filter(|pair| pair.0 == s).map(|pair| (r, pair.1)));
        }
        if more == std::mem::replace(&mut pairs, more.clone()) {
            return pairs;
        }
    }
}

fn variables(terms: &Terms, axioms: &[Axiom]) -> Vec<ClassId> {
    let (mut variables, mut walker) = (BTreeSet::new(), Walker::default());
    for axiom in axioms {
        walker.axiom(terms, axiom, |part| match part {
            Part::Class(ClassId::THING | ClassId::NOTHING) => {}
            Part::Class(class) if !matches!(terms[class], Class::And(_) | Class::Or(_) | Class::Not(_)) => {
                _ = variables.insert(class)
            }
            _ => {}
        });
    }
    variables.into_iter().collect()
}

fn eliminate(ontology: &Ontology) -> Hierarchy {
    let Ontology { terms, axioms } = ontology;
    let elimination =
        Elimination { terms, axioms, variables: variables(terms, axioms), inclusions: role_inclusions(axioms) };
    let (types, classes) = (elimination.surviving_types(), subjects(ontology));
    let subsumers = |class| {
        let instances: Vec<Type> = types.iter().copied().filter(|&it| elimination.holds(class, it)).collect();
        let subsumes = |&other: &ClassId| instances.iter().all(|&it| elimination.holds(other, it));
        (!instances.is_empty()).then(|| classes.iter().copied().filter(subsumes).collect())
    };
    classes.iter().map(|&class| (class, subsumers(class))).collect()
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn alchi_agrees_with_type_elimination(seed: u64, axioms in 12_usize..40) {
        let mut ontology = generate(seed, Fragment { inverses: true, ..Fragment::ALCH });
        ontology.axioms.truncate(axioms);
        while variables(&ontology.terms, &ontology.axioms).len() > MOST_VARIABLES {
            ontology.axioms.pop();
        }
        prop_assert_eq!(hierarchy(&mut hybrid(&ontology), &mut ontology), eliminate(&ontology), "{}", ontology);
    }
}
