//! The bounds and the hybrid against the tableau alone, on random ontologies.

use std::collections::BTreeSet;

use pincer_owl::{Class, ClassId, IndividualId, Terms};

use super::{Hierarchy, at_or_above, drawn, hierarchy, subjects};
use crate::Control;
use crate::bounds::Hybrid;
use crate::bounds::interval::{Bounds, Classes};
use crate::bounds::narrow::Narrowing;
use crate::meter::UNLIMITED;
use crate::saturation::Strategy;
use crate::tableau::{Question, Tableau};
use crate::testing::{Fragment, Generator, Ontology, check};

const FRAGMENTS: [Fragment; 9] = [
    Fragment { nominals: true, counting: true, scale: 2, ..Fragment::HORN },
    Fragment { nominals: true, assertions: true, ..Fragment::HORN },
    Fragment::NOMINALS,
    Fragment { extreme_properties: false, ..Fragment::SROIQ },
    Fragment { disjunction: false, extreme_properties: false, rules: false, ..Fragment::EVERYTHING },
    Fragment::EVERYTHING,
    Fragment::COUNTING,
    Fragment::FACTS,
    Fragment { disjunction: false, counting: false, scale: 2, ..Fragment::FACTS },
];

pub(super) fn for_random_ontologies(count: u64, property: impl Fn(Ontology)) {
    FRAGMENTS.into_iter().for_each(|fragment| check(0..count, fragment, &property));
}

fn tableau(ontology: &Ontology) -> Tableau {
    Tableau::new(&ontology.terms, ontology.axioms.iter(), Control::default()).unwrap()
}

fn unbounded<T>(subject: T) -> Question<T> {
    Question { subject, known: Vec::new(), possible: None }
}

pub(super) fn by_tableau(ontology: &Ontology) -> Hierarchy {
    let (mut tableau, classes) = (tableau(ontology), subjects(ontology));
    if !tableau.is_consistent().unwrap() {
        return classes.into_iter().map(|class| (class, None)).collect();
    }
    let questions: Vec<Question> = classes.iter().copied().map(unbounded).collect();
    let answers = tableau.subsumers(&ontology.terms, &questions).unwrap();
    classes.into_iter().zip(answers.into_iter().map(|answer| answer.map(BTreeSet::from_iter))).collect()
}

#[test]
fn the_tableau_is_between_the_bounds_and_equals_the_hybrid() {
    for_random_ontologies(600, |mut ontology| {
        let (truth, mut hybrid) = (by_tableau(&ontology), drawn(&ontology));
        assert_eq!(hierarchy(&mut hybrid, &mut ontology), truth);
        if truth[&ClassId::THING].is_none() {
            return;
        }
        let names = hybrid.signature(&ontology.terms).classes.clone();
        let bound = |_: &mut _, graph: &mut _| {
            let (classes, saturated) = Classes::saturate(graph, &names);
            saturated?;
            let mut bounds: Vec<Bounds> =
                classes.contexts.iter().map(|&it| Bounds::from_below(graph, it, &classes.atoms)).collect();
            let (wanted, strategy) = (&classes.atoms, Strategy::default());
            Narrowing { wanted, unsettled: None, strategy, are_real: false }.take_turn(
                graph,
                &mut bounds,
                UNLIMITED,
            )?;
            let question = |(bounds, &class): (&Bounds, _)| {
                (class, bounds.known.is_some().then(|| bounds.question(graph.program(), class)))
            };
            Ok(bounds.iter().zip(&classes.names).map(question).collect::<Vec<(ClassId, Option<Question>)>>())
        };
        for (class, question) in hybrid.with_graph(&ontology.terms, bound).unwrap() {
            match (question, truth.get(&class).unwrap_or(&None)) {
                (None, truth) => assert_eq!(truth, &None),
                (Some(question), None) => assert_eq!(question.possible, None, "a model of an empty class"),
                (Some(Question { known, possible, .. }), Some(truth)) => {
                    assert!(known.iter().all(|it| truth.contains(it)));
                    let mut unknown = truth.iter().filter(|it| !known.contains(it));
                    assert!(possible.is_none_or(|possible| unknown.all(|it| possible.contains(it))));
                }
            }
        }
    });
}

