//! The members of each known datatype, and of each facet.

use super::known::Known;
use super::line::{Cut, Intervals, Line, Side};
use super::region::{Durations, Shape, Words};
use crate::data::datatype::{Datatype, RDF, XSD, abbreviated};
use crate::data::pattern::Automaton;
use crate::data::steps::{Operation, Steps};
use crate::data::value::{Calendar, DAY, Datum, Duration, MAX_OFFSET, Number, Value};
use crate::data::{Budget, DataError, Result, quoted};

const REALS: [Line; 4] = [Line::Integers, Line::Decimals, Line::Rationals, Line::Irrationals];

/// A bound on `xsd:duration` is worked out month by month.
const MAX_BOUND_MONTHS: i64 = 120_000;

/// One of the four ordering facets.
#[derive(Clone, Copy)]
struct Bound {
    is_lower: bool,
    is_inclusive: bool,
}

impl Bound {
    const AT_LEAST: Self = Self { is_lower: true, is_inclusive: true };
    const AT_MOST: Self = Self { is_lower: false, is_inclusive: true };

    fn at(self, position: Number) -> Intervals {
        let side = if self.is_lower == self.is_inclusive { Side::Before } else { Side::After };
        Steps::constant(!self.is_lower).then(Cut(position, side), self.is_lower)
    }

    /// What lies strictly beyond a stretch of positions that are not ordered with the bound.
    fn beyond(self, [least, greatest]: [Number; 2]) -> Intervals {
        Self { is_inclusive: false, ..self }.at(if self.is_lower { greatest } else { least })
    }
}

fn between(least: Option<Number>, greatest: Option<Number>) -> Result<Intervals> {
    let half = |bound: Bound, end: Option<Number>| end.map_or(Steps::constant(true), |end| bound.at(end));
    half(Bound::AT_LEAST, least).combine(&half(Bound::AT_MOST, greatest), Operation::AND)
}

fn on_lines(lines: &[Line], intervals: Intervals) -> Result<Known> {
    Known::of_shapes(lines.iter().map(|&line| Shape::Line(line, intervals.clone())))
}

/// Strings, tagged or not, and IRIs.
fn any_text(words: Words) -> Result<Known> {
    let tagged = Shape::Tagged(vec![(Automaton::constant(true), words.clone())]);
    Known::of_shapes([tagged, Shape::Uris(words.clone()), Shape::Strings(words)])
}

fn every_word(is_in: bool) -> Words {
    Steps::constant(Automaton::constant(is_in))
}

pub(super) fn members(datatype: Datatype) -> Result<Known> {
    let whole = |lines: &[Line]| on_lines(lines, Steps::constant(true));
    let tagged = || Shape::Tagged(vec![(Automaton::constant(true), every_word(true))]);
    let durations = |durations| Known::of_shapes([Shape::Durations(durations)]);
    match datatype {
        Datatype::Literal => Ok(Known::constant(true)),
        Datatype::Real => whole(&REALS),
        Datatype::Rational => whole(&REALS[..3]),
        Datatype::Decimal => whole(&REALS[..2]),
        Datatype::Integer(least, greatest) => {
            on_lines(&[Line::Integers], between(least.map(Number::wide), greatest.map(Number::wide))?)
        }
        Datatype::Float => whole(&[Line::Floats]),
        Datatype::Double => whole(&[Line::Doubles]),
        Datatype::Boolean => whole(&[Line::Booleans]),
        Datatype::PlainLiteral => Known::of_shapes([Shape::Strings(every_word(true)), tagged()]),
        Datatype::LangString => Known::of_shapes([tagged()]),
        Datatype::String => Known::of_shapes([Shape::Strings(every_word(true))]),
        Datatype::StringSubtype(subtype) => {
            Known::of_shapes([Shape::Strings(Steps::constant(Automaton::of_subtype(subtype).clone()))])
        }
        Datatype::AnyUri => Known::of_shapes([Shape::Uris(every_word(true))]),
        Datatype::HexBinary => whole(&[Line::Hex]),
        Datatype::Base64Binary => whole(&[Line::Base64]),
        Datatype::XmlLiteral => whole(&[Line::Xml]),
        Datatype::Moment(calendar) => whole(&[Line::Moments(calendar, false), Line::Moments(calendar, true)]),
        Datatype::DateTimeStamp => whole(&[Line::Moments(Calendar::DateTime, true)]),
        Datatype::Duration => durations(Steps::constant(Steps::constant(true))),
        Datatype::YearMonthDuration => durations(Steps::constant(between(Some(Number::ZERO), Some(Number::ZERO))?)),
        Datatype::DayTimeDuration => durations(
            Steps::constant(Steps::constant(false)).then(0, Steps::constant(true)).then(1, Steps::constant(false)),
        ),
    }
}

