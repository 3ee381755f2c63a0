//! Decides a node's cardinalities as an integer problem, after Faddoul and Haarslev, *Algebraic Tableau Reasoning for
//! the Description Logic SHOQ*.
//!
//! Where the solution needs a kind of successor that has no proxy, making one is a choice. If that clashes, its
//! negation forbids the kind, and the problem is solved again. With no solution the node clashes, once all that was
//! assumed of the fixed neighbours has been settled by further choices.
//!
//! Copies of a proxy cannot be told apart by anything outside: they share the node as their parent, and if a root
//! counts one of them or a descendant, nominal introduction has made that a root, and so fixed.

use pincer_owl::data::ValueSet;
use rustc_hash::FxHashMap;

use super::census::{Census, Kind, Neighbour, Row};
use super::count::may_count;
use super::ledger::{Proposal, Record, RowName};
use super::{Decision, Engine, NodeId, Reason, Step};
use crate::lists::{sort_unique, sorted};
use crate::tableau::integers::{Core, Part, Problem, Solution};
use crate::tableau::program::{Action, Concept, Program};

/// Some rows of a census, as a problem.
struct Group<'a> {
    census: &'a Census,
    rows: &'a [usize],
    problem: Problem,
    /// The proxy of each present part.
    proxies: Vec<usize>,
    /// The position in the ledger of each forbidden part that does not go without saying.
    refutations: Vec<usize>,
}

impl Engine {
    pub(super) fn open_ledger(&mut self, node: NodeId) {
        if !self.graph[node].has_ledger() {
            self.graph.record(node, Record::Opened);
            self.recount_later(node);
        }
    }

    /// Takes one step for the first node that is to count.
    pub(super) fn count(&mut self, program: &Program, node: NodeId) -> Step {
        if self.graph[node].is_active() {
            if self.enforce_escapes(program, node)? || self.merge_equal_values(program, node)? {
                return Ok(());
            }
            let census = Census::take(program, &self.graph, node)?;
            self.work.spend(census.work)?;
            let mut sizes = census.first_sizes();
            for rows in census.violated_groups(&sizes) {
                if let Some(decision) = self.solve_group(program, &census, &rows, &mut sizes)? {
                    if let RowName::Concept(concept) = census.rows[rows[rows.len() - 1]].name {
                        self.order.note_choice(concept);
                    }
                    return if self.block_path(program, node)? { Ok(()) } else { self.decide(program, decision) };
                }
            }
            debug_assert!(census.violated_groups(&sizes).is_empty());
            let copies = census.proxies.iter().map(|proxy| proxy.node).zip(sizes).filter(|copies| copies.1 > 0);
            let copies: Box<[(NodeId, u64)]> = copies.collect();
            let fixed = census.fixed.iter().map(|neighbour| (neighbour.node, 1));
            if let Some(set) = self.too_few_values(node, copies.iter().copied().chain(fixed))? {
                self.graph.record(node, Record::Values(set));
                return Ok(());
            }
            self.graph.record(node, Record::Sizes(copies));
        }
        self.graph.state(node).is_uncounted = false;
        self.agenda.finish_counting();
        Ok(())
    }

    /// Keeps each proposed successor out of the `≤` that it was to escape. Returns whether that took a new fact.
    fn enforce_escapes(&mut self, program: &Program, node: NodeId) -> Step<bool> {
        self.work.add(self.graph[node].ledger.len() / 4);
        for position in 0..self.graph[node].ledger.len() {
            if let Record::Escapes(successor, limit, reason) = self.graph[node].ledger[position] {
                self.escape(program, node, successor, limit, reason, false)?;
            }
        }
        Ok(!self.agenda.to_propagate.is_empty())
    }

    /// Denies the filler if an edge brings the successor under the `≤`. Unless eager, only if it may count.
    fn escape(
        &mut self,
        program: &Program,
        node: NodeId,
        successor: NodeId,
        limit: Concept,
        claim: Reason,
        is_eager: bool,
    ) -> Step {
        let Action::AtMost(bound, trigger) = program[limit].action else { return Ok(()) };
        let (successor, merges) = self.resolve(successor);
        let entry = &self.graph[successor];
        let edge = self.graph.edges_between(node, successor).find(|it| program.links.is_sub(it.link, bound.link));
        let Some(edge) = edge.filter(|_| entry.is_live() && (is_eager || may_count(entry, bound, trigger))) else {
            return Ok(());
        };
        let reason = self.reasons.all([claim, merges, edge.reason]);
        self.add_filler(node, successor, !bound.filler, reason)
    }

