//! Syntactic ⊥-locality modules.
//!
//! An axiom is *local* if it holds whenever the classes and properties outside a signature are empty. The module of
//! some seeds is the least set of axioms outside which all are local for the signature of the seeds and the module.
//! A model of the module becomes one of the ontology by emptying the rest. So the module holds every explanation of
//! an inconsistency, of an axiom over the seeds, and of `C ⊑ A` for `C` over the seeds and any class `A`.
//!
//! Being non-local is monotone in the signature, so it is a circuit of threshold gates, and each wire fires once.

use fixedbitset::FixedBitSet;
use pincer_owl::{
    Atom, Axiom, Characteristic, Class, ClassId, DataPropertyId, Entity, Individual, IndividualId, Iri,
    ObjectPropertyId, Part, Role, Terms, Walker, id_type,
};
use rustc_hash::FxHashMap;

use crate::lists::Lists;

id_type!(
    /// Fires once enough of its inputs have. Gate `i` of the first ones says that axiom `i` is in the module.
    Gate
);

/// Where the gates of each kind start.
#[derive(Default)]
struct Layout {
    /// Two for each class expression: it may be non-empty, and it may miss something.
    classes: usize,
    roles: usize,
    data_properties: usize,
    individuals: usize,
    end: usize,
    datatypes: FxHashMap<Iri, Gate>,
}

impl Layout {
    fn inhabited(&self, class: ClassId) -> Gate {
        Gate::from_index(self.classes + 2 * class.index())
    }

    fn partial(&self, class: ClassId) -> Gate {
        Gate::from_index(self.classes + 2 * class.index() + 1)
    }

    fn role(&self, role: Role) -> Gate {
        Gate::from_index(self.roles + role.property().index())
    }

    fn data(&self, property: DataPropertyId) -> Gate {
        Gate::from_index(self.data_properties + property.index())
    }

    fn individual(&self, individual: IndividualId) -> Gate {
        Gate::from_index(self.individuals + individual.index())
    }

    /// The gate that says that a name is in the signature. The bottom entities and newer names have none.
    fn symbol(&self, terms: &Terms, part: Part) -> Option<Gate> {
        let (gate, end) = match part {
            Part::Class(ClassId::NOTHING) | Part::DataProperty(DataPropertyId::BOTTOM) => return None,
            Part::Class(class) if matches!(terms[class], Class::Named(_)) => (self.inhabited(class), self.roles),
            Part::Role(role) if role.property() != ObjectPropertyId::BOTTOM => (self.role(role), self.data_properties),
            Part::DataProperty(property) => (self.data(property), self.individuals),
            Part::Individual(individual) => (self.individual(individual), self.end),
            Part::Datatype(datatype) => return self.datatypes.get(&datatype).copied(),
            _ => return None,
        };
        (gate.index() < end).then_some(gate)
    }
}

/// An index of some axioms, built in linear time. Datatype definitions must be acyclic and unique.
pub(crate) struct Locality<'a> {
    axioms: &'a [Axiom],
    layout: Layout,
    outputs: Lists<Gate>,
    /// The module of no seeds, from which every other grows.
    least: Extraction,
}

#[derive(Clone, Default)]
struct Extraction {
    /// How many more inputs each gate needs; 0 once it has fired.
    missing: Vec<u32>,
    /// The class expressions whose names are in the signature.
    entered: FixedBitSet,
    module: Vec<usize>,
}

impl<'a> Locality<'a> {
    pub(crate) fn new(terms: &Terms, axioms: &'a [Axiom]) -> Self {
        let classes = axioms.len();
        let roles = classes + 2 * terms.class_count();
        let data_properties = roles + terms.object_property_count();
        let individuals = data_properties + terms.data_property_count();
        let end = individuals + terms.individual_count();
        let mut layout = Layout { classes, roles, data_properties, individuals, end, ..Layout::default() };
        let mut circuit = Circuit { thresholds: vec![1; end], wires: Vec::new() };
        for axiom in axioms {
            if let Axiom::DatatypeDefinition(datatype, _) | Axiom::Declaration(Entity::Datatype(datatype)) = *axiom {
                layout.datatypes.entry(datatype).or_insert_with(|| circuit.gate(1, []));
            }
        }
        (0..terms.class_count()).for_each(|index| circuit.class(&layout, terms, ClassId::from_index(index)));
        for (position, axiom) in axioms.iter().enumerate() {
            circuit.axiom(&layout, terms, Gate::from_index(position), axiom);
        }
        circuit.keep_named_individuals(terms, axioms);
        circuit.all(layout.role(ObjectPropertyId::TOP.role()), []);
        circuit.all(layout.data(DataPropertyId::TOP), []);

        let Circuit { thresholds, wires } = circuit;
        let outputs = Lists::from_pairs(thresholds.len(), wires.iter().map(|&(from, to)| (from.index(), to)));
        let fired = (0..thresholds.len()).filter(|&gate| thresholds[gate] == 0).map(Gate::from_index).collect();
        let mut least = Extraction { missing: thresholds, ..Extraction::default() };
        let locality = Self { axioms, layout, outputs, least: Extraction::default() };
        locality.propagate(terms, &mut least, fired, Vec::new());
        Self { least, ..locality }
    }

