//! Solves a problem of small numbers by placing one successor at a time. Where few successors must serve many demands
//! that is colouring a graph, of which fractions tell little.

use pincer_owl::descend;

use super::{Core, Part, Problem, Solution};
use crate::Result;
use crate::meter::Meter;
use crate::tuning::Tuning;

struct Placing<'a> {
    problem: &'a Problem,
    /// The demands, in the order in which they are met.
    order: &'a [usize],
    successors: Vec<Part>,
    /// By row: how many successors a demand still needs, or a limit still allows.
    left: Vec<u64>,
    core: Core,
    steps_left: usize,
}

/// `None` if the numbers are too large, or it takes too many steps.
pub(super) fn solve(problem: &Problem, order: &[usize], tuning: &Tuning, meter: &Meter) -> Result<Option<Solution>> {
    if problem.demands.iter().sum::<u64>() > tuning.most_placed {
        return Ok(None);
    }
    let (left, steps_left) = (problem.numbers(), tuning.most_placing_steps);
    let mut placing = Placing { problem, order, successors: Vec::new(), left, core: Core::default(), steps_left };
    let is_solved = placing.place(0, 0);
    meter.charge((steps_left - placing.steps_left) * (1 + problem.forbidden.len() / 16))?;
    Ok(is_solved.map(|is_solved| match is_solved {
        true => Solution::Sizes(placing.successors.into_iter().map(|part| (part, 1)).collect()),
        false => Solution::Infeasible(placing.core),
    }))
}

impl Placing<'_> {
    /// Meets the demands from a position in the order on; the first of them by successors from `first` on.
    /// `None` if the steps run out.
    fn place(&mut self, position: usize, first: usize) -> Option<bool> {
        let Some(&demand) = self.order.get(position) else { return Some(true) };
        if self.left[demand] == 0 {
            return self.place(position + 1, 0);
        }
        self.core.rows.grow_and_insert(demand);
        self.left[demand] -= 1;
        let count = self.successors.len();
        for successor in first..=count {
            if successor == count {
                self.successors.push(self.problem.nobody());
            } else if self.successors[first..successor].contains(&self.successors[successor]) {
                continue;
            }
            self.successors[successor].insert(demand);
            if descend(|| self.repair(position, successor))? {
                return Some(true);
            }
            self.successors[successor].remove(demand);
        }
        self.successors.pop();
        self.left[demand] += 1;
        Some(false)
    }

    /// Brings the successor under limits until its part is allowed, in each way, and goes on placing.
    fn repair(&mut self, position: usize, successor: usize) -> Option<bool> {
        let problem = self.problem;
        self.steps_left = self.steps_left.checked_sub(1)?;
        let Some(at) = problem.forbidden.iter().position(|rows| rows.is_subset(&self.successors[successor])) else {
            return self.place(position, successor + 1);
        };
        self.core.forbidden.grow_and_insert(at);
        for limit in problem.forbidden[at].ones().filter(|&row| row >= problem.demands.len()) {
            if self.left[limit] == 0 {
                self.core.rows.grow_and_insert(limit);
                continue;
            }
            self.left[limit] -= 1;
            self.successors[successor].remove(limit);
            if self.repair(position, successor)? {
                return Some(true);
            }
            self.successors[successor].insert(limit);
            self.left[limit] += 1;
        }
        Some(false)
    }
}
