//! Hierarchies and individuals: by example, and on random ontologies against their definitions by entailment.

use pincer_owl::data::Value;
use pincer_owl::{Axiom, Class, ClassId, DataPropertyId, LiteralId, ObjectPropertyId, Part, Terms};
use pincer_reasoner::{Depth, Error, Inference, Session};
use pincer_testing::{Fragment, Generator, Ontology, Parse, check};

use crate::{entity_names, names, open, session};

macro_rules! assert_answer {
    ($session:ident.$question:ident($parse:ident($text:expr) $(, $rest:expr)*), $wrap:expr, $expected:expr) => {{
        let subject = $session.terms_mut().$parse($text);
        let groups = $session.$question(subject $(, $rest)*).unwrap();
        assert_eq!(names(&$session, &groups, $wrap), $expected);
    }};
}

#[test]
fn an_expression_is_placed_strictly_between_named_classes() {
    let mut it = session(
        "SubClassOf(A B) SubClassOf(B C) SubClassOf(A ObjectSomeValuesFrom(r D)) SubClassOf(Z A)
         EquivalentClasses(E ObjectSomeValuesFrom(r owl:Thing)) DisjointClasses(C D)",
    );
    let between = "ObjectIntersectionOf(B ObjectSomeValuesFrom(r D))";
    assert_answer!(it.superclasses(parse_class(between), Depth::Direct), Part::Class, "B, E");
    assert_answer!(it.superclasses(parse_class(between), Depth::All), Part::Class, "B, C, E, owl:Thing");
    assert_answer!(it.subclasses(parse_class(between), Depth::Direct), Part::Class, "A");
    assert_answer!(it.subclasses(parse_class(between), Depth::All), Part::Class, "A, Z, owl:Nothing");
    assert_answer!(it.superclasses(parse_class("ObjectIntersectionOf(B C)"), Depth::Direct), Part::Class, "C");
    assert_answer!(it.subclasses(parse_class("ObjectIntersectionOf(C D)"), Depth::All), Part::Class, "");
    assert_answer!(it.subclasses(parse_class("Fresh"), Depth::Direct), Part::Class, "owl:Nothing");
    assert_answer!(it.disjoint_classes(parse_class("D")), Part::Class, "A, B, C, Z, owl:Nothing");
    assert_answer!(it.object_property_domains(parse_role("r"), Depth::Direct), Part::Class, "E");
    assert_answer!(it.object_property_ranges(parse_role("r"), Depth::All), Part::Class, "owl:Thing");
}

#[test]
fn properties_have_subsumers_that_nobody_told() {
    let mut it = session(
        "SubObjectPropertyOf(r t) SubObjectPropertyOf(s t) FunctionalObjectProperty(t)
         ObjectPropertyDomain(r ObjectSomeValuesFrom(s owl:Thing)) InverseObjectProperties(s u)
         ObjectPropertyRange(empty owl:Nothing)
         DataPropertyRange(d DataOneOf(1)) DataPropertyDomain(d DataHasValue(e 1))
         DataPropertyDomain(f DataSomeValuesFrom(e xsd:integer)) DataPropertyRange(f xsd:string)",
    );
    assert_answer!(it.super_object_properties(parse_role("r"), Depth::Direct), Part::Role, "inverse u=s");
    let below = "empty=inverse empty=owl:bottomObjectProperty, inverse r";
    assert_answer!(it.sub_object_properties(parse_role("u"), Depth::All), Part::Role, below);
    assert_answer!(it.super_data_properties(parse_data_property("d"), Depth::Direct), Part::DataProperty, "e");
    let top = "owl:topDataProperty";
    assert_answer!(it.super_data_properties(parse_data_property("f"), Depth::All), Part::DataProperty, top);
    let disjoint = "f, owl:bottomDataProperty";
    assert_answer!(it.disjoint_data_properties(parse_data_property("d")), Part::DataProperty, disjoint);
}

