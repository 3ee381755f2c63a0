//! Names and literals.

use pincer_owl::{Iri, LiteralId};
use rustc_hash::FxHashMap;

use super::keywords::{heading, is_operator};
use super::tokens::Token;
use super::{Parsed, Parser};
use crate::error::{Fault, Place, excerpt};
use crate::functional::unescape;
use crate::kinds::Kind;
use crate::store::Store;
use crate::vocabulary::{OWL, XSD, is_standard_datatype};

const BARE_DATATYPES: [&str; 10] =
    ["integer", "decimal", "float", "string", "int", "long", "double", "boolean", "dateTime", "anyURI"];

/// The entities by label, and by the ends of their IRIs.
pub(super) struct ShortNames(FxHashMap<String, Vec<Iri>>);

impl ShortNames {
    pub fn of(store: &Store) -> Self {
        let mut names: FxHashMap<String, Vec<Iri>> = FxHashMap::default();
        for iri in store.kinds.names() {
            let end = store.terms[iri].rsplit(['#', '/']).next();
            let label = store.labels.as_ref().and_then(|labels| labels.get(iri)).filter(|&label| Some(label) != end);
            end.into_iter().chain(label).for_each(|name| names.entry(name.to_owned()).or_default().push(iri));
        }
        Self(names)
    }
}

/// The datatype of a bare number or truth value, and its text.
pub(super) fn bare_literal(word: &str) -> Option<(&'static str, &str)> {
    let is_number = |text: &str| text.bytes().any(|it| it.is_ascii_digit()) && text.parse::<f64>().is_ok();
    match word.strip_suffix(['f', 'F']) {
        _ if word.eq_ignore_ascii_case("true") => Some(("boolean", "true")),
        _ if word.eq_ignore_ascii_case("false") => Some(("boolean", "false")),
        Some(number) => is_number(number).then_some(("float", number)),
        None if !is_number(word) => None,
        None if word.contains(['e', 'E']) => Some(("double", word)),
        None => Some((if word.contains('.') { "decimal" } else { "integer" }, word)),
    }
}

fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Class => "a class",
        Kind::Datatype => "a datatype",
        Kind::Object => "an object property",
        Kind::Data => "a data property",
        Kind::Individual => "an individual",
        _ => "a name",
    }
}

