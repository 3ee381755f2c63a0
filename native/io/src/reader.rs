//! The public face: documents and their imports, read into one store.

use std::fs::File;
use std::io::Read;
use std::mem;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::thread;

use encoding_rs::Encoding;
use pincer_owl::{Annotations, Axiom, Terms};
use rustc_hash::FxHashSet;

use crate::bytes::SharedFile;
use crate::document::{self, Pending};
use crate::error::Fault;
use crate::imports::{self, Finder, Found};
use crate::kinds::Kind;
use crate::location::iri_of;
use crate::mend::mend_lists;
use crate::reserved::Checked;
use crate::store::Store;
use crate::vocabulary::{OWL, RDF};
use crate::{Labels, Problem, manchester, puns, rdf};

/// Where a document comes from.
#[non_exhaustive]
pub enum Source<'a> {
    File(&'a Path),
    /// Bytes, and a name for messages. Imports are looked for in the working directory.
    Stream(&'a mut dyn Read, &'a str),
}

/// What goes with the axioms that a [`Reader`] returned.
#[derive(Debug)]
#[non_exhaustive]
pub struct Context {
    pub terms: Terms,
    /// Empty without [`Reader::keep_labels`].
    pub labels: Labels,
    /// Empty without [`Reader::keep_annotations`].
    pub annotations: Annotations,
    /// What was left out or guessed.
    pub warnings: Vec<Problem>,
    /// The files that were read: documents, their imports and catalogs.
    #[doc(hidden)]
    pub files: Vec<PathBuf>,
}

/// Reads ontologies into one term store. What an earlier one declares counts for the later ones too.
#[derive(Default)]
pub struct Reader {
    store: Store,
    finder: Finder,
    encoding: Option<&'static Encoding>,
    skips_missing_imports: bool,
    threads: Option<NonZero<usize>>,
    documents: usize,
    /// How many of the store's axioms were looked over for lists to mend.
    mended: usize,
    checked: Checked,
    warnings: Vec<Problem>,
    files: Vec<PathBuf>,
}

/// A document of an imports closure.
struct Document {
    name: String,
    path: Option<PathBuf>,
    number: usize,
    imports: Vec<String>,
    pending: Pending,
}

/// The documents of an imports closure, and all that they go by.
#[derive(Default)]
struct Closure {
    documents: Vec<Document>,
    keys: FxHashSet<String>,
    files: FxHashSet<PathBuf>,
}

impl Reader {
    /// Keeps one label for each entity.
    pub fn keep_labels(&mut self) {
        self.store.labels.get_or_insert_default();
    }

    /// Keeps the annotation assertions, and the axioms about annotation properties.
    pub fn keep_annotations(&mut self) {
        self.store.annotations.get_or_insert_default();
    }

    /// Makes an import that cannot be found a warning, and not an error.
    pub fn skip_missing_imports(&mut self) {
        self.skips_missing_imports = true;
    }

    /// Sets how many threads may read one file. The default, or 0, is one for each core.
    pub fn set_threads(&mut self, threads: usize) {
        self.threads = NonZero::new(threads);
    }

