//! Small random ontologies, all within OWL 2 DL.
//!
//! Object properties have ranks. An inclusion never leads to a lower rank, and a chain leads to a higher one but for
//! its permitted ends, so the role box is regular. Rank 0 is simple.

mod axioms;
mod expressions;
mod fragment;
mod puzzles;

use fastrand::Rng;
use pincer_owl::{Axiom, Class, ClassId, DataPropertyId, Entity, IndividualId, Role, Terms};

use crate::{Ontology, Parse};
pub use fragment::Fragment;

/// The ontology of this seed. It declares all its entities.
pub fn generate(seed: u64, fragment: Fragment) -> Ontology {
    let mut terms = Terms::new();
    let axioms = Generator::new(seed, fragment, &mut terms).ontology(&mut terms);
    Ontology { terms, axioms }
}

/// A source of axioms and expressions over one signature. Any set of its axioms is within OWL 2 DL.
pub struct Generator {
    random: Rng,
    fragment: Fragment,
    classes: Vec<ClassId>,
    /// Each with its rank. The first has rank 0.
    roles: Vec<(Role, usize)>,
    data_properties: Vec<DataPropertyId>,
    individuals: Vec<IndividualId>,
    /// A position in the table of families of data values.
    family: usize,
    has_defined_datatype: bool,
}

impl Generator {
    pub fn new(seed: u64, fragment: Fragment, terms: &mut Terms) -> Self {
        let mut random = Rng::with_seed(seed);
        let fragment = fragment.sample(&mut random);
        let has_individuals = fragment.nominals || fragment.assertions || fragment.keys || fragment.rules;
        let classes = random.usize(4..=7) * fragment.scale;
        let individuals = match has_individuals {
            _ if fragment.puzzles => random.usize(5..=12),
            true => random.usize(2..=4) * fragment.scale,
            false => 0,
        };
        let data_properties = if fragment.data { random.usize(1..=3) } else { 0 };
        let ranks = if fragment.chains { 3 } else { 1 };
        let roles = (0..random.usize(1..=3) + usize::from(fragment.chains))
            .map(|number| {
                (terms.parse_role(&format!("r{number}")), if number == 0 { 0 } else { random.usize(..ranks) })
            })
            .collect();
        Self {
            classes: (0..classes).map(|number| terms.parse_class(&format!("C{number}"))).collect(),
            roles,
            data_properties: (0..data_properties)
                .map(|number| terms.parse_data_property(&format!("d{number}")))
                .collect(),
            individuals: (0..individuals).map(|number| terms.parse_individual(&format!("i{number}"))).collect(),
            family: random.usize(..expressions::FAMILIES.len()),
            has_defined_datatype: false,
            fragment,
            random,
        }
    }

    /// The declarations, and a dozen or so axioms.
    pub fn ontology(&mut self, terms: &mut Terms) -> Vec<Axiom> {
        let entities = (self.classes.iter().map(|&class| Entity::Class(class)))
            .chain(self.roles.iter().map(|(role, _)| Entity::ObjectProperty(role.property())))
            .chain(self.data_properties.iter().map(|&property| Entity::DataProperty(property)))
            .chain(self.individuals.iter().map(|&individual| Entity::Individual(individual)));
        let mut axioms: Vec<Axiom> = entities.map(Axiom::Declaration).collect();
        if self.fragment.data && self.chance(20) {
            axioms.extend(terms.parse_axioms("Declaration(Datatype(T))"));
            let range = self.range(terms, 1);
            axioms.push(Axiom::DatatypeDefinition(terms.iri(&format!("{}T", crate::NAMESPACE)), range));
            self.has_defined_datatype = true;
        }
        if self.fragment.puzzles {
            let puzzles = self.puzzles(terms, &axioms);
            axioms.extend(puzzles);
        }
        for _ in 0..self.random.usize(if self.fragment.puzzles { 0..=6 } else { 8..=18 }) * self.fragment.scale {
            axioms.push(self.axiom(terms));
        }
        // In a finite domain every successor is a root, and only data values can be made at will.
        if self.fragment.dense_counting && !self.individuals.is_empty() && self.chance(20) {
            axioms.push(Axiom::SubClassOf(ClassId::THING, terms.class(Class::OneOf(self.individuals[..].into()))));
        }
        axioms
    }

    /// True this many times in a hundred.
    pub fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    /// A number below `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.random.usize(..bound)
    }

    /// A position, by weight, among those that are allowed.
    fn choose(&mut self, options: &[(usize, bool)]) -> usize {
        let weights = options.iter().map(|&(weight, is_allowed)| if is_allowed { weight } else { 0 });
        let mut left = self.below(weights.clone().sum());
        weights.take_while(|&weight| left.checked_sub(weight).map(|rest| left = rest).is_some()).count()
    }

    /// Two or three different things, unless they are hard to come by.
    fn several<T: PartialEq>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Option<Box<[T]>> {
        let wanted = if self.chance(20) { 3 } else { 2 };
        let mut items = Vec::new();
        for _ in 0..8 {
            if items.len() < wanted {
                items.extend(Some(make(self)).filter(|item| !items.contains(item)));
            }
        }
        (items.len() > 1).then(|| items.into())
    }
}

fn pick<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}
