//! One visit to one context: it takes its mail, and derives and exchanges until nothing is new.
//!
//! Only a context's visitor writes to it, and waits for no other lock meanwhile. So visitors cannot deadlock.

use super::counting::split_for_counting;
use super::derive::Derivation;
use super::exchange::{Exchange, Pushes};
use super::findings::{Findings, Outbox};
use super::index::Index;
use super::ports::{Routes, Sender};
use crate::lists::sort_unique;
use crate::normalize::{Atom, Constraint};
use crate::saturation::data::{
    Backlog, Conditional, ContextId, Errand, Generality, Key, Link, Mail, Note, Shared, Split, State,
};
use crate::saturation::rules::inlet_for;

/// What the visits of one batch share.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub(super) shared: &'a Shared,
    pub(super) backlog: &'a Backlog,
    pub(super) generality: &'a Generality,
    pub(super) errand: Errand,
}

/// What one worker reuses from visit to visit.
#[derive(Default)]
pub(super) struct Visitor {
    pub(super) findings: Findings,
    index: Index,
    routes: Routes,
    pushes: Pushes,
}

/// The lengths of the lists that concern other contexts.
#[derive(Default)]
struct Extent {
    facts: usize,
    ends: usize,
    links: usize,
    returns: Vec<usize>,
}

impl Extent {
    fn of(conditional: &Conditional) -> Self {
        let Conditional { facts, clashes, splits, links, outlets, .. } = conditional;
        let returns = outlets.iter().map(|outlet| outlet.returns.all().len()).collect();
        Self { facts: facts.len(), ends: clashes.all().len() + splits.all().len(), links: links.len(), returns }
    }
}

impl Visitor {
    pub(super) fn visit(&mut self, scene: Scene, id: ContextId) {
        let shared = scene.shared;
        self.findings.mail = shared.store[id].mail.lock().take().map_or_else(Mail::default, |mail| *mail);
        self.findings.work += 8;
        let (state, mail) = (shared.read(id), &self.findings.mail);
        let is_addressed = !mail.supplies.is_empty() || !mail.sources.is_empty();
        if mail.has_run {
            self.tell_of_limits(scene, id, &state);
        }
        if state.conditional.is_none() && !state.has_deferred && !is_addressed {
            return;
        }
        self.findings.work += state.label.len() / 2;
        self.findings.label.grow(shared.program.atom_count());
        state.label.iter().for_each(|atom| self.findings.label.insert(atom.index()));
        let before = state.conditional.as_deref().map(Extent::of).unwrap_or_default();
        let mut hypotheses = self.new_hypotheses(&state);
        drop(state);
        hypotheses.iter().for_each(|&hypothesis| scene.generality.learn(shared, hypothesis));
        hypotheses.sort_unstable_by_key(|&hypothesis| (scene.generality.above(hypothesis).len(), hypothesis));
        self.take_turns(scene, id, &hypotheses);
        self.tell_sources(scene, id, &before);
        self.finish(scene, id);
    }

    /// Takes the supplies out of the mail, and returns their atoms that are new to the context.
    fn new_hypotheses(&mut self, state: &State) -> Vec<Atom> {
        let (Findings { label: known, mail, work, .. }, mut new) = (&mut self.findings, Vec::new());
        if mail.supplies.is_empty() || state.is_clashed {
            return new;
        }
        let old = state.conditional.iter().flat_map(|conditional| &conditional.hypotheses).copied();
        new.extend(old.filter(|atom| !known.put(atom.index())));
        let old = new.len();
        for supply in mail.supplies.drain(..) {
            *work += 2 + supply.len() / 8;
            new.extend(supply.iter().filter(|atom| !known.put(atom.index())));
        }
        new.iter().for_each(|atom| known.remove(atom.index()));
        new.split_off(old)
    }

    fn take_turns(&mut self, scene: Scene, id: ContextId, mut hypotheses: &[Atom]) {
        let Scene { shared, backlog, generality, errand } = scene;
        let Self { findings, index, routes, pushes } = self;
        let mut facts_exchanged = None;
        loop {
            let mut state = shared.store[id].state.write();
            shared.save(id, &mut state);
            let mut conditional = state.conditional.take().unwrap_or_default();
            let with_inlet = |(source, edge)| (source, inlet_for(shared, &mut state, edge, &mut findings.work));
            let sources = Vec::from_iter(findings.mail.sources.drain(..).map(with_inlet));
            let mut context =
                Sender { shared, state: &state, conditional: &mut conditional, routes, time: backlog.now };
            findings.work += context.open_exits(|condition| findings.is_stale(condition));
            enlist(scene, id, &mut context, &sources, &mut findings.outbox);
            if !state.is_clashed {
                Derivation { context, generality, findings, index }.run(std::mem::take(&mut hypotheses), errand);
            }
            let facts = state.conditional.insert(conditional).facts.len();
            if state.is_clashed || facts_exchanged.replace(facts) == Some(facts) {
                return;
            }
            drop(state);
            let state = shared.read(id);
            let Some(conditional) = &state.conditional else { return };
            let mut exchange = Exchange { shared, backlog, findings, pushes, id, state: &state, conditional };
            exchange.run();
            split_for_counting(&mut exchange);
            drop(state);
            mark_as_exchanged(&mut shared.store[id].state.write(), backlog);
            if !findings.has_claims() {
                return;
            }
        }
    }

