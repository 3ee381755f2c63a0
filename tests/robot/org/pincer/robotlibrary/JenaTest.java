package org.pincer.robotlibrary;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.ResultSet;
import org.apache.jena.query.ResultSetFactory;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.graph.GraphFactory;
import org.junit.BeforeClass;
import org.junit.Test;
import org.pincer.PincerReasoner;
import org.pincer.PincerReasonerFactory;
import org.pincer.QueryResult;
import org.pincer.robotlibrary.RandomExpressions.Sample;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;

/** Holds random expressions and patterns against Jena, which {@code robot query} runs. */
public class JenaTest {
    private static final int SEEDS = Integer.getInteger("pincer.seeds", 100);
    private static final int BATCH = 100;
    private static final String PREFIXES = "PREFIX : <http://e/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";

    @BeforeClass
    public static void expectMisspeltLiterals() {
        NodeValue.VerboseWarnings = false;
    }

    private static PincerReasoner reasoner(CharSequence axioms) throws OWLOntologyCreationException {
        return new PincerReasonerFactory().createReasoner(OWLManager.createOWLOntologyManager()
                .loadOntologyFromOntologyDocument(
                        new StringDocumentSource("Prefix(:=<http://e/>) Ontology(" + axioms + ")")));
    }

    /** Through the text, since the OWL API respells some literals. */
    private static List<Binding> ours(PincerReasoner reasoner, String query) {
        String json = reasoner.query(query, false, QueryResult.Format.JSON).getText().orElse("");
        ResultSet results = ResultSetFactory.fromJSON(new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8)));
        List<Binding> rows = new ArrayList<>();
        while (results.hasNext()) {
            rows.add(results.nextBinding());
        }
        return rows;
    }

    /** By the engine that follows the algebra to the letter. */
    private static List<Binding> theirs(Graph graph, String query) {
        List<Binding> rows = new ArrayList<>();
        Algebra.execRef(Algebra.compile(QueryFactory.create(PREFIXES + query)), graph).forEachRemaining(rows::add);
        return rows;
    }

    private static List<String> texts(List<Binding> rows) {
        return rows.stream().map(row -> Stream.of("a", "b", "c", "d", "n").map(name -> row.get(Var.alloc(name)))
                .map(String::valueOf).collect(Collectors.joining(" "))).collect(Collectors.toList());
    }

    private static boolean agree(Sample sample, Node actual) {
        NodeValue expected = sample.value;
        if (actual != null && sample.maySpellOtherwise && actual.isLiteral()) {
            return expected.getDatatypeURI().equals(actual.getLiteralDatatypeURI())
                    && NodeValue.sameAs(expected, NodeValue.makeNode(actual));
        }
        return Objects.equals(NodeValue.toNode(expected), actual);
    }

    @Test
    public void expressionsHaveTheirValues() throws Exception {
        PincerReasoner reasoner = reasoner("");
        List<String> differences = new ArrayList<>();
        int defined = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            List<Sample> samples =
                    Stream.generate(new RandomExpressions(seed)::next).limit(BATCH).collect(Collectors.toList());
            StringBuilder query = new StringBuilder("SELECT");
            for (int index = 0; index < BATCH; index++) {
                query.append(" (" + samples.get(index).text + " AS ?v" + index + ")\n");
            }
            Binding row = ours(reasoner, query + "{}").get(0);
            for (int index = 0; index < BATCH; index++) {
                Sample sample = samples.get(index);
                Node actual = row.get(Var.alloc("v" + index));
                defined += actual == null ? 0 : 1;
                if (!agree(sample, actual)) {
                    differences.add(sample.text + "  is  " + actual + "  and not  " + NodeValue.toNode(sample.value));
                }
            }
        }
        assertEquals("", String.join("\n", differences));
        assertTrue("only " + defined + " have a value", defined > SEEDS * BATCH / 2);
    }

    @Test
    public void valuesOfOneKindSortAndAggregateAlike() throws Exception {
        PincerReasoner reasoner = reasoner("");
        String[] lists = {
            "", "3 '30'^^xsd:int 1.50 007 7 12345678901234567890 3", "2e0 1 '0.5'^^xsd:float 10",
            "1 2 UNDEF", "'b' 'a' 'B' 'ab'@en '' 'a'",
            "'b'@de 'a'@en 'c'@de", ":b :a 'a' UNDEF", "true false '0'^^xsd:boolean", "1 'one'",
            "'2020-03-01'^^xsd:date '1990-05-04'^^xsd:date '2020-02-29T10:00:00'^^xsd:dateTime",
            "'2020-01-01T01:00:00+02:00'^^xsd:dateTime '2019-12-31T23:30:00Z'^^xsd:dateTime",
            "'P1Y'^^xsd:duration 'PT36H'^^xsd:duration 'P2D'^^xsd:duration '-P1M'^^xsd:duration",
        };
        for (String list : lists) {
            String values = " { VALUES ?a { " + list + " } }";
            List<String> queries = new ArrayList<>();
            queries.add("SELECT *" + values + " ORDER BY ?a");
            queries.add("SELECT *" + values + " ORDER BY DESC(?a)");
            for (String name : "COUNT SUM AVG MIN MAX GROUP_CONCAT".split(" ")) {
                queries.add("SELECT (" + name + "(?a) AS ?b)" + values);
                // Of no rows, Jena's GROUP_CONCAT has a value only without DISTINCT.
                queries.add("SELECT (" + name + (list.isEmpty() ? "(" : "(DISTINCT ") + "?a) AS ?b)" + values);
            }
            for (String query : queries) {
                assertEquals(query, texts(theirs(Graph.emptyGraph, query)), texts(ours(reasoner, query)));
            }
        }
    }

    /** Nothing follows from annotations, so both see the same triples. */
    @Test
    public void patternsHaveTheirSolutions() throws Exception {
        int found = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            RandomPatterns patterns = new RandomPatterns(random);
            Graph graph = GraphFactory.createDefaultGraph();
            StringBuilder axioms = new StringBuilder();
            for (int count = 0; count < 10; count++) {
                // Each name occurs.
                String[] names = {"x" + count % 4, count < 5 ? "p" : "q", "x" + random.nextInt(4)};
                Node[] nodes = Stream.of(names).map(it -> NodeFactory.createURI("http://e/" + it)).toArray(Node[]::new);
                graph.add(Triple.create(nodes[0], nodes[1], nodes[2]));
                axioms.append(" AnnotationAssertion(:" + names[1] + " :" + names[0] + " :" + names[2] + ")");
            }
            PincerReasoner reasoner = reasoner(axioms);
            for (int count = 0; count < 10; count++) {
                String query = patterns.query();
                List<String> expected = texts(theirs(graph, query));
                List<String> actual = texts(ours(reasoner, query));
                Collections.sort(expected);
                Collections.sort(actual);
                assertEquals(query + axioms, expected, actual);
                found += expected.isEmpty() ? 0 : 1;
            }
            reasoner.dispose();
        }
        assertTrue("only " + found + " have a solution", found > SEEDS * 3);
    }
}
