//! Facts as an ontology in functional syntax, one axiom a line, in the order of the lines' bytes.

use std::io::{self, Write};

use pincer_owl::{Part, Terms, render};

use super::facts::Facts;
use super::hierarchy::{Hierarchy, Names, Rank};

const OWL: &str = "http://www.w3.org/2002/07/owl#";

pub fn write(out: &mut impl Write, terms: &Terms, facts: &Facts) -> io::Result<()> {
    write!(out, "Prefix(owl:=<{OWL}>)\nOntology(\n")?;
    let mut out = Lines { out, terms };
    let (classes, properties) = (&facts.classes, facts.properties.as_ref());
    let none = Names::default();
    let individuals = facts.individuals.as_ref().map_or(&none, |individuals| &individuals.names);
    for &(class, individual) in facts.individuals.iter().flat_map(|individuals| &individuals.types) {
        out.line("ClassAssertion", [(&classes.names, class), (individuals, individual)], None)?;
    }
    if let Some(properties) = properties {
        for &(property, subject, value) in &properties.data_values {
            let value = render::functional(terms, Part::Literal(value));
            let names = [(&properties.data.names, property), (individuals, subject)];
            out.line("DataPropertyAssertion", names, Some(&value))?;
        }
    }
    out.groups("EquivalentClasses", &classes.names, &classes.equivalents)?;
    if let Some(properties) = properties {
        let (object, data) = (&properties.object, &properties.data);
        out.groups("EquivalentDataProperties", &data.names, &data.equivalents)?;
        out.groups("EquivalentObjectProperties", &object.names, &object.equivalents)?;
        for &(property, subject, value) in &properties.object_values {
            let names = [(&object.names, property), (individuals, subject), (individuals, value)];
            out.line("ObjectPropertyAssertion", names, None)?;
        }
        out.groups("SameIndividual", individuals, &properties.same)?;
    }
    out.edges("SubClassOf", classes)?;
    if let Some(properties) = properties {
        out.edges("SubDataPropertyOf", &properties.data)?;
        out.edges("SubObjectPropertyOf", &properties.object)?;
    }
    out.out.write_all(b")\n")
}

struct Lines<'a, W> {
    out: &'a mut W,
    terms: &'a Terms,
}

impl<W: Write> Lines<'_, W> {
    fn groups(&mut self, keyword: &str, names: &Names, groups: &[Vec<Rank>]) -> io::Result<()> {
        groups.iter().try_for_each(|group| self.line(keyword, group.iter().map(|&rank| (names, rank)), None))
    }

    fn edges(&mut self, keyword: &str, Hierarchy { names, edges, .. }: &Hierarchy) -> io::Result<()> {
        edges.iter().try_for_each(|&(sub, sup)| self.line(keyword, [(names, sub), (names, sup)], None))
    }

    /// No IRI holds these characters, but the readers let them pass. They would break the line, or drive a terminal.
    #[inline]
    fn iri(&mut self, iri: &str) -> io::Result<()> {
        let is_unsafe = |byte: u8| byte < b' ' || byte == b'<' || byte == b'>' || byte == 0x7F;
        // A fold has no branch to stop it from being vectorised.
        if !iri.bytes().fold(false, |found, byte| found | is_unsafe(byte)) {
            return self.out.write_all(iri.as_bytes());
        }
        iri.bytes()
            .try_for_each(|it| if is_unsafe(it) { write!(self.out, "%{it:02X}") } else { self.out.write_all(&[it]) })
    }

    #[inline]
    fn line<'n>(
        &mut self,
        keyword: &str,
        operands: impl IntoIterator<Item = (&'n Names, Rank)>,
        literal: Option<&str>,
    ) -> io::Result<()> {
        self.out.write_all(keyword.as_bytes())?;
        let mut separator = b'(';
        for (names, rank) in operands {
            let iri = &self.terms[names.iri(rank)];
            if !names.is_built_in(rank) {
                self.out.write_all(&[separator, b'<'])?;
                self.iri(iri)?;
                self.out.write_all(b">")?;
            } else {
                write!(self.out, "{}owl:{}", char::from(separator), &iri[OWL.len()..])?;
            }
            separator = b' ';
        }
        if let Some(literal) = literal {
            write!(self.out, " {literal}")?;
        }
        self.out.write_all(b")\n")
    }
}
