//! How many successors of each kind a node needs: an integer problem with exponentially many columns.
//!
//! A *row* is a demand `≥ n` or a limit `≤ n`. A *part* is a kind of successor, given by the rows that it *favours*:
//! the demands that it serves, and the limits that it escapes. Any part is allowed unless it includes a forbidden one.
//!
//! The simplex method asks for parts as it needs them, as in Vlasenko, Haarslev and Jaumard, *Pushing the Boundaries of
//! Reasoning About Qualified Cardinality Restrictions*. A fractional solution is split on how many successors favour
//! some set of rows, so the search depends on the size of the numbers only through such splits. A
//! problem of many rows comes to that only in part, if at all: see [`greedy`].

mod greedy;
mod price;
mod simplex;
mod singly;

use fixedbitset::FixedBitSet;
use pincer_owl::descend;

use self::simplex::{Inequality, Relaxation, Simplex};
use crate::Result;
use crate::meter::Meter;
use crate::tuning::Tuning;

/// The rows that a kind of successor favours.
pub(super) type Part = FixedBitSet;

/// The demands are the first rows, and the limits follow.
pub(super) struct Problem {
    pub(super) demands: Vec<u64>,
    pub(super) limits: Vec<u64>,
    /// By demand: the limits that can count a successor made for it.
    pub(super) exposed: Vec<Part>,
    /// The parts that have a successor already. They are used first.
    pub(super) present: Vec<Part>,
    pub(super) forbidden: Vec<Part>,
}

/// The rows and the positions of the forbidden parts that leave no solution.
#[derive(Debug, Default)]
pub(super) struct Core {
    pub(super) rows: FixedBitSet,
    pub(super) forbidden: FixedBitSet,
}

/// Each part serves some demand, and has a size above 0.
type Sizes = Vec<(Part, u64)>;

pub(super) enum Solution {
    Sizes(Sizes),
    Infeasible(Core),
}

impl Problem {
    fn rows(&self) -> usize {
        self.demands.len() + self.limits.len()
    }

    fn part(&self, rows: impl IntoIterator<Item = usize>) -> Part {
        let mut part = Part::with_capacity(self.rows());
        part.extend(rows);
        part
    }

    /// What a successor that is not there would favour.
    fn nobody(&self) -> Part {
        self.part(self.demands.len()..self.rows())
    }

    pub(super) fn solve(&self, tuning: &Tuning, meter: &Meter) -> Result<Solution> {
        if self.rows() > tuning.few_rows { greedy::solve(self, tuning, meter) } else { self.search(meter) }
    }

    fn search(&self, meter: &Meter) -> Result<Solution> {
        let inequality = |(row, &bound): (usize, &u64)| {
            let is_demand = row < self.demands.len();
            Inequality { rows: self.part([row]), counts_favouring: is_demand, is_lower: is_demand, bound }
        };
        let inequalities = self.demands.iter().chain(&self.limits).enumerate().map(inequality).collect();
        let (parts, core) = (self.present.clone(), Core::default());
        let mut search = Search { problem: self, meter, inequalities, parts, core };
        Ok(search.run()?.map_or(Solution::Infeasible(search.core), Solution::Sizes))
    }

    /// By row, the number of a demand or a limit.
    fn numbers(&self) -> Vec<u64> {
        [&self.demands[..], &self.limits].concat()
    }

    pub(super) fn serves_a_demand(&self, part: &Part) -> bool {
        part.contains_any_in_range(..self.demands.len())
    }

    pub(super) fn allows(&self, part: &Part) -> bool {
        !self.forbidden.iter().any(|rows| rows.is_subset(part))
    }

    fn is_within_limits(&self, sizes: &[(Part, u64)]) -> bool {
        let counted = |row: usize| sizes.iter().filter(|(part, _)| !part[row]).map(|(_, size)| size).sum::<u64>();
        (self.demands.len()..).zip(&self.limits).all(|(row, &limit)| counted(row) <= limit)
    }
}

/// Branch and price.
struct Search<'a> {
    problem: &'a Problem,
    meter: &'a Meter,
    /// One for each row; then, once there are splits, a bound on the total and the splits.
    inequalities: Vec<Inequality>,
    parts: Vec<Part>,
    core: Core,
}

