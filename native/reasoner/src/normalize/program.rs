//! The normal form: rules, hung on the atom that triggers them.

use fixedbitset::FixedBitSet;
use pincer_owl::{ClassId, DataPropertyId, IndividualId, Role, id_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::data_table::{DataTable, SetId};
use super::facts::{Facts, FactsMark};
use super::joins::Joins;
use super::role_table::{RoleTable, Usage};
use super::shape::Signed;

id_type!(
    /// A class of the normal form.
    pub(crate) Atom
);
id_type!(
    /// A [`Constraint`].
    pub(crate) ConstraintId
);

impl Atom {
    pub(crate) const TOP: Self = Self::from_index(0);
    pub(crate) const BOTTOM: Self = Self::from_index(1);
    /// A marker for the key of a context that nothing links to.
    pub(crate) const APART: Self = Self::from_index(2);
}

/// What an atom stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Class(ClassId),
    Nominal(IndividualId),
    Expression,
    /// The rest of a path that leads to this atom. Only the rules that follow such paths backwards give it.
    Reaches(Atom),
    /// The rest of a path that a `∀` follows.
    Follows,
    /// Not a class: it records that one member of a disjoint group is present, or tells copies of a context apart.
    /// It is never passed on.
    Marker,
}

impl Meaning {
    #[inline]
    pub(crate) fn is_path(self) -> bool {
        matches!(self, Self::Reaches(_) | Self::Follows)
    }
}

/// What follows from an atom `A`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// `A ⊑ B`
    Implies(Atom),
    /// `A` is disjoint from the other atoms that have this rule.
    Member(Atom),
    /// `A ⊑ ∃R.B`
    Some(Role, Atom),
    /// `A ⊑ ∀R.B` over single edges, which is also `∃R⁻.A ⊑ B`.
    All(Role, Atom),
    /// `A ⊑ ∃R.Self`
    Loop(Role),
    /// `A ⊑ {a}`, which the audit sees to. Each nominal has this rule for itself, first, and for all that it is told to
    /// be.
    Nominal(IndividualId),
    Constraint(ConstraintId),
}

/// What follows from an atom and is no Horn rule over single edges.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Constraint {
    /// In order.
    Or(Box<[Atom]>),
    /// At least 2. A [`Rule::Some`] stands beside it.
    AtLeast(u32, Role, Atom),
    /// At least 1.
    AtMost(u32, Role, Atom),
    /// At least 1.
    DataAtLeast(u32, DataPropertyId, SetId),
    DataAtMost(u32, DataPropertyId, SetId),
    /// The atom says something of all elements, which the rules leave out. No trial can meet this.
    Unexpressed,
}

/// Whether a label, given as a list and as a test, has one of some options. It takes time in the shorter of the two.
pub(crate) fn has_option(options: &[Atom], label: &[Atom], has: impl Fn(Atom) -> bool) -> bool {
    debug_assert!(options.first() <= options.last());
    if options.len() / 16 > label.len() {
        label.iter().any(|atom| options.binary_search(atom).is_ok())
    } else {
        options.iter().any(|&option| has(option))
    }
}

/// Why an atom was made, so that it is made once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    /// It implies the expression.
    Positive(Signed),
    /// The expression implies it.
    Negative(Signed),
    /// The expression implies it by Horn rules, and so may more.
    Guard(Signed),
    /// `∃R.A` implies it.
    Reaches(Role, Atom),
    /// The first of the atoms for the states of `∀R.A`.
    States(Role, Atom),
    Loops(Role),
    HasValue(DataPropertyId, SetId),
    /// Each named individual implies it.
    Named,
}

/// One change to a program, for undoing it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Rule(Atom, Rule),
    Pair(Atom, Atom),
    Purpose(Purpose),
    LoopTrigger,
    DataTrigger(DataPropertyId, SetId),
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) rules: SmallVec<[Rule; 2]>,
    /// `(B, C)` for each `A ⊓ B ⊑ C`.
    pub(crate) partners: SmallVec<[(Atom, Atom); 2]>,
}

/// A state of a program to compare with or go back to.
pub(crate) struct Mark {
    atoms: usize,
    individuals: usize,
    changes: usize,
    facts: FactsMark,
    usage: Usage,
    is_weakened: bool,
    has_constraints: bool,
}

