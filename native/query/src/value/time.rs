//! Dates, times and durations.

use std::cmp::Ordering;
use std::rc::Rc;

use bigdecimal::{BigDecimal, RoundingMode};
use oxrdf::vocab::xsd;
use oxrdf::{NamedNode, NamedNodeRef};
use oxsdatatypes::{DateTime, DayTimeDuration, Decimal, TimezoneOffset, YearMonthDuration};

use super::{Fault, Number, Outcome, Value, XSD};

/// The parts of a moment or a duration, from the largest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Field {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

/// A datatype whose values have the fields from `first` to `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Calendar {
    name: &'static str,
    first: Field,
    last: Field,
}

const CALENDARS: [Calendar; 8] = {
    use Field::*;
    const fn calendar(name: &'static str, first: Field, last: Field) -> Calendar {
        Calendar { name, first, last }
    }
    [
        calendar("dateTime", Year, Second),
        calendar("date", Year, Day),
        calendar("time", Hour, Second),
        calendar("gYear", Year, Year),
        calendar("gYearMonth", Year, Month),
        calendar("gMonth", Month, Month),
        calendar("gMonthDay", Month, Day),
        calendar("gDay", Day, Day),
    ]
};

impl Calendar {
    pub(super) fn of(datatype: &str) -> Option<Self> {
        let name = if datatype == "dateTimeStamp" { "dateTime" } else { datatype };
        CALENDARS.into_iter().find(|calendar| calendar.name == name)
    }

    fn has(self, field: Field) -> bool {
        (self.first..=self.last).contains(&field)
    }

    /// What stands before the first field in its own spelling, and in that of a whole `xsd:dateTime`.
    fn starts(self) -> (&'static str, &'static str) {
        match self.first {
            Field::Year => ("", ""),
            // A leap year, and a long month.
            Field::Month => ("--", "1972-"),
            Field::Day => ("---", "1972-01-"),
            _ => ("", "1972-01-01T"),
        }
    }

    /// What a whole `xsd:dateTime` has after the last field.
    fn end(self) -> &'static str {
        match self.last {
            Field::Year => "-01-01T00:00:00",
            Field::Month => "-01T00:00:00",
            Field::Day => "T00:00:00",
            _ => "",
        }
    }
}

/// A value of one of the calendars, as the instant at which it starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    pub(super) calendar: Calendar,
    start: DateTime,
}

/// The local time, and the zone, which may be empty.
pub(super) fn split_zone(text: &str) -> (&str, &str) {
    let length = match text.as_bytes() {
        [.., b'Z'] => 1,
        [.., b'+' | b'-', _, _, b':', _, _] => 6,
        _ => 0,
    };
    text.split_at(text.len() - length)
}

fn defined<T>(result: Option<T>) -> Outcome<T> {
    result.ok_or(Fault::Undefined)
}

impl Moment {
    pub(super) fn parse(calendar: Calendar, text: &str) -> Option<Self> {
        let ((local, zone), (own, whole)) = (split_zone(text), calendar.starts());
        let local = local.strip_prefix(own)?;
        let start = [whole, local, calendar.end(), zone].concat().parse().ok()?;
        Some(Self { calendar, start })
    }

    /// In its canonical spelling.
    pub(super) fn value(&self) -> Rc<Value> {
        let whole = self.start.to_string();
        let (local, zone) = split_zone(&whole);
        self.part(local, zone)
    }

    /// The fields of its calendar, cut from the spelling of an `xsd:dateTime`.
    fn part(&self, local: &str, zone: &str) -> Rc<Value> {
        let (calendar, time) = (self.calendar, local.find('T').expect("a dateTime has a time"));
        let first = match calendar.first {
            Field::Year => 0,
            Field::Month => time - "01-01".len(),
            Field::Day => time - "01".len(),
            _ => time + 1,
        };
        let end = if calendar.has(Field::Second) { local.len() } else { time + "T00:00:00".len() };
        let text = [calendar.starts().0, &local[first..end - calendar.end().len()], zone].concat();
        Value::typed(text, NamedNode::new_unchecked([XSD, calendar.name].concat()))
    }

    /// Only a moment that has a day in a year can become another. `text` is its spelling.
    pub(super) fn cast(&self, text: &str, calendar: Calendar) -> Outcome {
        let is_dated = self.calendar.has(Field::Year) && self.calendar.has(Field::Day);
        if !is_dated || !self.calendar.has(calendar.first) {
            return Err(Fault::Undefined);
        }
        let (local, zone) = split_zone(text);
        let zone = if calendar.name.starts_with('g') { "" } else { zone };
        Ok(Self { calendar, ..*self }.part(&[local, self.calendar.end()].concat(), zone))
    }

    /// As it is spelled in `text`, with its leading zero.
    pub(super) fn field(&self, text: &str, field: Field) -> Outcome {
        let local = split_zone(text).0;
        let mut parts = local.rsplitn(self.calendar.last as usize + 1, ['-', 'T', ':']);
        let part = self.calendar.has(field).then(|| parts.nth(self.calendar.last as usize - field as usize));
        Ok(Value::typed(defined(part.flatten())?, if field == Field::Second { xsd::DECIMAL } else { xsd::INTEGER }))
    }

    pub(super) fn timezone(&self) -> Outcome {
        Ok(Value::typed(defined(self.start.timezone())?.to_string(), xsd::DAY_TIME_DURATION))
    }

