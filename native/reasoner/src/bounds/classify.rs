//! Classification.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use pincer_owl::{Axiom, ClassId, DataPropertyId, ObjectPropertyId, Part, Terms, Walker};
use rustc_hash::FxHashMap;

use super::interval::{Bounds, classes_of};
use super::narrow::Narrowing;
use super::{Answers, Hybrid};
use crate::locality::Locality;
use crate::normalize::Atom;
use crate::saturation::{ContextId, Graph, Strategy};
use crate::tableau::{Question, Tableau};
use crate::{Result, Stage, Taxonomy};

/// A class's named subsumers; `None` if it is empty.
type Subsumers = Option<Vec<ClassId>>;

/// The subsumers of the classes that the saturation leaves unsettled.
pub(super) type Decided = FxHashMap<ClassId, Subsumers>;

/// The named classes, saturated.
pub(super) struct Classes {
    pub(super) contexts: Vec<ContextId>,
    pub(super) atoms: FixedBitSet,
    /// By atom, the position of its class.
    positions: Vec<u32>,
}

impl Classes {
    pub(super) fn saturate(graph: &mut Graph, classes: &[ClassId]) -> Result<Self> {
        let atoms = graph.atoms_of(classes);
        let contexts = graph.saturate_all(&atoms)?;
        let mut positions = vec![0; graph.program().atom_count()];
        atoms.iter().zip(0..).for_each(|(atom, position)| positions[atom.index()] = position);
        Ok(Self { contexts, atoms: atoms.iter().map(|atom| atom.index()).collect(), positions })
    }
}

impl Hybrid {
    pub(crate) fn taxonomy(&mut self, terms: &mut Terms) -> Result<Arc<Taxonomy<ClassId>>> {
        if let Some(taxonomy) = &self.answers.taxonomy {
            return Ok(taxonomy.clone());
        }
        let strategy = self.strategy(terms)?;
        let taxonomy = self.with_graph(terms, |this, graph| this.classify(terms, graph, strategy))?;
        Ok(self.answers.taxonomy.insert(Arc::new(taxonomy)).clone())
    }

    fn classify(&mut self, terms: &Terms, graph: &mut Graph, strategy: Strategy) -> Result<Taxonomy<ClassId>> {
        let names = &self.signature(terms).classes;
        let classes = self.timed(Stage::LowerBound, names.len(), |_| Classes::saturate(graph, names))?;
        let statistics = &mut self.answers.statistics;
        (statistics.classes, statistics.settled_by_lower_bound) = (names.len() - 2, names.len() - 2);
        if !graph.is_horn() {
            self.close_gap(terms, graph, strategy, names, &classes)?;
        }
        let decided = std::mem::take(&mut self.answers.decided);
        let position = |class: &ClassId| names.binary_search(class).ok().map(|position| position as u32);
        let subsumers = |member: usize, out: &mut Vec<u32>| match decided.get(&names[member]) {
            Some(None) => out.push(1),
            Some(Some(subsumers)) => out.extend(subsumers.iter().filter_map(position)),
            None => graph.with_label(classes.contexts[member], |label| {
                let named = label.unwrap_or(&[Atom::BOTTOM]).iter().filter(|atom| classes.atoms.contains(atom.index()));
                out.extend(named.map(|atom| classes.positions[atom.index()]));
            }),
        };
        let taxonomy = self.timed(Stage::Taxonomy, 0, |this| Taxonomy::build(names, subsumers, &this.control));
        self.answers.decided = decided;
        taxonomy
    }

