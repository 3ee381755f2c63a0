//! The parser's state, its errors, and the terms of a query.

use std::fmt::Display;

use oxiri::Iri;
use oxrdf::{Literal, NamedNode};
use pincer_owl::render::printable;
use pincer_reasoner::{Error, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use super::token::{Kind, Token, quotes, unescape};
use super::tree::*;
use super::{Source, spelling};
use crate::names::Prefixes;
use crate::refusal;

pub(crate) const MOST_LEVELS: usize = 256;
const MOST_MENTIONS: usize = 50_000;

const KEYWORDS: &str = "SELECT CONSTRUCT ASK PREFIX BASE WHERE DISTINCT FILTER OPTIONAL UNION MINUS BIND VALUES GROUP \
    HAVING ORDER LIMIT OFFSET EXISTS";

pub(crate) fn parse<'a>(text: &'a str, prefixes: Prefixes<'a>) -> Result<Syntax> {
    let mut parser = Parser {
        source: Source(text),
        token: Token::at(text, 0),
        previous_end: 0,
        open: Vec::new(),
        given: prefixes,
        prefixes: FxHashMap::default(),
        slots: FxHashMap::default(),
        labels: FxHashMap::default(),
        assigned: FxHashSet::default(),
        needed: Vec::new(),
        shown: Vec::new(),
        path_ends: FxHashSet::default(),
        aggregates: None,
        syntax: Syntax::default(),
    };
    parser.query()?;
    let Parser { mut syntax, path_ends, mut assigned, needed, shown, .. } = parser;
    for block in &mut syntax.blocks {
        let ends = block.paths.iter_mut().flat_map(|path| &mut path.ends);
        for term in block.triples.iter_mut().flat_map(TriplePattern::terms_mut).chain(ends) {
            if let TermPattern::BlankNode(blank) = term
                && path_ends.contains(&blank.slot)
            {
                *term = TermPattern::Variable(blank.clone());
            }
        }
    }
    spelling::turn_into_blank_nodes(&mut syntax.blocks, &shown);
    let lacking = needed.into_iter().filter(|&slot| assigned.insert(slot)).map(|slot| &syntax.variables[slot].name);
    syntax.warnings.extend(lacking.map(|name| format!("nothing in the query gives {name} a value")));
    Ok(syntax)
}

pub(super) struct Parser<'a> {
    pub(super) source: Source<'a>,
    /// The next one.
    pub(super) token: Token<'a>,
    pub(super) previous_end: usize,
    /// The brackets that are not closed yet.
    open: Vec<Token<'a>>,
    pub(super) given: Prefixes<'a>,
    pub(super) prefixes: FxHashMap<&'a str, String>,
    slots: FxHashMap<&'a str, Slot>,
    /// The blank node of each label, and its block.
    pub(super) labels: FxHashMap<&'a str, (Variable, usize)>,
    /// The variables that get a value somewhere, and those that are selected or computed with.
    pub(super) assigned: FxHashSet<Slot>,
    pub(super) needed: Vec<Slot>,
    /// Those that are used outside the triples of the patterns.
    pub(super) shown: Vec<Slot>,
    pub(super) path_ends: FxHashSet<Slot>,
    /// `None` where no aggregate may stand.
    pub(super) aggregates: Option<Vec<Aggregate>>,
    pub(super) syntax: Syntax,
}

/// The candidate that `word` is likely a slip for.
pub(super) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = Some(word).filter(|word| word.len() < 40)?.to_lowercase();
    let distance = |it: &str| (strsim::osa_distance(&word, &it.to_lowercase()), word.len().abs_diff(it.len()));
    let nearest = candidates.into_iter().map(|it| (distance(it), it)).min();
    nearest.filter(|&((distance, _), _)| distance <= word.len() / 3).map(|(_, it)| it)
}

pub(super) fn quoted(text: &str) -> String {
    let end = text.char_indices().nth(40).map_or(text.len(), |(end, _)| end);
    format!("`{}{}`", printable(&text[..end]), if end < text.len() { "..." } else { "" })
}

