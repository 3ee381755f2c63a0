package org.pincer;

import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;

/** HermiT as a reference. */
final class Hermit {
    private Hermit() {
    }

    static OWLReasoner create(OWLOntology ontology, OWLReasonerConfiguration configuration) {
        return new org.semanticweb.HermiT.ReasonerFactory().createReasoner(ontology, configuration);
    }
}
