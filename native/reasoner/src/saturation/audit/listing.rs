//! Lists the single data values that an individual has beyond its own assertions.

use pincer_owl::data::Value;
use pincer_owl::{DataPropertyId, IndividualId, LiteralId};

use super::closure::Closure;
use super::data::{Item, Values};
use super::strategy::Strategy;
use crate::normalize::{Constraint, Datum, Program};
use crate::saturation::data::{Shared, State, Workspace};

/// No more members of one set are listed.
const MOST_LISTED: u64 = 100_000;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Listed {
    Value(Value),
    /// A literal whose value was not needed, or is not known.
    Written(LiteralId),
}

/// Whether there is anything but written facts to give values.
fn has_items(program: &Program, state: &State, individual: IndividualId) -> bool {
    state.constraints().any(|id| matches!(program.constraint(id), Constraint::DataAtLeast(..)))
        || program.facts.values(individual).iter().any(|(_, datum)| matches!(datum, Datum::Derived(_)))
}

fn only_member(item: &Item) -> Option<Listed> {
    item.set.single().cloned().map(Listed::Value).or_else(|| item.set.single_unknown().map(Listed::Written))
}

fn for_each_property(item: &Item, value: Listed) -> impl Iterator<Item = (DataPropertyId, Listed)> + use<> {
    item.properties.clone().into_iter().map(move |property| (property, value.clone()))
}

fn written(program: &Program, individual: IndividualId) -> impl Iterator<Item = (DataPropertyId, Listed)> {
    let literals = program.facts.values(individual).iter().filter_map(|&(property, datum)| match datum {
        Datum::Written(literal) => Some((property, literal)),
        Datum::Derived(_) => None,
    });
    literals
        .flat_map(|(property, literal)| program.data.supers(property).map(move |sup| (sup, Listed::Written(literal))))
}

/// What the individual is known to have. Those that are asserted of it by its own name may be left out.
pub(crate) fn known_values(space: &Workspace, individual: IndividualId) -> Vec<(DataPropertyId, Listed)> {
    let shared = &space.shared;
    let state = shared.read(shared.home(individual));
    let items =
        if has_items(&shared.program, &state, individual) { Values::entailed(shared, &state) } else { Vec::new() };
    let of_others = written(&shared.program, individual).take_while(|_| shared.program.facts.has_merged(individual));
    items
        .iter()
        .filter_map(|item| Some(for_each_property(item, only_member(item)?)))
        .flatten()
        .chain(of_others)
        .collect()
}

/// What the individual cannot do without in the model that a trial with this strategy has just found; `None` if that is
/// too much to list. It had so many facts of values before, and those may be left out.
pub(crate) fn possible_values(
    space: &Workspace,
    strategy: &Strategy,
    individual: IndividualId,
    facts_before: usize,
) -> Option<Vec<(DataPropertyId, Listed)>> {
    let shared @ Shared { program, .. } = &space.shared;
    let (state, has_more) =
        (shared.read(shared.home(individual)), program.facts.values(individual).len() > facts_before);
    let mut found = Vec::from_iter(written(program, individual).take_while(|_| has_more));
    if !has_items(program, &state, individual) {
        return Some(found);
    }
    let mut label = Closure::default();
    let items = Values::chosen(shared, &state, &mut label, strategy.trials as usize - 1)?;
    let all_copies: u64 = items.iter().map(|item| u64::from(item.copies)).sum();
    for item in &items {
        if let Some(value) = only_member(item) {
            found.extend(for_each_property(item, value));
            continue;
        }
        // A member that meets a trigger whose atom the label lacks is not to be had. With one to spare, none is needed.
        let triggers = || item.properties.iter().map(|&property| &program.data.facts(property).value_triggers);
        let needed = if program.data.disjoint.is_empty() { u64::from(item.copies) } else { all_copies };
        let most = needed + triggers().map(|by_value| by_value.len() as u64).sum::<u64>();
        if item.set.count_up_to(most + 1) <= most {
            let mut members = item.set.values(MOST_LISTED.min(most) as usize)?;
            members.retain(|value| triggers().filter_map(|it| it.get(value)).flatten().all(|&atom| label.has(atom)));
            let is_scarce = members.len() as u64 <= needed;
            found.extend(
                members.into_iter().filter(|_| is_scarce).flat_map(|it| for_each_property(item, Listed::Value(it))),
            );
        }
    }
    Some(found)
}
