//! Limits, interrupts, and input of extreme size.

use std::thread;
use std::time::{Duration, Instant};

use pincer_owl::{Axiom, Class, ClassId};
use pincer_reasoner::{Depth, Error, Session};
use pincer_testing::{Ontology, Parse};

use crate::{entails, open, session};

/// One pigeon too many, which takes any reasoner that branches exponential time.
fn pigeonhole(holes: usize) -> Session {
    let mut axioms = String::new();
    for pigeon in 0..=holes {
        let choices: String = (0..holes).map(|hole| format!(" P{pigeon}H{hole}")).collect();
        axioms += &format!("ClassAssertion(ObjectUnionOf({choices}) a)");
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole))) {
            axioms += &format!("DisjointClasses(P{pigeon}H{hole} P{other}H{hole})");
        }
    }
    session(&axioms)
}

#[test]
fn another_thread_watches_and_interrupts() {
    let mut it = pigeonhole(20);
    let control = it.control().clone();
    let worker = thread::spawn(move || (it.is_consistent(), it));
    while control.progress().is_none() && !worker.is_finished() {
        thread::yield_now();
    }
    assert!(entails(&mut session("SubClassOf(A B)"), "SubClassOf(A B)"), "another reasoner is not held up");
    control.interrupt();
    let (answer, mut it) = worker.join().unwrap();
    assert_eq!((answer, control.progress()), (Err(Error::Interrupted), None));

    let hard: Vec<Axiom> = it.axioms().filter(|axiom| matches!(axiom, Axiom::DisjointClasses(_))).cloned().collect();
    it.update(Vec::new(), &hard);
    assert_eq!(it.is_consistent(), Ok(true), "the interrupt is used up");
}

#[test]
fn limits_end_a_question() {
    let mut it = pigeonhole(20);
    let control = it.control().clone();
    control.set_timeout(Some(Duration::from_millis(20)));
    assert_eq!(it.is_consistent(), Err(Error::TimedOut));
    assert_eq!(it.explain(&Axiom::SubClassOf(ClassId::THING, ClassId::NOTHING), 1), Err(Error::TimedOut));
    control.set_timeout(Some(Duration::MAX));
    control.set_deadline(Some(Instant::now()));
    assert_eq!(it.is_consistent(), Err(Error::TimedOut));
    control.set_deadline(None);
    control.set_memory_limit(Some(1));
    assert_eq!(it.is_consistent(), Err(Error::OutOfMemory));
}

#[test]
fn an_early_interrupt_waits_unless_it_is_withdrawn() {
    let mut it = session("SubClassOf(A ObjectSomeValuesFrom(r A))");
    it.control().interrupt();
    assert_eq!(it.class_taxonomy().err(), Some(Error::Interrupted));
    it.control().interrupt();
    it.control().clear_interrupt();
    assert!(it.class_taxonomy().is_ok());
}

#[test]
fn a_cardinality_of_a_million() {
    let mut it = session(
        "SubClassOf(Many ObjectMinCardinality(1000000 r A)) SubClassOf(Few ObjectMaxCardinality(999999 r A))
         EquivalentClasses(Both ObjectIntersectionOf(Many Few)) SubClassOf(Bytes DataMinCardinality(1000000 d xsd:byte))
         SubClassOf(Ints DataMinCardinality(1000000 d xsd:int))",
    );
    it.control().set_timeout(Some(Duration::from_secs(60)));
    for (name, is_satisfiable) in [("Many", true), ("Few", true), ("Both", false), ("Bytes", false), ("Ints", true)] {
        let class = it.terms_mut().parse_class(name);
        assert_eq!(it.is_satisfiable(class), Ok(is_satisfiable), "{name}");
    }
}

#[test]
fn nesting_ten_thousand_deep() {
    let mut ontology =
        Ontology::parse("SubClassOf(ObjectSomeValuesFrom(r B) B) SubClassOf(ObjectSomeValuesFrom(r C) C)");
    let terms = &mut ontology.terms;
    let ([a, b, c], role) = (["A", "B", "C"].map(|name| terms.parse_class(name)), terms.parse_role("r"));
    let deep = (0..10_000).fold(b, |inner, level| {
        let filler = if level % 2 == 0 { inner } else { terms.class(Class::And([inner, ClassId::THING].into())) };
        let complement = terms.class(Class::Not(filler));
        let only = terms.class(Class::All(role, complement));
        terms.class(Class::Not(only))
    });
    let mut it = open(ontology);
    it.control().set_timeout(Some(Duration::from_secs(60)));
    assert_eq!(it.superclasses(deep, Depth::Direct), Ok(vec![vec![b]]));
    assert_eq!(it.entails(&[Axiom::SubClassOf(deep, c)]), Ok(false));

    it.update(vec![Axiom::SubClassOf(a, deep)], &[]);
    assert_eq!(it.superclasses(a, Depth::Direct), Ok(vec![vec![b]]));
    assert_eq!(it.explain(&Axiom::SubClassOf(a, b), 1).unwrap()[0].len(), 2);
    assert!(it.profiles().dl);
}
