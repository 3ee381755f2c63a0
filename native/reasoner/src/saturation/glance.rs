//! A *glance* joins the labels of two contexts, to see cheaply that they share no instance. It may miss that.

use super::audit::Closure;
use super::data::{ContextId, Shared};
use super::graph::Graph;

pub(crate) struct Glance<'a> {
    shared: &'a Shared,
    closure: Closure,
    /// The length of the first context's label.
    first: usize,
}

impl<'a> Glance<'a> {
    pub(crate) fn new(graph: &'a Graph, first: ContextId) -> Self {
        let (shared, mut closure) = (&graph.space.shared, Closure::default());
        closure.load(&shared.program, &shared.read(first).label);
        Self { shared, first: closure.atoms().len(), closure }
    }

    /// Whether a context is seen to share no instance with the first.
    pub(crate) fn excludes(&mut self, other: ContextId) -> bool {
        let fits = self.closure.assume(&self.shared.program, &self.shared.read(other).label);
        self.closure.truncate(self.first);
        !fits
    }
}
