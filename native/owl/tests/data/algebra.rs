//! Random sets and graphs, held against brute force.

use pincer_owl::data::{ValueSet, can_differ};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::{Store, value};

const ATOMS: &[&str] = &[
    "rdfs:Literal",
    "xsd:decimal",
    "xsd:boolean",
    "xsd:string",
    "xsd:NCName",
    "rdf:PlainLiteral",
    "xsd:dayTimeDuration",
    "where(xsd:integer >= 0 <= 3)",
    "where(xsd:integer > 1)",
    "where(owl:real < 2)",
    "where(owl:rational >= '1.5'decimal <= 2)",
    "where(xsd:float >= '0'float <= '0'float)",
    "where(xsd:float < '1'float)",
    "where(xsd:string ~ '[ab]{0,2}')",
    "where(xsd:string ~ 'a*')",
    "where(rdf:PlainLiteral ~ '.*b')",
    "where(rdf:PlainLiteral xsd:maxLength 1)",
    "where(rdf:PlainLiteral rdf:langRange 'en')",
    "where(rdf:PlainLiteral rdf:langRange '*-gb')",
    "where(xsd:yearMonthDuration >= 'P0M'duration <= 'P2M'duration)",
    "where(xsd:duration > 'P30D'duration)",
    "of(1 2 'a' 'true'boolean)",
    "of('1.5'decimal 'ab' 'a'@en '0'float)",
    "of('P1M'duration)",
    "of(3)",
];

/// Has every member of the finite atoms, and some of the others.
const PROBES: &str = "-1 0 1 2 3 4 '1.5'decimal '5/3'owl:rational 'true'boolean 'false'boolean '0'float '-0'float \
    'NaN'float '' 'a' 'b' 'aa' 'ab' 'ba' 'bb' 'aaa' '1b' 'a'@en 'b'@en-gb 'ab'@cy-gb 'a'anyURI 'P0M'duration \
    'P1M'duration 'P2M'duration 'P31D'duration";

/// A data range, and the probes that it holds as a bit mask.
fn range() -> impl Strategy<Value = (String, u64)> {
    let atoms: Vec<_> = ATOMS.iter().map(|&atom| (atom.to_owned(), mask(&Store::default().set(atom)))).collect();
    select(atoms).prop_recursive(4, 12, 2, |inner| {
        (inner.clone(), inner, 0..4).prop_map(|((a, in_a), (b, in_b), operator)| match operator {
            0 => (format!("and({a} {b})"), in_a & in_b),
            1 => (format!("or({a} {b})"), in_a | in_b),
            2 => (format!("and({a} not({b}))"), in_a & !in_b),
            _ => (format!("not({a})"), in_a ^ mask(&ValueSet::all())),
        })
    })
}

fn mask(set: &ValueSet) -> u64 {
    PROBES.split(' ').fold(0, |mask, probe| mask << 1 | u64::from(set.contains(&value(probe))))
}

/// A pattern, and its words of up to four letters.
fn pattern() -> impl Strategy<Value = (String, Vec<String>)> {
    let leaves = [("a", vec!["a"]), ("b", vec!["b"]), ("[ab]", vec!["a", "b"]), ("", vec![""])];
    let leaves = leaves.map(|(pattern, words)| (pattern.to_owned(), words.into_iter().map(String::from).collect()));
    select(leaves.to_vec()).prop_recursive(4, 10, 2, |inner| {
        (inner.clone(), inner, 0..4).prop_map(|((a, in_a), (b, in_b), operator): ((String, Vec<String>), _, _)| {
            let optional = [in_a.clone(), vec![String::new()]].concat();
            match operator {
                0 => (format!("({a}|{b})"), [in_a, in_b].concat()),
                1 => (format!("{a}{b}"), joined(&in_a, &in_b)),
                2 => (format!("({a}){{1,2}}"), joined(&in_a, &optional)),
                _ => (format!("({a})*"), (0..4).fold(optional.clone(), |words, _| joined(&words, &optional))),
            }
        })
    })
}

/// The concatenations of up to four letters.
fn joined(left: &[String], right: &[String]) -> Vec<String> {
    let all = left.iter().flat_map(|left| right.iter().map(move |right| format!("{left}{right}")));
    all.filter(|word| word.len() <= 4).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn operations_agree_with_membership((a, in_a) in range(), (b, _) in range()) {
        let mut store = Store::default();
        let set = store.set(&a);
        prop_assert_eq!(mask(&set), in_a);
        if let Some(values) = set.values(100) {
            prop_assert_eq!((values.len() as u64, set.count_up_to(100)), (in_a.count_ones().into(), in_a.count_ones().into()));
            prop_assert!(values.iter().all(|value| set.contains(value)));
        }
        let (left, right) = (format!("and({a} {b})"), format!("and({a} not({b}))"));
        let rebuilt = store.set(&format!("or({left} {right})"));
        prop_assert_eq!((set.is_subset(&rebuilt), rebuilt.is_subset(&set)), (Ok(true), Ok(true)));
        let sizes = [left, right].map(|part| store.set(&part).count_up_to(100));
        prop_assert_eq!((sizes[0] + sizes[1]).min(100), set.count_up_to(100));
    }

    #[test]
    fn an_unknown_datatype_may_be_anything((a, in_a) in range(), (b, in_b) in range()) {
        let set = Store::default().set(&format!("or(and(unknown {a}) and(not(unknown) {b}))"));
        prop_assert_eq!(mask(&set), in_a & in_b);
        prop_assert_eq!(mask(&set.complement().unwrap()), (in_a | in_b) ^ mask(&ValueSet::all()));
    }

    #[test]
    fn automata_accept_what_patterns_denote((a, in_a) in pattern(), (b, in_b) in pattern(), shortest in 0usize..4) {
        let range = format!("and(where(xsd:string ~ '{a}' xsd:minLength {shortest} xsd:maxLength 4) not(where(xsd:string ~ '{b}')))");
        let mut expected = joined(&in_a, &[String::new()]);
        expected.retain(|word| word.len() >= shortest && !in_b.contains(word));
        let set = Store::default().set(&range);
        prop_assert_eq!(set.count_up_to(100), expected.len() as u64);
        prop_assert_eq!(set.values(100).unwrap().iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn inequalities_agree_with_search(choices in vec(vec(0usize..3, 1..5), 7), mut unequal in vec((0usize..7, 0usize..7), 0..20)) {
        unequal.retain(|(left, right)| left != right);
        let mut store = Store::default();
        let sets: Vec<_> = choices.iter().map(|list| store.set(&format!("of({})", list.iter().map(|n| format!("{n} ")).collect::<String>()))).collect();
        let expected = (0..3usize.pow(7)).any(|code| {
            let colour = |node: usize| code / 3usize.pow(node as u32) % 3;
            (0..7).all(|node| choices[node].contains(&colour(node))) && unequal.iter().all(|&(a, b)| colour(a) != colour(b))
        });
        prop_assert_eq!(can_differ(&sets, &unequal), Ok(expected));
    }
}
