//! Small puzzles that a search gets into by a choice: pigeonholes in many guises, clauses, and values that come late.
//!
//! About half have a solution, and a twist decides many by one hole. Each holds of the instances of its class `Q`. In
//! the templates, `#` stands for the number of the puzzle.

use pincer_owl::{Axiom, Entity, Part, Terms, Walker};

use super::{Generator, pick};
use crate::Parse;

/// Joins one text for each number below `count`.
fn each(count: usize, text: impl FnMut(usize) -> String) -> String {
    Vec::from_iter((0..count).map(text)).join(" ")
}

fn integers_below(count: usize) -> String {
    format!("DatatypeRestriction(xsd:integer xsd:minInclusive 0 xsd:maxExclusive {count})")
}

impl Generator {
    /// One to three puzzles in a random order of axioms, with declarations of what is not `declared`.
    pub(super) fn puzzles(&mut self, terms: &mut Terms, declared: &[Axiom]) -> Vec<Axiom> {
        let count = self.random.usize(1..=3);
        let text = each(count, |number| self.puzzle(count).replace('#', &number.to_string()));
        let (mut axioms, mut walker, mut entities) = (terms.parse_axioms(&text), Walker::default(), Vec::new());
        for axiom in &axioms {
            walker.axiom(terms, axiom, |part| match part {
                Part::Class(class) => entities.push(Entity::Class(class)),
                Part::Role(role) => entities.push(Entity::ObjectProperty(role.property())),
                Part::DataProperty(property) => entities.push(Entity::DataProperty(property)),
                _ => {}
            });
        }
        entities.retain(|&it| terms.name(it).is_some_and(|name| terms[name].starts_with(crate::NAMESPACE)));
        entities.sort_unstable();
        entities.dedup();
        axioms.extend(entities.into_iter().map(Axiom::Declaration).filter(|axiom| !declared.contains(axiom)));
        self.random.shuffle(&mut axioms);
        axioms
    }

    fn puzzle(&mut self, count: usize) -> String {
        let mut names = Vec::from_iter((0..self.individuals.len()).map(|number| format!("i{number}")));
        self.random.shuffle(&mut names);
        let holes = self.random.usize(2..=6.min(names.len() - 1));
        let pigeons = holes + usize::from(self.chance(35));
        let body = match self.choose(&[(10, true), (2, true), (2, true), (2, true), (3, true)]) {
            0 => self.successors(pigeons, &names[..holes]),
            1 => self.keyed(&names[names.len() - pigeons..], &names[..holes]),
            2 => self.values(pigeons, holes),
            3 => self.clauses(),
            _ => Self::table(pigeons.min(5), holes.min(4)),
        };
        let late = if self.chance(35) { self.late_values(&names) } else { String::new() };
        // The first chooser is a hole itself, and the last mostly is not.
        let choosers = [&names[0], &names[self.below(names.len())], &names[names.len() - 1]];
        let choices = each(self.random.usize(1..=3), |chooser| {
            let (other, class) = (self.below(count), self.below(self.classes.len()));
            let options = match self.below(8) {
                0..3 => "Q# W#".to_owned(),
                3 => format!("Q# C{class}"),
                4 => format!("Q# Q{other} W#"),
                5 => "Q#a Q#b".to_owned(),
                _ => "ObjectSomeValuesFrom(t# Q#) W#".to_owned(),
            };
            format!("ClassAssertion(ObjectUnionOf({options}) {})", choosers[chooser])
        });
        format!("{body} {late} {choices} SubClassOf(Q#a Q#) SubClassOf(Q#b Q#)")
    }

