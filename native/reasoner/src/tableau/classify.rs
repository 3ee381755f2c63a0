//! Finds subsumers among known and possible ones, in parallel.
//!
//! Each model that any worker builds refutes candidates for every class in it. A class first tries to avoid all its
//! candidates in one test, and only those that it cannot settle so get a test each.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use once_cell::sync::OnceCell;
use parking_lot::Mutex;
use pincer_owl::{Class, ClassId, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Question;
use super::engine::{Goal, Scope};
use super::program::{Concept, Program};
use super::prover::{Candidate, Prover, Test, View, possible_classes};
use crate::{Control, Result};

/// A worker copies the model, which pays only if it has this many questions.
const QUESTIONS_PER_WORKER: usize = 24;

struct Entry {
    subject: Concept,
    /// The candidates that are neither proved nor refuted, `⊥` among them until a model shows an instance.
    /// `None` before anything bounds them.
    open: Mutex<Option<Vec<Candidate>>>,
    /// Nothing is open, so that no model need take the lock.
    is_closed: AtomicBool,
    /// The subsumers that were not known. `None` if the subject is empty.
    gains: OnceCell<Option<Vec<ClassId>>>,
}

struct Board<'a> {
    program: &'a Program,
    questions: &'a [Question],
    entries: Vec<Entry>,
    by_concept: FxHashMap<Concept, usize>,
    by_class: FxHashMap<ClassId, usize>,
}

pub(super) fn subsumers(
    program: &mut Program,
    prover: &mut Prover,
    control: &Control,
    terms: &Terms,
    questions: &[Question],
) -> Result<Vec<Option<Vec<ClassId>>>> {
    let board = Board::new(program, control, terms, questions)?;
    let mut order: Vec<usize> = (0..questions.len()).collect();
    // General classes go first, and what they gain holds below them.
    order.sort_by_key(|&position| questions[position].known.len());
    let workers = control.threads().min(questions.len() / QUESTIONS_PER_WORKER).max(1);
    let tests = prover.tests;
    let mut copies = vec![prover.clone(); workers - 1];
    let provers: Vec<Mutex<&mut Prover>> = [&mut *prover].into_iter().chain(&mut copies).map(Mutex::new).collect();
    let (next, failure) = (AtomicUsize::new(0), OnceCell::new());
    control.on_workers(workers, |worker| {
        let mut prover = provers[worker].lock();
        while let Some(&position) = order.get(next.fetch_add(1, Relaxed)).filter(|_| failure.get().is_none()) {
            match control.check().and_then(|()| board.answer(&mut prover, position)) {
                Ok(gains) => drop(board.entries[position].gains.set(gains)),
                Err(error) => drop(failure.set(error)),
            }
            board.entries[position].is_closed.store(true, Relaxed);
            control.advance(1);
        }
    });
    drop(provers);
    prover.tests += copies.iter().map(|copy| copy.tests - tests).sum::<usize>();
    if let Some(error) = failure.into_inner() {
        return Err(error);
    }
    let complete = |(entry, question): (Entry, &Question)| {
        let mut all = entry.gains.into_inner().flatten()?;
        all.extend(question.known.iter().chain([&ClassId::THING]));
        all.extend(matches!(terms[question.subject], Class::Named(_)).then_some(question.subject));
        all.sort_unstable();
        all.dedup();
        Some(all)
    };
    Ok(board.entries.into_iter().zip(questions).map(complete).collect())
}

impl<'a> Board<'a> {
    fn new(program: &'a mut Program, control: &Control, terms: &Terms, questions: &'a [Question]) -> Result<Self> {
        let mut entries = Vec::new();
        for question in questions {
            let subject = program.class(terms, question.subject);
            let possible = question.possible.iter().flatten().map(|&class| program.class(terms, class));
            let possible: Vec<Concept> = possible.collect();
            program.activate(terms, control, possible.iter().map(|&concept| !concept).chain([subject]))?;
            program.activate(terms, control, possible.iter().copied())?;
            let open = possible.into_iter().map(|concept| Candidate::new(program, concept)).collect();
            let open = Mutex::new(question.possible.is_some().then_some(open));
            entries.push(Entry { subject, open, is_closed: AtomicBool::new(false), gains: OnceCell::new() });
        }
        if questions.iter().any(|question| question.possible.is_none()) {
            program.activate_classes(terms, control)?;
        }
        let by_concept = entries.iter().enumerate().map(|(position, entry)| (entry.subject, position)).collect();
        let by_class = questions.iter().enumerate().map(|(position, question)| (question.subject, position)).collect();
        Ok(Self { program, questions, entries, by_concept, by_class })
    }

