//! The order of an audit: rounds of inspection, in turn with the rules.

use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxHashMap;

use super::state::{Audit, Message};
use crate::Result;
use crate::normalize::Constraint;
use crate::saturation::conditions::Rules;
use crate::saturation::data::{Backlog, ContextId, Errand, Grown, Link, Note, Shared, State, Time, Workspace};

/// Under a millisecond.
const WORK_BETWEEN_POLLS: usize = 1 << 14;

impl Audit<'_> {
    /// Alternates with the rules until neither has anything to add.
    pub(crate) fn run(&mut self, space: &mut Workspace, rules: &mut Rules) -> Result<()> {
        loop {
            let activity = rules.fire(space)?;
            let shared = &space.shared;
            let size = shared.older_than_trial() + shared.program.atom_count() + 100;
            self.outcome.is_abandoned |=
                shared.is_in_trial() && self.findings.runs > shared.tuning.most_trial_runs * size;
            if self.outcome.is_abandoned {
                return Ok(());
            }
            self.findings.origins.extend(activity.clashed);
            self.findings.runs += activity.ran.len();
            activity.ran.into_iter().for_each(|id| self.notice_change(space, id));
            self.stop_passing_by(&space.shared);
            self.probe.forget_successors();
            self.make_real(space);
            while let Some(id) = self.agenda.pop() {
                self.inspect(space, id);
                self.make_real(space);
                self.poll(space)?;
            }
            // Counting takes individuals by their representatives, so it waits until all holders agree.
            if self.outbox.is_empty() && rules.are_done(space) {
                self.count_all(space)?;
                self.name_crowds(space);
            }
            if self.outbox.is_empty()
                && rules.are_done(space)
                && self.outcome.has_individuals
                && !space.shared.program.joins.all.is_empty()
            {
                self.apply_joins(space)?;
            }
            if !space.shared.has_checkpoint() {
                self.probed.drain(..).for_each(|id| space.probed.grow_and_insert(id.index()));
            }
            if self.outbox.is_empty() && rules.are_done(space) {
                return Ok(());
            }
            self.deliver(space);
        }
    }

    pub(super) fn poll(&mut self, space: &Workspace) -> Result<()> {
        self.work += 32;
        if self.work < WORK_BETWEEN_POLLS { Ok(()) } else { space.meter.charge(std::mem::take(&mut self.work)) }
    }

    fn notice_change(&mut self, space: &Workspace, id: ContextId) {
        let shared = &space.shared;
        self.agenda.push(id);
        if let Some(individual) = shared.resident(id) {
            let holders = space.holders.of(individual).iter().filter(|&&holder| shared.is_listening(holder));
            holders.for_each(|&holder| self.agenda.push(holder));
        }
    }

    /// A new hypothesis can link a settled context to one that is not. So where there are any, none is passed by.
    fn stop_passing_by(&mut self, shared: &Shared) {
        if shared.has_deferred.load(Relaxed) {
            self.unsettled = None;
            self.becoming_real.extend(std::mem::take(&mut self.outcome.passed_by).ones().map(ContextId::from_index));
        }
    }

    fn make_real(&mut self, space: &mut Workspace) {
        let Workspace { shared, backlog, .. } = space;
        while let Some(id) = self.becoming_real.pop() {
            let is_settled =
                self.unsettled.is_some_and(|unsettled| id.index() < unsettled.len() && !unsettled[id.index()]);
            if is_settled {
                self.outcome.passed_by.grow_and_insert(id.index());
            }
            if is_settled || shared.is_real(id) {
                continue;
            }
            shared.make_real(id);
            let has_missed_news = || {
                let state = shared.read(id);
                state.successors.iter().any(|link| link.target != id && shared.has_news(*link))
            };
            let was_dormant = id.index() < shared.older_than_trial();
            if was_dormant && shared.has_deferred.load(Relaxed) && has_missed_returns(shared, backlog, id) {
                backlog.wake(id, Errand::Returns);
            }
            if was_dormant && self.outcome.has_changed && has_missed_news() {
                self.outbox.push((id, Message::Note(Note::Refresh)));
            } else {
                self.agenda.push(id);
            }
        }
    }

    fn inspect(&mut self, space: &mut Workspace, id: ContextId) {
        let Workspace { shared, holders, .. } = space;
        let state = shared.read(id);
        if !shared.program.joins.all.is_empty() && state.name.or(shared.resident(id)).is_some() {
            self.note_for_tables(shared, id, &state);
        }
        if state.is_clashed {
            self.outcome.clashed.extend(shared.is_real(id).then_some(id));
            return;
        }
        self.work += state.label.len() / 2 + state.successors.len() + 2 * state.audited.len();
        let is_unexpressed = |id| *shared.program.constraint(id) == Constraint::Unexpressed;
        if self.strategy_for(shared, id).is_some() && (state.is_truncated || state.constraints().any(is_unexpressed)) {
            return self.outcome.stuck.push(id);
        }
        let sent_before = self.outbox.len();
        // A context that is sent something will be inspected again.
        let is_at_rest = |this: &Self| this.outbox[sent_before..].iter().all(|(to, _)| *to != id);
        let is_holder = state.name.is_some_and(|individual| shared.home(individual) != id);
        if !state.audited.is_empty() {
            if state.name.is_some() && !self.synchronize(shared, holders, id, &state) {
                return;
            }
            // A real holder is its individual, which is audited in its place.
            if is_at_rest(self) && !(is_holder && shared.is_real(id)) {
                self.check_data(shared, id, &state);
                if is_at_rest(self) {
                    self.decide(shared, id, &state);
                }
            }
        }
        self.wake_retired_targets(shared, holders, &state);
        if shared.program.roles.usage.inspects_any() {
            self.recount_around(shared, id, &state);
        }
        // Until a context has all its facts its links may move, and what they leave behind need not be real.
        if shared.is_real(id) && !is_holder && is_at_rest(self) {
            let targets = state.successors.iter().map(|link| link.target);
            self.becoming_real.extend(targets.filter(|&target| !shared.is_real(target)));
            if self.strategy.is_some() {
                self.assume_conditional_links(shared, &state);
            }
        }
    }

    /// Some instance in the model may meet the condition of a link. None does if the target has clashed or reaches an
    /// individual, for the condition then gives `⊥` or a split.
    fn assume_conditional_links(&mut self, shared: &Shared, state: &State) {
        for Link { target, .. } in state.conditional_links().filter(|link| !shared.is_real(link.target)) {
            let state = shared.read(target);
            if !state.is_clashed && !state.reaches_individual {
                self.outcome.has_conditional_links = true;
                self.becoming_real.push(target);
            }
        }
    }

    /// A home has rows of its own. A holder is the end of an edge for each home that links to it.
    fn note_for_tables(&mut self, shared: &Shared, id: ContextId, state: &State) {
        if shared.resident(id).is_some() {
            return self.changed_homes.push(id);
        }
        let sources = state.inlets.iter().flat_map(|inlet| &inlet.sources);
        sources.filter(|&&source| shared.resident(source).is_some()).for_each(|&home| self.changed_homes.push(home));
    }

    fn count_all(&mut self, space: &Workspace) -> Result<()> {
        let mut unfinished = Vec::new();
        self.count_homes_for_holders(&space.shared);
        self.uncounted.sort();
        while let Some(id) = self.uncounted.pop() {
            let before = self.messages();
            self.count(space, id);
            unfinished.extend((self.messages() > before).then_some(id));
            self.poll(space)?;
        }
        unfinished.into_iter().for_each(|id| self.uncounted.push(id));
        Ok(())
    }

    fn deliver(&mut self, space: &mut Workspace) {
        self.outcome.has_changed = true;
        let resident = |shared: &Shared, home: ContextId| shared.resident(home).expect("a fact goes to a home");
        let same = self.outbox.iter().filter_map(|(to, message)| match *message {
            Message::Same(other) => Some([resident(&space.shared, *to), other]),
            _ => None,
        });
        let (same, mut grown) = (Vec::from_iter(same), Grown::default());
        let mut moved: FxHashMap<ContextId, ContextId> = FxHashMap::default();
        for retired in space.merge(same.into_iter(), &mut grown) {
            let (shared, first_home) = (&space.shared, space.shared.first_home(retired));
            moved.insert(first_home, shared.home(retired));
            let holders = space.holders.of(retired).iter().chain([&first_home]);
            holders.filter(|&&holder| shared.is_listening(holder)).for_each(|&holder| self.agenda.push(holder));
        }
        for (to, message) in self.outbox.drain(..) {
            match message {
                Message::Atom(atom) => space.post(*moved.get(&to).unwrap_or(&to), |inbox| inbox.atoms.push(atom)),
                Message::Note(note) => space.post(to, |inbox| inbox.notes.push(note)),
                Message::Same(_) => {}
                Message::Edge(role, other) => space.add_edge(role, [resident(&space.shared, to), other], &mut grown),
                Message::Value(property, value) => {
                    let datum = space.shared.program.facts.derive(value.into());
                    space.add_value(property, resident(&space.shared, to), datum);
                }
            }
        }
        space.announce(grown);
    }
}

/// Whether a successor has had news for a context since its last visit.
fn has_missed_returns(shared: &Shared, backlog: &Backlog, id: ContextId) -> bool {
    let state = shared.read(id);
    let seen = state.conditional.as_ref().map(|conditional| conditional.seen.time);
    let has_news = |changed: Time| changed > backlog.rested && Some(changed) >= seen;
    let mut links = state.successors.iter().copied().chain(state.conditional_links());
    links.any(|link| backlog.changed(link.target).is_some_and(has_news))
}
