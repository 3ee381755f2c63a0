//! The functional syntax, with SWRL rules as the OWL API writes them.
//!
//! The parser works on one window of text and borrows its tokens from it. A statement that runs off the end of the
//! window is read again after a slide; that is harmless, since only whole tokens are interned.

mod axioms;
mod expressions;
mod parts;
mod scanner;

pub(crate) use self::scanner::unescape;
use self::scanner::{Parsed, Scanner, Stop, Token, first_word};
use crate::bytes::SharedFile;
use crate::error::Fault;
use crate::store::Store;
use crate::vocabulary::Prefixes;
use crate::window::Window;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Prefixes,
    Axioms,
    End,
}

/// What lasts from one window to the next.
#[derive(Clone)]
struct State {
    section: Section,
    prefixes: Prefixes,
    /// The IRI of the last prefixed name.
    expanded: String,
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    store: &'a mut Store,
    state: &'a mut State,
    depth: usize,
}

/// A header is far shorter than this.
const HEADER: u64 = 32 << 10;

/// `file` is the window's source, if that can be shared.
pub(crate) fn read(window: &mut Window, file: Option<SharedFile>, store: &mut Store) -> Result<(), Fault> {
    let mut state = State { section: Section::Prefixes, prefixes: Prefixes::default(), expanded: String::new() };
    let has_axioms_left = read_until(window, store, &mut state, HEADER)?.is_some();
    match file.filter(|_| has_axioms_left && window.is_verbatim()) {
        Some(file) => parts::read(file, window, store, &mut state)?,
        None => _ = read_until(window, store, &mut state, u64::MAX)?,
    }
    store.prefixes.get_or_insert(state.prefixes);
    Ok(())
}

/// Stops before the first statement of the ontology that starts at an offset or after it, and returns where that is.
/// Without one it reads to the end. The window is left at what is not read.
fn read_until(window: &mut Window, store: &mut Store, state: &mut State, until: u64) -> Result<Option<u64>, Fault> {
    loop {
        let scanner = Scanner::new(window.text(), window.is_last());
        let mut parser = Parser { scanner, store, state, depth: 0 };
        let (mut used, until) = (0, until.saturating_sub(window.offset()));
        let outcome = loop {
            let has_arrived = parser.scanner.next_byte().is_ok_and(|byte| byte.is_some())
                && parser.scanner.offset() as u64 >= until
                && parser.state.section == Section::Axioms;
            if has_arrived {
                used = parser.scanner.offset();
                break Ok(true);
            }
            match parser.statement() {
                Ok(true) => used = parser.scanner.offset(),
                outcome => break outcome,
            }
        };
        for word in parser.scanner.punctuated.into_iter().filter(|&word| word < used) {
            store.warn(|| {
                let name = first_word(&window.text()[word..]);
                let cause = format!("`{name}` is read as one name, as in Protégé; only spaces part operands");
                Fault::at(window.place(word), cause)
            });
        }
        match outcome.map_err(|stop| *stop) {
            Err(Stop::More) => window.slide(used)?,
            Err(Stop::Fault(offset, cause)) => return Err(Fault::at(window.place(offset), cause)),
            Ok(has_arrived) => return window.slide(used).map(|()| has_arrived.then(|| window.offset())),
        }
    }
}

/// Reads one axiom that stands alone.
pub(crate) fn read_axiom(text: &str, prefixes: Prefixes, store: &mut Store) -> Result<(), Fault> {
    let mut state = State { section: Section::Axioms, prefixes, expanded: String::new() };
    let mut parser = Parser { scanner: Scanner::new(text, true), store, state: &mut state, depth: 0 };
    let parsed = parser.statement().and_then(|_| {
        parser.state.section = Section::End;
        parser.statement()
    });
    match parsed.map_err(|stop| *stop) {
        Err(Stop::Fault(_, cause)) => Err(Fault::new(cause)),
        _ => parser.scanner.punctuated.pop().map_or(Ok(()), |word| {
            Err(Fault::new(format!("only spaces part operands, found `{}`", first_word(&text[word..]))))
        }),
    }
}

impl Parser<'_> {
    /// Reads one statement, and tells whether there was one.
    fn statement(&mut self) -> Parsed<bool> {
        match (self.state.section, self.scanner.token()?) {
            (Section::Axioms, Token::Call("Import")) => {
                let import = self.name()?.to_owned();
                self.scanner.close()?;
                self.store.header.imports.push(import);
            }
            (Section::Axioms, Token::Call("Annotation")) => self.annotation()?,
            (Section::Axioms, Token::Call(keyword)) => self.axiom(keyword)?,
            (Section::Axioms, Token::Close) => self.state.section = Section::End,
            (Section::Axioms, _) => return Err(self.scanner.expected("an axiom or the ontology's closing `)`")),
            (Section::Prefixes, Token::Call("Prefix")) => self.prefix()?,
            (Section::Prefixes, Token::Call("Ontology")) => {
                let mut names = Vec::new();
                while names.len() < 2 && matches!(self.scanner.peek()?, Token::Iri(_) | Token::Prefixed(..)) {
                    names.push(self.name()?.to_owned());
                }
                (self.store.header.names, self.state.section) = (names, Section::Axioms);
            }
            (Section::Prefixes, _) => return Err(self.scanner.expected("`Prefix(` or `Ontology(`")),
            (Section::End, Token::End) => return Ok(false),
            (Section::End, _) => return Err(self.scanner.expected("nothing after the closing `)`")),
        }
        Ok(true)
    }

    fn prefix(&mut self) -> Parsed<()> {
        let Token::Prefixed(name, "") = self.scanner.token()? else {
            return Err(self.scanner.expected("a prefix name with its colon"));
        };
        self.scanner.expect(b'=')?;
        let Token::Iri(namespace) = self.scanner.token()? else {
            return Err(self.scanner.expected("an IRI in angle brackets"));
        };
        self.state.prefixes.declare(name, namespace);
        self.scanner.close()
    }
}
