//! The sizes of contexts that nominals make finite. `|K|` is the number of instances of `K` in some model.
//!
//! - `K ⊑ {a₁} ⊔ … ⊔ {aₙ}` ⊢ `|K| ≤ n`
//! - `K ⊑ C ⊓ ∃R.L` and `L ⊑ ≤n R⁻.C` ⊢ `|K| ≤ n·|L|`
//! - `K ⊑ C ⊓ ≥m R.L` and `L ⊑ ≤n R⁻.C` ⊢ `|L| ≥ m·|K|/n`, and `|L| ≥ m` if `|K| > 0`
//!
//! A context is empty if one instance of it would ask for more of another than there can be.

use pincer_owl::Role;

use crate::normalize::{Atom, Constraint, Meaning};
use crate::saturation::data::{ContextId, Shared, State};

const UNBOUNDED: u64 = u64::MAX;

/// A walk over the links around one context. It gives up after so many steps, which also ends cycles.
pub(super) struct Sizes<'a> {
    shared: &'a Shared,
    steps_left: usize,
}

impl<'a> Sizes<'a> {
    pub(super) fn new(shared: &'a Shared) -> Self {
        Self { shared, steps_left: shared.tuning.most_size_steps }
    }

    pub(super) fn work(&self) -> usize {
        self.shared.tuning.most_size_steps - self.steps_left
    }

    /// Whether a context is seen not to have so many instances, for want of successors.
    pub(super) fn lacks_successors(&mut self, state: &State, instances: u64, depth: usize) -> bool {
        for id in state.constraints().filter(|_| depth > 0) {
            let Constraint::AtLeast(least, role, filler) = *self.shared.program.constraint(id) else { continue };
            let Some(target) = self.holding_all(state, role, filler) else { continue };
            let (target, least) = (self.shared.read(target), u64::from(least));
            let needed = least.saturating_mul(instances).div_ceil(self.sharing(state, role, &target)).max(least);
            if needed > self.capacity(&target, self.shared.tuning.size_depth)
                || needed > 1 && self.lacks_successors(&target, needed, depth - 1)
            {
                return true;
            }
        }
        false
    }

    fn step(&mut self) -> bool {
        let is_left = self.steps_left > 0;
        self.steps_left -= usize::from(is_left);
        is_left
    }

    /// The target of a link that holds all `R`-successors in the filler: its key has only what each of them is given.
    fn holding_all(&mut self, state: &State, role: Role, filler: Atom) -> Option<ContextId> {
        let Shared { program, store, .. } = self.shared;
        let is_pushed = |atom: Atom| {
            state.universals.iter().any(|&(sup, pushed)| pushed == atom && program.roles.hierarchy.is_sub(role, sup))
        };
        let is_given = |&atom: &Atom| {
            atom == filler || atom == Atom::TOP || program.roles.facts(role).target.contains(&atom) || is_pushed(atom)
        };
        let links = state.successors.iter().take_while(|_| self.step()).filter(|link| link.edge == role.into());
        let targets = links.map(|link| link.target).filter(|&target| store.key(target).iter().all(is_given));
        targets.max_by_key(|&target| store.key(target).len())
    }

    /// How many instances of the source can have one instance of the target as their `R`-successor.
    fn sharing(&self, source: &State, role: Role, target: &State) -> u64 {
        let program = &self.shared.program;
        if !program.roles.facts(role.inverse()).functional.is_empty() {
            return 1;
        }
        let limits = target.constraints().filter_map(|id| match *program.constraint(id) {
            Constraint::AtMost(most, sup, atom) => {
                (program.roles.hierarchy.is_sub(role.inverse(), sup) && source.has(atom)).then_some(u64::from(most))
            }
            _ => None,
        });
        limits.min().unwrap_or(UNBOUNDED)
    }

    /// The most instances that a context can have.
    fn capacity(&mut self, state: &State, depth: usize) -> u64 {
        let (shared, program) = (self.shared, &self.shared.program);
        if state.name.is_some() {
            return 1;
        }
        let is_nominal = |&option: &Atom| matches!(program.meaning(option), Meaning::Nominal(_));
        let lists = state.constraints().filter_map(|id| match program.constraint(id) {
            Constraint::Or(options) if options.iter().all(is_nominal) => Some(options.len() as u64),
            _ => None,
        });
        let mut capacity = lists.min().unwrap_or(UNBOUNDED);
        for link in state.successors.iter().filter(|link| shared.edges().is_inspected(link.edge.inverse())) {
            if depth == 0 || !self.step() {
                break;
            }
            let target = shared.read(link.target);
            let sharing = shared.edges().roles(link.edge).iter().map(|&role| self.sharing(state, role, &target)).min();
            if let Some(sharing) = sharing.filter(|&sharing| sharing != UNBOUNDED) {
                capacity = capacity.min(sharing.saturating_mul(self.capacity(&target, depth - 1)));
            }
        }
        capacity
    }
}
