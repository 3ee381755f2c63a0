//! The contexts of the named classes, and the two bounds of one context.

use fixedbitset::FixedBitSet;
use pincer_owl::ClassId;

use crate::Result;
use crate::lists::sorted;
use crate::normalize::{Atom, Meaning, Program};
use crate::saturation::{ContextId, Graph, Trial};
use crate::tableau::Question;
use crate::taxonomy::Pendant;

/// Some named classes, saturated.
pub(super) struct Classes {
    /// In order.
    pub(super) names: Vec<ClassId>,
    pub(super) contexts: Vec<ContextId>,
    pub(super) atoms: FixedBitSet,
    /// By atom, the position of its class; those of the pendant classes go on from the last of `names`.
    pub(super) positions: Vec<u32>,
    pub(super) pendants: Vec<Pendant<ClassId>>,
}

impl Classes {
    /// After an error the classes still have their contexts, with what was derived until then.
    pub(super) fn saturate(graph: &mut Graph, classes: &[ClassId]) -> (Self, Result<()>) {
        let (atoms, parents) = (graph.atoms_of(classes), graph.program().pendants());
        let is_synonym = |it: usize| graph.program().meaning(atoms[it]) != Meaning::Class(classes[it]);
        let parent = |it: usize| if is_synonym(it) { Some(atoms[it]) } else { parents[atoms[it].index()] };
        let (own, pendant): (Vec<usize>, Vec<usize>) = (0..classes.len()).partition(|&it| parent(it).is_none());
        let mut positions = vec![0; graph.program().atom_count()];
        for (&it, position) in own.iter().chain(&pendant).zip(0..).filter(|(it, _)| !is_synonym(**it)) {
            positions[atoms[it].index()] = position;
        }
        let hang = |&it: &usize| {
            let parent = positions[parent(it)?.index()] as usize;
            Some(Pendant { member: classes[it], parent, is_synonym: is_synonym(it) })
        };
        let pendants = pendant.iter().filter_map(hang).collect();
        let (names, atoms): (Vec<ClassId>, Vec<Atom>) = own.into_iter().map(|it| (classes[it], atoms[it])).unzip();
        let result = graph.saturate_all(&atoms).map(drop);
        let contexts = atoms.iter().map(|&atom| graph.context(atom)).collect();
        (Self { names, contexts, atoms: atoms.iter().map(|atom| atom.index()).collect(), positions, pendants }, result)
    }
}

/// Which of the wanted atoms hold of one context.
pub(super) struct Bounds {
    pub(super) context: ContextId,
    /// `None` if the context has no instance.
    pub(super) known: Option<Vec<Atom>>,
    /// What else may hold; `None` until a trial has found a model.
    pub(super) possible: Option<Vec<Atom>>,
}

impl Bounds {
    pub(super) fn from_below(graph: &Graph, context: ContextId, wanted: &FixedBitSet) -> Self {
        Self { context, known: wanted_in(graph, context, wanted), possible: None }
    }

    pub(super) fn is_open(&self) -> bool {
        self.known.is_some() && self.possible.as_ref().is_none_or(|possible| !possible.is_empty())
    }

    /// A context with no upper bound counts once.
    pub(super) fn gap(&self) -> usize {
        self.possible.as_ref().map_or(1, Vec::len) * usize::from(self.known.is_some())
    }

    /// The question for the tableau, where the wanted atoms are named classes.
    pub(super) fn question<T>(&self, program: &Program, subject: T) -> Question<T> {
        let classes = |atoms: &Vec<Atom>| {
            let mut classes = classes_of(program, atoms);
            let synonyms = Vec::from_iter(classes.iter().filter_map(|class| program.synonyms.get(class)).flatten());
            classes.extend(synonyms);
            classes
        };
        Question {
            subject,
            known: self.known.as_ref().map(classes).unwrap_or_default(),
            possible: self.possible.as_ref().map(classes),
        }
    }

    /// Takes what the tableau has made of [`Self::question`].
    pub(super) fn adopt(&mut self, graph: &mut Graph, question: &Question) {
        self.known = (!question.known.contains(&ClassId::NOTHING)).then(|| sorted(graph.atoms_of(&question.known)));
        self.possible = question.possible.as_ref().map(|possible| sorted(graph.atoms_of(possible)));
        let known = self.known.as_deref().unwrap_or_default();
        self.possible.iter_mut().for_each(|possible| possible.retain(|atom| known.binary_search(atom).is_err()));
    }

    /// Takes the atoms that the context has in some model. There is no upper bound yet.
    pub(super) fn limit(&mut self, in_model: &[Atom], wanted: &FixedBitSet) {
        let known = self.known.as_deref().unwrap_or_default();
        debug_assert!(is_within(known, in_model, wanted), "a model lacks what is known");
        let is_open = |atom: &Atom| wanted.contains(atom.index()) && known.binary_search(atom).is_err();
        self.possible = Some(sorted(in_model.iter().copied().filter(is_open)));
    }

    /// Takes the context's label, all of which must be entailed.
    pub(super) fn raise(&mut self, graph: &Graph, wanted: &FixedBitSet) {
        let label = wanted_in(graph, self.context, wanted);
        self.known = label.zip(self.known.take()).map(|(label, known)| sorted(label.into_iter().chain(known)));
        let known = self.known.as_deref().unwrap_or_default();
        self.possible.iter_mut().for_each(|possible| possible.retain(|atom| known.binary_search(atom).is_err()));
    }

    /// With `is_entailed`, all that the trial derived follows from the context having an instance.
    pub(super) fn learn(&mut self, trial: &Trial, wanted: &FixedBitSet, is_entailed: bool) {
        if is_entailed {
            self.raise(trial, wanted);
        }
        let Some(known) = &self.known else { return };
        if let Some(label) = trial.is_model(self.context).then(|| wanted_in(trial, self.context, wanted)).flatten() {
            debug_assert!(is_within(known, &label, wanted), "a model lacks what is known");
            match &mut self.possible {
                Some(possible) => possible.retain(|atom| label.binary_search(atom).is_ok()),
                None => self.possible = Some(label),
            }
        }
        self.possible.iter_mut().for_each(|possible| possible.retain(|atom| known.binary_search(atom).is_err()));
    }
}

/// Whether the lower bound lies within the upper, as far as that speaks of it.
fn is_within(lower: &[Atom], upper: &[Atom], wanted: &FixedBitSet) -> bool {
    let upper = sorted(upper.iter().copied().chain([Atom::TOP]));
    lower.iter().all(|atom| !wanted.contains(atom.index()) || upper.binary_search(atom).is_ok())
}

pub(super) fn classes_of(program: &Program, atoms: &[Atom]) -> Vec<ClassId> {
    atoms
        .iter()
        .filter_map(|&atom| if let Meaning::Class(class) = program.meaning(atom) { Some(class) } else { None })
        .collect()
}

/// In order.
fn wanted_in(graph: &Graph, context: ContextId, wanted: &FixedBitSet) -> Option<Vec<Atom>> {
    graph.with_label(context, |label| {
        let mut atoms: Vec<Atom> = label?.iter().copied().filter(|atom| wanted.contains(atom.index())).collect();
        atoms.sort_unstable();
        Some(atoms)
    })
}