    /// Sets the sizes of the group's proxies, or names the choice that has to come first.
    fn solve_group(
        &mut self,
        program: &Program,
        census: &Census,
        rows: &[usize],
        sizes: &mut [u64],
    ) -> Step<Option<Decision>> {
        if let Some(&exceeded) = rows.iter().find(|&&row| !census.rows[row].is_demand() && census.rest[row] < 0) {
            return self.refute_rows(program, census, &[exceeded], &[]).map(Some);
        }
        let group = self.group(program, census, rows, true);
        if group.refutations.len() > program.tuning.few_refutations
            && let Some(part) = group.shorter_than_refuted(program.tuning.few_refutations)
        {
            return Ok(Some(group.proposal(&part)));
        }
        let core = match group.problem.solve(&program.tuning, &self.work.meter)? {
            Solution::Sizes(solution) => {
                if let Some((part, _)) = solution.iter().find(|(part, _)| group.proxy_for(part).is_none()) {
                    return Ok(Some(group.proposal(part)));
                }
                group.proxies.iter().for_each(|&proxy| sizes[proxy] = 0);
                solution
                    .iter()
                    .for_each(|(part, size)| group.proxy_for(part).into_iter().for_each(|it| sizes[it] += size));
                return Ok(None);
            }
            Solution::Infeasible(core) => core,
        };
        // If the numbers fail whatever the fixed neighbours are, no choice among those need be tried.
        if census.fixed.iter().any(|neighbour| rows.iter().any(|&row| neighbour.is_taken_by(row))) {
            let free = self.group(program, census, rows, false);
            match free.problem.solve(&program.tuning, &self.work.meter)? {
                Solution::Infeasible(core) => {
                    let (rows, refutations) = free.explain(&core);
                    let reasons = self.reasons_of(census, &rows, &refutations);
                    return self.clash(reasons);
                }
                Solution::Sizes(solution) => {
                    let is_untried = |part: &&Part| free.proxy_for(part).is_none() && group.problem.allows(part);
                    if let Some(part) = solution.iter().map(|it| &it.0).find(is_untried) {
                        return Ok(Some(free.proposal(part)));
                    }
                }
            }
        }
        let (rows, refutations) = group.explain(&core);
        self.refute_rows(program, census, &rows, &refutations).map(Some)
    }

    /// Without the fixed neighbours the problem is a relaxation: any of them may be one of the successors.
    fn group<'a>(&self, program: &Program, census: &'a Census, rows: &'a [usize], has_fixed: bool) -> Group<'a> {
        let demands = rows.partition_point(|&row| census.rows[row].is_demand());
        let bound =
            |&row: &usize| if has_fixed { census.rest[row].max(0).unsigned_abs() } else { census.rows[row].count };
        let part = |test: &dyn Fn(usize) -> bool| {
            let mut part = Part::with_capacity(rows.len());
            part.extend((0..rows.len()).filter(|&at| test(at)));
            part
        };
        let pair = |both: [usize; 2]| {
            let mut part = Part::with_capacity(rows.len());
            part.extend(both);
            part
        };
        let places: FxHashMap<RowName, usize> =
            rows.iter().enumerate().map(|(at, &row)| (census.rows[row].name, at)).collect();
        let (mut forbidden, mut refutations, mut exposed) = (Vec::new(), Vec::new(), Vec::new());
        for (position, record) in self.graph[census.node].ledger.iter().enumerate() {
            if let Record::Refuted(proposal, _) = record
                && (has_fixed || proposal.apart_from.is_empty())
                && let Some(places) = proposal.rows.iter().map(|name| places.get(name)).collect::<Option<Vec<&usize>>>()
            {
                forbidden.push(part(&|at| places.contains(&&at)));
                refutations.push(position);
            }
        }
        let mut told: Vec<(Concept, usize)> = Vec::new();
        for demand in 0..demands {
            let Kind::AtLeast(own) = census.rows[rows[demand]].kind else { unreachable!("the demands come first") };
            exposed.push(part(&|at| at >= demands && census.rows[rows[at]].covers(program, own.link)));
            let subsumers = program.told_subsumers(own.filler);
            let is_inescapable = |&limit: &usize| match census.rows[rows[limit]].kind {
                Kind::AtMost(bound, _) => subsumers.binary_search(&bound.filler).is_ok(),
                _ => false,
            };
            forbidden.extend(exposed[demand].ones().filter(is_inescapable).map(|limit| pair([demand, limit])));
            told.extend(subsumers.into_iter().map(|concept| (concept, demand)));
        }
        forbidden.extend(contradicting(told).into_iter().map(pair));
        let is_member =
            |&proxy: &usize| census.proxies[proxy].rows.first().is_some_and(|row| rows.binary_search(row).is_ok());
        let proxies: Vec<usize> = (0..census.proxies.len()).filter(is_member).collect();
        let present = proxies.iter().map(|&it| part(&|at| census.proxies[it].is_taken_by(rows[at]) == (at < demands)));
        let [demands, limits] = [&rows[..demands], &rows[demands..]].map(|rows| rows.iter().map(bound).collect());
        let problem = Problem { demands, limits, exposed, present: present.collect(), forbidden };
        Group { census, rows, problem, proxies, refutations }
    }

