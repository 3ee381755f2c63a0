//! The Manchester syntax, one axiom at a time, in the form that Protégé shows.

use super::{Subject, abbreviate, push_literal, push_quoted};
use crate::{
    Atom, Axiom, Class, ClassId, DataArgument, DataRange, Entity, Individual, IndividualArgument, Iri, LiteralId, Part,
    RangeId, Terms, descend,
};

pub(super) fn write<'l>(terms: &Terms, subject: Subject<'_>, label: &dyn Fn(Iri) -> Option<&'l str>) -> String {
    let mut writer = Writer { terms, label, out: String::new() };
    match subject {
        Subject::Axiom(axiom) => writer.axiom(axiom),
        Subject::Part(part) => writer.part(part),
    }
    writer.out
}

struct Writer<'a, 'l> {
    terms: &'a Terms,
    label: &'a dyn Fn(Iri) -> Option<&'l str>,
    out: String,
}

fn last_segment(iri: &str) -> &str {
    iri.rsplit(['#', '/']).next().filter(|segment| !segment.is_empty()).unwrap_or(iri)
}

impl Writer<'_, '_> {
    fn text(&mut self, text: &str) {
        self.out.push_str(text);
    }

    fn list<T>(&mut self, items: impl IntoIterator<Item = T>, separator: &str, mut write: impl FnMut(&mut Self, T)) {
        for (position, item) in items.into_iter().enumerate() {
            self.text(if position > 0 { separator } else { "" });
            write(self, item);
        }
    }

    fn name(&mut self, iri: Iri) {
        let full = &self.terms[iri];
        if let Some((prefix, rest)) = abbreviate(full) {
            return self.out.extend([prefix, rest]);
        }
        let name = (self.label)(iri).filter(|label| !label.is_empty()).unwrap_or_else(|| last_segment(full));
        let is_word = name.chars().all(|letter| letter.is_alphanumeric() || "_-.:".contains(letter));
        let is_keyword = ["and", "or", "not", "some", "only", "value", "min", "max", "exactly"].contains(&name);
        if is_word && !is_keyword { self.text(name) } else { push_quoted(&mut self.out, '\'', name) }
    }

    fn part(&mut self, part: Part) {
        let terms = self.terms;
        match part {
            Part::Class(class) => descend(|| self.class(class)),
            Part::Range(range) => descend(|| self.range(range)),
            Part::Role(role) => {
                self.text(if role.is_inverse() { "inverse " } else { "" });
                self.name(terms[role.property()]);
            }
            Part::DataProperty(property) => self.name(terms[property]),
            Part::Datatype(datatype) => self.name(datatype),
            Part::Individual(individual) => match terms[individual] {
                Individual::Named(iri) => self.name(iri),
                Individual::Anonymous(label) => self.text(&terms[label]),
            },
            Part::Literal(literal) => self.literal(literal),
        }
    }

    /// Writes a part, in parentheses unless it is one token or has brackets of its own.
    fn operand(&mut self, part: Part) {
        let is_open = match part {
            Part::Class(class) => !matches!(self.terms[class], Class::Named(_) | Class::OneOf(_)),
            Part::Range(range) => matches!(self.terms[range], DataRange::And(_) | DataRange::Or(_) | DataRange::Not(_)),
            _ => false,
        };
        self.text(if is_open { "(" } else { "" });
        self.part(part);
        self.text(if is_open { ")" } else { "" });
    }

    fn operands(&mut self, part: Part, [before, between, after]: [&str; 3]) {
        let mut operands = Vec::new();
        part.operands(self.terms, |operand| operands.push(operand));
        self.text(before);
        self.list(operands, between, Self::operand);
        self.text(after);
    }