impl Parser<'_> {
    pub(super) fn is_name(&self, distance: usize) -> bool {
        match self.ahead(distance) {
            Token::Word(word) => match word.strip_suffix(':').filter(|prefix| !prefix.contains(':')) {
                Some(prefix) if heading(prefix).is_none() => self.prefixes.has(prefix),
                Some(prefix) => self.prefixes.has(prefix) && self.is_declared(distance),
                None => !is_operator(word) || self.is_declared(distance),
            },
            token => matches!(token, Token::Iri(_) | Token::Label(_)),
        }
    }

    fn is_known(&self, iri: &str) -> bool {
        self.store.terms.find_iri(iri).is_some_and(|iri| !self.store.kinds.is_unknown(iri))
    }

    pub(super) fn is_declared(&self, distance: usize) -> bool {
        self.meanings(distance, Kind::Metadata).is_ok_and(|all| all.iter().any(|iri| self.is_known(iri)))
    }

    pub(super) fn is_literal(&self, distance: usize) -> bool {
        match self.ahead(distance) {
            Token::Word(word) => bare_literal(word).is_some(),
            token => matches!(token, Token::Text(_)),
        }
    }

    /// What the name `distance` tokens ahead may stand for, where one of `kind` is wanted. Only a short name has more
    /// than one meaning.
    pub(super) fn meanings(&self, distance: usize, kind: Kind) -> Result<Vec<String>, String> {
        let name = match self.ahead(distance) {
            Token::Iri(iri) => return Ok(vec![iri.to_owned()]),
            Token::Word(word) if word.starts_with("_:") => return Ok(vec![word.to_owned()]),
            Token::Word(name) | Token::Label(name) => unescape(name, |character| character.is_ascii_punctuation()),
            _ => return Ok(Vec::new()),
        };
        let (prefix, local) = name.split_once(':').unwrap_or(("", &name));
        let mut iri = String::new();
        let expanded = self.prefixes.expand(prefix, local, &mut iri);
        if let Some(ShortNames(names)) = &self.short_names {
            // `GO:0008150` is how people write `GO_0008150`.
            if let Some(found) = names.get(&*name).or_else(|| names.get(&name.replacen(':', "_", 1))) {
                return Ok(found.iter().map(|&iri| self.store.terms[iri].to_owned()).collect());
            }
        }
        if kind == Kind::Datatype && BARE_DATATYPES.contains(&&*name) && !self.is_of_kind(&iri, kind) {
            return Ok(vec![format!("{XSD}{name}")]);
        }
        if kind == Kind::Class && matches!(&*name, "Thing" | "Nothing") {
            return Ok(vec![format!("{OWL}{name}")]);
        }
        if self.short_names.is_some() && !self.is_known(&iri) && !is_standard_datatype(&iri) {
            return match self.is_known(&name) {
                true => Ok(vec![name.into_owned()]),
                false => Err(format!("nothing in the ontology is called `{}`", excerpt(&name))),
            };
        }
        expanded.map(|()| vec![iri])
    }

    fn is_of_kind(&self, iri: &str, kind: Kind) -> bool {
        let Store { terms, kinds, .. } = &*self.store;
        match kind {
            Kind::Datatype => {
                is_standard_datatype(iri) || terms.find_iri(iri).is_some_and(|it| kinds.is_datatype(terms, it))
            }
            _ => terms.find_iri(iri).is_some_and(|iri| kinds.is(iri, kind)),
        }
    }

    /// Whether the name `distance` tokens ahead is known to be of this kind.
    pub(super) fn is(&self, distance: usize, kind: Kind) -> bool {
        self.is_name(distance)
            && self.meanings(distance, kind).unwrap_or_default().iter().any(|it| self.is_of_kind(it, kind))
    }

    /// Takes a name, which is not interned. The OWL API refuses one that is not declared, so that gets a warning.
    pub(super) fn name_text(&mut self, kind: Kind) -> Parsed<String> {
        if !self.is_name(0) {
            return Err(self.expected(noun(kind)));
        }
        let (offset, name) = (self.offset(), self.meaning(kind)?);
        let needs_declaration = kind != Kind::Metadata && self.short_names.is_none() && !name.starts_with("_:");
        if needs_declaration
            && !self.is_of_kind(&name, kind)
            && self.undeclared.insert((self.store.terms.iri(&name), kind))
        {
            self.warn(
                offset,
                &format!("<{}> is not declared as {}, and is read as a new one", excerpt(&name), noun(kind)),
            );
        }
        Ok(name)
    }

    pub(super) fn warn(&mut self, offset: usize, cause: &str) {
        self.store.warn(|| Fault::at(Place::START.after(&self.text.as_bytes()[..offset]), cause));
    }

    /// Takes the next token as a name. `kind` chooses among its meanings.
    pub(super) fn meaning(&mut self, kind: Kind) -> Parsed<String> {
        let mut meanings = self.meanings(0, kind).map_err(|cause| self.fault(cause))?;
        if self.short_names.is_some()
            && kind != Kind::Metadata
            && matches!(self.peek(), Token::Word(_) | Token::Label(_))
        {
            meanings.retain(|iri| self.is_of_kind(iri, kind) || iri.starts_with("_:"));
        }
        if let [first, second, ..] = &meanings[..] {
            return Err(self.fault(format!("this name may be <{first}> or <{second}>; write the IRI in full")));
        }
        meanings.pop().ok_or_else(|| self.expected(noun(kind))).inspect(|_| self.position += 1)
    }

    /// Takes a name of no particular kind.
    pub(super) fn full_name(&mut self) -> Parsed<String> {
        self.name_text(Kind::Metadata)
    }

    pub(super) fn name(&mut self, kind: Kind) -> Parsed<Iri> {
        self.name_text(kind).map(|iri| self.store.terms.iri(&iri))
    }

    /// Takes a literal, which is not interned: its text, its datatype if it has one, and its language.
    pub(super) fn raw_literal(&mut self) -> Parsed<(String, Option<String>, String)> {
        let text = match self.peek() {
            Token::Text(text) => unescape(text, |character| matches!(character, '"' | '\'' | '\\')).into_owned(),
            Token::Word(word) => {
                let (datatype, text) = bare_literal(word).ok_or_else(|| self.expected("a literal"))?;
                self.position += 1;
                return Ok((text.to_owned(), Some(format!("{XSD}{datatype}")), String::new()));
            }
            _ => return Err(self.expected("a literal")),
        };
        self.position += 1;
        if self.eat("^^") {
            let is_bare = matches!(self.peek(), Token::Word(word) if BARE_DATATYPES.contains(&word));
            let datatype = self.name_text(if is_bare { Kind::Datatype } else { Kind::Metadata })?;
            return Ok((text, Some(datatype), String::new()));
        }
        if !self.eat("@") {
            return Ok((text, None, String::new()));
        }
        let Token::Word(language) = self.peek() else { return Err(self.expected("a language tag")) };
        self.position += 1;
        Ok((text, None, language.to_owned()))
    }

    pub(super) fn literal(&mut self) -> Parsed<LiteralId> {
        let (text, datatype, language) = self.raw_literal()?;
        Ok(self.store.literal(&text, datatype.as_deref(), &language))
    }
}
