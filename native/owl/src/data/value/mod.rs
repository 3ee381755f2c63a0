//! Single values, and their lexical forms.

mod duration;
mod moment;
mod number;
mod xml;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
pub(super) use duration::Duration;
pub(super) use moment::{Calendar, DAY, Fields, MAX_OFFSET, Moment, first_day, month_of, split_zone};
pub(super) use number::Number;

use super::datatype::{Datatype, OWL, RDF, XSD, abbreviated};
use super::pattern::Automaton;
use super::{DataError, Result, quoted};
use crate::{LiteralId, Terms};

pub(super) const WHITESPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// A value of a known datatype. Equality is OWL's identity; the order is arbitrary, but the same in every run.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub(super) Datum);

/// Values of different variants are never the same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Datum {
    Number(Number),
    /// The bits, with one pattern for NaN.
    Float(u32),
    Double(u64),
    Boolean(bool),
    String(Arc<str>),
    /// A string and its language tag.
    Tagged(Arc<(Box<str>, Box<str>)>),
    Uri(Arc<str>),
    Hex(Arc<[u8]>),
    Base64(Arc<[u8]>),
    Xml(Arc<str>),
    Moment(Arc<Moment>),
    Duration(Arc<Duration>),
}

impl Value {
    /// The value of a literal, or `None` if its datatype is unknown.
    pub fn from_literal(terms: &Terms, literal: LiteralId) -> Result<Option<Self>> {
        let literal = terms[literal];
        let (text, iri) = (&terms[literal.lexical], &terms[literal.datatype]);
        let value = match (literal.language, Datatype::from_iri(iri)) {
            (Some(tag), _) => is_text(text).then(|| Self(Datum::Tagged(Arc::new((text.into(), terms[tag].into()))))),
            (None, Some(datatype)) => Self::parse(text, datatype)?,
            (None, None) => return Ok(None),
        };
        value
            .map(Some)
            .ok_or_else(|| DataError::Literal(format!("{} is not a valid {}", quoted(text), abbreviated(iri))))
    }

    /// About how many bytes it takes, where that has no bound.
    #[doc(hidden)]
    pub fn size(&self) -> usize {
        match &self.0 {
            Datum::String(text) | Datum::Uri(text) | Datum::Xml(text) => text.len(),
            Datum::Tagged(tagged) => tagged.0.len(),
            Datum::Hex(bytes) | Datum::Base64(bytes) => bytes.len(),
            Datum::Number(Number::Big(big)) => ((big.numer().bits() + big.denom().bits()) / 8) as usize,
            _ => 0,
        }
    }

    /// A literal with this value.
    pub fn to_literal(&self, terms: &mut Terms) -> LiteralId {
        if let Datum::Tagged(tagged) = &self.0 {
            return terms.plain_literal(&tagged.0, &tagged.1);
        }
        let (namespace, name) = self.datatype();
        let datatype = terms.iri(&format!("{namespace}{name}"));
        terms.typed_literal(&self.to_string(), datatype)
    }

    /// The namespace and name of the datatype that goes with the lexical form.
    pub(super) fn datatype(&self) -> (&'static str, &'static str) {
        match &self.0 {
            Datum::Number(number) => match number.decimal_places() {
                Some(0) => (XSD, "integer"),
                Some(_) => (XSD, "decimal"),
                None => (OWL, "rational"),
            },
            Datum::Float(_) => (XSD, "float"),
            Datum::Double(_) => (XSD, "double"),
            Datum::Boolean(_) => (XSD, "boolean"),
            Datum::String(_) => (XSD, "string"),
            Datum::Tagged(_) => (RDF, "PlainLiteral"),
            Datum::Uri(_) => (XSD, "anyURI"),
            Datum::Hex(_) => (XSD, "hexBinary"),
            Datum::Base64(_) => (XSD, "base64Binary"),
            Datum::Xml(_) => (RDF, "XMLLiteral"),
            Datum::Moment(moment) => (XSD, moment.calendar.name()),
            Datum::Duration(_) => (XSD, "duration"),
        }
    }

