//! Compares many expressions with many others, in the existing saturation and tableau.

use fixedbitset::FixedBitSet;
use pincer_owl::{Class, ClassId, Terms};
use rustc_hash::FxHashMap;

use super::Hybrid;
use super::interval::Bounds;
use super::narrow::Narrowing;
use super::turns::Turns;
use crate::Result;
use crate::normalize::Atom;
use crate::tableau::Tableau;

impl Hybrid {
    /// For each of `subs`, the positions of those of `sups` that subsume it; `None` if it is empty.
    pub(crate) fn compare(
        &mut self,
        terms: &mut Terms,
        subs: &[ClassId],
        sups: &[ClassId],
    ) -> Result<Vec<Option<Vec<usize>>>> {
        let strategy = self.strategy_for_questions(terms)?;
        let mut saturation = self.take_saturation(terms)?;
        let result = (|| {
            saturation.graph.saturate()?;
            let (mut graph, [subjects, goals]) =
                saturation.graph.query(terms, |normalizer| normalizer.subjects_and_goals(subs, sups))?;
            let wanted: FixedBitSet = goals.iter().map(|goal| goal.index()).collect();
            let contexts = graph.saturate_together(subjects.into_iter().map(|atom| vec![atom]).collect())?;
            let mut all: Vec<Bounds> = contexts.into_iter().map(|it| Bounds::from_below(&graph, it, &wanted)).collect();
            let unsettled = graph.unsettled();
            all.iter_mut()
                .filter(|it| !unsettled.contains(it.context.index()))
                .for_each(|it| it.possible = Some(Vec::new()));
            let mut narrowing = Narrowing { wanted: &wanted, unsettled: Some(&unsettled), strategy, are_real: false };
            let (mut turns, classes) = (Turns::new(&graph), goals.iter().copied().zip(sups.iter().copied()).collect());
            while all.iter().any(Bounds::is_open) {
                let are_trials_over = narrowing.take_turn(&mut graph, &mut all, turns.for_trials)?;
                let mut open = subs.iter().zip(&mut all).filter(|(_, bounds)| bounds.is_open()).peekable();
                if open.peek().is_some() {
                    let tableau = self.tableau(terms)?;
                    tableau.meter().turn(turns.for_tableau(are_trials_over), || {
                        open.try_for_each(|(&sub, bounds)| decide(tableau, terms, sub, &classes, bounds))
                    })?;
                }
            }
            let positions =
                |known: Vec<Atom>| (0..goals.len()).filter(|&it| known.binary_search(&goals[it]).is_ok()).collect();
            Ok(all.into_iter().map(|bounds| bounds.known.map(positions)).collect())
        })();
        self.saturation = Some(saturation);
        result
    }
}

/// Denies all open goals at once, and where that fails, half of them at a time.
fn decide(
    tableau: &mut Tableau,
    terms: &mut Terms,
    sub: ClassId,
    goals: &FxHashMap<Atom, ClassId>,
    bounds: &mut Bounds,
) -> Result<()> {
    let mut known = bounds.known.clone().unwrap_or_default();
    let mut open = bounds.possible.clone().unwrap_or_else(|| crate::lists::sorted(goals.keys().copied()));
    open.retain(|goal| known.binary_search(goal).is_err());
    let mut pending = vec![&open[..]];
    while let Some(some) = pending.pop() {
        let denials = some.iter().map(|goal| terms.class(Class::Not(goals[goal])));
        let counterexample = Class::And(denials.chain([sub]).collect());
        let counterexample = terms.class(counterexample);
        if tableau.is_satisfiable(terms, counterexample)? {
            continue;
        }
        if some.len() == open.len() && bounds.possible.is_none() && !tableau.is_satisfiable(terms, sub)? {
            bounds.known = None;
            return Ok(());
        }
        match some {
            [] | [_] => known.extend(some),
            _ => pending.extend(<[_; 2]>::from(some.split_at(some.len() / 2))),
        }
    }
    known.sort_unstable();
    (bounds.known, bounds.possible) = (Some(known), Some(Vec::new()));
    Ok(())
}
