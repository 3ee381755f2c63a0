//! What the readers write into.

use std::borrow::Cow;

use pincer_owl::{Annotations, Axiom, Entity, Individual, IndividualId, Iri, LiteralId, Renaming, Terms};
use rustc_hash::FxHashSet;

use crate::Labels;
use crate::error::Fault;
use crate::kinds::{Kind, Kinds};
use crate::vocabulary::{LABEL, OWL, Prefixes, RDFS};

/// For each document. A file that is wrong throughout is wrong in the same way throughout.
const MAX_WARNINGS: usize = 100;

/// What all the documents of an imports closure add up to.
#[derive(Debug, Default)]
pub(crate) struct Store {
    pub terms: Terms,
    pub axioms: Vec<Axiom>,
    /// Absent unless the caller wants labels.
    pub labels: Option<Labels>,
    /// Absent unless the caller wants them all.
    pub annotations: Option<Annotations>,
    pub kinds: Kinds,
    /// The annotation axioms whose property may yet prove to be a logical one, each with that and its document.
    pub loose_annotations: Vec<(Iri, usize, Annotation)>,
    /// Those of the first document whose syntax has any.
    pub prefixes: Option<Prefixes>,
    /// The number of the document being read, which keeps its anonymous individuals apart from those of others.
    pub document: usize,
    /// Of the document being read, as are the warnings.
    pub header: Header,
    pub warnings: Vec<Fault>,
    /// How many warnings were beyond [`MAX_WARNINGS`].
    unsaid: usize,
    /// In a part of a document: the properties that it takes for annotation properties, which another part may declare.
    presumed: Option<FxHashSet<Iri>>,
}

impl Store {
    /// An empty store for a later part of the document being read.
    pub fn for_part(&self) -> Self {
        Self {
            labels: self.labels.as_ref().map(|_| Labels::default()),
            annotations: self.annotations.as_ref().map(|_| Annotations::default()),
            document: self.document,
            presumed: Some(FxHashSet::default()),
            ..Self::default()
        }
    }

    /// Takes what the later parts have read, unless one of them presumed too much. Returns whether it did.
    pub fn take_parts(&mut self, parts: Vec<Self>) -> bool {
        let is_declared = |name: &str| {
            let declares = |it: &Self| it.terms.find_iri(name).is_some_and(|iri| it.kinds.is(iri, Kind::Annotation));
            declares(self) || parts.iter().any(declares)
        };
        if !parts.iter().all(|part| part.presumed.iter().flatten().all(|&it| is_declared(&part.terms[it]))) {
            return false;
        }
        for part in parts {
            let to = Renaming::new(&part.terms, &mut self.terms);
            self.axioms.extend(part.axioms.into_iter().map(|axiom| to.of(axiom)));
            self.kinds.take(&part.kinds, &to);
            self.labels.as_mut().zip(part.labels).into_iter().for_each(|(all, labels)| all.take(labels, &to));
            self.header.imports.extend(part.header.imports);
            for (property, _, mut annotation) in part.loose_annotations {
                if let Annotation::Below(other) | Annotation::Domain(other) | Annotation::Range(other) = &mut annotation
                {
                    *other = to.of(*other);
                }
                self.keep_loose(to.of(property), annotation);
            }
        }
        true
    }

    /// The individual of an IRI, or of a label that starts with `_:`.
    #[inline]
    pub fn individual(&mut self, name: &str) -> IndividualId {
        let iri = self.terms.iri(&unique(name, self.document));
        self.terms.individual(if name.starts_with("_:") { Individual::Anonymous(iri) } else { Individual::Named(iri) })
    }

    /// A literal with a datatype, or else with a language that may be empty.
    pub fn literal(&mut self, text: &str, datatype: Option<&str>, language: &str) -> LiteralId {
        match datatype.map(|datatype| self.terms.iri(datatype)) {
            Some(datatype) => self.terms.typed_literal(text, datatype),
            None => self.terms.plain_literal(text, language),
        }
    }

