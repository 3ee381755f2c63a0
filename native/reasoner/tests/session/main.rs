//! Tests of the public interface.

mod admission;
mod best_effort;
mod choices;
mod common;
mod control;
mod counting;
mod edits;
mod entailment;
mod explanations;
mod places;
mod profiles;
mod questions;
mod steps;
mod values;
mod why_not;

use std::time::Duration;

use pincer_owl::{Entity, Part, render};
use pincer_reasoner::Session;
use pincer_testing::{Ontology, Parse};

fn open(ontology: Ontology) -> Session {
    Session::new(ontology.terms, ontology.axioms)
}

fn session(axioms: &str) -> Session {
    open(Ontology::parse(axioms))
}

/// Its questions end in an error where they would hang.
fn patient(axioms: &str) -> Session {
    let it = session(axioms);
    it.control().set_timeout(Some(Duration::from_secs(60)));
    it
}

fn list(prefix: &str, count: usize) -> String {
    (0..count).map(|number| format!(" {prefix}{number}")).collect()
}

#[track_caller]
fn entails(session: &mut Session, axioms: &str) -> bool {
    let axioms = session.terms_mut().parse_axioms(axioms);
    session.entails(&axioms).unwrap()
}

/// Asserts which conclusions follow from `axioms`, and which do not.
#[track_caller]
fn assert_entailments(axioms: &str, entailed: &[&str], open: &[&str]) {
    let mut session = session(axioms);
    for conclusion in entailed {
        assert!(entails(&mut session, conclusion), "should follow: {conclusion}");
    }
    for conclusion in open {
        assert!(!entails(&mut session, conclusion), "should not follow: {conclusion}");
    }
}

/// Sorted names, such as `A=B, C` for two groups.
fn names<T: Copy>(session: &Session, groups: &[Vec<T>], wrap: fn(T) -> Part) -> String {
    let sorted = |mut names: Vec<String>, separator| {
        names.sort();
        names.join(separator)
    };
    let name = |&member: &T| render::manchester(session.terms(), wrap(member), |_| None);
    sorted(groups.iter().map(|group| sorted(group.iter().map(name).collect(), "=")).collect(), ", ")
}

fn entity_names(session: &Session, entities: Vec<Entity>) -> String {
    names(session, &[entities], Part::from)
}
