//! Links a context to its successors, and merges those that a functional role makes one.
//!
//! `K ⊑ ∃R.A`, `K ⊑ ∀S.B`, `R ⊑ S` ⊢ `K ⊑ ∃R.(A ⊓ B)`
//! `K ⊑ ∃R.A`, `K ⊑ ∃S.B`, `R, S ⊑ F`, `⊤ ⊑ ≤1 F` ⊢ `K ⊑ ∃(R ⊓ S).(A ⊓ B)`
//! `K ⊑ ∃R.L`, `L ⊑ ∃S.B`, `R⁻, S ⊑ F`, `⊤ ⊑ ≤1 F` ⊢ `K ⊑ B ⊓ ∃(R ⊓ S⁻).L`

use std::sync::atomic::Ordering::Relaxed;

use smallvec::SmallVec;

use super::run::{Draft, Run};
use crate::lists::sort_unique;
use crate::normalize::{Atom, Program, Rule};
use crate::saturation::data::{ContextId, Edge, Inlet, Key, Link, Note, Shared, State};

impl Run<'_> {
    pub(super) fn is_linked(&self) -> bool {
        self.scratch.drafts.is_empty() && self.universals_pushed == self.state.universals.len()
    }

    /// Gives each draft a context, and moves each link whose target lacks what a new universal pushes.
    pub(super) fn link_successors(&mut self) {
        debug_assert!(!self.state.is_clashed || self.scratch.drafts.is_empty());
        let (shared, edges) = (self.shared, self.shared.edges());
        let State { successors, universals, supplied, .. } = &mut *self.state;
        let news = &universals[self.universals_pushed..];
        if !news.is_empty() {
            let is_outdated = |link: &mut Link| {
                let is_implied = edges.implied_by(link.edge);
                let pushed = news.iter().filter(|&&(role, _)| is_implied(role));
                !has_all(shared, link.target, pushed.map(|&(_, atom)| atom))
            };
            let before = successors.len();
            let outdated = successors.extract_if(.., is_outdated);
            self.scratch.drafts.extend(outdated.map(|link| Draft::new(link.edge, shared.store.key(link.target))));
            if successors.len() < before {
                *supplied = 0;
            }
        }
        self.universals_pushed = universals.len();
        successors.reserve(self.scratch.drafts.len());
        while let Some(mut draft) = self.scratch.drafts.pop() {
            if !edges.facts(draft.edge).functional.is_empty() {
                self.gather(&mut draft);
            }
            let link = Link { edge: draft.edge, target: self.target_of(draft) };
            if !self.state.successors.iter().rev().take(shared.tuning.most_links_compared).any(|&other| other == link) {
                self.add_link(link);
            }
        }
    }

    /// Merges into a draft all that shares a functional role with it.
    fn gather(&mut self, draft: &mut Draft) {
        let edges = self.shared.edges();
        loop {
            let (drafts, successors) = (&mut self.scratch.drafts, &self.state.successors);
            let other = if let Some(position) = drafts.iter().position(|other| edges.converge(draft.edge, other.edge)) {
                drafts.swap_remove(position)
            } else if let Some(position) = successors.iter().position(|other| edges.converge(draft.edge, other.edge)) {
                let link = self.state.remove_successor(position);
                Draft::new(link.edge, self.shared.store.key(link.target))
            } else {
                return;
            };
            draft.edge = edges.conjoin(draft.edge, other.edge);
            draft.key.extend(other.key);
        }
    }

    fn target_of(&mut self, Draft { edge, mut key }: Draft) -> ContextId {
        let (shared, edges) = (self.shared, self.shared.edges());
        self.scratch.work += 16 + self.state.universals.len() / 4;
        let (own, filler) = (key.len(), key[0]);
        self.add_ranges(edge, &mut key);
        if let Some(detours) = shared.detours() {
            key.extend(detours.markers(shared.store.key(self.id), shared.place(self.id), &key));
        }
        if !self.state.universals.is_empty() {
            let is_implied = edges.implied_by(edge);
            for &(role, atom) in &self.state.universals {
                if is_implied(role) {
                    key.push(atom);
                }
            }
        }
        if key.len() > 1 {
            if own == 1
                && let Some(plain) = shared.store.find_single(key[0])
                && has_all(shared, plain, key[1..].iter().copied())
            {
                return plain;
            }
            if !shared.has_room_for(filler) {
                shared.has_truncated.store(true, Relaxed);
                self.state.is_truncated = true;
                key.truncate(1);
            }
            sort_unique(&mut key);
            if key.len() > 1 && key[0] == Atom::TOP {
                key.remove(0);
            }
        }
        let (target, is_new) = shared.store.intern(&key);
        if is_new {
            self.scratch.woken.push(target);
            shared.store.variants(filler).fetch_add(u32::from(key.len() > 1 && !shared.has_checkpoint()), Relaxed);
        }
        target
    }

    /// Once there are hypotheses, a range that would only copy the filler's context stays out of the key.
    fn add_ranges(&mut self, edge: Edge, key: &mut Key) {
        let (shared, ranges) = (self.shared, &self.shared.edges().facts(edge).target);
        if ranges.is_empty() || !shared.has_deferred.load(Relaxed) {
            return key.extend_from_slice(ranges);
        }
        self.note_deferred();
        let (filler, plain) = (key[0], shared.store.find_single(key[0]));
        let is_implied = |range: Atom| {
            let mut steps = shared.tuning.most_told_steps;
            plain.is_some_and(|plain| has_all(shared, plain, std::iter::once(range)))
                || is_told(&shared.program, filler, range, &mut steps)
        };
        key.extend(ranges.iter().copied().filter(|&range| !shared.defers(range) && !is_implied(range)));
    }

    fn add_link(&mut self, link: Link) {
        let (shared, edges, id) = (self.shared, self.shared.edges(), self.id);
        self.state.successors.push(link);
        self.receive(&edges.facts(link.edge.inverse()).target);
        // Joining at once saves two messages. Never waiting for a second lock rules out deadlock.
        if let Some(mut target) = shared.store[link.target].state.try_write() {
            shared.save(link.target, &mut target);
            let inlet = enlist(shared, &mut target, id, link.edge, &mut self.scratch.work);
            self.hear(link, &target, inlet);
        } else {
            self.post(link.target, |inbox| inbox.notes.push(Note::Linked(id, link.edge)));
        }
        if !edges.facts(link.edge).functional.is_empty() {
            for inlet in self.state.inlets.iter().filter(|inlet| edges.converge(link.edge, inlet.edge.inverse())) {
                let note = Note::Absorb { via: Link { edge: inlet.edge, target: id }, merged: link };
                for &source in inlet.sources.iter().filter(|&&source| shared.is_listening(source)) {
                    if shared.store[source].post(|inbox| inbox.notes.push(note.clone())) {
                        self.scratch.woken.push(source);
                    }
                }
            }
        }
    }

    /// Takes what the target of a link implies so far.
    fn hear(&mut self, via: Link, target: &State, inlet: usize) {
        self.receive(&target.inlets[inlet].atoms);
        for note in absorptions(self.shared, via, target) {
            self.post(self.id, |inbox| inbox.notes.push(note));
        }
    }

    pub(super) fn accept_link(&mut self, source: ContextId, edge: Edge) {
        let inlet = enlist(self.shared, self.state, source, edge, &mut self.scratch.work);
        self.answer(source, inlet);
    }

    fn answer(&mut self, source: ContextId, inlet: usize) {
        let inlet = &self.state.inlets[inlet];
        let mut notes = absorptions(self.shared, Link { edge: inlet.edge, target: self.id }, self.state).peekable();
        if (!inlet.atoms.is_empty() || notes.peek().is_some())
            && self.shared.store[source].post(|inbox| {
                inbox.atoms.extend_from_slice(&inlet.atoms);
                inbox.notes.extend(notes);
            })
        {
            self.scratch.woken.push(source);
        }
    }

    /// Hears again from each successor that changed during the trial.
    pub(super) fn refresh(&mut self) {
        let (shared, id) = (self.shared, self.id);
        for link in self.state.successors.clone() {
            let target = shared.store[link.target].state.try_read();
            match target.as_ref().map(|target| (target, target.inlets.iter().position(|it| it.edge == link.edge))) {
                Some((target, _)) if !shared.is_touched(target) => {}
                Some((target, Some(inlet))) => self.hear(link, target, inlet),
                _ => self.post(link.target, |inbox| inbox.notes.push(Note::Linked(id, link.edge))),
            }
        }
    }

    /// Turns a current link back into a draft.
    fn reopen(&mut self, link: Link) -> Option<Draft> {
        let position = self.state.successors.iter().position(|&other| other == link)?;
        self.state.remove_successor(position);
        Some(Draft::new(link.edge, self.shared.store.key(link.target)))
    }

    pub(super) fn absorb(&mut self, via: Link, merged: Link) {
        self.derive_all(self.shared.store.key(merged.target));
        let edge = self.shared.edges().conjoin(via.edge, merged.edge.inverse());
        if edge != via.edge
            && let Some(draft) = self.reopen(via)
        {
            self.scratch.drafts.push(Draft { edge, ..draft });
        }
    }

    pub(super) fn merge(&mut self, first: Link, second: Link) {
        if self.state.successors.contains(&second)
            && let Some(mut draft) = self.reopen(first)
        {
            draft.edge = self.shared.edges().conjoin(first.edge, second.edge);
            draft.key.extend(self.reopen(second).into_iter().flat_map(|other| other.key));
            self.scratch.drafts.push(draft);
        }
    }

    pub(super) fn extend(&mut self, link: Link, atoms: &[Atom]) {
        if let Some(mut draft) = self.reopen(link) {
            draft.key.extend_from_slice(atoms);
            self.scratch.drafts.push(draft);
        }
    }
}

