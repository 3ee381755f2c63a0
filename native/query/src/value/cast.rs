//! The functions that bear the name of a datatype.

use std::rc::Rc;

use bigdecimal::RoundingMode;
use oxrdf::NamedNode;
use oxrdf::vocab::xsd;

use super::number::{is_integer_type, shortest};
use super::time::{Calendar, Duration};
use super::{Fault, Meaning, Number, Outcome, Value, XSD};

pub(crate) fn is_cast(name: &NamedNode) -> bool {
    let others = "string anyURI boolean decimal float double duration dayTimeDuration yearMonthDuration";
    let is_known = |it| is_integer_type(it) || Calendar::of(it).is_some() || others.split(' ').any(|other| other == it);
    name.as_str().strip_prefix(XSD).is_some_and(is_known)
}

pub(super) fn cast(value: &Rc<Value>, datatype: &NamedNode) -> Outcome {
    let name = &datatype.as_str()[XSD.len()..];
    let spelled = |text: &str| {
        let result = Value::typed(text, datatype.clone());
        let is_valid = !matches!(result.meaning, Meaning::Unknown) && text.trim_matches(' ') == text;
        if is_valid || matches!(name, "string" | "anyURI") { Ok(result) } else { Err(Fault::Undefined) }
    };
    let (text, calendar) = (value.str()?, Calendar::of(name));
    let is_floating = matches!(value.meaning, Meaning::Number(Number::Float(_) | Number::Double(_)));
    match (&value.meaning, name) {
        (Meaning::Unknown, _) if value.has_datatype(datatype.as_ref()) => spelled(text),
        _ if value.has_datatype(datatype.as_ref()) => Ok(Rc::clone(value)),
        (Meaning::Number(number), "string") => spelled(&as_string(number).unwrap_or_else(|| text.to_owned())),
        (Meaning::Boolean(truth), "string") => spelled(&truth.to_string()),
        (_, "string") => spelled(text),
        (Meaning::Node, _) => Err(Fault::Undefined),
        (Meaning::Number(number), "boolean") => Ok(Value::boolean(number.is_true())),
        (Meaning::Text, "boolean") => Ok(Value::boolean(spelled(text)?.truth()?)),
        (Meaning::Number(number), "decimal") if is_floating => Ok(Value::number(Number::Decimal(number.to_exact()?))),
        (Meaning::Number(number), _) if is_integer_type(name) && !matches!(number, Number::Integer(_)) => {
            let exact = number.to_exact()?;
            let sign = if exact < 0 && exact > -1 { "-" } else { "" };
            spelled(&format!("{sign}{}", shortest(&exact.with_scale_round(0, RoundingMode::Down))))
        }
        (&Meaning::Boolean(truth), "decimal") => spelled(&format!("{}.0", u8::from(truth))),
        (&Meaning::Boolean(truth), "float" | "double") => spelled(&format!("{}.0E0", u8::from(truth))),
        (&Meaning::Boolean(truth), _) if is_integer_type(name) => {
            Ok(Value::typed(u8::from(truth).to_string(), xsd::INTEGER))
        }
        (Meaning::Duration(_), "duration") | (Meaning::Text, _) => spelled(text),
        (Meaning::Duration(_), "dayTimeDuration" | "yearMonthDuration") => {
            spelled(&Duration::part(text, name == "yearMonthDuration"))
        }
        (meaning, _) => match (meaning, calendar) {
            (Meaning::Moment(moment), Some(calendar)) => moment.cast(text.trim(), calendar),
            (_, None) if !name.ends_with("uration") => spelled(text),
            _ => Err(Fault::Undefined),
        },
    }
}

/// `None` for a number that keeps its spelling.
fn as_string(number: &Number) -> Option<String> {
    match number {
        Number::Integer(_) => None,
        Number::Decimal(exact) => Some(shortest(exact)),
        _ => {
            let double = number.to_double();
            (double == 0.0 || (1e-6..1e6).contains(&double.abs())).then(|| double.to_string())
        }
    }
}
