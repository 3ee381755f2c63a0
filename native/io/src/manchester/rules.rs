//! SWRL rules: `Person(?x), age(?x, ?n), swrlb:greaterThan(?n, 17) -> Adult(?x)`.

use pincer_owl::{Atom, Axiom, DataArgument, IndividualArgument, Iri, Rule};

use super::tokens::Token;
use super::{Parsed, Parser};
use crate::kinds::Kind;
use crate::vocabulary::SWRLB;

/// SQWRL and its kin, which have built-ins of one argument.
const PROTEGE_BUILT_INS: &str = "http://sqwrl.stanford.edu/";

impl Parser<'_> {
    pub(super) fn rule(&mut self) -> Parsed<Axiom> {
        let body = self.atoms()?;
        self.expect("->")?;
        Ok(Axiom::Rule(Box::new(Rule { body, head: self.atoms()? })))
    }

    fn atoms(&mut self) -> Parsed<Box<[Atom]>> {
        let mut atoms = Vec::new();
        let mut has_more = !matches!(self.peek(), Token::Sign("->") | Token::End) && self.peek_keyword().is_none();
        while has_more {
            atoms.push(self.atom()?);
            has_more = self.eat(",") || self.eat("^");
        }
        Ok(atoms.into())
    }

    fn atom(&mut self) -> Parsed<Atom> {
        let atom = if self.eat("SameAs") || self.eat("sameAs") {
            Atom::Same(self.argument("(")?, self.argument(",")?)
        } else if self.eat("DifferentFrom") || self.eat("differentFrom") {
            Atom::Different(self.argument("(")?, self.argument(",")?)
        } else if self.is_data_property() {
            Atom::DataProperty(
                self.data_property()?,
                self.argument("(")?,
                self.expect(",").and_then(|()| self.value())?,
            )
        } else if self.peek() == Token::Word("inverse") || (self.is(0, Kind::Object) && self.has_second_argument()) {
            Atom::ObjectProperty(self.role()?, self.argument("(")?, self.argument(",")?)
        } else if self.is_range(0) {
            Atom::DataRange(self.primary_range()?, self.expect("(").and_then(|()| self.value())?)
        } else if let Some(name) = self.built_in()? {
            self.expect("(")?;
            Atom::BuiltIn(name, self.separated(",", Self::value)?.into())
        } else {
            Atom::Class(self.primary_class()?, self.argument("(")?)
        };
        self.expect(")").map(|()| atom)
    }

    /// Whether a name is next, and then a list of more than one argument.
    fn has_second_argument(&self) -> bool {
        let ends = (2..5).map(|distance| self.ahead(distance)).find(|it| matches!(it, Token::Sign("," | ")")));
        self.is_name(0) && ends != Some(Token::Sign(")"))
    }

    /// Takes the name of a built-in, if one is next. Any other name with several arguments counts as one.
    fn built_in(&mut self) -> Parsed<Option<Iri>> {
        let has_more = self.has_second_argument();
        let iri = match self.peek() {
            Token::Iri(iri) if iri.starts_with(SWRLB) || iri.starts_with(PROTEGE_BUILT_INS) => iri.to_owned(),
            Token::Word(word) if word.starts_with("swrlb:") => word.replacen("swrlb:", SWRLB, 1),
            Token::Word(word) if has_more && !word.contains(':') => format!("{SWRLB}{word}"),
            _ => return has_more.then(|| self.name(Kind::Metadata)).transpose(),
        };
        self.position += 1;
        Ok(Some(self.store.terms.iri(&iri)))
    }

    fn variable(&mut self) -> Parsed<Option<Iri>> {
        if self.eat("?") {
            return self.name(Kind::Metadata).map(Some);
        }
        let Token::Word(word) = self.peek() else { return Ok(None) };
        let variable = word.strip_prefix('?').map(|name| self.store.terms.iri(&format!("urn:swrl:var#{name}")));
        self.position += usize::from(variable.is_some());
        Ok(variable)
    }

    /// Takes the sign `before`, and an argument that stands for an individual.
    fn argument(&mut self, before: &str) -> Parsed<IndividualArgument> {
        self.expect(before)?;
        match self.variable()? {
            Some(variable) => Ok(IndividualArgument::Variable(variable)),
            None => self.individual().map(IndividualArgument::Individual),
        }
    }

    fn value(&mut self) -> Parsed<DataArgument> {
        match self.variable()? {
            Some(variable) => Ok(DataArgument::Variable(variable)),
            None => self.literal().map(DataArgument::Literal),
        }
    }
}
