//! Queries from their text to their answers.

mod algebra;
mod annotations;
mod errors;
mod existential;
mod expressions;
mod faults;
mod limits;
mod obo;
mod output;
mod patterns;
mod random;
mod usage;
mod values;

use pincer_io::{Reader, Source};
use pincer_owl::Annotations;
use pincer_query::{Answer, Format, Query};
use pincer_reasoner::{Result, Session};

const NAMESPACE: &str = pincer_testing::NAMESPACE;

struct Ontology {
    session: Session,
    annotations: Annotations,
    is_existential: bool,
    excludes_trivial: bool,
}

impl Ontology {
    fn read(document: &str) -> Self {
        let mut reader = Reader::default();
        reader.keep_annotations();
        let axioms = reader.read(Source::Stream(&mut document.as_bytes(), "test")).unwrap();
        let context = reader.finish();
        Self {
            session: Session::new(context.terms, axioms),
            annotations: context.annotations,
            is_existential: false,
            excludes_trivial: false,
        }
    }

    fn of(axioms: &str) -> Self {
        Self::read(&format!("Prefix(:=<{NAMESPACE}>) Ontology({axioms})"))
    }

    fn answer(&mut self, query: &str) -> Result<Answer> {
        let mut query = Query::parse(&format!("PREFIX : <{NAMESPACE}> {query}"))?;
        query.set_existential(self.is_existential);
        query.set_trivial_excluded(self.excludes_trivial);
        query.answer(&mut self.session, &self.annotations)
    }

    /// The rows, sorted unless the query does that, with commas between, and without namespaces. A bare pattern selects all its variables.
    #[track_caller]
    fn rows(&mut self, query: &str) -> String {
        let is_whole = ["SELECT", "ASK", "CONSTRUCT"].iter().any(|form| query.starts_with(form));
        let query = if is_whole { query.to_owned() } else { format!("SELECT * {{ {query} }}") };
        let mut text = self.answer(&query).unwrap_or_else(|error| panic!("{query}: {error}")).text(Format::Tsv);
        for noise in [NAMESPACE, "http://www.w3.org/2002/07/owl#", "http://www.w3.org/2001/XMLSchema#", "<", ">"] {
            text = text.replace(noise, "");
        }
        let mut rows: Vec<&str> = text.lines().skip(usize::from(query.starts_with("SELECT"))).collect();
        if !query.rsplit('}').next().is_some_and(|modifiers| modifiers.contains("ORDER BY")) {
            rows.sort_unstable();
        }
        rows.join(", ").replace('\t', " ")
    }

    /// Each line is a query, `=>`, and its rows.
    #[track_caller]
    fn check(&mut self, cases: &str) {
        for (query, rows) in cases.trim().lines().map(|line| line.split_once("=>").unwrap()) {
            assert_eq!(self.rows(query.trim()), rows.trim(), "{query}");
        }
    }

    /// Each line is a query, `=>`, and a part of its one warning, or nothing if it must have none.
    #[track_caller]
    fn check_warnings(&mut self, cases: &str) {
        for (query, part) in cases.trim().lines().map(|line| line.split_once("=>").unwrap()) {
            let warnings = self.answer(&format!("SELECT * {{ {query} }}")).unwrap().warnings;
            assert_eq!(warnings.len(), usize::from(!part.is_empty()), "{query}: {warnings:?}");
            assert!(warnings.iter().all(|warning| warning.contains(part.trim())), "{query}: {warnings:?}");
        }
    }

    /// Each line is a query, `=>`, and a part of its error.
    #[track_caller]
    fn check_errors(&mut self, cases: &str) {
        for (query, part) in cases.trim().lines().map(|line| line.split_once("=>").unwrap()) {
            let error = self.answer(query.trim()).expect_err(query).to_string();
            assert!(error.contains(part.trim()), "{query}: {error}");
        }
    }
}

const FAMILY: &str = r#"
    EquivalentClasses(:Parent ObjectSomeValuesFrom(:child :Person)) SubClassOf(:Parent :Person)
    DisjointUnion(:Person :Man :Woman) EquivalentClasses(:Mother ObjectIntersectionOf(:Woman :Parent))
    InverseObjectProperties(:child :parent) ObjectPropertyRange(:child :Person) SubObjectPropertyOf(:child :kin)
    SubObjectPropertyOf(ObjectPropertyChain(:child :child) :grandchild) SymmetricObjectProperty(:kin)
    FunctionalDataProperty(:age) DataPropertyRange(:age xsd:int) HasKey(:Person () (:code))
    ClassAssertion(:Woman :ann) ClassAssertion(ObjectComplementOf(:Woman) :bob) ClassAssertion(:Mother :eve)
    ObjectPropertyAssertion(:child :ann :bob) ObjectPropertyAssertion(:parent :cy :bob)
    DataPropertyAssertion(:age :ann "70"^^xsd:integer) DataPropertyAssertion(:age :bob "40"^^xsd:integer)
    AnnotationAssertion(rdfs:label :Mother "mother"@en) AnnotationAssertion(rdfs:label :ann "Ann")"#;
