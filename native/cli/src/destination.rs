//! Where the result goes.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::failure::{Failure, Status};

pub type Out = BufWriter<Box<dyn Write>>;

/// A file, or else standard output. The file is not touched until there is a result.
pub struct Destination<'a>(Option<&'a Path>);

impl<'a> Destination<'a> {
    /// Fails now where writing would fail after the work, or would overwrite an input.
    pub fn new(path: Option<&'a Path>, inputs: &[&Path]) -> Result<Self, Failure> {
        let destination = Self(path.filter(|&path| path != "-"));
        let Some(path) = destination.0 else { return Ok(destination) };
        let is_same = |input: &&Path| path.is_file() && input.canonicalize().ok() == path.canonicalize().ok();
        if path.is_dir() {
            Err(destination.failure("it is a folder"))
        } else if path.parent().is_some_and(|folder| folder != "" && !folder.is_dir()) {
            Err(destination.failure("its folder does not exist"))
        } else if inputs.iter().any(is_same) {
            Err(destination.failure("it is the input, which would be lost"))
        } else {
            Ok(destination)
        }
    }

    /// A reader that closes the pipe has seen all it wants, so that is no failure.
    pub fn write(&self, write: impl FnOnce(&mut Out) -> io::Result<()>) -> Result<(), Failure> {
        let written = self.open().and_then(|sink| {
            let mut out = BufWriter::with_capacity(64 << 10, sink);
            write(&mut out).and_then(|()| out.flush())
        });
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(self.failure(&error.to_string())),
            _ => Ok(()),
        }
    }

    fn open(&self) -> io::Result<Box<dyn Write>> {
        Ok(match self.0 {
            Some(path) => Box::new(File::create(path)?),
            None => Box::new(io::stdout().lock()),
        })
    }

    fn failure(&self, cause: &str) -> Failure {
        let name = self.0.map_or("standard output".into(), Path::to_string_lossy);
        Failure::new(Status::BadInput, format_args!("cannot write to {name}: {cause}"))
    }
}
