//! Seeded random ontologies.

use std::cell::Cell;
use std::collections::BTreeSet;

use pincer_owl::{Axiom, Class, ClassId, Entity, Role};

use super::extract::{extract, spare_values};
use super::harness::{AMPLE_WORK, check_most, named_individuals, single_threaded, unbounded, with_tableau};
use super::{ARITHMETIC, MERGING, tableau, variants};
use crate::tableau::engine::Goal;
use crate::tableau::prover::{Test, View};
use crate::tableau::realize::Realizer;
use crate::tableau::{Question, Tableau};
use crate::testing::{Fragment, Ontology, seed};
use crate::tuning::Tuning;
use crate::{Control, Result};

/// All that follows about the named entities, as text.
fn answers(ontology: &Ontology, tableau: &mut Tableau) -> Result<BTreeSet<String>> {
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

fn answers_within(ontology: &Ontology, tuning: Tuning, allowance: usize) -> Option<BTreeSet<String>> {
    with_tableau(ontology, tuning, allowance, |tableau| answers(ontology, tableau))
}

/// Runs a comparison that needs two tableaux and a consistent ontology.
fn compare_consistent(
    [mut first, mut second]: [Tableau; 2],
    compare: impl FnOnce(&mut Tableau, &mut Tableau) -> Result<()>,
) -> Option<()> {
    let meters = [first.meter(), second.meter()];
    let work = || first.is_consistent()?.then(|| compare(&mut first, &mut second)).transpose();
    meters[0].turn(AMPLE_WORK, || meters[1].turn(AMPLE_WORK, work)).unwrap()??
}

/// Holds a model of each class against the axioms, where it is finite and small.
fn check_models(fragment: Fragment, may_fold: bool, tuning: impl Fn(u64) -> Tuning) {
    let with_definitions = Cell::new(0);
    check_most(0..1500, fragment, 30, |mut ontology| {
        let spare = if fragment.data { spare_values(&mut ontology) } else { Vec::new() };
        let models = with_tableau(&ontology, Tuning { small_test: 256, ..tuning(seed()) }, AMPLE_WORK, |tableau| {
            let mut models = 0;
            if !tableau.is_consistent()? {
                return Ok(models);
            }
            let Realizer { program, prover, control } = tableau.parts()?;
            for class in ontology.classes().into_iter().chain([ClassId::THING]) {
                let concept = program.class(&ontology.terms, class);
                program.activate(&ontology.terms, control, [concept])?;
                let verify = |view: &View| {
                    let is_small = view.graph().len() < 60;
                    let model = is_small.then(|| extract(&ontology, program, view, &spare, may_fold))??;
                    assert!(model.is_proper() && model.is_in(class, view.locate(None).unwrap().0.index()));
                    assert_eq!(ontology.axioms.iter().find(|axiom| !model.satisfies(axiom)), None);
                    Some(())
                };
                let verified = prover.run(program, Test::of(&[Goal { subject: None, concept }]), verify)?;
                models += usize::from(verified.flatten().is_some());
            }
            with_definitions.set(with_definitions.get() + usize::from(models > 0 && !program.defined.is_empty()));
            Ok(models)
        });
        (models? > 0).then_some(())
    });
    assert!(with_definitions.get() > 0, "no model had a lazy definition");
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
    check_most(0..1500, Fragment::COUNTING, 90, |ontology| {
        let run = |tuning| answers_within(&ontology, tuning, AMPLE_WORK / 4);
        let (merged, computed, mixed) = (run(MERGING)?, run(ARITHMETIC)?, run(Tuning::drawn(seed()))?);
        assert_eq!([&merged, &merged], [&computed, &mixed]);
        Some(())
    });
}

#[test]
fn no_optimisation_changes_an_answer() {
    check_most(0..600, Fragment::EVERYTHING, 90, |ontology| {
        let run = |tuning| Some((tuning, answers_within(&ontology, tuning, AMPLE_WORK / 10)?));
        let tunings = Vec::from_iter(variants().into_iter().chain((0..3).map(|round| Tuning::drawn(seed() + round))));
        let all: Vec<(Tuning, BTreeSet<String>)> = tunings.iter().copied().filter_map(run).collect();
        for (tuning, facts) in &all {
            assert_eq!(*facts, all[0].1, "{tuning:?}");
        }
        (all.len() == tunings.len()).then_some(())
    });
}

/// Reading the axioms backwards also numbers all entities afresh.
#[test]
fn neither_order_nor_names_change_an_answer() {
    for (fragment, seeds) in [(Fragment::EVERYTHING, 0..1000), (Fragment::PUZZLES, 0..30)] {
        check_most(seeds, fragment, 70, |ontology| {
            let mut backwards = ontology.clone();
            backwards.axioms.reverse();
            let renamed = Ontology::parse(&backwards.to_string().replace(":r0", ":r9").replace(":C0", ":C99"));
            let run = |ontology: &Ontology| answers_within(ontology, Tuning::SHIPPED, AMPLE_WORK);
            let (expected, found) = (run(&ontology)?, run(&renamed)?);
            assert_eq!(expected, found.iter().map(|fact| fact.replace("r9", "r0").replace("C99", "C0")).collect());
            Some(())
        });
    }
}

/// The bulk methods, against a satisfiability test for each pair.
#[test]
fn bulk_answers_are_those_of_single_tests() {
    check_most(0..800, Fragment::EVERYTHING, 50, |mut ontology| {
        let both =
            [true, false].map(|reuse_model| single_threaded(&ontology, Tuning { reuse_model, ..Tuning::SHIPPED }));
        let (classes, individuals, roles) = (ontology.classes(), named_individuals(&ontology), ontology.roles());
        let terms = &mut ontology.terms;
        compare_consistent(both, |bulk, single| {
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
        })
    });
}

#[test]
fn the_number_of_threads_changes_no_answer() {
    check_most(0..60, Fragment { scale: 6, ..Fragment::ALCH }, 20, |ontology| {
        let questions = unbounded(&ontology.classes().repeat(4));
        let [one, four] = [1, 4].map(|threads| {
            let control = Control::default();
            control.set_threads(threads);
            let mut tableau = tableau(&ontology, Tuning::SHIPPED, control);
            let meter = tableau.meter();
            let work = || tableau.is_consistent()?.then(|| tableau.subsumers(&ontology.terms, &questions)).transpose();
            meter.turn(4 * AMPLE_WORK, work).unwrap()?
        });
        assert_eq!(one?, four?);
        Some(())
    });
}

/// The oracle tests each assertion's denial on its own, with every choice open.
#[test]
fn repairing_the_model_finds_the_instances() {
    for fragment in [Fragment::NOMINALS, Fragment::SROIQ, Fragment::COUNTING, Fragment::FACTS] {
        check_most(0..150, Fragment { scale: 2, ..fragment }, 50, |mut ontology| {
            ontology.axioms.truncate(ontology.axioms.len() * 3 / 4);
            let (individuals, classes) = (named_individuals(&ontology), ontology.classes());
            // A covering for all gives every individual a choice that can be in the way.
            let cover = ontology.terms.class(Class::Or(classes.iter().copied().skip(2).take(3).collect()));
            ontology.axioms.push(Axiom::SubClassOf(ClassId::THING, cover));
            let repairing = Tuning { most_failed_wishes: 0, most_repairs: 6, ..Tuning::drawn(seed()) };
            let oracle = Tuning { reuse_model: false, ..Tuning::SHIPPED };
            let both = [repairing, oracle].map(|tuning| single_threaded(&ontology, tuning));
            let terms = &mut ontology.terms;
            let nominals = Vec::from_iter(individuals.iter().map(|&one| terms.class(Class::OneOf([one].into()))));
            compare_consistent(both, |repairing, oracle| {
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
            })
        });
    }
}
