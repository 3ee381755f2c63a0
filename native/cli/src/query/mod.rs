//! Reads a SPARQL query, and writes its rows as they come.

mod outlet;
mod table;

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use pincer_owl::Annotations;
use pincer_query::{Form, Query, Term, Writer};
use pincer_reasoner::Error;

use self::outlet::Outlet;
use self::table::Table;
use crate::arguments::{Format, Options, is_standard_stream};
use crate::destination::Destination;
use crate::failure::{Failure, Status, warn};
use crate::load::Loaded;
use crate::monitor::Monitor;

pub struct Request {
    pub query: Query,
    /// Of its file.
    name: String,
}

impl Request {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (name, text) = match is_standard_stream(path) {
            true => ("standard input".into(), io::read_to_string(io::stdin())),
            false => (path.to_string_lossy().into_owned(), std::fs::read_to_string(path)),
        };
        let text = text.map_err(|error| Failure::new(Status::BadInput, format_args!("{name}: {error}")))?;
        let query = Query::parse(&text).map_err(|error| fault(&name, &error, Status::BadInput))?;
        Ok(Self { query, name })
    }

    /// The monitor ends with the first row, so that its bar does not mix with them.
    pub fn answer(
        &self,
        annotations: &Annotations,
        Loaded { session, labels, .. }: &mut Loaded,
        options: &Options,
        destination: &Destination,
        monitor: Monitor,
    ) -> Result<Status, Failure> {
        let mut outlet = Outlet::new(destination, options);
        let mut rows = match (options.format, self.query.form()) {
            (Format::Functional | Format::Tree, Form::Select) => {
                Rows::Table(Table::new(&mut outlet, self.query.variables(), session.terms(), labels))
            }
            (format, _) => {
                let writer = Writer::new(&mut outlet, standard(format), &self.query);
                Rows::Standard(writer.map_err(|error| destination.failure(&error.to_string()))?)
            }
        };
        let (mut monitor, mut written, mut has_rows) = (Some(monitor), Ok(()), false);
        let warnings = self.query.for_each_row(session, annotations, |row| {
            drop(monitor.take());
            (written, has_rows) = (rows.add(row), true);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        drop(monitor);
        let written = written.and_then(|()| if warnings.is_ok() { rows.finish() } else { Ok(()) });
        let mut warnings = warnings.map_err(|error| match error {
            Error::Invalid(_) => fault(&self.name, &error, Status::BadInput),
            Error::Unsupported(_) => fault(&self.name, &error, Status::NoAnswer),
            _ => Failure::of_question(error, session),
        });
        if let Err(failure) = &mut warnings
            && outlet.has_begun()
        {
            failure.add_detail("the rows that were printed are only a part of the answer");
        }
        let mut warnings = warnings?;
        if outlet.alters() {
            warnings.push("control characters are shown escaped; `-o FILE` and `--format tsv` keep them".into());
        }
        warnings.iter().for_each(|warning| warn(warning, options.strict));
        if options.strict && !warnings.is_empty() {
            return Ok(Status::BadInput);
        }
        outlet.finish(written)?;
        Ok(Status::of(has_rows || self.query.form() != Form::Ask))
    }
}

/// The lines after the first show the place.
fn fault(name: &str, error: &Error, status: Status) -> Failure {
    let text = error.to_string();
    let mut lines = text.lines();
    let mut failure = Failure::new(status, format_args!("{name}: {}", lines.next().unwrap_or_default()));
    lines.for_each(|line| failure.add_detail(line));
    failure
}

fn standard(format: Format) -> pincer_query::Format {
    match format {
        Format::Csv => pincer_query::Format::Csv,
        Format::Spreadsheet => pincer_query::Format::Spreadsheet,
        Format::Json => pincer_query::Format::Json,
        Format::Tsv | Format::Functional | Format::Tree => pincer_query::Format::Tsv,
    }
}

enum Rows<'a, W: Write> {
    Table(Table<'a, W>),
    Standard(Writer<W>),
}

impl<W: Write> Rows<'_, W> {
    fn add(&mut self, row: &[Option<&Term>]) -> io::Result<()> {
        match self {
            Self::Table(table) => table.add(row),
            Self::Standard(writer) => writer.row(row),
        }
    }

    fn finish(self) -> io::Result<()> {
        match self {
            Self::Table(table) => table.finish(),
            Self::Standard(writer) => writer.finish().map(drop),
        }
    }
}
