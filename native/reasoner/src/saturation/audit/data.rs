//! Data values. They have no neighbours of their own, so each context is checked by itself, on sets of values.

use pincer_owl::DataPropertyId;
use pincer_owl::data::{DataError, ValueSet};
use smallvec::SmallVec;

use super::closure::Closure;
use super::state::Audit;
use crate::lists::{sort_unique, sorted};
use crate::normalize::{Atom, Constraint, Datum, Program, SetId};
use crate::saturation::data::{ContextId, Shared, State};

type Checked<T> = Result<T, DataError>;

/// `copies` distinct members of `set`, each a value of all the properties.
pub(super) struct Item {
    pub(super) properties: SmallVec<[DataPropertyId; 4]>,
    pub(super) set: ValueSet,
    pub(super) copies: u32,
}

/// The data values of one element.
pub(super) struct Values<'a> {
    program: &'a Program,
    items: Vec<Item>,
    /// `≤n p.S`, for the properties that have values.
    limits: Vec<(u32, DataPropertyId, &'a ValueSet)>,
    /// How many times two sets were compared, or about.
    comparisons: usize,
}

impl Item {
    /// Whether any value for this item is one for the other too.
    fn covers(&self, other: &Self) -> bool {
        other.copies == 1
            && other.properties.iter().all(|property| self.properties.contains(property))
            && self.set.is_subset(&other.set) == Ok(true)
    }
}

enum Verdict {
    Met,
    Conclude(Vec<Atom>),
    Guess(Vec<Atom>),
    Stuck,
}

impl Audit<'_> {
    pub(super) fn check_data(&mut self, shared: &Shared, id: ContextId, state: &State) {
        let (program, strategy) = (&shared.program, self.strategy_for(shared, id));
        let is_data = |id| matches!(program.constraint(id), Constraint::DataAtLeast(..));
        if !state.constraints().any(is_data) && facts_of(program, state).is_empty() {
            return;
        }
        self.closure.load(program, &state.label);
        let mut values = Values::of(shared, state);
        let verdict = values.examine(state, &self.closure, strategy.map(|strategy| strategy.trials as usize));
        self.work += 24 * values.comparisons + std::mem::take(&mut self.closure.work);
        // A set beyond a size limit is left to the tableau, which reports it.
        match verdict.unwrap_or(Verdict::Stuck) {
            Verdict::Met => {}
            Verdict::Conclude(atoms) => atoms.into_iter().for_each(|atom| self.send(id, atom)),
            Verdict::Guess(atoms) => {
                self.findings.has_guessed = true;
                atoms.into_iter().for_each(|atom| self.send(id, atom));
            }
            Verdict::Stuck => self.outcome.stuck.extend(strategy.map(|_| id)),
        }
    }
}

/// The values that the facts give a context's individual.
fn facts_of<'a>(program: &'a Program, state: &State) -> &'a [(DataPropertyId, Datum)] {
    state.name.map_or(&[], |individual| program.facts.values(individual))
}

impl<'a> Values<'a> {
    fn of(Shared { program, .. }: &'a Shared, state: &State) -> Self {
        let data = &program.data;
        let item = |property, set: &ValueSet, copies| Item {
            properties: data.supers(property).collect(),
            set: set.clone(),
            copies,
        };
        let asserted = facts_of(program, state).iter();
        let mut items: Vec<Item> =
            asserted.filter_map(|&(property, datum)| Some(item(property, program.value_of(datum)?, 1))).collect();
        let (mut limits, mut comparisons) = (Vec::new(), items.len());
        for id in state.constraints() {
            match *program.constraint(id) {
                Constraint::DataAtLeast(count, property, set) => {
                    let new = item(property, data.set(set), count);
                    comparisons += items.len();
                    if !items.iter().any(|old| old.covers(&new)) {
                        items.push(new);
                    }
                }
                Constraint::DataAtMost(count, property, set) => limits.push((count, property, data.set(set))),
                _ => {}
            }
        }
        let properties = sorted(items.iter().flat_map(|item| item.properties.iter().copied()));
        limits.retain(|(_, property, _)| properties.contains(property));
        for property in properties {
            limits.extend(data.facts(property).limits.iter().map(|&(count, set)| (count, property, data.set(set))));
        }
        limits.sort_by_key(|&(count, ..)| count);
        Self { program, items, limits, comparisons }
    }

    /// What a context at rest is known to have.
    pub(super) fn entailed(shared: &'a Shared, state: &State) -> Vec<Item> {
        let mut values = Self::of(shared, state);
        if values.tighten() == Ok(true) { values.items } else { Vec::new() }
    }

    /// What a context at rest has in the model of a trial after so many others; `None` if there is no model.
    pub(super) fn chosen(shared: &'a Shared, state: &State, closure: &mut Closure, trials: usize) -> Option<Vec<Item>> {
        closure.load(&shared.program, &state.label);
        let mut values = Self::of(shared, state);
        matches!(values.examine(state, closure, Some(trials)), Ok(Verdict::Met)).then_some(values.items)
    }

