//! The neighbours that an instance of a context has in the model, over the roles that are inspected.

use pincer_owl::{IndividualId, Role};

use crate::saturation::data::{ContextId, Edge, Holders, Link, RoleSet, Shared, State};

/// Which element a neighbour is. Two with the same `Who` are one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Who {
    Individual(IndividualId),
    /// An anonymous element's own loop.
    Itself,
    /// An anonymous element's anonymous parent.
    Parent,
    /// By position among the links.
    Successor(usize),
    /// A *crowd*: all instances of an anonymous context that links to an individual. How many there are is unknown.
    Crowd(ContextId),
}

pub(super) struct Neighbour {
    pub(super) who: Who,
    /// Where its label is.
    pub(super) context: ContextId,
    pub(super) roles: RoleSet,
    /// A link of the audited context that leads to it.
    pub(super) link: Option<Link>,
    /// If it is the parent, its link to the audited context.
    pub(super) via: Option<Link>,
    /// How many elements it stands for. A successor that the parent can stand in for starts with none.
    pub(super) copies: u64,
}

impl Neighbour {
    fn new(shared: &Shared, context: ContextId, edge: Edge, otherwise: Who) -> Self {
        let who = shared.identity(&shared.read(context)).map_or(otherwise, Who::Individual);
        Self { who, context, roles: shared.edges().roles(edge), link: None, via: None, copies: 1 }
    }

    pub(super) fn is_reached_by(&self, shared: &Shared, sup: Role) -> bool {
        self.roles.iter().any(|&role| shared.program.roles.hierarchy.is_sub(role, sup))
    }
}

/// Whether a listed source still has this link, and has edges of its own in the model.
pub(super) fn is_parent(shared: &Shared, source: ContextId, link: Link) -> bool {
    let state = shared.read(source);
    !state.is_clashed
        && state.name.is_none_or(|individual| shared.home(individual) == source)
        && state.successors.contains(&link)
}

/// The neighbours of an instance of `id`, which is no holder, below the given parent and link.
pub(super) fn neighbours(
    shared: &Shared,
    holders: &Holders,
    id: ContextId,
    state: &State,
    parent: Option<(ContextId, Link)>,
) -> Vec<Neighbour> {
    let edges = shared.edges();
    let itself = shared.identity(state).map_or(Who::Itself, Who::Individual);
    let mut all = Vec::new();
    if let Some((source, via)) = parent {
        all.push(Neighbour { via: Some(via), ..Neighbour::new(shared, source, via.edge.inverse(), Who::Parent) });
    }
    for (position, &link) in state.successors.iter().enumerate().filter(|(_, link)| edges.is_inspected(link.edge)) {
        let is_covered = parent.is_some_and(|(source, via)| {
            let label = shared.read(source);
            edges.covers(via.edge.inverse(), link.edge)
                && shared.store.key(link.target).iter().all(|&atom| label.has(atom))
        });
        let successor = Neighbour::new(shared, link.target, link.edge, Who::Successor(position));
        if !is_covered || successor.who == Who::Successor(position) {
            all.push(Neighbour { link: Some(link), copies: u64::from(!is_covered), ..successor });
        }
    }
    let loops =
        state.loops().filter(|&role| edges.is_inspected(role.into()) || edges.is_inspected(role.inverse().into()));
    all.extend(loops.map(|role| Neighbour::new(shared, id, role.into(), itself)));
    if let Some(identity) = shared.identity(state) {
        for &(role, other) in shared.edges_of(state) {
            if edges.is_inspected(role.into()) {
                all.push(Neighbour::new(shared, shared.home(other), role.into(), Who::Individual(other)));
            }
        }
        for target in holders.of(identity).iter().copied().filter(|&holder| shared.is_real(holder)).chain([id]) {
            for inlet in shared.read(target).inlets.iter().filter(|inlet| edges.is_inspected(inlet.edge.inverse())) {
                let link = Link { edge: inlet.edge, target };
                let sources =
                    inlet.sources.iter().filter(|&&source| shared.is_real(source) && is_parent(shared, source, link));
                all.extend(
                    sources.map(|&source| Neighbour::new(shared, source, link.edge.inverse(), Who::Crowd(source))),
                );
            }
        }
    }
    all.sort_by_key(|neighbour| neighbour.who);
    all.dedup_by(|other, kept| {
        let is_same = other.who == kept.who;
        if is_same {
            kept.roles.append(&mut other.roles);
            kept.link = kept.link.or(other.link);
        }
        is_same
    });
    if let Some(own) = all.iter_mut().find(|neighbour| neighbour.who == itself) {
        let inverses: RoleSet = own.roles.iter().map(|role| role.inverse()).collect();
        own.roles.extend(inverses);
    }
    all
}
