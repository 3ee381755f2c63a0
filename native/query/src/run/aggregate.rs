//! Groups and their aggregates.

use std::rc::Rc;

use indexmap::IndexMap;
use pincer_reasoner::Result;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Flow, Given, Receiver, Row, Runner};
use crate::dictionary::Cell;
use crate::plan::Selection;
use crate::syntax::{Aggregate, Select, Summary};
use crate::value::{Arithmetic, Fault, Number, Outcome, Value, check_length};

/// What an aggregate has seen of one group.
#[derive(Clone, Default)]
struct Tally {
    count: usize,
    /// The sum, or the value that is chosen so far.
    value: Option<Rc<Value>>,
    text: String,
    /// Whether some row had no fit value. Only `COUNT` and `SAMPLE` pass over that.
    is_spoilt: bool,
}

impl Tally {
    fn add(&mut self, summary: &Summary, value: Rc<Value>) -> Outcome<()> {
        match (summary, &self.value) {
            (Summary::Concat(separator), _) => {
                self.text.push_str(if self.count > 0 { separator } else { "" });
                self.text.push_str(value.listed()?);
                check_length(self.text.len())?;
            }
            (Summary::Sum | Summary::Average, sum) => {
                let number = value.as_number()?;
                let sum = sum.as_ref().map(|sum| number.compute(Arithmetic::Add, sum.as_number()?)).transpose()?;
                self.value = Some(sum.map_or(value, Value::number));
            }
            (Summary::Min | Summary::Max, Some(best)) => {
                if value.order(best, false).is_gt() == matches!(summary, Summary::Max) {
                    self.value = Some(value);
                }
            }
            _ => _ = self.value.get_or_insert(value),
        }
        self.count += 1;
        Ok(())
    }

    fn result(self, summary: &Summary) -> Outcome {
        let count = Number::count(self.count);
        match (summary, self.value) {
            (Summary::Count, _) => Ok(Value::number(count)),
            (Summary::Sample, value) => value.ok_or(Fault::Unbound),
            _ if self.is_spoilt => Err(Fault::Unbound),
            (Summary::Concat(_), _) => Ok(Value::string(self.text)),
            (Summary::Sum | Summary::Average, None) => Ok(Value::number(count)),
            (Summary::Average, Some(sum)) => sum.as_number()?.compute(Arithmetic::Divide, &count).map(Value::number),
            (_, value) => value.ok_or(Fault::Unbound),
        }
    }
}

/// For `DISTINCT`: the group, the aggregate and what that has met in it.
type Seen = FxHashSet<(usize, usize, Box<[Cell]>)>;

impl Runner<'_> {
    /// Hands on a row for each group, with its keys and the results of the aggregates.
    pub(super) fn groups(&self, selection: &Selection, given: &Given, receive: Receiver) -> Flow {
        let select = selection.select;
        let keys = Vec::from_iter(select.keys.iter().flatten().map(|&(_, slot)| slot));
        let fresh = || vec![Tally::default(); select.aggregates.len()];
        let (mut groups, mut seen) = (IndexMap::<Vec<Cell>, _, FxBuildHasher>::default(), Seen::default());
        groups.extend(keys.is_empty().then(|| (Vec::new(), fresh())));
        self.steps(&selection.before_grouping, &mut self.new_row(given), given, &mut |row| {
            let entry = groups.entry(keys.iter().map(|&slot| row[slot]).collect());
            let group = entry.index();
            for (number, (aggregate, tally)) in select.aggregates.iter().zip(entry.or_insert_with(fresh)).enumerate() {
                self.tally(select, aggregate, tally, row, &mut |cells| seen.insert((group, number, cells)))?;
            }
            Ok(())
        })?;
        let slots = Vec::from_iter(keys.iter().copied().chain(select.aggregates.iter().map(|it| it.slot)));
        let mut row = self.new_row(given);
        for (mut cells, tallies) in groups {
            for (aggregate, tally) in select.aggregates.iter().zip(tallies) {
                cells.push(match tally.result(&aggregate.summary) {
                    Err(Fault::Fatal(error)) => return Err((*error).into()),
                    result => result.ok().map(|value| self.data.dictionary.id(value)),
                });
            }
            self.start_solution();
            self.extended(&slots, &cells, &mut row, receive)?;
        }
        Ok(())
    }

    fn tally(
        &self,
        select: &Select,
        aggregate: &Aggregate,
        tally: &mut Tally,
        row: &mut Row,
        is_new: &mut dyn FnMut(Box<[Cell]>) -> bool,
    ) -> Result<()> {
        let Some(formula) = &aggregate.argument else {
            let is_counted = !aggregate.is_distinct || is_new(select.pattern.scope.iter().map(|&it| row[it]).collect());
            tally.count += usize::from(is_counted);
            return Ok(());
        };
        let outcome = self.value(&formula.expression, row).and_then(|value| {
            let is_counted =
                !aggregate.is_distinct || is_new([Some(self.data.dictionary.id(Rc::clone(&value)))].into());
            if is_counted { tally.add(&aggregate.summary, value) } else { Ok(()) }
        });
        tally.is_spoilt |= self.settle(formula, outcome)?.is_none();
        Ok(())
    }
}
