//! Finds an allowed part that lowers the shortfall, by branch and bound over the rows that it may favour.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use pincer_owl::descend;

use super::simplex::Inequality;
use super::{Part, Problem};
use crate::Result;
use crate::meter::Meter;

struct Pricing<'a> {
    problem: &'a Problem,
    meter: &'a Meter,
    /// What a part gains by favouring all of some rows, on top of `base`.
    gains: Vec<(&'a Part, i128)>,
    base: i128,
    /// The rows that occur in `gains`, the most rewarding first.
    order: Vec<usize>,
    /// The rows that are chosen, and those together with the undecided ones.
    chosen: Part,
    possible: Part,
    /// The forbidden parts that have cut the search short.
    used: FixedBitSet,
}

/// A part whose gain at these prices is above 0, or else the forbidden parts that rule out every such one.
pub(super) fn best_part(
    problem: &Problem,
    inequalities: &[Inequality],
    prices: &[i128],
    meter: &Meter,
) -> Result<std::result::Result<Part, FixedBitSet>> {
    let priced = || inequalities.iter().zip(prices.iter().copied()).filter(|&(_, price)| price != 0);
    let base = priced().filter(|(it, _)| !it.counts_favouring).map(|(_, price)| price).sum();
    let gains: Vec<(&Part, i128)> =
        priced().map(|(it, price)| (&it.rows, if it.counts_favouring { price } else { -price })).collect();
    let possible = problem.part(gains.iter().flat_map(|(rows, _)| rows.ones()));
    let mut order: Vec<usize> = possible.ones().collect();
    order.sort_by_cached_key(|&row| Reverse(gains.iter().filter(|it| it.0[row]).map(|it| it.1).sum::<i128>()));
    if let Some(position) = problem.forbidden.iter().position(Part::is_clear) {
        return Ok(Err(FixedBitSet::from_iter([position])));
    }
    let (chosen, used) = (problem.part([]), FixedBitSet::with_capacity(problem.forbidden.len()));
    let mut pricing = Pricing { problem, meter, gains, base, order, chosen, possible, used };
    if !pricing.search(0)? {
        return Ok(Err(pricing.used));
    }
    pricing.escape_for_free();
    Ok(Ok(pricing.chosen))
}

impl Pricing<'_> {
    /// The most that any choice among the undecided rows can gain.
    fn bound(&self) -> i128 {
        let is_gained =
            |(rows, gain): &&(&Part, i128)| rows.is_subset(if *gain > 0 { &self.possible } else { &self.chosen });
        self.base + self.gains.iter().filter(is_gained).map(|(_, gain)| gain).sum::<i128>()
    }

    fn violated(&self, row: usize) -> Option<usize> {
        self.problem.forbidden.iter().position(|rows| rows[row] && rows.is_subset(&self.chosen))
    }

    /// Decides the rows from a position on. Leaves them chosen if that gains.
    fn search(&mut self, position: usize) -> Result<bool> {
        self.meter.charge(self.gains.len() + self.problem.forbidden.len() / 4)?;
        if self.bound() <= 0 {
            return Ok(false);
        }
        let Some(&row) = self.order.get(position) else { return Ok(self.serve_a_demand()) };
        self.chosen.insert(row);
        match self.violated(row) {
            Some(forbidden) => self.used.insert(forbidden),
            None if descend(|| self.search(position + 1))? => return Ok(true),
            None => {}
        }
        self.chosen.remove(row);
        self.possible.remove(row);
        let is_found = descend(|| self.search(position + 1))?;
        self.possible.insert(row);
        Ok(is_found)
    }

    /// A part that serves no demand is of no use. Returns whether the part does, if need be one without a price.
    fn serve_a_demand(&mut self) -> bool {
        if self.problem.serves_a_demand(&self.chosen) {
            return true;
        }
        for row in (0..self.problem.demands.len()).filter(|row| !self.order.contains(row)) {
            self.chosen.insert(row);
            let Some(forbidden) = self.violated(row) else { return true };
            self.used.insert(forbidden);
            self.chosen.remove(row);
        }
        false
    }

    /// Also favours the limits without a price that cannot count the part anyway.
    fn escape_for_free(&mut self) {
        let demands = self.problem.demands.len();
        let mut excluded = self.problem.part(self.order.iter().copied());
        self.chosen
            .ones()
            .take_while(|&row| row < demands)
            .for_each(|row| excluded.union_with(&self.problem.exposed[row]));
        for row in (demands..self.problem.rows()).filter(|&row| !excluded[row]) {
            self.chosen.insert(row);
            self.chosen.set(row, self.violated(row).is_none());
        }
    }
}
