package org.pincer;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.pincer.Examples.FACTORY;
import static org.pincer.Examples.NAMESPACE;
import static org.pincer.Examples.PINCER;
import static org.pincer.Examples.axiom;
import static org.pincer.Examples.axioms;
import static org.pincer.Examples.dataProperty;
import static org.pincer.Examples.expression;
import static org.pincer.Examples.individual;
import static org.pincer.Examples.named;
import static org.pincer.Examples.ontology;
import static org.pincer.Examples.reasoner;
import static org.pincer.Examples.remove;
import static org.pincer.Examples.role;
import static org.pincer.Examples.show;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.junit.Test;
import org.semanticweb.owlapi.model.AddAxiom;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.FreshEntitiesException;
import org.semanticweb.owlapi.reasoner.FreshEntityPolicy;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.IndividualNodeSetPolicy;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.NullReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.OWLReasonerRuntimeException;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** The fine points of the answers, stated by example. */
public class AnswersTest {
    private static final String CLASSES = "SubClassOf(:A :B) EquivalentClasses(:B :C) SubClassOf(:C :D)"
            + " SubClassOf(:E ObjectIntersectionOf(:A :F)) DisjointClasses(:D :F) SubClassOf(:G :E)";
    private static final String FLAWED = "TransitiveObjectProperty(:r) SubClassOf(:A :B) ";
    private static final String FLAW = "SubClassOf(Annotation(rdfs:comment \"x\") :A ObjectMaxCardinality(1 :r))";

    private static PincerReasoner with(String axioms, FreshEntityPolicy fresh, IndividualNodeSetPolicy individuals) {
        return PINCER.createReasoner(ontology(axioms),
                new SimpleConfiguration(new NullReasonerProgressMonitor(), fresh, Long.MAX_VALUE, individuals));
    }

    @Test
    public void theClassHierarchy() {
        PincerReasoner reasoner = reasoner(CLASSES);
        assertFalse(reasoner.isSatisfiable(named("E")));
        assertEquals("B=C", show(reasoner.getSuperClasses(named("A"), true)));
        assertEquals("B=C D Thing", show(reasoner.getSuperClasses(named("A"), false)));
        assertEquals("A B=C E=G=Nothing", show(reasoner.getSubClasses(named("D"), false)));
        assertEquals("A F", show(reasoner.getSuperClasses(named("E"), true)));
        assertEquals("", show(reasoner.getSubClasses(named("E"), false)));
        assertEquals("", show(reasoner.getSuperClasses(FACTORY.getOWLThing(), false)));
        assertEquals("E=G=Nothing F", show(reasoner.getDisjointClasses(named("A"))));
        assertEquals("D F", show(reasoner.getSubClasses(expression("ObjectUnionOf(:D :F)"), true)));
        assertFalse(reasoner.isSatisfiable(named("E")));
        assertTrue(reasoner.isSatisfiable(named("A")));
    }

    @Test
    public void thePropertyHierarchies() {
        PincerReasoner reasoner = reasoner("SubObjectPropertyOf(:r :s) InverseObjectProperties(:s :t)"
                + " ObjectPropertyDomain(:t :A) SubDataPropertyOf(:d :e) DataPropertyDomain(:e :A)");
        assertEquals("s-=t", show(reasoner.getSuperObjectProperties(role("r").getInverseProperty(), true)));
        assertEquals("s-=t", show(reasoner.getInverseObjectProperties(role("s"))));
        assertEquals("A", show(reasoner.getObjectPropertyRanges(role("r"), true)));
        assertEquals("bottomObjectProperty", show(reasoner.getBottomObjectPropertyNode()));
        assertEquals("e topDataProperty", show(reasoner.getSuperDataProperties(dataProperty("d"), false)));
        assertEquals("A Thing", show(reasoner.getDataPropertyDomains(dataProperty("d"), false)));
    }

    @Test
    public void callersMayEditAnswers() {
        PincerReasoner reasoner = reasoner(CLASSES);
        reasoner.getEquivalentClasses(named("B")).getEntities().clear();
        reasoner.getSuperClasses(named("A"), true).iterator().next().getEntities().clear();
        assertEquals("B=C", show(reasoner.getSuperClasses(named("A"), true)));
    }

    @Test
    public void dataValuesComeBackAsTheyWereWritten() {
        OWLOntology ontology = ontology("SubDataPropertyOf(:d :e)");
        Set<OWLLiteral> values = new HashSet<>(Arrays.asList(FACTORY.getOWLLiteral("plain", ""),
                FACTORY.getOWLLiteral("typed"), FACTORY.getOWLLiteral("🦀", "en"), FACTORY.getOWLLiteral(7)));
        for (OWLLiteral value : values) {
            ontology.getOWLOntologyManager().applyChange(new AddAxiom(ontology,
                    FACTORY.getOWLDataPropertyAssertionAxiom(dataProperty("d"), individual("a"), value)));
        }
        assertEquals(values, PINCER.createReasoner(ontology).getDataPropertyValues(individual("a"), dataProperty("e")));
    }

