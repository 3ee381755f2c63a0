//! Carries terms and axioms over from one store to another.

use crate::{
    Atom, Axiom, Class, ClassId, DataArgument, DataPropertyId, DataRange, Entity, Individual, IndividualArgument,
    IndividualId, Iri, LiteralId, ObjectPropertyId, RangeId, Role, Terms,
};

/// For each id of one store, that of the same term in another.
#[derive(Debug, Default)]
pub struct Renaming {
    iris: Vec<Iri>,
    object_properties: Vec<ObjectPropertyId>,
    data_properties: Vec<DataPropertyId>,
    individuals: Vec<IndividualId>,
    literals: Vec<LiteralId>,
    ranges: Vec<RangeId>,
    classes: Vec<ClassId>,
}

/// Something that holds ids.
pub trait Rename {
    fn rename(&mut self, to: &Renaming);
}

/// Renames each of some places.
macro_rules! rename {
    ($to:expr => $($place:expr),+) => {{ $($place.rename($to);)+ }};
}

impl Renaming {
    /// Interns all terms of `from` in `into`. New ones get the ids that they would have, had they been interned there
    /// in the first place.
    pub fn new(from: &Terms, into: &mut Terms) -> Self {
        let iris = (0..from.iri_count()).map(|it| into.iri(&from[Iri::from_index(it)])).collect();
        let mut to = Self { iris, ..Self::default() };
        for property in (0..from.object_property_count()).map(ObjectPropertyId::from_index) {
            to.object_properties.push(into.object_property(to.of(from[property])));
        }
        for property in (0..from.data_property_count()).map(DataPropertyId::from_index) {
            to.data_properties.push(into.data_property(to.of(from[property])));
        }
        for individual in (0..from.individual_count()).map(IndividualId::from_index) {
            to.individuals.push(into.individual(to.of(from[individual])));
        }
        for literal in (0..from.literal_count()).map(|it| from[LiteralId::from_index(it)]) {
            let language = literal.language.map(|tag| into.text(&from[tag]));
            to.literals.push(into.literal(&from[literal.lexical], to.of(literal.datatype), language));
        }
        // Operands have smaller ids, so they are known by now.
        for range in (0..from.range_count()).map(RangeId::from_index) {
            to.ranges.push(into.range(to.of(from[range].clone())));
        }
        for class in (0..from.class_count()).map(ClassId::from_index) {
            to.classes.push(into.class(to.of(from[class].clone())));
        }
        to
    }

    /// The same in the other store.
    #[inline]
    pub fn of<T: Rename>(&self, mut item: T) -> T {
        item.rename(self);
        item
    }
}

macro_rules! by_table {
    ($($id:ty => $table:ident),+) => {$(
        impl Rename for $id {
            #[inline]
            fn rename(&mut self, to: &Renaming) {
                *self = to.$table[self.index()];
            }
        }
    )+};
}

by_table!(Iri => iris, ObjectPropertyId => object_properties, DataPropertyId => data_properties);
by_table!(IndividualId => individuals, LiteralId => literals, RangeId => ranges, ClassId => classes);

impl Rename for Role {
    #[inline]
    fn rename(&mut self, to: &Renaming) {
        let forwards = to.of(self.property()).role();
        *self = if self.is_inverse() { forwards.inverse() } else { forwards };
    }
}

impl<T: Rename> Rename for Box<[T]> {
    fn rename(&mut self, to: &Renaming) {
        self.iter_mut().for_each(|item| item.rename(to));
    }
}

impl Rename for Individual {
    fn rename(&mut self, to: &Renaming) {
        let (Self::Named(name) | Self::Anonymous(name)) = self;
        name.rename(to);
    }
}

impl Rename for DataRange {
    fn rename(&mut self, to: &Renaming) {
        match self {
            Self::Datatype(datatype) => datatype.rename(to),
            Self::And(operands) | Self::Or(operands) => operands.rename(to),
            Self::Not(operand) => operand.rename(to),
            Self::OneOf(members) => members.rename(to),
            Self::Restriction(datatype, facets) => {
                datatype.rename(to);
                facets.iter_mut().for_each(|(facet, value)| rename!(to => facet, value));
            }
        }
    }
}

