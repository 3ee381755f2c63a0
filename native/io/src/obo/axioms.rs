//! Stanzas as axioms.

use pincer_owl::{Axiom, Characteristic, Class, ClassId, Entity, IndividualId, Iri, Role};
use rustc_hash::FxHashSet;

use super::clause::Clause;
use super::identifiers::{Identifiers, is_url};
use super::{Line, Stanza, StanzaKind, at};
use crate::error::{Fault, excerpt};
use crate::kinds::Kind;
use crate::limits;
use crate::store::{Annotation, Store};

pub(super) fn translate(
    header: &[Line],
    stanzas: &[Stanza],
    mut identifiers: Identifiers,
    view: Option<&str>,
    store: &mut Store,
) -> Result<(), Fault> {
    let typedefs = || stanzas.iter().filter(|stanza| stanza.kind == StanzaKind::Typedef);
    for typedef in typedefs() {
        let references = typedef.all("xref").filter_map(|clause| clause.values.first()).map(String::as_str);
        identifiers.add_relation(&typedef.id, &references.collect::<Vec<_>>());
    }
    let flagged = |flag| typedefs().filter(move |typedef| typedef.has_flag(flag)).map(|typedef| &*typedef.id);
    let metadata = flagged("is_metadata_tag").map(|id| identifiers.relation_iri(id)).collect();
    if let Some(all) = &mut store.annotations {
        super::annotations::annotate(all, header, stanzas, &identifiers, &metadata);
    }
    let mut translator =
        Translator { store, identifiers, view, class_level: flagged("is_class_level").collect(), metadata };
    for typedef in typedefs() {
        let kind = if typedef.has_flag("is_metadata_tag") { Kind::Annotation } else { Kind::Object };
        let iri = translator.relation(&typedef.id);
        translator.store.declare(iri, kind);
    }
    stanzas.iter().try_for_each(|stanza| translator.stanza(stanza))
}

struct Translator<'a> {
    store: &'a mut Store,
    identifiers: Identifiers,
    view: Option<&'a str>,
    /// The relations that hold between classes, and not between their instances.
    class_level: FxHashSet<&'a str>,
    /// The IRIs of the relations that make annotations.
    metadata: FxHashSet<String>,
}

fn malformed(clause: &Clause) -> Fault {
    at(clause.line, format!("`{}:` has too few values", clause.tag))
}

/// Fails where a line has more values than its tag takes, or a flag is neither true nor false.
fn check_values(clause: &Clause) -> Result<(), Fault> {
    let most = match clause.tag {
        "name" | "xref" | "alt_id" | "property_value" | "holds_over_chain" | "equivalent_to_chain" => return Ok(()),
        "relationship" | "intersection_of" | "union_of" => 2,
        _ => 1,
    };
    let is_flag = clause.tag.starts_with("is_") && clause.tag != "is_a";
    let cause = match (clause.values.get(most), clause.values.first()) {
        (Some(extra), _) => format!("has too many values, from `{}` on", excerpt(extra)),
        (_, Some(value)) if is_flag && !clause.is_true() && !value.eq_ignore_ascii_case("false") => {
            format!("must be `true` or `false`, found `{}`", excerpt(value))
        }
        _ => return Ok(()),
    };
    Err(at(clause.line, format!("`{}:` {cause}", clause.tag)))
}

