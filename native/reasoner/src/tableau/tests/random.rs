//! Seeded random ontologies.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::time::Duration;

use pincer_owl::{Axiom, Class, ClassId, Entity, IndividualId, Role};

use super::extract::{extract, spare_values};
use super::{ARITHMETIC, MERGING, tableau, variants};
use crate::tableau::engine::Goal;
use crate::tableau::prover::{Test, View};
use crate::tableau::realize::Realizer;
use crate::tableau::{Question, Tableau};
use crate::testing::{Fragment, Ontology, check, seed, seeds};
use crate::tuning::Tuning;
use crate::{Control, Error, Result};

/// Without an optimisation, a few inputs take very long. Those are skipped, and counted.
fn patient(milliseconds: u64) -> Control {
    let control = Control::default();
    control.set_threads(1);
    control.set_timeout(Some(Duration::from_millis(milliseconds)));
    control.open_question();
    control
}

fn unless_slow<T>(result: Result<T>) -> Option<T> {
    if matches!(result, Err(Error::TimedOut)) { None } else { Some(result.unwrap()) }
}

fn unbounded<T: Copy>(subjects: &[T]) -> Vec<Question<T>> {
    subjects.iter().map(|&subject| Question { subject, known: Vec::new(), possible: None }).collect()
}

fn named_individuals(ontology: &Ontology) -> Vec<IndividualId> {
    let is_named = |&one: &IndividualId| matches!(ontology.terms[one], pincer_owl::Individual::Named(_));
    ontology.individuals().into_iter().filter(is_named).collect()
}

/// All that follows about the named entities, as text.
fn answers(ontology: &Ontology, mut tableau: Tableau) -> Result<BTreeSet<String>> {
    if !tableau.is_consistent()? {
        return Ok(BTreeSet::from(["inconsistent".into()]));
    }
    let terms = &ontology.terms;
    let name = |entity: Entity| terms[terms.name(entity).unwrap()].rsplit('#').next().unwrap();
    let (class, individual) = (|one| name(Entity::Class(one)), |one| name(Entity::Individual(one)));
    let (classes, individuals) = (ontology.classes(), named_individuals(ontology));
    let mut facts = BTreeSet::new();
    for (&sub, supers) in classes.iter().zip(tableau.subsumers(terms, &unbounded(&classes))?) {
        let supers = supers.unwrap_or(vec![ClassId::NOTHING]);
        facts.extend(supers.into_iter().map(|sup| format!("{} < {}", class(sub), class(sup))));
    }
    for (&one, types) in individuals.iter().zip(tableau.types(terms, &unbounded(&individuals))?) {
        facts.extend(types.into_iter().map(|of| format!("{} : {}", individual(one), class(of))));
    }
    for role in ontology.roles() {
        let property = name(Entity::ObjectProperty(role.property()));
        let pairs = tableau.related(terms, role, &[], None)?;
        facts.extend(pairs.into_iter().map(|(from, to)| format!("{} {property} {}", individual(from), individual(to))));
    }
    for group in tableau.same_individuals(terms)? {
        let pairs = group.iter().flat_map(|&first| group.iter().map(move |&second| (first, second)));
        facts.extend(pairs.map(|(first, second)| format!("{} = {}", individual(first), individual(second))));
    }
    Ok(facts)
}

fn check_models(fragment: Fragment, may_fold: bool, tuning: impl Fn(u64) -> Tuning) {
    let (models, seeds) = (Cell::new(0), seeds(0..1500));
    check(seeds.clone(), fragment, |mut ontology| {
        let spare = if fragment.data { spare_values(&mut ontology) } else { Vec::new() };
        let tuning = Tuning { lazy_definitions: false, small_test: 256, ..tuning(seed()) };
        let mut tableau = tableau(&ontology, tuning, patient(2000));
        if unless_slow(tableau.is_consistent()) != Some(true) {
            return;
        }
        let Realizer { program, prover, control } = tableau.parts().unwrap();
        for class in ontology.classes().into_iter().chain([ClassId::THING]) {
            let concept = program.class(&ontology.terms, class);
            program.activate(&ontology.terms, control, [concept]).unwrap();
            let verify = |view: &View| {
                let Some(model) = extract(&ontology, program, view, &spare, may_fold) else { return };
                assert!(model.is_proper() && model.is_in(class, view.locate(None).unwrap().0.index()));
                assert_eq!(ontology.axioms.iter().find(|axiom| !model.satisfies(axiom)), None);
                models.set(models.get() + 1);
            };
            let is_small = |view: &View| view.graph().len() < 60;
            let premises = [Goal { subject: None, concept }];
            unless_slow(prover.run(program, Test::of(&premises), |view| is_small(view).then(|| verify(view))));
        }
    });
    assert!(models.get() > seeds.end - seeds.start, "only {} models were finite", models.get());
}

