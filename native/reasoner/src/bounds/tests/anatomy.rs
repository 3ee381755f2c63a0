//! Ontologies in the manner of an anatomy: parts and wholes, development, and definitions by both. Facts under
//! conditions meet here in all the ways that small random ontologies seldom reach.

use std::time::{Duration, Instant};

use fastrand::Rng;
use pincer_owl::{Class, ClassId};

use super::incremental::{answers, take_out_in_turn};
use super::properties::by_tableau;
use super::{hierarchy, hybrid};
use crate::Error;
use crate::bounds::Hybrid;
use crate::saturation::Graph;
use crate::testing::{Ontology, Parse, seeds};
use crate::tuning::Tuning;

const ROLES: &str = "InverseObjectProperties(partOf hasPart) TransitiveObjectProperty(partOf)
    InverseObjectProperties(from into) InverseObjectProperties(bears inheres) SymmetricObjectProperty(touches)";

const MORE_ON_ROLES: [&str; 9] = [
    "TransitiveObjectProperty(from)",
    "SubObjectPropertyOf(ObjectPropertyChain(partOf from) from)",
    "SubObjectPropertyOf(ObjectPropertyChain(hasPart partOf) overlaps)",
    "SubObjectPropertyOf(ObjectPropertyChain(partOf taxon) taxon)",
    "SubObjectPropertyOf(ObjectPropertyChain(from taxon) taxon)",
    "FunctionalObjectProperty(inheres)",
    "ObjectPropertyRange(from C0)",
    "ObjectPropertyDomain(partOf C1)",
    "SubObjectPropertyOf(ObjectPropertyChain(hasPart bears inheres partOf) hosts)",
];

/// With `is_horn` it has no union, cardinality or individual.
fn anatomy(seed: u64, classes: usize, is_horn: bool) -> Ontology {
    let mut random = Rng::with_seed(seed);
    let mut text = String::from(ROLES);
    MORE_ON_ROLES.iter().filter(|_| random.bool()).for_each(|axiom| text += axiom);
    for role in ["partOf", "hasPart", "overlaps", "from", "hosts"] {
        text += &format!("Declaration(ObjectProperty({role}))");
    }
    let (has_counting, has_individuals) = (!is_horn && random.bool(), !is_horn && random.u8(..3) == 0);
    for _ in 0..classes * 2 {
        let [a, b, c, d] = [(); 4].map(|()| format!("C{}", random.usize(..classes)));
        let roles = ["partOf", "partOf", "hasPart", "hasPart", "from", "into", "taxon", "bears", "inheres", "touches"];
        let [r, s] = [(); 2].map(|()| roles[random.usize(..roles.len())]);
        let (simple, x) = (roles[random.usize(7..10)], ["x", "y"][random.usize(..2)]);
        text += &match random.u8(..40) {
            0..5 => format!("SubClassOf({a} {b})"),
            5..18 => format!("SubClassOf({a} ObjectSomeValuesFrom({r} {b}))"),
            18..26 => format!("EquivalentClasses({a} ObjectIntersectionOf({b} ObjectSomeValuesFrom({r} {c})))"),
            26..29 => format!(
                "SubClassOf(ObjectIntersectionOf(ObjectSomeValuesFrom({r} {a}) ObjectSomeValuesFrom({s} {b})) {c})"
            ),
            29 => format!("SubClassOf(ObjectSomeValuesFrom(overlaps {a}) {b})"),
            30 => format!("DisjointClasses(ObjectSomeValuesFrom({r} {a}) ObjectSomeValuesFrom({r} {b}))"),
            31 if a != b && b != c && a != c => format!("DisjointClasses({a} {b} {c})"),
            32 => format!("SubClassOf({a} ObjectAllValuesFrom({r} {b}))"),
            33 => format!("SubClassOf({a} ObjectHasSelf({simple}))")
                .replace("inheres", "touches")
                .replace("bears", "touches"),
            34..36 if !is_horn => format!("EquivalentClasses({a} ObjectUnionOf({b} {c}))"),
            36 if has_counting => format!("SubClassOf({a} ObjectMaxCardinality({} {simple} {b}))", random.u8(1..3)),
            37 if has_counting => format!("SubClassOf({a} ObjectMinCardinality(2 {simple} {b}))"),
            38 if has_individuals => format!("SubClassOf({a} ObjectHasValue({r} {x}))"),
            39 if has_individuals => format!("ClassAssertion({d} {x})"),
            _ => String::new(),
        };
    }
    Ontology::parse(&text)
}

