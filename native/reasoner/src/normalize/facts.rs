//! The facts about individuals: their edges, their data values, and which are the same.
//!
//! Individuals that are the same form a tree. Its root is their *representative*, and has the facts of all. Paths are
//! not compressed, so each change can be undone; the lighter tree goes below the heavier, so they stay short.

use pincer_owl::data::ValueSet;
use pincer_owl::{Axiom, DataPropertyId, IndividualId, LiteralId, Role, id_type};

id_type!(
    /// A value that a rule gave.
    pub(crate) DerivedId
);

/// A data value of an individual.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Datum {
    Written(LiteralId),
    Derived(DerivedId),
}

#[derive(Clone, Default)]
struct Record {
    /// Both ways. A neighbour need not be a representative.
    edges: Vec<(Role, IndividualId)>,
    values: Vec<(DataPropertyId, Datum)>,
    /// How many individuals are below this one.
    below: usize,
}

impl Record {
    fn weight(&self) -> usize {
        self.below + self.edges.len() + self.values.len()
    }
}

#[derive(Clone, Copy)]
enum Change {
    Edge(Role, [IndividualId; 2]),
    Value(IndividualId),
    Derived,
    Merger { retired: IndividualId, kept: IndividualId },
}

/// A state of the facts to go back to.
#[derive(Clone, Copy)]
pub(crate) struct FactsMark(usize);

#[derive(Default)]
pub(crate) struct Facts {
    records: Vec<Record>,
    /// By individual; empty until there is a merger.
    parents: Vec<Option<IndividualId>>,
    derived: Vec<ValueSet>,
    changes: Vec<Change>,
}

impl Facts {
    /// The asserted edges and values.
    pub(super) fn of(individuals: usize, axioms: &[Axiom]) -> Self {
        let mut sizes = vec![(0, 0); individuals];
        for axiom in axioms {
            match *axiom {
                Axiom::ObjectPropertyAssertion(_, subject, object) => {
                    [subject, object].into_iter().for_each(|end| sizes[end.index()].0 += 1);
                }
                Axiom::DataPropertyAssertion(_, subject, _) => sizes[subject.index()].1 += 1,
                _ => {}
            }
        }
        let record = |(edges, values): (usize, usize)| Record {
            edges: Vec::with_capacity(edges),
            values: Vec::with_capacity(values),
            below: 0,
        };
        let mut records: Vec<Record> = sizes.into_iter().map(record).collect();
        for axiom in axioms {
            match *axiom {
                Axiom::ObjectPropertyAssertion(role, subject, object) => {
                    records[subject.index()].edges.push((role, object));
                    records[object.index()].edges.push((role.inverse(), subject));
                }
                Axiom::DataPropertyAssertion(property, subject, value) => {
                    records[subject.index()].values.push((property, Datum::Written(value)));
                }
                _ => {}
            }
        }
        Self { records, ..Self::default() }
    }

    #[inline]
    pub(crate) fn representative(&self, mut individual: IndividualId) -> IndividualId {
        while let Some(&Some(parent)) = self.parents.get(individual.index()) {
            individual = parent;
        }
        individual
    }

    /// Whether another individual represents this one.
    #[inline]
    pub(crate) fn is_retired(&self, individual: IndividualId) -> bool {
        matches!(self.parents.get(individual.index()), Some(Some(_)))
    }

    /// Whether the individual is the same as another.
    pub(crate) fn has_merged(&self, individual: IndividualId) -> bool {
        self.records.get(self.representative(individual).index()).is_some_and(|record| record.below > 0)
    }

    /// If not, no individual is retired.
    pub(crate) fn may_have_merged(&self) -> bool {
        !self.parents.is_empty()
    }

    /// Those of the individual and all that are the same.
    #[inline]
    pub(crate) fn edges(&self, individual: IndividualId) -> &[(Role, IndividualId)] {
        self.records.get(self.representative(individual).index()).map_or(&[], |record| &record.edges)
    }

