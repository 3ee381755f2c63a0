//! Rolls a DL-safe rule up into class axioms, where its body is a tree and its head gives classes.
//!
//! With `N` true of just the named individuals, `A(x) ∧ R(x, y) ∧ B(y) → C(x)` is `N ⊓ A ⊓ ∃R.(N ⊓ B) ⊑ C`.

use pincer_owl::{Atom as RuleAtom, IndividualArgument, IndividualId, Iri, ObjectPropertyId, Role, descend};

use super::classes::{Atoms, Translator};
use super::program::Purpose;
use super::{Atom, Rule};
use crate::lists::sorted;

fn variable(argument: IndividualArgument) -> Option<Iri> {
    if let IndividualArgument::Variable(name) = argument { Some(name) } else { None }
}

/// The edges of a body between variables, both ways.
fn edges(rule: &pincer_owl::Rule) -> impl Iterator<Item = (Iri, Role, Iri)> {
    let both = |atom: &RuleAtom| match *atom {
        RuleAtom::ObjectProperty(role, x, y) => {
            variable(x).zip(variable(y)).map(|(x, y)| [(x, role, y), (y, role.inverse(), x)])
        }
        _ => None,
    };
    rule.body.iter().filter_map(both).flatten()
}

impl Translator<'_> {
    pub(super) fn can_roll_up(&mut self, rule: &pincer_owl::Rule) -> bool {
        let mut arguments = Vec::new();
        for atom in &rule.body {
            match *atom {
                RuleAtom::Class(class, x) if self.is_horn(class.into()) => arguments.push(variable(x)),
                RuleAtom::ObjectProperty(role, x, y) if role.property() != ObjectPropertyId::TOP => {
                    arguments.extend([x, y].map(variable));
                }
                _ => return false,
            }
        }
        let Some(variables) = arguments.into_iter().collect::<Option<Vec<Iri>>>().map(sorted) else { return false };
        let (mut reached, mut next) = (Vec::from_iter(variables.first().copied()), 0);
        while let Some(&from) = reached.get(next) {
            next += 1;
            reached.extend(sorted(edges(rule).filter(|it| it.0 == from && !reached.contains(&it.2)).map(|it| it.2)));
        }
        let is_bound = |atom: &RuleAtom| matches!(*atom, RuleAtom::Class(_, x) if variable(x).is_some_and(|x| variables.contains(&x)));
        let is_tree = reached.len() == variables.len() && edges(rule).count() + 2 == 2 * variables.len();
        is_tree && !rule.head.is_empty() && rule.head.iter().all(is_bound)
    }

    pub(super) fn roll_up(&mut self, rule: &pincer_owl::Rule) {
        for atom in &rule.head {
            if let RuleAtom::Class(class, IndividualArgument::Variable(root)) = *atom {
                let body = self.subtree(rule, root, None);
                self.imply(body, class.into());
            }
        }
    }

    /// The atom for what the body says of a variable and of all beyond it.
    fn subtree(&mut self, rule: &pincer_owl::Rule, at: Iri, parent: Option<Iri>) -> Atom {
        let mut conjuncts = Atoms::from_slice(&[self.named()]);
        for atom in &rule.body {
            if let RuleAtom::Class(class, x) = *atom
                && variable(x) == Some(at)
            {
                conjuncts.push(self.negative(class.into()));
            }
        }
        for (_, role, child) in edges(rule).filter(|edge| edge.0 == at && Some(edge.2) != parent) {
            let below = descend(|| self.subtree(rule, child, Some(at)));
            conjuncts.push(self.reaches(role, below));
        }
        self.conjunction(conjuncts)
    }

    /// The atom of the named individuals.
    pub(super) fn named(&mut self) -> Atom {
        self.defined(Purpose::Named, |this, atom| {
            for individual in this.program.named.clone().ones().map(IndividualId::from_index) {
                this.emit(this.program.nominal(individual), Rule::Implies(atom));
            }
        })
    }
}
