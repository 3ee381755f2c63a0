import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.pincer.PincerReasonerFactory;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/** Times what Protégé asks on the thread that paints its window, and how long it waits before it can. */
public final class Clicks {
    private final OWLOntology ontology;
    private final int samples;
    private final long limitInMilliseconds;
    private final Random random;
    private final OWLReasoner reasoner;

    private Clicks(OWLOntology ontology, String[] arguments) {
        this.ontology = ontology;
        samples = Integer.parseInt(arguments[1]);
        random = new Random(Long.parseLong(arguments[2]));
        limitInMilliseconds = 1000 * Long.parseLong(arguments[3]);
        reasoner = new PincerReasonerFactory().createReasoner(ontology, new SimpleConfiguration(limitInMilliseconds));
    }

    /** Takes the same arguments as {@link Interactive}. */
    public static void main(String[] arguments) throws Exception {
        new Clicks(Classify.load(arguments[0]), arguments).run();
    }

    private void run() {
        long start = System.nanoTime();
        synchronise();
        Samples.print("Start, ms", "%,.0f", Samples.millisecondsSince(start));
        sample("A class's disjoint classes", ontology.getClassesInSignature(), reasoner::getDisjointClasses);
        sample("A property's domains and ranges", ontology.getObjectPropertiesInSignature(), property -> {
            reasoner.getObjectPropertyDomains(property, true);
            reasoner.getObjectPropertyRanges(property, true);
        });
        sample("An individual's types and values", ontology.getIndividualsInSignature(), this::describe);
        sample("A query for a complement", ontology.getClassesInSignature(),
                chosen -> place(chosen.getObjectComplementOf()));
        Samples edits = new Samples();
        draw(ontology.getAxioms(AxiomType.OBJECT_PROPERTY_ASSERTION), (samples + 1) / 2).forEach(assertion -> {
            ontology.getOWLOntologyManager().removeAxiom(ontology, assertion);
            edits.time(this::synchronise);
            ontology.getOWLOntologyManager().addAxiom(ontology, assertion);
            edits.time(this::synchronise);
        });
        edits.print("An edit of an assertion, synchronised");
        export("Disjoint classes of all classes", ontology.getClassesInSignature(), reasoner::getDisjointClasses);
        export("Different individuals of all individuals", ontology.getIndividualsInSignature(),
                reasoner::getDifferentIndividuals);
        reasoner.dispose();
    }

    /** With all that Protégé precomputes unless it is told otherwise. */
    private void synchronise() {
        reasoner.flush();
        reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY, InferenceType.CLASS_ASSERTIONS,
                InferenceType.OBJECT_PROPERTY_HIERARCHY, InferenceType.OBJECT_PROPERTY_ASSERTIONS,
                InferenceType.DATA_PROPERTY_HIERARCHY, InferenceType.SAME_INDIVIDUAL);
    }

    private void describe(OWLNamedIndividual individual) {
        reasoner.getTypes(individual, true);
        ontology.getObjectPropertiesInSignature().forEach(role -> reasoner.getObjectPropertyValues(individual, role));
        ontology.getDataPropertiesInSignature().forEach(it -> reasoner.getDataPropertyValues(individual, it));
    }

    private void place(OWLClassExpression query) {
        reasoner.getSuperClasses(query, true);
        reasoner.getSubClasses(query, true);
        reasoner.getInstances(query, false);
    }

    private <T extends Comparable<? super T>> void sample(String measure, Collection<T> choices, Consumer<T> work) {
        Samples times = new Samples();
        draw(choices, samples).forEach(chosen -> times.time(() -> work.accept(chosen)));
        times.print(measure);
    }

    /** Asks about each in turn, until the time limit has passed. */
    private <T extends Comparable<? super T>> void export(String measure, Collection<T> all, Consumer<T> work) {
        List<T> sorted = new ArrayList<>(new TreeSet<>(all));
        long start = System.nanoTime();
        int done = 0;
        try {
            for (; done < sorted.size() && Samples.millisecondsSince(start) < limitInMilliseconds; done++) {
                work.accept(sorted.get(done));
            }
        } catch (TimeOutException e) {
            // The count shows it.
        }
        Samples.print(measure + ", s", done == sorted.size() ? "%.1f" : "%.0f for %,d of %,d",
                Samples.millisecondsSince(start) / 1000, done, sorted.size());
    }

    /** The same choices in every run, whatever the order of the collection. */
    private <T extends Comparable<? super T>> List<T> draw(Collection<T> choices, int count) {
        List<T> sorted = new ArrayList<>(new TreeSet<>(choices));
        List<T> drawn = new ArrayList<>();
        while (!sorted.isEmpty() && drawn.size() < count) {
            drawn.add(sorted.get(random.nextInt(sorted.size())));
        }
        return drawn;
    }
}
