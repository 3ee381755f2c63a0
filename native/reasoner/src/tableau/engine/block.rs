//! Blocking: a node need not be expanded if a copy of another, with its subtree, can take its place.
//!
//! The blocker's label must include the node's, and the copy must fit under the node's parent. Nodes with equal labels,
//! equal parents' labels and equal edges have equal keys and always pass, which ends every path. This refines the
//! anywhere blocking of Motik, Shearer and Horrocks, *Hypertableau Reasoning for Description Logics*.
//!
//! The copy may say something of its parent that the parent lacks. The node then *adopts* that `∀`: as a consequence if
//! the blocker derived it from facts that both have, and otherwise as a choice. So a subtree is built once for each
//! key, as a context is in the saturation, and is unfolded again only along the path of a clash.
//!
//! Labels grow, so blocks are checked again before the graph is called a model.

use smallvec::SmallVec;

use super::count::may_count;
use super::graph::{Change, Fate, Node};
use super::reasons::Cell;
use super::{Engine, NodeId, Reason, Step, Task};
use crate::lists::sort_unique;
use crate::tableau::program::{Action, Concept, Link, Program};

/// The links from a node to its parent.
type Up = SmallVec<[Link; 4]>;

/// What a node has to adopt, each with its reason unless it needs a choice.
type Adoptions = Vec<(Concept, Option<Reason>)>;

/// Whether the node's parent bears on its cardinalities.
fn minds_parent(node: &Node) -> bool {
    node.state.leans_on_parent || node.has_ledger() || !node.limits.is_empty()
}

impl Engine {
    /// Blocks a node for which no blocker was ever sought, if it can. Returns whether it did.
    pub(super) fn block_if_new(&mut self, program: &Program, node: NodeId) -> Step<bool> {
        Ok(self.graph[node].rank == 0 && self.block_if_changed(program, node)?)
    }

    /// Before a node gets a successor: blocks it or an ancestor, if it can. Returns whether it did.
    pub(super) fn block_path(&mut self, program: &Program, node: NodeId) -> Step<bool> {
        let mut next = node;
        while let Some(parent) = self.graph[next].state.parent {
            if self.block_if_changed(program, next)? {
                return Ok(true);
            }
            next = parent;
            self.work.add(1);
        }
        Ok(false)
    }

    /// Notes that a blocker is sought for the node as it is now. Returns whether it can have one, and has changed.
    pub(super) fn renew_search_for_blocker(&mut self, node: NodeId) -> bool {
        let entry = &self.graph[node];
        let Some(parent) = entry.state.parent.filter(|_| !entry.is_data) else { return false };
        let size = entry.label.len() + self.graph[parent].label.len() + 1;
        let has_changed = entry.sought_at != size;
        if has_changed {
            self.graph.set_sought_at(node, size);
        }
        has_changed
    }

    fn block_if_changed(&mut self, program: &Program, node: NodeId) -> Step<bool> {
        if !self.renew_search_for_blocker(node) {
            return Ok(false);
        }
        let Some((blocker, adoptions)) = self.find_blocker(program, node) else {
            self.graph.list(node);
            return Ok(false);
        };
        let mut pending: Vec<NodeId> = self.graph.children(node).collect();
        while let Some(below) = pending.pop() {
            if !self.graph[below].state.is_hidden {
                self.graph.state(below).is_hidden = true;
                pending.extend(self.graph.children(below));
            }
        }
        self.block(node, blocker, adoptions).map(|()| true)
    }

    fn block(&mut self, node: NodeId, blocker: NodeId, adoptions: Adoptions) -> Step {
        if self.graph[node].state.fate != Fate::Blocked(blocker) {
            self.graph.state(node).fate = Fate::Blocked(blocker);
            self.graph.change(blocker, Change::Blocks).blocked.push(node);
        }
        for (concept, reason) in adoptions {
            match reason {
                Some(reason) => self.add_both(node, concept, reason, self.graph[node].reason)?,
                None => self.agenda.new_tasks.push(Task::Adopt(node, concept)),
            }
        }
        Ok(())
    }

