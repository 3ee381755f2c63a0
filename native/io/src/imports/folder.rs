//! The files of a folder, by their own names and by those of their ontologies.
//!
//! A folder is listed once, and a file is looked into at most once to each depth, however many imports there are.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::key::key;
use crate::document;
use crate::location::iri_of;
use crate::store::Store;

const EXTENSIONS: [&str; 16] =
    ["owl", "rdf", "ttl", "ofn", "omn", "owx", "obo", "nt", "xml", "rdfs", "n3", "gz", "trig", "nq", "jsonld", "json"];

/// Nearly every ontology names itself within this many bytes.
const HEAD_SIZE: u64 = 96 << 10;

/// How much of a file is read for the names of its ontology.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Depth {
    Unread,
    Head,
    Whole,
}

pub(super) struct Folder {
    /// Sorted by name.
    files: Vec<Candidate>,
    /// The positions of the files whose ontology or version IRI has this key.
    by_key: FxHashMap<String, Vec<usize>>,
    /// The depth to which all files with a known extension were read.
    depth: Depth,
}

struct Candidate {
    name: String,
    path: PathBuf,
    depth: Depth,
    iris: Vec<String>,
}

fn is_extension(text: &str) -> bool {
    EXTENSIONS.iter().any(|known| text.eq_ignore_ascii_case(known))
}

/// Whether a file is called `stem`, with or without extensions.
pub(super) fn is_namesake(path: &Path, stem: &str) -> bool {
    let rest = path.file_name().and_then(|name| name.to_str()?.strip_prefix(stem));
    let are_extensions = |rest: &str| rest.strip_prefix('.').is_some_and(|rest| rest.split('.').all(is_extension));
    !stem.is_empty() && rest.is_some_and(|rest| rest.is_empty() || are_extensions(rest))
}

impl Folder {
    pub fn list(folder: &Path) -> Self {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        let named = entries.map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()));
        let mut files: Vec<Candidate> =
            named.map(|(name, path)| Candidate { name, path, depth: Depth::Unread, iris: Vec::new() }).collect();
        files.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        Self { files, by_key: FxHashMap::default(), depth: Depth::Unread }
    }

    fn starting_with(&self, start: &str) -> std::ops::Range<usize> {
        let first = self.files.partition_point(|file| *file.name < *start);
        first..first + self.files[first..].partition_point(|file| file.name.starts_with(start))
    }

    /// Looks into the namesakes of `stem` and into what may be their copies, or else into all files. Those in `read`
    /// are in the closure, so no import that is still sought is theirs.
    pub fn look(&mut self, stem: Option<&str>, depth: Depth, read: &FxHashSet<PathBuf>) {
        let positions = match stem {
            Some("") => return,
            Some(stem) => self.starting_with(stem.split('.').next().filter(|it| !it.is_empty()).unwrap_or(stem)),
            None if self.depth >= depth => return,
            None => {
                self.depth = depth;
                0..self.files.len()
            }
        };
        for position in positions {
            let file = &mut self.files[position];
            let may_be_ontology = file.name.rsplit_once('.').is_some_and(|(_, extension)| is_extension(extension))
                || stem == Some(&file.name);
            if file.depth < depth && may_be_ontology {
                for iri in file.look(depth, read) {
                    self.by_key.entry(key(iri).to_owned()).or_default().push(position);
                }
            }
        }
    }

    /// The files that were seen to hold the ontology `iri`, each with whether it spells the IRI just so.
    pub fn holders(&self, iri: &str) -> impl Iterator<Item = (&Path, bool)> {
        let files = self.by_key.get(key(iri)).into_iter().flatten().map(|&position| &self.files[position]);
        let files = files.filter(move |file| file.iris.iter().any(|own| key(own) == key(iri)));
        files.map(move |file| (&*file.path, file.iris.iter().any(|own| own == iri)))
    }

    /// The files called `stem`, each with the IRI that its ontology was seen to have.
    pub fn namesakes(&self, stem: &str) -> impl Iterator<Item = (&Path, Option<&String>)> {
        let files = self.files[self.starting_with(stem)].iter();
        files.filter(move |it| is_namesake(&it.path, stem) && it.path.is_file()).map(|it| (&*it.path, it.iris.first()))
    }
}

impl Candidate {
    fn look(&mut self, depth: Depth, read: &FxHashSet<PathBuf>) -> &[String] {
        let size = self.path.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        self.depth = if size > Some(HEAD_SIZE) { depth } else { Depth::Whole };
        let is_known = depth == Depth::Whole && self.path.canonicalize().is_ok_and(|path| read.contains(&path));
        if size.is_some() && !is_known {
            let (limit, mut store) = (if depth == Depth::Head { HEAD_SIZE } else { u64::MAX }, Store::default());
            // The start of a file is no whole document, so an error is expected.
            let _ = File::open(&self.path)
                .map(|it| document::read(it.take(limit), None, &iri_of(&self.path), None, &mut store));
            self.iris = store.header.names;
        }
        &self.iris
    }
}
