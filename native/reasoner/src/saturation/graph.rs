//! The saturation as a whole: its program, its contexts, and checkpoints to go back to.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fixedbitset::FixedBitSet;
use parking_lot::{Mutex, RwLockReadGuard};
use pincer_owl::{ClassId, IndividualId};

use super::audit::{Audit, Holders, Outcome};
use super::context::{ContextId, Link, Snapshot, State};
use super::derive::Scratch;
use super::edges::{Conjunctions, Edges};
use super::store::Store;
use crate::normalize::{Atom, Constraint, Mark, Meaning, Program, Rule};
use crate::{Control, Result};

const FEW_CONTEXTS: usize = 256;
const SPARE_CONTEXTS: usize = 20_000;
const CONTEXTS_PER_ATOM: usize = 32;

/// A state of the graph to go back to. A context is copied into it when it first changes.
pub(super) struct Checkpoint {
    number: u32,
    pub(super) contexts: usize,
    holders: usize,
    real: FixedBitSet,
    program: Mark,
    was_over_budget: bool,
    snapshots: Mutex<Vec<(ContextId, Snapshot)>>,
}

/// What all workers share while rules fire.
pub(super) struct Shared {
    pub(super) program: Program,
    pub(super) store: Store,
    conjunctions: Conjunctions,
    checkpoints: Vec<Checkpoint>,
    /// The contexts that have an instance in every model; during a trial, in the model under construction.
    pub(super) real: FixedBitSet,
    /// During a trial, how many contexts were there before. Those hear of nothing until they become real.
    pub(super) dormant: usize,
    /// The checkpoint of the outermost running trial. Those within it have higher numbers.
    trial: Option<u32>,
    /// Keys are sets, so there can be exponentially many. Beyond this many contexts, links go to plain fillers.
    pub(super) budget: usize,
    /// Whether that has happened, or a trial was given up. The labels are then only lower bounds.
    pub(super) is_over_budget: AtomicBool,
}

impl Shared {
    #[inline]
    pub(super) fn edges(&self) -> Edges<'_> {
        Edges { table: &self.program.roles, conjunctions: &self.conjunctions }
    }

    #[inline]
    pub(super) fn read(&self, id: ContextId) -> RwLockReadGuard<'_, State> {
        self.store[id].state.read()
    }

    #[inline]
    pub(super) fn is_real(&self, id: ContextId) -> bool {
        self.real.contains(id.index())
    }

    #[inline]
    pub(super) fn is_listening(&self, id: ContextId) -> bool {
        id.index() >= self.dormant || self.is_real(id)
    }

    /// The context whose key is the individual.
    #[inline]
    pub(super) fn home(&self, individual: IndividualId) -> ContextId {
        self.store.find_single(self.program.nominal(individual)).expect("each individual has a context")
    }

    /// The individual whose home the context is.
    #[inline]
    pub(super) fn resident(&self, id: ContextId) -> Option<IndividualId> {
        let [atom] = *self.store.key(id) else { return None };
        if let Meaning::Nominal(individual) = self.program.meaning(atom) { Some(individual) } else { None }
    }

    /// To be called before a state changes.
    #[inline]
    pub(super) fn save(&self, id: ContextId, state: &mut State) {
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
    pub(super) fn is_touched(&self, state: &State) -> bool {
        self.trial.is_some_and(|first| state.saved_by >= first)
    }

    pub(super) fn is_in_trial(&self) -> bool {
        self.trial.is_some()
    }

    /// Whether the target of a link may have sent its sources something during the running trial.
    pub(super) fn has_news(&self, link: Link) -> bool {
        let (state, edges, back) = (self.read(link.target), self.edges(), link.edge.inverse());
        self.is_touched(&state)
            && (!edges.facts(back).functional.is_empty() || state.label.len() > state.saved_length as usize)
    }

    /// The part of a label that rests on no assumption of the running trial.
    pub(super) fn entailed<'s>(&self, state: &'s State) -> &'s [Atom] {
        if self.is_touched(state) { &state.label[..state.saved_length as usize] } else { &state.label }
    }
}

