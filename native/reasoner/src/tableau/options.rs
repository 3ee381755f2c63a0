//! The optimisations. No answer depends on them, which the tests check by switching each off.

#[derive(Clone, Copy, Debug)]
pub(super) struct Options {
    /// Hang each axiom on the facts that can violate it. Otherwise it is a disjunction on every node.
    pub(super) absorption: bool,
    /// Unfold a definition in both directions where absorbing it would leave a disjunction.
    pub(super) lazy_definitions: bool,
    pub(super) backjumping: bool,
    /// Assert the negation of a disjunct that failed.
    pub(super) semantic_branching: bool,
    pub(super) least_failing_first: bool,
    /// A search first starts over after this many clashes, and as many more as it has nodes. The number then doubles.
    pub(super) restart_after: usize,
    /// Start with the order that is otherwise the second.
    pub(super) sweep_first: bool,
    /// Let any earlier node block, and not only an ancestor.
    pub(super) anywhere_blocking: bool,
    /// Start a test from the model of the assertions.
    pub(super) reuse_model: bool,
    /// Leave the nodes of finished tests in the graph, where they block those of later ones.
    pub(super) keep_tests: bool,
    /// `≥n` starts with one successor that stands for all when `n` is above this.
    pub(super) abbreviate_above: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            absorption: true,
            lazy_definitions: true,
            backjumping: true,
            semantic_branching: true,
            least_failing_first: true,
            restart_after: 200,
            sweep_first: false,
            anywhere_blocking: true,
            reuse_model: true,
            keep_tests: true,
            abbreviate_above: 8,
        }
    }
}
