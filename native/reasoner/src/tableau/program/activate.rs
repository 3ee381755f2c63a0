//! Works out the action of each concept that can enter a label. Most concepts occur in one polarity only.

use pincer_owl::data::ValueSet;
use pincer_owl::{Role, Terms};

use super::concept::Form;
use super::{Action, Bound, Concept, Link, Program};
use crate::roles::{Automaton, State};
use crate::{Control, Error, Result};

impl Program {
    /// Makes these concepts, and all that they can lead to, ready to enter a label.
    pub(in crate::tableau) fn activate(
        &mut self,
        terms: &Terms,
        control: &Control,
        concepts: impl IntoIterator<Item = Concept>,
    ) -> Result<()> {
        self.to_activate.extend(concepts);
        let mut done = Vec::new();
        while let Some(concept) = self.to_activate.pop() {
            if std::mem::replace(&mut self.behavior(concept).is_active, true) {
                continue;
            }
            done.push(concept);
            let limits = if done.len() % 1024 == 0 { control.check() } else { Ok(()) };
            match limits.and_then(|()| self.action(terms, concept)) {
                Ok(action) => self.behavior(concept).action = action,
                Err(error) => {
                    // An active concept must lead to active ones only. Those of nominals are never asked for again.
                    done.iter().for_each(|&concept| self.behavior(concept).is_active = false);
                    self.to_activate = self.nominals.iter().map(|entry| entry.concept).collect();
                    return Err(error);
                }
            }
        }
        self.behaviors.resize_with(self.concepts.len(), Default::default);
        Ok(())
    }

    /// Makes every named class ready to be asserted or denied. Only those that unfold need it.
    pub(in crate::tableau) fn activate_classes(&mut self, terms: &Terms, control: &Control) -> Result<()> {
        self.activate(terms, control, self.defined.clone().into_iter().flat_map(|(class, _)| [class, !class]))
    }

    fn action(&mut self, terms: &Terms, concept: Concept) -> Result<Action> {
        Ok(match (self.concepts[concept].clone(), concept.is_negated()) {
            (Form::Top, _) => Action::None,
            (Form::Atom, is_negated) => {
                if let Some(&definition) = self.definitions.get(&concept.positive()) {
                    self.imply(concept, if is_negated { !definition } else { definition });
                }
                Action::None
            }
            (Form::Nominal(nominal), false) => Action::Be(nominal),
            (Form::Nominal(nominal), true) => Action::Avoid(nominal),
            (Form::And(operands), false) => {
                operands.iter().for_each(|&operand| self.imply(concept, operand));
                Action::None
            }
            (Form::And(operands), true) => self.choice(concept, operands.iter().map(|&operand| !operand).collect()),
            (Form::All(link, filler), false) => {
                let steps = self.first_steps(link, filler, false)?;
                self.spread(steps)
            }
            (Form::All(link, outside), true) => match self.concepts[outside] {
                Form::Nominal(nominal) if outside.is_negated() => Action::Reach(link, nominal),
                _ => self.at_least(1, link, !outside),
            },
            (Form::AtMost(count, link, filler), false) => self.at_most(Bound { count, link, filler })?,
            (Form::AtMost(count, link, filler), true) => {
                let limit = || Error::Unsupported(format!("a cardinality of {count} cannot be negated"));
                self.at_least(count.checked_add(1).ok_or_else(limit)?, link, filler)
            }
            (Form::Loop(link), false) => Action::Loop(link),
            (Form::Loop(link), true) => Action::NoLoop(link),
            (Form::Range(range), is_negated) => restriction(self.datatypes.range(terms, range)?, is_negated)?,
            (Form::Literal(literal), is_negated) => restriction(self.datatypes.literal(terms, literal)?, is_negated)?,
            (Form::Path { role, state, filler, is_global }, _) => {
                if self.links.roles.automaton(role)?.is_final(state) {
                    self.imply(concept, filler);
                }
                let steps = self.steps(role, state, filler, is_global)?;
                self.spread(steps)
            }
        })
    }

