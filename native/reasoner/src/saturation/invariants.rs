//! What must hold of a graph at rest, checked by the tests after each saturation, trial and rollback.

use super::data::{ContextId, Shared, State};
use super::graph::Graph;
use crate::lists::sorted;
use crate::normalize::{Atom, Rule};

/// Larger graphs are left out, or the checks would take all the time.
const MOST_CONTEXTS_CHECKED: usize = 120;

impl Graph {
    pub(super) fn check_invariants(&self) {
        let shared = &self.space.shared;
        assert!(self.space.is_at_rest());
        for id in shared.store.ids().filter(|_| shared.store.len() <= MOST_CONTEXTS_CHECKED) {
            let (state, inbox) = (shared.read(id), shared.store[id].inbox.lock());
            assert!(!inbox.is_awake && inbox.atoms.is_empty() && inbox.notes.is_empty(), "a message is left");
            assert!(shared.store[id].mail.lock().is_none(), "mail is left");
            assert_eq!(sorted(state.label.iter()).len(), state.label.len(), "an atom is there twice");
            assert_eq!(state.is_clashed, state.label.contains(&Atom::BOTTOM));
            assert!(shared.store.key(id).iter().all(|&atom| state.has(atom)));
            for inlet in &state.inlets {
                assert!(inlet.sources.iter().all(|source| source.index() < shared.store.len()));
            }
            if !state.is_clashed {
                check_label(shared, &state);
                check_links(shared, id, &state);
            }
        }
    }
}

fn check_label(shared: &Shared, state: &State) {
    for entry in state.label.iter().map(|&atom| shared.program.entry(atom)) {
        assert!(entry.partners.iter().all(|&(other, both)| !state.has(other) || state.has(both)), "a pair is missed");
        for &rule in &entry.rules {
            let holds = match rule {
                Rule::Implies(atom) | Rule::Member(atom) => state.has(atom),
                Rule::Some(role, filler) => state.successors.iter().any(|link| {
                    let target = shared.read(link.target);
                    shared.edges().implies(link.edge, role) && (target.has(filler) || state.is_truncated)
                }),
                Rule::All(..) => true,
                Rule::Loop(_) | Rule::Nominal(_) | Rule::Constraint(_) => state.audited.contains(&rule),
            };
            assert!(holds, "{rule:?} has not fired");
        }
    }
}

/// Each `∀` holds across each link, both ways.
fn check_links(shared: &Shared, id: ContextId, state: &State) {
    let sends_to = |from: &State, edge, has: &dyn Fn(Atom) -> bool| {
        let mut rules = from.label.iter().flat_map(|&atom| &shared.program.entry(atom).rules);
        rules.all(|rule| !matches!(*rule, Rule::All(role, atom) if shared.edges().implies(edge, role) && !has(atom)))
    };
    for link in &state.successors {
        let target = shared.read(link.target);
        assert!(target.inlets.iter().any(|inlet| inlet.edge == link.edge && inlet.sources.contains(&id)));
        if !shared.is_touched(&target) || shared.is_listening(id) {
            assert!(!target.is_clashed, "a clash has not come up");
            let is_supposed = |atom| target.conditional.as_ref().is_some_and(|it| it.hypotheses.contains(&atom));
            let has_gone_down = sends_to(state, link.edge, &|atom| target.has(atom) || is_supposed(atom));
            assert!(state.is_truncated || has_gone_down, "a ∀ has not gone down");
            assert!(sends_to(&target, link.edge.inverse(), &|atom| state.has(atom)), "a ∀ has not come up");
        }
    }
}
