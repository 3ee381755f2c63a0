//! Numbers: integers and decimals of any size, and the two floating-point types.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Sub};

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, RoundingMode, Signed, Zero};
use oxrdf::NamedNodeRef;
use oxrdf::vocab::xsd;

use super::{Fault, Outcome};
use crate::refusal;

/// An operation cannot be stopped, so it must be brief.
const MOST_DIGITS: u64 = 100_000;
/// The decimal places of a quotient that does not end.
const PLACES: i64 = 24;

/// Each with its least and its greatest value.
const INTEGER_TYPES: [(&str, Option<i128>, Option<i128>); 13] = [
    ("integer", None, None),
    ("nonNegativeInteger", Some(0), None),
    ("positiveInteger", Some(1), None),
    ("nonPositiveInteger", None, Some(0)),
    ("negativeInteger", None, Some(-1)),
    ("long", Some(i64::MIN as i128), Some(i64::MAX as i128)),
    ("int", Some(i32::MIN as i128), Some(i32::MAX as i128)),
    ("short", Some(i16::MIN as i128), Some(i16::MAX as i128)),
    ("byte", Some(i8::MIN as i128), Some(i8::MAX as i128)),
    ("unsignedLong", Some(0), Some(u64::MAX as i128)),
    ("unsignedInt", Some(0), Some(u32::MAX as i128)),
    ("unsignedShort", Some(0), Some(u16::MAX as i128)),
    ("unsignedByte", Some(0), Some(u8::MAX as i128)),
];

pub(super) fn is_integer_type(datatype: &str) -> bool {
    INTEGER_TYPES.iter().any(|entry| entry.0 == datatype)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Arithmetic {
    fn on_floats<T: Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>>(self, a: T, b: T) -> T {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Integer(BigDecimal),
    Decimal(BigDecimal),
    Float(f32),
    Double(f64),
}

impl Number {
    pub(crate) fn count(count: usize) -> Self {
        Self::Integer((count as u64).into())
    }

    pub(super) fn parse(datatype: &str, text: &str) -> Option<Self> {
        let consists_of = |others: &str| text.chars().all(|it| it.is_ascii_digit() || others.contains(it));
        let is_floating = || consists_of("+-.eE") || matches!(text, "INF" | "-INF" | "NaN");
        match datatype {
            "float" if is_floating() => text.parse().ok().map(Self::Float),
            "double" if is_floating() => text.parse().ok().map(Self::Double),
            "decimal" => parse_exact(text).map(Self::Decimal),
            _ => {
                let &(_, least, most) = INTEGER_TYPES.iter().find(|entry| entry.0 == datatype)?;
                let exact = parse_exact(text).filter(|_| !text.contains('.'))?;
                let is_within = least.is_none_or(|it| exact >= it) && most.is_none_or(|it| exact <= it);
                is_within.then_some(Self::Integer(exact))
            }
        }
    }

    pub(super) fn datatype(&self) -> NamedNodeRef<'static> {
        match self {
            Self::Integer(_) => xsd::INTEGER,
            Self::Decimal(_) => xsd::DECIMAL,
            Self::Float(_) => xsd::FLOAT,
            Self::Double(_) => xsd::DOUBLE,
        }
    }

    pub(super) fn to_double(&self) -> f64 {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => nearest(exact),
            Self::Float(float) => f64::from(*float),
            Self::Double(double) => *double,
        }
    }

    fn to_float(&self) -> f32 {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => nearest(exact),
            _ => self.to_double() as f32,
        }
    }

    /// A floating-point number gives the shortest decimal that stands for it as a double.
    pub(super) fn to_exact(&self) -> Outcome<BigDecimal> {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => Ok(exact.clone()),
            _ => parse_exact(&self.to_double().to_string()).ok_or(Fault::Undefined),
        }
    }

    pub(super) fn is_true(&self) -> bool {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => !exact.is_zero(),
            _ => self.to_double().abs() > 0.0,
        }
    }

    /// In the wider of the two types.
    pub(crate) fn compute(&self, operator: Arithmetic, other: &Self) -> Outcome<Self> {
        let (a, b) = match (self, other) {
            (Self::Integer(a) | Self::Decimal(a), Self::Integer(b) | Self::Decimal(b)) => (a, b),
            (Self::Double(_), _) | (_, Self::Double(_)) => {
                return Ok(Self::Double(operator.on_floats(self.to_double(), other.to_double())));
            }
            _ => return Ok(Self::Float(operator.on_floats(self.to_float(), other.to_float()))),
        };
        if [a, b].into_iter().any(is_too_long) {
            return Err(refusal(format_args!("it computes with a number of over {MOST_DIGITS} digits")).into());
        }
        let result = match operator {
            Arithmetic::Add => a + b,
            Arithmetic::Subtract => a - b,
            Arithmetic::Multiply => a * b,
            Arithmetic::Divide => return quotient(a, b).map(Self::Decimal),
        };
        let is_integer = matches!((self, other), (Self::Integer(_), Self::Integer(_)));
        Ok(if is_integer { Self::Integer(result) } else { Self::Decimal(result) })
    }

    /// In the wider of the two types; `None` beside NaN.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(a) | Self::Decimal(a), Self::Integer(b) | Self::Decimal(b)) => Some(a.cmp(b)),
            (Self::Double(_), _) | (_, Self::Double(_)) => self.to_double().partial_cmp(&other.to_double()),
            _ => self.to_float().partial_cmp(&other.to_float()),
        }
    }

    /// A total order with NaN last. Unlike [`compare`](Self::compare) it rounds nothing, and so is transitive.
    pub(super) fn order(&self, other: &Self) -> Ordering {
        let beyond = |number: &Self| if number.to_double().is_nan() { 2 } else { number.to_double().signum() as i8 };
        match (self, other) {
            (Self::Integer(a) | Self::Decimal(a), Self::Integer(b) | Self::Decimal(b)) => a.cmp(b),
            (Self::Double(a), Self::Double(b)) if !a.is_nan() && !b.is_nan() => (a + 0.0).total_cmp(&(b + 0.0)),
            _ => {
                let key = |number: &Self| number.to_exact().map_or_else(|_| (beyond(number), None), |it| (0, Some(it)));
                key(self).cmp(&key(other))
            }
        }
    }

    /// Applies whichever function fits, and keeps the type.
    fn map(&self, exact: impl Fn(&BigDecimal) -> BigDecimal, floating: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Integer(integer) => Self::Integer(exact(integer)),
            Self::Decimal(decimal) => Self::Decimal(exact(decimal)),
            Self::Float(float) => Self::Float(floating(f64::from(*float)) as f32),
            Self::Double(double) => Self::Double(floating(*double)),
        }
    }

    pub(super) fn negated(&self) -> Self {
        self.map(|exact| -exact, |float| -float)
    }

    pub(super) fn abs(&self) -> Self {
        self.map(BigDecimal::abs, f64::abs)
    }

    pub(super) fn floor(&self) -> Self {
        self.map(|exact| exact.with_scale_round(0, RoundingMode::Floor), f64::floor)
    }

    pub(super) fn ceiling(&self) -> Self {
        self.map(|exact| exact.with_scale_round(0, RoundingMode::Ceiling), f64::ceil)
    }

    /// A half goes up.
    pub(super) fn round(&self) -> Self {
        let mode = |exact: &BigDecimal| if exact.is_negative() { RoundingMode::HalfDown } else { RoundingMode::HalfUp };
        let floating = |float: f64| float.floor() + f64::from(float - float.floor() >= 0.5);
        self.map(|exact| exact.with_scale_round(0, mode(exact)), floating)
    }
}

