use pincer_owl::Axiom;
use pincer_owl::data::{DataError, Datatypes, can_differ};
use pincer_testing::Parse;

use crate::{Store, expand, value};

const MANY: u64 = u64::MAX;

#[test]
fn sets_know_their_size() {
    let sizes = [
        ("xsd:byte", 256),
        ("and(xsd:int not(xsd:nonNegativeInteger))", 1 << 31),
        ("and(xsd:unsignedLong not(of(0 1 -1)))", MANY - 1),
        ("and(xsd:nonNegativeInteger xsd:nonPositiveInteger)", 1),
        ("where(xsd:integer > '0.5'decimal < 4)", 3),
        ("where(xsd:decimal > 1 < 2)", MANY),
        ("where(xsd:decimal >= '1/3'owl:rational <= '1/3'owl:rational)", 0),
        ("where(owl:real >= '1/3'owl:rational <= '1/3'owl:rational)", 1),
        ("and(where(owl:real > 0 < 1) not(owl:rational))", MANY),
        ("and(xsd:float or(owl:real xsd:double))", 0),
        ("xsd:float", (1 << 32) - (1 << 24) + 3),
        ("where(xsd:float >= '0'float <= '-0'float)", 2),
        ("where(xsd:float > '-0'float < '1.401298464324817e-45'float)", 0),
        ("where(xsd:double > '-5e-324'double < '0'double)", 0),
        ("where(xsd:double >= 'INF'double)", 1),
        ("and(xsd:double not(where(xsd:double >= '-INF'double)))", 1),
        ("where(xsd:double <= 'NaN'double)", 0),
        ("and(xsd:boolean not(of('true'boolean)))", 1),
        ("where(xsd:hexBinary xsd:maxLength 1)", 257),
        ("where(xsd:base64Binary xsd:length 100)", MANY),
        ("where(xsd:string xsd:length 0)", 1),
        ("where(rdf:PlainLiteral xsd:length 0)", MANY),
        ("where(xsd:string xsd:length 1)", 0x11_0000 - 0x800 - 3),
        ("where(xsd:string ~ '[a-c]{1,2}|a|')", 13),
        ("where(xsd:anyURI ~ '[a-z-[aeiou]]')", 21),
        (r"where(xsd:string ~ '[\p{IsBasicLatin}-[\P{Lu}]]')", 26),
        ("where(xsd:string ~ '^a$|[+-]')", 3),
        ("where(xsd:string ~ '[a-[a]]')", 0),
        ("where(xsd:string ~ '(aa)*' xsd:maxLength 2000000000)", 1_000_000_001),
        ("where(xsd:string ~ '(aa)*' xsd:length 1999999999)", 0),
        ("where(xsd:string ~ '[ab]*' xsd:length 1000000000)", MANY),
        ("where(xsd:string ~ 'a*b*' xsd:length 1000)", 1001),
        (r"where(xsd:token ~ '\w{1,255}' xsd:minLength 256)", 0),
        ("and(where(xsd:string ~ '[ab]') not(of('a' 'c')))", 1),
        ("where(xsd:token ~ ' .*')", 0),
        ("where(rdf:PlainLiteral rdf:langRange 'en' rdf:langRange 'de')", 0),
        ("where(xsd:dateTime >= '2000-01-01T00:00:00Z'dateTime <= '2000-01-01T01:00:00+01:00'dateTime)", 1681),
        ("where(xsd:dateTime >= '2000-01-01T00:00:00'dateTime <= '2000-01-01T00:00:00'dateTime)", 1),
        ("where(xsd:date >= '2000-01-01'date <= '2000-01-02'date)", 2),
        ("where(xsd:date >= '2000-01-01Z'date < '2000-01-02Z'date)", 1681),
        ("where(xsd:gYear > '1999'gYear < '2001'gYear)", 1682),
        ("where(xsd:time >= '00:00:00Z'time <= '00:00:00Z'time)", 841),
        ("where(xsd:yearMonthDuration > '-P1Y'duration <= 'P1Y'duration)", 24),
        ("and(xsd:yearMonthDuration xsd:dayTimeDuration)", 1),
        ("where(xsd:duration >= 'P1M'duration <= 'P30D'duration)", 0),
        ("where(xsd:duration >= 'P1M'duration <= 'P32D'duration)", MANY),
        ("rdf:XMLLiteral", MANY),
    ];
    let mut store = Store::default();
    for (text, size) in sizes {
        let set = store.set(text);
        assert_eq!(
            (set.count_up_to(MANY), set.is_empty(), set.single().is_some()),
            (size, size == 0, size == 1),
            "{text}"
        );
        if size < 30_000 {
            let mut values = set.values(30_000).unwrap();
            values.dedup();
            assert_eq!(values.len() as u64, size, "{text}");
            assert!(values.iter().all(|value| set.contains(value)), "{text}");
        }
    }
}