    /// Sends off what holds under no condition, keeps what must wait, and clears the buffers.
    fn finish(&mut self, Scene { shared, generality, .. }: Scene, id: ContextId) {
        let (Findings { label, mail, atoms, keys, outbox, .. }, state) = (&mut self.findings, shared.read(id));
        state.label.iter().for_each(|atom| label.remove(atom.index()));
        state.conditional.iter().for_each(|conditional| self.index.clear(conditional));
        self.routes.clear();
        if !state.is_clashed && (!mail.pairs.is_empty() || !mail.disjunctions.is_empty()) {
            let mut later = shared.store[id].mail.lock();
            let later = later.get_or_insert_default();
            (later.pairs, later.disjunctions) =
                (std::mem::take(&mut mail.pairs), std::mem::take(&mut mail.disjunctions));
            outbox.visits.push((id, Errand::Splits));
        }
        // A link that found no room for a key stays where it is.
        keys.retain(|_| !state.is_truncated);
        keys.sort_unstable_by_key(|&(link, _)| (link.edge, link.target));
        let moves = keys.chunk_by(|first, second| first.0 == second.0);
        let moves = moves.map(|splits| Note::Extend(splits[0].0, key_for(shared, generality, splits)));
        outbox.activity.clashed.extend(atoms.contains(&Atom::BOTTOM).then_some(id));
        if !atoms.is_empty() || !keys.is_empty() {
            let is_woken = shared.store[id].post(|inbox| {
                inbox.atoms.append(atoms);
                inbox.notes.extend(moves);
            });
            outbox.runs.extend(is_woken.then_some(id));
        }
        keys.clear();
    }

    /// Wakes the sources that a context may count, or merge with a successor.
    fn tell_of_limits(&mut self, Scene { shared, backlog, .. }: Scene, id: ContextId, state: &State) {
        if !shared.program.roles.usage.inspects_any() {
            return;
        }
        let has_limit = state.constraints().any(|id| matches!(shared.program.constraint(id), Constraint::AtMost(..)));
        let outlets = state.conditional.as_ref().map_or(&[][..], |conditional| &conditional.outlets);
        let inlets = state.inlets.iter().enumerate();
        for (position, inlet) in inlets.filter(|(_, inlet)| shared.edges().is_inspected(inlet.edge.inverse())) {
            let certain = if has_limit { &inlet.sources[..] } else { &[] };
            let uncertain = outlets.get(position).map_or(&[][..], |outlet| &outlet.sources);
            for sources in [certain, uncertain].into_iter().filter(|sources| !sources.is_empty()) {
                backlog.note_change(id);
                self.findings.outbox.wake(shared, sources);
            }
        }
    }

    /// Wakes the sources for which the visit has brought something.
    fn tell_sources(&mut self, Scene { shared, backlog, .. }: Scene, id: ContextId, before: &Extent) {
        let (outbox, state) = (&mut self.findings.outbox, shared.read(id));
        let Some(conditional) = &state.conditional else { return };
        let has_ends = conditional.clashes.all().len() + conditional.splits.all().len() > before.ends;
        let has_counted = conditional.facts[before.facts..].iter().any(|fact| shared.program.is_counted(fact.atom));
        for (position, (inlet, outlet)) in state.inlets.iter().zip(&conditional.outlets).enumerate() {
            let has_returns = outlet.returns.all().len() > before.returns.get(position).copied().unwrap_or(0);
            if has_ends || has_returns || has_counted && shared.edges().is_inspected(inlet.edge) {
                backlog.note_change(id);
                outbox.wake(shared, &inlet.sources);
                outbox.wake(shared, &outlet.sources);
            }
        }
        if has_ends {
            backlog.note_change(id);
        }
        outbox.activity.ran.extend((conditional.links.len() > before.links).then_some(id));
    }
}

/// Lists the sources of new links with a condition, and wakes all such sources that have not heard their whole inlet.
fn enlist(scene: Scene, id: ContextId, context: &mut Sender, sources: &[(ContextId, usize)], outbox: &mut Outbox) {
    let outlets = &mut context.conditional.outlets;
    for &(source, inlet) in sources {
        if outlets[inlet].sources.last() != Some(&source) {
            outlets[inlet].sources.push(source);
            outbox.wake(scene.shared, &[source]);
        }
    }
    for (inlet, outlet) in context.state.inlets.iter().zip(outlets).filter(|(_, outlet)| !outlet.sources.is_empty()) {
        if std::mem::replace(&mut outlet.told, inlet.atoms.len()) < inlet.atoms.len() {
            scene.backlog.note_change(id);
            outbox.wake(scene.shared, &outlet.sources);
        }
    }
}

fn mark_as_exchanged(state: &mut State, backlog: &Backlog) {
    state.supplied = state.successors.len() as u32;
    if let Some(conditional) = &mut state.conditional {
        conditional.ports.iter_mut().for_each(|port| port.supplied = port.pushes.len());
        (conditional.seen.time, conditional.seen.links) = (backlog.now, conditional.links.len());
    }
}

/// What a key gains for some splits of its context. One hypothesis of a pair mostly ends many others, so those are
/// taken one at a time, and the most general first: that is the one which most sources share. All that is more general
/// comes along, since it tells no sources apart.
fn key_for(shared: &Shared, generality: &Generality, splits: &[(Link, Split)]) -> Key {
    let mut key: Key = splits.iter().filter(|(_, split)| split.also == Atom::TOP).map(|(_, split)| split.key).collect();
    if key.is_empty() {
        key.extend(splits.iter().map(|(_, split)| split.key).min_by_key(|&it| (generality.above(it).len(), it)));
    }
    sort_unique(&mut key);
    let mut key: Key = key.iter().flat_map(|&atom| generality.above(atom)).chain(&key).copied().collect();
    sort_unique(&mut key);
    key.iter().for_each(|&atom| generality.learn(shared, atom));
    key
}