    fn choice(&mut self, union: Concept, mut disjuncts: Vec<Concept>) -> Action {
        if let Some(equivalent) = self.as_one_value(&disjuncts) {
            self.imply(union, equivalent);
            return Action::None;
        }
        for &disjunct in &disjuncts {
            self.to_activate.extend([disjunct, !disjunct]);
            self.behavior(!disjunct).narrows.push(union);
            // A model with few named classes in its labels refutes many subsumptions.
            self.behavior(disjunct).rank = u8::from(self.behavior(disjunct).class.is_some());
        }
        if disjuncts.iter().all(|&disjunct| self.is_nominal(disjunct)) {
            self.behavior(union).is_enumeration = true;
        } else if let Some(enumeration) = self.flatten(union) {
            self.imply(union, enumeration);
            self.behavior(union).flattened = Some(enumeration);
        }
        disjuncts.sort_by_key(|&disjunct| match (&self.concepts[disjunct], disjunct.is_negated()) {
            (Form::Atom, true) if self.definitions.contains_key(&!disjunct) => 2,
            (Form::Atom | Form::Nominal(_) | Form::Loop(_), true) => 0,
            (Form::All(..) | Form::AtMost(..), false) => 1,
            (Form::And(_), _) => 2,
            (Form::AtMost(..), true) => 4,
            _ => 3,
        });
        Action::Choose(disjuncts.into())
    }

    fn at_least(&mut self, count: u32, link: Link, filler: Concept) -> Action {
        self.to_activate.push(filler);
        Action::AtLeast(Bound { count, link, filler })
    }

    fn at_most(&mut self, bound: Bound) -> Result<Action> {
        if self.links.is_universal(bound.link) || self.links.composite(bound.link).is_some() {
            return Err(Error::Unsupported("a property that is not simple cannot be counted".into()));
        }
        let trigger = if self.is_sealed { self.known_trigger(bound.filler) } else { self.trigger(bound.filler)? };
        self.to_activate.extend([bound.filler, !bound.filler]);
        self.behavior(bound.filler).is_counted = true;
        self.behavior(trigger.concept).is_counted = true;
        Ok(Action::AtMost(bound, trigger))
    }

    fn spread(&mut self, steps: Vec<(Link, Concept)>) -> Action {
        self.to_activate.extend(steps.iter().map(|&(_, next)| next));
        let step = |(link, next)| ((!self.links.is_universal(link)).then_some(link), next);
        Action::Spread(steps.into_iter().map(step).collect())
    }

    /// What `∀link.filler` sends across single edges.
    pub(super) fn first_steps(&mut self, link: Link, filler: Concept, is_global: bool) -> Result<Vec<(Link, Concept)>> {
        let Some(role) = self.links.composite(link) else { return Ok(vec![(link, filler)]) };
        let steps = self.links.roles.automaton(role)?.steps(Automaton::START).to_vec();
        self.targets(role, steps, filler, is_global)
    }

    fn steps(&mut self, role: Role, state: State, filler: Concept, is_global: bool) -> Result<Vec<(Link, Concept)>> {
        let steps = self.needed_steps(role, state, is_global)?;
        self.targets(role, steps, filler, is_global)
    }

    /// Where the start state holds everywhere, no other state need repeat its steps.
    fn needed_steps(&self, role: Role, state: State, is_global: bool) -> Result<Vec<(Role, State)>> {
        let (roles, automaton) = (&self.links.roles, self.links.roles.automaton(role)?);
        let given = if is_global { automaton.steps(Automaton::START) } else { &[] };
        let is_needed = |step: &(Role, State)| !given.iter().any(|&(on, to)| to == step.1 && roles.is_sub(step.0, on));
        Ok(automaton.steps(state).iter().copied().filter(is_needed).collect())
    }

    fn targets(
        &mut self,
        role: Role,
        steps: Vec<(Role, State)>,
        filler: Concept,
        is_global: bool,
    ) -> Result<Vec<(Link, Concept)>> {
        let mut targets = Vec::new();
        for (on, state) in steps {
            if !self.needed_steps(role, state, is_global)?.is_empty() {
                targets.push((on.into(), self.concepts.intern(Form::Path { role, state, filler, is_global })));
            } else if self.links.roles.automaton(role)?.is_final(state) {
                targets.push((on.into(), filler));
            }
        }
        Ok(targets)
    }
}

fn restriction(set: ValueSet, is_negated: bool) -> Result<Action> {
    Ok(Action::Restrict(Box::new(if is_negated { set.complement()? } else { set })))
}
