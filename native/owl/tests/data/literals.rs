use pincer_owl::Terms;
use pincer_owl::data::{DataError, Support, Value, support};

use crate::{try_value, value};

/// Each row has one value, and no two rows share it.
const VALUES: &[&[&str]] = &[
    &["1", "'+01'byte", "'1.000'decimal", "'3/3'owl:rational", "' 1 'positiveInteger", "'1.'decimal"],
    &["0", "'-0'nonNegativeInteger", "'.0'decimal"],
    &["'-0.05'decimal", "'-1/20'owl:rational", "'-0.0500000000000000000000000000000000000000000'decimal"],
    &[
        "'1/3'owl:rational",
        "'100000000000000000000000000000000000000000/300000000000000000000000000000000000000000'owl:rational",
    ],
    &["'18446744073709551615'unsignedLong", "'18446744073709551615.0'decimal"],
    &["'-9223372036854775808'long"],
    &["'1'float", "'10e-1'float", "'1.00000001'float"],
    &["'1'double"],
    &["'0'float"],
    &["'-0'float"],
    &["'NaN'double"],
    &["'INF'double", "'+INF'double", "'1e999'double", "'Infinity'double"],
    &["'-INF'float"],
    &["'true'boolean", "'1'boolean"],
    &["'a'", "'a'token", "'a@'rdf:PlainLiteral", "'a'NCName", "'a'language"],
    &["'a'@en", "'a@EN'rdf:PlainLiteral"],
    &["'a'anyURI"],
    &["'a 'anyURI"],
    &["'0aFF'hexBinary", "'0Aff'hexBinary"],
    &["'Cv8='base64Binary", "'C v8 ='base64Binary"],
    &["'2000-03-01T00:00:00Z'dateTime", "'2000-02-29T24:00:00-00:00'dateTimeStamp"],
    &["'2000-03-01T01:00:00+01:00'dateTime"],
    &["'2000-03-01T00:00:00'dateTime", "'2000-03-01T00:00:00.000'dateTime"],
    &["'-0044-03-15T12:00:09.25-14:00'dateTime"],
    &["'2000-03-01'date"],
    &["'00:00:00'time", "'24:00:00'time"],
    &["'12345Z'gYear"],
    &["'P1Y1M'duration", "'P13M'yearMonthDuration"],
    &["'-P1DT1H0.5S'duration", "'-PT25H0.50S'dayTimeDuration"],
    &["'P0M'yearMonthDuration", "'-PT0S'dayTimeDuration"],
    &[r#"'<a y="&#65;" x="1"/>'rdf:XMLLiteral"#, r#"'<a xmlns:n="u" x="1"  y="A" ></a>'rdf:XMLLiteral"#],
    &[r#"'<a xmlns="u" x="1" y="A"/>'rdf:XMLLiteral"#],
    &["'a &lt; b'rdf:XMLLiteral", "'a <![CDATA[<]]> b'rdf:XMLLiteral"],
];

#[test]
fn literals_are_compared_by_value() {
    let all =
        || VALUES.iter().enumerate().flat_map(|(row, texts)| texts.iter().map(move |text| (row, text, value(text))));
    for (left_row, left_text, left) in all() {
        for (right_row, right_text, right) in all() {
            assert_eq!(left == right, left_row == right_row, "{left_text} and {right_text}");
        }
    }
}

#[test]
fn values_become_literals_again() {
    let mut terms = Terms::new();
    for row in VALUES {
        let literal = value(row[0]).to_literal(&mut terms);
        assert_eq!(Value::from_literal(&terms, literal), Ok(Some(value(row[0]))), "{row:?}");
    }
}

#[test]
fn every_day_of_a_calendar_cycle_is_written_as_it_was_read() {
    let (mut terms, mut days) = (Terms::new(), 0);
    let date = terms.iri("http://www.w3.org/2001/XMLSchema#date");
    for (year, month, day) in (1800..2200).flat_map(|y| (1..=12).flat_map(move |m| (1..=31).map(move |d| (y, m, d)))) {
        let text = format!("{year}-{month:02}-{day:02}");
        let literal = terms.typed_literal(&text, date);
        if let Ok(value) = Value::from_literal(&terms, literal) {
            assert_eq!(value.unwrap().to_string(), text);
            days += 1;
        }
    }
    assert_eq!(days, 146_097);
}

#[test]
fn malformed_literals_are_errors() {
    let malformed = [
        ("integer", &["", "1.0", "1e3", "+", "1 2", "--1", "٣"][..]),
        ("byte", &["128", "-129"]),
        ("positiveInteger", &["0"]),
        ("decimal", &[".", "1e", "e3", "1e1.5", "1e2e3", "1.2.3", "1,5"]),
        ("owl:rational", &["1", "1/0", "1/-2", "1.5/2"]),
        ("owl:real", &["1"]),
        ("rdfs:Literal", &["a"]),
        ("double", &["", "inf", "nan", "-NaN", "1f", "0x1", "e5"]),
        ("boolean", &["True", "2"]),
        ("string", &["\0"]),
        ("token", &[" a", "a  b", "a\tb"]),
        ("NCName", &["a:b", "1a", ""]),
        ("language", &["abcdefghi"]),
        ("hexBinary", &["a", "+1", "é"]),
        ("base64Binary", &["A", "AB=="]),
        (
            "dateTime",
            &["2001-01-01", "2001-01-01T24:00:01", "2001-01-01T00:00:00+14:01", "2001-01-01T00:00:00.", "éééé"],
        ),
        ("dateTimeStamp", &["2001-01-01T00:00:00"]),
        ("date", &["1900-02-29", "01-01-01", "02001-01-01", "2001-13-01", "2001-1-1"]),
        ("time", &["00:60:00", "00:00:60", "00:00:001"]),
        ("duration", &["P", "PT", "P1YT", "P1M1Y", "P-1Y", "P1.5Y", "1Y", "P1S"]),
        ("yearMonthDuration", &["P1D"]),
        ("dayTimeDuration", &["P1M"]),
        ("rdf:XMLLiteral", &["<a>", "<a></b>", "</a>", "a & b", "&nbsp;", "<a", r#"<a x="1" x="1"/>"#]),
    ];
    for (datatype, texts) in malformed {
        for text in texts {
            assert!(
                matches!(try_value(&format!("'{text}'{datatype}")), Err(DataError::Literal(_))),
                "{text} {datatype}"
            );
        }
    }
    assert_eq!(try_value("'x\n'int").unwrap_err().to_string(), r#""x\n" is not a valid xsd:int"#);
}

#[test]
fn a_decimal_may_have_an_exponent() {
    for (short, long) in [("1e-05", "0.00001"), ("-2.5E+3", "-2500"), (".5e0", "0.5"), ("0e9", "0")] {
        assert_eq!(value(&format!("'{short}'decimal")), value(&format!("'{long}'decimal")));
    }
    for exponent in ["20000", "-20000", "-9223372036854775808", "99999999999999999999"] {
        assert!(matches!(try_value(&format!("'1e{exponent}'decimal")), Err(DataError::Limit(_))), "{exponent}");
    }
}

#[test]
fn huge_literals_meet_a_limit() {
    for text in ["9".repeat(100_000), "'99999999999999999999'gYear".into(), "'P99999999999999999999Y'duration".into()] {
        assert!(matches!(try_value(&text), Err(DataError::Limit(_))));
    }
}

#[test]
fn datatypes_are_in_the_map_outside_it_or_unknown() {
    let of = |name: &str| support(&format!("http://www.w3.org/2001/XMLSchema#{name}"));
    assert_eq!(["dateTime", "date", "QName"].map(of), [Support::InMap, Support::OutsideMap, Support::Unknown]);
    assert_eq!(try_value("'anything'QName"), Ok(None));
}