impl Translator<'_> {
    fn relation(&mut self, id: &str) -> Iri {
        self.store.terms.iri(&self.identifiers.relation_iri(id))
    }

    fn is_logical(&mut self, id: &str) -> bool {
        let iri = self.relation(id);
        self.store.kinds.is(iri, Kind::Object)
    }

    fn is_metadata(&self, id: &str) -> bool {
        !self.metadata.is_empty() && self.metadata.contains(&self.identifiers.relation_iri(id))
    }

    fn warn_if_odd(&mut self, line: u64, id: &str) {
        if !is_url(id) && id.contains(|it: char| !it.is_ascii() || " ,;".contains(it)) {
            let iri = self.identifiers.iri(id);
            self.store
                .warn(|| at(line, format!("the odd identifier `{}` is read as <{}>", excerpt(id), excerpt(&iri))));
        }
    }

    fn iri(&mut self, id: &str) -> Iri {
        self.store.terms.iri(&self.identifiers.iri(id))
    }

    fn class(&mut self, id: &str) -> ClassId {
        let iri = self.iri(id);
        self.store.terms.named_class(iri)
    }

    fn role(&mut self, id: &str) -> Role {
        let iri = self.relation(id);
        self.store.terms.object_property(iri).role()
    }

    fn individual(&mut self, id: &str) -> IndividualId {
        self.store.individual(&self.identifiers.iri(id))
    }

    fn stanza(&mut self, stanza: &Stanza) -> Result<(), Fault> {
        let iri = if stanza.kind == StanzaKind::Typedef { self.relation(&stanza.id) } else { self.iri(&stanza.id) };
        self.warn_if_odd(stanza.line, &stanza.id);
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
            check_values(clause)?;
            if !matches!(clause.tag, "name" | "xref" | "property_value") {
                clause.values.iter().for_each(|id| self.warn_if_odd(clause.line, id));
            }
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
        let is_set = |name| clause.qualifier(name).is_some_and(|value| value.eq_ignore_ascii_case("true"));
        let (role, filler) = (self.role(relation), self.class(target));
        let operands = match (count("cardinality")?, count("minCardinality")?, count("maxCardinality")?) {
            (Some(exact @ 1..), ..) => vec![Class::Exact(exact, role, filler)],
            (Some(0), ..) | (.., Some(0)) => vec![Class::All(role, self.store.terms.class(Class::Not(filler)))],
            (_, Some(min), Some(max)) => vec![Class::Min(min, role, filler), Class::Max(max, role, filler)],
            (_, Some(min), None) => vec![Class::Min(min, role, filler)],
            (_, None, Some(max)) => vec![Class::Max(max, role, filler)],
            _ if is_set("all_only") && is_set("all_some") => vec![Class::Some(role, filler), Class::All(role, filler)],
            _ if is_set("all_only") => vec![Class::All(role, filler)],
            _ if self.class_level.contains(relation) => {
                self.store.axioms.push(Axiom::Declaration(Entity::Class(filler)));
                vec![self.plain_restriction(relation, target)]
            }
            _ => vec![Class::Some(role, filler)],
        };
        let operands: Box<[ClassId]> = operands.into_iter().map(|operand| self.store.terms.class(operand)).collect();
        Ok(if let [only] = operands[..] { only } else { self.store.terms.class(Class::And(operands)) })
    }

    fn plain_restriction(&mut self, relation: &str, target: &str) -> Class {
        match self.class_level.contains(relation) {
            true => Class::HasValue(self.role(relation), self.individual(target)),
            false => Class::Some(self.role(relation), self.class(target)),
        }
    }

    /// A `property_value` with an identifier for its value is an annotation, unless its relation is a logical one.
    fn property_value(&mut self, subject: String, clause: &Clause) {
        if let [relation, target] = &clause.values[..]
            && self.is_logical(relation)
        {
            let (property, target) = (self.relation(relation), self.identifiers.relation_iri(target));
            self.store.keep_loose(property, Annotation::Link(subject.into(), target.into()));
        }
    }

    fn term_clause(&mut self, id: &str, clause: &Clause) -> Result<Option<Axiom>, Fault> {
        let mut class = self.class(id);
        match (clause.qualifier("gci_relation").filter(|it| !it.is_empty()), clause.qualifier("gci_filler")) {
            (Some(relation), Some(filler)) => {
                let context = self.plain_restriction(relation, filler);
                let context = self.store.terms.class(context);
                class = self.store.terms.class(Class::And([class, context].into()));
            }
            (Some(_), None) => return Err(at(clause.line, "`gci_relation` lacks its `gci_filler`")),
            (None, Some(_)) => {
                self.store.warn(|| at(clause.line, "`gci_filler` lacks its `gci_relation`, and is left out"))
            }
            (None, None) => {}
        }
        Ok(Some(match (clause.tag, &clause.values[..]) {
            ("is_a", [other, ..]) => Axiom::SubClassOf(class, self.class(other)),
            ("equivalent_to", [other, ..]) => Axiom::EquivalentClasses([class, self.class(other)].into()),
            ("disjoint_from", [other, ..]) => Axiom::DisjointClasses([class, self.class(other)].into()),
            ("relationship", [relation, _, ..]) if self.is_metadata(relation) => return Ok(None),
            ("relationship", [relation, target, ..]) => {
                Axiom::SubClassOf(class, self.restriction(clause, relation, target)?)
            }
            ("alt_id", [other]) => Axiom::Declaration(Entity::Class(self.class(other))),
            ("property_value", _) => {
                self.property_value(self.identifiers.iri(id), clause);
                return Ok(None);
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
            ("alt_id", [other]) => Declaration(Entity::ObjectProperty(self.role(other).property())),
            ("property_value", _) => {
                self.property_value(self.identifiers.relation_iri(id), clause);
                return Ok(None);
            }
            ("name" | "xref" | "alt_id", _) => return Ok(None),
            ("holds_over_chain" | "equivalent_to_chain", _) | (_, []) => return Err(malformed(clause)),
            _ => return Ok(None),
        }))
    }

    fn instance_clause(&mut self, id: &str, clause: &Clause) -> Result<Option<Axiom>, Fault> {
        let individual = self.individual(id);
        Ok(Some(match (clause.tag, &clause.values[..]) {
            ("instance_of", [class, ..]) => Axiom::ClassAssertion(self.class(class), individual),
            ("instance_of", _) | ("relationship", [] | [_]) => return Err(malformed(clause)),
            ("relationship" | "property_value", [relation, _]) if self.is_metadata(relation) => {
                return Ok(None);
            }
            ("property_value", [relation, _]) if !self.is_logical(relation) => return Ok(None),
            ("relationship" | "property_value", [relation, target]) => {
                Axiom::ObjectPropertyAssertion(self.role(relation), individual, self.individual(target))
            }
            _ => return Ok(None),
        }))
    }
}
