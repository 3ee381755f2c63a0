//! Reads a large file on several threads.
//!
//! The file is cut at lines that seem to start a statement. Each part but the first is read into a store of its own.
//! That counts only if the part before it ends exactly there, and if it has nothing to report: errors and warnings come
//! from reading on in order. So the outcome, ids included, does not depend on the number of parts.

use std::io::Read;
use std::thread::{self, Scope, ScopedJoinHandle};

use encoding_rs::UTF_8;

use super::{Section, State, read_until};
use crate::bytes::SharedFile;
use crate::error::Fault;
use crate::store::Store;
use crate::window::Window;

/// A smaller part takes less time than a thread needs to start and to hand over its terms.
const LEAST_PART: u64 = 256 << 10;
/// One thread takes over the terms of all parts, so more of them gain nothing.
const MOST_PARTS: u64 = 4;
/// How far to look for a place to cut.
const SEARCHED: u64 = 16 << 10;

/// Reads the rest of a file, of which the header and some axioms are read.
pub(super) fn read(file: SharedFile, window: &mut Window, store: &mut Store, state: &mut State) -> Result<(), Fault> {
    let cuts = cuts(file, window.offset());
    thread::scope(|scope| {
        let ends = cuts.iter().skip(1).copied().map(Some).chain([None]);
        let start = |(&from, until)| start(scope, file.from(from), until, store.for_part(), state.clone());
        let parts: Vec<_> = cuts.iter().zip(ends).map(start).collect();
        if let Some(&cut) = cuts.first()
            && read_until(window, store, state, cut)? == Some(cut)
            && window.is_verbatim()
            && let Some(parts) = parts.into_iter().map(|part| part?.join().ok()?).collect::<Option<Vec<Store>>>()
            && store.take_parts(parts)
        {
            return Ok(());
        }
        read_until(window, store, state, u64::MAX).map(drop)
    })
}

/// In order, the starts of some lines that begin with a capital letter.
fn cuts(file: SharedFile, from: u64) -> Vec<u64> {
    let rest = file.length.saturating_sub(from);
    let parts = (rest / LEAST_PART).min(MOST_PARTS).min(file.threads as u64);
    let cut = |near: u64| {
        let mut text = Vec::new();
        file.from(near).take(SEARCHED).read_to_end(&mut text).ok()?;
        let line = text.windows(2).position(|pair| pair[0] == b'\n' && pair[1].is_ascii_uppercase())?;
        Some(near + line as u64 + 1)
    };
    (1..parts).filter_map(|part| cut(from + rest / parts * part)).collect()
}

/// Starts to read one part, which ends at a cut or with the file.
fn start<'scope>(
    scope: &'scope Scope<'scope, '_>,
    file: SharedFile<'scope>,
    until: Option<u64>,
    mut store: Store,
    mut state: State,
) -> Option<ScopedJoinHandle<'scope, Option<Store>>> {
    let length = until.map(|until| until - file.position);
    let read = move || {
        debug_assert!(state.section == Section::Axioms);
        let mut window = Window::open(file, Some(UTF_8)).ok()?;
        let end = read_until(&mut window, &mut store, &mut state, length.unwrap_or(u64::MAX)).ok()?;
        (end == length && window.is_verbatim() && store.warnings.is_empty()).then_some(store)
    };
    thread::Builder::new().spawn_scoped(scope, read).ok()
}
