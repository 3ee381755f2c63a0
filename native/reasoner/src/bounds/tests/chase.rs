//! The chase for Horn ontologies: build the least model of one class, element by element. It decides wherever
//! that model is small, and elsewhere gives facts that must be among the reasoner's.

use std::collections::BTreeSet;

use pincer_owl::{Axiom, Characteristic, Class, ClassId, Role};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::elimination::role_inclusions;
use super::{hierarchy, hybrid, subjects};
use crate::testing::{Fragment, Ontology, generate};

const MOST_ELEMENTS: usize = 24;

type Element = usize;

struct Chase<'a> {
    ontology: &'a Ontology,
    /// What each element was made to be. Element 0 is the root.
    facts: BTreeSet<(Element, ClassId)>,
    /// Closed under inverses.
    edges: BTreeSet<(Element, Role, Element)>,
    made: usize,
}

impl Chase<'_> {
    fn neighbours(&self, from: Element, role: Role) -> Vec<Element> {
        self.edges.range((from, role, 0)..=(from, role, usize::MAX)).map(|edge| edge.2).collect()
    }

    fn holds(&self, element: Element, class: ClassId) -> bool {
        match &self.ontology.terms[class] {
            Class::Named(_) => self.facts.contains(&(element, class)),
            Class::And(operands) => operands.iter().all(|&operand| self.holds(element, operand)),
            Class::Or(operands) => operands.iter().any(|&operand| self.holds(element, operand)),
            &Class::Some(role, filler) => self.neighbours(element, role).into_iter().any(|it| self.holds(it, filler)),
            other => panic!("{other:?} on the left is not Horn"),
        }
    }

    fn link(&mut self, from: Element, role: Role, to: Element) {
        self.edges.extend([(from, role, to), (to, role.inverse(), from)]);
    }

    /// The elder element stays.
    fn merge(&mut self, elements: &[Element]) {
        let renamed = |it: Element| if elements.contains(&it) { elements[0] } else { it };
        self.facts = self.facts.iter().map(|&(it, class)| (renamed(it), class)).collect();
        self.edges = self.edges.iter().map(|&(from, role, to)| (renamed(from), role, renamed(to))).collect();
    }

    fn apply(&mut self, element: Element, axiom: &Axiom) {
        let along = |chase: &Self, chain: &[Role]| {
            chain
                .iter()
                .fold(vec![element], |ends, &role| ends.into_iter().flat_map(|it| chase.neighbours(it, role)).collect())
        };
        let count = |classes: &[ClassId]| classes.iter().filter(|&&class| self.holds(element, class)).count();
        match *axiom {
            Axiom::SubClassOf(sub, sup) if self.holds(element, sub) => _ = self.facts.insert((element, sup)),
            Axiom::EquivalentClasses(ref all) if count(all) > 0 => {
                self.facts.extend(all.iter().map(|&it| (element, it)))
            }
            Axiom::DisjointClasses(ref all) if count(all) > 1 => _ = self.facts.insert((0, ClassId::NOTHING)),
            Axiom::ObjectPropertyDomain(role, class) => {
                self.facts.extend(along(self, &[role.inverse()]).iter().map(|&it| (it, class)))
            }
            Axiom::ObjectPropertyRange(role, class) => {
                self.facts.extend(along(self, &[role]).iter().map(|&it| (it, class)))
            }
            Axiom::SubPropertyChainOf(ref chain, sup) => {
                along(self, chain).into_iter().for_each(|to| self.link(element, sup, to))
            }
            Axiom::ObjectPropertyIs(Characteristic::Transitive, role) => {
                along(self, &[role, role]).into_iter().for_each(|to| self.link(element, role, to));
            }
            _ => {}
        }
    }

    fn unfold(&mut self, element: Element, class: ClassId) {
        match self.ontology.terms[class] {
            Class::And(ref operands) => self.facts.extend(operands.iter().map(|&operand| (element, operand))),
            Class::All(role, filler) => {
                self.facts.extend(self.neighbours(element, role).iter().map(|&it| (it, filler)))
            }
            Class::Not(operand) if self.holds(element, operand) => _ = self.facts.insert((0, ClassId::NOTHING)),
            _ if class == ClassId::NOTHING => _ = self.facts.insert((0, class)),
            _ => {}
        }
    }

    fn merge_once(&mut self) {
        let elements: Vec<Element> =
            self.facts.iter().filter(|fact| fact.1 == ClassId::THING).map(|fact| fact.0).collect();
        let functional = self.ontology.axioms.iter().filter_map(|axiom| match *axiom {
            Axiom::ObjectPropertyIs(Characteristic::Functional, role) => Some(role),
            Axiom::ObjectPropertyIs(Characteristic::InverseFunctional, role) => Some(role.inverse()),
            _ => None,
        });
        let global = functional.flat_map(|role| elements.iter().map(move |&it| (it, role, ClassId::THING)));
        let local = self.facts.iter().filter_map(|&(element, class)| match self.ontology.terms[class] {
            Class::Max(1, role, filler) => Some((element, role, filler)),
            _ => None,
        });
        let counted = |(element, role, filler)| {
            Vec::from_iter(self.neighbours(element, role).into_iter().filter(|&it| self.holds(it, filler)))
        };
        let group = global.chain(local).map(counted).find(|group| group.len() > 1);
        self.merge(&group.unwrap_or_default());
    }

    /// Returns whether the model is finished.
    fn run(&mut self) -> bool {
        let inclusions = role_inclusions(&self.ontology.axioms);
        while !self.facts.contains(&(0, ClassId::NOTHING)) {
            let before = (self.facts.clone(), self.edges.clone());
            for &(element, class) in &before.0 {
                self.unfold(element, class);
                if class == ClassId::THING {
                    self.ontology.axioms.iter().for_each(|axiom| self.apply(element, axiom));
                }
            }
            for &(from, role, to) in &before.1 {
                inclusions.iter().filter(|pair| pair.0 == role).for_each(|pair| self.link(from, pair.1, to));
            }
            self.merge_once();
            if (&self.facts, &self.edges) != (&before.0, &before.1) {
                continue;
            }
            let unmet = before.0.iter().find_map(|&(element, class)| match self.ontology.terms[class] {
                Class::Some(role, filler)
                    if !self.neighbours(element, role).iter().any(|&it| before.0.contains(&(it, filler))) =>
                {
                    Some((element, role, filler))
                }
                _ => None,
            });
            let Some((element, role, filler)) = unmet else { break };
            if self.made == MOST_ELEMENTS {
                return false;
            }
            self.made += 1;
            self.facts.extend([(self.made, ClassId::THING), (self.made, filler)]);
            self.link(element, role, self.made);
        }
        true
    }
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_saturation_alone_agrees_with_the_chase(seed: u64, is_el: bool) {
        let mut ontology = generate(seed, if is_el { Fragment::EL } else { Fragment::HORN });
        let mut hybrid = hybrid(&ontology);
        for (class, ours) in hierarchy(&mut hybrid, &mut ontology) {
            let facts = BTreeSet::from([(0, ClassId::THING), (0, class)]);
            let mut chase = Chase { ontology: &ontology, facts, edges: BTreeSet::new(), made: 0 };
            let is_finished = chase.run();
            let found: BTreeSet<ClassId> = subjects(&ontology).into_iter().filter(|&other| chase.holds(0, other)).collect();
            if is_finished {
                prop_assert_eq!(ours, (!chase.holds(0, ClassId::NOTHING)).then_some(found), "{:?} in {}", class, ontology);
            } else {
                prop_assert!(ours.is_none_or(|ours| found.is_subset(&ours)), "{:?} in {}", class, ontology);
            }
        }
        prop_assert_eq!(hybrid.statistics().tableau_tests, 0);
}
}
