//! Asks for a split wherever a condition would change what an at-most counts, or what a functional role merges.

use pincer_owl::Role;
use smallvec::SmallVec;

use super::exchange::{Entries, Exchange, Route};
use crate::normalize::{Atom, Constraint};
use crate::saturation::data::{Fact, Shared, Split, State};

/// The role and the filler of each at-most in a label.
fn limits(shared: &Shared, state: &State) -> SmallVec<[(Role, Atom); 4]> {
    let limit = |id| match *shared.program.constraint(id) {
        Constraint::AtMost(_, role, counted) => Some((role, counted)),
        _ => None,
    };
    state.constraints().filter_map(limit).collect()
}

/// The facts that give a context an atom which its label lacks.
fn facts_of(state: &State, atom: Atom) -> impl Iterator<Item = &Fact> {
    let conditional = state.conditional.iter().filter(move |_| !state.has(atom));
    conditional.flat_map(|conditional| &conditional.facts).filter(move |fact| fact.atom == atom)
}

pub(super) fn split_for_counting(exchange: &mut Exchange) {
    if exchange.shared.program.roles.usage.inspects_any() {
        split_for_own_limits(exchange);
        split_for_limits_of_successors(exchange);
    }
}

fn split_for_own_limits(exchange: &mut Exchange) {
    let (shared, edges, state) = (exchange.shared, exchange.shared.edges(), exchange.state);
    for (role, counted) in limits(shared, state) {
        for &(_, condition) in exchange.conditional.links.iter().filter(|(link, _)| edges.implies(link.edge, role)) {
            exchange.findings.split_on(condition);
        }
        if state.loops().next().is_some() {
            facts_of(state, counted).for_each(|fact| exchange.findings.split_on(fact.condition));
        }
        for &link in state.successors.iter().filter(|link| edges.implies(link.edge, role)) {
            let target = shared.read(link.target);
            let (port, route) = (exchange.port_of(link), Route { link, condition: Atom::TOP, is_new: true });
            let splits = Vec::from_iter(facts_of(&target, counted).map(|fact| Split::on(fact.condition)));
            exchange.take_splits(port, route, &target, Entries { items: &splits, old: 0 });
            exchange.pushes.clear();
        }
    }
}

fn split_for_limits_of_successors(exchange: &mut Exchange) {
    let (shared, edges, state) = (exchange.shared, exchange.shared.edges(), exchange.state);
    if exchange.conditional.facts.is_empty() {
        return;
    }
    for link in state.successors.iter().filter(|link| edges.is_inspected(link.edge.inverse())) {
        for (role, counted) in limits(shared, &shared.read(link.target)) {
            if edges.implies(link.edge.inverse(), role) {
                facts_of(state, counted).for_each(|fact| exchange.findings.split_on(fact.condition));
            }
        }
    }
    for &(link, condition) in exchange.conditional.links.iter().filter(|it| edges.is_inspected(it.0.edge.inverse())) {
        let (target, back) = (shared.read(link.target), link.edge.inverse());
        let is_merged = !edges.facts(back).functional.is_empty()
            && target.successors.iter().any(|other| edges.converge(back, other.edge));
        if is_merged || limits(shared, &target).iter().any(|&(role, _)| edges.implies(back, role)) {
            exchange.findings.split_on(condition);
        }
    }
}