/// A set whose members of `datatype` are just those that meet the facet.
pub(super) fn facet(datatype: Datatype, datatype_iri: &str, facet: &str, value: &Value) -> Result<Known> {
    use Datatype as D;
    let is_text = matches!(datatype, D::PlainLiteral | D::LangString | D::String | D::StringSubtype(_) | D::AnyUri);
    let is_binary = matches!(datatype, D::HexBinary | D::Base64Binary);
    let is_ordered = !(is_text || is_binary || matches!(datatype, D::Literal | D::Boolean | D::XmlLiteral));
    let string = if let Datum::String(text) = &value.0 { Some(&**text) } else { None };
    let known = match facet.strip_prefix(XSD).unwrap_or_default() {
        name @ ("minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive") if is_ordered => bounded(
            datatype,
            Bound { is_lower: name.starts_with("min"), is_inclusive: name.ends_with("Inclusive") },
            value,
        ),
        name @ ("length" | "minLength" | "maxLength") if is_text || is_binary => {
            value.as_number().filter(|length| length.is_integer() && !length.is_negative()).map(|length| {
                let (least, greatest) =
                    ((name != "maxLength").then_some(length), (name != "minLength").then_some(length));
                match is_text {
                    true => text_lengths(least, greatest),
                    false => on_lines(&[Line::Hex, Line::Base64], between(least.cloned(), greatest.cloned())?),
                }
            })
        }
        "pattern" if is_text => string.map(|pattern| any_text(Steps::constant(Automaton::of_pattern(pattern)?))),
        _ if matches!(datatype, D::PlainLiteral | D::LangString) && facet.strip_prefix(RDF) == Some("langRange") => {
            string.and_then(language_pattern).map(|pattern| tagged_as(&pattern))
        }
        _ => {
            return Err(DataError::Facet(format!("{} has no facet {}", abbreviated(datatype_iri), abbreviated(facet))));
        }
    };
    known.unwrap_or_else(|| {
        let (namespace, name) = value.datatype();
        let value = format!("{}^^{}", quoted(&value.to_string()), abbreviated(&format!("{namespace}{name}")));
        Err(DataError::Facet(format!(
            "{value} is not a valid {} for {}",
            abbreviated(facet),
            abbreviated(datatype_iri)
        )))
    })
}

fn text_lengths(least: Option<&Number>, greatest: Option<&Number>) -> Result<Known> {
    let small = |length: &Number| match length.to_i64() {
        Some(length) => Ok(length as u64),
        None => Err(DataError::Limit(format!("a length is above {}", i64::MAX))),
    };
    let mut words = match least.map(small).transpose()? {
        None | Some(0) => every_word(true),
        Some(least) => every_word(false).then(least, Automaton::constant(true)),
    };
    if let Some(greatest) = greatest {
        words.push(small(greatest)? + 1, Automaton::constant(false));
    }
    any_text(words)
}

