//! Things that must differ and have few places to go, where trying every way would not end.

use crate::{entails, list, patient};

const ROLES: &str = "DisjointClasses(Back Half Forward) SubClassOf(Back Player) SubClassOf(Half Player)
                     SubClassOf(Forward Player)";

/// Two ways to have only so many players: they are listed, or their shirts are.
fn room_for_players(count: usize) -> [String; 2] {
    let places = format!("ObjectOneOf({})", list("p", count));
    let shirts =
        format!("SubClassOf(Player ObjectSomeValuesFrom(wears {places})) InverseFunctionalObjectProperty(wears)");
    [format!("SubClassOf(Player {places})"), shirts]
}

#[test]
fn successors_of_disjoint_classes_compete_for_the_same_places() {
    for (count, room) in [14, 15].into_iter().flat_map(|count| room_for_players(count).map(|room| (count, room))) {
        let mut it = patient(&format!(
            "{ROLES} {room} SubClassOf(Team ObjectMinCardinality(5 has Back))
             SubClassOf(Team ObjectMinCardinality(5 has Half)) SubClassOf(Half ObjectMinCardinality(5 feeds Forward))"
        ));
        assert_eq!(entails(&mut it, "SubClassOf(Team owl:Nothing)"), count == 14, "{room}");
    }
}

