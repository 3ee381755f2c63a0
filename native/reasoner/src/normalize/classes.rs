//! Translates class expressions into rules.

use pincer_owl::{ClassId, DataPropertyId, ObjectPropertyId, Role, Terms, descend};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::program::{Change, Purpose};
use super::shape::{Elementary, Operands, Shape, Signed, Values};
use super::{Atom, Constraint, Meaning, Program, Rule, SetId};
use crate::lists::sort_unique;
use crate::roles::{Automaton, State};
use crate::{Error, Result};

pub(super) type Atoms = SmallVec<[Atom; 4]>;

/// Adds rules to a program, or takes those out again that the same input added.
pub(super) struct Translator<'a> {
    pub(super) program: &'a mut Program,
    pub(super) terms: &'a Terms,
    /// While retracting: the premises of the rules that were taken out, or `None` for one that was not found.
    pub(super) retracted: Option<Vec<Option<Atom>>>,
    /// Whether the expression is the subject of a query, which has only one context.
    pub(super) is_subject: bool,
    horn: FxHashMap<Signed, bool>,
    error: Option<Error>,
}

impl<'a> Translator<'a> {
    pub(super) fn new(program: &'a mut Program, terms: &'a Terms) -> Self {
        Self { program, terms, retracted: None, is_subject: false, horn: FxHashMap::default(), error: None }
    }

    pub(super) fn finish(&mut self) -> Result<()> {
        self.program.roles.derive_usage();
        self.program.parse_examined_values(self.terms)?;
        self.error.take().map_or(Ok(()), Err)
    }

    fn is_first_build(&self) -> bool {
        self.program.changes.is_none()
    }

    pub(super) fn emit(&mut self, premise: Atom, mut rule: Rule) {
        if let Some(premises) = self.retracted.as_mut().filter(|_| rule == Rule::Implies(premise)) {
            premises.extend((!self.program.synonyms.is_empty()).then_some(None));
        }
        if premise == Atom::BOTTOM || rule == Rule::Implies(premise) || rule == Rule::Implies(Atom::TOP) {
            return;
        }
        // Told sameness is left to the audit's mergers. As implications, a long chain would take quadratic space.
        if let (Meaning::Nominal(_), Rule::Implies(atom)) = (self.program.meaning(premise), rule)
            && let Meaning::Nominal(other) = self.program.meaning(atom)
        {
            rule = Rule::Nominal(other);
        }
        let is_global = premise == Atom::TOP && self.is_first_build();
        match (&mut self.retracted, rule) {
            (Some(premises), _) => premises.push(self.program.remove(premise, rule).then_some(premise)),
            (None, Rule::All(role, range)) if is_global => self.program.roles.add_range(role, range),
            (None, _) => self.program.add(premise, rule),
        }
    }

    fn constrain(&mut self, premise: Atom, constraint: Constraint) {
        let is_global = premise == Atom::TOP && self.is_first_build();
        match constraint {
            Constraint::AtMost(1, role, Atom::TOP) if is_global => self.program.roles.add_functional(role),
            Constraint::DataAtMost(count, property, set) if is_global => {
                self.program.data.add_limit(count, property, set)
            }
            constraint => {
                let id = self.program.constraint_id(constraint);
                self.emit(premise, Rule::Constraint(id));
            }
        }
    }

    /// The atom for a purpose. Its defining rules are added once, and stay when an axiom is retracted.
    fn memoized(&mut self, purpose: Purpose, make: impl FnOnce(&mut Self) -> Atom) -> Atom {
        if let Some(&atom) = self.program.purposes.get(&purpose) {
            return atom;
        }
        let retracted = self.retracted.take();
        let atom = descend(|| make(self));
        self.retracted = retracted;
        self.program.purposes.insert(purpose, atom);
        self.program.record(Change::Purpose(purpose));
        atom
    }

    pub(super) fn defined(&mut self, purpose: Purpose, define: impl FnOnce(&mut Self, Atom)) -> Atom {
        self.memoized(purpose, |this| {
            let atom = this.program.fresh(Meaning::Expression);
            define(this, atom);
            atom
        })
    }

    /// Reading the top property as an ordinary one is exact only where it is asked to hold.
    pub(super) fn restrict(&mut self, role: Role) {
        self.program.is_weakened |= role.property() == ObjectPropertyId::TOP;
    }

    /// An atom that implies the expression.
    #[inline]
    pub(super) fn positive(&mut self, class: Signed) -> Atom {
        if let Some(named) = class.as_named(self.terms) {
            return self.program.class_atom(named);
        }
        match class.shape(self.terms) {
            Shape::And(operands) if operands.is_empty() => Atom::TOP,
            Shape::Or(operands) if operands.is_empty() => Atom::BOTTOM,
            Shape::Is(Elementary::Named(named)) => self.program.class_atom(named),
            Shape::Is(Elementary::OneOf(&[only])) => self.program.nominal_atom(only),
            _ => self.defined(Purpose::Positive(class), |this, atom| this.imply(atom, class)),
        }
    }