impl Rename for Class {
    #[inline]
    fn rename(&mut self, to: &Renaming) {
        match self {
            Self::Named(name) => name.rename(to),
            Self::And(operands) | Self::Or(operands) => operands.rename(to),
            Self::Not(operand) => operand.rename(to),
            Self::OneOf(members) => members.rename(to),
            Self::Some(role, filler)
            | Self::All(role, filler)
            | Self::Min(_, role, filler)
            | Self::Max(_, role, filler)
            | Self::Exact(_, role, filler) => rename!(to => role, filler),
            Self::HasValue(role, value) => rename!(to => role, value),
            Self::HasSelf(role) => role.rename(to),
            Self::DataSome(property, range)
            | Self::DataAll(property, range)
            | Self::DataMin(_, property, range)
            | Self::DataMax(_, property, range)
            | Self::DataExact(_, property, range) => rename!(to => property, range),
            Self::DataHasValue(property, value) => rename!(to => property, value),
        }
    }
}

impl Rename for Axiom {
    #[inline]
    fn rename(&mut self, to: &Renaming) {
        use Axiom::*;
        match self {
            Declaration(Entity::Class(class)) => class.rename(to),
            Declaration(Entity::ObjectProperty(property)) => property.rename(to),
            Declaration(Entity::DataProperty(property)) | FunctionalDataProperty(property) => property.rename(to),
            Declaration(Entity::Individual(individual)) => individual.rename(to),
            Declaration(Entity::Datatype(datatype)) => datatype.rename(to),
            SubClassOf(sub, sup) => rename!(to => sub, sup),
            EquivalentClasses(classes) | DisjointClasses(classes) => classes.rename(to),
            DisjointUnion(union, classes) => rename!(to => union, classes),
            SubObjectPropertyOf(first, second) | InverseObjectProperties(first, second) => rename!(to => first, second),
            SubPropertyChainOf(chain, sup) => rename!(to => chain, sup),
            EquivalentObjectProperties(roles) | DisjointObjectProperties(roles) => roles.rename(to),
            ObjectPropertyDomain(role, class) | ObjectPropertyRange(role, class) => rename!(to => role, class),
            ObjectPropertyIs(_, role) => role.rename(to),
            SubDataPropertyOf(sub, sup) => rename!(to => sub, sup),
            EquivalentDataProperties(properties) | DisjointDataProperties(properties) => properties.rename(to),
            DataPropertyDomain(property, class) => rename!(to => property, class),
            DataPropertyRange(property, range) => rename!(to => property, range),
            DatatypeDefinition(datatype, range) => rename!(to => datatype, range),
            HasKey(key) => rename!(to => key.class, key.roles, key.data_properties),
            SameIndividual(members) | DifferentIndividuals(members) => members.rename(to),
            ClassAssertion(class, individual) => rename!(to => class, individual),
            ObjectPropertyAssertion(role, from, object) | NegativeObjectPropertyAssertion(role, from, object) => {
                rename!(to => role, from, object)
            }
            DataPropertyAssertion(property, from, value) | NegativeDataPropertyAssertion(property, from, value) => {
                rename!(to => property, from, value)
            }
            Rule(rule) => rename!(to => rule.body, rule.head),
        }
    }
}

impl Rename for Atom {
    fn rename(&mut self, to: &Renaming) {
        match self {
            Self::Class(class, x) => rename!(to => class, x),
            Self::DataRange(range, value) => rename!(to => range, value),
            Self::ObjectProperty(role, x, y) => rename!(to => role, x, y),
            Self::DataProperty(property, x, value) => rename!(to => property, x, value),
            Self::Same(x, y) | Self::Different(x, y) => rename!(to => x, y),
            Self::BuiltIn(name, arguments) => rename!(to => name, arguments),
        }
    }
}

impl Rename for IndividualArgument {
    fn rename(&mut self, to: &Renaming) {
        match self {
            Self::Variable(name) => name.rename(to),
            Self::Individual(individual) => individual.rename(to),
        }
    }
}

impl Rename for DataArgument {
    fn rename(&mut self, to: &Renaming) {
        match self {
            Self::Variable(name) => name.rename(to),
            Self::Literal(literal) => literal.rename(to),
        }
    }
}
