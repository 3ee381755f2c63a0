//! Compiles keys and DL-safe rules into plans for a join.

use pincer_owl::data::{BuiltIn, ValueSet};
use pincer_owl::{Atom, Axiom, DataArgument, IndividualArgument, Key, Terms, id_type};
use rustc_hash::FxHashMap;

use super::{Concept, Link, Nominal, Program};
use crate::lists::sorted;
use crate::{Error, Result};

id_type!(
    /// A variable or a constant of one rule. Individuals and data values are numbered together.
    pub(in crate::tableau) Slot
);

/// A step of a plan. Its slots are bound by then, but for those that it is said to bind.
#[derive(Clone, Debug)]
pub(in crate::tableau) enum Condition {
    /// Binds each named individual.
    Named(Slot),
    Class(Concept, Slot),
    /// May bind the second slot, an individual or a value.
    Edge(Link, Slot, Slot),
    /// Binds each named individual that has the value in the second slot.
    Owner(Link, Slot, Slot),
    /// A path leads from the first to the second: it has the marker of the first in this list of [`Rules::reach`].
    Path(usize, Slot, Slot),
    InRange(Concept, Slot),
    Same(Slot, Slot),
    Different(Slot, Slot),
    /// Binds the rest.
    BuiltIn(BuiltIn, Vec<Slot>),
}

