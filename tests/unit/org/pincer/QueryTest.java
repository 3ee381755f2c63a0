package org.pincer;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.pincer.Examples.FACTORY;
import static org.pincer.Examples.PINCER;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.semanticweb.owlapi.model.OWLAnonymousIndividual;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.OWLReasonerRuntimeException;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/** SPARQL queries, and unique names. */
public class QueryTest {
    private static final String PREFIX = "PREFIX : <" + Examples.NAMESPACE + "> ";
    private static final String PETS = "SubClassOf(:Cat :Animal) SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Animal))"
            + " ClassAssertion(:Cat :tom) DataPropertyAssertion(:age :tom \"3\"^^xsd:integer)"
            + " AnnotationAssertion(rdfs:label :tom \"Tom\"@en) AnnotationAssertion(rdfs:seeAlso :tom :Cat)"
            + " AnnotationPropertyDomain(:note :Cat) AnnotationPropertyRange(:note :Animal)"
            + " SubAnnotationPropertyOf(:note rdfs:comment)";

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Test
    public void rowsHoldNamesLiteralsAndGaps() {
        QueryResult result = Examples.reasoner(PETS).query(PREFIX
                + "SELECT ?x ?age ?label ?other ?none { ?x a :Animal ; :age ?age ; rdfs:label ?label ;"
                + " rdfs:seeAlso ?other . :note rdfs:domain ?other ; rdfs:range [] ; rdfs:subPropertyOf [] }");
        assertEquals(Arrays.asList("x", "age", "label", "other", "none"), result.getVariables());
        assertEquals(Collections.singletonList(Arrays.asList(Examples.individual("tom").getIRI(),
                FACTORY.getOWLLiteral(3), FACTORY.getOWLLiteral("Tom", "en"), Examples.named("Cat").getIRI(), null)),
                result.getRows());
        assertFalse(result.getBoolean().isPresent() || result.getText().isPresent());
    }

    @Test
    public void anAnonymousIndividualComesBackAsItself() {
        OWLOntology ontology = Examples.ontology("ClassAssertion(:Cat _:stray) SubClassOf(:Cat :Animal)");
        OWLAnonymousIndividual stray = ontology.getAnonymousIndividuals().iterator().next();
        assertEquals(Collections.singletonList(Collections.singletonList(stray)),
                PINCER.createReasoner(ontology).query(PREFIX + "SELECT * { ?x a :Animal }").getRows());
    }

    @Test
    public void optionsGiveUnnamedThingsAndText() {
        PincerReasoner reasoner = Examples.reasoner(PETS);
        assertEquals(Optional.of(false), reasoner.query(PREFIX + "ASK { :tom :eats [] }").getBoolean());
        QueryResult result = reasoner.query(PREFIX + "ASK { :tom :eats [] }", true, QueryResult.Format.TSV);
        assertEquals(Optional.of(true), result.getBoolean());
        assertEquals(Optional.of("true\n"), result.getText());
        assertEquals(1, reasoner.query(PREFIX + "SELECT * { ?x a :Dog }").getWarnings().size());
    }

    @Test
    public void thePrefixesOfTheOntologyNeedNoDeclaration() {
        assertEquals(Optional.of(true), Examples.reasoner(PETS).query("ASK { :tom a :Animal }").getBoolean());
    }

    @Test
    public void rowsCanGoToAFileWithoutTheTrivialOnes() throws Exception {
        Path file = folder.newFile().toPath();
        QueryOptions options = new QueryOptions().withTrivialExcluded(true).withFile(file);
        String query = "SELECT * { ?c rdfs:subClassOf :Cat }";
        PincerReasoner reasoner = Examples.reasoner(PETS);
        assertTrue(reasoner.query(query, options.withFormat(QueryResult.Format.CSV)).getRows().isEmpty());
        assertEquals(Arrays.asList("c", Examples.NAMESPACE + "Cat"), Files.readAllLines(file));
        assertThrows(IllegalArgumentException.class, () -> reasoner.query(query, options));
    }

    @Test
    public void limitsEndASortAndLeaveTheReasonerUsable() {
        String endless = "SELECT * { " + "abcdefgh".replaceAll(".", "?$0 a rdfs:Datatype . ") + "} ORDER BY ?h";
        OWLOntology pets = Examples.ontology(PETS);
        PincerReasoner hurried = PINCER.createReasoner(pets, new SimpleConfiguration(100));
        assertThrows(TimeOutException.class, () -> hurried.query(endless));
        PincerReasoner small = PINCER.createReasoner(pets, new PincerConfiguration().withMemoryLimit(100L << 20));
        assertTrue(assertThrows(OWLReasonerRuntimeException.class, () -> small.query(endless)).getMessage()
                .contains("memory limit"));
        assertEquals(Optional.of(true), small.query("ASK { :tom a :Animal }").getBoolean());
    }

    @Test
    public void faultsAreExceptionsThatLeaveTheReasonerUsable() {
        PincerReasoner reasoner = Examples.reasoner(PETS);
        for (String[] fault : new String[][] {{"SELECT * {", "error at 1:"}, {"ASK { GRAPH ?g {} }", "GRAPH"}}) {
            Exception thrown = assertThrows(OWLReasonerRuntimeException.class, () -> reasoner.query(fault[0]));
            assertTrue(thrown.getMessage(), thrown.getMessage().contains(fault[1]));
        }
        Examples.add(reasoner.getRootOntology(), "ClassAssertion(owl:Nothing :tom)");
        assertEquals(Optional.of(true), reasoner.query("ASK {}").getBoolean());
        reasoner.flush();
        assertThrows(InconsistentOntologyException.class, () -> reasoner.query("ASK {}"));
    }

    @Test
    public void uniqueNamesCoverNewIndividualsAndShowInExplanations() {
        OWLOntology ontology = Examples.ontology("ObjectPropertyAssertion(:p :a :b)");
        PincerReasoner reasoner = PINCER.createNonBufferingReasoner(
                ontology, new PincerConfiguration().withUniqueNames(true).withThreads(1));
        OWLAxiom busy = Examples.axiom("ClassAssertion(ObjectMinCardinality(2 :p) :a)");
        assertFalse(reasoner.isEntailed(busy));
        Examples.add(ontology, "ObjectPropertyAssertion(:p :a :c)");
        assertEquals(Collections.singletonList(Examples.axioms("ObjectPropertyAssertion(:p :a :b)"
                + " ObjectPropertyAssertion(:p :a :c) DifferentIndividuals(:a :b :c)")), reasoner.explain(busy, 2));
        assertFalse(PINCER.createReasoner(ontology).isEntailed(busy));
    }
}
