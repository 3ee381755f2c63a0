//! Elements that must differ and have few places to go are a matching, which search would try in every order.
//!
//! The members are the nodes of one tag. Each has its place among the members of an enumeration, or has a neighbour
//! that does and that only so many of them can share: by a `≤` on the edge back, or by a key. No matching is a clash,
//! and a matching tells each which place to try. It is sought only once the search has met a clash.

use std::hash::Hash;

use pincer_owl::data::{Value, ValueSet};
use rustc_hash::FxHashMap;

use super::graph::{Edge, Tag};
use super::ledger::Record;
use super::{Engine, NodeId, Reason, Step};
use crate::lists::sort_unique;
use crate::tableau::matching::Matching;
use crate::tableau::program::{Action, Bound, Concept, Link, Program};

/// Why few members can share a place.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scarcity {
    /// The members themselves take the places.
    Identity,
    /// Their neighbours do, and have this `≤` on the edge back.
    Limit(Concept, Bound),
    /// Their neighbours along the link do, which is a key for the named instances of the concept.
    Key(Concept, Link),
}

/// A member of a matching, and why it competes with those before it.
pub(super) type Member = (NodeId, Vec<Reason>);

/// The node that takes a member's place, the places that are open to it, and why there are no others.
pub(super) struct Options<P> {
    node: NodeId,
    /// Each with its position among the node's disjuncts or values.
    pub(super) places: Vec<(usize, P)>,
    pub(super) reasons: Vec<Reason>,
}

impl Engine {
    /// The member of an enumeration that a matching gives the node.
    pub(super) fn match_member(
        &mut self,
        program: &Program,
        node: NodeId,
        members: &[Concept],
    ) -> Step<Option<Concept>> {
        let is_open = |this: &Self, at: usize| members.get(at).is_some_and(|&it| this.graph[node].knows(!it).is_none());
        self.match_rivals(program, node, |this, other, scarcity| this.plain_members_for(program, other, scarcity))?;
        let position = self
            .matched(program, node, is_open, |this, other, scarcity| Ok(this.members_for(program, other, scarcity)))?;
        Ok(position.map(|position| members[position]))
    }

    /// The position of the value that a matching gives a data node.
    pub(super) fn match_value(&mut self, program: &Program, node: NodeId, values: &[Value]) -> Step<Option<usize>> {
        let options = |this: &mut Self, other: NodeId, _| {
            let (set, reason) = this.values_of(other);
            let is_known = !set.is_opaque() && (other == node || set.count_up_to(u64::MAX) <= 4 * values.len() as u64);
            let places =
                set.values(usize::MAX * usize::from(is_known)).map(|all| all.into_iter().enumerate().collect());
            Ok(places.map(|places| Options { node: other, places, reasons: vec![reason] }))
        };
        self.match_rivals(program, node, options)?;
        self.matched(program, node, |_, at| at < values.len(), options)
    }

    fn matched<P: Eq + Hash>(
        &mut self,
        program: &Program,
        node: NodeId,
        is_open: impl Fn(&Self, usize) -> bool,
        options: impl Fn(&mut Self, NodeId, Scarcity) -> Step<Option<Options<P>>>,
    ) -> Step<Option<usize>> {
        let clashes = self.order.clashes;
        if self.order.matched.get(&node).map_or(0, |matched| matched.1) < clashes {
            self.order.matched.insert(node, (usize::MAX, clashes));
            for (tag, scarcity) in self.groups_of(program, node) {
                let with_reason = |member: NodeId| (member, Vec::from_iter(self.graph[member].tags.get(tag)));
                let members = self.graph.tagged(tag).map(with_reason).collect();
                self.match_group(program, members, scarcity, &options)?;
            }
        }
        Ok(self.order.matched.get(&node).map(|matched| matched.0).filter(|&position| is_open(self, position)))
    }

    /// The members whose places the node takes, and why few others can share them.
    pub(super) fn claims_on(&self, program: &Program, node: NodeId) -> Vec<(NodeId, Scarcity)> {
        let graph = &self.graph;
        let mut claims = Vec::from_iter((!graph[node].is_data).then_some((node, Scarcity::Identity)));
        for edge in graph.edges(node) {
            for limit in graph[node].limits.iter().filter(|limit| program.links.is_sub(edge.link, limit.link)) {
                if let Action::AtMost(bound, _) = program[limit.concept].action {
                    claims.push((edge.to, Scarcity::Limit(limit.concept, bound)));
                }
            }
            let keys = program.rules.simple_keys.iter().filter(|key| program.links.is_sub(edge.link.inverse(), key.1));
            claims.extend(keys.map(|&(class, link)| (edge.to, Scarcity::Key(class, link))));
        }
        claims
    }

