//! The steps of a group.

use pincer_reasoner::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::basic::Seed;
use super::order::connected_order;
use super::{Body, Planner, Step, Stored};
use crate::syntax::{Element, Expression, Formula, Group, Operator, Select, Slot, TermPattern, Values};
use crate::table::Table;

/// Says which variables are likely to have values when a group starts. Only the order of its joins depends on that.
type Outer<'a> = &'a dyn Fn(Slot) -> bool;

/// One of the operands of a join.
enum Operand<'s> {
    Ready(Step<'s>),
    Union(&'s [Group]),
}

impl Operand<'_> {
    fn variables(&self) -> Vec<Slot> {
        match self {
            Self::Ready(Step::Join(table)) => table.columns.clone(),
            Self::Ready(Step::Path(path)) => path.ends.iter().filter_map(TermPattern::slot).collect(),
            Self::Ready(Step::Stored(stored)) => stored.columns.to_vec(),
            Self::Ready(_) => unreachable!("no other step is joined"),
            Self::Union(groups) => groups.iter().flat_map(|group| &group.scope).copied().collect(),
        }
    }
}

#[derive(Default)]
struct Pipeline<'s> {
    steps: Vec<Step<'s>>,
    /// For each variable that has a value in all rows, after how many steps.
    certain: FxHashMap<Slot, usize>,
    possible: FxHashSet<Slot>,
}

impl<'s> Pipeline<'s> {
    fn push(&mut self, step: Step<'s>) {
        for slot in certain_after(&step) {
            self.certain.entry(slot).or_insert(self.steps.len() + 1);
        }
        self.steps.push(step);
    }

    /// What is optional, subtracted or tested may be narrowed only by variables that the rows have already.
    fn narrow(&self, seeds: &[Seed<'s>]) -> Vec<Seed<'s>> {
        Seed::narrow(seeds, |slot| self.certain.contains_key(&slot))
    }
}

/// Variables that have a value in each row that the step gives.
fn certain_after(step: &Step) -> Vec<Slot> {
    let after_all = |steps: &[Step]| steps.iter().flat_map(certain_after).collect::<FxHashSet<Slot>>();
    match step {
        Step::Join(table) => {
            let is_full = |&(column, _): &(usize, Slot)| table.numbers().all(|row| table.row(row)[column].is_some());
            table.columns.iter().copied().enumerate().filter(is_full).map(|(_, slot)| slot).collect()
        }
        Step::Path(path) => path.ends.iter().filter_map(TermPattern::slot).collect(),
        Step::Union(branches) => {
            branches.iter().map(|steps| after_all(steps)).reduce(|a, b| &a & &b).into_iter().flatten().collect()
        }
        Step::Stored(Stored { body: Body::Steps(steps), .. }) => after_all(steps).into_iter().collect(),
        Step::Stored(Stored { body: Body::Select(selection), columns, .. }) => {
            let certain = after_all(&selection.before_grouping);
            let is_kept = |slot| selection.select.keys.as_ref().is_none_or(|keys| keys.iter().any(|key| key.1 == slot));
            columns.iter().copied().filter(|&slot| certain.contains(&slot) && is_kept(slot)).collect()
        }
        Step::Optional(_) | Step::Minus(_) | Step::Bind(..) | Step::Filter(_) => Vec::new(),
    }
}

fn is_joined(element: &Element) -> bool {
    !matches!(element, Element::Optional(_) | Element::Minus(_) | Element::Bind(..))
}

/// The `VALUES` that each solution of the group agrees with.
fn add_seeds<'s>(group: &'s Group, seeds: &mut Vec<Seed<'s>>) {
    for element in &group.elements {
        match element {
            Element::Values(values) => seeds.push(Seed::new(values)),
            Element::Union(groups) if groups.len() == 1 => add_seeds(&groups[0], seeds),
            _ => {}
        }
    }
}

impl<'s> Planner<'s, '_> {
    /// `is_alone` if the rows that reach the group hold nothing that it must not see.
    pub(super) fn group(
        &mut self,
        group: &'s Group,
        seeds: &[Seed<'s>],
        is_alone: bool,
        outer: Outer,
    ) -> Result<Vec<Step<'s>>> {
        if is_alone || (group.filters.is_empty() && group.elements.iter().all(is_joined)) {
            self.pipeline(group, &group.filters, seeds, is_alone, outer)
        } else {
            Ok(vec![Step::Stored(self.stored(group, &group.filters, seeds)?)])
        }
    }

    fn stored(&mut self, group: &'s Group, filters: &'s [Formula], seeds: &[Seed<'s>]) -> Result<Stored<'s>> {
        let body = Body::Steps(self.pipeline(group, filters, seeds, true, &|_| false)?);
        let inputs = &self.syntax.mentions[group.mentions.clone()];
        Ok(Stored { body, columns: &group.scope, inputs, last: None.into() })
    }

    fn subquery(&mut self, select: &'s Select, seeds: &[Seed<'s>]) -> Result<Step<'s>> {
        let (body, columns) = (Body::Select(Box::new(self.selection(select, seeds)?)), &select.columns);
        Ok(Step::Stored(Stored { body, columns, inputs: columns, last: None.into() }))
    }