#[test]
fn individuals_of_disjoint_classes_compete_for_the_same_places() {
    let five = |role: &str| {
        let types: String = (0..5).map(|n| format!("ClassAssertion({role} a{role}{n})")).collect();
        format!("{types} DifferentIndividuals({})", list(&format!("a{role}"), 5))
    };
    let players = ["Back", "Half", "Forward"].map(five).concat();
    for count in [14, 15] {
        let numbers: String = (0..count).map(|n| format!(r#" "{n}"^^xsd:integer"#)).collect();
        let key =
            format!("SubClassOf(Player DataSomeValuesFrom(number DataOneOf({numbers}))) HasKey(Player () (number))");
        for room in room_for_players(count).into_iter().chain([key]) {
            assert_eq!(patient(&format!("{ROLES} {players} {room}")).is_consistent(), Ok(count == 15), "{room}");
        }
    }
}

/// Each room could be of any kind, but some must be offices.
#[test]
fn members_of_an_enumeration_leave_their_kind_to_what_needs_them() {
    let clerk =
        |n: usize| format!("ClassAssertion(Clerk c{}) ObjectPropertyAssertion(employs firm c{})", 2 * n, 2 * n + 1);
    let mut it = patient(&format!(
        "EquivalentClasses(Room ObjectOneOf({})) DisjointUnion(Room {} Office {}) {} DifferentIndividuals({})
         ClassAssertion(ObjectAllValuesFrom(employs ObjectUnionOf(Junior Senior)) firm)
         SubClassOf(Junior Clerk) SubClassOf(Senior Clerk)
         SubClassOf(Clerk ObjectSomeValuesFrom(sitsIn Office)) InverseFunctionalObjectProperty(sitsIn)",
        list("r", 80),
        list("Store", 8),
        list("Hall", 7),
        (0..10).map(clerk).collect::<String>(),
        list("c", 20)
    ));
    assert_eq!(it.is_consistent(), Ok(true));
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<String>>().join(" ")
}

/// Each text has room for so many instances of `Guest`. There are 15, as individuals or as the successors of one.
fn assert_room_for_15_only(texts: impl Fn(usize) -> Vec<String>) {
    let named =
        each(15, |n| format!("ClassAssertion(Guest g{n})")) + &format!("DifferentIndividuals({})", list("g", 15));
    for count in [14, 15] {
        for text in texts(count) {
            assert_eq!(patient(&format!("{named} {text}")).is_consistent(), Ok(count == 15), "{text}");
            let mut it = patient(&format!("SubClassOf(Party ObjectMinCardinality(15 has Guest)) {text}"));
            assert_eq!(entails(&mut it, "SubClassOf(Party owl:Nothing)"), count == 14, "{text}");
        }
    }
}

#[test]
fn an_enumeration_is_matched_however_it_is_written() {
    assert_room_for_15_only(|count| {
        let (first, second) = (list("a", 6), list("b", count - 6));
        let values = each(count, |n| format!("ObjectHasValue(sitsOn s{n})"));
        let singletons = each(count, |n| format!("EquivalentClasses(Only{n} ObjectOneOf(s{n}))"));
        vec![
            format!(
                "SubClassOf(Guest ObjectUnionOf(Kin Friend))
                 EquivalentClasses(Kin ObjectOneOf({first})) SubClassOf(Friend ObjectOneOf({second}))"
            ),
            format!("SubClassOf(Guest ObjectUnionOf({values})) InverseFunctionalObjectProperty(sitsOn)"),
            format!("SubClassOf(Guest ObjectUnionOf({})) {singletons}", list("Only", count)),
        ]
    });
}

#[test]
fn places_of_different_capacity_are_filled_without_search() {
    assert_room_for_15_only(|count| {
        let size = |n: usize| [3, 5, count - 8][n];
        let tables = each(3, |n| format!("ClassAssertion(ObjectMaxCardinality({} ObjectInverseOf(at)) t{n})", size(n)));
        let quotas =
            each(3, |n| format!("ClassAssertion(ObjectMaxCardinality({} ObjectInverseOf(at) Kind{n}) t)", size(n)));
        let kinds = each(3, |n| format!("SubClassOf(Kind{n} ObjectHasValue(at t{n}))"));
        vec![
            format!("{tables} SubClassOf(Guest ObjectSomeValuesFrom(at ObjectOneOf(t0 t1 t2)))"),
            format!("{tables} SubClassOf(Guest ObjectUnionOf({}))", each(3, |n| format!("ObjectHasValue(at t{n})"))),
            format!("{tables} {kinds} SubClassOf(Guest ObjectUnionOf(Kind0 Kind1 Kind2))"),
            format!("{quotas} DisjointUnion(Guest Kind0 Kind1 Kind2) SubClassOf(Guest ObjectHasValue(at t))"),
        ]
    });
}

#[test]
fn nodes_that_differ_by_their_neighbours_compete_for_the_same_places() {
    for count in [13, 14] {
        let people = format!("ObjectOneOf({})", list("p", count));
        let posts = each(14, |n| format!("SubClassOf(Club ObjectSomeValuesFrom(post{n} {people}))"));
        let posts = format!("{posts} DisjointObjectProperties({})", list("post", 14));
        let pairs = format!(
            "SubClassOf(Club ObjectMinCardinality(7 has Boat)) SubClassOf(Boat ObjectMinCardinality(2 rowedBy {people}))
             InverseFunctionalObjectProperty(rowedBy)"
        );
        for text in [posts, pairs] {
            assert_eq!(entails(&mut patient(&text), "SubClassOf(Club owl:Nothing)"), count == 13, "{text}");
        }
    }
}

/// Those whom the captain leads are counted by arithmetic before any question is asked.
#[test]
fn the_successors_of_an_individual_compete_with_those_of_a_class() {
    for berths in [12, 13, 14] {
        let mut it = patient(&format!(
            "{ROLES} SubClassOf(Player ObjectSomeValuesFrom(sleepsIn ObjectOneOf({})))
             InverseFunctionalObjectProperty(sleepsIn) ClassAssertion(ObjectMinCardinality(7 leads Back) captain)
             ClassAssertion(ObjectMinCardinality(6 leads Half) captain)",
            list("b", berths)
        ));
        assert_eq!(it.is_consistent(), Ok(berths > 12));
        assert!(berths == 12 || entails(&mut it, "SubClassOf(Forward owl:Nothing)") == (berths == 13));
    }
}

#[test]
fn each_of_several_successors_takes_up_room() {
    assert_room_for_15_only(|count| {
        vec![format!(
            "SubClassOf(Guest ObjectMinCardinality(2 joins Tour)) EquivalentClasses(Tour ObjectOneOf({}))
             SubClassOf(Tour ObjectMaxCardinality(2 ObjectInverseOf(joins)))",
            list("t", count)
        )]
    });
}

/// The box itself is one of the things, and differs from none of its contents.
#[test]
fn a_node_that_may_be_any_other_hides_no_rivals() {
    for count in [13, 14] {
        let contents = each(14, |n| format!("SubClassOf(Box ObjectSomeValuesFrom(holds Kind{n}))"));
        let (things, kinds) = (list("a", count), list("Kind", 14));
        let mut it =
            patient(&format!("SubClassOf(owl:Thing ObjectOneOf({things})) DisjointClasses({kinds}) {contents}"));
        assert_eq!(entails(&mut it, "SubClassOf(Box owl:Nothing)"), count == 13);
    }
}