    /// It may guess if it is told how many trials went before.
    fn examine(&mut self, state: &State, label: &Closure, trials: Option<usize>) -> Checked<Verdict> {
        let (program, mut news) = (self.program, Vec::new());
        // A value that was never parsed still shows that there is one.
        for &(property, datum) in facts_of(program, state) {
            let supers = program.data.supers(property).filter(|_| program.value_of(datum).is_none());
            let triggers = supers.flat_map(|sup| &program.data.facts(sup).triggers);
            news.extend(triggers.filter(|&&(set, atom)| set == SetId::ALL && !label.has(atom)).map(|&(_, atom)| atom));
        }
        if !self.tighten()? {
            return Ok(Verdict::Conclude(vec![Atom::BOTTOM]));
        }
        news.extend(self.consequences(label)?);
        match trials {
            _ if !news.is_empty() => Ok(Verdict::Conclude(news)),
            None => Ok(Verdict::Met),
            Some(_) if !self.meet_limits()? => Ok(Verdict::Stuck),
            Some(trials) => self.avoid_triggers(label, trials),
        }
    }

    /// The positions of the items of a property whose sets pass a test.
    fn select(&self, property: DataPropertyId, test: impl Fn(&ValueSet) -> Checked<bool>) -> Checked<Vec<usize>> {
        let mut positions = Vec::new();
        for (position, item) in self.items.iter().enumerate() {
            if item.properties.contains(&property) && test(&item.set)? {
                positions.push(position);
            }
        }
        Ok(positions)
    }

    /// `first` is below `second`, which is taken out.
    fn merge(&mut self, first: usize, second: usize) -> Checked<()> {
        let other = self.items.swap_remove(second);
        let item = &mut self.items[first];
        item.set = item.set.intersection(&other.set)?;
        item.copies = item.copies.max(other.copies);
        item.properties.extend(other.properties);
        sort_unique(&mut item.properties);
        Ok(())
    }

    /// Narrows and merges the items as the limits force. Returns false on a clash.
    fn tighten(&mut self) -> Checked<bool> {
        let mut next = 0;
        while let Some(&(most, property, counted)) = self.limits.get(next) {
            next += 1;
            self.comparisons += self.items.len();
            if most == 0 {
                for item in self.items.iter_mut().filter(|item| item.properties.contains(&property)) {
                    item.set = item.set.difference(counted)?;
                }
                continue;
            }
            let inside = self.select(property, |set| set.is_subset(counted))?;
            if inside.iter().any(|&position| self.items[position].copies > most) || self.distinct(&inside) > most.into()
            {
                return Ok(false);
            }
            if most == 1 && inside.len() > 1 {
                inside[1..].iter().rev().try_for_each(|&other| self.merge(inside[0], other))?;
                next = 0;
            }
        }
        let has_room = |item: &Item| item.set.count_up_to(item.copies.into()) >= item.copies.into();
        Ok(self.items.iter().all(|item| has_room(item) && !self.are_disjoint(&item.properties, &item.properties)))
    }

    /// How many different known values the items have.
    fn distinct(&self, positions: &[usize]) -> u64 {
        let mut known: Vec<_> = positions.iter().filter_map(|&position| self.items[position].set.single()).collect();
        sort_unique(&mut known);
        known.len() as u64
    }

    /// Whether one value cannot be in a property of each list.
    fn are_disjoint(&self, first: &[DataPropertyId], second: &[DataPropertyId]) -> bool {
        let is_held = |member: &&DataPropertyId| first.contains(member) || second.contains(member);
        self.program.data.disjoint.iter().any(|group| group.iter().filter(is_held).count() > 1)
    }

    /// The atoms that the label lacks and whose triggers an item is certain to meet.
    fn consequences(&mut self, label: &Closure) -> Checked<Vec<Atom>> {
        let data = &self.program.data;
        let mut news = Vec::new();
        for item in &self.items {
            for facts in item.properties.iter().map(|&property| data.facts(property)) {
                self.comparisons += facts.triggers.len();
                for &(set, atom) in &facts.triggers {
                    if !label.has(atom) && item.set.is_subset(data.set(set))? {
                        news.push(atom);
                    }
                }
                let by_value = item.set.single().and_then(|value| facts.value_triggers.get(value));
                news.extend(by_value.into_iter().flatten().filter(|&&atom| !label.has(atom)));
            }
        }
        Ok(news)
    }