    /// Nothing, if the text is malformed. White space is ignored around anything but text.
    fn parse(text: &str, datatype: Datatype) -> Result<Option<Self>> {
        let trimmed = text.trim_matches(WHITESPACE);
        Ok(match datatype {
            Datatype::Literal | Datatype::Real | Datatype::PlainLiteral | Datatype::LangString => None,
            Datatype::Rational => Number::parse_rational(trimmed)?.map(Self::from),
            Datatype::Decimal => Number::parse_scientific(trimmed)?.map(Self::from),
            Datatype::Integer(least, greatest) => Number::parse_integer(trimmed)?
                .filter(|integer| least.is_none_or(|least| *integer >= Number::wide(least)))
                .filter(|integer| greatest.is_none_or(|greatest| *integer <= Number::wide(greatest)))
                .map(Self::from),
            Datatype::Float => parse_float(trimmed).map(Self::float),
            Datatype::Double => parse_float(trimmed).map(Self::double),
            Datatype::Boolean => match trimmed {
                "true" | "1" => Some(Self(Datum::Boolean(true))),
                "false" | "0" => Some(Self(Datum::Boolean(false))),
                _ => None,
            },
            Datatype::String => is_text(text).then(|| Self::string(text)),
            Datatype::StringSubtype(subtype) => {
                (is_text(text) && Automaton::of_subtype(subtype).accepts(text)).then(|| Self::string(text))
            }
            Datatype::AnyUri => is_text(text).then(|| Self(Datum::Uri(text.into()))),
            Datatype::HexBinary => parse_hex(trimmed).map(|bytes| Self(Datum::Hex(bytes))),
            Datatype::Base64Binary => {
                BASE64.decode(text.replace(WHITESPACE, "")).ok().map(|bytes| Self(Datum::Base64(bytes.into())))
            }
            Datatype::XmlLiteral => xml::canonical(text).map(|xml| Self(Datum::Xml(xml.into()))),
            Datatype::Moment(calendar) => Moment::parse(calendar, trimmed)?.map(Self::from),
            Datatype::DateTimeStamp => {
                Moment::parse(Calendar::DateTime, trimmed)?.filter(|moment| moment.offset.is_some()).map(Self::from)
            }
            Datatype::YearMonthDuration if text.contains(['D', 'T']) => None,
            Datatype::DayTimeDuration if text.split('T').next().is_some_and(|date| date.contains(['Y', 'M'])) => None,
            Datatype::Duration | Datatype::YearMonthDuration | Datatype::DayTimeDuration => {
                Duration::parse(trimmed)?.map(Self::from)
            }
        })
    }

    pub(super) fn float(float: f32) -> Self {
        Self(Datum::Float(if float.is_nan() { f32::NAN } else { float }.to_bits()))
    }

    pub(super) fn double(double: f64) -> Self {
        Self(Datum::Double(if double.is_nan() { f64::NAN } else { double }.to_bits()))
    }

    pub(super) fn string(text: &str) -> Self {
        Self(Datum::String(text.into()))
    }

    pub(super) fn as_number(&self) -> Option<&Number> {
        if let Datum::Number(number) = &self.0 { Some(number) } else { None }
    }

    /// The characters of a string, tagged or not, or of an IRI.
    pub(super) fn as_text(&self) -> Option<&str> {
        match &self.0 {
            Datum::String(text) | Datum::Uri(text) => Some(text),
            Datum::Tagged(tagged) => Some(&tagged.0),
            _ => None,
        }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Self(Datum::Number(number))
    }
}

impl From<Moment> for Value {
    fn from(moment: Moment) -> Self {
        Self(Datum::Moment(Arc::new(moment)))
    }
}

impl From<Duration> for Value {
    fn from(duration: Duration) -> Self {
        Self(Datum::Duration(Arc::new(duration)))
    }
}

/// A lexical form, without datatype or language tag.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Datum::Number(number) => number.fmt(out),
            Datum::Float(bits) => out.write_str(&format!("{:?}", f32::from_bits(*bits)).replace("inf", "INF")),
            Datum::Double(bits) => out.write_str(&format!("{:?}", f64::from_bits(*bits)).replace("inf", "INF")),
            Datum::Boolean(truth) => truth.fmt(out),
            Datum::String(text) | Datum::Uri(text) | Datum::Xml(text) => out.write_str(text),
            Datum::Tagged(tagged) => out.write_str(&tagged.0),
            Datum::Hex(bytes) => bytes.iter().try_for_each(|byte| write!(out, "{byte:02X}")),
            Datum::Base64(bytes) => out.write_str(&BASE64.encode(bytes)),
            Datum::Moment(moment) => moment.fmt(out),
            Datum::Duration(duration) => duration.fmt(out),
        }
    }
}

/// Whether XML 1.1 allows each character.
pub(super) fn is_text(text: &str) -> bool {
    if text.is_ascii() { !text.contains('\0') } else { !text.contains(['\0', '\u{FFFE}', '\u{FFFF}']) }
}

/// Also takes `Infinity`, which is how the OWL API writes `INF`.
fn parse_float<T: FromStr>(text: &str) -> Option<T> {
    let is_special = text == "NaN" || matches!(text.trim_start_matches(['+', '-']), "INF" | "Infinity");
    let is_numeral = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E'));
    text.parse().ok().filter(|_| is_special || is_numeral)
}

fn parse_hex(text: &str) -> Option<Arc<[u8]>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    text.as_bytes().chunks(2).map(|pair| Some((digit(&pair[0])? * 16 + digit(pair.get(1)?)?) as u8)).collect()
}