#[test]
fn datatypes_nest_as_the_standards_say() {
    let chains = [
        "xsd:unsignedByte xsd:short xsd:long xsd:integer xsd:decimal owl:rational owl:real rdfs:Literal",
        "xsd:language xsd:NCName xsd:Name xsd:NMTOKEN xsd:token xsd:normalizedString xsd:string rdf:PlainLiteral",
        "xsd:dateTimeStamp xsd:dateTime",
        "xsd:dayTimeDuration xsd:duration",
        "rdf:langString rdf:PlainLiteral",
    ];
    let mut store = Store::default();
    for chain in chains {
        for pair in chain.split(' ').map(|name| store.set(name)).collect::<Vec<_>>().windows(2) {
            assert_eq!((pair[0].is_subset(&pair[1]), pair[1].is_subset(&pair[0])), (Ok(true), Ok(false)), "{chain}");
        }
    }
}

#[test]
fn facets_admit_and_refuse() {
    let cases = [
        ("where(rdf:PlainLiteral rdf:langRange 'de-DE')", "'a'@de-Latn-DE-1996", "'a'@de-x-DE"),
        ("where(rdf:PlainLiteral rdf:langRange '*')", "'a'@en", "'a'"),
        ("where(rdf:PlainLiteral rdf:langRange 'en')", "'a'@en-GB", "'a'@eng"),
        ("where(rdf:PlainLiteral xsd:length 1)", "'😀'@en", "'ab'"),
        (r"where(xsd:string ~ '\d\s\p{IsGreek}.')", "'٣ αx'", "'3 α\n'"),
        (
            "where(xsd:dateTime > '2000-01-01T00:00:00Z'dateTime)",
            "'2000-01-01T14:00:01'dateTime",
            "'2000-01-01T14:00:00'dateTime",
        ),
        ("where(xsd:duration > 'P1Y'duration)", "'P367D'duration", "'P366D'duration"),
        ("where(xsd:duration < '-P1M'duration)", "'-P32D'duration", "'-P31D'duration"),
    ];
    let mut store = Store::default();
    for (range, inside, outside) in cases {
        assert_eq!([inside, outside].map(|text| store.set(range).contains(&value(text))), [true, false], "{range}");
    }
}

#[test]
fn bad_facets_are_errors() {
    let ranges = [
        "xsd:string >= 'a'",
        "xsd:integer ~ '1'",
        "xsd:integer >= '1'float",
        "xsd:string xsd:length -1",
        "xsd:int >= 'a'QName",
    ];
    let patterns =
        ["(", "a)", "[a", "[]", "*", "a**", "a{2,1}", "a{,1}", "[b-a]", r"\q", r"\p{Xx}", r"\p{IsNone}", "\\"];
    for range in ranges.map(String::from).into_iter().chain(patterns.map(|pattern| format!("xsd:string ~ '{pattern}'")))
    {
        assert!(matches!(Store::default().try_set(&format!("where({range})")), Err(DataError::Facet(_))), "{range}");
    }
}

