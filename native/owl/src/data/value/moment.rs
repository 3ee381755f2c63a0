//! Dates, times and their parts, on the proleptic Gregorian calendar with a year 0.

use std::cmp::Ordering;
use std::fmt;

use super::Number;
use crate::data::{DataError, Result};

pub(in crate::data) const DAY: i64 = 86_400;
/// The furthest that a time zone lies from UTC, in minutes.
pub(in crate::data) const MAX_OFFSET: i16 = 14 * 60;
const MAX_YEAR: i64 = 999_999_999;

/// Which fields a moment has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::data) enum Calendar {
    DateTime,
    Date,
    Time,
    Year,
}

impl Calendar {
    pub const ALL: [Self; 4] = [Self::DateTime, Self::Date, Self::Time, Self::Year];

    pub fn name(self) -> &'static str {
        ["dateTime", "date", "time", "gYear"][self as usize]
    }

    /// The lexical form before the zone: year, month, day, and `t` for the time of day.
    fn layout(self) -> &'static str {
        ["y-m-dTt", "y-m-d", "t", "y"][self as usize]
    }
}

/// Two moments in different zones may be equal in time, but are never the same value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::data) struct Moment {
    pub calendar: Calendar,
    /// The seconds on the local clock since the start of the year 0, whose first day supplies the missing fields.
    pub local: Number,
    /// Minutes ahead of UTC.
    pub offset: Option<i16>,
}

#[derive(Clone, Debug)]
pub(in crate::data) struct Fields {
    pub year: i64,
    pub month: i64,
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: Number,
}

impl Fields {
    pub const START: Self = Self { year: 0, month: 1, day: 1, hour: 0, minute: 0, second: Number::ZERO };
}

/// The first day of a month, both counted from the start of the year 0.
pub(in crate::data) fn first_day(month: i64) -> i64 {
    // Years that begin in March have their leap day at the end.
    let (year, month) = ((month - 2).div_euclid(12), (month - 2).rem_euclid(12));
    365 * year + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5 + 60
}

/// The month in which a day lies.
pub(in crate::data) fn month_of(day: i64) -> i64 {
    // 400 years have 4,800 months and 146,097 days, and no month strays from the mean by a whole month.
    let mean = (day * 4800).div_euclid(146_097);
    mean - 1 + i64::from(first_day(mean) <= day) + i64::from(first_day(mean + 1) <= day)
}

impl Moment {
    pub fn new(calendar: Calendar, local: Number, offset: Option<i16>) -> Result<Self> {
        let years = Number::from(first_day(-12 * MAX_YEAR) * DAY)..Number::from(first_day(12 * (MAX_YEAR + 1)) * DAY);
        if years.contains(&local) { Ok(Self { calendar, local, offset }) } else { Err(too_far()) }
    }

    /// Nothing, if there is no such date or time.
    pub fn from_fields(calendar: Calendar, fields: &Fields, offset: Option<i16>) -> Result<Option<Self>> {
        let Fields { year, month, day, hour, minute, ref second } = *fields;
        if !(-MAX_YEAR..=MAX_YEAR).contains(&year) {
            return Err(too_far());
        }
        let is_midnight = (hour, minute) == (24, 0) && *second == Number::ZERO;
        let is_time =
            (0..24).contains(&hour) && (0..60).contains(&minute) && (Number::ZERO..60.into()).contains(second);
        if !(is_time || is_midnight) || !(1..=12).contains(&month) {
            return Ok(None);
        }
        let month = year * 12 + month - 1;
        if !(1..=first_day(month + 1) - first_day(month)).contains(&day) {
            return Ok(None);
        }
        let hour = if calendar == Calendar::Time { hour % 24 } else { hour };
        let whole = (first_day(month) + day - 1) * DAY + hour * 3600 + minute * 60;
        Self::new(calendar, second + &whole.into(), offset).map(Some)
    }

    pub fn fields(&self) -> Fields {
        let (minutes, second) = self.local.split(60);
        let minutes = minutes.to_i64().expect("years are bounded");
        let (day, minute) = (minutes.div_euclid(1440), minutes.rem_euclid(1440));
        let months = month_of(day);
        let (year, month) = (months.div_euclid(12), months.rem_euclid(12) + 1);
        Fields { year, month, day: day - first_day(months) + 1, hour: minute / 60, minute: minute % 60, second }
    }

    pub fn parse(calendar: Calendar, text: &str) -> Result<Option<Self>> {
        let (text, offset) = split_zone(text);
        match parse_fields(calendar.layout(), text) {
            Some((fields, second)) => match Number::parse_decimal(second)? {
                Some(second) => Self::from_fields(calendar, &Fields { second, ..fields }, offset),
                None => Ok(None),
            },
            None => Ok(None),
        }
    }

