//! Gates on top of a SAT solver. Each is equivalent to its literal, so it may stand in either polarity.

use std::collections::HashMap;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

/// Pigeonholes are hard for resolution, so the solver gives up after so many conflicts in all.
const MOST_CONFLICTS: usize = 20_000;

struct Conflicts(usize);

impl Callbacks for Conflicts {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.0 += usize::from(matches!(kind, ClauseKind::Learnt));
    }

    fn stop(&self) -> bool {
        self.0 > MOST_CONFLICTS
    }
}

pub(super) struct Circuit {
    solver: Solver<Conflicts>,
    truth: Lit,
    conjunctions: HashMap<Vec<Lit>, Lit>,
}

impl Circuit {
    pub(super) fn new() -> Self {
        let mut solver = Solver::new(SolverOpts::default(), Conflicts(0));
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth, conjunctions: HashMap::new() }
    }

    pub(super) fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    pub(super) fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// Requires one of the literals.
    pub(super) fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut Vec::from_iter(clause));
    }

    pub(super) fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs = Vec::from_iter(inputs.into_iter().filter(|&input| input != self.truth));
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => return self.truth,
            [only] => return only,
            _ if inputs.contains(&!self.truth) => return !self.truth,
            _ => {}
        }
        if let Some(&gate) = self.conjunctions.get(&inputs) {
            return gate;
        }
        let gate = self.variable();
        inputs.iter().for_each(|&input| self.require([!gate, input]));
        self.require(inputs.iter().map(|&input| !input).chain([gate]));
        self.conjunctions.insert(inputs, gate);
        gate
    }

    pub(super) fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(inputs.into_iter().map(|input| !input))
    }

    /// A sequential counter.
    pub(super) fn at_least(&mut self, count: u32, inputs: &[Lit]) -> Lit {
        let count = count as usize;
        if count == 1 {
            return self.or(inputs.iter().copied());
        }
        // By number, whether so many of the inputs so far are true.
        let mut reached = Vec::from_iter((0..=count).map(|number| self.constant(number == 0)));
        for &input in inputs {
            for number in (1..=count).rev() {
                let by_this = self.and([reached[number - 1], input]);
                reached[number] = self.or([reached[number], by_this]);
            }
        }
        reached[count]
    }

    /// Whether the literal can be true; `None` if the solver gives up.
    pub(super) fn allows(&mut self, literal: Lit) -> Option<bool> {
        let outcome = self.solver.solve_limited(&[literal]);
        (outcome != lbool::UNDEF).then_some(outcome == lbool::TRUE)
    }

    /// In the model that was found last.
    pub(super) fn is_true(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}
