//! A SPARQL query. `QueryOptions.java` and `AnnotationWriter.java` write the request, and `QueryResult.java` reads the reply.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;

use pincer_owl::Annotations;
use pincer_query::{Form, Format, Query, Term, Writer};
use pincer_reasoner::{Error, Session};
use rustc_hash::FxHashMap;

use crate::decode::{Decoded, Malformed, Request};
use crate::reply::{Failure, Reply};

/// In the order of `QueryResult.Format`.
const FORMATS: [Format; 8] = {
    use Format::*;
    [Tsv, Csv, Json, Xml, Spreadsheet, NTriples, JsonLd, RdfXml]
};

pub(crate) fn answer(session: &mut Session, request: &mut Request<'_>, reply: &mut Reply) -> Result<(), Failure> {
    let mut query = Query::parse(&request.string()?)?;
    query.set_existential(request.flag()?);
    query.set_trivial_excluded(request.flag()?);
    let [for_rows, for_triples] = [format(request)?, format(request)?];
    let format = if query.form() == Form::Construct { for_triples } else { for_rows };
    let file = Some(request.string()?).filter(|name| !name.is_empty());
    let annotations = annotations(request)?;
    let unwritten = |error: io::Error| Error::Unsupported(format!("the result cannot be written: {error}"));

    let (mut text, mut rows) = (Vec::new(), Rows::default());
    let out: Box<dyn Write> = match &file {
        Some(name) => Box::new(BufWriter::new(File::create(&**name).map_err(unwritten)?)),
        None => Box::new(&mut text),
    };
    let mut writer = format.map(|format| Writer::new(out, format, &query)).transpose().map_err(unwritten)?;
    let mut written = Ok(());
    let warnings = query.for_each_row(session, &annotations, |row| {
        if file.is_none() || query.form() == Form::Ask {
            rows.add(row);
        }
        written = writer.as_mut().map_or(Ok(()), |writer| writer.row(row));
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    written.and_then(|()| writer.map_or(Ok(()), |writer| writer.finish()?.flush())).map_err(unwritten)?;

    reply.list(&warnings, |reply, warning| reply.string(warning));
    reply.list((format.is_some() && file.is_none()).then_some(text), |reply, text| {
        reply.string(&String::from_utf8_lossy(&text))
    });
    reply.flag(query.form() == Form::Ask);
    reply.list(query.variables(), |reply, variable| reply.string(variable));
    rows.write(reply);
    Ok(())
}

/// Its position from 1, or 0 for none.
fn format(request: &mut Request<'_>) -> Decoded<Option<Format>> {
    let position = (request.natural()? as usize).checked_sub(1);
    position.map(|position| FORMATS.get(position).copied().ok_or(Malformed("a format"))).transpose()
}

fn annotations(request: &mut Request<'_>) -> Decoded<Annotations> {
    let mut all = Annotations::default();
    for _ in 0..request.natural()? {
        all.add_prefix(&request.string()?, &request.string()?);
    }
    while !request.is_finished() {
        let [subject, property, value] = [request.string()?, request.string()?, request.string()?];
        match request.flag()?.then(|| Ok([request.string()?, request.string()?])).transpose()? {
            None => all.add_link(&subject, &property, &value),
            Some([datatype, language]) => {
                all.add_literal(&subject, &property, &value, Some(&*datatype).filter(|it| !it.is_empty()), &language);
            }
        }
    }
    Ok(all)
}

/// Each term crosses once. A cell is its number, from 1, or 0 if unbound.
#[derive(Default)]
struct Rows {
    count: usize,
    cells: Vec<u32>,
    numbers: FxHashMap<Term, u32>,
}

impl Rows {
    fn add(&mut self, row: &[Option<&Term>]) {
        self.count += 1;
        for term in row {
            let next = self.numbers.len() as u32 + 1;
            let number = term.map(|it| {
                self.numbers.get(it).copied().unwrap_or_else(|| *self.numbers.entry(it.clone()).or_insert(next))
            });
            self.cells.push(number.unwrap_or(0));
        }
    }

    /// A term is its number and then: 0 and an IRI; 1 and a label; or 2, a lexical form, a datatype and a language tag.
    fn write(self, reply: &mut Reply) {
        reply.list(self.numbers, |reply, (term, number)| {
            let (kind, strings) = match &term {
                Term::NamedNode(name) => (0, &[name.as_str()][..]),
                Term::BlankNode(blank) => (1, &[blank.as_str()][..]),
                Term::Literal(it) => (2, &[it.value(), it.datatype().as_str(), it.language().unwrap_or("")][..]),
            };
            reply.natural(number as usize);
            reply.natural(kind);
            strings.iter().for_each(|string| reply.string(string));
        });
        reply.natural(self.count);
        reply.list(self.cells, |reply, cell| reply.natural(cell as usize));
    }
}
