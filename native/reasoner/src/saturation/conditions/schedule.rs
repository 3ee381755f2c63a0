//! Alternates the rules without conditions with batches of visits, on one worker or on many.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

use super::individuals::mark_ways_to_individuals;
use super::visit::{Scene, Visitor};
use crate::Result;
use crate::saturation::data::{ContextId, Errand, Workspace};
use crate::saturation::rules::{Activity, Scratch};

/// Under a millisecond.
const WORK_BETWEEN_POLLS: usize = 1 << 14;

/// All Horn rules, with their buffers.
#[derive(Default)]
pub(crate) struct Rules {
    scratch: Scratch,
    /// One for each worker so far.
    visitors: Vec<Mutex<Visitor>>,
    /// Whether the rules for conditions must wait.
    pub(crate) are_conditions_held: bool,
}

impl Rules {
    /// Fires rules until nothing is new.
    pub(crate) fn fire(&mut self, space: &mut Workspace) -> Result<Activity> {
        let mut activity = Activity::default();
        self.fire_unconditional(space, &mut activity)?;
        while !self.are_conditions_held
            && let Some((batch, errand)) = space.backlog.next_batch(space.shared.store.len())
        {
            self.visit_all(space, &batch, errand, &mut activity)?;
            self.fire_unconditional(space, &mut activity)?;
        }
        Ok(activity)
    }

    /// Whether no context waits for a visit that it can have now.
    pub(crate) fn are_done(&self, space: &Workspace) -> bool {
        self.are_conditions_held || space.backlog.is_empty()
    }

    /// Fires the rules without conditions, and leaves word for the others.
    fn fire_unconditional(&mut self, space: &mut Workspace, activity: &mut Activity) -> Result<()> {
        let (had_deferred, earlier) = (*space.shared.has_deferred.get_mut(), activity.ran.len());
        let before = space.meter.done();
        let result = self.scratch.run_all(space, activity);
        space.note_rule_work(before);
        if *space.shared.has_deferred.get_mut() {
            let all = Vec::from_iter(space.shared.store.ids().take_while(|_| !had_deferred));
            let ran = if had_deferred { &activity.ran[earlier..] } else { &all };
            ran.iter().for_each(|&id| space.mail(id).has_run = true);
            mark_ways_to_individuals(space, ran);
        }
        result
    }

    /// After an error the backlog holds the contexts that were not visited.
    fn visit_all(
        &mut self,
        space: &mut Workspace,
        batch: &[ContextId],
        errand: Errand,
        activity: &mut Activity,
    ) -> Result<()> {
        let before = space.meter.done();
        space.generality.reserve_atoms(space.shared.program.atom_count());
        let Workspace { shared, meter, backlog, generality, queue, .. } = space;
        let workers = meter.control.threads().min(batch.len().div_ceil(shared.tuning.least_visits_shared));
        self.visitors.resize_with(workers.max(self.visitors.len()), Mutex::default);
        let (scene, next, result) =
            (Scene { shared, backlog, generality, errand }, AtomicUsize::new(0), Mutex::new(Ok(())));
        meter.control.on_workers(workers, |worker| {
            let mut visitor = self.visitors[worker].lock();
            while let Some(&id) = batch.get(next.fetch_add(1, Relaxed)) {
                visitor.visit(scene, id);
                let work = &mut visitor.findings.work;
                if *work >= WORK_BETWEEN_POLLS
                    && let Err(error) = meter.charge(std::mem::take(work))
                {
                    return *result.lock() = Err(error);
                }
            }
        });
        batch.iter().skip(next.into_inner()).for_each(|&id| backlog.wake(id, errand));
        for visitor in &mut self.visitors[..workers] {
            let outbox = &mut visitor.get_mut().findings.outbox;
            outbox.visits.drain(..).for_each(|(id, errand)| backlog.wake(id, errand));
            queue.append(&mut outbox.runs);
            activity.append(std::mem::take(&mut outbox.activity));
        }
        space.note_rule_work(before);
        result.into_inner()
    }
}
