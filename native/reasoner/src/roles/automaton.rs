//! Finite automata over roles.
//!
//! A step on `t` matches an edge of any role below `t`. So a word with a lower role in some place leads at least
//! as far as the word with the higher one, and determinising over the roles that label steps loses nothing.

use pincer_owl::{Role, id_type};
use rustc_hash::FxHashMap;

use super::Roles;
use crate::lists::sort_unique;
use crate::{Error, Result};

const MOST_STATES: usize = 200_000;

id_type!(
    /// A state of one automaton.
    pub(crate) State
);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Node {
    steps: Vec<(Role, State)>,
    is_final: bool,
}

/// An automaton with no empty steps. Its start is not final, and a final state can be reached from every state.
#[derive(Clone, Debug)]
pub(crate) struct Automaton(Vec<Node>);

impl Automaton {
    pub(crate) const START: State = State::from_index(0);

    /// The paths that imply a simple role.
    pub(crate) fn of_simple(role: Role) -> Self {
        let start = Node { steps: vec![(role, Draft::END)], is_final: false };
        Self(vec![start, Node { steps: Vec::new(), is_final: true }])
    }

    pub(crate) fn states(&self) -> impl ExactSizeIterator<Item = State> + Clone + use<> {
        (0..self.0.len()).map(State::from_index)
    }

    pub(crate) fn is_final(&self, state: State) -> bool {
        self.0[state.index()].is_final
    }

    /// An edge follows *every* step whose role it implies.
    pub(crate) fn steps(&self, state: State) -> &[(Role, State)] {
        &self.0[state.index()].steps
    }

    /// The subset construction, or `None` if that would grow the automaton much.
    fn determinized(&self, roles: &Roles) -> Option<Self> {
        let mut alphabet: Vec<Role> = self.0.iter().flat_map(|node| &node.steps).map(|&(role, _)| role).collect();
        sort_unique(&mut alphabet);
        let mut subsets = vec![vec![Self::START]];
        let mut ids: FxHashMap<Vec<State>, State> = FxHashMap::from_iter([(subsets[0].clone(), Self::START)]);
        let mut nodes = Vec::new();
        while let Some(subset) = subsets.get(nodes.len()) {
            if subsets.len() > 4 * self.0.len() + 256 {
                return None;
            }
            let mut node = Node { steps: Vec::new(), is_final: subset.iter().any(|&state| self.is_final(state)) };
            let mut steps: Vec<(State, Role)> =
                subset.iter().flat_map(|&state| self.steps(state)).map(|&(role, to)| (to, role)).collect();
            sort_unique(&mut steps);
            for &letter in &alphabet {
                let mut targets: Vec<State> =
                    steps.iter().filter(|&&(_, role)| roles.is_sub(letter, role)).map(|&(to, _)| to).collect();
                targets.dedup();
                if !targets.is_empty() {
                    let target = *ids.entry(targets).or_insert_with_key(|targets| {
                        subsets.push(targets.clone());
                        State::from_index(subsets.len() - 1)
                    });
                    node.steps.push((letter, target));
                }
            }
            nodes.push(node);
        }
        Some(Self(nodes))
    }

    /// Merges bisimilar states, and drops each step that one on a higher role covers.
    fn reduced(&self, roles: &Roles) -> Self {
        let mut blocks = vec![Self::START; self.0.len()];
        let mut count = 1;
        loop {
            let mut ids: FxHashMap<(State, Node), State> = FxHashMap::default();
            let refined: Vec<State> = (self.0.iter().zip(&blocks))
                .map(|(node, &block)| {
                    let mut steps: Vec<(Role, State)> =
                        node.steps.iter().map(|&(role, to)| (role, blocks[to.index()])).collect();
                    sort_unique(&mut steps);
                    let fresh = State::from_index(ids.len());
                    *ids.entry((block, Node { steps, is_final: node.is_final })).or_insert(fresh)
                })
                .collect();
            if ids.len() == count {
                let mut nodes = vec![Node::default(); count];
                for ((_, Node { steps, is_final }), block) in ids {
                    let is_covered = |&(role, to): &(Role, State)| {
                        steps.iter().any(|&(other, other_to)| {
                            other_to == to && roles.is_sub(role, other) && (other < role || !roles.is_sub(other, role))
                        })
                    };
                    let steps = steps.iter().copied().filter(|step| !is_covered(step)).collect();
                    nodes[block.index()] = Node { steps, is_final };
                }
                return Self(nodes);
            }
            (blocks, count) = (refined, ids.len());
        }
    }
}

