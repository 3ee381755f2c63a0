//! Points out what makes a query find nothing by mistake.

use indexmap::IndexSet;
use oxrdf::Term;
use pincer_reasoner::Result;

use super::Planner;
use crate::matching::Kind;
use crate::names::abbreviate;
use crate::syntax::{Expression, Operator, Slot, TermPattern};
use crate::value::{Comparison, Function, Regexes};

fn lacking(name: &str) -> String {
    format!("the query names <{name}>, which the ontology does not have")
}

/// What stands within `STR`, if that is around it.
fn unquoted(expression: &Expression) -> (&Expression, bool) {
    match expression {
        Expression::Apply(Operator::Call(Function::Str), operands) => (&operands[0], true),
        _ => (expression, false),
    }
}

/// The variable and the IRI, if one operand is each.
fn variable_and_name<'a>(first: &Expression, second: &'a Expression) -> Option<(Slot, &'a str)> {
    let ((&Expression::Variable(slot), is_quoted), (Expression::Constant(value), _)) =
        (unquoted(first), unquoted(second))
    else {
        return None;
    };
    let is_name = matches!(value.term, Term::NamedNode(_)) || (is_quoted && abbreviate(value.spelling()).is_some());
    is_name.then(|| (slot, value.spelling()))
}

impl Planner<'_, '_> {
    /// Fails if a call has a constant regular expression that is malformed.
    pub(super) fn check_regex(&self, call: &Expression, position: usize) -> Result<()> {
        let (pattern, flags) = match call {
            Expression::Apply(Operator::Call(Function::Regex), arguments) => (&arguments[1], arguments.get(2)),
            Expression::Apply(Operator::Call(Function::Replace), arguments) => (&arguments[1], arguments.get(3)),
            _ => return Ok(()),
        };
        let Some((pattern, flags)) = pattern.text().zip(flags.map_or(Some(""), Expression::text)) else {
            return Ok(());
        };
        self.graph.session.check_limits()?;
        Regexes::check(pattern, flags).map_err(|cause| {
            self.source.error(position, format_args!("the regular expression {pattern:?} cannot be read: {cause}"))
        })
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        let mut warnings: IndexSet<String> = self.graph.unknown_names().into_iter().map(lacking).collect();
        warnings.extend(self.syntax.warnings.iter().cloned());
        for formula in &self.formulas {
            formula.expression.walk(&mut |part| {
                let Expression::Apply(operator, operands) = part else { return };
                let compares = matches!(
                    operator,
                    Operator::In
                        | Operator::Compare(Comparison::Equal | Comparison::Unequal)
                        | Operator::Call(Function::SameTerm)
                );
                let Some((first, others)) = operands.split_first().filter(|_| compares) else { return };
                let pairs =
                    others.iter().filter_map(|it| variable_and_name(first, it).or(variable_and_name(it, first)));
                warnings.extend(pairs.filter_map(|(slot, name)| self.never_equal(slot, name)));
            });
        }
        warnings.into_iter().collect()
    }

    fn never_equal(&self, slot: Slot, name: &str) -> Option<String> {
        self.matched.get(&slot).filter(|is_only_matched| **is_only_matched)?;
        let Some(word) = abbreviate(name) else { return (!self.graph.has(name)).then(|| lacking(name)) };
        let triples = || self.syntax.blocks.iter().flat_map(|block| &block.triples);
        let stands = |term: &TermPattern| term.slot() == Some(slot);
        let is_only_predicate = || !triples().any(|triple| stands(&triple.subject) || stands(&triple.object));
        let is_possible = match self.graph.is(name, Kind::ALL) {
            true => !(word.starts_with("owl:top") && triples().any(|triple| stands(&triple.predicate))),
            false => self.graph.has(name) && !is_only_predicate() && !word.ends_with("Property"),
        };
        let variable = &self.syntax.variables[slot].name;
        (!is_possible).then(|| {
            format!("{variable} is compared with {word}, which it can never be; name that in the pattern, or in VALUES")
        })
    }
}