    /// The tags whose members compete for the node's place.
    fn groups_of(&self, program: &Program, node: NodeId) -> Vec<(Tag, Scarcity)> {
        let graph = &self.graph;
        let tags = |(member, scarcity): (NodeId, Scarcity)| {
            graph[member].tags.entries().iter().map(move |it| (it.0, scarcity))
        };
        let is_large = |group: &(Tag, Scarcity)| graph.tagged(group.0).nth(program.tuning.least_matched - 1).is_some();
        self.claims_on(program, node).into_iter().flat_map(tags).filter(is_large).collect()
    }

    /// The nodes that each take a place for the member, and why they compete. Several have a tag in common.
    pub(super) fn competitors(
        &self,
        program: &Program,
        member: NodeId,
        scarcity: Scarcity,
    ) -> Vec<(NodeId, Vec<Reason>)> {
        let (graph, entry) = (&self.graph, &self.graph[member]);
        let along = |link: Link| graph.edges(member).filter(move |edge: &Edge| program.links.is_sub(edge.link, link));
        match scarcity {
            Scarcity::Identity => vec![(member, Vec::new())],
            Scarcity::Limit(limit, bound) => {
                let with_reasons = |edge: Edge| {
                    Some((edge.to, vec![edge.reason, entry.label.why(bound.filler)?, graph[edge.to].label.get(limit)?]))
                };
                let mut all: Vec<(NodeId, Vec<Reason>)> =
                    along(bound.link.inverse()).filter_map(with_reasons).collect();
                let mut children = all.iter().filter(|it| graph.is_child(member, it.0));
                match children.find_map(|it| graph[it.0].tags.entries().first()) {
                    Some(&(tag, _)) => {
                        all.sort_by_key(|it| it.0);
                        all.dedup_by_key(|it| it.0);
                        all.retain(|it| graph[it.0].tags.get(tag).is_some());
                        all.iter_mut().for_each(|(node, reasons)| reasons.extend(graph[*node].tags.get(tag)));
                    }
                    None => all.truncate(1),
                }
                all
            }
            Scarcity::Key(class, link) => Vec::from_iter(along(link).next().and_then(|edge| {
                Some((edge.to, vec![edge.reason, entry.label.why(class)?, entry.label.get(program.rules.named?)?]))
            })),
        }
    }

    pub(super) fn open_enumeration(&self, program: &Program, node: NodeId) -> Option<Concept> {
        let mut unions = self.graph[node].unions.iter().copied();
        unions.find(|&union| program[union].is_enumeration && self.is_open(program, node, union))
    }

    /// The places of a node with an open enumeration are its members' nodes. Any other node is its own place.
    pub(super) fn members_for(
        &mut self,
        program: &Program,
        node: NodeId,
        scarcity: Scarcity,
    ) -> Option<Options<NodeId>> {
        let mut options = Options { node, places: vec![(usize::MAX, node)], reasons: Vec::new() };
        if let Some(union) = self.open_enumeration(program, node) {
            options.reasons.extend(self.graph[node].label.get(union));
            options.places.clear();
            for (position, &member) in program.disjuncts(union).iter().enumerate() {
                if let Some(why) = self.graph[node].knows(!member) {
                    options.reasons.push(why);
                    continue;
                }
                let Action::Be(nominal) = program[member].action else { return None };
                let (place, identity) = self.find_home(nominal)?;
                options.places.push((position, place));
                options.reasons.push(identity);
            }
        }
        if let Scarcity::Key(..) = scarcity {
            for &(_, place) in &options.places {
                options.reasons.push(self.graph[place].label.get(program.rules.named?)?);
            }
        }
        Some(options)
    }

