//! Finds the named classes below an expression.
//!
//! Where Horn rules recognise the expression, they do so in the existing contexts. Otherwise the question is which
//! classes share no instance with its complement, the *host*. That starts from the rules that can make anything
//! disjoint.

use pincer_owl::{Class, ClassId, Terms};

use super::Hybrid;
use super::queries::{Verdict, judge, judge_emptiness};
use super::search::Search;
use crate::lists::take_out;
use crate::normalize::{Atom, Goal};
use crate::saturation::{Glance, Graph, Strategy};
use crate::{NodeId, Result, Taxonomy};

impl Hybrid {
    /// The satisfiable named classes that `class` subsumes, `owl:Thing` too if it is one. `above` has some that subsume
    /// it.
    pub(crate) fn subclasses(
        &mut self,
        terms: &mut Terms,
        taxonomy: &Taxonomy<ClassId>,
        class: ClassId,
        above: &[ClassId],
    ) -> Result<Vec<ClassId>> {
        let search = self.search_below(terms, taxonomy, class, above)?;
        if let Some(loner) = self.answers.overlaps.take_loner() {
            let complement = terms.class(Class::Not(taxonomy.members(loner)[0]));
            self.search_below(terms, taxonomy, complement, &[])?;
        }
        Ok(search.with(Verdict::Yes).flat_map(|node| taxonomy.members(node)).copied().collect())
    }

    /// Leaves no node open.
    fn search_below<'a>(
        &mut self,
        terms: &mut Terms,
        taxonomy: &'a Taxonomy<ClassId>,
        class: ClassId,
        above: &[ClassId],
    ) -> Result<Search<'a>> {
        let mut search = Search::new(taxonomy, above);
        let named_host = if let Class::Not(named) = terms[class] { taxonomy.node_of(named) } else { None };
        let named_host = named_host.filter(|&node| node != NodeId::BOTTOM && self.answers.unfinished.is_none());
        named_host.into_iter().for_each(|host| self.answers.overlaps.recall(host, &mut search));
        self.bound_subclasses(terms, class, named_host, &mut search)?;
        let host = terms.class(Class::Not(class));
        // A model for one class settles all above it, so the lowest go first.
        while let lowest @ [_, ..] = &search.lowest_open()[..] {
            let pairs: Vec<Vec<ClassId>> = search.leaders(lowest).into_iter().map(|it| vec![it, host]).collect();
            let do_meet = self.tableau(terms)?.have_common_instances(terms, &pairs)?;
            search.settle_all(lowest, do_meet.into_iter().map(|meet| if meet { Verdict::No } else { Verdict::Yes }));
        }
        named_host.into_iter().for_each(|host| self.answers.overlaps.note_answer(host, &search));
        Ok(search)
    }

    fn bound_subclasses(
        &mut self,
        terms: &Terms,
        class: ClassId,
        named_host: Option<NodeId>,
        search: &mut Search,
    ) -> Result<()> {
        let open: Vec<NodeId> = search.with(Verdict::Open).collect();
        if open.is_empty() {
            return Ok(());
        }
        let strategy = self.strategy_for_questions(terms)?;
        self.with_graph(terms, |this, graph| {
            let atoms = graph.atoms_of(&search.leaders(&open));
            let contexts = graph.saturate_all(&atoms)?;
            let (mut graph, goal) = graph.query(terms, |normalizer| normalizer.goal(class))?;
            let host = match goal {
                Goal::Excludes(host) => host,
                Goal::Has(goal) => {
                    return judge(&mut graph, &contexts, goal, |_| true, strategy, false)
                        .map(|verdicts| search.settle_all(&open, verdicts));
                }
            };
            let harmful = if named_host.is_some() { &mut this.answers.harmful } else { &mut None };
            let harmful = harmful.get_or_insert_with(|| graph.program().leading_to_clashes());
            let is_harmless =
                |atom: Atom| atom != Atom::BOTTOM && harmful.as_ref().is_some_and(|it| !it.contains(atom.index()));
            let own = graph.saturate_all(&[host])?[0];
            let mut glance = Glance::new(&graph, own);
            for ((node, atom), context) in open.into_iter().zip(atoms).zip(contexts) {
                if is_harmless(host) && is_harmless(atom) {
                    search.settle(node, Verdict::No);
                } else if search.is_open(node) && !glance.admit(context) {
                    search.settle(node, Verdict::Yes);
                }
                glance.reset();
            }
            if let Some(host) = named_host.filter(|_| this.expects_more_questions()) {
                this.meet_in_groups(terms, &mut graph, host, search, &strategy)?;
            }
            try_pairs(&mut graph, host, search, &strategy)
        })
    }

    pub(super) fn expects_more_questions(&self) -> bool {
        self.answers.overlaps.questions_answered() >= self.tuning.many_questions
    }
}

/// Gives each open node a context together with the host: first the lowest, and then what those have left open.
fn try_pairs(graph: &mut Graph, host: Atom, search: &mut Search, strategy: &Strategy) -> Result<()> {
    let (lowest, mut higher) = (search.lowest_open(), Vec::from_iter(search.with(Verdict::Open)));
    take_out(&mut higher, &lowest);
    for mut nodes in [lowest, higher] {
        nodes.retain(|&node| search.is_open(node));
        if !nodes.is_empty() {
            let atoms = graph.atoms_of(&search.leaders(&nodes));
            let pairs = graph.saturate_together(atoms.into_iter().map(|atom| vec![atom, host]).collect())?;
            search.settle_all(&nodes, judge_emptiness(graph, &pairs, strategy.clone())?);
        }
    }
    Ok(())
}