    fn pipeline(
        &mut self,
        group: &'s Group,
        filters: &'s [Formula],
        seeds: &[Seed<'s>],
        is_alone: bool,
        outer: Outer,
    ) -> Result<Vec<Step<'s>>> {
        let (mut line, mut seeds) = (Pipeline::default(), seeds.to_vec());
        add_seeds(group, &mut seeds);
        for run in group.elements.chunk_by(|a, b| is_joined(a) && is_joined(b)) {
            self.graph.session.check_limits()?;
            let step = match &run[0] {
                Element::Optional(right) => {
                    let step =
                        self.optional(right, &line.narrow(&seeds), &|it| line.possible.contains(&it) || outer(it))?;
                    line.possible.extend(&right.scope);
                    step
                }
                Element::Minus(right) => Step::Minus(self.stored(right, &right.filters, &line.narrow(&seeds))?),
                Element::Bind(formula, slot) => {
                    line.possible.insert(*slot);
                    self.bind(formula, *slot, &line.narrow(&seeds))?
                }
                _ => {
                    self.join(run, &mut line, &seeds, is_alone, outer)?;
                    continue;
                }
            };
            line.push(step);
        }
        let seeds = line.narrow(&seeds);
        let mut placed = Vec::new();
        for formula in filters {
            placed.push((self.earliest_place(formula, &line), self.filter(formula, &seeds)?));
        }
        // The sort is stable, and a filter goes before the step whose place it takes.
        placed.extend(line.steps.into_iter().enumerate());
        placed.sort_by_key(|&(place, _)| place);
        Ok(placed.into_iter().map(|(_, step)| step).collect())
    }

    /// After how many steps a filter can be tested. One that is random or costs a search waits for the last.
    fn earliest_place(&self, formula: &Formula, line: &Pipeline) -> usize {
        let mut place = 0;
        formula.expression.walk(&mut |part| {
            place = place.max(match part {
                Expression::Variable(slot) | Expression::Bound(slot) => *line.certain.get(slot).unwrap_or(&usize::MAX),
                Expression::Apply(Operator::Call(function), _) if function.is_random() => usize::MAX,
                Expression::Exists(_) => usize::MAX,
                _ => 0,
            });
        });
        place
    }

    /// Its filters see the rows on both sides.
    fn optional(&mut self, group: &'s Group, seeds: &[Seed<'s>], outer: Outer) -> Result<Step<'s>> {
        let mut steps = match group.elements.iter().all(is_joined) {
            true => self.pipeline(group, &[], seeds, false, outer)?,
            false => vec![Step::Stored(self.stored(group, &[], seeds)?)],
        };
        for formula in &group.filters {
            steps.push(self.filter(formula, seeds)?);
        }
        Ok(Step::Optional(steps))
    }

    fn join(
        &mut self,
        run: &'s [Element],
        line: &mut Pipeline<'s>,
        seeds: &[Seed<'s>],
        is_alone: bool,
        outer: Outer,
    ) -> Result<()> {
        let mut operands = Vec::new();
        for element in run {
            match element {
                Element::Block(block) => operands.extend(self.block(*block, seeds)?.into_iter().map(Operand::Ready)),
                Element::Values(values) => operands.push(Operand::Ready(self.listed(values)?)),
                Element::Select(select) => operands.push(Operand::Ready(self.subquery(select, seeds)?)),
                Element::Union(groups) => operands.push(Operand::Union(groups)),
                _ => unreachable!("a run holds only what is joined"),
            }
        }
        let operands = operands.into_iter().map(|operand| (operand.variables(), operand)).collect();
        for (variables, operand) in connected_order(operands, |it| line.possible.contains(&it) || outer(it)) {
            let step = match operand {
                Operand::Ready(step) => step,
                Operand::Union(groups) => {
                    let is_first = is_alone && line.steps.is_empty();
                    let outer = |it| line.possible.contains(&it) || outer(it);
                    Step::Union(groups.iter().map(|it| self.group(it, seeds, is_first, &outer)).collect::<Result<_>>()?)
                }
            };
            if matches!(step, Step::Path(_)) && variables.len() == 2 {
                self.has_open_path |= !variables.iter().any(|slot| line.certain.contains_key(slot));
            }
            line.possible.extend(variables);
            line.push(step);
        }
        Ok(())
    }

    pub(super) fn listed(&mut self, values: &Values) -> Result<Step<'s>> {
        self.matched.extend(values.columns.iter().map(|&slot| (slot, false)));
        let mut table = Table::new(values.columns.clone());
        for row in &values.rows {
            table.push(row.iter().map(|cell| self.data.constant(cell.as_ref()?)))?;
        }
        Ok(Step::Join(table))
    }

    pub(super) fn bind(&mut self, formula: &'s Formula, slot: Slot, seeds: &[Seed<'s>]) -> Result<Step<'s>> {
        self.matched.insert(slot, false);
        self.formula(formula, seeds).map(|()| Step::Bind(formula, slot))
    }

    pub(super) fn filter(&mut self, formula: &'s Formula, seeds: &[Seed<'s>]) -> Result<Step<'s>> {
        self.formula(formula, seeds).map(|()| Step::Filter(formula))
    }

    /// Checks a formula, and plans the pattern of each `EXISTS` in it.
    pub(super) fn formula(&mut self, formula: &'s Formula, seeds: &[Seed<'s>]) -> Result<()> {
        self.formulas.push(formula);
        let mut parts = Vec::new();
        formula.expression.walk(&mut |part| parts.push(part));
        for part in parts {
            self.check_regex(part, formula.position)?;
            let &Expression::Exists(test) = part else { continue };
            // A variable that was mentioned before is likely to come from outside.
            let (syntax, group) = (self.syntax, &self.syntax.tests[test]);
            let outer = |slot: Slot| syntax.first_mentions[slot] < group.mentions.start;
            let steps = self.group(group, seeds, true, &outer)?;
            self.data.tests.insert(test, steps);
        }
        Ok(())
    }
}