#[test]
fn realisation_equals_the_tableau() {
    for_random_ontologies(400, |mut ontology| {
        let (mut tableau, mut hybrid) = (tableau(&ontology), drawn(&ontology));
        if !tableau.is_consistent().unwrap() {
            return;
        }
        let (types, taxonomy) =
            (hybrid.types(&mut ontology.terms).unwrap(), hybrid.taxonomy(&mut ontology.terms).unwrap());
        let questions: Vec<Question<IndividualId>> =
            types.iter().map(|&(individual, _)| unbounded(individual)).collect();
        for ((_, direct), truth) in types.iter().zip(tableau.types(&ontology.terms, &questions).unwrap()) {
            let all: BTreeSet<ClassId> = direct.iter().flat_map(|&node| at_or_above(&taxonomy, node)).collect();
            assert_eq!(all, BTreeSet::from_iter(truth));
            assert!(direct.iter().all(|&node| taxonomy.ancestors(node).iter().all(|above| !direct.contains(above))));
        }
        assert_eq!(
            hybrid.same_individuals(&mut ontology.terms).unwrap(),
            tableau.same_individuals(&ontology.terms).unwrap()
        );
        for role in ontology.roles() {
            let truth = tableau.related(&ontology.terms, role, &[], None).unwrap();
            assert_eq!(hybrid.related(&mut ontology.terms, role).unwrap(), truth);
            for &(from, _) in types.iter() {
                let expected: Vec<IndividualId> = truth.iter().filter(|it| it.0 == from).map(|it| it.1).collect();
                let values = hybrid.values_if_settled(&ontology.terms, from, role).unwrap();
                assert!(values.is_none_or(|values| values == expected));
            }
        }
    });
}

fn assert_disjoint_classes(hybrid: &mut Hybrid, tableau: &mut Tableau, terms: &mut Terms, classes: &[ClassId]) {
    let taxonomy = hybrid.taxonomy(terms).unwrap();
    for &class in classes {
        let complement = terms.class(Class::Not(class));
        let is_disjoint = |other: &&ClassId| {
            let both = terms.class(Class::And([class, **other].into()));
            tableau.is_satisfiable(terms, **other).unwrap() && !tableau.is_satisfiable(terms, both).unwrap()
        };
        let disjoint: BTreeSet<ClassId> = classes.iter().filter(is_disjoint).copied().collect();
        assert_eq!(BTreeSet::from_iter(hybrid.subclasses(terms, &taxonomy, complement, &[]).unwrap()), disjoint);
    }
}

#[test]
fn disjoint_classes_found_in_groups_equal_those_found_in_pairs() {
    for fragment in [Fragment::HORN, Fragment::ALCH, Fragment::NOMINALS] {
        check(0..100, Fragment { scale: 3, ..fragment }, |mut ontology| {
            // Few axioms leave most classes satisfiable.
            ontology.axioms.truncate(ontology.axioms.len() * 3 / 4);
            let (mut tableau, mut hybrid, classes) = (tableau(&ontology), drawn(&ontology), subjects(&ontology));
            hybrid.tuning.many_questions = 0;
            if tableau.is_consistent().unwrap() {
                assert_disjoint_classes(&mut hybrid, &mut tableau, &mut ontology.terms, &classes);
            }
        });
    }
}

#[test]
fn queries_equal_the_tableau_and_leave_no_trace() {
    for_random_ontologies(200, |mut ontology| {
        let (mut tableau, mut hybrid) = (tableau(&ontology), drawn(&ontology));
        if !tableau.is_consistent().unwrap() {
            return;
        }
        let (classes, truth) = (subjects(&ontology), by_tableau(&ontology));
        let named: Vec<IndividualId> = hybrid.signature(&ontology.terms).individuals();
        let terms = &mut ontology.terms;
        // Only its first role is sure to be simple here, so the queries do not count.
        let mut generator = Generator::new(classes.len() as u64, Fragment { data: true, ..Fragment::NOMINALS }, terms);
        for _ in 0..4 {
            let query = generator.class(terms);
            let above = tableau.subsumers(terms, &[unbounded(query)]).unwrap().remove(0);
            let above = above.map(|above| above.into_iter().filter(|it| classes.contains(it)).collect());
            assert_eq!(hybrid.is_satisfiable(terms, query).unwrap(), above.is_some());
            assert_eq!(hybrid.superclasses(terms, query).unwrap().map(BTreeSet::from_iter), above);
            assert_eq!(hybrid.instances(terms, query).unwrap(), tableau.instances(terms, query, &named).unwrap());
            let outside = terms.class(Class::Not(query));
            let is_below = |class: &&ClassId| {
                let counterexample = terms.class(Class::And([**class, outside].into()));
                truth[class].is_some() && !tableau.is_satisfiable(terms, counterexample).unwrap()
            };
            let below: BTreeSet<ClassId> = classes.iter().filter(is_below).copied().collect();
            let taxonomy = hybrid.taxonomy(terms).unwrap();
            assert_eq!(BTreeSet::from_iter(hybrid.subclasses(terms, &taxonomy, query, &[]).unwrap()), below);
        }
        let (subs, sups) = (Vec::from_iter((0..3).map(|_| generator.class(terms))), &classes);
        for (&sub, above) in subs.iter().zip(hybrid.compare(terms, &subs, sups).unwrap()) {
            let expected = tableau.subsumers(terms, &[unbounded(sub)]).unwrap().remove(0);
            assert_eq!(above, expected.map(|it| Vec::from_iter((0..sups.len()).filter(|&at| it.contains(&sups[at])))));
        }
        assert_disjoint_classes(&mut hybrid, &mut tableau, terms, &classes);
        (hybrid.answers.taxonomy, hybrid.answers.decided) = Default::default();
        assert_eq!(hierarchy(&mut hybrid, &mut ontology), truth);
    });
}