/// An automaton under construction: it has empty steps, and one final state.
pub(super) struct Draft {
    steps: Vec<Vec<(Role, State)>>,
    jumps: Vec<Vec<State>>,
}

impl Draft {
    pub(super) const START: State = Automaton::START;
    pub(super) const END: State = State::from_index(1);

    pub(super) fn new() -> Self {
        Self { steps: vec![Vec::new(); 2], jumps: vec![Vec::new(); 2] }
    }

    pub(super) fn state(&mut self) -> State {
        self.steps.push(Vec::new());
        self.jumps.push(Vec::new());
        State::from_index(self.steps.len() - 1)
    }

    pub(super) fn step(&mut self, from: State, role: Role, to: State) {
        self.steps[from.index()].push((role, to));
    }

    pub(super) fn jump(&mut self, from: State, to: State) {
        self.jumps[from.index()].push(to);
    }

    /// Lets each word of `inner` lead from `from` to `to`.
    pub(super) fn embed(&mut self, from: State, inner: &Automaton, to: State) -> Result<()> {
        let offset = self.steps.len();
        check_size(offset + inner.0.len())?;
        let shifted = |state: State| State::from_index(offset + state.index());
        for node in &inner.0 {
            self.steps.push(node.steps.iter().map(|&(role, target)| (role, shifted(target))).collect());
            self.jumps.push(Vec::from_iter(node.is_final.then_some(to)));
        }
        self.jump(from, shifted(Automaton::START));
        Ok(())
    }

    pub(super) fn finish(self, roles: &Roles) -> Result<Automaton> {
        let plain = self.without_jumps()?.reduced(roles);
        let minimal = plain.determinized(roles).map(|automaton| automaton.reduced(roles));
        Ok(minimal.filter(|minimal| minimal.0.len() <= plain.0.len()).unwrap_or(plain))
    }

    /// Keeps only the states that a step enters, and the start.
    fn without_jumps(&self) -> Result<Automaton> {
        let mut kept = vec![Self::START];
        let mut ids: FxHashMap<State, State> = FxHashMap::from_iter([(Self::START, Self::START)]);
        let mut seen_from = vec![None; self.steps.len()];
        let (mut nodes, mut step_count) = (Vec::new(), 0);
        while let Some(&origin) = kept.get(nodes.len()) {
            let mut node = Node::default();
            let mut pending = vec![origin];
            while let Some(state) = pending.pop() {
                if seen_from[state.index()].replace(origin) == Some(origin) {
                    continue;
                }
                node.is_final |= state == Self::END;
                pending.extend(&self.jumps[state.index()]);
                for &(role, to) in &self.steps[state.index()] {
                    let id = *ids.entry(to).or_insert_with(|| {
                        kept.push(to);
                        State::from_index(kept.len() - 1)
                    });
                    node.steps.push((role, id));
                }
            }
            step_count += node.steps.len();
            check_size(step_count / 100)?;
            nodes.push(node);
        }
        Ok(Automaton(nodes))
    }
}

fn check_size(states: usize) -> Result<()> {
    if states > MOST_STATES {
        return Err(Error::Unsupported(format!("the property chains need an automaton of over {MOST_STATES} states")));
    }
    Ok(())
}