    @Test
    public void individualsAreGroupedByPolicy() {
        String axioms = "SameIndividual(:a :b) ClassAssertion(:A :a) ObjectPropertyAssertion(:r :c :a)";
        PincerReasoner byName = reasoner(axioms);
        PincerReasoner bySameAs = with(axioms, FreshEntityPolicy.ALLOW, IndividualNodeSetPolicy.BY_SAME_AS);
        assertEquals("a b", show(byName.getInstances(named("A"), false)));
        assertEquals("a=b", show(byName.getSameIndividuals(individual("a"))));
        assertEquals("a=b", show(bySameAs.getInstances(named("A"), false)));
        assertEquals("a=b", show(bySameAs.getObjectPropertyValues(individual("c"), role("r"))));
    }

    @Test
    public void freshEntitiesFollowThePolicy() {
        PincerReasoner allowing = reasoner(CLASSES);
        for (int time = 0; time < 2; time++) {
            assertEquals("Thing", show(allowing.getSuperClasses(named("New"), true)));
            assertEquals("New", show(allowing.getEquivalentClasses(named("New"))));
        }
        assertEquals("D F", show(allowing.getSubClasses(FACTORY.getOWLThing(), true)));

        PincerReasoner refusing = with(CLASSES, FreshEntityPolicy.DISALLOW, IndividualNodeSetPolicy.BY_NAME);
        OWLClassExpression fresh = expression("ObjectSomeValuesFrom(:r ObjectIntersectionOf(:A :New))");
        assertEquals("New r",
                show(assertThrows(FreshEntitiesException.class, () -> refusing.isSatisfiable(fresh)).getEntities()));
        assertThrows(FreshEntitiesException.class, () -> refusing.getSuperClasses(named("New"), true));
        assertThrows(FreshEntitiesException.class, () -> refusing.getTypes(individual("a"), true));
        assertThrows(FreshEntitiesException.class, () -> refusing.isEntailed(axiom("SubClassOf(:A :New)")));
        assertTrue(refusing.isEntailed(axiom("SubClassOf(:A :D)")));
    }

    @Test
    public void anInconsistentOntologyAnswersOnlyThat() {
        String cause = "ClassAssertion(:A :a) SubClassOf(:A owl:Nothing)";
        PincerReasoner reasoner = reasoner(cause + " SubClassOf(:B :A)");
        assertThrows(InconsistentOntologyException.class,
                () -> reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY));
        assertFalse(reasoner.isConsistent());
        assertThrows(InconsistentOntologyException.class, () -> reasoner.isSatisfiable(named("B")));
        assertThrows(InconsistentOntologyException.class, () -> reasoner.getTypes(individual("a"), true));
        assertEquals(Collections.singletonList(axioms(cause)), reasoner.explainInconsistency(5));
    }

    @Test
    public void precomputationIsRemembered() {
        PincerReasoner reasoner = reasoner(CLASSES + " ClassAssertion(:A :a)");
        assertFalse(reasoner.isPrecomputed(InferenceType.CLASS_HIERARCHY));
        for (InferenceType type : reasoner.getPrecomputableInferenceTypes()) {
            reasoner.precomputeInferences(type);
            assertTrue(type.toString(), reasoner.isPrecomputed(type));
        }
    }

    @Test
    public void explanationsAreTheOntologysOwnAxioms() {
        String first = "SubClassOf(Annotation(rdfs:comment \"why\") :A :B) SubClassOf(:B :D)";
        String second = "SubClassOf(:A :C) EquivalentClasses(:C :D)";
        PincerReasoner reasoner = reasoner(first + second + " SubClassOf(:D :E)");
        assertEquals(new HashSet<>(Arrays.asList(axioms(first), axioms(second))),
                new HashSet<>(reasoner.explain(axiom("SubClassOf(:A :D)"), 10)));
        assertEquals(1, reasoner.explain(axiom("SubClassOf(:A :D)"), 1).size());
        assertEquals(Collections.emptyList(), reasoner.explain(axiom("SubClassOf(:D :A)"), 10));
        assertEquals(Collections.emptyList(), reasoner.explainInconsistency(10));
        assertThrows(IllegalArgumentException.class, () -> reasoner.explainInconsistency(-1));
        assertEquals("E", show(reasoner(CLASSES).getRootUnsatisfiableClasses()));
    }

    @Test
    public void whatIsLeftOutIsListed() {
        PincerReasoner reasoner = reasoner(FLAWED + FLAW);
        assertEquals("B", show(reasoner.getSuperClasses(named("A"), true)));
        assertEquals(1, reasoner.getWarnings().size());
        OntologyWarning warning = reasoner.getWarnings().get(0);
        assertEquals(axiom(FLAW), warning.getAxiom());
        assertEquals(OntologyWarning.Effect.LEFT_OUT, warning.getEffect());
        assertTrue(warning.getReason(), warning.getReason().contains(NAMESPACE + "r"));
    }

    @Test
    public void aStrictReasonerRefusesUntilTheFlawIsGone() {
        OWLOntology ontology = ontology(FLAWED + FLAW);
        PincerReasoner reasoner = PINCER.createReasoner(ontology, new PincerConfiguration().withStrict(true));
        String message = assertThrows(OWLReasonerRuntimeException.class, reasoner::isConsistent).getMessage();
        assertTrue(message, message.contains("ObjectMaxCardinality"));
        remove(ontology, FLAW);
        reasoner.flush();
        assertTrue(reasoner.isConsistent());
        assertEquals(Collections.emptyList(), reasoner.getWarnings());
    }
}
