//! Runs one context: takes its messages and fires the rules of each new atom.

use fixedbitset::FixedBitSet;
use pincer_owl::{IndividualId, Role};

use super::context::{ContextId, Inbox, Note, State};
use super::graph::Shared;
use super::link::Draft;
use crate::normalize::{Atom, Program, Rule};

/// What an audit needs to know of the runs before it.
#[derive(Default)]
pub(super) struct Activity {
    pub(super) ran: Vec<ContextId>,
    /// The contexts whose own rules gave ⊥.
    pub(super) clashed: Vec<ContextId>,
}

impl Activity {
    pub(super) fn append(&mut self, mut other: Self) {
        self.ran.append(&mut other.ran);
        self.clashed.append(&mut other.clashed);
    }
}

/// What one worker reuses from run to run.
#[derive(Default)]
pub(super) struct Scratch {
    /// The label of the running context as bits, so that labels themselves need no index. Clear between runs.
    present: FixedBitSet,
    /// The label of a context that runs for the first time grows here, and is then copied at its final size.
    spare_label: Vec<Atom>,
    pub(super) drafts: Vec<Draft>,
    pub(super) woken: Vec<ContextId>,
    pub(super) activity: Activity,
}

/// One run of one context.
pub(super) struct Run<'a> {
    pub(super) shared: &'a Shared,
    pub(super) scratch: &'a mut Scratch,
    pub(super) id: ContextId,
    pub(super) state: &'a mut State,
    /// How many of the state's universals its successors have.
    pub(super) universals_pushed: usize,
    /// How many atoms of the label have had their rules fired.
    fired: usize,
    /// The asserted edges, if the context is the home of an individual.
    asserted: &'a [(Role, IndividualId)],
    has_loops: bool,
    was_sent_clash: bool,
}

impl Scratch {
    pub(super) fn run(&mut self, shared: &Shared, id: ContextId) {
        let mut state = shared.store[id].state.write();
        shared.save(id, &mut state);
        self.present.grow(shared.program.atom_count());
        state.label.iter().for_each(|atom| self.present.insert(atom.index()));
        let (is_first, was_clashed) = (state.label.is_empty(), state.is_clashed);
        let key = shared.store.key(id);
        let asserted = shared.resident(id).map_or(&[][..], |individual| &shared.program.edges[individual.index()]);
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
        if is_first {
            let exact = state.label.clone();
            self.spare_label = std::mem::replace(&mut state.label, exact);
            self.spare_label.clear();
        }
        if shared.program.is_audited() {
            self.activity.ran.push(id);
        }
    }
}

/// Adds each `C` with `atom ⊓ B ⊑ C` and `B` in the label, going through the partners or the label as is cheaper.
#[inline]
pub(super) fn conjunctions(program: &Program, atom: Atom, label: &mut Vec<Atom>, present: &mut FixedBitSet) {
    let partners = &program.entry(atom).partners;
    if partners.len() > 64 + 8 * label.len() {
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
    fn start(&mut self, key: &[Atom]) {
        self.state.label = std::mem::take(&mut self.scratch.spare_label);
        self.derive(Atom::TOP);
        self.derive_all(key);
        let mut previous = None;
        for &(role, _) in self.asserted {
            if previous.replace(role) != Some(role) {
                self.derive_all(&self.shared.program.roles.facts(role.inverse()).target);
            }
        }
    }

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
            Note::Extend(link, atom) => self.extend(link, atom),
            Note::Fire(rule) => self.fire(rule),
            Note::Refresh => self.refresh(),
        }
    }

    #[inline]
    fn derive(&mut self, atom: Atom) {
        if !self.scratch.present.put(atom.index()) {
            self.state.label.push(atom);
        }
    }

    #[inline]
    pub(super) fn derive_all(&mut self, atoms: &[Atom]) {
        atoms.iter().for_each(|&atom| self.derive(atom));
    }

    /// Takes atoms that another context implies.
    #[inline]
    pub(super) fn receive(&mut self, atoms: &[Atom]) {
        let had_clash = self.has_clash();
        self.derive_all(atoms);
        self.was_sent_clash |= !had_clash && self.has_clash();
    }

    #[inline]
    fn has_clash(&self) -> bool {
        self.scratch.present.contains(Atom::BOTTOM.index())
    }

    /// Fires the rules of all new atoms.
    fn propagate(&mut self) {
        let program = &self.shared.program;
        while !self.has_clash() {
            let Some(&atom) = self.state.label.get(self.fired) else { return };
            self.fired += 1;
            program.entry(atom).rules.iter().for_each(|&rule| self.fire(rule));
            conjunctions(program, atom, &mut self.state.label, &mut self.scratch.present);
        }
        self.scratch.drafts.clear();
        self.universals_pushed = self.state.universals.len();
        if !std::mem::replace(&mut self.state.is_clashed, true) {
            self.state.inlets.iter_mut().for_each(|inlet| inlet.atoms.push(Atom::BOTTOM));
        }
    }

    #[inline]
    fn fire(&mut self, rule: Rule) {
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
            Rule::Nominal(_) | Rule::Constraint(_) => self.state.audited.push(rule),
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
            self.state.universals.push((role, atom));
        }
        let is_sub = |edge: Role| edges.table.hierarchy.is_sub(edge, role);
        for &(edge, neighbour) in self.asserted {
            if is_sub(edge) {
                self.post(self.shared.home(neighbour), |inbox| inbox.atoms.push(atom));
            }
        }
        if self.has_loops && self.state.loops().any(|edge| is_sub(edge) || is_sub(edge.inverse())) {
            self.derive(atom);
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

    #[inline]
    pub(super) fn post(&mut self, to: ContextId, add: impl FnOnce(&mut Inbox)) {
        if self.shared.store[to].post(add) {
            self.scratch.woken.push(to);
        }
    }

    fn notify_sources(&mut self) {
        for inlet in &mut self.state.inlets {
            let news = &inlet.atoms[inlet.sent as usize..];
            if !news.is_empty() {
                let listening = inlet.sources.iter().filter(|&&source| self.shared.is_listening(source));
                let send =
                    |source: &&ContextId| self.shared.store[**source].post(|inbox| inbox.atoms.extend_from_slice(news));
                self.scratch.woken.extend(listening.filter(send));
                inlet.sent = inlet.atoms.len() as u32;
            }
        }
    }
}
