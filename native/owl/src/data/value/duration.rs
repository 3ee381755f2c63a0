//! Durations.

use std::cmp::Ordering;
use std::fmt;

use super::{DAY, Number, first_day};
use crate::data::{DataError, Result};

const MAX_MONTHS: i64 = 1 << 40;

/// The two parts never have opposite signs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::data) struct Duration {
    pub months: i64,
    pub seconds: Number,
}

impl Duration {
    /// `months` is whole.
    pub fn new(months: &Number, seconds: Number) -> Result<Self> {
        match months.to_i64().filter(|months| (-MAX_MONTHS..=MAX_MONTHS).contains(months)) {
            Some(months) => Ok(Self { months, seconds: seconds.checked()? }),
            None => Err(DataError::Limit(format!("a duration has more than {MAX_MONTHS} months"))),
        }
    }

    pub fn parse(text: &str) -> Result<Option<Self>> {
        let Some(fields) = text.strip_prefix('-').unwrap_or(text).strip_prefix('P') else { return Ok(None) };
        if text.ends_with(['P', 'T']) {
            return Ok(None);
        }
        let (date, time) = fields.split_once('T').unwrap_or((fields, ""));
        let (mut months, mut seconds) = (Number::ZERO, Number::ZERO);
        let date_units = [('Y', 12, 0), ('M', 1, 0), ('D', 0, DAY)];
        let time_units = [('H', 0, 3600), ('M', 0, 60), ('S', 0, 1)];
        for (mut rest, units) in [(date, date_units), (time, time_units)] {
            for (mark, unit_months, unit_seconds) in units {
                let Some((digits, after)) = rest.split_once(mark) else { continue };
                let amount = if mark == 'S' { Number::parse_decimal(digits) } else { Number::parse_integer(digits) };
                let Some(amount) = amount?.filter(|_| !digits.starts_with(['+', '-'])) else { return Ok(None) };
                let amount = if text.starts_with('-') { -&amount } else { amount };
                months = &months + &(&amount * &unit_months.into());
                seconds = &seconds + &(&amount * &unit_seconds.into());
                rest = after;
            }
            if !rest.is_empty() {
                return Ok(None);
            }
        }
        Self::new(&months, seconds).map(Some)
    }

    /// The least and the greatest number of seconds that, with `months`, last as long as this does.
    /// XML Schema measures from four dates, chosen to give the shortest and longest runs of months.
    pub fn seconds_beside(&self, months: i64) -> [Number; 2] {
        let mut days = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)].map(|(year, month)| {
            let start = year * 12 + month - 1;
            first_day(start + self.months) - first_day(start + months)
        });
        days.sort_unstable();
        [days[0], days[3]].map(|days| &self.seconds + &Number::wide(i128::from(days) * i128::from(DAY)))
    }

    /// The partial order by length: a month and 30 days are not ordered.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let [least, greatest] = other.seconds_beside(self.months);
        if self.seconds < least {
            Some(Ordering::Less)
        } else if self.seconds > greatest {
            Some(Ordering::Greater)
        } else {
            (self == other).then_some(Ordering::Equal)
        }
    }

    /// Days, hours, minutes and seconds, each with the sign of the whole.
    pub fn day_time_fields(&self) -> [Number; 4] {
        let (days, rest) = self.seconds.abs().split(DAY);
        let (hours, rest) = rest.split(3600);
        let (minutes, seconds) = rest.split(60);
        [days, hours, minutes, seconds].map(|field| if self.seconds.is_negative() { -&field } else { field })
    }
}

impl fmt::Display for Duration {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let written = |fields: [Number; 3], marks: &str| -> String {
            let used = fields.into_iter().zip(marks.chars()).filter(|(amount, _)| *amount != Number::ZERO);
            used.map(|(amount, mark)| format!("{}{mark}", amount.abs())).collect()
        };
        let [days, time @ ..] = self.day_time_fields();
        let date = written([(self.months / 12).into(), (self.months % 12).into(), days], "YMD");
        let sign = if self.months < 0 || self.seconds.is_negative() { "-" } else { "" };
        match (date.as_str(), written(time, "HMS").as_str()) {
            ("", "") => write!(out, "PT0S"),
            (date, "") => write!(out, "{sign}P{date}"),
            (date, time) => write!(out, "{sign}P{date}T{time}"),
        }
    }
}
