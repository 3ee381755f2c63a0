//! Learns from a clash, and goes back.
//!
//! The derivation of the clash is followed backwards until all that rests on the last choice in it passes through one
//! fact, the first *unique implication point*. That fact is false wherever the older premises hold. It must be on a
//! node that outlives the choice; where there is none, the choice itself is reversed.

use std::collections::BinaryHeap;

use super::nogoods::{Lemma, Lemmas};
use super::reasons::{Cell, Literal};
use super::{Decision, Engine, NodeId, Reason, Step};
use crate::lists::sort_unique;
use crate::tableau::program::{Concept, Program};

/// Premises that cannot hold together.
#[derive(Default)]
struct Cut {
    /// The fact that stands for the last choice, if one does.
    pivot: Option<(Literal, Reason)>,
    /// Those from before the last choice, the latest first. None is a union.
    older: Vec<Reason>,
    /// The clauses of the last choice that took part.
    claims: Vec<usize>,
    /// Whether the derivation went through more than the pivot's node.
    is_spread: bool,
}

impl Engine {
    /// Undoes at least the level `culprit`, the last that the clash rests on, and asserts what that teaches.
    /// The levels below `floor` stay.
    pub(super) fn resolve_clash(&mut self, program: &Program, clash: Reason, culprit: usize, floor: usize) -> Step {
        let cut = self.cut(program, clash, culprit);
        let Some(((node, concept), _)) = cut.pivot else {
            let decision = self.levels[culprit].decision.clone();
            self.go_back(program, culprit);
            let reason = self.reasons.all(cut.older);
            return self.reverse(program, decision, &cut.claims, reason);
        };
        self.learn_lemma(program, &cut);
        let newest = cut.older.first().map_or(Reason::NONE, |&it| it).max(self.graph[node].reason);
        let needed = self.levels.partition_point(|level| level.before.reasons <= newest.index()).max(floor);
        let is_jumping = self.is_hard(program) && culprit - needed <= program.tuning.longest_jump;
        if let Decision::Disjunct(_, disjunct) = self.levels[culprit].decision
            && program.tuning.least_failing_first
        {
            self.order.note_failure(disjunct);
        }
        self.go_back(program, if is_jumping { needed } else { culprit });
        debug_assert!(node.index() < self.graph.len(), "a jump has undone the node that it is to tell of");
        self.learn_nogood(program, (node, concept), &cut.older);
        let reason = self.reasons.all(cut.older);
        self.deny(program, node, concept, reason)
    }

    fn cut(&mut self, program: &Program, clash: Reason, culprit: usize) -> Cut {
        let level = &self.levels[culprit];
        let (boundary, nodes) = (level.before.reasons, level.before.nodes);
        let may_pivot = self.may_learn && !matches!(level.decision, Decision::Successor(..));
        let (mut cut, mut first_node) = (Cut::default(), None);
        self.reasons.begin_walk();
        let mut pending = BinaryHeap::from([clash]);
        // How many of the pending cells rest on the culprit.
        let mut current = 1;
        while let Some(reason) = pending.pop() {
            self.work.add(2);
            let (cell, is_current) = (self.reasons.cell(reason), self.reasons.level(reason) == Some(culprit));
            current -= usize::from(is_current);
            match cell {
                Cell::Fact(literal @ (node, concept), _) => {
                    cut.is_spread |= *first_node.get_or_insert(node) != node;
                    let is_lasting = node.index() < nodes;
                    if is_lasting && program.is_chosen(concept) && self.reasons.level(reason).is_some() {
                        self.order.bump(literal);
                    }
                    if reason.index() < boundary {
                        cut.older.push(reason);
                        continue;
                    }
                    if may_pivot && is_current && current == 0 && is_lasting {
                        cut.pivot = Some((literal, reason));
                        continue;
                    }
                }
                Cell::Axioms | Cell::Choice | Cell::Claim(..) if reason.index() < boundary => {
                    cut.older.push(reason);
                    continue;
                }
                Cell::Claim(position, _) if is_current => cut.claims.push(position as usize),
                _ => {}
            }
            for premise in self.reasons.premises(reason) {
                if self.reasons.visit(premise) {
                    current += usize::from(self.reasons.level(premise) == Some(culprit));
                    pending.push(premise);
                }
            }
        }
        debug_assert!(cut.older.iter().all(|&reason| self.reasons.level(reason) < Some(culprit)));
        cut
    }

