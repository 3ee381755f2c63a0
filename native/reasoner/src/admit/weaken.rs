//! Replaces a flawed axiom by what can be kept of it.
//!
//! A flawed expression gives way to a larger one where that weakens the axiom, and to a smaller one where that does.

use pincer_owl::{
    Atom, Axiom, Class, ClassId, DataPropertyId, DataRange, Entity, Individual, Key, Part, RangeId, Role, Rule, Terms,
    Walker, descend,
};
use rustc_hash::FxHashMap;

use super::Effect;
use super::screen::Screen;
use crate::fresh::Build;

/// Which way an expression may change.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Way {
    Larger,
    Smaller,
}

use Way::{Larger, Smaller};

impl Way {
    fn opposite(self) -> Self {
        if self == Larger { Smaller } else { Larger }
    }
}

/// Flawless axioms that follow from this one, up to fresh names, with declarations of its entities.
pub(super) fn weaken(screen: &Screen, terms: &mut Terms, axiom: &Axiom) -> (Vec<Axiom>, Effect) {
    let mut weakener = Weakener { screen, terms, done: FxHashMap::default(), kept: Vec::new(), is_exact: true };
    weakener.axiom(axiom);
    let Weakener { mut kept, is_exact, .. } = weakener;
    let effect = match (is_exact, kept.is_empty()) {
        (true, _) => Effect::Kept,
        (false, true) => Effect::LeftOut,
        (false, false) => Effect::Weakened,
    };
    Walker::default().axiom(terms, axiom, |part| {
        let entity = match part {
            Part::Class(class) if matches!(terms[class], Class::Named(_)) => Entity::Class(class),
            Part::Role(role) => Entity::ObjectProperty(role.property()),
            Part::DataProperty(property) => Entity::DataProperty(property),
            Part::Individual(one) if matches!(terms[one], Individual::Named(_)) => Entity::Individual(one),
            _ => return,
        };
        kept.push(Axiom::Declaration(entity));
    });
    (kept, effect)
}

struct Weakener<'a> {
    screen: &'a Screen,
    terms: &'a mut Terms,
    done: FxHashMap<(Part, Way), Part>,
    kept: Vec<Axiom>,
    is_exact: bool,
}