/// A program and what follows from it. After an error, only dropping it is safe.
pub(crate) struct Graph {
    pub(super) shared: Shared,
    pub(super) control: Control,
    /// The contexts that are awake.
    pub(super) queue: Vec<ContextId>,
    pub(super) holders: Holders,
    /// The contexts with a fact that rests on rules or labels of contexts that they do not link to.
    pub(super) probed: FixedBitSet,
    /// How the running trials have ended, for those within them.
    pub(super) assumed: Outcome,
    /// For the thread that calls.
    pub(super) scratch: Scratch,
    checkpoints_made: u32,
}

impl Graph {
    /// Saturates `⊤` and the individuals.
    pub(crate) fn new(program: Program, control: Control) -> Result<Self> {
        let shared = Shared {
            program,
            store: Store::new(),
            conjunctions: Conjunctions::default(),
            checkpoints: Vec::new(),
            real: FixedBitSet::new(),
            dormant: 0,
            trial: None,
            budget: 0,
            is_over_budget: AtomicBool::new(false),
        };
        let (queue, holders, probed, assumed, scratch) = Default::default();
        let mut graph = Self { shared, control, queue, holders, probed, assumed, scratch, checkpoints_made: 0 };
        graph.context(Atom::TOP);
        graph.house_individuals();
        graph.saturate()?;
        Ok(graph)
    }

    pub(crate) fn program(&self) -> &Program {
        &self.shared.program
    }

    pub(crate) fn context_count(&self) -> usize {
        self.shared.store.len()
    }

    /// The context of one atom. A new one is empty until [`Self::saturate`].
    pub(crate) fn context(&mut self, atom: Atom) -> ContextId {
        self.shared.store.reserve_atoms(self.shared.program.atom_count());
        let (id, is_new) = self.shared.store.intern(&[atom]);
        self.queue.extend(is_new.then_some(id));
        id
    }

    pub(crate) fn home(&self, individual: IndividualId) -> ContextId {
        self.shared.home(individual)
    }

    /// The least of the individuals that are the same as this one.
    pub(crate) fn identity(&self, individual: IndividualId) -> IndividualId {
        self.shared.read(self.home(individual)).identity().unwrap_or(individual)
    }

    /// Whether every context without a clash is a model as it stands.
    pub(crate) fn is_horn(&self) -> bool {
        !self.shared.program.is_audited() && !self.is_weakened()
    }

    /// Whether something was left out that no trial makes up for.
    pub(crate) fn is_weakened(&self) -> bool {
        self.shared.program.is_weakened || self.shared.is_over_budget.load(Relaxed)
    }

    pub(crate) fn atom_of(&mut self, class: ClassId) -> Atom {
        self.shared.program.class_atom(class)
    }

    pub(crate) fn atoms_of(&mut self, classes: &[ClassId]) -> Vec<Atom> {
        classes.iter().map(|&class| self.atom_of(class)).collect()
    }

    /// The saturated context of each atom.
    pub(crate) fn saturate_all(&mut self, atoms: &[Atom]) -> Result<Vec<ContextId>> {
        // Once the fillers are done, most other contexts run only once.
        if atoms.len() > FEW_CONTEXTS {
            let fillers = self.shared.program.fillers();
            atoms.iter().filter(|atom| fillers.contains(atom.index())).for_each(|&atom| _ = self.context(atom));
            self.saturate()?;
        }
        let contexts = atoms.iter().map(|&atom| self.context(atom)).collect();
        self.saturate().map(|()| contexts)
    }

    pub(super) fn house_individuals(&mut self) {
        for individual in self.shared.program.individuals().collect::<Vec<IndividualId>>() {
            let home = self.context(self.shared.program.nominal(individual));
            self.shared.real.grow_and_insert(home.index());
        }
    }

