//! Walks over the parts of axioms and expressions, without recursion.

use rustc_hash::FxHashSet;

use crate::{
    Atom, Axiom, Class, ClassId, DataArgument, DataPropertyId, DataRange, Entity, IndividualArgument, IndividualId,
    Iri, LiteralId, RangeId, Role, Terms,
};

/// Something that an axiom or expression mentions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Class(ClassId),
    Role(Role),
    DataProperty(DataPropertyId),
    Individual(IndividualId),
    Range(RangeId),
    Literal(LiteralId),
    Datatype(Iri),
}

impl Part {
    /// Calls `visit` on each direct operand.
    pub fn operands(self, terms: &Terms, mut visit: impl FnMut(Part)) {
        match self {
            Part::Class(class) => match terms[class] {
                Class::Named(_) => {}
                Class::And(ref operands) | Class::Or(ref operands) => each(operands, Part::Class, visit),
                Class::Not(operand) => visit(Part::Class(operand)),
                Class::OneOf(ref members) => each(members, Part::Individual, visit),
                Class::Some(role, filler)
                | Class::All(role, filler)
                | Class::Min(_, role, filler)
                | Class::Max(_, role, filler)
                | Class::Exact(_, role, filler) => all([Part::Role(role), Part::Class(filler)], visit),
                Class::HasValue(role, value) => all([Part::Role(role), Part::Individual(value)], visit),
                Class::HasSelf(role) => visit(Part::Role(role)),
                Class::DataSome(property, range)
                | Class::DataAll(property, range)
                | Class::DataMin(_, property, range)
                | Class::DataMax(_, property, range)
                | Class::DataExact(_, property, range) => {
                    all([Part::DataProperty(property), Part::Range(range)], visit)
                }
                Class::DataHasValue(property, value) => {
                    all([Part::DataProperty(property), Part::Literal(value)], visit)
                }
            },
            Part::Range(range) => match terms[range] {
                DataRange::Datatype(datatype) => visit(Part::Datatype(datatype)),
                DataRange::And(ref operands) | DataRange::Or(ref operands) => each(operands, Part::Range, visit),
                DataRange::Not(operand) => visit(Part::Range(operand)),
                DataRange::OneOf(ref members) => each(members, Part::Literal, visit),
                DataRange::Restriction(datatype, ref facets) => {
                    visit(Part::Datatype(datatype));
                    each(facets, |(_, value)| Part::Literal(value), visit);
                }
            },
            Part::Literal(literal) => visit(Part::Datatype(terms[literal].datatype)),
            Part::Role(_) | Part::DataProperty(_) | Part::Individual(_) | Part::Datatype(_) => {}
        }
    }
}

impl From<Entity> for Part {
    fn from(entity: Entity) -> Self {
        match entity {
            Entity::Class(class) => Part::Class(class),
            Entity::ObjectProperty(property) => Part::Role(property.role()),
            Entity::DataProperty(property) => Part::DataProperty(property),
            Entity::Individual(individual) => Part::Individual(individual),
            Entity::Datatype(datatype) => Part::Datatype(datatype),
        }
    }
}

