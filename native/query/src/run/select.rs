//! The modifiers of a query or a subquery.

use pincer_reasoner::Result;
use rustc_hash::FxHashSet;

use super::{Flow, Given, Receiver, Row, Runner, Stop, was_enough};
use crate::dictionary::Cell;
use crate::plan::Selection;
use crate::table::Table;

/// Takes a cell for each column.
pub(super) type Shown<'r> = &'r mut dyn FnMut(&[Cell]) -> Flow;

impl Runner<'_> {
    pub(super) fn select(&self, selection: &Selection, given: &Given, show: Shown) -> Result<()> {
        let select = selection.select;
        let (mut seen, mut to_skip, mut to_show) = (FxHashSet::default(), select.offset, select.limit);
        let mut slice = |cells: &[Cell]| {
            if select.is_distinct && (seen.contains(cells) || !seen.insert(Box::<[Cell]>::from(cells))) {
                return Ok(());
            } else if to_skip > 0 {
                to_skip -= 1;
                return Ok(());
            }
            show(cells)?;
            to_show = to_show.map(|left| left - 1);
            if to_show == Some(0) { Err(Stop::Enough) } else { Ok(()) }
        };
        let flow = match (select.limit, &select.order[..]) {
            (Some(0), _) => Ok(()),
            (_, []) => self.solutions(selection, given, &mut |row| {
                slice(&Vec::from_iter(select.columns.iter().map(|&slot| row[slot])))
            }),
            _ => self.in_order(selection, given, &mut slice),
        };
        was_enough(flow).map(drop)
    }

    fn solutions(&self, selection: &Selection, given: &Given, receive: Receiver) -> Flow {
        let mut finish = |row: &mut Row| self.steps(&selection.after_grouping, row, given, receive);
        match selection.select.keys {
            None => self.steps(&selection.before_grouping, &mut self.new_row(given), given, &mut finish),
            Some(_) => self.groups(selection, given, &mut finish),
        }
    }

    fn in_order(&self, selection: &Selection, given: &Given, show: Shown) -> Flow {
        let select = selection.select;
        let (mut shown, mut keys) = (Table::new(select.columns.clone()), vec![Vec::new(); select.order.len()]);
        self.solutions(selection, given, &mut |row| {
            for ((formula, _), column) in select.order.iter().zip(&mut keys) {
                column.push(self.cell(formula, row)?);
            }
            Ok(shown.push(select.columns.iter().map(|&slot| row[slot]))?)
        })?;
        let keys = keys.into_iter().zip(select.order.iter().map(|&(_, is_descending)| is_descending));
        self.sorted_rows(shown.numbers().collect(), keys)?.into_iter().try_for_each(|number| {
            self.watch.tick(1)?;
            show(shown.row(number))
        })
    }
}
