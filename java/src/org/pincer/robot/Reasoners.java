package org.pincer.robot;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.pincer.OntologyWarning;
import org.pincer.PincerConfiguration;
import org.pincer.PincerReasoner;
import org.pincer.PincerReasonerFactory;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLRuntimeException;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.OWLReasonerRuntimeException;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/**
 * The reasoners of one command. ROBOT seldom disposes of them, its log hides their warnings, and it goes on with a
 * part of the result when a generator of axioms fails. So this prints the warnings, and {@link #check} throws.
 */
final class Reasoners extends PincerReasonerFactory implements AutoCloseable {
    private final List<PincerReasoner> created = new ArrayList<>();
    private final Set<String> printed = new HashSet<>();
    private final boolean isStrict;
    private final boolean hasUniqueNames;
    private final long timeOutMillis;
    private final boolean isBestEffort;
    private RuntimeException failure;

    Reasoners(boolean isStrict, boolean hasUniqueNames, long timeOutMillis, boolean isBestEffort) {
        this.isStrict = isStrict;
        this.hasUniqueNames = hasUniqueNames;
        this.timeOutMillis = timeOutMillis;
        this.isBestEffort = isBestEffort;
    }

    private PincerConfiguration adapted(OWLReasonerConfiguration configuration) {
        SimpleConfiguration standard = new SimpleConfiguration(configuration.getProgressMonitor(),
                configuration.getFreshEntityPolicy(), timeOutMillis, configuration.getIndividualNodeSetPolicy());
        return new PincerConfiguration(standard).withStrict(isStrict).withUniqueNames(hasUniqueNames)
                .withBestEffort(isBestEffort);
    }

    @Override
    public PincerReasoner createReasoner(OWLOntology ontology, OWLReasonerConfiguration configuration) {
        return guard(super.createReasoner(ontology, adapted(configuration)));
    }

    @Override
    public PincerReasoner createNonBufferingReasoner(OWLOntology ontology, OWLReasonerConfiguration configuration) {
        return guard(super.createNonBufferingReasoner(ontology, adapted(configuration)));
    }

    /** The axioms that the ontology is not proved to entail. A limit or a refused question fails nothing here. */
    Set<OWLAxiom> unproved(OWLOntology ontology, Set<? extends OWLAxiom> axioms) {
        PincerReasoner reasoner = super.createReasoner(ontology, new SimpleConfiguration(timeOutMillis));
        Set<OWLAxiom> unproved = new HashSet<>(axioms);
        for (OWLAxiom axiom : axioms) {
            try {
                if (reasoner.isEntailed(axiom)) {
                    unproved.remove(axiom);
                }
            } catch (TimeOutException e) {
                // Each of the others might take as long.
                break;
            } catch (OWLRuntimeException e) {
                continue;
            }
        }
        reasoner.dispose();
        return unproved;
    }

    private PincerReasoner guard(PincerReasoner reasoner) {
        created.add(reasoner);
        for (OntologyWarning warning : reasoner.getWarnings()) {
            if (printed.add(warning.toString())) {
                System.err.println("warning: " + warning);
            }
        }
        return (PincerReasoner) Proxy.newProxyInstance(PincerReasoner.class.getClassLoader(),
                new Class<?>[] {PincerReasoner.class}, (proxy, method, arguments) -> call(reasoner, method, arguments));
    }

    private Object call(PincerReasoner reasoner, Method method, Object[] arguments) throws Throwable {
        // ROBOT asks for the version only to log that a generator has thrown, be it for a reason of its own.
        if (failure == null && method.getName().equals("getReasonerVersion")) {
            failure = new OWLReasonerRuntimeException("an axiom generator failed; --verbose shows which, and why");
        }
        try {
            // The generator would pair owl:Nothing with itself, and the data factory throws on that.
            if (method.getName().equals("getDisjointClasses") && ((OWLClassExpression) arguments[0]).isOWLNothing()) {
                return reasoner.getSuperClasses((OWLClassExpression) arguments[0], false);
            }
            // A flush or a disposal forgets what was left open.
            if (method.getName().equals("dispose") || method.getName().equals("flush")) {
                warnOfUndecided(reasoner);
            }
            if (method.getName().equals("dispose")) {
                created.remove(reasoner);
            }
            return method.invoke(reasoner, arguments);
        } catch (InvocationTargetException e) {
            if (failure == null && e.getCause() instanceof RuntimeException) {
                failure = (RuntimeException) e.getCause();
            }
            throw e.getCause();
        }
    }

    private void warnOfUndecided(PincerReasoner reasoner) {
        if (!isBestEffort || !created.contains(reasoner)) {
            return;
        }
        Set<OWLEntity> undecided = reasoner.getUndecided();
        long classes = undecided.stream().filter(entity -> entity.isOWLClass() && !entity.isTopEntity()).count();
        long individuals = undecided.stream().filter(OWLEntity::isOWLNamedIndividual).count();
        String text = "the result may be incomplete: the time limit left undecided " + classes + " of the classes and "
                + individuals + " of the individuals"
                + (classes + individuals < undecided.size() ? ", and consistency" : "");
        if (!undecided.isEmpty() && isStrict && failure == null) {
            failure = new OWLReasonerRuntimeException(text);
        } else if (!undecided.isEmpty() && printed.add(text)) {
            System.err.println("warning: " + text);
        }
    }

    /** Warns of what a best effort left open. Throws the first failure, whether or not someone has caught it. */
    void check() {
        created.forEach(this::warnOfUndecided);
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public void close() {
        created.forEach(PincerReasoner::dispose);
    }
}
