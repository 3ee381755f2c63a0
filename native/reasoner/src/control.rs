//! What a caller can do to running work: limit it, stop it and watch it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::{Error, Result};

/// A named part of the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    Normalizing,
    LowerBound,
    UpperBound,
    Consistency,
    Verifying,
    Taxonomy,
    Realizing,
}

/// How far the current stage is. `total` is 0 where it is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub stage: Stage,
    pub done: usize,
    pub total: usize,
}

/// A handle on a reasoner's work. Clones share one state, and no method blocks.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<State>);

#[derive(Debug, Default)]
struct State {
    interrupted: AtomicBool,
    done: AtomicUsize,
}

impl Control {
    /// Fails once the work must stop. It costs about as much as reading the clock.
    pub(crate) fn check(&self) -> Result<()> {
        if self.0.interrupted.load(Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// Starts a stage of `total` steps.
    pub(crate) fn begin(&self, _stage: Stage, _total: usize) {
        self.0.done.store(0, Relaxed);
    }

    /// Records finished steps.
    pub(crate) fn advance(&self, steps: usize) {
        self.0.done.fetch_add(steps, Relaxed);
    }

    /// How many workers the work may use.
    pub(crate) fn threads(&self) -> usize {
        rayon::current_num_threads()
    }

    /// Runs `work` on each of `count` workers, numbered from 0, and waits for all. The caller is worker 0.
    pub(crate) fn on_workers(&self, count: usize, work: impl Fn(usize) + Sync) {
        rayon::in_place_scope(|scope| {
            let work = &work;
            for worker in 1..count {
                scope.spawn(move |_| work(worker));
            }
            work(0);
        });
    }
}