    fn reasons_of(&self, census: &Census, rows: &[usize], refutations: &[usize]) -> Vec<Reason> {
        let entry = &self.graph[census.node];
        let refuting = refutations
            .iter()
            .map(|&at| if let Record::Refuted(_, why) = entry.ledger[at] { why } else { Reason::NONE });
        rows.iter().map(|&row| census.rows[row].reason).chain(refuting).chain([entry.reason]).collect()
    }

    /// The rows have no solution if the fixed neighbours differ, count wherever they may, and serve no further demand.
    /// Names a choice for the first of these assumptions that is open; with none open it is a clash.
    fn refute_rows(
        &mut self,
        program: &Program,
        census: &Census,
        rows: &[usize],
        refutations: &[usize],
    ) -> Step<Decision> {
        let mut reasons = self.reasons_of(census, rows, refutations);
        let mut shunned = Vec::new();
        for &position in refutations {
            if let Record::Refuted(proposal, _) = &self.graph[census.node].ledger[position] {
                shunned.extend(proposal.apart_from.iter());
            }
        }
        sort_unique(&mut shunned);
        for node in &mut shunned {
            let (live, merges) = self.resolve(*node);
            *node = live;
            reasons.extend([merges, self.graph[live].reason]);
        }
        sort_unique(&mut shunned);
        // Any other fixed neighbour can pass for one of the successors.
        let (demands, limits) = rows.split_at(rows.partition_point(|&row| census.rows[row].is_demand()));
        let matters =
            |it: &&Neighbour| shunned.binary_search(&it.node).is_ok() || limits.iter().any(|&row| it.is_taken_by(row));
        let fixed: Vec<&Neighbour> = census.fixed.iter().filter(matters).collect();
        for &row in rows {
            let is_demand = demands.contains(&row);
            for &neighbour in fixed.iter().filter(|neighbour| neighbour.is_taken_by(row) != is_demand) {
                match self.settle_reading(program, census.node, &census.rows[row], neighbour)? {
                    Ok(found) => reasons.extend(found),
                    Err(decision) => return Ok(decision),
                }
            }
        }
        for &row in limits {
            let mut counted: Vec<NodeId> = fixed.iter().filter(|it| it.is_taken_by(row)).map(|it| it.node).collect();
            if let Some(decision) = self.tell_apart(program, &mut counted, usize::MAX, &mut reasons)? {
                return Ok(decision);
            }
        }
        sort_unique(&mut reasons);
        self.clash(reasons)
    }

    /// Why a fixed neighbour does not serve a demand, or does count for a limit; or the choice that it is otherwise.
    fn settle_reading(
        &self,
        program: &Program,
        node: NodeId,
        row: &Row,
        fixed: &Neighbour,
    ) -> Step<Result<[Reason; 2], Decision>> {
        let (other, entry) = (fixed.node, &self.graph[fixed.node]);
        let edge = fixed.edges.iter().find(|edge| row.covers(program, edge.link)).map_or(Reason::NONE, |it| it.reason);
        let (why, otherwise) = match row.kind {
            Kind::AtLeast(bound) if bound.link.is_data() != entry.is_data => return Ok(Ok([entry.reason; 2])),
            Kind::AtLeast(bound) if !entry.label.holds(bound.filler) => {
                return Ok(entry
                    .knows(!bound.filler)
                    .map(|why| [why; 2])
                    .ok_or(Decision::Disjunct(other, bound.filler)));
            }
            Kind::AtLeast(bound) => {
                let denial = self.graph[node].ledger.iter().find_map(|record| match *record {
                    Record::Unrelated(link, to, why) if (link, to) == (bound.link, other) => Some(why),
                    _ => None,
                });
                (denial, Decision::Related(node, bound.link, other))
            }
            Kind::AtMost(bound, trigger) => {
                let by_trigger = || entry.label.why(trigger.concept).filter(|_| trigger.is_exact);
                (entry.label.why(bound.filler).or_else(by_trigger), Decision::Holds(other, !bound.filler))
            }
            Kind::Enumeration(union) => return Ok(Ok([edge, entry.label.get(union).unwrap_or(Reason::NONE)])),
            Kind::Values(ref set) => {
                let (own, why) = self.values_of(other);
                (own.is_subset(set)?.then_some(why), Decision::Within(other, Box::new(set.complement()?)))
            }
        };
        Ok(why.map(|why| [edge, why]).ok_or(otherwise))
    }

