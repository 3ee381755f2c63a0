//! A *glance* joins the labels of contexts, to see cheaply that they share no instance. It may miss that.

use super::audit::Closure;
use super::data::{ContextId, Shared};
use super::graph::Graph;

pub(crate) struct Glance<'a> {
    shared: &'a Shared,
    closure: Closure,
    /// The length of the labels that are kept.
    kept: usize,
}

impl<'a> Glance<'a> {
    pub(crate) fn new(graph: &'a Graph, first: ContextId) -> Self {
        let (shared, mut closure) = (&graph.space.shared, Closure::default());
        closure.load(&shared.program, &shared.read(first).label);
        Self { shared, kept: closure.atoms().len(), closure }
    }

    /// Joins a context to those before, unless it is seen to share no instance with them.
    pub(crate) fn admit(&mut self, other: ContextId) -> bool {
        let before = self.closure.atoms().len();
        let fits = self.closure.assume(&self.shared.program, &self.shared.read(other).label);
        if !fits {
            self.closure.truncate(before);
        }
        fits
    }

    /// Keeps all contexts that were admitted, as the first one is kept.
    pub(crate) fn keep(&mut self) {
        self.kept = self.closure.atoms().len();
    }

    /// Drops the contexts that are not kept.
    pub(crate) fn reset(&mut self) {
        self.closure.truncate(self.kept);
    }
}