impl<'a> Parser<'a> {
    pub(super) fn advance(&mut self) -> Token<'a> {
        self.previous_end = self.token.end();
        std::mem::replace(&mut self.token, Token::at(self.source.0, self.previous_end))
    }

    pub(super) fn second(&self) -> Token<'a> {
        Token::at(self.source.0, self.token.end())
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        self.token.is(text).then(|| self.advance()).is_some()
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(format_args!("`{text}`"))) }
    }

    /// Reads what stands between a pair of brackets.
    pub(super) fn within<T>(&mut self, pair: &str, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.open.len() == MOST_LEVELS {
            return Err(self.error(format_args!("the query has more than {MOST_LEVELS} levels of brackets")));
        }
        let opening = self.token;
        self.expect(&pair[..1])?;
        self.open.push(opening);
        let result = inside(self)?;
        self.expect(&pair[1..])?;
        self.open.pop();
        Ok(result)
    }

    pub(super) fn error(&self, cause: impl Display) -> Error {
        self.source.error(self.token.position, cause)
    }

    pub(super) fn refusal(&self, cause: impl Display) -> Error {
        self.source.locate(refusal(cause), self.token.position)
    }

    pub(super) fn expected(&self, wanted: impl Display) -> Error {
        match (self.token.kind, self.open.last()) {
            (Kind::OpenString, _) => self.error("this string is not closed; one of several lines takes three quotes"),
            (Kind::End, Some(open)) => {
                self.source.error(open.position, format_args!("this `{}` is not closed", open.text))
            }
            (Kind::End, None) => {
                self.source.error(self.previous_end, format_args!("expected {wanted}, but the query ends"))
            }
            _ => {
                let hint = self.likely_cause().map(|hint| format!("; {hint}")).unwrap_or_default();
                self.error(format_args!("expected {wanted}, found {}{hint}", quoted(self.token.text)))
            }
        }
    }

    fn likely_cause(&self) -> Option<String> {
        let Token { kind, text, .. } = self.token;
        let closing = self.open.last().map(|open| {
            (
                open,
                if open.is("(") {
                    ")"
                } else if open.is("[") {
                    "]"
                } else {
                    "}"
                },
            )
        });
        Some(match (&*text.to_ascii_uppercase(), closing) {
            (")" | "]" | "}", Some((open, closing))) if text != closing => {
                format!("the `{}` of line {} is not closed", open.text, self.source.line(open.position))
            }
            (")" | "]" | "}", None) => "it closes nothing".into(),
            ("==", _) => "equality is `=`".into(),
            ("AND" | "&", _) => "write `&&`".into(),
            ("OR" | "|", _) => "write `||`".into(),
            ("NOT", _) => "write `!`".into(),
            ("<", _) => "an IRI ends with `>`, and has no spaces".into(),
            ("“" | "”" | "‘" | "’" | "`", _) => "a string takes straight quotes".into(),
            ("@PREFIX" | "@BASE", _) => {
                format!("SPARQL writes `{}`, with no full stop at the end", text[1..].to_uppercase())
            }
            _ if text.starts_with(char::is_whitespace) => format!("it is the space {}", text.escape_unicode()),
            _ if kind != Kind::Word => return None,
            (word, _) => match nearest(word, KEYWORDS.split_whitespace()) {
                Some(keyword) if keyword != word => format!("did you mean `{keyword}`?"),
                Some("LIMIT" | "OFFSET" | "ORDER" | "GROUP" | "HAVING") if closing.is_some() => {
                    "it belongs after the `}`".into()
                }
                Some("SELECT") if closing.is_some() => "a subquery needs braces of its own".into(),
                Some("FILTER" | "OPTIONAL" | "MINUS" | "BIND") if closing.is_none() => {
                    "it belongs before the `}`".into()
                }
                _ => return None,
            },
        })
    }

    /// One that no other part of the query can name.
    pub(super) fn fresh(&mut self, name: &str) -> Variable {
        let variable = Variable { slot: self.syntax.variables.len(), name: name.into() };
        self.syntax.variables.push(variable.clone());
        self.syntax.first_mentions.push(self.syntax.mentions.len());
        variable
    }

    /// One that stands outside the triples of the patterns.
    pub(super) fn variable(&mut self) -> Result<Variable> {
        let variable = self.mention()?;
        self.shown.push(variable.slot);
        Ok(variable)
    }

    pub(super) fn mention(&mut self) -> Result<Variable> {
        let Token { kind: Kind::Variable, text, .. } = self.token else { return Err(self.expected("a variable")) };
        if self.syntax.mentions.len() >= MOST_MENTIONS {
            return Err(self.error(format_args!("the query uses variables more than {MOST_MENTIONS} times")));
        }
        let slot = self.slots.get(&text[1..]).copied().unwrap_or_else(|| self.fresh(text).slot);
        self.slots.insert(&text[1..], slot);
        self.syntax.mentions.push(slot);
        self.advance();
        Ok(self.syntax.variables[slot].clone())
    }

    /// A variable at a place where it gets a value.
    pub(super) fn target(&mut self) -> Result<Variable> {
        let variable = self.variable()?;
        self.assigned.insert(variable.slot);
        Ok(variable)
    }

    pub(super) fn is_at_name(&self) -> bool {
        matches!(self.token.kind, Kind::Iri | Kind::Prefixed)
    }

    pub(super) fn full_iri(&mut self) -> Result<Iri<String>> {
        let Token { kind: Kind::Iri, text, .. } = self.token else {
            return Err(self.expected("an IRI in angle brackets"));
        };
        let inside = self.unescaped(1)?;
        let iri = self.syntax.base.as_ref().map_or_else(|| Iri::parse(inside.clone()), |base| base.resolve(&inside));
        let iri = iri.map_err(|cause| match inside.contains(':') {
            true => self.error(format_args!("{} is no IRI: {}", quoted(text), printable(&cause.to_string()))),
            false => self.error(format_args!("{} is relative; write it in full, or declare a BASE", quoted(text))),
        })?;
        self.advance();
        Ok(iri)
    }

    pub(super) fn name(&mut self) -> Result<NamedNode> {
        let (Kind::Prefixed, Some((prefix, local))) = (self.token.kind, self.token.text.split_once(':')) else {
            return self.full_iri().map(|iri| NamedNode::new_unchecked(iri.into_inner()));
        };
        if self.source.0[self.token.end()..].starts_with("//") {
            return Err(self.error("a full IRI stands in angle brackets"));
        }
        if !self.prefixes.contains_key(prefix) {
            let namespace = self.given.namespace(prefix).ok_or_else(|| self.undeclared(prefix))?;
            self.prefixes.insert(prefix, namespace);
        }
        self.advance();
        Ok(NamedNode::new_unchecked(self.prefixes[prefix].clone() + &local.replace('\\', "")))
    }

    fn undeclared(&self, prefix: &str) -> Error {
        let advice = match nearest(prefix, self.prefixes.keys().copied().chain(self.given.declared())) {
            Some(other) => format!("did you mean `{other}:`?"),
            None => "add a `PREFIX` line for it".into(),
        };
        let prefix = quoted(&format!("{prefix}:"));
        self.error(format_args!("the prefix {prefix} is declared neither by the query nor by the ontology; {advice}"))
    }

    /// What the token holds within `margin` characters at each end.
    fn unescaped(&self, margin: usize) -> Result<String> {
        let Token { text, position, .. } = self.token;
        let cause = r"this backslash starts no escape; for the character itself, as in a pattern, write `\\`";
        unescape(&text[margin..text.len() - margin]).map_err(|at| self.source.error(position + margin + at, cause))
    }

    pub(super) fn string(&mut self) -> Result<String> {
        if self.token.kind != Kind::String {
            return Err(self.expected("a string"));
        }
        let text = self.unescaped(quotes(self.token.text))?;
        self.advance();
        Ok(text)
    }

    /// A name or a literal, if one comes next.
    pub(super) fn constant(&mut self) -> Result<Option<TermPattern>> {
        Ok(Some(TermPattern::Literal(match self.token.kind {
            Kind::Iri | Kind::Prefixed => return self.name().map(|name| Some(TermPattern::NamedNode(name))),
            Kind::Number(datatype) => Literal::new_typed_literal(self.advance().text, datatype),
            Kind::Word if self.token.is("true") || self.token.is("false") => self.advance().is("true").into(),
            Kind::String => self.string_literal()?,
            _ => return Ok(None),
        })))
    }

    fn string_literal(&mut self) -> Result<Literal> {
        let text = self.string()?;
        if self.eat("^^") {
            return Ok(Literal::new_typed_literal(text, self.name()?));
        } else if self.token.kind != Kind::Language {
            return Ok(text.into());
        }
        let tag = &self.token.text[1..];
        if !tag.starts_with(|it: char| it.is_ascii_alphabetic()) || tag.split('-').any(str::is_empty) {
            return Err(self.expected("a language tag"));
        }
        self.advance();
        Ok(Literal::new_language_tagged_literal_unchecked(text, tag.to_ascii_lowercase()))
    }
}
