//! Translates axioms into a program, at once or as an edit.

use fixedbitset::FixedBitSet;
use pincer_owl::{
    Atom as RuleAtom, Axiom, Characteristic, ClassId, DataPropertyId, IndividualId, ObjectPropertyId, RangeId, Terms,
    Walker,
};
use smallvec::smallvec;

use super::classes::{Atoms, Translator};
use super::data_table::DataTable;
use super::facts::Facts;
use super::program::Purpose;
use super::role_table::RoleTable;
use super::shape::{Signed, Values};
use super::synonyms::large_groups;
use super::{Atom, Program, Rule};
use crate::roles::{Roles, reaches_everywhere};
use crate::signature::Signature;
use crate::tuning::Tuning;
use crate::{Control, Result};

/// What makes a class a subclass of some expression.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    /// It implies this atom, which Horn rules give to all in the expression.
    Has(Atom),
    /// It shares no instance with this atom, which implies the complement.
    Excludes(Atom),
}

/// Builds and edits programs.
pub(crate) struct Normalizer<'a>(Translator<'a>);

impl<'a> Normalizer<'a> {
    pub(crate) fn build(
        terms: &Terms,
        axioms: &[Axiom],
        signature: &Signature,
        tuning: &Tuning,
        control: &Control,
    ) -> Result<Program> {
        let roles = RoleTable::new(Roles::new(terms, axioms), 2 * terms.object_property_count());
        let mut program = Program::new(roles, DataTable::new(terms, axioms));
        large_groups(terms, axioms, tuning.most_synonyms).iter().for_each(|group| program.share_atom(group));
        signature.classes.iter().for_each(|&class| _ = program.class_atom(class));
        signature.individuals.iter().for_each(|&individual| _ = program.nominal_atom(individual));
        if !signature.individuals.is_empty() {
            program.facts = Facts::of(terms.individual_count(), axioms);
            program.named = signature.individuals().into_iter().map(IndividualId::index).collect();
        }
        let mut normalizer = Normalizer::new(&mut program, terms);
        for batch in axioms.chunks(4096) {
            control.check()?;
            batch.iter().for_each(|axiom| normalizer.axiom(axiom));
        }
        for bottom in [ObjectPropertyId::BOTTOM.role(), ObjectPropertyId::BOTTOM.role().inverse()] {
            normalizer.0.all(Atom::TOP, bottom, Atom::BOTTOM);
        }
        normalizer.0.data_at_most(Atom::TOP, 0, DataPropertyId::BOTTOM, Values::range(RangeId::LITERAL));
        let Program { joins, roles, data, .. } = &mut *normalizer.0.program;
        joins.close(&roles.hierarchy, data, [terms.object_property_count(), terms.data_property_count()]);
        normalizer.0.finish()?;
        program.roles.close();
        program.commit();
        Ok(program)
    }

    pub(crate) fn new(program: &'a mut Program, terms: &'a Terms) -> Self {
        Self(Translator::new(program, terms))
    }

