//! Classifies properties by classifying marker classes over the part of the ontology that bears on them.
//!
//! For a fresh class `F`, `R ⊑ S` follows exactly when `∃R.F ⊑ ∃S.F` does. Data has no fresh class, so
//! `∃P.Literal ⊑ ∃Q.Literal` only makes `P ⊑ Q` a candidate, and each that is not told is tested.

use std::borrow::Cow;
use std::hash::Hash;
use std::sync::Arc;

use pincer_owl::{Axiom, ClassId, DataPropertyId, Entity, ObjectPropertyId, Part, Role, Terms, Walker};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{probe, sorted};
use crate::bounds::Hybrid;
use crate::fresh::Build;
use crate::locality::Locality;
use crate::{Control, NodeId, Result, Stage, Taxonomy};

/// An object property expression, or a data property.
pub(super) trait Property: Copy + Ord + Hash + Sync {
    const ENDS: [Self; 2];

    fn part(self) -> Part;

    /// For each of `properties`, all that subsume it, or the bottom property; and last, all that subsume the top.
    fn subsumers(module: &Module, whole: &mut Hybrid, terms: &mut Terms, properties: &[Self])
    -> Result<Vec<Vec<Self>>>;
}

/// Axioms of a consistent ontology that entail all that it does about some properties.
pub(super) struct Module {
    axioms: Vec<Axiom>,
    /// Whether it has no nominal and no top property, so that a disjoint union of its models is a model.
    is_local: bool,
    /// Whether it is mostly about individuals, so that it is cheaper to ask the reasoner that has dealt with them.
    is_mostly_assertions: bool,
    control: Control,
}

/// The hierarchy of one kind of property, with what it was computed from.
pub(super) struct PropertyBox<P> {
    module: Module,
    properties: Vec<P>,
    taxonomy: Arc<Taxonomy<P>>,
    hybrid: Option<Hybrid>,
}

impl<P: Property> PropertyBox<P> {
    /// The hierarchy of `properties`, which `slot` keeps for as long as their module stays the same.
    pub(super) fn refresh(
        slot: &mut Option<Self>,
        terms: &mut Terms,
        whole: &mut Hybrid,
        properties: Vec<P>,
        control: &Control,
    ) -> Result<Arc<Taxonomy<P>>> {
        control.begin(Stage::Properties, 0);
        let seeds: Vec<Part> = properties.iter().map(|property| property.part()).collect();
        let module =
            Module::extract(terms, if seeds.is_empty() { &[] } else { whole.axioms() }, &seeds, control.quiet());
        if let Some(kept) = slot.as_ref().filter(|kept| kept.properties == properties && kept.module.equals(&module)) {
            return Ok(Arc::clone(&kept.taxonomy));
        }
        log::debug!("classifying {} properties over {} axioms", properties.len(), module.axioms.len());
        let mut subsumers =
            if seeds.is_empty() { vec![Vec::new()] } else { P::subsumers(&module, whole, terms, &properties)? };
        subsumers.rotate_right(1);
        subsumers.insert(1, vec![P::ENDS[1]]);
        let members = [&P::ENDS[..], &properties].concat();
        let positions: FxHashMap<P, u32> = members.iter().copied().zip(0..).collect();
        let list = |member: usize, out: &mut Vec<u32>| out.extend(subsumers[member].iter().map(|sup| positions[sup]));
        let taxonomy = Arc::new(Taxonomy::build(&members, &[], list, &module.control)?);
        Ok(Arc::clone(&slot.insert(Self { module, properties, taxonomy, hybrid: None }).taxonomy))
    }

    /// For a class over the properties and fresh names.
    pub(super) fn is_satisfiable(&mut self, terms: &mut Terms, class: ClassId) -> Result<bool> {
        self.hybrid.get_or_insert_with(|| self.module.extended(Vec::new())).is_satisfiable(terms, class)
    }

    /// A reasoner for the module and further axioms over the properties and fresh names.
    pub(super) fn extended(&self, axioms: Vec<Axiom>) -> Hybrid {
        self.module.extended(axioms)
    }
}