    /// The positions of the axioms in the module of the names in `seeds`, with the declarations of its signature.
    /// They come breadth first, after those that are in every module. Seeds may be newer than the index.
    pub(crate) fn module(&self, terms: &Terms, seeds: impl IntoIterator<Item = Part>) -> Vec<usize> {
        let mut extraction = self.least.clone();
        self.propagate(terms, &mut extraction, Vec::new(), seeds.into_iter().collect());
        extraction.module
    }

    fn propagate(&self, terms: &Terms, state: &mut Extraction, mut fired: Vec<Gate>, mut parts: Vec<Part>) {
        state.entered.grow(terms.class_count());
        let mut ranges = Walker::default();
        let mut signal = |gate: Gate, fired: &mut Vec<Gate>| {
            let missing = &mut state.missing[gate.index()];
            fired.extend((*missing == 1).then_some(gate));
            *missing = missing.saturating_sub(1);
        };
        while !(fired.is_empty() && parts.is_empty()) {
            while let Some(part) = parts.pop() {
                match part {
                    Part::Class(class) if state.entered.put(class.index()) => {}
                    Part::Range(_) => ranges.part(terms, part, |inner| {
                        self.layout.symbol(terms, inner).into_iter().for_each(|gate| signal(gate, &mut fired));
                    }),
                    _ => match self.layout.symbol(terms, part) {
                        Some(gate) => signal(gate, &mut fired),
                        None => part.operands(terms, |operand| parts.push(operand)),
                    },
                }
            }
            while let Some(gate) = fired.pop() {
                if let Some(axiom) = self.axioms.get(gate.index()) {
                    state.module.push(gate.index());
                    axiom.operands(|operand| parts.push(operand));
                }
                self.outputs[gate.index()].iter().for_each(|&output| signal(output, &mut fired));
            }
        }
    }
}

/// A gate that is never defined has no inputs and the threshold 1: only a name entering the signature fires it.
struct Circuit {
    thresholds: Vec<u32>,
    wires: Vec<(Gate, Gate)>,
}

impl Circuit {
    fn at_least(&mut self, gate: Gate, threshold: usize, inputs: impl IntoIterator<Item = Gate>) {
        self.thresholds[gate.index()] = threshold as u32;
        self.wires.extend(inputs.into_iter().map(|input| (input, gate)));
    }

    fn any(&mut self, gate: Gate, inputs: impl IntoIterator<Item = Gate>) {
        self.at_least(gate, 1, inputs);
    }

    fn all(&mut self, gate: Gate, inputs: impl IntoIterator<Item = Gate>) {
        let before = self.wires.len();
        self.any(gate, inputs);
        self.thresholds[gate.index()] = (self.wires.len() - before) as u32;
    }

    fn gate(&mut self, threshold: usize, inputs: impl IntoIterator<Item = Gate>) -> Gate {
        let gate = Gate::from_index(self.thresholds.len());
        self.thresholds.push(0);
        self.at_least(gate, threshold, inputs);
        gate
    }

