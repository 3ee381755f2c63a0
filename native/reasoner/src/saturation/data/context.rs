//! One context: its facts, its links both ways, and its inbox.

use std::sync::OnceLock;

use parking_lot::{Mutex, RwLock};
use pincer_owl::{IndividualId, Role, id_type};
use smallvec::SmallVec;

use super::backlog::Mail;
use super::conditional::{Conditional, ConditionalSnapshot};
use super::edges::Edge;
use crate::normalize::{Atom, ConstraintId, RoleTable, Rule};

id_type!(
    /// A context of one graph.
    pub(crate) ContextId
);

/// Sorted atoms. `⊤` is in a key only if nothing else is.
pub(crate) type Key = SmallVec<[Atom; 4]>;

/// An edge to an instance of a context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub(crate) edge: Edge,
    pub(crate) target: ContextId,
}

/// The links of one edge that arrive at a context, seen from there.
#[derive(Clone, Debug)]
pub(crate) struct Inlet {
    pub(crate) edge: Edge,
    /// How many of `atoms` all `sources` were sent.
    pub(crate) sent: u32,
    /// What the context's label implies for a source.
    pub(crate) atoms: SmallVec<[Atom; 4]>,
    /// A source that has since moved its link to a stronger context stays listed.
    pub(crate) sources: SmallVec<[ContextId; 4]>,
}

/// All lists but `successors` only grow, so a [`Snapshot`] holds their lengths.
#[derive(Debug, Default)]
pub(crate) struct State {
    /// In order of derivation. Empty until the context first runs.
    pub(crate) label: Vec<Atom>,
    pub(crate) successors: Vec<Link>,
    pub(crate) inlets: Vec<Inlet>,
    /// The `∀R.A` of the label that a successor may have to take into its key.
    pub(crate) universals: Vec<(Role, Atom)>,
    pub(crate) conditional: Option<Box<Conditional>>,
    /// How many of the successors have been given their hypotheses.
    pub(crate) supplied: u32,
    /// The label's loops, nominals and constraints.
    pub(crate) audited: Vec<Rule>,
    /// The first of those nominals.
    pub(crate) name: Option<IndividualId>,
    /// The checkpoint that holds the latest snapshot, and the length of the label before the running trial.
    pub(crate) saved_by: u32,
    pub(crate) saved_length: u32,
    pub(crate) is_clashed: bool,
    /// A link's target lacks what is pushed to it, for want of contexts. The label is then only a lower bound.
    pub(crate) is_truncated: bool,
    /// Something that it pushes may be missing from the key of a successor.
    pub(crate) has_deferred: bool,
    /// It has a nominal, or links to a context that reaches one. This is kept only once a push has been deferred.
    pub(crate) reaches_individual: bool,
}

impl State {
    pub(crate) fn has(&self, atom: Atom) -> bool {
        atom == Atom::TOP || self.label.contains(&atom)
    }

    pub(crate) fn nominals(&self) -> impl Iterator<Item = IndividualId> {
        self.audited.iter().filter_map(|rule| match *rule {
            Rule::Nominal(individual) => Some(individual),
            _ => None,
        })
    }

    pub(crate) fn loops(&self) -> impl Iterator<Item = Role> {
        self.audited.iter().filter_map(|rule| match *rule {
            Rule::Loop(role) => Some(role),
            _ => None,
        })
    }

    /// Whether the context is its own neighbour over the role.
    #[inline]
    pub(crate) fn has_loop(&self, roles: &RoleTable, role: Role) -> bool {
        self.loops().any(|edge| roles.hierarchy.is_sub(edge, role) || roles.hierarchy.is_sub(edge.inverse(), role))
    }

    pub(crate) fn constraints(&self) -> impl Iterator<Item = ConstraintId> + Clone {
        self.audited.iter().filter_map(|rule| match *rule {
            Rule::Constraint(id) => Some(id),
            _ => None,
        })
    }

    /// The links that only some instances have.
    pub(crate) fn conditional_links(&self) -> impl Iterator<Item = Link> {
        self.conditional.iter().flat_map(|conditional| &conditional.links).map(|&(link, _)| link)
    }

    /// The contexts that have such a link to this one.
    pub(crate) fn conditional_sources(&self) -> impl Iterator<Item = ContextId> {
        self.conditional.iter().flat_map(|conditional| &conditional.outlets).flat_map(|it| &it.sources).copied()
    }

