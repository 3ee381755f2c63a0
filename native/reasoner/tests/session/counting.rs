//! Numbers and lists on which trying every merge would not end.

use pincer_reasoner::Inference;

use crate::{entails, list, patient};

#[test]
fn the_parts_of_a_partition_add_up() {
    for seats in [5_u32, 1_000, 1_000_000] {
        let mut it = patient(&format!(
            "DisjointUnion(Member Junior Senior) SubClassOf(Board ObjectExactCardinality({seats} has Senior))
             SubClassOf(Board ObjectExactCardinality({seats} has Junior))"
        ));
        let at_most = |most: u32| format!("SubClassOf(Board ObjectMaxCardinality({most} has Member))");
        assert!(entails(&mut it, &at_most(2 * seats)) && !entails(&mut it, &at_most(2 * seats - 1)));
        assert!(entails(&mut it, &format!("SubClassOf(Board ObjectMinCardinality({} has Member))", 2 * seats)));
    }
}

#[test]
fn sets_that_do_not_fit_side_by_side_overlap() {
    let mut it = patient(
        "SubClassOf(School ObjectIntersectionOf(ObjectMaxCardinality(9000 has) ObjectMinCardinality(7000 teaches Sings)
         ObjectMinCardinality(5000 has Dances))) SubObjectPropertyOf(teaches has)",
    );
    let both =
        |least| format!("SubClassOf(School ObjectMinCardinality({least} has ObjectIntersectionOf(Sings Dances)))");
    assert!(entails(&mut it, &both(3000)) && !entails(&mut it, &both(3001)));
}

#[test]
fn halves_are_no_solution() {
    // Each successor is in two of three classes, so the three counts have an even sum.
    let triangle = |count: u32| {
        let counts = ["A", "B", "C"].map(|class| format!("SubClassOf(X ObjectExactCardinality({count} r {class}))"));
        let axioms = "SubClassOf(X ObjectAllValuesFrom(r ObjectUnionOf(ObjectIntersectionOf(A B)
            ObjectIntersectionOf(B C) ObjectIntersectionOf(A C)))) SubClassOf(ObjectIntersectionOf(A B C) owl:Nothing)";
        entails(&mut patient(&(counts.concat() + axioms)), "SubClassOf(X owl:Nothing)")
    };
    assert!(triangle(101) && !triangle(100));
}

#[test]
fn the_parent_counts_among_many_neighbours() {
    let mut it = patient(
        "SubClassOf(Club ObjectIntersectionOf(ObjectMaxCardinality(50 has) ObjectMinCardinality(50 has Adult)))
         SubClassOf(Member ObjectSomeValuesFrom(ObjectInverseOf(has) Club))",
    );
    assert!(entails(&mut it, "SubClassOf(Member Adult)") && !entails(&mut it, "SubClassOf(Member owl:Nothing)"));
}

#[test]
fn a_list_holds_no_more_different_members_than_it_has_names() {
    let fits = |members: usize| {
        let (names, guests) = (list("seat", 25), list("guest", members));
        let assertions: String = (0..members).map(|guest| format!("ClassAssertion(Seated guest{guest})")).collect();
        patient(&format!("EquivalentClasses(Seated ObjectOneOf({names})) DifferentIndividuals({guests}) {assertions}"))
            .is_consistent()
    };
    assert_eq!((fits(25), fits(26)), (Ok(true), Ok(false)));

    let mut it = patient(&format!("EquivalentClasses(Staff ObjectOneOf({}))", list("p", 25)));
    let at_most = |most| format!("SubClassOf(owl:Thing ObjectMaxCardinality({most} knows Staff))");
    assert!(entails(&mut it, &at_most(25)) && !entails(&mut it, &at_most(24)));
}

#[test]
fn a_key_tells_apart_no_more_individuals_than_it_has_values() {
    let fits = |guests: usize| {
        let assertions: String = (0..guests).map(|guest| format!("ClassAssertion(Guest g{guest})")).collect();
        let axioms = "HasKey(Guest () (seat)) SubClassOf(Guest DataSomeValuesFrom(seat
            DatatypeRestriction(xsd:integer xsd:minInclusive 1 xsd:maxInclusive 25)))";
        patient(&format!("{axioms} DifferentIndividuals({}) {assertions}", list("g", guests))).is_consistent()
    };
    assert_eq!((fits(25), fits(26)), (Ok(true), Ok(false)));
}

