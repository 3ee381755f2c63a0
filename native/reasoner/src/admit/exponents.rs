//! XML Schema allows no exponent in a decimal. Some tools write one, and its meaning is plain.

use pincer_owl::data::check_literal;
use pincer_owl::{Axiom, LiteralId, Part, Terms, Walker, render};

use super::{Effect, Warning};

const DECIMAL: &str = "http://www.w3.org/2001/XMLSchema#decimal";

/// One warning for all such literals, with the first axiom that has one.
pub(super) fn note<'a>(terms: &Terms, mut axioms: impl Iterator<Item = &'a Axiom>) -> Option<Warning> {
    let has_exponent = |&literal: &LiteralId| {
        let written = terms[literal];
        &terms[written.datatype] == DECIMAL
            && terms[written.lexical].contains(['e', 'E'])
            && check_literal(terms, literal).is_ok()
    };
    (0..terms.literal_count()).map(LiteralId::from_index).find(has_exponent)?;
    let mut walker = Walker::default();
    axioms.find_map(|axiom| {
        let mut found = None;
        walker.axiom(terms, axiom, |part| {
            if matches!(part, Part::Literal(literal) if has_exponent(&literal)) {
                found.get_or_insert(part);
            }
        });
        let literal = render::brief(terms, found?);
        let reason = format!("a decimal may not have an exponent; {literal} and any like it are read as numbers");
        Some(Warning::new(terms, axiom, Effect::Kept, reason))
    })
}