fn parse_exact(text: &str) -> Option<BigDecimal> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let is_number = digits.bytes().all(|it| it.is_ascii_digit()) && digits.len() as u64 <= 4 * MOST_DIGITS;
    let magnitude: BigInt = is_number.then(|| digits.parse().ok())??;
    Some(BigDecimal::new(if text.starts_with('-') { -magnitude } else { magnitude }, fraction.len() as i64))
}

fn nearest<T: std::str::FromStr>(exact: &BigDecimal) -> T {
    exact.to_plain_string().parse().ok().expect("every decimal is near some floating-point number")
}

fn is_too_long(exact: &BigDecimal) -> bool {
    let (digits, scale) = exact.as_bigint_and_scale();
    (digits.bits() * 3 / 10).max(scale.unsigned_abs()) > MOST_DIGITS
}

/// Exact if it ends.
fn quotient(a: &BigDecimal, b: &BigDecimal) -> Outcome<BigDecimal> {
    if b.is_zero() {
        return Err(Fault::Undefined);
    }
    let scale = a.fractional_digit_count().max(b.fractional_digit_count());
    let [a, b] = [a, b].map(|it| it.with_scale(scale).into_bigint_and_scale().0);
    // A quotient that ends has no more places than the divisor has bits.
    let places = b.bits().max(PLACES as u64 + 1);
    let scaled = a * BigInt::from(10).pow(places as u32);
    let whole = &scaled / &b;
    let is_exact = &whole * &b == scaled;
    let truncated = BigDecimal::new(whole, places as i64);
    // What was cut off is not zero, so there is no tie.
    let rounded = if is_exact { truncated } else { truncated.with_scale_round(PLACES, RoundingMode::HalfUp) };
    Ok(parse_exact(&shortest(&rounded)).unwrap_or(rounded))
}

/// Without an exponent, and without zeros or a point at the end of the fraction.
pub(super) fn shortest(exact: &BigDecimal) -> String {
    let text = exact.to_plain_string();
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

fn with_point(digits: &str) -> String {
    if digits.contains('.') { digits.to_owned() } else { format!("{digits}.0") }
}

/// As Java writes it. `suffix` follows a number that has no exponent.
fn floating<T: Copy + Into<f64> + fmt::Display + fmt::UpperExp>(number: T, suffix: &str) -> String {
    match number.into() {
        f64::INFINITY => "INF".into(),
        f64::NEG_INFINITY => "-INF".into(),
        double if double == 0.0 || (1e-3..1e7).contains(&double.abs()) => with_point(&number.to_string()) + suffix,
        _ => match format!("{number:E}").split_once('E') {
            Some((digits, exponent)) => format!("{}E{exponent}", with_point(digits)),
            None => "NaN".into(),
        },
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&match self {
            Self::Integer(exact) => shortest(exact),
            Self::Decimal(exact) => with_point(&shortest(exact)),
            Self::Float(float) => floating(*float, ""),
            Self::Double(double) => floating(*double, "e0"),
        })
    }
}
