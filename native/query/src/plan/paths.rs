//! What paths run over: the entailed triples of their predicates.

use indexmap::IndexSet;
use pincer_reasoner::Result;

use super::Planner;
use crate::matching::{self, Kind, Reading};
use crate::syntax::{Path, PathPattern, TermPattern, TriplePattern, Variable};
use crate::table::Table;

impl<'s> Planner<'s, '_> {
    pub(super) fn path(&mut self, pattern: &'s PathPattern) -> Result<()> {
        for end in &pattern.ends {
            match end {
                TermPattern::NamedNode(name) => _ = self.graph.meet(name.as_str()),
                _ => end.slot().into_iter().for_each(|slot| _ = self.matched.entry(slot).or_insert(true)),
            }
        }
        self.links(&pattern.path, pattern.position)
    }

    fn links(&mut self, path: &'s Path, position: usize) -> Result<()> {
        let name = match path {
            Path::Name(name) if self.data.links.contains_key(name) => return Ok(()),
            Path::Name(name) => name,
            Path::Reverse(path) | Path::Repeat { path, .. } => return self.links(path, position),
            Path::Sequence(paths) | Path::Alternative(paths) => {
                return paths.iter().try_for_each(|path| self.links(path, position));
            }
        };
        let [subject, object] = [0, 1].map(|slot| TermPattern::Variable(Variable { slot, name: "a path".into() }));
        let triple = TriplePattern { subject, predicate: TermPattern::NamedNode(name.clone()), object, position };
        let reading = Reading { source: self.source, is_existential: false, is_repeated: false };
        let pattern = matching::read(&mut self.graph, &[triple], reading)?;
        let rows = matching::join(&mut self.graph, pattern.atoms, 2).map_err(|it| self.source.locate(it, position))?;
        let mut table = Table::new(vec![0, 1]);
        for row in rows.iter() {
            self.graph.session.check_limits()?;
            table.push(row[..2].iter().map(|node| node.map(|node| self.id(node))))?;
        }
        self.data.links.insert(name, table);
        Ok(())
    }

    /// To list every literal takes reasoning, so it is done only for a path that may have no known end.
    pub(super) fn list_nodes(&mut self) -> Result<()> {
        if self.has_open_path {
            let mut nodes = IndexSet::<_>::from_iter(self.graph.members(Kind::ALL)?.into_iter().map(|it| self.id(it)));
            nodes.extend(self.ids.values());
            self.data.nodes = nodes.into_iter().collect();
        }
        if !self.data.links.is_empty() {
            self.data.excluded =
                self.ids.iter().filter(|(node, _)| self.is_excluded(**node)).map(|(_, &id)| id).collect();
        }
        Ok(())
    }
}