    /// An atom that the expression implies, and that holds of nothing else in the intended models.
    #[inline]
    pub(super) fn negative(&mut self, class: Signed) -> Atom {
        if self.is_horn(class) {
            return self.guard(class);
        }
        self.defined(Purpose::Negative(class), |this, atom| this.clause(Atom::TOP, smallvec![!class], Some(atom)))
    }

    /// Whether Horn rules can recognise the expression.
    pub(super) fn is_horn(&mut self, class: Signed) -> bool {
        if class.as_named(self.terms).is_some() {
            return true;
        }
        let operands = match class.shape(self.terms) {
            Shape::Is(_) | Shape::DataAtLeast(1, ..) => return true,
            Shape::AtLeast(1, _, filler) if filler.as_named(self.terms).is_some() => return true,
            Shape::AtLeast(1, _, filler) => smallvec![filler],
            Shape::And(operands) | Shape::Or(operands) => operands,
            _ => return false,
        };
        self.horn.get(&class).copied().unwrap_or_else(|| {
            let is_horn = descend(|| operands.into_iter().all(|operand| self.is_horn(operand)));
            self.horn.insert(class, is_horn);
            is_horn
        })
    }

    /// An atom that the expression implies by Horn rules. It is exact if the expression [`Self::is_horn`].
    fn guard(&mut self, class: Signed) -> Atom {
        if let Some(named) = class.as_named(self.terms) {
            return self.program.class_atom(named);
        }
        match class.shape(self.terms) {
            Shape::Is(Elementary::Named(named)) => self.program.class_atom(named),
            Shape::Is(Elementary::OneOf(&[only])) => self.program.nominal_atom(only),
            Shape::Is(Elementary::OneOf(members)) => self.defined(Purpose::Guard(class), |this, atom| {
                for &member in members {
                    let nominal = this.program.nominal_atom(member);
                    this.emit(nominal, Rule::Implies(atom));
                }
            }),
            Shape::Is(Elementary::HasValue(role, value)) => {
                let nominal = self.program.nominal_atom(value);
                self.reaches(role, nominal)
            }
            Shape::Is(Elementary::HasSelf(role)) => self.loops(role),
            Shape::And(operands) => self.memoized(Purpose::Guard(class), |this| {
                let guards = operands.into_iter().map(|operand| this.guard(operand)).collect();
                this.conjunction(guards)
            }),
            Shape::Or(operands) => self.memoized(Purpose::Guard(class), |this| {
                let guards: Atoms = operands.into_iter().map(|operand| this.guard(operand)).collect();
                if guards.contains(&Atom::TOP) {
                    return Atom::TOP;
                }
                let atom = this.program.fresh(Meaning::Expression);
                guards.into_iter().for_each(|guard| this.emit(guard, Rule::Implies(atom)));
                atom
            }),
            Shape::AtLeast(_, role, filler) => {
                let filler = descend(|| self.guard(filler));
                self.reaches(role, filler)
            }
            Shape::DataAtLeast(_, property, values) => self.has_value(property, values),
            Shape::IsNot(_) | Shape::AtMost(..) | Shape::DataAtMost(..) => Atom::TOP,
        }
    }

    pub(super) fn conjunction(&mut self, mut atoms: Atoms) -> Atom {
        sort_unique(&mut atoms);
        atoms.into_iter().fold(Atom::TOP, |all, atom| self.program.conjoin(all, atom))
    }

    /// The atom for `∃R.A`, which is `A ⊑ ∀R⁻.atom`.
    pub(super) fn reaches(&mut self, role: Role, filler: Atom) -> Atom {
        self.memoized(Purpose::Reaches(role, filler), |this| {
            let is_top = role.property() == ObjectPropertyId::TOP;
            let atom = this.program.fresh(if is_top { Meaning::Expression } else { Meaning::Reaches(filler) });
            this.all_along(filler, role.inverse(), atom, true);
            atom
        })
    }

    pub(super) fn loops(&mut self, role: Role) -> Atom {
        self.restrict(role);
        self.program.is_weakened |= !self.program.roles.hierarchy.is_simple(role);
        self.defined(Purpose::Loops(role), |this, atom| {
            this.program.roles.loop_triggers.push((role, atom));
            this.program.record(Change::LoopTrigger);
        })
    }

    pub(super) fn has_value(&mut self, property: DataPropertyId, values: Values) -> Atom {
        let set = self.set(property, values);
        self.defined(Purpose::HasValue(property, set), |this, atom| {
            this.program.data.add_trigger(property, set, atom);
            this.program.record(Change::DataTrigger(property, set));
        })
    }