    /// Merges items until no limit can be exceeded, whichever members are taken. Returns false if that fails.
    fn meet_limits(&mut self) -> Checked<bool> {
        let mut next = 0;
        while let Some(&(most, property, counted)) = self.limits.get(next) {
            next += 1;
            if most == 0 {
                continue;
            }
            let overlapping = self.select(property, |set| Ok(!set.is_disjoint(counted)?))?;
            let open =
                overlapping.iter().map(|&position| &self.items[position]).filter(|item| item.set.single().is_none());
            if self.distinct(&overlapping) + open.map(|item| u64::from(item.copies)).sum::<u64>() <= most.into() {
                continue;
            }
            if !self.shrink(&overlapping, counted)? || !self.tighten()? {
                return Ok(false);
            }
            next = 0;
        }
        Ok(true)
    }

    /// Moves one of the items out of a counted set, or merges two of them.
    fn shrink(&mut self, positions: &[usize], counted: &ValueSet) -> Checked<bool> {
        let holds = |set: &ValueSet, copies: u32| set.count_up_to(copies.into()) >= copies.into();
        for &position in positions {
            let item = &mut self.items[position];
            let outside = item.set.difference(counted)?;
            if holds(&outside, item.copies) {
                item.set = outside;
                return Ok(true);
            }
        }
        for (rank, &first) in positions.iter().enumerate() {
            for &second in &positions[rank + 1..] {
                let (one, other) = (&self.items[first], &self.items[second]);
                if holds(&one.set.intersection(&other.set)?, one.copies.max(other.copies)) {
                    return self.merge(first, second).map(|()| true);
                }
            }
        }
        Ok(false)
    }

    /// Looks for members that meet only triggers whose atoms are in the label; else guesses the atoms of those that it
    /// cannot avoid. Each trial starts avoiding at another trigger.
    fn avoid_triggers(&mut self, label: &Closure, trials: usize) -> Checked<Verdict> {
        let data = &self.program.data;
        let (mut room, mut unavoidable) = (Vec::with_capacity(self.items.len()), Vec::new());
        let all_copies: u64 = self.items.iter().map(|item| u64::from(item.copies)).sum();
        // An item that a guessed atom has brought shares the value for which that was guessed.
        let mut narrowed: Vec<usize> = Vec::new();
        for mut item in std::mem::take(&mut self.items) {
            self.comparisons += narrowed.len();
            if narrowed.iter().any(|&position| self.items[position].covers(&item)) {
                continue;
            }
            let (copies, properties) = (u64::from(item.copies), item.properties.clone());
            let facts = || properties.iter().map(|&property| data.facts(property));
            let mut has_shrunk = false;
            for triggers in facts().map(|facts| &facts.triggers).filter(|triggers| !triggers.is_empty()) {
                let (last, first) = triggers.split_at(trials.wrapping_mul(0x9E37_79B9) % triggers.len());
                self.comparisons += triggers.len();
                for &(set, atom) in first.iter().chain(last).filter(|&&(_, atom)| !label.has(atom)) {
                    if item.set.is_disjoint(data.set(set))? {
                        continue;
                    }
                    if item.set.is_subset(data.set(set))? {
                        unavoidable.push(atom);
                        continue;
                    }
                    self.comparisons += 8;
                    let rest = item.set.difference(data.set(set))?;
                    if rest.count_up_to(copies) < copies {
                        unavoidable.push(atom);
                    } else {
                        (item.set, has_shrunk) = (rest, true);
                    }
                }
            }
            if !unavoidable.is_empty() {
                return Ok(Verdict::Guess(unavoidable));
            }
            let shunned: u64 = facts().map(|facts| facts.value_triggers.len() as u64).sum();
            let size = item.set.count_up_to(all_copies + shunned);
            if size < copies + shunned {
                let Some(members) = item.set.values(size as usize).filter(|_| shunned > 0) else {
                    return Ok(Verdict::Stuck);
                };
                let missing = |value| {
                    facts().flat_map(|facts| facts.value_triggers.get(value)).flatten().find(|&&it| !label.has(it))
                };
                let missing: Vec<Atom> = members.iter().filter_map(missing).copied().collect();
                if ((members.len() - missing.len()) as u64) < copies {
                    return Ok(missing.first().map_or(Verdict::Stuck, |&atom| Verdict::Guess(vec![atom])));
                }
            }
            room.push(size >= all_copies + shunned);
            narrowed.extend(has_shrunk.then_some(self.items.len()));
            self.items.push(item);
        }
        // An item with room for all copies of all items can keep clear of the others.
        let tight: Vec<&Item> =
            self.items.iter().zip(room).filter(|&(_, has_room)| !has_room).map(|(it, _)| it).collect();
        for (rank, one) in tight.iter().enumerate().filter(|_| !data.disjoint.is_empty()) {
            for other in &tight[rank + 1..] {
                if self.are_disjoint(&one.properties, &other.properties) && !one.set.is_disjoint(&other.set)? {
                    return Ok(Verdict::Stuck);
                }
            }
        }
        Ok(Verdict::Met)
    }
}