#[test]
fn a_reflexive_property_of_a_world_of_one_is_universal() {
    let mut it = session("SubClassOf(owl:Thing ObjectOneOf(a)) ObjectPropertyAssertion(r a a)");
    let role = it.terms_mut().parse_role("r");
    let equivalents = it.equivalent_object_properties(role).unwrap();
    assert_eq!(names(&it, &[equivalents], Part::Role), "inverse r=owl:topObjectProperty=r");
}

#[test]
fn data_values_come_from_assertions_classes_and_rules() {
    let mut it = session(
        "SubDataPropertyOf(e d) DataPropertyAssertion(e b 1) SameIndividual(a b)
         SubClassOf(A DataHasValue(d 2)) ClassAssertion(A a) SubClassOf(B DataHasValue(d 3))
         DataPropertyAssertion(f a 10)
         DLSafeRule(Body(DataPropertyAtom(f ?x ?v) BuiltInAtom(swrlb:add ?w ?v 5)) Head(DataPropertyAtom(e ?x ?w)))
         ClassAssertion(ObjectUnionOf(DataHasValue(d 7) DataHasValue(d 8)) a)",
    );
    let (a, d) = (it.terms_mut().parse_individual("a"), it.terms_mut().parse_data_property("d"));
    let values = it.data_property_values(a, d).unwrap();
    assert_eq!(names(&it, &[values], Part::Literal), "1=15=2");
}

#[test]
fn a_value_is_listed_that_an_anonymous_individual_has_brought() {
    let mut it = session(
        "DataPropertyAssertion(d _:x 1) FunctionalObjectProperty(r) ObjectPropertyAssertion(r b _:x)
         ObjectPropertyAssertion(r b a)",
    );
    let (a, d) = (it.terms_mut().parse_individual("a"), it.terms_mut().parse_data_property("d"));
    let values = it.data_property_values(a, d).unwrap();
    assert_eq!(names(&it, &[values], Part::Literal), "1");
}

#[test]
fn a_value_is_listed_where_a_rule_excludes_the_others() {
    let mut it = session(
        "ClassAssertion(DataSomeValuesFrom(d DatatypeRestriction(xsd:integer xsd:minInclusive 1 xsd:maxInclusive 2)) a)
         DLSafeRule(Body(DataPropertyAtom(d ?x 1)) Head())",
    );
    let (a, d) = (it.terms_mut().parse_individual("a"), it.terms_mut().parse_data_property("d"));
    let values = it.data_property_values(a, d).unwrap();
    assert_eq!(names(&it, &[values], Part::Literal), "2");
}

#[test]
fn random_data_values_are_those_that_follow() {
    let fragments = [Fragment { extreme_properties: false, ..Fragment::EVERYTHING }, Fragment::FACTS];
    let compare = |ontology: Ontology| {
        let Some((mut it, mut follows)) = pair(&ontology) else { return };
        let value = |terms: &Terms, literal| Value::from_literal(terms, literal).ok().flatten();
        for (subject, property) in ontology
            .individuals()
            .into_iter()
            .flat_map(|it| ontology.data_properties().into_iter().map(move |p| (it, p)))
        {
            let listed = it.data_property_values(subject, property).unwrap();
            let listed = Vec::from_iter(listed.into_iter().filter_map(|literal| value(it.terms(), literal)));
            for literal in (0..ontology.terms.literal_count()).map(LiteralId::from_index) {
                let is_listed = value(&ontology.terms, literal).map(|value| listed.contains(&value));
                assert!(
                    is_listed.is_none_or(|it| it == follows(Axiom::DataPropertyAssertion(property, subject, literal)))
                );
            }
        }
    };
    fragments.into_iter().for_each(|fragment| check(0..400, fragment, compare));
}

#[test]
fn an_inconsistent_ontology_answers_only_that_it_is() {
    let mut it = session("ClassAssertion(owl:Nothing a)");
    assert_eq!(it.is_consistent(), Ok(false));
    assert_eq!(it.is_satisfiable(ClassId::THING), Err(Error::Inconsistent));
    assert_eq!(it.precompute(Inference::DataPropertyHierarchy), Err(Error::Inconsistent));
    assert_eq!(it.entails(&[]), Err(Error::Inconsistent));
}