    /// Whether [`Self::add`] and [`Self::retract`] can take the axiom. They leave edges and values to their caller.
    pub(crate) fn can_edit(axiom: &Axiom) -> bool {
        match axiom {
            Axiom::EquivalentClasses(classes) => classes.len() <= Tuning::SHIPPED.most_synonyms,
            Axiom::Declaration(_)
            | Axiom::SubClassOf(..)
            | Axiom::DisjointClasses(_)
            | Axiom::DisjointUnion(..)
            | Axiom::ClassAssertion(..)
            | Axiom::ObjectPropertyAssertion(..)
            | Axiom::DataPropertyAssertion(..)
            | Axiom::NegativeObjectPropertyAssertion(..)
            | Axiom::NegativeDataPropertyAssertion(..)
            | Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_) => true,
            _ => false,
        }
    }

    /// Takes the individuals of a new signature. One that has left stays, as an element without a name. Returns the
    /// nominals of those that have come or gone, each with whether it is named now.
    pub(crate) fn rename(mut self, signature: &Signature) -> Vec<(Atom, bool)> {
        let to = &mut self.0;
        signature.individuals.iter().for_each(|&individual| _ = to.program.nominal_atom(individual));
        let named: FixedBitSet = signature.individuals().into_iter().map(IndividualId::index).collect();
        let change = |index: usize| (to.program.nominal(IndividualId::from_index(index)), named.contains(index));
        let changes: Vec<(Atom, bool)> = named.symmetric_difference(&to.program.named).map(change).collect();
        if let Some(&atom) = to.program.purposes.get(&Purpose::Named) {
            for &(nominal, is_named) in &changes {
                match is_named {
                    true => to.emit(nominal, Rule::Implies(atom)),
                    false => _ = to.program.remove(nominal, Rule::Implies(atom)),
                }
            }
        }
        to.program.named = named;
        changes
    }

    pub(crate) fn add(mut self, axioms: &[Axiom]) -> Result<()> {
        axioms.iter().for_each(|axiom| self.axiom(axiom));
        self.0.finish()
    }

    /// Takes the axioms' rules out, and returns their premises. `None` means that the program must be built anew.
    pub(crate) fn retract(mut self, axioms: &[Axiom]) -> Option<Vec<Atom>> {
        self.0.retracted = Some(Vec::new());
        axioms.iter().for_each(|axiom| self.axiom(axiom));
        self.0.finish().ok()?;
        self.0.retracted?.into_iter().collect()
    }

    /// An atom that implies the expression.
    pub(crate) fn subject(mut self, class: ClassId) -> Result<Atom> {
        self.0.is_subject = true;
        let atom = self.0.positive(class.into());
        self.0.finish().map(|()| atom)
    }

    /// An atom that implies each of some expressions, and one that each of some others implies.
    pub(crate) fn subjects_and_goals(mut self, subjects: &[ClassId], goals: &[ClassId]) -> Result<[Vec<Atom>; 2]> {
        let subjects = subjects.iter().map(|&class| self.0.positive(class.into())).collect();
        let goals = goals.iter().map(|&class| self.0.negative(class.into())).collect();
        self.0.finish().map(|()| [subjects, goals])
    }

    /// An atom that a named individual has if it is in the expression.
    pub(crate) fn goal_for_individuals(mut self, class: ClassId) -> Result<Atom> {
        let atom = self.0.recognized(None, class);
        self.0.finish().map(|()| atom)
    }

    /// How to tell whether a class is below the expression.
    pub(crate) fn goal(mut self, class: ClassId) -> Result<Goal> {
        let class = Signed::from(class);
        let goal = if self.0.is_horn(class) {
            Goal::Has(self.0.negative(class))
        } else {
            Goal::Excludes(self.0.positive(!class))
        };
        self.0.finish().map(|()| goal)
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let to = &mut self.0;
        match *axiom {
            Axiom::SubClassOf(sub, sup) => to.include(sub, sup),
            Axiom::EquivalentClasses(ref classes) => {
                // Through a named class where there is one, so that each definition hangs on a name.
                let named = classes.iter().find(|&&class| Signed::from(class).as_named(to.terms).is_some());
                let Some(&hub) = named.or(classes.first()) else { return };
                for &class in classes.iter().filter(|&&class| class != hub) {
                    to.include(hub, class);
                    to.include(class, hub);
                }
            }
            Axiom::DisjointClasses(ref classes) => self.disjoint_classes(classes),
            Axiom::DisjointUnion(union, ref classes) => {
                classes.iter().for_each(|&class| to.include(class, union));
                let cases = classes.iter().map(|&class| class.into()).chain([!Signed::from(union)]).collect();
                to.clause(Atom::TOP, cases, None);
                self.disjoint_classes(classes);
            }
            Axiom::ObjectPropertyDomain(role, class) => {
                let domain = to.positive(class.into());
                to.all(Atom::TOP, role.inverse(), domain);
            }
            Axiom::ObjectPropertyRange(role, class) => {
                let range = to.positive(class.into());
                to.all(Atom::TOP, role, range);
            }
            Axiom::ObjectPropertyIs(Characteristic::Functional, role) => to.at_most(Atom::TOP, 1, role, Atom::TOP),
            Axiom::ObjectPropertyIs(Characteristic::InverseFunctional, role) => {
                to.at_most(Atom::TOP, 1, role.inverse(), Atom::TOP);
            }
            Axiom::ObjectPropertyIs(Characteristic::Reflexive, role) => to.emit(Atom::TOP, Rule::Loop(role)),
            Axiom::ObjectPropertyIs(Characteristic::Irreflexive, role) => {
                let loops = to.loops(role);
                to.emit(loops, Rule::Implies(Atom::BOTTOM));
            }
            Axiom::ObjectPropertyIs(Characteristic::Asymmetric, role) => {
                to.restrict(role);
                to.program.roles.disjoint.push([role, role.inverse()].into());
            }
            Axiom::DisjointObjectProperties(ref roles) => {
                roles.iter().for_each(|&role| to.restrict(role));
                to.program.roles.disjoint.push(roles.clone());
            }
            Axiom::SubObjectPropertyOf(..)
            | Axiom::SubPropertyChainOf(..)
            | Axiom::EquivalentObjectProperties(_)
            | Axiom::InverseObjectProperties(..)
            | Axiom::ObjectPropertyIs(Characteristic::Symmetric | Characteristic::Transitive, _) => {
                to.program.is_weakened |= reaches_everywhere(to.terms, axiom, &mut Walker::default());
            }
            Axiom::DataPropertyDomain(property, class) => {
                let has_value = to.has_value(property, Values::range(RangeId::LITERAL));
                to.imply(has_value, class.into());
            }
            Axiom::DataPropertyRange(property, range) => {
                to.data_at_most(Atom::TOP, 0, property, Values::outside(range))
            }
            Axiom::FunctionalDataProperty(property) => {
                to.data_at_most(Atom::TOP, 1, property, Values::range(RangeId::LITERAL));
            }
            Axiom::SubDataPropertyOf(sub, sup) => to.program.is_weakened |= sub == DataPropertyId::TOP && sub != sup,
            Axiom::EquivalentDataProperties(ref properties) | Axiom::DisjointDataProperties(ref properties) => {
                to.program.is_weakened |= properties.contains(&DataPropertyId::TOP);
            }
            Axiom::HasKey(ref key) => to.key(key),
            Axiom::SameIndividual(ref members) => {
                for pair in members.windows(2) {
                    to.emit(to.program.nominal(pair[0]), Rule::Implies(to.program.nominal(pair[1])));
                }
            }
            Axiom::DifferentIndividuals(ref members) => {
                to.disjoint(members.iter().map(|&member| to.program.nominal(member)).collect());
            }
            Axiom::ClassAssertion(class, individual) => to.imply(to.program.nominal(individual), class.into()),
            Axiom::NegativeObjectPropertyAssertion(role, subject, object) => {
                let related = to.reaches(role, to.program.nominal(object));
                to.disjoint(smallvec![to.program.nominal(subject), related]);
            }
            Axiom::NegativeDataPropertyAssertion(property, subject, value) => {
                to.data_at_most(to.program.nominal(subject), 0, property, Values::literal(value));
            }
            Axiom::Rule(ref rule) if to.can_roll_up(rule) => to.roll_up(rule),
            Axiom::Rule(ref rule) => {
                to.rule(rule);
                // A body about values alone can hold where there is no individual.
                let is_about_values = |atom: &RuleAtom| matches!(atom, RuleAtom::BuiltIn(..) | RuleAtom::DataRange(..));
                to.program.is_weakened |= rule.body.iter().all(is_about_values) && to.program.named.is_clear();
                // Through the top property a rule reaches beyond the individuals, into the models of all classes.
                to.program.is_weakened |= reaches_everywhere(to.terms, axiom, &mut Walker::default());
            }
            Axiom::Declaration(_)
            | Axiom::DatatypeDefinition(..)
            | Axiom::ObjectPropertyAssertion(..)
            | Axiom::DataPropertyAssertion(..) => {}
        }
    }

    fn disjoint_classes(&mut self, classes: &[ClassId]) {
        let atoms: Atoms = classes.iter().map(|&class| self.0.negative(class.into())).collect();
        self.0.disjoint(atoms);
    }
}
