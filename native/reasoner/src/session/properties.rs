//! Questions about object and data properties.

use std::sync::Arc;

use pincer_owl::{ClassId, DataPropertyId, ObjectPropertyId, Role};

use super::placement::Direction;
use super::property_box::PropertyBox;
use super::{Depth, Groups, Session, probe};
use crate::fresh::Build;
use crate::{NodeId, Result, Taxonomy};

/// The top and bottom properties are their own inverses.
pub(super) fn canonical(role: Role) -> Role {
    if role.property() > ObjectPropertyId::BOTTOM { role } else { role.property().role() }
}

impl Session {
    /// The hierarchy of the object properties and their inverses. The top and bottom ones are their own inverses.
    pub fn object_property_taxonomy(&mut self) -> Result<Arc<Taxonomy<Role>>> {
        self.ask(|this| {
            if let Some(taxonomy) = &this.answers.object_properties {
                return Ok(Arc::clone(taxonomy));
            }
            let properties = this.signature().object_properties().into_iter().map(ObjectPropertyId::role);
            let roles = properties.flat_map(|role| [role, role.inverse()]).collect();
            let (terms, whole) = (&mut this.terms, &mut this.hybrid);
            let taxonomy = PropertyBox::refresh(&mut this.object_box, terms, whole, roles, &this.control)?;
            Ok(Arc::clone(this.answers.object_properties.insert(taxonomy)))
        })
    }

    /// The properties equivalent to `role`, itself included.
    pub fn equivalent_object_properties(&mut self, role: Role) -> Result<Vec<Role>> {
        Ok(self.object_property_taxonomy()?.equivalents(canonical(role)))
    }

    /// The properties strictly above.
    pub fn super_object_properties(&mut self, role: Role, depth: Depth) -> Result<Groups<Role>> {
        Ok(self.object_property_taxonomy()?.relatives(canonical(role), Direction::Up, depth))
    }

    /// The properties strictly below.
    pub fn sub_object_properties(&mut self, role: Role, depth: Depth) -> Result<Groups<Role>> {
        Ok(self.object_property_taxonomy()?.relatives(canonical(role), Direction::Down, depth))
    }

    /// The properties that share no pair with `role`.
    pub fn disjoint_object_properties(&mut self, role: Role) -> Result<Groups<Role>> {
        self.ask(|this| {
            let taxonomy = this.object_property_taxonomy()?;
            let node = taxonomy.node_of(canonical(role));
            let properties = this.object_box.as_mut().expect("the taxonomy came from the box");
            taxonomy.groups_where(|other| match node {
                Some(NodeId::BOTTOM) => Ok(true),
                None | Some(NodeId::TOP) => Ok(false),
                _ if other == ObjectPropertyId::TOP.role() => Ok(false),
                _ => {
                    let shared = probe::shared_successor(&mut this.terms, role, other);
                    Ok(!properties.is_satisfiable(&mut this.terms, shared)?)
                }
            })
        })
    }

    /// The properties equivalent to the inverse of `role`, that one included.
    pub fn inverse_object_properties(&mut self, role: Role) -> Result<Vec<Role>> {
        self.equivalent_object_properties(role.inverse())
    }

    /// The classes that hold every subject of `role`. The direct ones are the lowest.
    pub fn object_property_domains(&mut self, role: Role, depth: Depth) -> Result<Groups<ClassId>> {
        let subjects = self.terms.some(role, ClassId::THING);
        self.ask(|this| this.classes_from(subjects, Direction::Up, depth))
    }

    /// The classes that hold every object of `role`. The direct ones are the lowest.
    pub fn object_property_ranges(&mut self, role: Role, depth: Depth) -> Result<Groups<ClassId>> {
        self.object_property_domains(canonical(role.inverse()), depth)
    }

    /// The hierarchy of the data properties.
    pub fn data_property_taxonomy(&mut self) -> Result<Arc<Taxonomy<DataPropertyId>>> {
        self.ask(|this| {
            if let Some(taxonomy) = &this.answers.data_properties {
                return Ok(Arc::clone(taxonomy));
            }
            let properties = this.signature().data_properties();
            let (terms, whole) = (&mut this.terms, &mut this.hybrid);
            let taxonomy = PropertyBox::refresh(&mut this.data_box, terms, whole, properties, &this.control)?;
            Ok(Arc::clone(this.answers.data_properties.insert(taxonomy)))
        })
    }

    /// The properties equivalent to `property`, itself included.
    pub fn equivalent_data_properties(&mut self, property: DataPropertyId) -> Result<Vec<DataPropertyId>> {
        Ok(self.data_property_taxonomy()?.equivalents(property))
    }

    /// The properties strictly above.
    pub fn super_data_properties(&mut self, property: DataPropertyId, depth: Depth) -> Result<Groups<DataPropertyId>> {
        Ok(self.data_property_taxonomy()?.relatives(property, Direction::Up, depth))
    }

    /// The properties strictly below.
    pub fn sub_data_properties(&mut self, property: DataPropertyId, depth: Depth) -> Result<Groups<DataPropertyId>> {
        Ok(self.data_property_taxonomy()?.relatives(property, Direction::Down, depth))
    }

    /// The properties that share no pair with `property`.
    pub fn disjoint_data_properties(&mut self, property: DataPropertyId) -> Result<Groups<DataPropertyId>> {
        self.ask(|this| {
            let taxonomy = this.data_property_taxonomy()?;
            match taxonomy.node_of(property) {
                Some(NodeId::BOTTOM) => return Ok(taxonomy.groups(taxonomy.nodes())),
                None | Some(NodeId::TOP) => return Ok(taxonomy.groups([NodeId::BOTTOM])),
                Some(_) => {}
            }
            let others = taxonomy.nodes().skip(2).map(|node| taxonomy.members(node)[0]);
            let axioms =
                others.flat_map(|other| probe::shared_value(&mut this.terms, property, other).axioms).collect();
            let mut hybrid = this.data_box.as_ref().expect("the taxonomy came from the box").extended(axioms);
            taxonomy.groups_where(|other| {
                let shared = probe::shared_value(&mut this.terms, property, other).class;
                Ok(other != DataPropertyId::TOP && !hybrid.is_satisfiable(&mut this.terms, shared)?)
            })
        })
    }

    /// The classes that hold every subject of `property`. The direct ones are the lowest.
    pub fn data_property_domains(&mut self, property: DataPropertyId, depth: Depth) -> Result<Groups<ClassId>> {
        let subjects = if property == DataPropertyId::TOP { ClassId::THING } else { self.terms.some_value(property) };
        self.ask(|this| this.classes_from(subjects, Direction::Up, depth))
    }
}