    pub(super) fn match_group<P: Eq + Hash>(
        &mut self,
        program: &Program,
        members: Vec<Member>,
        scarcity: Scarcity,
        options: impl Fn(&mut Self, NodeId, Scarcity) -> Step<Option<Options<P>>>,
    ) -> Step {
        let (mut numbers, mut all, mut wants) = (FxHashMap::<P, usize>::default(), Vec::new(), Vec::new());
        for (member, differences) in members {
            for (node, why) in self.competitors(program, member, scarcity) {
                let Some(Options { node, places, mut reasons }) = options(self, node, scarcity)? else { continue };
                self.work.spend(1 + places.len())?;
                reasons.extend(why.iter().chain(&differences));
                let (positions, places): (Vec<usize>, Vec<P>) = places.into_iter().unzip();
                let number = |place: P| {
                    let next = numbers.len();
                    *numbers.entry(place).or_insert(next)
                };
                wants.push((1, places.into_iter().map(number).collect::<Vec<usize>>()));
                all.push((node, positions, reasons));
            }
        }
        let capacity = if let Scarcity::Limit(_, bound) = scarcity { bound.count } else { 1 };
        let mut matching = Matching::new(&wants, vec![capacity.into(); numbers.len()]);
        let outcome = matching.complete();
        self.work.spend(matching.work)?;
        if let Err(too_many) = outcome {
            let mut reasons: Vec<Reason> = too_many.into_iter().flat_map(|member| &all[member].2).copied().collect();
            sort_unique(&mut reasons);
            return self.clash(reasons);
        }
        for (member, place) in matching.pairs() {
            let (node, ref positions, _) = all[member];
            let position = wants[member].1.iter().position(|&it| it == place).map_or(usize::MAX, |it| positions[it]);
            self.order.matched.insert(node, (position, self.order.clashes));
        }
        Ok(())
    }

    /// Merges two data neighbours that have the same one value. Returns whether there were any.
    pub(super) fn merge_equal_values(&mut self, program: &Program, node: NodeId) -> Step<bool> {
        let mut holders: FxHashMap<&Value, (NodeId, Reason)> = FxHashMap::default();
        let equal = self.graph.edges(node).find_map(|edge| {
            let (set, why) = self.graph[edge.to].values.last().filter(|it| !it.0.is_opaque())?;
            let first = *holders.entry(set.single()?).or_insert((edge.to, *why));
            (first.0 != edge.to).then_some([first, (edge.to, *why)])
        });
        let Some([first, second]) = equal else { return Ok(false) };
        let reason = self.reasons.union(first.1, second.1);
        self.merge(program, first.0, second.0, reason).map(|()| true)
    }

    /// A set with fewer members than the copies of data neighbours that lie within it, unless the ledger has it.
    pub(super) fn too_few_values(
        &mut self,
        node: NodeId,
        copies: impl Iterator<Item = (NodeId, u64)>,
    ) -> Step<Option<ValueSet>> {
        let data = copies.filter(|it| self.graph[it.0].is_data);
        let mut sets: Vec<(ValueSet, u64)> = data.map(|(other, size)| (self.values_of(other).0, size)).collect();
        let total: u64 = sets.iter().map(|it| it.1).sum();
        sets.retain(|it| it.0.count_up_to(total) < total);
        if sets.iter().all(|(set, size)| *size == 1 && set.single().is_some() && !set.is_opaque()) {
            return Ok(None);
        }
        // Each region lies within or outside each set. It comes with the sets that it lies within.
        let mut regions: Vec<(ValueSet, Vec<usize>)> = Vec::new();
        for (position, (set, _)) in sets.iter().enumerate() {
            self.work.spend(16 * regions.len())?;
            let mut uncovered = set.clone();
            for at in 0..regions.len() {
                let (region, mut within) = regions[at].clone();
                if !region.is_disjoint(set)? {
                    uncovered = uncovered.difference(&region)?;
                    regions[at].0 = region.difference(set)?;
                    within.push(position);
                    regions.push((region.intersection(set)?, within));
                }
            }
            regions.push((uncovered, vec![position]));
            regions.retain(|region| !region.0.is_empty());
        }
        let mut wants: Vec<(u64, Vec<usize>)> = sets.iter().map(|it| (it.1, Vec::new())).collect();
        regions.iter().enumerate().for_each(|(at, it)| it.1.iter().for_each(|&set| wants[set].1.push(at)));
        let capacities = regions.iter().map(|region| region.0.count_up_to(total)).collect();
        let Err(too_many) = Matching::new(&wants, capacities).complete() else { return Ok(None) };
        let union = too_many[1..].iter().try_fold(sets[too_many[0]].0.clone(), |all, &it| all.union(&sets[it].0))?;
        for record in &self.graph[node].ledger {
            // Only a set that depends on an unknown datatype can turn up twice.
            if matches!(record, Record::Values(set) if set.is_subset(&union)? && union.is_subset(set)?) {
                debug_assert!(sets.iter().any(|it| it.0.is_opaque()));
                return Ok(None);
            }
        }
        Ok(Some(union))
    }
}
