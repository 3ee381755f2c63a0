//! Which chains can stay, and which properties they make non-simple.
//!
//! Inverses do not matter here, so the graph is over named properties. It has an edge from each sub-property, and
//! from each link of a chain, to the super-property. The role box is regular if no cycle runs through a link that is
//! not one of the chain's permitted ends.

use fixedbitset::FixedBitSet;
use pincer_owl::{Axiom, ObjectPropertyId, Part, Role, Terms, render};
use rustc_hash::FxHashMap;

use crate::roles::{Roles, inclusions};

#[derive(Default)]
pub(super) struct RoleBox {
    /// With the reason.
    pub(super) irregular: FxHashMap<Axiom, String>,
    /// For each property that is not simple, the composite property below it, and what makes that composite.
    causes: FxHashMap<ObjectPropertyId, (ObjectPropertyId, usize)>,
    cause_texts: Vec<String>,
}

/// Whether the axiom is an inclusion in the top property.
pub(super) fn is_tautology(axiom: &Axiom) -> bool {
    matches!(axiom, Axiom::SubObjectPropertyOf(_, sup) | Axiom::SubPropertyChainOf(_, sup) if sup.property() == ObjectPropertyId::TOP)
}

impl RoleBox {
    pub(super) fn new(terms: &Terms, axioms: &[&Axiom]) -> Self {
        let mut graph = Graph { above: vec![Vec::new(); terms.object_property_count()] };
        let (mut plain, mut chains, mut tautologies) = (Vec::new(), Vec::new(), Vec::new());
        for &axiom in axioms {
            let mut chain = None;
            inclusions(axiom, |links, sup| match links {
                _ if is_tautology(axiom) => {}
                [sub] => graph.above[sub.property().index()].push(sup.property()),
                _ => chain = Some((links.to_vec(), sup)),
            });
            match chain {
                Some((links, sup)) => chains.push((links.len(), render::functional(terms, axiom), axiom, links, sup)),
                None if is_tautology(axiom) => tautologies.push(axiom),
                None => plain.push(axiom),
            }
        }
        // The engines take the top property as an ordinary one, for which an inclusion could close a cycle.
        let mut this = Self::default();
        let leads_from_top = |axiom: &&Axiom| !is_tautology(axiom) && mentions_top(axiom);
        let is_top_used = axioms.iter().any(leads_from_top);
        tautologies.retain(|axiom| is_top_used || matches!(axiom, Axiom::SubPropertyChainOf(..)));
        this.irregular.extend(tautologies.into_iter().map(|axiom| (axiom.clone(), String::new())));

        let hierarchy = Graph { above: graph.above.clone() };
        this.add_composite(&hierarchy, ObjectPropertyId::TOP, "relates all pairs".into());
        if chains.is_empty() {
            return this;
        }
        let roles = Roles::new(terms, plain);
        chains.sort_unstable_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        for (_, _, axiom, links, sup) in chains {
            let inner = inner_links(&roles, &links, sup);
            let above = if inner.is_empty() { FixedBitSet::new() } else { graph.reach(sup.property()) };
            if let Some(link) = inner.iter().find(|link| above.contains(link.property().index())) {
                let [link, sup] = [link, &sup].map(|role| render::brief(terms, Part::Role(role.property().role())));
                let reason = match link == sup {
                    true => format!("the chain is not regular: {sup} may stand in it only once, at one end"),
                    false => {
                        format!("the chain is not regular: it builds {sup} from {link}, which is built from {sup}")
                    }
                };
                this.irregular.insert(axiom.clone(), reason);
            } else {
                inner.iter().for_each(|link| graph.above[link.property().index()].push(sup.property()));
                this.add_composite(
                    &hierarchy,
                    sup.property(),
                    format!("is composite by {}", render::brief(terms, axiom)),
                );
            }
        }
        this
    }

    fn add_composite(&mut self, hierarchy: &Graph, composite: ObjectPropertyId, text: String) {
        if self.causes.get(&composite).is_none_or(|&(below, _)| below != composite) {
            let cause = (composite, self.cause_texts.len());
            self.cause_texts.push(text);
            for above in hierarchy.reach(composite).ones() {
                self.causes.entry(ObjectPropertyId::from_index(above)).or_insert(cause);
            }
            self.causes.insert(composite, cause);
        }
    }

    #[inline]
    pub(super) fn is_simple(&self, role: Role) -> bool {
        !self.causes.contains_key(&role.property())
    }

    /// Why `role` is not simple, if it is not.
    pub(super) fn flaw(&self, terms: &Terms, role: Role) -> Option<String> {
        let &(composite, text) = self.causes.get(&role.property())?;
        let [name, below] =
            [role.property(), composite].map(|property| render::brief(terms, Part::Role(property.role())));
        let subject = if composite == role.property() { "it".into() } else { format!("its sub-property {below}") };
        Some(format!("{name} must be simple here, but {subject} {}", self.cause_texts[text]))
    }
}

fn mentions_top(axiom: &Axiom) -> bool {
    let mut is_found = false;
    axiom.operands(|part| is_found |= matches!(part, Part::Role(role) if role.property() == ObjectPropertyId::TOP));
    is_found
}

/// The links that must lie strictly below `sup`.
fn inner_links<'a>(roles: &Roles, links: &'a [Role], sup: Role) -> &'a [Role] {
    let is_same = |link: &Role| roles.is_sub(*link, sup) && roles.is_sub(sup, *link);
    match links {
        [first, second] if is_same(first) && is_same(second) => &[],
        [first, rest @ ..] if is_same(first) => rest,
        [rest @ .., last] if is_same(last) => rest,
        all => all,
    }
}

struct Graph {
    above: Vec<Vec<ObjectPropertyId>>,
}

impl Graph {
    /// With `start` itself.
    fn reach(&self, start: ObjectPropertyId) -> FixedBitSet {
        let mut seen = FixedBitSet::with_capacity(self.above.len());
        let mut pending = vec![start];
        while let Some(property) = pending.pop() {
            if !seen.put(property.index()) {
                pending.extend(&self.above[property.index()]);
            }
        }
        seen
    }
}
