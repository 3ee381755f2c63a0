//! Disjunctions, by probing each option.
//!
//! `K ⊑ A₁ ⊔ … ⊔ Aₙ`, and `K ⊓ Aᵢ ⊑ B` for each `i` with `K ⊓ Aᵢ ⋢ ⊥` ⊢ `K ⊑ B`

use super::state::Audit;
use super::strategy::{Pick, Strategy};
use crate::normalize::{Atom, Constraint, ConstraintId, Meaning, has_option};
use crate::saturation::data::{ContextId, Shared, State};

/// A disjunction of one context, none of whose options is in the label.
#[derive(Clone, Copy)]
struct Open<'a> {
    context: ContextId,
    state: &'a State,
    disjunction: ConstraintId,
    options: &'a [Atom],
}

impl Audit<'_> {
    /// Concludes what it can from the open disjunctions, or picks options for some of them. A pick shows what it brings
    /// only once the rules have fired, so a context makes one more at a time than it has made before.
    pub(super) fn decide(&mut self, shared: &Shared, context: ContextId, state: &State) {
        let program = &shared.program;
        let (mut is_loaded, mut picks, mut allowed) = (false, 0, 0);
        for disjunction in state.constraints() {
            let Constraint::Or(options) = program.constraint(disjunction) else { continue };
            if !is_loaded {
                self.probe.load(shared, state);
                is_loaded = true;
            }
            self.work += options.len().min(state.label.len());
            if has_option(options, &state.label, |option| self.probe.label.has(option)) {
                continue;
            }
            self.work += options.len();
            let open = Open { context, state, disjunction, options };
            let Some(strategy) = self.strategy_for(shared, context) else {
                if self.is_worth_probing(shared, disjunction) {
                    let has_concluded = self.conclude(shared, open);
                    self.note_probes(disjunction, has_concluded);
                }
                continue;
            };
            if picks == 0 {
                allowed = self
                    .picked
                    .get(&context)
                    .map_or(1, |&before| before.saturating_sub(shared.tuning.single_picks).max(1));
            }
            picks += 1;
            if !self.pick(shared, strategy, open, picks < allowed) {
                break;
            }
        }
        if picks > 0 {
            *self.picked.entry(context).or_default() += picks;
        }
    }

    fn is_worth_probing(&self, shared: &Shared, disjunction: ConstraintId) -> bool {
        let (tuning, wasted) = (&shared.tuning, self.waste.by_disjunction.get(&disjunction).copied().unwrap_or(0));
        wasted < tuning.most_probing_waste / (1 + self.waste.total / tuning.probing_waste_step).pow(2)
    }

    fn note_probes(&mut self, disjunction: ConstraintId, has_shown_something: bool) {
        let (work, wasted) = (self.probe.take_work(), self.waste.by_disjunction.entry(disjunction).or_default());
        self.work += work;
        if has_shown_something {
            *wasted /= 2;
        } else {
            *wasted += work;
            self.waste.total += work;
        }
    }

    /// Sends what all options bring that are not seen to clash. Returns whether there was anything.
    fn conclude(&mut self, shared: &Shared, open: Open) -> bool {
        let mut common: Option<Vec<Atom>> = None;
        for &option in open.options {
            if self.probe.try_option(shared, open.state, option, true) {
                match &mut common {
                    Some(common) => common.retain(|&atom| self.probe.label.has(atom)),
                    None => common = Some(self.probe.news().to_vec()),
                }
            }
            self.probe.undo();
            if common.as_ref().is_some_and(Vec::is_empty) {
                return false;
            }
        }
        let mut common = common.unwrap_or_else(|| vec![Atom::BOTTOM]);
        common.retain(|&atom| shared.program.meaning(atom) != Meaning::Marker);
        common.iter().for_each(|&atom| self.send(open.context, atom));
        self.probed.extend((!common.is_empty()).then_some(open.context));
        !common.is_empty()
    }

    /// Sends the best option. Returns whether the probe has kept it, for more picks on top, as `goes_on` asks.
    fn pick(&mut self, shared: &Shared, strategy: &Strategy, open: Open, goes_on: bool) -> bool {
        let Open { context, state, disjunction, options } = open;
        let (place, is_probing) = (shared.place(context), self.is_worth_probing(shared, disjunction));
        let (mut best, mut survivors) = (None, 0);
        for &option in options {
            if !is_probing || self.probe.try_option(shared, state, option, false) {
                let brought = if is_probing { self.probe.news() } else { &[option] };
                let cost = strategy.cost(shared, context, state, option, brought);
                best = Some(best.map_or((cost, option), |best| (cost, option).min(best)));
                survivors += 1;
            }
            self.probe.undo();
        }
        let option = best.map_or(Atom::BOTTOM, |(_, option)| option);
        if survivors > 1 {
            self.findings.has_guessed = true;
            self.findings.picks.push(Pick { context, place, disjunction, option });
        }
        self.send(context, option);
        let is_kept = goes_on && self.probe.try_option(shared, state, option, false);
        if is_kept {
            self.probe.keep(shared);
        }
        self.work += 16 * options.len();
        self.note_probes(disjunction, survivors < options.len());
        is_kept
    }
}