#[test]
fn explosive_patterns_meet_a_limit() {
    for pattern in ["[ab]*a[ab]{40}", "(a{1000}){1000}", "a{99999999999}", &"(".repeat(10_000)] {
        let outcome = Store::default().try_set(&format!("where(xsd:string ~ '{pattern}')"));
        assert!(matches!(outcome, Err(DataError::Limit(_))), "{pattern}");
    }
}

#[test]
fn nothing_follows_from_an_unknown_datatype_but_that_a_literal_is_itself() {
    let mut store = Store::default();
    let [kind, a, b, number] = ["xsd:QName", "of('a'QName)", "of('b'QName)", "xsd:integer"].map(|text| store.set(text));
    assert_eq!(a.is_subset(&kind), Ok(true));
    assert!(a.must_equal(&a) && !a.must_equal(&b) && !kind.must_equal(&kind));
    for (left, right) in [(&a, &b), (&a, &number), (&kind, &number), (&kind, &a)] {
        assert_eq!((left.is_subset(right), left.is_disjoint(right)), (Ok(false), Ok(false)));
    }
    assert!(kind.union(&kind.complement().unwrap()).unwrap().is_all());
    let both = a.union(&b).unwrap();
    assert_eq!([&a, &both, &kind].map(|set| set.count_up_to(9)), [1, 2, 9]);
    assert_eq!(can_differ(&[a.clone(), a.clone()], &[(0, 1)]), Ok(false));
    assert_eq!(can_differ(&[a.clone(), b.clone()], &[(0, 1)]), Ok(true));
    assert_eq!(can_differ(&[a, b, both], &[(0, 2), (1, 2)]), Ok(false));
}

#[test]
fn long_enumerations_and_deep_nesting_fit() {
    let mut store = Store::default();
    for datatype in ["string", "QName"] {
        let members: String = (0..5_000).map(|index| format!("'{index}'{datatype} ")).collect();
        let set = store.set(&format!("of({members})"));
        assert_eq!(set.complement().unwrap().complement().unwrap().count_up_to(MANY), 5_000);
    }
    let byte = store.terms.parse_range("xsd:byte");
    let deep = (0..100_000).fold(byte, |inner, _| store.terms.range(pincer_owl::DataRange::Not(inner)));
    assert_eq!(store.datatypes.range(&store.terms, deep).unwrap().count_up_to(MANY), 256);
}

#[test]
fn only_faulty_definitions_are_left_out() {
    let definitions = [
        ("digit and(small xsd:nonNegativeInteger)", true),
        ("small where(xsd:integer < 10)", true),
        ("small xsd:byte", false),
        ("xsd:string xsd:byte", false),
        ("hen not(egg)", false),
        ("egg or(hen digit)", false),
        ("farm and(hen xsd:boolean)", true),
        ("odd where(xsd:integer ~ '1')", false),
    ];
    let mut store = Store::default();
    let axioms = definitions.map(|(text, _)| store.terms.parse_axiom(&expand(&format!("DatatypeDefinition({text})"))));
    store.datatypes = Datatypes::new(&store.terms, &axioms);
    for (axiom, (text, is_fine)) in axioms.iter().zip(definitions) {
        let Axiom::DatatypeDefinition(datatype, range) = *axiom else { unreachable!() };
        assert_eq!(store.datatypes.check_definition(&store.terms, datatype, range).is_ok(), is_fine, "{text}");
    }
    assert_eq!(["digit", "farm", "odd"].map(|name| store.set(name).count_up_to(99)), [10, 2, 99]);
}

#[test]
fn a_large_clique_is_decided_by_matching() {
    let byte = Store::default().set("xsd:byte");
    for (nodes, fits) in [(256, true), (257, false)] {
        let unequal: Vec<_> = (0..nodes).flat_map(|right| (0..right).map(move |left| (left, right))).collect();
        assert_eq!(can_differ(&vec![byte.clone(); nodes], &unequal), Ok(fits));
    }
}
