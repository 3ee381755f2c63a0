//! Patterns and prefixes as people write them.

use pincer_query::Query;

use crate::{FAMILY, NAMESPACE, Ontology};

#[test]
fn a_variable_can_spell_an_expression() {
    let mut family = Ontology::of(FAMILY);
    family.check(
        "SELECT ?c { :Mother rdfs:subClassOf ?r . ?r a owl:Restriction ; owl:onProperty :child ; owl:someValuesFrom ?c } => Person, Thing
        SELECT ?x { ?x a ?u . ?u a owl:Class ; owl:intersectionOf ?l . ?l rdf:first :Man ; rdf:rest (:Parent) } => bob
        SELECT ?x { ?x a ?r . ?r owl:onProperty ?i ; owl:hasValue :ann . ?i owl:inverseOf :child } => bob
        SELECT ?x { { ?x a ?r . ?r owl:onProperty :age ; owl:hasValue 40 } UNION { ?x a ?r . ?r owl:complementOf :Man } } => ann, bob, eve
        SELECT ?x { ?x a :Man FILTER NOT EXISTS { ?x a ?r . ?r owl:onProperty :child ; owl:hasValue :cy } } =>
        ?c owl:unionOf (:Man :Woman) => Person
        SELECT ?x { ?x ?p :ann . ?p owl:inverseOf :child } => bob",
    );
    family.check_errors(
        "SELECT * { ?x a ?r . ?r owl:onProperty :child ; owl:hasValue :cy } => ?r can spell an expression only if
        SELECT ?x { ?x a ?r . ?r owl:onProperty :child ; owl:hasValue :cy FILTER(isBlank(?r)) } => ?r can spell
        SELECT ?x { ?x a ?r OPTIONAL { ?r owl:onProperty ?p } } => ?r can spell",
    );
}

#[test]
fn direct_links_skip_nothing() {
    let more = "SubObjectPropertyOf(:ward ObjectInverseOf(:guard)) SubObjectPropertyOf(:guard :kin) \
        SubAnnotationPropertyOf(:note rdfs:comment) SubDataPropertyOf(:years :age)";
    Ontology::of(&format!("{FAMILY} {more}")).check(
        "?c sesame:directSubClassOf :Person => Man, Parent, Woman
        :Mother sesame:directSubClassOf ?c => Parent, Woman
        ASK { :Mother sesame:directSubClassOf :Person } => false
        ASK { :Mother sesame:directSubClassOf [ owl:onProperty :child ; owl:someValuesFrom :Person ] } => true
        ?c sesame:directSubClassOf+ :Woman => Mother, Nothing
        :bob sesame:directType ?c => Man, Parent
        ?x sesame:directType :Woman =>
        SELECT ?x { ?x sesame:directType ?c . ?c rdfs:label [] } => ann, eve
        :ward sesame:directSubPropertyOf ?p => kin
        ?p sesame:directSubPropertyOf :age => years
        ?p sesame:directSubPropertyOf rdfs:comment => note",
    );
}

#[test]
fn values_bind_before_the_reasoning() {
    let mut family = Ontology::of(FAMILY);
    family.check(
        "SELECT ?o { VALUES ?p { rdfs:subClassOf rdfs:label } :Mother ?p ?o } => \"mother\"@en, Mother, Parent, Person, Thing, Woman
        SELECT ?o { :child ?p ?o } VALUES ?p { owl:inverseOf } => parent
        SELECT ?t { VALUES ?t { owl:Class owl:ObjectProperty :Man } :child a ?t } => ObjectProperty
        SELECT ?s { VALUES (?p ?o) { (rdf:type owl:SymmetricProperty) (:child UNDEF) } ?s ?p ?o FILTER(?s IN (:kin, :ann)) } => ann, kin
        SELECT ?o { BIND(owl:inverseOf AS ?p) OPTIONAL { :child ?p ?o } } => parent
        SELECT ?x { { VALUES ?p { rdf:type } } { ?x ?p :Man } UNION { ?x ?p :Mother } } => ann, bob, eve
        SELECT ?x { VALUES ?n { 50 } ?x a [ owl:onProperty :age ; owl:someValuesFrom [ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:minInclusive ?n ]) ] ] } => ann
        SELECT ?x { VALUES ?x { :ann :ann :nobody 1 } ?x a owl:Thing } => ann, ann
        ?x a :Man OPTIONAL { ?x :child ?y } VALUES ?y { :ann } =>
        VALUES ?x { :bob } { SELECT ?x { ?x a :Person } ORDER BY ?x LIMIT 1 } =>",
    );
    family.check_warnings("VALUES ?x { :ann :nobody } ?x a :Woman => nobody");
}

#[test]
fn many_values_find_what_a_filter_finds() {
    let people = (0..120).map(|it| {
        format!(
            r#"ObjectPropertyAssertion(:parent :p{it} :p{}) DataPropertyAssertion(:age :p{it} "{}"^^xsd:int)"#,
            it / 2,
            it % 7
        )
    });
    let mut family = Ontology::of(&format!("{FAMILY} {}", people.collect::<String>()));
    // One by one; by the pairs of each property; and with more combinations than are tried.
    for count in [3, 20, 110] {
        let names = Vec::from_iter((0..count).map(|it| format!(":p{it}")));
        let (listed, among) = (names.join(" "), names.join(", "));
        for pattern in ["?x :kin ?y", "?x ?p ?y . ?y a :Parent ; :age 1"] {
            let filtered = family.rows(&format!("{pattern} FILTER(?x IN ({among}) && ?y IN ({among}))"));
            assert!(!filtered.is_empty());
            assert_eq!(family.rows(&format!("{pattern} VALUES ?x {{ {listed} }} VALUES ?y {{ {listed} }}")), filtered);
        }
    }
}

