//! Values, value sets and built-ins, through the public interface.

mod algebra;
mod builtins;
mod literals;
mod sets;

use pincer_owl::Terms;
use pincer_owl::data::{DataError, Datatypes, Value, ValueSet};
use pincer_testing::Parse;

/// Expands `'text'type` to a literal of that XML Schema type, and shortens the names of data ranges and facets.
fn expand(text: &str) -> String {
    let mut out = String::new();
    for (index, part) in text.split('\'').enumerate() {
        if index % 2 == 1 {
            out += &format!("\"{}\"", part.replace('\\', r"\\").replace('"', "\\\""));
            continue;
        }
        if index > 0 && part.starts_with(char::is_alphabetic) {
            out += if part.split([' ', ')']).next().unwrap().contains(':') { "^^" } else { "^^xsd:" };
        }
        let short = [
            ("and(", "DataIntersectionOf("),
            ("or(", "DataUnionOf("),
            ("not(", "DataComplementOf("),
            ("of(", "DataOneOf("),
            ("where(", "DatatypeRestriction("),
            (">=", "xsd:minInclusive"),
            ("<=", "xsd:maxInclusive"),
            (">", "xsd:minExclusive"),
            ("<", "xsd:maxExclusive"),
            ("~", "xsd:pattern"),
        ];
        out += &short.iter().fold(part.to_owned(), |part, (short, long)| part.replace(short, long));
    }
    out
}

fn try_value(text: &str) -> Result<Option<Value>, DataError> {
    let mut terms = Terms::new();
    let literal = terms.parse_literal(&expand(text));
    let value = Value::from_literal(&terms, literal);
    assert_eq!(pincer_owl::data::check_literal(&terms, literal).is_ok(), value.is_ok());
    value
}

fn value(text: &str) -> Value {
    try_value(text).unwrap().unwrap()
}

#[derive(Default)]
struct Store {
    terms: Terms,
    datatypes: Datatypes,
}

impl Store {
    fn try_set(&mut self, text: &str) -> Result<ValueSet, DataError> {
        let range = self.terms.parse_range(&expand(text));
        self.datatypes.range(&self.terms, range)
    }

    fn set(&mut self, text: &str) -> ValueSet {
        self.try_set(text).unwrap_or_else(|error| panic!("{text}: {error}"))
    }
}
