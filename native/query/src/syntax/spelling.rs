//! Finds the variables that only spell an expression. They work as blank nodes do.

use rustc_hash::FxHashMap;

use super::tree::{Block, Slot, TermPattern, TriplePattern};

/// These say, of a blank node, what it is made of. So do the facets.
const PARTS: &str = "rdf:first rdf:rest rdf:langRange owl:datatypeComplementOf owl:onDatatype owl:withRestrictions \
    owl:onProperty owl:someValuesFrom owl:allValuesFrom owl:hasValue owl:hasSelf owl:onClass owl:onDataRange \
    owl:minCardinality owl:maxCardinality owl:cardinality owl:minQualifiedCardinality owl:maxQualifiedCardinality \
    owl:qualifiedCardinality owl:members owl:distinctMembers owl:sourceIndividual owl:assertionProperty \
    owl:targetIndividual owl:targetValue";
/// So do these and `owl:inverseOf`, but of a name they state an axiom.
const CONNECTIVES: [&str; 4] = ["owl:intersectionOf", "owl:unionOf", "owl:complementOf", "owl:oneOf"];
const BETWEEN_CLASSES: [&str; 3] = ["rdfs:subClassOf", "owl:equivalentClass", "owl:disjointWith"];

pub(crate) fn is_part(word: &str) -> bool {
    is_only_a_part(word) || CONNECTIVES.contains(&word) || word == "owl:inverseOf"
}

fn is_only_a_part(word: &str) -> bool {
    word.starts_with("xsd:") || PARTS.split(' ').any(|part| part == word)
}

/// How one block uses a variable.
#[derive(Default)]
struct Uses {
    parts: usize,
    connectives: usize,
    inverses: usize,
    as_class: usize,
    as_restricted_property: usize,
    /// Where only a name can stand.
    as_name: usize,
}

impl Uses {
    fn spell_an_expression(&self) -> bool {
        let is_class = self.connectives == 1 && self.as_class > 0;
        let is_inverse = self.inverses == 1 && self.as_restricted_property > 0;
        self.parts > 0 || (self.as_name == 0 && (is_class || is_inverse))
    }

    /// `place` counts from the subject.
    fn add(&mut self, triple: &TriplePattern, place: usize) {
        let word = triple.predicate.reserved().unwrap_or_default();
        *match (place, word.as_str()) {
            (0, word) if is_only_a_part(word) => &mut self.parts,
            (0, word) if CONNECTIVES.contains(&word) => &mut self.connectives,
            (0, "owl:inverseOf") => &mut self.inverses,
            (0, "rdf:type") if triple.object.reserved().is_some() => return,
            (2, "owl:onProperty") => &mut self.as_restricted_property,
            (2, "rdf:type" | "rdfs:domain" | "rdfs:range") => &mut self.as_class,
            (2, word) if is_part(word) => &mut self.as_class,
            (_, word) if BETWEEN_CLASSES.contains(&word) => &mut self.as_class,
            _ => &mut self.as_name,
        } += 1;
    }
}

/// A variable turns if each block that has it spells it out, and nothing but such triples mentions it.
pub(super) fn turn_into_blank_nodes(blocks: &mut [Block], mentions_outside: &[Slot]) {
    let mut turns: FxHashMap<Slot, bool> = mentions_outside.iter().map(|&slot| (slot, false)).collect();
    for block in blocks.iter() {
        let mut uses: FxHashMap<Slot, Uses> = FxHashMap::default();
        for triple in &block.triples {
            for (place, term) in triple.terms().into_iter().enumerate() {
                term.slot().into_iter().for_each(|slot| uses.entry(slot).or_default().add(triple, place));
            }
        }
        uses.into_iter().for_each(|(slot, uses)| *turns.entry(slot).or_insert(true) &= uses.spell_an_expression());
        turns.extend(block.paths.iter().flat_map(|path| &path.ends).filter_map(|end| Some((end.slot()?, false))));
    }
    for term in blocks.iter_mut().flat_map(|block| &mut block.triples).flat_map(TriplePattern::terms_mut) {
        if let TermPattern::Variable(variable) = term
            && turns[&variable.slot]
        {
            *term = TermPattern::BlankNode(variable.clone());
        }
    }
}
