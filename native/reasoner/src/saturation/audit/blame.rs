//! Which picks the failures of a trial are blamed on.
//!
//! A clash is traced to the picks that it rests on, and one of each such set is blamed. Any other failure is blamed on
//! the pick that is the at-most which it exceeds, or else on a pick nearby. Among equals it is the latest of those that
//! were blamed least so far.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::strategy::{Findings, Pick};
use super::trace::{Picks, Tracer};
use crate::lists::sorted;
use crate::normalize::{Atom, Constraint, Rule};
use crate::saturation::data::{ContextId, Link, Shared};

/// The real contexts that have failed in one trial.
#[derive(Clone, Copy)]
pub(crate) struct Failures<'a> {
    pub(crate) clashed: &'a [ContextId],
    pub(crate) stuck: &'a [ContextId],
}

pub(super) struct Culprit {
    pub(super) pick: Pick,
    /// The other contexts in which clashes began that rest on it, and the fillers on the way from them to it.
    pub(super) victims: Vec<ContextId>,
    pub(super) way: FxHashSet<Atom>,
    /// Whether its own context has clashed, and some clash rests on no other pick.
    pub(super) is_doubted: bool,
}

pub(super) fn blame(
    shared: &Shared,
    findings: &Findings,
    failures: Failures,
    times_blamed: &dyn Fn(&Pick) -> u32,
) -> Vec<Culprit> {
    let picks = &findings.picks;
    if picks.is_empty() || failures.clashed.is_empty() && failures.stuck.is_empty() {
        return Vec::new();
    }
    let weight = |&time: &usize| (times_blamed(&picks[time]), Reverse(time));
    let mut tracer = Tracer::new(shared, picks);
    let Traced { mut nogoods, untraced } = trace_clashes(shared, findings, failures.clashed, &mut tracer);
    let culprit = |time: usize| Culprit {
        pick: picks[time],
        victims: Vec::new(),
        way: tracer.ways.get(&time).cloned().unwrap_or_default(),
        is_doubted: false,
    };
    let mut culprits = IndexMap::<usize, Culprit, FxBuildHasher>::default();
    nogoods.sort_by_key(|(_, nogood)| nogood.len());
    for (victim, nogood) in nogoods {
        let blamed = nogood.iter().find(|&time| culprits.contains_key(time));
        let Some(&time) = blamed.or_else(|| nogood.iter().min_by_key(|time| weight(time))) else { continue };
        let (culprit, context) = (culprits.entry(time).or_insert_with(|| culprit(time)), picks[time].context);
        culprit.victims.extend((victim != context).then_some(victim));
        culprit.is_doubted |= nogood.len() == 1 && shared.read(context).is_clashed;
    }
    let mut by_context: FxHashMap<ContextId, Vec<usize>> = FxHashMap::default();
    picks.iter().enumerate().for_each(|(time, pick)| by_context.entry(pick.context).or_default().push(time));
    for failure in sorted(untraced.into_iter().chain(failures.stuck.iter().copied())) {
        let told_by = |(context, limit): &(ContextId, Constraint)| {
            let is_limit =
                |rule: &Rule| matches!(*rule, Rule::Constraint(it) if shared.program.constraint(it) == limit);
            let tells = |time: &usize| shared.program.entry(picks[*time].option).rules.iter().any(is_limit);
            by_context.get(context)?.iter().copied().find(tells)
        };
        let limit = findings.exceeded.get(&failure).and_then(told_by);
        if let Some(time) = limit.or_else(|| nearest(shared, failure, &by_context, &weight)) {
            culprits.entry(time).or_insert_with(|| culprit(time));
        }
    }
    culprits.into_values().collect()
}

#[derive(Default)]
struct Traced {
    /// Each with the context where its clash began.
    nogoods: Vec<(ContextId, Picks)>,
    /// Where clashes began that no pick was found for.
    untraced: Vec<ContextId>,
}

/// Starts where clashes began, and goes up to the sources for as long as no pick is involved.
fn trace_clashes(shared: &Shared, findings: &Findings, clashed: &[ContextId], tracer: &mut Tracer) -> Traced {
    let is_clashed: FxHashSet<ContextId> = clashed.iter().copied().collect();
    // A link to a context that has no instance, and so is not real.
    let is_empty = |link: &Link| !is_clashed.contains(&link.target) && shared.read(link.target).is_clashed;
    let is_lowest = |id: &ContextId| shared.read(*id).successors.iter().any(is_empty);
    let starts = sorted(findings.origins.iter().copied().chain(clashed.iter().copied().filter(is_lowest)));
    let allowance = shared.tuning.tracing_per_run * (findings.runs + shared.tuning.slight_trial);
    let (mut traced, mut seen) = (Traced::default(), FxHashSet::default());
    for start in starts {
        let (before, mut pending) = (traced.nogoods.len(), vec![start]);
        while let Some(id) = pending.pop().filter(|_| tracer.work < allowance) {
            match tracer.trace(id, Atom::BOTTOM) {
                picks if picks.is_empty() => {
                    let state = shared.read(id);
                    pending.extend(state.sources().filter(|it| is_clashed.contains(it) && seen.insert(*it)));
                }
                picks => traced.nogoods.push((id, picks)),
            }
        }
        traced.untraced.extend((traced.nogoods.len() == before).then_some(start));
    }
    traced
}

/// The search goes on outwards for as long as it has found only picks that were blamed before.
fn nearest(
    shared: &Shared,
    failure: ContextId,
    by_context: &FxHashMap<ContextId, Vec<usize>>,
    weight: &impl Fn(&usize) -> (u32, Reverse<usize>),
) -> Option<usize> {
    let (mut seen, mut ring, mut best) = (FxHashSet::from_iter([failure]), vec![failure], None);
    while !ring.is_empty() && best.is_none_or(|best| weight(&best).0 > 0) {
        let nearest = ring.iter().filter_map(|id| by_context.get(id)).flatten().copied().min_by_key(weight);
        best = best.into_iter().chain(nearest).min_by_key(|time| weight(time).0);
        ring = next_ring(shared, &ring, &mut seen);
    }
    best
}

/// The real contexts next to those of a ring that are not yet seen.
fn next_ring(shared: &Shared, ring: &[ContextId], seen: &mut FxHashSet<ContextId>) -> Vec<ContextId> {
    let mut next = Vec::new();
    for &id in ring {
        let state = shared.read(id);
        let sources = state.inlets.iter().flat_map(|inlet| inlet.sources.iter().copied());
        let asserted = shared.edges_of(&state).iter();
        let homes =
            state.name.into_iter().chain(asserted.map(|&(_, other)| other)).map(|individual| shared.home(individual));
        let around = state.successors.iter().map(|link| link.target).chain(homes).chain(sources);
        let room = shared.tuning.most_searched_for_blame.saturating_sub(seen.len());
        next.extend(around.filter(|&other| shared.is_real(other) && seen.insert(other)).take(room));
    }
    next
}
