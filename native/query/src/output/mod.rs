//! Writes rows as they come, in the formats for results and for graphs.

mod csv;

use std::io::{self, Write};

use oxjsonld::{JsonLdSerializer, WriterJsonLdSerializer};
use oxrdf::{GraphNameRef, NamedOrBlankNodeRef, Term, TripleRef, Variable};
use oxrdfxml::{RdfXmlSerializer, WriterRdfXmlSerializer};
use sparesults::{QueryResultsFormat, QueryResultsSerializer, WriterSolutionsSerializer};

use crate::{Form, Query};

/// A format for query results. `Tsv`, `Csv`, `Json` and `Xml` are those of the W3C, and write the triples of
/// `CONSTRUCT` as N-Triples. Only `Json` and `Xml` write more than `true` or `false` for `ASK`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Tsv,
    Csv,
    Json,
    Xml,
    /// CSV with a byte-order mark, and an apostrophe before text that would pass for a formula, a number or a date.
    Spreadsheet,
    /// This and the rest are only for `CONSTRUCT`. N-Triples is also Turtle and N-Quads.
    NTriples,
    JsonLd,
    RdfXml,
}

/// Writes the rows of [`Query::for_each_row`]. It does not buffer.
pub struct Writer<W: Write>(Kind<W>);

enum Kind<W: Write> {
    Boolean { out: W, format: QueryResultsFormat, holds: bool },
    Solutions { rows: WriterSolutionsSerializer<W>, variables: Vec<Variable>, format: QueryResultsFormat },
    Csv { out: W, is_guarded: bool },
    NTriples(W),
    JsonLd(WriterJsonLdSerializer<W>),
    RdfXml(WriterRdfXmlSerializer<W>),
}

fn unfit(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, cause.into())
}

impl<W: Write> Writer<W> {
    /// Fails if the format is not for this form of query.
    pub fn new(out: W, format: Format, query: &Query) -> io::Result<Self> {
        Self::start(out, format, query.form(), query.variables())
    }

    pub(crate) fn start(mut out: W, format: Format, form: Form, variables: &[String]) -> io::Result<Self> {
        let standard = match format {
            Format::Json => QueryResultsFormat::Json,
            Format::Xml => QueryResultsFormat::Xml,
            _ => QueryResultsFormat::Tsv,
        };
        Ok(Self(match (form, format) {
            (Form::Construct, Format::JsonLd) => Kind::JsonLd(JsonLdSerializer::new().for_writer(out)),
            (Form::Construct, Format::RdfXml) => Kind::RdfXml(RdfXmlSerializer::new().for_writer(out)),
            (Form::Construct, _) if format != Format::Spreadsheet => Kind::NTriples(out),
            (_, Format::NTriples | Format::JsonLd | Format::RdfXml) => {
                return Err(unfit("this format is for the triples of CONSTRUCT; take tsv, csv or json"));
            }
            (Form::Ask, _) => Kind::Boolean { out, format: standard, holds: false },
            (_, Format::Csv | Format::Spreadsheet) => {
                let is_guarded = format == Format::Spreadsheet;
                csv::header(&mut out, variables, is_guarded)?;
                Kind::Csv { out, is_guarded }
            }
            _ => {
                let variables = Vec::from_iter(variables.iter().map(Variable::new_unchecked));
                let rows = QueryResultsSerializer::from_format(standard)
                    .serialize_solutions_to_writer(out, variables.clone())?;
                Kind::Solutions { rows, variables, format: standard }
            }
        }))
    }

    /// Fails also where XML cannot hold the row.
    pub fn row(&mut self, row: &[Option<&Term>]) -> io::Result<()> {
        if matches!(self.0, Kind::RdfXml(_) | Kind::Solutions { format: QueryResultsFormat::Xml, .. }) {
            row.iter().flatten().try_for_each(|term| check_for_xml(term))?;
        }
        match &mut self.0 {
            Kind::Boolean { holds, .. } => *holds = true,
            Kind::Solutions { rows, variables, .. } => {
                rows.serialize(variables.iter().zip(row).filter_map(|(name, term)| Some((name, (*term)?))))?;
            }
            Kind::Csv { out, is_guarded } => csv::row(out, row, *is_guarded)?,
            Kind::NTriples(out) => writeln!(out, "{} .", triple(row)?)?,
            Kind::JsonLd(out) => out.serialize_quad(triple(row)?.in_graph(GraphNameRef::DefaultGraph))?,
            Kind::RdfXml(out) => {
                let triple = triple(row)?;
                let end =
                    triple.predicate.as_str().rsplit(|it: char| !it.is_alphanumeric() && !"_-.".contains(it)).next();
                if !end.is_some_and(|end| end.contains(|it: char| it.is_alphabetic() || it == '_')) {
                    return Err(unfit(format!("RDF/XML cannot hold the predicate {}", triple.predicate)));
                }
                out.serialize_triple(triple)?;
            }
        }
        Ok(())
    }

    /// Ends the document, and its last line.
    pub fn finish(self) -> io::Result<W> {
        let mut out = match self.0 {
            Kind::Csv { out, .. } | Kind::NTriples(out) => return Ok(out),
            Kind::Solutions { rows, format: QueryResultsFormat::Tsv, .. } => return rows.finish(),
            Kind::Solutions { rows, .. } => rows.finish()?,
            Kind::Boolean { out, format, holds } => {
                QueryResultsSerializer::from_format(format).serialize_boolean_to_writer(out, holds)?
            }
            Kind::JsonLd(out) => out.finish()?,
            Kind::RdfXml(out) => out.finish()?,
        };
        writeln!(out).map(|()| out)
    }
}

fn triple<'a>(row: &[Option<&'a Term>]) -> io::Result<TripleRef<'a>> {
    let (subject, predicate, object): (NamedOrBlankNodeRef, _, _) = match *row {
        [Some(Term::NamedNode(subject)), Some(Term::NamedNode(predicate)), Some(object)] => {
            (subject.into(), predicate, object)
        }
        [Some(Term::BlankNode(subject)), Some(Term::NamedNode(predicate)), Some(object)] => {
            (subject.into(), predicate, object)
        }
        _ => return Err(unfit("the row is no triple")),
    };
    Ok(TripleRef::new(subject, predicate, object))
}

fn check_for_xml(term: &Term) -> io::Result<()> {
    let is_illegal = |it: &char| (*it < ' ' && !"\t\n\r".contains(*it)) || matches!(it, '\u{FFFE}' | '\u{FFFF}');
    let Term::Literal(literal) = term else { return Ok(()) };
    let illegal = literal.value().chars().find(is_illegal);
    illegal.map_or(Ok(()), |it| Err(unfit(format!("XML cannot hold the character {}", it.escape_unicode()))))
}