    fn literal(&mut self, literal: LiteralId) {
        let lexical = &self.terms[self.terms[literal].lexical];
        let is_bare = match abbreviate(&self.terms[self.terms[literal].datatype]) {
            Some(("xsd:", "integer")) => lexical.parse::<i128>().is_ok(),
            Some(("xsd:", "boolean")) => lexical.parse::<bool>().is_ok(),
            _ => false,
        };
        if is_bare {
            self.text(lexical);
        } else if let Some(datatype) = push_literal(&mut self.out, self.terms, literal) {
            self.text("^^");
            self.name(datatype);
        }
    }

    fn class(&mut self, class: ClassId) {
        let layout = match self.terms[class] {
            Class::Named(iri) => return self.name(iri),
            Class::And(_) => ["", " and ", ""],
            Class::Or(_) => ["", " or ", ""],
            Class::Not(_) => ["not ", "", ""],
            Class::OneOf(_) => ["{", ", ", "}"],
            Class::Some(..) | Class::DataSome(..) => ["", " some ", ""],
            Class::All(..) | Class::DataAll(..) => ["", " only ", ""],
            Class::HasValue(..) | Class::DataHasValue(..) => ["", " value ", ""],
            Class::HasSelf(_) => ["", "", " Self"],
            Class::Min(count, ..) | Class::DataMin(count, ..) => ["", &format!(" min {count} "), ""],
            Class::Max(count, ..) | Class::DataMax(count, ..) => ["", &format!(" max {count} "), ""],
            Class::Exact(count, ..) | Class::DataExact(count, ..) => ["", &format!(" exactly {count} "), ""],
        };
        self.operands(Part::Class(class), layout);
    }

    fn range(&mut self, range: RangeId) {
        let terms = self.terms;
        let layout = match terms[range] {
            DataRange::Datatype(datatype) => return self.name(datatype),
            DataRange::And(_) => ["", " and ", ""],
            DataRange::Or(_) => ["", " or ", ""],
            DataRange::Not(_) => ["not ", "", ""],
            DataRange::OneOf(_) => ["{", ", ", "}"],
            DataRange::Restriction(datatype, ref facets) => {
                self.name(datatype);
                self.text("[");
                self.list(facets, ", ", |this, &(facet, value)| {
                    this.text(match last_segment(&terms[facet]) {
                        "minInclusive" => ">=",
                        "minExclusive" => ">",
                        "maxInclusive" => "<=",
                        "maxExclusive" => "<",
                        other => other,
                    });
                    this.text(" ");
                    this.literal(value);
                });
                return self.text("]");
            }
        };
        self.operands(Part::Range(range), layout);
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let mut parts = Vec::new();
        axiom.operands(|part| parts.push(part));
        let is_pair = parts.len() == 2;
        let symmetric = |infix, heading| if is_pair { ["", infix, ""] } else { [heading, ", ", ", "] };
        // What stands before the first operand, after the first, and between the rest.
        let [heading, verb, separator] = match *axiom {
            Axiom::Declaration(entity) => match entity {
                Entity::Class(_) => ["Class: ", "", ""],
                Entity::ObjectProperty(_) => ["ObjectProperty: ", "", ""],
                Entity::DataProperty(_) => ["DataProperty: ", "", ""],
                Entity::Individual(_) => ["Individual: ", "", ""],
                Entity::Datatype(_) => ["Datatype: ", "", ""],
            },
            Axiom::SubClassOf(..) => ["", " SubClassOf ", ""],
            Axiom::EquivalentClasses(_) => symmetric(" EquivalentTo ", "EquivalentClasses: "),
            Axiom::DisjointClasses(_) => symmetric(" DisjointWith ", "DisjointClasses: "),
            Axiom::DisjointUnion(..) => ["", " DisjointUnionOf ", ", "],
            Axiom::SubObjectPropertyOf(..) | Axiom::SubDataPropertyOf(..) => ["", " SubPropertyOf ", ""],
            Axiom::SubPropertyChainOf(ref chain, sup) => {
                self.list(chain, " o ", |this, &link| this.part(Part::Role(link)));
                parts = vec![Part::Role(sup)];
                [" SubPropertyOf ", "", ""]
            }
            Axiom::EquivalentObjectProperties(_) | Axiom::EquivalentDataProperties(_) => {
                symmetric(" EquivalentTo ", "EquivalentProperties: ")
            }
            Axiom::DisjointObjectProperties(_) | Axiom::DisjointDataProperties(_) => {
                symmetric(" DisjointWith ", "DisjointProperties: ")
            }
            Axiom::InverseObjectProperties(..) => ["", " InverseOf ", ""],
            Axiom::ObjectPropertyDomain(..) | Axiom::DataPropertyDomain(..) => ["", " Domain ", ""],
            Axiom::ObjectPropertyRange(..) | Axiom::DataPropertyRange(..) => ["", " Range ", ""],
            Axiom::ObjectPropertyIs(characteristic, _) => [&format!("{characteristic:?}: "), "", ""],
            Axiom::FunctionalDataProperty(_) => ["Functional: ", "", ""],
            Axiom::DatatypeDefinition(..) => ["", " EquivalentTo ", ""],
            Axiom::HasKey(_) => ["", " HasKey ", ", "],
            Axiom::SameIndividual(_) => symmetric(" SameAs ", "SameIndividual: "),
            Axiom::DifferentIndividuals(_) => symmetric(" DifferentFrom ", "DifferentIndividuals: "),
            Axiom::ClassAssertion(..) => {
                parts.swap(0, 1);
                ["", " Type ", ""]
            }
            Axiom::ObjectPropertyAssertion(..) | Axiom::DataPropertyAssertion(..) => {
                parts.swap(0, 1);
                ["", " ", " "]
            }
            Axiom::NegativeObjectPropertyAssertion(..) | Axiom::NegativeDataPropertyAssertion(..) => {
                parts.swap(0, 1);
                ["", " not ", " "]
            }
            Axiom::Rule(ref rule) => {
                self.text("Rule: ");
                self.list(&rule.body, ", ", Self::atom);
                self.text(" -> ");
                return self.list(&rule.head, ", ", Self::atom);
            }
        };
        self.text(heading);
        for (position, part) in parts.into_iter().enumerate() {
            self.text(["", verb, separator][position.min(2)]);
            self.part(part);
        }
    }