    pub(crate) fn sources(&self) -> impl Iterator<Item = ContextId> {
        self.inlets.iter().flat_map(|inlet| &inlet.sources).copied()
    }

    pub(crate) fn remove_successor(&mut self, position: usize) -> Link {
        self.supplied = self.supplied.min(position as u32);
        self.successors.swap_remove(position)
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        debug_assert!(self.inlets.iter().all(|inlet| inlet.sent as usize == inlet.atoms.len()), "it is at rest");
        Snapshot {
            label: self.label.len(),
            successors: self.successors.clone(),
            inlets: self.inlets.iter().map(|inlet| (inlet.atoms.len() as u32, inlet.sources.len() as u32)).collect(),
            universals: self.universals.len(),
            conditional: self.conditional.as_ref().map(|conditional| conditional.snapshot()),
            supplied: self.supplied,
            audited: self.audited.len(),
            name: self.name,
            saved: (self.saved_by, self.saved_length),
            flags: (self.is_clashed, self.is_truncated, self.has_deferred, self.reaches_individual),
        }
    }

    pub(crate) fn restore(&mut self, snapshot: Snapshot) {
        debug_assert!(self.label.len() >= snapshot.label && self.inlets.len() >= snapshot.inlets.len());
        self.label.truncate(snapshot.label);
        self.successors = snapshot.successors;
        self.inlets.truncate(snapshot.inlets.len());
        for (inlet, (atoms, sources)) in self.inlets.iter_mut().zip(snapshot.inlets) {
            inlet.sent = atoms;
            inlet.atoms.truncate(atoms as usize);
            inlet.sources.truncate(sources as usize);
        }
        self.universals.truncate(snapshot.universals);
        match (&mut self.conditional, snapshot.conditional) {
            (Some(conditional), Some(snapshot)) => conditional.restore(&snapshot),
            _ => self.conditional = None,
        }
        self.supplied = snapshot.supplied;
        self.audited.truncate(snapshot.audited);
        self.name = snapshot.name;
        (self.saved_by, self.saved_length) = snapshot.saved;
        (self.is_clashed, self.is_truncated, self.has_deferred, self.reaches_individual) = snapshot.flags;
    }
}

/// A state at rest.
pub(crate) struct Snapshot {
    label: usize,
    successors: Vec<Link>,
    inlets: SmallVec<[(u32, u32); 2]>,
    universals: usize,
    conditional: Option<Box<ConditionalSnapshot>>,
    supplied: u32,
    audited: usize,
    name: Option<IndividualId>,
    saved: (u32, u32),
    flags: (bool, bool, bool, bool),
}

/// A message other than a new atom. One about a link that has since moved is dropped.
#[derive(Clone, Debug)]
pub(crate) enum Note {
    /// The source links to this context.
    Linked(ContextId, Edge),
    /// The far end of `via` has the successor `merged`, which is the receiver itself.
    Absorb { via: Link, merged: Link },
    /// The two successors are one.
    Merge(Link, Link),
    /// The successor has the atoms.
    Extend(Link, Key),
    /// The successor implies the atoms.
    Implied(Link, Key),
    /// The label has the premise of this new rule.
    Fire(Rule),
    /// The edges of the receiver's individual are new from this position on.
    Edges(usize),
    /// Messages from successors were withheld.
    Refresh,
}

#[derive(Debug, Default)]
pub(crate) struct Inbox {
    pub(crate) atoms: Vec<Atom>,
    pub(crate) notes: Vec<Note>,
    /// Whether the context is queued or running. Whoever sets this queues it, so one worker runs it at a time.
    pub(crate) is_awake: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Context {
    pub(crate) key: OnceLock<Key>,
    pub(crate) state: RwLock<State>,
    pub(crate) inbox: Mutex<Inbox>,
    pub(crate) mail: Mutex<Option<Box<Mail>>>,
}

impl Context {
    /// Adds to the inbox. The caller must queue the context if this returns true.
    #[inline]
    #[must_use]
    pub(crate) fn post(&self, add: impl FnOnce(&mut Inbox)) -> bool {
        let mut inbox = self.inbox.lock();
        add(&mut inbox);
        !std::mem::replace(&mut inbox.is_awake, true)
    }
}
