//! Takes the value of a line apart from the left. Each tag has its own syntax, and a quote means something only where
//! that expects one.

use super::clause::unescape;

pub(super) struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(text.trim_ascii())
    }

    /// Up to the first place where `is_end` holds of the rest, and no backslash stands before it.
    fn until(&mut self, is_end: impl Fn(&str) -> bool) -> &'a str {
        let mut characters = self.0.chars();
        while !is_end(characters.as_str()) {
            match characters.next() {
                Some('\\') => _ = characters.next(),
                Some(_) => {}
                None => break,
            }
        }
        let (taken, rest) = self.0.split_at(self.0.len() - characters.as_str().len());
        self.0 = rest.trim_ascii_start();
        taken
    }

    fn eat(&mut self, start: char) -> bool {
        self.0.strip_prefix(start).map(|rest| self.0 = rest).is_some()
    }

    pub fn word(&mut self) -> String {
        unescape(self.until(|rest| rest.starts_with([' ', '\t', '!', '{'])))
    }

    pub fn word_before_references(&mut self) -> String {
        if self.0.starts_with('[') { String::new() } else { self.word() }
    }

    /// All before the comment and the qualifiers. Braces without an equals sign are text.
    pub fn text(&mut self) -> String {
        let is_qualified = self.0.rfind('=').is_some_and(|sign| self.0[..sign].contains('{'));
        let text = self.until(|rest| rest.starts_with('!') || (is_qualified && rest.starts_with('{')));
        unescape(text).trim_ascii_end().to_owned()
    }

    fn quoted(&mut self) -> Option<String> {
        let text = self.eat('"').then(|| unescape(self.until(|rest| rest.starts_with('"'))))?;
        self.eat('"');
        self.0 = self.0.trim_ascii_start();
        Some(text)
    }

    pub fn quoted_or_word(&mut self) -> String {
        self.quoted().unwrap_or_else(|| self.word())
    }

    pub fn quoted_or_text(&mut self) -> String {
        self.quoted().unwrap_or_else(|| self.text())
    }

    /// A cross-reference, which may hold spaces, without its description.
    pub fn reference(&mut self) -> String {
        let id = self.until(|rest| rest.starts_with(['"', ']', '!', '{']) || rest.starts_with(", "));
        self.quoted();
        unescape(id).trim_ascii().to_owned()
    }

    /// Passes a list in brackets, and says whether it has a member.
    pub fn skip_references(&mut self) -> bool {
        let has_member = self.eat('[') && !self.0.trim_ascii_start().starts_with(']');
        loop {
            self.until(|rest| rest.starts_with(['"', ']']) || (!has_member && rest.starts_with(['{', '!'])));
            if self.quoted().is_none() {
                self.eat(']');
                return has_member;
            }
        }
    }

    /// The names of those in the braces at the end.
    pub fn qualifiers(&mut self) -> Vec<String> {
        self.until(|rest| rest.starts_with(['{', '!']));
        let mut names = Vec::new();
        while self.eat(if names.is_empty() { '{' } else { ',' }) {
            let name = self.until(|rest| rest.starts_with('=')).trim_ascii();
            if !self.eat('=') {
                break;
            }
            names.push(unescape(name));
            self.0 = self.0.trim_ascii_start();
            self.quoted();
            self.until(|rest| rest.starts_with([',', '}']));
        }
        names
    }
}
