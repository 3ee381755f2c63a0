use crate::{FAMILY, NAMESPACE, Ontology};

#[test]
fn annotations_join_with_what_follows() {
    Ontology::of(FAMILY).check(
        r#":eve a ?c . ?c rdfs:label ?l => Mother "mother"@en
        ?x rdfs:label "Ann" ; a :Mother => ann
        ?x rdfs:label "mother" =>
        SELECT ?v { :ann ?p ?v FILTER(isLiteral(?v)) } => "Ann", 70
        ?x rdfs:label ?l . ?x rdfs:subClassOf owl:Thing => Mother "mother"@en"#,
    );
}

#[test]
fn every_syntax_gives_the_same_annotations() {
    let documents = [
        r#"Prefix(:=<NS>) Ontology(<urn:o> Annotation(rdfs:comment "header") Declaration(Class(:A))
        Declaration(AnnotationProperty(:note)) SubAnnotationPropertyOf(:note rdfs:comment)
        SubClassOf(Annotation(:note "on an axiom") :A :B)
        AnnotationAssertion(:note :A "1"^^xsd:integer) AnnotationAssertion(rdfs:seeAlso :A :B)
        AnnotationAssertion(rdfs:comment :A "c"@de))"#,
        r#"@prefix : <NS> . <urn:o> a owl:Ontology ; rdfs:comment "header" .
        :note a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:comment .
        :A a owl:Class ; rdfs:subClassOf :B ; :note 1 ; rdfs:seeAlso :B ; rdfs:comment "c"@de .
        [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B ;
            :note "on an axiom" ."#,
        r#"Prefix: : <NS> Ontology: <urn:o> Annotations: rdfs:comment "header"
        AnnotationProperty: note SubPropertyOf: rdfs:comment Class: B
        Class: A Annotations: note 1, rdfs:seeAlso B, rdfs:comment "c"@de SubClassOf: Annotations: note "on an axiom" B"#,
    ];
    for document in documents {
        Ontology::read(&document.replace("NS", NAMESPACE)).check(
            r#"SELECT ?s ?o { ?s ?p ?o } => A "c"@de, A 1, A B
            ?p a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:comment => note"#,
        );
    }
}