impl Axiom {
    /// Calls `visit` on each direct operand.
    pub fn operands(&self, mut visit: impl FnMut(Part)) {
        match *self {
            Axiom::Declaration(entity) => visit(entity.into()),
            Axiom::SubClassOf(sub, sup) => each(&[sub, sup], Part::Class, visit),
            Axiom::EquivalentClasses(ref classes) | Axiom::DisjointClasses(ref classes) => {
                each(classes, Part::Class, visit);
            }
            Axiom::DisjointUnion(union, ref classes) => {
                visit(Part::Class(union));
                each(classes, Part::Class, visit);
            }
            Axiom::SubObjectPropertyOf(first, second) | Axiom::InverseObjectProperties(first, second) => {
                each(&[first, second], Part::Role, visit);
            }
            Axiom::SubPropertyChainOf(ref chain, sup) => {
                each(chain, Part::Role, &mut visit);
                visit(Part::Role(sup));
            }
            Axiom::EquivalentObjectProperties(ref roles) | Axiom::DisjointObjectProperties(ref roles) => {
                each(roles, Part::Role, visit);
            }
            Axiom::ObjectPropertyDomain(role, class) | Axiom::ObjectPropertyRange(role, class) => {
                all([Part::Role(role), Part::Class(class)], visit);
            }
            Axiom::ObjectPropertyIs(_, role) => visit(Part::Role(role)),
            Axiom::SubDataPropertyOf(sub, sup) => each(&[sub, sup], Part::DataProperty, visit),
            Axiom::EquivalentDataProperties(ref properties) | Axiom::DisjointDataProperties(ref properties) => {
                each(properties, Part::DataProperty, visit);
            }
            Axiom::DataPropertyDomain(property, class) => {
                all([Part::DataProperty(property), Part::Class(class)], visit)
            }
            Axiom::DataPropertyRange(property, range) => all([Part::DataProperty(property), Part::Range(range)], visit),
            Axiom::FunctionalDataProperty(property) => visit(Part::DataProperty(property)),
            Axiom::DatatypeDefinition(datatype, range) => all([Part::Datatype(datatype), Part::Range(range)], visit),
            Axiom::HasKey(ref key) => {
                visit(Part::Class(key.class));
                each(&key.roles, Part::Role, &mut visit);
                each(&key.data_properties, Part::DataProperty, visit);
            }
            Axiom::SameIndividual(ref members) | Axiom::DifferentIndividuals(ref members) => {
                each(members, Part::Individual, visit);
            }
            Axiom::ClassAssertion(class, individual) => all([Part::Class(class), Part::Individual(individual)], visit),
            Axiom::ObjectPropertyAssertion(role, subject, object)
            | Axiom::NegativeObjectPropertyAssertion(role, subject, object) => {
                all([Part::Role(role), Part::Individual(subject), Part::Individual(object)], visit);
            }
            Axiom::DataPropertyAssertion(property, subject, value)
            | Axiom::NegativeDataPropertyAssertion(property, subject, value) => {
                all([Part::DataProperty(property), Part::Individual(subject), Part::Literal(value)], visit);
            }
            Axiom::Rule(ref rule) => {
                rule.body.iter().chain(&rule.head).for_each(|atom| atom_operands(atom, &mut visit))
            }
        }
    }
}

fn atom_operands(atom: &Atom, visit: &mut impl FnMut(Part)) {
    let individual = |argument: IndividualArgument| match argument {
        IndividualArgument::Individual(individual) => Some(Part::Individual(individual)),
        IndividualArgument::Variable(_) => None,
    };
    let value = |argument: DataArgument| match argument {
        DataArgument::Literal(literal) => Some(Part::Literal(literal)),
        DataArgument::Variable(_) => None,
    };
    let parts = match *atom {
        Atom::Class(class, x) => [Some(Part::Class(class)), individual(x), None],
        Atom::DataRange(range, v) => [Some(Part::Range(range)), value(v), None],
        Atom::ObjectProperty(role, x, y) => [Some(Part::Role(role)), individual(x), individual(y)],
        Atom::DataProperty(property, x, v) => [Some(Part::DataProperty(property)), individual(x), value(v)],
        Atom::Same(x, y) | Atom::Different(x, y) => [individual(x), individual(y), None],
        Atom::BuiltIn(_, ref arguments) => return arguments.iter().copied().filter_map(value).for_each(visit),
    };
    parts.into_iter().flatten().for_each(visit);
}

fn each<T: Copy>(items: &[T], wrap: impl Fn(T) -> Part, visit: impl FnMut(Part)) {
    items.iter().copied().map(wrap).for_each(visit);
}

fn all<const N: usize>(parts: [Part; N], visit: impl FnMut(Part)) {
    parts.into_iter().for_each(visit);
}

/// Visits everything inside axioms. It enters a compound term once until [`Walker::forget`]; a name may come again.
#[derive(Debug, Default)]
pub struct Walker {
    pending: Vec<Part>,
    entered: FxHashSet<Part>,
}

impl Walker {
    /// Visits the parts of an axiom, at any depth.
    pub fn axiom(&mut self, terms: &Terms, axiom: &Axiom, mut visit: impl FnMut(Part)) {
        axiom.operands(|part| self.part(terms, part, &mut visit));
    }

    /// Visits `root` and its parts, at any depth.
    pub fn part(&mut self, terms: &Terms, root: Part, mut visit: impl FnMut(Part)) {
        let mut next = Some(root);
        while let Some(part) = next {
            let is_compound = match part {
                Part::Class(class) => !matches!(terms[class], Class::Named(_)),
                other => matches!(other, Part::Range(_)),
            };
            if !is_compound || self.entered.insert(part) {
                visit(part);
                part.operands(terms, |operand| self.pending.push(operand));
            }
            next = self.pending.pop();
        }
    }

    /// Lets the next walk enter the compound terms that earlier ones did.
    pub fn forget(&mut self) {
        self.entered.clear();
    }
}