    /// Names the encoding of documents without a byte-order mark, by a label such as `latin2` or `shift_jis`.
    pub fn set_encoding(&mut self, label: &str) -> Result<(), Problem> {
        let unknown = || Fault::new("no encoding has this name").in_document(label);
        self.encoding = Some(Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)?);
        Ok(())
    }

    /// Adds an XML catalog, which goes before the `catalog-v001.xml` beside a document.
    pub fn add_catalog(&mut self, path: &Path) -> Result<(), Problem> {
        self.finder.catalogs.read(path)
    }

    /// The declarations, logical axioms and rules of a document and of all that it imports.
    pub fn read(&mut self, source: Source) -> Result<Vec<Axiom>, Problem> {
        self.store.axioms.clear();
        self.store.loose_annotations.clear();
        self.mended = 0;
        let mut closure = Closure::default();
        match source {
            Source::File(path) => self.open(path, &mut closure)?,
            Source::Stream(stream, name) => self.take(stream, None, name.to_owned(), None, &mut closure)?,
        }
        let mut next = 0;
        while let Some(importer) = closure.documents.get_mut(next) {
            for iri in mem::take(&mut importer.imports) {
                self.import(&iri, next, &mut closure)?;
            }
            next += 1;
        }
        let name = closure.documents[0].name.clone();
        self.complete(closure.documents)?;
        puns::promote(&mut self.store);
        self.checked.warn_of_reserved_names(&mut self.store);
        self.settle(Ok(()), &name)?;
        Ok(mem::take(&mut self.store.axioms))
    }

    /// One axiom about what has been read: in functional syntax, or in Manchester syntax as Protégé shows it, with
    /// labels or the ends of IRIs for names. A class expression alone stands for the axiom that it is empty.
    #[doc(hidden)]
    pub fn read_axiom(&mut self, text: &str) -> Result<Axiom, Problem> {
        self.store.axioms.clear();
        (self.store.document, self.documents) = (self.documents, self.documents + 1);
        let keyword = text.trim_start().split_once('(').map(|(keyword, _)| keyword.trim_end());
        let read = if keyword.is_some_and(|keyword| keyword.chars().all(char::is_alphabetic) && !keyword.is_empty())
            && !matches!(keyword, Some("not" | "inverse"))
        {
            crate::functional::read_axiom(text, self.store.prefixes.clone().unwrap_or_default(), &mut self.store)
        } else {
            self.store.kinds.learn(&self.store.terms);
            manchester::read_axiom(text, &mut self.store)
        };
        let axiom = read.and_then(|()| self.store.axioms.pop().ok_or_else(|| Fault::new("this is no logical axiom")));
        axiom.map_err(|fault| fault.in_document("the axiom"))
    }

    /// Ends the reading.
    pub fn finish(mut self) -> Context {
        self.files.extend(self.finder.catalogs.files);
        let Store { terms, labels, mut annotations, kinds, prefixes, .. } = self.store;
        if let Some(all) = &mut annotations {
            prefixes.iter().flat_map(|it| it.all()).for_each(|(prefix, namespace)| all.add_prefix(prefix, namespace));
            for property in kinds.names().filter(|&name| kinds.is(name, Kind::Annotation)) {
                all.add_link(&terms[property], &format!("{RDF}type"), &format!("{OWL}AnnotationProperty"));
            }
        }
        let (labels, annotations) = (labels.unwrap_or_default(), annotations.unwrap_or_default());
        Context { terms, labels, annotations, warnings: self.warnings, files: self.files }
    }

    fn open(&mut self, path: &Path, closure: &mut Closure) -> Result<(), Problem> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Fault::from(error).in_document(&name))?;
        self.files.push(path.to_owned());
        let threads =
            *self.threads.get_or_insert_with(|| thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN));
        match SharedFile::new(&file, threads.get()) {
            Some(shared) => self.take(shared, Some(shared), name, Some(path), closure),
            None => self.take(&file, None, name, Some(path), closure),
        }
    }

    fn take(
        &mut self,
        source: impl Read,
        file: Option<SharedFile>,
        name: String,
        path: Option<&Path>,
        closure: &mut Closure,
    ) -> Result<(), Problem> {
        (self.store.document, self.documents) = (self.documents, self.documents + 1);
        log::debug!("reading {name}");
        let base = iri_of(path.unwrap_or("stdin".as_ref()));
        let read = document::read(source, file, &base, self.encoding, &mut self.store);
        let header = mem::take(&mut self.store.header);
        let pending = self.settle(read, &name)?;
        closure.keys.extend(header.names.iter().map(|name| imports::key(name).to_owned()));
        closure.files.extend(path.and_then(|path| path.canonicalize().ok()));
        let (path, number) = (path.map(Path::to_owned), self.store.document);
        closure.documents.push(Document { name, path, number, imports: header.imports, pending });
        Ok(())
    }

    /// Puts the name of a document on the outcome of a step, and on its warnings.
    fn settle<T>(&mut self, outcome: Result<T, Fault>, name: &str) -> Result<T, Problem> {
        mend_lists(&mut self.store, self.mended);
        self.mended = self.store.axioms.len();
        self.warnings.extend(self.store.take_warnings().into_iter().map(|fault| fault.in_document(name)));
        outcome.map_err(|fault| fault.in_document(name))
    }

    fn import(&mut self, iri: &str, importer: usize, closure: &mut Closure) -> Result<(), Problem> {
        if imports::is_built_in(iri) || !closure.keys.insert(imports::key(iri).to_owned()) {
            return Ok(());
        }
        let (root, importer) = (&closure.documents[0], &closure.documents[importer]);
        let problem = |cause: String| Fault::new(cause).in_document(&importer.name);
        let mut folders = vec![importer.folder(), root.folder()];
        folders.dedup();
        let path = match self.finder.find(iri, importer.path.as_deref(), &folders, &closure.files)? {
            Found::File(path) => path,
            Found::Doubtful(path, doubt) => {
                self.warnings.push(problem(format!("the import <{iri}> is read from {}, {doubt}", path.display())));
                path
            }
            Found::Missing(_) if self.skips_missing_imports => {
                self.warnings.push(problem(format!("the import <{iri}> is not on this machine, and is left out")));
                return Ok(());
            }
            Found::Missing(advice) => {
                let cause = format!("the import <{iri}> is not found, and nothing is fetched from the network");
                return Err(problem(format!("{cause}: {advice}; --ignore-missing-imports goes on without it")));
            }
        };
        if path.canonicalize().is_ok_and(|file| closure.files.contains(&file)) {
            Ok(())
        } else {
            self.open(&path, closure)
        }
    }

    /// Reads what had to wait for the declarations of the whole closure.
    fn complete(&mut self, documents: Vec<Document>) -> Result<(), Problem> {
        if documents.iter().all(|document| matches!(document.pending, Pending::Nothing)) {
            return Ok(());
        }
        self.store.kinds.learn(&self.store.terms);
        let graphs = documents.iter().filter_map(|document| match &document.pending {
            Pending::Graph(graph) => Some(graph),
            _ => None,
        });
        let mut guessed = rdf::guess(&graphs.collect::<Vec<_>>(), &mut self.store).into_iter();
        for document in documents {
            self.store.document = document.number;
            let outcome = match document.pending {
                Pending::Nothing => Ok(()),
                Pending::Graph(graph) => rdf::translate(&graph, guessed.next().unwrap_or_default(), &mut self.store),
                Pending::Manchester(text) => manchester::read(&text, &mut self.store),
            };
            self.settle(outcome, &document.name)?;
        }
        Ok(())
    }
}

impl Document {
    fn folder(&self) -> &Path {
        self.path.as_deref().and_then(Path::parent).filter(|it| !it.as_os_str().is_empty()).unwrap_or(".".as_ref())
    }
}
