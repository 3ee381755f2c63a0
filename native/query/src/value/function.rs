//! The functions that need the values of all their arguments.

use std::cell::{OnceCell, RefCell};
use std::ops::RangeInclusive;
use std::rc::Rc;

use md5::{Digest, Md5};
use oxiri::Iri;
use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, Literal, NamedNode, Term};
use oxsdatatypes::DateTime;
use sha1::Sha1;
use sha2::{Sha256, Sha384, Sha512};

use super::time::{Duration, Field, split_zone};
use super::{Fault, Meaning, Number, Outcome, Regexes, Value, cast, text};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Plus,
    Minus,
    Str,
    Lang,
    LangMatches,
    Datatype,
    Iri,
    Rand,
    Abs,
    Ceil,
    Floor,
    Round,
    Concat,
    Substr,
    StrLen,
    Replace,
    UCase,
    LCase,
    EncodeForUri,
    Contains,
    StrStarts,
    StrEnds,
    StrBefore,
    StrAfter,
    Field(Field),
    Timezone,
    Tz,
    Now,
    Uuid,
    StrUuid,
    Md5,
    Sha1,
    Sha256,
    Sha384,
    Sha512,
    StrLang,
    StrDt,
    SameTerm,
    IsIri,
    IsBlank,
    IsLiteral,
    IsNumeric,
    Regex,
    Cast(NamedNode),
}

impl Function {
    /// With the keyword of each, and how many arguments it takes.
    pub(crate) const BUILT_IN: [(&str, Self, RangeInclusive<usize>); 48] = [
        ("STR", Self::Str, 1..=1),
        ("LANG", Self::Lang, 1..=1),
        ("LANGMATCHES", Self::LangMatches, 2..=2),
        ("DATATYPE", Self::Datatype, 1..=1),
        ("IRI", Self::Iri, 1..=1),
        ("URI", Self::Iri, 1..=1),
        ("RAND", Self::Rand, 0..=0),
        ("ABS", Self::Abs, 1..=1),
        ("CEIL", Self::Ceil, 1..=1),
        ("FLOOR", Self::Floor, 1..=1),
        ("ROUND", Self::Round, 1..=1),
        ("CONCAT", Self::Concat, 0..=usize::MAX),
        ("SUBSTR", Self::Substr, 2..=3),
        ("STRLEN", Self::StrLen, 1..=1),
        ("REPLACE", Self::Replace, 3..=4),
        ("UCASE", Self::UCase, 1..=1),
        ("LCASE", Self::LCase, 1..=1),
        ("ENCODE_FOR_URI", Self::EncodeForUri, 1..=1),
        ("CONTAINS", Self::Contains, 2..=2),
        ("STRSTARTS", Self::StrStarts, 2..=2),
        ("STRENDS", Self::StrEnds, 2..=2),
        ("STRBEFORE", Self::StrBefore, 2..=2),
        ("STRAFTER", Self::StrAfter, 2..=2),
        ("YEAR", Self::Field(Field::Year), 1..=1),
        ("MONTH", Self::Field(Field::Month), 1..=1),
        ("DAY", Self::Field(Field::Day), 1..=1),
        ("HOURS", Self::Field(Field::Hour), 1..=1),
        ("MINUTES", Self::Field(Field::Minute), 1..=1),
        ("SECONDS", Self::Field(Field::Second), 1..=1),
        ("TIMEZONE", Self::Timezone, 1..=1),
        ("TZ", Self::Tz, 1..=1),
        ("NOW", Self::Now, 0..=0),
        ("UUID", Self::Uuid, 0..=0),
        ("STRUUID", Self::StrUuid, 0..=0),
        ("MD5", Self::Md5, 1..=1),
        ("SHA1", Self::Sha1, 1..=1),
        ("SHA256", Self::Sha256, 1..=1),
        ("SHA384", Self::Sha384, 1..=1),
        ("SHA512", Self::Sha512, 1..=1),
        ("STRLANG", Self::StrLang, 2..=2),
        ("STRDT", Self::StrDt, 2..=2),
        ("sameTerm", Self::SameTerm, 2..=2),
        ("isIRI", Self::IsIri, 1..=1),
        ("isURI", Self::IsIri, 1..=1),
        ("isBLANK", Self::IsBlank, 1..=1),
        ("isLITERAL", Self::IsLiteral, 1..=1),
        ("isNUMERIC", Self::IsNumeric, 1..=1),
        ("REGEX", Self::Regex, 2..=3),
    ];

    /// Whether two calls with the same arguments can differ.
    pub(crate) fn is_random(&self) -> bool {
        matches!(self, Self::Rand | Self::Uuid | Self::StrUuid)
    }
}

/// A search may have to compile its pattern, or backtrack.
const SEARCH_STEPS: usize = 256;

/// What the functions share during one query.
pub(crate) struct Library {
    base: Option<Iri<String>>,
    now: OnceCell<Rc<Value>>,
    regexes: RefCell<Regexes>,
    /// The first text of which `IRI` could make none.
    pub(crate) bad_iri: OnceCell<String>,
}

impl Library {
    pub(crate) fn new(base: Option<Iri<String>>) -> Self {
        Self { base, now: OnceCell::new(), regexes: RefCell::default(), bad_iri: OnceCell::new() }
    }

