//! Regular languages: XML Schema's expressions, their automata, and the counting of their words.

mod automaton;
mod count;
mod determinize;
mod syntax;

pub(super) use automaton::Automaton;
pub(super) use syntax::{Dialect, Flags, parse};

/// Letters are the characters of XML 1.1, numbered without gaps. This is how many there are.
const LETTERS: u32 = letters_below(0x11_0000);

/// The runs of code points that are not letters: NUL, the surrogates, U+FFFE and U+FFFF.
const GAPS: [(u32, u32); 3] = [(0, 1), (0xD800, 0x800), (0xFFFE, 2)];

/// The number of the first letter at or above a code point.
const fn letters_below(code: u32) -> u32 {
    let (mut letters, mut gap) = (code, 0);
    while gap < GAPS.len() {
        let (start, length) = GAPS[gap];
        letters -= if code >= start + length { length } else { code.saturating_sub(start) };
        gap += 1;
    }
    letters
}

fn character(letter: u32) -> char {
    let code = GAPS.iter().fold(letter, |code, &(start, length)| if code >= start { code + length } else { code });
    char::from_u32(code).expect("surrogates are skipped")
}
