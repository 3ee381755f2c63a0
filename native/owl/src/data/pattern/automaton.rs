//! Deterministic automata over letters, closed under the Boolean operations.

use std::hash::Hash;
use std::sync::{Arc, LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::determinize::determinize;
use super::{Dialect, letters_below, parse};
use crate::data::datatype::StringSubtype;
use crate::data::steps::{Operation, Steps};
use crate::data::{Budget, DataError, Result};

pub(super) const MAX_STATES: usize = 100_000;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct State {
    pub accepts: bool,
    pub next: Steps<u32, usize>,
}

impl State {
    /// What it says of every word, if that is the same.
    pub fn verdict(&self, own_index: usize) -> Option<bool> {
        self.next.pieces().all(|(_, _, &target)| target == own_index).then_some(self.accepts)
    }
}

/// Complete, and starts in state 0. All states are reachable, and one from which every word
/// gets the same verdict leads only to itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::data) struct Automaton(pub(super) Arc<[State]>);

impl Automaton {
    pub fn constant(accepts: bool) -> Self {
        static CONSTANTS: LazyLock<[Automaton; 2]> = LazyLock::new(|| {
            [false, true].map(|accepts| Automaton(Arc::new([State { accepts, next: Steps::constant(0) }])))
        });
        CONSTANTS[usize::from(accepts)].clone()
    }

    pub fn of_pattern(pattern: &str) -> Result<Self> {
        determinize(&parse(pattern, Dialect::Schema)?)
    }

    pub fn of_subtype(subtype: StringSubtype) -> &'static Self {
        static SUBTYPES: [OnceLock<Automaton>; StringSubtype::COUNT] =
            [const { OnceLock::new() }; StringSubtype::COUNT];
        SUBTYPES[subtype as usize].get_or_init(|| Self::of_pattern(subtype.pattern()).expect("a small, valid pattern"))
    }

    pub fn as_constant(&self) -> Option<bool> {
        self.0[0].verdict(0)
    }

    pub fn accepts(&self, word: &str) -> bool {
        self.as_constant().unwrap_or_else(|| {
            let step = |state: usize, character| *self.0[state].next.at(&letters_below(character as u32));
            self.0[word.chars().fold(0, step)].accepts
        })
    }

    pub fn combine(&self, other: &Self, operation: Operation, budget: &mut Budget) -> Result<Self> {
        budget.spend(1)?;
        for (fixed, free, operation) in [(self, other, operation), (other, self, operation.swapped())] {
            match fixed.as_constant().map(|fixed| (operation.of(fixed, false), operation.of(fixed, true))) {
                Some((false, true)) => return Ok(free.clone()),
                Some((outside, inside)) if outside == inside => return Ok(Self::constant(inside)),
                _ => {}
            }
        }
        Self::explore((0, 0), |&(left, right)| {
            let (left, right) = (&self.0[left], &other.0[right]);
            budget.spend(left.next.pieces().len() + right.next.pieces().len())?;
            let [lefts, rights] = [left, right].map(|state| state.next.map(|&target| (target, target)));
            Ok((operation.of(left.accepts, right.accepts), lefts.zip(&rights, |left, right| Ok((left.0, right.1)))?))
        })
    }

    /// The automaton of what is reachable from `start`, given whether each state accepts and where it leads.
    pub(super) fn explore<S: Clone + Eq + Hash>(
        start: S,
        expand: impl FnMut(&S) -> Result<(bool, Steps<u32, S>)>,
    ) -> Result<Self> {
        let states = reachable(start, expand)?;
        let is_open = open_states(&states);
        let merged = |state: usize| if is_open[state] { Ok(state) } else { Err(states[state].accepts) };
        let states = reachable(merged(0), |&state| {
            Ok(match state {
                Ok(open) => (states[open].accepts, states[open].next.map(|&target| merged(target))),
                Err(verdict) => (verdict, Steps::constant(state)),
            })
        })?;
        Ok(Self(states.into()))
    }
}

pub(super) fn too_many_states() -> DataError {
    DataError::Limit(format!("the automaton for a pattern has more than {MAX_STATES} states"))
}

fn reachable<S: Clone + Eq + Hash>(
    start: S,
    mut expand: impl FnMut(&S) -> Result<(bool, Steps<u32, S>)>,
) -> Result<Vec<State>> {
    let mut indices = FxHashMap::from_iter([(start.clone(), 0)]);
    let (mut found, mut states) = (vec![start], Vec::new());
    while let Some(state) = found.get(states.len()) {
        let (accepts, next) = expand(state)?;
        let next = next.map(|target| {
            *indices.entry(target.clone()).or_insert_with(|| {
                found.push(target.clone());
                found.len() - 1
            })
        });
        states.push(State { accepts, next });
        if found.len() > MAX_STATES {
            return Err(too_many_states());
        }
    }
    Ok(states)
}

/// The states that lead both to acceptance and to rejection.
fn open_states(states: &[State]) -> Vec<bool> {
    let mut sources = vec![Vec::new(); states.len()];
    let mut pending = Vec::new();
    for (source, state) in states.iter().enumerate() {
        for (_, _, &target) in state.next.pieces() {
            if sources[target].last() != Some(&source) {
                sources[target].push(source);
                pending.extend((states[target].accepts != state.accepts).then_some(source));
            }
        }
    }
    let mut is_open = vec![false; states.len()];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_open[state], true) {
            pending.extend(&sources[state]);
        }
    }
    is_open
}
