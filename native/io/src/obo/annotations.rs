//! The lines that make annotations, as the OWL API reads them.

use pincer_owl::Annotations;
use rustc_hash::FxHashSet;

use super::cursor::Cursor;
use super::identifiers::{Identifiers, OBO};
use super::{Line, Stanza, StanzaKind};
use crate::vocabulary::{LABEL, OWL, RDF, RDFS, XSD};

const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// The tags whose properties have a label, which the ontology gets once it uses the tag. Each has the end of its IRI.
const LABELLED: [(&str, &str, &str); 31] = [
    ("def", "IAO_0000115", "definition"),
    ("expand_expression_to", "IAO_0000424", "expand expression to"),
    ("expand_assertion_to", "IAO_0000425", "expand assertion to"),
    ("is_anti_symmetric", "IAO_0000427", "antisymmetric property"),
    ("replaced_by", "IAO_0100001", "term replaced by"),
    ("id", "id", "id"),
    ("shorthand", "shorthand", "shorthand"),
    ("consider", "consider", "consider"),
    ("created_by", "created_by", "created by"),
    ("creation_date", "creation_date", "creation date"),
    ("namespace", "hasOBONamespace", "has_obo_namespace"),
    ("xref", "hasDbXref", "database_cross_reference"),
    ("alt_id", "hasAlternativeId", "has_alternative_id"),
    ("subset", "inSubset", "in_subset"),
    ("scope", "hasScope", "has_scope"),
    ("BROAD", "hasBroadSynonym", "has_broad_synonym"),
    ("NARROW", "hasNarrowSynonym", "has_narrow_synonym"),
    ("EXACT", "hasExactSynonym", "has_exact_synonym"),
    ("RELATED", "hasRelatedSynonym", "has_related_synonym"),
    ("has_synonym_type", "hasSynonymType", "has_synonym_type"),
    ("format-version", "hasOBOFormatVersion", "has_obo_format_version"),
    ("subsetdef", "SubsetProperty", "subset_property"),
    ("synonymtypedef", "SynonymTypeProperty", "synonym_type_property"),
    ("namespace-id-rule", "NamespaceIdRule", "namespace-id-rule"),
    itself("logical-definition-view-relation"),
    itself("treat-xrefs-as-is_a"),
    itself("treat-xrefs-as-has-subclass"),
    itself("treat-xrefs-as-relationship"),
    itself("treat-xrefs-as-genus-differentia"),
    itself("treat-xrefs-as-reverse-genus-differentia"),
    itself("treat-xrefs-as-equivalent"),
];

const fn itself(tag: &str) -> (&str, &str, &str) {
    (tag, tag, tag)
}

// What follows are lists of tags.
const SCOPES: &str = "EXACT NARROW BROAD RELATED";
const FLAGS: &str = "is_obsolete is_anonymous builtin";
const RELATION_FLAGS: &str = "is_anti_symmetric is_cyclic is_metadata_tag is_class_level";
/// Each makes an axiom if it is true, and else an annotation.
const CHARACTERISTICS: &str =
    "is_transitive is_reflexive is_symmetric is_asymmetric is_functional is_inverse_functional";
const LOGICAL: &str = "is_a intersection_of union_of equivalent_to disjoint_from instance_of";
const LOGICAL_OF_RELATIONS: &str = "domain range inverse_of transitive_over holds_over_chain equivalent_to_chain";
const ONE_WORD: &str = "id namespace alt_id creation_date disjoint_over relationship";
const LOGICAL_QUALIFIERS: &str = "gci_relation gci_filler cardinality minCardinality maxCardinality all_some all_only";
const UNKEPT_IN_HEADER: &str = "ontology import data-version idspace owl-axioms property_value remark";

fn is_among(tag: &str, tags: &str) -> bool {
    tags.split(' ').any(|it| it == tag)
}