    fn class(&mut self, at: &Layout, terms: &Terms, class: ClassId) {
        let (inhabited, partial) = (at.inhabited(class), at.partial(class));
        // All of the first list must fire for `inhabited`, and all of the second for `partial`.
        let (for_inhabited, for_partial): (&[Gate], &[Gate]) = match terms[class] {
            _ if class == ClassId::THING => return self.all(inhabited, []),
            Class::Min(0, ..) | Class::DataMin(0, ..) => return self.all(inhabited, []),
            Class::Named(_) => return self.all(partial, []),
            Class::And(ref operands) => {
                self.all(inhabited, operands.iter().map(|&operand| at.inhabited(operand)));
                return self.any(partial, operands.iter().map(|&operand| at.partial(operand)));
            }
            Class::Or(ref operands) => {
                self.any(inhabited, operands.iter().map(|&operand| at.inhabited(operand)));
                return self.all(partial, operands.iter().map(|&operand| at.partial(operand)));
            }
            Class::Not(operand) => (&[at.partial(operand)], &[at.inhabited(operand)]),
            Class::OneOf(_) => (&[], &[]),
            Class::All(role, filler) => (&[], &[at.role(role), at.partial(filler)]),
            Class::Max(_, role, filler) | Class::Exact(0, role, filler) => {
                (&[], &[at.role(role), at.inhabited(filler)])
            }
            Class::Some(role, filler) | Class::Min(_, role, filler) | Class::Exact(_, role, filler) => {
                (&[at.role(role), at.inhabited(filler)], &[])
            }
            Class::HasValue(role, _) | Class::HasSelf(role) => (&[at.role(role)], &[]),
            Class::DataAll(property, _) | Class::DataMax(_, property, _) | Class::DataExact(0, property, _) => {
                (&[], &[at.data(property)])
            }
            Class::DataSome(property, _)
            | Class::DataHasValue(property, _)
            | Class::DataMin(_, property, _)
            | Class::DataExact(_, property, _) => (&[at.data(property)], &[]),
        };
        self.all(inhabited, for_inhabited.iter().copied());
        self.all(partial, for_partial.iter().copied());
    }

