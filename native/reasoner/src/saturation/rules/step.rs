//! Runs one context: takes its messages, and fires rules and links successors until nothing is new.

use std::sync::atomic::Ordering::Relaxed;

use super::run::{Run, Scratch};
use crate::saturation::data::{ContextId, Inbox, Note, Shared};

impl Scratch {
    pub(super) fn run(&mut self, shared: &Shared, id: ContextId) {
        let mut state = shared.store[id].state.write();
        shared.save(id, &mut state);
        debug_assert!(shared.store[id].inbox.lock().is_awake, "whoever queues a context wakes it");
        self.present.grow(shared.program.atom_count());
        state.label.iter().for_each(|atom| self.present.insert(atom.index()));
        let (is_first, was_clashed) = (state.label.is_empty(), state.is_clashed);
        let key = shared.store.key(id);
        let asserted = shared.edges_at(id);
        let (fired, universals_pushed) = (state.label.len(), state.universals.len());
        let has_loops = state.loops().next().is_some();
        let state = &mut *state;
        let mut run = Run {
            shared,
            scratch: self,
            id,
            state,
            universals_pushed,
            fired,
            asserted,
            has_loops,
            was_sent_clash: false,
        };
        if is_first {
            run.start(key);
        }
        run.until_idle();
        if run.state.is_clashed && !was_clashed && !run.was_sent_clash {
            self.activity.clashed.push(id);
        }
        state.label.iter().for_each(|atom| self.present.remove(atom.index()));
        debug_assert!(self.drafts.is_empty());
        self.work += 4 * (state.label.len() - fired) + fired / 4 + state.successors.len() + state.audited.len();
        if is_first {
            let exact = state.label.clone();
            self.spare_label = std::mem::replace(&mut state.label, exact);
            self.spare_label.clear();
        }
        if shared.program.is_audited() || shared.has_deferred.load(Relaxed) {
            self.activity.ran.push(id);
        }
    }
}

impl Run<'_> {
    fn until_idle(&mut self) {
        let context = &self.shared.store[self.id];
        loop {
            self.propagate();
            let mut inbox = context.inbox.lock();
            if inbox.atoms.is_empty() && inbox.notes.is_empty() {
                if self.is_linked() {
                    inbox.is_awake = false;
                    drop(inbox);
                    return self.notify_sources();
                }
                drop(inbox);
                self.link_successors();
                continue;
            }
            let Inbox { atoms, notes, .. } =
                std::mem::replace(&mut *inbox, Inbox { is_awake: true, ..Inbox::default() });
            drop(inbox);
            self.receive(&atoms);
            for note in notes {
                self.propagate();
                self.take_note(note);
            }
        }
    }

    fn take_note(&mut self, note: Note) {
        match note {
            Note::Linked(source, edge) => self.accept_link(source, edge),
            _ if self.state.is_clashed => {}
            Note::Absorb { via, merged } => self.absorb(via, merged),
            Note::Merge(first, second) => self.merge(first, second),
            Note::Extend(link, atoms) => self.extend(link, &atoms),
            Note::Implied(link, atoms) if self.state.successors.contains(&link) => self.receive(&atoms),
            Note::Implied(..) => {}
            Note::Fire(rule) => self.fire(rule),
            Note::Edges(from) => self.add_edges(from),
            Note::Refresh => self.refresh(),
        }
    }
}
