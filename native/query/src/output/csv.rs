//! Comma-separated values: as the W3C has them, or guarded for a spreadsheet.

use std::borrow::Cow;
use std::io::{self, Write};

use oxrdf::Term;

use crate::value::Value;

pub(super) fn header(out: &mut impl Write, variables: &[String], is_guarded: bool) -> io::Result<()> {
    // Without the mark, Excel does not take the file for UTF-8.
    write!(out, "{}{}\r\n", if is_guarded { "\u{FEFF}" } else { "" }, variables.join(","))
}

pub(super) fn row(out: &mut impl Write, row: &[Option<&Term>], is_guarded: bool) -> io::Result<()> {
    for (column, term) in row.iter().enumerate() {
        let text = match term {
            None => Cow::Borrowed(""),
            Some(Term::NamedNode(name)) => name.as_str().into(),
            Some(Term::Literal(literal)) => literal.value().into(),
            Some(blank) => blank.to_string().into(),
        };
        let is_text = || term.is_some_and(|term| !Value::new(term.clone()).is_quantity());
        let guard = if is_guarded && is_taken_for_more(&text) && is_text() { "'" } else { "" };
        // A spreadsheet may split at other characters than the comma.
        let needs_quotes = text.contains(['"', ',', '\n', '\r']) || (is_guarded && text.contains([';', '\t', ' ']));
        out.write_all(if column > 0 { b"," } else { b"" })?;
        match needs_quotes {
            true => write!(out, "\"{guard}{}\"", text.replace('"', "\"\""))?,
            false => write!(out, "{guard}{text}")?,
        }
    }
    out.write_all(b"\r\n")
}

/// Whether a spreadsheet would make a formula, a number, a date or a truth value of it, or drop its start.
/// `Spreadsheet.java` has the same rule.
fn is_taken_for_more(text: &str) -> bool {
    let rest = text.trim_start_matches(|it: char| it.is_whitespace() || it.is_control());
    let is_figure = rest.contains(|it: char| it.is_ascii_digit())
        && rest.chars().all(|it| it.is_ascii_digit() || " .,:/-+%$()eE".contains(it));
    text.starts_with(['\t', '\r', '\n'])
        || rest.starts_with(['=', '+', '-', '@', '\'', '＝', '＋', '－', '＠'])
        || is_figure
        || ["true", "false"].iter().any(|truth| rest.eq_ignore_ascii_case(truth))
}
