//! A query, from its text to its answer.

use std::ops::ControlFlow;

use oxrdf::Term;
use pincer_owl::Annotations;
use pincer_reasoner::{Error, Result, Session};

use crate::answer::TRIPLE;
use crate::matching::Graph;
use crate::names::Prefixes;
use crate::plan::{Options, plan};
use crate::run::run;
use crate::syntax::{self, Source, Syntax};
use crate::watch::Watch;
use crate::{Answer, Form, Solutions};

/// Enough for what recurses over the levels of brackets.
const STACK_SIZE: usize = 16 << 20;

/// The steps of a query nest too. The stack would grow for them, but again for each row.
const STACK_PER_VARIABLE: usize = 2 << 10;

/// A SPARQL 1.1 query: `SELECT`, `ASK` or `CONSTRUCT`.
#[derive(Clone, Debug)]
pub struct Query {
    /// It is read again with the prefixes of each ontology.
    text: String,
    form: Form,
    variables: Vec<String>,
    stack_size: usize,
    options: Options,
}

impl Query {
    /// Fails with [`Error::Invalid`] on a syntax error. Its text then ends with two lines that show the place.
    /// A prefix that the query does not declare is looked for when it is answered.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}').to_owned();
        stacker::grow(STACK_SIZE, || {
            let syntax = match syntax::parse(&text, Prefixes::Any) {
                // It is refused when it is answered.
                Err(Error::Unsupported(_)) => Syntax::default(),
                other => other?,
            };
            let variables = match syntax.form {
                Form::Construct => TRIPLE.map(String::from).into(),
                _ => syntax.select.columns.iter().map(|&slot| syntax.variables[slot].name[1..].to_owned()).collect(),
            };
            let stack_size = STACK_SIZE + STACK_PER_VARIABLE * syntax.mentions.len();
            Ok(Self { text, form: syntax.form, variables, stack_size, options: Options::default() })
        })
    }

    /// Lets blank nodes that form trees match unnamed things too. They then do not multiply rows.
    pub fn set_existential(&mut self, is_existential: bool) {
        self.options.is_existential = is_existential;
    }

    /// Lets no variable of a pattern take `owl:Thing`, `owl:Nothing`, or a top or bottom property.
    pub fn set_trivial_excluded(&mut self, is_excluded: bool) {
        self.options.excludes_trivial = is_excluded;
    }

    pub fn form(&self) -> Form {
        self.form
    }

    /// The names of the columns, without question marks.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// All the solutions, or [`Error::Unsupported`] with the reason why they cannot all be found. For the session's
    /// control the whole query is one question.
    pub fn answer(&self, session: &mut Session, annotations: &Annotations) -> Result<Answer> {
        let mut rows: Vec<Vec<Option<Term>>> = Vec::new();
        let warnings = self.for_each_row(session, annotations, |row| {
            rows.push(row.iter().map(|term| term.cloned()).collect());
            ControlFlow::Continue(())
        })?;
        let triple = |row: Vec<Option<Term>>| Vec::from_iter(row.into_iter().flatten()).try_into().ok();
        let solutions = match self.form {
            Form::Select => Solutions::Table { variables: self.variables.clone(), rows },
            Form::Ask => Solutions::Boolean(!rows.is_empty()),
            Form::Construct => Solutions::Triples(rows.into_iter().filter_map(triple).collect()),
        };
        Ok(Answer { solutions, warnings })
    }

    /// As [`answer`](Self::answer), but hands over each row when it is found, and returns only the warnings. All
    /// reasoning is done before the first row; a limit can still end the query after it.
    pub fn for_each_row(
        &self,
        session: &mut Session,
        annotations: &Annotations,
        mut receive: impl FnMut(&[Option<&Term>]) -> ControlFlow<()>,
    ) -> Result<Vec<String>> {
        self.evaluate(session, annotations, &mut receive)
    }

    fn evaluate(
        &self,
        session: &mut Session,
        annotations: &Annotations,
        receive: &mut dyn FnMut(&[Option<&Term>]) -> ControlFlow<()>,
    ) -> Result<Vec<String>> {
        stacker::grow(self.stack_size, || {
            let (syntax, source) = (syntax::parse(&self.text, Prefixes::Of(session, annotations))?, Source(&self.text));
            debug_assert_eq!(syntax.form, self.form, "prefixes change only names");
            session.as_one_query(|session| {
                let plan = plan(Graph::new(session, annotations), &syntax, source, self.options)?;
                session.check_limits()?;
                // A best effort that left anything open must show no row.
                if session.unfinished().is_some() {
                    return Err(Error::TimedOut);
                }
                let more = run(&syntax, &plan, source, Watch::new(session), receive)?;
                Ok([plan.warnings, more].concat())
            })
        })
    }
}
