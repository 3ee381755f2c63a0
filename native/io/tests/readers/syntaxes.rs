use pincer_io::{Reader, Source};
use pincer_owl::{Axiom, render};

use crate::{axioms, canonical, read, sample, try_read};

#[test]
fn every_syntax_gives_the_same_axioms() {
    let expected = read(sample("ofn"));
    assert_eq!(expected.len(), 49);
    for extension in ["rdf", "ttl", "owx", "omn"] {
        assert_eq!(read(sample(extension)), expected, "{extension}");
    }
}

#[test]
fn labels_are_kept_on_request_and_english_is_preferred() {
    let cat = "http://example.org/zoo#Cat";
    for (extension, iri) in [
        ("ofn", cat),
        ("rdf", cat),
        ("ttl", cat),
        ("owx", cat),
        ("omn", cat),
        ("obo", "http://purl.obolibrary.org/obo/ZOO_1"),
    ] {
        for wanted in [Some("house cat"), None] {
            let mut reader = Reader::default();
            wanted.inspect(|_| reader.keep_labels());
            reader.read(Source::Stream(&mut sample(extension).as_bytes(), "in")).unwrap();
            let context = reader.finish();
            assert_eq!(context.labels.get(context.terms.find_iri(iri).unwrap()), wanted, "{extension}");
        }
    }
}

