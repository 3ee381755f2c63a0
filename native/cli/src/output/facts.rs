//! What a command has to say, as sorted tables of names. Every format prints these.

use std::sync::Arc;

use pincer_owl::{Axiom, Class, ClassId, DataPropertyId, Entity, IndividualId, Iri, LiteralId, Role, Terms};
use pincer_reasoner::{NodeId, Result, Session, Taxonomy};
use rustc_hash::FxHashSet;

use super::order::sort_by_name;

/// The position of a name in the order of the output.
pub type Rank = u32;

/// Names in the order of the output.
#[derive(Default)]
pub struct Names {
    pub sorted: Vec<Iri>,
    /// How many are written in full. The rest are the top and bottom entities, which are written as `owl:…`.
    pub full: usize,
    ranks: Vec<Rank>,
}

impl Names {
    fn new(terms: &Terms, mut ordinary: Vec<Iri>, mut built_in: Vec<Iri>) -> Self {
        sort_by_name(&mut ordinary, |iri| &terms[iri]);
        built_in.sort_by_key(|&iri| &terms[iri]);
        let full = ordinary.len();
        ordinary.append(&mut built_in);
        let mut ranks = vec![0; ordinary.iter().max().map_or(0, |last| last.index() + 1)];
        ordinary.iter().zip(0..).for_each(|(iri, rank)| ranks[iri.index()] = rank);
        Self { sorted: ordinary, full, ranks }
    }

    fn rank(&self, iri: Iri) -> Rank {
        self.ranks[iri.index()]
    }
}

/// A taxonomy over ranks. A group goes by its leader: the top or bottom entity, or else its first name.
#[derive(Default)]
pub struct Hierarchy {
    pub names: Names,
    pub top: Rank,
    pub bottom: Rank,
    /// The groups of two or more, each sorted.
    pub equivalents: Vec<Vec<Rank>>,
    /// Pairs of a leader and the leader of a direct parent. The bottom group has none.
    pub edges: Vec<(Rank, Rank)>,
    leaders: Vec<Rank>,
}

impl Hierarchy {
    /// `name` has none for an inverse property. A group of inverses alone is passed through.
    fn new<T: Copy + Ord + Sync>(
        terms: &Terms,
        taxonomy: &Taxonomy<T>,
        [top, bottom]: [T; 2],
        name: impl Fn(T) -> Option<Iri>,
    ) -> Self {
        let members = taxonomy.nodes().flat_map(|node| taxonomy.members(node)).copied();
        let ordinary = members.filter(|member| ![top, bottom].contains(member)).filter_map(&name).collect();
        let names = Names::new(terms, ordinary, [top, bottom].into_iter().filter_map(&name).collect());
        let [top, bottom] = [top, bottom].map(|member| name(member).map_or(Rank::MAX, |iri| names.rank(iri)));
        let ranks = |node| taxonomy.members(node).iter().filter_map(|&member| name(member)).map(|iri| names.rank(iri));
        let mut leaders: Vec<Rank> = taxonomy.nodes().map(|node| ranks(node).min().unwrap_or(Rank::MAX)).collect();
        (leaders[NodeId::TOP.index()], leaders[NodeId::BOTTOM.index()]) = (top, bottom);

        let (mut equivalents, mut edges) = (Vec::new(), Vec::new());
        let is_named = |node: &NodeId| leaders[node.index()] != Rank::MAX;
        for node in taxonomy.nodes().filter(is_named) {
            if taxonomy.members(node).len() > 1 && ranks(node).nth(1).is_some() {
                let mut group: Vec<Rank> = ranks(node).collect();
                group.sort_unstable();
                equivalents.push(group);
            }
            let edge = |parent: &NodeId| (leaders[node.index()], leaders[parent.index()]);
            match taxonomy.parents(node) {
                _ if node == NodeId::BOTTOM => {}
                parents if parents.iter().all(is_named) => edges.extend(parents.iter().map(edge)),
                _ => {
                    let above: Vec<NodeId> = taxonomy.ancestors(node).into_iter().filter(is_named).collect();
                    let higher: FxHashSet<NodeId> = above.iter().flat_map(|&it| taxonomy.ancestors(it)).collect();
                    edges.extend(above.iter().filter(|it| !higher.contains(it)).map(edge));
                }
            }
        }
        equivalents.sort_unstable();
        sort_pairs(&mut edges);
        Self { names, top, bottom, equivalents, edges, leaders }
    }

