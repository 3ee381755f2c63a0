//! Counts work, so that the two engines can take turns. Work and not time decides, so that runs repeat.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use crate::{Control, Error, Result};

/// An allowance that no run uses up.
pub(crate) const UNLIMITED: usize = i64::MAX as usize;

/// The work that one engine may still do. A unit is about one step on one fact. Clones share the count.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    pub(crate) control: Control,
    left: Arc<AtomicI64>,
}

impl Meter {
    pub(crate) fn new(control: Control) -> Self {
        Self { control, left: Arc::new(AtomicI64::new(i64::MAX)) }
    }

    /// Fails at the caller's limits, and like a time-out once the running turn is over.
    pub(crate) fn charge(&self, work: usize) -> Result<()> {
        self.control.check()?;
        if self.left.fetch_sub(work as i64, Relaxed) < work as i64 { Err(Error::TimedOut) } else { Ok(()) }
    }

    /// The work outside of turns.
    pub(crate) fn done(&self) -> usize {
        i64::MAX.abs_diff(self.left.load(Relaxed)) as usize
    }

    /// Runs `work` on an allowance. `None` if that did not suffice. A turn within another takes nothing from that.
    pub(crate) fn turn<T>(&self, allowance: usize, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let outside = self.left.swap(allowance.min(UNLIMITED) as i64, Relaxed);
        let result = work();
        let is_spent = self.left.swap(outside, Relaxed) < 0;
        match result {
            Err(Error::TimedOut) if is_spent => Ok(None),
            result => result.map(Some),
        }
    }
}
