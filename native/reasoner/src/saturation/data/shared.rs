//! What all workers share while rules fire, and the checkpoints to go back to.

use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fixedbitset::FixedBitSet;
use parking_lot::{Mutex, RwLockReadGuard};
use pincer_owl::{IndividualId, Role};
use rustc_hash::FxHasher;

use super::context::{ContextId, Link, Snapshot, State};
use super::detours::{Detour, Detours};
use super::edges::{Conjunctions, Edges};
use super::lemmas::Lemmas;
use super::store::Store;
use crate::normalize::{Atom, Mark, Meaning, Program};
use crate::tuning::Tuning;

/// A state to go back to. A context is copied into it when it first changes.
struct Checkpoint {
    number: u32,
    contexts: usize,
    lemmas: usize,
    inhabited: FixedBitSet,
    assumption: Option<Assumption>,
    program: Mark,
    had_truncated: bool,
    had_deferred: bool,
    snapshots: Mutex<Vec<(ContextId, Snapshot)>>,
}

/// What the running trials assume.
#[derive(Clone)]
struct Assumption {
    /// The checkpoint of the outermost trial. Those within it have higher numbers.
    checkpoint: u32,
    /// How many contexts there were before. Those are *dormant*: they hear of nothing until they are in the model.
    older: usize,
    /// The contexts that have an instance in the model under construction.
    in_model: FixedBitSet,
    /// Those of the innermost trial that has any.
    detours: Option<Arc<Detours>>,
}

/// A context, by the hash of its key: ids do not outlive a trial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place(u64);

impl Place {
    pub(crate) fn of<'a>(key: impl IntoIterator<Item = &'a Atom>) -> Self {
        let mut hasher = FxHasher::default();
        key.into_iter().for_each(|atom| atom.hash(&mut hasher));
        Self(hasher.finish())
    }
}

pub(crate) struct Shared {
    pub(crate) program: Program,
    pub(crate) tuning: Tuning,
    pub(crate) store: Store,
    pub(crate) lemmas: Lemmas,
    /// The contexts that are known to have an instance in every model.
    pub(crate) inhabited: FixedBitSet,
    /// Whether some context [`State::is_truncated`].
    pub(crate) has_truncated: AtomicBool,
    /// Whether some context [`State::has_deferred`].
    pub(crate) has_deferred: AtomicBool,
    defers_paths: bool,
    conjunctions: Conjunctions,
    assumption: Option<Assumption>,
    checkpoints: Vec<Checkpoint>,
    checkpoints_made: u32,
}

impl Shared {
    pub(crate) fn new(program: Program, tuning: Tuning) -> Self {
        let (inhabited, has_truncated, has_deferred, conjunctions, assumption, checkpoints) = Default::default();
        let (store, checkpoints_made) = (Store::new(), 0);
        let defers_paths = program.gains_from_conditions(&tuning);
        Self {
            defers_paths,
            program,
            tuning,
            store,
            lemmas: Lemmas::default(),
            inhabited,
            has_truncated,
            has_deferred,
            conjunctions,
            assumption,
            checkpoints,
            checkpoints_made,
        }
    }

