//! What is outside OWL 2 DL and can stay all the same: datatypes outside the map, and illegal punning.
//!
//! The tables of the store are small beside the axioms, and tell whether the axioms need to be searched at all.

use pincer_owl::data::{self, Support};
use pincer_owl::{
    Axiom, Class, ClassId, DataPropertyId, DataRange, Entity, Iri, LiteralId, ObjectPropertyId, Part, RangeId, Terms,
    Walker, render,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Effect, Warning};

/// One warning for each name, with the first axiom that uses it.
pub(super) fn notes<'a>(terms: &Terms, axioms: impl Iterator<Item = &'a Axiom> + Clone) -> Vec<Warning> {
    let mut datatypes = datatypes_outside_map(terms);
    datatypes.extend(axioms.clone().filter_map(|axiom| match *axiom {
        Axiom::DatatypeDefinition(datatype, _) | Axiom::Declaration(Entity::Datatype(datatype)) => {
            (data::support(&terms[datatype]) == Support::Unknown).then_some(datatype)
        }
        _ => None,
    }));
    let puns = puns(terms, &datatypes);
    let mut wanted: FxHashSet<Part> = datatypes.iter().map(|&datatype| Part::Datatype(datatype)).collect();
    wanted.extend(puns.iter().flat_map(|&(parts, _)| parts));
    if wanted.is_empty() {
        return Vec::new();
    }
    let (mut users, mut defined, mut walker) = (FxHashMap::default(), FxHashSet::default(), Walker::default());
    // A declaration is the user only of a name that has no other.
    for declarations in [false, true] {
        for axiom in axioms.clone().filter(|axiom| matches!(axiom, Axiom::Declaration(_)) == declarations) {
            if let Axiom::DatatypeDefinition(datatype, _) = *axiom {
                defined.insert(datatype);
            }
            walker.axiom(terms, axiom, |part| {
                let part = if let Part::Role(role) = part { Part::Role(role.property().role()) } else { part };
                if !matches!(part, Part::Individual(_) | Part::Literal(_)) && wanted.remove(&part) {
                    users.insert(part, axiom);
                }
            });
        }
    }
    let note = |part: Part, remark: &str| {
        let reason = format!("{} {remark}", render::brief(terms, part));
        Some(Warning::new(terms, users.get(&part)?, Effect::Kept, reason))
    };
    let datatype_note = |&datatype: &Iri| {
        let remark = match data::support(&terms[datatype]) {
            Support::Unknown if defined.contains(&datatype) => return None,
            Support::Unknown => "is an unknown datatype, so nothing is assumed about its values",
            _ => "is outside the OWL 2 datatype map, and is read as its own standard defines it",
        };
        note(Part::Datatype(datatype), remark).filter(|warning| !matches!(warning.axiom, Axiom::Declaration(_)))
    };
    let pun_note = |&([first, second], kinds): &([Part; 2], &str)| {
        note(second, &format!("names both {kinds}, which are taken to be unrelated"))
            .filter(|_| users.contains_key(&first))
    };
    datatypes.iter().filter_map(datatype_note).chain(puns.iter().filter_map(pun_note)).collect()
}

fn datatypes_outside_map(terms: &Terms) -> FxHashSet<Iri> {
    let of_ranges = (0..terms.range_count()).filter_map(|index| match terms[RangeId::from_index(index)] {
        DataRange::Datatype(datatype) | DataRange::Restriction(datatype, _) => Some(datatype),
        _ => None,
    });
    let of_literals = (0..terms.literal_count()).map(|index| terms[LiteralId::from_index(index)].datatype);
    let mut datatypes: FxHashSet<Iri> = of_ranges.chain(of_literals).collect();
    datatypes.retain(|&datatype| data::support(&terms[datatype]) != Support::InMap);
    datatypes
}

/// Pairs of entities that may not share a name and do.
fn puns(terms: &Terms, datatypes: &FxHashSet<Iri>) -> Vec<([Part; 2], &'static str)> {
    let data_properties = (0..terms.data_property_count()).map(DataPropertyId::from_index);
    let data_properties: FxHashMap<Iri, DataPropertyId> =
        data_properties.map(|property| (terms[property], property)).collect();
    let properties = (0..terms.object_property_count()).map(ObjectPropertyId::from_index).filter_map(|property| {
        let parts = [Part::Role(property.role()), Part::DataProperty(*data_properties.get(&terms[property])?)];
        Some((parts, "an object property and a data property"))
    });
    let classes = (0..terms.class_count()).map(ClassId::from_index).filter_map(|class| match terms[class] {
        Class::Named(name) if datatypes.contains(&name) => {
            Some(([Part::Class(class), Part::Datatype(name)], "a class and a datatype"))
        }
        _ => None,
    });
    properties.chain(classes).collect()
}
