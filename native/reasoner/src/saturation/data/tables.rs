//! The tables that keys and rules are joined over. They only grow, so a rollback truncates them.
//!
//! A row is first *pending*. When its turn comes it is indexed and joined with the rows before it, so each match is
//! found once, by its last row. A row that names a retired individual is still true, and is passed over for its renamed
//! copy.

use pincer_owl::data::Value;
use pincer_owl::{DataPropertyId, IndividualId, Role, id_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::lists::IndexSet;
use crate::normalize::{Datum, Predicate, Program, TableId};

id_type!(
    /// An individual, or a position among [`Tables::values`]. The column tells which.
    pub(crate) Term
);

impl From<IndividualId> for Term {
    fn from(individual: IndividualId) -> Self {
        Self::from_index(individual.index())
    }
}

impl Term {
    pub(crate) fn individual(self) -> IndividualId {
        IndividualId::from_index(self.index())
    }
}

pub(crate) type Row = [Term; 2];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Entry {
    Known(Value),
    /// Some value that the individual has for all these properties. It stands for each such value that is not known,
    /// for no body can tell them apart.
    Unknown(IndividualId, SmallVec<[DataPropertyId; 4]>),
}

/// The head of a join under some bindings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Conclusion {
    /// `None` if the two individuals are the same.
    pub(crate) table: Option<TableId>,
    pub(crate) row: Row,
}

/// A match of a body that may not hold in every model.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Doubt {
    pub(crate) conclusion: Conclusion,
    /// The individuals that must differ.
    pub(crate) pairs: SmallVec<[[IndividualId; 2]; 1]>,
    /// Whether it also depends on a value that is not known.
    pub(crate) is_vague: bool,
}

/// A row, and a pattern of a join to match it with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seed {
    pub(crate) join: usize,
    pub(crate) pattern: usize,
    pub(crate) row: Row,
}

#[derive(Default)]
pub(crate) struct Table {
    pub(crate) rows: IndexSet<Row>,
    /// How many rows are no longer pending.
    pub(crate) indexed: usize,
    /// For each column, the positions of the rows by their term. Only a table of pairs that is read has them.
    by_term: [FxHashMap<Term, SmallVec<[u32; 4]>>; 2],
}

impl Table {
    pub(crate) fn with(&self, column: usize, term: Term) -> &[u32] {
        self.by_term[column].get(&term).map_or(&[], |positions| positions)
    }
}

/// What a rollback puts back as it was.
#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    /// How many doubts were looked at for a known difference, and how many a trial has decided.
    pub(crate) screened: usize,
    pub(crate) decided: usize,
    /// The weight of the values that built-ins have made.
    pub(crate) computed: usize,
    /// An individual has clashed, so nothing more is joined.
    pub(crate) is_refuted: bool,
}

pub(super) struct TablesMark {
    lengths: [usize; 4],
    progress: Progress,
}

#[derive(Default)]
pub(crate) struct Tables {
    pub(crate) all: Vec<Table>,
    /// The table of each row, in order of insertion; and how many of those rows are no longer pending.
    order: Vec<TableId>,
    indexed: usize,
    /// The constants of the joins come first.
    pub(crate) values: IndexSet<Entry>,
    pub(crate) doubts: IndexSet<Doubt>,
    /// The individuals that had, in some table, a value that is not known.
    pub(crate) vague: IndexSet<IndividualId>,
    /// The seeds that are still to be searched, or searched again.
    pub(crate) seeds: Vec<Seed>,
    /// What the tables have and the graph has not been sent.
    pub(crate) unsent: Vec<Conclusion>,
    pub(crate) progress: Progress,
    /// How many rows were asserted.
    pub(crate) asserted: usize,
}

impl Tables {
    /// With a row for each of the program's facts.
    pub(crate) fn new(program: &Program) -> Self {
        let (joins, mut tables) = (&program.joins, Self::default());
        tables.all.resize_with(joins.predicates.len(), Table::default);
        tables.values.extend(joins.constants.iter().cloned().map(Entry::Known));
        for individual in program.individuals().filter(|_| !joins.all.is_empty()) {
            for &(role, other) in program.facts.edges(individual).iter().filter(|(role, _)| !role.is_inverse()) {
                tables.add_edge(program, role, [individual, other]);
            }
            for &(property, datum) in program.facts.values(individual) {
                tables.add_datum(program, property, individual, datum);
            }
        }
        Self { asserted: tables.order.len(), ..tables }
    }

    pub(crate) fn len(&self) -> usize {
        self.order.len()
    }

    pub(crate) fn has_work(&self) -> bool {
        self.indexed < self.order.len() || !self.seeds.is_empty()
    }

