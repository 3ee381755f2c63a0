//! Which profiles of OWL 2 an ontology fits, by the grammars of the profiles' specification.

use std::fmt;

use pincer_owl::{
    Axiom, Characteristic, Class, ClassId, DataRange, Individual, Iri, ObjectPropertyId, Part, RangeId, Role, Terms,
};
use rustc_hash::FxHashSet;

use crate::roles::Roles;

/// The profiles that an ontology fits. Declarations are not required. It displays as a list, such as `EL, DL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profiles {
    pub el: bool,
    pub ql: bool,
    pub rl: bool,
    pub dl: bool,
}

impl fmt::Display for Profiles {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = [(self.el, "EL"), (self.ql, "QL"), (self.rl, "RL"), (self.dl, "DL")];
        let names: Vec<&str> = all.iter().filter(|(fits, _)| *fits).map(|&(_, name)| name).collect();
        out.pad(&if names.is_empty() { "none".into() } else { names.join(", ") })
    }
}

/// A set of profiles, one bit each.
type Set = u8;
const NONE: Set = 0;
const EL: Set = 1;
const QL: Set = 2;
const RL: Set = 4;
const ALL: Set = EL | QL | RL;

fn only_if(condition: bool, set: Set) -> Set {
    if condition { set } else { NONE }
}

/// The profiles that allow a class expression as a subclass, as a superclass, and in an equivalence.
#[derive(Clone, Copy)]
struct Places {
    sub: Set,
    sup: Set,
    both: Set,
}

impl Profiles {
    /// `is_admitted` says that the axioms keep to the global restrictions.
    pub(crate) fn of(terms: &Terms, axioms: &[Axiom], is_admitted: bool) -> Self {
        let dl = is_admitted && !axioms.iter().any(|axiom| matches!(axiom, Axiom::Rule(_)));
        let mut grammar = Grammar { terms, ranges: Vec::new(), classes: Vec::new() };
        for range in (0..terms.range_count()).map(RangeId::from_index) {
            grammar.ranges.push(grammar.range(range));
        }
        for class in (0..terms.class_count()).map(ClassId::from_index) {
            grammar.classes.push(grammar.class(class));
        }
        let set = axioms.iter().fold(only_if(dl, ALL), |set, axiom| set & grammar.axiom(axiom));
        Self { el: set & EL != 0 && chains_keep_ranges(terms, axioms), ql: set & QL != 0, rl: set & RL != 0, dl }
    }
}

struct Grammar<'a> {
    terms: &'a Terms,
    ranges: Vec<Set>,
    classes: Vec<Places>,
}

