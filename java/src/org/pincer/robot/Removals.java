package org.pincer.robot;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLEquivalentClassesAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLSubClassOfAxiom;
import org.semanticweb.owlapi.model.parameters.Imports;

/**
 * The subclass axioms that one of ROBOT's operations removes. It judges each alone and by the hierarchy of the input,
 * so it also takes those that only follow from each other, or from inferences that it was not asked to add.
 */
final class Removals {
    private final OWLOntology ontology;
    private final Set<OWLSubClassOfAxiom> asserted;

    /** Notes what the ontology has before the operation. */
    Removals(OWLOntology ontology) {
        this.ontology = ontology;
        asserted = new HashSet<>(ontology.getAxioms(AxiomType.SUBCLASS_OF));
    }

    /** Puts back those that are not proved to follow from what is left, so that the ontology entails what it did. */
    void restoreNeeded(Reasoners reasoners) {
        Map<OWLClassExpression, Set<OWLClassExpression>> parents = toldParents();
        Set<OWLSubClassOfAxiom> doubtful = new HashSet<>(asserted);
        doubtful.removeIf(axiom -> ontology.containsAxiom(axiom) || isTold(axiom, parents));
        if (!doubtful.isEmpty()) {
            ontology.getOWLOntologyManager().addAxioms(ontology, reasoners.unproved(ontology, doubtful));
        }
    }

    private Map<OWLClassExpression, Set<OWLClassExpression>> toldParents() {
        Map<OWLClassExpression, Set<OWLClassExpression>> parents = new HashMap<>();
        for (OWLSubClassOfAxiom axiom : ontology.getAxioms(AxiomType.SUBCLASS_OF, Imports.INCLUDED)) {
            parents.computeIfAbsent(axiom.getSubClass(), sub -> new HashSet<>()).add(axiom.getSuperClass());
        }
        for (OWLEquivalentClassesAxiom axiom : ontology.getAxioms(AxiomType.EQUIVALENT_CLASSES, Imports.INCLUDED)) {
            Set<OWLClassExpression> members = axiom.getClassExpressions();
            members.forEach(member -> parents.computeIfAbsent(member, sub -> new HashSet<>()).addAll(members));
        }
        return parents;
    }

    /** Whether a path of parents proves the axiom. It mostly does, and then no reasoner is needed. */
    private static boolean isTold(OWLSubClassOfAxiom axiom, Map<OWLClassExpression, Set<OWLClassExpression>> parents) {
        Set<OWLClassExpression> reached = new HashSet<>(Collections.singleton(axiom.getSubClass()));
        Deque<OWLClassExpression> pending = new ArrayDeque<>(reached);
        while (!pending.isEmpty() && !reached.contains(axiom.getSuperClass())) {
            for (OWLClassExpression parent : parents.getOrDefault(pending.remove(), Collections.emptySet())) {
                if (reached.add(parent)) {
                    pending.add(parent);
                }
            }
        }
        return reached.contains(axiom.getSuperClass()) || axiom.getSuperClass().isOWLThing();
    }
}
