//! The rules for facts under conditions, after Bate et al., *Consequence-Based Reasoning for Description Logics with
//! Disjunctions and Number Restrictions*. They run whenever the rules without conditions are at rest.
//!
//! An instance of a context has its label, and each fact whose condition its parent pushes. Where a fact would need two
//! conditions, or would bring what only a label can hold, the context asks for a *split*: a parent that pushes those
//! hypotheses then puts one into the key. So at rest no audit needs to see a condition.
//!
//! A `visit` to one context takes turns to `derive` its facts, which leave by its `ports`, and to `exchange` with its
//! successors. `counting` and `individuals` ask for more splits, and `schedule` has the order of visits.

mod counting;
mod derive;
mod exchange;
mod findings;
mod index;
mod individuals;
mod ports;
mod schedule;
mod visit;

pub(super) use schedule::Rules;
