//! Gives the successors of one context their hypotheses, and takes what they return.
//!
//! a link to `F`; in `F`, `P → B` where `B` flows back; `P` is pushed ⊢ `B`, under the conditions of link and push

use std::num::NonZeroU32;
use std::sync::Arc;

use super::findings::Findings;
use crate::normalize::Atom;
use crate::saturation::data::{
    Backlog, Conditional, ContextId, Implication, Link, Log, Outlet, Port, Position, Shared, Split, State, Time,
};

#[derive(Clone, Copy)]
struct Push {
    atom: Atom,
    condition: Atom,
    /// The one before it with the same atom.
    previous: Position,
    is_new: bool,
}

/// The pushes of one port, by atom; `⊤` is always pushed. It is loaded when first needed.
#[derive(Default)]
pub(super) struct Pushes {
    all: Vec<Push>,
    latest: Vec<Position>,
    is_loaded: bool,
}

impl Pushes {
    pub(super) fn load(&mut self, atoms: usize, port: &Port, findings: &mut Findings) {
        if std::mem::replace(&mut self.is_loaded, true) {
            return;
        }
        self.latest.resize(self.latest.len().max(atoms), None);
        findings.work += port.pushes.len() / 4;
        self.all.push(Push { atom: Atom::TOP, condition: Atom::TOP, previous: None, is_new: false });
        self.latest[Atom::TOP.index()] = NonZeroU32::new(1);
        for (position, &Implication { atom, condition }) in port.pushes.iter().enumerate() {
            let mut previous = self.latest[atom.index()];
            if !findings.is_stale(condition) && self.at(previous).is_none_or(|push| push.condition != Atom::TOP) {
                previous = previous.filter(|_| condition != Atom::TOP);
                self.all.push(Push { atom, condition, previous, is_new: position >= port.supplied });
                self.latest[atom.index()] = NonZeroU32::new(self.all.len() as u32);
            }
        }
    }

    pub(super) fn clear(&mut self) {
        self.is_loaded = false;
        self.all.drain(..).for_each(|push| self.latest[push.atom.index()] = None);
    }

    #[inline]
    fn at(&self, position: Position) -> Option<&Push> {
        position.map(|position| &self.all[position.get() as usize - 1])
    }

    #[inline]
    fn has(&self, atom: Atom) -> bool {
        self.latest[atom.index()].is_some()
    }

    #[inline]
    fn is_certain(&self, atom: Atom) -> bool {
        self.at(self.latest[atom.index()]).is_some_and(|push| push.condition == Atom::TOP)
    }

    /// The latest first.
    #[inline]
    fn of(&self, atom: Atom) -> impl Iterator<Item = &Push> {
        std::iter::successors(self.at(self.latest[atom.index()]), |push| self.at(push.previous))
    }
}

/// Some entries of a successor, of which the first few were heard before.
#[derive(Clone, Copy)]
pub(super) struct Entries<'a, T> {
    pub(super) items: &'a [T],
    pub(super) old: usize,
}

impl<'a, T> Entries<'a, T> {
    fn of(log: &'a Log<T>, (from, old): (usize, usize)) -> Self {
        Self { items: &log.all()[from..], old: old - from }
    }
}

/// A link with its condition, and whether it came since the last exchange.
#[derive(Clone, Copy)]
pub(super) struct Route {
    pub(super) link: Link,
    pub(super) condition: Atom,
    pub(super) is_new: bool,
}

pub(super) struct Exchange<'a> {
    pub(super) shared: &'a Shared,
    pub(super) backlog: &'a Backlog,
    pub(super) findings: &'a mut Findings,
    pub(super) pushes: &'a mut Pushes,
    pub(super) id: ContextId,
    pub(super) state: &'a State,
    pub(super) conditional: &'a Conditional,
}

