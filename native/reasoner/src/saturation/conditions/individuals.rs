//! Keeps conditions away from individuals. An individual is one element for all who reach it, and what it learns from
//! a context depends on whether that has an instance. So a context that reaches one splits on every hypothesis, and a
//! link to it splits on its condition.

use crate::saturation::data::{ContextId, Errand, Workspace};

/// Brings `State::reaches_individual` up to date, after some contexts have run. In a trial that includes the dormant.
pub(super) fn mark_ways_to_individuals(space: &mut Workspace, ran: &[ContextId]) {
    if !space.shared.program.has_individuals() {
        return;
    }
    let is_new = |id: &ContextId| {
        let (shared, state) = (&space.shared, space.shared.read(*id));
        let leads_on = || state.successors.iter().any(|link| shared.read(link.target).reaches_individual);
        !state.reaches_individual && (state.name.is_some() || leads_on())
    };
    let mut pending = Vec::from_iter(ran.iter().copied().filter(is_new));
    while let Some(id) = pending.pop() {
        let Workspace { shared, backlog, .. } = space;
        let mut state = shared.store[id].state.write();
        if state.reaches_individual {
            continue;
        }
        shared.save(id, &mut state);
        state.reaches_individual = true;
        pending.extend(state.sources());
        backlog.note_change_before_batch(id);
        state
            .conditional_sources()
            .filter(|&it| shared.is_listening(it))
            .for_each(|it| backlog.wake(it, Errand::Returns));
        let has_hypotheses = state.conditional.as_ref().is_some_and(|it| !it.hypotheses.is_empty());
        drop(state);
        if has_hypotheses {
            space.mail(id).has_run = true;
        }
    }
}
