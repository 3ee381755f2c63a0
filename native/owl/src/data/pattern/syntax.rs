//! Reads the regular expressions of XML Schema and of XPath, whose syntax differs from that of Rust's.

use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

use crate::data::{DataError, Result, quoted};

const MAX_DEPTH: usize = 100;
const NAME_START: &str = r"[:A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF]";
const NAME_REST: &str = r"[-.0-9\xB7\u0300-\u036F\u203F\u2040]";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::data) enum Dialect {
    /// Matches whole strings, so `^` and `$` are ordinary characters.
    Schema,
    /// Adds anchors, captures and lazy repetition.
    XPath(Flags),
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(in crate::data) struct Flags {
    pub ignore_case: bool,
    pub dot_matches_all: bool,
    pub multi_line: bool,
    pub ignore_space: bool,
}

pub(in crate::data) fn parse(pattern: &str, dialect: Dialect) -> Result<Hir> {
    let flags = if let Dialect::XPath(flags) = dialect { flags } else { Flags::default() };
    let mut parser =
        Parser { pattern, rest: pattern, is_xpath: dialect != Dialect::Schema, flags, depth: 0, groups: 0 };
    let whole = parser.alternatives()?;
    if parser.rest.is_empty() { Ok(whole) } else { Err(parser.error("an unmatched )")) }
}

struct Parser<'a> {
    pattern: &'a str,
    rest: &'a str,
    is_xpath: bool,
    flags: Flags,
    depth: usize,
    groups: u32,
}

enum Item {
    Character(char),
    Class(ClassUnicode),
}

