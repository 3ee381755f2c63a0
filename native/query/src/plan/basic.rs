//! The tables of the basic graph patterns.
//!
//! Where `VALUES` lists what a variable can be, the pattern is matched once for each value, as if that were written
//! in the variable's place.

use indexmap::{IndexMap, IndexSet};
use pincer_reasoner::{Error, Result};
use rustc_hash::FxHashSet;

use super::order::components;
use super::{Planner, Step};
use crate::dictionary::Cell;
use crate::matching::{self, Node, Pattern, Reading};
use crate::syntax::{Slot, TermPattern, TriplePattern, Values};
use crate::table::Table;

/// Beyond this many combinations, a further `VALUES` is only joined afterwards.
const MOST_CASES: usize = 10_000;
const FEW_CASES: usize = 16;

/// Columns of a `VALUES`. A solution of the pattern at hand that agrees with none of its rows is of no use.
#[derive(Clone)]
pub(super) struct Seed<'s> {
    values: &'s Values,
    /// Each with whether it is free of `UNDEF`.
    columns: Vec<(usize, bool)>,
}

impl<'s> Seed<'s> {
    pub(super) fn new(values: &'s Values) -> Self {
        Self { values, columns: (0..values.columns.len()).map(|column| (column, values.is_full(column))).collect() }
    }

    pub(super) fn narrow(seeds: &[Self], is_kept: impl Fn(Slot) -> bool) -> Vec<Self> {
        let narrow = |&Self { values, ref columns }: &Self| {
            let columns =
                Vec::from_iter(columns.iter().copied().filter(|&(column, _)| is_kept(values.columns[column])));
            (!columns.is_empty()).then_some(Self { values, columns })
        };
        seeds.iter().filter_map(narrow).collect()
    }
}

/// The values that some variables get beforehand.
type Case<'s> = Vec<(Slot, &'s TermPattern)>;