    fn atom(&mut self, atom: &Atom) {
        match *atom {
            Atom::Class(class, _) => self.operand(Part::Class(class)),
            Atom::DataRange(range, _) => self.operand(Part::Range(range)),
            Atom::ObjectProperty(role, ..) => self.part(Part::Role(role)),
            Atom::DataProperty(property, ..) => self.part(Part::DataProperty(property)),
            Atom::Same(..) => self.text("SameAs"),
            Atom::Different(..) => self.text("DifferentFrom"),
            Atom::BuiltIn(name, _) => self.name(name),
        }
        self.text("(");
        match *atom {
            Atom::Class(_, x) => self.individual_argument(x),
            Atom::DataRange(_, v) => self.data_argument(v),
            Atom::ObjectProperty(_, x, y) | Atom::Same(x, y) | Atom::Different(x, y) => {
                self.list([x, y], ", ", Self::individual_argument);
            }
            Atom::DataProperty(_, x, v) => {
                self.individual_argument(x);
                self.text(", ");
                self.data_argument(v);
            }
            Atom::BuiltIn(_, ref arguments) => self.list(arguments.iter().copied(), ", ", Self::data_argument),
        }
        self.text(")");
    }

    fn individual_argument(&mut self, argument: IndividualArgument) {
        match argument {
            IndividualArgument::Variable(name) => self.out.extend(["?", last_segment(&self.terms[name])]),
            IndividualArgument::Individual(individual) => self.part(Part::Individual(individual)),
        }
    }

    fn data_argument(&mut self, argument: DataArgument) {
        match argument {
            DataArgument::Variable(name) => self.out.extend(["?", last_segment(&self.terms[name])]),
            DataArgument::Literal(literal) => self.literal(literal),
        }
    }
}
