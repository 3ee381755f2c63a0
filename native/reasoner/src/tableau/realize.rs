//! Questions about individuals. The model of the assertions refutes most candidates, and the rest are refuted in bulk.

use pincer_owl::data::ValueSet;
use pincer_owl::{ClassId, DataPropertyId, IndividualId, Role, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::engine::{Goal, Graph, NodeId, Scope};
use super::program::{Action, Concept, Link, Nominal, Program};
use super::prover::{Candidate, Prover, Test, View, possible_classes};
use super::{Pair, Question};
use crate::lists::sort_unique;
use crate::{Control, Result};

pub(super) struct Realizer<'a> {
    pub(super) program: &'a mut Program,
    pub(super) prover: &'a mut Prover,
    pub(super) control: &'a Control,
}

/// That an individual is an instance, and whether that follows once it is decided.
struct Claim {
    subject: Nominal,
    candidate: Candidate,
    verdict: Option<bool>,
}

impl Claim {
    fn denial(&self) -> Goal {
        Goal { subject: Some(self.subject), concept: !self.candidate.concept }
    }
}

impl Realizer<'_> {
    /// Whether each individual is in its concept, which must be active in both polarities.
    fn entailed(&mut self, pairs: impl Iterator<Item = (Nominal, Concept)>) -> Result<Vec<bool>> {
        let (program, prover) = (&*self.program, &mut *self.prover);
        let claim = |(subject, concept)| Claim { subject, candidate: Candidate::new(program, concept), verdict: None };
        let mut claims: Vec<Claim> = pairs.map(claim).collect();
        let mut open: Vec<&mut Claim> = claims.iter_mut().collect();
        judge(&prover.view(), &mut open);
        open.sort_by_key(|claim| claim.subject);
        // Wishes to be an individual would heap all subjects on few nodes.
        let is_merger = |claim: &&mut Claim| matches!(program[claim.denial().concept].action, Action::Be(_));
        let mut round = usize::from(open.iter().all(is_merger));
        while !open.is_empty() {
            self.control.check()?;
            let wishes: Vec<Goal> = open.iter().map(|claim| claim.denial()).collect();
            let test = Test { premises: &[], wishes: &wishes, scope: Scope::Wishes };
            match round {
                0 => drop(prover.run(program, test, |view| judge(view, &mut open))?),
                1 => try_singly(prover, program, &mut open)?,
                // With no choice before it, the first wish is either granted or refuted for good.
                _ => drop(
                    prover.run_afresh(program, Test { scope: Scope::Model, ..test }, |view| judge(view, &mut open))?,
                ),
            }
            if let Some(first) = open.first_mut().filter(|first| round > 1 && first.denial() == wishes[0]) {
                first.verdict = Some(prover.run_afresh(program, Test::of(&wishes[..1]), |_| ())?.is_none());
                open.remove(0);
            }
            round += 1;
        }
        Ok(claims.iter().map(|claim| claim.verdict == Some(true)).collect())
    }

    fn activate_both_ways(&mut self, terms: &Terms, concepts: impl Iterator<Item = Concept>) -> Result<()> {
        self.program.activate(terms, self.control, concepts.flat_map(|concept| [concept, !concept]))
    }

    pub(super) fn types(&mut self, terms: &Terms, questions: &[Question<IndividualId>]) -> Result<Vec<Vec<ClassId>>> {
        let mut pairs: Vec<(usize, Nominal, Concept)> = Vec::new();
        if questions.iter().any(|question| question.possible.is_none()) {
            self.program.activate_classes(terms, self.control)?;
        }
        for (position, question) in questions.iter().enumerate() {
            self.control.check()?;
            let subject = self.program.nominal(terms, question.subject);
            let concepts: Vec<Concept> = match &question.possible {
                Some(classes) => classes.iter().map(|&class| self.program.class(terms, class)).collect(),
                None => self.possible_types(terms, subject)?.iter().map(|candidate| candidate.concept).collect(),
            };
            pairs.extend(concepts.into_iter().map(|concept| (position, subject, concept)));
        }
        self.activate_both_ways(terms, pairs.iter().map(|pair| pair.2))?;
        let verdicts = self.entailed(pairs.iter().map(|pair| (pair.1, pair.2)))?;
        let mut types: Vec<Vec<ClassId>> =
            questions.iter().map(|question| [&question.known[..], &[ClassId::THING]].concat()).collect();
        for (&(position, _, concept), _) in pairs.iter().zip(verdicts).filter(|entry| entry.1) {
            types[position].extend(self.program.named(concept));
        }
        types.iter_mut().for_each(sort_unique);
        Ok(types)
    }

    fn possible_types(&mut self, terms: &Terms, subject: Nominal) -> Result<Vec<Candidate>> {
        self.program.activate(terms, self.control, [])?;
        let program = &*self.program;
        let read = |view: &View| Some(possible_classes(program, &view.graph()[view.locate(Some(subject))?.0]));
        if let Some(classes) = read(&self.prover.view()) {
            return Ok(classes);
        }
        let exists = [Goal { subject: Some(subject), concept: Concept::TOP }];
        Ok(self.prover.run(program, Test::of(&exists), read)?.flatten().unwrap_or_default())
    }

    pub(super) fn instances(
        &mut self,
        terms: &Terms,
        class: ClassId,
        candidates: &[IndividualId],
    ) -> Result<Vec<IndividualId>> {
        let concept = self.program.class(terms, class);
        let subjects: Vec<Nominal> = candidates.iter().map(|&one| self.program.nominal(terms, one)).collect();
        self.activate_both_ways(terms, [concept].into_iter())?;
        let verdicts = self.entailed(subjects.into_iter().map(|subject| (subject, concept)))?;
        Ok(candidates.iter().zip(verdicts).filter(|entry| entry.1).map(|entry| *entry.0).collect())
    }

    /// Each subject in turn sends a marker along the role. The model says who may get it, and the reasons who must.
    pub(super) fn related(
        &mut self,
        terms: &Terms,
        role: Role,
        known: &[Pair],
        possible: Option<&[Pair]>,
    ) -> Result<Vec<Pair>> {
        let (link, marker) = (Link::from(role), self.program.probe());
        let send = self.program.all(link, marker);
        self.program.activate(terms, self.control, [send])?;
        let program = &*self.program;
        let given: FxHashSet<Pair> = known.iter().copied().collect();
        let allowed: Option<FxHashSet<Pair>> = possible.map(|pairs| pairs.iter().copied().collect());
        let senders: Option<FxHashSet<IndividualId>> = possible.map(|pairs| pairs.iter().map(|pair| pair.0).collect());
        let is_open = |pair: &Pair| !given.contains(pair) && allowed.as_ref().is_none_or(|all| all.contains(pair));
        let name = |nominal: Nominal| program.nominals[nominal.index()].individual;
        let (mut pairs, mut doubtful) = (known.to_vec(), Vec::new());
        for subject in named(program).filter(|&one| senders.as_ref().is_none_or(|all| all.contains(&name(one)))) {
            let read = |view: &View| {
                let graph = view.graph();
                let is_reached = |&node: &NodeId| graph[node].is_live() && graph[node].label.has(marker);
                let mut reached: Vec<NodeId> = view.grown().filter(is_reached).collect();
                sort_unique(&mut reached);
                for (node, object) in
                    reached.into_iter().flat_map(|node| names_at(program, view, node).map(move |one| (node, one)))
                {
                    let pair = (name(subject), name(object));
                    if is_open(&pair) {
                        let singleton = program.nominals[object.index()].concept;
                        let is_forced = view.is_forced(node, marker) && view.is_forced(node, singleton);
                        if is_forced { pairs.push(pair) } else { doubtful.push((pair, subject, singleton)) }
                    }
                }
            };
            self.prover.run(program, Test::of(&[Goal { subject: Some(subject), concept: send }]), read)?;
        }
        let claims: Vec<(Nominal, Concept)> =
            doubtful.iter().map(|&(_, subject, object)| (subject, !self.program.all(link, !object))).collect();
        self.activate_both_ways(terms, claims.iter().map(|claim| claim.1))?;
        let verdicts = self.entailed(claims.into_iter())?;
        pairs.extend(doubtful.iter().zip(verdicts).filter(|entry| entry.1).map(|entry| entry.0.0));
        sort_unique(&mut pairs);
        Ok(pairs)
    }

    /// Splits the groups that the model merges: the first member takes those that must be the same as it.
    pub(super) fn same_individuals(&mut self, terms: &Terms) -> Result<Vec<Vec<IndividualId>>> {
        let mut by_node: FxHashMap<Option<NodeId>, Vec<Nominal>> = FxHashMap::default();
        let view = self.prover.view();
        named(self.program)
            .for_each(|one| by_node.entry(view.locate(Some(one)).map(|found| found.0)).or_default().push(one));
        let mut open: Vec<Vec<Nominal>> = by_node.into_values().filter(|group| group.len() > 1).collect();
        let mut groups = Vec::new();
        while !open.is_empty() {
            let singleton = |nominal: Nominal| self.program.nominals[nominal.index()].concept;
            let claims: Vec<(Nominal, Concept)> =
                open.iter().flat_map(|group| group[1..].iter().map(|&other| (other, singleton(group[0])))).collect();
            self.activate_both_ways(terms, claims.iter().map(|claim| claim.1))?;
            let mut verdicts = self.entailed(claims.into_iter())?.into_iter();
            for group in &mut open {
                let first = group.remove(0);
                let same = group.extract_if(.., |_| verdicts.next() == Some(true)).chain([first]);
                let mut same: Vec<IndividualId> =
                    same.map(|one| self.program.nominals[one.index()].individual).collect();
                same.sort_unstable();
                groups.extend((same.len() > 1).then_some(same));
            }
            open.retain(|group| group.len() > 1);
        }
        groups.sort_unstable();
        Ok(groups)
    }

    pub(super) fn data_values(&mut self, property: DataPropertyId) -> Vec<(IndividualId, ValueSet)> {
        let (program, view) = (&*self.program, self.prover.view());
        let mut sets = Vec::new();
        for nominal in named(program) {
            let (node, _) = view.locate(Some(nominal)).expect("each nominal of the axioms has a node");
            let holder = program.nominals[nominal.index()].individual;
            sets.extend(scarce_sets(program, view.graph(), node, property).map(|set| (holder, set.clone())));
        }
        sets
    }

    /// The oldest node is a root, and survives every merge.
    pub(super) fn data_values_of_any_element(&mut self, property: DataPropertyId) -> Vec<ValueSet> {
        scarce_sets(self.program, self.prover.view().graph(), NodeId::from_index(0), property).cloned().collect()
    }
}

