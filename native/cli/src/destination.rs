//! Where the result goes.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::arguments::is_standard_stream;
use crate::failure::{Failure, Status};

pub type Out<'a> = BufWriter<&'a mut dyn Write>;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// A file, or else standard output. The file is not touched until the whole result is written.
pub struct Destination<'a>(Option<&'a Path>);

impl<'a> Destination<'a> {
    /// Fails now where writing would fail after the work.
    pub fn new(path: Option<&'a Path>) -> Result<Self, Failure> {
        let destination = Self(path.filter(|path| !is_standard_stream(path)));
        match destination.0 {
            Some(path) if path.is_dir() => Err(destination.failure("it is a folder")),
            Some(path) if !folder_of(path).is_dir() => Err(destination.failure("its folder does not exist")),
            _ => Ok(destination),
        }
    }

    /// Fails if the destination is one of `inputs`, under whichever name.
    pub fn spare(&self, inputs: &[impl AsRef<Path>]) -> Result<(), Failure> {
        let Some(own) = self.0.and_then(identity) else { return Ok(()) };
        let is_own = |input: &&Path| match is_standard_stream(input) {
            true => Handle::stdin().is_ok_and(|stdin| stdin == own),
            false => identity(input).is_some_and(|input| input == own),
        };
        match inputs.iter().map(AsRef::as_ref).find(is_own) {
            Some(input) => Err(self.failure(&format!("it is the input {}, which would be lost", input.display()))),
            None => Ok(()),
        }
    }

    /// The regular file to make or replace. Without one, the result goes to a pipe or a device, and may be shown.
    pub fn file(&self) -> Option<&'a Path> {
        let is_standard_output = |path| identity(path).is_some_and(|own| Handle::stdout().is_ok_and(|it| it == own));
        self.0.filter(|path| !path.exists() || (path.is_file() && !is_standard_output(path)))
    }

    pub fn is_standard_output(&self) -> bool {
        self.0.is_none()
    }

    /// One without a name, on the disk that is to hold the result.
    pub fn temporary_file(&self) -> io::Result<File> {
        self.file().map_or_else(tempfile::tempfile, |path| tempfile::tempfile_in(folder_of(&target_of(path)?)))
    }

    /// A reader that closes the pipe has seen all it wants, so that is no failure.
    pub fn write(&self, write: impl FnOnce(&mut Out) -> io::Result<()>) -> Result<(), Failure> {
        let fill = |sink: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(64 << 10, sink);
            write(&mut out)?;
            out.flush()
        };
        let written = match (self.file(), self.0) {
            (Some(file), _) => replace(file, fill),
            (None, Some(stream)) => File::create(stream).and_then(|mut stream| fill(&mut stream)),
            (None, None) => fill(&mut io::stdout().lock()),
        };
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(self.failure(&error.to_string())),
            _ => Ok(()),
        }
    }

    pub fn failure(&self, cause: &str) -> Failure {
        let name = self.0.map_or("standard output".into(), Path::to_string_lossy);
        Failure::new(Status::BadInput, format_args!("cannot write to {name}: {cause}"))
    }
}

/// Only a regular file is opened, since opening a pipe would wait.
fn identity(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref())
}

/// Where symbolic links lead, whether or not a file is there.
fn target_of(path: &Path) -> io::Result<PathBuf> {
    let follow = |path: &PathBuf| Some(folder_of(path).join(fs::read_link(path).ok()?));
    let target = std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).find(|path| !path.is_symlink());
    target.ok_or_else(|| io::Error::other("its links run in a circle"))
}

/// Fills a new file beside the old one, and gives it the old one's name and permissions once it is whole.
fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let path = target_of(path)?;
    // A rename alone would replace a file that is read-only.
    let old = path.exists().then(|| File::options().write(true).open(&path)?.metadata()).transpose()?;
    let mut new = tempfile::Builder::new().prefix(".pincer").make_in(folder_of(&path), |it| File::create_new(it))?;
    if let Some(old) = &old {
        new.as_file().set_permissions(old.permissions())?;
    }
    fill(new.as_file_mut())?;
    if old.is_some() {
        // Some file systems report a full disk no sooner.
        new.as_file().sync_data()?;
    }
    new.persist(path)?;
    Ok(())
}
