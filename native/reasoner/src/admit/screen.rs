//! Finds flaws. Each term is looked at once, operands first, so an axiom costs one bit for each operand.

use fixedbitset::FixedBitSet;
use pincer_owl::{
    Axiom, Characteristic, Class, ClassId, DataPropertyId, Entity, LiteralId, Part, RangeId, Role, Terms,
};

use super::datatypes::Definitions;
use super::role_box::RoleBox;
use super::rules;
use crate::roles::inclusions;

/// Knows, for one role box and one set of datatype definitions, which terms have a flaw in them.
pub(super) struct Screen {
    pub(super) role_box: RoleBox,
    pub(super) definitions: Definitions,
    /// Each is as long as the part of its table that has been looked at.
    literals: FixedBitSet,
    ranges: FixedBitSet,
    classes: FixedBitSet,
}

impl Screen {
    /// Whether adding or removing this axiom can change what is a flaw in others.
    #[inline]
    pub(super) fn depends_on(axiom: &Axiom) -> bool {
        let mut is_inclusion = false;
        inclusions(axiom, |_, _| is_inclusion = true);
        is_inclusion || matches!(axiom, Axiom::DatatypeDefinition(..))
    }

    pub(super) fn new<'a>(terms: &Terms, axioms: impl Iterator<Item = &'a Axiom>) -> Self {
        let (definitions, inclusions): (Vec<&Axiom>, Vec<&Axiom>) = axioms
            .filter(|axiom| Self::depends_on(axiom))
            .partition(|axiom| matches!(axiom, Axiom::DatatypeDefinition(..)));
        let mut screen = Self {
            role_box: RoleBox::new(terms, &inclusions),
            definitions: Definitions::new(terms, &definitions),
            literals: FixedBitSet::new(),
            ranges: FixedBitSet::new(),
            classes: FixedBitSet::new(),
        };
        screen.extend(terms);
        screen
    }

    /// Looks at the terms that are new.
    pub(super) fn extend(&mut self, terms: &Terms) {
        for index in grow(&mut self.literals, terms.literal_count()) {
            self.literals.set(index, self.has_flaw(terms, Part::Literal(LiteralId::from_index(index))));
        }
        for index in grow(&mut self.ranges, terms.range_count()) {
            self.ranges.set(index, self.has_flaw(terms, Part::Range(RangeId::from_index(index))));
        }
        for index in grow(&mut self.classes, terms.class_count()) {
            self.classes.set(index, self.has_flaw(terms, Part::Class(ClassId::from_index(index))));
        }
    }

    #[inline]
    fn has_flaw(&self, terms: &Terms, part: Part) -> bool {
        let mut is_flawed = match part {
            Part::Class(class) => counted_role(&terms[class]).is_some_and(|role| !self.role_box.is_simple(role)),
            _ => self.own_flaw(terms, part).is_some(),
        };
        part.operands(terms, |operand| is_flawed |= self.is_flawed(operand));
        is_flawed
    }

    /// Whether there is a flaw in the term, at any depth.
    #[inline]
    pub(super) fn is_flawed(&self, part: Part) -> bool {
        match part {
            Part::Class(class) => self.classes.contains(class.index()),
            Part::Range(range) => self.ranges.contains(range.index()),
            Part::Literal(literal) => self.literals.contains(literal.index()),
            Part::DataProperty(property) => property == DataPropertyId::TOP,
            _ => false,
        }
    }

    fn own_flaw(&self, terms: &Terms, part: Part) -> Option<String> {
        match part {
            Part::Class(class) => self.role_box.flaw(terms, counted_role(&terms[class])?),
            Part::Range(range) => self.definitions.range_flaw(terms, range),
            Part::Literal(literal) => self.definitions.literal_flaw(terms, literal),
            Part::DataProperty(DataPropertyId::TOP) => Some("owl:topDataProperty may only be a super-property".into()),
            _ => None,
        }
    }

    /// What is wrong in the term, if anything: one of the innermost flaws.
    pub(super) fn flaw(&self, terms: &Terms, part: Part) -> Option<String> {
        let inner = |&part: &Part| {
            let mut found = None;
            part.operands(terms, |operand| found = found.or(self.is_flawed(operand).then_some(operand)));
            found
        };
        self.own_flaw(terms, std::iter::successors(self.is_flawed(part).then_some(part), inner).last()?)
    }

    /// What is wrong in the axiom, if anything.
    #[inline]
    pub(super) fn axiom_flaw(&self, terms: &Terms, axiom: &Axiom) -> Option<String> {
        let mut flawed = None;
        checked_operands(axiom, |operand| flawed = flawed.or(self.is_flawed(operand).then_some(operand)));
        flawed.and_then(|part| self.flaw(terms, part)).or_else(|| self.structural_flaw(terms, axiom))
    }

    /// A flaw of the axiom that is in none of its operands.
    pub(super) fn structural_flaw(&self, terms: &Terms, axiom: &Axiom) -> Option<String> {
        use Characteristic::*;
        match axiom {
            Axiom::ObjectPropertyIs(Functional | InverseFunctional | Irreflexive | Asymmetric, role) => {
                self.role_box.flaw(terms, *role)
            }
            Axiom::DisjointObjectProperties(roles) => roles.iter().find_map(|&role| self.role_box.flaw(terms, role)),
            Axiom::SubPropertyChainOf(..) | Axiom::SubObjectPropertyOf(..) => {
                self.role_box.irregular.get(axiom).cloned()
            }
            Axiom::DatatypeDefinition(..) => self.definitions.refused.get(axiom).cloned(),
            Axiom::Rule(rule) => rules::flaw(terms, rule),
            _ => None,
        }
    }
}

/// The direct operands, but for those in the places where the top data property may stand.
#[inline]
pub(super) fn checked_operands(axiom: &Axiom, mut visit: impl FnMut(Part)) {
    match *axiom {
        Axiom::Declaration(Entity::DataProperty(_)) | Axiom::SubDataPropertyOf(_, DataPropertyId::TOP) => {}
        _ => axiom.operands(&mut visit),
    }
}

/// The property of an expression that needs a simple one.
#[inline]
fn counted_role(class: &Class) -> Option<Role> {
    match *class {
        Class::HasSelf(role) | Class::Min(_, role, _) | Class::Max(_, role, _) | Class::Exact(_, role, _) => Some(role),
        _ => None,
    }
}

/// Lengthens the set, and returns the new positions.
fn grow(bits: &mut FixedBitSet, length: usize) -> std::ops::Range<usize> {
    let before = bits.len();
    bits.grow(length);
    before..length
}
