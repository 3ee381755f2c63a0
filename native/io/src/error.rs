//! What went wrong, and where.

use std::fmt;

use pincer_owl::render::printable;

/// A position in a document, counted from 1. A column of 0 is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub line: u64,
    pub column: u64,
}

/// A problem in a document whose name the finder does not know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub place: Option<Place>,
    pub cause: String,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { place: None, cause: cause.into() }
    }

    pub fn at(place: Place, cause: impl Into<String>) -> Self {
        Self { place: Some(place), cause: cause.into() }
    }

    pub fn in_document(self, document: &str) -> Problem {
        Problem { document: document.to_owned(), fault: self }
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        let cause = error.to_string();
        Self::new(cause.split(" (os error").next().unwrap_or_default())
    }
}

/// An error or a warning. It displays as one line: `document:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    document: String,
    fault: Fault,
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&printable(&self.document))?;
        match self.fault.place {
            Some(Place { line, column: 0 }) => write!(out, ":{line}")?,
            Some(Place { line, column }) => write!(out, ":{line}:{column}")?,
            None => {}
        }
        write!(out, ": {}", printable(&self.fault.cause))
    }
}

impl std::error::Error for Problem {}

/// The start of a piece of input, short enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(120) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
