//! Joins each new row with the rows before it. The pattern to match next is the one with the fewest rows under the
//! bindings so far.

use pincer_owl::data::{BuiltIn, Value, ValueSet};
use pincer_owl::descend;
use smallvec::SmallVec;

use super::data::{Conclusion, Doubt, Entry, Row, Seed, Table, Tables, Term, Workspace};
use crate::lists::IndexSet;
use crate::meter::Meter;
use crate::normalize::{Join, Pattern, Predicate, Program, SetId, Slot, Sort, Test};
use crate::{Error, Result};

/// A limit, and no tuning: it turns an answer into an error. Built-ins can compute for ever, as in
/// `age(?x, ?n), add(?m, ?n, 1) → age(?x, ?m)`. They may make so many new values, and so many more for each asserted
/// row.
const MOST_COMPUTED: usize = 1_000_000;
const MOST_COMPUTED_PER_ROW: usize = 100;
/// A value counts once more for each so many bytes.
const BYTES_PER_VALUE: usize = 64;
/// Under a millisecond.
const WORK_BETWEEN_POLLS: usize = 1 << 14;

/// Joins pending rows, but no more than there were rows at the start. So the graph gets its say before the tables have
/// more than doubled, and a contradiction ends even endless rules.
pub(super) fn join_pending(space: &mut Workspace) -> Result<()> {
    let Workspace { shared, tables, meter, .. } = space;
    let (program, mut scratch, mut cut_short) = (&shared.program, Scratch::default(), Vec::new());
    let mut rows_left = tables.len();
    let result = loop {
        let Some(seed) = tables.seeds.pop() else {
            if rows_left == 0 || !tables.advance(program) {
                break meter.charge(scratch.work);
            }
            rows_left -= 1;
            continue;
        };
        let outcome = search(program, tables, meter, &mut scratch, seed);
        cut_short.extend((outcome != Ok(Flow::Goes)).then_some(seed));
        if let Err(error) = outcome {
            break Err(error);
        }
    };
    tables.seeds.append(&mut cut_short);
    result
}

fn search(program: &Program, tables: &mut Tables, meter: &Meter, scratch: &mut Scratch, seed: Seed) -> Result<Flow> {
    let most = MOST_COMPUTED + MOST_COMPUTED_PER_ROW * tables.asserted;
    let join = &program.joins.all[seed.join];
    let constant =
        |sort: &Sort| if let Sort::Constant(position) = *sort { Some(Term::from_index(position)) } else { None };
    scratch.bindings.clear();
    scratch.bindings.extend(join.sorts.iter().map(constant));
    scratch.computed.clear();
    scratch.computed.resize(join.sorts.len(), None);
    scratch.order.clear();
    scratch.order.extend_from_slice(&join.patterns);
    scratch.order.swap(0, seed.pattern);
    let Tables { all, values, doubts, progress, .. } = tables;
    let room = most.saturating_sub(progress.computed);
    let mut search = Search { program, join, tables: all, values, doubts, meter, scratch, room, made: 0 };
    let flow = search.take(0, seed.row);
    progress.computed += search.made;
    scratch.found.drain(..).for_each(|conclusion| tables.conclude(conclusion));
    flow
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Goes,
    /// Two individuals are the same. Most further matches will hold once they have merged, so the search waits for
    /// that.
    Waits,
}

#[derive(Default)]
struct Scratch {
    /// By slot: what a pattern has bound it to, and else what a built-in has.
    bindings: Vec<Option<Term>>,
    computed: Vec<Option<Value>>,
    /// The patterns, those that have matched first.
    order: Vec<Pattern>,
    found: Vec<Conclusion>,
    work: usize,
}

/// The rows that may match a pattern.
enum Candidates<'a> {
    Range(std::ops::Range<usize>),
    Listed(&'a [u32]),
}

impl Candidates<'_> {
    fn len(&self) -> usize {
        match self {
            Self::Range(range) => range.len(),
            Self::Listed(positions) => positions.len(),
        }
    }

    fn get(&self, number: usize) -> usize {
        match self {
            Self::Range(range) => range.start + number,
            Self::Listed(positions) => positions[number] as usize,
        }
    }
}

