//! Tests many goals that the choices of the model obstruct, without a whole new model for each.
//!
//! The nodes whose choices were in the way are withheld, and all others choose once. Then the goals are halved: the
//! nodes that only the other half needs choose, and so on down to one goal, which goes before its own nodes. So each
//! node chooses a logarithmic number of times.

use super::engine::{Engine, Goal, NodeId, Outcome};
use super::program::Program;
use crate::Result;
use crate::lists::sorted;

/// The search for a model in which some premises hold.
pub(super) struct Attempt {
    pub(super) premises: Vec<Goal>,
    pub(super) is_possible: Option<bool>,
    /// In order, the nodes whose choices have obstructed it.
    in_the_way: Vec<NodeId>,
}

impl Attempt {
    pub(super) fn new(premises: Vec<Goal>) -> Self {
        Self { premises, is_possible: None, in_the_way: Vec::new() }
    }

    /// Tests the premises on a graph that is a model once these nodes are released. The caller restores the graph.
    pub(super) fn make(&mut self, engine: &mut Engine, program: &Program, withheld: &[NodeId]) -> Result<()> {
        match engine.test_releasing(program, &self.premises, withheld)? {
            Outcome::Obstructed(clash) => {
                self.in_the_way = sorted(engine.choosers(clash).into_iter().chain(self.in_the_way.drain(..)));
            }
            Outcome::Model => self.is_possible = Some(true),
            Outcome::Impossible => self.is_possible = Some(false),
            Outcome::Stopped => unreachable!("no node is withheld any more"),
        }
        Ok(())
    }
}

/// Makes the open attempts again, on a graph without choices, each time with more nodes withheld.
pub(super) fn repair(base: &mut Engine, program: &Program, mut open: Vec<&mut Attempt>) -> Result<()> {
    for _ in 0..program.tuning.most_repairs {
        // The nodes that choices made are other ones in each graph.
        open.iter_mut().for_each(|it| it.in_the_way.retain(|node| node.index() < base.graph.len()));
        open.retain(|it| it.is_possible.is_none() && !it.in_the_way.is_empty());
        if open.len() < 2 {
            break;
        }
        log::debug!("tableau: repairing the model for {} goals", open.len());
        open.sort_by(|first, second| first.in_the_way.cmp(&second.in_the_way));
        let (before, withheld) = (base.checkpoint(), in_the_way(&open));
        base.withhold(&withheld);
        let result = halve(base, program, &mut open, &withheld);
        base.restore(before);
        result?;
    }
    Ok(())
}

fn in_the_way(attempts: &[&mut Attempt]) -> Vec<NodeId> {
    sorted(attempts.iter().flat_map(|it| &it.in_the_way).copied())
}

/// `withheld` has all nodes that are withheld, and those in the way of the attempts are among them.
fn halve(engine: &mut Engine, program: &Program, attempts: &mut [&mut Attempt], withheld: &[NodeId]) -> Result<()> {
    let before = engine.checkpoint();
    if let [only] = attempts {
        only.make(engine, program, withheld)?;
    } else {
        let kept = in_the_way(attempts);
        let released: Vec<NodeId> = withheld.iter().copied().filter(|node| kept.binary_search(node).is_err()).collect();
        if engine.test_releasing(program, &[], &released)? == Outcome::Stopped {
            let (first, second) = attempts.split_at_mut(attempts.len() / 2);
            halve(engine, program, first, &kept)?;
            halve(engine, program, second, &kept)?;
        }
    }
    engine.restore(before);
    Ok(())
}