    /// `None` if only one has a zone, and they are so close that the other's would matter.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        self.start.partial_cmp(&other.start)
    }

    /// A total order, in which one without a zone is taken for UTC.
    pub(super) fn order(&self, other: &Self) -> Ordering {
        let [a, b] = [self, other].map(|moment| moment.start.adjust(Some(TimezoneOffset::UTC)));
        a.partial_cmp(&b).unwrap_or(Ordering::Equal)
    }

    pub(super) fn shifted(&self, duration: Duration) -> Outcome {
        if self.calendar.name.starts_with('g') {
            return Err(Fault::Undefined);
        }
        Ok(Self { start: defined(self.start.checked_add_duration(duration.0))?, ..*self }.value())
    }

    /// Spelled from its first field that is not zero, with three decimal places or more.
    pub(super) fn since(&self, other: &Self) -> Outcome {
        let is_alike = self.start.timezone().is_some() == other.start.timezone().is_some()
            && self.calendar.first == other.calendar.first;
        let span = defined(self.start.checked_sub(other.start).filter(|_| is_alike))?;
        let sign = if span.as_seconds().is_negative() { "-" } else { "" };
        let seconds = exact(span.seconds()).abs();
        let seconds = seconds.with_scale(seconds.fractional_digit_count().max(3)).to_plain_string();
        let text = match [span.days(), span.hours(), span.minutes()].map(i64::unsigned_abs) {
            [0, 0, 0] => format!("{sign}PT{seconds}S"),
            [0, 0, minutes] => format!("{sign}PT{minutes}M{seconds}S"),
            [0, hours, minutes] => format!("{sign}PT{hours}H{minutes}M{seconds}S"),
            [days, hours, minutes] => format!("{sign}P{days}DT{hours}H{minutes}M{seconds}S"),
        };
        Ok(Value::typed(text, xsd::DURATION))
    }
}

fn exact(decimal: Decimal) -> BigDecimal {
    decimal.to_string().parse().expect("both are decimals")
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Duration(oxsdatatypes::Duration);

impl Duration {
    pub(super) fn parse(datatype: &str, text: &str) -> Option<Self> {
        Some(Self(match datatype {
            "duration" => text.parse().ok()?,
            "dayTimeDuration" => text.parse::<DayTimeDuration>().ok()?.into(),
            "yearMonthDuration" => text.parse::<YearMonthDuration>().ok()?.into(),
            _ => return None,
        }))
    }

    /// As it is spelled in `text`, without the sign: `PT36H` has no days.
    pub(super) fn field(text: &str, field: Field) -> Outcome {
        let (date, time) = text.split_once('T').unwrap_or((text, ""));
        let (part, unit) =
            (if field < Field::Hour { date } else { time }, ['Y', 'M', 'D', 'H', 'M', 'S'][field as usize]);
        let digits = part.split_once(unit).and_then(|(before, _)| before.rsplit(char::is_alphabetic).next());
        let datatype = if field == Field::Second { "decimal" } else { "integer" };
        defined(Number::parse(datatype, digits.unwrap_or("0"))).map(Value::number)
    }

    /// The spelling of what `text` has in years and months, or else in days and less.
    pub(super) fn part(text: &str, is_months: bool) -> String {
        let (sign, fields) = text.split_once('P').unwrap_or_default();
        let date = fields.split('T').next().unwrap_or_default();
        let (months, rest) = fields.split_at(date.rfind(['Y', 'M']).map_or(0, |unit| unit + 1));
        match (is_months, months, rest) {
            (true, "", _) => "P0M".into(),
            (false, _, "") => "PT0S".into(),
            (true, part, _) | (false, _, part) => format!("{sign}P{part}"),
        }
    }

    fn months_and_seconds(self) -> (i64, BigDecimal) {
        let Self(it) = self;
        let minutes = (i128::from(it.days()) * 24 + i128::from(it.hours())) * 60 + i128::from(it.minutes());
        (it.years() * 12 + it.months(), BigDecimal::from(minutes * 60) + exact(it.seconds()))
    }

    /// `None` if it depends on the lengths of the months.
    pub(super) fn compare(self, other: Self) -> Option<Ordering> {
        self.0.partial_cmp(&other.0)
    }

    /// For a total order: the seconds, with months of mean length.
    pub(super) fn mean_length(self) -> BigDecimal {
        let (months, seconds) = self.months_and_seconds();
        seconds + BigDecimal::from(i128::from(months) * 2_629_746)
    }

    pub(super) fn negated(self) -> Outcome<Self> {
        defined(self.0.checked_neg()).map(Self)
    }

    pub(super) fn plus(self, other: Self, datatype: NamedNodeRef) -> Outcome {
        let sum = defined(self.0.checked_add(other.0))?;
        let months = YearMonthDuration::try_from(sum).ok().filter(|_| datatype == xsd::YEAR_MONTH_DURATION);
        Ok(Value::typed(months.map_or_else(|| sum.to_string(), |it| it.to_string()), datatype))
    }

    pub(super) fn times(self, factor: &Number) -> Outcome {
        let ((0, seconds), false) = (self.months_and_seconds(), matches!(factor, Number::Float(_))) else {
            return Err(Fault::Undefined);
        };
        let product = (seconds * factor.to_exact()?).with_scale_round(18, RoundingMode::HalfEven);
        let seconds = defined(product.to_plain_string().parse::<Decimal>().ok())?;
        Ok(Value::typed(DayTimeDuration::new(seconds).to_string(), xsd::DAY_TIME_DURATION))
    }
}