    /// Returns whether the row is new.
    pub(crate) fn insert(&mut self, table: TableId, row: Row) -> bool {
        let is_new = self.all[table.index()].rows.insert(row);
        self.order.extend(is_new.then_some(table));
        is_new
    }

    /// Notes what a join has concluded, if it is new.
    pub(crate) fn conclude(&mut self, conclusion: Conclusion) {
        if conclusion.table.is_none_or(|table| self.insert(table, conclusion.row)) {
            self.unsent.push(conclusion);
        }
    }

    pub(crate) fn add_edge(&mut self, program: &Program, role: Role, [from, to]: [IndividualId; 2]) {
        for &(table, is_reversed) in program.joins.of_role(role) {
            self.insert(table, if is_reversed { [to, from] } else { [from, to] }.map(Term::from));
        }
    }

    pub(crate) fn add_datum(
        &mut self,
        program: &Program,
        property: DataPropertyId,
        holder: IndividualId,
        datum: Datum,
    ) {
        if program.joins.of_data_property(property).is_empty() {
            return;
        }
        match program.value_of(datum).filter(|set| !set.is_opaque()).and_then(|set| set.single()) {
            Some(value) => self.add_value(program, &[property], holder, Entry::Known(value.clone())),
            None => _ = self.vague.insert(holder),
        }
    }

    pub(crate) fn add_value(
        &mut self,
        program: &Program,
        properties: &[DataPropertyId],
        holder: IndividualId,
        value: Entry,
    ) {
        let value = Term::from_index(self.values.insert_full(value).0);
        for &table in properties.iter().flat_map(|&property| program.joins.of_data_property(property)) {
            self.insert(table, [holder.into(), value]);
        }
    }

    /// Adds a renamed copy of each indexed row of pairs that names a newly retired individual. A class needs none, for
    /// the representative gets the label.
    pub(crate) fn rename(&mut self, program: &Program, retired: IndividualId) {
        for table in program.joins.tables() {
            let rows = &self.all[table.index()];
            let columns = 0..individual_columns(program.joins.predicate(table));
            let positions = columns.flat_map(|column| rows.with(column, retired.into()));
            for row in Vec::from_iter(positions.map(|&position| rows.rows[position as usize])) {
                self.insert(table, renamed(program, Some(table), row));
            }
        }
    }

    /// Indexes the next pending row, and makes its seeds. Returns false if there is none.
    pub(crate) fn advance(&mut self, program: &Program) -> bool {
        let Some(&id) = self.order.get(self.indexed) else { return false };
        let table = &mut self.all[id.index()];
        let (row, position) = (table.rows[table.indexed], table.indexed as u32);
        (table.indexed, self.indexed) = (table.indexed + 1, self.indexed + 1);
        if is_indexed(program, id) {
            table.by_term.iter_mut().zip(row).for_each(|(index, term)| index.entry(term).or_default().push(position));
        }
        let current = renamed(program, Some(id), row);
        if current == row {
            self.seeds.extend(program.joins.readers(id).iter().map(|&(join, pattern)| Seed { join, pattern, row }));
        } else {
            self.insert(id, current);
        }
        true
    }

    pub(super) fn mark(&self) -> TablesMark {
        let lengths = [self.order.len(), self.values.len(), self.doubts.len(), self.vague.len()];
        TablesMark { lengths, progress: self.progress }
    }

    pub(super) fn rewind(&mut self, TablesMark { lengths: [rows, values, doubts, vague], progress }: TablesMark) {
        for id in self.order.drain(rows..).rev() {
            let table = &mut self.all[id.index()];
            let row = table.rows.pop().expect("each entry of the order has its row");
            if table.indexed > table.rows.len() {
                table.indexed -= 1;
                table
                    .by_term
                    .iter_mut()
                    .zip(row)
                    .for_each(|(index, term)| _ = index.get_mut(&term).and_then(SmallVec::pop));
            }
        }
        self.indexed = self.indexed.min(rows);
        self.values.truncate(values);
        self.doubts.truncate(doubts);
        self.vague.truncate(vague);
        self.seeds.clear();
        self.unsent.clear();
        self.progress = progress;
    }
}

fn is_indexed(program: &Program, table: TableId) -> bool {
    !matches!(program.joins.predicate(table), Predicate::Class(_)) && !program.joins.readers(table).is_empty()
}

fn individual_columns(predicate: Predicate) -> usize {
    if matches!(predicate, Predicate::Data(_)) { 1 } else { 2 }
}

/// The row of a table, or of equality, with each individual's representative.
pub(crate) fn renamed(program: &Program, table: Option<TableId>, mut row: Row) -> Row {
    for term in &mut row[..table.map_or(2, |table| individual_columns(program.joins.predicate(table)))] {
        *term = program.facts.representative(term.individual()).into();
    }
    row
}
