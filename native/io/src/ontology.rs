//! The public face: a document and its imports, read into one store.

use std::fs::File;
use std::io::Read;
use std::mem;
use std::path::Path;

use pincer_owl::{Axiom, Terms};

use crate::error::Fault;
use crate::store::Store;
use crate::window::Window;
use crate::{Labels, Problem, functional};

/// Where a document comes from.
#[non_exhaustive]
pub enum Source<'a> {
    File(&'a Path),
    /// Bytes, and a name for messages.
    Stream(&'a mut dyn Read, &'a str),
}

/// What the axioms that a [`Reader`] returned refer to.
#[derive(Debug)]
#[non_exhaustive]
pub struct Ontology {
    pub terms: Terms,
    pub labels: Labels,
    pub warnings: Vec<Problem>,
}

#[derive(Debug, Default)]
pub struct Reader {
    store: Store,
    warnings: Vec<Problem>,
}

impl Reader {
    pub fn keep_labels(&mut self) {
        self.store.labels.get_or_insert_default();
    }

    pub fn read(&mut self, source: Source) -> Result<Vec<Axiom>, Problem> {
        let (name, read) = match source {
            Source::File(path) => {
                (path.display().to_string(), File::open(path).map_err(Fault::from).and_then(|file| self.document(file)))
            }
            Source::Stream(stream, name) => (name.to_owned(), self.document(stream)),
        };
        read.map_err(|fault| fault.in_document(&name))?;
        self.warnings.extend(self.store.warnings.drain(..).map(|fault| fault.in_document(&name)));
        self.store.document += 1;
        Ok(mem::take(&mut self.store.axioms))
    }

    fn document(&mut self, source: impl Read) -> Result<(), Fault> {
        let mut window = Window::open(source, None)?;
        if !functional::read(&mut window, &mut self.store)?.imports.is_empty() {
            return Err(Fault::new("imports are not read yet"));
        }
        self.store.warnings.extend(window.warning());
        Ok(())
    }

    pub fn finish(self) -> Ontology {
        Ontology { terms: self.store.terms, labels: self.store.labels.unwrap_or_default(), warnings: self.warnings }
    }
}
