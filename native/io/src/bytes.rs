//! The bytes of a document, decompressed, and the encoding that they announce.

use std::fs::File;
use std::io::{self, Chain, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

use crate::error::Fault;
use crate::limits;

/// Enough for any magic number and for an XML declaration.
const HEAD: u64 = 256;

const OTHER_CONTAINERS: [(&[u8], &str); 4] =
    [(b"PK\x03\x04", "zip"), (b"\xFD7zXZ", "xz"), (b"BZh", "bzip2"), (b"\x28\xB5\x2F\xFD", "zstd")];

/// A place in a regular file that several threads may read at once.
#[derive(Clone, Copy)]
pub(crate) struct SharedFile<'a> {
    file: &'a File,
    pub position: u64,
    pub length: u64,
    pub threads: usize,
}

impl<'a> SharedFile<'a> {
    /// `None` for a pipe or a device.
    pub fn new(file: &'a File, threads: usize) -> Option<Self> {
        let length = file.metadata().ok().filter(|it| it.is_file())?.len();
        Some(Self { file, position: 0, length, threads })
    }

    pub fn from(self, position: u64) -> Self {
        Self { position, ..self }
    }
}

impl Read for SharedFile<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        #[cfg(unix)]
        let length = std::os::unix::fs::FileExt::read_at(self.file, buffer, self.position)?;
        #[cfg(windows)]
        let length = std::os::windows::fs::FileExt::seek_read(self.file, buffer, self.position)?;
        self.position += length as u64;
        Ok(length)
    }
}

/// The plain bytes of a document.
pub(crate) struct Bytes<'a> {
    /// After any byte-order mark.
    pub source: Box<dyn Read + 'a>,
    pub announced: Announced,
    /// Whether they are all the bytes of the document, as they stand there.
    pub are_verbatim: bool,
}

pub(crate) fn open<'a>(source: impl Read + 'a) -> Result<Bytes<'a>, Fault> {
    let (mut head, mut rest) = split_head(Box::new(source))?;
    let is_packed = head.starts_with(b"\x1F\x8B");
    if is_packed {
        let packed = Counted { source: Cursor::new(head).chain(rest), count: 0 };
        (head, rest) = split_head(Box::new(Gunzip { decoder: MultiGzDecoder::new(packed), count: 0 }))?;
    }
    if let Some((_, name)) = OTHER_CONTAINERS.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(Fault::new(format!("this is a {name} archive; unpack it first, since only gzip is read directly")));
    }
    let announced = announced(&head)?;
    let mark = Encoding::for_bom(&head).map_or(0, |(_, length)| length);
    head.drain(..mark);
    Ok(Bytes { source: Box::new(Cursor::new(head).chain(rest)), announced, are_verbatim: !is_packed && mark == 0 })
}

/// What the first bytes say of the encoding.
#[derive(Clone, Copy)]
pub(crate) enum Announced {
    /// By a byte-order mark or the width of the first characters.
    Certain(&'static Encoding),
    /// By an XML declaration, or else the default.
    Claimed(&'static Encoding),
}

fn split_head<'a>(mut source: Box<dyn Read + 'a>) -> io::Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut head = Vec::with_capacity(HEAD as usize);
    source.by_ref().take(HEAD).read_to_end(&mut head)?;
    Ok((head, source))
}

fn announced(head: &[u8]) -> Result<Announced, Fault> {
    Ok(Announced::Certain(match (head, Encoding::for_bom(head)) {
        ([0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [1..=255, 0, 0, 0, ..] | [0, 0, 0, 1..=255, ..], _) => {
            return Err(Fault::new("this is UTF-32 or not text at all; save it as UTF-8 or UTF-16"));
        }
        (_, Some((encoding, _))) => encoding,
        ([1..=255, 0, _, 0, ..], _) => UTF_16LE,
        ([0, 1..=255, 0, _, ..], _) => UTF_16BE,
        // Bytes in which the declaration can be read are not UTF-16, whatever it says.
        _ => return Ok(Announced::Claimed(declared(head).map_or(UTF_8, Encoding::output_encoding))),
    }))
}

fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let attribute = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    Encoding::for_label(attribute.split(|byte| b"\"'".contains(byte)).nth(1)?)
}

struct Counted<R> {
    source: R,
    count: u64,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|&length| self.count += length as u64)
    }
}

struct Gunzip<R> {
    decoder: MultiGzDecoder<Counted<Chain<Cursor<Vec<u8>>, R>>>,
    count: u64,
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |error: io::Error| io::Error::other(format!("the gzip data is damaged or cut short: {error}"));
        let length = self.decoder.read(buffer).map_err(damaged)?;
        self.count += length as u64;
        limits::check_growth("the decompressed size", self.decoder.get_ref().count, self.count)
            .map_err(io::Error::other)?;
        Ok(length)
    }
}