#[test]
fn finite_models_satisfy_the_axioms() {
    check_models(Fragment::EVERYTHING, false, Tuning::drawn);
}

#[test]
fn folded_models_satisfy_the_axioms() {
    check_models(Fragment { chains: true, extreme_properties: true, ..Fragment::NOMINALS }, true, Tuning::drawn);
}

#[test]
fn models_with_unfolded_proxies_satisfy_the_axioms() {
    check_models(Fragment::COUNTING, false, |_| ARITHMETIC);
}

#[test]
fn arithmetic_and_merging_agree() {
    let (compared, seeds) = (Cell::new(0), seeds(0..1500));
    check(seeds.clone(), Fragment::COUNTING, |ontology| {
        let run = |tuning| unless_slow(answers(&ontology, tableau(&ontology, tuning, patient(300))));
        if let [Some(merged), Some(computed), Some(mixed)] = [MERGING, ARITHMETIC, Tuning::drawn(seed())].map(run) {
            assert_eq!([&merged, &merged], [&computed, &mixed]);
            compared.set(compared.get() + 1);
        }
    });
    assert!(compared.get() > (seeds.end - seeds.start) / 2);
}

#[test]
fn no_optimisation_changes_an_answer() {
    let (compared, seeds) = (Cell::new(0), seeds(0..600));
    check(seeds.clone(), Fragment::EVERYTHING, |ontology| {
        let run = |tuning| Some((tuning, unless_slow(answers(&ontology, tableau(&ontology, tuning, patient(100))))?));
        let drawn = (0..3).map(|round| Tuning::drawn(seed() + round));
        let all: Vec<(Tuning, BTreeSet<String>)> = variants().into_iter().chain(drawn).filter_map(run).collect();
        for (tuning, facts) in &all {
            assert_eq!(*facts, all[0].1, "{tuning:?}");
        }
        compared.set(compared.get() + all.len() as u64);
    });
    assert!(compared.get() > (seeds.end - seeds.start) * variants().len() as u64 / 2);
}

/// Reading the axioms backwards also numbers all entities afresh.
#[test]
fn neither_order_nor_names_change_an_answer() {
    check(0..1000, Fragment::EVERYTHING, |ontology| {
        let mut backwards = ontology.clone();
        backwards.axioms.reverse();
        let renamed = Ontology::parse(&backwards.to_string().replace(":r0", ":r9").replace(":C0", ":C99"));
        let run =
            |ontology: &Ontology| unless_slow(answers(ontology, tableau(ontology, Tuning::SHIPPED, patient(2000))));
        if let (Some(expected), Some(found)) = (run(&ontology), run(&renamed)) {
            assert_eq!(expected, found.iter().map(|fact| fact.replace("r9", "r0").replace("C99", "C0")).collect());
        }
    });
}