/// What a program gained since a [`Mark`], as far as it concerns the atoms that it had then.
#[derive(Default)]
pub(crate) struct Additions {
    pub(crate) rules: Vec<(Atom, Rule)>,
    /// `A ⊓ B ⊑ C`
    pub(crate) pairs: Vec<(Atom, Atom, Atom)>,
    /// Whether loops or data values trigger more than before.
    pub(crate) has_triggers: bool,
    pub(crate) has_individuals: bool,
}

/// An ontology in normal form.
pub(crate) struct Program {
    entries: Vec<Entry>,
    meanings: Vec<Meaning>,
    pairs: FxHashMap<(Atom, Atom), Atom>,
    constraints: Vec<Constraint>,
    constraint_ids: FxHashMap<Constraint, ConstraintId>,
    /// By class and by individual; `Atom::TOP` where there is none.
    class_atoms: Vec<Atom>,
    nominal_atoms: Vec<Atom>,
    pub(super) purposes: FxHashMap<Purpose, Atom>,
    pub(super) markers: FxHashMap<Box<[Atom]>, Atom>,
    /// `None` while the program is first built.
    pub(super) changes: Option<Vec<Change>>,
    pub(crate) roles: RoleTable,
    pub(crate) data: DataTable,
    pub(crate) facts: Facts,
    /// The data properties whose asserted literals are parsed.
    pub(super) examined: FixedBitSet,
    /// The individuals to which keys and rules apply.
    pub(crate) named: FixedBitSet,
    pub(crate) joins: Joins,
    /// For a class that shares its atom, the others that have it.
    pub(crate) synonyms: FxHashMap<ClassId, Box<[ClassId]>>,
    /// Some rule has a literal whose value is unknown, so a model of the individuals proves nothing.
    pub(crate) has_untranslated_rule: bool,
    /// The top properties are read as ordinary ones, so no model proves anything.
    pub(crate) is_weakened: bool,
    /// Some atom has [`Constraint::Unexpressed`].
    pub(crate) has_unexpressed: bool,
    has_constraints: bool,
    is_counting: bool,
    /// The fillers of cardinalities, but for `⊤`. Going back takes none out.
    counted: FixedBitSet,
}

impl Program {
    pub(super) fn new(roles: RoleTable, data: DataTable) -> Self {
        let mut program = Self {
            entries: Vec::new(),
            meanings: Vec::new(),
            pairs: FxHashMap::default(),
            constraints: Vec::new(),
            constraint_ids: FxHashMap::default(),
            class_atoms: vec![Atom::TOP, Atom::BOTTOM],
            nominal_atoms: Vec::new(),
            purposes: FxHashMap::default(),
            markers: FxHashMap::default(),
            changes: None,
            roles,
            data,
            facts: Facts::default(),
            examined: FixedBitSet::new(),
            named: FixedBitSet::new(),
            joins: Joins::default(),
            synonyms: FxHashMap::default(),
            has_untranslated_rule: false,
            is_weakened: false,
            has_unexpressed: false,
            has_constraints: false,
            is_counting: false,
            counted: FixedBitSet::new(),
        };
        program.fresh(Meaning::Class(ClassId::THING));
        program.fresh(Meaning::Class(ClassId::NOTHING));
        program.fresh(Meaning::Marker);
        program
    }

    pub(crate) fn atom_count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = Atom> + Clone + use<> {
        (0..self.atom_count()).map(Atom::from_index)
    }

    #[inline]
    pub(crate) fn entry(&self, atom: Atom) -> &Entry {
        &self.entries[atom.index()]
    }

    #[inline]
    pub(crate) fn meaning(&self, atom: Atom) -> Meaning {
        self.meanings[atom.index()]
    }

    /// The `C` of `A ⊓ B ⊑ C`.
    #[inline]
    pub(crate) fn pair(&self, first: Atom, second: Atom) -> Option<Atom> {
        self.pairs.get(&(first.min(second), first.max(second))).copied()
    }

    pub(crate) fn constraint(&self, id: ConstraintId) -> &Constraint {
        &self.constraints[id.index()]
    }

    pub(super) fn constraints(&self) -> impl Iterator<Item = &Constraint> {
        self.constraints.iter()
    }

    /// The atom of an individual that the program knows.
    #[inline]
    pub(crate) fn nominal(&self, individual: IndividualId) -> Atom {
        self.nominal_atoms[individual.index()]
    }

    pub(crate) fn has_individuals(&self) -> bool {
        !self.nominal_atoms.is_empty()
    }

