//! Tells the empty classes that are empty only because another is from the roots.

use pincer_owl::{Axiom, Class, ClassId, Role, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{NodeId, Taxonomy};

/// A class that can have no instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EmptyClass {
    pub class: ClassId,
    /// An empty class of which each instance of `class` is told to need an instance. A root has none.
    pub cause: Option<ClassId>,
}

/// What axioms say must exist with an instance of a class, or with an edge of a property.
#[derive(Default)]
struct Needs {
    of_class: FxHashMap<ClassId, Vec<ClassId>>,
    of_role: FxHashMap<Role, Vec<ClassId>>,
}

impl Needs {
    fn new(axioms: &[Axiom], is_empty: impl Fn(ClassId) -> bool) -> Self {
        let mut needs = Self::default();
        let mut need = |class: ClassId, needed: &[ClassId]| {
            if is_empty(class) {
                needs.of_class.entry(class).or_default().extend(needed);
            }
        };
        for axiom in axioms {
            match *axiom {
                Axiom::SubClassOf(sub, sup) => need(sub, &[sup]),
                Axiom::EquivalentClasses(ref classes) => classes.iter().for_each(|&class| need(class, classes)),
                Axiom::DisjointUnion(whole, ref parts) => parts.iter().for_each(|&part| need(part, &[whole])),
                Axiom::ObjectPropertyDomain(role, class) | Axiom::ObjectPropertyRange(role, class) => {
                    needs.of_role.entry(role.property().role()).or_default().push(class);
                }
                _ => {}
            }
        }
        needs
    }

    /// The other empty classes that an instance of `class` needs.
    fn causes(&self, terms: &Terms, class: ClassId, is_empty: impl Fn(ClassId) -> bool) -> Vec<ClassId> {
        let mut pending = self.of_class.get(&class).cloned().unwrap_or_default();
        let (mut seen, mut causes) = (FxHashSet::from_iter([class]), Vec::new());
        while let Some(needed) = pending.pop() {
            let role = match terms[needed] {
                _ if !seen.insert(needed) => continue,
                Class::Some(role, filler) | Class::Min(1.., role, filler) | Class::Exact(1.., role, filler) => {
                    pending.push(filler);
                    role
                }
                Class::HasValue(role, _) | Class::HasSelf(role) => role,
                Class::And(ref operands) => {
                    pending.extend(operands);
                    continue;
                }
                _ => {
                    causes.extend(is_empty(needed).then_some(needed));
                    continue;
                }
            };
            pending.extend(self.of_role.get(&role.property().role()).into_iter().flatten());
        }
        causes
    }
}

/// Roots first, and every other class after its cause. Where classes need each other, one of them is a root.
pub(super) fn by_cause(terms: &Terms, axioms: &[Axiom], taxonomy: &Taxonomy<ClassId>) -> Vec<EmptyClass> {
    let is_empty = |class| class != ClassId::NOTHING && taxonomy.node_of(class) == Some(NodeId::BOTTOM);
    let empty: Vec<ClassId> =
        taxonomy.members(NodeId::BOTTOM).iter().copied().filter(|&class| is_empty(class)).collect();
    let needs = Needs::new(axioms, is_empty);
    let causes: FxHashMap<ClassId, Vec<ClassId>> =
        empty.iter().map(|&class| (class, needs.causes(terms, class, is_empty))).collect();
    let mut effects: FxHashMap<ClassId, Vec<ClassId>> = FxHashMap::default();
    for &class in &empty {
        causes[&class].iter().for_each(|&cause| effects.entry(cause).or_default().push(class));
    }
    let (mut listed, mut is_listed) = (Vec::new(), FxHashSet::default());
    for &class in empty.iter().filter(|class| causes[class].is_empty()).chain(&empty) {
        if is_listed.contains(&class) {
            continue;
        }
        // Causes lead to a class that has none, or into a cycle.
        let mut walked = FxHashSet::default();
        let cause = |class: &ClassId| causes[class].first().copied().filter(|_| walked.insert(*class));
        let root = std::iter::successors(Some(class), cause).last().unwrap_or(class);
        let mut next = listed.len();
        is_listed.insert(root);
        listed.push(EmptyClass { class: root, cause: None });
        while let Some(&EmptyClass { class: cause, .. }) = listed.get(next) {
            let new = effects.get(&cause).into_iter().flatten().filter(|&&effect| is_listed.insert(effect));
            listed.extend(new.map(|&class| EmptyClass { class, cause: Some(cause) }));
            next += 1;
        }
    }
    listed.sort_by_key(|empty| empty.cause.is_some());
    listed
}
