package org.pincer;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.pincer.Examples.PINCER;
import static org.pincer.Examples.axioms;
import static org.pincer.Examples.load;
import static org.pincer.Examples.ontology;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.Timeout;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.parameters.Imports;
import org.semanticweb.owlapi.reasoner.FreshEntityPolicy;
import org.semanticweb.owlapi.reasoner.IndividualNodeSetPolicy;
import org.semanticweb.owlapi.reasoner.NullReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** Pincer gives the answer of HermiT to every question, or else that of the {@link Arbiter}. */
public class DifferentialTest {
    private static final int SEEDS = Integer.getInteger("pincer.seeds", 40);
    private static final long PATIENCE = 30_000;

    @Rule
    public final Timeout hang = Timeout.seconds(240 + SEEDS);

    private static String disagreements(OWLOntology ontology, Interview interview, IndividualNodeSetPolicy policy) {
        PincerReasoner pincer = PINCER.createReasoner(ontology,
                new SimpleConfiguration(new NullReasonerProgressMonitor(), FreshEntityPolicy.ALLOW, PATIENCE, policy));
        // HermiT can loop for ever when it groups individuals, so the arbiter speaks for that policy.
        OWLReasoner hermit = new ReasonerFactory().createReasoner(ontology, new SimpleConfiguration(PATIENCE));
        try {
            return interview.disagreements(pincer, hermit, Arbiter.of(ontology, policy));
        } finally {
            pincer.dispose();
            hermit.dispose();
        }
    }

    @Test
    public void onTheBundledOntologies() throws OWLOntologyCreationException {
        File[] files = new File("ontologies").listFiles((folder, name) -> name.endsWith(".ofn"));
        assertNotEquals(0, files.length);
        for (File file : files) {
            OWLOntology ontology = load(file);
            List<OWLClassExpression> expressions = new ArrayList<>(ontology.getNestedClassExpressions());
            Interview interview = new Interview(ontology, expressions, ontology.getTBoxAxioms(Imports.EXCLUDED));
            assertEquals(file.getName(), "", disagreements(ontology, interview, IndividualNodeSetPolicy.BY_NAME));
        }
    }

    @Test
    public void onRandomOntologies() {
        for (int seed = 0; seed < SEEDS; seed++) {
            assertEquals("", report(seed));
        }
    }

    /** Empty, or the disagreements on as few of the seed's axioms as still give one. */
    static String report(int seed) {
        RandomAxioms random = new RandomAxioms(seed);
        List<String> axioms = random.axioms(6 + random.below(10));
        Interview interview = new Interview(ontology(RandomAxioms.DECLARATIONS), random.expressions(3),
                axioms(String.join("\n", random.axioms(8))));
        Function<List<String>, String> compare = some -> disagreements(
                ontology(RandomAxioms.DECLARATIONS + String.join("\n", some)), interview,
                IndividualNodeSetPolicy.values()[seed % 2]);
        if (compare.apply(axioms).isEmpty()) {
            return "";
        }
        for (int index = axioms.size() - 1; index >= 0; index--) {
            String dropped = axioms.remove(index);
            if (compare.apply(axioms).isEmpty()) {
                axioms.add(index, dropped);
            }
        }
        return "seed " + seed + "\n" + String.join("\n", axioms) + "\n" + compare.apply(axioms);
    }
}