#[test]
fn values_save_reasoning() {
    let tests = |query: &str| {
        let unions = (0..12).map(|it| format!("SubClassOf(:C{it} ObjectUnionOf(:A{it} :B{it}))"));
        let mut ontology = Ontology::of(&format!("{} DisjointClasses(:A0 :C1)", unions.collect::<String>()));
        assert_eq!(ontology.rows(query), "Nothing");
        ontology.session.terms().class_count()
    };
    let pattern = "?d rdfs:subClassOf [ owl:complementOf ?c ] FILTER(?c = :C0 && ?d = owl:Nothing)";
    // Each question leaves its class expression behind.
    let all = tests(&format!("SELECT ?d {{ {pattern} }}"));
    assert!(tests(&format!("SELECT ?d {{ VALUES ?c {{ :C0 }} {pattern} }}")) + 30 < all);
}

#[test]
fn a_comparison_that_never_holds_gets_a_warning() {
    Ontology::of(FAMILY).check_warnings(
        r#"?x ?p ?y FILTER(?p = rdfs:subClassOf) => ?p is compared with rdfs:subClassOf
        ?x ?p ?y FILTER(rdf:type != ?p) => rdf:type
        ?x ?p ?y FILTER(?p IN (:child, owl:topObjectProperty)) => owl:topObjectProperty
        ?x a ?c FILTER(sameTerm(?c, owl:NamedIndividual)) => owl:NamedIndividual
        ?x a ?c FILTER(STR(?c) = "http://www.w3.org/2002/07/owl#Class") => owl:Class
        ?x a ?c FILTER(?c = :Womn) => Womn
        ?x a ?c ; ?p ?y FILTER(?c != owl:Thing && ?p != rdfs:label && DATATYPE(?y) = xsd:date) =>
        VALUES ?p { rdf:type } ?x ?p :Man FILTER(?p = rdf:type) =>"#,
    );
}

#[test]
fn the_ends_of_a_path_need_not_be_in_the_ontology() {
    let mut family = Ontology::of(FAMILY);
    family.check(
        ":nobody :child* ?x => nobody
        ?x :child? 'text' => \"text\"
        ASK { :nobody :child* :nobody } => true
        VALUES ?x { :nobody } ?x :child* ?y => nobody nobody
        ?x :child+ ?x =>
        SELECT ?x { ?x :child* ?x . ?x a :Man } => bob
        ?x ^(:child/:child)* :cy => cy",
    );
    family.check_warnings(
        "?c rdfs:subClassOf* :Persn => Persn
        :Ann (:child|:kin)+ ?x => Ann",
    );
}

#[test]
fn trivial_rows_can_be_left_out() {
    let mut family = Ontology::of(FAMILY);
    family.excludes_trivial = true;
    family.check(
        "?c rdfs:subClassOf :Woman => Mother, Woman
        :Man rdfs:subClassOf* ?c => Man, Person
        SELECT (COUNT(?p) AS ?n) { :child rdfs:subPropertyOf ?p } => 2
        ?p rdfs:subPropertyOf :age => age
        OPTIONAL { ?c sesame:directSubClassOf :Mother } =>
        ?c sesame:directSubClassOf owl:Thing => Person",
    );
}

#[test]
fn the_prefixes_of_the_ontology_need_no_declaration() {
    let documents = [
        "Prefix(z:=<urn:z#>) Ontology(SubClassOf(z:A z:B))",
        "@prefix z: <urn:z#> . z:A rdfs:subClassOf z:B .",
        "Prefix: z: <urn:z#> Ontology: Class: z:B Class: z:A SubClassOf: z:B",
        r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#"><Prefix name="z" IRI="urn:z#"/>
        <SubClassOf><Class abbreviatedIRI="z:A"/><Class abbreviatedIRI="z:B"/></SubClassOf></Ontology>"#,
        r#"<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:z="urn:z#"><r:Description r:about="urn:z#A">
        <subClassOf xmlns="http://www.w3.org/2000/01/rdf-schema#" r:resource="urn:z#B"/></r:Description></r:RDF>"#,
        r#"{"@context": {"z": "urn:z#"}, "@id": "z:A", "http://www.w3.org/2000/01/rdf-schema#subClassOf": {"@id": "z:B"}}"#,
        "ontology: o\nidspace: z urn:z#\n[Term]\nid: z:A\nis_a: z:B",
        "ontology: o\n[Term]\nid: z:A\nis_a: z:B",
    ];
    for document in documents {
        let mut ontology = Ontology::read(document);
        ontology.check("ASK { z:A rdfs:subClassOf z:B } => true");
        let overridden = ontology.answer(&format!("PREFIX z: <{NAMESPACE}> ASK {{ z:A a owl:Class }}"));
        assert_eq!(overridden.unwrap().warnings.len(), 1);
    }
}

#[test]
fn a_prefix_of_the_ontology_can_name_a_cast() {
    let mut ontology = Ontology::read("Prefix(xs:=<http://www.w3.org/2001/XMLSchema#>) Ontology()");
    ontology.check("SELECT DISTINCT(?n) { BIND(xs:integer('7') AS ?n) } => 7");
}

#[test]
fn the_columns_of_a_star_come_in_the_order_of_the_text() {
    let text = "SELECT * { ?z ?y [ :p ?x ] OPTIONAL { ?w :q+/:r ?z } MINUS { ?m :p ?z } FILTER(?f) BIND(1 + 1 AS ?b)
        { SELECT ?s { ?s ?hidden [] } } } VALUES ?a { 1 }";
    assert_eq!(Query::parse(text).unwrap().variables(), ["z", "y", "x", "w", "b", "s", "a"]);
}
