//! A named class is *pendant* if all that is said of it is one named superclass, and that other pendant classes are
//! below it. In a model it can be emptied or made that superclass. So it is directly below that one and above nothing
//! else, and needs no context: a long chain or a wide tree of plain names takes linear space.

use super::{Atom, Constraint, Meaning, Program, Rule};

impl Program {
    /// By atom, the superclass of a pendant class.
    pub(crate) fn pendants(&self) -> Vec<Option<Atom>> {
        let is_class = |atom: Atom| matches!(self.meaning(atom), Meaning::Class(_));
        let parent = |atom: Atom| match self.entry(atom).rules[..] {
            [Rule::Implies(parent)] if is_class(atom) && is_class(parent) && atom > Atom::BOTTOM => Some(parent),
            _ => None,
        };
        let is_translated = !self.has_untranslated_rule && !self.is_weakened;
        let mut parents: Vec<Option<Atom>> = self
            .atoms()
            .map(|atom| parent(atom).filter(|_| is_translated && self.entry(atom).partners.is_empty()))
            .collect();
        // How many rules lead to each atom, not counting those of the classes that are known to be pendant.
        let mut uses = vec![0_u32; self.atom_count()];
        let mut count = |atom: Atom| uses[atom.index()] += 1;
        self.roles.given_atoms().chain(self.joins.atoms()).for_each(&mut count);
        for &rule in self.atoms().flat_map(|atom| &self.entry(atom).rules) {
            match rule {
                Rule::Implies(atom) | Rule::Some(_, atom) | Rule::All(_, atom) => count(atom),
                Rule::Constraint(id) => match *self.constraint(id) {
                    Constraint::Or(ref options) => options.iter().copied().for_each(&mut count),
                    Constraint::AtLeast(_, _, atom) | Constraint::AtMost(_, _, atom) => count(atom),
                    _ => {}
                },
                Rule::Member(_) | Rule::Loop(_) | Rule::Nominal(_) => {}
            }
        }
        let mut leaves: Vec<Atom> = self.atoms().filter(|atom| uses[atom.index()] == 0).collect();
        while let Some(leaf) = leaves.pop() {
            if let Some(parent) = parents[leaf.index()] {
                uses[parent.index()] -= 1;
                leaves.extend((uses[parent.index()] == 0).then_some(parent));
            }
        }
        self.atoms().filter(|atom| uses[atom.index()] > 0).for_each(|atom| parents[atom.index()] = None);
        parents
    }
}