#[test]
fn sizes_multiply_below_an_individual() {
    let league = |teams: &str, players: &str, all: &str| {
        patient(&format!(
            "FunctionalObjectProperty(playsFor) ObjectPropertyDomain(playsFor ObjectHasValue(isListedBy league))
             SubClassOf(Team ObjectHasValue(playsIn league)) SubClassOf(Team {players})
             ClassAssertion({teams} league) ClassAssertion({all} league)
             ObjectPropertyDomain(isListedBy ObjectSomeValuesFrom(playsFor Team)) ObjectPropertyDomain(playsIn Team)"
        ))
        .is_consistent()
    };
    let count = |kind: &str, n: u32, role: &str| format!("Object{kind}Cardinality({n} ObjectInverseOf({role}))");
    let sizes = |kind: &str, other: &str, all: u32| {
        league(&count(kind, 20, "playsIn"), &count(kind, 25, "playsFor"), &count(other, all, "isListedBy"))
    };
    assert_eq!((sizes("Min", "Max", 499), sizes("Max", "Min", 501)), (Ok(false), Ok(false)));
    assert_eq!(sizes("Max", "Min", 3), Ok(true));
}

/// Arithmetic alone does not finish this; a restart that merges does.
#[test]
fn counting_near_ten_around_an_individual_ends() {
    let mut it = patient(
        "ReflexiveObjectProperty(knows) SymmetricObjectProperty(knows) DisjointClasses(Guest Hermit Popular Child)
         SubClassOf(Member Known) SubClassOf(ObjectMinCardinality(10 knows Child) Teacher)
         SubClassOf(Teacher ObjectHasValue(knows mayor)) SubClassOf(Teacher ObjectMinCardinality(10 knows))
         SubClassOf(Hermit ObjectMaxCardinality(7 knows ObjectMaxCardinality(2 knows)))
         SubClassOf(Popular ObjectSomeValuesFrom(knows Doctor)) SubClassOf(ObjectHasValue(knows mayor) Citizen)
         SubClassOf(Known ObjectSomeValuesFrom(knows Teacher)) SubClassOf(ObjectMinCardinality(9 knows) Popular)
         SubClassOf(Citizen ObjectIntersectionOf(Member ObjectSomeValuesFrom(knows ObjectComplementOf(Hermit))
             ObjectUnionOf(ObjectMinCardinality(11 knows Known) ObjectComplementOf(Voter))))
         ObjectPropertyAssertion(knows mayor clerk) EquivalentClasses(Lay ObjectComplementOf(Teacher))
         EquivalentClasses(Central ObjectMaxCardinality(8 knows ObjectMaxCardinality(9 knows)))
         EquivalentClasses(Coach ObjectMinCardinality(10 knows ObjectIntersectionOf(Member Player)))
         EquivalentClasses(Busy ObjectMinCardinality(11 knows)) SubClassOf(Visitor ObjectIntersectionOf(Guest Teacher))
         SubClassOf(Nurse ObjectIntersectionOf(Popular Doctor ObjectSomeValuesFrom(knows Citizen)))",
    );
    it.class_taxonomy().unwrap();
    assert!(entails(&mut it, "SubClassOf(Teacher Popular) SubClassOf(Child Central) SubClassOf(Visitor owl:Nothing)"));
    assert!(!entails(&mut it, "SubClassOf(Teacher Busy)"));
}

