//! Names and literals.

use pincer_owl::{Iri, LiteralId};
use rustc_hash::FxHashMap;

use super::tokens::Token;
use super::{Parsed, Parser};
use crate::error::excerpt;
use crate::functional::unescape;
use crate::kinds::Kind;
use crate::store::Store;
use crate::vocabulary::{XSD, is_standard_datatype};

const KEYWORDS: [&str; 12] =
    ["and", "or", "not", "that", "some", "only", "value", "min", "max", "exactly", "Self", "inverse"];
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
fn bare_literal(word: &str) -> Option<(&'static str, &str)> {
    let is_number = |text: &str| text.bytes().any(|it| it.is_ascii_digit()) && text.parse::<f64>().is_ok();
    match word.strip_suffix(['f', 'F']) {
        _ if word == "true" || word == "false" => Some(("boolean", word)),
        Some(number) => is_number(number).then_some(("float", number)),
        None if !is_number(word) => None,
        None if word.contains(['e', 'E']) => Some(("double", word)),
        None => Some((if word.contains('.') { "decimal" } else { "integer" }, word)),
    }
}

impl Parser<'_> {
    pub(super) fn is_name(&self, distance: usize) -> bool {
        match self.ahead(distance) {
            Token::Word(word) => !word.ends_with(':') && !KEYWORDS.contains(&word),
            token => matches!(token, Token::Iri(_) | Token::Label(_)),
        }
    }

    pub(super) fn is_literal(&self, distance: usize) -> bool {
        match self.ahead(distance) {
            Token::Word(word) => bare_literal(word).is_some(),
            token => matches!(token, Token::Text(_)),
        }
    }

    /// What the name `distance` tokens ahead may stand for. Only a short name has more than one meaning.
    fn meanings(&self, distance: usize) -> Result<Vec<String>, String> {
        let name = match self.ahead(distance) {
            Token::Iri(iri) => return Ok(vec![iri.to_owned()]),
            Token::Word(word) if word.starts_with("_:") => return Ok(vec![word.to_owned()]),
            Token::Word(name) | Token::Label(name) => unescape(name, |character| character.is_ascii_punctuation()),
            _ => return Ok(Vec::new()),
        };
        let (prefix, local) = name.split_once(':').unwrap_or(("", &name));
        let mut iri = String::new();
        let expanded = self.prefixes.expand(prefix, local, &mut iri);
        let is_known = |iri: &str| self.store.terms.find_iri(iri).is_some_and(|it| !self.store.kinds.is_unknown(it));
        if let Some(ShortNames(names)) = &self.short_names {
            // `GO:0008150` is how people write `GO_0008150`.
            if let Some(found) = names.get(&*name).or_else(|| names.get(&name.replacen(':', "_", 1))) {
                return Ok(found.iter().map(|&iri| self.store.terms[iri].to_owned()).collect());
            }
        }
        if BARE_DATATYPES.contains(&&*name) && !is_known(&iri) {
            return Ok(vec![format!("{XSD}{name}")]);
        }
        if self.short_names.is_some() && !is_known(&iri) && !is_standard_datatype(&iri) {
            return match is_known(&name) {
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
        self.is_name(distance) && self.meanings(distance).unwrap_or_default().iter().any(|it| self.is_of_kind(it, kind))
    }

    /// Takes a name, which is not interned. `kind` chooses among its meanings.
    pub(super) fn name_text(&mut self, kind: Kind) -> Parsed<String> {
        let what = match kind {
            Kind::Class => "a class",
            Kind::Datatype => "a datatype",
            Kind::Object => "an object property",
            Kind::Data => "a data property",
            Kind::Individual => "an individual",
            _ => "a name",
        };
        if !self.is_name(0) {
            return Err(self.expected(what));
        }
        let mut meanings = self.meanings(0).map_err(|cause| self.fault(cause))?;
        if self.short_names.is_some()
            && kind != Kind::Metadata
            && matches!(self.peek(), Token::Word(_) | Token::Label(_))
        {
            meanings.retain(|iri| self.is_of_kind(iri, kind) || iri.starts_with("_:"));
        }
        if let [first, second, ..] = &meanings[..] {
            return Err(self.fault(format!("this name may be <{first}> or <{second}>; write the IRI in full")));
        }
        meanings.pop().ok_or_else(|| self.expected(what)).inspect(|_| self.position += 1)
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
            Token::Text(text) => unescape(text, |character| matches!(character, '"' | '\\')).into_owned(),
            Token::Word(word) => {
                let (datatype, text) = bare_literal(word).ok_or_else(|| self.expected("a literal"))?;
                self.position += 1;
                return Ok((text.to_owned(), Some(format!("{XSD}{datatype}")), String::new()));
            }
            _ => return Err(self.expected("a literal")),
        };
        self.position += 1;
        if self.eat("^^") {
            return Ok((text, Some(self.full_name()?), String::new()));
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
        let terms = &mut self.store.terms;
        Ok(match datatype.map(|datatype| terms.iri(&datatype)) {
            Some(datatype) => terms.typed_literal(&text, datatype),
            None => terms.plain_literal(&text, &language),
        })
    }
}
