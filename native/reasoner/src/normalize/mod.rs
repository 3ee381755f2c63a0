//! Turns axioms into rules over atoms, by polarity.
//!
//! An atom stands for a class: a named one, a nominal, or an expression that needed a name. An expression that
//! occurs positively gets rules *from* its atom, one that occurs negatively gets rules *to* it. Every model of the
//! axioms extends to a model of the rules and constraints, and every model of those is one of the axioms, unless
//! [`Program::is_weakened`].

mod axioms;
mod classes;
mod data_table;
mod facts;
mod influence;
mod joins;
mod pendants;
mod program;
mod role_table;
mod roll_up;
mod rules;
mod shape;
mod synonyms;
mod travel;
mod values;

pub(crate) use axioms::{Goal, Normalizer};
use data_table::DataTable;
pub(crate) use data_table::SetId;
pub(crate) use facts::{Datum, FactsMark};
pub(crate) use joins::{Join, Pattern, Predicate, Slot, Sort, TableId, Test};
pub(crate) use program::{Additions, Atom, Constraint, ConstraintId, Mark, Meaning, Program, Rule, has_option};
pub(crate) use role_table::{EdgeFacts, RoleTable};
