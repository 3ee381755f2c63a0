//! Applies keys and DL-safe rules, a round at a time. A new match has an individual that changed since the last round.

use pincer_owl::data::ValueSet;

use super::graph::{Change, Edge};
use super::join::{Binding, Identity, Join, Match};
use super::{Engine, NodeId, Reason, Step, Task};
use crate::Error;
use crate::lists::sort_unique;
use crate::tableau::program::{Action, Concept, Conclusion, Condition, Link, Program, Rule};

/// Limits, and no tuning: they turn an answer into an error. They stop built-ins that compute for ever after some
/// choice.
const MOST_COMPUTING_ROUNDS: usize = 1_000;
const MOST_COMPUTED_PER_INDIVIDUAL: usize = 10_000;

impl Engine {
    /// Returns whether a rule fired. It may also leave tasks, and what those settle calls for another round.
    pub(super) fn apply_rules(&mut self, program: &Program) -> Step<bool> {
        if program.rules.named.is_none() || !self.agenda.cursor.rules_are_stale {
            return Ok(false);
        }
        let (changed, mut found) = (self.take_changed_individuals(), Vec::new());
        self.note_owners(program, changed.as_deref());
        for rule in &program.rules.all {
            found.push((rule, self.matches(program, rule, changed.as_deref())?));
        }
        found.retain(|entry| !entry.1.is_empty());
        let has_fired = !found.is_empty();
        self.agenda.cursor.rules_are_stale = has_fired;
        if !has_fired && std::mem::take(&mut self.agenda.cursor.values_are_stale) && self.owners.has_unfixed {
            self.fix_cramped_values(program)?;
        }
        let computes = |rule: &Rule| rule.body.iter().any(|condition| matches!(condition, Condition::BuiltIn(..)));
        let nodes = self.graph.len();
        let mut has_computed = false;
        for (rule, matches) in found {
            matches.iter().try_for_each(|one| self.fire(program, rule, one))?;
            has_computed |= computes(rule) && self.graph.len() > nodes;
        }
        self.agenda.cursor.computing_rounds += u32::from(has_computed);
        let is_flooded = self.graph.len() - nodes > MOST_COMPUTED_PER_INDIVIDUAL * self.homes.early;
        if has_computed
            && (is_flooded || self.agenda.cursor.computing_rounds as usize > MOST_COMPUTING_ROUNDS + self.homes.early)
        {
            let limits = format!(
                "{MOST_COMPUTING_ROUNDS} rounds and one more for each individual, and {MOST_COMPUTED_PER_INDIVIDUAL} \
                 values a round for each"
            );
            return Err(
                Error::Unsupported(format!("the rules keep computing new values; the limits are {limits}")).into()
            );
        }
        Ok(has_fired)
    }

    /// The individuals that have changed since the last call, or whose values have; `None` if that is most of them.
    fn take_changed_individuals(&mut self) -> Option<Vec<NodeId>> {
        let from = std::mem::replace(&mut self.agenda.cursor.joined, self.graph.trail.len());
        let mut changed = Vec::new();
        self.agenda.cursor.values_are_stale |= from == 0;
        for &(change, node) in self.graph.trail[from..].iter().filter(|_| from > 0) {
            let (before, is_data) = (changed.len(), self.graph[node].is_data);
            let owners = self.graph[node].edges.iter().map(|edge| edge.to).take_while(|_| is_data);
            changed.extend(owners.chain([node]).filter(|&it| self.homes.is_early(it)));
            self.agenda.cursor.values_are_stale |= changed.len() > before && (is_data || change == Change::Record);
        }
        self.work.add((self.graph.trail.len() - from) / 8);
        sort_unique(&mut changed);
        (from > 0 && changed.len() <= 2 + self.homes.early / 3).then_some(changed)
    }

    /// The edges to the values that rules read, from some individuals or with `None` from all.
    fn read_values(&self, program: &Program, holders: Option<&[NodeId]>) -> impl Iterator<Item = (NodeId, Edge)> {
        let is_read = |link: Link| program.rules.data_links.iter().any(|&read| program.links.is_sub(link, read));
        let all = self.graph.ids(0).take(if holders.is_none() { self.homes.early } else { 0 });
        let holders = all.chain(holders.into_iter().flatten().copied());
        let live = holders.take_while(|_| !program.rules.data_links.is_empty()).filter(|&it| self.graph[it].is_live());
        let edges = live.flat_map(|node| self.graph.edges(node).map(move |edge| (node, edge)));
        edges.filter(move |(_, edge)| edge.link.is_data() && is_read(edge.link))
    }

    fn note_owners(&mut self, program: &Program, changed: Option<&[NodeId]>) {
        let identify = |(node, edge): (NodeId, Edge)| Some((Binding::Node(edge.to).identity(self).0?, (node, edge.to)));
        let values: Vec<(Identity, (NodeId, NodeId))> =
            self.read_values(program, changed).filter_map(identify).collect();
        self.work.add(values.len());
        for (value, holding) in values {
            self.owners.has_unfixed |= matches!(value, Identity::Own(_));
            let owners = self.owners.by_value.entry(value).or_default();
            if let Err(place) = owners.binary_search(&holding) {
                owners.insert(place, holding);
            }
        }
    }

