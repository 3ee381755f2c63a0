//! Why a fact holds: the set of choices that it rests on.
//!
//! A union is one new cell that points at its two operands. Only a clash has to list the members.

use pincer_owl::id_type;

id_type!(
    /// A set of levels.
    pub(in crate::tableau) Reason
);

impl Reason {
    /// It follows from the axioms alone.
    pub(in crate::tableau) const NONE: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
enum Cell {
    /// The position of a choice on the stack.
    Level(u32),
    Union(Reason, Reason),
}

#[derive(Clone, Debug)]
pub(super) struct Reasons {
    cells: Vec<Cell>,
    /// All false between calls.
    seen: Vec<bool>,
}

impl Reasons {
    pub(super) fn new() -> Self {
        Self { cells: vec![Cell::Union(Reason::NONE, Reason::NONE)], seen: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.cells.truncate(len);
    }

    pub(super) fn level(&mut self, level: usize) -> Reason {
        self.push(Cell::Level(level as u32))
    }

    #[inline]
    pub(super) fn union(&mut self, first: Reason, second: Reason) -> Reason {
        let (older, newer) = (first.min(second), first.max(second));
        if older == Reason::NONE || older == newer {
            return newer;
        }
        match self.cells[newer.index()] {
            Cell::Union(left, right) if left == older || right == older => newer,
            _ => self.push(Cell::Union(older, newer)),
        }
    }

    pub(super) fn all(&mut self, reasons: impl IntoIterator<Item = Reason>) -> Reason {
        reasons.into_iter().fold(Reason::NONE, |so_far, next| self.union(so_far, next))
    }

    fn push(&mut self, cell: Cell) -> Reason {
        self.cells.push(cell);
        Reason::from_index(self.cells.len() - 1)
    }

    /// The members, in order.
    pub(super) fn levels(&mut self, reason: Reason) -> Vec<usize> {
        if self.seen.len() < self.cells.len() {
            self.seen.resize(self.cells.len(), false);
        }
        let (mut reached, mut levels) = (vec![reason], Vec::new());
        let mut next = 0;
        while let Some(cell) = reached.get(next) {
            match self.cells[cell.index()] {
                Cell::Level(level) => levels.push(level as usize),
                Cell::Union(left, right) => {
                    let is_new = |operand: &Reason| !std::mem::replace(&mut self.seen[operand.index()], true);
                    reached.extend([left, right].into_iter().filter(is_new));
                }
            }
            next += 1;
        }
        reached.iter().for_each(|cell| self.seen[cell.index()] = false);
        levels.sort_unstable();
        levels
    }
}