#[test]
fn precomputation_lasts_until_an_edit() {
    let mut it = session("ObjectPropertyAssertion(r a b) DataPropertyAssertion(d a 1) ClassAssertion(A a)");
    use Inference::*;
    let all = [
        ClassHierarchy,
        ObjectPropertyHierarchy,
        DataPropertyHierarchy,
        ClassAssertions,
        SameIndividuals,
        ObjectPropertyAssertions,
        DataPropertyAssertions,
        DifferentIndividuals,
        DisjointClasses,
    ];
    for inference in all {
        assert!(!it.is_precomputed(inference));
        it.precompute(inference).unwrap();
        assert!(it.is_precomputed(inference));
    }
    let added = it.terms_mut().parse_axioms("SubClassOf(A B)");
    it.update(added, &[]);
    assert!(!all.iter().any(|&inference| it.is_precomputed(inference)));
}

#[test]
fn fresh_entities_are_those_outside_the_ontology() {
    let mut it = session("SubClassOf(A ObjectSomeValuesFrom(r B))");
    let question = it.terms_mut().parse_axioms(
        "ClassAssertion(ObjectIntersectionOf(A C owl:Thing DataSomeValuesFrom(d xsd:int) ObjectHasValue(r _:x)) a)",
    );
    let fresh = it.fresh_entities(&question);
    assert_eq!(entity_names(&it, fresh), "C=a=d");
}

/// A reasoner to ask, and another that only decides entailments, so that it has no cached answer to lean on.
fn pair(ontology: &Ontology) -> Option<(Session, impl FnMut(Axiom) -> bool + use<>)> {
    let (mut asked, mut judge) = (open(ontology.clone()), open(ontology.clone()));
    asked.is_consistent().unwrap().then_some((asked, move |axiom| judge.entails(&[axiom]).unwrap()))
}

#[test]
fn random_expressions_are_placed_as_entailment_says() {
    check(0..400, Fragment::EVERYTHING, |mut ontology| {
        let classes = [ontology.classes(), vec![ClassId::THING, ClassId::NOTHING]].concat();
        let mut generator = Generator::new(7, Fragment::EVERYTHING, &mut ontology.terms);
        let expressions: Vec<ClassId> = (0..40).map(|_| generator.class(&mut ontology.terms)).collect();
        let chosen = [0, 13, 26].map(|step| expressions[(ontology.terms.class_count() + step) % 40]);
        let Some((mut it, mut follows)) = pair(&ontology) else { return };
        for expression in chosen.into_iter().filter(|&class| !matches!(ontology.terms[class], Class::Named(_))) {
            if matches!(it.is_satisfiable(expression), Err(Error::Invalid(_))) {
                continue;
            }
            let equal = it.equivalent_classes(expression).unwrap();
            let above = it.superclasses(expression, Depth::All).unwrap().concat();
            let below = it.subclasses(expression, Depth::All).unwrap().concat();
            let disjoint = it.disjoint_classes(expression).unwrap().concat();
            for class in &classes {
                let (up, down) =
                    (follows(Axiom::SubClassOf(expression, *class)), follows(Axiom::SubClassOf(*class, expression)));
                let found = [&equal, &above, &below].map(|list| list.contains(class));
                assert_eq!(found, [up && down, up && !down, down && !up]);
                assert_eq!(disjoint.contains(class), follows(Axiom::DisjointClasses([expression, *class].into())));
            }
            let [all, direct] = [Depth::All, Depth::Direct].map(|depth| it.instances(expression, depth).unwrap());
            for individual in ontology.individuals() {
                let is_in = follows(Axiom::ClassAssertion(expression, individual));
                let is_lower = below.iter().any(|&class| follows(Axiom::ClassAssertion(class, individual)));
                assert_eq!([all.contains(&individual), direct.contains(&individual)], [is_in, is_in && !is_lower]);
            }
        }
    });
}

#[test]
fn random_property_hierarchies_are_as_entailment_says() {
    property_hierarchies_are_as_entailment_says(Fragment::EVERYTHING);
    // Where most axioms are assertions, the reasoner of the whole ontology is asked.
    property_hierarchies_are_as_entailment_says(Fragment::FACTS);
}