struct Search<'a> {
    program: &'a Program,
    join: &'a Join,
    tables: &'a [Table],
    values: &'a mut IndexSet<Entry>,
    doubts: &'a mut IndexSet<Doubt>,
    meter: &'a Meter,
    scratch: &'a mut Scratch,
    /// The weight of the new values that may be made, and of those that were.
    room: usize,
    made: usize,
}

impl<'a> Search<'a> {
    fn binding(&self, slot: Slot) -> Option<Term> {
        self.scratch.bindings[slot.index()]
    }

    /// Matches the pattern at this depth with a row, and goes on.
    fn take(&mut self, depth: usize, row: Row) -> Result<Flow> {
        self.scratch.work += 4;
        if self.scratch.work > WORK_BETWEEN_POLLS {
            self.meter.charge(std::mem::take(&mut self.scratch.work))?;
        }
        let slots = self.scratch.order[depth].slots;
        let before = slots.map(|slot| self.binding(slot));
        let is_match = self.bind(slots[0], row[0]) && self.bind(slots[1], row[1]) && self.passes(slots, before)?;
        let flow = if is_match && !self.head_holds() { self.extend(depth + 1)? } else { Flow::Goes };
        slots.into_iter().zip(before).for_each(|(slot, term)| self.scratch.bindings[slot.index()] = term);
        Ok(flow)
    }

    fn bind(&mut self, slot: Slot, term: Term) -> bool {
        if let Some(bound) = self.binding(slot) {
            return bound == term;
        }
        self.scratch.bindings[slot.index()] = Some(term);
        match self.join.sorts[slot.index()] {
            Sort::Named if !self.program.named.contains(term.index()) => false,
            Sort::Named | Sort::Individual => !self.program.facts.is_retired(term.individual()),
            Sort::Value | Sort::Constant(_) => true,
        }
    }

