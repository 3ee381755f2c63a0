//! Questions about classes and class expressions.

use std::sync::Arc;

use pincer_owl::{Class, ClassId};

use super::placement::{Direction, Placement};
use super::{Depth, Groups, Session};
use crate::fresh::Build;
use crate::{NodeId, Result, Taxonomy};

/// How many expressions' placements are kept.
const MOST_PLACEMENTS: usize = 1 << 14;

impl Session {
    /// Whether the class can have an instance.
    pub fn is_satisfiable(&mut self, class: ClassId) -> Result<bool> {
        self.ask_about(class, |this| match this.known_node(class) {
            Some(node) => Ok(node != NodeId::BOTTOM),
            None => this.hybrid.is_satisfiable(&mut this.terms, class),
        })
    }

    /// The hierarchy of all named classes.
    pub fn class_taxonomy(&mut self) -> Result<Arc<Taxonomy<ClassId>>> {
        self.ask(|this| match &this.answers.classes {
            Some(taxonomy) => Ok(Arc::clone(taxonomy)),
            None => Ok(Arc::clone(this.answers.classes.insert(this.hybrid.taxonomy(&mut this.terms)?))),
        })
    }

    /// The named classes equivalent to `class`, itself included if it is named.
    pub fn equivalent_classes(&mut self, class: ClassId) -> Result<Vec<ClassId>> {
        self.ask_about(class, |this| match this.place(class)? {
            Placement::At(node) => Ok(this.class_taxonomy()?.members(node).to_vec()),
            Placement::Between(..) => Ok(Vec::from_iter(this.is_named(class).then_some(class))),
        })
    }

    /// The named classes strictly above.
    pub fn superclasses(&mut self, class: ClassId, depth: Depth) -> Result<Groups<ClassId>> {
        self.ask_about(class, |this| this.related_classes(class, Direction::Up, depth))
    }

    /// The named classes strictly below.
    pub fn subclasses(&mut self, class: ClassId, depth: Depth) -> Result<Groups<ClassId>> {
        self.ask_about(class, |this| this.related_classes(class, Direction::Down, depth))
    }

    /// The named classes that share no instance with `class`.
    pub fn disjoint_classes(&mut self, class: ClassId) -> Result<Groups<ClassId>> {
        self.ask_about(class, |this| {
            let (taxonomy, complement) = (this.class_taxonomy()?, this.terms.not(class));
            let below = this.hybrid.subclasses(&mut this.terms, &taxonomy, complement, &[])?;
            Ok(taxonomy.groups(below.into_iter().filter_map(|it| taxonomy.node_of(it)).chain([NodeId::BOTTOM])))
        })
    }

    fn related_classes(&mut self, class: ClassId, direction: Direction, depth: Depth) -> Result<Groups<ClassId>> {
        let (taxonomy, first) = (self.class_taxonomy()?, self.neighbours(class, direction)?);
        Ok(taxonomy.groups(taxonomy.onwards(&first, direction, depth)))
    }

    /// The classes equivalent to `class` if there are any, or else its neighbours; and at any depth, those beyond.
    pub(super) fn classes_from(
        &mut self,
        class: ClassId,
        direction: Direction,
        depth: Depth,
    ) -> Result<Groups<ClassId>> {
        let Placement::At(node) = self.place(class)? else { return self.related_classes(class, direction, depth) };
        let taxonomy = self.class_taxonomy()?;
        Ok(taxonomy.groups(taxonomy.onwards(&[node], direction, depth)))
    }

    /// The nodes directly above or below.
    pub(super) fn neighbours(&mut self, class: ClassId, direction: Direction) -> Result<Vec<NodeId>> {
        let taxonomy = self.class_taxonomy()?;
        Ok(match self.place(class)? {
            Placement::At(node) => taxonomy.next(node, direction).to_vec(),
            Placement::Between(parents, _) if direction == Direction::Up => parents,
            Placement::Between(_, Some(children)) => children,
            Placement::Between(parents, None) => {
                let above: Vec<ClassId> = parents.iter().map(|&parent| taxonomy.members(parent)[0]).collect();
                let below = self.hybrid.subclasses(&mut self.terms, &taxonomy, class, &above)?;
                let children = taxonomy.nearest(below, direction);
                debug_assert!(children.iter().all(|child| !parents.contains(child)), "a class is above and below");
                self.answers.placements.insert(class, Placement::Between(parents, Some(children.clone())));
                children
            }
        })
    }

    fn place(&mut self, class: ClassId) -> Result<Placement> {
        let taxonomy = self.class_taxonomy()?;
        if self.is_named(class) {
            let fresh = || Placement::Between(vec![NodeId::TOP], Some(vec![NodeId::BOTTOM]));
            return Ok(taxonomy.node_of(class).map_or_else(fresh, Placement::At));
        }
        if let Some(placement) = self.answers.placements.get(&class) {
            return Ok(placement.clone());
        }
        let placement = match self.hybrid.superclasses(&mut self.terms, class)? {
            None => Placement::At(NodeId::BOTTOM),
            Some(subsumers) => match taxonomy.nearest(subsumers, Direction::Up)[..] {
                // An equivalent class would be the only one directly above.
                [only] if self.is_subclass(taxonomy.members(only)[0], class)? => Placement::At(only),
                ref parents => Placement::Between(parents.to_vec(), None),
            },
        };
        if self.answers.placements.len() >= MOST_PLACEMENTS {
            self.answers.placements.clear();
        }
        self.answers.placements.insert(class, placement.clone());
        Ok(placement)
    }

    pub(super) fn is_subclass(&mut self, sub: ClassId, sup: ClassId) -> Result<bool> {
        if let (Some(taxonomy), Some(sub), Some(sup)) =
            (&self.answers.classes, self.known_node(sub), self.known_node(sup))
        {
            let is_proved = sub == sup || sub == NodeId::BOTTOM || taxonomy.ancestors(sub).contains(&sup);
            if is_proved || self.unfinished().is_none() {
                return Ok(is_proved);
            }
        }
        let difference = if sup == ClassId::NOTHING { sub } else { self.terms.minus(sub, sup) };
        Ok(!self.hybrid.is_satisfiable(&mut self.terms, difference)?)
    }

    /// The node that `class` is equivalent to, if that is known already.
    pub(super) fn known_node(&self, class: ClassId) -> Option<NodeId> {
        match self.answers.placements.get(&class) {
            Some(&Placement::At(node)) => Some(node),
            _ => self.answers.classes.as_ref()?.node_of(class),
        }
    }

    pub(super) fn is_named(&self, class: ClassId) -> bool {
        matches!(self.terms[class], Class::Named(_))
    }
}