    fn set(&mut self, property: DataPropertyId, values: Values) -> SetId {
        self.program.is_weakened |= property == DataPropertyId::TOP;
        self.program.data.intern(self.terms, values).unwrap_or_else(|error| {
            self.error = Some(error);
            SetId::ALL
        })
    }

    /// `premise ⊑ class`
    pub(super) fn imply(&mut self, premise: Atom, class: Signed) {
        match class.shape(self.terms) {
            Shape::Is(Elementary::Named(_) | Elementary::OneOf([_])) => {
                let atom = self.positive(class);
                self.emit(premise, Rule::Implies(atom));
            }
            Shape::Is(Elementary::OneOf(members)) => {
                let nominals = members.iter().map(|&member| self.program.nominal_atom(member)).collect();
                self.disjunction(premise, nominals);
            }
            Shape::Is(Elementary::HasValue(role, value)) => {
                let nominal = self.program.nominal_atom(value);
                self.emit(premise, Rule::Some(role, nominal));
            }
            Shape::Is(Elementary::HasSelf(role)) => self.emit(premise, Rule::Loop(role)),
            Shape::And(operands) => {
                for operand in operands {
                    // Naming nested conjunctions keeps shared ones from being unfolded once per path.
                    if matches!(operand.shape(self.terms), Shape::And(_)) {
                        let atom = self.positive(operand);
                        self.emit(premise, Rule::Implies(atom));
                    } else {
                        descend(|| self.imply(premise, operand));
                    }
                }
            }
            Shape::IsNot(_) | Shape::Or(_) => self.clause(premise, smallvec![class], None),
            Shape::AtLeast(count, role, filler) => {
                let filler = self.positive(filler);
                self.emit(premise, Rule::Some(role, filler));
                if count > 1 {
                    self.count(count, role);
                    self.constrain(premise, Constraint::AtLeast(count, role, filler));
                }
            }
            // As `∃R.⊤ ⊓ A ⊑ ⊥` it would be news to every context with such a successor.
            Shape::AtMost(0, role, filler) if self.is_subject && filler == ClassId::THING.into() => {
                self.all(premise, role, Atom::BOTTOM);
            }
            Shape::AtMost(0, ..) if premise != Atom::TOP && self.is_horn(!class) => {
                self.clause(premise, smallvec![class], None);
            }
            Shape::AtMost(0, role, filler) => {
                let filler = self.positive(!filler);
                self.all(premise, role, filler);
            }
            Shape::AtMost(count, role, filler) => {
                let filler = self.negative(filler);
                self.at_most(premise, count, role, filler);
            }
            Shape::DataAtLeast(count, property, values) => {
                self.program.is_weakened |= count == u32::MAX;
                let set = self.set(property, values);
                self.constrain(premise, Constraint::DataAtLeast(count, property, set));
            }
            Shape::DataAtMost(count, property, values) => self.data_at_most(premise, count, property, values),
        }
    }

    fn count(&mut self, count: u32, role: Role) {
        self.restrict(role);
        self.program.is_weakened |= count == u32::MAX || !self.program.roles.hierarchy.is_simple(role);
    }

    pub(super) fn at_most(&mut self, premise: Atom, count: u32, role: Role, filler: Atom) {
        self.count(count, role);
        self.constrain(premise, Constraint::AtMost(count, role, filler));
    }

    pub(super) fn data_at_most(&mut self, premise: Atom, count: u32, property: DataPropertyId, values: Values) {
        let set = self.set(property, values);
        self.constrain(premise, Constraint::DataAtMost(count, property, set));
    }

    /// `premise ⊑ ⊔ disjuncts ⊔ extra`. Each disjunct whose complement Horn rules recognise moves to the left.
    /// If a choice remains, it is made only where the guards of the complements hold.
    pub(super) fn clause(&mut self, premise: Atom, mut disjuncts: Operands, extra: Option<Atom>) {
        let mut body: Atoms = smallvec![premise];
        let mut head = Operands::new();
        let mut flattened = FxHashSet::default();
        while let Some(disjunct) = disjuncts.pop() {
            if self.is_horn(!disjunct) {
                body.push(self.guard(!disjunct));
            } else if let Shape::Or(operands) = disjunct.shape(self.terms) {
                if flattened.insert(disjunct) {
                    disjuncts.extend(operands);
                }
            } else {
                head.push(disjunct);
            }
        }
        if let ([only], None) = (&head[..], extra) {
            let body = self.conjunction(body);
            return descend(|| self.imply(body, *only));
        }
        body.extend(head.iter().map(|&disjunct| self.guard(!disjunct)));
        let mut options: Atoms = extra.into_iter().collect();
        for disjunct in head {
            match disjunct.shape(self.terms) {
                Shape::Is(Elementary::OneOf(members)) => {
                    options.extend(members.iter().map(|&member| self.program.nominal_atom(member)));
                }
                _ => options.push(self.positive(disjunct)),
            }
        }
        let body = self.conjunction(body);
        self.disjunction(body, options);
    }

