package org.pincer;

import org.semanticweb.owlapi.model.OWLAxiom;

/** An axiom that is outside OWL 2 DL, and what Pincer did about it. */
public final class OntologyWarning {
    /** What became of the axiom. */
    public enum Effect {
        /** No answer takes it into account. */
        LEFT_OUT,
        /** Answers take a part of it into account. */
        WEAKENED,
        /** Answers take all of it into account. */
        KEPT
    }

    private final OWLAxiom axiom;
    private final Effect effect;
    private final String reason;
    private final String text;

    OntologyWarning(OWLAxiom axiom, Effect effect, String reason, String text) {
        this.axiom = axiom;
        this.effect = effect;
        this.reason = reason;
        this.text = text;
    }

    /** @return the axiom as the ontology has it, with its annotations */
    public OWLAxiom getAxiom() {
        return axiom;
    }

    /** @return what became of the axiom */
    public Effect getEffect() {
        return effect;
    }

    /** @return what is wrong with the axiom, in English */
    public String getReason() {
        return reason;
    }

    /** @return the reason, the effect and the axiom, on one line */
    @Override
    public String toString() {
        return text;
    }
}