    fn axiom(&mut self, at: &Layout, terms: &Terms, gate: Gate, axiom: &Axiom) {
        let inhabited = |class: &ClassId| at.inhabited(*class);
        let (role, data) = (|role: &Role| at.role(*role), |property: &DataPropertyId| at.data(*property));
        match axiom {
            Axiom::Declaration(entity) => self.any(gate, at.symbol(terms, (*entity).into())),
            Axiom::DatatypeDefinition(datatype, _) => self.any(gate, [at.datatypes[datatype]]),
            Axiom::SubClassOf(sub, sup) => self.all(gate, [inhabited(sub), at.partial(*sup)]),
            Axiom::EquivalentClasses(classes) => {
                let one_inhabited = self.gate(1, classes.iter().map(inhabited));
                let one_partial = self.gate(1, classes.iter().map(|&class| at.partial(class)));
                self.all(gate, [one_inhabited, one_partial]);
            }
            Axiom::DisjointClasses(classes) => self.at_least(gate, 2, classes.iter().map(inhabited)),
            Axiom::DisjointUnion(union, classes) => self.any(gate, classes.iter().chain([union]).map(inhabited)),
            Axiom::SubPropertyChainOf(chain, _) => self.all(gate, chain.iter().map(role)),
            Axiom::EquivalentObjectProperties(roles) => self.any(gate, roles.iter().map(role)),
            Axiom::DisjointObjectProperties(roles) => self.at_least(gate, 2, roles.iter().map(role)),
            Axiom::InverseObjectProperties(first, second) => self.any(gate, [first, second].map(role)),
            Axiom::ObjectPropertyDomain(property, class) | Axiom::ObjectPropertyRange(property, class) => {
                self.all(gate, [role(property), at.partial(*class)]);
            }
            Axiom::ObjectPropertyIs(Characteristic::Reflexive, _)
            | Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_)
            | Axiom::ObjectPropertyAssertion(..)
            | Axiom::DataPropertyAssertion(..) => self.all(gate, []),
            Axiom::SubObjectPropertyOf(property, _)
            | Axiom::ObjectPropertyIs(_, property)
            | Axiom::NegativeObjectPropertyAssertion(property, ..) => self.all(gate, [role(property)]),
            Axiom::EquivalentDataProperties(properties) => self.any(gate, properties.iter().map(data)),
            Axiom::DisjointDataProperties(properties) => self.at_least(gate, 2, properties.iter().map(data)),
            Axiom::DataPropertyDomain(property, class) => self.all(gate, [data(property), at.partial(*class)]),
            Axiom::SubDataPropertyOf(property, _)
            | Axiom::DataPropertyRange(property, _)
            | Axiom::FunctionalDataProperty(property)
            | Axiom::NegativeDataPropertyAssertion(property, ..) => self.all(gate, [data(property)]),
            Axiom::ClassAssertion(class, _) => self.all(gate, [at.partial(*class)]),
            Axiom::HasKey(key) => {
                let properties = key.roles.iter().map(role).chain(key.data_properties.iter().map(data));
                self.all(gate, properties.chain([inhabited(&key.class)]));
            }
            Axiom::Rule(rule) => {
                let condition = |atom: &Atom| match atom {
                    Atom::Class(class, _) => Some(inhabited(class)),
                    Atom::ObjectProperty(property, ..) => Some(role(property)),
                    Atom::DataProperty(property, ..) => Some(data(property)),
                    _ => None,
                };
                self.all(gate, rule.body.iter().filter_map(condition));
            }
        }
    }

    /// Keys and rules range over all named individuals, so a module with one needs an axiom that names each.
    fn keep_named_individuals(&mut self, terms: &Terms, axioms: &[Axiom]) {
        let is_safe_rule = |position: &usize| matches!(axioms[*position], Axiom::HasKey(_) | Axiom::Rule(_));
        let rules: Vec<Gate> = (0..axioms.len()).filter(is_safe_rule).map(Gate::from_index).collect();
        if rules.is_empty() {
            return;
        }
        let has_rule = self.gate(1, rules);
        let mut is_named = FixedBitSet::with_capacity(terms.individual_count());
        let mut walker = Walker::default();
        for declarations in [true, false] {
            for (position, axiom) in axioms.iter().enumerate() {
                if matches!(axiom, Axiom::Declaration(_)) != declarations {
                    continue;
                }
                let mut is_first = false;
                walker.axiom(terms, axiom, |part| {
                    if let Part::Individual(individual) = part {
                        is_first |=
                            matches!(terms[individual], Individual::Named(_)) && !is_named.put(individual.index());
                    }
                });
                if is_first {
                    // As many wires as the threshold fire the gate whatever its other inputs do.
                    let wire = (has_rule, Gate::from_index(position));
                    self.wires.extend(std::iter::repeat_n(wire, self.thresholds[position] as usize));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Ontology, Parse};

    fn module(axioms: &str, seed: &str) -> Vec<usize> {
        let Ontology { mut terms, axioms } = Ontology::parse(axioms);
        let locality = Locality::new(&terms, &axioms);
        let seed = Part::Class(terms.parse_class(seed));
        let mut module = locality.module(&terms, [seed]);
        module.sort_unstable();
        module
    }

    #[test]
    fn a_module_grows_upwards_only() {
        let axioms = "SubClassOf(A ObjectSomeValuesFrom(r B)) SubClassOf(ObjectSomeValuesFrom(r C) D) SubClassOf(B C)
            SubClassOf(E A) EquivalentClasses(F ObjectIntersectionOf(A E)) DisjointClasses(A E) DisjointClasses(B D)";
        assert_eq!(module(axioms, "A"), [0, 1, 2, 6]);
        assert_eq!(module(axioms, "ObjectUnionOf(B Fresh)"), [2]);
    }

    #[test]
    fn what_holds_of_any_individual_is_in_every_module() {
        let axioms = "ClassAssertion(A a) SubClassOf(A B) SubClassOf(ObjectAllValuesFrom(r C) D) SubClassOf(E F)
            ObjectPropertyDomain(owl:topObjectProperty G) NegativeObjectPropertyAssertion(s a a)";
        assert_eq!(module(axioms, "Fresh"), [0, 1, 2, 4]);
    }

    #[test]
    fn a_rule_brings_every_named_individual() {
        let axioms =
            "DLSafeRule(Body(ClassAtom(owl:Thing ?x)) Head()) SubClassOf(A ObjectHasValue(r a)) SubClassOf(B C)";
        assert_eq!(module(axioms, "Fresh"), [0, 1]);
    }

    #[test]
    fn a_datatype_brings_its_definition() {
        let axioms = "SubClassOf(A DataSomeValuesFrom(d T)) DatatypeDefinition(T U) DatatypeDefinition(U xsd:int)
            DatatypeDefinition(V T)";
        assert_eq!(module(axioms, "A"), [0, 1, 2]);
    }
}
