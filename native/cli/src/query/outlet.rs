//! Takes the text of an answer that may yet fail.
//!
//! A short answer is written whole or not at all. A long one flows to standard output as it comes; if it is for another
//! destination, or if a warning must still be able to stop it, it waits in a temporary file.

use std::fs::File;
use std::io::{self, Seek, Write};

use crate::arguments::{Format, Options};
use crate::destination::Destination;
use crate::failure::Failure;

const SHORT: usize = 1 << 20;

pub struct Outlet<'a> {
    destination: &'a Destination<'a>,
    flows: bool,
    /// CSV has no escape for control characters, so there they stay as they are in a file.
    is_csv: bool,
    pending: Vec<u8>,
    spool: Option<File>,
    has_begun: bool,
    has_escaped: bool,
}

fn is_raw(character: char) -> bool {
    character.is_control() && !matches!(character, '\t' | '\n' | '\r')
}

impl<'a> Outlet<'a> {
    pub fn new(destination: &'a Destination, options: &Options) -> Self {
        let flows = destination.is_standard_output() && !options.strict;
        let is_csv = matches!(options.format, Format::Csv | Format::Spreadsheet);
        Self { destination, flows, is_csv, pending: Vec::new(), spool: None, has_begun: false, has_escaped: false }
    }

    /// Whether something was printed.
    pub fn has_begun(&self) -> bool {
        self.has_begun
    }

    fn escapes(&self) -> bool {
        !self.is_csv || self.destination.file().is_none()
    }

    /// Whether an escape changes what the text says.
    pub fn alters(&self) -> bool {
        self.is_csv && self.escapes() && (self.has_escaped || String::from_utf8_lossy(&self.pending).contains(is_raw))
    }

    /// All whole characters that are pending.
    fn take(&mut self) -> String {
        let text = self.pending.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let is_escaped = text.contains(is_raw) && self.escapes();
        let escape = |it: char| if is_raw(it) { format!("\\u{:04X}", u32::from(it)) } else { it.to_string() };
        let (length, taken) = (text.len(), if is_escaped { text.chars().map(escape).collect() } else { text.into() });
        self.has_escaped |= is_escaped;
        self.pending.drain(..length);
        taken
    }

    /// `so_far` says how the writing has gone.
    pub fn finish(mut self, so_far: io::Result<()>) -> Result<(), Failure> {
        let rest = self.take();
        self.destination.write(|out| {
            so_far?;
            if let Some(mut spool) = self.spool {
                spool.rewind()?;
                io::copy(&mut spool, out)?;
            }
            out.write_all(rest.as_bytes())
        })
    }
}

impl Write for Outlet<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend_from_slice(bytes);
        if self.pending.len() > SHORT {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    /// The end of a document is no reason yet to let a short answer go.
    fn flush(&mut self) -> io::Result<()> {
        if self.pending.len() <= SHORT {
            return Ok(());
        }
        let text = self.take();
        self.has_begun = self.flows;
        match &mut self.spool {
            _ if self.flows => io::stdout().write_all(text.as_bytes()),
            Some(spool) => spool.write_all(text.as_bytes()),
            none => none.insert(self.destination.temporary_file()?).write_all(text.as_bytes()),
        }
    }
}
