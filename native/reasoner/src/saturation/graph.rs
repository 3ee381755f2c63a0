//! The saturation as a whole: a program and what follows from it.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::Ordering::Relaxed;

use fixedbitset::FixedBitSet;
use pincer_owl::{ClassId, IndividualId};

use super::audit::{Audit, Outcome};
use super::conditions::Rules;
use super::data::{ContextId, Shared, Workspace};
use crate::lists::sorted;
use crate::meter::Meter;
use crate::normalize::{Atom, Constraint, Program, Rule, has_option};
use crate::tuning::Tuning;
use crate::{Control, Result};

/// A program and what follows from it. After an error its labels still hold, and [`Graph::saturate`] goes on from
/// there.
pub(crate) struct Graph {
    pub(super) space: Workspace,
    pub(super) rules: Rules,
    /// How the running trials have ended, for those within them.
    pub(super) assumed: Outcome,
    /// An error has cut an audit short, so the next must look at every context.
    is_audit_due: bool,
    /// The individuals may have an atom whose meaning the program leaves out, and that can bear on any element.
    pub(super) is_in_doubt: bool,
}

/// A graph that goes back to how it was when this is dropped.
pub(crate) struct Rollback<'a> {
    graph: &'a mut Graph,
    assumed: Outcome,
}

impl Drop for Rollback<'_> {
    fn drop(&mut self) {
        // A panic leaves the graph in no known state, and takes its owner with it.
        if !std::thread::panicking() {
            self.graph.space.roll_back();
            (self.graph.assumed, self.graph.is_audit_due) = (std::mem::take(&mut self.assumed), false);
            #[cfg(test)]
            self.graph.check_invariants();
        }
    }
}

impl Deref for Rollback<'_> {
    type Target = Graph;

    fn deref(&self) -> &Graph {
        self.graph
    }
}

impl DerefMut for Rollback<'_> {
    fn deref_mut(&mut self) -> &mut Graph {
        self.graph
    }
}

impl Graph {
    /// Has contexts for `⊤` and the individuals, which are empty until [`Self::saturate`].
    pub(crate) fn new(program: Program, control: Control, tuning: Tuning) -> Self {
        let space = Workspace::new(Shared::new(program, tuning), Meter::new(control));
        let (rules, assumed) = Default::default();
        let mut graph = Self { space, rules, assumed, is_audit_due: false, is_in_doubt: false };
        graph.context(Atom::TOP);
        graph.house_individuals();
        graph
    }

    pub(crate) fn program(&self) -> &Program {
        &self.space.shared.program
    }

    pub(crate) fn tuning(&self) -> &Tuning {
        &self.space.shared.tuning
    }

    /// For [`Paths`](super::Paths).
    pub(crate) fn space(&self) -> &Workspace {
        &self.space
    }

    pub(crate) fn meter(&self) -> Meter {
        self.space.meter.clone()
    }

    /// What a first turn of trials may take.
    pub(crate) fn first_turn(&self) -> usize {
        let tuning = self.tuning();
        tuning.first_turn + self.space.meter.done() + tuning.first_turn_per_rules * self.space.rule_work
    }

    pub(crate) fn context_count(&self) -> usize {
        self.space.shared.store.len()
    }

    /// The context of one atom. A new one is empty until [`Self::saturate`].
    pub(crate) fn context(&mut self, atom: Atom) -> ContextId {
        self.space.context(&[atom])
    }

    pub(crate) fn home(&self, individual: IndividualId) -> ContextId {
        self.space.shared.home(individual)
    }

    /// Whether every context without a clash is a model as it stands.
    pub(crate) fn is_horn(&self) -> bool {
        !self.program().is_audited() && !self.is_weakened() && !self.space.shared.has_truncated.load(Relaxed)
    }

    /// Whether some instances of a context may have a link that others lack.
    pub(crate) fn has_conditional_links(&self) -> bool {
        let shared = &self.space.shared;
        let has_any = |id: ContextId| shared.read(id).conditional_links().next().is_some();
        shared.has_deferred.load(Relaxed) && shared.store.ids().any(has_any)
    }

    /// Whether something was left out that may bear on any element, so that no model proves anything.
    pub(crate) fn is_weakened(&self) -> bool {
        self.program().is_weakened || self.is_in_doubt
    }

    /// To be called if no trial finds a model of the individuals.
    pub(crate) fn doubt_individuals(&mut self) {
        self.is_in_doubt = self.program().has_unexpressed && self.program().has_individuals();
    }

    pub(crate) fn atom_of(&mut self, class: ClassId) -> Atom {
        self.space.shared.program.class_atom(class)
    }

    pub(crate) fn atoms_of(&mut self, classes: &[ClassId]) -> Vec<Atom> {
        classes.iter().map(|&class| self.atom_of(class)).collect()
    }

