//! Keys and DL-safe rules as *joins*: a body over tables of individuals and values, and one conclusion.

use pincer_owl::data::{BuiltIn, Value};
use pincer_owl::{DataPropertyId, ObjectPropertyId, Role, id_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Atom, DataTable, SetId};
use crate::lists::{IndexSet, Lists};
use crate::roles::Roles;

id_type!(
    /// A variable or a constant of one join.
    pub(crate) Slot
);
id_type!(
    /// The table of a [`Predicate`].
    pub(crate) TableId
);

/// What the rows of a table are. Each has two columns, and the first holds an individual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Predicate {
    /// An instance stands in both columns, so the table of `⊤` is equality.
    Class(Atom),
    Object(ObjectPropertyId),
    Data(DataPropertyId),
    /// The individuals that a rule has said to differ.
    Different,
}

/// What a slot can be bound to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Named,
    Individual,
    Value,
    /// By its position among [`Joins::constants`].
    Constant(usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pattern {
    pub(crate) table: TableId,
    pub(crate) slots: [Slot; 2],
}

#[derive(Clone, Debug)]
pub(crate) enum Test {
    Different([Slot; 2]),
    InRange(SetId, Slot),
    BuiltIn(BuiltIn, Box<[Slot]>),
}

impl Test {
    pub(crate) fn slots(&self) -> &[Slot] {
        match self {
            Self::Different(slots) => slots,
            Self::InRange(_, slot) => std::slice::from_ref(slot),
            Self::BuiltIn(_, slots) => slots,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Join {
    /// By slot.
    pub(crate) sorts: Vec<Sort>,
    /// There is at least one.
    pub(crate) patterns: Vec<Pattern>,
    /// The tests that can fail as soon as the patterns have bound their slots.
    pub(crate) filters: Vec<Test>,
    /// What is left to do once all patterns match, in order. A built-in here may bind slots.
    pub(crate) steps: Vec<Test>,
    /// The table to add a row to; `None` if the two individuals are the same.
    pub(crate) head: Option<TableId>,
    pub(crate) head_slots: [Slot; 2],
}

/// All joins, and where the rows of their tables come from and go.
#[derive(Default)]
pub(crate) struct Joins {
    pub(crate) all: Vec<Join>,
    pub(crate) predicates: IndexSet<Predicate>,
    pub(crate) constants: IndexSet<Value>,
    pub(crate) has_built_ins: bool,
    /// By table, the joins that read it, each with the position of the pattern.
    readers: Lists<(usize, usize)>,
    by_atom: FxHashMap<Atom, TableId>,
    /// With whether the ends of an edge change places.
    by_role: Vec<SmallVec<[(TableId, bool); 2]>>,
    by_data_property: Vec<SmallVec<[TableId; 2]>>,
}

impl Joins {
    pub(super) fn table(&mut self, predicate: Predicate) -> TableId {
        TableId::from_index(self.predicates.insert_full(predicate).0)
    }

    pub(crate) fn find(&self, predicate: Predicate) -> Option<TableId> {
        self.predicates.get_index_of(&predicate).map(TableId::from_index)
    }

    pub(crate) fn predicate(&self, table: TableId) -> Predicate {
        self.predicates[table.index()]
    }

    pub(crate) fn tables(&self) -> impl Iterator<Item = TableId> + use<> {
        (0..self.predicates.len()).map(TableId::from_index)
    }

    pub(crate) fn readers(&self, table: TableId) -> &[(usize, usize)] {
        &self.readers[table.index()]
    }

    pub(crate) fn of_atom(&self, atom: Atom) -> Option<TableId> {
        self.by_atom.get(&atom).copied()
    }

    /// The tables that have a row for each edge of the role.
    pub(crate) fn of_role(&self, role: Role) -> &[(TableId, bool)] {
        self.by_role.get(role.index()).map_or(&[], |tables| tables)
    }

    /// The tables that have a row for each value of the property.
    pub(crate) fn of_data_property(&self, property: DataPropertyId) -> &[TableId] {
        self.by_data_property.get(property.index()).map_or(&[], |tables| tables)
    }

    /// The atoms that joins read or conclude.
    pub(super) fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.by_atom.keys().copied()
    }

    /// To be called once all joins are there, with the numbers of object and data properties.
    pub(super) fn close(&mut self, roles: &Roles, data: &DataTable, properties: [usize; 2]) {
        if self.all.is_empty() {
            return;
        }
        let patterns = self.all.iter().enumerate().flat_map(|(join, Join { patterns, .. })| {
            patterns.iter().enumerate().map(move |(position, pattern)| (pattern.table.index(), (join, position)))
        });
        self.readers = Lists::from_pairs(self.predicates.len(), patterns);
        let atom_of =
            |table: TableId| if let Predicate::Class(it) = self.predicate(table) { Some((it, table)) } else { None };
        self.by_atom = self.tables().filter_map(atom_of).collect();
        let above = |role: Role| Some((self.find(Predicate::Object(role.property()))?, role.is_inverse()));
        let of_role = |role: usize| roles.supers(Role::from_index(role)).filter_map(above).collect();
        self.by_role = (0..2 * properties[0]).map(of_role).collect();
        let of_property = |property: usize| {
            data.supers(DataPropertyId::from_index(property)).filter_map(|it| self.find(Predicate::Data(it))).collect()
        };
        self.by_data_property = (0..properties[1]).map(of_property).collect();
    }
}