/// Everyone has two copies of a gene, and two of each marker. An allele is told by one marker and fixes all others, so
/// a carrier of one carries many, in a few successors and under some eighty cardinalities.
#[test]
fn dozens_of_small_counts_on_one_property() {
    let (markers, alleles) = (10, 40);
    let mut axioms = String::from("SubClassOf(Person ObjectExactCardinality(2 has Gene))");
    for marker in (0..markers).map(|number| format!("M{number}")) {
        axioms += &format!(
            "SubClassOf(Person ObjectExactCardinality(2 has {marker})) DisjointClasses({marker}a {marker}b)
             SubClassOf({marker}a {marker}) SubClassOf({marker}b {marker})"
        );
    }
    for allele in 0..alleles {
        let (sign, other) = (allele % markers, allele * allele / 7 % markers);
        let variant = |it: usize| format!("M{it}{}", if it == sign || it == other { "b" } else { "a" });
        let all: String = (0..markers).map(|it| format!(" ObjectSomeValuesFrom(has {})", variant(it))).collect();
        axioms += &format!(
            "SubClassOf(G{allele} Gene) EquivalentClasses(Carrier{allele} ObjectSomeValuesFrom(has M{sign}b))
             SubClassOf(Carrier{allele} ObjectIntersectionOf(Person ObjectSomeValuesFrom(has G{allele}){all}))
             EquivalentClasses(Pure{allele} ObjectExactCardinality(2 has G{allele})
                 ObjectExactCardinality(2 has M{sign}b))"
        );
    }
    for more in ["", "SubClassOf(Person ObjectMaxCardinality(22 has))", "DisjointClasses(G0 G13 G26 G39)"] {
        let mut it = patient(&format!("{axioms} {more}"));
        it.class_taxonomy().unwrap();
        assert!(entails(&mut it, "SubClassOf(Carrier3 Carrier1) SubClassOf(Pure1 owl:Nothing)"));
        assert_eq!(entails(&mut it, "SubClassOf(Carrier1 owl:Nothing)"), more.starts_with("Disjoint"));
        assert!(!entails(&mut it, "SubClassOf(Person owl:Nothing)"));
    }
}

/// That no further individual exists says nothing of further data values.
#[test]
fn a_full_domain_leaves_room_for_data_values() {
    let five = |from: u32| {
        let range = format!("DatatypeRestriction(xsd:integer xsd:minInclusive {from} xsd:maxInclusive {})", from + 20);
        format!("ClassAssertion(DataMinCardinality(5 d {range}) a)")
    };
    let fits = |most: u32| {
        patient(&format!(
            "SubClassOf(owl:Thing ObjectOneOf(a b)) ClassAssertion(DataMaxCardinality({most} d) a)
             ObjectPropertyAssertion(r a b) {} {} ClassAssertion(ObjectMinCardinality(2 r A) a)",
            five(10),
            five(0)
        ))
        .is_consistent()
    };
    assert_eq!((fits(9), fits(4)), (Ok(true), Ok(false)));
}

#[test]
fn dozens_of_disjoint_fillers_under_a_total_that_leaves_no_successor_spare() {
    let for_each = |axiom: &dyn Fn(usize) -> String| (0..60).map(axiom).collect::<String>();
    let markers = for_each(&|n| {
        format!(
            "SubClassOf(Person ObjectExactCardinality(2 has M{n})) SubClassOf(Variant{n} M{n})
             SubClassOf(Carrier ObjectSomeValuesFrom(has Variant{n}))"
        )
    });
    let mut it = patient(&format!(
        "{markers} DisjointClasses(Other {}) SubClassOf(Person ObjectMaxCardinality(120 has)) SubClassOf(Carrier Person)
         SubClassOf(Crowded ObjectIntersectionOf(Carrier ObjectSomeValuesFrom(has ObjectUnionOf(Other Alien))))
         SubClassOf(Alien ObjectIntersectionOf(Other Variant0))",
        for_each(&|n| format!("M{n} "))
    ));
    assert!(entails(&mut it, "SubClassOf(Crowded owl:Nothing)"));
    assert!(!entails(&mut it, "SubClassOf(Carrier owl:Nothing)"));
}

/// The star cannot have so few neighbours once a club has its fans, whichever named fans those are.
#[test]
fn an_individual_counts_the_successors_of_another_element() {
    for size in [10, 30] {
        let named: String = (0..5).map(|n| format!("ClassAssertion(Fan f{n})")).collect();
        let mut it = patient(&format!(
            "SymmetricObjectProperty(r) SubClassOf(Fan ObjectHasValue(r star)) {named}
             SubClassOf(owl:Thing ObjectUnionOf(ObjectIntersectionOf(A B) ObjectMaxCardinality({} r)))
             SubClassOf(Club ObjectIntersectionOf(Fan ObjectMinCardinality({size} r Fan)))
             EquivalentClasses(Busy ObjectSomeValuesFrom(r A))",
            size - 1
        ));
        it.class_taxonomy().unwrap();
        assert!(entails(&mut it, "SubClassOf(Club Busy)") && !entails(&mut it, "SubClassOf(Fan Busy)"));
    }
}

