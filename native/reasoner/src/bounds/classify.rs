//! Classification.

use std::sync::Arc;

use pincer_owl::{ClassId, Terms};

use super::Hybrid;
use super::gap::Decided;
use super::interval::Classes;
use crate::normalize::Atom;
use crate::saturation::Graph;
use crate::{Control, Result, Stage, Taxonomy};

impl Hybrid {
    pub(crate) fn taxonomy(&mut self, terms: &mut Terms) -> Result<Arc<Taxonomy<ClassId>>> {
        if let Some(taxonomy) = &self.answers.taxonomy {
            return Ok(taxonomy.clone());
        }
        let taxonomy = self.classify(terms).or_else(|error| self.taxonomy_so_far(error))?;
        Ok(self.answers.taxonomy.insert(Arc::new(taxonomy)).clone())
    }

    /// The lower bound of each named class.
    pub(super) fn saturate_classes(&mut self, terms: &Terms, graph: &mut Graph) -> Result<Arc<Classes>> {
        if let Some(classes) = &self.answers.classes {
            return Ok(classes.clone());
        }
        let names = &self.signature(terms).classes;
        self.answers.statistics.classes = names.len() - 2;
        self.timed(Stage::LowerBound, 0, |this| {
            let (classes, result) = Classes::saturate(graph, names);
            let classes = this.answers.classes.insert(Arc::new(classes));
            result.map(|()| classes.clone())
        })
    }

    fn classify(&mut self, terms: &Terms) -> Result<Taxonomy<ClassId>> {
        let strategy = self.strategy(terms)?;
        self.with_graph(terms, |this, graph| {
            let classes = this.saturate_classes(terms, graph)?;
            this.answers.statistics.settled_by_lower_bound = this.answers.statistics.classes;
            if !graph.is_horn() {
                this.close_gap(terms, graph, strategy, &classes)?;
            }
            this.timed(Stage::Taxonomy, 0, |this| hierarchy(graph, &classes, &this.answers.decided, &this.control))
        })
    }
}

/// Takes a class's subsumers from `decided`, or else from its label.
pub(super) fn hierarchy(
    graph: &Graph,
    classes: &Classes,
    decided: &Decided,
    control: &Control,
) -> Result<Taxonomy<ClassId>> {
    let names = &classes.names;
    let position = |class: &ClassId| names.binary_search(class).ok().map(|position| position as u32);
    let subsumers = |member: usize, out: &mut Vec<u32>| match decided.get(&names[member]) {
        Some(None) => out.push(1),
        Some(Some(subsumers)) => out.extend(subsumers.iter().filter_map(position)),
        None => graph.with_label(classes.contexts[member], |label| {
            let named = label.unwrap_or(&[Atom::BOTTOM]).iter().filter(|atom| classes.atoms.contains(atom.index()));
            out.extend(named.map(|atom| classes.positions[atom.index()]));
        }),
    };
    Taxonomy::build(names, &classes.pendants, subsumers, control)
}