impl Module {
    /// Assertions, keys and rules bear only on the individuals. If the module of the other axioms has no nominal, and
    /// no axiom has the top property, a model of that module can stand beside a model of the ontology unaffected.
    fn extract(terms: &Terms, axioms: &[Axiom], seeds: &[Part], control: Control) -> Self {
        let module_of = |axioms: &[Axiom]| -> Vec<Axiom> {
            let positions = Locality::new(terms, axioms).module(terms, seeds.iter().copied());
            sorted(positions).into_iter().map(|position| axioms[position].clone()).collect()
        };
        let terminology: Cow<'_, [Axiom]> = match axioms.iter().any(is_about_individuals) {
            true => axioms.iter().filter(|axiom| !is_about_individuals(axiom)).cloned().collect(),
            false => axioms.into(),
        };
        let module = module_of(&terminology);
        let is_top = |part| matches!(part, Part::Role(role) if role.property() == ObjectPropertyId::TOP);
        let is_local =
            !mentions(terms, &module, |part| matches!(part, Part::Individual(_))) && !mentions(terms, axioms, is_top);
        let is_mostly_assertions = !is_local && axioms.len() > 2 * terminology.len();
        let axioms = match is_local || terminology.len() == axioms.len() {
            true => module,
            // No module leaves out an assertion.
            false if is_mostly_assertions => axioms.to_vec(),
            false => module_of(axioms),
        };
        Self { axioms, is_local, is_mostly_assertions, control }
    }

    fn equals(&self, other: &Self) -> bool {
        let has_same_set = || FxHashSet::from_iter(&self.axioms) == FxHashSet::from_iter(&other.axioms);
        self.axioms.len() == other.axioms.len() && (self.axioms == other.axioms || has_same_set())
    }

    fn extended(&self, mut axioms: Vec<Axiom>) -> Hybrid {
        axioms.extend_from_slice(&self.axioms);
        Hybrid::new(axioms, self.control.clone())
    }

    /// For each class of `subs`, the properties whose class in `sups` subsumes it; the bottom one if it is empty.
    fn compare<P: Property>(
        &self,
        whole: &mut Hybrid,
        terms: &mut Terms,
        subs: &[ClassId],
        sups: &[(P, ClassId)],
    ) -> Result<Vec<Vec<P>>> {
        if self.is_mostly_assertions {
            let properties = |positions: Vec<usize>| positions.into_iter().map(|position| sups[position].0).collect();
            let all = whole.compare(terms, subs, &Vec::from_iter(sups.iter().map(|sup| sup.1)))?;
            return Ok(all
                .into_iter()
                .map(|positions| positions.map_or_else(|| vec![P::ENDS[1]], properties))
                .collect());
        }
        let lower: Vec<ClassId> = (0..subs.len()).map(|number| terms.fresh_class("below", number)).collect();
        let mut definitions: Vec<Axiom> =
            lower.iter().zip(subs).map(|(&name, &sub)| Axiom::SubClassOf(name, sub)).collect();
        let mut upper = FxHashMap::default();
        for (number, &(property, sup)) in sups.iter().enumerate() {
            let name = terms.fresh_class("above", number);
            definitions.push(Axiom::SubClassOf(sup, name));
            upper.insert(name, property);
        }
        let taxonomy = self.extended(definitions).taxonomy(terms)?;
        let subsumers = |name| match taxonomy.node_of(name).expect("the marker is in an axiom") {
            NodeId::BOTTOM => vec![P::ENDS[1]],
            node => {
                let classes =
                    taxonomy.ancestors(node).into_iter().chain([node]).flat_map(|node| taxonomy.members(node));
                classes.filter_map(|class| upper.get(class).copied()).collect()
            }
        };
        Ok(lower.into_iter().map(subsumers).collect())
    }
}

impl Property for Role {
    const ENDS: [Self; 2] = [ObjectPropertyId::TOP.role(), ObjectPropertyId::BOTTOM.role()];

    fn part(self) -> Part {
        Part::Role(self)
    }

    /// Each property is followed by its inverse, whose subsumers are the inverses of its own.
    fn subsumers(module: &Module, whole: &mut Hybrid, terms: &mut Terms, roles: &[Self]) -> Result<Vec<Vec<Self>>> {
        let filler = terms.fresh_class("filler", 0);
        let sups: Vec<(Role, ClassId)> = roles.iter().map(|&role| (role, terms.some(role, filler))).collect();
        let subs: Vec<ClassId> = sups.iter().step_by(2).map(|&(_, class)| class).chain([filler]).collect();
        let mut forwards = module.compare(whole, terms, &subs, &sups)?;
        // Only a reflexive property, for which `F ⊑ ∃S.F`, can be universal.
        let reflexive = forwards.pop().filter(|_| !module.is_local).unwrap_or_default();
        let mut universal = Vec::new();
        let mut hybrid = None;
        for role in reflexive.into_iter().filter(|role| !role.is_inverse()) {
            let unrelated = probe::path_without(terms, &[Self::ENDS[0]], role);
            if !hybrid.get_or_insert_with(|| module.extended(Vec::new())).is_satisfiable(terms, unrelated)? {
                universal.extend([role, role.inverse()]);
            }
        }
        let with_inverse = |sups: Vec<Role>| {
            let inverses = sups.iter().map(|sup| super::properties::canonical(sup.inverse())).collect();
            [sups, inverses]
        };
        Ok(forwards.into_iter().flat_map(with_inverse).chain([universal]).collect())
    }
}