fn property_hierarchies_are_as_entailment_says(fragment: Fragment) {
    check(0..600, fragment, |ontology| {
        let Some((mut it, mut follows)) = pair(&ontology) else { return };
        let ends = [ObjectPropertyId::TOP.role(), ObjectPropertyId::BOTTOM.role()];
        let roles = [&ontology.roles()[..], &ends].concat();
        for &sub in &roles {
            let mut above = it.super_object_properties(sub, Depth::All).unwrap().concat();
            above.extend(it.equivalent_object_properties(sub).unwrap());
            let disjoint = it.disjoint_object_properties(sub).unwrap().concat();
            for sup in ontology.roles().iter().map(|role| role.inverse()).chain(roles.iter().copied()) {
                assert_eq!(above.contains(&sup), follows(Axiom::SubObjectPropertyOf(sub, sup)), "{sub:?} {sup:?}");
                let is_disjoint = follows(Axiom::DisjointObjectProperties([sub, sup].into()));
                assert_eq!(disjoint.contains(&sup), is_disjoint, "{sub:?} {sup:?}");
            }
        }
        let properties = [ontology.data_properties(), vec![DataPropertyId::BOTTOM]].concat();
        for &sub in &properties {
            let mut above = it.super_data_properties(sub, Depth::All).unwrap().concat();
            above.extend(it.equivalent_data_properties(sub).unwrap());
            let disjoint = it.disjoint_data_properties(sub).unwrap().concat();
            for &sup in &properties {
                assert_eq!(above.contains(&sup), follows(Axiom::SubDataPropertyOf(sub, sup)));
                assert_eq!(disjoint.contains(&sup), follows(Axiom::DisjointDataProperties([sub, sup].into())));
            }
        }
    });
}

#[test]
fn random_individuals_are_as_entailment_says() {
    check(0..600, Fragment::EVERYTHING, |ontology| {
        let Some((mut it, mut follows)) = pair(&ontology) else { return };
        for subject in ontology.individuals() {
            let types = it.types(subject, Depth::All).unwrap().concat();
            for class in ontology.classes() {
                assert_eq!(types.contains(&class), follows(Axiom::ClassAssertion(class, subject)));
            }
            let (same, different) = (it.same_individuals(subject).unwrap(), it.different_individuals(subject).unwrap());
            for other in ontology.individuals() {
                assert_eq!(same.contains(&other), follows(Axiom::SameIndividual([subject, other].into())));
                assert_eq!(different.contains(&other), follows(Axiom::DifferentIndividuals([subject, other].into())));
                for role in ontology.roles().into_iter().flat_map(|role| [role, role.inverse()]) {
                    let is_found = it.object_property_values(subject, role).unwrap().contains(&other);
                    assert_eq!(is_found, follows(Axiom::ObjectPropertyAssertion(role, subject, other)));
                }
            }
        }
    });
}

#[test]
fn what_is_said_of_an_individual_reaches_every_class_through_the_top_property() {
    let nowhere = "ObjectAllValuesFrom(owl:topObjectProperty ObjectComplementOf(A))";
    for axiom in [
        format!("ClassAssertion({nowhere} a)"),
        format!("SubClassOf(B {nowhere}) ClassAssertion(B a)"),
        format!("DLSafeRule(Body(SameIndividualAtom(?x a)) Head(ClassAtom({nowhere} ?x)))"),
        format!("DLSafeRule(Body(ClassAtom(ObjectComplementOf({nowhere}) ?x)) Head(DifferentIndividualsAtom(?x a)))"),
        format!("HasKey(ObjectComplementOf({nowhere}) (r) ()) DifferentIndividuals(a b)")
            + "ObjectPropertyAssertion(r a a) ObjectPropertyAssertion(r b a)",
    ] {
        let mut it = session(&format!("Declaration(Class(A)) {axiom}"));
        let class = it.terms_mut().parse_class("A");
        assert_eq!(it.is_satisfiable(class), Ok(false), "{axiom}");
        assert!(it.equivalent_classes(class).unwrap().contains(&ClassId::NOTHING), "{axiom}");
    }
}