    fn find_blocker(&mut self, program: &Program, node: NodeId) -> Option<(NodeId, Adoptions)> {
        while let Some(blocker) = self.agenda.to_relist.pop() {
            self.graph.list(blocker);
        }
        let (graph, entry) = (&self.graph, &self.graph[node]);
        let may_block = |other: &NodeId| graph[*other].is_active() && *other != node;
        let candidates: SmallVec<[NodeId; 16]> = if program.tuning.anywhere_blocking {
            let alike = graph.blockers_by_key.get(&entry.key).into_iter().flatten();
            let latest = graph.blockers_by_origin.get(&entry.origin).into_iter().flatten().rev();
            let wider = latest.take(program.tuning.most_blockers_scanned).filter(|&&it| graph[it].key != entry.key);
            alike.filter(|&&it| graph[it].key == entry.key).chain(wider).copied().filter(may_block).collect()
        } else {
            std::iter::successors(entry.state.parent, |&below| graph[below].state.parent).collect()
        };
        self.work.add(candidates.len());
        candidates.into_iter().find_map(|blocker| Some((blocker, self.adoptions(program, blocker, node)?)))
    }

    /// What the node must adopt for the blocker to block it; `None` if that cannot be.
    fn adoptions(&mut self, program: &Program, blocker: NodeId, node: NodeId) -> Option<Adoptions> {
        let up = self.fit(program, blocker, node)?;
        let (own, copy) = (&self.graph[node], &self.graph[blocker]);
        let above = &self.graph[own.state.parent?];
        self.work.add((own.label.len() + copy.steps.len()) / 4);
        let mut adoptions = Adoptions::new();
        let is_loose = self.graph.len() - self.agenda.cursor.older_nodes > program.tuning.most_nodes_exact;
        for step in &copy.steps {
            if !up.iter().any(|&edge| program.links.is_sub(edge, step.link)) || above.label.holds(step.concept) {
                continue;
            }
            let Cell::Fact((_, concept), _) = self.reasons.cell(step.reason) else { return None };
            if own.label.has(concept) || adoptions.last().is_some_and(|last| last.0 == concept) {
                continue;
            }
            let (is_shared, most) = (|other: Concept| own.label.holds(other), program.tuning.longest_derivation);
            let premises = self.reasons.trace_to(&[step.reason], (blocker, copy.reason), is_shared, most);
            let may_choose =
                || (own.key == copy.key || is_loose) && own.knows(!concept).or(above.knows(!step.concept)).is_none();
            if premises.is_none() && !may_choose() {
                return None;
            }
            self.work.add(16);
            let reason = premises.map(|all| self.reasons.all(all.into_iter().filter_map(|it| own.knows(it))));
            adoptions.push((concept, reason));
        }
        Some(adoptions)
    }

    /// The node's links to its parent, if a copy of the blocker fits there but for its `∀`.
    fn fit(&self, program: &Program, blocker: NodeId, node: NodeId) -> Option<Up> {
        let (graph, links) = (&self.graph, &program.links);
        let (own, copy) = (&graph[node], &graph[blocker]);
        let (parent, old_parent) = (own.state.parent?, copy.state.parent?);
        // A node is ranked before it has children, so no node is blocked from below.
        if copy.rank == 0
            || own.rank != 0 && own.rank <= copy.rank
            || !copy.is_active()
            || own.label.len() > copy.label.len()
            || !own.label.entries().iter().rev().all(|entry| copy.label.has(entry.0))
        {
            return None;
        }
        let up: Up = graph.edges_between(node, parent).map(|edge| edge.link).collect();
        let old_up: Up = graph.edges_between(blocker, old_parent).map(|edge| edge.link).collect();
        let along = |edges: &[Link], link: Link| edges.iter().any(|&edge| links.is_sub(edge, link));
        let (above, old_above) = (&graph[parent], &graph[old_parent]);
        let may_lean = copy.state.leans_on_parent || copy.has_ledger();

        // The copy counts for the parent only if the node did.
        let is_wider = || copy.label.entries().iter().any(|it| program[it.0].is_counted && !own.label.has(it.0));
        let limits = if above.limits.len() < copy.label.len() || is_wider() { &above.limits[..] } else { &[] };
        let fits = limits.iter().all(|limit| match program[limit.concept].action {
                Action::AtMost(bound, trigger) if along(&up, bound.link.inverse()) => {
                    may_count(own, bound, trigger) || !may_count(copy, bound, trigger)
                }
                _ => true,
            })
            // The new parent counts for the copy only if the old one did.
            && copy.limits.iter().all(|limit| match program[limit.concept].action {
                Action::AtMost(bound, trigger) if along(&up, bound.link) && may_count(above, bound, trigger) => {
                    along(&old_up, bound.link) && may_count(old_above, bound, trigger)
                }
                _ => true,
            })
            // The new parent is a witness wherever the old one may have been.
            && (!may_lean && !old_above.is_root() || copy.demands.iter().all(|&demand| match program[demand].action {
                Action::AtLeast(bound) if may_lean && along(&old_up, bound.link) && old_above.label.holds(bound.filler) => {
                    along(&up, bound.link) && above.label.holds(bound.filler)
                }
                Action::Reach(link, nominal) if parent != old_parent && along(&old_up, link) => {
                    !old_above.label.has(program.nominals[nominal.index()].concept)
                }
                Action::Reach(link, _) => parent != old_parent || !along(&old_up, link) || along(&up, link),
                _ => true,
            }))
            // The copy has no second edge to its new parent.
            && (parent == old_parent || !above.is_root() || graph.edges_between(blocker, parent).next().is_none());
        fits.then_some(up)
    }

