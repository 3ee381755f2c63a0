import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.pincer.PincerReasoner;
import org.pincer.PincerReasonerFactory;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLObjectSomeValuesFrom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** Times what a user of an editor does after the first classification. */
public final class Interactive {
    /** How many random draws a measure may take for each sample that it needs. */
    private static final int DRAWS = 50;

    private final OWLOntology ontology;
    private final OWLOntologyManager manager;
    private final OWLDataFactory factory;
    private final int samples;
    private final Random random;
    private final SimpleConfiguration configuration;
    private final List<OWLClass> classes;
    private PincerReasoner reasoner;

    private Interactive(String[] arguments) throws Exception {
        ontology = Classify.load(arguments[0]);
        manager = ontology.getOWLOntologyManager();
        factory = manager.getOWLDataFactory();
        samples = Integer.parseInt(arguments[1]);
        random = new Random(Long.parseLong(arguments[2]));
        configuration = new SimpleConfiguration(1000 * Long.parseLong(arguments[3]));
        classes = new ArrayList<>(new TreeSet<>(ontology.getClassesInSignature()));
    }

    /** Takes an ontology, the number of samples, a seed, and the time limit of a question in seconds. */
    public static void main(String[] arguments) throws Exception {
        new Interactive(arguments).run();
    }

    private void run() throws InterruptedException {
        long start = System.nanoTime();
        reasoner = new PincerReasonerFactory().createReasoner(ontology, configuration);
        if (!Classify.classify(reasoner) || classes.isEmpty()) {
            throw new IllegalArgumentException("the ontology must be consistent and have classes");
        }
        double first = Samples.millisecondsSince(start);
        Samples.print("First classification, ms", "%,.0f", first);
        reasoner.precomputeInferences(InferenceType.CLASS_ASSERTIONS);
        queries().print("DL query");
        explanations().print("First explanation");
        Samples edits = edits();
        edits.print("Edit, flush and reclassification");
        Samples.print("The same, over the first classification", "%.3f", edits.median() / first);
        reasoner.dispose();
        interrupts().print("Interrupt");
    }

    /** The same choice in every run, whatever the order of the collection. */
    private <T extends Comparable<? super T>> T pick(Collection<T> choices, T otherwise) {
        List<T> sorted = new ArrayList<>(new TreeSet<>(choices));
        return sorted.isEmpty() ? otherwise : sorted.get(random.nextInt(sorted.size()));
    }

    private OWLClass anyClass() {
        return classes.get(random.nextInt(classes.size()));
    }

    private OWLClass parentOf(OWLClass child) {
        return pick(reasoner.getSuperClasses(child, true).getFlattened(), child);
    }

    /** A restriction from the description of this class or another, with a more general filler. */
    private OWLClassExpression restrictionNear(OWLClass subject) {
        for (int draw = 0; draw < DRAWS; draw++) {
            List<OWLObjectSomeValuesFrom> found = new ArrayList<>();
            for (OWLAxiom axiom : description(draw == 0 ? subject : anyClass())) {
                for (OWLClassExpression part : axiom.getNestedClassExpressions()) {
                    if (part instanceof OWLObjectSomeValuesFrom) {
                        found.add((OWLObjectSomeValuesFrom) part);
                    }
                }
            }
            OWLObjectSomeValuesFrom some = pick(found, null);
            if (some != null) {
                OWLClassExpression filler = some.getFiller();
                return factory.getOWLObjectSomeValuesFrom(
                        some.getProperty(), filler.isAnonymous() ? filler : parentOf(filler.asOWLClass()));
            }
        }
        return anyClass();
    }

    private List<OWLAxiom> description(OWLClass subject) {
        List<OWLAxiom> axioms = new ArrayList<>(ontology.getSubClassAxiomsForSubClass(subject));
        axioms.addAll(ontology.getEquivalentClassesAxioms(subject));
        return axioms;
    }

    private OWLClassExpression expression(int shape) {
        OWLClass subject = anyClass();
        OWLClass parent = parentOf(subject);
        switch (shape % 5) {
            case 0:
                return restrictionNear(subject);
            case 1:
                return factory.getOWLObjectIntersectionOf(parent, parentOf(anyClass()));
            case 2:
                return factory.getOWLObjectUnionOf(subject, anyClass());
            default:
                return factory.getOWLObjectIntersectionOf(parentOf(parent), restrictionNear(subject));
        }
    }

    private Samples queries() {
        Samples times = new Samples();
        while (times.size() < samples) {
            OWLClassExpression query = expression(times.size());
            times.time(() -> {
                reasoner.getEquivalentClasses(query);
                reasoner.getSuperClasses(query, true);
                reasoner.getSubClasses(query, true);
                reasoner.getInstances(query, false);
            });
        }
        return times;
    }

    /** Of subsumptions that are not asserted. */
    private Samples explanations() {
        Samples times = new Samples();
        for (int draw = 0; draw < DRAWS * samples && times.size() < samples; draw++) {
            OWLClass subject = anyClass();
            OWLClass above = pick(reasoner.getSuperClasses(subject, false).getFlattened(), Classify.THING);
            OWLAxiom axiom = factory.getOWLSubClassOfAxiom(subject, above);
            if (!above.isOWLThing() && !ontology.containsAxiomIgnoreAnnotations(axiom)) {
                times.time(() -> {
                    if (reasoner.explain(axiom, 1).isEmpty()) {
                        throw new IllegalStateException("no explanation of " + axiom);
                    }
                });
            }
        }
        return times;
    }

    /** Takes one axiom from a class, and then gives it back: two samples. */
    private Samples edits() {
        Map<OWLClass, Set<OWLClass>> before = parents();
        Samples times = new Samples();
        Runnable reclassify = () -> {
            reasoner.flush();
            Classify.classify(reasoner);
        };
        for (int draw = 0; draw < DRAWS * samples && times.size() < samples; draw++) {
            OWLAxiom axiom = pick(description(anyClass()), null);
            if (axiom != null) {
                manager.removeAxiom(ontology, axiom);
                times.time(reclassify);
                manager.addAxiom(ontology, axiom);
                times.time(reclassify);
            }
        }
        if (!parents().equals(before)) {
            throw new IllegalStateException("undoing the edits did not restore the hierarchy");
        }
        return times;
    }

    private Map<OWLClass, Set<OWLClass>> parents() {
        Map<OWLClass, Set<OWLClass>> parents = new HashMap<>();
        classes.forEach(child -> parents.put(child, reasoner.getSuperClasses(child, true).getFlattened()));
        return parents;
    }

    /** At random moments of a fresh classification. One that ends before its interrupt gives no sample. */
    private Samples interrupts() throws InterruptedException {
        Samples times = new Samples();
        long length = 0;
        for (int draw = 0; draw < 3 * samples && times.size() < samples; draw++) {
            PincerReasoner fresh = new PincerReasonerFactory().createReasoner(ontology, configuration);
            long start = System.nanoTime();
            CompletableFuture<Long> end = CompletableFuture.supplyAsync(() -> {
                try {
                    Classify.classify(fresh);
                } catch (ReasonerInterruptedException expected) {
                    // The time is all that matters.
                }
                return System.nanoTime();
            });
            if (draw == 0) {
                length = end.join() - start;
            } else {
                TimeUnit.NANOSECONDS.sleep((long) (random.nextDouble() * length));
                long asked = System.nanoTime();
                fresh.interrupt();
                if (end.join() > asked) {
                    times.add((end.join() - asked) / 1e6);
                }
            }
            fresh.dispose();
        }
        return times;
    }
}
