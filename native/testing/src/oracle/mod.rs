//! Decides entailment over a closed domain by SAT. It shares nothing with the reasoner but terms and data values.
//!
//! Once all elements are declared individuals and all values come from a list, an ontology has finitely many
//! interpretations. So the oracle is right both when it says yes and when it says no.

mod axioms;
mod circuit;
mod world;

use pincer_owl::data::Value;
use pincer_owl::{Atom, Axiom, Class, ClassId, DataRange, IndividualId, LiteralId};

use crate::{Ontology, Parse};
use world::{World, value_of};

/// A closed ontology has no more data values than this.
const MOST_VALUES: usize = 6;

/// An ontology whose elements are its declared individuals, and whose data values are a few of its literals.
pub struct Closed {
    pub ontology: Ontology,
    pub literals: Vec<LiteralId>,
}

/// Takes out the rules with built-ins. Those see only known values, which no first-order reading captures.
pub fn without_built_ins(mut ontology: Ontology) -> Ontology {
    let is_built_in = |atom: &Atom| matches!(atom, Atom::BuiltIn(..));
    ontology.axioms.retain(|axiom| !matches!(axiom, Axiom::Rule(rule) if rule.body.iter().any(is_built_in)));
    ontology
}

fn two_or_more_individuals(ontology: &mut Ontology) -> Vec<IndividualId> {
    if ontology.individuals().is_empty() {
        let declarations = "Declaration(NamedIndividual(i0)) Declaration(NamedIndividual(i1))";
        ontology.axioms.extend(ontology.terms.parse_axioms(declarations));
    }
    ontology.individuals()
}

impl Closed {
    /// Closes an ontology by an enumeration of all elements. It must declare its entities, and have no built-ins.
    pub fn by_enumeration(mut ontology: Ontology) -> Self {
        let all = Class::OneOf(two_or_more_individuals(&mut ontology).into());
        ontology.axioms.push(Axiom::SubClassOf(ClassId::THING, ontology.terms.class(all)));
        Self::with_few_values(ontology)
    }

    /// Closes it so that a search makes other elements first: the individuals differ, each element needs one of two
    /// hubs, and those have room for no more. So the hubs are further names for two of them.
    pub fn by_counting(mut ontology: Ontology) -> Self {
        let all = two_or_more_individuals(&mut ontology);
        let [first, second] = [all.len() / 2, all.len().div_ceil(2)];
        let limits = ontology.terms.parse_axioms(&format!(
            "Declaration(NamedIndividual(hub0)) Declaration(NamedIndividual(hub1)) Declaration(ObjectProperty(toHub))
             SubClassOf(owl:Thing ObjectSomeValuesFrom(toHub ObjectOneOf(hub0 hub1)))
             ClassAssertion(ObjectMaxCardinality({first} ObjectInverseOf(toHub)) hub0)
             ClassAssertion(ObjectMaxCardinality({second} ObjectInverseOf(toHub)) hub1)"
        ));
        ontology.axioms.extend(limits.into_iter().chain([Axiom::DifferentIndividuals(all.into())]));
        Self::with_few_values(ontology)
    }

    fn with_few_values(mut ontology: Ontology) -> Self {
        let properties = ontology.data_properties();
        let Ontology { terms, axioms } = &mut ontology;
        terms.parse_literal("0");
        let mut literals: Vec<LiteralId> = Vec::new();
        for literal in (0..terms.literal_count()).map(LiteralId::from_index) {
            if literals.iter().all(|&other| value_of(terms, other) != value_of(terms, literal)) {
                literals.push(literal);
            }
        }
        literals.truncate(MOST_VALUES);
        let range = terms.range(DataRange::OneOf(literals[..].into()));
        axioms.extend(properties.into_iter().map(|property| Axiom::DataPropertyRange(property, range)));
        Self { ontology, literals }
    }

    /// Whether each claim follows; `None` if the solver gives up. A claim may have individuals that are not declared.
    pub fn entails(&self, claims: &[Axiom]) -> Option<Vec<bool>> {
        let values: Vec<Value> = self.literals.iter().map(|&it| value_of(&self.ontology.terms, it)).collect();
        let mut world = World::new(&self.ontology, values);
        for axiom in &self.ontology.axioms {
            for violation in world.violations(axiom) {
                world.circuit.require(violation.into_iter().map(|literal| !literal));
            }
        }
        let is_violated = |claim: &Axiom| {
            let violations = world.violations(claim);
            world.any(violations)
        };
        let violated = Vec::from_iter(claims.iter().map(is_violated));
        // Each model refutes at least one more claim. With none left to find, the rest follow.
        let mut follows = vec![true; claims.len()];
        loop {
            let open = violated.iter().zip(&follows).filter(|entry| *entry.1).map(|entry| *entry.0);
            let any_open = world.circuit.or(open);
            if !world.circuit.allows(any_open)? {
                return Some(follows);
            }
            for (follows, &violation) in follows.iter_mut().zip(&violated) {
                *follows &= !world.circuit.is_true(violation);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_says_yes_and_no() {
        let mut closed = Closed::by_enumeration(Ontology::parse(
            "Declaration(NamedIndividual(a)) Declaration(NamedIndividual(b)) Declaration(NamedIndividual(c))
             Declaration(DataProperty(d)) ClassAssertion(ObjectMinCardinality(2 r A) a) IrreflexiveObjectProperty(r)
             SubClassOf(A DataSomeValuesFrom(d DataOneOf(0 1))) HasKey(A () (d)) DataPropertyAssertion(d b 0)",
        ));
        let claims = closed.ontology.terms.parse_axioms(
            "DifferentIndividuals(a b c) ObjectPropertyAssertion(r a c) DataPropertyAssertion(d c 1)
             ClassAssertion(ObjectComplementOf(A) a)
             ClassAssertion(A stranger) DataPropertyAssertion(d a 0) SubClassOf(owl:Thing owl:Nothing)",
        );
        assert_eq!(closed.entails(&claims), Some(vec![true, true, true, true, false, false, false]));
    }
}
