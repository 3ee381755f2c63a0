//! Sorts rows, and can be stopped on the way.

use std::cmp::Ordering;

use pincer_reasoner::Result;
use rustc_hash::FxHashMap;

use super::Runner;
use crate::dictionary::Cell;

impl Runner<'_> {
    /// Each key has a cell for each row, and says whether it descends.
    pub(super) fn sorted_rows(
        &self,
        rows: Vec<u32>,
        keys: impl Iterator<Item = (Vec<Cell>, bool)>,
    ) -> Result<Vec<u32>> {
        let ranks: Vec<Vec<u32>> = keys.map(|(cells, descends)| self.ranks(&cells, descends)).collect::<Result<_>>()?;
        let of = |row: u32| ranks.iter().map(move |ranks| ranks[row as usize]);
        self.sorted(rows, |&a, &b| (of(a).cmp(of(b)), ranks.len()))
    }

    /// The place of each cell among the different ones. To be unbound comes first.
    fn ranks(&self, cells: &[Cell], is_descending: bool) -> Result<Vec<u32>> {
        let mut ranks = FxHashMap::default();
        for &id in cells.iter().flatten() {
            self.watch.tick(1)?;
            ranks.insert(id, 0);
        }
        let values = Vec::from_iter(ranks.keys().map(|&id| (id, self.data.dictionary.value(id))));
        let has_plain_strings = values.iter().any(|(_, value)| value.plain_text().is_ok());
        let order = self.sorted(values.iter().collect(), |(_, a), (_, b)| {
            (a.order(b, has_plain_strings), 1 + a.spelling().len() / 64)
        })?;
        ranks.extend(order.into_iter().map(|&(id, _)| id).zip(1_u32..));
        let rank = |cell: &Cell| cell.map_or(0, |id| ranks[&id]);
        cells
            .iter()
            .map(|cell| self.watch.tick(1).map(|()| if is_descending { !rank(cell) } else { rank(cell) }))
            .collect()
    }

    /// A stable merge sort: the library's cannot be left. `compare` also says how many steps it took.
    fn sorted<T: Copy>(&self, mut items: Vec<T>, compare: impl Fn(&T, &T) -> (Ordering, usize)) -> Result<Vec<T>> {
        let (mut merged, mut run) = (Vec::with_capacity(items.len()), 1);
        while run < items.len() {
            for pair in items.chunks(2 * run) {
                let (mut left, mut right) = pair.split_at(run.min(pair.len()));
                while let ([a, ..], [b, ..]) = (left, right) {
                    let (order, steps) = compare(a, b);
                    self.watch.tick(steps)?;
                    merged.extend(if order.is_le() { left.split_off_first() } else { right.split_off_first() });
                }
                merged.extend(left.iter().chain(right));
            }
            std::mem::swap(&mut items, &mut merged);
            merged.clear();
            run *= 2;
        }
        Ok(items)
    }
}