impl Weakener<'_> {
    fn lose<T>(&mut self, value: T) -> T {
        self.is_exact = false;
        value
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let weaker = self.weaker(axiom).filter(|weaker| match *weaker {
            Axiom::SubClassOf(sub, sup) => sub != ClassId::NOTHING && sup != ClassId::THING,
            Axiom::ClassAssertion(class, _) => class != ClassId::THING,
            _ => true,
        });
        self.kept.extend(weaker);
    }

    fn weaker(&mut self, axiom: &Axiom) -> Option<Axiom> {
        let screen = self.screen;
        let is_sound = |property: &DataPropertyId| !screen.is_flawed(Part::DataProperty(*property));
        Some(match *axiom {
            Axiom::SubClassOf(sub, sup) => Axiom::SubClassOf(self.class(sub, Smaller), self.class(sup, Larger)),
            Axiom::EquivalentClasses(ref classes) => {
                let centre = *classes.iter().min_by_key(|&&class| screen.is_flawed(Part::Class(class)))?;
                for &class in classes.iter().filter(|&&class| class != centre) {
                    self.axiom(&Axiom::SubClassOf(centre, class));
                    self.axiom(&Axiom::SubClassOf(class, centre));
                }
                return None;
            }
            Axiom::DisjointClasses(ref classes) => Axiom::DisjointClasses(self.classes(classes, Smaller)),
            Axiom::DisjointUnion(whole, ref parts) => {
                let (smaller, larger) = (self.classes(parts, Smaller), self.classes(parts, Larger));
                let [smaller_union, larger_union] =
                    [smaller.clone(), larger].map(|parts| self.terms.class(Class::Or(parts)));
                let (sub, sup) = (self.class(whole, Smaller), self.class(whole, Larger));
                self.kept.extend([Axiom::SubClassOf(sub, larger_union), Axiom::SubClassOf(smaller_union, sup)]);
                Axiom::DisjointClasses(smaller)
            }
            Axiom::ObjectPropertyDomain(role, class) => Axiom::ObjectPropertyDomain(role, self.class(class, Larger)),
            Axiom::ObjectPropertyRange(role, class) => Axiom::ObjectPropertyRange(role, self.class(class, Larger)),
            Axiom::ClassAssertion(class, member) => Axiom::ClassAssertion(self.class(class, Larger), member),
            Axiom::DisjointObjectProperties(ref roles) => {
                Axiom::DisjointObjectProperties(self.rest(roles, |&role| screen.role_box.is_simple(role))?)
            }
            Axiom::EquivalentDataProperties(ref all) => Axiom::EquivalentDataProperties(self.rest(all, is_sound)?),
            Axiom::DisjointDataProperties(ref all) => Axiom::DisjointDataProperties(self.rest(all, is_sound)?),
            Axiom::DataPropertyDomain(DataPropertyId::TOP, class) => {
                Axiom::SubClassOf(ClassId::THING, self.class(class, Larger))
            }
            Axiom::DataPropertyDomain(property, class) => {
                Axiom::DataPropertyDomain(property, self.class(class, Larger))
            }
            Axiom::DataPropertyRange(property, range) if is_sound(&property) => {
                Axiom::DataPropertyRange(property, self.range(range, Larger))
            }
            Axiom::DataPropertyAssertion(property, subject, _) if is_sound(&property) => {
                let has_value = self.terms.some_value(property);
                self.lose(Axiom::ClassAssertion(has_value, subject))
            }
            Axiom::HasKey(ref key) => Axiom::HasKey(Box::new(Key {
                class: self.class(key.class, Smaller),
                roles: key.roles.clone(),
                data_properties: match key.data_properties.iter().all(is_sound) {
                    true => key.data_properties.clone(),
                    false => return self.lose(None),
                },
            })),
            Axiom::Rule(ref rule) if screen.structural_flaw(self.terms, axiom).is_none() => {
                let body = rule.body.iter().map(|atom| self.atom(atom, Smaller)).collect::<Option<_>>()?;
                let head: Box<[Atom]> = rule.head.iter().filter_map(|atom| self.atom(atom, Larger)).collect();
                // An empty head is false.
                (!head.is_empty() || rule.head.is_empty()).then(|| Axiom::Rule(Box::new(Rule { body, head })))?
            }
            _ => return self.lose(None),
        })
    }

    /// The members that may stay, if they are two or more.
    fn rest<T: Copy>(&mut self, members: &[T], may_stay: impl Fn(&T) -> bool) -> Option<Box<[T]>> {
        let rest: Box<[T]> = members.iter().copied().filter(may_stay).collect();
        self.lose((rest.len() > 1).then_some(rest))
    }

    fn atom(&mut self, atom: &Atom, way: Way) -> Option<Atom> {
        match *atom {
            Atom::Class(class, argument) => Some(Atom::Class(self.class(class, way), argument)),
            Atom::DataRange(range, argument) => Some(Atom::DataRange(self.range(range, way), argument)),
            _ => {
                let alone = Axiom::Rule(Box::new(Rule { body: [atom.clone()].into(), head: [].into() }));
                let mut is_flawed = false;
                alone.operands(|operand| is_flawed |= self.screen.is_flawed(operand));
                if is_flawed { self.lose(None) } else { Some(atom.clone()) }
            }
        }
    }

    fn classes(&mut self, classes: &[ClassId], way: Way) -> Box<[ClassId]> {
        classes.iter().map(|&class| self.class(class, way)).collect()
    }

    fn class(&mut self, class: ClassId, way: Way) -> ClassId {
        if !self.screen.is_flawed(Part::Class(class)) {
            return class;
        }
        if let Some(&Part::Class(done)) = self.done.get(&(Part::Class(class), way)) {
            return done;
        }
        let changed = descend(|| self.change(self.terms[class].clone(), way));
        self.done.insert((Part::Class(class), way), Part::Class(changed));
        changed
    }

    fn extreme(&mut self, way: Way) -> ClassId {
        self.lose(if way == Larger { ClassId::THING } else { ClassId::NOTHING })
    }

    fn change(&mut self, class: Class, way: Way) -> ClassId {
        let role_box = &self.screen.role_box;
        let changed = match class {
            Class::And(operands) => Class::And(self.classes(&operands, way)),
            Class::Or(operands) => Class::Or(self.classes(&operands, way)),
            Class::Not(operand) => Class::Not(self.class(operand, way.opposite())),
            Class::Some(role, filler) | Class::Min(1, role, filler) => Class::Some(role, self.class(filler, way)),
            Class::All(role, filler) => Class::All(role, self.class(filler, way)),
            Class::Min(0, ..) | Class::DataMin(0, ..) => return ClassId::THING,
            Class::Min(count, role, filler) if way == Larger || role_box.is_simple(role) => {
                Class::Min(count, self.simple_part(role), self.class(filler, way))
            }
            Class::HasSelf(role) if way == Larger => Class::HasSelf(self.simple_part(role)),
            Class::Max(count, role, filler) if role_box.is_simple(role) => {
                Class::Max(count, role, self.class(filler, way.opposite()))
            }
            Class::Max(count, role, filler) if count == 0 || way == Smaller => {
                self.is_exact &= count == 0;
                let filler = self.class(filler, way.opposite());
                Class::All(role, self.terms.not(filler))
            }
            Class::Exact(count, role, filler) => {
                Class::And([Class::Min, Class::Max].map(|bound| self.change(bound(count, role, filler), way)).into())
            }
            Class::DataExact(count, property, range) => {
                let bounds = [Class::DataMin, Class::DataMax];
                Class::And(bounds.map(|bound| self.change(bound(count, property, range), way)).into())
            }
            Class::DataSome(property, _)
            | Class::DataAll(property, _)
            | Class::DataHasValue(property, _)
            | Class::DataMin(_, property, _)
            | Class::DataMax(_, property, _)
                if property == DataPropertyId::TOP =>
            {
                return self.extreme(way);
            }
            Class::DataSome(property, range) => Class::DataSome(property, self.range(range, way)),
            Class::DataAll(property, range) => Class::DataAll(property, self.range(range, way)),
            Class::DataMin(count, property, range) => Class::DataMin(count, property, self.range(range, way)),
            Class::DataMax(count, property, range) => {
                Class::DataMax(count, property, self.range(range, way.opposite()))
            }
            Class::DataHasValue(property, _) if way == Larger => self.lose(Class::DataSome(property, RangeId::LITERAL)),
            _ => return self.extreme(way),
        };
        self.terms.class(changed)
    }

    /// A simple property below `role`. Where edges only have to exist, a fresh one serves as well as `role` itself.
    fn simple_part(&mut self, role: Role) -> Role {
        if self.screen.role_box.is_simple(role) {
            return role;
        }
        let name = self.terms.fresh_name("part", role.index());
        let part = self.terms.object_property(name).role();
        self.kept.push(Axiom::SubObjectPropertyOf(part, role));
        part
    }

    fn range(&mut self, range: RangeId, way: Way) -> RangeId {
        if !self.screen.is_flawed(Part::Range(range)) {
            return range;
        }
        if let Some(&Part::Range(done)) = self.done.get(&(Part::Range(range), way)) {
            return done;
        }
        let changed = descend(|| match (self.terms[range].clone(), way) {
            (DataRange::And(operands), _) => DataRange::And(operands.iter().map(|&one| self.range(one, way)).collect()),
            (DataRange::Or(operands), _) => DataRange::Or(operands.iter().map(|&one| self.range(one, way)).collect()),
            (DataRange::Not(operand), _) => DataRange::Not(self.range(operand, way.opposite())),
            (DataRange::Restriction(datatype, _), Larger) => self.lose(DataRange::Datatype(datatype)),
            (DataRange::OneOf(members), Smaller) => {
                let rest: Box<_> =
                    members.iter().copied().filter(|&one| !self.screen.is_flawed(Part::Literal(one))).collect();
                self.lose(if rest.is_empty() { DataRange::Not(RangeId::LITERAL) } else { DataRange::OneOf(rest) })
            }
            (_, Larger) => self.lose(self.terms[RangeId::LITERAL].clone()),
            (_, Smaller) => self.lose(DataRange::Not(RangeId::LITERAL)),
        });
        let changed = self.terms.range(changed);
        self.done.insert((Part::Range(range), way), Part::Range(changed));
        changed
    }
}
