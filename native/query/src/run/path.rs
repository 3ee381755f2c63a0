//! Searches along a repeated path.

use std::rc::Rc;

use indexmap::IndexSet;
use pincer_reasoner::Result;
use rustc_hash::FxBuildHasher;

use super::{Flow, Receiver, Row, Runner};
use crate::dictionary::Id;
use crate::syntax::{Path, PathPattern, TermPattern};

type Nodes = IndexSet<Id, FxBuildHasher>;

/// The last search along a path: the end from which it went, its start, and what it reached.
pub(super) struct Search(usize, Id, Rc<Nodes>);

impl Runner<'_> {
    pub(super) fn path(&self, pattern: &PathPattern, row: &mut Row, receive: Receiver) -> Flow {
        let known = pattern.ends.each_ref().map(|end| end.slot().map_or_else(|| self.data.constant(end), |it| row[it]));
        // A name is the same in each row, so the search from it is made once.
        let from = usize::from(known[0].is_none() || pattern.ends[1].slot().is_none());
        let slots = Vec::from_iter([from, 1 - from].into_iter().filter_map(|end| pattern.ends[end].slot()));
        for &start in known[from].as_ref().map_or(&self.data.nodes[..], std::slice::from_ref) {
            let reached = self.search(pattern, from, start)?;
            let wanted = known[1 - from].map(|end| reached.get_index_of(&end).map_or(0..0, |at| at..at + 1));
            for &end in &reached[wanted.unwrap_or(0..reached.len())] {
                self.watch.tick(1)?;
                let ends = [(from, start), (1 - from, end)].into_iter();
                let ends = ends.filter(|&(end, _)| matches!(pattern.ends[end], TermPattern::Variable(_)));
                if !ends.clone().any(|(end, id)| known[end].is_none() && self.data.excluded.contains(&id)) {
                    self.start_solution();
                    self.extended(&slots, &Vec::from_iter(ends.map(|(_, id)| Some(id))), row, receive)?;
                }
            }
        }
        Ok(())
    }

    fn search(&self, pattern: &PathPattern, from: usize, start: Id) -> Result<Rc<Nodes>> {
        let mut searches = self.searches.borrow_mut();
        match searches.get(&std::ptr::from_ref(pattern)) {
            Some(Search(end, last, reached)) if (*end, *last) == (from, start) => Ok(Rc::clone(reached)),
            _ => {
                let reached = Rc::new(self.beyond(&pattern.path, from, Nodes::from_iter([start]))?);
                searches.insert(pattern, Search(from, start, Rc::clone(&reached)));
                Ok(reached)
            }
        }
    }

    /// Where the path leads from any of the nodes: forwards if `from` is 0, and backwards if it is 1.
    fn beyond(&self, path: &Path, from: usize, nodes: Nodes) -> Result<Nodes> {
        self.watch.tick(1 + nodes.len())?;
        let mut reached = Nodes::default();
        match path {
            Path::Name(name) => {
                let table = &self.data.links[name];
                let index = table.index(from, |id| id, &self.watch)?;
                for number in nodes.into_iter().flat_map(|node| index.find(node)) {
                    self.watch.tick(1)?;
                    reached.extend(table.row(number)[1 - from]);
                }
            }
            Path::Reverse(path) => reached = self.beyond(path, 1 - from, nodes)?,
            Path::Sequence(steps) => {
                let (mut steps, go) = (steps.iter(), |nodes, step| self.beyond(step, from, nodes));
                reached = if from == 0 { steps.try_fold(nodes, go)? } else { steps.try_rfold(nodes, go)? };
            }
            Path::Alternative(branches) => {
                for branch in branches {
                    reached.extend(self.beyond(branch, from, nodes.clone())?);
                }
            }
            &Path::Repeat { ref path, allows_none, allows_many } => {
                reached.extend(nodes.iter().filter(|_| allows_none));
                let mut frontier = nodes;
                while !frontier.is_empty() {
                    let before = reached.len();
                    reached.extend(self.beyond(path, from, frontier)?);
                    frontier = reached[before..].iter().copied().filter(|_| allows_many).collect();
                }
            }
        }
        Ok(reached)
    }
}
