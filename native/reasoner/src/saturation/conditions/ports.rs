//! Where a `∀` of the context that is visited leads: into ports for its successors, and into outlets for its sources.

use std::ops::Range;

use pincer_owl::Role;

use crate::lists::sorted;
use crate::normalize::{Atom, Rule};
use crate::saturation::data::{Conditional, Edge, Implication, Outlet, Port, Shared, State, Time};

/// A position among the ports or among the outlets.
#[derive(Clone, Copy)]
enum Exit {
    Port(usize),
    Outlet(usize),
}

/// By role, the exits whose edges imply it. Most `∀` have none, so each role is looked up once.
#[derive(Default)]
pub(super) struct Routes {
    by_role: Vec<Option<Range<u32>>>,
    roles: Vec<Role>,
    exits: Vec<Exit>,
    /// The ports and outlets before these positions are left out.
    first: [usize; 2],
}

/// The context that is visited, with its conditional side taken out of its state.
pub(super) struct Sender<'a> {
    pub(super) shared: &'a Shared,
    pub(super) state: &'a State,
    pub(super) conditional: &'a mut Conditional,
    pub(super) routes: &'a mut Routes,
    pub(super) time: Time,
}

impl Routes {
    pub(super) fn clear(&mut self) {
        self.roles.drain(..).for_each(|role| self.by_role[role.index()] = None);
        self.exits.clear();
        self.first = [0, 0];
    }
}

impl Sender<'_> {
    #[cold]
    fn route(&mut self, role: Role) -> Range<u32> {
        let (edges, Routes { by_role, roles, exits, first }) = (self.shared.edges(), &mut *self.routes);
        let start = exits.len() as u32;
        let ports = self.conditional.ports.iter().enumerate().skip(first[0]);
        exits.extend(ports.filter(|(_, port)| edges.implies(port.edge, role)).map(|(at, _)| Exit::Port(at)));
        let inlets = self.state.inlets[..self.conditional.outlets.len()].iter().enumerate().skip(first[1]);
        exits.extend(inlets.filter(|(_, it)| edges.implies(it.edge.inverse(), role)).map(|(at, _)| Exit::Outlet(at)));
        by_role.resize(by_role.len().max(role.index() + 1), None);
        roles.push(role);
        by_role[role.index()].insert(start..exits.len() as u32).clone()
    }

    /// `condition → ∀role.atom`. With no condition, the inlet has it for the sources.
    #[inline]
    pub(super) fn send(&mut self, role: Role, sent: Implication) {
        let known = self.routes.by_role.get(role.index()).cloned().flatten();
        for position in known.unwrap_or_else(|| self.route(role)) {
            match self.routes.exits[position as usize] {
                Exit::Port(port) => self.conditional.ports[port].pushes.push(sent),
                Exit::Outlet(outlet) if sent.condition != Atom::TOP => {
                    self.conditional.outlets[outlet].returns.push(self.time, sent);
                }
                Exit::Outlet(_) => {}
            }
        }
    }

    /// Sends each `∀` of an atom, and returns the work that took.
    #[inline]
    pub(super) fn send_all(&mut self, premise: Atom, condition: Atom) -> usize {
        let rules = &self.shared.program.entry(premise).rules;
        for &rule in rules {
            if let Rule::All(role, atom) = rule {
                self.send(role, Implication { atom, condition });
            }
        }
        1 + rules.len() / 4
    }

    /// Gives each new link a port and each inlet an outlet, with all that has fired so far. Returns the work.
    pub(super) fn open_exits(&mut self, is_stale: impl Fn(Atom) -> bool) -> usize {
        let Conditional { ports, outlets, links, seen, .. } = &mut *self.conditional;
        let first = [ports.len(), outlets.len()];
        let links = links[seen.links..].iter().map(|(link, _)| link);
        let edges = self.state.successors[self.state.supplied as usize..].iter().chain(links).map(|link| link.edge);
        let edges: Vec<Edge> = sorted(edges.filter(|&edge| ports.iter().all(|port| port.edge != edge)));
        for edge in edges {
            let ranges = self.shared.edges().facts(edge).target.iter();
            let pushes = ranges.map(|&atom| Implication { atom, condition: Atom::TOP }).collect();
            ports.push(Port { edge, pushes, supplied: 0 });
        }
        outlets.resize_with(self.state.inlets.len(), Outlet::default);
        if first == [ports.len(), outlets.len()] {
            return 0;
        }
        let label = if ports.len() > first[0] { &self.state.label[..seen.label] } else { &[] };
        self.routes.clear();
        self.routes.first = first;
        let mut work = label.iter().map(|&atom| self.send_all(atom, Atom::TOP)).sum();
        for position in 0..self.conditional.facts.len() {
            let fact = self.conditional.facts[position];
            work += if is_stale(fact.condition) { 0 } else { self.send_all(fact.atom, fact.condition) };
        }
        self.routes.clear();
        work
    }
}
