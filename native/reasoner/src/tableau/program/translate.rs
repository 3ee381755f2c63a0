//! From terms to concepts.

use pincer_owl::{Class, ClassId, DataRange, Individual, IndividualId, LiteralId, RangeId, Role, Terms, descend};

use super::concept::Form;
use super::{Concept, Link, Nominal, NominalEntry, Program};

impl Program {
    /// The concept of a class. It must be activated before it enters a label.
    pub(in crate::tableau) fn class(&mut self, terms: &Terms, class: ClassId) -> Concept {
        if let Some(&concept) = self.translations.get(&class) {
            return concept;
        }
        let concept = descend(|| self.translate(terms, class));
        self.translations.insert(class, concept);
        concept
    }

    /// The concept of a class that the axioms or an earlier query mention.
    pub(in crate::tableau) fn find_class(&self, class: ClassId) -> Option<Concept> {
        self.translations.get(&class).copied()
    }

    fn translate(&mut self, terms: &Terms, class: ClassId) -> Concept {
        let (link, filler) = match terms[class] {
            _ if class == ClassId::THING => return Concept::TOP,
            _ if class == ClassId::NOTHING => return Concept::BOTTOM,
            Class::Named(_) => {
                let atom = self.marker();
                self.behavior(atom).class = Some(class);
                return atom;
            }
            Class::And(ref operands) => {
                let operands = self.classes(terms, operands);
                return self.concepts.and(operands);
            }
            Class::Or(ref operands) => {
                let operands = self.classes(terms, operands);
                return self.concepts.or(operands);
            }
            Class::Not(operand) => return !self.class(terms, operand),
            Class::OneOf(ref members) => {
                let members: Vec<Concept> = members.iter().map(|&member| self.singleton(terms, member)).collect();
                return self.concepts.or(members);
            }
            Class::HasSelf(role) => return self.has_self(role),
            Class::HasValue(role, value) => (role.into(), self.singleton(terms, value)),
            Class::DataHasValue(property, value) => (property.into(), self.literal(value)),
            Class::Some(role, filler)
            | Class::All(role, filler)
            | Class::Min(_, role, filler)
            | Class::Max(_, role, filler)
            | Class::Exact(_, role, filler) => (role.into(), self.class(terms, filler)),
            Class::DataSome(property, range)
            | Class::DataAll(property, range)
            | Class::DataMin(_, property, range)
            | Class::DataMax(_, property, range)
            | Class::DataExact(_, property, range) => (property.into(), self.range(terms, range)),
        };
        let concepts = &mut self.concepts;
        match terms[class] {
            Class::All(..) | Class::DataAll(..) => concepts.all(link, filler),
            Class::Min(count, ..) | Class::DataMin(count, ..) => concepts.at_least(count, link, filler),
            Class::Max(count, ..) | Class::DataMax(count, ..) => concepts.at_most(count, link, filler),
            Class::Exact(count, ..) | Class::DataExact(count, ..) => {
                let both = [concepts.at_least(count, link, filler), concepts.at_most(count, link, filler)];
                concepts.and(both)
            }
            _ => concepts.some(link, filler),
        }
    }

    pub(super) fn classes(&mut self, terms: &Terms, classes: &[ClassId]) -> Vec<Concept> {
        classes.iter().map(|&class| self.class(terms, class)).collect()
    }

    pub(super) fn has_self(&mut self, role: Role) -> Concept {
        let link = Link::from(role.property().role());
        if self.links.is_universal(link) { Concept::TOP } else { self.concepts.intern(Form::Loop(link)) }
    }

    pub(super) fn range(&mut self, terms: &Terms, range: RangeId) -> Concept {
        match terms[range] {
            _ if range == RangeId::LITERAL => Concept::TOP,
            DataRange::Not(operand) => !descend(|| self.range(terms, operand)),
            DataRange::OneOf(ref members) if members.len() == 1 => self.literal(members[0]),
            _ => self.concepts.intern(Form::Range(range)),
        }
    }

    pub(super) fn literal(&mut self, literal: LiteralId) -> Concept {
        self.concepts.intern(Form::Literal(literal))
    }

    pub(in crate::tableau) fn nominal(&mut self, terms: &Terms, individual: IndividualId) -> Nominal {
        *self.nominal_ids.entry(individual).or_insert_with(|| {
            let nominal = Nominal::from_index(self.nominals.len());
            let concept = self.concepts.fresh(Form::Nominal(nominal));
            let is_named = !self.is_sealed && matches!(terms[individual], Individual::Named(_));
            self.nominals.push(NominalEntry { individual, concept, is_named });
            self.to_activate.push(concept);
            nominal
        })
    }

    pub(super) fn singleton(&mut self, terms: &Terms, individual: IndividualId) -> Concept {
        let nominal = self.nominal(terms, individual);
        self.nominals[nominal.index()].concept
    }

    /// The named class that a concept is.
    pub(in crate::tableau) fn named(&self, concept: Concept) -> Option<ClassId> {
        match concept {
            Concept::TOP => Some(ClassId::THING),
            Concept::BOTTOM => Some(ClassId::NOTHING),
            _ => self[concept].class,
        }
    }

    /// An atom that no axiom mentions, and that no test leaves behind on an older node.
    pub(in crate::tableau) fn probe(&mut self) -> Concept {
        let probe = self.probe.unwrap_or_else(|| self.marker());
        *self.probe.insert(probe)
    }

    /// An atom with no meaning yet.
    pub(super) fn marker(&mut self) -> Concept {
        self.concepts.fresh(Form::Atom)
    }

    pub(in crate::tableau) fn all(&mut self, link: Link, filler: Concept) -> Concept {
        self.concepts.all(link, filler)
    }
}
