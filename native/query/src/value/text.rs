//! The functions on strings.

use std::rc::Rc;

use oxrdf::Literal;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{Fault, Outcome, Value};
use crate::refusal;

/// A few nested calls can double a string again and again, between two looks at the memory.
const MOST_BYTES: usize = 64 << 20;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

pub(crate) fn check_length(bytes: usize) -> Outcome<()> {
    match bytes > MOST_BYTES {
        true => Err(refusal(format_args!("it makes a string of over {} MB", MOST_BYTES >> 20)).into()),
        false => Ok(()),
    }
}

/// Another text in the language or the datatype of `model`.
pub(super) fn like(model: &Value, text: &str) -> Outcome {
    check_length(text.len())?;
    Ok(match model.language() {
        Some(language) => Value::new(Literal::new_language_tagged_literal_unchecked(text, language)),
        None => Value::typed(text, model.literal()?.datatype()),
    })
}

/// The two texts, if the second may be sought in the first.
pub(super) fn pair<'a>(whole: &'a Value, part: &'a Value) -> Outcome<(&'a str, &'a str)> {
    if part.language().is_some() && part.language() != whole.language() {
        return Err(Fault::Undefined);
    }
    Ok((whole.text()?, part.text()?))
}

pub(super) fn join(parts: &[&Value]) -> Outcome<String> {
    check_length(parts.iter().map(|part| part.spelling().len()).sum())?;
    parts.iter().map(|part| part.text()).collect()
}

pub(super) fn concat(parts: &[Rc<Value>]) -> Outcome {
    let text = join(&Vec::from_iter(parts.iter().map(Rc::as_ref)))?;
    match parts {
        [first, rest @ ..] if first.language().is_some() && rest.iter().all(|it| it.language() == first.language()) => {
            like(first, &text)
        }
        _ => Ok(Value::string(text)),
    }
}

/// Characters count from 1.
pub(super) fn substring(whole: &Value, start: &Value, length: Option<&Rc<Value>>) -> Outcome {
    let position = |value: &Value| value.as_number().map(|number| number.round().to_double());
    let (text, start) = (whole.text()?, position(start)?);
    let end = length.map_or(Ok(f64::INFINITY), |length| position(length).map(|length| start + length))?;
    let within = text.chars().zip(1_u32..).filter(|&(_, position)| (start..end).contains(&f64::from(position)));
    like(whole, &within.map(|(character, _)| character).collect::<String>())
}

/// What stands before the first occurrence of `part`, or after it.
pub(super) fn beside(whole: &Value, part: &Value, is_after: bool) -> Outcome {
    let (text, part) = pair(whole, part)?;
    let sides = text.split_once(part);
    sides.map_or_else(|| Ok(Value::string("")), |(before, after)| like(whole, if is_after { after } else { before }))
}

pub(super) fn encode_for_uri(value: &Value) -> Outcome {
    let text = if value.language().is_some() { value.text()? } else { simple(value)? };
    let encoded = utf8_percent_encode(text, RESERVED).to_string();
    check_length(encoded.len()).map(|()| Value::string(encoded))
}

/// Of an `xsd:string`, and not of a type below it.
pub(super) fn simple(value: &Value) -> Outcome<&str> {
    if value.has_datatype(oxrdf::vocab::xsd::STRING) { value.text() } else { Err(Fault::Undefined) }
}

pub(super) fn language_matches(tag: &str, range: &str) -> bool {
    let mut parts = tag.split('-');
    let is_met = |wanted: &str| parts.next().is_some_and(|part| wanted == "*" || wanted.eq_ignore_ascii_case(part));
    if range == "*" { !tag.is_empty() } else { range.split('-').all(is_met) }
}