    /// The individuals that have an atom, in order.
    pub(crate) fn individuals(&self) -> impl Iterator<Item = IndividualId> {
        let known = self.nominal_atoms.iter().enumerate().filter(|&(_, &atom)| atom != Atom::TOP);
        known.map(|(index, _)| IndividualId::from_index(index))
    }

    /// One of each group of individuals that are the same, in order.
    pub(crate) fn representatives(&self) -> impl Iterator<Item = IndividualId> {
        self.individuals().filter(|&individual| !self.facts.is_retired(individual))
    }

    /// Whether there may be a cardinality other than a functional role.
    pub(crate) fn is_counting(&self) -> bool {
        self.is_counting
    }

    /// Whether a cardinality may count the neighbours that have the atom, and not all.
    #[inline]
    pub(crate) fn is_counted(&self, atom: Atom) -> bool {
        self.counted.contains(atom.index())
    }

    /// The fillers of all existentials.
    pub(crate) fn fillers(&self) -> FixedBitSet {
        let rules = self.entries.iter().flat_map(|entry| &entry.rules);
        rules.filter_map(|rule| if let Rule::Some(_, filler) = rule { Some(filler.index()) } else { None }).collect()
    }

    /// Whether any atom has a rule that the saturation leaves to an audit.
    #[inline]
    pub(crate) fn is_audited(&self) -> bool {
        self.has_constraints
    }

    pub(super) fn fresh(&mut self, meaning: Meaning) -> Atom {
        self.entries.push(Entry { rules: SmallVec::new(), partners: SmallVec::new() });
        self.meanings.push(meaning);
        Atom::from_index(self.entries.len() - 1)
    }

    /// The atom of a named class, made on first use.
    #[inline]
    pub(crate) fn class_atom(&mut self, class: ClassId) -> Atom {
        if class != ClassId::THING && *slot(&mut self.class_atoms, class.index()) == Atom::TOP {
            self.class_atoms[class.index()] = self.fresh(Meaning::Class(class));
        }
        self.class_atoms[class.index()]
    }

    /// Gives all the classes the atom of the first. None of the others may have one yet.
    pub(super) fn share_atom(&mut self, classes: &[ClassId]) {
        let atom = self.class_atom(classes[0]);
        classes.iter().for_each(|class| *slot(&mut self.class_atoms, class.index()) = atom);
        self.synonyms.insert(classes[0], classes[1..].into());
    }

    pub(super) fn nominal_atom(&mut self, individual: IndividualId) -> Atom {
        if *slot(&mut self.nominal_atoms, individual.index()) == Atom::TOP {
            let atom = self.fresh(Meaning::Nominal(individual));
            self.nominal_atoms[individual.index()] = atom;
            self.add(atom, Rule::Nominal(individual));
        }
        self.nominal_atoms[individual.index()]
    }

    /// An individual that no axiom names. It must be rewound before the program meets any other new one.
    pub(crate) fn invent_individual(&mut self) -> IndividualId {
        let individual = IndividualId::from_index(self.nominal_atoms.len());
        self.nominal_atom(individual);
        individual
    }

    /// So many consecutive markers with no rules. Returns the first.
    pub(crate) fn invent_markers(&mut self, count: usize) -> Atom {
        (0..count).for_each(|_| _ = self.fresh(Meaning::Marker));
        Atom::from_index(self.entries.len() - count)
    }

    pub(super) fn constraint_id(&mut self, constraint: Constraint) -> ConstraintId {
        *self.constraint_ids.entry(constraint).or_insert_with_key(|constraint| {
            self.constraints.push(constraint.clone());
            ConstraintId::from_index(self.constraints.len() - 1)
        })
    }

    /// The atom for `A ⊓ B`.
    pub(super) fn conjoin(&mut self, first: Atom, second: Atom) -> Atom {
        let (first, second) = (first.min(second), first.max(second));
        if first == Atom::TOP || first == second {
            return second;
        }
        self.pair(first, second).unwrap_or_else(|| {
            let both = self.fresh(Meaning::Expression);
            self.pairs.insert((first, second), both);
            self.entries[first.index()].partners.push((second, both));
            self.entries[second.index()].partners.push((first, both));
            self.record(Change::Pair(first, second));
            both
        })
    }

