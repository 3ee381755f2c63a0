//! Stanzas as axioms.

use pincer_owl::{Axiom, Characteristic, Class, ClassId, IndividualId, Iri, Role};
use rustc_hash::FxHashSet;

use super::identifiers::Identifiers;
use super::{Clause, Stanza, StanzaKind, at};
use crate::error::Fault;
use crate::kinds::Kind;
use crate::limits;
use crate::store::Store;

pub(super) fn translate(
    stanzas: &[Stanza],
    mut identifiers: Identifiers,
    view: Option<&str>,
    store: &mut Store,
) -> Result<(), Fault> {
    let typedefs = || stanzas.iter().filter(|stanza| stanza.kind == StanzaKind::Typedef);
    for typedef in typedefs() {
        identifiers.add_shorthand(&typedef.id, typedef.all("xref").filter_map(|clause| clause.values.first()));
    }
    let mut translator = Translator { store, identifiers, view, class_level: FxHashSet::default() };
    for typedef in typedefs() {
        let iri = translator.iri(&typedef.id);
        translator
            .store
            .declare(iri, if typedef.has_flag("is_metadata_tag") { Kind::Annotation } else { Kind::Object });
        translator.class_level.extend(typedef.has_flag("is_class_level").then_some(iri));
    }
    stanzas.iter().try_for_each(|stanza| translator.stanza(stanza))
}

struct Translator<'a> {
    store: &'a mut Store,
    identifiers: Identifiers,
    view: Option<&'a str>,
    /// The relations that hold between classes, and not between their instances.
    class_level: FxHashSet<Iri>,
}

fn malformed(clause: &Clause) -> Fault {
    at(clause.line, format!("`{}:` has too few values", clause.tag))
}

