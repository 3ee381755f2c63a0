//! The datatypes whose meaning is known.

use super::value::Calendar;

pub(super) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(super) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(super) const OWL: &str = "http://www.w3.org/2002/07/owl#";
const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";

/// How much is known of a datatype.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    /// `rdfs:Literal`, or a member of the OWL 2 datatype map.
    InMap,
    /// Outside OWL 2 DL, but understood as XML Schema or RDF defines it.
    OutsideMap,
    /// Opaque, unless the ontology defines it.
    Unknown,
}

/// How much is known of the datatype with this IRI.
pub fn support(datatype: &str) -> Support {
    match Datatype::from_iri(datatype) {
        None => Support::Unknown,
        Some(Datatype::Moment(Calendar::DateTime)) => Support::InMap,
        Some(
            Datatype::Moment(_)
            | Datatype::LangString
            | Datatype::Duration
            | Datatype::YearMonthDuration
            | Datatype::DayTimeDuration,
        ) => Support::OutsideMap,
        Some(_) => Support::InMap,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Datatype {
    Literal,
    Real,
    Rational,
    Decimal,
    /// With its least and greatest member.
    Integer(Option<i128>, Option<i128>),
    Float,
    Double,
    Boolean,
    PlainLiteral,
    LangString,
    String,
    StringSubtype(StringSubtype),
    AnyUri,
    HexBinary,
    Base64Binary,
    XmlLiteral,
    Moment(Calendar),
    DateTimeStamp,
    Duration,
    YearMonthDuration,
    DayTimeDuration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StringSubtype {
    Normalized,
    Token,
    Language,
    Name,
    NcName,
    NmToken,
}

impl StringSubtype {
    pub(super) const COUNT: usize = Self::NmToken as usize + 1;

    pub(super) fn pattern(self) -> &'static str {
        match self {
            Self::Normalized => r"[^\t\n\r]*",
            Self::Token => r"(\S+( \S+)*)?",
            Self::Language => "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
            Self::Name => r"\i\c*",
            Self::NcName => r"[\i-[:]][\c-[:]]*",
            Self::NmToken => r"\c+",
        }
    }
}

impl Datatype {
    pub(super) fn from_iri(iri: &str) -> Option<Self> {
        let (namespace, name) = iri.split_at(iri.rfind('#')? + 1);
        match (namespace, name) {
            (XSD, _) => Self::from_xsd(name),
            (RDF, "PlainLiteral") => Some(Self::PlainLiteral),
            (RDF, "langString") => Some(Self::LangString),
            (RDF, "XMLLiteral") => Some(Self::XmlLiteral),
            (RDFS, "Literal") => Some(Self::Literal),
            (OWL, "real") => Some(Self::Real),
            (OWL, "rational") => Some(Self::Rational),
            _ => None,
        }
    }

    fn from_xsd(name: &str) -> Option<Self> {
        let signed = |bits: u32| Self::Integer(Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
        let unsigned = |bits: u32| Self::Integer(Some(0), Some((1 << bits) - 1));
        Some(match name {
            "decimal" => Self::Decimal,
            "integer" => Self::Integer(None, None),
            "nonNegativeInteger" => Self::Integer(Some(0), None),
            "positiveInteger" => Self::Integer(Some(1), None),
            "nonPositiveInteger" => Self::Integer(None, Some(0)),
            "negativeInteger" => Self::Integer(None, Some(-1)),
            "long" => signed(64),
            "int" => signed(32),
            "short" => signed(16),
            "byte" => signed(8),
            "unsignedLong" => unsigned(64),
            "unsignedInt" => unsigned(32),
            "unsignedShort" => unsigned(16),
            "unsignedByte" => unsigned(8),
            "float" => Self::Float,
            "double" => Self::Double,
            "boolean" => Self::Boolean,
            "string" => Self::String,
            "normalizedString" => Self::StringSubtype(StringSubtype::Normalized),
            "token" => Self::StringSubtype(StringSubtype::Token),
            "language" => Self::StringSubtype(StringSubtype::Language),
            "Name" => Self::StringSubtype(StringSubtype::Name),
            "NCName" => Self::StringSubtype(StringSubtype::NcName),
            "NMTOKEN" => Self::StringSubtype(StringSubtype::NmToken),
            "anyURI" => Self::AnyUri,
            "hexBinary" => Self::HexBinary,
            "base64Binary" => Self::Base64Binary,
            "dateTimeStamp" => Self::DateTimeStamp,
            "duration" => Self::Duration,
            "yearMonthDuration" => Self::YearMonthDuration,
            "dayTimeDuration" => Self::DayTimeDuration,
            _ => Self::Moment(Calendar::ALL.into_iter().find(|calendar| calendar.name() == name)?),
        })
    }
}

/// An IRI for a message, with the usual prefix if it has one.
pub(super) fn abbreviated(iri: &str) -> String {
    [("xsd", XSD), ("rdf", RDF), ("rdfs", RDFS), ("owl", OWL)]
        .into_iter()
        .find_map(|(prefix, namespace)| Some(format!("{prefix}:{}", iri.strip_prefix(namespace)?.escape_debug())))
        .unwrap_or_else(|| format!("<{}>", iri.escape_debug()))
}
