//! Fires the rules of each new atom.
//!
//! `K ⊑ A`, `A ⊑ B` ⊢ `K ⊑ B`
//! `K ⊑ A`, `K ⊑ B`, `A ⊓ B ⊑ C` ⊢ `K ⊑ C`
//! `K ⊑ ∃R.L`, `L ⊑ ∀S.A`, `R⁻ ⊑ S` ⊢ `K ⊑ A`

use std::sync::atomic::Ordering::Relaxed;

use fixedbitset::FixedBitSet;
use pincer_owl::{IndividualId, Role};

use super::run::{Draft, Run};
use crate::normalize::{Atom, Program, Rule};
use crate::saturation::data::{Inbox, Link, Note};

/// Adds each `C` with `atom ⊓ B ⊑ C` and `B` in the label, going through the partners or the label as is cheaper.
#[inline]
pub(crate) fn conjunctions(program: &Program, atom: Atom, label: &mut Vec<Atom>, present: &mut FixedBitSet) {
    let partners = &program.entry(atom).partners;
    // A look-up by hash costs about as much as eight tests of a bit.
    if partners.len() > 8 * (8 + label.len()) {
        for position in 0..label.len() {
            label.extend(program.pair(atom, label[position]).filter(|both| !present.put(both.index())));
        }
    } else {
        for &(partner, both) in partners {
            if present.contains(partner.index()) && !present.put(both.index()) {
                label.push(both);
            }
        }
    }
}

impl Run<'_> {
    pub(super) fn start(&mut self, key: &[Atom]) {
        self.state.label = std::mem::take(&mut self.scratch.spare_label);
        self.derive(Atom::TOP);
        self.derive_all(key);
        self.derive_domains(self.asserted);
    }

    fn derive_domains(&mut self, edges: &[(Role, IndividualId)]) {
        let mut previous = None;
        for &(role, _) in edges {
            if previous.replace(role) != Some(role) {
                self.derive_all(&self.shared.program.roles.facts(role.inverse()).target);
            }
        }
    }

    /// Sends each `∀` that has fired along the individual's edges from this position on.
    pub(super) fn add_edges(&mut self, from: usize) {
        let (program, new) = (&self.shared.program, &self.asserted[from..]);
        self.derive_domains(new);
        for position in (0..self.fired).filter(|_| !new.is_empty()) {
            for rule in &program.entry(self.state.label[position]).rules {
                if let Rule::All(role, atom) = *rule {
                    self.send_along(new, role, atom);
                }
            }
        }
    }

    #[inline]
    fn send_along(&mut self, edges: &[(Role, IndividualId)], role: Role, atom: Atom) {
        for &(edge, neighbour) in edges {
            if self.shared.program.roles.hierarchy.is_sub(edge, role) {
                self.post(self.shared.home(neighbour), |inbox| inbox.atoms.push(atom));
            }
        }
    }

    /// Fires the rules of all new atoms.
    pub(super) fn propagate(&mut self) {
        let program = &self.shared.program;
        while !self.has_clash() {
            let Some(&atom) = self.state.label.get(self.fired) else { return };
            self.fired += 1;
            program.entry(atom).rules.iter().for_each(|&rule| self.fire(rule));
            conjunctions(program, atom, &mut self.state.label, &mut self.scratch.present);
        }
        self.scratch.drafts.clear();
        self.universals_pushed = self.state.universals.len();
        if !self.state.is_clashed {
            self.state.is_clashed = true;
            self.state.inlets.iter_mut().for_each(|inlet| inlet.atoms.push(Atom::BOTTOM));
        }
    }

    #[inline]
    pub(super) fn fire(&mut self, rule: Rule) {
        match rule {
            Rule::Implies(atom) => self.derive(atom),
            Rule::Member(marker) if self.scratch.present.contains(marker.index()) => self.derive(Atom::BOTTOM),
            Rule::Member(marker) => self.derive(marker),
            Rule::Some(role, filler) => {
                self.derive_all(&self.shared.program.roles.facts(role.inverse()).target);
                self.scratch.drafts.push(Draft::new(role.into(), &[filler]));
            }
            Rule::All(role, atom) => self.spread(role, atom),
            Rule::Loop(role) => {
                self.state.audited.push(rule);
                self.add_loop(role);
            }
            Rule::Nominal(individual) => {
                self.state.audited.push(rule);
                self.state.name.get_or_insert(individual);
            }
            Rule::Constraint(_) => self.state.audited.push(rule),
        }
    }

    /// `∀R.A` gives `A` to every `R`-neighbour: sources, successors, asserted neighbours and the context itself.
    #[inline]
    fn spread(&mut self, role: Role, atom: Atom) {
        let edges = self.shared.edges();
        for inlet in &mut self.state.inlets {
            if edges.implies(inlet.edge.inverse(), role) {
                inlet.atoms.push(atom);
            }
        }
        if edges.table.usage.descends(role) {
            if self.shared.defers(atom) {
                self.note_deferred();
            } else {
                self.state.universals.push((role, atom));
            }
        }
        self.send_along(self.asserted, role, atom);
        if self.has_loops && self.state.has_loop(edges.table, role) {
            self.derive(atom);
        }
    }

    #[inline]
    pub(super) fn note_deferred(&mut self) {
        // Writing each time would take the flag's cache line from the other workers.
        if !std::mem::replace(&mut self.state.has_deferred, true) && !self.shared.has_deferred.load(Relaxed) {
            self.shared.has_deferred.store(true, Relaxed);
        }
    }

    fn add_loop(&mut self, role: Role) {
        let program = &self.shared.program;
        self.has_loops = true;
        for edge in [role, role.inverse()] {
            self.derive_all(&program.roles.facts(edge).target);
            for position in 0..self.fired {
                for rule in &program.entry(self.state.label[position]).rules {
                    if let Rule::All(sup, atom) = *rule
                        && program.roles.hierarchy.is_sub(edge, sup)
                    {
                        self.derive(atom);
                    }
                }
            }
        }
    }

    pub(super) fn notify_sources(&mut self) {
        for inlet in &mut self.state.inlets {
            let news = &inlet.atoms[inlet.sent as usize..];
            if !news.is_empty() {
                for &source in inlet.sources.iter().filter(|&&source| self.shared.is_listening(source)) {
                    // A source that has taken a detour must not hear of the pick that it avoids.
                    let add = |inbox: &mut Inbox| match self.shared.detours() {
                        None => inbox.atoms.extend_from_slice(news),
                        Some(_) => {
                            inbox.notes.push(Note::Implied(Link { edge: inlet.edge, target: self.id }, news.into()))
                        }
                    };
                    if self.shared.store[source].post(add) {
                        self.scratch.woken.push(source);
                    }
                }
                inlet.sent = inlet.atoms.len() as u32;
            }
        }
    }
}
