//! A disjunction of which each disjunct has a `≤` count the node, or its parent. If more nodes must choose so than
//! these limits allow together, search would try every way to share them out. A matching refutes that at once.

use rustc_hash::FxHashMap;

use super::{Engine, NodeId, Reason, Step};
use crate::lists::sort_unique;
use crate::tableau::matching::Matching;
use crate::tableau::program::{Action, Bound, Concept, Link, Program};

/// How many of the concepts that a disjunct implies are looked at.
const MOST_EFFECTS: usize = 8;

/// A `≤` in the label of a node.
#[derive(Clone, Copy)]
struct Bin {
    holder: NodeId,
    limit: Concept,
    bound: Bound,
    reason: Reason,
}

/// The bins of which one at least counts some node, and why.
type Claim = (Vec<Bin>, Vec<Reason>);

impl Engine {
    /// This looks at the whole graph, so it waits for a restart and gets a fifth of the work.
    pub(super) fn check_capacity(&mut self, program: &Program, node: NodeId, union: Concept) -> Step {
        let before = self.work.done;
        if self.order.restarts == 0 || before < self.order.next_capacity_check {
            return Ok(());
        }
        let outcome = self.claim(program, node, union).map_or(Ok(()), |it| self.share_out(program, union, &it.1.0));
        self.order.next_capacity_check = self.work.done + 4 * (self.work.done - before);
        outcome
    }

    /// Matches what the bins count already, and the other nodes with the union, as far as they plainly differ.
    fn share_out(&mut self, program: &Program, union: Concept, bins: &[Bin]) -> Step {
        self.work.spend(self.graph.len())?;
        let mut claims: FxHashMap<NodeId, Claim> = FxHashMap::default();
        for node in self.graph.ids(0) {
            if self.graph[node].is_live() && self.is_open(program, node, union) {
                claims.extend(self.claim(program, node, union));
            }
        }
        for &bin in bins {
            for edge in self.graph.edges(bin.holder).filter(|edge| program.links.is_sub(edge.link, bin.bound.link)) {
                let why = self.graph[edge.to].label.why(bin.bound.filler);
                claims.extend(why.map(|why| (edge.to, (vec![bin], vec![bin.reason, edge.reason, why]))));
            }
        }
        let mut claimants: Vec<NodeId> = claims.keys().copied().collect();
        claimants.sort_unstable();
        let rivals = self.pairwise_different(program, claimants)?;
        let (mut numbers, mut capacities) = (FxHashMap::default(), Vec::new());
        let mut number = |bin: &Bin| {
            *numbers.entry((bin.holder, bin.limit)).or_insert_with(|| {
                capacities.push(u64::from(bin.bound.count));
                capacities.len() - 1
            })
        };
        let wants: Vec<(u64, Vec<usize>)> =
            rivals.iter().map(|(rival, _)| (1, claims[rival].0.iter().map(&mut number).collect())).collect();
        let mut matching = Matching::new(&wants, capacities);
        let outcome = matching.complete();
        self.work.spend(matching.work)?;
        let Err(too_many) = outcome else { return Ok(()) };
        let why = |at: usize| rivals[at].1.iter().chain(&claims[&rivals[at].0].1).copied();
        let mut reasons: Vec<Reason> = too_many.into_iter().flat_map(why).collect();
        sort_unique(&mut reasons);
        self.clash(reasons)
    }

    pub(super) fn has_claim(&mut self, program: &Program, node: NodeId, union: Concept) -> bool {
        self.claim(program, node, union).is_some()
    }

    /// The node that is counted whichever disjunct is taken, if there is one.
    fn claim(&mut self, program: &Program, node: NodeId, union: Concept) -> Option<(NodeId, Claim)> {
        let counted = if program[union].is_enumeration { self.graph[node].state.parent? } else { node };
        let (mut bins, mut reasons) = (Vec::new(), vec![self.graph[node].label.get(union)?]);
        for &disjunct in program.disjuncts(union) {
            self.work.add(1 + self.graph[node].edges.len());
            if let Some(why) = self.graph[node].knows(!disjunct) {
                reasons.push(why);
                continue;
            }
            let mut effects = std::iter::once(&disjunct).chain(program[disjunct].implies.iter().take(MOST_EFFECTS));
            let (bin, why) = effects.find_map(|&effect| self.bin_for(program, node, effect, counted))?;
            reasons.extend(why.into_iter().chain([bin.reason]));
            bins.push(bin);
        }
        Some((counted, (bins, reasons)))
    }

    /// A `≤` that counts `counted` once the node has the concept, and why.
    fn bin_for(
        &mut self,
        program: &Program,
        node: NodeId,
        concept: Concept,
        counted: NodeId,
    ) -> Option<(Bin, [Reason; 3])> {
        let (nominal, link, why_linked) = match program[concept].action {
            Action::Be(nominal) if counted != node => {
                let edge = self.graph.edges_between(node, counted).next()?;
                (nominal, edge.link, edge.reason)
            }
            _ if counted != node => return None,
            Action::Reach(link, nominal) => (nominal, link.inverse(), Reason::NONE),
            _ => {
                return self.graph.edges(node).find_map(|edge| {
                    let bin = self.bins(program, edge.to, edge.link.inverse()).find(|it| it.bound.filler == concept)?;
                    Some((bin, [edge.reason, Reason::NONE, Reason::NONE]))
                });
            }
        };
        let (home, identity) = self.find_home(nominal)?;
        let with_filler =
            |bin: Bin| Some((bin, [why_linked, identity, self.graph[counted].label.why(bin.bound.filler)?]));
        self.bins(program, home, link).find_map(with_filler)
    }

    /// The node's limits on its neighbours along the link.
    fn bins(&self, program: &Program, holder: NodeId, link: Link) -> impl Iterator<Item = Bin> {
        self.graph[holder].limits.iter().filter_map(move |limit| match program[limit.concept].action {
            Action::AtMost(bound, _) if program.links.is_sub(link, bound.link) => {
                Some(Bin { holder, limit: limit.concept, bound, reason: limit.reason })
            }
            _ => None,
        })
    }
}