/// The bulk methods, against a satisfiability test for each pair.
#[test]
fn bulk_answers_are_those_of_single_tests() {
    check(0..800, Fragment::EVERYTHING, |mut ontology| {
        let [mut bulk, mut single] = [true, false]
            .map(|reuse_model| tableau(&ontology, Tuning { reuse_model, ..Tuning::SHIPPED }, patient(2000)));
        let (classes, individuals, roles) = (ontology.classes(), named_individuals(&ontology), ontology.roles());
        let terms = &mut ontology.terms;
        let mut compare = || -> Result<()> {
            if !bulk.is_consistent()? {
                return Ok(());
            }
            let possible = Some([&classes[..], &[ClassId::NOTHING]].concat());
            let ask = |&subject: &ClassId| Question { subject, known: Vec::new(), possible: possible.clone() };
            let mut claims: Vec<(Class, Class, bool)> = Vec::new();
            let (same, one) = (|class: ClassId| Class::And([class].into()), |member| Class::OneOf([member].into()));
            for (&sub, supers) in classes.iter().zip(bulk.subsumers(terms, &Vec::from_iter(classes.iter().map(ask)))?) {
                claims.push((same(sub), same(ClassId::NOTHING), supers.is_none()));
                claims.extend(
                    classes
                        .iter()
                        .map(|sup| (same(sub), same(*sup), supers.as_ref().is_none_or(|all| all.contains(sup)))),
                );
            }
            for (&class, &role) in classes.iter().zip(roles.iter().cycle()) {
                for class in [class, terms.class(Class::All(role, class)), terms.class(Class::Some(role, class))] {
                    let instances = bulk.instances(terms, class, &individuals)?;
                    claims.extend(
                        individuals.iter().map(|member| (one(*member), same(class), instances.contains(member))),
                    );
                }
            }
            let pairs: Vec<_> = individuals.iter().flat_map(|&a| individuals.iter().map(move |&b| (a, b))).collect();
            for role in roles.iter().copied().chain(roles.first().copied().map(Role::inverse)) {
                let related = bulk.related(terms, role, &[], None)?;
                claims.extend(
                    pairs.iter().map(|pair| (one(pair.0), Class::HasValue(role, pair.1), related.contains(pair))),
                );
            }
            let groups = bulk.same_individuals(terms)?;
            let are_same = |a, b| a == b || groups.iter().any(|group| group.contains(&a) && group.contains(&b));
            claims.extend(pairs.iter().map(|&(a, b)| (one(a), one(b), are_same(a, b))));
            for (sub, sup, follows) in claims {
                let (inside, sup_id) = (terms.class(sub.clone()), terms.class(sup.clone()));
                let outside = terms.class(Class::Not(sup_id));
                let counterexample = terms.class(Class::And([inside, outside].into()));
                assert_eq!(!single.is_satisfiable(terms, counterexample)?, follows, "{sub:?} {sup:?}");
            }
            Ok(())
        };
        unless_slow(compare());
    });
}

#[test]
fn the_number_of_threads_changes_no_answer() {
    check(0..60, Fragment { scale: 6, ..Fragment::ALCH }, |ontology| {
        let questions = unbounded(&ontology.classes().repeat(4));
        let [one, four] = [1, 4].map(|threads| {
            let control = patient(2000);
            control.set_threads(threads);
            tableau(&ontology, Tuning::SHIPPED, control).subsumers(&ontology.terms, &questions)
        });
        assert!(one == four || [&one, &four].contains(&&Err(Error::TimedOut)));
    });
}

/// The oracle tests each assertion's denial on its own, with every choice open.
#[test]
fn repairing_the_model_finds_the_instances() {
    for fragment in [Fragment::NOMINALS, Fragment::SROIQ, Fragment::COUNTING, Fragment::FACTS] {
        check(0..150, Fragment { scale: 2, ..fragment }, |mut ontology| {
            ontology.axioms.truncate(ontology.axioms.len() * 3 / 4);
            let (individuals, classes) = (named_individuals(&ontology), ontology.classes());
            // A covering for all gives every individual a choice that can be in the way.
            let cover = ontology.terms.class(Class::Or(classes.iter().copied().skip(2).take(3).collect()));
            ontology.axioms.push(Axiom::SubClassOf(ClassId::THING, cover));
            let mut repairing = tableau(
                &ontology,
                Tuning { most_failed_wishes: 0, most_repairs: 6, ..Tuning::drawn(seed()) },
                patient(2000),
            );
            let mut oracle = tableau(&ontology, Tuning { reuse_model: false, ..Tuning::SHIPPED }, patient(2000));
            let terms = &mut ontology.terms;
            let nominals = Vec::from_iter(individuals.iter().map(|&one| terms.class(Class::OneOf([one].into()))));
            let compare = || {
                for &class in classes.iter().chain(&nominals) {
                    let lists = Vec::from_iter(nominals.iter().map(|&nominal| vec![nominal, class]));
                    let can_be = |list: &Vec<ClassId>| {
                        let both = terms.class(Class::And(list[..].into()));
                        oracle.is_satisfiable(terms, both)
                    };
                    let expected: Vec<bool> = lists.iter().map(can_be).collect::<Result<_>>()?;
                    assert_eq!(repairing.have_common_instances(terms, &lists)?, expected);
                    let complement = terms.class(Class::Not(class));
                    let outside = individuals.iter().zip(expected).filter(|it| !it.1).map(|it| *it.0);
                    assert_eq!(repairing.instances(terms, complement, &individuals)?, Vec::from_iter(outside));
                }
                Ok(())
            };
            assert!(matches!({ compare }(), Ok(()) | Err(Error::Inconsistent | Error::TimedOut)));
        });
    }
}
