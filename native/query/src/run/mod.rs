//! Runs the steps of a plan, one row at a time.
//!
//! A step writes its values into the one row, hands that on, and takes them out again. So only what is sorted, grouped,
//! distinct or stored takes memory. Every loop ticks the watch.

mod aggregate;
mod construct;
mod expression;
mod path;
mod select;
mod sort;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::rc::Rc;

use oxrdf::Term;
use pincer_reasoner::{Error, Result};
use rustc_hash::FxHashMap;

use crate::dictionary::{Cell, Id};
use crate::plan::{Body, Data, Plan, Step, Stored};
use crate::syntax::{Form, Formula, PathPattern, Slot, Source, Syntax};
use crate::table::{Index, Table};
use crate::value::{Library, Value};
use crate::watch::Watch;

/// Of expressions without a value.
const MOST_WARNINGS: usize = 100;

/// Why no more rows are made.
enum Stop {
    /// Whoever asked for them needs no more.
    Enough,
    Failed(Box<Error>),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(Box::new(error))
    }
}

type Flow = std::result::Result<(), Stop>;

/// Whether the search was ended by its own receiver.
fn was_enough(flow: Flow) -> Result<bool> {
    match flow {
        Err(Stop::Failed(error)) => Err(*error),
        other => Ok(other.is_err()),
    }
}

/// It has a cell for each variable of the query.
type Row = [Cell];
type Receiver<'r> = &'r mut dyn FnMut(&mut Row) -> Flow;
/// The values that an `EXISTS` puts in the place of its variables.
type Given = [(Slot, Id)];

struct Runner<'a> {
    syntax: &'a Syntax,
    data: &'a Data<'a>,
    watch: Watch<'a>,
    library: Library,
    /// The blank nodes that `BNODE` has made of labels, for the solution at hand.
    labelled: RefCell<FxHashMap<String, Rc<Value>>>,
    blank_nodes: std::cell::Cell<u64>,
    /// For each expression, by its address: its position while it has only been undefined.
    undefined: RefCell<FxHashMap<*const Formula, Option<usize>>>,
    /// The last one along each path, by its address.
    searches: RefCell<FxHashMap<*const PathPattern, path::Search>>,
}

/// Hands each row to `receive`, and returns the warnings.
pub(crate) fn run(
    syntax: &Syntax,
    plan: &Plan,
    source: Source,
    watch: Watch,
    receive: &mut dyn FnMut(&[Option<&Term>]) -> ControlFlow<()>,
) -> Result<Vec<String>> {
    let (labelled, blank_nodes, undefined, searches) = Default::default();
    let library = Library::new(syntax.base.clone());
    let runner = Runner { syntax, data: &plan.data, watch, library, labelled, blank_nodes, undefined, searches };
    let mut show = |cells: &[Cell]| {
        let values = Vec::from_iter(cells.iter().map(|cell| cell.map(|id| plan.data.dictionary.value(id))));
        runner.watch.tick(values.iter().flatten().map(|value| 1 + value.spelling().len() / 64).sum())?;
        let terms = Vec::from_iter(values.iter().map(|value| value.as_ref().map(|value| &value.term)));
        if receive(&terms).is_break() || syntax.form == Form::Ask { Err(Stop::Enough) } else { Ok(()) }
    };
    match syntax.form {
        Form::Construct => runner.construct(&plan.root, &mut show)?,
        _ => runner.select(&plan.root, &[], &mut show)?,
    }
    Ok(runner.warnings(source))
}

