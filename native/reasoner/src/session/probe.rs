//! Reduces an axiom to probes: attempts at a counterexample. It follows exactly when all of them fail.

use pincer_owl::{
    Atom, Axiom, Characteristic, Class, ClassId, DataArgument, DataPropertyId, DataRange, Individual,
    IndividualArgument, IndividualId, Key, RangeId, Role, Rule, Terms,
};

use crate::fresh::Build;

/// A counterexample is an instance of `class` in a model of the ontology and `axioms`.
pub(super) struct Probe {
    pub(super) axioms: Vec<Axiom>,
    pub(super) class: ClassId,
}

impl From<ClassId> for Probe {
    fn from(class: ClassId) -> Self {
        Self { axioms: Vec::new(), class }
    }
}

/// `∃R₁…∃Rₙ.F ⊓ ¬∃S.F`: the start of a path along `chain` whose ends `sup` does not relate.
pub(super) fn path_without(terms: &mut Terms, chain: &[Role], sup: Role) -> ClassId {
    let end = terms.fresh_class("filler", 0);
    let path = chain.iter().rev().fold(end, |rest, &link| terms.some(link, rest));
    let edge = terms.some(sup, end);
    terms.minus(path, edge)
}

/// `∃R.{o} ⊓ ∃S.{o}`. Unlike an axiom of disjointness, it needs no simple property.
pub(super) fn shared_successor(terms: &mut Terms, first: Role, second: Role) -> ClassId {
    let element = terms.fresh_element();
    let [first, second] = [first, second].map(|role| terms.class(Class::HasValue(role, element)));
    terms.and(first, second)
}

/// A value of `sub` that is none of `sup`. Probes for different pairs can share an ontology.
pub(super) fn value_without(terms: &mut Terms, sub: DataPropertyId, sup: DataPropertyId) -> Probe {
    let witness = terms.fresh_data_property(&format!("without {}", sup.index()), sub.index());
    let axioms = vec![Axiom::SubDataPropertyOf(witness, sub), Axiom::DisjointDataProperties([witness, sup].into())];
    Probe { axioms, class: terms.some_value(witness) }
}

/// A value of both properties. Probes for different pairs can share an ontology.
pub(super) fn shared_value(terms: &mut Terms, first: DataPropertyId, second: DataPropertyId) -> Probe {
    let witness = terms.fresh_data_property(&format!("with {}", second.index()), first.index());
    let axioms = vec![Axiom::SubDataPropertyOf(witness, first), Axiom::SubDataPropertyOf(witness, second)];
    Probe { axioms, class: terms.some_value(witness) }
}

/// The probe of an axiom with no list of operands; `None` for a tautology.
pub(super) fn probe(terms: &mut Terms, axiom: &Axiom) -> Option<Probe> {
    let class = match *axiom {
        Axiom::SubObjectPropertyOf(sub, sup) => path_without(terms, &[sub], sup),
        Axiom::SubPropertyChainOf(ref chain, sup) => path_without(terms, chain, sup),
        Axiom::DisjointObjectProperties(ref pair) => shared_successor(terms, pair[0], pair[1]),
        Axiom::ObjectPropertyIs(characteristic, role) => violation(terms, characteristic, role),
        Axiom::SubDataPropertyOf(_, DataPropertyId::TOP) => return None,
        Axiom::SubDataPropertyOf(sub, sup) => return Some(value_without(terms, sub, sup)),
        Axiom::DisjointDataProperties(ref pair) => return Some(shared_value(terms, pair[0], pair[1])),
        Axiom::FunctionalDataProperty(property) => terms.class(Class::DataMin(2, property, RangeId::LITERAL)),
        Axiom::DataPropertyRange(property, range) => {
            let outside = terms.range(DataRange::Not(range));
            terms.class(Class::DataSome(property, outside))
        }
        Axiom::DatatypeDefinition(datatype, range) => {
            let named = terms.range(DataRange::Datatype(datatype));
            let differences = [(named, range), (range, named)].map(|(inside, outside)| {
                let outside = terms.range(DataRange::Not(outside));
                terms.range(DataRange::And([inside, outside].into()))
            });
            let (witness, difference) =
                (terms.fresh_data_property("value", 0), terms.range(DataRange::Or(differences.into())));
            terms.class(Class::DataSome(witness, difference))
        }
        _ => return None,
    };
    Some(class.into())
}

fn violation(terms: &mut Terms, characteristic: Characteristic, role: Role) -> ClassId {
    match characteristic {
        Characteristic::Functional => {
            let inside = terms.fresh_class("filler", 0);
            let [first, second] = [inside, terms.not(inside)].map(|filler| terms.some(role, filler));
            terms.and(first, second)
        }
        Characteristic::InverseFunctional => violation(terms, Characteristic::Functional, role.inverse()),
        Characteristic::Reflexive => path_without(terms, &[], role),
        Characteristic::Symmetric => path_without(terms, &[role], role.inverse()),
        Characteristic::Transitive => path_without(terms, &[role, role], role),
        Characteristic::Asymmetric => shared_successor(terms, role, role.inverse()),
        Characteristic::Irreflexive => {
            let element = terms.fresh_element();
            let (itself, edge) = (terms.nominal(element), terms.class(Class::HasValue(role, element)));
            terms.and(itself, edge)
        }
    }
}