/// Each test of a `Guest` leaves more neighbours of the host behind, for which a `Host` has no room.
#[test]
fn an_individual_does_not_count_the_elements_of_earlier_tests() {
    let mut it = patient(
        "SymmetricObjectProperty(r) SubClassOf(Guest ObjectHasValue(r host)) SubClassOf(Small ObjectMaxCardinality(9 r))
         SubClassOf(Host ObjectIntersectionOf(Small ObjectOneOf(host) ObjectSomeValuesFrom(r Lively)))
         SubClassOf(Lively ObjectUnionOf(ObjectAllValuesFrom(r A) ObjectMinCardinality(8 r)))
         EquivalentClasses(Quiet ObjectMaxCardinality(9 r Guest))
         EquivalentClasses(Popular ObjectMinCardinality(8 r ObjectAllValuesFrom(r B)))
         ObjectPropertyAssertion(r a host) ObjectPropertyAssertion(r b host)",
    );
    for size in 10..30 {
        assert!(!entails(&mut it, &format!("SubClassOf(Guest ObjectMaxCardinality({size} r Guest))")));
    }
    it.class_taxonomy().unwrap();
    assert!(entails(&mut it, "SubClassOf(Host Quiet)") && !entails(&mut it, "SubClassOf(Host Popular)"));
}

/// The members are only two things, so few of their possible types can be denied in one model.
#[test]
fn the_types_of_many_names_for_few_individuals_are_denied_a_few_at_a_time() {
    let member = |n: usize| format!("ObjectPropertyAssertion(has hub m{n}) ClassAssertion(Kind{} m{n})", n % 8);
    let members: String = (0..40).map(member).collect();
    let mut it = patient(&format!(
        "{members} ClassAssertion(ObjectIntersectionOf(ObjectExactCardinality(2 has) ObjectAllValuesFrom(has Part)) hub)"
    ));
    it.precompute(Inference::ClassAssertions).unwrap();
    assert!(entails(&mut it, "ClassAssertion(Part m1)") && !entails(&mut it, "ClassAssertion(Kind0 m1)"));
}

#[test]
fn successors_take_only_the_members_of_an_enumeration_that_fit() {
    let small: String = (0..298).map(|n| format!("ClassAssertion(Small c{n})")).collect();
    let mut it = patient(&format!(
        "EquivalentClasses(Country ObjectOneOf({})) DisjointUnion(Country Small Large) {small}
         SubClassOf(Pact ObjectMinCardinality(2 binds Large)) SubClassOf(League ObjectMinCardinality(3 binds Large))",
        list("c", 300)
    ));
    assert!(entails(&mut it, "SubClassOf(Pact ObjectHasValue(binds c299)) SubClassOf(League owl:Nothing)"));
    assert!(!entails(&mut it, "SubClassOf(Pact ObjectHasValue(binds c0))"));
}

/// A fan who leads twelve others is a thirteenth, since nobody leads themselves.
#[test]
fn an_individual_counts_an_element_apart_from_its_successors() {
    for kind in ["Irreflexive", "Asymmetric"] {
        let mut it = patient(&format!(
            "{kind}ObjectProperty(leads) SubClassOf(Fan ObjectHasValue(follows star))
             SubClassOf(Leader ObjectIntersectionOf(Fan ObjectMinCardinality(12 leads Fan)))"
        ));
        let has_fans = |count: u32| {
            format!(
                "SubClassOf(Leader ObjectSomeValuesFrom(follows ObjectMinCardinality({count} ObjectInverseOf(follows))))"
            )
        };
        assert!(entails(&mut it, &has_fans(13)) && !entails(&mut it, &has_fans(14)));
    }
}