    /// Derives what the rules give, and what audits can prove.
    pub(super) fn saturate(&mut self) -> Result<()> {
        self.shared.store.reserve_atoms(self.shared.program.atom_count());
        self.shared.budget = SPARE_CONTEXTS + CONTEXTS_PER_ATOM * self.shared.program.atom_count();
        if self.queue.is_empty() {
            return Ok(());
        }
        if self.shared.program.is_audited() { Audit::entailed().run(self) } else { self.fire_rules().map(drop) }
    }

    /// Reads a label; `None` for a context that has no instance.
    pub(crate) fn with_label<T>(&self, id: ContextId, read: impl FnOnce(Option<&[Atom]>) -> T) -> T {
        let state = self.shared.read(id);
        read((!state.is_clashed).then_some(&state.label))
    }

    /// Whether something that must have an instance has none.
    pub(crate) fn is_refuted(&self) -> bool {
        let top = self.shared.store.find_single(Atom::TOP);
        let real = self.shared.real.ones().map(ContextId::from_index);
        real.chain(top).any(|id| self.shared.read(id).is_clashed)
    }

    /// The contexts that reach one with something left to audit. Every other one is a model as it stands: its
    /// ⊥-module is Horn, or satisfied by what was derived.
    pub(crate) fn unsettled(&self) -> FixedBitSet {
        let Shared { program, store, .. } = &self.shared;
        let mut unsettled = FixedBitSet::with_capacity(store.len());
        if self.is_weakened() {
            unsettled.insert_range(..);
        } else if program.is_audited() {
            let is_open = |id: &ContextId| {
                let state = self.shared.read(*id);
                let is_met = |rule: &Rule| {
                    matches!(*rule, Rule::Constraint(id)
                        if matches!(program.constraint(id), Constraint::Or(options) if options.iter().any(|&it| state.has(it))))
                };
                !state.is_clashed && !state.audited.iter().all(is_met)
            };
            self.spread_to_sources(store.ids().filter(is_open).collect(), &mut unsettled);
        }
        unsettled
    }

    /// Marks the given contexts and all that ever linked to a marked one.
    pub(super) fn spread_to_sources(&self, mut pending: Vec<ContextId>, marked: &mut FixedBitSet) {
        pending.retain(|id| !marked.put(id.index()));
        while let Some(id) = pending.pop() {
            let state = self.shared.read(id);
            pending.extend(
                state.inlets.iter().flat_map(|inlet| &inlet.sources).filter(|source| !marked.put(source.index())),
            );
        }
    }

    pub(super) fn has_checkpoint(&self) -> bool {
        !self.shared.checkpoints.is_empty()
    }

    pub(super) fn checkpoint(&mut self) {
        debug_assert!(self.queue.is_empty());
        self.checkpoints_made += 1;
        self.shared.checkpoints.push(Checkpoint {
            number: self.checkpoints_made,
            contexts: self.shared.store.len(),
            holders: self.holders.len(),
            real: self.shared.real.clone(),
            program: self.shared.program.mark(),
            was_over_budget: *self.shared.is_over_budget.get_mut(),
            snapshots: Mutex::default(),
        });
    }

    /// Sets a checkpoint for a trial. In the outermost one, nothing is real at first.
    pub(super) fn begin_trial(&mut self) {
        self.checkpoint();
        if self.shared.trial.is_none() {
            (self.shared.trial, self.shared.dormant) = (Some(self.checkpoints_made), self.shared.store.len());
            self.shared.real.clear();
        }
    }

    pub(super) fn roll_back(&mut self) {
        let Some(checkpoint) = self.shared.checkpoints.pop() else { return };
        for (id, snapshot) in checkpoint.snapshots.into_inner() {
            self.shared.store.get_mut(id).state.get_mut().restore(snapshot);
        }
        self.shared.store.truncate(checkpoint.contexts);
        self.holders.truncate(checkpoint.holders);
        self.shared.real = checkpoint.real;
        *self.shared.is_over_budget.get_mut() = checkpoint.was_over_budget;
        self.shared.program.rewind(checkpoint.program);
        if self.shared.trial.take_if(|first| *first == checkpoint.number).is_some() {
            self.shared.dormant = 0;
        }
    }
}
