//! Equality and order: the partial ones of the operators, and the total one of `ORDER BY`.

use std::cmp::Ordering;

use oxrdf::Term;

use super::{Fault, Meaning, Outcome, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub(crate) fn holds(self, a: &Value, b: &Value) -> Outcome<bool> {
        let accepts = match self {
            Self::Equal => return a.equals(b),
            Self::Unequal => return a.equals(b).map(|is_equal| !is_equal),
            Self::Less => Ordering::is_lt,
            Self::AtMost => Ordering::is_le,
            Self::Greater => Ordering::is_gt,
            Self::AtLeast => Ordering::is_ge,
        };
        Ok(a.compare(b)?.is_some_and(accepts))
    }
}

/// By UTF-16 units, as in Java.
fn order_of_texts(a: &str, b: &str) -> Ordering {
    let shared = a.floor_char_boundary(a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count());
    a[shared..].encode_utf16().cmp(b[shared..].encode_utf16())
}

impl Value {
    /// Values of two kinds differ, but nothing is known of a literal that has no meaning.
    fn equals(&self, other: &Self) -> Outcome<bool> {
        use Meaning::*;
        match (&self.meaning, &other.meaning) {
            (Node | Tagged, _) | (_, Node | Tagged) => Ok(self.term == other.term),
            (Moment(a), Moment(b)) if a.calendar != b.calendar => Ok(false),
            (a, b) if matches!((a, b), (Unknown, _) | (_, Unknown)) || self.rank() == other.rank() => {
                Ok(self.compare(other)? == Some(Ordering::Equal))
            }
            _ => Ok(false),
        }
    }

    /// `None` beside NaN.
    fn compare(&self, other: &Self) -> Outcome<Option<Ordering>> {
        use Meaning::*;
        let order = match (&self.meaning, &other.meaning) {
            (Number(a), Number(b)) => return Ok(a.compare(b)),
            (Text, Text) | (Tagged, Tagged) if self.language() == other.language() => {
                Some(order_of_texts(self.spelling(), other.spelling()))
            }
            (Boolean(a), Boolean(b)) => Some(a.cmp(b)),
            (Moment(a), Moment(b)) if a.calendar == b.calendar => a.compare(b),
            (Duration(a), Duration(b)) => a.compare(*b),
            (Unknown, Unknown) if self.term == other.term => Some(Ordering::Equal),
            _ => None,
        };
        order.map(Some).ok_or(Fault::Undefined)
    }

    fn rank(&self) -> u8 {
        match self.meaning {
            Meaning::Node => u8::from(self.term.is_named_node()),
            Meaning::Number(_) => 2,
            Meaning::Moment(_) => 3,
            Meaning::Duration(_) => 4,
            Meaning::Boolean(_) => 5,
            Meaning::Text | Meaning::Tagged => 6,
            Meaning::Unknown => 7,
        }
    }

    /// A total order: by kind, by value and then by spelling. Strings go by their text first if `has_plain_strings`,
    /// and else by their language. That is how Jena sorts wherever its own order is transitive.
    pub(crate) fn order(&self, other: &Self, has_plain_strings: bool) -> Ordering {
        use Meaning::*;
        let by_value = match (&self.meaning, &other.meaning) {
            (Number(a), Number(b)) => a.order(b),
            (Moment(a), Moment(b)) => a.order(b),
            (Duration(a), Duration(b)) => a.mean_length().cmp(&b.mean_length()),
            (Boolean(a), Boolean(b)) => a.cmp(b),
            (Tagged, Tagged) if !has_plain_strings => self.language().cmp(&other.language()),
            _ => self.rank().cmp(&other.rank()),
        };
        fn kind(term: &Term) -> Option<(Option<&str>, &str)> {
            if let Term::Literal(it) = term { Some((it.language(), it.datatype().as_str())) } else { None }
        }
        by_value
            .then_with(|| order_of_texts(self.spelling(), other.spelling()))
            .then_with(|| kind(&self.term).cmp(&kind(&other.term)))
    }
}
