//! SWRL rules in RDF.

use pincer_owl::{Atom, DataArgument, IndividualArgument, Iri, Rule};

use super::graph::{Node, word_of};
use super::words::Word;
use super::{Mapped, Mapper};
use crate::kinds::Kind;

impl Mapper<'_> {
    pub(super) fn rule(&mut self, node: Node) -> Mapped<Rule> {
        let body = self.list(self.graph.object(node, Word::Body)?, Self::atom)?;
        Ok(Rule { body, head: self.list(self.graph.object(node, Word::Head)?, Self::atom)? })
    }

    fn types(&self, node: Node) -> impl Iterator<Item = Word> {
        self.graph.objects(node, Word::Type).map(|class| word_of(&self.store.terms, class))
    }

    fn atom(&mut self, node: Node) -> Mapped<Atom> {
        let [predicate, first, second, arguments] =
            [Word::AtomPredicate, Word::Argument1, Word::Argument2, Word::Arguments]
                .map(|word| self.graph.object(node, word));
        let kind =
            self.types(node).find(|word| !matches!(word, Word::Ordinary | Word::RulePart | Word::NamedIndividual));
        Ok(match kind {
            Some(Word::ClassAtom) => Atom::Class(self.class(predicate?)?, self.subject(first?)?),
            Some(Word::DataRangeAtom) => Atom::DataRange(self.range(predicate?)?, self.value(first?)?),
            Some(Word::ObjectAtom) => {
                Atom::ObjectProperty(self.role(predicate?)?, self.subject(first?)?, self.subject(second?)?)
            }
            Some(Word::DataAtom) => {
                Atom::DataProperty(self.data_property(predicate?)?, self.subject(first?)?, self.value(second?)?)
            }
            Some(Word::SameAtom) => Atom::Same(self.subject(first?)?, self.subject(second?)?),
            Some(Word::DifferentAtom) => Atom::Different(self.subject(first?)?, self.subject(second?)?),
            Some(Word::BuiltInAtom) => Atom::BuiltIn(self.name(predicate?)?, self.list(arguments?, Self::value)?),
            _ => return self.expected("an atom", node),
        })
    }

    fn variable(&mut self, node: Node) -> Option<Iri> {
        match node {
            Node::Named(iri) if self.is(node, Kind::Variable) || self.store.terms[iri].starts_with("urn:swrl") => {
                Some(iri)
            }
            Node::Blank(number) if self.types(node).any(|word| word == Word::Variable) => {
                Some(self.store.terms.iri(&format!("urn:swrl:var#_{number}")))
            }
            _ => None,
        }
    }

    fn subject(&mut self, node: Node) -> Mapped<IndividualArgument> {
        match self.variable(node) {
            Some(variable) => Ok(IndividualArgument::Variable(variable)),
            None => self.individual(node).map(IndividualArgument::Individual),
        }
    }

    fn value(&mut self, node: Node) -> Mapped<DataArgument> {
        match self.variable(node) {
            Some(variable) => Ok(DataArgument::Variable(variable)),
            None => self.literal(node).map(DataArgument::Literal),
        }
    }
}