    /// Different successors in `X`, for which there are few places.
    fn successors(&mut self, pigeons: usize, holes: &[String]) -> String {
        let (members, size) = (holes.join(" "), holes.len());
        let some = |role: &str| {
            each(pigeons, |it| {
                let role = role.replace('*', &it.to_string());
                format!("SubClassOf(Q# ObjectSomeValuesFrom({role} X#_{it})) SubClassOf(X#_{it} X#)")
            })
        };
        let list = |name: &str| each(pigeons, |it| format!("{name}_{it}"));
        let different = match self.choose(&[(4, true), (6, true), (1, true), (1, true), (1, true)]) {
            0 => format!("SubClassOf(Q# ObjectMinCardinality({pigeons} p# X#))"),
            1 => format!("{} DisjointClasses({})", some("p#"), list("X#")),
            2 => {
                let below = each(pigeons, |it| format!("SubObjectPropertyOf(p#_{it} p#)"));
                format!("{} {below} DisjointObjectProperties({})", some("p#_*"), list("p#"))
            }
            3 => {
                let numbers = each(pigeons, |it| format!("SubClassOf(X#_{it} DataHasValue(e# {it}))"));
                format!("{} {numbers} FunctionalDataProperty(e#)", some("p#"))
            }
            _ => {
                let marks = each(pigeons, |it| format!("SubClassOf(X#_{it} ObjectSomeValuesFrom(f# Y#_{it}))"));
                format!("{} {marks} FunctionalObjectProperty(f#) DisjointClasses({})", some("p#"), list("Y#"))
            }
        };
        let one_each = "ObjectMaxCardinality(1 ObjectInverseOf(s#))";
        let scarce = match self.choose(&[(8, true), (4, true), (3, true), (2, true), (1, true), (2, true)]) {
            0 => "SubClassOf(X# E#)".to_owned(),
            1 => format!("SubClassOf(X# ObjectSomeValuesFrom(s# ObjectIntersectionOf(E# {one_each})))"),
            2 => {
                let options = each(size, |it| format!("ObjectHasValue(s# {}) ", holes[it]));
                let options = if self.chance(50) { options } else { each(size, |it| format!("H#_{it}")) };
                let limits = each(size, |it| {
                    format!("ClassAssertion({one_each} {0}) SubClassOf(H#_{it} ObjectHasValue(s# {0}))", holes[it])
                });
                format!("SubClassOf(X# ObjectUnionOf({options})) {limits}")
            }
            3 => format!(
                "SubClassOf(X# ObjectHasValue(s# {0}))
                 ClassAssertion(ObjectMaxCardinality({size} ObjectInverseOf(s#)) {0})",
                holes[0]
            ),
            4 => format!("SubClassOf(Q# ObjectMaxCardinality({size} p#))"),
            _ => {
                let limits = each(size, |it| format!("SubClassOf(Q# ObjectMaxCardinality(1 p# H#_{it}))"));
                format!("SubClassOf(X# ObjectUnionOf({})) {limits}", each(size, |it| format!("H#_{it}")))
            }
        };
        let enumeration = if self.chance(75) {
            format!("EquivalentClasses(E# ObjectOneOf({members}))")
        } else {
            let [first, second] = [&holes[..size / 2], &holes[size / 2..]].map(|half| half.join(" "));
            format!(
                "SubClassOf(E# ObjectUnionOf(E#a E#b)) SubClassOf(E#a ObjectOneOf({first}))
                 SubClassOf(E#b ObjectOneOf({second}))"
            )
        };
        let twists = [
            (45, "IrreflexiveObjectProperty(p#)".to_owned()),
            (15, "DisjointClasses(Q# X#)".to_owned()),
            (25, "SubClassOf(Q# ObjectSomeValuesFrom(ObjectInverseOf(s#) ObjectComplementOf(X#)))".to_owned()),
            (25, format!("SubClassOf(Q# {one_each})")),
            (30, format!("DifferentIndividuals({members})")),
            (25, format!("ClassAssertion(ObjectUnionOf(ObjectComplementOf(X#) W#) {})", holes[size - 1])),
        ];
        let twists = Vec::from_iter(twists.into_iter().filter(|twist| self.chance(twist.0)).map(|twist| twist.1));
        format!("{different} {scarce} {enumeration} {}", twists.join(" "))
    }

    /// Different individuals, which a key keeps from sharing a neighbour or a value.
    fn keyed(&mut self, pigeons: &[String], holes: &[String]) -> String {
        let keyed = if self.chance(50) {
            format!("SubClassOf(X# ObjectSomeValuesFrom(s# ObjectOneOf({}))) HasKey(X# (s#) ())", holes.join(" "))
        } else {
            format!("SubClassOf(X# DataSomeValuesFrom(e# {})) HasKey(X# () (e#))", integers_below(holes.len()))
        };
        let edges = each(pigeons.len(), |it| format!("SubClassOf(Q# ObjectHasValue(p# {}))", pigeons[it]));
        format!("{keyed} {edges} SubClassOf(Q# ObjectAllValuesFrom(p# X#)) DifferentIndividuals({})", pigeons.join(" "))
    }

    /// Different values from a small range.
    fn values(&mut self, pigeons: usize, holes: usize) -> String {
        let range = integers_below(holes);
        let different = if self.chance(50) {
            format!("SubClassOf(Q# DataMinCardinality({pigeons} e# {range}))")
        } else {
            let some = each(pigeons, |it| {
                format!("SubClassOf(Q# DataSomeValuesFrom(e#_{it} {range})) SubDataPropertyOf(e#_{it} e#)")
            });
            format!("{some} DisjointDataProperties({})", each(pigeons, |it| format!("e#_{it}")))
        };
        let twist = pick(
            &mut self.random,
            &[
                "",
                "DLSafeRule(Body(DataPropertyAtom(e# ?x 0)) Head(ClassAtom(W# ?x))) DisjointClasses(Q# W#)",
                "HasKey(Q# () (e#))",
                "SubClassOf(Q# DataMaxCardinality(1 e# DataOneOf(0 1)))",
            ],
        );
        format!("{different} {twist}")
    }

    /// Pigeonholes in classes alone. Only many clashes refute them.
    fn table(pigeons: usize, holes: usize) -> String {
        let rows = each(pigeons, |pigeon| {
            format!("SubClassOf(Q# ObjectUnionOf({}))", each(holes, |hole| format!("P#_{pigeon}_{hole}")))
        });
        let columns =
            each(holes, |hole| format!("DisjointClasses({})", each(pigeons, |pigeon| format!("P#_{pigeon}_{hole}"))));
        format!("{rows} {columns}")
    }

    /// Clauses of three, at the density where they are hardest. Some speak of the one successor.
    fn clauses(&mut self) -> String {
        let classes = self.random.usize(4..=8);
        let mut literal = |_| {
            let class = format!("K#_{}", self.below(classes));
            let literal = if self.chance(50) { class } else { format!("ObjectComplementOf({class})") };
            match self.below(4) {
                0 => format!("ObjectAllValuesFrom(f# {literal})"),
                1 => format!("ObjectSomeValuesFrom(f# {literal})"),
                _ => literal,
            }
        };
        let clauses = each(8 * classes, |_| format!("SubClassOf(Q# ObjectUnionOf({}))", each(3, &mut literal)));
        format!("{clauses} FunctionalObjectProperty(f#) SubClassOf(Q# ObjectSomeValuesFrom(f# owl:Thing))")
    }

    /// A rule gives a value to those who cannot take `Q`, which a search finds out only after some choices.
    fn late_values(&mut self, names: &[String]) -> String {
        let (range, value) = (integers_below(2), self.below(2));
        let holders = each(self.random.usize(1..=3), |holder| {
            format!(
                "ClassAssertion(DataExactCardinality(1 g# {range}) {0})
                 ClassAssertion(ObjectUnionOf(ObjectSomeValuesFrom(t# Q#) W#) {0})",
                names[holder]
            )
        });
        format!(
            "{holders} DLSafeRule(Body(ClassAtom(W# ?x)) Head(DataPropertyAtom(g# ?x {value})))
             ClassAssertion(ObjectUnionOf(DataHasValue(h# 2) DataHasValue(h# 3)) {})
             ClassAssertion(DataMinCardinality(2 h# {range}) {})
             DLSafeRule(Body(DataPropertyAtom(h# ?x ?v) DataPropertyAtom({} ?y ?v)) Head(ClassAtom(C0 ?y)))",
            names[3],
            names[4],
            pick(&mut self.random, &["g#", "e#"])
        )
    }
}
