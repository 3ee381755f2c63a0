//! The profiles that an ontology fits.

use crate::session;

#[test]
fn each_construct_has_its_profiles() {
    for (axioms, profiles) in [
        ("", "EL, QL, RL, DL"),
        ("SubClassOf(A B) ClassAssertion(A a) DataPropertyAssertion(d a 1)", "EL, QL, RL, DL"),
        ("SubClassOf(A ObjectSomeValuesFrom(r B))", "EL, QL, DL"),
        ("SubClassOf(ObjectSomeValuesFrom(r B) A)", "EL, RL, DL"),
        ("EquivalentClasses(A ObjectSomeValuesFrom(r owl:Thing))", "EL, QL, DL"),
        ("EquivalentClasses(A ObjectIntersectionOf(B ObjectHasValue(r a)))", "EL, RL, DL"),
        ("SubClassOf(A ObjectComplementOf(B)) InverseObjectProperties(r s)", "QL, RL, DL"),
        ("SubClassOf(ObjectUnionOf(A B) ObjectAllValuesFrom(r ObjectMaxCardinality(1 s)))", "RL, DL"),
        ("SubClassOf(owl:Thing A)", "EL, QL, DL"),
        ("DataPropertyRange(d xsd:double)", "RL, DL"),
        ("DataPropertyRange(d owl:real)", "EL, QL, DL"),
        ("ClassAssertion(A _:x)", "RL, DL"),
        ("SubObjectPropertyOf(ObjectPropertyChain(r s) t) ObjectPropertyRange(t A)", "RL, DL"),
        (
            "SubObjectPropertyOf(ObjectPropertyChain(r s) t) ObjectPropertyRange(t A) ObjectPropertyRange(s A)",
            "EL, RL, DL",
        ),
        ("SubClassOf(A ObjectUnionOf(B C))", "DL"),
        ("TransitiveObjectProperty(r) FunctionalObjectProperty(r)", "none"),
        ("DLSafeRule(Body(ClassAtom(A ?x)) Head(ClassAtom(B ?x)))", "none"),
    ] {
        assert_eq!(session(axioms).profiles().to_string(), profiles, "{axioms}");
    }
}