    /// Those of the individual and all that are the same.
    #[inline]
    pub(crate) fn values(&self, individual: IndividualId) -> &[(DataPropertyId, Datum)] {
        self.records.get(self.representative(individual).index()).map_or(&[], |record| &record.values)
    }

    pub(super) fn all_values(&self) -> impl Iterator<Item = (DataPropertyId, Datum)> {
        self.records.iter().flat_map(|record| &record.values).copied()
    }

    /// A set with one member.
    pub(crate) fn derived(&self, id: DerivedId) -> &ValueSet {
        &self.derived[id.index()]
    }

    fn record(&mut self, individual: IndividualId) -> &mut Record {
        debug_assert!(!self.is_retired(individual));
        self.records.resize_with(self.records.len().max(individual.index() + 1), Record::default);
        &mut self.records[individual.index()]
    }

    /// Between two representatives.
    pub(crate) fn add_edge(&mut self, role: Role, [from, to]: [IndividualId; 2]) {
        self.record(from).edges.push((role, to));
        self.record(to).edges.push((role.inverse(), from));
        self.changes.push(Change::Edge(role, [from, to]));
    }

    /// To a representative.
    pub(crate) fn add_value(&mut self, property: DataPropertyId, holder: IndividualId, value: Datum) {
        self.record(holder).values.push((property, value));
        self.changes.push(Change::Value(holder));
    }

    pub(crate) fn derive(&mut self, value: ValueSet) -> Datum {
        self.derived.push(value);
        self.changes.push(Change::Derived);
        Datum::Derived(DerivedId::from_index(self.derived.len() - 1))
    }

    /// What it costs to retire a representative.
    pub(crate) fn weight(&self, individual: IndividualId) -> usize {
        self.records.get(individual.index()).map_or(0, Record::weight)
    }

    /// Makes one representative stand for another. The facts of that one go after its own.
    pub(crate) fn merge(&mut self, retired: IndividualId, kept: IndividualId) {
        debug_assert_ne!(retired, kept);
        let Record { edges, values, below } = self.record(retired).clone();
        let record = self.record(kept);
        record.edges.extend(edges);
        record.values.extend(values);
        record.below += below + 1;
        self.parents.resize(self.records.len(), None);
        self.parents[retired.index()] = Some(kept);
        self.changes.push(Change::Merger { retired, kept });
    }

    pub(crate) fn mark(&self) -> FactsMark {
        FactsMark(self.changes.len())
    }

    /// The roles of the edges that are new since the mark, or have an end that has merged since. Some come twice.
    pub(crate) fn roles_changed_since(&self, mark: FactsMark) -> impl Iterator<Item = Role> {
        let changes = || self.changes[mark.0..].iter();
        let added = changes().filter_map(|change| if let Change::Edge(role, _) = *change { Some(role) } else { None });
        let merged = changes().filter_map(|change| match *change {
            Change::Merger { kept, .. } => Some(self.representative(kept)),
            _ => None,
        });
        added.chain(crate::lists::sorted(merged).into_iter().flat_map(|it| self.edges(it)).map(|&(role, _)| role))
    }

    pub(super) fn rewind(&mut self, mark: FactsMark) {
        for change in self.changes.drain(mark.0..).rev() {
            match change {
                Change::Edge(_, ends) => ends.into_iter().for_each(|end| _ = self.records[end.index()].edges.pop()),
                Change::Value(holder) => _ = self.records[holder.index()].values.pop(),
                Change::Derived => _ = self.derived.pop(),
                Change::Merger { retired, kept } => {
                    let Record { edges, values, below } = &self.records[retired.index()];
                    let (edges, values, below) = (edges.len(), values.len(), *below);
                    let record = &mut self.records[kept.index()];
                    record.edges.truncate(record.edges.len() - edges);
                    record.values.truncate(record.values.len() - values);
                    record.below -= below + 1;
                    self.parents[retired.index()] = None;
                }
            }
        }
    }
}
