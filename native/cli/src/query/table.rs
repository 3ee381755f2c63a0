//! Rows as a table with labels.

use std::borrow::Cow;
use std::io::{self, Write};

use pincer_io::Labels;
use pincer_owl::Terms;
use pincer_owl::render::printable;
use pincer_query::Term;
use rustc_hash::FxHashMap;

/// A longer cell sticks out, and leaves its column as it is.
const WIDEST: usize = 60;
/// How many rows decide the widths of the columns.
const MEASURED: usize = 10_000;

pub struct Table<'a, W> {
    out: W,
    labels: FxHashMap<String, &'a str>,
    /// The heading and the first rows, until the widths are known.
    waiting: Vec<Vec<String>>,
    widths: Option<Vec<usize>>,
}

impl<'a, W: Write> Table<'a, W> {
    pub fn new(out: W, variables: &[String], terms: &Terms, labels: &'a Labels) -> Self {
        let labels = labels.all().map(|(name, label)| (terms[name].to_owned(), label)).collect();
        Self { out, labels, waiting: vec![variables.to_vec()], widths: None }
    }

    pub fn add(&mut self, row: &[Option<&Term>]) -> io::Result<()> {
        self.waiting.push(row.iter().map(|term| term.map_or_else(String::new, |term| self.show(term))).collect());
        if self.widths.is_some() || self.waiting.len() > MEASURED { self.write() } else { Ok(()) }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.write()
    }

    fn write(&mut self) -> io::Result<()> {
        let widths = self.widths.get_or_insert_with(|| {
            let width = |column: usize| self.waiting.iter().map(|row| row[column].chars().count()).max();
            let widths = Vec::from_iter((0..self.waiting[0].len()).map(|it| width(it).unwrap_or(0).min(WIDEST)));
            self.waiting.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
            widths
        });
        for row in self.waiting.drain(..) {
            let cells: Vec<String> = row.iter().zip(&*widths).map(|(cell, width)| format!("{cell:width$}")).collect();
            writeln!(self.out, "{}", cells.join("  ").trim_end())?;
        }
        Ok(())
    }

    fn show(&self, term: &Term) -> String {
        printable(&match term {
            Term::NamedNode(name) => {
                let end = name.as_str().rsplit(['#', '/']).next().filter(|end| !end.is_empty());
                Cow::Borrowed(self.labels.get(name.as_str()).copied().or(end).unwrap_or(name.as_str()))
            }
            Term::Literal(literal) => match literal.language() {
                Some(language) => format!("{}@{language}", literal.value()).into(),
                None => literal.value().into(),
            },
            Term::BlankNode(_) => term.to_string().into(),
        })
    }
}
