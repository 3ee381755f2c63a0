//! The triples that an ontology entails or has as annotations, found as a query asks for them.

use std::cell::OnceCell;
use std::rc::Rc;

use pincer_owl::data::Value;
use pincer_owl::{AnnotationValue, Annotations, DataPropertyId, Entity, Iri, Part, Walker};
use pincer_reasoner::{Result, Session};
use rustc_hash::{FxHashMap, FxHashSet};

use super::atom::{PREDICATES, Word};
use super::build::Builder;
use super::entailed::{self, End, Given};
use super::index::{Index, sorted};
use super::shape::Shape;
use super::vocabulary::{Kind, Node, Vocabulary};
use crate::names::expand;
use crate::refusal;

/// After this many single tests with one end in common, listing the other end is cheaper.
const MOST_TESTS: usize = 4;
/// After the instances of this many named classes, realising all of them is cheaper.
const MOST_CLASSES: usize = 16;

enum Ends {
    Tested(usize),
    /// In order.
    Listed(Rc<[Node]>),
}

pub(crate) struct Graph<'a> {
    pub(crate) session: &'a mut Session,
    pub(crate) vocabulary: Vocabulary,
    annotations: &'a Annotations,
    /// The names at either end of one.
    annotated: OnceCell<FxHashSet<&'a str>>,
    ends: FxHashMap<(Word, End, Shape), Ends>,
    /// The pairs of a property, by the end that is given.
    pairs: FxHashMap<(Iri, End), Index<Node>>,
    /// The first literal that was met with each value.
    spellings: FxHashMap<Value, Node>,
    /// `None` until a variable ranges over the literals or the datatypes.
    literals: Option<Vec<Node>>,
    classes_listed: usize,
}

impl<'a> Graph<'a> {
    pub(crate) fn new(session: &'a mut Session, annotations: &'a Annotations) -> Self {
        let (vocabulary, (annotated, ends, pairs, spellings)) =
            (Vocabulary::new(session, annotations), Default::default());
        Self { session, vocabulary, annotations, annotated, ends, pairs, spellings, literals: None, classes_listed: 0 }
    }

    /// The names of the query that the ontology does not have.
    pub(crate) fn unknown_names(&self) -> Vec<&str> {
        let names = self.vocabulary.names(&[Kind::Fresh]).into_iter().filter_map(|node| match node {
            Node::Name(name) => Some(&self.session.terms()[name]),
            Node::Literal(_) => None,
        });
        names.filter(|name| !self.has(name)).collect()
    }

