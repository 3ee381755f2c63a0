//! The conditions that a basic graph pattern comes to.

use pincer_owl::Characteristic;

use super::shape::{Place, Shape};
use super::vocabulary::{Kind, Kinds};

/// What the reserved vocabulary can say of a subject and an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Word {
    Type,
    SameAs,
    DifferentFrom,
    SubClassOf,
    EquivalentClass,
    DisjointWith,
    DisjointUnionOf,
    HasKey,
    SubPropertyOf,
    EquivalentProperty,
    PropertyDisjointWith,
    InverseOf,
    Chain,
    Domain,
    Range,
    /// These three hold where nothing lies strictly between the two ends.
    DirectType,
    DirectSubClassOf,
    DirectSubPropertyOf,
    /// This and the rest have no object.
    Is(Kinds),
    Has(Characteristic),
    /// The class has an instance in every model.
    IsInhabited,
}

pub(crate) const PREDICATES: [(&str, Word); 18] = [
    ("rdf:type", Word::Type),
    ("owl:sameAs", Word::SameAs),
    ("owl:differentFrom", Word::DifferentFrom),
    ("rdfs:subClassOf", Word::SubClassOf),
    ("owl:equivalentClass", Word::EquivalentClass),
    ("owl:disjointWith", Word::DisjointWith),
    ("owl:disjointUnionOf", Word::DisjointUnionOf),
    ("owl:hasKey", Word::HasKey),
    ("rdfs:subPropertyOf", Word::SubPropertyOf),
    ("owl:equivalentProperty", Word::EquivalentProperty),
    ("owl:propertyDisjointWith", Word::PropertyDisjointWith),
    ("owl:inverseOf", Word::InverseOf),
    ("owl:propertyChainAxiom", Word::Chain),
    ("rdfs:domain", Word::Domain),
    ("rdfs:range", Word::Range),
    ("sesame:directType", Word::DirectType),
    ("sesame:directSubClassOf", Word::DirectSubClassOf),
    ("sesame:directSubPropertyOf", Word::DirectSubPropertyOf),
];

pub(crate) const TYPES: [(&str, Word); 15] = [
    ("owl:Class", Word::Is(&[Kind::Class])),
    ("rdfs:Class", Word::Is(&[Kind::Class])),
    ("rdfs:Datatype", Word::Is(&[Kind::Datatype])),
    ("owl:ObjectProperty", Word::Is(&[Kind::Object])),
    ("owl:DatatypeProperty", Word::Is(&[Kind::Data])),
    ("owl:AnnotationProperty", Word::Is(&[Kind::Annotation])),
    ("rdf:Property", Word::Is(Kind::PROPERTIES)),
    ("owl:NamedIndividual", Word::Is(&[Kind::Named])),
    ("owl:FunctionalProperty", Word::Has(Characteristic::Functional)),
    ("owl:InverseFunctionalProperty", Word::Has(Characteristic::InverseFunctional)),
    ("owl:ReflexiveProperty", Word::Has(Characteristic::Reflexive)),
    ("owl:IrreflexiveProperty", Word::Has(Characteristic::Irreflexive)),
    ("owl:SymmetricProperty", Word::Has(Characteristic::Symmetric)),
    ("owl:AsymmetricProperty", Word::Has(Characteristic::Asymmetric)),
    ("owl:TransitiveProperty", Word::Has(Characteristic::Transitive)),
];

impl Word {
    pub(crate) fn is_direct(self) -> bool {
        matches!(self, Self::DirectType | Self::DirectSubClassOf | Self::DirectSubPropertyOf)
    }

    /// What a variable ranges over as the subject, and as the object.
    pub(crate) fn kinds(self) -> [Kinds; 2] {
        const CLASSES: Kinds = &[Kind::Class];
        const SETS: Kinds = &[Kind::Class, Kind::Datatype];
        match self {
            Self::Type | Self::DirectType => [Kind::INDIVIDUALS, CLASSES],
            Self::SameAs | Self::DifferentFrom => [Kind::INDIVIDUALS; 2],
            Self::EquivalentClass => [SETS; 2],
            Self::SubClassOf | Self::DisjointWith | Self::DisjointUnionOf | Self::HasKey | Self::IsInhabited => {
                [CLASSES; 2]
            }
            Self::DirectSubClassOf => [CLASSES; 2],
            Self::Domain => [Kind::PROPERTIES, CLASSES],
            Self::Range => [Kind::PROPERTIES, SETS],
            Self::Is(kinds) => [kinds; 2],
            _ => [Kind::PROPERTIES; 2],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    Word(Word),
    /// An object, data or annotation property, or a variable for one.
    Property(Shape),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Triple {
    pub(crate) subject: Shape,
    pub(crate) link: Link,
    pub(crate) object: Shape,
}

/// One condition, in forms that say the same of the same variables. The join takes whichever is cheapest.
pub(crate) type Atom = Vec<Triple>;

impl Triple {
    pub(crate) fn new(subject: Shape, word: Word, object: Shape) -> Self {
        Self { subject, link: Link::Word(word), object }
    }

    pub(crate) fn ends(&self) -> [&Shape; 2] {
        [&self.subject, &self.object]
    }

    pub(crate) fn property_variable(&self) -> Option<Place> {
        if let Link::Property(property) = &self.link { property.variable() } else { None }
    }

    /// The variables that need their values before the triple can be matched.
    pub(crate) fn parameters(&self) -> Vec<Place> {
        self.ends().into_iter().flat_map(Shape::parameters).chain(self.property_variable()).collect()
    }

    /// With repeats.
    pub(crate) fn variables(&self) -> Vec<Place> {
        self.ends().into_iter().filter_map(Shape::variable).chain(self.parameters()).collect()
    }

    /// A parameter whose values can be sought down the class hierarchy: what fails for a class fails below it.
    pub(crate) fn descending(&self) -> Option<Place> {
        let applies =
            matches!((&self.link, &self.object), (Link::Word(Word::Type | Word::SubClassOf), Shape::Built(..)));
        let (all, monotone) = (self.variables(), applies.then(|| self.object.monotone_variables())?);
        let uses = |places: &[Place], place: Place| places.iter().filter(|&&it| it == place).count();
        monotone.iter().copied().find(|&place| uses(&monotone, place) == uses(&all, place))
    }
}
