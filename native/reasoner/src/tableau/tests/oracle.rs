//! The tableau against SAT. In a closed domain they must agree. In an open one, less may follow but never more.

use std::cell::Cell;
use std::ops::Range;

use pincer_owl::{Axiom, Class, ClassId};

use super::harness::{AMPLE_WORK, check_most, named_individuals, unbounded, with_tableau};
use crate::Result;
use crate::tableau::Tableau;
use crate::testing::{Closed, Fragment, Ontology, Parse, seed, without_built_ins};
use crate::tuning::Tuning;

const INCONSISTENCY: Axiom = Axiom::SubClassOf(ClassId::THING, ClassId::NOTHING);

/// So many classes are judged as subsumers, as types, and in questions with a stranger.
const MOST_CLASSES: usize = 8;

/// Classes that bring in an individual which the axioms lack, but only by a choice.
fn with_stranger(ontology: &mut Ontology) -> Vec<ClassId> {
    let (classes, role) = (ontology.classes(), ontology.roles()[0]);
    let terms = &mut ontology.terms;
    let stranger = terms.parse_individual("stranger");
    let mentions = [Class::HasValue(role, stranger), Class::HasValue(role.inverse(), stranger)];
    let mentions = mentions.map(|class| terms.class(class));
    let either = |pair: &[ClassId]| {
        let options =
            pair.iter().zip(mentions).map(|(&class, mention)| terms.class(Class::And([class, mention].into())));
        let options = options.collect();
        terms.class(Class::Or(options))
    };
    classes.windows(2).rev().take(MOST_CLASSES).map(either).collect()
}

/// Claims about the ontology, each with whether the tableau takes it to follow.
fn verdicts(ontology: &Ontology, expressions: &[ClassId], tableau: &mut Tableau) -> Result<Vec<(Axiom, bool)>> {
    if !tableau.is_consistent()? {
        return Ok(vec![(INCONSISTENCY, true)]);
    }
    let (terms, classes, individuals) = (&ontology.terms, ontology.classes(), named_individuals(ontology));
    let judged = || classes.iter().rev().take(MOST_CLASSES).copied().chain([ClassId::NOTHING]);
    let mut verdicts = vec![(INCONSISTENCY, false)];
    for (&sub, supers) in classes.iter().zip(tableau.subsumers(terms, &unbounded(&classes))?) {
        let is_above = |sup: ClassId| supers.as_ref().is_none_or(|all| all.contains(&sup));
        verdicts.extend(judged().map(|sup| (Axiom::SubClassOf(sub, sup), is_above(sup))));
    }
    for (&one, types) in individuals.iter().zip(tableau.types(terms, &unbounded(&individuals))?) {
        verdicts.extend(judged().map(|class| (Axiom::ClassAssertion(class, one), types.contains(&class))));
    }
    for &class in expressions {
        verdicts.push((Axiom::SubClassOf(class, ClassId::NOTHING), !tableau.is_satisfiable(terms, class)?));
    }
    let role = ontology.roles()[0];
    let (related, groups) = (tableau.related(terms, role, &[], None)?, tableau.same_individuals(terms)?);
    for (&a, &b) in individuals.iter().flat_map(|a| individuals.iter().take(3).map(move |b| (a, b))) {
        let are_same = a == b || groups.iter().any(|group| group.contains(&a) && group.contains(&b));
        verdicts.push((Axiom::SameIndividual([a, b].into()), are_same));
        verdicts.push((Axiom::ObjectPropertyAssertion(role, a, b), related.contains(&(a, b))));
    }
    Ok(verdicts)
}

#[derive(Clone, Copy, PartialEq)]
enum Domain {
    Enumerated,
    Counted,
    Open,
}

/// It jumps and starts over from the first clash on.
const EAGER: Tuning = Tuning { hard_after: 0, restart_after: 0, least_matched: 2, ..Tuning::SHIPPED };

/// Every other seed has that tuning. Returns how many claims followed, and how many did not.
fn judge(ontology: Ontology, domain: Domain, tuning: Tuning) -> Option<[usize; 2]> {
    let mut open = without_built_ins(ontology);
    let expressions = with_stranger(&mut open);
    let close = if domain == Domain::Counted { Closed::by_counting } else { Closed::by_enumeration };
    let (closed, is_closed) = (close(open.clone()), domain != Domain::Open);
    let ontology = if is_closed { &closed.ontology } else { &open };
    let tuning = if seed().is_multiple_of(2) { Tuning::drawn(seed()) } else { tuning };
    let found = with_tableau(ontology, tuning, AMPLE_WORK / 3, |tableau| verdicts(ontology, &expressions, tableau))?;
    let (claims, found): (Vec<Axiom>, Vec<bool>) = found.into_iter().filter(|it| is_closed || it.1).unzip();
    for ((claim, &found), expected) in claims.iter().zip(&found).zip(closed.entails(&claims)?) {
        assert_eq!(found, expected, "{}", pincer_owl::render::brief(&ontology.terms, claim));
    }
    Some([true, false].map(|verdict| found.iter().filter(|&&it| it == verdict).count()))
}

fn check_yes_and_no(seeds: Range<u64>, fragment: Fragment, domain: Domain, tuning: Tuning) {
    let counts = Cell::new([0; 2]);
    check_most(seeds, fragment, 50, |ontology| {
        let ([yes, no], [all_yes, all_no]) = (judge(ontology, domain, tuning)?, counts.get());
        counts.set([all_yes + yes, all_no + no]);
        Some(())
    });
    let [yes, no] = counts.get();
    assert!(20 * yes > no && 20 * no > yes, "{yes} claims followed, and {no} did not");
}

#[test]
fn in_an_enumerated_domain_each_answer_is_that_of_sat() {
    for fragment in [Fragment::EVERYTHING, Fragment::COUNTING, Fragment::FACTS] {
        check_yes_and_no(0..300, fragment, Domain::Enumerated, EAGER);
    }
}

#[test]
fn in_a_counted_domain_each_answer_is_that_of_sat() {
    for fragment in [Fragment::EVERYTHING, Fragment::COUNTING] {
        check_yes_and_no(0..150, fragment, Domain::Counted, Tuning::SHIPPED);
    }
}

#[test]
fn puzzles_in_an_enumerated_domain_come_out_as_by_sat() {
    check_yes_and_no(0..40, Fragment::PUZZLES, Domain::Enumerated, EAGER);
}

#[test]
fn puzzles_entail_no_more_in_an_open_domain_and_what_they_teach_is_proved_again() {
    let [lemmas, nogoods] =
        check_most(0..240, Fragment::PUZZLES, 60, |ontology| judge(ontology, Domain::Open, EAGER).map(drop));
    assert!(2 * lemmas.proved > lemmas.learnt && 5 * nogoods.proved > nogoods.learnt, "{lemmas:?} {nogoods:?}");
}