fn tuned(ontology: &Ontology, tuning: Tuning) -> Hybrid {
    Hybrid { tuning, ..hybrid(ontology) }
}

/// All that is pushed goes into keys.
const ON_KEYS: Tuning = Tuning { least_travelling: usize::MAX, ..Tuning::SHIPPED };
const ON_CONDITIONS: Tuning = Tuning { least_travelling: 0, most_percent_reaching_individuals: 100, ..Tuning::SHIPPED };

/// `None` for the one case in some hundreds that is too hard for the tableau.
fn classified(ontology: &mut Ontology, tuning: Tuning) -> Option<Hybrid> {
    let mut hybrid = tuned(ontology, tuning);
    hybrid.control.set_deadline(Some(Instant::now() + Duration::from_secs(2)));
    let is_hard = hybrid.types(&mut ontology.terms).err() == Some(Error::TimedOut);
    hybrid.control.set_deadline(None);
    (!is_hard).then_some(hybrid)
}

#[test]
fn conditions_give_what_keys_give() {
    let mut compared = 0;
    for seed in seeds(0..400) {
        let mut ontology = anatomy(seed, 12 + seed as usize % 24, seed % 2 == 0);
        let hybrids = [ON_KEYS, ON_CONDITIONS, Tuning::drawn(seed)].map(|tuning| classified(&mut ontology, tuning));
        let all = Vec::from_iter(hybrids.into_iter().flatten().map(|mut hybrid| answers(&mut hybrid, &mut ontology)));
        all.iter().for_each(|found| assert_eq!(found, &all[0], "seed {seed}: {ontology}"));
        compared += usize::from(all.len() == 3);
    }
    assert!(10 * compared >= 9 * seeds(0..400).count());
}

#[test]
fn conditions_give_what_the_tableau_gives() {
    for seed in seeds(0..150) {
        let mut ontology = anatomy(seed, 9, false);
        let (expected, mut hybrid) = (by_tableau(&ontology), tuned(&ontology, Tuning::drawn(seed)));
        assert_eq!(hierarchy(&mut hybrid, &mut ontology), expected, "seed {seed}: {ontology}");
    }
}

#[test]
fn queries_under_conditions_give_what_keys_give() {
    for seed in seeds(0..100) {
        let (mut ontology, mut random) = (anatomy(seed, 16, seed % 2 == 0), Rng::with_seed(seed));
        let mut both = [ON_KEYS, Tuning::drawn(seed)].map(|tuning| tuned(&ontology, tuning));
        let terms = &mut ontology.terms;
        for _ in (0..6).filter(|_| both[0].is_consistent(terms).unwrap()).collect::<Vec<_>>() {
            let [a, b] = [(); 2].map(|()| random.usize(..16));
            let role = ["partOf", "hasPart", "from", "into", "overlaps", "bears"][random.usize(..6)];
            let query = terms.parse_class(&format!("ObjectIntersectionOf(C{a} ObjectSomeValuesFrom({role} C{b}))"));
            let [expected, found] = both.each_mut().map(|hybrid| {
                let taxonomy = hybrid.taxonomy(terms).unwrap();
                let complement = terms.class(Class::Not(query));
                let below = [query, complement].map(|it| hybrid.subclasses(terms, &taxonomy, it, &[]).unwrap());
                (hybrid.superclasses(terms, query).unwrap().map(crate::lists::sorted), below.map(crate::lists::sorted))
            });
            assert_eq!(found, expected, "seed {seed}");
        }
    }
}

#[test]
fn edits_under_conditions_end_as_a_fresh_start_does() {
    for seed in seeds(0..30) {
        let mut ontology = anatomy(seed, 14, seed % 2 == 0);
        let mut edited = tuned(&ontology, ON_CONDITIONS);
        answers(&mut edited, &mut ontology);
        take_out_in_turn(edited, ontology);
    }
}

