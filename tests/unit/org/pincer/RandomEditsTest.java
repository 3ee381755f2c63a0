package org.pincer;

import static org.junit.Assert.assertEquals;
import static org.pincer.Examples.PINCER;
import static org.pincer.Examples.add;
import static org.pincer.Examples.axioms;
import static org.pincer.Examples.ontology;
import static org.pincer.Examples.remove;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.Timeout;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** Whatever was edited, flushed, asked and interrupted before, the answers are those of a fresh reasoner. */
public class RandomEditsTest {
    private static final int SEEDS = Integer.getInteger("pincer.seeds", 40);
    private static final int STEPS = 24;
    private static final OWLReasonerConfiguration PATIENT = new SimpleConfiguration(30_000);

    @Rule
    public final Timeout hang = Timeout.seconds(120 + SEEDS);

    @Test
    public void historyLeavesNoTrace() throws InterruptedException {
        for (int seed = 0; seed < SEEDS; seed++) {
            run(seed);
        }
    }

    private static void run(int seed) throws InterruptedException {
        RandomAxioms random = new RandomAxioms(seed);
        List<String> present = random.axioms(6);
        OWLOntology ontology = ontology(RandomAxioms.DECLARATIONS + String.join("\n", present));
        PincerReasoner reasoner = seed % 2 == 0 ? PINCER.createReasoner(ontology, PATIENT)
                : PINCER.createNonBufferingReasoner(ontology, PATIENT);
        Interview interview =
                new Interview(ontology, random.expressions(2), axioms(String.join("\n", random.axioms(3))));
        StringBuilder history = new StringBuilder("seed " + seed + "\n" + String.join("\n", present));
        for (int step = 1; step <= STEPS; step++) {
            int choice = random.below(6);
            if (choice < 2 || present.isEmpty()) {
                present.addAll(random.axioms(1));
                add(ontology, present.get(present.size() - 1));
                history.append("\nadd ").append(present.get(present.size() - 1));
            } else if (choice < 4) {
                String removed = present.remove(random.below(present.size()));
                remove(ontology, removed);
                history.append("\nremove ").append(removed);
            } else {
                reasoner.flush();
                askAmidInterrupts(reasoner, interview, random);
                history.append("\nflush and ask");
            }
            if (step % 8 == 0) {
                reasoner.flush();
                PincerReasoner fresh = PINCER.createReasoner(ontology, PATIENT);
                assertEquals(history.append("\ncompare").toString(), "", interview.disagreements(reasoner, fresh));
                fresh.dispose();
            }
        }
        reasoner.dispose();
    }

    private static void askAmidInterrupts(PincerReasoner reasoner, Interview interview, RandomAxioms random)
            throws InterruptedException {
        long pause = random.below(300_000);
        Thread interrupter = new Thread(() -> {
            while (!Thread.interrupted()) {
                LockSupport.parkNanos(pause);
                reasoner.interrupt();
            }
        });
        interrupter.start();
        for (int question = 0; question < 10; question++) {
            try {
                interview.askOne(reasoner, random.below(1000));
            } catch (ReasonerInterruptedException expected) {
                // The point is what it leaves behind.
            }
        }
        interrupter.interrupt();
        interrupter.join();
    }
}
