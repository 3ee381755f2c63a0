//! What a visit has concluded for its context, and what it has for others.

use fixedbitset::FixedBitSet;

use crate::normalize::Atom;
use crate::saturation::data::{ContextId, Errand, Implication, Link, Mail, Shared, Split};
use crate::saturation::rules::Activity;

/// What one worker has woken during a batch.
#[derive(Default)]
pub(super) struct Outbox {
    pub(super) visits: Vec<(ContextId, Errand)>,
    /// For the rules without conditions.
    pub(super) runs: Vec<ContextId>,
    pub(super) activity: Activity,
}

impl Outbox {
    pub(super) fn post(&mut self, shared: &Shared, to: ContextId, add: impl FnOnce(&mut Mail)) {
        add(shared.store[to].mail.lock().get_or_insert_default());
        self.visits.push((to, Errand::Mail));
    }

    /// Has sources hear from their successors, unless they are dormant.
    pub(super) fn wake(&mut self, shared: &Shared, sources: &[ContextId]) {
        let listening = sources.iter().filter(|&&source| shared.is_listening(source));
        self.visits.extend(listening.map(|&source| (source, Errand::Returns)));
    }
}

/// All but the outbox is empty between visits.
#[derive(Default)]
pub(super) struct Findings {
    /// The context's label as bits.
    pub(super) label: FixedBitSet,
    pub(super) mail: Mail,
    /// What holds under no condition.
    pub(super) atoms: Vec<Atom>,
    /// What holds under one or two, and may be redundant.
    pub(super) claims: Vec<Implication>,
    pub(super) pairs: Vec<(Atom, Split)>,
    pub(super) splits: Vec<Split>,
    /// The splits of successors for which the context pushes all under no condition.
    pub(super) keys: Vec<(Link, Split)>,
    pub(super) outbox: Outbox,
    /// The work that is not charged yet.
    pub(super) work: usize,
}

impl Findings {
    #[inline]
    pub(super) fn has(&self, atom: Atom) -> bool {
        self.label.contains(atom.index())
    }

    #[inline]
    pub(super) fn is_stale(&self, condition: Atom) -> bool {
        condition != Atom::TOP && self.has(condition)
    }

    #[inline]
    pub(super) fn claim(&mut self, atom: Atom, condition: Atom) {
        match condition {
            _ if self.has(atom) => {}
            Atom::TOP => self.atoms.push(atom),
            _ => self.claims.push(Implication { atom, condition }),
        }
    }

    /// An atom follows from both conditions. If that takes a split, the first goes into the key.
    #[inline]
    pub(super) fn claim_under_both(&mut self, atom: Atom, key: Atom, also: Atom) {
        if key == Atom::TOP || key == also {
            self.claim(atom, also);
        } else if also == Atom::TOP {
            self.claim(atom, key);
        } else if !self.has(atom) {
            self.pairs.push((atom, Split { key, also }));
        }
    }

    pub(super) fn split_on(&mut self, condition: Atom) {
        debug_assert!(condition != Atom::TOP);
        self.splits.push(Split::on(condition));
    }

    pub(super) fn has_claims(&self) -> bool {
        !self.claims.is_empty() || !self.pairs.is_empty() || !self.splits.is_empty()
    }
}