    /// Whether no filter fails that these slots, if they were not bound before, have completed.
    fn passes(&mut self, slots: [Slot; 2], before: [Option<Term>; 2]) -> Result<bool> {
        for test in &self.join.filters {
            let has_new = (0..2).any(|end| before[end].is_none() && test.slots().contains(&slots[end]));
            if has_new && test.slots().iter().all(|&slot| self.binding(slot).is_some()) {
                let may_hold = match *test {
                    Test::Different([first, second]) => self.binding(first) != self.binding(second),
                    Test::InRange(set, slot) => self.is_in(set, slot)? != Some(false),
                    Test::BuiltIn(built_in, ref slots) => !self.solutions(built_in, slots)?.is_empty(),
                };
                if !may_hold {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn head_holds(&self) -> bool {
        let [Some(first), Some(second)] = self.join.head_slots.map(|slot| self.binding(slot)) else { return false };
        self.join.head.map_or(first == second, |table| self.tables[table.index()].rows.contains(&[first, second]))
    }

    fn candidates(&self, Pattern { table: id, slots }: Pattern) -> Candidates<'a> {
        let table = &self.tables[id.index()];
        let just = |row: Row| {
            let position = table.rows.get_index_of(&row).filter(|&position| position < table.indexed);
            Candidates::Range(position.map_or(0..0, |position| position..position + 1))
        };
        let is_class = || matches!(self.program.joins.predicate(id), Predicate::Class(_));
        match slots.map(|slot| self.binding(slot)) {
            [Some(first), Some(second)] => just([first, second]),
            [Some(term), None] | [None, Some(term)] if is_class() => just([term; 2]),
            [Some(first), None] => Candidates::Listed(table.with(0, first)),
            [None, Some(second)] => Candidates::Listed(table.with(1, second)),
            [None, None] => Candidates::Range(0..table.indexed),
        }
    }

    fn extend(&mut self, depth: usize) -> Result<Flow> {
        let open = (depth..self.scratch.order.len()).map(|it| (it, self.candidates(self.scratch.order[it])));
        let Some((position, candidates)) = open.min_by_key(|(_, candidates)| candidates.len()) else {
            return self.step(0, false);
        };
        self.scratch.work += 4 * (self.scratch.order.len() - depth);
        self.scratch.order.swap(depth, position);
        let table = &self.tables[self.scratch.order[depth].table.index()];
        descend(|| {
            for number in 0..candidates.len() {
                if self.take(depth, table.rows[candidates.get(number)])? == Flow::Waits {
                    return Ok(Flow::Waits);
                }
            }
            Ok(Flow::Goes)
        })
    }

    /// `None` if the slot is not bound, or its value not known.
    fn value(&self, slot: Slot) -> Option<&Value> {
        match self.binding(slot).map(|term| &self.values[term.index()]) {
            Some(Entry::Known(value)) => Some(value),
            Some(Entry::Unknown(..)) => None,
            None => self.scratch.computed[slot.index()].as_ref(),
        }
    }

    /// `None` if that is open.
    fn is_in(&self, set: SetId, slot: Slot) -> Result<Option<bool>> {
        let set = self.program.data.set(set);
        let Some(value) = self.value(slot) else { return Ok(set.is_all().then_some(true)) };
        let value = ValueSet::from(value.clone());
        Ok(if value.is_subset(set)? { Some(true) } else { value.is_disjoint(set)?.then_some(false) })
    }

    /// A built-in sees known values only.
    fn solutions(&mut self, built_in: BuiltIn, slots: &[Slot]) -> Result<Vec<Vec<Value>>> {
        self.scratch.work += 32;
        if slots.iter().any(|&slot| self.binding(slot).is_some() && self.value(slot).is_none()) {
            return Ok(Vec::new());
        }
        let arguments: SmallVec<[Option<Value>; 4]> = slots.iter().map(|&slot| self.value(slot).cloned()).collect();
        Ok(built_in.solutions(&arguments)?)
    }

    /// Goes on from one of the join's steps.
    fn step(&mut self, number: usize, is_vague: bool) -> Result<Flow> {
        let (built_in, slots) = match self.join.steps.get(number) {
            None => return self.conclude(is_vague),
            Some(Test::Different(_)) => return descend(|| self.step(number + 1, is_vague)),
            Some(&Test::InRange(set, slot)) => {
                let is_in = self.is_in(set, slot)?;
                let rest = || self.step(number + 1, is_vague || is_in.is_none());
                return if is_in == Some(false) { Ok(Flow::Goes) } else { descend(rest) };
            }
            Some(Test::BuiltIn(built_in, slots)) => (*built_in, slots),
        };
        let outputs: SmallVec<[usize; 2]> = (0..slots.len()).filter(|&it| self.value(slots[it]).is_none()).collect();
        let mut flow = Flow::Goes;
        for solution in self.solutions(built_in, slots)? {
            outputs.iter().for_each(|&it| self.scratch.computed[slots[it].index()] = Some(solution[it].clone()));
            // A variable that is an output twice must get one value.
            if flow == Flow::Goes && outputs.iter().all(|&it| self.value(slots[it]) == Some(&solution[it])) {
                flow = descend(|| self.step(number + 1, is_vague))?;
            }
            outputs.iter().for_each(|&it| self.scratch.computed[slots[it].index()] = None);
        }
        Ok(flow)
    }

    fn conclude(&mut self, mut is_vague: bool) -> Result<Flow> {
        let Join { head, head_slots: [first, second], ref sorts, ref steps, .. } = *self.join;
        let conclusion = Conclusion { table: head, row: [self.term(first)?, self.term(second)?] };
        is_vague |= sorts[second.index()] == Sort::Value && self.value(second).is_none();
        let individual = |slot: Slot| self.binding(slot).expect("a pattern binds each individual").individual();
        let pair = |test: &Test| if let Test::Different(slots) = *test { Some(slots.map(individual)) } else { None };
        let pairs: SmallVec<_> = steps.iter().filter_map(pair).collect();
        if is_vague || !pairs.is_empty() {
            self.doubts.insert(Doubt { conclusion, pairs, is_vague });
            return Ok(Flow::Goes);
        }
        self.scratch.found.push(conclusion);
        Ok(if head.is_none() { Flow::Waits } else { Flow::Goes })
    }

    fn term(&mut self, slot: Slot) -> Result<Term> {
        let Some(value) = &self.scratch.computed[slot.index()] else {
            return Ok(self.binding(slot).expect("the body binds the head"));
        };
        let entry = Entry::Known(value.clone());
        if !self.values.contains(&entry) {
            self.made += 1 + value.size() / BYTES_PER_VALUE;
        }
        if self.made > self.room {
            return Err(Error::Unsupported(format!(
                "the rules keep computing new values; the limit is {MOST_COMPUTED}, and {MOST_COMPUTED_PER_ROW} \
                 more for each assertion that rules use"
            )));
        }
        Ok(Term::from_index(self.values.insert_full(entry).0))
    }
}
