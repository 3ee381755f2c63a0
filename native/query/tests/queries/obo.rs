//! The annotations of OBO files.

use crate::Ontology;

const CELLS: &str = r#"default-namespace: cells
ontology: c
subsetdef: core "The core"

[Term]
id: C:1
name: 3" cell ! the quote opens nothing
def: "A \"unit\"!" [B:2]
synonym: "" []
xref: B:3 4 "described" {source="s"}
alt_id: C:9
relationship: seen_in T:1
property_value: weight "5" xsd:integer

[Term]
id: C:2
namespace: old
is_obsolete: true
consider: C:1

[Typedef]
id: seen_in
xref: R:1
is_metadata_tag: true
domain: C:1

[Typedef]
id: near
alt_id: R:8
is_transitive: false
is_symmetric: true
"#;

#[test]
fn tags_are_annotations() {
    let mut cells = Ontology::read(CELLS);
    for (subject, values) in [
        ("C:1", r#""", "3\" cell", "A \"unit\"!", "B:3 4", "C:1", "C:9", "cells", 5, T_1"#),
        ("C:2", r#""C:2", "old", C_1, true"#),
        ("C:9", "C_1, IAO_0000227, true"),
        ("R:1", r#""C:1", "R:1", "cells", "seen_in", "seen_in", true"#),
        ("R:8", "IAO_0000227, c#near, true"),
        ("obo:c\\#near", r#""cells", "near", false"#),
        ("obo:c\\#core", r#""The core""#),
        ("oboInOwl:hasDbXref", r#""database_cross_reference""#),
    ] {
        let rows =
            cells.rows(&format!("SELECT ?o {{ {subject} ?p ?o }}")).replace("http://purl.obolibrary.org/obo/", "");
        assert_eq!(rows, values, "{subject}");
    }
}