    /// The property of an annotation axiom, unless it is known to be an annotation property and those are not kept.
    #[inline]
    pub fn loose_property(&mut self, name: &str) -> Option<Iri> {
        if self.annotations.is_some() {
            return Some(self.terms.iri(name));
        }
        let property = (!name.starts_with(RDFS) && !name.starts_with(OWL)).then(|| self.terms.iri(name));
        if let Some(presumed) = &mut self.presumed {
            presumed.extend(property);
            return None;
        }
        property.filter(|&property| !self.kinds.is(property, Kind::Annotation))
    }

    pub fn keep_loose(&mut self, property: Iri, annotation: Annotation) {
        self.loose_annotations.push((property, self.document, annotation));
    }

    /// Keeps an annotation axiom that is no logical one, if the caller wants those.
    pub fn annotate(&mut self, property: Iri, annotation: Annotation) {
        if let Annotation::Value { subject, text, language, .. } = &annotation
            && self.terms[property] == *LABEL
        {
            self.label(subject, text, language);
        }
        let Self { annotations: Some(all), terms, document, .. } = self else { return };
        let (property, unique) = (&terms[property], |name| unique(name, *document));
        match &annotation {
            Annotation::Link(subject, object) => all.add_link(&unique(subject), property, &unique(object)),
            Annotation::Value { subject, text, datatype, language } => {
                all.add_literal(&unique(subject), property, text, datatype.as_deref(), language);
            }
            Annotation::Below(other) => all.add_link(property, &format!("{RDFS}subPropertyOf"), &terms[*other]),
            Annotation::Domain(other) => all.add_link(property, &format!("{RDFS}domain"), &terms[*other]),
            Annotation::Range(other) => all.add_link(property, &format!("{RDFS}range"), &terms[*other]),
        }
    }

    /// Declares a name, to the readers and, if it is a logical entity, to the reasoner.
    pub fn declare(&mut self, iri: Iri, kind: Kind) {
        self.kinds.add(iri, kind);
        self.axioms.push(Axiom::Declaration(match kind {
            Kind::Class => Entity::Class(self.terms.named_class(iri)),
            Kind::Datatype => Entity::Datatype(iri),
            Kind::Object => Entity::ObjectProperty(self.terms.object_property(iri)),
            Kind::Data => Entity::DataProperty(self.terms.data_property(iri)),
            Kind::Individual => Entity::Individual(self.terms.individual(Individual::Named(iri))),
            Kind::Annotation | Kind::Variable | Kind::Metadata => return,
        }));
    }

    pub fn warn(&mut self, warning: impl FnOnce() -> Fault) {
        if self.warnings.len() < MAX_WARNINGS { self.warnings.push(warning()) } else { self.unsaid += 1 }
    }

    pub fn take_warnings(&mut self) -> Vec<Fault> {
        let unsaid = std::mem::take(&mut self.unsaid);
        self.warnings.extend((unsaid > 0).then(|| Fault::new(format!("{unsaid} more parts are left out or changed"))));
        std::mem::take(&mut self.warnings)
    }

    pub fn label(&mut self, entity: &str, label: &str, language: &str) {
        if let Some(labels) = &mut self.labels {
            labels.offer(self.terms.iri(entity), label, language);
        }
    }
}

/// An IRI as it is, or a label that no other document has.
#[inline]
fn unique(name: &str, document: usize) -> Cow<'_, str> {
    if document > 0 && name.starts_with("_:") { format!("{name}@{document}").into() } else { name.into() }
}

/// What a document says of itself.
#[derive(Debug, Default)]
pub(crate) struct Header {
    /// The ontology IRI and the version IRI.
    pub names: Vec<String>,
    pub imports: Vec<String>,
}

/// An annotation axiom without its property. Few become logical axioms, so the assertions are not interned.
#[derive(Debug)]
pub(crate) enum Annotation {
    Link(Box<str>, Box<str>),
    Value { subject: Box<str>, text: Box<str>, datatype: Option<Box<str>>, language: Box<str> },
    Below(Iri),
    Domain(Iri),
    Range(Iri),
}