    /// The subsumers that were not known, or `None` if the subject is empty.
    fn answer(&self, prover: &mut Prover, position: usize) -> Result<Option<Vec<ClassId>>> {
        let (program, entry, known) = (self.program, &self.entries[position], &self.questions[position].known);
        let mut proved = Proved { all: known.iter().copied().collect(), gains: Vec::new(), is_empty: false };
        known.iter().for_each(|&class| self.inherit(class, &mut proved));
        let hints = proved.all.iter().filter_map(|&class| program.find_class(class));
        let mut premises: Vec<Goal> = hints.filter(|&concept| program.is_primitive(concept)).map(own).collect();
        premises.sort_unstable_by_key(|goal| goal.concept);
        premises.insert(0, own(entry.subject));
        let mut has_wished = false;
        while !proved.is_empty {
            let open = entry.open.lock().as_mut().map(|open| {
                open.retain(|one| program.named(one.concept).is_none_or(|class| !proved.all.contains(&class)));
                open.iter().map(|candidate| candidate.concept).collect::<Vec<Concept>>()
            });
            let read = |view: &View| self.read(view, entry, &mut proved);
            match open.as_deref() {
                Some([]) => return Ok(Some(proved.gains)),
                None | Some([Concept::BOTTOM]) => {
                    proved.is_empty |= prover.run(program, Test::of(&premises), read)?.is_none()
                }
                Some(open @ [_, _, ..]) if !has_wished => {
                    has_wished = true;
                    let wishes: Vec<Goal> = open.iter().map(|&concept| own(!concept)).collect();
                    let scope = if open.contains(&Concept::BOTTOM) { Scope::Model } else { Scope::Wishes };
                    proved.is_empty |=
                        prover.run(program, Test { premises: &premises, wishes: &wishes, scope }, read)?.is_none();
                }
                Some(&[first, ..]) => {
                    let denial = [&premises[..], &[own(!first)]].concat();
                    if prover.run(program, Test::of(&denial), |view| self.refute(view, entry))?.is_none() {
                        self.prove(first, &mut proved);
                    }
                }
            }
        }
        Ok(None)
    }

    /// Learns from a test whose only premises are the subject and its subsumers.
    fn read(&self, view: &View, entry: &Entry, proved: &mut Proved) {
        self.refute(view, entry);
        let open = entry.open.lock().clone().unwrap_or_default();
        for candidate in open.into_iter().filter(|&candidate| view.verdict(None, candidate) == Some(true)) {
            self.prove(candidate.concept, proved);
        }
    }

    /// Drops the candidates that this graph refutes, if it is a model.
    fn refute(&self, view: &View, entry: &Entry) {
        let narrow = |entry: &Entry, node| {
            let mut open = entry.open.lock();
            let open = open.get_or_insert_with(|| possible_classes(self.program, node));
            open.retain(|candidate| candidate.may_hold(node));
            entry.is_closed.store(open.is_empty(), Relaxed);
        };
        if let Some((root, _)) = view.locate(None).filter(|_| view.is_model) {
            narrow(entry, &view.graph()[root]);
        }
        for node in view.new_elements() {
            let classes = node.label.entries().iter().filter(|fact| self.program[fact.0].class.is_some());
            let others = classes.filter_map(|fact| Some(&self.entries[*self.by_concept.get(&fact.0)?]));
            others.filter(|other| !other.is_closed.load(Relaxed)).for_each(|other| narrow(other, node));
        }
    }

    fn prove(&self, concept: Concept, proved: &mut Proved) {
        let Some(class) = self.program.named(concept) else { return };
        proved.insert(class);
        if let Some(&position) = self.by_class.get(&class) {
            self.questions[position].known.iter().for_each(|&above| proved.insert(above));
        }
        self.inherit(class, proved);
    }

    /// Takes over what a subsumer has gained, if it is answered.
    fn inherit(&self, subsumer: ClassId, proved: &mut Proved) {
        match self.by_class.get(&subsumer).and_then(|&position| self.entries[position].gains.get()) {
            Some(Some(gains)) => gains.iter().for_each(|&class| proved.insert(class)),
            Some(None) => proved.is_empty = true,
            None => {}
        }
    }
}

struct Proved {
    all: FxHashSet<ClassId>,
    gains: Vec<ClassId>,
    is_empty: bool,
}

impl Proved {
    fn insert(&mut self, class: ClassId) {
        self.is_empty |= class == ClassId::NOTHING;
        self.gains.extend(self.all.insert(class).then_some(class));
    }
}

fn own(concept: Concept) -> Goal {
    Goal { subject: None, concept }
}