    pub(super) fn add(&mut self, premise: Atom, rule: Rule) {
        match rule {
            Rule::Some(role, _) => self.roles.usage.note_existential(role),
            Rule::Constraint(id) => {
                if let Constraint::AtLeast(_, role, filler) | Constraint::AtMost(_, role, filler) = *self.constraint(id)
                {
                    self.counted.extend((filler != Atom::TOP).then_some(filler.index()));
                    self.roles.usage.note_counted(role);
                    self.is_counting = true;
                }
            }
            _ => {}
        }
        self.has_constraints |= matches!(rule, Rule::Loop(_) | Rule::Nominal(_) | Rule::Constraint(_));
        self.entries[premise.index()].rules.push(rule);
        self.record(Change::Rule(premise, rule));
    }

    /// Takes out one copy of a rule, if there is one.
    pub(super) fn remove(&mut self, premise: Atom, rule: Rule) -> bool {
        let rules = &mut self.entries[premise.index()].rules;
        let Some(position) = rules.iter().position(|&other| other == rule) else { return false };
        rules.remove(position);
        true
    }

    pub(super) fn record(&mut self, change: Change) {
        if let Some(changes) = &mut self.changes {
            changes.push(change);
        }
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark {
            atoms: self.entries.len(),
            individuals: self.nominal_atoms.len(),
            changes: self.changes.as_ref().map_or(0, Vec::len),
            facts: self.facts.mark(),
            usage: self.roles.usage.clone(),
            is_weakened: self.is_weakened,
            has_constraints: self.has_constraints,
        }
    }

    pub(crate) fn additions_since(&self, mark: &Mark) -> Additions {
        let has_individuals = self.meanings[mark.atoms..].iter().any(|meaning| matches!(meaning, Meaning::Nominal(_)));
        let mut additions = Additions { has_individuals, ..Additions::default() };
        for &change in self.changes.iter().flatten().skip(mark.changes) {
            match change {
                Change::Rule(premise, rule) if premise.index() < mark.atoms => additions.rules.push((premise, rule)),
                Change::Pair(first, second) if second.index() < mark.atoms => {
                    additions.pairs.push((first, second, self.pairs[&(first, second)]));
                }
                Change::LoopTrigger | Change::DataTrigger(..) => additions.has_triggers = true,
                _ => {}
            }
        }
        if !self.roles.usage.descends_as(&mark.usage) {
            for (index, entry) in self.entries[..mark.atoms].iter().enumerate() {
                let newly_descends = |rule: &&Rule| matches!(**rule, Rule::All(role, _) if self.roles.usage.descends(role) && !mark.usage.descends(role));
                let rules = entry.rules.iter().filter(newly_descends);
                additions.rules.extend(rules.map(|&rule| (Atom::from_index(index), rule)));
            }
        }
        additions
    }

    /// Undoes all additions since the mark. Nothing may have been removed since.
    pub(crate) fn rewind(&mut self, mark: Mark) {
        let changes = self.changes.as_mut().map_or_else(Vec::new, |changes| changes.split_off(mark.changes));
        for change in changes.into_iter().rev() {
            match change {
                Change::Rule(premise, _) => drop(self.entries[premise.index()].rules.pop()),
                Change::Pair(first, second) => {
                    self.pairs.remove(&(first, second));
                    self.entries[first.index()].partners.pop();
                    self.entries[second.index()].partners.pop();
                }
                Change::Purpose(purpose) => drop(self.purposes.remove(&purpose)),
                Change::LoopTrigger => drop(self.roles.loop_triggers.pop()),
                Change::DataTrigger(property, set) => self.data.pop_trigger(property, set),
            }
        }
        for meaning in self.meanings.drain(mark.atoms..) {
            match meaning {
                Meaning::Class(class) => self.class_atoms[class.index()] = Atom::TOP,
                Meaning::Nominal(individual) => self.nominal_atoms[individual.index()] = Atom::TOP,
                Meaning::Expression | Meaning::Reaches(_) | Meaning::Follows | Meaning::Marker => {}
            }
        }
        self.facts.rewind(mark.facts);
        self.entries.truncate(mark.atoms);
        self.nominal_atoms.truncate(mark.individuals);
        self.roles.usage = mark.usage;
        (self.is_weakened, self.has_constraints) = (mark.is_weakened, mark.has_constraints);
    }

    /// Makes all changes so far final.
    pub(crate) fn commit(&mut self) {
        self.changes = Some(Vec::new());
    }
}

#[inline]
fn slot(atoms: &mut Vec<Atom>, index: usize) -> &mut Atom {
    if atoms.len() <= index {
        atoms.resize(index + 1, Atom::TOP);
    }
    &mut atoms[index]
}