    /// Makes the successor of a proposal. Each claim has a reason of its own, so that a clash shows which took part.
    pub(super) fn add_proposed(
        &mut self,
        program: &Program,
        node: NodeId,
        proposal: &Proposal,
        choice: Reason,
    ) -> Step {
        let choice = self.reasons.union(choice, self.graph[node].reason);
        let claims: Vec<Reason> = (0..=proposal.rows.len()).map(|claim| self.reasons.claim(claim, choice)).collect();
        let action =
            |name: &RowName| if let RowName::Concept(it) = *name { &program[it].action } else { &Action::None };
        let Action::AtLeast(first) = *action(&proposal.rows[0]) else { unreachable!("a proposal serves a demand") };
        let successor = self.add_successor(program, node, first, choice, claims[0])?;
        for (name, &claim) in proposal.rows.iter().zip(&claims).skip(1) {
            let claim = self.reasons.union(claim, self.graph[successor].reason);
            match (*name, action(name)) {
                (_, Action::AtLeast(bound)) => {
                    self.add_filler(node, successor, bound.filler, claim)?;
                    self.connect(program, node, bound.link, successor, claim)?;
                }
                (RowName::Concept(limit), Action::AtMost(..)) => {
                    self.graph.record(node, Record::Escapes(successor, limit, claim));
                    self.escape(program, node, successor, limit, claim, true)?;
                }
                (RowName::Concept(union), _) => self.add_passive(successor, !union, claim)?,
                (RowName::Values(position), _) => {
                    let Record::Values(set) = &self.graph[node].ledger[position] else { unreachable!("rows stay") };
                    let outside: ValueSet = set.complement()?;
                    self.restrict(program, successor, &outside, claim)?;
                }
            }
        }
        let apart = claims[proposal.rows.len()];
        for &other in proposal.apart_from.iter() {
            if self.homes.is_early(other) && !first.link.is_data() {
                // It stands for `other` only because that is this individual.
                let reason = self.reasons.union(apart, Reason::GIVEN);
                self.deny(program, successor, self.graph[other].origin, reason)?;
            } else if self.graph[other].is_data == first.link.is_data() {
                self.separate(&[successor, other], apart)?;
            }
        }
        Ok(())
    }
}

/// From the concepts that each demand brings, the pairs of demands that bring a concept and its negation.
fn contradicting(mut told: Vec<(Concept, usize)>) -> Vec<[usize; 2]> {
    told.sort_unstable();
    let mut pairs = Vec::new();
    for both_ways in told.chunk_by(|first, second| first.0.positive() == second.0.positive()) {
        let (having, lacking) = both_ways.split_at(both_ways.partition_point(|it| !it.0.is_negated()));
        pairs
            .extend(having.iter().flat_map(|one| lacking.iter().map(|other| [one.1.min(other.1), one.1.max(other.1)])));
    }
    sorted(pairs)
}

impl Group<'_> {
    /// A proxy that favours all that the part does.
    fn proxy_for(&self, part: &Part) -> Option<usize> {
        self.problem.present.iter().position(|present| part.is_subset(present)).map(|position| self.proxies[position])
    }

    /// A refuted part without one of its rows, if that is untried. A clash rests on whichever claims came first, not on
    /// the fewest, and the solutions would otherwise go through all subsets of the needless ones. Only the last part
    /// and the `first` few have not had their turn.
    fn shorter_than_refuted(&self, first: usize) -> Option<Part> {
        let refuted = &self.problem.forbidden[..self.refutations.len()];
        let without = |part: &Part, row: usize| {
            let mut part = part.clone();
            part.remove(row);
            part
        };
        let is_usable = |part: &Part| self.problem.serves_a_demand(part) && self.problem.allows(part);
        let parts = refuted.last().into_iter().chain(refuted.iter().take(first));
        let mut shorter = parts.flat_map(|part| part.ones().rev().map(|row| without(part, row)));
        shorter.find(|part| is_usable(part) && self.proxy_for(part).is_none())
    }

    fn proposal(&self, part: &Part) -> Decision {
        let rows = part.ones().map(|at| self.census.rows[self.rows[at]].name).collect();
        let apart_from = self.census.fixed.iter().map(|neighbour| neighbour.node).collect();
        Decision::Successor(self.census.node, Box::new(Proposal { rows, apart_from }))
    }

    /// A core as rows of the census and positions in the ledger.
    fn explain(&self, core: &Core) -> (Vec<usize>, Vec<usize>) {
        let refutations = core.forbidden.ones().filter_map(|position| self.refutations.get(position));
        (core.rows.ones().map(|at| self.rows[at]).collect(), refutations.copied().collect())
    }
}
