//! Makes terms and axioms of shapes without variables. There is none where a name is of the wrong kind for its place.

use pincer_owl::data::{Support, support};
use pincer_owl::{
    Axiom, Characteristic, Class, ClassId, DataPropertyId, DataRange, Individual, IndividualId, Iri, Key, LiteralId,
    RangeId, Role, Terms,
};

use super::atom::Word;
use super::shape::{Constructor, Shape};
use super::vocabulary::{Kind, Node, Vocabulary};

pub(crate) struct Builder<'a> {
    pub(crate) terms: &'a mut Terms,
    pub(crate) vocabulary: &'a Vocabulary,
}

impl Builder<'_> {
    fn name(&self, shape: &Shape, kinds: &[Kind]) -> Option<Iri> {
        let node @ Node::Name(name) = shape.node()? else { return None };
        (self.vocabulary.is(node, kinds) || self.vocabulary.is(node, &[Kind::Fresh])).then_some(name)
    }

    fn all<T>(&mut self, shapes: &[Shape], one: fn(&mut Self, &Shape) -> Option<T>) -> Option<Box<[T]>> {
        shapes.iter().map(|shape| one(self, shape)).collect()
    }

    pub(crate) fn individual(&mut self, shape: &Shape) -> Option<IndividualId> {
        self.name(shape, Kind::INDIVIDUALS).map(|name| self.terms.individual(Individual::Named(name)))
    }

    fn literal(&mut self, shape: &Shape) -> Option<LiteralId> {
        if let Node::Literal(literal) = shape.node()? { Some(literal) } else { None }
    }

    pub(crate) fn role(&mut self, shape: &Shape) -> Option<Role> {
        match shape {
            Shape::Built(Constructor::Inverse, operands) => self.role(&operands[0]).map(Role::inverse),
            _ => self.name(shape, &[Kind::Object]).map(|name| self.terms.object_property(name).role()),
        }
    }

    pub(crate) fn data_property(&mut self, shape: &Shape) -> Option<DataPropertyId> {
        self.name(shape, &[Kind::Data]).map(|name| self.terms.data_property(name))
    }

    pub(crate) fn class(&mut self, shape: &Shape) -> Option<ClassId> {
        let Shape::Built(constructor, operands) = shape else {
            return self.name(shape, &[Kind::Class]).map(|name| self.terms.named_class(name));
        };
        let class = match (constructor, &operands[..]) {
            (Constructor::And, []) => return Some(ClassId::THING),
            (Constructor::Or | Constructor::OneOf, []) => return Some(ClassId::NOTHING),
            (Constructor::And, _) => Class::And(self.all(operands, Self::class)?),
            (Constructor::Or, _) => Class::Or(self.all(operands, Self::class)?),
            (Constructor::OneOf, _) => Class::OneOf(self.all(operands, Self::individual)?),
            (Constructor::Not, [operand]) => Class::Not(self.class(operand)?),
            (_, [property, filler @ ..]) => (self.object_restriction(*constructor, property, filler.first()))
                .or_else(|| self.data_restriction(*constructor, property, filler.first()))?,
            _ => return None,
        };
        Some(self.terms.class(class))
    }

    fn object_restriction(
        &mut self,
        constructor: Constructor,
        property: &Shape,
        filler: Option<&Shape>,
    ) -> Option<Class> {
        let role = self.role(property)?;
        let mut class = || filler.map_or(Some(ClassId::THING), |filler| self.class(filler));
        Some(match constructor {
            Constructor::Some => Class::Some(role, class()?),
            Constructor::All => Class::All(role, class()?),
            Constructor::Min(count) => Class::Min(count, role, class()?),
            Constructor::Max(count) => Class::Max(count, role, class()?),
            Constructor::Exact(count) => Class::Exact(count, role, class()?),
            Constructor::Value => Class::HasValue(role, self.individual(filler?)?),
            Constructor::HasSelf => Class::HasSelf(role),
            _ => return None,
        })
    }

    fn data_restriction(
        &mut self,
        constructor: Constructor,
        property: &Shape,
        filler: Option<&Shape>,
    ) -> Option<Class> {
        let property = self.data_property(property)?;
        let mut range = || filler.map_or(Some(RangeId::LITERAL), |filler| self.range(filler));
        Some(match constructor {
            Constructor::Some => Class::DataSome(property, range()?),
            Constructor::All => Class::DataAll(property, range()?),
            Constructor::Min(count) => Class::DataMin(count, property, range()?),
            Constructor::Max(count) => Class::DataMax(count, property, range()?),
            Constructor::Exact(count) => Class::DataExact(count, property, range()?),
            Constructor::Value => Class::DataHasValue(property, self.literal(filler?)?),
            _ => return None,
        })
    }

    fn range(&mut self, shape: &Shape) -> Option<RangeId> {
        let range = match shape {
            Shape::Built(_, operands) if operands.is_empty() => return None,
            Shape::Built(Constructor::And, operands) => DataRange::And(self.all(operands, Self::range)?),
            Shape::Built(Constructor::Or, operands) => DataRange::Or(self.all(operands, Self::range)?),
            Shape::Built(Constructor::OneOf, operands) => DataRange::OneOf(self.all(operands, Self::literal)?),
            Shape::Built(Constructor::Not, operands) => DataRange::Not(self.range(&operands[0])?),
            Shape::Built(Constructor::Facets, operands) => {
                let facets = operands[1..].chunks(2).map(|pair| match (pair[0].node()?, pair[1].node()?) {
                    (Node::Name(facet), Node::Literal(value)) => Some((facet, value)),
                    _ => None,
                });
                DataRange::Restriction(self.name(&operands[0], &[Kind::Datatype])?, facets.collect::<Option<_>>()?)
            }
            _ => DataRange::Datatype(self.name(shape, &[Kind::Datatype])?),
        };
        Some(self.terms.range(range))
    }

    pub(crate) fn is_meaningful(&mut self, expression: &Shape) -> bool {
        matches!(expression, Shape::Built(Constructor::List, _))
            || self.class(expression).is_some()
            || self.range(expression).is_some()
            || self.role(expression).is_some()
    }

    /// The axiom that a word states of its two ends.
    pub(crate) fn axiom(&mut self, subject: &Shape, word: Word, object: &Shape) -> Option<Axiom> {
        self.object_axiom(subject, word, object).or_else(|| self.data_axiom(subject, word, object))
    }

    fn object_axiom(&mut self, subject: &Shape, word: Word, object: &Shape) -> Option<Axiom> {
        let both = &[subject.clone(), object.clone()];
        let list = if let Shape::Built(Constructor::List, members) = object { &members[..] } else { &[] };
        Some(match word {
            Word::Type => Axiom::ClassAssertion(self.class(object)?, self.individual(subject)?),
            Word::SameAs => Axiom::SameIndividual(self.all(both, Self::individual)?),
            Word::DifferentFrom => Axiom::DifferentIndividuals(self.all(both, Self::individual)?),
            Word::SubClassOf => Axiom::SubClassOf(self.class(subject)?, self.class(object)?),
            Word::EquivalentClass => Axiom::EquivalentClasses(self.all(both, Self::class)?),
            Word::DisjointWith => Axiom::DisjointClasses(self.all(both, Self::class)?),
            Word::DisjointUnionOf if !list.is_empty() => {
                Axiom::DisjointUnion(self.class(subject)?, self.all(list, Self::class)?)
            }
            Word::HasKey => {
                let (roles, data): (Vec<Shape>, Vec<Shape>) =
                    list.iter().cloned().partition(|it| self.role(it).is_some());
                let (roles, data_properties) = (self.all(&roles, Self::role)?, self.all(&data, Self::data_property)?);
                Axiom::HasKey(Box::new(Key { class: self.class(subject)?, roles, data_properties }))
            }
            Word::SubPropertyOf => Axiom::SubObjectPropertyOf(self.role(subject)?, self.role(object)?),
            Word::EquivalentProperty => Axiom::EquivalentObjectProperties(self.all(both, Self::role)?),
            Word::PropertyDisjointWith => Axiom::DisjointObjectProperties(self.all(both, Self::role)?),
            Word::InverseOf => Axiom::InverseObjectProperties(self.role(subject)?, self.role(object)?),
            Word::Chain if !list.is_empty() => {
                Axiom::SubPropertyChainOf(self.all(list, Self::role)?, self.role(subject)?)
            }
            Word::Domain => Axiom::ObjectPropertyDomain(self.role(subject)?, self.class(object)?),
            Word::Range => Axiom::ObjectPropertyRange(self.role(subject)?, self.class(object)?),
            Word::Has(characteristic) => Axiom::ObjectPropertyIs(characteristic, self.role(subject)?),
            Word::IsInhabited => {
                let label = self.terms.iri("_:some thing");
                Axiom::ClassAssertion(self.class(subject)?, self.terms.individual(Individual::Anonymous(label)))
            }
            _ => return None,
        })
    }

    fn data_axiom(&mut self, subject: &Shape, word: Word, object: &Shape) -> Option<Axiom> {
        if word == Word::EquivalentClass {
            let defined =
                self.name(subject, &[Kind::Datatype]).filter(|&it| support(&self.terms[it]) == Support::Unknown);
            return Some(Axiom::DatatypeDefinition(defined?, self.range(object)?));
        }
        let property = self.data_property(subject)?;
        Some(match word {
            Word::SubPropertyOf => Axiom::SubDataPropertyOf(property, self.data_property(object)?),
            Word::EquivalentProperty => Axiom::EquivalentDataProperties([property, self.data_property(object)?].into()),
            Word::PropertyDisjointWith => Axiom::DisjointDataProperties([property, self.data_property(object)?].into()),
            Word::Domain => Axiom::DataPropertyDomain(property, self.class(object)?),
            Word::Range => Axiom::DataPropertyRange(property, self.range(object)?),
            Word::Has(Characteristic::Functional) => Axiom::FunctionalDataProperty(property),
            _ => return None,
        })
    }
}
