//! What `classify` and `realize` have to say, as sorted tables of names. Every format prints these.

use pincer_owl::{ClassId, DataPropertyId, Entity, IndividualId, LiteralId, ObjectPropertyId, Part, Role, render};
use pincer_reasoner::{Result, Session};

use super::hierarchy::{Hierarchy, Names, Rank, members, sort_pairs};

pub struct Facts {
    pub classes: Hierarchy,
    pub individuals: Option<Individuals>,
    pub properties: Option<Properties>,
}

pub struct Individuals {
    pub names: Names,
    /// Pairs of a class and a direct instance.
    pub types: Vec<(Rank, Rank)>,
}

pub struct Properties {
    pub object: Hierarchy,
    pub data: Hierarchy,
    /// Triples of a property, a subject and a value.
    pub object_values: Vec<(Rank, Rank, Rank)>,
    pub data_values: Vec<(Rank, Rank, LiteralId)>,
    /// The groups of two or more individuals that are the same.
    pub same: Vec<Vec<Rank>>,
}

impl Facts {
    pub fn classify(session: &mut Session) -> Result<Self> {
        let (taxonomy, terms) = (session.class_taxonomy()?, session.terms());
        let ends = [ClassId::THING, ClassId::NOTHING];
        let classes = Hierarchy::new(terms, &taxonomy, ends, |class| terms.name(Entity::Class(class)));
        Ok(Self { classes, individuals: None, properties: None })
    }

    pub fn realize(session: &mut Session, with_properties: bool) -> Result<Self> {
        let (found, classes) = (session.realization()?, Self::classify(session)?.classes);
        let name = |individual: IndividualId| session.terms().name(Entity::Individual(individual));
        let names = Names::new(session.terms(), found.iter().filter_map(|&(it, _)| name(it)).collect(), Vec::new());
        let mut ranks = vec![0; session.terms().individual_count()];
        let mut types = Vec::with_capacity(found.len());
        for (individual, nodes) in found.iter() {
            let rank = name(*individual).map_or(0, |iri| names.rank(iri));
            ranks[individual.index()] = rank;
            types.extend(nodes.iter().map(|&node| (classes.leader_of_node(node), rank)));
        }
        sort_pairs(&mut types);
        let all: Vec<IndividualId> = found.iter().map(|&(individual, _)| individual).collect();
        let properties = with_properties.then(|| Properties::ask(session, &all, &ranks)).transpose()?;
        Ok(Self { classes, individuals: Some(Individuals { names, types }), properties })
    }
}

impl Properties {
    /// `ranks` are those of the individuals, by id.
    fn ask(session: &mut Session, individuals: &[IndividualId], ranks: &[Rank]) -> Result<Self> {
        let (roles, data_properties) = (session.object_property_taxonomy()?, session.data_property_taxonomy()?);
        let role_ends = [ObjectPropertyId::TOP.role(), ObjectPropertyId::BOTTOM.role()];
        let data_ends = [DataPropertyId::TOP, DataPropertyId::BOTTOM];
        let terms = session.terms();
        let role_name = |role: Role| (!role.is_inverse()).then(|| terms[role.property()]);
        let object = Hierarchy::new(terms, &roles, role_ends, role_name);
        let data = Hierarchy::new(terms, &data_properties, data_ends, |property| Some(terms[property]));

        let (mut object_values, mut data_values) = (Vec::new(), Vec::new());
        for role in members(&roles).filter(|role| !role.is_inverse() && !role_ends.contains(role)) {
            let property = object.names.rank(session.terms()[role.property()]);
            let pairs = session.object_property_assertions(role)?;
            object_values.extend(pairs.iter().map(|(x, y)| (property, ranks[x.index()], ranks[y.index()])));
        }
        for id in members(&data_properties).filter(|property| !data_ends.contains(property)) {
            let property = data.names.rank(session.terms()[id]);
            let pairs = session.data_property_assertions(id)?;
            data_values.extend(pairs.iter().map(|&(x, value)| (property, ranks[x.index()], value)));
        }
        let groups = session.group_same_individuals(individuals)?.into_iter().filter(|group| group.len() > 1);
        let mut same: Vec<Vec<Rank>> = groups.map(|group| group.iter().map(|it| ranks[it.index()]).collect()).collect();

        same.iter_mut().for_each(|group| group.sort_unstable());
        same.sort_unstable();
        object_values.sort_unstable();
        data_values.sort_by_cached_key(|&(property, subject, value)| {
            (property, subject, render::functional(session.terms(), Part::Literal(value)) + ")")
        });
        Ok(Self { object, data, object_values, data_values, same })
    }
}