    /// Drops what the axioms state outright: `below` are their pairs of a sub- and a super-entity, and `same` their
    /// lists of equivalents. That an entity is below the top is no news either.
    fn drop_stated<T: Copy + Ord + Sync>(&mut self, taxonomy: &Taxonomy<T>, below: &[(T, T)], same: &[&[T]]) {
        let leader = |member: T| taxonomy.node_of(member).map(|node| self.leaders[node.index()]);
        let stated: FxHashSet<_> = below.iter().filter_map(|&(sub, sup)| leader(sub).zip(leader(sup))).collect();
        self.edges.retain(|edge| edge.1 != self.top && !stated.contains(edge));

        // A group is stated if the lists join all its members, which takes one join fewer than it has members.
        let mut joins = vec![0; self.names.sorted.len()];
        let mut joined = rustc_hash::FxHashMap::<usize, usize>::default();
        for list in same {
            let places = list.iter().filter_map(|member| {
                let node = taxonomy.node_of(*member)?;
                let place = taxonomy.members(node).binary_search(member).ok()?;
                Some((self.leaders[node.index()] as usize, place * self.leaders.len() + node.index()))
            });
            let mut previous = None;
            for (leader, mut root) in places {
                while let Some(&next) = joined.get(&root) {
                    root = next;
                }
                if let Some(other) = previous.replace(root).filter(|&other| other != root && leader < joins.len()) {
                    joined.insert(other, root);
                    joins[leader] += 1;
                }
            }
        }
        self.equivalents.retain(|group| group.iter().map(|&it| joins[it as usize]).sum::<usize>() + 1 < group.len());
    }
}

fn sort_pairs(pairs: &mut [(Rank, Rank)]) {
    pairs.sort_unstable_by_key(|&(first, second)| u64::from(first) << 32 | u64::from(second));
}

/// What a command is asked to print, besides the class hierarchy.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub individuals: bool,
    pub properties: bool,
    pub only_inferred: bool,
}

#[derive(Default)]
pub struct Individuals {
    pub names: Names,
    /// Pairs of a class and a direct instance.
    pub types: Vec<(Rank, Rank)>,
}

#[derive(Default)]
pub struct Properties {
    pub object: Hierarchy,
    pub data: Hierarchy,
    /// Triples of a property, a subject and a value.
    pub object_values: Vec<(Rank, Rank, Rank)>,
    pub data_values: Vec<(Rank, Rank, LiteralId)>,
    /// The groups of two or more individuals that are the same.
    pub same: Vec<Vec<Rank>>,
}

pub struct Facts {
    pub classes: Hierarchy,
    pub individuals: Option<Individuals>,
    pub properties: Option<Properties>,
}

/// The answers of the reasoner, before they are put in order.
pub struct Answers {
    classes: Arc<Taxonomy<ClassId>>,
    types: Option<Arc<Vec<(IndividualId, Vec<NodeId>)>>>,
    properties: Option<PropertyAnswers>,
}

type Pairs<T> = Arc<[(IndividualId, T)]>;

struct PropertyAnswers {
    object: Arc<Taxonomy<Role>>,
    data: Arc<Taxonomy<DataPropertyId>>,
    object_values: Vec<(Role, Pairs<IndividualId>)>,
    data_values: Vec<(DataPropertyId, Pairs<LiteralId>)>,
    same: Vec<Vec<IndividualId>>,
}

const ROLE_ENDS: [Role; 2] = [pincer_owl::ObjectPropertyId::TOP.role(), pincer_owl::ObjectPropertyId::BOTTOM.role()];
const DATA_ENDS: [DataPropertyId; 2] = [DataPropertyId::TOP, DataPropertyId::BOTTOM];

impl Answers {
    pub fn ask(session: &mut Session, wanted: Wanted) -> Result<Self> {
        let types = wanted.individuals.then(|| session.realization()).transpose()?;
        let classes = session.class_taxonomy()?;
        let properties = types.as_ref().filter(|_| wanted.properties).map(|types| {
            let (object, data) = (session.object_property_taxonomy()?, session.data_property_taxonomy()?);
            let roles = members(&object).filter(|role| !role.is_inverse() && !ROLE_ENDS.contains(role));
            let object_values =
                roles.map(|role| Ok((role, session.object_property_assertions(role)?))).collect::<Result<_>>()?;
            let data_values = members(&data)
                .filter(|property| !DATA_ENDS.contains(property))
                .map(|property| Ok((property, session.data_property_assertions(property)?)))
                .collect::<Result<_>>()?;
            let individuals: Vec<IndividualId> = types.iter().map(|&(individual, _)| individual).collect();
            let same = session.group_same_individuals(&individuals)?;
            Ok(PropertyAnswers { object, data, object_values, data_values, same })
        });
        Ok(Self { classes, properties: properties.transpose()?, types })
    }

