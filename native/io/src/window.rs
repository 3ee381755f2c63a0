//! A window of decoded text that slides over a document, so that no reader needs the whole file in memory.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, WINDOWS_1252};

use crate::bytes::{self, Announced, Bytes};
use crate::error::{Fault, Place};

/// Small enough to stay in the processor's cache between the read and the parse.
const CHUNK: usize = 64 << 10;

/// White space, and the invisible characters that come with pasted or joined text.
pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\x1A' | '\u{200B}' | '\u{FEFF}')
}

pub(crate) struct Window<'a> {
    source: Box<dyn Read + 'a>,
    /// Absent for UTF-8.
    decoder: Option<Decoder>,
    /// Read, and not yet decoded.
    raw: Vec<u8>,
    text: String,
    /// The place of the first character of `text`.
    start: Place,
    /// How many bytes of text went before it.
    offset: u64,
    has_verbatim_source: bool,
    /// How much of `text` was taken through [`BufRead`].
    taken: usize,
    is_last: bool,
    /// The first byte that was not UTF-8.
    guess: Option<Place>,
}

impl<'a> Window<'a> {
    /// Opens a document and reads its start. `encoding` overrules all but a byte-order mark.
    pub fn open(source: impl Read + 'a, encoding: Option<&'static Encoding>) -> Result<Self, Fault> {
        let Bytes { source, announced, are_verbatim } = bytes::open(source)?;
        let encoding = match announced {
            Announced::Certain(certain) => certain,
            Announced::Claimed(claimed) => encoding.unwrap_or(claimed),
        };
        let decoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        let start = Place::START;
        let mut window = Self {
            source,
            decoder,
            raw: Vec::new(),
            text: String::new(),
            start,
            offset: 0,
            has_verbatim_source: are_verbatim,
            taken: 0,
            is_last: false,
            guess: None,
        };
        window.slide(0)?;
        // Tools that add a byte-order mark do not always look for one.
        window.text.drain(..window.text.len() - window.text.trim_start_matches('\u{FEFF}').len());
        Ok(window)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// How many bytes of text went before this window.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Whether the text so far is the bytes of the source, so that an offset in one is an offset in the other.
    pub fn is_verbatim(&self) -> bool {
        self.has_verbatim_source && self.decoder.is_none() && self.guess.is_none()
    }

    /// Whether the document ends with this window.
    pub fn is_last(&self) -> bool {
        self.is_last
    }

    /// Drops `used` bytes and reads on. It at least doubles what is left, so a reader that starts a long statement
    /// again after each slide still takes linear time.
    pub fn slide(&mut self, used: usize) -> Result<(), Fault> {
        self.start = self.place(used);
        self.offset += used as u64;
        self.text.drain(..used);
        if self.is_last {
            return Ok(());
        }
        let wanted = CHUNK.max(self.text.len());
        self.raw.reserve(wanted);
        self.is_last = self.source.by_ref().take(wanted as u64).read_to_end(&mut self.raw)? < wanted;
        let Some(decoder) = &mut self.decoder else {
            self.decode_utf8();
            return Ok(());
        };
        self.text.reserve(decoder.max_utf8_buffer_length_without_replacement(self.raw.len()).unwrap_or(0));
        let (result, _) = decoder.decode_to_string_without_replacement(&self.raw, &mut self.text, self.is_last);
        self.raw.clear();
        if result != DecoderResult::InputEmpty {
            let cause = format!("the text is not valid {}", decoder.encoding().name());
            return Err(Fault::at(self.place(self.text.len()), cause));
        }
        Ok(())
    }

    /// Bytes that are not UTF-8 are taken as Windows-1252, which holds Latin-1.
    fn decode_utf8(&mut self) {
        let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
        let length = self.raw.len();
        // The last character may be cut, so it waits for the next slide.
        let last_character = (length.saturating_sub(4)..length).rfind(|&at| !is_continuation(self.raw[at]));
        let end = last_character.filter(|_| !self.is_last).unwrap_or(length);
        if let Ok(text) = str::from_utf8(&self.raw[..end]) {
            self.text.push_str(text);
        } else {
            for chunk in self.raw[..end].utf8_chunks() {
                self.text.push_str(chunk.valid());
                self.guess = self.guess.or_else(|| Some(self.place(self.text.len())));
                self.text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
            }
        }
        self.raw.drain(..end);
    }

    /// The place in the document of an offset in the window.
    pub fn place(&self, offset: usize) -> Place {
        self.start.after(&self.text.as_bytes()[..offset.min(self.text.len())])
    }

    /// How far [`BufRead`] has come. This counts lines, so it is for messages only.
    pub fn current_place(&self) -> Place {
        self.place(self.taken)
    }

    /// All the text, for a reader that must go over it twice.
    pub fn read_whole(&mut self) -> Result<String, Fault> {
        while !self.is_last {
            self.slide(0)?;
        }
        Ok(std::mem::take(&mut self.text))
    }

    /// A warning, if the encoding had to be guessed.
    pub fn warning(&self) -> Option<Fault> {
        let cause = "the text is not UTF-8, so it is read as Windows-1252; --encoding names another";
        self.guess.map(|place| Fault::at(place, cause))
    }
}

impl Read for Window<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&length| self.consume(length))
    }
}

impl BufRead for Window<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.taken == self.text.len() && !self.is_last {
            let used = std::mem::take(&mut self.taken);
            self.slide(used).map_err(|fault| io::Error::other(fault.cause))?;
        }
        Ok(&self.text.as_bytes()[self.taken..])
    }

    #[inline]
    fn consume(&mut self, length: usize) {
        self.taken += length;
    }
}

impl Place {
    pub(crate) const START: Self = Self { line: 1, column: 1 };

    /// Where `text` ends, if it starts here.
    pub(crate) fn after(self, text: &[u8]) -> Self {
        let width = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u64;
        match memchr::memrchr(b'\n', text) {
            Some(last) => Self {
                line: self.line + memchr::memchr_iter(b'\n', text).count() as u64,
                column: 1 + width(&text[last + 1..]),
            },
            None => Self { line: self.line, column: self.column + width(text) },
        }
    }
}