impl Search<'_> {
    fn run(&mut self) -> Result<Option<Sizes>> {
        let problem = self.problem;
        let (sizes, denominator) = match Simplex::new(&self.inequalities).solve(problem, &mut self.parts, self.meter)? {
            Relaxation::Feasible { sizes, denominator } => (sizes, denominator),
            Relaxation::Infeasible { inequalities, forbidden } => {
                self.core.forbidden.union_with(&forbidden);
                self.core.rows.extend(inequalities.iter().copied().filter(|&used| used < problem.rows()));
                // The bound on the total rests on all demands, and so does a split, for it counts only parts that serve
                // one.
                if inequalities.iter().any(|&used| used >= problem.rows()) {
                    self.core.rows.extend(0..problem.demands.len());
                }
                return Ok(None);
            }
        };
        let serving = sizes.iter().filter(|&&(part, _)| problem.serves_a_demand(&self.parts[part]));
        let rounded: Sizes =
            serving.map(|&(part, size)| (self.parts[part].clone(), size.div_ceil(denominator) as u64)).collect();
        if problem.is_within_limits(&rounded) {
            return Ok(Some(rounded));
        }
        if self.inequalities.len() == problem.rows() {
            // A least solution has no more successors than all demands together, so the splits come to an end.
            let bound = problem.demands.iter().sum();
            self.inequalities.push(Inequality {
                rows: problem.part([]),
                counts_favouring: true,
                is_lower: false,
                bound,
            });
        }
        let (rows, below) = self.split(&sizes, denominator);
        for (is_lower, bound) in [(true, below + 1), (false, below)] {
            self.inequalities.push(Inequality { rows: rows.clone(), counts_favouring: true, is_lower, bound });
            let found = descend(|| self.run())?;
            self.inequalities.pop();
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// A set of rows that a fractional number of successors favour, and that number rounded down. A split can just move
    /// the fraction elsewhere, so a whole part and a least such set take turns.
    fn split(&self, sizes: &[(usize, u128)], denominator: u128) -> (Part, u64) {
        let total = |rows: &Part| -> u128 {
            sizes.iter().filter(|&&(part, _)| rows.is_subset(&self.parts[part])).map(|(_, size)| size).sum()
        };
        let fractional = sizes.iter().filter(|(_, size)| size % denominator != 0).map(|&(part, _)| &self.parts[part]);
        // No other part of fractional size includes the largest.
        let mut rows = fractional.max_by_key(|part| part.count_ones(..)).expect("whole sizes are a solution").clone();
        let is_least = (self.inequalities.len() - self.problem.rows()).is_multiple_of(2);
        for row in rows.clone().ones().filter(|_| is_least) {
            rows.remove(row);
            rows.set(row, total(&rows) % denominator == 0);
        }
        debug_assert!(total(&rows) % denominator != 0);
        let below = (total(&rows) / denominator) as u64;
        (rows, below)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Control;

    fn problem(demands: &[u64], limits: &[u64], forbidden: &[Vec<usize>]) -> Problem {
        let (demands, limits) = (demands.to_vec(), limits.to_vec());
        let mut problem = Problem { demands, limits, exposed: Vec::new(), present: Vec::new(), forbidden: Vec::new() };
        problem.exposed = vec![problem.part(problem.demands.len()..problem.rows()); problem.demands.len()];
        problem.forbidden = forbidden.iter().map(|rows| problem.part(rows.iter().copied())).collect();
        problem
    }

    /// By the simplex method alone, or greedily with it, or greedily with single successors.
    fn solve(problem: &Problem, way: u64) -> Solution {
        let (few_rows, most_placed) = [(99, 0), (0, 0), (0, 99)][way as usize];
        problem.solve(&Tuning { few_rows, most_placed, ..Tuning::SHIPPED }, &Meter::new(Control::default())).unwrap()
    }

    /// Tries every successor for the first demand that is left.
    fn has_solution(demands: &[u64], limits: &[u64], forbidden: &[Vec<usize>]) -> bool {
        let Some(open) = demands.iter().position(|&demand| demand > 0) else { return true };
        (0..1_u32 << (demands.len() + limits.len())).any(|bits| {
            let has = |row: usize| bits >> row & 1 == 1;
            let rest =
                limits.iter().enumerate().map(|(it, limit)| limit.checked_sub((!has(demands.len() + it)).into()));
            let left = Vec::from_iter(demands.iter().enumerate().map(|(it, n)| n.saturating_sub(has(it).into())));
            has(open)
                && !forbidden.iter().any(|rows| rows.iter().all(|&row| has(row)))
                && rest.collect::<Option<Vec<u64>>>().is_some_and(|rest| has_solution(&left, &rest, forbidden))
        })
    }

    #[test]
    fn solutions_and_cores_agree_with_trying_everything() {
        for (seed, way) in (0..1500).flat_map(|seed| (0..3).map(move |way| (seed, way))) {
            let mut random = fastrand::Rng::with_seed(seed);
            let [demands, limits] = [3, 2].map(|count| Vec::from_iter((0..count).map(|_| random.u64(..3))));
            let mut rows = || Vec::from_iter((0..random.usize(2..4)).map(|_| random.usize(..5)));
            let forbidden: Vec<Vec<usize>> = (0..seed % 7).map(|_| rows()).collect();
            let problem = problem(&demands, &limits, &forbidden);
            match solve(&problem, way) {
                Solution::Sizes(sizes) => {
                    let served = |row: usize| sizes.iter().filter(|it| it.0[row]).map(|it| it.1).sum::<u64>();
                    assert!(problem.is_within_limits(&sizes) && (0..3).all(|row| served(row) >= demands[row]));
                    assert!(sizes.iter().all(|it| problem.forbidden.iter().all(|rows| !rows.is_subset(&it.0))));
                }
                Solution::Infeasible(core) => {
                    let demands = Vec::from_iter((0..3).map(|row| if core.rows[row] { demands[row] } else { 0 }));
                    let limits = Vec::from_iter((0..2).map(|row| if core.rows[3 + row] { limits[row] } else { 9 }));
                    let forbidden = Vec::from_iter(core.forbidden.ones().map(|position| forbidden[position].clone()));
                    assert!(!has_solution(&demands, &limits, &forbidden), "seed {seed}");
                }
            }
        }
    }

    /// Each successor serves two of three demands at most, and is counted by the limits of those two.
    #[test]
    fn an_odd_total_has_only_a_fractional_solution() {
        let mut forbidden = vec![vec![0, 1, 2], vec![0, 3], vec![1, 4], vec![2, 5]];
        forbidden.extend([vec![0, 4, 5], vec![1, 3, 5], vec![2, 3, 4], vec![0, 1, 2, 3]]);
        for (count, is_feasible) in [(1_000_000, true), (1_000_001, false)] {
            let mut forbidden = forbidden.clone();
            forbidden.extend([vec![0, 6], vec![1, 6], vec![2, 6]]);
            let solution = solve(&problem(&[count; 3], &[count, count, count, 3 * count], &forbidden), 0);
            assert_eq!(matches!(solution, Solution::Sizes(_)), is_feasible);
        }
    }
}
