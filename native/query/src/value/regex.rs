//! `REGEX` and `REPLACE`, with the patterns and replacements of Java.

use std::rc::Rc;

use fancy_regex::Regex;
use rustc_hash::FxHashMap;

use super::text::check_length;
use super::{Fault, Outcome};
use crate::refusal;

/// Patterns can come from the data.
const MOST_KEPT: usize = 50_000;
const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
const LINE_END: &str = r"\n\r\x{85}\x{2028}\x{2029}";

/// The compiled patterns of a query, by their text, their flags and whether they are for texts of several lines.
#[derive(Default)]
pub(crate) struct Regexes(FxHashMap<(String, String, bool), Option<Rc<Regex>>>);

impl Regexes {
    /// What is wrong with a pattern or its flags.
    pub(crate) fn check(pattern: &str, flags: &str) -> Result<(), String> {
        compile(pattern, flags, false).map(drop)
    }

    fn get(&mut self, pattern: &str, flags: &str, text: &str) -> Outcome<Rc<Regex>> {
        if self.0.len() >= MOST_KEPT {
            self.0.clear();
        }
        let has_lines = text.contains(LINE_ENDS);
        let entry = self.0.entry((pattern.to_owned(), flags.to_owned(), has_lines));
        entry.or_insert_with(|| compile(pattern, flags, has_lines).ok().map(Rc::new)).clone().ok_or(Fault::Undefined)
    }

    pub(super) fn is_match(&mut self, text: &str, pattern: &str, flags: &str) -> Outcome<bool> {
        self.get(pattern, flags, text)?.is_match(text).map_err(|_| too_hard(pattern))
    }

    /// Only the first match may be empty. `tick` is called for each.
    pub(super) fn replace(
        &mut self,
        [text, pattern, replacement, flags]: [&str; 4],
        tick: &dyn Fn() -> Outcome<()>,
    ) -> Outcome<String> {
        let (regex, mut result, mut end) = (self.get(pattern, flags, text)?, String::new(), 0);
        for (number, groups) in regex.captures_iter(text).enumerate() {
            tick()?;
            let groups = groups.map_err(|_| too_hard(pattern))?;
            let whole = groups.get(0).expect("a match has its span");
            if number > 0 && whole.start() == whole.end() {
                continue;
            }
            result.push_str(&text[end..whole.start()]);
            end = whole.end();
            let mut rest = replacement;
            while let Some(piece) = next_piece(&mut rest, &regex) {
                result.push_str(match piece? {
                    Piece::Text(text) => text,
                    Piece::Group(group) => groups.get(group).map_or("", |it| it.as_str()),
                });
                check_length(result.len())?;
            }
        }
        Ok(result + &text[end..])
    }
}

fn too_hard(pattern: &str) -> Fault {
    refusal(format_args!("the regular expression {pattern:?} backtracks too much")).into()
}

enum Piece<'a> {
    Text(&'a str),
    Group(usize),
}

/// Takes it off the start of a replacement. After `$`, digits count for as long as they name a group.
fn next_piece<'a>(rest: &mut &'a str, regex: &Regex) -> Option<Outcome<Piece<'a>>> {
    let text = *rest;
    let piece = match text.as_bytes() {
        [] => return None,
        [b'\\', ..] => text[1..].chars().next().map(|it| (Piece::Text(&text[1..=it.len_utf8()]), 1 + it.len_utf8())),
        [b'$', b'{', ..] => text[2..].split_once('}').and_then(|(name, _)| {
            Some((Piece::Group(regex.capture_names().position(|it| it == Some(name))?), name.len() + 3))
        }),
        [b'$', digits @ ..] => {
            let numbers = digits.iter().take_while(|it| it.is_ascii_digit()).scan(0, |number, digit| {
                *number = *number * 10 + usize::from(digit - b'0');
                Some(*number).filter(|&it| it < regex.captures_len())
            });
            numbers.zip(2..).last().map(|(group, length)| (Piece::Group(group), length))
        }
        _ => text.split(['\\', '$']).next().map(|plain| (Piece::Text(plain), plain.len())),
    };
    *rest = piece.as_ref().map_or("", |&(_, length)| &text[length..]);
    Some(piece.map(|(piece, _)| piece).ok_or(Fault::Undefined))
}