    /// Whether it is an entity of the ontology, a built-in one, or an end of an annotation.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.is(name, Kind::ALL) || self.annotated().contains(name)
    }

    pub(crate) fn is(&self, name: &str, kinds: &[Kind]) -> bool {
        self.session.terms().find_iri(name).is_some_and(|name| self.vocabulary.is(Node::Name(name), kinds))
    }

    fn annotated(&self) -> &FxHashSet<&'a str> {
        self.annotated.get_or_init(|| {
            let all = self.annotations.properties().flat_map(|property| self.annotations.of(property));
            let ends = all.flat_map(|(subject, value)| match value {
                AnnotationValue::Name(object) => [&**subject, object],
                AnnotationValue::Literal { .. } => [&**subject; 2],
            });
            ends.collect()
        })
    }

    /// Takes in a name of the query.
    pub(crate) fn meet(&mut self, name: &str) -> Node {
        let name = self.session.terms_mut().iri(name);
        self.vocabulary.meet(self.session.terms(), name);
        Node::Name(name)
    }

    pub(crate) fn builder(&mut self) -> Builder<'_> {
        Builder { terms: self.session.terms_mut(), vocabulary: &self.vocabulary }
    }

    /// All that a variable of these kinds ranges over, in order.
    pub(crate) fn members(&mut self, kinds: &[Kind]) -> Result<Vec<Node>> {
        if self.literals.is_none() && kinds.iter().any(|kind| matches!(kind, Kind::Datatype | Kind::Literal)) {
            let (mut literals, mut walker) = (Vec::new(), Walker::default());
            for axiom in self.session.axioms() {
                walker.axiom(self.session.terms(), axiom, |part| match part {
                    Part::Datatype(datatype) => self.vocabulary.add(datatype, Kind::Datatype),
                    Part::Literal(literal) => literals.push(Node::Literal(literal)),
                    _ => {}
                });
            }
            self.literals = Some(literals);
        }
        let mut members = self.vocabulary.names(kinds);
        if kinds.contains(&Kind::Literal) {
            members.extend(self.literals.iter().flatten());
            // Values that only follow are written nowhere.
            for property in self.session.entities() {
                if let Entity::DataProperty(property) = property {
                    members
                        .extend(self.session.data_property_assertions(property)?.iter().map(|it| Node::Literal(it.1)));
                }
            }
        }
        Ok(sorted(members))
    }

    /// Whether the statement follows.
    pub(crate) fn holds(&mut self, subject: &Shape, word: Word, object: &Shape) -> Result<bool> {
        if let Word::Is(kinds) = word {
            return Ok(subject.node().is_some_and(|node| self.vocabulary.is(node, kinds)));
        }
        if word.is_direct() {
            let (sought, end, given) =
                if object.node().is_some() { (End::Object, object, subject) } else { (End::Subject, subject, object) };
            let node = end.node().ok_or_else(|| refusal("a direct link has a name at one end or at both"))?;
            return Ok(self.ends(word, sought, given)?.binary_search(&node).is_ok());
        }
        for (sought, end, given) in [(End::Subject, subject, object), (End::Object, object, subject)] {
            let Some(node) = end.node().filter(|&node| self.vocabulary.is(node, Kind::ALL)) else { continue };
            match self.ends.entry((word, sought, given.clone())).or_insert(Ends::Tested(0)) {
                Ends::Listed(nodes) => return Ok(nodes.binary_search(&node).is_ok()),
                Ends::Tested(tests) if *tests < MOST_TESTS || !entailed::is_listed(word, sought) => *tests += 1,
                Ends::Tested(_) => return Ok(self.ends(word, sought, given)?.binary_search(&node).is_ok()),
            }
        }
        Ok(object.node().is_some_and(|it| self.stated(word, End::Object, subject).contains(&it))
            || self.follows(subject, word, object)?)
    }

    fn follows(&mut self, subject: &Shape, word: Word, object: &Shape) -> Result<bool> {
        self.builder().axiom(subject, word, object).map_or(Ok(false), |axiom| self.session.entails(&[axiom]))
    }

    /// All that the word relates to a given end, in order.
    pub(crate) fn ends(&mut self, word: Word, sought: End, given: &Shape) -> Result<Rc<[Node]>> {
        let key = (word, sought, given.clone());
        if let Some(Ends::Listed(nodes)) = self.ends.get(&key) {
            return Ok(Rc::clone(nodes));
        }
        let mut kinds = word.kinds()[usize::from(sought == End::Object)];
        let mut nodes = self.stated(word, sought, given);
        if word == Word::DirectSubPropertyOf {
            (nodes, kinds) = (self.nearest_properties(sought, given)?, &[]);
        } else if entailed::is_listed(word, sought) {
            nodes.extend(self.listed(word, sought, given)?);
            kinds = if kinds.contains(&Kind::Datatype) { &[Kind::Datatype] } else { &[] };
        }
        let candidates = if kinds.is_empty() { Vec::new() } else { self.members(kinds)? };
        for candidate in candidates {
            self.session.check_limits()?;
            let end = &Shape::Node(candidate);
            let (subject, object) = if sought == End::Subject { (end, given) } else { (given, end) };
            if matches!(word, Word::Is(_)) || self.follows(subject, word, object)? {
                nodes.push(candidate);
            }
        }
        let nodes: Rc<[Node]> = sorted(nodes).into();
        self.ends.insert(key, Ends::Listed(Rc::clone(&nodes)));
        Ok(nodes)
    }

    /// The session's own direct neighbours may be inverses, which have no names.
    fn nearest_properties(&mut self, sought: End, given: &Shape) -> Result<Vec<Node>> {
        let mut strictly_beyond = |property: &Shape| -> Result<Vec<Node>> {
            let [beyond, behind] = [sought, sought.other()].map(|end| self.ends(Word::SubPropertyOf, end, property));
            let behind = behind?;
            Ok(beyond?.iter().copied().filter(|node| behind.binary_search(node).is_err()).collect())
        };
        let (mut nearest, mut further) = (strictly_beyond(given)?, FxHashSet::default());
        for &property in &nearest {
            further.extend(strictly_beyond(&Shape::Node(property))?);
        }
        nearest.retain(|property| !further.contains(property));
        Ok(nearest)
    }

    fn listed(&mut self, word: Word, sought: End, given: &Shape) -> Result<Vec<Node>> {
        self.classes_listed += usize::from(matches!(word, Word::Type | Word::DirectType) && given.node().is_some());
        if self.classes_listed == MOST_CLASSES {
            self.session.realization()?;
        }
        let mut builder = self.builder();
        let (individual, class) = (builder.individual(given), builder.class(given));
        let given = Given { individual, class, role: builder.role(given), data_property: builder.data_property(given) };
        let entities = entailed::list(self.session, word, sought, &given)?;
        let nodes = entities.into_iter().filter_map(|entity| self.session.terms().name(entity)).map(Node::Name);
        Ok(nodes.filter(|&node| self.vocabulary.is(node, Kind::ALL)).collect())
    }

    /// What the ontology says of annotation properties.
    fn stated(&mut self, word: Word, sought: End, given: &Shape) -> Vec<Node> {
        let name = PREDICATES
            .iter()
            .find(|it| it.1 == word && matches!(word, Word::SubPropertyOf | Word::Domain | Word::Range));
        let pairs = name.map_or_else(Vec::new, |(name, _)| self.annotations_of(&expand(name)));
        let pairs = pairs.into_iter().map(|(from, to)| if sought == End::Object { (from, to) } else { (to, from) });
        pairs.filter(|pair| Some(pair.0) == given.node()).map(|pair| pair.1).collect()
    }

    fn annotations_of(&mut self, property: &str) -> Vec<(Node, Node)> {
        let terms = self.session.terms_mut();
        let pair = |(subject, value): &(Box<str>, AnnotationValue)| {
            let value = match value {
                AnnotationValue::Name(name) => Node::Name(terms.iri(name)),
                AnnotationValue::Literal { text, datatype, language } => {
                    Node::Literal(match datatype.as_ref().map(|datatype| terms.iri(datatype)) {
                        Some(datatype) => terms.typed_literal(text, datatype),
                        None => terms.plain_literal(text, language),
                    })
                }
            };
            (Node::Name(terms.iri(subject)), value)
        };
        self.annotations.of(property).iter().map(pair).collect()
    }

    /// The pairs of a property, with the given end first. Look up an object by its [`key`](Self::key).
    pub(crate) fn pairs(&mut self, property: Iri, given: End) -> Result<Index<Node>> {
        if let Some(index) = self.pairs.get(&(property, given)) {
            return Ok(index.clone());
        }
        let index: Index<Node> = match given {
            End::Subject => self.assertions(property)?.into_iter().collect(),
            End::Object => {
                let pairs = self.pairs(property, End::Subject)?.find(None, None);
                pairs.map(|(subject, object)| (self.key(property, object), subject)).collect()
            }
        };
        self.pairs.insert((property, given), index.clone());
        Ok(index)
    }

    /// Data values match however they are spelled; annotations only as they are written.
    pub(crate) fn key(&mut self, property: Iri, object: Node) -> Node {
        let Node::Literal(literal) = object else { return object };
        let is_data = self.vocabulary.is(Node::Name(property), &[Kind::Data]);
        let value = is_data.then(|| Value::from_literal(self.session.terms(), literal).ok()?).flatten();
        value.map_or(object, |value| *self.spellings.entry(value).or_insert(object))
    }

    fn assertions(&mut self, property: Iri) -> Result<Vec<(Node, Node)>> {
        let (name, node) = (self.session.terms()[property].to_owned(), Node::Name(property));
        let mut pairs = self.annotations_of(&name);
        let named = |session: &Session, individual| {
            Node::Name(
                session.terms().name(Entity::Individual(individual)).expect("an individual has a name or a label"),
            )
        };
        if self.vocabulary.is(node, &[Kind::Object]) {
            let role = self.session.terms_mut().object_property(property).role();
            let related = self.session.object_property_assertions(role)?;
            pairs.extend(related.iter().map(|&(from, to)| (named(self.session, from), named(self.session, to))));
        }
        if self.vocabulary.is(node, &[Kind::Data]) {
            let property = self.session.terms_mut().data_property(property);
            if property == DataPropertyId::TOP {
                return Err(refusal("owl:topDataProperty has every value"));
            }
            let values = self.session.data_property_assertions(property)?;
            pairs.extend(values.iter().map(|&(holder, value)| (named(self.session, holder), Node::Literal(value))));
        }
        Ok(pairs)
    }
}
