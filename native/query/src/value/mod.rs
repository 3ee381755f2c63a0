//! What expressions compute with: RDF terms, each with its meaning, and the operators and functions on them.
//!
//! They follow Jena 3.17, which ROBOT runs, down to the spelling of results. `docs/sparql.md` lists the departures.

mod cast;
mod compare;
mod function;
mod number;
mod regex;
mod text;
mod time;

use std::rc::Rc;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, NamedNodeRef, Term};
use pincer_reasoner::Error;

pub(crate) use self::cast::is_cast;
pub(crate) use self::compare::Comparison;
pub(crate) use self::function::{Function, Library};
pub(crate) use self::number::{Arithmetic, Number};
pub(crate) use self::regex::Regexes;
pub(crate) use self::text::check_length;
use self::time::{Calendar, Duration, Moment};

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
const STRING_TYPES: [&str; 7] = ["string", "normalizedString", "token", "language", "Name", "NCName", "NMTOKEN"];

/// Why an expression has no value.
#[derive(Debug)]
pub(crate) enum Fault {
    Unbound,
    /// An operator is not defined for its operands.
    Undefined,
    /// This one ends the query.
    Fatal(Box<Error>),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Fatal(Box::new(error))
    }
}

pub(crate) type Outcome<T = Rc<Value>> = Result<T, Fault>;

#[derive(Debug)]
enum Meaning {
    /// An IRI or a blank node.
    Node,
    Text,
    /// A string with a language tag.
    Tagged,
    Boolean(bool),
    Number(Number),
    Moment(Moment),
    Duration(Duration),
    /// A literal of an unknown datatype, or with a spelling that its datatype lacks.
    Unknown,
}

/// It keeps the spelling and the datatype that it came with.
#[derive(Debug)]
pub(crate) struct Value {
    pub(crate) term: Term,
    meaning: Meaning,
}

impl Value {
    pub(crate) fn new(term: impl Into<Term>) -> Rc<Self> {
        let term = term.into();
        let meaning = match &term {
            Term::Literal(literal) if literal.language().is_some() => Meaning::Tagged,
            Term::Literal(literal) => meaning_of(literal).unwrap_or(Meaning::Unknown),
            _ => Meaning::Node,
        };
        Rc::new(Self { term, meaning })
    }

    pub(crate) fn boolean(truth: bool) -> Rc<Self> {
        thread_local!(static BOTH: [Rc<Value>; 2] = [false, true].map(|it| Value::new(Literal::from(it))));
        BOTH.with(|both| Rc::clone(&both[usize::from(truth)]))
    }

    pub(crate) fn string(text: impl Into<String>) -> Rc<Self> {
        Rc::new(Self { term: Literal::new_simple_literal(text).into(), meaning: Meaning::Text })
    }

    pub(crate) fn number(number: Number) -> Rc<Self> {
        let term = Literal::new_typed_literal(number.to_string(), number.datatype()).into();
        Rc::new(Self { term, meaning: Meaning::Number(number) })
    }

    fn typed(text: impl Into<String>, datatype: impl Into<NamedNode>) -> Rc<Self> {
        Self::new(Literal::new_typed_literal(text, datatype))
    }

    fn literal(&self) -> Outcome<&Literal> {
        if let Term::Literal(literal) = &self.term { Ok(literal) } else { Err(Fault::Undefined) }
    }

    fn has_datatype(&self, datatype: NamedNodeRef) -> bool {
        self.literal().is_ok_and(|literal| literal.datatype() == datatype)
    }

    fn language(&self) -> Option<&str> {
        self.literal().ok()?.language()
    }

    /// An IRI, a lexical form, or the label of a blank node.
    pub(crate) fn spelling(&self) -> &str {
        match &self.term {
            Term::NamedNode(name) => name.as_str(),
            Term::BlankNode(blank) => blank.as_str(),
            Term::Literal(literal) => literal.value(),
        }
    }

    /// As `STR` gives it.
    fn str(&self) -> Outcome<&str> {
        if self.term.is_blank_node() { Err(Fault::Undefined) } else { Ok(self.spelling()) }
    }

    /// As `GROUP_CONCAT` takes it.
    pub(crate) fn listed(&self) -> Outcome<&str> {
        match self.meaning {
            Meaning::Boolean(truth) => Ok(if truth { "true" } else { "false" }),
            _ => self.str(),
        }
    }