/// Only `has_lines` makes `.`, `^` and `$` mind Java's line ends, since that takes the slower engine.
fn compile(pattern: &str, flags: &str, has_lines: bool) -> Result<Regex, String> {
    if let Some(flag) = flags.chars().find(|&flag| !"smixq".contains(flag)) {
        return Err(format!("{flag:?} is none of the flags s, m, i, x and q"));
    }
    let has = |flag: char| flags.contains(flag) || inline_flags(pattern).contains(flag);
    let mut out: String = "smi".chars().filter(|&flag| flags.contains(flag)).map(|flag| format!("(?{flag})")).collect();
    let (mut rest, mut classes) = (if flags.contains('q') { "" } else { pattern }, 0_usize);
    out.extend(flags.contains('q').then(|| quote(pattern)));
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        match character {
            '\\' => out += &escape(&mut rest),
            '[' => {
                classes += 1;
                let opening = ["^]", "]", "^"].into_iter().find(|it| rest.starts_with(it)).unwrap_or_default();
                out += &format!("[{}", opening.replace(']', r"\]"));
                rest = &rest[opening.len()..];
            }
            ']' if classes > 0 => {
                classes -= 1;
                out.push(']');
            }
            '~' if classes > 0 => out += &quote("~"),
            _ if classes > 0 => out.push(character),
            ' ' | '\t' | '\n' | '\r' if flags.contains('x') => {}
            '.' if has_lines && !has('s') => out += &format!("[^{LINE_END}]"),
            '$' if has_lines && has('m') => out += &format!(r"(?=[{LINE_END}]|\z)(?!(?<=\r)\n)"),
            '$' if has_lines => out += &format!(r"(?=(?:\r\n|[{LINE_END}])?\z)(?!(?<=\r)\n)"),
            '^' if has_lines && has('m') => out += &format!(r"(?:\A|(?<=[{LINE_END}])(?!\z|(?<=\r)\n))"),
            _ => out.push(character),
        }
    }
    Regex::new(&out).map_err(|error| match error {
        fancy_regex::Error::ParseError(_, cause) => cause.to_string().to_lowercase(),
        _ => "it is malformed, or too large".into(),
    })
}

/// Those that the start of a pattern turns on.
fn inline_flags(pattern: &str) -> &str {
    let flags = pattern.strip_prefix("(?").and_then(|rest| rest.split_once(')')).unwrap_or_default().0;
    if flags.bytes().all(|it| it.is_ascii_lowercase()) { flags } else { "" }
}

fn quote(text: &str) -> String {
    text.chars().map(|it| format!(r"\x{{{:X}}}", u32::from(it))).collect()
}

/// Takes what follows a backslash, and gives it the meaning that it has in Java, where most classes are of ASCII.
fn escape(rest: &mut &str) -> String {
    let Some(letter) = rest.chars().next() else { return "\\".into() };
    *rest = &rest[letter.len_utf8()..];
    let class = |name: &str| format!("[[:{}{name}:]]", if letter.is_uppercase() { "^" } else { "" });
    match letter {
        'd' | 'D' => class("digit"),
        'w' | 'W' => class("word"),
        's' | 'S' => class("space"),
        'h' => r"[\t\p{Zs}]".into(),
        'H' => r"[^\t\p{Zs}]".into(),
        'v' => format!(r"[\x0B\f{LINE_END}]"),
        'Q' => {
            let (quoted, after) = rest.split_once(r"\E").unwrap_or((rest, ""));
            *rest = after;
            quote(quoted)
        }
        'p' | 'P' if rest.starts_with('{') && rest.contains('}') => {
            let (name, after) = rest[1..].split_once('}').unwrap_or_default();
            *rest = after;
            let posix = "Lower Upper ASCII Alpha Digit Alnum Punct Graph Print Blank Cntrl XDigit Space";
            match posix.split(' ').any(|it| it == name) {
                true => class(&name.to_lowercase()),
                false => format!(r"\{letter}{{{}}}", name.strip_prefix("Is").unwrap_or(name)),
            }
        }
        _ if !letter.is_ascii_alphanumeric() => quote(&letter.to_string()),
        _ => format!(r"\{letter}"),
    }
}
