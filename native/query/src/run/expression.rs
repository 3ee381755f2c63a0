//! The value of an expression in a row.

use std::rc::Rc;

use pincer_reasoner::Result;

use super::{Row, Runner, Stop, was_enough};
use crate::dictionary::Cell;
use crate::syntax::{Expression, Formula, Operator};
use crate::value::{Comparison, Fault, Library, Outcome, Value};

impl Runner<'_> {
    pub(super) fn passes(&self, formula: &Formula, row: &mut Row) -> Result<bool> {
        Ok(self.settle(formula, self.truth(&formula.expression, row))?.unwrap_or(false))
    }

    pub(super) fn cell(&self, formula: &Formula, row: &mut Row) -> Result<Cell> {
        match formula.expression {
            Expression::Variable(slot) => Ok(row[slot]),
            _ => Ok(self.settle(formula, self.value(&formula.expression, row))?.map(|it| self.data.dictionary.id(it))),
        }
    }

    /// Notes whether the formula has had a value.
    pub(super) fn settle<T>(&self, formula: &Formula, outcome: Outcome<T>) -> Result<Option<T>> {
        match outcome {
            Ok(_) => _ = self.undefined.borrow_mut().insert(formula, None),
            Err(Fault::Undefined) => _ = self.undefined.borrow_mut().entry(formula).or_insert(Some(formula.position)),
            Err(Fault::Unbound) => {}
            Err(Fault::Fatal(error)) => return Err(*error),
        }
        Ok(outcome.ok())
    }

    fn truth(&self, expression: &Expression, row: &mut Row) -> Outcome<bool> {
        self.value(expression, row)?.truth()
    }

    pub(super) fn value(&self, expression: &Expression, row: &mut Row) -> Outcome {
        let value = match expression {
            Expression::Constant(value) => Rc::clone(value),
            Expression::Variable(slot) => self.data.dictionary.value(row[*slot].ok_or(Fault::Unbound)?),
            Expression::Bound(slot) => Value::boolean(row[*slot].is_some()),
            Expression::Exists(test) => Value::boolean(self.exists(*test, row)?),
            Expression::Apply(operator, operands) => pincer_owl::descend(|| self.apply(operator, operands, row))?,
        };
        self.watch.tick(1 + value.spelling().len() / 16)?;
        Ok(value)
    }

    fn exists(&self, test: usize, row: &mut Row) -> Result<bool> {
        let mentions = &self.syntax.mentions[self.syntax.tests[test].mentions.clone()];
        let given = Vec::from_iter(mentions.iter().filter_map(|&slot| Some((slot, row[slot]?))));
        was_enough(self.steps(&self.data.tests[&test], row, &given, &mut |_| Err(Stop::Enough)))
    }

    fn apply(&self, operator: &Operator, operands: &[Expression], row: &mut Row) -> Outcome {
        let truth = match operator {
            Operator::Or => any(operands.iter().map(|it| self.truth(it, row)))?,
            Operator::And => !any(operands.iter().map(|it| self.truth(it, row).map(|truth| !truth)))?,
            Operator::Not => !self.truth(&operands[0], row)?,
            Operator::Compare(comparison) => {
                comparison.holds(&*self.value(&operands[0], row)?, &*self.value(&operands[1], row)?)?
            }
            Operator::In => {
                let sought = self.value(&operands[0], row)?;
                any(operands[1..].iter().map(|it| Comparison::Equal.holds(&sought, &*self.value(it, row)?)))?
            }
            Operator::Compute(operators) => {
                let first = self.value(&operands[0], row)?;
                return operators.iter().zip(&operands[1..]).try_fold(first, |result, (&operator, operand)| {
                    self.watch.tick(result.spelling().len())?;
                    result.compute(operator, &*self.value(operand, row)?)
                });
            }
            Operator::If => {
                let holds = self.value(&operands[0], row)?.truth().unwrap_or(false);
                return self.value(&operands[if holds { 1 } else { 2 }], row);
            }
            Operator::Coalesce => {
                let mut outcomes = operands.iter().map(|operand| self.value(operand, row));
                return outcomes.find(|it| matches!(it, Ok(_) | Err(Fault::Fatal(_)))).unwrap_or(Err(Fault::Unbound));
            }
            Operator::BlankNode => {
                let Some(operand) = operands.first() else { return Ok(self.blank_node()) };
                let label = self.value(operand, row)?.plain_text()?.to_owned();
                return Ok(Rc::clone(self.labelled.borrow_mut().entry(label).or_insert_with(|| self.blank_node())));
            }
            Operator::Call(function) => {
                let arguments: Vec<_> = operands.iter().map(|it| self.value(it, row)).collect::<Outcome<_>>()?;
                return self.library.call(function, &arguments, &|steps| Ok(self.watch.tick(steps)?));
            }
        };
        Ok(Value::boolean(truth))
    }

    pub(super) fn blank_node(&self) -> Rc<Value> {
        Library::blank_node(self.blank_nodes.replace(self.blank_nodes.get() + 1))
    }
}

/// One that is true outweighs any without a value.
fn any(truths: impl Iterator<Item = Outcome<bool>>) -> Outcome<bool> {
    let mut result = Ok(false);
    for truth in truths {
        match truth {
            Ok(true) | Err(Fault::Fatal(_)) => return truth,
            Ok(false) => {}
            Err(_) => result = truth,
        }
    }
    result
}
