//! Many choices, of which few matter to any one answer.

use pincer_owl::ClassId;
use pincer_reasoner::{Depth, Session};
use pincer_testing::Parse;

use crate::patient;

#[track_caller]
fn assert_parent(it: &mut Session, class: &str, parent: &str) {
    let [class, parent]: [ClassId; 2] = [class, parent].map(|name| it.terms_mut().parse_class(name));
    it.class_taxonomy().unwrap();
    assert_eq!(it.superclasses(class, Depth::Direct), Ok(vec![vec![parent]]));
}

#[test]
fn hundreds_of_definitions_by_only() {
    let define = |n: usize| format!("EquivalentClasses(X{n} ObjectAllValuesFrom(r C{n})) SubClassOf(C{n} C{})", n / 2);
    let mut it = patient(&(1..300).map(define).collect::<String>());
    assert_parent(&mut it, "X299", "X149");
}

#[test]
fn hundreds_of_overlapping_number_ranges() {
    let define = |n: usize| {
        format!(
            "EquivalentClasses(Band{n} DataSomeValuesFrom(dose DatatypeRestriction(xsd:integer xsd:minInclusive {n}
             xsd:maxInclusive {})))",
            n + 10 + n % 2 * 5
        )
    };
    let mut it = patient(&(0..200).map(define).collect::<String>());
    it.class_taxonomy().unwrap();
    let [narrow, first, second] = ["Band100", "Band95", "Band97"].map(|name| it.terms_mut().parse_class(name));
    let parents = it.superclasses(narrow, Depth::Direct).unwrap().concat();
    assert!(parents.len() == 3 && parents.contains(&first) && parents.contains(&second));
}

#[test]
fn a_map_takes_four_colours_and_not_two() {
    let is_colourable = |colours: &[&str]| {
        let mut axioms = format!("DisjointUnion(Land {}) SymmetricObjectProperty(borders)", colours.join(" "));
        for colour in colours {
            axioms += &format!("SubClassOf({colour} ObjectAllValuesFrom(borders ObjectComplementOf({colour})))");
        }
        for (x, y) in (0..15).flat_map(|x| (0..15).map(move |y| (x, y))) {
            axioms += &format!("ClassAssertion(Land l{x}x{y})");
            for (u, v) in [(x + 1, y), (x, y + 1), (x + 1, y + 1)] {
                axioms += &format!("ObjectPropertyAssertion(borders l{x}x{y} l{u}x{v})");
            }
        }
        patient(&axioms).is_consistent().unwrap()
    };
    assert!(is_colourable(&["Red", "Green", "Blue", "Grey"]) && !is_colourable(&["Red", "Green"]));
}

/// That a parent has at most two children is one option of a definition, and makes some of five the same.
#[test]
fn guesses_about_the_size_of_a_family_leave_its_children_apart() {
    let fathers: String =
        (1..100).map(|n| format!("ObjectPropertyAssertion(hasFather p{n} p{})", (n - 1) / 5)).collect();
    let mut it = patient(&format!(
        "SubObjectPropertyOf(hasFather hasParent) FunctionalObjectProperty(hasFather) {fathers}
         InverseObjectProperties(hasParent hasChild) ObjectPropertyDomain(hasParent Person)
         ObjectPropertyRange(hasParent Person) SubObjectPropertyOf(ObjectPropertyChain(hasParent hasChild) hasSibling)
         EquivalentClasses(Small ObjectIntersectionOf(ObjectMinCardinality(1 hasChild Person)
             ObjectMaxCardinality(2 hasChild Person)))
         EquivalentClasses(Large ObjectMinCardinality(4 hasChild Person))"
    ));
    let (child, sibling) = (it.terms_mut().parse_individual("p7"), it.terms_mut().parse_role("hasSibling"));
    assert_eq!(it.object_property_values(child, sibling).unwrap().len(), 5);
    assert_eq!(it.statistics().tableau_tests, 0);
}

/// Each market chooses not to be a site, and any two sites of one country contradict each other.
#[test]
fn thousands_of_individuals_that_can_each_be_an_instance_but_not_together() {
    let market = |n: usize| {
        format!(
            "ClassAssertion(Market m{n}) ObjectPropertyAssertion(in m{n} country) ObjectPropertyAssertion(in m{n} c{n})
             DataPropertyAssertion(code c{n} {n})"
        )
    };
    let axioms = "SubClassOf(Market ObjectUnionOf(Agent ObjectSomeValuesFrom(plays Role))) DisjointClasses(Agent Site)
        SubClassOf(Site ObjectMaxCardinality(1 in)) FunctionalDataProperty(code) ClassAssertion(Agent firm)";
    let mut it = patient(&((0..2000).map(market).collect::<String>() + axioms));
    let (query, firm) =
        (it.terms_mut().parse_class("ObjectComplementOf(Site)"), it.terms_mut().parse_individual("firm"));
    assert_eq!(it.instances(query, Depth::All), Ok(vec![firm]));
}

#[test]
fn different_individuals_among_thousands_with_a_key() {
    let student = |n: usize| format!("ClassAssertion(Student s{n}) DataPropertyAssertion(id s{n} {n})");
    let axioms = "HasKey(Student () (id)) DisjointClasses(Student Course) ClassAssertion(Course logic)
        ClassAssertion(Teacher t) FunctionalDataProperty(id)";
    let mut it = patient(&((0..5000).map(student).collect::<String>() + axioms));
    let [teacher, logic] = ["t", "logic"].map(|name| it.terms_mut().parse_individual(name));
    assert_eq!(it.different_individuals(teacher), Ok(vec![]));
    assert_eq!(it.different_individuals(logic).map(|all| all.len()), Ok(5000));
}