    /// The blocked nodes that changes since the last check may concern, in order.
    fn suspects(&self) -> Vec<NodeId> {
        let graph = &self.graph;
        let matters = |change: Change| {
            matches!(change, Change::Fact | Change::Passive | Change::Edge | Change::State | Change::Record)
        };
        let recent = graph.trail[self.agenda.cursor.validated..].iter().filter(|entry| matters(entry.0));
        let mut changed: Vec<(NodeId, bool)> = recent.map(|&(change, node)| (node, change == Change::Edge)).collect();
        changed.dedup();
        changed.sort_unstable();
        changed.dedup_by_key(|entry| entry.0);
        let blocked_by = |node: NodeId| {
            graph[node].blocked.iter().copied().filter(move |&other| graph[other].state.fate == Fate::Blocked(node))
        };
        let mut suspects = Vec::new();
        for (node, has_only_new_edges) in changed {
            suspects.extend(blocked_by(node).chain([node]));
            let is_strict = graph[node].is_root() || !graph[node].limits.is_empty();
            for child in graph.children(node).take(if has_only_new_edges { 0 } else { usize::MAX }) {
                match graph[child].state.fate {
                    Fate::Blocked(blocker) if is_strict || minds_parent(&graph[blocker]) => suspects.push(child),
                    Fate::Open if is_strict || minds_parent(&graph[child]) => suspects.extend(blocked_by(child)),
                    _ => {}
                }
            }
        }
        suspects.retain(|&node| matches!(graph[node].state.fate, Fate::Blocked(_)));
        sort_unique(&mut suspects);
        suspects
    }

    /// Checks the blocks that may have broken. Returns whether that has left work which needs no choice.
    pub(super) fn validate_blocks(&mut self, program: &Program) -> Step<bool> {
        let suspects = self.suspects();
        self.work.add((self.graph.trail.len() - self.agenda.cursor.validated) / 8);
        self.agenda.cursor.validated = self.graph.trail.len();
        let mut has_revealed = false;
        for node in suspects {
            self.work.spend(1)?;
            let state = self.graph[node].state;
            let (Fate::Blocked(blocker), false) = (state.fate, state.is_hidden) else { continue };
            let kept = self.adoptions(program, blocker, node).map(|adoptions| (blocker, adoptions));
            if let Some((blocker, adoptions)) = kept.or_else(|| self.find_blocker(program, node)) {
                self.block(node, blocker, adoptions)?;
            } else {
                self.unblock(program, node);
                has_revealed = true;
            }
        }
        let has_work = has_revealed || !self.agenda.to_propagate.is_empty();
        if !has_work {
            self.agenda.cursor.validated = self.graph.trail.len();
        }
        Ok(has_work)
    }

    pub(super) fn unblock(&mut self, program: &Program, node: NodeId) {
        self.graph.state(node).fate = Fate::Open;
        self.graph.list(node);
        self.reveal(program, node);
    }

    /// Resumes a node that has become active, and the descendants that it hid.
    pub(super) fn reveal(&mut self, program: &Program, top: NodeId) {
        let mut pending = vec![top];
        while let Some(node) = pending.pop() {
            self.resume(program, node);
            for child in self.graph.children(node).collect::<SmallVec<[NodeId; 8]>>() {
                if self.graph[child].state.is_hidden {
                    self.graph.state(child).is_hidden = false;
                    pending.extend(self.graph[child].is_active().then_some(child));
                }
            }
        }
    }

    /// Whether the block is valid as it stands.
    #[cfg(test)]
    pub(super) fn is_blocked_by(&self, program: &Program, blocker: NodeId, node: NodeId) -> bool {
        let is_heard = |up: Up| {
            let above = &self.graph[self.graph[node].state.parent.unwrap()];
            let sent =
                self.graph[blocker].steps.iter().filter(|it| up.iter().any(|&up| program.links.is_sub(up, it.link)));
            sent.into_iter().all(|step| above.label.holds(step.concept))
        };
        self.fit(program, blocker, node).is_some_and(is_heard)
    }
}
