//! `pincer explain`: minimal sets of the user's axioms, from which something follows.

use std::io::{self, Write};

use pincer_io::Labels;
use pincer_owl::render::{self, Subject};
use pincer_owl::{Axiom, ClassId, Entity, Terms};
use pincer_reasoner::{Explanation, Result, Session};
use serde_json::{Value, json};

enum Claim {
    Inconsistent,
    Empty { class: ClassId, cause: Option<ClassId> },
    Follows(Axiom),
}

/// Claims, each with its explanations.
pub struct Findings {
    claims: Vec<(Claim, Vec<Explanation>)>,
    is_consistent: bool,
}

/// Explaining every class that is empty only because another is would bury the causes.
const DERIVED_EXPLAINED: usize = 20;

impl Findings {
    pub fn ask(session: &mut Session, axiom: Option<Axiom>, limit: usize) -> Result<Self> {
        let (is_consistent, mut claims) = (session.is_consistent()?, Vec::new());
        if let Some(axiom) = axiom {
            let explanations = session.explain(&axiom, limit)?;
            claims.push((Claim::Follows(axiom), explanations));
        } else if !is_consistent {
            claims.push((Claim::Inconsistent, session.explain_inconsistency(limit)?));
        } else {
            let empty = session.empty_classes()?;
            let explains_derived = empty.iter().filter(|it| it.cause.is_some()).count() <= DERIVED_EXPLAINED;
            for it in empty {
                let explanations = match it.cause.is_none() || explains_derived {
                    true => session.explain(&Axiom::SubClassOf(it.class, ClassId::NOTHING), limit)?,
                    false => Vec::new(),
                };
                claims.push((Claim::Empty { class: it.class, cause: it.cause }, explanations));
            }
        }
        Ok(Self { claims, is_consistent })
    }

    /// Whether the axiom that was asked about follows, if there was one.
    pub fn holds(&self) -> bool {
        !matches!(&self.claims[..], [(Claim::Follows(_), explanations)] if explanations.is_empty())
    }

    pub fn write_text(&self, out: &mut impl Write, terms: &Terms, labels: &Labels) -> io::Result<()> {
        let show = |subject: Subject| render::manchester(terms, subject, |iri| labels.get(iri));
        let name = |class: ClassId| show(Entity::Class(class).into());
        if self.claims.is_empty() {
            return writeln!(out, "The ontology is consistent, and no class is empty.");
        }
        let mut gap = "";
        for (claim, explanations) in &self.claims {
            let heading = match (claim, &explanations[..]) {
                (Claim::Inconsistent, _) => "The ontology is inconsistent".to_owned(),
                (&Claim::Empty { class, cause: None }, _) => format!("{} is empty (a root cause)", name(class)),
                (&Claim::Empty { class, cause: Some(cause) }, _) => {
                    format!("{} is empty because {} is", name(class), name(cause))
                }
                (Claim::Follows(axiom), []) => format!("{} is not entailed", show(axiom.into())),
                (Claim::Follows(axiom), [only]) if only.is_empty() => {
                    return writeln!(out, "{} holds in every ontology.", show(axiom.into()));
                }
                (Claim::Follows(axiom), _) if self.is_consistent => format!("{} is entailed", show(axiom.into())),
                (Claim::Follows(axiom), _) => {
                    format!("{} is entailed, as is everything, since the ontology is inconsistent", show(axiom.into()))
                }
            };
            writeln!(out, "{gap}{heading}{}", if explanations.is_empty() { "." } else { ":" })?;
            gap = if explanations.is_empty() { "" } else { "\n" };
            for (number, explanation) in (1..).zip(explanations) {
                let indent =
                    if explanations.len() > 1 { writeln!(out, "  Explanation {number}").map(|()| 4)? } else { 2 };
                explanation.iter().try_for_each(|axiom| writeln!(out, "{:indent$}{}", "", show(axiom.into())))?;
            }
        }
        Ok(())
    }

    pub fn json(&self, terms: &Terms, labels: &Labels) -> Value {
        let show = |axiom: &Axiom| {
            let manchester = render::manchester(terms, axiom, |iri| labels.get(iri));
            json!({"manchester": manchester, "functional": render::functional(terms, axiom)})
        };
        let iri = |class: ClassId| terms.name(Entity::Class(class)).map(|iri| &terms[iri]);
        let findings = self.claims.iter().map(|(claim, explanations)| {
            let mut finding = match *claim {
                Claim::Inconsistent => json!({"kind": "inconsistency"}),
                Claim::Empty { class, cause } => {
                    json!({"kind": "empty", "class": iri(class), "cause": cause.and_then(iri)})
                }
                Claim::Follows(ref axiom) => json!({"kind": "axiom", "axiom": show(axiom), "entailed": self.holds()}),
            };
            finding["explanations"] = explanations.iter().map(|it| it.iter().map(show).collect::<Value>()).collect();
            finding
        });
        json!({"consistent": self.is_consistent, "findings": findings.collect::<Value>()})
    }
}
