package org.pincer;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/**
 * An {@link OWLReasoner} that also says what it left out, and why things follow.
 *
 * <p>Any thread may call any method. Questions that need work take turns, and {@link #interrupt()} stops the one that
 * is running; the reasoner stays usable. After {@link #dispose()} questions throw {@link IllegalStateException}.
 *
 * <p>Do not implement this interface: it may gain methods.
 */
public interface PincerReasoner extends OWLReasoner {
    /**
     * Lists where the ontology is outside OWL 2 DL. If no axiom is left out or weakened, all answers are complete.
     *
     * @return the warnings, as of the last flush
     */
    List<OntologyWarning> getWarnings();

    /**
     * Lists what a {@linkplain PincerConfiguration#withBestEffort best effort} has left open since the last flush.
     *
     * @return the classes that may be empty or lack a superclass, the individuals that may lack a type, and owl:Thing
     *     if the ontology may be inconsistent; none if all answers so far are complete
     */
    default Set<OWLEntity> getUndecided() {
        return Collections.emptySet();
    }

    /**
     * Says why an axiom follows.
     *
     * @param axiom what to explain
     * @param limit the most explanations to look for
     * @return minimal sets of the ontology's axioms that entail it; none if it does not follow
     */
    List<Set<OWLAxiom>> explain(OWLAxiom axiom, int limit);

    /**
     * Says why the ontology is inconsistent.
     *
     * @param limit the most explanations to look for
     * @return minimal inconsistent sets of the ontology's axioms; none if it is consistent
     */
    List<Set<OWLAxiom>> explainInconsistency(int limit);

    /**
     * Finds the classes to repair first.
     *
     * @return the unsatisfiable classes that are not so merely because another one is
     */
    Set<OWLClass> getRootUnsatisfiableClasses();

    /**
     * Turns an explanation into a proof. A step has at most six premises, unless it cannot be split.
     *
     * @param axiom what to prove; for an inconsistency, that owl:Thing is a subclass of owl:Nothing
     * @param explanation axioms that entail it, as {@link #explain} gives them
     * @return the steps, premises first and the one that concludes the axiom last
     */
    default List<ProofStep> explainInSteps(OWLAxiom axiom, Set<OWLAxiom> explanation) {
        throw new UnsupportedOperationException("this reasoner gives no steps");
    }

    /**
     * Says why an axiom does not follow.
     *
     * @param axiom what was expected to follow
     * @return what is missing, and a counterexample; empty if it follows, as all does from an inconsistent ontology
     */
    default Optional<WhyNot> whyNot(OWLAxiom axiom) {
        throw new UnsupportedOperationException("this reasoner does not say why not");
    }

    /**
     * Finds what classes have in common.
     *
     * @param classes class expressions; for an individual, its ObjectOneOf
     * @param depth how deep existential restrictions may be nested
     * @return an expression of names, intersections and existential restrictions that is above them all, without
     *     redundant parts; in EL, the most specific one
     */
    default OWLClassExpression getCommonSubsumer(Collection<? extends OWLClassExpression> classes, int depth) {
        throw new UnsupportedOperationException("this reasoner finds no common subsumers");
    }

    /**
     * Answers a SPARQL 1.1 query under the OWL 2 Direct Semantics entailment regime. It sees the axioms as of the last
     * flush, and the annotations and prefixes as they are now. A query that is malformed, or cannot be answered
     * completely, throws an {@code OWLReasonerRuntimeException} that says why.
     *
     * @param sparql the text of a SELECT, ASK or CONSTRUCT query
     * @return all its solutions
     */
    default QueryResult query(String sparql) {
        return query(sparql, false, null);
    }

    /**
     * Answers a query as {@link #query(String)} does, with options.
     *
     * @param sparql the text of a SELECT, ASK or CONSTRUCT query
     * @param isExistential whether blank nodes that form trees match unnamed things too
     * @param format how {@link QueryResult#getText()} is written, or null for no text
     * @return all its solutions
     */
    default QueryResult query(String sparql, boolean isExistential, QueryResult.Format format) {
        return query(sparql, new QueryOptions().withExistential(isExistential).withFormat(format));
    }

    /**
     * Answers a query as {@link #query(String)} does, with any of the options.
     *
     * @param sparql the text of a SELECT, ASK or CONSTRUCT query
     * @param options what matches, and how the solutions are written
     * @return all its solutions, unless they went to a file
     */
    default QueryResult query(String sparql, QueryOptions options) {
        throw new UnsupportedOperationException("this reasoner answers no queries");
    }
}
