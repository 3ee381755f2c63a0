//! The `swrlm` built-ins of Protégé's SWRL tab. They compute in doubles.

use super::Meaning::Function;
use super::math::double;
use super::{ANY, Entry, Outcome, defined};
use crate::data::{Value, quoted};

pub(super) const SWRLM: &str = "http://swrl.stanford.edu/ontologies/built-ins/3.4/swrlm.owl#";
const MOST_LEVELS: usize = 100;

pub(super) static ENTRIES: &[Entry] = &[
    ("sqrt", 2..=2, Function(|values| number(double(&values[0])?.sqrt()))),
    // The tab documents the natural logarithm, and computes this one.
    ("log", 2..=2, Function(|values| number(double(&values[0])?.log10()))),
    ("eval", 2..=ANY, Function(eval)),
];

fn number(result: f64) -> Outcome<Value> {
    defined((!result.is_nan()).then(|| Value::double(result)))
}

/// Takes the formula; then, if it has variables, their names with spaces between, and their values.
fn eval(values: &[Value]) -> Outcome<Value> {
    let names = defined(values.get(1).map_or(Some(""), Value::as_text))?.split(' ');
    let variables = names.zip(values.iter().skip(2)).map(|(name, value)| Ok((name, double(value)?)));
    number(defined(evaluate(defined(values[0].as_text())?, &variables.collect::<Outcome<Vec<_>>>()?).ok())?)
}

/// The value of a formula of `swrlm:eval`, or what is wrong with its text. That does not depend on the values.
pub fn evaluate(formula: &str, variables: &[(&str, f64)]) -> Result<f64, String> {
    let mut reader = Reader { rest: formula, variables, depth: 0 };
    let value = reader.expression(0)?;
    if reader.rest.trim().is_empty() { Ok(value) } else { Err(reader.expected("an operator")) }
}

fn truth(holds: bool) -> f64 {
    f64::from(u8::from(holds))
}

/// The sign, how tightly it binds, and its meaning. A sign stands before those that start it.
type Operator = (&'static str, u8, fn(f64, f64) -> f64);
const POWER: u8 = 7;
const OPERATORS: [Operator; 14] = [
    ("||", 1, |a, b| truth(a != 0.0 || b != 0.0)),
    ("&&", 2, |a, b| truth(a != 0.0 && b != 0.0)),
    ("==", 3, |a, b| truth(a == b)),
    ("!=", 3, |a, b| truth(a != b)),
    ("<=", 4, |a, b| truth(a <= b)),
    (">=", 4, |a, b| truth(a >= b)),
    ("<", 4, |a, b| truth(a < b)),
    (">", 4, |a, b| truth(a > b)),
    ("+", 5, |a, b| a + b),
    ("-", 5, |a, b| a - b),
    ("*", 6, |a, b| a * b),
    ("/", 6, |a, b| a / b),
    ("%", 6, |a, b| a % b),
    ("^", POWER, f64::powf),
];
/// As in `2 pi r`.
const JUXTAPOSITION: Operator = ("", 6, |a, b| a * b);

struct Reader<'a> {
    rest: &'a str,
    variables: &'a [(&'a str, f64)],
    depth: usize,
}

impl<'a> Reader<'a> {
    fn expected(&self, what: &str) -> String {
        format!("{what} is expected at {}", if self.rest.is_empty() { "the end".into() } else { quoted(self.rest) })
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|it| !belongs(it)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// Reads on while the operators bind at least as tightly as `least`.
    fn expression(&mut self, least: u8) -> Result<f64, String> {
        self.depth += 1;
        if self.depth > MOST_LEVELS {
            return Err(format!("it has more than {MOST_LEVELS} levels"));
        }
        let mut value = self.operand()?;
        loop {
            let rest = self.rest.trim_start();
            let implied =
                rest.starts_with(|it: char| it.is_alphanumeric() || "_(".contains(it)).then_some(JUXTAPOSITION);
            let next = OPERATORS.into_iter().find(|operator| rest.starts_with(operator.0)).or(implied);
            let Some((sign, level, apply)) = next.filter(|operator| operator.1 >= least) else { break };
            self.eat(sign);
            value = apply(value, self.expression(POWER.min(level + 1))?);
        }
        self.depth -= 1;
        Ok(value)
    }

    fn operand(&mut self) -> Result<f64, String> {
        let signs: [Unary; 3] = [("-", |a| -a), ("+", |a| a), ("!", |a| truth(a == 0.0))];
        for (sign, apply) in signs {
            if self.eat(sign) {
                return self.expression(POWER).map(apply);
            }
        }
        if self.eat("(") {
            let value = self.expression(0)?;
            return self.close().map(|()| value);
        }
        let start = self.rest;
        if !self.take(|it| it.is_ascii_digit() || it == '.').is_empty() {
            let exponent = self.rest.strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
            self.rest = exponent.filter(|rest| rest.starts_with(|it: char| it.is_ascii_digit())).unwrap_or(self.rest);
            self.take(|it| it.is_ascii_digit());
            let digits = &start[..start.len() - self.rest.len()];
            return digits.parse().map_err(|_| format!("{} is no number", quoted(digits)));
        }
        let name = self.take(|it| it.is_alphanumeric() || it == '_');
        let constants = [("pi", std::f64::consts::PI), ("e", std::f64::consts::E)];
        if let Some(&(_, value)) = self.variables.iter().chain(&constants).find(|it| it.0 == name && !name.is_empty()) {
            return Ok(value);
        } else if name.is_empty() {
            return Err(self.expected("a number or a name"));
        } else if !self.eat("(") {
            return Err(format!("{} is not among the variables that follow it", quoted(name)));
        }
        let mut arguments = vec![self.expression(0)?];
        while self.eat(",") {
            arguments.push(self.expression(0)?);
        }
        self.close()?;
        call(name, &arguments)
            .ok_or_else(|| format!("no function {} takes {} arguments", quoted(name), arguments.len()))
    }

    fn close(&mut self) -> Result<(), String> {
        if self.eat(")") { Ok(()) } else { Err(self.expected("`)`")) }
    }
}

type Unary = (&'static str, fn(f64) -> f64);
#[rustfmt::skip]
const FUNCTIONS: [Unary; 20] = [
    ("sin", f64::sin), ("cos", f64::cos), ("tan", f64::tan), ("asin", f64::asin), ("acos", f64::acos),
    ("atan", f64::atan), ("sinh", f64::sinh), ("cosh", f64::cosh), ("tanh", f64::tanh), ("asinh", f64::asinh),
    ("acosh", f64::acosh), ("atanh", f64::atanh), ("ln", f64::ln), ("log", f64::log10), ("exp", f64::exp),
    ("abs", f64::abs), ("sqrt", f64::sqrt), ("floor", f64::floor), ("ceil", f64::ceil),
    ("round", f64::round_ties_even),
];

fn call(name: &str, arguments: &[f64]) -> Option<f64> {
    Some(match (name, arguments) {
        ("sum", _) => arguments.iter().sum(),
        ("atan2", &[a, b]) => a.atan2(b),
        ("pow", &[a, b]) => a.powf(b),
        ("mod", &[a, b]) => a % b,
        ("round", &[a, places]) => {
            let scale = 10_f64.powf(places.trunc());
            (a * scale).round_ties_even() / scale
        }
        ("if", &[condition, yes, no]) => [no, yes][usize::from(condition > 0.0)],
        (_, &[a]) => FUNCTIONS.iter().find(|function| function.0 == name)?.1(a),
        _ => return None,
    })
}