    /// The saturated context of each atom. What needs no condition comes first, since it is quick and is most of the
    /// answer.
    pub(crate) fn saturate_all(&mut self, atoms: &[Atom]) -> Result<Vec<ContextId>> {
        if atoms.len() > self.tuning().fillers_first_above {
            let fillers = self.program().fillers();
            atoms.iter().filter(|atom| fillers.contains(atom.index())).for_each(|&atom| _ = self.context(atom));
            self.saturate_without_conditions()?;
        }
        let contexts = atoms.iter().map(|&atom| self.context(atom)).collect();
        self.saturate_without_conditions()?;
        self.saturate().map(|()| contexts)
    }

    fn saturate_without_conditions(&mut self) -> Result<()> {
        self.rules.are_conditions_held = true;
        let result = self.saturate();
        self.rules.are_conditions_held = false;
        result
    }

    /// The saturated context of each set of atoms.
    pub(crate) fn saturate_together(&mut self, sets: Vec<Vec<Atom>>) -> Result<Vec<ContextId>> {
        let context = |atoms: Vec<Atom>| {
            let key = sorted(atoms.into_iter().filter(|&atom| atom != Atom::TOP));
            self.space.context(if key.is_empty() { &[Atom::TOP] } else { &key })
        };
        let contexts = sets.into_iter().map(context).collect();
        self.saturate().map(|()| contexts)
    }

    pub(super) fn house_individuals(&mut self) {
        let individuals: Vec<IndividualId> = self.program().individuals().collect();
        let homes: Vec<ContextId> =
            individuals.into_iter().map(|it| self.context(self.program().nominal(it))).collect();
        homes.into_iter().for_each(|home| self.space.shared.make_real(home));
    }

    pub(crate) fn is_at_rest(&self) -> bool {
        self.space.is_at_rest() && !self.is_audit_due
    }

    /// Derives what the rules give, and what audits can prove.
    pub(crate) fn saturate(&mut self) -> Result<()> {
        debug_assert!(!self.space.shared.is_in_trial());
        if self.is_at_rest() {
            return Ok(());
        }
        let shared = &mut self.space.shared;
        shared.store.reserve_atoms(shared.program.atom_count());
        if shared.program.is_audited() {
            let unaudited = shared.store.ids().take(if self.is_audit_due { usize::MAX } else { 0 });
            self.is_audit_due = true;
            Audit::entailed(unaudited).run(&mut self.space, &mut self.rules)?;
            self.is_audit_due = false;
        } else {
            self.rules.fire(&mut self.space)?;
        }
        #[cfg(test)]
        if self.is_at_rest() {
            self.check_invariants();
        }
        Ok(())
    }

    /// Reads a label; `None` for a context that has no instance. An individual's is read at its home.
    pub(crate) fn with_label<T>(&self, id: ContextId, read: impl FnOnce(Option<&[Atom]>) -> T) -> T {
        let shared = &self.space.shared;
        let state = shared.read(shared.resident(id).map_or(id, |individual| shared.home(individual)));
        read((!state.is_clashed).then_some(&state.label))
    }

    /// Whether something that must have an instance has none.
    pub(crate) fn is_refuted(&self) -> bool {
        let shared = &self.space.shared;
        let inhabited = shared.inhabited.ones().map(ContextId::from_index);
        inhabited.chain(shared.store.find_single(Atom::TOP)).any(|id| shared.read(id).is_clashed)
    }

    /// The contexts that reach one with something left to audit. Every other one is a model as it stands: its
    /// ⊥-module is Horn, or satisfied by what was derived.
    pub(crate) fn unsettled(&self) -> FixedBitSet {
        let shared @ Shared { program, store, .. } = &self.space.shared;
        let mut unsettled = FixedBitSet::with_capacity(store.len());
        if self.is_weakened() || !self.is_at_rest() {
            unsettled.insert_range(..);
        } else if !self.is_horn() {
            let mut label = FixedBitSet::with_capacity(program.atom_count());
            let is_open = |id: &ContextId| {
                let state = shared.read(*id);
                if state.is_clashed || state.is_truncated || state.audited.is_empty() {
                    return !state.is_clashed && state.is_truncated;
                }
                label.extend(state.label.iter().map(|atom| atom.index()));
                let is_met = |rule: &Rule| {
                    let Rule::Constraint(id) = *rule else { return false };
                    let Constraint::Or(options) = program.constraint(id) else { return false };
                    has_option(options, &state.label, |option| label[option.index()])
                };
                let is_open = !state.audited.iter().all(is_met);
                state.label.iter().for_each(|atom| label.remove(atom.index()));
                is_open
            };
            shared.spread_to_sources(store.ids().filter(is_open).collect(), &mut unsettled);
        }
        unsettled
    }

    pub(crate) fn checkpoint(&mut self) -> Rollback<'_> {
        debug_assert!(self.is_at_rest());
        self.space.checkpoint();
        Rollback { assumed: self.assumed.clone(), graph: self }
    }
}
