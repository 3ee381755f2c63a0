//! Chooses values under inequalities, which is list colouring of a graph.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Budget, Result, ValueSet};
use crate::descend;

/// Whether each set has a member such that the pairs in `unequal`, which are positions in `sets`, differ.
pub fn can_differ(sets: &[ValueSet], unequal: &[(usize, usize)]) -> Result<bool> {
    if sets.iter().any(ValueSet::is_empty) || unequal.iter().any(|(left, right)| left == right) {
        return Ok(false);
    }
    let mut neighbours = vec![Vec::new(); sets.len()];
    for &(left, right) in unequal {
        neighbours[left].push(right);
        neighbours[right].push(left);
    }
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }
    let is_tight = tight_nodes(sets, &neighbours);
    let mut colours = FxHashMap::default();
    let mut choices = vec![Vec::new(); sets.len()];
    for node in (0..sets.len()).filter(|&node| is_tight[node]) {
        neighbours[node].retain(|&neighbour| is_tight[neighbour]);
        for candidate in sets[node].candidates()? {
            let fresh = colours.len();
            choices[node].push(*colours.entry(candidate).or_insert(fresh));
        }
        choices[node].sort_unstable();
        choices[node].dedup();
    }
    let mut graph = Graph { neighbours, choices, budget: Budget::new("choosing different data values") };
    graph.is_colourable((0..sets.len()).filter(|&node| is_tight[node]).collect())
}

/// What is left once every node with more members than neighbours is gone: such a node can choose last.
fn tight_nodes(sets: &[ValueSet], neighbours: &[Vec<usize>]) -> Vec<bool> {
    let mut degrees: Vec<u64> = neighbours.iter().map(|list| list.len() as u64).collect();
    let mut is_tight = vec![true; sets.len()];
    let mut pending: Vec<_> = (0..sets.len()).collect();
    while let Some(node) = pending.pop() {
        if is_tight[node] && sets[node].count_up_to(u64::MAX) > degrees[node] {
            is_tight[node] = false;
            neighbours[node].iter().for_each(|&neighbour| degrees[neighbour] -= 1);
            pending.extend(&neighbours[node]);
        }
    }
    is_tight
}

struct Graph {
    /// Sorted.
    neighbours: Vec<Vec<usize>>,
    /// Sorted.
    choices: Vec<Vec<usize>>,
    budget: Budget,
}

impl Graph {
    /// Whether the subgraph on these nodes can be coloured. Leaves the choices as they were.
    fn is_colourable(&mut self, mut nodes: FxHashSet<usize>) -> Result<bool> {
        let mut starts: Vec<_> = nodes.iter().copied().collect();
        starts.sort_unstable();
        for start in starts {
            let mut component = Vec::from_iter(nodes.take(&start));
            let mut next = 0;
            while let Some(&node) = component.get(next) {
                component.extend(self.neighbours[node].iter().filter(|neighbour| nodes.remove(neighbour)));
                next += 1;
            }
            if !component.is_empty() && !self.is_component_colourable(component)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_component_colourable(&mut self, mut nodes: Vec<usize>) -> Result<bool> {
        nodes.sort_by_key(|&node| (self.choices[node].len(), std::cmp::Reverse(self.neighbours[node].len())));
        let mut clique: Vec<usize> = Vec::new();
        for &node in &nodes {
            if clique.iter().all(|member| self.neighbours[node].binary_search(member).is_ok()) {
                clique.push(node);
            }
        }
        // A matching refutes a clique at once, where search would try every permutation.
        let is_matched = self.has_matching(&clique)?;
        if !is_matched || clique.len() == nodes.len() {
            return Ok(is_matched);
        }
        // Nodes with one choice are settled together, which keeps the recursion shallow.
        let forced = nodes.iter().take_while(|&&node| self.choices[node].len() == 1).count();
        let (chosen, rest) = nodes.split_at(forced.max(1));
        for choice in 0..self.choices[nodes[0]].len() {
            self.budget.spend(nodes.iter().map(|&node| 1 + self.neighbours[node].len() / 8).sum())?;
            let mut open: FxHashSet<usize> = nodes.iter().copied().collect();
            let (mut struck, mut is_alive) = (Vec::new(), true);
            for &node in chosen {
                let Some(&colour) = self.choices[node].get(choice) else {
                    is_alive = false;
                    break;
                };
                open.remove(&node);
                for &neighbour in self.neighbours[node].iter().filter(|neighbour| open.contains(neighbour)) {
                    if let Ok(position) = self.choices[neighbour].binary_search(&colour) {
                        struck.push((neighbour, position, self.choices[neighbour].remove(position)));
                    }
                }
            }
            debug_assert!(!is_alive || open.len() == rest.len());
            let is_coloured = is_alive && descend(|| self.is_colourable(open))?;
            for (neighbour, position, colour) in struck.into_iter().rev() {
                self.choices[neighbour].insert(position, colour);
            }
            if is_coloured {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the nodes can all have different colours, by augmenting paths.
    fn has_matching(&mut self, nodes: &[usize]) -> Result<bool> {
        let mut holders = FxHashMap::default();
        for &node in nodes {
            if !augment(&self.choices, node, &mut holders, &mut FxHashSet::default(), &mut self.budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn augment(
    choices: &[Vec<usize>],
    node: usize,
    holders: &mut FxHashMap<usize, usize>,
    tried: &mut FxHashSet<usize>,
    budget: &mut Budget,
) -> Result<bool> {
    budget.spend(1 + choices[node].len() / 8)?;
    let mut colour = choices[node].iter().copied().find(|colour| !holders.contains_key(colour));
    let mut held = choices[node].iter().copied();
    while colour.is_none() {
        let Some(wanted) = held.find(|&wanted| tried.insert(wanted)) else { return Ok(false) };
        colour = descend(|| augment(choices, holders[&wanted], holders, tried, budget))?.then_some(wanted);
    }
    holders.extend(colour.map(|colour| (colour, node)));
    Ok(true)
}