#[test]
fn obo_has_its_standard_meaning() {
    let expected = "Prefix(:=<http://purl.obolibrary.org/obo/>) Prefix(z:=<http://purl.obolibrary.org/obo/zoo#>) Ontology(
        SubClassOf(<http://example.org/x/1> owl:Nothing)
        SubClassOf(:ZOO_1 :ZOO_2)
        SubClassOf(ObjectIntersectionOf(:ZOO_1 ObjectSomeValuesFrom(:BFO_0000050 :ZOO_3)) <http://example.org/x/1>)
        SubClassOf(:ZOO_1 ObjectSomeValuesFrom(:BFO_0000050 :ZOO_3))
        SubClassOf(:ZOO_1 ObjectMinCardinality(2 z:eats :ZOO_2))
        SubClassOf(:ZOO_1 ObjectAllValuesFrom(z:eats :ZOO_3))
        DisjointClasses(:ZOO_1 <http://purl.obolibrary.org/obo/ZOO#_a_b>)
        EquivalentClasses(:ZOO_4 ObjectIntersectionOf(:ZOO_2 ObjectSomeValuesFrom(z:eats :ZOO_1)))
        EquivalentClasses(:ZOO_4 ObjectUnionOf(:ZOO_1 :ZOO_3))
        EquivalentClasses(:ZOO_4 <http://example.org/Other>)
        ClassAssertion(:ZOO_1 :ZOO_tom) ObjectPropertyAssertion(z:eats :ZOO_tom :ZOO_jerry)
        TransitiveObjectProperty(:BFO_0000050) ObjectPropertyDomain(z:eats :ZOO_2) InverseObjectProperties(z:eats z:feeds)
        SubObjectPropertyOf(ObjectPropertyChain(z:eats :BFO_0000050) z:eats)
        SubObjectPropertyOf(ObjectPropertyChain(z:feeds z:feeds) z:eats))";
    assert_eq!(read(sample("obo")), read(expected));
}

#[test]
fn n_triples_are_told_from_xml() {
    let triple = "<urn:a> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:b> .";
    assert_eq!(read(format!("# a comment\n\n{triple}")), ["SubClassOf(<urn:a> <urn:b>)"]);
}

#[test]
fn functional_syntax_may_be_loose() {
    let text = "Prefix ( : = <urn:> ) # why not\r Ontology ( SubClassOf (:a\\,1 ObjectUnionOf(:b))
        InverseObjectProperties(ObjectInverseOf(:r) ObjectInverseOf(ObjectInverseOf(:s))))";
    let inverses = "InverseObjectProperties(<urn:s> ObjectInverseOf(<urn:r>))";
    assert_eq!(read(text), [inverses, "SubClassOf(<urn:a,1> ObjectUnionOf(<urn:b>))"]);
}

#[test]
fn no_token_is_cut_where_the_window_ends() {
    let text = sample("ofn");
    let expected = read(&text);
    for shift in (0..text.len()).step_by(3) {
        assert_eq!(read(" ".repeat((64 << 10) - shift) + &text), expected, "{shift}");
        // With a first word to tell the syntax by, the first window is not widened.
        assert_eq!(read(format!("Prefix(a:=<a>){}{text}", " ".repeat((64 << 10) - shift))), expected, "{shift}");
    }
}

#[test]
fn an_axiom_may_be_longer_than_the_window() {
    let members: String = (0..40_000).map(|number| format!(":i{number} ")).collect();
    assert_eq!(axioms(&format!("DifferentIndividuals({members})"))[0].matches("zoo#i").count(), 40_000);
}

#[test]
fn manchester_written_by_hand() {
    let text = "Prefix: : <http://example.org/zoo#>
        Class: Cat
          SubClassOf: Animal that eats some Mouse or not Dog, age some integer[>= 1, <20], name value \"x\"@en
        Class: eats some Cat SubClassOf: inverse (eats) min 2
        DataProperty: age";
    let expected = "SubClassOf(:Cat ObjectUnionOf(ObjectIntersectionOf(:Animal ObjectSomeValuesFrom(:eats :Mouse))
          ObjectComplementOf(:Dog)))
        SubClassOf(:Cat DataSomeValuesFrom(:age DatatypeRestriction(xsd:integer xsd:minInclusive \"1\"^^xsd:integer
          xsd:maxExclusive \"20\"^^xsd:integer)))
        SubClassOf(:Cat DataHasValue(:name \"x\"@en))
        SubClassOf(ObjectSomeValuesFrom(:eats :Cat) ObjectMinCardinality(2 ObjectInverseOf(:eats)))";
    assert_eq!(read(text), axioms(expected));
}

#[test]
fn lists_that_are_no_sets_are_read_as_in_protege() {
    let (found, warnings) = try_read("Ontology(DisjointClasses(<a>) DifferentIndividuals(<x> <y> <x>))").unwrap();
    assert_eq!(found, ["DifferentIndividuals(<x> <y>)", "DisjointClasses(<a> owl:Thing)"]);
    assert_eq!(warnings.len(), 2);
    assert_eq!(read("Ontology(DifferentIndividuals(<x> <x>))"), ["DifferentIndividuals(<x> <x>)"]);
}

fn zoo() -> (Reader, Vec<Axiom>) {
    let mut reader = Reader::default();
    reader.keep_labels();
    let axioms = reader.read(Source::Stream(&mut sample("ofn").as_bytes(), "in")).unwrap();
    (reader, axioms)
}

#[test]
fn an_axiom_reads_back_as_it_is_shown() {
    let (first, all) = zoo();
    let context = first.finish();
    let (mut reader, _) = zoo();
    let mut found = Vec::new();
    for axiom in all.iter().filter(|axiom| !matches!(axiom, Axiom::Declaration(_))) {
        let text = render::manchester(&context.terms, axiom, |iri| context.labels.get(iri));
        found.push(reader.read_axiom(&text).unwrap_or_else(|problem| panic!("{text}: {problem}")));
    }
    assert_eq!(canonical(&reader.finish().terms, &found), canonical(&context.terms, &all));
}

#[test]
fn an_axiom_may_use_any_kind_of_name() {
    let (mut reader, _) = zoo();
    let expected = reader.read_axiom("SubClassOf(:Cat owl:Nothing)").unwrap();
    for text in
        ["'house cat' SubClassOf Nothing", "Cat", ":Cat", "<http://example.org/zoo#Cat> SubClassOf: owl:Nothing"]
    {
        assert_eq!(reader.read_axiom(text).as_ref(), Ok(&expected), "{text}");
    }
    let unknown = reader.read_axiom("Cat SubClassOf Dgo").unwrap_err();
    assert_eq!(unknown.to_string(), "the axiom:1:16: nothing in the ontology is called `Dgo`");
}
