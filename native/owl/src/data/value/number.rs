//! Exact rational numbers, which stay in machine words while they fit.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::data::{DataError, Result};

/// Arithmetic takes time quadratic in this.
const MAX_DIGITS: usize = 10_000;

/// Always in lowest terms and the smallest form, so that equal numbers are equal in structure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::data) enum Number {
    /// A numerator and a positive denominator.
    Small(i64, i64),
    Big(Arc<BigRational>),
}

impl Number {
    pub const ZERO: Self = Self::Small(0, 1);
    pub const ONE: Self = Self::Small(1, 1);
    const HALF: Self = Self::Small(1, 2);

    fn ratio(numerator: i128, denominator: i128) -> Self {
        let divisor = if denominator == 1 { 1 } else { numerator.gcd(&denominator) * denominator.signum() };
        let (numerator, denominator) = (numerator / divisor, denominator / divisor);
        match (numerator.try_into(), denominator.try_into()) {
            (Ok(numerator), Ok(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Big(Arc::new(BigRational::new_raw(numerator.into(), denominator.into()))),
        }
    }

    pub fn wide(integer: i128) -> Self {
        Self::ratio(integer, 1)
    }

    fn from_big(big: BigRational) -> Self {
        match (big.numer().to_i64(), big.denom().to_i64()) {
            (Some(numerator), Some(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Big(Arc::new(big)),
        }
    }

    fn to_big(&self) -> BigRational {
        match self {
            &Self::Small(numerator, denominator) => BigRational::new_raw(numerator.into(), denominator.into()),
            Self::Big(big) => (**big).clone(),
        }
    }

    /// Reads the lexical form of an `xsd:decimal`.
    pub fn parse_decimal(text: &str) -> Result<Option<Self>> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        let length = whole.len() + fraction.len();
        if length == 0 || !digits().all(|digit| digit.is_ascii_digit()) {
            return Ok(None);
        }
        let magnitude = if length <= 38 {
            let numerator = digits().fold(0, |sum, digit| sum * 10 + i128::from(digit - b'0'));
            Self::ratio(numerator, 10i128.pow(fraction.len() as u32))
        } else if length <= MAX_DIGITS {
            let numerator = BigInt::parse_bytes(&digits().collect::<Vec<_>>(), 10).expect("digits were checked");
            Self::from_big(BigRational::new(numerator, BigInt::from(10).pow(fraction.len() as u32)))
        } else {
            return Err(too_long());
        };
        Ok(Some(if text.starts_with('-') { -&magnitude } else { magnitude }))
    }

    /// Reads a decimal that may have an exponent, as Python and Java print small numbers.
    pub fn parse_scientific(text: &str) -> Result<Option<Self>> {
        let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else { return Self::parse_decimal(text) };
        let (Some(mantissa), Some(exponent)) = (Self::parse_decimal(mantissa)?, Self::parse_integer(exponent)?) else {
            return Ok(None);
        };
        let scale = Self::from(10).power(exponent.to_i64().ok_or_else(too_long)?)?;
        (&mantissa * &scale).checked().map(Some)
    }

    pub fn parse_integer(text: &str) -> Result<Option<Self>> {
        if text.contains('.') { Ok(None) } else { Self::parse_decimal(text) }
    }

    pub fn parse_rational(text: &str) -> Result<Option<Self>> {
        let Some((above, below)) = text.split_once('/') else { return Ok(None) };
        let below = Self::parse_integer(below)?.filter(|below| *below > Self::ZERO);
        Ok(Self::parse_integer(above)?.zip(below).map(|(above, below)| &above / &below))
    }

    /// Exact; infinities and NaN give nothing.
    pub fn from_f64(float: f64) -> Option<Self> {
        BigRational::from_float(float).map(Self::from_big)
    }

    pub fn to_f64(&self) -> f64 {
        match *self {
            Self::Small(above, below) if above.unsigned_abs() < 1 << 53 && below < 1 << 53 => {
                above as f64 / below as f64
            }
            _ => self.to_big().to_f64().unwrap_or(f64::NAN),
        }
    }

    pub fn to_i64(&self) -> Option<i64> {
        if let Self::Small(integer, 1) = *self { Some(integer) } else { None }
    }

    /// An integer as a count, saturating at both ends.
    pub fn to_count(&self) -> u128 {
        match self {
            _ if self.is_negative() => 0,
            Self::Small(integer, _) => *integer as u128,
            Self::Big(big) => big.numer().to_u128().unwrap_or(u128::MAX),
        }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Self::Small(numerator, _) => *numerator < 0,
            Self::Big(big) => big.is_negative(),
        }
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Self::Small(_, denominator) => *denominator == 1,
            Self::Big(big) => big.is_integer(),
        }
    }

    /// How many digits follow the point, if they end.
    pub fn decimal_places(&self) -> Option<u32> {
        fn places<T: Integer + From<u8> + Clone>(mut denominator: T) -> Option<u32> {
            let counts = [2, 5].map(|prime| {
                let mut count = 0;
                while let (quotient, remainder) = denominator.div_rem(&T::from(prime))
                    && remainder.is_zero()
                {
                    (denominator, count) = (quotient, count + 1);
                }
                count
            });
            denominator.is_one().then_some(counts[0].max(counts[1]))
        }
        match self {
            Self::Small(_, denominator) => places(*denominator),
            Self::Big(big) => places(big.denom().clone()),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn floor(&self) -> Self {
        match self {
            Self::Small(numerator, denominator) => numerator.div_euclid(*denominator).into(),
            Self::Big(big) => Self::from_big(big.floor()),
        }
    }

    pub fn ceiling(&self) -> Self {
        -&(-self).floor()
    }

    pub fn truncate(&self) -> Self {
        if self.is_negative() { self.ceiling() } else { self.floor() }
    }

    /// Halves go up.
    pub fn round(&self) -> Self {
        (self + &Self::HALF).floor()
    }

    pub fn round_half_to_even(&self, places: i64) -> Result<Self> {
        let scale = Self::from(10).power(places)?;
        let scaled = self * &scale;
        let up = scaled.round();
        let is_odd_tie = &up - &scaled == Self::HALF && !(&up * &Self::HALF).is_integer();
        Ok(&(if is_odd_tie { &up - &Self::ONE } else { up }) / &scale)
    }

    /// The whole number of units at or below this, and what is left.
    pub fn split(&self, unit: i64) -> (Self, Self) {
        let whole = (self / &unit.into()).floor();
        let rest = self - &(&whole * &unit.into());
        (whole, rest)
    }

    /// Zero must not be raised to a negative power.
    pub fn power(&self, exponent: i64) -> Result<Self> {
        let base = self.to_big();
        let exponent = if base.is_zero() || base.abs().is_one() {
            exponent.signum() * (2 - (exponent % 2).abs())
        } else if (self.bits() - 1).saturating_mul(exponent.unsigned_abs()) > 4 * MAX_DIGITS as u64 {
            return Err(too_long());
        } else {
            exponent
        };
        Self::from_big(base.pow(exponent as i32)).checked()
    }

    fn bits(&self) -> u64 {
        let big = self.to_big();
        big.numer().bits().max(big.denom().bits())
    }

    /// This, unless it has outgrown the limit.
    pub fn checked(self) -> Result<Self> {
        let is_too_long = matches!(self, Self::Big(_)) && self.bits() > MAX_DIGITS as u64 * 10 / 3;
        if is_too_long { Err(too_long()) } else { Ok(self) }
    }
}

fn too_long() -> DataError {
    DataError::Limit(format!("a number has more than {MAX_DIGITS} digits"))
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self::Small(integer, 1)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, |$a:ident, $b:ident, $c:ident, $d:ident| $fraction:expr) => {
        impl $name for &Number {
            type Output = Number;

            fn $method(self, other: Self) -> Number {
                if let (&Number::Small($a, $b), &Number::Small($c, $d)) = (self, other) {
                    let [$a, $b, $c, $d] = [$a, $b, $c, $d].map(i128::from);
                    let (numerator, denominator) = $fraction;
                    return Number::ratio(numerator, denominator);
                }
                Number::from_big(self.to_big().$method(other.to_big()))
            }
        }
    };
}

operator!(Add, add, |a, b, c, d| (a * d + c * b, b * d));
operator!(Sub, sub, |a, b, c, d| (a * d - c * b, b * d));
operator!(Mul, mul, |a, b, c, d| (a * c, b * d));
operator!(Div, div, |a, b, c, d| (a * d, b * c));

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        &Number::ZERO - self
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (&Self::Small(a, b), &Self::Small(c, d)) => (a as i128 * d as i128).cmp(&(c as i128 * b as i128)),
            _ => {
                let (left, right) = (self.to_big(), other.to_big());
                (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
            }
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// As an integer or a decimal if it is one, and otherwise as a fraction.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let big = self.to_big();
        let Some(places @ 1..) = self.decimal_places() else { return write!(out, "{big}") };
        let digits = (big.numer().abs() * BigInt::from(10).pow(places) / big.denom()).to_string();
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places as usize));
        let sign = if self.is_negative() { "-" } else { "" };
        write!(out, "{sign}{whole:0>1}.{}{fraction}", "0".repeat(places as usize - fraction.len()))
    }
}