fn is_below(hybrid: &mut Hybrid, ontology: &mut Ontology, sub: &str, sup: &str) -> bool {
    let [sub, sup]: [ClassId; 2] = [sub, sup].map(|name| ontology.terms.parse_class(name));
    hierarchy(hybrid, ontology)[&sub].as_ref().is_none_or(|above| above.contains(&sup))
}

/// Each of two classes on a level has both of the next as parts, so the last are reached by 2²⁰ sets of wholes.
#[test]
fn contexts_do_not_multiply_with_the_walks() {
    let mut text = format!("{ROLES} SubClassOf(ObjectSomeValuesFrom(hasPart A20InA0) Found)");
    for (level, name) in (0..20).flat_map(|level| [(level, 'A'), (level, 'B')]) {
        text += &format!(
            "SubClassOf({name}{level} ObjectSomeValuesFrom(hasPart A{next}))
             SubClassOf({name}{level} ObjectSomeValuesFrom(hasPart B{next}))
             EquivalentClasses(A20In{name}{level} ObjectIntersectionOf(A20 ObjectSomeValuesFrom(partOf {name}{level})))",
            next = level + 1
        );
    }
    let mut ontology = Ontology::parse(&text);
    let mut hybrid = tuned(&ontology, ON_CONDITIONS);
    assert!(
        is_below(&mut hybrid, &mut ontology, "A0", "Found") && !is_below(&mut hybrid, &mut ontology, "B0", "Found")
    );
    let contexts = hybrid.with_graph(&ontology.terms, |_, graph| Ok(graph.context_count())).unwrap();
    assert!(contexts < 100, "{contexts} contexts");
    assert_eq!(hybrid.statistics().settled_by_lower_bound, hybrid.statistics().classes);
}

#[test]
fn two_conditions_from_different_wholes_clash_only_where_they_meet() {
    let mut ontology = Ontology::parse(&format!(
        "{ROLES} DisjointClasses(ObjectSomeValuesFrom(partOf Head) ObjectSomeValuesFrom(partOf Leg))
         SubClassOf(Head ObjectSomeValuesFrom(hasPart Bone)) SubClassOf(Leg ObjectSomeValuesFrom(hasPart Bone))
         SubClassOf(Bone ObjectSomeValuesFrom(hasPart Cell)) SubClassOf(ObjectIntersectionOf(Cell Odd) Leg)
         SubClassOf(Chimera Head) SubClassOf(Chimera ObjectSomeValuesFrom(hasPart Leg))"
    ));
    let mut hybrid = tuned(&ontology, ON_CONDITIONS);
    let are_empty =
        ["Head", "Leg", "Bone", "Chimera"].map(|it| is_below(&mut hybrid, &mut ontology, it, "owl:Nothing"));
    assert_eq!(are_empty, [false, false, false, true]);
}

#[test]
fn a_path_between_individuals_may_take_a_link_with_a_condition() {
    let mut ontology = Ontology::parse(&format!(
        "{ROLES} SubObjectPropertyOf(ObjectPropertyChain(hasPart bears inheres partOf) hosts)
         SubClassOf(Body ObjectSomeValuesFrom(hasPart Cell)) ClassAssertion(Body x) ClassAssertion(Body y)
         SubClassOf(ObjectIntersectionOf(Cell ObjectSomeValuesFrom(partOf Ill)) ObjectSomeValuesFrom(bears Lesion))
         ClassAssertion(Ill x)"
    ));
    let (hosts, x) = (ontology.terms.parse_role("hosts"), ontology.terms.parse_individual("x"));
    assert_eq!(tuned(&ontology, ON_CONDITIONS).related(&mut ontology.terms, hosts).unwrap(), [(x, x)]);
}

