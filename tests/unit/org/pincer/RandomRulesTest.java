package org.pincer;

import static org.junit.Assert.assertEquals;
import static org.pincer.Examples.FACTORY;
import static org.pincer.Examples.PINCER;
import static org.pincer.Examples.ontology;

import java.util.ArrayList;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.Timeout;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/** Under random rules, a fact about individuals is listed just if HermiT finds its denial inconsistent. */
@SuppressWarnings("deprecation")
public class RandomRulesTest {
    private static final int SEEDS = Integer.getInteger("pincer.seeds", 40);

    @Rule
    public final Timeout hang = Timeout.seconds(240 + SEEDS);

    private static boolean isConsistent(OWLOntology ontology) {
        OWLReasoner hermit = new ReasonerFactory().createReasoner(ontology);
        try {
            return hermit.isConsistent();
        } finally {
            hermit.dispose();
        }
    }

    private static boolean follows(OWLOntology ontology, OWLNamedIndividual subject, OWLClassExpression expression) {
        OWLAxiom denial = FACTORY.getOWLClassAssertionAxiom(FACTORY.getOWLObjectComplementOf(expression), subject);
        if (ontology.containsAxiom(denial)) {
            return false;
        }
        ontology.getOWLOntologyManager().addAxiom(ontology, denial);
        boolean follows = !isConsistent(ontology);
        ontology.getOWLOntologyManager().removeAxiom(ontology, denial);
        return follows;
    }

    private static List<String> disagreements(OWLReasoner pincer, OWLOntology copy) {
        List<String> wrong = new ArrayList<>();
        for (OWLNamedIndividual subject : copy.getIndividualsInSignature()) {
            for (OWLClass type : copy.getClassesInSignature()) {
                if (pincer.getTypes(subject, false).containsEntity(type) != follows(copy, subject, type)) {
                    wrong.add(subject + " a " + type);
                }
            }
            for (OWLNamedIndividual object : copy.getIndividualsInSignature()) {
                if (pincer.getSameIndividuals(subject).contains(object)
                        != follows(copy, subject, FACTORY.getOWLObjectOneOf(object))) {
                    wrong.add(subject + " = " + object);
                }
                for (OWLObjectProperty property : copy.getObjectPropertiesInSignature()) {
                    if (pincer.getObjectPropertyValues(subject, property).containsEntity(object)
                            != follows(copy, subject, FACTORY.getOWLObjectHasValue(property, object))) {
                        wrong.add(subject + " " + property + " " + object);
                    }
                }
            }
        }
        return wrong;
    }

    @Test
    public void factsAreThoseOfHermit() {
        for (int seed = 0; seed < SEEDS; seed++) {
            String text = String.join("\n", new RandomAxioms(seed).factsAndRules(12));
            OWLOntology copy = ontology(RandomAxioms.DECLARATIONS + text);
            OWLReasoner pincer = PINCER.createReasoner(ontology(RandomAxioms.DECLARATIONS + text));
            String report = "seed " + seed + "\n" + text;
            assertEquals(report, isConsistent(copy), pincer.isConsistent());
            if (pincer.isConsistent()) {
                assertEquals(report, new ArrayList<>(), disagreements(pincer, copy));
            }
            pincer.dispose();
        }
    }
}