/// Whether a context is known to have all the atoms, without waiting for it.
#[inline]
fn has_all(shared: &Shared, id: ContextId, atoms: impl Iterator<Item = Atom>) -> bool {
    let mut atoms = atoms.peekable();
    atoms.peek().is_none() || {
        let state = shared.store[id].state.try_read().filter(|state| !state.label.is_empty());
        let known = state.as_ref().map_or_else(|| shared.store.key(id), |state| &state.label);
        atoms.all(|atom| known.contains(&atom))
    }
}

/// Whether a search of so many steps finds a chain of implications from one atom to another.
fn is_told(program: &Program, from: Atom, to: Atom, steps: &mut usize) -> bool {
    let leads_there = |rule: &Rule| match *rule {
        Rule::Implies(next) if *steps > 0 => {
            *steps -= 1;
            is_told(program, next, to, steps)
        }
        _ => false,
    };
    from == to || program.entry(from).rules.iter().any(leads_there)
}

/// Lists a source in the target's inlet for the edge, and returns that inlet's position.
fn enlist(shared: &Shared, target: &mut State, source: ContextId, edge: Edge, work: &mut usize) -> usize {
    let position = inlet_for(shared, target, edge, work);
    target.inlets[position].sources.push(source);
    position
}

/// The position of a context's inlet for an edge, which is made if there is none.
#[inline]
pub(crate) fn inlet_for(shared: &Shared, target: &mut State, edge: Edge, work: &mut usize) -> usize {
    target.inlets.iter().position(|inlet| inlet.edge == edge).unwrap_or_else(|| {
        let mut atoms = SmallVec::new();
        if target.is_clashed {
            atoms.push(Atom::BOTTOM);
        }
        let is_implied = shared.edges().implied_by(edge.inverse());
        for rule in target.label.iter().flat_map(|&atom| &shared.program.entry(atom).rules) {
            if let Rule::All(role, atom) = *rule
                && is_implied(role)
            {
                atoms.push(atom);
            }
        }
        *work += target.label.len() + target.audited.len();
        target.inlets.reserve_exact(1 + target.inlets.len() / 2);
        target.inlets.push(Inlet { edge, sent: atoms.len() as u32, atoms, sources: SmallVec::new() });
        target.inlets.len() - 1
    })
}

/// A note for each successor of the link's target that a functional role makes the link's source.
fn absorptions(shared: &Shared, via: Link, target: &State) -> impl Iterator<Item = Note> {
    let (edges, back) = (shared.edges(), via.edge.inverse());
    let successors = if edges.facts(back).functional.is_empty() { &[] } else { &target.successors[..] };
    successors
        .iter()
        .filter(move |link| edges.converge(back, link.edge))
        .map(move |&merged| Note::Absorb { via, merged })
}