/// `metadata` has the IRIs of the relations that make annotations.
pub(super) fn annotate(
    all: &mut Annotations,
    header: &[Line],
    stanzas: &[Stanza],
    identifiers: &Identifiers,
    metadata: &FxHashSet<String>,
) {
    let mut annotator = Annotator { all, identifiers, metadata, used: FxHashSet::default() };
    header.iter().for_each(|(tag, text)| annotator.header(tag, &mut Cursor::new(text)));
    let namespace = header.iter().find(|line| line.0 == "default-namespace").map(|line| Cursor::new(&line.1).text());
    for stanza in stanzas.iter().filter(|stanza| stanza.kind != StanzaKind::Other) {
        annotator.stanza(stanza, namespace.as_deref());
    }
}

struct Annotator<'a> {
    all: &'a mut Annotations,
    identifiers: &'a Identifiers,
    metadata: &'a FxHashSet<String>,
    /// The properties of the tags so far.
    used: FxHashSet<String>,
}

impl Annotator<'_> {
    /// That of a tag. Its first use declares it.
    fn property(&mut self, tag: &str) -> String {
        let labelled = LABELLED.iter().find(|entry| entry.0 == tag);
        let property = match (tag, labelled) {
            ("name", _) => LABEL.to_owned(),
            ("comment", _) => format!("{RDFS}comment"),
            ("is_obsolete", _) => format!("{OWL}deprecated"),
            (_, Some((_, end, _))) => [if end.starts_with("IAO") { OBO } else { OBO_IN_OWL }, end].concat(),
            _ => self.identifiers.iri_within(tag, OBO_IN_OWL),
        };
        if !self.used.contains(&property) {
            self.used.insert(property.clone());
            self.all.add_link(&property, &format!("{RDF}type"), &format!("{OWL}AnnotationProperty"));
            labelled.into_iter().for_each(|(.., label)| self.all.add_literal(&property, LABEL, label, None, ""));
        }
        property
    }

    fn text(&mut self, subject: &str, tag: &str, text: &str) {
        let property = self.property(tag);
        self.all.add_literal(subject, &property, text, None, "");
    }

    fn link(&mut self, subject: &str, tag: &str, object: &str) {
        let property = self.property(tag);
        self.all.add_link(subject, &property, object);
    }

    fn flag(&mut self, subject: &str, property: &str, value: &str) {
        self.all.add_literal(subject, property, &value.to_ascii_lowercase(), Some(&format!("{XSD}boolean")), "");
    }

    fn header(&mut self, tag: &str, value: &mut Cursor) {
        if tag == "idspace" {
            self.all.add_prefix(&value.word(), &value.word());
        }
        if is_among(tag, UNKEPT_IN_HEADER) {
            return;
        }
        let property = self.property(tag);
        if is_among(tag, "subsetdef synonymtypedef") {
            let subject = self.identifiers.relation_iri(&value.word());
            self.all.add_link(&subject, &format!("{RDFS}subPropertyOf"), &property);
            self.text(&subject, if tag == "subsetdef" { "comment" } else { "name" }, &value.quoted_or_word());
            if let Some(scope) = Some(value.word()).filter(|scope| !scope.is_empty()) {
                let scope = self.property(&scope);
                self.link(&subject, "scope", &scope);
            }
        }
    }

    fn stanza(&mut self, stanza: &Stanza, default_namespace: Option<&str>) {
        let Stanza { kind, id, lines, .. } = stanza;
        let subject =
            if *kind == StanzaKind::Typedef { self.identifiers.relation_iri(id) } else { self.identifiers.iri(id) };
        if *kind == StanzaKind::Typedef && self.identifiers.is_shorthand(id) {
            self.text(&subject, "shorthand", id);
        }
        if let Some(namespace) = default_namespace.filter(|_| lines.iter().all(|line| line.0 != "namespace")) {
            self.text(&subject, "namespace", namespace);
        }
        let is_logical = *kind != StanzaKind::Typedef || !stanza.has_flag("is_metadata_tag");
        for (tag, text) in lines {
            let mut value = Cursor::new(text);
            self.line(&subject, *kind, is_logical, tag, &mut value);
            for qualifier in value.qualifiers().into_iter().filter(|it| !is_among(it, LOGICAL_QUALIFIERS)) {
                self.property(&qualifier);
            }
        }
    }

    /// Of a relation that is not logical, nearly every line is an annotation.
    fn line(&mut self, subject: &str, kind: StanzaKind, is_logical: bool, tag: &str, value: &mut Cursor) {
        let is_relation = kind == StanzaKind::Typedef;
        let is_axiom = is_among(tag, LOGICAL) || (is_relation && is_among(tag, LOGICAL_OF_RELATIONS));
        let is_characteristic = is_relation && is_among(tag, CHARACTERISTICS);
        match tag {
            _ if tag == "is_a" || (is_axiom && is_logical) => {}
            "relationship" if is_logical => {
                let relation = self.identifiers.iri(&value.word());
                if self.metadata.contains(&relation) {
                    self.all.add_link(subject, &relation, &self.identifiers.iri(&value.word()));
                }
            }
            "alt_id" if is_logical => {
                let id = value.word();
                self.merge(&self.identifiers.iri(&id), subject);
                if !is_relation {
                    self.text(subject, tag, &id);
                }
            }
            "replaced_by" | "consider" => self.link(subject, tag, &self.identifiers.iri(&value.word())),
            "subset" => self.link(subject, tag, &self.identifiers.relation_iri(&value.word())),
            "property_value" => self.property_value(subject, value),
            "xref" => self.text(subject, tag, &value.reference()),
            "synonym" | "exact_synonym" | "narrow_synonym" | "broad_synonym" | "related_synonym" => {
                self.synonym(subject, tag, value);
            }
            _ if tag == "def" || (is_relation && is_among(tag, "expand_expression_to expand_assertion_to")) => {
                self.text(subject, tag, &value.quoted_or_text());
                self.references(value);
            }
            _ if is_among(tag, FLAGS) || is_characteristic || (is_relation && is_among(tag, RELATION_FLAGS)) => {
                let truth = value.word();
                if !(is_characteristic && is_logical && truth.eq_ignore_ascii_case("true")) {
                    let property = self.property(tag);
                    self.flag(subject, &property, &truth);
                }
            }
            _ if is_axiom || is_among(tag, ONE_WORD) => self.text(subject, tag, &value.word()),
            _ => self.text(subject, tag, &value.text()),
        }
    }

    /// The old identifier becomes an obsolete entity, for the reason "terms merged".
    fn merge(&mut self, old: &str, new: &str) {
        self.flag(old, &format!("{OWL}deprecated"), "true");
        self.all.add_link(old, &format!("{OBO}IAO_0100001"), new);
        self.all.add_link(old, &format!("{OBO}IAO_0000231"), &format!("{OBO}IAO_0000227"));
    }

    /// Without a datatype the value is an identifier, if it can be one.
    fn property_value(&mut self, subject: &str, value: &mut Cursor) {
        let [relation, object, datatype] = [(); 3].map(|()| value.quoted_or_word());
        let property = self.identifiers.relation_iri(&relation);
        if datatype.is_empty() && !object.is_empty() && !object.contains(' ') {
            return self.all.add_link(subject, &property, &self.identifiers.relation_iri(&object));
        }
        let datatype = (!datatype.is_empty()).then(|| self.identifiers.iri(&datatype));
        self.all.add_literal(subject, &property, &object, datatype.as_deref(), "");
    }

    fn synonym(&mut self, subject: &str, tag: &str, value: &mut Cursor) {
        let text = value.quoted_or_text();
        let scope =
            tag.strip_suffix("_synonym").map_or_else(|| value.word_before_references(), str::to_ascii_uppercase);
        let property = match &*scope {
            "" => self.property("RELATED"),
            _ if is_among(&scope, SCOPES) => self.property(&scope),
            _ => self.identifiers.relation_iri(&scope),
        };
        self.all.add_literal(subject, &property, &text, None, "");
        if !value.word_before_references().is_empty() {
            self.property("has_synonym_type");
        }
        self.references(value);
    }

    /// They annotate the axiom, which no query sees; but they use the tag.
    fn references(&mut self, value: &mut Cursor) {
        if value.skip_references() {
            self.property("xref");
        }
    }
}