    /// The parser has checked the number of arguments. A long call makes use of `tick`.
    pub(crate) fn call(&self, function: &Function, all: &[Rc<Value>], tick: &dyn Fn(usize) -> Outcome<()>) -> Outcome {
        use Function::*;
        let truth = |truth: bool| Ok(Value::boolean(truth));
        let number = |operation: fn(&Number) -> Number| all[0].as_number().map(operation).map(Value::number);
        // An integer is not even respelled.
        let rounded = |operation| match all[0].as_number()? {
            Number::Integer(_) => Ok(Rc::clone(&all[0])),
            _ => number(operation),
        };
        let digest = |hash: fn(&str) -> String| text::simple(&all[0]).map(hash).map(Value::string);
        let search = |test: fn(&str, &str) -> bool| text::pair(&all[0], &all[1]).and_then(|(a, b)| truth(test(a, b)));
        match function {
            Plus => all[0].as_number().map(|_| Rc::clone(&all[0])),
            Minus => number(Number::negated),
            Abs => number(Number::abs),
            Ceil => rounded(Number::ceiling),
            Floor => rounded(Number::floor),
            Round => rounded(Number::round),
            Rand => Ok(Value::number(Number::Double(rand::random()))),
            Str => all[0].str().map(Value::string),
            Lang => Ok(Value::string(all[0].literal()?.language().unwrap_or_default())),
            LangMatches => truth(text::language_matches(all[0].literal()?.value(), all[1].text()?)),
            Datatype => Ok(Value::new(all[0].literal()?.datatype())),
            Iri => self.iri(&all[0]),
            Concat => text::concat(all),
            Substr => text::substring(&all[0], &all[1], all.get(2)),
            StrLen => Ok(Value::number(Number::count(all[0].text()?.chars().count()))),
            UCase => text::like(&all[0], &all[0].text()?.to_uppercase()),
            LCase => text::like(&all[0], &all[0].text()?.to_lowercase()),
            EncodeForUri => text::encode_for_uri(&all[0]),
            Contains => search(|whole, part| whole.contains(part)),
            StrStarts => search(|whole, part| whole.starts_with(part)),
            StrEnds => search(|whole, part| whole.ends_with(part)),
            StrBefore | StrAfter => text::beside(&all[0], &all[1], *function == StrAfter),
            Regex => {
                let flags = all.get(2).map_or(Ok(""), |flags| flags.plain_text())?;
                tick(SEARCH_STEPS)?;
                truth(self.regexes.borrow_mut().is_match(all[0].text()?, all[1].plain_text()?, flags)?)
            }
            Replace => {
                let flags = all.get(3).map_or(Ok(""), |flags| flags.text())?;
                tick(SEARCH_STEPS)?;
                let texts = [all[0].text()?, all[1].text()?, all[2].text()?, flags];
                text::like(&all[0], &self.regexes.borrow_mut().replace(texts, &|| tick(SEARCH_STEPS))?)
            }
            Field(_) | Timezone | Tz => match (function, &all[0].meaning, all[0].spelling().trim()) {
                (Field(field), Meaning::Moment(moment), text) => moment.field(text, *field),
                (Field(field), Meaning::Duration(_), text) => Duration::field(text, *field),
                (Timezone, Meaning::Moment(moment), _) => moment.timezone(),
                (Tz, Meaning::Moment(_), text) => Ok(Value::string(split_zone(text).1)),
                _ => Err(Fault::Undefined),
            },
            Now => Ok(Rc::clone(self.now.get_or_init(|| Value::typed(DateTime::now().to_string(), xsd::DATE_TIME)))),
            Uuid => Ok(Value::new(NamedNode::new_unchecked(format!("urn:uuid:{}", uuid())))),
            StrUuid => Ok(Value::string(uuid())),
            Md5 => digest(hash::<self::Md5>),
            Sha1 => digest(hash::<self::Sha1>),
            Sha256 => digest(hash::<self::Sha256>),
            Sha384 => digest(hash::<self::Sha384>),
            Sha512 => digest(hash::<self::Sha512>),
            StrLang => Literal::new_language_tagged_literal(all[0].plain_text()?, all[1].plain_text()?)
                .map_or(Err(Fault::Undefined), |literal| Ok(Value::new(literal))),
            StrDt => match &all[1].term {
                Term::NamedNode(datatype) => Ok(Value::typed(all[0].plain_text()?, datatype.clone())),
                _ => Err(Fault::Undefined),
            },
            SameTerm => truth(all[0].term == all[1].term),
            IsIri => truth(all[0].term.is_named_node()),
            IsBlank => truth(all[0].term.is_blank_node()),
            IsLiteral => truth(all[0].term.is_literal()),
            IsNumeric => truth(all[0].as_number().is_ok()),
            Cast(datatype) => cast::cast(&all[0], datatype),
        }
    }

    /// A label that no node of the ontology has.
    pub(crate) fn blank_node(number: u64) -> Rc<Value> {
        Value::new(BlankNode::new_unchecked(format!("new.{number}")))
    }

    fn iri(&self, value: &Rc<Value>) -> Outcome {
        if value.term.is_named_node() {
            return Ok(Rc::clone(value));
        }
        let text = text::simple(value)?;
        let iri = self.base.as_ref().map_or_else(|| Iri::parse(text.to_owned()), |base| base.resolve(text));
        let Ok(iri) = iri else {
            self.bad_iri.get_or_init(|| text.chars().take(100).collect());
            return Err(Fault::Undefined);
        };
        Ok(Value::new(NamedNode::new_unchecked(iri.into_inner())))
    }
}

fn hash<D: Digest>(text: &str) -> String {
    hex::encode(D::digest(text))
}

/// Of version 4: random but for the bits of the version and the variant.
fn uuid() -> String {
    let digits = format!("{:032x}", rand::random::<u128>() & !(0xF << 76 | 0x3 << 62) | 0x4 << 76 | 0x2 << 62);
    [0..8, 8..12, 12..16, 16..20, 20..32].map(|group| &digits[group]).join("-")
}
