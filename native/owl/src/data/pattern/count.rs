//! Counts and lists the words of an automaton within a range of lengths. Counts saturate: `u128::MAX` is "too many".

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::{Automaton, LETTERS, character};
use crate::data::{Budget, Result};

/// How many words of one length lead to each state.
type Tally = BTreeMap<usize, u128>;

impl Automaton {
    /// The transitions after which some word is still accepted.
    fn live_edges(&self, state: usize) -> impl Iterator<Item = (Range<u32>, usize)> {
        let edges =
            self.0[state].next.pieces().filter(|&(_, _, &target)| self.0[target].verdict(target) != Some(false));
        edges.map(|(first, end, &target)| (*first.unwrap_or(&0)..*end.unwrap_or(&LETTERS), target))
    }

    /// The number of words that are at least `shortest` long, and shorter than `end`.
    pub fn count(&self, shortest: u64, end: Option<u64>, budget: &mut Budget) -> Result<u128> {
        match (self.as_constant(), end) {
            (Some(false), _) => return Ok(0),
            (Some(true), None) => return Ok(u128::MAX),
            _ => {}
        }
        let weights = |state| {
            let mut weights = Tally::new();
            self.live_edges(state)
                .for_each(|(letters, target)| *weights.entry(target).or_default() += letters.len() as u128);
            weights
        };
        let weights: Vec<Tally> = (0..self.0.len()).map(weights).collect();
        if end.is_none() && has_cycle(&weights) {
            return Ok(u128::MAX);
        }
        let mut tally = Tally::from([(0, 1)]);
        self.walk(&weights, &mut tally, shortest, false, budget)?;
        self.walk(&weights, &mut tally, end.unwrap_or(u64::MAX) - shortest, true, budget)
    }

    /// Advances the tally, and sums the accepted words on the way if `is_counting`.
    /// Once the tally repeats (found by Brent's method) whole periods are skipped, so long lengths cost little.
    fn walk(
        &self,
        weights: &[Tally],
        tally: &mut Tally,
        mut left: u64,
        is_counting: bool,
        budget: &mut Budget,
    ) -> Result<u128> {
        let mut total = 0u128;
        let (mut mark, mut total_at_mark, mut since_mark, mut patience) = (tally.clone(), 0, 0, 1);
        while left > 0 && total < u128::MAX {
            let mut next = Tally::new();
            for (&state, &words) in tally.iter() {
                budget.spend(1 + weights[state].len())?;
                if is_counting && self.0[state].accepts {
                    total = total.saturating_add(words);
                }
                for (&target, &weight) in &weights[state] {
                    let sum = next.entry(target).or_default();
                    *sum = sum.saturating_add(words.saturating_mul(weight));
                }
            }
            (*tally, left, since_mark) = (next, left - 1, since_mark + 1);
            if *tally == mark {
                total = total.saturating_add((total - total_at_mark).saturating_mul((left / since_mark).into()));
                left %= since_mark;
            } else if since_mark == patience {
                (mark, total_at_mark, since_mark, patience) = (tally.clone(), total, 0, patience * 2);
            }
        }
        Ok(total)
    }

    /// The words that [`Self::count`] counts, which must be few.
    pub fn words(&self, shortest: u64, end: Option<u64>, budget: &mut Budget) -> Result<Vec<String>> {
        let ends_word = |state: usize, length: usize| self.0[state].accepts && length as u64 >= shortest;
        // The states that words of each length reach; then, of those, the ones on the way to a wanted word.
        let mut layers = Vec::new();
        let mut layer = BTreeSet::from([0]);
        while !layer.is_empty() && end.is_none_or(|end| (layers.len() as u64) < end) {
            // A layer costs memory as well as time.
            budget.spend(20 + layer.iter().map(|&state| self.0[state].next.pieces().len()).sum::<usize>())?;
            let next = layer.iter().flat_map(|&state| self.live_edges(state)).map(|(_, target)| target).collect();
            layers.push(std::mem::replace(&mut layer, next));
        }
        layers.push(BTreeSet::new());
        for length in (0..layers.len() - 1).rev() {
            let [layer, next, ..] = &mut layers[length..] else { unreachable!("one layer follows") };
            layer.retain(|&state| ends_word(state, length) || self.live_edges(state).any(|(_, to)| next.contains(&to)));
        }
        let (mut words, mut word) = (Vec::new(), Vec::new());
        let mut pending: Vec<_> = layers[0].iter().map(|&state| (state, 0, None)).collect();
        while let Some((state, length, letter)) = pending.pop() {
            word.truncate(usize::saturating_sub(length, 1));
            word.extend(letter.map(character));
            if ends_word(state, length) {
                budget.spend(length)?;
                words.push(word.iter().collect());
            }
            for (letters, target) in self.live_edges(state).filter(|(_, target)| layers[length + 1].contains(target)) {
                budget.spend(letters.len())?;
                pending.extend(letters.map(|letter| (target, length + 1, Some(letter))));
            }
        }
        Ok(words)
    }
}

fn has_cycle(edges: &[Tally]) -> bool {
    let mut entries = vec![0; edges.len()];
    edges.iter().flat_map(Tally::keys).for_each(|&target| entries[target] += 1);
    let mut free: Vec<_> = (0..edges.len()).filter(|&state| entries[state] == 0).collect();
    while let Some(state) = free.pop() {
        for &target in edges[state].keys() {
            entries[target] -= 1;
            free.extend((entries[target] == 0).then_some(target));
        }
    }
    entries.iter().any(|&entries| entries > 0)
}