    /// A nogood is kept unless a premise is a choice that no fact states.
    fn learn_nogood(&mut self, program: &Program, pivot: Literal, older: &[Reason]) {
        let literal =
            |&reason: &Reason| if let Cell::Fact(it, _) = self.reasons.cell(reason) { Some(it) } else { None };
        let rest = older.iter().filter(|&&reason| self.reasons.level(reason).is_some()).map(literal);
        if let Some(mut literals) = [Some(pivot)].into_iter().chain(rest).collect::<Option<Vec<Literal>>>() {
            literals.retain(|&(node, concept)| concept != Concept::TOP || node != pivot.0);
            #[cfg(test)]
            self.recheck_nogood(program, &literals);
            self.nogoods.add(&mut self.graph, literals.into(), program.tuning.most_nogoods);
        }
    }

    /// Keeps the cut as a lemma if it follows from facts of the pivot's node. Within one node the nogood does as well.
    fn learn_lemma(&mut self, program: &Program, cut: &Cut) {
        let Some(((node, _), pivot)) = cut.pivot.filter(|_| cut.is_spread || cut.older.len() <= 2) else { return };
        let (premises, tuning) = ([&cut.older[..], &[pivot]].concat(), &program.tuning);
        let since = self.graph[node].reason;
        if let Some(mut lemma) = self.reasons.trace_to(&premises, (node, since), |_| true, tuning.longest_derivation) {
            lemma.retain(|&concept| concept != Concept::TOP);
            sort_unique(&mut lemma);
            if lemma.len() <= tuning.longest_lemma {
                #[cfg(test)]
                self.recheck_lemma(program, node, &lemma);
                self.lemmas.add(&lemma, tuning.most_lemmas_per_concept);
            }
        }
    }

    /// Undoes a level and all after it, and remembers which way their facts went.
    pub(super) fn go_back(&mut self, program: &Program, level: usize) {
        let before = self.levels[level].before;
        let is_saving = self.is_hard(program);
        let kept = self.levels.get(if is_saving { level } else { level + 1 }).map(|level| level.before.reasons);
        for reason in (kept.unwrap_or(usize::MAX)..self.reasons.len()).map(Reason::from_index) {
            if let Cell::Fact(literal @ (node, concept), _) = self.reasons.cell(reason)
                && node.index() < before.nodes
                && program.is_chosen(concept)
            {
                self.order.save_phase(literal);
            }
        }
        self.restore(before);
        self.order.go_back(level);
    }

    /// Draws what the nogoods and lemmas make of a new fact.
    #[inline]
    pub(super) fn apply_learnt(&mut self, program: &Program, node: NodeId, concept: Concept, reason: Reason) -> Step {
        if self.graph[node].is_watched {
            self.apply_nogoods(program, (node, concept))?;
        }
        let count = self.lemmas.rests(concept).len();
        self.work.add(count);
        for position in 0..count {
            let rest: &Lemma = &self.lemmas.rests(concept)[position];
            if let Some(excluded) = Lemmas::excluded(rest, &self.graph[node]) {
                let premises = rest.iter().filter_map(|&other| self.graph[node].knows(other));
                let reason = self.reasons.all(premises.chain([reason]));
                self.deny(program, node, excluded, reason)?;
            }
        }
        Ok(())
    }

    fn apply_nogoods(&mut self, program: &Program, literal: Literal) -> Step {
        let mut firing = Vec::new();
        let work = self.nogoods.notice(&self.graph, literal, &mut firing);
        self.work.add(work);
        for position in firing {
            let (&(node, concept), rest) = self.nogoods.literals(position).split_first().expect("no nogood is empty");
            debug_assert!(rest.iter().all(|&other| self.graph.knows(other).is_some()));
            // A nogood holds of these nodes only, so no lemma may come of it.
            let premises = rest.iter().filter_map(|&other| self.graph.knows(other));
            let reason = self.reasons.all(premises.chain([Reason::GIVEN]));
            self.deny(program, node, concept, reason)?;
        }
        Ok(())
    }
}
