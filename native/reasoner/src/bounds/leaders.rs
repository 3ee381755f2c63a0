//! Named individuals that are known to be the same are asked about once, by their *leader*: their representative in the
//! lower bound.

use pincer_owl::IndividualId;
use rustc_hash::FxHashMap;

use crate::saturation::Graph;

pub(super) struct Leaders {
    /// In order.
    pub(super) all: Vec<IndividualId>,
    /// The groups of two or more, each in order.
    pub(super) groups: FxHashMap<IndividualId, Vec<IndividualId>>,
}

impl Leaders {
    pub(super) fn new(graph: &Graph, named: &[IndividualId]) -> Self {
        let facts = &graph.program().facts;
        let (retired, all): (Vec<IndividualId>, _) = named.iter().partition(|&&it| facts.is_retired(it));
        let mut groups: FxHashMap<IndividualId, Vec<IndividualId>> = FxHashMap::default();
        for individual in retired {
            groups.entry(facts.representative(individual)).or_insert_with_key(|&leader| vec![leader]).push(individual);
        }
        groups.values_mut().for_each(|group| group.sort_unstable());
        Self { all, groups }
    }

    pub(super) fn group<'a>(&'a self, leader: &'a IndividualId) -> &'a [IndividualId] {
        self.groups.get(leader).map_or(std::slice::from_ref(leader), |group| group)
    }
}
