//! Translates keys and DL-safe rules into joins, one for each atom of a head.
//!
//! A value that a body only asks to exist, or to be in one range, becomes a class: `p(x, v) ∧ D(v)` is `(∃p.D)(x)`. An
//! individual constant becomes a variable in its nominal, so a merger needs no care.

use pincer_owl::data::BuiltIn;
use pincer_owl::{
    Atom as RuleAtom, ClassId, DataArgument, DataPropertyId, IndividualArgument, Key, RangeId, Role, Rule,
};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::Atom;
use super::classes::Translator;
use super::joins::{Join, Pattern, Predicate, Slot, Sort, Test};
use super::shape::{Signed, Values};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Argument {
    Individual(IndividualArgument),
    Data(DataArgument),
}

/// What a join concludes: a row of a predicate, or with `None` that two individuals are the same.
type Head = (Option<Predicate>, [Slot; 2]);

/// A join under construction.
#[derive(Default)]
struct Draft {
    sorts: Vec<Sort>,
    slots: FxHashMap<Argument, Slot>,
    patterns: Vec<(Predicate, [Slot; 2])>,
    tests: Vec<Test>,
}

impl Draft {
    fn slot(&mut self, sort: Sort) -> Slot {
        self.sorts.push(sort);
        Slot::from_index(self.sorts.len() - 1)
    }

    fn require(&mut self, atom: Atom, slot: Slot) {
        self.patterns.push((Predicate::Class(atom), [slot; 2]));
    }

    fn is_matched(&self, slot: Slot) -> bool {
        self.patterns.iter().any(|(_, slots)| slots.contains(&slot))
    }

    /// An individual of the body, to which a contradiction can be sent.
    fn falsity(&mut self) -> Head {
        let is_individual = |sort: &Sort| matches!(sort, Sort::Named | Sort::Individual);
        let slot = self.sorts.iter().position(is_individual).map(Slot::from_index);
        (Some(Predicate::Class(Atom::BOTTOM)), [slot.unwrap_or_else(|| self.slot(Sort::Individual)); 2])
    }
}

fn edge(role: Role, from: Slot, to: Slot) -> (Predicate, [Slot; 2]) {
    (Predicate::Object(role.property()), if role.is_inverse() { [to, from] } else { [from, to] })
}

fn data_arguments(atom: &RuleAtom) -> &[DataArgument] {
    match atom {
        RuleAtom::DataRange(_, value) | RuleAtom::DataProperty(_, _, value) => std::slice::from_ref(value),
        RuleAtom::BuiltIn(_, arguments) => arguments,
        _ => &[],
    }
}

/// The values that an argument stands for, if it is no more than a condition on its one data property atom.
fn as_condition(body: &[RuleAtom], head: Option<&RuleAtom>, argument: DataArgument) -> Option<Values> {
    let uses = |atom: &&RuleAtom| data_arguments(atom).contains(&argument);
    match (argument, &body.iter().filter(uses).collect::<Vec<&RuleAtom>>()[..]) {
        (DataArgument::Literal(literal), _) => Some(Values::literal(literal)),
        _ if head.iter().any(uses) => None,
        (_, [RuleAtom::DataProperty(..)]) => Some(Values::range(RangeId::LITERAL)),
        (_, [RuleAtom::DataProperty(..), RuleAtom::DataRange(range, _)])
        | (_, [RuleAtom::DataRange(range, _), RuleAtom::DataProperty(..)]) => Some(Values::range(*range)),
        _ => None,
    }
}

