//! Runs awake contexts until none is left, on one worker or on many.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize};

use crossbeam::deque::{Injector, Stealer, Worker};
use crossbeam::utils::Backoff;
use parking_lot::Mutex;

use super::context::ContextId;
use super::derive::{Activity, Scratch};
use super::graph::{Graph, Shared};
use crate::{Control, Result};

/// Waking other threads pays only after so many runs, and with so many contexts queued. Tests share sooner.
const RUNS_BEFORE_SHARING: usize = if cfg!(test) { 24 } else { 512 };
const LEAST_SHARED: usize = if cfg!(test) { 3 } else { 32 };
const RUNS_BETWEEN_CHECKS: usize = 64;

impl Graph {
    /// Fires rules until nothing is new.
    pub(super) fn fire_rules(&mut self) -> Result<Activity> {
        let Self { shared, control, queue, scratch, .. } = self;
        let mut runs = 0;
        queue.reverse();
        while runs < RUNS_BEFORE_SHARING || queue.len() < LEAST_SHARED || control.threads() == 1 {
            let Some(id) = queue.pop() else { break };
            if runs % RUNS_BETWEEN_CHECKS == 0 {
                control.check()?;
            }
            runs += 1;
            scratch.run(shared, id);
            queue.append(&mut scratch.woken);
        }
        let mut activity = std::mem::take(&mut scratch.activity);
        if !queue.is_empty() {
            in_parallel(shared, control, queue, &mut activity)?;
        }
        Ok(activity)
    }
}

struct Crew {
    waiting: Injector<ContextId>,
    stealers: Vec<Stealer<ContextId>>,
    /// How many workers may still wake a context.
    busy: AtomicUsize,
    is_abandoned: AtomicBool,
}

/// Stops the other workers when one leaves, be it with an error or a panic.
struct Leaving<'a>(&'a AtomicBool);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

fn in_parallel(shared: &Shared, control: &Control, queue: &mut Vec<ContextId>, activity: &mut Activity) -> Result<()> {
    let locals: Vec<Worker<ContextId>> = (0..control.threads()).map(|_| Worker::new_lifo()).collect();
    let crew = Crew {
        waiting: Injector::new(),
        stealers: locals.iter().map(Worker::stealer).collect(),
        busy: AtomicUsize::new(locals.len()),
        is_abandoned: AtomicBool::new(false),
    };
    queue.drain(..).rev().for_each(|id| crew.waiting.push(id));
    let locals: Vec<Mutex<Worker<ContextId>>> = locals.into_iter().map(Mutex::new).collect();
    let outcome = Mutex::new((activity, Ok(())));
    control.on_workers(locals.len(), |worker| {
        let _leaving = Leaving(&crew.is_abandoned);
        let mut scratch = Scratch::default();
        let result = crew.work(&locals[worker].lock(), shared, control, &mut scratch);
        let (activity, first_error) = &mut *outcome.lock();
        activity.append(scratch.activity);
        *first_error = std::mem::replace(first_error, Ok(())).and(result);
    });
    outcome.into_inner().1
}

impl Crew {
    fn work(&self, local: &Worker<ContextId>, shared: &Shared, control: &Control, scratch: &mut Scratch) -> Result<()> {
        let mut runs = 0;
        while let Some(id) = local.pop().or_else(|| self.find_work(local)) {
            runs += 1;
            if runs % RUNS_BETWEEN_CHECKS == 0 {
                control.check()?;
            }
            scratch.run(shared, id);
            scratch.woken.drain(..).for_each(|woken| local.push(woken));
        }
        Ok(())
    }

    /// Waits for a context to run. `None` once no worker is busy, for an idle worker has nothing queued.
    fn find_work(&self, local: &Worker<ContextId>) -> Option<ContextId> {
        let has_work = || !self.waiting.is_empty() || self.stealers.iter().any(|stealer| !stealer.is_empty());
        loop {
            let stolen = || self.stealers.iter().find_map(|stealer| stealer.steal_batch_and_pop(local).success());
            if let Some(id) = self.waiting.steal_batch_and_pop(local).success().or_else(stolen) {
                return Some(id);
            }
            if has_work() {
                continue;
            }
            self.busy.fetch_sub(1, SeqCst);
            let backoff = Backoff::new();
            while !has_work() {
                if self.busy.load(SeqCst) == 0 || self.is_abandoned.load(Relaxed) {
                    return None;
                }
                backoff.snooze();
            }
            self.busy.fetch_add(1, SeqCst);
        }
    }
}