    pub(super) fn disjunction(&mut self, premise: Atom, mut options: Atoms) {
        options.retain(|option| *option != Atom::BOTTOM);
        sort_unique(&mut options);
        match options[..] {
            [] => self.emit(premise, Rule::Implies(Atom::BOTTOM)),
            [only] | [only @ Atom::TOP, ..] => self.emit(premise, Rule::Implies(only)),
            _ => self.constrain(premise, Constraint::Or(options[..].into())),
        }
    }

    /// `sub ⊑ sup`
    pub(super) fn include(&mut self, sub: ClassId, sup: ClassId) {
        let (sub, sup) = (Signed::from(sub), Signed::from(sup));
        if self.is_horn(sub) {
            let premise = self.guard(sub);
            self.imply(premise, sup);
        } else if let Shape::Or(cases) = sub.shape(self.terms) {
            cases.into_iter().for_each(|case| self.clause(Atom::TOP, smallvec![!case, sup], None));
        } else {
            self.clause(Atom::TOP, smallvec![!sub, sup], None);
        }
    }

    /// No two of the atoms hold together, in space linear in their number.
    pub(super) fn disjoint(&mut self, atoms: Atoms) {
        if let [first, second] = atoms[..] {
            let both = self.program.conjoin(first, second);
            return self.emit(both, Rule::Implies(Atom::BOTTOM));
        }
        // A group that is told twice must not meet its own marker.
        let marker = match &self.retracted {
            Some(_) => self.program.markers.remove(&atoms[..]),
            None => None,
        };
        let marker = marker.unwrap_or_else(|| self.program.fresh(Meaning::Marker));
        if self.retracted.is_none() {
            self.program.markers.insert(atoms[..].into(), marker);
        }
        atoms.into_iter().for_each(|atom| self.emit(atom, Rule::Member(marker)));
    }

    /// `premise ⊑ ∀R.conclusion`, over every path that implies `R`.
    pub(super) fn all(&mut self, premise: Atom, role: Role, conclusion: Atom) {
        if conclusion != Atom::TOP {
            self.all_along(premise, role, conclusion, false);
        }
    }

    /// Gives each state of the role's automaton an atom. With `owns_conclusion`, no other rule derives the
    /// conclusion, so it can itself be the atom of a sole final state.
    fn all_along(&mut self, premise: Atom, role: Role, conclusion: Atom, owns_conclusion: bool) {
        if role.property() == ObjectPropertyId::TOP {
            self.emit(premise, Rule::Implies(conclusion));
            if !self.is_first_build() {
                self.restrict(role);
            } else if premise != Atom::TOP {
                self.program.has_unexpressed = true;
                self.constrain(premise, Constraint::Unexpressed);
            }
        }
        let hierarchy = &self.program.roles.hierarchy;
        if hierarchy.is_simple(role) {
            return self.emit(premise, Rule::All(role, conclusion));
        }
        let automaton = match hierarchy.automaton(role) {
            Ok(automaton) => automaton.clone(),
            Err(error) => return self.error = Some(error),
        };
        let steps = || automaton.states().flat_map(|state| automaton.steps(state));
        if premise == Atom::TOP && steps().all(|&(step, to)| !automaton.is_final(to) || hierarchy.is_sub(step, role)) {
            return self.emit(premise, Rule::All(role, conclusion));
        }
        let is_sole_final =
            owns_conclusion && automaton.states().filter(|&state| automaton.is_final(state)).count() == 1;
        let is_conclusion =
            |state: State| automaton.is_final(state) && (is_sole_final || automaton.steps(state).is_empty());
        let atom_of = |first: Atom, state: State| match is_conclusion(state) {
            true => conclusion,
            false => Atom::from_index(first.index() + state.index()),
        };
        let define = |this: &mut Self| {
            let meaning = if owns_conclusion { this.program.meaning(conclusion) } else { Meaning::Follows };
            let atoms: Atoms = automaton.states().map(|_| this.program.fresh(meaning)).collect();
            for state in automaton.states() {
                let atom = atom_of(atoms[0], state);
                automaton
                    .steps(state)
                    .iter()
                    .for_each(|&(step, to)| this.emit(atom, Rule::All(step, atom_of(atoms[0], to))));
                if automaton.is_final(state) {
                    this.emit(atom, Rule::Implies(conclusion));
                }
            }
            atoms[0]
        };
        let first =
            if owns_conclusion { define(self) } else { self.memoized(Purpose::States(role, conclusion), define) };
        for &(step, to) in automaton.steps(Automaton::START) {
            self.emit(premise, Rule::All(step, atom_of(first, to)));
        }
    }
}
