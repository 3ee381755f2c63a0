use crate::{FAMILY, Ontology};

#[test]
fn the_algebra_works_on_what_follows() {
    Ontology::of(FAMILY).check(
        "SELECT ?x ?n { ?x a :Parent OPTIONAL { ?x :age ?a FILTER(?a > 50) } BIND(BOUND(?a) AS ?n) } => ann true, bob false, eve false
        { ?x a :Mother } UNION { ?x a :Woman } => ann, ann, eve, eve
        ?x a :Person MINUS { ?x a :Parent } => cy
        ?x a :Parent FILTER NOT EXISTS { ?x :child ?y } => eve
        SELECT ?x { ?x :age ?a FILTER NOT EXISTS { ?y :age ?b FILTER(?b > ?a) } } => ann
        SELECT ?x { VALUES ?x { :ann :cy } BIND(EXISTS { ?x :kin ?y . ?y :age 40 ; :parent ?x } AS ?e) FILTER(?e) } => ann
        SELECT ?x (COUNT(*) AS ?n) { ?x :kin ?y } GROUP BY ?x HAVING (COUNT(*) > 1) => bob 2
        SELECT (COUNT(DISTINCT *) AS ?n) { { ?x a :Mother } UNION { ?x a :Woman } } => 2
        SELECT (COUNT(*) AS ?n) { ?x a :Mother . ?y a :Person . :ann a :Woman } => 8
        SELECT (SUM(?a) AS ?n) { ?x a :Man , :Woman ; :age ?a } => 0
        SELECT ?x { { SELECT ?x { ?x :age ?a } ORDER BY ?a LIMIT 1 } ?x a :Parent } => bob
        CONSTRUCT { ?x :is :old } { ?x :kin [] ; :age [] } => ann is old ., bob is old .
        ASK {} => true",
    );
}

#[test]
fn paths_run_over_what_follows() {
    Ontology::of(FAMILY).check(
        ":ann :child+ ?x => bob, cy
        :eve :child* ?x => eve
        :bob (:child|^:parent) ?x => cy, cy
        :ann :child/:child* ?x => bob, cy
        ?x :child [ a :Man ; :child? :cy ] => ann
        SELECT DISTINCT ?c { :eve a/rdfs:subClassOf* ?c } => Mother, Parent, Person, Thing, Woman",
    );
}