impl Runner<'_> {
    fn warnings(self, source: Source) -> Vec<String> {
        let positions = BTreeSet::from_iter(self.undefined.into_inner().into_values().flatten());
        let lines = BTreeSet::from_iter(positions.into_iter().take(MOST_WARNINGS).map(|it| source.line(it)));
        let cause = "an expression had no value in any row; do the datatypes of its operands fit?";
        let bad_iri = self.library.bad_iri.get().map(|text| format!("IRI gave no value for {text:?}, which is no IRI"));
        lines.into_iter().map(|line| format!("line {line}: {cause}")).chain(bad_iri).collect()
    }

    fn new_row(&self, given: &Given) -> Vec<Cell> {
        let mut row = vec![None; self.syntax.variables.len()];
        given.iter().for_each(|&(slot, id)| row[slot] = Some(id));
        row
    }

    /// Leaves the row as it was.
    fn steps(&self, steps: &[Step], row: &mut Row, given: &Given, receive: Receiver) -> Flow {
        self.watch.tick(1)?;
        let Some((step, rest)) = steps.split_first() else { return receive(row) };
        let mut next = |row: &mut Row| pincer_owl::descend(|| self.steps(rest, row, given, receive));
        match step {
            Step::Join(table) => self.join(table, row, &mut next),
            Step::Stored(stored) => self.join(&*self.stored(stored, given)?, row, &mut next),
            Step::Path(path) => self.path(path, row, &mut next),
            Step::Union(branches) => branches.iter().try_for_each(|branch| {
                self.start_solution();
                self.steps(branch, row, given, &mut next)
            }),
            Step::Optional(steps) => {
                let mut is_matched = false;
                self.steps(steps, row, given, &mut |row| {
                    is_matched = true;
                    next(row)
                })?;
                if is_matched { Ok(()) } else { next(row) }
            }
            Step::Minus(stored) => {
                let table = self.stored(stored, given)?;
                if self.is_subtracted(&table, row)? { Ok(()) } else { next(row) }
            }
            Step::Bind(formula, slot) => self.extended(&[*slot], &[self.cell(formula, row)?], row, &mut next),
            Step::Filter(formula) => {
                if self.passes(formula, row)? {
                    next(row)
                } else {
                    Ok(())
                }
            }
        }
    }

    /// From here on, a label makes another blank node.
    fn start_solution(&self) {
        self.labelled.borrow_mut().clear();
    }

    fn agree(&self, slot: Slot, cells: [Cell; 2]) -> bool {
        let [Some(a), Some(b)] = cells else { return true };
        a == b || self.data.key(slot, a) == self.data.key(slot, b)
    }

    /// Hands on the row with these values too, unless it has others.
    fn extended(&self, slots: &[Slot], cells: &[Cell], row: &mut Row, receive: Receiver) -> Flow {
        let Some((&slot, &cell)) = slots.first().zip(cells.first()) else { return receive(row) };
        let before = row[slot];
        if !self.agree(slot, [before, cell]) {
            return Ok(());
        }
        row[slot] = before.or(cell);
        let flow = pincer_owl::descend(|| self.extended(&slots[1..], &cells[1..], row, receive));
        row[slot] = before;
        flow
    }

    /// The index that leaves the fewest rows to try; `None` if the row has no value for any column.
    fn best_index<'t>(&self, table: &'t Table, row: &Row) -> Result<Option<(&'t Index, Id)>> {
        let mut indexes = Vec::new();
        for (column, &slot) in table.columns.iter().enumerate() {
            if let Some(id) = row[slot] {
                indexes
                    .push((table.index(column, |id| self.data.key(slot, id), &self.watch)?, self.data.key(slot, id)));
            }
        }
        Ok(indexes.into_iter().min_by_key(|(index, key)| index.count(*key)))
    }

    fn join(&self, table: &Table, row: &mut Row, receive: Receiver) -> Flow {
        let index = self.best_index(table, row)?;
        let attempt = |number| {
            self.watch.tick(1)?;
            self.start_solution();
            self.extended(&table.columns, table.row(number), row, receive)
        };
        match index {
            Some((index, key)) => index.find(key).try_for_each(attempt),
            None => table.numbers().try_for_each(attempt),
        }
    }

    /// Whether some row of the table agrees with this one, and has a variable in common with it.
    fn is_subtracted(&self, table: &Table, row: &Row) -> Result<bool> {
        for number in self.best_index(table, row)?.into_iter().flat_map(|(index, key)| index.find(key)) {
            self.watch.tick(1)?;
            let pairs = || table.columns.iter().zip(table.row(number)).map(|(&slot, &cell)| (slot, [row[slot], cell]));
            if pairs().all(|(slot, cells)| self.agree(slot, cells)) && pairs().any(|(_, cells)| !cells.contains(&None))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn stored(&self, stored: &Stored, given: &Given) -> Result<Rc<Table>> {
        let given = Vec::from_iter(given.iter().copied().filter(|(slot, _)| stored.inputs.contains(slot)));
        if let Some((_, table)) = stored.last.borrow().as_ref().filter(|(inputs, _)| *inputs == given) {
            return Ok(Rc::clone(table));
        }
        let mut table = Table::new(stored.columns.to_vec());
        match &stored.body {
            Body::Select(selection) => self.select(selection, &given, &mut |cells| Ok(table.push(cells.to_vec())?))?,
            Body::Steps(steps) => {
                let mut keep = |row: &mut Row| Ok(table.push(stored.columns.iter().map(|&slot| row[slot]))?);
                was_enough(self.steps(steps, &mut self.new_row(&given), &given, &mut keep))?;
            }
        }
        let table = Rc::new(table);
        stored.last.replace(Some((given, Rc::clone(&table))));
        Ok(table)
    }
}