impl Translator<'_> {
    fn iri(&mut self, id: &str) -> Iri {
        self.store.terms.iri(&self.identifiers.iri(id))
    }

    fn class(&mut self, id: &str) -> ClassId {
        let iri = self.iri(id);
        self.store.terms.named_class(iri)
    }

    fn role(&mut self, id: &str) -> Role {
        let iri = self.iri(id);
        self.store.terms.object_property(iri).role()
    }

    fn individual(&mut self, id: &str) -> IndividualId {
        self.store.individual(&self.identifiers.iri(id))
    }

    fn is(&mut self, id: &str, kind: Kind) -> bool {
        let iri = self.iri(id);
        self.store.kinds.is(iri, kind)
    }

    fn stanza(&mut self, stanza: &Stanza) -> Result<(), Fault> {
        let iri = self.iri(&stanza.id);
        if let Some(labels) = &mut self.store.labels {
            stanza.all("name").flat_map(|clause| &clause.values).for_each(|name| labels.offer(iri, name, ""));
        }
        let clause_of: fn(&mut Self, &str, &Clause) -> Result<Option<Axiom>, Fault> = match stanza.kind {
            StanzaKind::Term => {
                self.store.declare(iri, Kind::Class);
                self.definitions(stanza)?;
                Self::term_clause
            }
            StanzaKind::Typedef if !stanza.has_flag("is_metadata_tag") => Self::typedef_clause,
            StanzaKind::Instance => {
                self.store.declare(iri, Kind::Individual);
                Self::instance_clause
            }
            _ => return Ok(()),
        };
        for clause in &stanza.clauses {
            let axiom = clause_of(self, &stanza.id, clause)?;
            self.store.axioms.extend(axiom);
        }
        Ok(())
    }

    /// All `intersection_of` lines of a term make one definition, and all `union_of` lines another.
    fn definitions(&mut self, term: &Stanza) -> Result<(), Fault> {
        for (tag, connective) in [("intersection_of", Class::And as fn(_) -> _), ("union_of", Class::Or)] {
            let operands = term.all(tag).map(|clause| self.operand(clause)).collect::<Result<Box<[_]>, _>>()?;
            if !operands.is_empty() {
                let mut definition = connective(operands);
                if let Some(view) = self.view {
                    definition = Class::Some(self.role(view), self.store.terms.class(definition));
                }
                let pair = [self.class(&term.id), self.store.terms.class(definition)];
                self.store.axioms.push(Axiom::EquivalentClasses(pair.into()));
            }
        }
        Ok(())
    }

    fn operand(&mut self, clause: &Clause) -> Result<ClassId, Fault> {
        match &clause.values[..] {
            [] => Err(malformed(clause)),
            [class] => Ok(self.class(class)),
            [relation, target, ..] => self.restriction(clause, relation, target),
        }
    }

    fn restriction(&mut self, clause: &Clause, relation: &str, target: &str) -> Result<ClassId, Fault> {
        let count =
            |name| clause.qualifier(name).map(limits::cardinality).transpose().map_err(|it| at(clause.line, it));
        let is_set = |name| clause.qualifier(name) == Some("true");
        let (role, filler) = (self.role(relation), self.class(target));
        let operands = match (count("cardinality")?, count("minCardinality")?, count("maxCardinality")?) {
            (Some(exact @ 1..), ..) => vec![Class::Exact(exact, role, filler)],
            (Some(0), ..) | (.., Some(0)) => vec![Class::All(role, self.store.terms.class(Class::Not(filler)))],
            (_, Some(min), Some(max)) => vec![Class::Min(min, role, filler), Class::Max(max, role, filler)],
            (_, Some(min), None) => vec![Class::Min(min, role, filler)],
            (_, None, Some(max)) => vec![Class::Max(max, role, filler)],
            _ if is_set("all_only") && is_set("all_some") => vec![Class::Some(role, filler), Class::All(role, filler)],
            _ if is_set("all_only") => vec![Class::All(role, filler)],
            _ if self.class_level.contains(&self.store.terms[role.property()]) => {
                vec![Class::HasValue(role, self.individual(target))]
            }
            _ => vec![Class::Some(role, filler)],
        };
        let operands: Box<[ClassId]> = operands.into_iter().map(|operand| self.store.terms.class(operand)).collect();
        Ok(if let [only] = operands[..] { only } else { self.store.terms.class(Class::And(operands)) })
    }

    fn term_clause(&mut self, id: &str, clause: &Clause) -> Result<Option<Axiom>, Fault> {
        let mut class = self.class(id);
        if let (Some(relation), Some(filler)) = (clause.qualifier("gci_relation"), clause.qualifier("gci_filler")) {
            let context = Class::Some(self.role(relation), self.class(filler));
            let context = self.store.terms.class(context);
            class = self.store.terms.class(Class::And([class, context].into()));
        }
        Ok(Some(match (clause.tag, &clause.values[..]) {
            ("is_a", [other, ..]) => Axiom::SubClassOf(class, self.class(other)),
            ("equivalent_to", [other, ..]) => Axiom::EquivalentClasses([class, self.class(other)].into()),
            ("disjoint_from", [other, ..]) => Axiom::DisjointClasses([class, self.class(other)].into()),
            ("relationship", [relation, _, ..]) if self.is(relation, Kind::Annotation) => return Ok(None),
            ("relationship", [relation, target, ..]) => {
                Axiom::SubClassOf(class, self.restriction(clause, relation, target)?)
            }
            ("is_a" | "equivalent_to" | "disjoint_from" | "relationship", _) => return Err(malformed(clause)),
            _ => return Ok(None),
        }))
    }

    fn typedef_clause(&mut self, id: &str, clause: &Clause) -> Result<Option<Axiom>, Fault> {
        use Axiom::*;
        let role = self.role(id);
        let flag = |characteristic| Ok(clause.is_true().then_some(ObjectPropertyIs(characteristic, role)));
        Ok(Some(match (clause.tag, &clause.values[..]) {
            ("is_transitive", [_, ..]) => return flag(Characteristic::Transitive),
            ("is_symmetric", [_, ..]) => return flag(Characteristic::Symmetric),
            ("is_asymmetric", [_, ..]) => return flag(Characteristic::Asymmetric),
            ("is_reflexive", [_, ..]) => return flag(Characteristic::Reflexive),
            ("is_functional", [_, ..]) => return flag(Characteristic::Functional),
            ("is_inverse_functional", [_, ..]) => return flag(Characteristic::InverseFunctional),
            ("is_a", [other, ..]) => SubObjectPropertyOf(role, self.role(other)),
            ("equivalent_to", [other, ..]) => EquivalentObjectProperties([role, self.role(other)].into()),
            ("disjoint_from", [other, ..]) => DisjointObjectProperties([role, self.role(other)].into()),
            ("inverse_of", [other, ..]) => InverseObjectProperties(role, self.role(other)),
            ("domain", [class, ..]) => ObjectPropertyDomain(role, self.class(class)),
            ("range", [class, ..]) => ObjectPropertyRange(role, self.class(class)),
            ("transitive_over", [other, ..]) => SubPropertyChainOf([role, self.role(other)].into(), role),
            ("holds_over_chain" | "equivalent_to_chain", links @ [_, _, ..]) => {
                SubPropertyChainOf(links.iter().map(|link| self.role(link)).collect(), role)
            }
            ("intersection_of" | "union_of", _) => {
                self.store
                    .warn(|| at(clause.line, format!("OWL has no `{}` for relations, so it is left out", clause.tag)));
                return Ok(None);
            }
            ("name" | "xref", _) => return Ok(None),
            ("holds_over_chain" | "equivalent_to_chain", _) | (_, []) => return Err(malformed(clause)),
            _ => return Ok(None),
        }))
    }

    fn instance_clause(&mut self, id: &str, clause: &Clause) -> Result<Option<Axiom>, Fault> {
        let individual = self.individual(id);
        Ok(Some(match (clause.tag, &clause.values[..]) {
            ("instance_of", [class, ..]) => Axiom::ClassAssertion(self.class(class), individual),
            ("instance_of", _) | ("relationship", [] | [_]) => return Err(malformed(clause)),
            ("relationship" | "property_value", [relation, _]) if self.is(relation, Kind::Annotation) => {
                return Ok(None);
            }
            ("property_value", [relation, _]) if !self.is(relation, Kind::Object) => return Ok(None),
            ("relationship" | "property_value", [relation, target]) => {
                Axiom::ObjectPropertyAssertion(self.role(relation), individual, self.individual(target))
            }
            _ => return Ok(None),
        }))
    }
}
