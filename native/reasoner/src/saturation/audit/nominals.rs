//! Nominals: each holder of an individual's atom agrees with the individual's home.
//!
//! `K ⊑ {a}`, `{a} ⊑ A` ⊢ `K ⊑ A`
//! `K ⊑ {a}`, `K ⊑ A`, `K` has an instance ⊢ `{a} ⊑ A`
//! `K ⊑ {a}`, `K ⊑ {b}`, `K` has an instance ⊢ `a = b`

use pincer_owl::IndividualId;
use smallvec::SmallVec;

use super::state::{Audit, Message};
use crate::lists::{sort_unique, sorted};
use crate::normalize::{Atom, Meaning};
use crate::saturation::data::{ContextId, Holders, Shared, State, Workspace};

impl Audit<'_> {
    /// Makes a context with a nominal agree with its individual. Returns false if it is given up.
    pub(super) fn synchronize(&mut self, shared: &Shared, holders: &mut Holders, id: ContextId, state: &State) -> bool {
        let (program, facts) = (&shared.program, &shared.program.facts);
        let Some(identity) = shared.identity(state) else { return true };
        let is_real = shared.is_real(id);
        if is_real && self.strategy.is_some_and(|it| it.avoids_individuals || program.has_untranslated_rule) {
            self.outcome.stuck.push(id);
            return false;
        }
        if is_real && !self.outcome.has_individuals {
            self.outcome.has_individuals = true;
            self.becoming_real.extend(program.representatives().map(|individual| shared.home(individual)));
        }
        let (home, is_anonymous) = (shared.home(identity), shared.resident(id).is_none());
        if home != id && !is_anonymous && state.inlets.is_empty() {
            return false;
        }
        let others: SmallVec<[IndividualId; 2]> =
            state.nominals().map(|other| facts.representative(other)).filter(|&other| other != identity).collect();
        if is_real {
            self.outbox.extend(others.iter().map(|&other| (home, Message::Same(other))));
            self.findings.has_informed_individuals |= is_anonymous && !others.is_empty();
        }
        if home == id {
            return true;
        }
        let at_home = shared.read(home);
        holders.insert(identity, id);
        self.copy(shared, &at_home, id, state);
        if is_real {
            let news = self.copy(shared, state, home, &at_home);
            if is_anonymous {
                self.findings.has_informed_individuals |= !news.is_empty();
                let room = shared.tuning.most_news.saturating_sub(self.findings.news.len());
                self.findings.news.extend(news.into_iter().take(room).map(|atom| [program.nominal(identity), atom]));
            }
        } else {
            for other in sorted(others) {
                holders.insert(other, id);
                self.copy(shared, &shared.read(shared.home(other)), id, state);
            }
        }
        true
    }

    /// A link does not wake its target, so the source sees to it that a first home becomes a holder.
    pub(super) fn wake_retired_targets(&mut self, shared: &Shared, holders: &Holders, state: &State) {
        let facts = &shared.program.facts;
        for target in state.successors.iter().map(|link| link.target).filter(|_| facts.may_have_merged()) {
            let retired = shared.resident(target).filter(|&it| facts.is_retired(it) && shared.is_listening(target));
            if retired.is_some_and(|it| !holders.contains(facts.representative(it), target))
                && !shared.read(target).is_clashed
            {
                self.agenda.push(target);
            }
        }
    }

    /// Gives each of the unnamed contexts a new individual, which all its instances then are.
    pub(super) fn name_crowds(&mut self, space: &mut Workspace) {
        sort_unique(&mut self.unnamed);
        while let Some(crowd) = self.unnamed.pop() {
            self.findings.has_informed_individuals = true;
            let individual = space.shared.program.invent_individual();
            let name = space.shared.program.nominal(individual);
            self.outcome.invented += 1;
            self.becoming_real.push(space.context(&[name]));
            self.send(crowd, name);
        }
    }

    /// Sends a context what it lacks of another's label, and returns that.
    fn copy(&mut self, shared: &Shared, from: &State, to: ContextId, target: &State) -> SmallVec<[Atom; 8]> {
        if target.is_clashed {
            return SmallVec::new();
        }
        self.closure.load(&shared.program, &target.label);
        let is_news = |atom: &Atom| !self.closure.has(*atom) && shared.program.meaning(*atom) != Meaning::Marker;
        let news: SmallVec<[Atom; 8]> = from.label.iter().copied().filter(is_news).collect();
        self.work += from.label.len() + std::mem::take(&mut self.closure.work);
        self.outbox.extend(news.iter().map(|&atom| (to, Message::Atom(atom))));
        news
    }
}
