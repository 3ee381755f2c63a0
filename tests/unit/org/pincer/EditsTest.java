package org.pincer;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.pincer.Examples.FACTORY;
import static org.pincer.Examples.PINCER;
import static org.pincer.Examples.add;
import static org.pincer.Examples.axiom;
import static org.pincer.Examples.axioms;
import static org.pincer.Examples.named;
import static org.pincer.Examples.ontology;
import static org.pincer.Examples.remove;
import static org.pincer.Examples.show;

import java.util.Collections;
import org.junit.Test;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.AddImport;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLImportsDeclaration;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.model.RemoveImport;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/** Buffering, flushing and imports. */
public class EditsTest {
    private static final String A_IS_B = "SubClassOf(:A :B)";
    private static final String B_IS_C = "SubClassOf(:B :C)";

    private final OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
    private final OWLOntology part = ontology(manager, "<urn:test:part> " + B_IS_C);
    private final OWLOntology root = ontology(manager, "<urn:test:root> " + A_IS_B);
    private final OWLImportsDeclaration importOfPart = FACTORY.getOWLImportsDeclaration(IRI.create("urn:test:part"));

    private static String aboveA(OWLReasoner reasoner) {
        return show(reasoner.getSuperClasses(named("A"), false));
    }

    @Test
    public void editsWaitForTheFlush() {
        PincerReasoner reasoner = PINCER.createReasoner(root);
        add(root, "SubClassOf(:A :D)");
        remove(root, A_IS_B);
        assertEquals("B Thing", aboveA(reasoner));
        assertEquals(2, reasoner.getPendingChanges().size());
        assertEquals(axioms("SubClassOf(:A :D)"), reasoner.getPendingAxiomAdditions());
        assertEquals(axioms(A_IS_B), reasoner.getPendingAxiomRemovals());
        reasoner.flush();
        assertEquals(Collections.emptyList(), reasoner.getPendingChanges());
        assertEquals("D Thing", aboveA(reasoner));
        assertEquals("A D Nothing", show(reasoner.getSubClasses(FACTORY.getOWLThing(), false)));
    }

    @Test
    public void aNonBufferingReasonerFollowsAtOnce() {
        PincerReasoner reasoner = PINCER.createNonBufferingReasoner(root);
        assertEquals("B Thing", aboveA(reasoner));
        manager.applyChange(new AddImport(root, importOfPart));
        assertEquals(Collections.emptyList(), reasoner.getPendingChanges());
        assertEquals(Collections.emptySet(), reasoner.getPendingAxiomAdditions());
        assertEquals("B C Thing", aboveA(reasoner));
        add(part, "SubClassOf(owl:Thing owl:Nothing)");
        assertFalse(reasoner.isConsistent());
    }

    @Test
    public void importsComeAndGo() {
        PincerReasoner reasoner = PINCER.createReasoner(root);
        add(part, "SubClassOf(:C :D)");
        assertEquals(Collections.emptyList(), reasoner.getPendingChanges());
        manager.applyChange(new AddImport(root, importOfPart));
        assertEquals(axioms(B_IS_C + "SubClassOf(:C :D)"), reasoner.getPendingAxiomAdditions());
        reasoner.flush();
        assertEquals("B C D Thing", aboveA(reasoner));
        remove(part, "SubClassOf(:C :D)");
        reasoner.flush();
        assertEquals("B C Thing", aboveA(reasoner));
        manager.applyChange(new RemoveImport(root, importOfPart));
        reasoner.flush();
        assertEquals("B Thing", aboveA(reasoner));
    }

    @Test
    public void anAxiomHoldsWhileAnyCopyIsLeft() {
        String annotated = "SubClassOf(Annotation(rdfs:comment \"x\") :A :B)";
        manager.applyChange(new AddImport(root, importOfPart));
        add(part, A_IS_B);
        add(part, annotated);
        PincerReasoner reasoner = PINCER.createNonBufferingReasoner(root);
        assertEquals("B C Thing", aboveA(reasoner));
        remove(root, A_IS_B);
        assertEquals("B C Thing", aboveA(reasoner));
        remove(part, A_IS_B);
        assertEquals("B C Thing", aboveA(reasoner));
        remove(part, annotated);
        assertEquals("Thing", aboveA(reasoner));
    }

    @Test
    public void annotationEditsKeepWhatWasComputed() {
        PincerReasoner reasoner = PINCER.createReasoner(root);
        reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        add(root, "AnnotationAssertion(rdfs:label :A \"a\")");
        assertEquals(Collections.emptyList(), reasoner.getPendingChanges());

        String annotated = "SubClassOf(Annotation(rdfs:comment \"x\") :A :B)";
        remove(root, A_IS_B);
        add(root, annotated);
        reasoner.flush();
        assertTrue(reasoner.isPrecomputed(InferenceType.CLASS_HIERARCHY));
        assertEquals(Collections.singletonList(axioms(annotated)), reasoner.explain(axiom(A_IS_B), 2));
    }

    @Test
    public void anEditUndoneBeforeAnyQuestionLeavesNoTrace() {
        PincerReasoner reasoner = PINCER.createReasoner(root);
        add(root, B_IS_C);
        reasoner.flush();
        remove(root, B_IS_C);
        add(root, "SubClassOf(:B :D)");
        reasoner.flush();
        assertEquals("B D Thing", aboveA(reasoner));
        assertEquals(Collections.singletonList(axioms(A_IS_B + "SubClassOf(:B :D)")),
                reasoner.explain(axiom("SubClassOf(:A :D)"), 2));
    }

    @Test
    public void aConcurrentManagerIsHeardToo() {
        OWLOntology ontology = ontology(OWLManager.createConcurrentOWLOntologyManager(), A_IS_B);
        PincerReasoner reasoner = PINCER.createNonBufferingReasoner(ontology);
        add(ontology, B_IS_C);
        assertEquals("B C Thing", aboveA(reasoner));
    }
}
