//! What the lower bound takes over from a trial that has failed.
//!
//! A trace is no proof, so each option that seemed to clash by itself gets a context together with the key that picked
//! it. If that clashes, no label with the key has the option.

use super::audit::Strategy;
use super::data::{ContextId, Key};
use super::graph::Graph;
use crate::Result;
use crate::lists::sort_unique;
use crate::meter::UNLIMITED;
use crate::normalize::{Atom, Constraint};

impl Graph {
    /// Returns whether there is a new lemma. Within a trial nothing is proved. The graph ends at rest even if the
    /// running turn is over.
    pub(crate) fn learn_lemmas(&mut self, strategy: &mut Strategy) -> Result<bool> {
        let mut doubted = strategy.take_doubted();
        let (program, lemmas) = (self.program(), &self.space.shared.lemmas);
        // A trial's own individuals have gone with it.
        doubted.retain(|(key, option)| {
            key.iter().all(|atom| atom.index() < program.atom_count())
                && !lemmas.refute(*option, |it| key.contains(&it))
        });
        if doubted.is_empty() || self.space.shared.is_in_trial() {
            return Ok(false);
        }
        Ok(self.meter().turn(UNLIMITED, || self.prove(doubted))? == Some(true))
    }

    /// A saturated copy of each context, which nothing links to. `None` within a trial.
    pub(crate) fn set_apart(&mut self, contexts: &[ContextId]) -> Result<Option<Vec<ContextId>>> {
        if self.space.shared.is_in_trial() {
            return Ok(None);
        }
        let keys = contexts.iter().map(|&id| [self.space.shared.store.key(id), &[Atom::APART]].concat()).collect();
        self.meter().turn(UNLIMITED, || self.saturate_together(keys))
    }

    fn prove(&mut self, doubted: Vec<(Key, Atom)>) -> Result<bool> {
        let together = doubted.iter().map(|(key, option)| [&key[..], &[*option]].concat()).collect();
        let (contexts, mut refuted) = (self.saturate_together(together)?, Vec::new());
        for ((key, option), context) in doubted.into_iter().zip(contexts) {
            if self.space.shared.read(context).is_clashed {
                self.space.shared.lemmas.insert(key, option);
                refuted.push(option);
            }
        }
        log::debug!("{} options are refuted", refuted.len());
        sort_unique(&mut refuted);
        let concerned = Vec::from_iter(self.space.shared.store.ids().filter(|&id| self.has_lost_option(id, &refuted)));
        // A context that runs is audited.
        concerned.into_iter().for_each(|id| self.space.post(id, |_| ()));
        self.saturate().map(|()| !refuted.is_empty())
    }

    /// Whether a lemma on one of these options, in order, bears on a disjunction of the context.
    fn has_lost_option(&self, id: ContextId, refuted: &[Atom]) -> bool {
        let (shared, state) = (&self.space.shared, self.space.shared.read(id));
        let is_lost =
            |option: &Atom| refuted.binary_search(option).is_ok() && shared.lemmas.refute(*option, |it| state.has(it));
        let has_lost =
            |id| matches!(shared.program.constraint(id), Constraint::Or(options) if options.iter().any(is_lost));
        !state.is_clashed && state.constraints().any(has_lost)
    }
}