impl Exchange<'_> {
    pub(super) fn run(&mut self) {
        let (state, conditional, seen) = (self.state, self.conditional, self.conditional.seen);
        let certain = state.successors.iter().enumerate();
        let certain =
            certain.map(|(at, &link)| Route { link, condition: Atom::TOP, is_new: at >= state.supplied as usize });
        let uncertain = conditional.links.iter().enumerate();
        let uncertain = uncertain.map(|(at, &(link, condition))| Route { link, condition, is_new: at >= seen.links });
        let grown = conditional.ports.iter().filter(|port| port.supplied < port.pushes.len());
        let grown = Vec::from_iter(grown.map(|port| port.edge));
        let is_due = |it: &Route| {
            (it.is_new || self.backlog.changed(it.link.target) >= Some(seen.time) || grown.contains(&it.link.edge))
                && !self.findings.is_stale(it.condition)
        };
        let mut routes = Vec::from_iter(certain.chain(uncertain).filter(is_due));
        self.findings.work += (state.successors.len() + conditional.links.len()) / 4 + 4 * routes.len();
        routes.sort_unstable_by_key(|route| route.link.edge);
        for group in routes.chunk_by(|first, second| first.link.edge == second.link.edge) {
            let port = self.port_of(group[0].link);
            let mut supplies = [None, None];
            for &route in group {
                let splits_taken = self.findings.keys.len();
                self.hear(port, route);
                // A link that is about to move has nothing to say to its old target.
                if self.findings.keys.len() == splits_taken {
                    self.supply(port, route, &mut supplies[usize::from(route.is_new)]);
                }
            }
            self.pushes.clear();
        }
    }

    /// Links of one edge that are equally new share one list.
    fn supply(&mut self, port: &Port, Route { link, condition, is_new }: Route, list: &mut Option<Arc<[Atom]>>) {
        let pushes = &port.pushes[if is_new { 0 } else { port.supplied }..];
        let is_enlisting = is_new && condition != Atom::TOP;
        if pushes.is_empty() && !is_enlisting {
            return;
        }
        let supply = list.get_or_insert_with(|| pushes.iter().map(|push| push.atom).collect());
        self.findings.outbox.post(self.shared, link.target, |mail| {
            if mail.supplies.last().is_none_or(|last| !Arc::ptr_eq(last, supply)) {
                mail.supplies.push(supply.clone());
            }
            mail.sources.extend(is_enlisting.then_some((self.id, link.edge)));
        });
    }

    fn hear(&mut self, port: &Port, route: Route) {
        let since = if route.is_new { Time::default() } else { self.conditional.seen.time };
        let Some(changed) = self.backlog.changed(route.link.target) else { return };
        let has_new_pushes = port.supplied < port.pushes.len();
        if changed < since && !has_new_pushes {
            return;
        }
        let target = self.shared.read(route.link.target);
        let inlet = target.inlets.iter().position(|inlet| inlet.edge == route.link.edge);
        if changed >= since && route.condition != Atom::TOP {
            if target.reaches_individual {
                return self.findings.split_on(route.condition);
            }
            let atoms = inlet.map_or(&[][..], |inlet| &target.inlets[inlet].atoms);
            self.findings.work += atoms.len() / 4;
            atoms.iter().for_each(|&atom| self.findings.claim(atom, route.condition));
        }
        let Some(conditional) = target.conditional.as_ref().filter(|_| !port.pushes.is_empty()) else { return };
        // An old entry counts only together with a new push.
        let due = |old: usize| (if has_new_pushes { 0 } else { old }, old);
        let splits = Entries::of(&conditional.splits, due(conditional.splits.count_before(since)));
        if self.take_splits(port, route, &target, splits) {
            return;
        }
        let clashes = Entries::of(&conditional.clashes, due(conditional.clashes.count_before(since)));
        self.take_returns(port, route, clashes, |condition| Implication { atom: Atom::BOTTOM, condition });
        if let Some(Outlet { returns, .. }) = inlet.and_then(|inlet| conditional.outlets.get(inlet)) {
            self.take_returns(port, route, Entries::of(returns, due(returns.count_before(since))), |it| it);
        }
    }

    fn load_pushes(&mut self, port: &Port) {
        self.pushes.load(self.shared.program.atom_count(), port, self.findings);
    }

    fn take_returns<T: Copy>(&mut self, port: &Port, route: Route, all: Entries<T>, read: impl Fn(T) -> Implication) {
        if all.items.is_empty() {
            return;
        }
        self.load_pushes(port);
        self.findings.work += all.items.len() / 4;
        for (position, returned) in all.items.iter().copied().map(read).enumerate() {
            if self.pushes.has(returned.condition) && !self.findings.has(returned.atom) {
                for push in self.pushes.of(returned.condition).take_while(|push| position >= all.old || push.is_new) {
                    self.findings.claim_under_both(returned.atom, route.condition, push.condition);
                }
            }
        }
    }

    /// Moves the link and returns true; or passes each split on, under up to two of the conditions of link and pushes.
    pub(super) fn take_splits(&mut self, port: &Port, route: Route, target: &State, all: Entries<Split>) -> bool {
        if all.items.is_empty() {
            return false;
        }
        self.load_pushes(port);
        let Self { findings, pushes, .. } = self;
        findings.work += all.items.len() / 4;
        let is_stale = |split: &Split| target.has(split.key) || split.also != Atom::TOP && target.has(split.also);
        let is_met = |split: &Split| pushes.has(split.key) && pushes.has(split.also);
        let met = all.items.iter().enumerate().filter(|(_, split)| is_met(split));
        if route.condition == Atom::TOP {
            let certain = met.clone().filter(|(_, it)| pushes.is_certain(it.key) && pushes.is_certain(it.also));
            let before = findings.keys.len();
            findings.keys.extend(certain.filter(|(_, it)| !is_stale(it)).map(|(_, &split)| (route.link, split)));
            if findings.keys.len() > before {
                return true;
            }
        }
        let may_be_stale = target.conditional.as_ref().is_some_and(|conditional| conditional.seen.has_stale);
        for (position, split) in met.filter(|(_, split)| !may_be_stale || !is_stale(split)) {
            for first in pushes.of(split.key) {
                for other in pushes.of(split.also).take_while(|it| position >= all.old || first.is_new || it.is_new) {
                    findings.work += 1;
                    let conditions = [route.condition, first.condition, other.condition];
                    let mut conditions = conditions.into_iter().filter(|&condition| condition != Atom::TOP);
                    if let Some(key) = conditions.next() {
                        let also = conditions.find(|&also| also != key).unwrap_or(Atom::TOP);
                        findings.splits.push(Split { key, also });
                    }
                }
            }
        }
        false
    }
}

impl<'a> Exchange<'a> {
    pub(super) fn port_of(&self, link: Link) -> &'a Port {
        self.conditional.ports.iter().find(|port| port.edge == link.edge).expect("each link has its port")
    }
}
