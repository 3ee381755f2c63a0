//! Holds the readers against horned-owl, on random ontologies over all constructors.

use horned_owl::io::{ParserConfiguration, ofn, owx};
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::ontology::set::SetOntology;
use pincer_owl::{Atom, Axiom, IndividualArgument, render};
use pincer_testing::{Fragment, generate};

use crate::{canonical, try_read};

#[test]
fn we_read_what_horned_owl_reads_and_writes() {
    for seed in 0..300 {
        let mut ontology = generate(seed, Fragment::EVERYTHING);
        ontology.axioms.retain(|axiom| !is_beyond_horned_owl(axiom));
        let lines: Vec<String> = ontology.axioms.iter().map(|it| render::functional(&ontology.terms, it)).collect();
        let text = format!("{PREFIXES}Ontology(\n{}\n)", lines.join("\n"));
        let expected = canonical(&ontology.terms, &ontology.axioms);
        assert_eq!(try_read(&text).unwrap().0, expected, "seed {seed}");

        let theirs = ofn::reader::read(&mut text.as_bytes(), ParserConfiguration::default());
        let (theirs, _): (SetOntology<_>, _) = theirs.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let theirs = RcComponentMappedOntology::from(theirs);
        let functional = ofn::writer::write(Vec::new(), &theirs, None).unwrap();
        assert_eq!(try_read(functional).unwrap().0, expected, "functional, seed {seed}");
        let xml = owx::writer::write(Vec::new(), &theirs, None).unwrap();
        assert_eq!(try_read(xml).unwrap().0, expected, "OWL/XML, seed {seed}");
    }
}

const PREFIXES: &str = "Prefix(owl:=<http://www.w3.org/2002/07/owl#>) Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)
Prefix(rdf:=<http://www.w3.org/1999/02/22-rdf-syntax-ns#>) Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)\n";

/// It refuses an inverse of an inverse, and an individual as the subject of a data property in a rule.
fn is_beyond_horned_owl(axiom: &Axiom) -> bool {
    let is_ground = |atom: &Atom| matches!(atom, Atom::DataProperty(_, IndividualArgument::Individual(_), _));
    match axiom {
        Axiom::InverseObjectProperties(first, second) => first.is_inverse() || second.is_inverse(),
        Axiom::Rule(rule) => rule.body.iter().chain(&rule.head).any(is_ground),
        _ => false,
    }
}