/// The rule that says what a key does.
pub(super) fn key_as_rule(terms: &mut Terms, key: &Key) -> Rule {
    let [x, y] = [0, 1].map(|number| IndividualArgument::Variable(terms.fresh_name("holder", number)));
    let mut body = vec![Atom::Class(key.class, x), Atom::Class(key.class, y)];
    for (number, &role) in key.roles.iter().enumerate() {
        let value = IndividualArgument::Variable(terms.fresh_name("object", number));
        body.extend([x, y].map(|holder| Atom::ObjectProperty(role, holder, value)));
    }
    for (number, &property) in key.data_properties.iter().enumerate() {
        let value = DataArgument::Variable(terms.fresh_name("datum", number));
        body.extend([x, y].map(|holder| Atom::DataProperty(property, holder, value)));
    }
    Rule { body: body.into(), head: [Atom::Same(x, y)].into() }
}

/// Asserts the body of fresh named individuals and unknown values, and denies one atom of the head at a time.
/// `None` if the rule has a built-in.
pub(super) fn rule_probes(terms: &mut Terms, rule: &Rule) -> Option<Vec<Probe>> {
    let mut instance = Instance { terms, axioms: Vec::new() };
    for atom in &rule.body {
        let fact = instance.state(atom, true)?;
        instance.axioms.push(fact);
    }
    let denials: Vec<Axiom> = rule.head.iter().map(|atom| instance.state(atom, false)).collect::<Option<_>>()?;
    let probe = |denial: &[Axiom]| Probe { axioms: [&instance.axioms, denial].concat(), class: ClassId::THING };
    Some(if denials.is_empty() { vec![probe(&[])] } else { denials.chunks(1).map(probe).collect() })
}

/// One arbitrary match of a rule's variables. A data variable is the value of a fresh functional property.
struct Instance<'a> {
    terms: &'a mut Terms,
    axioms: Vec<Axiom>,
}

impl Instance<'_> {
    fn individual(&mut self, argument: IndividualArgument) -> IndividualId {
        match argument {
            IndividualArgument::Individual(individual) => individual,
            IndividualArgument::Variable(variable) => {
                let name = self.terms.fresh_name("match", variable.index());
                self.terms.individual(Individual::Named(name))
            }
        }
    }

    /// The individual and the property that hold the value.
    fn value(&mut self, argument: DataArgument) -> (IndividualId, DataPropertyId) {
        let (property, range) = match argument {
            DataArgument::Variable(variable) => {
                (self.terms.fresh_data_property("variable", variable.index()), RangeId::LITERAL)
            }
            DataArgument::Literal(literal) => (
                self.terms.fresh_data_property("literal", literal.index()),
                self.terms.range(DataRange::OneOf([literal].into())),
            ),
        };
        // A named holder would be one more subject for the ontology's own keys and rules, so it is anonymous.
        let holder = self.terms.fresh_element();
        let has_value = self.terms.class(Class::DataSome(property, range));
        self.axioms.extend([Axiom::FunctionalDataProperty(property), Axiom::ClassAssertion(has_value, holder)]);
        (holder, property)
    }

    /// An axiom that says that the atom holds, or that it does not.
    fn state(&mut self, atom: &Atom, holds: bool) -> Option<Axiom> {
        let (class, subject) = match *atom {
            Atom::Class(class, x) => (class, self.individual(x)),
            Atom::ObjectProperty(role, x, y) => {
                let value = self.individual(y);
                (self.terms.class(Class::HasValue(role, value)), self.individual(x))
            }
            Atom::Same(x, y) => {
                let other = self.individual(y);
                (self.terms.nominal(other), self.individual(x))
            }
            Atom::Different(x, y) => return self.state(&Atom::Same(x, y), !holds),
            Atom::DataRange(range, value) => {
                let (holder, property) = self.value(value);
                (self.terms.class(Class::DataSome(property, range)), holder)
            }
            Atom::DataProperty(property, x, DataArgument::Literal(value)) => {
                (self.terms.class(Class::DataHasValue(property, value)), self.individual(x))
            }
            Atom::DataProperty(property, x, value) => {
                let (holder, source) = self.value(value);
                let held = Atom::DataProperty(source, IndividualArgument::Individual(holder), value);
                let stated = Atom::DataProperty(property, IndividualArgument::Individual(self.individual(x)), value);
                let (body, head) = if holds { (vec![held], vec![stated]) } else { (vec![held, stated], Vec::new()) };
                return Some(Axiom::Rule(Box::new(Rule { body: body.into(), head: head.into() })));
            }
            Atom::BuiltIn(..) => return None,
        };
        Some(Axiom::ClassAssertion(if holds { class } else { self.terms.not(class) }, subject))
    }
}
