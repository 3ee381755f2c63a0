package org.pincer;

import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.AddAxiom;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectInverseOf;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.model.OWLSubClassOfAxiom;
import org.semanticweb.owlapi.model.RemoveAxiom;
import org.semanticweb.owlapi.reasoner.Node;

/** Ontologies and terms for tests, from functional syntax. Only calls that all versions of the OWL API share. */
final class Examples {
    static final String NAMESPACE = "http://example.org/test#";
    static final OWLDataFactory FACTORY = OWLManager.getOWLDataFactory();
    static final PincerReasonerFactory PINCER = new PincerReasonerFactory();

    private Examples() {
    }

    static OWLOntology ontology(String axioms) {
        return ontology(OWLManager.createOWLOntologyManager(), axioms);
    }

    static OWLOntology ontology(OWLOntologyManager manager, String content) {
        String text = "Prefix(:=<" + NAMESPACE + ">) Ontology(" + content + ")";
        try {
            return manager.loadOntologyFromOntologyDocument(new StringDocumentSource(
                    text, IRI.generateDocumentIRI(), new FunctionalSyntaxDocumentFormat(), null));
        } catch (OWLOntologyCreationException e) {
            throw new IllegalArgumentException(content, e);
        }
    }

    static OWLOntology load(File file) throws OWLOntologyCreationException {
        return OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(file);
    }

    static PincerReasoner reasoner(String axioms) {
        return PINCER.createReasoner(ontology(axioms));
    }

    static Set<OWLAxiom> axioms(String text) {
        return ontology(text).getAxioms();
    }

    static OWLAxiom axiom(String text) {
        return axioms(text).iterator().next();
    }

    static OWLClassExpression expression(String text) {
        return ((OWLSubClassOfAxiom) axiom("SubClassOf(owl:Nothing " + text + ")")).getSuperClass();
    }

    static OWLClass named(String name) {
        return FACTORY.getOWLClass(IRI.create(NAMESPACE + name));
    }

    static OWLObjectProperty role(String name) {
        return FACTORY.getOWLObjectProperty(IRI.create(NAMESPACE + name));
    }

    static OWLDataProperty dataProperty(String name) {
        return FACTORY.getOWLDataProperty(IRI.create(NAMESPACE + name));
    }

    static OWLNamedIndividual individual(String name) {
        return FACTORY.getOWLNamedIndividual(IRI.create(NAMESPACE + name));
    }

    static void add(OWLOntology ontology, String axiom) {
        ontology.getOWLOntologyManager().applyChange(new AddAxiom(ontology, axiom(axiom)));
    }

    static void remove(OWLOntology ontology, String axiom) {
        ontology.getOWLOntologyManager().applyChange(new RemoveAxiom(ontology, axiom(axiom)));
    }

    /** An answer as short sorted text: {@code A=B} is a node, {@code r-} an inverse, and spaces part nodes. */
    static String show(Object answer) {
        if (answer instanceof Iterable) {
            List<String> parts = new ArrayList<>();
            ((Iterable<?>) answer).forEach(part -> parts.add(show(part)));
            Collections.sort(parts);
            return String.join(answer instanceof Node ? "=" : " ", parts);
        } else if (answer instanceof OWLObjectInverseOf) {
            return show(((OWLObjectInverseOf) answer).getInverse()) + "-";
        } else if (answer instanceof OWLEntity) {
            return ((OWLEntity) answer).getIRI().getShortForm();
        }
        return answer instanceof OWLLiteral ? ((OWLLiteral) answer).getLiteral() : String.valueOf(answer);
    }

    /** Whether :Hard is empty is a pigeonhole problem, which outlasts any test. */
    static String pigeons() {
        int holes = 22;
        StringBuilder axioms = new StringBuilder();
        for (int pigeon = 0; pigeon <= holes; pigeon++) {
            axioms.append("SubClassOf(:Hard ObjectUnionOf(");
            for (int hole = 0; hole < holes; hole++) {
                axioms.append(" :P").append(pigeon).append('H').append(hole);
            }
            axioms.append("))");
        }
        for (int hole = 0; hole < holes; hole++) {
            axioms.append("DisjointClasses(");
            for (int pigeon = 0; pigeon <= holes; pigeon++) {
                axioms.append(" :P").append(pigeon).append('H').append(hole);
            }
            axioms.append(')');
        }
        return axioms.toString();
    }
}