impl Parser<'_> {
    fn error(&self, fault: &str) -> DataError {
        let place = self.pattern[..self.pattern.len() - self.rest.len()].chars().count();
        DataError::Facet(format!("the pattern {} has {fault} near character {place}", quoted(self.pattern)))
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, prefix: &str) -> Result<()> {
        if self.eat(prefix) { Ok(()) } else { Err(self.error(&format!("a missing {prefix}"))) }
    }

    fn next(&mut self) -> Result<char> {
        let character = self.rest.chars().next().ok_or_else(|| self.error("an early end"))?;
        self.rest = &self.rest[character.len_utf8()..];
        Ok(character)
    }

    fn skip_space(&mut self) {
        if self.flags.ignore_space {
            self.rest = self.rest.trim_ascii_start();
        }
    }

    fn nested<T>(&mut self, inner: fn(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(DataError::Limit(format!("a pattern is nested more than {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let result = crate::descend(|| inner(self));
        self.depth -= 1;
        result
    }

    fn alternatives(&mut self) -> Result<Hir> {
        let mut branches = Vec::new();
        loop {
            let mut pieces = Vec::new();
            self.skip_space();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom()?;
                self.skip_space();
                pieces.push(self.repeated(atom)?);
                self.skip_space();
            }
            branches.push(Hir::concat(pieces));
            if !self.eat("|") {
                return Ok(Hir::alternation(branches));
            }
        }
    }

    fn atom(&mut self) -> Result<Hir> {
        let class = match self.next()? {
            '(' => return self.group(),
            '^' if self.is_xpath => {
                return Ok(Hir::look(if self.flags.multi_line { Look::StartLF } else { Look::Start }));
            }
            '$' if self.is_xpath => return Ok(Hir::look(if self.flags.multi_line { Look::EndLF } else { Look::End })),
            '[' => self.class()?,
            '.' if self.flags.dot_matches_all => range('\0', char::MAX),
            '.' => table(r"[^\n\r]"),
            '\\' => match self.escape()? {
                Item::Character(character) => self.cased(character, character),
                Item::Class(class) => class,
            },
            stray @ ('?' | '*' | '+' | '{' | '}' | ']') => return Err(self.error(&format!("a stray {stray}"))),
            character => self.cased(character, character),
        };
        Ok(Hir::class(Class::Unicode(class)))
    }

    fn group(&mut self) -> Result<Hir> {
        let captures = self.is_xpath && !self.eat("?:");
        self.groups += u32::from(captures);
        let index = self.groups;
        let inner = self.nested(Self::alternatives)?;
        self.expect(")")?;
        Ok(if captures { Hir::capture(Capture { index, name: None, sub: Box::new(inner) }) } else { inner })
    }

    fn repeated(&mut self, atom: Hir) -> Result<Hir> {
        let (min, max) = if self.eat("?") {
            (0, Some(1))
        } else if self.eat("*") {
            (0, None)
        } else if self.eat("+") {
            (1, None)
        } else if self.eat("{") {
            let min = self.count()?;
            let max = match self.eat(",") {
                false => Some(min),
                true if self.rest.starts_with('}') => None,
                true => Some(self.count()?),
            };
            self.expect("}")?;
            (min, max)
        } else {
            return Ok(atom);
        };
        if max.is_some_and(|max| max < min) {
            return Err(self.error("counts in the wrong order"));
        }
        let greedy = !(self.is_xpath && self.eat("?"));
        Ok(Hir::repetition(Repetition { min, max, greedy, sub: Box::new(atom) }))
    }

    /// One too large to represent is also too large for any automaton.
    fn count(&mut self) -> Result<u32> {
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        if digits.is_empty() { Err(self.error("a missing count")) } else { Ok(digits.parse().unwrap_or(u32::MAX)) }
    }

    /// What follows `[`.
    fn class(&mut self) -> Result<ClassUnicode> {
        let is_negated = self.eat("^");
        let mut class = ClassUnicode::empty();
        loop {
            class.union(&match self.class_item()? {
                Item::Class(class) => class,
                Item::Character(first)
                    if !self.rest.starts_with("-]") && !self.rest.starts_with("-[") && self.eat("-") =>
                {
                    match self.class_item()? {
                        Item::Character(last) if first <= last => self.cased(first, last),
                        _ => return Err(self.error("a bad range")),
                    }
                }
                Item::Character(only) => self.cased(only, only),
            });
            if self.rest.starts_with(']') || self.rest.starts_with("-[") {
                break;
            }
        }
        if is_negated {
            class.negate();
        }
        if self.eat("-[") {
            class.difference(&self.nested(Self::class)?);
        }
        self.expect("]")?;
        Ok(class)
    }

    fn class_item(&mut self) -> Result<Item> {
        match self.next()? {
            '\\' => self.escape(),
            stray @ ('[' | ']') => Err(self.error(&format!("a stray {stray}"))),
            character => Ok(Item::Character(character)),
        }
    }

    /// What follows a backslash. Any punctuation may be escaped, as other dialects allow.
    fn escape(&mut self) -> Result<Item> {
        let letter = self.next()?;
        let mut class = match letter {
            'n' => return Ok(Item::Character('\n')),
            'r' => return Ok(Item::Character('\r')),
            't' => return Ok(Item::Character('\t')),
            _ if letter.is_ascii_punctuation() => return Ok(Item::Character(letter)),
            's' | 'S' => table(r"[ \t\n\r]"),
            'i' | 'I' => table(NAME_START),
            'c' | 'C' => table(&format!("[{NAME_START}{NAME_REST}]")),
            'd' | 'D' => table(r"\p{Nd}"),
            'w' | 'W' => table(r"[^\p{P}\p{Z}\p{C}]"),
            'p' | 'P' => self.property()?,
            '1'..='9' if self.is_xpath => {
                return Err(DataError::Limit(format!("the pattern {} has a back-reference", quoted(self.pattern))));
            }
            _ => return Err(self.error("an unknown escape")),
        };
        if letter.is_ascii_uppercase() {
            class.negate();
        }
        Ok(Item::Class(class))
    }

    fn property(&mut self) -> Result<ClassUnicode> {
        self.expect("{")?;
        let (name, rest) = self.rest.split_once('}').ok_or_else(|| self.error("a missing }"))?;
        self.rest = rest;
        match name.strip_prefix("Is") {
            Some(name) => block(name),
            None if name.len() <= 2 => rust_class(&format!(r"\p{{gc={name}}}")),
            None => None,
        }
        .ok_or_else(|| self.error("an unknown category or block"))
    }

    fn cased(&self, first: char, last: char) -> ClassUnicode {
        let mut class = range(first, last);
        if self.flags.ignore_case {
            class.case_fold_simple();
        }
        class
    }
}

fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

fn table(class: &str) -> ClassUnicode {
    rust_class(class).expect("a valid class")
}

fn rust_class(class: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => str::from_utf8(&literal.0).ok()?.chars().next().map(|only| range(only, only)),
        _ => None,
    }
}

fn block(name: &str) -> Option<ClassUnicode> {
    // XML Schema keeps three names that Unicode has since changed.
    let name = match name {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => return Some(table(r"\p{Co}")),
        name => name,
    };
    // Blocks start at multiples of 16.
    let mut blocks = ('\0'..=char::MAX).step_by(16).filter_map(unicode_blocks::find_unicode_block);
    let block = blocks.find(|block| block.name().bytes().filter(|&byte| byte != b' ').eq(name.bytes()))?;
    Some(range(char::from_u32(block.start())?, char::from_u32(block.end())?))
}
