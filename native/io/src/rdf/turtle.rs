//! Turtle, TriG, N-Triples and N-Quads, parsed by `oxttl`.
//!
//! Any of them may start with any number of lines of N-Triples. So a document is read as N-Quads for as long as it is
//! that, and from there on as TriG, which holds Turtle.

use std::ops::Range;

use oxrdf::Quad;
use oxttl::{NQuadsParser, TriGParser, TurtleSyntaxError};

use super::graph::Graph;
use crate::error::{Fault, Place, excerpt};
use crate::store::Store;
use crate::vocabulary::{OWL, RDF, RDFS, XSD};
use crate::window::{Window, is_space};

pub(crate) fn read(window: &mut Window, base: &str, store: &mut Store) -> Result<Graph, Fault> {
    let mut graph = Graph::default();
    let mut add = |quad: &Quad| graph.add_quad(store, base, quad);
    read_lines(window, &mut add)?;

    let standard = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];
    let parser = TriGParser::new().lenient().with_base_iri(base);
    let parser = standard.into_iter().fold(parser, |parser, (name, namespace)| parser?.with_prefix(name, namespace));
    let mut parser = parser.map_err(|error| Fault::new(format!("the file's name makes no IRI: {error}")))?.low_level();
    let start = window.place(0);
    let mut is_prefix_a_name = false;
    loop {
        let (mended, used) = whole_tokens(window.text(), window.is_last(), &mut is_prefix_a_name);
        parser.extend_from_slice(mended.as_bytes());
        if window.is_last() {
            parser.end();
        }
        while let Some(quad) = parser.parse_next() {
            add(&quad.map_err(|error| fault(start, &error))?);
        }
        if window.is_last() {
            break;
        }
        window.slide(used)?;
    }
    store.prefixes.get_or_insert_with(|| parser.prefixes().collect());
    Ok(graph.finish(store))
}

/// Slides the window to the first line that is no N-Quads. After a line that can be nothing else, that is an error.
fn read_lines(window: &mut Window, add: &mut impl FnMut(&Quad)) -> Result<(), Fault> {
    let (mut used, mut has_graphs) = (0, false);
    loop {
        let rest = &window.text()[used..];
        let line = match memchr::memchr(b'\n', rest.as_bytes()) {
            Some(end) => &rest[..=end],
            None if window.is_last() => rest,
            None => {
                window.slide(std::mem::take(&mut used))?;
                continue;
            }
        };
        let quads: Result<Vec<Quad>, _> = NQuadsParser::new().lenient().for_slice(line).collect();
        match quads {
            Ok(quads) if !line.is_empty() => {
                has_graphs |= quads.iter().any(|quad| !quad.graph_name.is_default_graph());
                quads.iter().for_each(&mut *add);
                used += line.len();
            }
            Err(error) if has_graphs && !line.chars().all(is_space) => return Err(fault(window.place(used), &error)),
            _ => return window.slide(used),
        }
    }
}

/// The start of a text up to a gap between tokens, and its length. The parser would start a cut token again and again.
///
/// Three slips turn into spaces: a full stop before `]`, which the OWL API allows; a space beyond ASCII; and the gap
/// that `PREFIX:` lacks, unless the document has declared a prefix of that name.
fn whole_tokens(text: &str, is_last: bool, is_prefix_a_name: &mut bool) -> (String, usize) {
    let (bytes, mut slips) = (text.as_bytes(), Vec::new());
    // The last full stop, and whether the last word was the keyword, while only space and comments follow.
    let (mut stop, mut is_declaring) = (None, false);
    let (mut offset, mut gap) = (0, 0);
    while let Some(&byte) = bytes.get(offset) {
        let rest = &bytes[offset..];
        let mut is_keyword = false;
        let length = match byte {
            b'#' => memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            b'<' => memchr::memchr2(b'>', b'\n', rest).map_or(rest.len(), |end| end + 1),
            b'"' | b'\'' => string_length(rest),
            b'\\' => 2,
            b']' => {
                slips.extend(stop.map(|stop| stop..stop + 1));
                1
            }
            b'p' | b'P' if is_word_prefix(bytes, offset) => {
                let end = offset + PREFIX.len();
                match bytes.get(end) {
                    Some(b':') if is_declaring => *is_prefix_a_name = true,
                    Some(b':') if !*is_prefix_a_name => slips.push(end..end),
                    Some(b':') => {}
                    _ => is_keyword = true,
                }
                PREFIX.len()
            }
            0x1A | 0xC2.. => {
                let space = text[offset..].chars().next().filter(|&it| is_space(it)).map(char::len_utf8);
                slips.extend(space.map(|length| offset..offset + length));
                space.unwrap_or(1)
            }
            _ => 1,
        };
        match byte {
            b'.' => stop = Some(offset),
            b' ' | b'\t' | b'\r' | b'\n' | b'#' if is_declaring => {}
            b' ' | b'\t' | b'\r' | b'\n' | b'#' => gap = stop.unwrap_or(offset),
            _ => (stop, is_declaring) = (None, is_keyword),
        }
        offset += length;
    }
    let used = if is_last { text.len() } else { gap };
    (with_spaces(&text[..used], &slips), used)
}

const PREFIX: &[u8] = b"prefix";

/// Whether a token starts here with that word, in any case.
fn is_word_prefix(bytes: &[u8], offset: usize) -> bool {
    bytes[..offset].last().is_none_or(|before| before.is_ascii_whitespace() || b">@".contains(before))
        && bytes.get(offset..offset + PREFIX.len()).is_some_and(|word| word.eq_ignore_ascii_case(PREFIX))
}

/// Blanks those of the ordered ranges that are in the text. An empty one gets a space.
fn with_spaces(text: &str, slips: &[Range<usize>]) -> String {
    let (mut mended, mut copied) = (String::with_capacity(text.len()), 0);
    for slip in slips.iter().take_while(|slip| slip.start < text.len()) {
        mended.extend([&text[copied..slip.start], &" ".repeat(slip.len().max(1))]);
        copied = slip.end;
    }
    mended + &text[copied..]
}

/// The length of the string that `bytes` start with, or all of them if it is not closed.
fn string_length(bytes: &[u8]) -> usize {
    let quotes = &bytes[..if bytes.starts_with(&[bytes[0]; 3]) { 3 } else { 1 }];
    let mut end = quotes.len();
    while let Some(found) = bytes.get(end..).and_then(|rest| memchr::memchr2(bytes[0], b'\\', rest)) {
        end += found;
        if bytes[end..].starts_with(quotes) {
            return end + quotes.len();
        }
        end += if bytes[end] == b'\\' { 2 } else { 1 };
    }
    bytes.len()
}

/// `start` is where the parser's text starts, which is at the start of a line.
fn fault(start: Place, error: &TurtleSyntaxError) -> Fault {
    let within = error.location().start;
    Fault::at(Place { line: start.line + within.line, column: within.column + 1 }, excerpt(error.message()))
}
