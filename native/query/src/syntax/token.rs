//! The tokens of SPARQL.

use oxrdf::NamedNodeRef;
use oxrdf::vocab::xsd;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// In angle brackets.
    Iri,
    Prefixed,
    Blank,
    Variable,
    String,
    Language,
    /// With its datatype. It may have a sign.
    Number(NamedNodeRef<'static>),
    /// A keyword, if any.
    Word,
    /// Punctuation, or a stray character.
    Sign,
    /// The opening quote of a string that has no closing one.
    OpenString,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) position: usize,
}

impl<'a> Token<'a> {
    /// The first one at or after `position`.
    pub(super) fn at(query: &'a str, position: usize) -> Self {
        let mut rest = query[position..].trim_start_matches([' ', '\t', '\n', '\r']);
        while rest.starts_with('#') {
            rest = rest.trim_start_matches(|it| it != '\n' && it != '\r').trim_start_matches([' ', '\t', '\n', '\r']);
        }
        let (kind, length) = measure(rest);
        Self { kind, text: &rest[..length], position: query.len() - rest.len() }
    }

    pub(super) fn end(self) -> usize {
        self.position + self.text.len()
    }

    /// Keywords have no case.
    pub(super) fn is(self, text: &str) -> bool {
        matches!(self.kind, Kind::Word | Kind::Sign) && self.text.eq_ignore_ascii_case(text)
    }
}

fn is_letter(character: char) -> bool {
    matches!(character, 'A'..='Z' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}' | '\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

fn is_in_variable(character: char) -> bool {
    is_letter(character)
        || matches!(character, '0'..='9' | '_' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

fn is_in_name(character: char) -> bool {
    is_in_variable(character) || matches!(character, '-' | '.')
}

/// The length of the longest start of `text` whose characters all pass.
fn span(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|it| !passes(it)).unwrap_or(text.len())
}

/// A name cannot end with a full stop.
fn name_length(text: &str) -> usize {
    text[..span(text, is_in_name)].trim_end_matches('.').len()
}

fn measure(text: &str) -> (Kind, usize) {
    let Some(first) = text.chars().next() else { return (Kind::End, 0) };
    let after = &text[first.len_utf8()..];
    let token = match first {
        '<' => {
            let length = span(after, |it| it > ' ' && !"<>\"{}|^`".contains(it));
            after[length..].starts_with('>').then_some((Kind::Iri, length + 2))
        }
        '?' | '$' => Some((Kind::Variable, 1 + span(after, is_in_variable))).filter(|token| token.1 > 1),
        '@' => Some((Kind::Language, 1 + span(after, |it| it.is_ascii_alphanumeric() || it == '-'))),
        '"' | '\'' => Some(string_length(text).map_or((Kind::OpenString, 1), |length| (Kind::String, length))),
        '_' if after.starts_with(':') => Some((Kind::Blank, 2 + name_length(&after[1..]))).filter(|token| token.1 > 2),
        '0'..='9' | '.' | '+' | '-' => number(text),
        _ if first == ':' || is_letter(first) => Some(match text[name_length(text)..].strip_prefix(':') {
            Some(local) => (Kind::Prefixed, text.len() - local.len() + local_length(local)),
            None => (Kind::Word, span(text, is_in_variable)),
        }),
        _ => None,
    };
    let is_pair = ["&&", "||", "!=", "<=", ">=", "^^", "=="].iter().any(|pair| text.starts_with(pair));
    token.unwrap_or((Kind::Sign, if is_pair { 2 } else { first.len_utf8() }))
}

fn local_length(text: &str) -> usize {
    let (mut length, mut end) = (0, 0);
    while let Some(character) = text[end..].chars().next() {
        end += match text.as_bytes()[end..] {
            [b'\\', escaped, ..] if b"_~.-!$&'()*+,;=/?#@%".contains(&escaped) => 2,
            [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => 3,
            [b'-' | b'.', ..] if end == 0 => break,
            _ if is_in_name(character) || character == ':' => character.len_utf8(),
            _ => break,
        };
        length = if character == '.' { length } else { end };
    }
    length
}

fn number(text: &str) -> Option<(Kind, usize)> {
    let digits = |start: usize| span(&text[start..], |it| it.is_ascii_digit());
    let sign = |start: usize| usize::from(text[start..].starts_with(['+', '-']));
    let point = sign(0) + digits(sign(0));
    let places = text[point..].starts_with('.').then(|| digits(point + 1));
    let end = point + places.map_or(0, |places| places + 1);
    let exponent = text[end..].starts_with(['e', 'E']).then(|| end + 1 + sign(end + 1)).filter(|&it| digits(it) > 0);
    let (datatype, length) = match (exponent, places) {
        (_, None | Some(0)) if point == sign(0) => return None,
        (Some(start), _) => (xsd::DOUBLE, start + digits(start)),
        (None, Some(1..)) => (xsd::DECIMAL, end),
        (None, _) => (xsd::INTEGER, point),
    };
    Some((Kind::Number(datatype), length))
}

/// How many quotes stand at each end of a string.
pub(super) fn quotes(text: &str) -> usize {
    if text.starts_with("\"\"\"") || text.starts_with("'''") { 3 } else { 1 }
}

fn string_length(text: &str) -> Option<usize> {
    let (bytes, quotes) = (text.as_bytes(), quotes(text));
    let mut end = quotes;
    while !bytes.get(end..)?.starts_with(&bytes[..quotes]) {
        end += match bytes.get(end)? {
            b'\n' | b'\r' if quotes == 1 => return None,
            b'\\' => 2,
            _ => 1,
        };
    }
    Some(end + quotes)
}

/// Fails with the position of a backslash that starts no escape.
pub(super) fn unescape(text: &str) -> Result<String, usize> {
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escaped(after).ok_or(text.len() - after.len() - 1)?;
        plain.push_str(before);
        plain.push(character);
        rest = &after[length..];
    }
    Ok(plain + rest)
}

/// The character that the text after a backslash stands for, and the length of its spelling.
fn escaped(text: &str) -> Option<(char, usize)> {
    let code = |digits: Option<&str>| u32::from_str_radix(digits.filter(|it| !it.starts_with('+'))?, 16).ok();
    match text.chars().next()? {
        'U' => Some((char::from_u32(code(text.get(1..9))?)?, 9)),
        'u' => char::from_u32(code(text.get(1..5))?).map(|character| (character, 5)).or_else(|| {
            let pair = [code(text.get(1..5))?, code(text[5..].strip_prefix("\\u")?.get(..4))?];
            Some((char::decode_utf16(pair.map(|unit| unit as u16)).next()?.ok()?, 11))
        }),
        letter => Some((['\t', '\u{8}', '\n', '\r', '\u{C}', '"', '\'', '\\']["tbnrf\"'\\".find(letter)?], 1)),
    }
}