    /// Decides each class that the saturation leaves unsettled, unless that was done before an edit elsewhere.
    fn close_gap(
        &mut self,
        terms: &Terms,
        graph: &mut Graph,
        strategy: Strategy,
        names: &[ClassId],
        classes: &Classes,
    ) -> Result<()> {
        let (members, bounds) = self.timed(Stage::UpperBound, 0, |this| {
            let unsettled = graph.unsettled();
            let mut members: Vec<usize> =
                (0..names.len()).filter(|&it| unsettled.contains(classes.contexts[it].index())).collect();
            this.answers.statistics.settled_by_lower_bound -= members.iter().filter(|&&member| member > 1).count();
            members.retain(|&member| !this.answers.decided.contains_key(&names[member]));
            let from_below = |&member: &usize| Bounds::from_below(graph, classes.contexts[member], &classes.atoms);
            let mut bounds: Vec<Bounds> = members.iter().map(from_below).collect();
            let (wanted, unsettled) = (&classes.atoms, Some(&unsettled));
            Narrowing { wanted, unsettled, strategy, are_real: false }.run(graph, &mut bounds)?;
            Ok((members, bounds))
        })?;
        let Answers { statistics, decided, .. } = &mut self.answers;
        statistics.gap_pairs = bounds.iter().map(Bounds::gap).sum();
        let mut questions = Vec::new();
        for (member, bounds) in members.into_iter().zip(bounds) {
            if bounds.is_open() {
                questions.push(bounds.question(graph.program(), names[member]));
            } else {
                decided.insert(names[member], bounds.known.map(|known| classes_of(graph.program(), &known)));
            }
        }
        statistics.settled_by_tableau = questions.iter().filter(|question| question.subject.index() > 1).count();
        statistics.settled_by_upper_bound =
            statistics.classes - statistics.settled_by_lower_bound - statistics.settled_by_tableau;
        if !questions.is_empty() {
            let verified = self.timed(Stage::Verifying, questions.len(), |this| this.verify(terms, &questions))?;
            self.answers.decided.extend(questions.iter().map(|question| question.subject).zip(verified));
        }
        Ok(())
    }

    /// Asks a tableau that sees only the module of the open classes, unless there is one for everything already.
    fn verify(&mut self, terms: &Terms, questions: &[Question]) -> Result<Vec<Subsumers>> {
        if self.answers.tableau.is_some() {
            return self.with_tableau(terms, |tableau| tableau.subsumers(terms, questions));
        }
        let module = module(terms, &self.axioms, questions);
        let mut tableau = Tableau::new(terms, module.iter(), self.control.clone())?;
        let subsumers = tableau.subsumers(terms, questions)?;
        self.answers.statistics.tableau_tests += tableau.tests_run();
        Ok(subsumers)
    }
}

/// The axioms of a consistent ontology that bear on the subsumers of some classes.
///
/// If the module of the class and property axioms names no individual, and no axiom has the top property, a model of
/// it can stand beside any model of the ontology. Then assertions, keys and rules play no part.
fn module(terms: &Terms, axioms: &[Axiom], questions: &[Question]) -> Vec<Axiom> {
    let extract = |axioms: &[Axiom]| -> Vec<Axiom> {
        let seeds = questions.iter().map(|question| Part::Class(question.subject));
        Locality::new(terms, axioms).module(terms, seeds).into_iter().map(|position| axioms[position].clone()).collect()
    };
    let general: Vec<Axiom> = axioms.iter().filter(|axiom| !is_about_individuals(axiom)).cloned().collect();
    let small = extract(&general);
    let (mut walker, mut is_apart) = (Walker::default(), true);
    for axiom in small.iter().filter(|axiom| !matches!(axiom, Axiom::Declaration(_))) {
        walker.axiom(terms, axiom, |part| match part {
            Part::Individual(_) | Part::DataProperty(DataPropertyId::TOP) => is_apart = false,
            Part::Role(role) => is_apart &= role.property() != ObjectPropertyId::TOP,
            _ => {}
        });
    }
    // An inclusion of the top property is in every module, and one in the top property says nothing.
    for axiom in axioms.iter().filter(|axiom| !matches!(axiom, Axiom::Declaration(_) | Axiom::SubObjectPropertyOf(..)))
    {
        walker.axiom(terms, axiom, |part| {
            is_apart &= !matches!(part, Part::Role(role) if role.property() == ObjectPropertyId::TOP);
        });
    }
    if is_apart || general.len() == axioms.len() { small } else { extract(axioms) }
}

fn is_about_individuals(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::ClassAssertion(..)
            | Axiom::ObjectPropertyAssertion(..)
            | Axiom::NegativeObjectPropertyAssertion(..)
            | Axiom::DataPropertyAssertion(..)
            | Axiom::NegativeDataPropertyAssertion(..)
            | Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_)
            | Axiom::HasKey(_)
            | Axiom::Rule(_)
    )
}
