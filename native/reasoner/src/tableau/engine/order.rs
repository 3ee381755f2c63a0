//! Which choice to make next, and which way, as far as the clashes so far tell.
//!
//! The activities and saved phases are those of satisfiability solvers: a fact that took part in recent clashes is
//! decided first, and a choice that was undone for another's fault is made the same way again.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::reasons::{Literal, NodeId};
use crate::tableau::program::Concept;

/// Each clash counts for this much more than the one before.
const GROWTH: f64 = 1.05;

#[derive(Clone, Debug, Default)]
pub(super) struct Order {
    /// By concept: how often it failed as a disjunct, and how many choices it has asked for. These outlive a search.
    failures: Vec<u32>,
    pub(super) costs: Vec<u32>,
    pub(super) clashes: usize,
    pub(super) restarts: u32,
    /// By literal with a positive concept. Activities are positive, so their bits sort as they do.
    activities: FxHashMap<Literal, f64>,
    queue: BTreeSet<(u64, Literal)>,
    /// What has left the queue, each with the number of levels at that time.
    taken: Vec<(usize, Literal)>,
    increment: f64,
    /// The clash at which each literal was last undone.
    phases: FxHashMap<Literal, usize>,
    /// What the latest matching gave each node, by position among its options; and the clash after which it was made.
    pub(super) matched: FxHashMap<NodeId, (usize, usize)>,
    /// The work after which rivals are next matched to places, and to limits.
    pub(super) next_rivalry: usize,
    pub(super) next_capacity_check: usize,
    /// The restart after which blocked rivals were last opened.
    pub(super) unblocked_at: u32,
    /// Members of enumerations whose own choices have kept a node from being them.
    pub(super) in_the_way: FxHashSet<NodeId>,
}

fn count(counts: &mut Vec<u32>, concept: Concept) {
    counts.resize(counts.len().max(concept.index() + 1), 0);
    counts[concept.index()] = counts[concept.index()].saturating_add(1);
}

impl Order {
    pub(super) fn begin_search(&mut self) {
        let (failures, costs) = (std::mem::take(&mut self.failures), std::mem::take(&mut self.costs));
        *self = Self { failures, costs, increment: 1.0, ..Self::default() };
    }

    pub(super) fn note_failure(&mut self, disjunct: Concept) {
        count(&mut self.failures, disjunct);
    }

    pub(super) fn note_choice(&mut self, asking: Concept) {
        count(&mut self.costs, asking);
    }

    pub(super) fn failures(&self, disjunct: Concept) -> u32 {
        self.failures.get(disjunct.index()).copied().unwrap_or(0)
    }

    pub(super) fn note_clash(&mut self) {
        self.clashes += 1;
        self.increment *= GROWTH;
        if self.increment > 1e100 {
            self.activities.values_mut().for_each(|activity| *activity /= self.increment);
            self.queue =
                self.queue.iter().map(|&(_, literal)| (self.activities[&literal].to_bits(), literal)).collect();
            self.increment = 1.0;
        }
    }

    pub(super) fn bump(&mut self, (node, concept): Literal) {
        let literal = (node, concept.positive());
        let activity = self.activities.entry(literal).or_insert(0.0);
        self.queue.remove(&(activity.to_bits(), literal));
        *activity += self.increment;
        self.queue.insert((activity.to_bits(), literal));
    }

    /// Takes the most active literal, until the search goes back below so many levels.
    pub(super) fn take(&mut self, levels: usize) -> Option<Literal> {
        let (_, literal) = self.queue.pop_last()?;
        self.taken.push((levels, literal));
        Some(literal)
    }

    pub(super) fn go_back(&mut self, levels: usize) {
        while let Some((_, literal)) = self.taken.pop_if(|taken| taken.0 >= levels) {
            self.queue.insert((self.activities[&literal].to_bits(), literal));
        }
    }

    pub(super) fn save_phase(&mut self, (node, concept): Literal) {
        self.phases.remove(&(node, !concept));
        self.phases.insert((node, concept), self.clashes);
    }

    /// Has the literal go before all others, if it is a disjunct.
    pub(super) fn prefer(&mut self, literal: Literal) {
        self.phases.insert(literal, self.clashes + 1);
    }

    /// When the literal was last true; 0 if never, or if its negation has been since.
    pub(super) fn phase(&self, literal: Literal) -> usize {
        self.phases.get(&literal).copied().unwrap_or(0)
    }
}