impl Condition {
    fn individuals(&self) -> [Option<Slot>; 2] {
        match *self {
            Self::Named(x) | Self::Class(_, x) => [Some(x), None],
            Self::Edge(link, x, y) | Self::Owner(link, x, y) => [Some(x), (!link.is_data()).then_some(y)],
            Self::Path(_, x, y) | Self::Same(x, y) | Self::Different(x, y) => [Some(x), Some(y)],
            Self::InRange(..) | Self::BuiltIn(..) => [None, None],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::tableau) enum Conclusion {
    /// Of an individual or a value.
    Holds(Concept, Slot),
    Edge(Link, Slot, Slot),
    Same(Slot, Slot),
    Different(Slot, Slot),
}

#[derive(Debug, Default)]
pub(in crate::tableau) struct Rule {
    pub(in crate::tableau) slots: usize,
    pub(in crate::tableau) individuals: Vec<(Slot, Nominal)>,
    pub(in crate::tableau) literals: Vec<(Slot, ValueSet)>,
    /// The plan that finds all matches; and for each individual variable, one that starts with that bound.
    pub(in crate::tableau) body: Vec<Condition>,
    pub(in crate::tableau) seeded: Vec<(Slot, Vec<Condition>)>,
    /// Empty for false.
    pub(in crate::tableau) head: Vec<Conclusion>,
}

#[derive(Debug, Default)]
pub(in crate::tableau) struct Rules {
    pub(in crate::tableau) all: Vec<Rule>,
    /// The data properties in bodies.
    pub(in crate::tableau) data_links: Vec<Link>,
    /// For each property in a body that is not simple: the marker that each nominal sends along its paths.
    pub(in crate::tableau) reach: Vec<(Link, Vec<Concept>)>,
    /// The keys with one simple property, each with the concept for its class.
    pub(in crate::tableau) simple_keys: Vec<(Concept, Link)>,
    /// Holds of the named individuals, if there are rules.
    pub(in crate::tableau) named: Option<Concept>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Argument {
    Individual(IndividualArgument),
    Data(DataArgument),
}

/// A rule under construction, whose conditions are in no order yet.
#[derive(Default)]
struct Draft {
    rule: Rule,
    slots: FxHashMap<Argument, Slot>,
}

impl Rule {
    fn slot(&mut self) -> Slot {
        self.slots += 1;
        Slot::from_index(self.slots - 1)
    }
}

impl Program {
    pub(super) fn compile_rules(&mut self, terms: &Terms, axioms: &[&Axiom]) -> Result<()> {
        for axiom in axioms {
            let mut rule = match axiom {
                Axiom::HasKey(key) => self.key(terms, key)?,
                Axiom::Rule(rule) => self.rule(terms, rule)?,
                _ => continue,
            };
            let variables = sorted(rule.body.iter().flat_map(Condition::individuals).flatten());
            for slot in variables.into_iter().filter(|&slot| rule.individuals.iter().all(|constant| constant.0 != slot))
            {
                rule.seeded.push((slot, plan(&rule, Some(slot))?));
            }
            rule.body = plan(&rule, None)?;
            self.rules.all.push(rule);
        }
        if self.rules.all.is_empty() {
            return Ok(());
        }
        let named = self.named_marker();
        for nominal in (0..self.nominals.len()).map(Nominal::from_index) {
            self.assertions.concepts.extend(self.nominals[nominal.index()].is_named.then_some((nominal, named)));
            for list in 0..self.rules.reach.len() {
                let marker = self.marker();
                self.behavior(marker).is_read_by_rules = true;
                self.rules.reach[list].1.push(marker);
                self.assertions.concepts.push((nominal, self.concepts.all(self.rules.reach[list].0, marker)));
            }
        }
        Ok(())
    }

    fn named_marker(&mut self) -> Concept {
        let named = self.rules.named.unwrap_or_else(|| self.marker());
        *self.rules.named.insert(named)
    }

    fn key(&mut self, terms: &Terms, key: &Key) -> Result<Rule> {
        let mut rule = Rule::default();
        let holders = [rule.slot(), rule.slot()];
        let (named, class) = (self.named_marker(), self.class(terms, key.class));
        let class = self.recognized(named, class)?;
        rule.body.extend(holders.map(|holder| Condition::Class(class, holder)));
        let roles = key.roles.iter().map(|&role| Link::from(role));
        for link in key.data_properties.iter().map(|&property| Link::from(property)).chain(roles) {
            let value = rule.slot();
            rule.body.extend(holders.map(|holder| self.edge_condition(link, holder, value)));
        }
        if let [_, _, Condition::Edge(link, ..), _] = rule.body[..] {
            self.rules.simple_keys.push((class, link));
        }
        rule.head.push(Conclusion::Same(holders[0], holders[1]));
        Ok(rule)
    }

    fn rule(&mut self, terms: &Terms, rule: &pincer_owl::Rule) -> Result<Rule> {
        let mut draft = Draft::default();
        for atom in &rule.body {
            let condition = if let Atom::BuiltIn(name, ref arguments) = *atom {
                let unknown = || Error::Unsupported(format!("the built-in {} is unknown", &terms[name]));
                let slots = arguments.iter().map(|&argument| self.slot(terms, &mut draft, Argument::Data(argument)));
                Condition::BuiltIn(BuiltIn::from_iri(&terms[name]).ok_or_else(unknown)?, slots.collect::<Result<_>>()?)
            } else {
                match (self.atom(terms, &mut draft, atom)?, atom) {
                    (Conclusion::Holds(class, x), &Atom::Class(_, argument)) => {
                        let guard = match argument {
                            IndividualArgument::Individual(individual) => self.singleton(terms, individual),
                            IndividualArgument::Variable(_) => self.named_marker(),
                        };
                        Condition::Class(self.recognized(guard, class)?, x)
                    }
                    (Conclusion::Holds(range, value), _) => {
                        self.to_activate.extend([range, !range]);
                        Condition::InRange(range, value)
                    }
                    (Conclusion::Edge(link, x, y), _) => self.edge_condition(link, x, y),
                    (Conclusion::Same(x, y), _) => Condition::Same(x, y),
                    (Conclusion::Different(x, y), _) => Condition::Different(x, y),
                }
            };
            draft.rule.body.push(condition);
        }
        for atom in &rule.head {
            let conclusion = self.atom(terms, &mut draft, atom)?;
            if let Conclusion::Holds(concept, _) = conclusion {
                self.to_activate.push(concept);
            }
            draft.rule.head.push(conclusion);
        }
        Ok(draft.rule)
    }

    fn atom(&mut self, terms: &Terms, draft: &mut Draft, atom: &Atom) -> Result<Conclusion> {
        use Argument::{Data, Individual};
        let mut slot = |argument: Argument| self.slot(terms, draft, argument);
        Ok(match *atom {
            Atom::Class(class, x) => {
                let x = slot(Individual(x))?;
                Conclusion::Holds(self.class(terms, class), x)
            }
            Atom::DataRange(range, value) => {
                let value = slot(Data(value))?;
                Conclusion::Holds(self.range(terms, range), value)
            }
            Atom::ObjectProperty(role, x, y) => {
                Conclusion::Edge(role.into(), slot(Individual(x))?, slot(Individual(y))?)
            }
            Atom::DataProperty(property, x, y) => {
                Conclusion::Edge(property.into(), slot(Individual(x))?, slot(Data(y))?)
            }
            Atom::Same(x, y) => Conclusion::Same(slot(Individual(x))?, slot(Individual(y))?),
            Atom::Different(x, y) => Conclusion::Different(slot(Individual(x))?, slot(Individual(y))?),
            Atom::BuiltIn(..) => return Err(Error::Unsupported("a built-in cannot be the head of a rule".into())),
        })
    }

    fn slot(&mut self, terms: &Terms, draft: &mut Draft, argument: Argument) -> Result<Slot> {
        if let Some(&slot) = draft.slots.get(&argument) {
            return Ok(slot);
        }
        let slot = draft.rule.slot();
        draft.slots.insert(argument, slot);
        match argument {
            Argument::Individual(IndividualArgument::Individual(individual)) => {
                draft.rule.individuals.push((slot, self.nominal(terms, individual)));
            }
            Argument::Data(DataArgument::Literal(literal)) => {
                draft.rule.literals.push((slot, self.datatypes.literal(terms, literal)?));
            }
            _ => {}
        }
        Ok(slot)
    }

    /// A concept that a node with `guard` has in its label if it is in `class`, and that implies `class`.
    fn recognized(&mut self, guard: Concept, class: Concept) -> Result<Concept> {
        let mut trigger = self.trigger(class)?;
        if !trigger.is_exact {
            trigger.concept = self.marker();
            let guarded = self.concepts.and([guard, class]);
            self.include(guarded, trigger.concept)?;
        }
        self.behavior(trigger.concept).is_read_by_rules = true;
        Ok(trigger.concept)
    }

    fn edge_condition(&mut self, link: Link, from: Slot, to: Slot) -> Condition {
        let rules = &mut self.rules;
        if self.links.composite(link).is_some() || self.links.is_universal(link) {
            let list = rules.reach.iter().position(|entry| entry.0 == link).unwrap_or_else(|| {
                rules.reach.push((link, Vec::new()));
                rules.reach.len() - 1
            });
            return Condition::Path(list, from, to);
        }
        if link.is_data() && !rules.data_links.contains(&link) {
            rules.data_links.push(link);
        }
        Condition::Edge(link, from, to)
    }
}

/// Orders the body: tests as soon as they can run, then steps from what is bound, and a scan only when nothing is left.
fn plan(rule: &Rule, seed: Option<Slot>) -> Result<Vec<Condition>> {
    let mut bound = vec![false; rule.slots];
    let constants = rule.individuals.iter().map(|entry| entry.0).chain(rule.literals.iter().map(|entry| entry.0));
    constants.chain(seed).for_each(|slot| bound[slot.index()] = true);
    let (mut waiting, mut steps) = (rule.body.clone(), Vec::new());
    while !waiting.is_empty() {
        let costs = waiting.iter().enumerate().filter_map(|(position, next)| Some((position, prepare(next, &bound)?)));
        let (position, (_, step)) = (costs.min_by_key(|entry| entry.1.0))
            .ok_or_else(|| Error::Unsupported("nothing binds a data variable of a rule".into()))?;
        match step {
            Condition::Named(slot) => bound[slot.index()] = true,
            Condition::Edge(_, x, y) | Condition::Owner(_, x, y) => [bound[x.index()], bound[y.index()]] = [true; 2],
            Condition::BuiltIn(_, ref slots) => slots.iter().for_each(|slot| bound[slot.index()] = true),
            _ => {}
        }
        if !matches!(step, Condition::Named(_)) {
            waiting.remove(position);
        }
        steps.push(step);
    }
    if bound.contains(&false) {
        return Err(Error::Unsupported("the body of a rule does not bind every variable of its head".into()));
    }
    Ok(steps)
}

/// The step that brings this condition on, with a rank for how much it can multiply the matches.
fn prepare(condition: &Condition, bound: &[bool]) -> Option<(u8, Condition)> {
    let is_bound = |slot: Slot| bound[slot.index()];
    let unchanged = |rank: u8| Some((rank, condition.clone()));
    match *condition {
        Condition::Class(_, x) | Condition::InRange(_, x) | Condition::Named(x) if is_bound(x) => unchanged(0),
        Condition::Class(_, x) | Condition::Named(x) => Some((5, Condition::Named(x))),
        Condition::InRange(..) => None,
        Condition::BuiltIn(built_in, ref slots) => {
            // It computes one value, but accepts any that is numerically equal. So properties bind first.
            let given: Vec<bool> = slots.iter().map(|&slot| is_bound(slot)).collect();
            unchanged(if given.contains(&false) { 7 } else { 1 }).filter(|_| built_in.can_run(&given))
        }
        Condition::Edge(link, x, y) | Condition::Owner(link, x, y) => match (is_bound(x), is_bound(y)) {
            (true, true) => unchanged(0),
            (true, false) => unchanged(2),
            (false, true) if link.is_data() => Some((3, Condition::Owner(link, x, y))),
            (false, true) => Some((3, Condition::Edge(link.inverse(), y, x))),
            (false, false) => Some((6, Condition::Named(x))),
        },
        Condition::Path(_, x, y) | Condition::Same(x, y) | Condition::Different(x, y) => {
            let rank = if matches!(condition, Condition::Different(..)) { 8 } else { 4 };
            match (is_bound(x), is_bound(y)) {
                (true, true) => unchanged(0),
                (true, false) => Some((rank, Condition::Named(y))),
                (false, true) => Some((rank, Condition::Named(x))),
                (false, false) => Some((rank + 3, Condition::Named(x))),
            }
        }
    }
}