impl Grammar<'_> {
    fn datatype(&self, datatype: Iri) -> Set {
        let Some((_, name)) =
            self.terms[datatype].strip_prefix("http://www.w3.org/").and_then(|rest| rest.split_once('#'))
        else {
            return ALL;
        };
        match name {
            "real" | "rational" => EL | QL,
            "double" | "float" | "boolean" | "language" | "nonPositiveInteger" | "positiveInteger" => RL,
            "negativeInteger" | "long" | "int" | "short" | "byte" => RL,
            "unsignedLong" | "unsignedInt" | "unsignedShort" | "unsignedByte" => RL,
            _ => ALL,
        }
    }

    /// The profiles that allow a part wherever it stands. A class's depend on its place.
    fn part(&self, part: Part) -> Set {
        match part {
            Part::Class(_) => ALL,
            Part::Role(role) => {
                ALL & !only_if(role.is_inverse(), EL) & !only_if(role.property() <= ObjectPropertyId::BOTTOM, RL)
            }
            Part::DataProperty(property) => ALL & !only_if(property <= pincer_owl::DataPropertyId::BOTTOM, RL),
            Part::Individual(one) => {
                if let Individual::Named(_) = self.terms[one] {
                    ALL
                } else {
                    RL
                }
            }
            Part::Range(range) => self.ranges[range.index()],
            Part::Literal(literal) => self.datatype(self.terms[literal].datatype),
            Part::Datatype(datatype) => self.datatype(datatype),
        }
    }

    fn operands(&self, part: Part) -> Set {
        let mut set = ALL;
        part.operands(self.terms, |operand| set &= self.part(operand));
        set
    }

    fn range(&self, range: RangeId) -> Set {
        self.operands(Part::Range(range))
            & match &self.terms[range] {
                DataRange::Datatype(_) | DataRange::And(_) => ALL,
                DataRange::OneOf(members) => only_if(members.len() == 1, EL),
                _ => NONE,
            }
    }

    fn at(&self, class: ClassId) -> Places {
        self.classes[class.index()]
    }

    fn each(&self, classes: &[ClassId], place: impl Fn(Places) -> Set) -> Set {
        classes.iter().fold(ALL, |set, &class| set & place(self.at(class)))
    }

    fn class(&self, class: ClassId) -> Places {
        let is_named = |class: ClassId| matches!(self.terms[class], Class::Named(_));
        let (sub, sup) = match self.terms[class] {
            _ if class == ClassId::THING => (EL | QL, EL | QL),
            Class::Named(_) => (ALL, ALL),
            Class::And(ref all) => (self.each(all, |at| at.sub) & !QL, self.each(all, |at| at.sup)),
            Class::Or(ref all) => (self.each(all, |at| at.sub) & RL, NONE),
            Class::Not(operand) => (NONE, self.at(operand).sub & !EL),
            Class::OneOf(ref members) => (only_if(members.len() == 1, EL) | RL, only_if(members.len() == 1, EL)),
            Class::Some(_, ClassId::THING) => (ALL, EL | QL),
            Class::Some(_, filler) => {
                (self.at(filler).sub & !QL, self.at(filler).sup & EL | only_if(is_named(filler), QL))
            }
            Class::All(_, filler) => (NONE, self.at(filler).sup & RL),
            Class::HasValue(..) | Class::DataHasValue(..) => (EL | RL, EL | RL),
            Class::HasSelf(_) => (EL, EL),
            Class::Max(0 | 1, _, ClassId::THING) | Class::DataMax(0 | 1, ..) => (NONE, RL),
            Class::Max(0 | 1, _, filler) => (NONE, self.at(filler).sub & RL),
            Class::DataSome(..) => (ALL, EL | QL),
            Class::DataAll(..) => (NONE, RL),
            _ => (NONE, NONE),
        };
        let operands = self.operands(Part::Class(class));
        // RL's equivalences take what may stand on both sides; QL's take subclass expressions.
        Places { sub: sub & operands, sup: sup & operands, both: sub & (sup | QL) & operands }
    }

    fn axiom(&self, axiom: &Axiom) -> Set {
        let mut set = match *axiom {
            Axiom::Declaration(_) => return ALL,
            Axiom::SubClassOf(sub, sup) => self.at(sub).sub & self.at(sup).sup,
            Axiom::EquivalentClasses(ref classes) => self.each(classes, |at| at.both),
            Axiom::DisjointClasses(ref classes) => self.each(classes, |at| at.sub),
            Axiom::DisjointUnion(..) | Axiom::Rule(_) => NONE,
            Axiom::ObjectPropertyDomain(_, class)
            | Axiom::ObjectPropertyRange(_, class)
            | Axiom::DataPropertyDomain(_, class) => self.at(class).sup,
            Axiom::ClassAssertion(class, _) => {
                self.at(class).sup & (EL | RL | only_if(matches!(self.terms[class], Class::Named(_)), QL))
            }
            Axiom::HasKey(ref key) => self.at(key.class).sub & !QL,
            Axiom::ObjectPropertyIs(characteristic, _) => match characteristic {
                Characteristic::Functional | Characteristic::InverseFunctional => RL,
                Characteristic::Reflexive => EL | QL,
                Characteristic::Irreflexive | Characteristic::Symmetric | Characteristic::Asymmetric => QL | RL,
                Characteristic::Transitive => EL | RL,
            },
            Axiom::DisjointObjectProperties(_)
            | Axiom::DisjointDataProperties(_)
            | Axiom::InverseObjectProperties(..) => QL | RL,
            Axiom::SubPropertyChainOf(..)
            | Axiom::FunctionalDataProperty(_)
            | Axiom::SameIndividual(_)
            | Axiom::NegativeObjectPropertyAssertion(..)
            | Axiom::NegativeDataPropertyAssertion(..) => EL | RL,
            _ => ALL,
        };
        axiom.operands(|operand| set &= self.part(operand));
        set
    }
}

/// EL's own global restriction: the last link of a chain has each range of the property that the chain implies.
fn chains_keep_ranges(terms: &Terms, axioms: &[Axiom]) -> bool {
    let roles = Roles::new(terms, axioms);
    let mut told = vec![Vec::new(); 2 * terms.object_property_count()];
    for axiom in axioms {
        if let Axiom::ObjectPropertyRange(role, class) = *axiom {
            told[role.index()].push(class);
        }
    }
    let ranges =
        |role: Role| -> FxHashSet<ClassId> { roles.supers(role).flat_map(|sup| &told[sup.index()]).copied().collect() };
    axioms.iter().all(|axiom| match axiom {
        Axiom::SubPropertyChainOf(chain, sup) => chain.last().is_none_or(|&last| ranges(*sup).is_subset(&ranges(last))),
        _ => true,
    })
}
