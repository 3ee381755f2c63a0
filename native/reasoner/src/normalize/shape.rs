//! Reads one level of a class expression, or of its complement, in negation normal form.

use pincer_owl::{Class, ClassId, DataPropertyId, IndividualId, LiteralId, RangeId, Role, Terms};
use smallvec::SmallVec;

/// A class expression or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Signed {
    class: ClassId,
    is_negated: bool,
    half: Half,
}

/// An exact cardinality is the conjunction of its two halves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Half {
    Both,
    Min,
    Max,
}

/// A data range or one literal, or the complement of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Values {
    pub(super) source: Source,
    pub(super) is_negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Range(RangeId),
    Literal(LiteralId),
}

pub(super) type Operands = SmallVec<[Signed; 4]>;

/// `∀R.C` is `≤0 R.¬C`. An at-least is at least 1. The empty `And` is ⊤, and the empty `Or` ⊥.
pub(super) enum Shape<'a> {
    Is(Elementary<'a>),
    IsNot(Elementary<'a>),
    And(Operands),
    Or(Operands),
    AtLeast(u32, Role, Signed),
    AtMost(u32, Role, Signed),
    DataAtLeast(u32, DataPropertyId, Values),
    DataAtMost(u32, DataPropertyId, Values),
}

/// An expression with no class inside.
#[derive(Clone, Copy)]
pub(super) enum Elementary<'a> {
    Named(ClassId),
    OneOf(&'a [IndividualId]),
    HasValue(Role, IndividualId),
    HasSelf(Role),
}

impl From<ClassId> for Signed {
    fn from(class: ClassId) -> Self {
        Self { class, is_negated: false, half: Half::Both }
    }
}

impl std::ops::Not for Signed {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

impl Values {
    pub(super) fn range(range: RangeId) -> Self {
        Self { source: Source::Range(range), is_negated: false }
    }

    pub(super) fn outside(range: RangeId) -> Self {
        Self { source: Source::Range(range), is_negated: true }
    }

    pub(super) fn literal(literal: LiteralId) -> Self {
        Self { source: Source::Literal(literal), is_negated: false }
    }
}

impl Signed {
    /// The class, if this is a named one.
    #[inline]
    pub(super) fn as_named(self, terms: &Terms) -> Option<ClassId> {
        (!self.is_negated && matches!(terms[self.class], Class::Named(_))).then_some(self.class)
    }

    pub(super) fn shape(mut self, terms: &Terms) -> Shape<'_> {
        while let Class::Not(operand) = terms[self.class] {
            self = Self { class: operand, ..!self };
        }
        let halves = || [Half::Min, Half::Max].into_iter().map(|half| Self { half, ..self.class.into() }).collect();
        let each = |operands: &[ClassId]| operands.iter().map(|&operand| operand.into()).collect();
        let shape = match (&terms[self.class], self.half) {
            _ if self.class == ClassId::THING => Shape::And(Operands::new()),
            _ if self.class == ClassId::NOTHING => Shape::Or(Operands::new()),
            (Class::Named(_) | Class::Not(_), _) => Shape::Is(Elementary::Named(self.class)),
            (Class::And(operands), _) => Shape::And(each(operands)),
            (Class::Or(operands), _) => Shape::Or(each(operands)),
            (Class::OneOf(members), _) => Shape::Is(Elementary::OneOf(members)),
            (&Class::HasValue(role, value), _) => Shape::Is(Elementary::HasValue(role, value)),
            (&Class::HasSelf(role), _) => Shape::Is(Elementary::HasSelf(role)),
            (&Class::Some(role, filler), _) => Shape::AtLeast(1, role, filler.into()),
            (&Class::All(role, filler), _) => Shape::AtMost(0, role, !Self::from(filler)),
            (Class::Exact(..) | Class::DataExact(..), Half::Both) => Shape::And(halves()),
            (Class::Min(0, ..) | Class::DataMin(0, ..), _)
            | (Class::Exact(0, ..) | Class::DataExact(0, ..), Half::Min) => Shape::And(Operands::new()),
            (&Class::Min(count, role, filler), _) | (&Class::Exact(count, role, filler), Half::Min) => {
                Shape::AtLeast(count, role, filler.into())
            }
            (&Class::Max(count, role, filler) | &Class::Exact(count, role, filler), _) => {
                Shape::AtMost(count, role, filler.into())
            }
            (&Class::DataSome(property, range), _) => Shape::DataAtLeast(1, property, Values::range(range)),
            (&Class::DataAll(property, range), _) => Shape::DataAtMost(0, property, Values::outside(range)),
            (&Class::DataHasValue(property, value), _) => Shape::DataAtLeast(1, property, Values::literal(value)),
            (&Class::DataMin(count, property, range), _) | (&Class::DataExact(count, property, range), Half::Min) => {
                Shape::DataAtLeast(count, property, Values::range(range))
            }
            (&Class::DataMax(count, property, range) | &Class::DataExact(count, property, range), _) => {
                Shape::DataAtMost(count, property, Values::range(range))
            }
        };
        if self.is_negated { shape.negated() } else { shape }
    }
}

impl Shape<'_> {
    /// The count saturates, so an at-least of `u32::MAX` may stand for one more.
    fn negated(self) -> Self {
        let each = |operands: Operands| operands.into_iter().map(|operand| !operand).collect();
        match self {
            Shape::Is(elementary) => Shape::IsNot(elementary),
            Shape::IsNot(elementary) => Shape::Is(elementary),
            Shape::And(operands) => Shape::Or(each(operands)),
            Shape::Or(operands) => Shape::And(each(operands)),
            Shape::AtLeast(count, role, filler) => Shape::AtMost(count - 1, role, filler),
            Shape::AtMost(count, role, filler) => Shape::AtLeast(count.saturating_add(1), role, filler),
            Shape::DataAtLeast(count, property, values) => Shape::DataAtMost(count - 1, property, values),
            Shape::DataAtMost(count, property, values) => Shape::DataAtLeast(count.saturating_add(1), property, values),
        }
    }
}
