package org.pincer;

import static org.pincer.Examples.NAMESPACE;
import static org.pincer.Examples.show;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/** Every question of {@link OWLReasoner} about every entity of an ontology. */
final class Interview {
    private static final String THREW = "threw ";

    private final Map<String, Function<OWLReasoner, Object>> questions = new LinkedHashMap<>();

    Interview(OWLOntology ontology, List<OWLClassExpression> expressions, Set<OWLAxiom> conclusions) {
        ask("getUnsatisfiableClasses", OWLReasoner::getUnsatisfiableClasses);
        ask("getTopClassNode", OWLReasoner::getTopClassNode);
        ask("getBottomClassNode", OWLReasoner::getBottomClassNode);
        ask("getTopObjectPropertyNode", OWLReasoner::getTopObjectPropertyNode);
        ask("getBottomObjectPropertyNode", OWLReasoner::getBottomObjectPropertyNode);
        ask("getTopDataPropertyNode", OWLReasoner::getTopDataPropertyNode);
        ask("getBottomDataPropertyNode", OWLReasoner::getBottomDataPropertyNode);
        new TreeSet<>(ontology.getClassesInSignature()).forEach(this::aboutClass);
        expressions.forEach(this::aboutClass);
        for (OWLObjectPropertyExpression role : new TreeSet<>(ontology.getObjectPropertiesInSignature())) {
            aboutRole(role, ontology);
            aboutRole(role.getInverseProperty(), ontology);
        }
        new TreeSet<>(ontology.getDataPropertiesInSignature()).forEach(property -> aboutData(property, ontology));
        new TreeSet<>(ontology.getIndividualsInSignature()).forEach(this::aboutIndividual);
        new TreeSet<>(conclusions).forEach(axiom -> ask("isEntailed " + axiom, it -> it.isEntailed(axiom)));
    }

    private void ask(String label, Function<OWLReasoner, Object> question) {
        questions.put(label, question);
    }

    private void askBoth(String label, BiFunction<OWLReasoner, Boolean, Object> question) {
        ask(label + " direct", it -> question.apply(it, true));
        ask(label + " all", it -> question.apply(it, false));
    }

    private void aboutClass(OWLClassExpression subject) {
        ask("isSatisfiable " + subject, it -> it.isSatisfiable(subject));
        ask("getEquivalentClasses " + subject, it -> it.getEquivalentClasses(subject));
        ask("getDisjointClasses " + subject, it -> it.getDisjointClasses(subject));
        askBoth("getSubClasses " + subject, (it, direct) -> it.getSubClasses(subject, direct));
        askBoth("getSuperClasses " + subject, (it, direct) -> it.getSuperClasses(subject, direct));
        askBoth("getInstances " + subject, (it, direct) -> it.getInstances(subject, direct));
    }

    private void aboutRole(OWLObjectPropertyExpression role, OWLOntology ontology) {
        ask("getEquivalentObjectProperties " + role, it -> it.getEquivalentObjectProperties(role));
        ask("getInverseObjectProperties " + role, it -> it.getInverseObjectProperties(role));
        ask("getDisjointObjectProperties " + role, it -> it.getDisjointObjectProperties(role));
        askBoth("getSubObjectProperties " + role, (it, direct) -> it.getSubObjectProperties(role, direct));
        askBoth("getSuperObjectProperties " + role, (it, direct) -> it.getSuperObjectProperties(role, direct));
        askBoth("getObjectPropertyDomains " + role, (it, direct) -> it.getObjectPropertyDomains(role, direct));
        askBoth("getObjectPropertyRanges " + role, (it, direct) -> it.getObjectPropertyRanges(role, direct));
        for (OWLNamedIndividual subject : ontology.getIndividualsInSignature()) {
            ask("getObjectPropertyValues " + subject + " " + role, it -> it.getObjectPropertyValues(subject, role));
        }
    }

    private void aboutData(OWLDataProperty property, OWLOntology ontology) {
        ask("getEquivalentDataProperties " + property, it -> it.getEquivalentDataProperties(property));
        ask("getDisjointDataProperties " + property, it -> it.getDisjointDataProperties(property));
        askBoth("getSubDataProperties " + property, (it, direct) -> it.getSubDataProperties(property, direct));
        askBoth("getSuperDataProperties " + property, (it, direct) -> it.getSuperDataProperties(property, direct));
        askBoth("getDataPropertyDomains " + property, (it, direct) -> it.getDataPropertyDomains(property, direct));
        for (OWLNamedIndividual subject : ontology.getIndividualsInSignature()) {
            ask("getDataPropertyValues " + subject + " " + property, it -> it.getDataPropertyValues(subject, property));
        }
    }

    private void aboutIndividual(OWLNamedIndividual subject) {
        askBoth("getTypes " + subject, (it, direct) -> it.getTypes(subject, direct));
        ask("getSameIndividuals " + subject, it -> it.getSameIndividuals(subject));
        ask("getDifferentIndividuals " + subject, it -> it.getDifferentIndividuals(subject));
    }

    /** Asks one question, whichever the number picks. */
    void askOne(OWLReasoner reasoner, int number) {
        if (reasoner.isConsistent()) {
            new ArrayList<>(questions.values()).get(number % questions.size()).apply(reasoner);
        }
    }

    /** The questions on which no reference agrees with the tested reasoner, one a line; empty if there is none. */
    String disagreements(OWLReasoner tested, OWLReasoner... references) {
        boolean isConsistent = tested.isConsistent();
        if (isConsistent != references[0].isConsistent()) {
            return "isConsistent: " + isConsistent;
        }
        if (!isConsistent) {
            return "";
        }
        StringBuilder lines = new StringBuilder();
        questions.forEach((label, question) -> {
            String found = answer(question, tested);
            if (found.startsWith(THREW)
                    || Arrays.stream(references).noneMatch(reference -> found.equals(answer(question, reference)))) {
                String expected = answer(question, references[references.length - 1]);
                lines.append(label).append(": [").append(found).append("], not [").append(expected).append("]\n");
            }
        });
        return lines.toString().replace(NAMESPACE, "");
    }

    private static String answer(Function<OWLReasoner, Object> question, OWLReasoner reasoner) {
        try {
            return show(question.apply(reasoner));
        } catch (RuntimeException | AssertionError e) {
            return THREW + e;
        }
    }
}