impl Translator<'_> {
    /// `C(x) ∧ C(y) ∧ ⋀ p(x, vₚ) ∧ p(y, vₚ) → x = y`
    pub(super) fn key(&mut self, key: &Key) {
        let mut draft = Draft::default();
        let holders = [draft.slot(Sort::Named), draft.slot(Sort::Named)];
        if key.class != ClassId::THING {
            let class = self.recognized(None, key.class);
            holders.into_iter().for_each(|holder| draft.require(class, holder));
        }
        for &role in &key.roles {
            self.restrict(role);
            let value = draft.slot(Sort::Named);
            draft.patterns.extend(holders.map(|holder| edge(role, holder, value)));
        }
        for &property in &key.data_properties {
            self.program.is_weakened |= property == DataPropertyId::TOP;
            let value = draft.slot(Sort::Value);
            draft.patterns.extend(holders.map(|holder| (Predicate::Data(property), [holder, value])));
        }
        self.add_join(draft, (None, holders));
    }

    pub(super) fn rule(&mut self, rule: &Rule) {
        for head in rule.head.iter().map(Some).chain(rule.head.is_empty().then_some(None)) {
            let mut draft = Draft::default();
            let body = rule.body.iter().try_for_each(|atom| self.condition(&mut draft, &rule.body, head, atom));
            match body.and_then(|()| self.conclusion(&mut draft, head)) {
                Some(head) => self.add_join(draft, head),
                None => self.program.has_untranslated_rule = true,
            }
        }
    }

    /// An atom that a constant, or with `None` each named individual, has if it is in the class.
    pub(super) fn recognized(&mut self, constant: Option<Atom>, class: ClassId) -> Atom {
        let class = Signed::from(class);
        if self.is_horn(class) {
            return self.negative(class);
        }
        let (premise, atom) =
            (constant.unwrap_or_else(|| self.named()), self.program.fresh(super::Meaning::Expression));
        self.clause(premise, smallvec![!class], Some(atom));
        atom
    }

    fn individual(&mut self, draft: &mut Draft, argument: IndividualArgument) -> Slot {
        if let Some(&slot) = draft.slots.get(&Argument::Individual(argument)) {
            return slot;
        }
        let nominal = self.constant(argument);
        let slot = draft.slot(if nominal.is_some() { Sort::Individual } else { Sort::Named });
        nominal.into_iter().for_each(|nominal| draft.require(nominal, slot));
        draft.slots.insert(Argument::Individual(argument), slot);
        slot
    }

    fn constant(&mut self, argument: IndividualArgument) -> Option<Atom> {
        if let IndividualArgument::Individual(it) = argument { Some(self.program.nominal_atom(it)) } else { None }
    }

    /// `None` for a literal whose value is unknown.
    fn value(&mut self, draft: &mut Draft, argument: DataArgument) -> Option<Slot> {
        if let Some(&slot) = draft.slots.get(&Argument::Data(argument)) {
            return Some(slot);
        }
        let sort = match argument {
            DataArgument::Variable(_) => Sort::Value,
            DataArgument::Literal(literal) => {
                let set = self.program.data.intern(self.terms, Values::literal(literal)).ok()?;
                Sort::Constant(self.program.joins.constants.insert_full(self.program.data.only_value(set)?).0)
            }
        };
        let slot = draft.slot(sort);
        draft.slots.insert(Argument::Data(argument), slot);
        Some(slot)
    }

    fn condition(
        &mut self,
        draft: &mut Draft,
        body: &[RuleAtom],
        head: Option<&RuleAtom>,
        atom: &RuleAtom,
    ) -> Option<()> {
        match *atom {
            RuleAtom::Class(class, x) => {
                let (constant, slot) = (self.constant(x), self.individual(draft, x));
                draft.require(self.recognized(constant, class), slot);
            }
            RuleAtom::ObjectProperty(role, x, y) => {
                let [x, y] = [x, y].map(|end| self.individual(draft, end));
                draft.patterns.push(edge(role, x, y));
            }
            RuleAtom::DataProperty(property, x, value) => {
                self.program.is_weakened |= property == DataPropertyId::TOP;
                let holder = self.individual(draft, x);
                match as_condition(body, head, value) {
                    Some(values) => draft.require(self.has_value(property, values), holder),
                    None => {
                        let value = self.value(draft, value)?;
                        draft.patterns.push((Predicate::Data(property), [holder, value]));
                    }
                }
            }
            RuleAtom::DataRange(_, value @ DataArgument::Variable(_)) if as_condition(body, head, value).is_some() => {}
            RuleAtom::DataRange(range, value) => self.in_range(draft, Values::range(range), value)?,
            RuleAtom::Same(x, y) => {
                let slots = [x, y].map(|end| self.individual(draft, end));
                draft.patterns.push((Predicate::Class(Atom::TOP), slots));
            }
            RuleAtom::Different(x, y) => {
                let slots = [x, y].map(|end| self.individual(draft, end));
                draft.tests.push(Test::Different(slots));
            }
            RuleAtom::BuiltIn(name, ref arguments) => {
                let slots = arguments.iter().map(|&argument| self.value(draft, argument)).collect::<Option<_>>()?;
                draft.tests.push(Test::BuiltIn(BuiltIn::from_iri(&self.terms[name])?, slots));
                self.program.joins.has_built_ins = true;
            }
        }
        Some(())
    }

    fn in_range(&mut self, draft: &mut Draft, values: Values, value: DataArgument) -> Option<()> {
        let (set, slot) = (self.program.data.intern(self.terms, values).ok()?, self.value(draft, value)?);
        draft.tests.push(Test::InRange(set, slot));
        Some(())
    }

    fn conclusion(&mut self, draft: &mut Draft, head: Option<&RuleAtom>) -> Option<Head> {
        let Some(head) = head else { return Some(draft.falsity()) };
        let (predicate, slots) = match *head {
            RuleAtom::Class(class, x) => {
                (Predicate::Class(self.positive(class.into())), [self.individual(draft, x); 2])
            }
            RuleAtom::ObjectProperty(role, x, y) => edge(role, self.individual(draft, x), self.individual(draft, y)),
            RuleAtom::DataProperty(property, x, value) => {
                (Predicate::Data(property), [self.individual(draft, x), self.value(draft, value)?])
            }
            RuleAtom::Same(x, y) => return Some((None, [x, y].map(|end| self.individual(draft, end)))),
            RuleAtom::Different(x, y) => (Predicate::Different, [x, y].map(|end| self.individual(draft, end))),
            RuleAtom::DataRange(range, value) => {
                return self.in_range(draft, Values::outside(range), value).map(|()| draft.falsity());
            }
            RuleAtom::BuiltIn(..) => return None,
        };
        if predicate == Predicate::Different && self.program.joins.find(predicate).is_none() {
            let mut irreflexive = Draft::default();
            let falsity = irreflexive.falsity();
            irreflexive.patterns.push((predicate, falsity.1));
            self.add_join(irreflexive, falsity);
        }
        Some((Some(predicate), slots))
    }

    fn add_join(&mut self, mut draft: Draft, (head, head_slots): Head) {
        for slot in (0..draft.sorts.len()).map(Slot::from_index) {
            if matches!(draft.sorts[slot.index()], Sort::Named | Sort::Individual) && !draft.is_matched(slot) {
                draft.require(Atom::TOP, slot);
            }
        }
        let is_constant = |slot: Slot| matches!(draft.sorts[slot.index()], Sort::Constant(_));
        let mut is_bound: Vec<bool> =
            (0..draft.sorts.len()).map(Slot::from_index).map(|it| is_constant(it) || draft.is_matched(it)).collect();
        let is_filter = |test: &Test| {
            test.slots().iter().all(|slot| is_bound[slot.index()]) && !test.slots().iter().copied().all(is_constant)
        };
        let filters: Vec<Test> = draft.tests.iter().filter(|test| is_filter(test)).cloned().collect();
        // A built-in that has passed as a filter holds. The other tests may only have failed to fail.
        let mut waiting = std::mem::take(&mut draft.tests);
        waiting.retain(|test| !(matches!(test, Test::BuiltIn(..)) && is_filter(test)));
        let mut steps = Vec::new();
        while !waiting.is_empty() {
            let can_run = |test: &Test| {
                let given: Vec<bool> = test.slots().iter().map(|slot| is_bound[slot.index()]).collect();
                if let Test::BuiltIn(built_in, _) = test { built_in.can_run(&given) } else { !given.contains(&false) }
            };
            let Some(next) = waiting.iter().position(can_run) else { break };
            waiting[next].slots().iter().for_each(|slot| is_bound[slot.index()] = true);
            steps.push(waiting.remove(next));
        }
        if !waiting.is_empty() || is_bound.contains(&false) {
            self.program.has_untranslated_rule = true;
            return;
        }
        let joins = &mut self.program.joins;
        let patterns =
            draft.patterns.into_iter().map(|(it, slots)| Pattern { table: joins.table(it), slots }).collect();
        let head = head.map(|predicate| joins.table(predicate));
        joins.all.push(Join { sorts: draft.sorts, patterns, filters, steps, head, head_slots });
    }
}