    /// The seconds in UTC, or on the local clock if there is no zone.
    pub fn instant(&self) -> Number {
        &self.local - &(i64::from(self.offset.unwrap_or(0)) * 60).into()
    }

    /// The order in time. A moment without a zone may lie in any, so it is not ordered with those within 14 hours.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let lead = &self.instant() - &other.instant();
        let is_certain =
            self.offset.is_some() == other.offset.is_some() || lead.abs() > (i64::from(MAX_OFFSET) * 60).into();
        (self.calendar == other.calendar && is_certain).then(|| lead.cmp(&Number::ZERO))
    }

    /// The same day so many months later, or the last day of that month if it is shorter.
    pub fn add_months(&self, months: i64) -> Result<Self> {
        if months.unsigned_abs() > 24 * MAX_YEAR as u64 {
            return Err(too_far());
        }
        let Fields { year, month, day, .. } = self.fields();
        let (from, to) = (year * 12 + month - 1, year * 12 + month - 1 + months);
        let days = first_day(to) + day.min(first_day(to + 1) - first_day(to)) - first_day(from) - day;
        Self::new(self.calendar, &self.local + &(days * DAY).into(), self.offset)
    }

    /// `Z`, `±hh:mm`, or nothing.
    pub fn zone(&self) -> String {
        match self.offset {
            None => String::new(),
            Some(0) => "Z".into(),
            Some(offset) => {
                format!("{}{:02}:{:02}", if offset < 0 { '-' } else { '+' }, offset.abs() / 60, offset.abs() % 60)
            }
        }
    }
}

fn too_far() -> DataError {
    DataError::Limit(format!("a year lies beyond {MAX_YEAR}"))
}

/// Takes a valid zone off the end.
pub(in crate::data) fn split_zone(text: &str) -> (&str, Option<i16>) {
    if let Some(rest) = text.strip_suffix('Z') {
        return (rest, Some(0));
    }
    let numeric = || {
        let (rest, zone) = text.split_at_checked(text.len().checked_sub(6)?)?;
        let mut digits = zone.strip_prefix(['+', '-'])?;
        let hours = two_digits(&mut digits)?;
        let minutes = two_digits(&mut digits.strip_prefix(':')?).filter(|&minutes| minutes < 60)?;
        let offset = Some((hours * 60 + minutes) as i16).filter(|&offset| offset <= MAX_OFFSET)?;
        Some((rest, Some(if zone.starts_with('-') { -offset } else { offset })))
    };
    numeric().unwrap_or((text, None))
}

fn two_digits(text: &mut &str) -> Option<i64> {
    let [tens @ b'0'..=b'9', ones @ b'0'..=b'9', ..] = *text.as_bytes() else { return None };
    *text = &text[2..];
    Some(i64::from((tens - b'0') * 10 + (ones - b'0')))
}

/// The fields but for the seconds, and the text of those.
fn parse_fields<'a>(layout: &str, mut text: &'a str) -> Option<(Fields, &'a str)> {
    let (mut fields, mut second) = (Fields::START, "0");
    for item in layout.chars() {
        match item {
            'y' => {
                let unsigned = text.strip_prefix('-').unwrap_or(text);
                let (digits, rest) = unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
                if digits.len() < 4 || (digits.len() > 4 && digits.starts_with('0')) {
                    return None;
                }
                fields.year = digits.parse().unwrap_or(i64::MAX) * if text.starts_with('-') { -1 } else { 1 };
                text = rest;
            }
            'm' => fields.month = two_digits(&mut text)?,
            'd' => fields.day = two_digits(&mut text)?,
            't' => {
                for field in [&mut fields.hour, &mut fields.minute] {
                    *field = two_digits(&mut text)?;
                    text = text.strip_prefix(':')?;
                }
                second = text;
                two_digits(&mut text)?;
                if text.len() > 1 && text.starts_with('.') {
                    text = "";
                }
            }
            mark => text = text.strip_prefix(mark)?,
        }
    }
    text.is_empty().then_some((fields, second))
}

impl fmt::Display for Moment {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Fields { year, month, day, hour, minute, second } = self.fields();
        for item in self.calendar.layout().chars() {
            match item {
                'y' => write!(out, "{}{:04}", if year < 0 { "-" } else { "" }, year.abs()),
                'm' => write!(out, "{month:02}"),
                'd' => write!(out, "{day:02}"),
                't' => write!(out, "{hour:02}:{minute:02}:{}{second}", if second < 10.into() { "0" } else { "" }),
                mark => write!(out, "{mark}"),
            }?;
        }
        out.write_str(&self.zone())
    }
}