    #[inline]
    pub(crate) fn edges(&self) -> Edges<'_> {
        Edges { table: &self.program.roles, conjunctions: &self.conjunctions }
    }

    #[inline]
    pub(crate) fn read(&self, id: ContextId) -> RwLockReadGuard<'_, State> {
        self.store[id].state.read()
    }

    /// The *real* contexts have an instance: during a trial in its model, and otherwise in every model.
    #[inline]
    pub(crate) fn real(&self) -> &FixedBitSet {
        self.assumption.as_ref().map_or(&self.inhabited, |assumption| &assumption.in_model)
    }

    #[inline]
    pub(crate) fn is_real(&self, id: ContextId) -> bool {
        self.real().contains(id.index())
    }

    pub(crate) fn make_real(&mut self, id: ContextId) {
        let real = self.assumption.as_mut().map_or(&mut self.inhabited, |assumption| &mut assumption.in_model);
        real.grow(self.store.len());
        real.insert(id.index());
    }

    /// How many contexts there were before the running trial; 0 outside one.
    #[inline]
    pub(crate) fn older_than_trial(&self) -> usize {
        self.assumption.as_ref().map_or(0, |assumption| assumption.older)
    }

    /// Whether the context is not dormant.
    #[inline]
    pub(crate) fn is_listening(&self, id: ContextId) -> bool {
        self.assumption.as_ref().is_none_or(|it| id.index() >= it.older || it.in_model.contains(id.index()))
    }

    /// Of a context and all that splits have made of it.
    pub(crate) fn place(&self, id: ContextId) -> Place {
        let is_kept = |atom: &&Atom| !self.defers_paths || !self.program.meaning(**atom).is_path();
        Place::of(self.store.key(id).iter().filter(is_kept))
    }

    /// The context whose key is the individual's representative.
    #[inline]
    pub(crate) fn home(&self, individual: IndividualId) -> ContextId {
        self.first_home(self.program.facts.representative(individual))
    }

    /// The context whose key is the individual. Once that has retired, it is a holder if anything links to it, and is
    /// otherwise left as it was.
    #[inline]
    pub(crate) fn first_home(&self, individual: IndividualId) -> ContextId {
        self.store.find_single(self.program.nominal(individual)).expect("each individual has a context")
    }

    /// The individual whose first home the context is.
    #[inline]
    pub(crate) fn resident(&self, id: ContextId) -> Option<IndividualId> {
        let [atom] = *self.store.key(id) else { return None };
        if let Meaning::Nominal(individual) = self.program.meaning(atom) { Some(individual) } else { None }
    }

    /// The edges of the individual whose home the context is.
    #[inline]
    pub(crate) fn edges_at(&self, id: ContextId) -> &[(Role, IndividualId)] {
        let facts = &self.program.facts;
        self.resident(id).filter(|&it| !facts.is_retired(it)).map_or(&[], |individual| facts.edges(individual))
    }

    /// The representative of the individual that a context is. Only one that is not real can be several.
    #[inline]
    pub(crate) fn identity(&self, state: &State) -> Option<IndividualId> {
        state.name.map(|name| self.program.facts.representative(name))
    }

    /// The edges of the individual that a context is.
    pub(crate) fn edges_of(&self, state: &State) -> &[(Role, IndividualId)] {
        state.name.map_or(&[], |name| self.program.facts.edges(name))
    }

    /// Whether a filler may have one more key. Keys are sets, so there can be exponentially many.
    #[inline]
    pub(crate) fn has_room_for(&self, filler: Atom) -> bool {
        let (tuning, variants) = (&self.tuning, self.store.variants(filler).load(Relaxed) as usize);
        let is_within =
            |made: usize| made <= tuning.spare_contexts + tuning.contexts_per_atom * self.program.atom_count();
        match self.checkpoints.first() {
            Some(first) => is_within(self.store.len() - first.contexts),
            None => variants < tuning.free_keys || variants < tuning.most_keys && is_within(self.store.len()),
        }
    }

    /// To be called before a state changes.
    #[inline]
    pub(crate) fn save(&self, id: ContextId, state: &mut State) {
        if let Some(checkpoint) = self.checkpoints.last()
            && state.saved_by != checkpoint.number
        {
            if id.index() < checkpoint.contexts {
                checkpoint.snapshots.lock().push((id, state.snapshot()));
            }
            if !self.is_touched(state) {
                state.saved_length = state.label.len() as u32;
            }
            state.saved_by = checkpoint.number;
        }
    }

    /// Whether the state may have changed during the running trial.
    pub(crate) fn is_touched(&self, state: &State) -> bool {
        self.assumption.as_ref().is_some_and(|assumption| state.saved_by >= assumption.checkpoint)
    }

    pub(crate) fn is_in_trial(&self) -> bool {
        self.assumption.is_some()
    }

    /// Whether the target of a link may have sent its sources something during the running trial.
    pub(crate) fn has_news(&self, link: Link) -> bool {
        let (state, edges, back) = (self.read(link.target), self.edges(), link.edge.inverse());
        self.is_touched(&state)
            && (!edges.facts(back).functional.is_empty() || state.label.len() > state.saved_length as usize)
    }

    /// The part of a label that rests on no assumption of the running trial.
    pub(crate) fn entailed<'s>(&self, state: &'s State) -> &'s [Atom] {
        if self.is_touched(state) { &state.label[..state.saved_length as usize] } else { &state.label }
    }

    /// Marks the given contexts and all that ever linked to a marked one, even under conditions.
    pub(crate) fn spread_to_sources(&self, mut pending: Vec<ContextId>, marked: &mut FixedBitSet) {
        pending.retain(|id| !marked.put(id.index()));
        while let Some(id) = pending.pop() {
            let state = self.read(id);
            let sources = state.sources().chain(state.conditional_sources());
            pending.extend(sources.filter(|source| !marked.put(source.index())));
        }
    }

    /// Whether a pushed atom stays out of the key, and is a hypothesis of the successor.
    #[inline]
    pub(crate) fn defers(&self, atom: Atom) -> bool {
        self.defers_paths && (self.tuning.defers_all || self.program.meaning(atom).is_path())
    }

    pub(crate) fn has_checkpoint(&self) -> bool {
        !self.checkpoints.is_empty()
    }

    pub(super) fn checkpoint(&mut self) {
        self.checkpoints_made += 1;
        self.checkpoints.push(Checkpoint {
            number: self.checkpoints_made,
            contexts: self.store.len(),
            lemmas: self.lemmas.len(),
            inhabited: if self.is_in_trial() { FixedBitSet::new() } else { self.inhabited.clone() },
            assumption: self.assumption.clone(),
            program: self.program.mark(),
            had_truncated: *self.has_truncated.get_mut(),
            had_deferred: *self.has_deferred.get_mut(),
            snapshots: Mutex::default(),
        });
    }

    /// Starts a trial at the latest checkpoint. The model of an outermost one is empty at first.
    pub(crate) fn assume(&mut self, detours: &[Detour]) {
        debug_assert!(self.checkpoints.last().is_some_and(|last| last.snapshots.lock().is_empty()));
        let (checkpoint, older, in_model) = (self.checkpoints_made, self.store.len(), FixedBitSet::new());
        let assumption = self.assumption.get_or_insert(Assumption { checkpoint, older, in_model, detours: None });
        if !detours.is_empty() {
            let first_marker = self.program.invent_markers(detours.len());
            assumption.detours = Some(Arc::new(Detours { first_marker, all: detours.to_vec() }));
            self.store.reserve_atoms(self.program.atom_count());
        }
    }

    #[inline]
    pub(crate) fn detours(&self) -> Option<&Detours> {
        self.assumption.as_ref()?.detours.as_deref()
    }

    pub(super) fn roll_back(&mut self) {
        let checkpoint = self.checkpoints.pop().expect("each rollback has its checkpoint");
        for (id, snapshot) in checkpoint.snapshots.into_inner() {
            self.store.get_mut(id).state.get_mut().restore(snapshot);
        }
        self.store.truncate(checkpoint.contexts);
        self.lemmas.truncate(checkpoint.lemmas);
        self.assumption = checkpoint.assumption;
        if !self.is_in_trial() {
            self.inhabited = checkpoint.inhabited;
        }
        *self.has_truncated.get_mut() = checkpoint.had_truncated;
        *self.has_deferred.get_mut() = checkpoint.had_deferred;
        self.program.rewind(checkpoint.program);
    }
}
