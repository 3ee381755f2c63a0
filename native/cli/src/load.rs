//! Reads all that a command names, into a session.

use std::io;
use std::path::{Path, PathBuf};

use pincer_io::{Labels, Reader, Source};
use pincer_owl::{Annotations, Axiom};
use pincer_reasoner::{Control, Session};

use crate::arguments::{Command, Format, Options, is_standard_stream};
use crate::common;
use crate::failure::{Failure, Status};
use crate::query::Request;

pub struct Loaded {
    pub session: Session,
    pub labels: Labels,
    /// The conclusions of `entails`, the axiom of `explain`, or an axiom about each class of `common`.
    pub question: Vec<Axiom>,
    /// For `query`, with the annotations that it may match.
    pub query: Option<(Request, Annotations)>,
    /// Those of the readers.
    pub warnings: Vec<String>,
    /// All that were read, with imports and catalogs.
    pub files: Vec<PathBuf>,
}

impl Command {
    /// The ontology, and any second file.
    pub fn inputs(&self) -> Vec<&Path> {
        match self {
            Self::Entails { file, conclusions: second } | Self::Query { file, query: second, .. } => vec![file, second],
            Self::Classify { file, .. }
            | Self::Realize { file, .. }
            | Self::Consistent { file }
            | Self::Common { file, .. }
            | Self::Explain { file, .. } => vec![file],
        }
    }
}

pub fn load(command: &Command, options: &Options, control: Control) -> Result<Loaded, Failure> {
    let mut reader = Reader::default();
    reader.set_threads(options.threads.unwrap_or(0));
    if options.format != Format::Functional || matches!(command, Command::Explain { .. } | Command::Common { .. }) {
        reader.keep_labels();
    }
    if options.ignore_missing_imports {
        reader.skip_missing_imports();
    }
    options.encoding.iter().try_for_each(|label| reader.set_encoding(label))?;
    options.catalog.iter().try_for_each(|path| reader.add_catalog(path))?;

    let inputs = command.inputs();
    if inputs.iter().filter(|input| is_standard_stream(input)).count() > 1 {
        return Err(Failure::new(Status::BadInput, "only one of the two files can be standard input"));
    }
    let query = match command {
        Command::Query { query, existential, exclude_trivial, .. } => {
            reader.keep_labels();
            reader.keep_annotations();
            let mut request = Request::read(query)?;
            request.query.set_existential(*existential);
            request.query.set_trivial_excluded(*exclude_trivial);
            Some(request)
        }
        _ if matches!(options.format, Format::Tsv | Format::Csv | Format::Spreadsheet) => {
            return Err(Failure::new(
                Status::BadInput,
                "`--format tsv`, `csv` and `spreadsheet` are for `pincer query`",
            ));
        }
        _ => None,
    };
    let axioms = read(&mut reader, inputs[0])?;
    let question = match command {
        Command::Entails { conclusions, .. } => read(&mut reader, conclusions)?,
        Command::Explain { axiom: Some(text), .. } => vec![reader.read_axiom(text)?],
        Command::Common { classes, .. } => {
            classes.iter().map(|it| common::read(&mut reader, it)).collect::<Result<_, _>>()?
        }
        _ => Vec::new(),
    };
    let context = reader.finish();
    let mut session = Session::with_control(context.terms, axioms, control);
    session.set_unique_names(options.unique_names);
    session.set_best_effort(command.is_best_effort());
    Ok(Loaded {
        session,
        query: query.map(|query| (query, context.annotations)),
        labels: context.labels,
        question,
        warnings: context.warnings.iter().map(ToString::to_string).collect(),
        files: context.files,
    })
}

fn read(reader: &mut Reader, path: &Path) -> Result<Vec<Axiom>, pincer_io::Problem> {
    if is_standard_stream(path) {
        reader.read(Source::Stream(&mut io::stdin(), "standard input"))
    } else {
        reader.read(Source::File(path))
    }
}
