//! Solves a problem of many rows. Most hardly bear on each other, so there are very many solutions, and the simplex
//! method would go from one fractional one to the next for long.
//!
//! The demands are met one by one, without going back. One that cannot be met so is *awkward*. The awkward ones alone
//! are then solved by search, and the others start again from that solution. Without one there is none at all.

use super::{Core, Part, Problem, Sizes, Solution, singly};
use crate::Result;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::tuning::Tuning;

struct Greedy<'a> {
    problem: &'a Problem,
    /// By row: the positions of the forbidden parts that have it, and last of those that have no demand.
    forbidden: Lists<usize>,
    /// Those that are allowed: a proxy can be ahead of its clash.
    present: Vec<&'a Part>,
    sizes: Sizes,
    /// By row: how many successors a demand still needs, or a limit still allows.
    left: Vec<u64>,
}

pub(super) fn solve(problem: &Problem, tuning: &Tuning, meter: &Meter) -> Result<Solution> {
    let mut pairs = Vec::new();
    for (at, rows) in problem.forbidden.iter().enumerate() {
        let has_demand = problem.serves_a_demand(rows);
        pairs.extend(rows.ones().chain((!has_demand).then(|| problem.rows())).map(|row| (row, at)));
    }
    let forbidden = Lists::from_pairs(problem.rows() + 1, pairs.into_iter());
    let present = problem.present.iter().filter(|part| problem.allows(part)).collect();
    let mut greedy = Greedy { problem, forbidden, present, sizes: Vec::new(), left: Vec::new() };
    let mut awkward = Vec::new();
    loop {
        greedy.sizes.clear();
        greedy.left = problem.numbers();
        match search_among(problem, &awkward, tuning, meter)? {
            Solution::Sizes(start) => start.into_iter().for_each(|(part, size)| greedy.start_with(&part, size)),
            infeasible => return Ok(infeasible),
        }
        meter.charge(problem.rows() + problem.present.len() + problem.forbidden.len())?;
        let Some(unmet) = greedy.meet_all(!awkward.is_empty()) else {
            debug_assert!(
                problem.is_within_limits(&greedy.sizes) && greedy.sizes.iter().all(|it| problem.allows(&it.0))
            );
            return Ok(Solution::Sizes(greedy.sizes));
        };
        debug_assert!(!awkward.contains(&unmet));
        if let Some(core) = greedy.overcrowding(unmet) {
            return Ok(Solution::Infeasible(core));
        }
        awkward.push(unmet);
    }
}

/// Solves the problem with no demands but these. Their successors escape every limit that they can at will.
fn search_among(problem: &Problem, demands: &[usize], tuning: &Tuning, meter: &Meter) -> Result<Solution> {
    let (mut kept, first_limit) = (problem.part(demands.iter().copied()), problem.demands.len());
    let is_within = |&at: &usize| problem.forbidden[at].ones().all(|row| kept[row] || row >= first_limit);
    let forbidden: Vec<usize> = (0..problem.forbidden.len()).filter(is_within).collect();
    forbidden.iter().for_each(|&at| kept.union_with(&problem.forbidden[at]));
    let rows: Vec<usize> = kept.ones().collect();
    let cut = |part: &Part| {
        let mut cut = Part::with_capacity(rows.len());
        cut.extend((0..rows.len()).filter(|&at| part[rows[at]]));
        cut
    };
    let uncut = |part: &Part| problem.part(part.ones().map(|at| rows[at]));
    // The demand that failed last is the likeliest to fail again.
    let order: Vec<usize> = demands.iter().rev().map(|&demand| kept.count_ones(..demand)).collect();
    let (demands, limits) = rows.split_at(demands.len());
    let smaller = Problem {
        demands: demands.iter().map(|&row| problem.demands[row]).collect(),
        limits: limits.iter().map(|&row| problem.limits[row - first_limit]).collect(),
        exposed: demands.iter().map(|&row| cut(&problem.exposed[row])).collect(),
        present: Vec::new(),
        forbidden: forbidden.iter().map(|&at| cut(&problem.forbidden[at])).collect(),
    };
    let escaped = problem.part((first_limit..problem.rows()).filter(|&row| !kept[row]));
    let placed = singly::solve(&smaller, &order, tuning, meter)?;
    Ok(match placed.map_or_else(|| smaller.search(meter), Ok)? {
        Solution::Sizes(sizes) => Solution::Sizes(sizes.iter().map(|it| (&uncut(&it.0) | &escaped, it.1)).collect()),
        Solution::Infeasible(core) => {
            let forbidden = core.forbidden.ones().map(|at| forbidden[at]).collect();
            Solution::Infeasible(Core { rows: uncut(&core.rows), forbidden })
        }
    })
}

