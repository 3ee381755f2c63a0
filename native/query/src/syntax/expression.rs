//! Expressions and aggregates.

use std::ops::RangeInclusive;

use pincer_reasoner::Result;

use super::parser::{Parser, nearest, quoted};
use super::token::{Kind, Token};
use super::tree::*;
use crate::names::Prefixes;
use crate::refusal;
use crate::value::{Arithmetic, Comparison, Function, Value, is_cast};

const COMPARISONS: [(&str, Comparison); 6] = [
    ("=", Comparison::Equal),
    ("!=", Comparison::Unequal),
    ("<", Comparison::Less),
    ("<=", Comparison::AtMost),
    (">", Comparison::Greater),
    (">=", Comparison::AtLeast),
];

const SUMMARIES: [(&str, Summary); 7] = [
    ("COUNT", Summary::Count),
    ("SUM", Summary::Sum),
    ("AVG", Summary::Average),
    ("MIN", Summary::Min),
    ("MAX", Summary::Max),
    ("SAMPLE", Summary::Sample),
    ("GROUP_CONCAT", Summary::Concat(String::new())),
];

/// All that takes a list of arguments, with its keyword and their number.
fn operators() -> impl Iterator<Item = (&'static str, Operator, RangeInclusive<usize>)> {
    let special = [
        ("IF", Operator::If, 3..=3),
        ("COALESCE", Operator::Coalesce, 0..=usize::MAX),
        ("BNODE", Operator::BlankNode, 0..=1),
    ];
    Function::BUILT_IN.into_iter().map(|(name, function, count)| (name, Operator::Call(function), count)).chain(special)
}

type Rule<'a> = fn(&mut Parser<'a>) -> Result<Expression>;

fn not(operand: Expression) -> Expression {
    Expression::Apply(Operator::Not, vec![operand])
}

impl<'a> Parser<'a> {
    pub(super) fn formula(&mut self, rule: Rule<'a>) -> Result<Formula> {
        let position = self.token.position;
        Ok(Formula { expression: rule(self)?, position })
    }

    pub(super) fn is_at_call(&self) -> bool {
        let has_arguments = (self.is_at_name() || self.token.kind == Kind::Word) && self.second().is("(");
        has_arguments || self.token.is("EXISTS") || self.token.is("NOT")
    }

    /// An expression that needs no brackets after a keyword, or has them.
    pub(super) fn constraint(&mut self) -> Result<Expression> {
        if self.is_at_call() { self.primary() } else { self.bracketed() }
    }

    pub(super) fn bracketed(&mut self) -> Result<Expression> {
        match self.token.is("(") {
            true => self.within("()", Self::expression),
            false => Err(self.expected("an expression in brackets")),
        }
    }

    pub(super) fn expression(&mut self) -> Result<Expression> {
        self.connected("||", Operator::Or, |this| this.connected("&&", Operator::And, Self::relation))
    }

    fn connected(&mut self, sign: &str, operator: Operator, operand: Rule<'a>) -> Result<Expression> {
        let mut operands = vec![operand(self)?];
        while self.eat(sign) {
            operands.push(operand(self)?);
        }
        Ok(if operands.len() == 1 { operands.remove(0) } else { Expression::Apply(operator, operands) })
    }

    /// After an operand, the start of a signed number or of what looks like an IRI is an operator.
    fn split_operator(&mut self) {
        let text = self.token.text;
        if text.starts_with(['+', '-', '<']) && text != "<>" {
            self.token =
                Token { kind: Kind::Sign, text: &text[..1 + usize::from(text.starts_with("<="))], ..self.token };
        }
    }

    fn relation(&mut self) -> Result<Expression> {
        let first = self.sum()?;
        let is_negated = self.token.is("NOT") && self.second().is("IN") && self.eat("NOT");
        let (operator, rest) = match COMPARISONS.iter().find(|entry| self.token.is(entry.0)) {
            Some(&(_, comparison)) => {
                self.advance();
                (Operator::Compare(comparison), vec![self.sum()?])
            }
            None if self.eat("IN") => (Operator::In, self.arguments()?),
            None if self.token.text == "<>" => return Err(self.error("inequality is `!=`")),
            None => return Ok(first),
        };
        let mut operands: Vec<Expression> = [first].into_iter().chain(rest).collect();
        if operands.iter().any(|it| matches!(it, Expression::Apply(Operator::Call(Function::Lang), _))) {
            operands.iter_mut().for_each(lower_case);
        }
        let relation = Expression::Apply(operator, operands);
        Ok(if is_negated { not(relation) } else { relation })
    }

    fn sum(&mut self) -> Result<Expression> {
        let product: Rule = |this| this.chain([("*", Arithmetic::Multiply), ("/", Arithmetic::Divide)], Parser::unary);
        self.chain([("+", Arithmetic::Add), ("-", Arithmetic::Subtract)], product)
    }

    fn chain(&mut self, signs: [(&str, Arithmetic); 2], operand: Rule<'a>) -> Result<Expression> {
        let (mut operators, mut operands) = (Vec::new(), Vec::new());
        loop {
            operands.push(operand(self)?);
            self.split_operator();
            let Some(&(_, operator)) = signs.iter().find(|entry| self.token.is(entry.0)) else { break };
            self.advance();
            operators.push(operator);
        }
        Ok(if operators.is_empty() {
            operands.remove(0)
        } else {
            Expression::Apply(Operator::Compute(operators), operands)
        })
    }

