//! Shows a place in the text of a query.

use pincer_reasoner::Error;

/// How many characters of a line are shown on each side of the place.
const REACH: usize = 60;

#[derive(Clone, Copy)]
pub(crate) struct Source<'a>(pub(crate) &'a str);

impl Source<'_> {
    /// From 1.
    pub(crate) fn line(self, position: usize) -> usize {
        let before = &self.0[..position];
        1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count()
    }

    /// What the line has before the place, and from it on.
    fn sides(&self, position: usize) -> (&str, &str) {
        let (before, after) = self.0.split_at(position);
        (before.rsplit(['\n', '\r']).next().unwrap_or(before), after.split(['\n', '\r']).next().unwrap_or(after))
    }

    pub(crate) fn error(self, position: usize, cause: impl std::fmt::Display) -> Error {
        let (line, column) = (self.line(position), self.sides(position).0.chars().count() + 1);
        self.locate(Error::Invalid(format!("error at {line}:{column}: {cause}")), position)
    }

    /// Adds two lines to the cause: that of the query, and a mark under the place.
    pub(crate) fn locate(self, mut error: Error, position: usize) -> Error {
        if let Error::Invalid(cause) | Error::Unsupported(cause) = &mut error {
            let (before, after) = self.sides(position);
            let visible = |text: &str| text.replace(char::is_control, " ");
            let before = match before.char_indices().nth_back(REACH) {
                Some((start, _)) => format!("...{}", visible(&before[start..])),
                None => visible(before),
            };
            let after = match after.char_indices().nth(REACH) {
                Some((end, _)) => format!("{}...", visible(&after[..end])),
                None => visible(after),
            };
            let (number, indent) = (self.line(position).to_string(), " ".repeat(before.chars().count()));
            *cause += &format!("\n {number} | {before}{after}\n {} | {indent}^", " ".repeat(number.len()));
        }
        error
    }
}
