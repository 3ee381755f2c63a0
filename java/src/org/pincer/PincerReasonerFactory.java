package org.pincer;

import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;

/**
 * Creates Pincer reasoners. A configuration may be any {@link OWLReasonerConfiguration}; a {@link PincerConfiguration}
 * also sets the options that only Pincer has.
 */
public class PincerReasonerFactory implements OWLReasonerFactory {
    /** Creates a factory. The native library is not loaded before the first reasoner. */
    public PincerReasonerFactory() {
    }

    @Override
    public String getReasonerName() {
        return Reasoner.NAME;
    }

    @Override
    public PincerReasoner createReasoner(OWLOntology ontology) {
        return createReasoner(ontology, new PincerConfiguration());
    }

    @Override
    public PincerReasoner createReasoner(OWLOntology ontology, OWLReasonerConfiguration configuration) {
        return new Reasoner(ontology, new PincerConfiguration(configuration), BufferingMode.BUFFERING);
    }

    @Override
    public PincerReasoner createNonBufferingReasoner(OWLOntology ontology) {
        return createNonBufferingReasoner(ontology, new PincerConfiguration());
    }

    @Override
    public PincerReasoner createNonBufferingReasoner(OWLOntology ontology, OWLReasonerConfiguration configuration) {
        return new Reasoner(ontology, new PincerConfiguration(configuration), BufferingMode.NON_BUFFERING);
    }
}
