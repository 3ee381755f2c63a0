//! Ontologies for tests: stated as text, generated at random, judged by SAT, and shrunk.

mod generate;
mod oracle;
mod parse;
mod shrink;

use std::fmt;

use pincer_owl::{Axiom, ClassId, DataPropertyId, Entity, IndividualId, Role, Terms, render};

pub use generate::{Fragment, Generator, generate};
pub use oracle::{Closed, without_built_ins};
pub use parse::Parse;
pub use shrink::{check, seed, seeds, shrink};

/// The namespace of `:name` and of a bare `name`.
pub const NAMESPACE: &str = "http://example.org/test#";

/// Axioms and their terms. It displays as a document in functional syntax.
#[derive(Clone, Default)]
pub struct Ontology {
    pub terms: Terms,
    pub axioms: Vec<Axiom>,
}

impl Ontology {
    /// Reads axioms as [`Parse`] does.
    pub fn parse(text: &str) -> Self {
        let mut terms = Terms::new();
        let axioms = terms.parse_axioms(text);
        Self { terms, axioms }
    }

    fn declared<T>(&self, pick: impl Fn(Entity) -> Option<T>) -> Vec<T> {
        let declared = |axiom: &Axiom| if let Axiom::Declaration(entity) = *axiom { pick(entity) } else { None };
        self.axioms.iter().filter_map(declared).collect()
    }

    /// The declared classes. A generated ontology declares all that it uses.
    pub fn classes(&self) -> Vec<ClassId> {
        self.declared(|entity| if let Entity::Class(class) = entity { Some(class) } else { None })
    }

    /// The declared object properties.
    pub fn roles(&self) -> Vec<Role> {
        self.declared(|entity| if let Entity::ObjectProperty(property) = entity { Some(property.role()) } else { None })
    }

    /// The declared data properties.
    pub fn data_properties(&self) -> Vec<DataPropertyId> {
        self.declared(|entity| if let Entity::DataProperty(property) = entity { Some(property) } else { None })
    }

    /// The declared individuals.
    pub fn individuals(&self) -> Vec<IndividualId> {
        self.declared(|entity| if let Entity::Individual(individual) = entity { Some(individual) } else { None })
    }
}

impl fmt::Display for Ontology {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "Prefix(:=<{NAMESPACE}>)\nOntology(")?;
        for axiom in &self.axioms {
            let text = render::functional(&self.terms, axiom);
            for (position, piece) in text.split(&format!("<{NAMESPACE}")).enumerate() {
                if position == 0 { write!(out, "{piece}")? } else { write!(out, ":{}", piece.replacen('>', "", 1))? }
            }
            write!(out, "{}", if matches!(axiom, Axiom::Declaration(_)) { " " } else { "\n" })?;
        }
        writeln!(out, ")")
    }
}

impl fmt::Debug for Ontology {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_written_reads_back() {
        for seed in 0..500 {
            let mut ontology = generate(seed, if seed < 50 { Fragment::PUZZLES } else { Fragment::EVERYTHING });
            let text = ontology.to_string();
            assert_eq!(ontology.terms.parse_axioms(&text), ontology.axioms, "{text}");
        }
    }

    #[test]
    fn manchester_uses_labels_and_parentheses() {
        let Ontology { terms, axioms } = Ontology::parse(
            "SubClassOf(A ObjectIntersectionOf(B ObjectMinCardinality(2 ObjectInverseOf(r) ObjectComplementOf(C))))
             ClassAssertion(DataSomeValuesFrom(d DatatypeRestriction(xsd:integer xsd:minInclusive 3)) a)
             SubObjectPropertyOf(ObjectPropertyChain(r s) t)  DisjointClasses(A B C)
             DLSafeRule(Body(ClassAtom(B ?x) DataPropertyAtom(d ?x \"v\"@en)) Head(ObjectPropertyAtom(r ?x a)))",
        );
        let label = |iri: pincer_owl::Iri| terms[iri].ends_with("#A").then_some("it's\u{1b}");
        let lines: Vec<String> = axioms.iter().map(|axiom| render::manchester(&terms, axiom, label)).collect();
        let expected = [
            r"'it\'s\u{1b}' SubClassOf B and (inverse r min 2 (not C))",
            "a Type d some xsd:integer[>= 3]",
            "r o s SubPropertyOf t",
            r"DisjointClasses: 'it\'s\u{1b}', B, C",
            "Rule: B(?x), d(?x, \"v\"@en) -> r(?x, a)",
        ];
        assert_eq!(lines, expected);
    }

    #[test]
    fn a_message_cuts_a_huge_term_short() {
        let mut terms = Terms::new();
        let (role, mut class) = (terms.parse_role("r"), terms.parse_class("A"));
        for _ in 0..10_000 {
            let some = terms.class(pincer_owl::Class::Some(role, class));
            class = terms.class(pincer_owl::Class::And([class, some].into()));
        }
        assert!(render::brief(&terms, Entity::Class(class)).ends_with('…'));
    }

    #[test]
    fn shrinking_keeps_only_what_fails() {
        let ontology = Ontology::parse("SubClassOf(A B) SubClassOf(A ObjectUnionOf(B ObjectHasSelf(r)))");
        let mut small = shrink(ontology, |ontology| ontology.to_string().contains("Self"));
        assert_eq!(small.axioms, small.terms.parse_axioms("SubClassOf(A ObjectHasSelf(r))"));
    }
}
