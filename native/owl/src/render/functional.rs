//! The functional syntax.

use super::{Subject, abbreviate, push_literal};
use crate::{
    Atom, Axiom, Class, ClassId, DataArgument, DataRange, Entity, Individual, IndividualArgument, Iri, Part, RangeId,
    Terms, descend,
};

/// Stops entering terms once `limit` bytes are written.
pub(super) fn write(terms: &Terms, subject: Subject<'_>, limit: usize) -> String {
    let mut writer = Writer { terms, out: String::new(), limit };
    match subject {
        Subject::Axiom(axiom) => writer.axiom(axiom),
        Subject::Part(part) => writer.part(part),
    }
    writer.out
}

struct Writer<'a> {
    terms: &'a Terms,
    out: String,
    limit: usize,
}

impl Writer<'_> {
    fn separate(&mut self) {
        if !self.out.is_empty() && !self.out.ends_with(['(', '^']) {
            self.out.push(' ');
        }
    }

    fn word(&mut self, pieces: &[&str]) {
        self.separate();
        self.out.extend(pieces.iter().copied());
    }

    fn call(&mut self, name: &str, arguments: impl FnOnce(&mut Self)) {
        self.word(&[name, "("]);
        descend(|| arguments(self));
        self.out.push(')');
    }

    fn iri(&mut self, iri: Iri) {
        let text = &self.terms[iri];
        match abbreviate(text) {
            Some((prefix, rest)) => self.word(&[prefix, rest]),
            None => self.word(&["<", text, ">"]),
        }
    }

    fn parts<T: Copy>(&mut self, items: &[T], wrap: impl Fn(T) -> Part) {
        items.iter().for_each(|&item| self.part(wrap(item)));
    }

    fn part(&mut self, part: Part) {
        if self.out.len() > self.limit {
            return;
        }
        let terms = self.terms;
        match part {
            Part::Class(class) => self.class(class),
            Part::Range(range) => self.range(range),
            Part::Role(role) if role.is_inverse() => {
                self.call("ObjectInverseOf", |this| this.iri(terms[role.property()]));
            }
            Part::Role(role) => self.iri(terms[role.property()]),
            Part::DataProperty(property) => self.iri(terms[property]),
            Part::Datatype(datatype) => self.iri(datatype),
            Part::Individual(individual) => match terms[individual] {
                Individual::Named(iri) => self.iri(iri),
                Individual::Anonymous(label) => self.word(&[&terms[label]]),
            },
            Part::Literal(literal) => {
                self.separate();
                if let Some(datatype) = push_literal(&mut self.out, terms, literal) {
                    self.out.push_str("^^");
                    self.iri(datatype);
                }
            }
        }
    }

    fn class(&mut self, class: ClassId) {
        let terms = self.terms;
        let (name, count) = match terms[class] {
            Class::Named(iri) => return self.iri(iri),
            Class::And(_) => ("ObjectIntersectionOf", None),
            Class::Or(_) => ("ObjectUnionOf", None),
            Class::Not(_) => ("ObjectComplementOf", None),
            Class::OneOf(_) => ("ObjectOneOf", None),
            Class::Some(..) => ("ObjectSomeValuesFrom", None),
            Class::All(..) => ("ObjectAllValuesFrom", None),
            Class::HasValue(..) => ("ObjectHasValue", None),
            Class::HasSelf(_) => ("ObjectHasSelf", None),
            Class::Min(count, ..) => ("ObjectMinCardinality", Some(count)),
            Class::Max(count, ..) => ("ObjectMaxCardinality", Some(count)),
            Class::Exact(count, ..) => ("ObjectExactCardinality", Some(count)),
            Class::DataSome(..) => ("DataSomeValuesFrom", None),
            Class::DataAll(..) => ("DataAllValuesFrom", None),
            Class::DataHasValue(..) => ("DataHasValue", None),
            Class::DataMin(count, ..) => ("DataMinCardinality", Some(count)),
            Class::DataMax(count, ..) => ("DataMaxCardinality", Some(count)),
            Class::DataExact(count, ..) => ("DataExactCardinality", Some(count)),
        };
        self.call(name, |this| {
            if let Some(count) = count {
                this.word(&[&count.to_string()]);
            }
            Part::Class(class).operands(terms, |operand| {
                if count.is_none() || !matches!(operand, Part::Class(ClassId::THING) | Part::Range(RangeId::LITERAL)) {
                    this.part(operand);
                }
            });
        });
    }

    fn range(&mut self, range: RangeId) {
        let terms = self.terms;
        let name = match terms[range] {
            DataRange::Datatype(datatype) => return self.iri(datatype),
            DataRange::And(_) => "DataIntersectionOf",
            DataRange::Or(_) => "DataUnionOf",
            DataRange::Not(_) => "DataComplementOf",
            DataRange::OneOf(_) => "DataOneOf",
            DataRange::Restriction(datatype, ref facets) => {
                return self.call("DatatypeRestriction", |this| {
                    this.iri(datatype);
                    for &(facet, value) in facets {
                        this.iri(facet);
                        this.part(Part::Literal(value));
                    }
                });
            }
        };
        self.call(name, |this| Part::Range(range).operands(terms, |operand| this.part(operand)));
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let name = match axiom {
            Axiom::Declaration(_) => "Declaration",
            Axiom::SubClassOf(..) => "SubClassOf",
            Axiom::EquivalentClasses(_) => "EquivalentClasses",
            Axiom::DisjointClasses(_) => "DisjointClasses",
            Axiom::DisjointUnion(..) => "DisjointUnion",
            Axiom::SubObjectPropertyOf(..) | Axiom::SubPropertyChainOf(..) => "SubObjectPropertyOf",
            Axiom::EquivalentObjectProperties(_) => "EquivalentObjectProperties",
            Axiom::DisjointObjectProperties(_) => "DisjointObjectProperties",
            Axiom::InverseObjectProperties(..) => "InverseObjectProperties",
            Axiom::ObjectPropertyDomain(..) => "ObjectPropertyDomain",
            Axiom::ObjectPropertyRange(..) => "ObjectPropertyRange",
            Axiom::ObjectPropertyIs(characteristic, _) => &format!("{characteristic:?}ObjectProperty"),
            Axiom::SubDataPropertyOf(..) => "SubDataPropertyOf",
            Axiom::EquivalentDataProperties(_) => "EquivalentDataProperties",
            Axiom::DisjointDataProperties(_) => "DisjointDataProperties",
            Axiom::DataPropertyDomain(..) => "DataPropertyDomain",
            Axiom::DataPropertyRange(..) => "DataPropertyRange",
            Axiom::FunctionalDataProperty(_) => "FunctionalDataProperty",
            Axiom::DatatypeDefinition(..) => "DatatypeDefinition",
            Axiom::HasKey(_) => "HasKey",
            Axiom::SameIndividual(_) => "SameIndividual",
            Axiom::DifferentIndividuals(_) => "DifferentIndividuals",
            Axiom::ClassAssertion(..) => "ClassAssertion",
            Axiom::ObjectPropertyAssertion(..) => "ObjectPropertyAssertion",
            Axiom::NegativeObjectPropertyAssertion(..) => "NegativeObjectPropertyAssertion",
            Axiom::DataPropertyAssertion(..) => "DataPropertyAssertion",
            Axiom::NegativeDataPropertyAssertion(..) => "NegativeDataPropertyAssertion",
            Axiom::Rule(_) => "DLSafeRule",
        };
        self.call(name, |this| this.arguments(axiom));
    }

    fn arguments(&mut self, axiom: &Axiom) {
        match *axiom {
            Axiom::Declaration(entity) => {
                let kind = match entity {
                    Entity::Class(_) => "Class",
                    Entity::ObjectProperty(_) => "ObjectProperty",
                    Entity::DataProperty(_) => "DataProperty",
                    Entity::Individual(_) => "NamedIndividual",
                    Entity::Datatype(_) => "Datatype",
                };
                self.call(kind, |this| this.part(entity.into()));
            }
            Axiom::SubPropertyChainOf(ref chain, sup) => {
                self.call("ObjectPropertyChain", |this| this.parts(chain, Part::Role));
                self.part(Part::Role(sup));
            }
            Axiom::HasKey(ref key) => {
                self.class(key.class);
                self.call("", |this| this.parts(&key.roles, Part::Role));
                self.call("", |this| this.parts(&key.data_properties, Part::DataProperty));
            }
            Axiom::Rule(ref rule) => {
                self.call("Body", |this| rule.body.iter().for_each(|atom| this.atom(atom)));
                self.call("Head", |this| rule.head.iter().for_each(|atom| this.atom(atom)));
            }
            _ => axiom.operands(|operand| self.part(operand)),
        }
    }

    fn atom(&mut self, atom: &Atom) {
        let (name, predicate, individuals, values): (_, _, &[_], &[_]) = match *atom {
            Atom::Class(class, x) => ("ClassAtom", Some(Part::Class(class)), &[x], &[]),
            Atom::DataRange(range, v) => ("DataRangeAtom", Some(Part::Range(range)), &[], &[v]),
            Atom::ObjectProperty(role, x, y) => ("ObjectPropertyAtom", Some(Part::Role(role)), &[x, y], &[]),
            Atom::DataProperty(property, x, v) => ("DataPropertyAtom", Some(Part::DataProperty(property)), &[x], &[v]),
            Atom::Same(x, y) => ("SameIndividualAtom", None, &[x, y], &[]),
            Atom::Different(x, y) => ("DifferentIndividualsAtom", None, &[x, y], &[]),
            Atom::BuiltIn(name, ref arguments) => ("BuiltInAtom", Some(Part::Datatype(name)), &[], arguments),
        };
        self.call(name, |this| {
            predicate.into_iter().for_each(|predicate| this.part(predicate));
            for &argument in individuals {
                match argument {
                    IndividualArgument::Variable(name) => this.call("Variable", |this| this.iri(name)),
                    IndividualArgument::Individual(individual) => this.part(Part::Individual(individual)),
                }
            }
            for &argument in values {
                match argument {
                    DataArgument::Variable(name) => this.call("Variable", |this| this.iri(name)),
                    DataArgument::Literal(literal) => this.part(Part::Literal(literal)),
                }
            }
        });
    }
}
