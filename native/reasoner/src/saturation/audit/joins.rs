//! Keys and rules: enters what the individuals have into the tables, and sends them what the joins conclude.
//!
//! At the end of a trial the tables hold all that is true of the individuals in its model, and every match has its
//! head.
//! In that model individuals differ unless they have merged, and a value that is not known is a fresh one.

use pincer_owl::IndividualId;
use rustc_hash::FxHashSet;

use super::data::{Item, Values};
use super::state::{Audit, Message};
use crate::lists::sorted;
use crate::normalize::{Atom, Constraint, Predicate, Program};
use crate::saturation::data::{Conclusion, Departures, Doubt, Entry, Paths, Shared, Tables, Term, Workspace, renamed};
use crate::saturation::join::join_pending;
use crate::{Error, Result};

/// A built-in sees a value that has few candidates by cases, and that is left to the tableau.
const FRESH_FOR_BUILT_INS: u64 = 1 << 30;

impl Audit<'_> {
    /// Goes on until there is something to send, or nothing is left to do. The cheap stages go first.
    pub(super) fn apply_joins(&mut self, space: &mut Workspace) -> Result<()> {
        self.enter_changes(space);
        while self.outbox.is_empty() && !space.tables.progress.is_refuted {
            if space.tables.has_work() {
                match join_pending(space) {
                    Err(Error::Unsupported(_)) if space.shared.is_in_trial() => {
                        self.outcome.is_abandoned = true;
                        return Ok(());
                    }
                    result => result?,
                }
            } else if space.tables.unsent.is_empty() && !self.look_further(space)? {
                break;
            }
            self.send_conclusions(space);
        }
        Ok(())
    }

    /// Returns whether it has found anything.
    fn look_further(&mut self, space: &mut Workspace) -> Result<bool> {
        let has_found =
            |this: &Self, tables: &Tables| tables.has_work() || !tables.unsent.is_empty() || this.messages() > 0;
        let progress = &mut space.tables.progress;
        let cursor = if self.strategy.is_some() { &mut progress.decided } else { &mut progress.screened };
        let from = std::mem::replace(cursor, space.tables.doubts.len());
        self.resolve_doubts(space, from)?;
        // A query defines new atoms, of which no rule speaks.
        let is_due = space.shared.is_in_trial() || self.has_changed_individuals && !space.shared.has_checkpoint();
        if is_due && !has_found(self, &space.tables) {
            self.enter_paths(space)?;
            match self.strategy {
                Some(strategy) if !space.tables.has_work() => self.choose_values(space, strategy.trials as usize),
                Some(_) => {}
                None => self.resolve_doubts(space, 0)?,
            }
        }
        Ok(has_found(self, &space.tables))
    }

    fn enter_changes(&mut self, space: &mut Workspace) {
        let Workspace { shared, tables, .. } = space;
        let program = &shared.program;
        while let Some(home) = self.changed_homes.pop() {
            self.has_changed_individuals = true;
            let state = shared.read(home);
            tables.progress.is_refuted |= state.is_clashed;
            let Some(individual) = shared.resident(home).filter(|&it| !program.facts.is_retired(it)) else { continue };
            self.work += state.label.len() + state.successors.len();
            for table in state.label.iter().filter_map(|&atom| program.joins.of_atom(atom)) {
                tables.insert(table, [individual.into(); 2]);
            }
            for link in &state.successors {
                if let Some(other) = shared.identity(&shared.read(link.target)) {
                    shared
                        .edges()
                        .roles(link.edge)
                        .into_iter()
                        .for_each(|it| tables.add_edge(program, it, [individual, other]));
                }
            }
            state.loops().for_each(|role| tables.add_edge(program, role, [individual; 2]));
            let is_entered = |id| matches!(*program.constraint(id), Constraint::DataAtLeast(..));
            if state.constraints().any(is_entered) {
                for item in Values::entailed(shared, &state).iter().filter(|item| is_in_tables(program, item)) {
                    let entry = entry_of(individual, item);
                    tables.vague.extend(matches!(entry, Entry::Unknown(..)).then_some(individual));
                    tables.add_value(program, &item.properties, individual, entry);
                }
            }
        }
    }

    /// A property with chains can lead through anonymous elements, so its table is filled anew from the paths.
    fn enter_paths(&mut self, space: &mut Workspace) -> Result<()> {
        let program = &space.shared.program;
        let (mut departures, mut rows) = (None, Vec::new());
        for table in program.joins.tables().filter(|&table| !program.joins.readers(table).is_empty()) {
            let Predicate::Object(property) = program.joins.predicate(table) else { continue };
            if program.roles.hierarchy.is_simple(property.role()) {
                continue;
            }
            let all = || Departures::new(space, &Vec::from_iter(program.representatives()));
            let paths = if self.strategy.is_some() { Paths::possible } else { Paths::new };
            let (departures, mut paths) = (departures.get_or_insert_with(all), paths(space, property.role())?);
            for from in paths.sources(departures) {
                rows.extend(paths.targets(from)?.into_iter().map(|to| (table, [from, to].map(Term::from))));
            }
            self.findings.has_guessed |= paths.has_taken_conditional_link;
        }
        for (table, row) in rows {
            // The path may lead through what only one root reaches.
            self.findings.has_informed_individuals |= space.tables.insert(table, row);
        }
        Ok(())
    }

    /// Enters the values that the trial has chosen, and checks that the others can be fresh.
    fn choose_values(&mut self, space: &mut Workspace, trials: usize) {
        let Workspace { shared, tables, .. } = space;
        let program = &shared.program;
        let (mut fresh, mut rivals) = (Vec::new(), 0);
        for individual in sorted(tables.vague.iter().map(|&it| program.facts.representative(it))) {
            let (home, before) = (shared.home(individual), tables.len());
            let Some(items) = Values::chosen(shared, &shared.read(home), &mut self.closure, trials) else {
                self.outcome.stuck.push(home);
                continue;
            };
            for item in items {
                rivals += u64::from(item.copies);
                if !is_in_tables(program, &item) {
                    continue;
                }
                let (entry, earlier) = (entry_of(individual, &item), tables.len());
                tables.add_value(program, &item.properties, individual, entry.clone());
                match entry {
                    // The choice must stand, for a head that says the same is not sent.
                    Entry::Known(value) if tables.len() > earlier => {
                        self.outbox.extend(item.properties.iter().map(|&it| (home, Message::Value(it, value.clone()))));
                    }
                    Entry::Known(_) => {}
                    Entry::Unknown(..) => fresh.push((home, item)),
                }
            }
            self.findings.has_guessed |= tables.len() > before;
        }
        rivals += tables.values.len() as u64;
        for (home, item) in fresh {
            let shunned: usize = item.properties.iter().map(|&it| program.data.facts(it).value_triggers.len()).sum();
            let enough =
                (rivals + shunned as u64).max(if program.joins.has_built_ins { FRESH_FOR_BUILT_INS } else { 0 });
            self.outcome.stuck.extend((item.set.is_opaque() || item.set.count_up_to(enough) < enough).then_some(home));
        }
    }

    /// `x ≠ y ∧ body → head` is a choice between `x = y` and the head. Trials take the two in turn.
    fn resolve_doubts(&mut self, space: &mut Workspace, from: usize) -> Result<()> {
        // What a merger brings shows only once the rules have fired, so no individual takes part in two at a time.
        let mut merging = FxHashSet::default();
        for position in from..space.tables.doubts.len() {
            self.poll(space)?;
            let Workspace { shared, tables, .. } = space;
            let (program, Doubt { conclusion, pairs, is_vague }) = (&shared.program, tables.doubts[position].clone());
            let Conclusion { table, row } =
                Conclusion { row: renamed(program, conclusion.table, conclusion.row), ..conclusion };
            let pairs = pairs.iter().map(|pair| pair.map(|it| program.facts.representative(it)));
            let holds = table.map_or(row[0] == row[1], |table| tables.all[table.index()].rows.contains(&row));
            if holds || pairs.clone().any(|[first, second]| first == second) {
                continue;
            }
            let open = pairs.into_iter().find(|&pair| !self.are_seen_to_differ(shared, tables, pair));
            match (self.strategy, open) {
                (_, None) if !is_vague => tables.conclude(Conclusion { table, row }),
                (None, _) => {}
                (Some(_), None) => self.outcome.stuck.push(shared.home(row[0].individual())),
                (Some(strategy), Some([first, second])) => {
                    (self.findings.has_guessed, self.findings.has_chosen_differences) = (true, true);
                    if !is_vague && strategy.trials % 2 == 0 {
                        tables.conclude(Conclusion { table, row });
                    } else if merging.contains(&first) || merging.contains(&second) {
                        tables.progress.decided = tables.progress.decided.min(position);
                    } else {
                        merging.extend([first, second]);
                        self.outbox.push((shared.home(first), Message::Same(second)));
                    }
                }
            }
        }
        Ok(())
    }

    fn are_seen_to_differ(&mut self, shared: &Shared, tables: &Tables, [first, second]: [IndividualId; 2]) -> bool {
        let concluded = shared.program.joins.find(Predicate::Different).map(|table| &tables.all[table.index()].rows);
        let rows = [[first, second], [second, first]].map(|pair| pair.map(Term::from));
        if concluded.is_some_and(|concluded| rows.iter().any(|row| concluded.contains(row))) {
            return true;
        }
        self.closure.load(&shared.program, &shared.read(shared.home(first)).label);
        let fits = self.closure.assume(&shared.program, &shared.read(shared.home(second)).label);
        self.work += std::mem::take(&mut self.closure.work);
        // The clash may rest on rules whose premises are in neither label.
        self.probed.extend([first, second].into_iter().filter(|_| !fits).map(|it| shared.home(it)));
        !fits
    }

    fn send_conclusions(&mut self, space: &mut Workspace) {
        let Workspace { shared, tables, .. } = space;
        for Conclusion { table, row: [first, second] } in tables.unsent.drain(..) {
            let home = shared.home(first.individual());
            let message = match table.map(|table| shared.program.joins.predicate(table)) {
                None => Message::Same(second.individual()),
                Some(Predicate::Class(atom)) => {
                    self.findings.origins.extend((atom == Atom::BOTTOM).then_some(home));
                    Message::Atom(atom)
                }
                Some(Predicate::Object(property)) => Message::Edge(property.role(), second.individual()),
                Some(Predicate::Data(property)) => match &tables.values[second.index()] {
                    Entry::Known(value) => Message::Value(property, value.clone()),
                    Entry::Unknown(..) => unreachable!("a conclusion about an unknown value stays a doubt"),
                },
                Some(Predicate::Different) => continue,
            };
            self.outbox.push((home, message));
        }
    }
}

fn is_in_tables(program: &Program, item: &Item) -> bool {
    item.properties.iter().any(|&property| !program.joins.of_data_property(property).is_empty())
}

fn entry_of(holder: IndividualId, item: &Item) -> Entry {
    let known = item.set.single().filter(|_| !item.set.is_opaque());
    known.map_or_else(|| Entry::Unknown(holder, item.properties.clone()), |value| Entry::Known(value.clone()))
}
