//! Does all the reasoning of a query, and leaves steps over tables that need none.
//!
//! A group becomes a list of steps, each of which extends or drops the rows of those before it. A group within another
//! may see the rows around it only if it does nothing but join. Any other is stored and then joined.

mod basic;
mod group;
mod order;
mod paths;
mod slips;

use std::cell::RefCell;
use std::rc::Rc;

use oxrdf::NamedNode;
use pincer_reasoner::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use self::basic::Seed;
use crate::dictionary::{Cell, Dictionary, Id};
use crate::matching::{Graph, Kind, Node};
use crate::refusal;
use crate::syntax::{Formula, PathPattern, Select, Slot, Source, Syntax, TermPattern};
use crate::table::Table;
use crate::value::Value;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    pub(crate) is_existential: bool,
    pub(crate) excludes_trivial: bool,
}

pub(crate) enum Step<'s> {
    Join(Table),
    Path(&'s PathPattern),
    Union(Vec<Vec<Step<'s>>>),
    Stored(Stored<'s>),
    Optional(Vec<Step<'s>>),
    Minus(Stored<'s>),
    Bind(&'s Formula, Slot),
    Filter(&'s Formula),
}

/// A part that is evaluated by itself when it is first needed.
pub(crate) struct Stored<'s> {
    pub(crate) body: Body<'s>,
    pub(crate) columns: &'s [Slot],
    /// The variables to which an `EXISTS` around it can give values.
    pub(crate) inputs: &'s [Slot],
    /// The last table, with the values of the inputs for which it holds.
    pub(crate) last: RefCell<Option<(Inputs, Rc<Table>)>>,
}

type Inputs = Vec<(Slot, Id)>;

pub(crate) enum Body<'s> {
    Steps(Vec<Step<'s>>),
    Select(Box<Selection<'s>>),
}

pub(crate) struct Selection<'s> {
    pub(crate) select: &'s Select,
    pub(crate) before_grouping: Vec<Step<'s>>,
    pub(crate) after_grouping: Vec<Step<'s>>,
}

/// What all the steps share.
#[derive(Default)]
pub(crate) struct Data<'s> {
    pub(crate) dictionary: Dictionary,
    /// The steps of each pattern of [`Syntax::tests`].
    pub(crate) tests: FxHashMap<usize, Vec<Step<'s>>>,
    /// The subjects and objects of each predicate that a path repeats.
    pub(crate) links: FxHashMap<&'s NamedNode, Table>,
    /// What a path of length zero between two variables matches.
    pub(crate) nodes: Vec<Id>,
    /// What no variable takes at the end of a path.
    pub(crate) excluded: Vec<Id>,
    /// The variables that can stand for data values.
    by_value: FxHashSet<Slot>,
}

impl Data<'_> {
    /// Two values of a variable join if they have one key. Data values do so however they are spelled.
    pub(crate) fn key(&self, slot: Slot, id: Id) -> Id {
        if self.by_value.contains(&slot) { self.dictionary.canonical(id) } else { id }
    }

    pub(crate) fn constant(&self, term: &TermPattern) -> Cell {
        term.constant().map(|term| self.dictionary.id(Value::new(term)))
    }
}

pub(crate) struct Plan<'s> {
    pub(crate) root: Selection<'s>,
    pub(crate) data: Data<'s>,
    pub(crate) warnings: Vec<String>,
}

struct Planner<'s, 'g> {
    graph: Graph<'g>,
    syntax: &'s Syntax,
    source: Source<'s>,
    options: Options,
    data: Data<'s>,
    ids: FxHashMap<Node, Id>,
    /// Whether some path may be searched with neither end known.
    has_open_path: bool,
    /// Whether only patterns give values to a variable, so that it takes only what the ontology has.
    matched: FxHashMap<Slot, bool>,
    formulas: Vec<&'s Formula>,
}

pub(crate) fn plan<'s>(graph: Graph, syntax: &'s Syntax, source: Source<'s>, options: Options) -> Result<Plan<'s>> {
    if let Some(position) = syntax.blank_end.filter(|_| options.is_existential) {
        return Err(source.locate(refusal("a path cannot end at an unnamed thing"), position));
    }
    let (mut data, ids, matched, formulas): (Data, _, _, _) = Default::default();
    let takes_values = |predicate: &TermPattern| match predicate {
        TermPattern::NamedNode(name) => {
            graph.is(name.as_str(), &[Kind::Data]) || predicate.reserved().is_some_and(|word| word == "owl:hasValue")
        }
        _ => true,
    };
    let triples = syntax.blocks.iter().flat_map(|block| &block.triples);
    data.by_value = triples.filter(|it| takes_values(&it.predicate)).filter_map(|it| it.object.slot()).collect();
    let mut planner = Planner { graph, syntax, source, options, data, ids, has_open_path: false, matched, formulas };
    let root = planner.selection(&syntax.select, &[])?;
    planner.list_nodes()?;
    Ok(Plan { root, warnings: planner.warnings(), data: planner.data })
}

impl<'s> Planner<'s, '_> {
    fn id(&mut self, node: Node) -> Id {
        let value = || Value::new(node.term(self.graph.session.terms()));
        *self.ids.entry(node).or_insert_with(|| self.data.dictionary.id(value()))
    }

    /// Seeds pass into a subquery only for variables whose values it neither counts nor ranks.
    fn selection(&mut self, select: &'s Select, outer: &[Seed<'s>]) -> Result<Selection<'s>> {
        let is_whole = select.limit.is_none() && select.offset == 0;
        let mut seeds = Seed::narrow(outer, |slot| is_whole && select.columns.contains(&slot));
        seeds.extend(select.values.iter().map(Seed::new));
        let is_kept = |slot| select.keys.as_ref().is_none_or(|keys| keys.iter().any(|key| key.1 == slot));
        let mut before_grouping = self.group(&select.pattern, &Seed::narrow(&seeds, is_kept), true, &|_| false)?;
        for (formula, slot) in select.keys.iter().flatten().filter(|(formula, slot)| !formula.is_variable(*slot)) {
            before_grouping.push(self.bind(formula, *slot, &[])?);
        }
        let mut after_grouping = Vec::new();
        for formula in &select.having {
            after_grouping.push(self.filter(formula, &[])?);
        }
        after_grouping.extend(select.values.as_ref().map(|values| self.listed(values)).transpose()?);
        for (formula, slot) in &select.computed {
            after_grouping.push(self.bind(formula, *slot, &[])?);
        }
        let arguments = select.aggregates.iter().filter_map(|aggregate| aggregate.argument.as_ref());
        for formula in arguments.chain(select.order.iter().map(|key| &key.0)) {
            self.formula(formula, &[])?;
        }
        Ok(Selection { select, before_grouping, after_grouping })
    }
}