    /// Of a string, with or without a language.
    fn text(&self) -> Outcome<&str> {
        if matches!(self.meaning, Meaning::Tagged) { Ok(self.spelling()) } else { self.plain_text() }
    }

    pub(crate) fn plain_text(&self) -> Outcome<&str> {
        if matches!(self.meaning, Meaning::Text) { Ok(self.spelling()) } else { Err(Fault::Undefined) }
    }

    pub(crate) fn as_number(&self) -> Outcome<&Number> {
        if let Meaning::Number(number) = &self.meaning { Ok(number) } else { Err(Fault::Undefined) }
    }

    /// Whether it is a literal of a known datatype that lacks this spelling.
    pub(crate) fn is_misspelt(&self) -> bool {
        let is_known = |it: &Literal| it.datatype() != xsd::ANY_URI && is_cast(&it.datatype().into_owned());
        matches!(self.meaning, Meaning::Unknown) && self.literal().is_ok_and(is_known)
    }

    /// Whether it is a finite number, a truth value or a moment.
    pub(crate) fn is_quantity(&self) -> bool {
        match &self.meaning {
            Meaning::Number(number) => number.to_exact().is_ok(),
            Meaning::Boolean(_) | Meaning::Moment(_) => !self.spelling().starts_with('-'),
            _ => false,
        }
    }

    /// The effective Boolean value.
    pub(crate) fn truth(&self) -> Outcome<bool> {
        match &self.meaning {
            Meaning::Boolean(truth) => Ok(*truth),
            Meaning::Number(number) => Ok(number.is_true()),
            _ => Ok(!self.text()?.is_empty()),
        }
    }

    /// One spelling for all the literals that OWL takes for this value, if there can be several.
    pub(crate) fn canonical(&self) -> Option<Rc<Self>> {
        match &self.meaning {
            Meaning::Text => Some(Self::string(self.spelling())),
            Meaning::Boolean(truth) => Some(Self::boolean(*truth)),
            Meaning::Number(Number::Integer(exact)) => Some(Self::number(Number::Decimal(exact.clone()))),
            Meaning::Number(number) => Some(Self::number(number.clone())),
            Meaning::Moment(moment) => Some(moment.value()),
            _ => None,
        }
    }

    pub(crate) fn compute(&self, operator: Arithmetic, other: &Self) -> Outcome {
        use Arithmetic::{Add, Multiply, Subtract};
        match (&self.meaning, operator, &other.meaning) {
            (Meaning::Number(a), _, Meaning::Number(b)) => a.compute(operator, b).map(Self::number),
            (Meaning::Text, Add, Meaning::Text) => text::join(&[self, other]).map(Self::string),
            (Meaning::Moment(a), Subtract, Meaning::Moment(b)) => a.since(b),
            (Meaning::Moment(moment), Add, Meaning::Duration(duration))
            | (Meaning::Duration(duration), Add, Meaning::Moment(moment)) => moment.shifted(*duration),
            (Meaning::Moment(moment), Subtract, Meaning::Duration(duration)) => moment.shifted(duration.negated()?),
            (Meaning::Duration(duration), Multiply, Meaning::Number(factor)) => duration.times(factor),
            (Meaning::Duration(a), Add | Subtract, Meaning::Duration(b)) => {
                let shared = [xsd::DAY_TIME_DURATION, xsd::YEAR_MONTH_DURATION]
                    .into_iter()
                    .find(|&datatype| self.has_datatype(datatype) && other.has_datatype(datatype));
                a.plus(if operator == Add { *b } else { b.negated()? }, shared.unwrap_or(xsd::DURATION))
            }
            _ => Err(Fault::Undefined),
        }
    }
}

fn meaning_of(literal: &Literal) -> Option<Meaning> {
    let datatype = literal.datatype().as_str().strip_prefix(XSD)?;
    let text = literal.value().trim_matches([' ', '\t', '\n', '\r']);
    Some(match (datatype, text) {
        _ if STRING_TYPES.contains(&datatype) => Meaning::Text,
        ("boolean", "true" | "1") => Meaning::Boolean(true),
        ("boolean", "false" | "0") => Meaning::Boolean(false),
        _ => match Calendar::of(datatype) {
            Some(calendar) => Meaning::Moment(Moment::parse(calendar, text)?),
            None => Number::parse(datatype, text)
                .map(Meaning::Number)
                .or_else(|| Duration::parse(datatype, text).map(Meaning::Duration))?,
        },
    })
}
