//! Random edits and interrupts end in the answers of a fresh reasoner.

use std::time::Duration;

use pincer_owl::{Axiom, ClassId, Entity, Terms};
use pincer_reasoner::{Depth, Error, Result, Session};
use pincer_testing::{Fragment, Generator, Ontology, Parse, seeds};

fn canonical<T: Ord + std::fmt::Debug>(mut groups: Vec<Vec<T>>) -> String {
    groups.iter_mut().for_each(|group| group.sort());
    groups.sort();
    format!("{groups:?}")
}

fn answers(session: &mut Session, entities: &[Entity], expression: ClassId) -> Result<Vec<String>> {
    let mut answers: Vec<String> = session.warnings().iter().map(|warning| format!("{:?}", warning.effect)).collect();
    answers.sort();
    if !session.is_consistent()? {
        return Ok(answers);
    }
    for &entity in entities {
        answers.push(match entity {
            Entity::Class(class) => canonical(
                [session.superclasses(class, Depth::Direct)?, vec![session.equivalent_classes(class)?]].concat(),
            ),
            Entity::ObjectProperty(property) => {
                let role = property.role();
                canonical(session.super_object_properties(role, Depth::All)?)
                    + &format!("{:?}", session.object_property_assertions(role)?)
            }
            Entity::DataProperty(property) => canonical(session.super_data_properties(property, Depth::All)?),
            Entity::Individual(individual) => canonical(session.types(individual, Depth::Direct)?),
            Entity::Datatype(_) => continue,
        });
    }
    match session.subclasses(expression, Depth::Direct) {
        Err(Error::Invalid(_)) => {}
        below => answers.extend([canonical(below?), canonical(session.superclasses(expression, Depth::Direct)?)]),
    }
    Ok(answers)
}

fn edit_at_random(seed: u64, fragment: Fragment, flaws: &[&str]) {
    let mut terms = Terms::new();
    let mut generator = Generator::new(seed, fragment, &mut terms);
    let mut axioms = generator.ontology(&mut terms);
    let declared = |axiom: &Axiom| if let Axiom::Declaration(entity) = *axiom { Some(entity) } else { None };
    let entities: Vec<Entity> = axioms.iter().filter_map(declared).collect();
    let mut session = Session::new(terms, axioms.clone());
    for step in 0..8 {
        let removed: Vec<Axiom> =
            (0..generator.below(3).min(axioms.len())).map(|_| axioms.remove(generator.below(axioms.len()))).collect();
        let mut added: Vec<Axiom> = (0..generator.below(3)).map(|_| generator.axiom(session.terms_mut())).collect();
        if !flaws.is_empty() && generator.chance(30) {
            added.extend(session.terms_mut().parse_axioms(flaws[generator.below(flaws.len())]));
        }
        if !axioms.is_empty() && generator.chance(10) {
            added.push(axioms[generator.below(axioms.len())].clone());
        }
        axioms.extend_from_slice(&added);
        session.update(added, &removed);
        let expression = generator.class(session.terms_mut());
        if generator.chance(40) {
            // A time-out takes the path of an interrupt, and can strike anywhere.
            session.control().set_timeout(Some(Duration::from_micros(generator.below(300) as u64)));
            assert!(matches!(answers(&mut session, &entities, expression), Ok(_) | Err(Error::TimedOut)));
            session.control().set_timeout(None);
        }
        if generator.chance(75) {
            let ontology = Ontology { terms: session.terms().clone(), axioms: axioms.clone() };
            let expected = answers(&mut crate::open(ontology.clone()), &entities, expression).unwrap();
            assert_eq!(
                answers(&mut session, &entities, expression).unwrap(),
                expected,
                "seed {seed}, step {step}:\n{ontology}"
            );
            assert_eq!(session.axioms().count(), axioms.len());
        }
    }
}

#[test]
fn edits_to_horn_ontologies() {
    for seed in seeds(0..150) {
        edit_at_random(seed, Fragment { scale: 2, ..Fragment::EL }, &[]);
        edit_at_random(seed, Fragment::HORN, &[]);
    }
}

#[test]
fn edits_to_any_ontology() {
    seeds(0..250).for_each(|seed| edit_at_random(seed, Fragment::EVERYTHING, &[]));
}

#[test]
fn edits_in_and_out_of_owl_2_dl() {
    let flaws = [
        "TransitiveObjectProperty(r0)",
        "SubObjectPropertyOf(ObjectPropertyChain(r1 r0) r0)",
        "SubObjectPropertyOf(ObjectPropertyChain(r0 r1) r1)",
        "SubObjectPropertyOf(r1 r0)",
        "SubClassOf(C0 DataHasValue(d0 \"x\"^^xsd:int))",
        "DatatypeDefinition(T xsd:boolean)",
    ];
    seeds(0..150).for_each(|seed| edit_at_random(seed, Fragment::EVERYTHING, &flaws));
}
