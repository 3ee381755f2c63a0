package org.pincer.protege;

import org.pincer.PincerReasoner;
import org.pincer.PincerReasonerFactory;
import org.protege.editor.owl.model.inference.AbstractProtegeOWLReasonerInfo;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.NullReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;
import org.semanticweb.owlapi.reasoner.ReasonerProgressMonitor;

/** The entry in Protégé's Reasoner menu. Protégé creates it while it builds the menu, so it loads no native code. */
public final class ReasonerInfo extends AbstractProtegeOWLReasonerInfo {
    private final OWLReasonerFactory factory = new PincerReasonerFactory() {
        /** Other plugins come this way, for reasoners that the user never sees. */
        @Override
        public PincerReasoner createReasoner(OWLOntology ontology) {
            return super.createReasoner(ontology, Setting.configuration(new NullReasonerProgressMonitor()));
        }

        @Override
        public PincerReasoner createReasoner(OWLOntology ontology, OWLReasonerConfiguration configuration) {
            PincerReasoner reasoner = super.createReasoner(ontology, configuration);
            boolean isWatched = !(configuration.getProgressMonitor() instanceof NullReasonerProgressMonitor);
            return isWatched ? Announcer.around(reasoner, getOWLModelManager()) : reasoner;
        }
    };

    @Override
    public OWLReasonerFactory getReasonerFactory() {
        return factory;
    }

    @Override
    public BufferingMode getRecommendedBuffering() {
        return BufferingMode.BUFFERING;
    }

    @Override
    public OWLReasonerConfiguration getConfiguration(ReasonerProgressMonitor monitor) {
        return Setting.configuration(monitor);
    }
}