    pub fn arrange(&self, session: &Session, wanted: Wanted) -> Facts {
        let terms = session.terms();
        let stated = Stated::of(terms, session.axioms().take(if wanted.only_inferred { usize::MAX } else { 0 }));
        let ends = [ClassId::THING, ClassId::NOTHING];
        let mut classes = Hierarchy::new(terms, &self.classes, ends, |class| terms.name(Entity::Class(class)));
        let name = |individual: IndividualId| terms.name(Entity::Individual(individual));
        let individuals = self.types.as_ref().map(|found| {
            let names = Names::new(terms, found.iter().filter_map(|&(it, _)| name(it)).collect(), Vec::new());
            let mut types = Vec::with_capacity(found.len());
            for (individual, nodes) in found.iter() {
                let is_stated = |node: NodeId| {
                    let is_asserted = |&class| stated.assertions.contains(&Axiom::ClassAssertion(class, *individual));
                    node == NodeId::TOP || self.classes.members(node).iter().any(is_asserted)
                };
                let Some(rank) = name(*individual).map(|iri| names.rank(iri)) else { continue };
                let shown = nodes.iter().filter(|&&node| !(wanted.only_inferred && is_stated(node)));
                types.extend(shown.map(|node| (classes.leaders[node.index()], rank)));
            }
            sort_pairs(&mut types);
            Individuals { names, types }
        });
        let properties = self.properties.as_ref().zip(individuals.as_ref()).map(|(found, individuals)| {
            let rank = |individual| name(individual).map_or(0, |iri| individuals.names.rank(iri));
            found.arrange(terms, rank, wanted.only_inferred.then_some(&stated))
        });
        if wanted.only_inferred {
            classes.drop_stated(&self.classes, &stated.classes.0, &stated.classes.1);
        }
        Facts { classes, individuals, properties }
    }
}

impl PropertyAnswers {
    fn arrange(&self, terms: &Terms, rank: impl Fn(IndividualId) -> Rank, stated: Option<&Stated>) -> Properties {
        let role_name = |role: Role| (!role.is_inverse()).then(|| terms[role.property()]);
        let mut out = Properties {
            object: Hierarchy::new(terms, &self.object, ROLE_ENDS, role_name),
            data: Hierarchy::new(terms, &self.data, DATA_ENDS, |property| Some(terms[property])),
            ..Properties::default()
        };
        let is_new = |axiom: Axiom| stated.is_none_or(|stated| !stated.assertions.contains(&axiom));
        for &(role, ref pairs) in &self.object_values {
            let property = out.object.names.rank(terms[role.property()]);
            let pairs = pairs.iter().filter(|&&(x, y)| is_new(Axiom::ObjectPropertyAssertion(role, x, y)));
            out.object_values.extend(pairs.map(|&(x, y)| (property, rank(x), rank(y))));
        }
        for &(id, ref pairs) in &self.data_values {
            let property = out.data.names.rank(terms[id]);
            let pairs = pairs.iter().filter(|&&(x, value)| is_new(Axiom::DataPropertyAssertion(id, x, value)));
            out.data_values.extend(pairs.map(|&(x, value)| (property, rank(x), value)));
        }
        for group in self.same.iter().filter(|group| group.len() > 1) {
            let mut members = group.clone();
            members.sort_unstable();
            if is_new(Axiom::SameIndividual(members.into())) {
                out.same.push(group.iter().map(|&member| rank(member)).collect());
            }
        }
        out.same.iter_mut().for_each(|group| group.sort_unstable());
        out.same.sort_unstable();
        out.object_values.sort_unstable();
        out.data_values.sort_by_cached_key(|&(property, subject, value)| {
            (property, subject, pincer_owl::render::functional(terms, pincer_owl::Part::Literal(value)) + ")")
        });
        if let Some(stated) = stated {
            out.object.drop_stated(&self.object, &stated.roles.0, &stated.roles.1);
            out.data.drop_stated(&self.data, &stated.data.0, &stated.data.1);
        }
        out
    }
}

fn members<T: Copy + Ord + Sync>(taxonomy: &Taxonomy<T>) -> impl Iterator<Item = T> {
    taxonomy.nodes().flat_map(|node| taxonomy.members(node)).copied()
}

/// Pairs of a sub- and a super-entity, and lists of equivalents.
type Links<'a, T> = (Vec<(T, T)>, Vec<&'a [T]>);

/// What the axioms state outright.
#[derive(Default)]
struct Stated<'a> {
    classes: Links<'a, ClassId>,
    roles: Links<'a, Role>,
    data: Links<'a, DataPropertyId>,
    assertions: FxHashSet<Axiom>,
}

impl<'a> Stated<'a> {
    fn of(terms: &Terms, axioms: impl Iterator<Item = &'a Axiom>) -> Self {
        let mut stated = Self::default();
        for axiom in axioms {
            match *axiom {
                Axiom::SubClassOf(sub, sup) if matches!(terms[sup], Class::Named(_)) => {
                    stated.classes.0.push((sub, sup));
                }
                Axiom::EquivalentClasses(ref list) => stated.classes.1.push(list),
                Axiom::SubObjectPropertyOf(sub, sup) => stated.roles.0.push((sub, sup)),
                Axiom::EquivalentObjectProperties(ref list) => stated.roles.1.push(list),
                Axiom::SubDataPropertyOf(sub, sup) => stated.data.0.push((sub, sup)),
                Axiom::EquivalentDataProperties(ref list) => stated.data.1.push(list),
                Axiom::SameIndividual(ref list) => {
                    let mut members = list.clone();
                    members.sort_unstable();
                    stated.assertions.insert(Axiom::SameIndividual(members));
                }
                Axiom::ClassAssertion(..) | Axiom::ObjectPropertyAssertion(..) | Axiom::DataPropertyAssertion(..) => {
                    stated.assertions.insert(axiom.clone());
                }
                _ => {}
            }
        }
        stated
    }
}