    fn unary(&mut self) -> Result<Expression> {
        let operator = match self.token {
            token if token.is("!") => Operator::Not,
            token if token.is("+") => Operator::Call(Function::Plus),
            token if token.is("-") => Operator::Call(Function::Minus),
            _ => return self.primary(),
        };
        self.advance();
        Ok(Expression::Apply(operator, vec![self.primary()?]))
    }

    pub(super) fn primary(&mut self) -> Result<Expression> {
        let token = self.token;
        if token.is("(") {
            return self.bracketed();
        } else if token.kind == Kind::Variable {
            let slot = self.variable()?.slot;
            self.needed.push(slot);
            return Ok(Expression::Variable(slot));
        } else if token.is("EXISTS") || (token.is("NOT") && self.second().is("EXISTS")) {
            return self.exists();
        } else if self.second().is("(") && (self.is_at_name() || token.kind == Kind::Word) {
            return self.call();
        }
        let term = self.constant()?.and_then(|term| term.constant()).ok_or_else(|| self.expected("an expression"))?;
        let value = Value::new(term);
        if value.is_misspelt() {
            let literal = quoted(&self.source.0[token.position..self.previous_end]);
            self.syntax.warnings.push(format!("{literal} is no value of its datatype"));
        }
        Ok(Expression::Constant(value))
    }

    fn exists(&mut self) -> Result<Expression> {
        let is_negated = self.eat("NOT");
        self.expect("EXISTS")?;
        let group = self.group()?;
        self.syntax.tests.push(group);
        let exists = Expression::Exists(self.syntax.tests.len() - 1);
        Ok(if is_negated { not(exists) } else { exists })
    }

    fn call(&mut self) -> Result<Expression> {
        let token = self.token;
        if self.eat("BOUND") {
            return self.within("()", Self::variable).map(|variable| Expression::Bound(variable.slot));
        } else if let Some((_, summary)) = SUMMARIES.into_iter().find(|entry| token.is(entry.0)) {
            return self.aggregate(summary);
        }
        let (operator, count) = self.operator()?;
        let arguments = self.arguments()?;
        if !count.contains(&arguments.len()) {
            let wanted = count.map(|count| count.to_string()).collect::<Vec<_>>().join(" or ");
            let cause =
                format!("the number of arguments of {} is {wanted}, not {}", quoted(token.text), arguments.len());
            return Err(self.source.error(token.position, cause));
        }
        Ok(Expression::Apply(operator, arguments))
    }

    fn operator(&mut self) -> Result<(Operator, RangeInclusive<usize>)> {
        let token = self.token;
        if self.is_at_name() {
            // Until the prefixes are known, it may be any function.
            let (name, count) =
                (self.name()?, if matches!(self.given, Prefixes::Any) { 0..=usize::MAX } else { 1..=1 });
            if !is_cast(&name) && !matches!(self.given, Prefixes::Any) {
                let unknown = refusal(format_args!("the function {} is unknown", quoted(token.text)));
                return Err(self.source.locate(unknown, token.position));
            }
            return Ok((Operator::Call(Function::Cast(name)), count));
        }
        let Some((_, operator, count)) = operators().find(|entry| token.is(entry.0)) else {
            let names = operators().map(|entry| entry.0).chain(SUMMARIES.map(|entry| entry.0)).chain(["BOUND"]);
            let hint = nearest(token.text, names).map(|name| format!("; did you mean `{name}`?")).unwrap_or_default();
            return Err(self.error(format_args!("SPARQL has no function {}{hint}", quoted(token.text))));
        };
        self.advance();
        Ok((operator, count))
    }

    fn arguments(&mut self) -> Result<Vec<Expression>> {
        self.within("()", |this| {
            let mut arguments = Vec::new();
            while !this.token.is(")") {
                if !arguments.is_empty() && !this.eat(",") {
                    return Err(this.expected("`,` or `)`"));
                }
                arguments.push(this.expression()?);
            }
            Ok(arguments)
        })
    }

    fn aggregate(&mut self, mut summary: Summary) -> Result<Expression> {
        let misplaced = "an aggregate can stand only in SELECT, HAVING and ORDER BY, and not within another";
        let mut aggregates = self.aggregates.take().ok_or_else(|| self.error(misplaced))?;
        self.advance();
        let (is_distinct, argument) = self.within("()", |this| {
            let is_distinct = this.eat("DISTINCT");
            let is_star = matches!(summary, Summary::Count) && this.eat("*");
            let argument = (!is_star).then(|| this.formula(Self::expression)).transpose()?;
            if let Summary::Concat(separator) = &mut summary {
                *separator = this.separator()?;
            }
            Ok((is_distinct, argument))
        })?;
        let slot = self.fresh("an aggregate").slot;
        aggregates.push(Aggregate { summary, argument, is_distinct, slot });
        self.aggregates = Some(aggregates);
        Ok(Expression::Variable(slot))
    }

    fn separator(&mut self) -> Result<String> {
        if self.token.is(",") {
            return Err(self.error(r#"a separator is written `; SEPARATOR = ", "`"#));
        } else if !self.eat(";") {
            return Ok(" ".into());
        }
        self.expect("SEPARATOR")?;
        self.expect("=")?;
        self.string()
    }
}

/// Language tags are kept in lower case, so a string that is compared with one must be.
fn lower_case(operand: &mut Expression) {
    if let Some(tag) = operand.text() {
        *operand = Expression::Constant(Value::string(tag.to_ascii_lowercase()));
    }
}