/// The tags that match a language range under the extended filtering of RFC 4647.
fn language_pattern(range: &str) -> Option<String> {
    let mut pattern = String::new();
    for (index, subtag) in range.to_ascii_lowercase().split('-').enumerate() {
        match (index, subtag) {
            (0, "*") => pattern += "[^-]*",
            (_, "*") => {}
            _ if !(1..=8).contains(&subtag.len()) || !subtag.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
                return None;
            }
            (0, _) => pattern += subtag,
            _ => pattern += &format!("(-[^-]{{2,}})*-{subtag}"),
        }
    }
    Some(pattern + r"(-[\s\S]*)?")
}

fn tagged_as(pattern: &str) -> Result<Known> {
    let tags = Automaton::of_pattern(pattern)?;
    let others =
        Automaton::constant(true).combine(&tags, Operation::WITHOUT, &mut Budget::new("reading a language range"))?;
    Known::of_shapes([Shape::Tagged(vec![(tags, every_word(true)), (others, every_word(false))])])
}

/// Nothing, if the value is of another kind than the datatype.
fn bounded(datatype: Datatype, bound: Bound, value: &Value) -> Option<Result<Known>> {
    use Datatype as D;
    let datatype = if datatype == D::DateTimeStamp { D::Moment(Calendar::DateTime) } else { datatype };
    Some(match (datatype, &value.0) {
        (D::Real | D::Rational | D::Decimal | D::Integer(..), Datum::Number(number)) => {
            on_lines(&REALS, bound.at(number.clone()))
        }
        (D::Float, Datum::Float(_)) | (D::Double, Datum::Double(_)) => {
            let (line, rank) = Line::locate(value)?;
            bounded_floats(line, bound, rank.to_i64()?)
        }
        (D::Moment(calendar), Datum::Moment(moment)) if calendar == moment.calendar => {
            let (instant, doubt) = (moment.instant(), Number::from(i64::from(MAX_OFFSET) * 60));
            let unordered = [&instant - &doubt, &instant + &doubt];
            Known::of_shapes([
                Shape::Line(Line::Moments(calendar, moment.offset.is_none()), bound.beyond(unordered)),
                Shape::Line(Line::Moments(calendar, moment.offset.is_some()), bound.at(instant)),
            ])
        }
        (D::Duration | D::YearMonthDuration | D::DayTimeDuration, Datum::Duration(duration)) => {
            bounded_durations(bound, duration).and_then(|durations| Known::of_shapes([Shape::Durations(durations)]))
        }
        _ => return None,
    })
}

/// The two zeros are equal though not the same, and NaN is ordered with nothing.
fn bounded_floats(line: Line, bound: Bound, rank: i64) -> Result<Known> {
    let rank = match rank {
        _ if rank > line.infinity() => return Ok(Known::constant(false)),
        -1 | 0 => -i64::from(bound.is_lower == bound.is_inclusive),
        _ => rank,
    };
    on_lines(&[line], bound.at(rank.into()).combine(&Bound::AT_MOST.at(line.infinity().into()), Operation::AND)?)
}

/// Only between no months and as many as could last as long as the bound do the seconds matter.
fn bounded_durations(bound: Bound, duration: &Duration) -> Result<Durations> {
    let reach = (&duration.seconds / &(28 * DAY).into()).truncate().to_i64();
    let reach = reach.and_then(|months| months.checked_add(duration.months));
    let Some(reach) = reach.filter(|months| (-MAX_BOUND_MONTHS..=MAX_BOUND_MONTHS).contains(months)) else {
        return Err(DataError::Limit(format!("a bound on a duration is longer than {MAX_BOUND_MONTHS} months")));
    };
    let mut durations = Steps::constant(Steps::constant(!bound.is_lower));
    for months in reach.min(0)..=reach.max(0) {
        let is_level = months == duration.months;
        durations.push(
            months,
            if is_level { bound.at(duration.seconds.clone()) } else { bound.beyond(duration.seconds_beside(months)) },
        );
    }
    Ok(durations.then(reach.max(0) + 1, Steps::constant(bound.is_lower)))
}
