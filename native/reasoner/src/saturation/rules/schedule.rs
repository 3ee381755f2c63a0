//! Runs awake contexts until none is left, on one worker or on many.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize};

use crossbeam::deque::{Injector, Stealer, Worker};
use crossbeam::utils::Backoff;
use parking_lot::Mutex;

use super::run::{Activity, Scratch};
use crate::Result;
use crate::meter::Meter;
use crate::saturation::data::{ContextId, Shared, Workspace};

/// Under a millisecond.
const WORK_BETWEEN_POLLS: usize = 1 << 14;

impl Scratch {
    /// Fires rules until nothing is new. The activity is added to even after an error.
    pub(crate) fn run_all(&mut self, space: &mut Workspace, activity: &mut Activity) -> Result<()> {
        let Workspace { shared, meter, queue, .. } = space;
        let alone = self.run_alone(shared, meter, queue);
        activity.append(std::mem::take(&mut self.activity));
        if alone.is_ok() && !queue.is_empty() { in_parallel(shared, meter, queue, activity) } else { alone }
    }

    /// Stops where more workers pay.
    fn run_alone(&mut self, shared: &Shared, meter: &Meter, queue: &mut Vec<ContextId>) -> Result<()> {
        let (tuning, mut runs) = (&shared.tuning, 0);
        self.charge(meter)?;
        queue.reverse();
        while runs < tuning.runs_before_sharing || queue.len() < tuning.least_shared || meter.control.threads() == 1 {
            let Some(id) = queue.pop() else { break };
            runs += 1;
            self.run(shared, id);
            queue.append(&mut self.woken);
            self.poll(meter)?;
        }
        Ok(())
    }

    fn charge(&mut self, meter: &Meter) -> Result<()> {
        meter.charge(std::mem::take(&mut self.work))
    }

    #[inline]
    fn poll(&mut self, meter: &Meter) -> Result<()> {
        if self.work < WORK_BETWEEN_POLLS { Ok(()) } else { self.charge(meter) }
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

/// After an error the queue holds the contexts that are still awake.
fn in_parallel(shared: &Shared, meter: &Meter, queue: &mut Vec<ContextId>, activity: &mut Activity) -> Result<()> {
    let locals: Vec<Worker<ContextId>> = (0..meter.control.threads()).map(|_| Worker::new_lifo()).collect();
    let crew = Crew {
        waiting: Injector::new(),
        stealers: locals.iter().map(Worker::stealer).collect(),
        busy: AtomicUsize::new(locals.len()),
        is_abandoned: AtomicBool::new(false),
    };
    queue.drain(..).rev().for_each(|id| crew.waiting.push(id));
    let locals: Vec<Mutex<Worker<ContextId>>> = locals.into_iter().map(Mutex::new).collect();
    let outcome = Mutex::new((activity, Ok(())));
    meter.control.on_workers(locals.len(), |worker| {
        let _leaving = Leaving(&crew.is_abandoned);
        let mut scratch = Scratch::default();
        let result = crew.work(&locals[worker].lock(), shared, meter, &mut scratch);
        let (activity, first_error) = &mut *outcome.lock();
        activity.append(scratch.activity);
        *first_error = std::mem::replace(first_error, Ok(())).and(result);
    });
    locals.iter().for_each(|local| queue.extend(std::iter::from_fn(|| local.lock().pop())));
    while !crew.waiting.is_empty() {
        queue.extend(crew.waiting.steal().success());
    }
    let result = outcome.into_inner().1;
    debug_assert!(result.is_err() || queue.is_empty());
    result
}

impl Crew {
    fn work(&self, local: &Worker<ContextId>, shared: &Shared, meter: &Meter, scratch: &mut Scratch) -> Result<()> {
        while let Some(id) = local.pop().or_else(|| self.find_work(local)) {
            scratch.run(shared, id);
            scratch.woken.drain(..).for_each(|woken| local.push(woken));
            scratch.poll(meter)?;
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