impl Greedy<'_> {
    fn limits(&self) -> std::ops::Range<usize> {
        self.problem.demands.len()..self.problem.rows()
    }

    fn start_with(&mut self, part: &Part, size: u64) {
        let mut part = part.clone();
        self.limits().for_each(|limit| _ = self.favour(&mut part, limit));
        self.count(&self.problem.nobody(), part, size);
    }

    /// Adds a row to a part if that is allowed, and returns whether it is.
    fn favour(&self, part: &mut Part, row: usize) -> bool {
        part.insert(row);
        let is_allowed = !self.forbidden[row].iter().any(|&at| self.problem.forbidden[at].is_subset(part));
        part.set(row, is_allowed);
        is_allowed
    }

    /// Returns the first demand that is not met. Present parts need no new successor but may waste room, so where the
    /// limits are tight two more passes do without them, one in each order.
    fn meet_all(&mut self, is_tight: bool) -> Option<usize> {
        let (start, demands) = ((self.sizes.clone(), self.left.clone()), 0..self.problem.demands.len());
        let unmet = demands.clone().find(|&demand| !self.meet(demand, true))?;
        let mut pass = |order: Vec<usize>| {
            (self.sizes, self.left) = start.clone();
            order.into_iter().all(|demand| self.meet(demand, false))
        };
        let is_met = is_tight && (pass(demands.clone().collect()) || pass(demands.rev().collect()));
        (!is_met).then_some(unmet)
    }

    /// Looks for demands, this one among them, of which no two can share a successor and which together exceed a limit
    /// that none can escape.
    fn overcrowding(&self, demand: usize) -> Option<Core> {
        let problem = self.problem;
        // Each row that is forbidden together with this one alone, with the position of that part.
        let rivals = |row: usize| {
            let pairs = self.forbidden[row].iter().filter(|&&at| problem.forbidden[at].count_ones(..) == 2);
            pairs.filter_map(move |&at| Some((problem.forbidden[at].ones().find(|&other| other != row)?, at)))
        };
        rivals(demand).filter(|(row, _)| self.limits().contains(row)).find_map(|(limit, _)| {
            let mut candidates = problem.part(rivals(limit).map(|(row, _)| row));
            let (mut rows, mut next) = (problem.part([limit]), Some(demand));
            while let Some(member) = next {
                rows.insert(member);
                candidates.intersect_with(&problem.part(rivals(member).map(|(row, _)| row)));
                next = candidates
                    .ones()
                    .take_while(|&row| row < self.limits().start)
                    .max_by_key(|&row| problem.demands[row]);
            }
            let needed: u64 = rows.ones().filter_map(|row| problem.demands.get(row)).sum();
            (needed > problem.limits[limit - self.limits().start]).then(|| {
                let forbidden =
                    rows.ones().flat_map(rivals).filter(|&(other, _)| rows[other]).map(|(_, at)| at).collect();
                Core { rows, forbidden }
            })
        })
    }

    /// Takes parts that are present if it may, and else changes successors. Returns whether that meets the demand.
    fn meet(&mut self, demand: usize, takes_present: bool) -> bool {
        while self.left[demand] > 0 {
            let full = self.problem.part(self.limits().filter(|&it| self.left[it] == 0));
            let present = takes_present.then(|| Some((None, self.best_present(demand, &full)?.clone()))).flatten();
            let Some((source, new)) = present.or_else(|| self.best_change(demand, &full)) else { return false };
            let (old, most) = source.map_or((self.problem.nobody(), u64::MAX), |at| self.sizes[at].clone());
            // The demand, a limit or the source runs out.
            let size = old.difference(&new).map(|limit| self.left[limit]).fold(most.min(self.left[demand]), u64::min);
            source.into_iter().for_each(|at| self.sizes[at].1 -= size);
            self.sizes.retain(|it| it.1 > 0);
            self.count(&old, new, size);
        }
        true
    }

    /// Of the present parts that serve the demand and escape the full limits, the one that serves most open demands.
    fn best_present(&self, demand: usize, full: &Part) -> Option<&Part> {
        let open = self.problem.part((0..self.problem.demands.len()).filter(|&it| self.left[it] > 0));
        let fitting = self.present.iter().copied().filter(|part| part[demand] && full.is_subset(part));
        fitting.max_by_key(|part| (part.intersection_count(&open), part.count_ones(self.limits())))
    }

    /// The change that serves the demand and brings a successor under the fewest limits: the position of its old part,
    /// and its new part. To make a successor is a change of [`Problem::nobody`], which has no position.
    fn best_change(&self, demand: usize, full: &Part) -> Option<(Option<usize>, Part)> {
        let (nobody, others) = (self.problem.nobody(), self.sizes.iter().enumerate().filter(|(_, it)| !it.0[demand]));
        let sources = [(None, &nobody)].into_iter().chain(others.map(|(at, it)| (Some(at), &it.0)));
        let changes = sources.filter_map(|(at, old)| Some((at, old, self.changed(old, demand, full)?)));
        changes.min_by_key(|(_, old, new)| old.difference_count(new)).map(|(at, _, new)| (at, new))
    }

    /// The part with one more demand, and without the limits that it can then no longer escape, unless they are full.
    fn changed(&self, old: &Part, demand: usize, full: &Part) -> Option<Part> {
        let is_losable = |row: &usize| self.limits().contains(row) && !full[*row];
        let mut new = old.clone();
        new.insert(demand);
        let positions = self.forbidden[demand].iter().chain(&self.forbidden[self.problem.rows()]);
        for forbidden in positions.map(|&at| &self.problem.forbidden[at]) {
            if forbidden.is_subset(&new) {
                new.remove(forbidden.ones().filter(is_losable).max_by_key(|&limit| self.left[limit])?);
            }
        }
        Some(new)
    }

    /// Notes that so many successors go from one part to another, which serves no less and escapes no more.
    fn count(&mut self, old: &Part, new: Part, size: u64) {
        old.symmetric_difference(&new).for_each(|row| self.left[row] = self.left[row].saturating_sub(size));
        self.sizes.push((new, size));
    }
}
