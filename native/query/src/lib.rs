//! SPARQL 1.1 queries under the OWL 2 Direct Semantics entailment regime.
//!
//! A query is read (`syntax`). Each of its basic graph patterns is matched against what a session entails (`matching`),
//! which leaves steps over tables (`plan`). Those give the rows (`run`), with expressions computed by `value`.
//!
//! ```
//! use pincer_owl::{Annotations, Axiom, Terms};
//! use pincer_query::{Format, Query};
//! use pincer_reasoner::Session;
//!
//! let mut terms = Terms::new();
//! let [cat, animal] = ["urn:Cat", "urn:Animal"].map(|name| {
//!     let iri = terms.iri(name);
//!     terms.named_class(iri)
//! });
//! let mut session = Session::new(terms, vec![Axiom::SubClassOf(cat, animal)]);
//! let query = Query::parse("ASK { <urn:Cat> rdfs:subClassOf [ owl:unionOf (<urn:Animal> owl:Nothing) ] }")?;
//! let answer = query.answer(&mut session, &Annotations::default())?;
//! assert_eq!(answer.text(Format::Tsv), "true\n");
//! # Ok::<(), pincer_reasoner::Error>(())
//! ```

mod answer;
mod dictionary;
mod matching;
mod names;
mod output;
mod plan;
mod query;
mod run;
mod syntax;
mod table;
mod value;
mod watch;

pub use answer::{Answer, Solutions};
pub use output::{Format, Writer};
pub use oxrdf::Term;
pub use query::Query;
pub use syntax::Form;

/// The error for a legal query that gets no answer.
fn refusal(cause: impl std::fmt::Display) -> pincer_reasoner::Error {
    pincer_reasoner::Error::Unsupported(format!("the query is refused: {cause}"))
}
