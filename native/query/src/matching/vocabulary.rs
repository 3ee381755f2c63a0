//! What variables range over: the names and literals of the ontology, and those that are built in.

use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, Literal, NamedNode, Term};
use pincer_owl::data::{Support, Value, support};
use pincer_owl::{Annotations, Entity, Iri, LiteralId, Terms};
use pincer_reasoner::Session;

use super::index::sorted;
use crate::names::{abbreviate, expand};

const BUILT_IN: [(Kind, &str); 5] = [
    (Kind::Class, "owl:Thing owl:Nothing"),
    (Kind::Object, "owl:topObjectProperty owl:bottomObjectProperty"),
    (Kind::Data, "owl:topDataProperty owl:bottomDataProperty"),
    (
        Kind::Annotation,
        "rdfs:label rdfs:comment rdfs:seeAlso rdfs:isDefinedBy owl:deprecated owl:versionInfo owl:priorVersion \
         owl:backwardCompatibleWith owl:incompatibleWith",
    ),
    (
        Kind::Datatype,
        "rdfs:Literal rdf:PlainLiteral rdf:XMLLiteral owl:real owl:rational xsd:decimal xsd:integer xsd:long xsd:int \
         xsd:short xsd:byte xsd:nonNegativeInteger xsd:positiveInteger xsd:nonPositiveInteger xsd:negativeInteger \
         xsd:unsignedLong xsd:unsignedInt xsd:unsignedShort xsd:unsignedByte xsd:double xsd:float xsd:string \
         xsd:normalizedString xsd:token xsd:language xsd:Name xsd:NCName xsd:NMTOKEN xsd:boolean xsd:hexBinary \
         xsd:base64Binary xsd:anyURI xsd:dateTime xsd:dateTimeStamp",
    ),
];

/// The links of [`Annotations`] that are about annotation properties.
const STRUCTURAL: [&str; 4] = ["rdf:type", "rdfs:subPropertyOf", "rdfs:domain", "rdfs:range"];

/// An RDF term. The name of an anonymous individual starts with `_:`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Node {
    Name(Iri),
    Literal(LiteralId),
}

impl Node {
    pub(crate) fn term(self, terms: &Terms) -> Term {
        match self {
            Self::Name(label) if terms[label].starts_with("_:") => {
                // The readers' labels need not be legal ones.
                let numbered = |_| BlankNode::new_unchecked(format!("node.{}", label.index()));
                BlankNode::new(&terms[label][2..]).unwrap_or_else(numbered).into()
            }
            Self::Name(iri) => NamedNode::new_unchecked(&terms[iri]).into(),
            Self::Literal(literal) => {
                let pincer_owl::Literal { lexical, datatype, language } = terms[literal];
                match language {
                    Some(language) => Literal::new_language_tagged_literal_unchecked(&terms[lexical], &terms[language]),
                    None => Literal::new_typed_literal(
                        legal_text(terms, literal),
                        NamedNode::new_unchecked(&terms[datatype]),
                    ),
                }
                .into()
            }
        }
    }

    /// Whether it is the top or the bottom of a hierarchy.
    pub(crate) fn is_trivial(self, terms: &Terms) -> bool {
        let Self::Name(name) = self else { return false };
        let is_built_in = |word: &str| BUILT_IN[..3].iter().any(|(_, names)| names.split(' ').any(|it| it == word));
        abbreviate(&terms[name]).is_some_and(|word| is_built_in(&word))
    }
}

/// An expression would take a decimal with an exponent for no number.
fn legal_text(terms: &Terms, literal: LiteralId) -> String {
    let (text, datatype) = (&terms[terms[literal].lexical], &terms[terms[literal].datatype]);
    let has_exponent = datatype == xsd::DECIMAL.as_str() && text.contains(['e', 'E']);
    let value = has_exponent.then(|| Value::from_literal(terms, literal).ok().flatten());
    value.flatten().map_or_else(|| text.to_owned(), |value| value.to_string())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Class,
    Datatype,
    /// An object property.
    Object,
    /// A data property.
    Data,
    /// An annotation property.
    Annotation,
    Named,
    Anonymous,
    Literal,
    /// A name that only the query has. It can stand for an entity of any kind, but no variable takes it.
    Fresh,
}

pub(crate) type Kinds = &'static [Kind];

impl Kind {
    pub(crate) const ALL: Kinds = {
        use Kind::*;
        &[Class, Datatype, Object, Data, Annotation, Named, Anonymous, Literal]
    };
    pub(crate) const INDIVIDUALS: Kinds = &[Self::Named, Self::Anonymous];
    pub(crate) const LOGICAL_PROPERTIES: Kinds = &[Self::Object, Self::Data];
    pub(crate) const PROPERTIES: Kinds = &[Self::Object, Self::Data, Self::Annotation];
}

/// The kinds of each name, as bits. A name has several where it is punned.
#[derive(Default)]
pub(crate) struct Vocabulary {
    kinds: Vec<u16>,
    /// Whether the session has confined the ontology's keys, to keep them off the anonymous individuals.
    pub(crate) has_confined_keys: bool,
}

impl Vocabulary {
    pub(crate) fn new(session: &mut Session, annotations: &Annotations) -> Self {
        let (entities, mut this) = (session.entities(), Self::default());
        let terms = session.terms_mut();
        for (name, entity) in entities.into_iter().filter_map(|entity| Some((terms.name(entity)?, entity))) {
            match entity {
                Entity::Class(_) if terms[name].contains('\0') => this.has_confined_keys = true,
                Entity::Class(_) => this.add(name, Kind::Class),
                Entity::Datatype(_) => this.add(name, Kind::Datatype),
                Entity::ObjectProperty(_) => this.add(name, Kind::Object),
                Entity::DataProperty(_) => this.add(name, Kind::Data),
                Entity::Individual(_) if terms[name].starts_with("_:") => this.add(name, Kind::Anonymous),
                Entity::Individual(_) => this.add(name, Kind::Named),
            }
        }
        for (kind, names) in BUILT_IN {
            names.split(' ').for_each(|name| this.add(terms.iri(&expand(name)), kind));
        }
        let structural = STRUCTURAL.map(expand);
        let used = annotations.properties().filter(|property| !structural.iter().any(|it| it == property));
        let described = structural.iter().flat_map(|link| annotations.of(link)).map(|(property, _)| &**property);
        used.chain(described).for_each(|property| this.add(terms.iri(property), Kind::Annotation));
        this
    }

    pub(crate) fn add(&mut self, name: Iri, kind: Kind) {
        self.kinds.resize(self.kinds.len().max(name.index() + 1), 0);
        self.kinds[name.index()] |= 1 << kind as u16;
    }

    /// Takes in a name of the query.
    pub(crate) fn meet(&mut self, terms: &Terms, name: Iri) {
        if !self.is(Node::Name(name), Kind::ALL) {
            self.add(name, if support(&terms[name]) == Support::Unknown { Kind::Fresh } else { Kind::Datatype });
        }
    }

    pub(crate) fn is(&self, node: Node, kinds: &[Kind]) -> bool {
        let bits = match node {
            Node::Name(name) => self.kinds.get(name.index()).copied().unwrap_or(0),
            Node::Literal(_) => 1 << Kind::Literal as u16,
        };
        kinds.iter().any(|&kind| bits & (1 << kind as u16) != 0)
    }

    /// In order.
    pub(crate) fn names(&self, kinds: &[Kind]) -> Vec<Node> {
        sorted((0..self.kinds.len()).map(|index| Node::Name(Iri::from_index(index))).filter(|&it| self.is(it, kinds)))
    }
}
