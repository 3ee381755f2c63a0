//! One axiom on its own, as explanations print it: `Cat SubClassOf eats some Mouse`, `tom Type Cat`.

use pincer_owl::{Axiom, ClassId};

use super::frames::{Subject, characteristic};
use super::tokens::Token;
use super::{Parsed, Parser};
use crate::kinds::Kind;

pub(super) fn is_verb(word: &str) -> bool {
    kinds_of_subject(word).is_some()
}

/// What may stand before a verb. The last kind is the default.
fn kinds_of_subject(verb: &str) -> Option<&'static [Kind]> {
    Some(match verb.trim_end_matches(':') {
        "SubClassOf" | "SuperClassOf" | "DisjointUnionOf" | "HasKey" => &[Kind::Class],
        "EquivalentTo" | "DisjointWith" => &[Kind::Datatype, Kind::Data, Kind::Object, Kind::Class],
        "SubPropertyOf" | "SuperPropertyOf" | "Domain" | "Range" | "InverseOf" => &[Kind::Data, Kind::Object],
        "Type" | "Types" | "SameAs" | "DifferentFrom" => &[Kind::Individual],
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn sentence(&mut self) -> Parsed<()> {
        let axiom = match self.keyword() {
            Some(keyword) if self.free_axiom(keyword)? => return Ok(()),
            Some("Functional") if self.is_data_property() => Axiom::FunctionalDataProperty(self.data_property()?),
            Some(keyword) => {
                let unknown = || self.fault(format!("no axiom starts with `{}:`", crate::error::excerpt(keyword)));
                Axiom::ObjectPropertyIs(characteristic(keyword).ok_or_else(unknown)?, self.role()?)
            }
            None => self.subject_and_verb()?,
        };
        self.store.axioms.push(axiom);
        Ok(())
    }

    fn subject_and_verb(&mut self) -> Parsed<Axiom> {
        let verb = self.tokens.iter().enumerate().skip(1).find_map(|(position, (token, _))| match *token {
            Token::Word(word) => Some((position, word, kinds_of_subject(word)?)),
            _ => None,
        });
        let Some((position, verb, kinds)) = verb else {
            if self.is(0, Kind::Individual) && self.ahead(2) != Token::End && !self.is(0, Kind::Class) {
                return self.individual().and_then(|subject| self.fact(subject));
            }
            return Ok(Axiom::SubClassOf(self.class()?, ClassId::NOTHING));
        };
        let is_inverse = self.peek() == Token::Word("inverse") && !(0..position).any(|at| self.is_quantifier(at));
        let known =
            kinds.iter().find(|&&kind| (position == 1 && self.is(0, kind)) || (is_inverse && kind == Kind::Object));
        let subject = self.subject(*known.unwrap_or(&kinds[kinds.len() - 1]))?;
        if let (Subject::Role(first), true) = (subject, self.eat("o")) {
            let chain = [vec![first], self.separated("o", Self::role)?].concat();
            self.expect(verb)?;
            return Ok(Axiom::SubPropertyChainOf(chain.into(), self.role()?));
        }
        self.expect(verb)?;
        self.clause(subject, verb.trim_end_matches(':'))
    }
}