impl<'s> Planner<'s, '_> {
    /// Parts that share no variable get a table each, so that their product is never stored.
    pub(super) fn block(&mut self, block: usize, seeds: &[Seed<'s>]) -> Result<Vec<Step<'s>>> {
        let block = &self.syntax.blocks[block];
        let slots = |triple: &TriplePattern| triple.terms().into_iter().filter_map(TermPattern::slot).collect();
        let mut steps = Vec::new();
        for triples in components(&Vec::from_iter(block.triples.iter().map(|triple| (slots(triple), triple)))) {
            steps.push(Step::Join(self.table(&triples, seeds)?));
        }
        for path in &block.paths {
            self.path(path)?;
            // A search from a name costs less than one for each row.
            let has_name = path.ends.iter().any(|end| end.slot().is_none());
            steps.insert(if has_name { 0 } else { steps.len() }, Step::Path(path));
        }
        Ok(steps)
    }

    pub(super) fn table(&mut self, triples: &[&TriplePattern], seeds: &[Seed<'s>]) -> Result<Table> {
        let variables =
            triples.iter().flat_map(|triple| triple.terms()).filter(|it| matches!(it, TermPattern::Variable(_)));
        let columns: IndexSet<Slot> = variables.filter_map(TermPattern::slot).collect();
        columns.iter().for_each(|&slot| _ = self.matched.entry(slot).or_insert(true));
        let cases = self.cases(&columns, seeds);
        let (is_existential, is_repeated) = (self.options.is_existential, cases.len() > FEW_CASES);
        let reading = Reading { source: self.source, is_existential, is_repeated };
        let (mut table, mut faults) = (Table::new(columns.into_iter().collect()), Vec::new());
        for case in &cases {
            match self.add_case(&mut table, triples, case, reading) {
                // The regime gives a variable no value that takes the axiom out of OWL 2 DL.
                Err(fault @ Error::Invalid(_)) => faults.push(fault),
                other => other?,
            }
        }
        // If no values keep it within, the fault is the query's.
        if !faults.is_empty() && faults.len() == cases.len() { Err(faults.swap_remove(0)) } else { Ok(table) }
    }

    /// No solution belongs to two of them.
    fn cases(&mut self, columns: &IndexSet<Slot>, seeds: &[Seed<'s>]) -> Vec<Case<'s>> {
        let (mut cases, mut given) = (vec![Case::new()], FxHashSet::default());
        for seed in seeds {
            let is_open = |slot| columns.contains(&slot) && !given.contains(&slot);
            let Some(seed) = Seed::narrow(std::slice::from_ref(seed), is_open).pop() else { continue };
            let mut own = self.rows(&seed, true);
            if cases.len().min(own.len()) > 1 && cases.len() * own.len() > MOST_CASES {
                own = self.rows(&seed, false);
            }
            given.extend(own.iter().flatten().map(|&(slot, _)| slot));
            cases = cases.iter().flat_map(|case| own.iter().map(move |more| [&case[..], more].concat())).collect();
        }
        cases
    }

    /// The different rows of a seed, without those that name what the ontology lacks. A reserved word is always put
    /// in, since no variable takes it. Anything else is if `takes_all`, and its column has no gaps.
    fn rows(&mut self, seed: &Seed<'s>, takes_all: bool) -> Vec<Case<'s>> {
        let mut rows = IndexMap::new();
        for row in &seed.values.rows {
            let (mut case, mut is_possible) = (Case::new(), true);
            for &(column, is_full) in &seed.columns {
                let Some(term) = &row[column] else { continue };
                let lacking = if let TermPattern::NamedNode(name) = term { Some(name.as_str()) } else { None };
                match lacking.filter(|name| !self.graph.has(name)) {
                    Some(name) if term.reserved().is_none() => {
                        self.graph.meet(name);
                        is_possible = false;
                    }
                    None if !takes_all || !is_full => {}
                    _ => case.push((seed.values.columns[column], term)),
                }
            }
            let key = |&(slot, term): &(Slot, &TermPattern)| {
                (slot, self.data.constant(term).map(|id| self.data.key(slot, id)))
            };
            if is_possible {
                rows.entry(Vec::from_iter(case.iter().map(key))).or_insert(case);
            }
        }
        rows.into_values().collect()
    }

    fn add_case(&mut self, table: &mut Table, triples: &[&TriplePattern], case: &Case, reading: Reading) -> Result<()> {
        self.graph.session.check_limits()?;
        let given = |slot: Slot| case.iter().find(|entry| entry.0 == slot).map(|entry| entry.1);
        let mut triples = Vec::from_iter(triples.iter().copied().cloned());
        for term in triples.iter_mut().flat_map(TriplePattern::terms_mut) {
            if let Some(value) = term.slot().and_then(given) {
                term.clone_from(value);
            }
        }
        let Pattern { atoms, variables } = matching::read(&mut self.graph, &triples, reading)?;
        let rows = matching::join(&mut self.graph, atoms, variables.len());
        let rows = rows.map_err(|error| self.source.locate(error, triples[0].position))?;
        let place = |slot: Slot| variables.iter().position(|&it| it == Some(slot));
        let places = Vec::from_iter(table.columns.iter().map(|&slot| place(slot)));
        let mut cells: Vec<Cell> = table.columns.iter().map(|&slot| self.data.constant(given(slot)?)).collect();
        let mut seen = FxHashSet::default();
        for row in rows.iter() {
            self.graph.session.check_limits()?;
            if row.iter().flatten().any(|&node| self.is_excluded(node)) {
                continue;
            }
            for (cell, &place) in cells.iter_mut().zip(&places) {
                *cell = place.map_or(*cell, |place| row[place].map(|node| self.id(node)));
            }
            // Unnamed things make no further rows.
            if !reading.is_existential || seen.insert(cells.clone()) {
                table.push(cells.iter().copied())?;
            }
        }
        Ok(())
    }

    pub(super) fn is_excluded(&self, node: Node) -> bool {
        self.options.excludes_trivial && node.is_trivial(self.graph.session.terms())
    }
}