/// The clash is three links away, where no probe sees it.
#[test]
fn an_option_that_clashes_far_away_is_refuted_without_the_tableau() {
    let mut ontology = Ontology::parse(&format!(
        "{ROLES} SubClassOf(Thing ObjectUnionOf(Solid Hollow)) SubClassOf(Hollow ObjectAllValuesFrom(hasPart Void))
         DisjointClasses(Void Cell) SubClassOf(Limb Thing) SubClassOf(Arm Limb) SubClassOf(Arm Paired)
         SubClassOf(Limb ObjectSomeValuesFrom(hasPart ObjectSomeValuesFrom(hasPart ObjectSomeValuesFrom(hasPart Cell))))"
    ));
    let mut hybrid = hybrid(&ontology);
    assert!(
        is_below(&mut hybrid, &mut ontology, "Arm", "Solid") && !is_below(&mut hybrid, &mut ontology, "Thing", "Solid")
    );
    assert_eq!(hybrid.statistics().tableau_tests, 0);
}

/// Whichever side the one context of `Eye` picks, it clashes with a class that is two links away.
#[test]
fn sources_that_disagree_on_a_pick_need_no_tableau() {
    let mut ontology = Ontology::parse(&format!(
        "{ROLES} SubClassOf(Eye ObjectUnionOf(ObjectSomeValuesFrom(partOf Left) ObjectSomeValuesFrom(partOf Right)))
         DisjointClasses(ObjectSomeValuesFrom(partOf Left) ObjectSomeValuesFrom(partOf Right))
         SubClassOf(Retina ObjectSomeValuesFrom(partOf Eye)) SubClassOf(Rod ObjectSomeValuesFrom(partOf Retina))
         SubClassOf(LeftRod ObjectIntersectionOf(Rod ObjectSomeValuesFrom(partOf Left)))
         SubClassOf(RightRod ObjectIntersectionOf(Rod ObjectSomeValuesFrom(partOf Right)))
         SubClassOf(Pair ObjectIntersectionOf(ObjectSomeValuesFrom(bears LeftRod) ObjectSomeValuesFrom(bears RightRod)))"
    ));
    let mut hybrid = tuned(&ontology, ON_CONDITIONS);
    assert!(!is_below(&mut hybrid, &mut ontology, "Pair", "owl:Nothing"));
    assert_eq!(hybrid.statistics().tableau_tests, 0);
}

#[test]
fn a_saturation_that_is_cut_short_again_and_again_ends_the_same() {
    for seed in seeds(0..60) {
        let mut ontology = anatomy(seed, 40, seed % 2 == 0);
        let (expected, mut hybrid) =
            (hierarchy(&mut tuned(&ontology, ON_KEYS), &mut ontology), tuned(&ontology, ON_CONDITIONS));
        let names = hybrid.signature(&ontology.terms).classes.clone();
        let in_turns = |_: &mut Hybrid, graph: &mut Graph| {
            let (atoms, mut allowance) = (graph.atoms_of(&names), 1);
            while graph.meter().turn(allowance, || graph.saturate_all(&atoms))?.is_none() {
                allowance *= 2;
            }
            Ok(())
        };
        hybrid.with_graph(&ontology.terms, in_turns).unwrap();
        assert_eq!(hierarchy(&mut hybrid, &mut ontology), expected, "seed {seed}: {ontology}");
    }
}

#[test]
fn a_best_effort_answers_at_a_memory_limit_within_the_lower_bound() {
    let mut ontology =
        Ontology::parse("SubClassOf(A ObjectSomeValuesFrom(r B)) SubClassOf(ObjectSomeValuesFrom(r B) C)");
    let mut hybrid = hybrid(&ontology);
    assert_eq!(hybrid.is_consistent(&mut ontology.terms), Ok(true));
    hybrid.control.set_memory_limit(Some(1));
    while hybrid.control.check().is_ok() {
        std::thread::yield_now();
    }
    assert_eq!(hybrid.taxonomy(&mut ontology.terms).err(), Some(Error::OutOfMemory));
    hybrid.set_best_effort(true);
    assert!(!is_below(&mut hybrid, &mut ontology, "C", "A"));
    let unfinished = hybrid.unfinished().unwrap();
    assert_eq!(unfinished.classes.len(), 3);
    assert!(
        unfinished
            .describe(&ontology.terms)
            .starts_with("the memory limit was reached while computing the lower bound")
    );
}
