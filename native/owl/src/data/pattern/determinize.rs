//! From an expression to an automaton: Thompson's construction, then the subset construction.

use std::rc::Rc;

use regex_syntax::hir::{Class, Hir, HirKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Automaton, MAX_STATES, too_many_states};
use super::{LETTERS, letters_below};
use crate::data::steps::Steps;
use crate::data::{Budget, Result};

/// Ascending bounds: a letter is a member if an odd number of them are at or below it.
type Letters = Rc<[u32]>;

enum Node {
    Accept,
    Read(Letters, usize),
    Fork(Vec<usize>),
}

const ACCEPT: usize = 0;

struct Nodes {
    nodes: Vec<Node>,
    budget: Budget,
}

pub(super) fn determinize(expression: &Hir) -> Result<Automaton> {
    let mut nodes = Nodes { nodes: vec![Node::Accept], budget: Budget::new("building the automaton for a pattern") };
    let start = nodes.compile(expression, ACCEPT)?;
    Automaton::explore(nodes.closure(vec![start])?, |subset| Ok((subset.contains(&ACCEPT), nodes.successors(subset)?)))
}

impl Nodes {
    fn add(&mut self, node: Node) -> Result<usize> {
        self.nodes.push(node);
        if self.nodes.len() > 3 * MAX_STATES { Err(too_many_states()) } else { Ok(self.nodes.len() - 1) }
    }

    fn read(&mut self, ranges: impl Iterator<Item = (char, char)>, next: usize) -> Result<usize> {
        let letters: Letters =
            ranges.flat_map(|(first, last)| [first as u32, last as u32 + 1]).map(letters_below).collect();
        self.budget.spend(letters.len())?;
        self.add(Node::Read(letters, next))
    }

    /// The node from which a word of `expression` leads to `next`.
    fn compile(&mut self, expression: &Hir, next: usize) -> Result<usize> {
        self.budget.spend(1)?;
        crate::descend(|| match expression.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0)
                .chars()
                .try_rfold(next, |next, only| self.read([(only, only)].into_iter(), next)),
            HirKind::Class(Class::Unicode(class)) => {
                self.read(class.iter().map(|range| (range.start(), range.end())), next)
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.read(class.iter().map(|range| (range.start().into(), range.end().into())), next)
            }
            HirKind::Concat(parts) => parts.iter().try_rfold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(branches) => {
                let starts = branches.iter().map(|branch| self.compile(branch, next)).collect::<Result<_>>()?;
                self.add(Node::Fork(starts))
            }
            HirKind::Repetition(repetition) => {
                let optional = if let Some(max) = repetition.max {
                    (repetition.min..max).try_fold(next, |rest, _| {
                        let once = self.compile(&repetition.sub, rest)?;
                        self.add(Node::Fork(vec![once, next]))
                    })?
                } else {
                    let fork = self.add(Node::Fork(Vec::new()))?;
                    self.nodes[fork] = Node::Fork(vec![self.compile(&repetition.sub, fork)?, next]);
                    fork
                };
                (0..repetition.min).try_fold(optional, |rest, _| self.compile(&repetition.sub, rest))
            }
            HirKind::Look(_) | HirKind::Capture(_) => unreachable!("XML Schema's dialect has neither"),
        })
    }

    /// The nodes other than forks that are reached without reading, sorted.
    fn closure(&mut self, mut pending: Vec<usize>) -> Result<Rc<[usize]>> {
        let (mut seen, mut subset) = (FxHashSet::default(), Vec::new());
        while let Some(node) = pending.pop() {
            self.budget.spend(1)?;
            match &self.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Fork(targets) => pending.extend(targets),
                _ => subset.push(node),
            }
        }
        subset.sort_unstable();
        Ok(subset.into())
    }

    fn successors(&mut self, subset: &[usize]) -> Result<Steps<u32, Rc<[usize]>>> {
        let read = |&node: &usize| match &self.nodes[node] {
            Node::Read(letters, next) => Some((letters.clone(), *next)),
            _ => None,
        };
        let reads: Vec<_> = subset.iter().filter_map(read).collect();
        let mut bounds: Vec<u32> = reads.iter().flat_map(|(letters, _)| letters.iter().copied()).collect();
        bounds.retain(|bound| (1..LETTERS).contains(bound));
        bounds.sort_unstable();
        bounds.dedup();
        let mut closures: FxHashMap<Vec<usize>, Rc<[usize]>> = FxHashMap::default();
        let mut after = |letter: u32| {
            self.budget.spend(reads.len())?;
            let takes = |letters: &Letters| letters.partition_point(|&bound| bound <= letter) % 2 == 1;
            let targets: Vec<_> = reads.iter().filter(|(letters, _)| takes(letters)).map(|&(_, next)| next).collect();
            if !closures.contains_key(&targets) {
                closures.insert(targets.clone(), self.closure(targets.clone())?);
            }
            self.budget.spend(closures[&targets].len())?;
            Ok(closures[&targets].clone())
        };
        let first = Steps::constant(after(0)?);
        bounds.into_iter().try_fold(first, |steps, bound| Ok(steps.then(bound, after(bound)?)))
    }
}
