//! Lets every loop of a query be stopped.

use std::cell::Cell;

use pincer_reasoner::{Result, Session};

/// Steps between two looks at the limits.
const INTERVAL: usize = 256;

pub(crate) struct Watch<'a> {
    session: &'a Session,
    steps: Cell<usize>,
}

impl<'a> Watch<'a> {
    pub(crate) fn new(session: &'a Session) -> Self {
        Self { session, steps: Cell::new(0) }
    }

    /// Counts work, in steps of well under a microsecond. Fails once the query must stop.
    pub(crate) fn tick(&self, steps: usize) -> Result<()> {
        self.steps.set(self.steps.get() + steps);
        if self.steps.get() < INTERVAL {
            return Ok(());
        }
        self.steps.set(0);
        self.session.check_limits()
    }
}
