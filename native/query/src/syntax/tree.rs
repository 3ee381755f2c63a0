//! A query as it was read.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use oxiri::Iri;
use oxrdf::{Literal, NamedNode, Term};

use crate::names::abbreviate;
use crate::value::{Arithmetic, Comparison, Function, Value};

/// The number of a variable or a blank node: its place in every row of the query.
pub(crate) type Slot = usize;

/// What a query asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A row for each solution.
    #[default]
    Select,
    /// One row without columns, if there is a solution.
    Ask,
    /// A row for each triple, with its subject, predicate and object.
    Construct,
}

#[derive(Default)]
pub(crate) struct Syntax {
    pub(crate) form: Form,
    pub(crate) select: Select,
    pub(crate) template: Vec<TriplePattern>,
    pub(crate) base: Option<Iri<String>>,
    pub(crate) variables: Vec<Variable>,
    /// Each use of a variable, in the order of the text.
    pub(crate) mentions: Vec<Slot>,
    /// For each variable, how many uses of others come before its first.
    pub(crate) first_mentions: Vec<usize>,
    pub(crate) blocks: Vec<Block>,
    /// The patterns of `EXISTS`.
    pub(crate) tests: Vec<Group>,
    /// Where a path first ends at a blank node.
    pub(crate) blank_end: Option<usize>,
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variable {
    pub(crate) slot: Slot,
    /// For messages: as it was written, or else what it came from.
    pub(crate) name: Rc<str>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TermPattern {
    NamedNode(NamedNode),
    Literal(Literal),
    Variable(Variable),
    /// It occurs in the triples of only one block, and in no path.
    BlankNode(Variable),
}

impl TermPattern {
    pub(crate) fn slot(&self) -> Option<Slot> {
        if let Self::Variable(it) | Self::BlankNode(it) = self { Some(it.slot) } else { None }
    }

    pub(crate) fn constant(&self) -> Option<Term> {
        match self {
            Self::NamedNode(name) => Some(name.clone().into()),
            Self::Literal(literal) => Some(literal.clone().into()),
            _ => None,
        }
    }

    /// With its prefix, if it is a name of the standard vocabularies.
    pub(crate) fn reserved(&self) -> Option<String> {
        if let Self::NamedNode(name) = self { abbreviate(name.as_str()) } else { None }
    }
}

impl fmt::Display for TermPattern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NamedNode(name) => out.write_str(&self.reserved().unwrap_or_else(|| name.to_string())),
            Self::Literal(literal) => literal.fmt(out),
            Self::Variable(it) | Self::BlankNode(it) => out.write_str(&it.name),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct TriplePattern {
    pub(crate) subject: TermPattern,
    pub(crate) predicate: TermPattern,
    pub(crate) object: TermPattern,
    /// Of the predicate, in bytes.
    pub(crate) position: usize,
}

impl TriplePattern {
    pub(crate) fn terms(&self) -> [&TermPattern; 3] {
        [&self.subject, &self.predicate, &self.object]
    }

    pub(crate) fn terms_mut(&mut self) -> [&mut TermPattern; 3] {
        [&mut self.subject, &mut self.predicate, &mut self.object]
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Path {
    Name(NamedNode),
    Reverse(Box<Path>),
    Sequence(Vec<Path>),
    Alternative(Vec<Path>),
    /// With `*`, `+` or `?`.
    Repeat {
        path: Box<Path>,
        allows_none: bool,
        allows_many: bool,
    },
}

/// A repetition. Other paths are read as the triples and unions that they stand for.
pub(crate) struct PathPattern {
    pub(crate) ends: [TermPattern; 2],
    pub(crate) path: Path,
    pub(crate) position: usize,
}

/// All that a group states between two of its `OPTIONAL`, `MINUS` and `BIND`.
#[derive(Default)]
pub(crate) struct Block {
    pub(crate) triples: Vec<TriplePattern>,
    pub(crate) paths: Vec<PathPattern>,
}

pub(crate) struct Values {
    pub(crate) columns: Vec<Slot>,
    /// Names and literals.
    pub(crate) rows: Vec<Vec<Option<TermPattern>>>,
}

impl Values {
    pub(crate) fn is_full(&self, column: usize) -> bool {
        self.rows.iter().all(|row| row[column].is_some())
    }
}

pub(crate) enum Element {
    /// A position in [`Syntax::blocks`].
    Block(usize),
    Values(Values),
    /// A group by itself is a union of one.
    Union(Vec<Group>),
    Select(Box<Select>),
    Optional(Group),
    Minus(Group),
    Bind(Formula, Slot),
}

#[derive(Default)]
pub(crate) struct Group {
    pub(crate) elements: Vec<Element>,
    pub(crate) filters: Vec<Formula>,
    /// The variables to which it can give values.
    pub(crate) scope: Vec<Slot>,
    /// Its part of [`Syntax::mentions`].
    pub(crate) mentions: Range<usize>,
}

/// A pattern with its modifiers, in the order in which they apply.
#[derive(Default)]
pub(crate) struct Select {
    pub(crate) pattern: Group,
    /// `None` if there is no grouping.
    pub(crate) keys: Option<Vec<(Formula, Slot)>>,
    pub(crate) aggregates: Vec<Aggregate>,
    pub(crate) having: Vec<Formula>,
    pub(crate) values: Option<Values>,
    pub(crate) computed: Vec<(Formula, Slot)>,
    /// Each key, and whether it descends.
    pub(crate) order: Vec<(Formula, bool)>,
    pub(crate) columns: Vec<Slot>,
    pub(crate) is_distinct: bool,
    pub(crate) offset: usize,
    pub(crate) limit: Option<usize>,
}

pub(crate) struct Aggregate {
    pub(crate) summary: Summary,
    /// `None` for `*`.
    pub(crate) argument: Option<Formula>,
    pub(crate) is_distinct: bool,
    /// Stands for its result in expressions.
    pub(crate) slot: Slot,
}

#[derive(Clone)]
pub(crate) enum Summary {
    Count,
    Sum,
    Average,
    Min,
    Max,
    Sample,
    /// With the separator.
    Concat(String),
}

/// An expression with its place in the text.
pub(crate) struct Formula {
    pub(crate) expression: Expression,
    pub(crate) position: usize,
}

impl Formula {
    pub(crate) fn is_variable(&self, slot: Slot) -> bool {
        matches!(self.expression, Expression::Variable(own) if own == slot)
    }
}

pub(crate) enum Expression {
    Constant(Rc<Value>),
    Variable(Slot),
    Bound(Slot),
    /// A position in [`Syntax::tests`].
    Exists(usize),
    Apply(Operator, Vec<Expression>),
}

#[derive(PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Not,
    Compare(Comparison),
    /// The first operand is sought among the rest.
    In,
    /// One stands between each two operands, and they apply from the left.
    Compute(Vec<Arithmetic>),
    If,
    Coalesce,
    BlankNode,
    Call(Function),
}

impl Expression {
    /// Of a constant string without a language.
    pub(crate) fn text(&self) -> Option<&str> {
        if let Self::Constant(value) = self { value.plain_text().ok() } else { None }
    }

    /// Visits itself and all its parts.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        if let Self::Apply(_, operands) = self {
            operands.iter().for_each(|operand| operand.walk(visit));
        }
    }
}
