//! Fills in the template of `CONSTRUCT`.

use pincer_reasoner::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Runner;
use super::select::Shown;
use crate::dictionary::Cell;
use crate::plan::Selection;
use crate::syntax::{Slot, TermPattern};

enum Source {
    Constant(Cell),
    Column(usize),
    /// A new one for each solution.
    Blank(Slot),
}

impl Runner<'_> {
    /// Shows each triple once, and none that RDF does not allow.
    pub(super) fn construct(&self, selection: &Selection, show: Shown) -> Result<()> {
        let columns: FxHashMap<Slot, usize> = selection.select.columns.iter().copied().zip(0..).collect();
        let source = |term: &TermPattern| match term {
            TermPattern::Variable(variable) => Source::Column(columns[&variable.slot]),
            TermPattern::BlankNode(blank) => Source::Blank(blank.slot),
            _ => Source::Constant(self.data.constant(term)),
        };
        let template = Vec::from_iter(self.syntax.template.iter().map(|triple| triple.terms().map(source)));
        let (dictionary, mut seen) = (&self.data.dictionary, FxHashSet::default());
        self.select(selection, &[], &mut |cells| {
            let mut blanks = FxHashMap::default();
            for sources in &template {
                self.watch.tick(1)?;
                let triple = sources.each_ref().map(|source| match *source {
                    Source::Constant(cell) => cell,
                    Source::Column(column) => cells[column],
                    Source::Blank(slot) => {
                        Some(*blanks.entry(slot).or_insert_with(|| dictionary.id(self.blank_node())))
                    }
                });
                if let [Some(subject), Some(predicate), Some(_)] = triple
                    && !dictionary.value(subject).term.is_literal()
                    && dictionary.value(predicate).term.is_named_node()
                    && seen.insert(triple)
                {
                    show(&triple)?;
                }
            }
            Ok(())
        })
    }
}
