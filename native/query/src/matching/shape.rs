//! The ends of a triple pattern: terms, variables, and expressions that may hold variables.

use pincer_owl::id_type;

use super::vocabulary::{Kind, Kinds, Node, Vocabulary};

id_type!(
    /// A variable or a blank node of one pattern: a place in its rows.
    pub(crate) Place
);

/// Whether it makes a class or a data range is left open until its operands are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Constructor {
    List,
    And,
    Or,
    Not,
    OneOf,
    Inverse,
    /// A datatype, then each facet and its value.
    Facets,
    /// The restrictions take a property, then a filler. Without one, anything fills.
    Some,
    All,
    Value,
    HasSelf,
    Min(u32),
    Max(u32),
    Exact(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Node(Node),
    Variable(Place),
    Built(Constructor, Vec<Shape>),
}

impl Constructor {
    pub(crate) fn of(self, operands: impl IntoIterator<Item = Shape>) -> Shape {
        Shape::Built(self, Vec::from_iter(operands))
    }

    /// What a variable ranges over as the operand at this position.
    fn kinds(self, operands: &[Shape], position: usize, vocabulary: &Vocabulary) -> Kinds {
        let may_be_data = || match operands[0] {
            Shape::Node(property) => vocabulary.is(property, &[Kind::Data]),
            ref other => other.variable().is_some(),
        };
        match (self, position) {
            (Self::List, _) => &[Kind::Class, Kind::Object, Kind::Data],
            (Self::Value, 1..) if !may_be_data() => Kind::INDIVIDUALS,
            (Self::OneOf, _) | (Self::Value | Self::Facets, 1..) => &[Kind::Named, Kind::Anonymous, Kind::Literal],
            (Self::And | Self::Or | Self::Not | Self::Facets, _) | (_, 1..) => &[Kind::Class, Kind::Datatype],
            _ => Kind::LOGICAL_PROPERTIES,
        }
    }
}

impl Shape {
    /// The second end of a statement that has only one.
    pub(crate) const NONE: Self = Self::Built(Constructor::List, Vec::new());

    pub(crate) fn node(&self) -> Option<Node> {
        if let Self::Node(node) = *self { Some(node) } else { None }
    }

    pub(crate) fn variable(&self) -> Option<Place> {
        if let Self::Variable(place) = *self { Some(place) } else { None }
    }

    /// Each use of a variable within an expression.
    pub(crate) fn parameters(&self) -> Vec<Place> {
        let Self::Built(_, operands) = self else { return Vec::new() };
        operands.iter().flat_map(|operand| operand.variable().into_iter().chain(operand.parameters())).collect()
    }

    /// The same, with what each ranges over.
    pub(crate) fn ranges(&self, vocabulary: &Vocabulary) -> Vec<(Place, Kinds)> {
        let Self::Built(constructor, operands) = self else { return Vec::new() };
        let within = |(position, operand): (usize, &Self)| match *operand {
            Self::Variable(place) => vec![(place, constructor.kinds(operands, position, vocabulary))],
            _ => operand.ranges(vocabulary),
        };
        operands.iter().enumerate().flat_map(within).collect()
    }

    pub(crate) fn is_ground(&self) -> bool {
        self.variable().is_none() && self.parameters().is_empty()
    }

    /// The variables at which a smaller class makes the whole no larger.
    pub(crate) fn monotone_variables(&self) -> Vec<Place> {
        use Constructor::{All, And, Min, Or};
        let operands = match self {
            Self::Variable(place) => return vec![*place],
            Self::Built(And | Or, operands) => operands,
            Self::Built(Constructor::Some | All | Min(_), operands) => &operands[1..],
            _ => &[][..],
        };
        operands.iter().flat_map(Self::monotone_variables).collect()
    }

    /// `None` if a variable has no value in the row.
    pub(crate) fn under(&self, row: &[Option<Node>]) -> Option<Self> {
        Some(match self {
            Self::Node(node) => Self::Node(*node),
            Self::Variable(place) => Self::Node(row[place.index()]?),
            Self::Built(constructor, all) => {
                Self::Built(*constructor, all.iter().map(|it| it.under(row)).collect::<Option<_>>()?)
            }
        })
    }
}