/// The sets of a node's values for a property, as far as the model may need all their members. A value must differ only
/// from those of the same node, so a set with more members than those can do without any one. A value that rules compare
/// with other nodes' has been fixed already, unless it has members to spare.
fn scarce_sets<'a>(
    program: &'a Program,
    graph: &'a Graph,
    node: NodeId,
    property: DataPropertyId,
) -> impl Iterator<Item = &'a ValueSet> {
    let edges = graph.edges(node).filter(|edge| edge.link.is_data());
    let all = edges.clone().map(|edge| graph.copies(edge.to)).fold(0, u64::saturating_add);
    let along = edges.filter(move |edge| program.links.is_sub(edge.link, property.into()));
    along.filter_map(|edge| graph[edge.to].value_set()).filter(move |set| set.count_up_to(all.saturating_add(1)) <= all)
}

/// The wishes may only have been in each other's way. Leaves what is still open.
fn try_singly(prover: &mut Prover, program: &Program, open: &mut Vec<&mut Claim>) -> Result<()> {
    let mut attempts = Vec::with_capacity(open.len());
    for claim in open.iter() {
        let mut attempt = prover.attempt(program, vec![claim.denial()])?;
        let locally = Test { premises: &attempt.premises, wishes: &[], scope: Scope::Local };
        if attempt.is_possible.is_none() && prover.run_afresh(program, locally, |_| ())?.is_none() {
            attempt.is_possible = Some(false);
        }
        attempts.push(attempt);
    }
    prover.repair(program, &mut attempts)?;
    for (claim, attempt) in open.iter_mut().zip(attempts) {
        claim.verdict = attempt.is_possible.map(|can_be_denied| !can_be_denied);
    }
    open.retain(|claim| claim.verdict.is_none());
    Ok(())
}

fn judge(view: &View, open: &mut Vec<&mut Claim>) {
    open.retain_mut(|claim| {
        claim.verdict = view.verdict(Some(claim.subject), claim.candidate);
        claim.verdict.is_none()
    });
}

fn named(program: &Program) -> impl Iterator<Item = Nominal> {
    (0..program.assertions.nominals).filter(|&index| program.nominals[index].is_named).map(Nominal::from_index)
}

/// The named individuals that a node stands for.
fn names_at<'a>(program: &'a Program, view: &'a View, node: NodeId) -> impl Iterator<Item = Nominal> + 'a {
    view.graph()[node].label.entries().iter().filter_map(|fact| match program[fact.0].action {
        Action::Be(nominal) if program.nominals[nominal.index()].is_named => Some(nominal),
        _ => None,
    })
}
