//! A whole answer, held in memory.

use std::io;

use oxrdf::Term;

use crate::{Form, Format, Writer};

/// The columns of `CONSTRUCT`.
pub(crate) const TRIPLE: [&str; 3] = ["subject", "predicate", "object"];

/// What a query found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    pub solutions: Solutions,
    /// Likely slips in the query, such as a name that the ontology does not have.
    pub warnings: Vec<String>,
}

/// The result of each form of query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solutions {
    /// Of `ASK`.
    Boolean(bool),
    /// Of `SELECT`. A row has a place for each variable.
    Table { variables: Vec<String>, rows: Vec<Vec<Option<Term>>> },
    /// Of `CONSTRUCT`, each once.
    Triples(Vec<[Term; 3]>),
}

impl Answer {
    /// The solutions in a format, as a [`Writer`] gives them. Where the format cannot hold them, they are in TSV or
    /// N-Triples.
    pub fn text(&self, format: Format) -> String {
        let bytes = self.bytes(format).or_else(|_| self.bytes(Format::Tsv));
        bytes.ok().and_then(|bytes| String::from_utf8(bytes).ok()).expect("text goes to memory")
    }

    fn bytes(&self, format: Format) -> io::Result<Vec<u8>> {
        let start = |form, variables: &[String]| Writer::start(Vec::new(), format, form, variables);
        let (mut writer, rows): (_, Vec<Vec<Option<&Term>>>) = match &self.solutions {
            Solutions::Boolean(holds) => (start(Form::Ask, &[])?, holds.then(Vec::new).into_iter().collect()),
            Solutions::Table { variables, rows } => (
                start(Form::Select, variables)?,
                rows.iter().map(|row| row.iter().map(Option::as_ref).collect()).collect(),
            ),
            Solutions::Triples(triples) => {
                let rows = triples.iter().map(|triple| triple.iter().map(Some).collect());
                (start(Form::Construct, &TRIPLE.map(String::from))?, rows.collect())
            }
        };
        rows.iter().try_for_each(|row| writer.row(row))?;
        writer.finish()
    }
}