impl Property for DataPropertyId {
    const ENDS: [Self; 2] = [Self::TOP, Self::BOTTOM];

    fn part(self) -> Part {
        Part::DataProperty(self)
    }

    fn subsumers(
        module: &Module,
        whole: &mut Hybrid,
        terms: &mut Terms,
        properties: &[Self],
    ) -> Result<Vec<Vec<Self>>> {
        let subs: Vec<ClassId> = properties.iter().map(|&property| terms.some_value(property)).collect();
        let sups: Vec<(Self, ClassId)> = properties.iter().copied().zip(subs.iter().copied()).collect();
        let candidates = module.compare(whole, terms, &subs, &sups)?;
        let inclusions = told_inclusions(&module.axioms);
        let (mut subsumers, mut doubts, mut axioms) = (Vec::new(), Vec::new(), Vec::new());
        for (position, (&sub, candidates)) in properties.iter().zip(candidates).enumerate() {
            let told = told_subsumers(&inclusions, sub);
            let (sure, doubted): (Vec<Self>, _) =
                candidates.into_iter().partition(|sup| *sup == Self::BOTTOM || told.contains(sup));
            for sup in doubted {
                let probe = probe::value_without(terms, sub, sup);
                doubts.push((position, sup, probe.class));
                axioms.extend(probe.axioms);
            }
            subsumers.push(sure);
        }
        let mut hybrid = None;
        for (position, sup, class) in doubts {
            if !hybrid
                .get_or_insert_with(|| module.extended(std::mem::take(&mut axioms)))
                .is_satisfiable(terms, class)?
            {
                subsumers[position].push(sup);
            }
        }
        // No admitted axiom can give an element every value, so nothing subsumes the top.
        subsumers.push(Vec::new());
        Ok(subsumers)
    }
}

/// Sorted pairs of a data property and one that it is told to imply.
fn told_inclusions(axioms: &[Axiom]) -> Vec<(DataPropertyId, DataPropertyId)> {
    sorted(axioms.iter().flat_map(|axiom| match *axiom {
        Axiom::SubDataPropertyOf(sub, sup) => vec![(sub, sup)],
        Axiom::EquivalentDataProperties(ref all) => super::entailment::ring(all).collect(),
        _ => Vec::new(),
    }))
}

fn told_subsumers(inclusions: &[(DataPropertyId, DataPropertyId)], sub: DataPropertyId) -> FxHashSet<DataPropertyId> {
    let (mut found, mut pending) = (FxHashSet::from_iter([sub]), vec![sub]);
    while let Some(property) = pending.pop() {
        pending.extend(super::values_at(inclusions, property).filter(|&sup| found.insert(sup)));
    }
    found
}

fn is_about_individuals(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::Declaration(Entity::Individual(_))
            | Axiom::HasKey(_)
            | Axiom::Rule(_)
            | Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_)
            | Axiom::ClassAssertion(..)
            | Axiom::ObjectPropertyAssertion(..)
            | Axiom::NegativeObjectPropertyAssertion(..)
            | Axiom::DataPropertyAssertion(..)
            | Axiom::NegativeDataPropertyAssertion(..)
    )
}

/// Declarations and inclusions in the top property say nothing, and do not count.
fn mentions(terms: &Terms, axioms: &[Axiom], is_wanted: impl Fn(Part) -> bool) -> bool {
    let mut walker = Walker::default();
    axioms.iter().any(|axiom| match *axiom {
        Axiom::Declaration(_) => false,
        Axiom::SubObjectPropertyOf(_, sup) if sup.property() == ObjectPropertyId::TOP => false,
        _ => {
            let mut is_found = false;
            walker.axiom(terms, axiom, |part| is_found |= is_wanted(part));
            is_found
        }
    })
}