    /// A node with too few possible values to have one of its own must be given one.
    fn fix_cramped_values(&mut self, program: &Program) -> Step {
        let mut rivals = program.rules.all.iter().map(|rule| rule.literals.len() as u64).sum::<u64>();
        let is_unfixed = |set: &ValueSet| set.single().is_none() && set.single_unknown().is_none();
        let values = self.read_values(program, None).inspect(|_| rivals += 1).map(|(_, edge)| edge.to);
        let unfixed: Vec<NodeId> = values.filter(|&node| self.graph[node].value_set().is_none_or(is_unfixed)).collect();
        self.work.spend(rivals as usize)?;
        rivals += if unfixed.is_empty() { 0 } else { self.copied_values(program) };
        for node in unfixed {
            let enough = rivals + self.component(program, node)?.nodes.len() as u64;
            let is_cramped = self.graph[node].value_set().is_some_and(|set| set.count_up_to(enough) < enough);
            self.agenda.new_tasks.extend((is_cramped && self.few_values(node).is_some()).then_some(Task::Fix(node)));
        }
        Ok(())
    }

    /// At most how many data values of the individuals have no node of their own.
    fn copied_values(&self, program: &Program) -> u64 {
        let counting = self.graph.ids(0).take(self.homes.early).filter(|&node| self.graph[node].has_ledger());
        let count = |&demand: &Concept| match program[demand].action {
            Action::AtLeast(bound) if bound.link.is_data() => u64::from(bound.count),
            _ => 0,
        };
        counting.flat_map(|node| &self.graph[node].demands).map(count).sum()
    }

    fn matches(&mut self, program: &Program, rule: &Rule, mut changed: Option<&[NodeId]>) -> Step<Vec<Match>> {
        // A join knows individuals by their nodes, so a match holds of these only.
        let (mut bindings, mut reasons) = (vec![None; rule.slots], vec![Reason::GIVEN]);
        for &(slot, nominal) in &rule.individuals {
            let (node, reason) = self.home(program, nominal)?;
            bindings[slot.index()] = Some(Binding::Node(node));
            reasons.push(reason);
            changed = changed.filter(|changed| changed.binary_search(&node).is_err());
        }
        for (slot, set) in &rule.literals {
            bindings[slot.index()] = Some(Binding::Value(set.clone()));
        }
        let (doubts, matches) = (Vec::new(), Vec::new());
        let mut join = Join { engine: self, program, rule, plan: &rule.body, bindings, reasons, doubts, matches };
        let Some(changed) = changed else { return join.run(0).map(|()| join.matches) };
        for (slot, plan) in &rule.seeded {
            join.plan = plan;
            join.scan(0, *slot, changed.iter().copied())?;
        }
        Ok(join.matches)
    }

    /// A match that a merge has overtaken is dropped. The next round finds it again.
    fn fire(&mut self, program: &Program, rule: &Rule, found: &Match) -> Step {
        self.work.spend(1)?;
        let reason = found.reason;
        if rule.head.is_empty() {
            return self.clash([reason]);
        }
        for &conclusion in &rule.head {
            let (Conclusion::Holds(_, x @ y)
            | Conclusion::Edge(_, x, y)
            | Conclusion::Same(x, y)
            | Conclusion::Different(x, y)) = conclusion;
            let bound = [x, y].map(|slot| found.bindings[slot.index()].as_ref());
            if bound.iter().any(|&binding| matches!(binding, Some(&Binding::Node(node)) if !self.graph[node].is_live()))
            {
                continue;
            }
            match (conclusion, bound) {
                (Conclusion::Holds(concept, _), [Some(&Binding::Node(node)), _]) => self.add(node, concept, reason)?,
                (Conclusion::Holds(range, _), [Some(Binding::Value(set)), _]) => match &program[range].action {
                    Action::Restrict(range) if !set.is_disjoint(range)? => {}
                    _ if range == Concept::TOP => {}
                    _ => return self.clash([reason]),
                },
                (Conclusion::Edge(link, ..), [Some(&Binding::Node(from)), Some(value)]) if link.is_data() => {
                    self.give_value(program, from, link, value, reason)?;
                }
                (_, [Some(&Binding::Node(first)), Some(&Binding::Node(second))]) => match conclusion {
                    Conclusion::Edge(link, ..) => self.connect(program, first, link, second, reason)?,
                    Conclusion::Same(..) => self.merge(program, first, second, reason)?,
                    _ => self.separate(&[first, second], reason)?,
                },
                _ => unreachable!("the plan binds every slot, and an individual's to a node"),
            }
        }
        Ok(())
    }

    /// Whether the model has the node for sure. Arithmetic may leave a child out.
    pub(super) fn is_kept(&self, node: NodeId) -> bool {
        self.graph[node].state.parent.is_none_or(|parent| !self.graph[parent].has_ledger())
    }

    /// A value that is not known is shared: its node becomes a root with several owners.
    fn give_value(&mut self, program: &Program, owner: NodeId, link: Link, value: &Binding, reason: Reason) -> Step {
        let (identity, why) = value.identity(self);
        let along = self.graph.edges(owner).filter(|edge| program.links.is_sub(edge.link, link));
        if along.filter(|edge| self.is_kept(edge.to)).any(|edge| Binding::Node(edge.to).identity(self).0 == identity) {
            return Ok(());
        }
        let reason = self.reasons.union(reason, why);
        match (value, identity) {
            (&Binding::Node(node), Some(Identity::Own(_))) => {
                self.graph.state(node).parent = None;
                self.recount_neighbours_later(node);
                self.connect(program, owner, link, node, reason)
            }
            (&Binding::Node(node), _) => self.add_value(program, owner, link, &self.values_of(node).0, reason),
            (Binding::Value(set), _) => self.add_value(program, owner, link, set, reason),
        }
    }
}
