import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;

/** Prints the seconds from createReasoner to the hierarchy, and writes the answer. */
public final class Classify {
    static final OWLClass THING = OWLManager.getOWLDataFactory().getOWLThing();
    private static final int TIMED_OUT = 124;

    private Classify() {
    }

    /** Takes a factory class, an ontology, a file for the answer, whether to realise, a time limit and warm-ups. */
    public static void main(String[] arguments) throws Exception {
        OWLReasonerFactory factory = (OWLReasonerFactory) Class.forName(arguments[0]).getConstructor().newInstance();
        OWLOntology ontology = load(arguments[1]);
        boolean realize = Boolean.parseBoolean(arguments[3]);
        for (int warmUps = Integer.parseInt(arguments[5]); warmUps >= 0; warmUps--) {
            System.gc();
            Timer limit = haltAfter(Double.parseDouble(arguments[4]));
            long start = System.nanoTime();
            OWLReasoner reasoner = factory.createReasoner(ontology);
            if (classify(reasoner) && realize) {
                reasoner.precomputeInferences(InferenceType.CLASS_ASSERTIONS);
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            limit.cancel();
            if (warmUps == 0) {
                write(reasoner, realize, new File(arguments[2]));
                System.out.println(seconds);
            }
            reasoner.dispose();
        }
        // Some reasoners leave threads behind.
        System.exit(0);
    }

    static OWLOntology load(String file) throws OWLOntologyCreationException {
        OWLOntology ontology = OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new File(file));
        // The OWL API builds its signature on first use, which is no reasoner's cost.
        ontology.getSignature();
        return ontology;
    }

    /** Returns whether the ontology is consistent. Reads from the hierarchy, so that it cannot be put off. */
    static boolean classify(OWLReasoner reasoner) {
        if (!reasoner.isConsistent()) {
            return false;
        }
        reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        reasoner.getSubClasses(THING, true);
        return true;
    }

    private static Timer haltAfter(double seconds) {
        Timer timer = new Timer(true);
        timer.schedule(new TimerTask() {
            @Override
            public void run() {
                Runtime.getRuntime().halt(TIMED_OUT);
            }
        }, (long) (seconds * 1000));
        return timer;
    }

    private static void write(OWLReasoner reasoner, boolean withTypes, File file) throws IOException {
        try (PrintWriter out = new PrintWriter(file, "UTF-8")) {
            if (!reasoner.isConsistent()) {
                out.println("EquivalentClasses(owl:Thing owl:Nothing)");
                return;
            }
            OWLOntology ontology = reasoner.getRootOntology();
            writeGroup(out, reasoner.getTopClassNode());
            writeGroup(out, reasoner.getBottomClassNode());
            for (OWLClass named : ontology.getClassesInSignature()) {
                Node<OWLClass> group = reasoner.getEquivalentClasses(named);
                if (!group.isBottomNode() && !group.isTopNode()) {
                    writeGroup(out, group);
                    for (OWLClass parent : reasoner.getSuperClasses(named, true).getFlattened()) {
                        out.println("SubClassOf(<" + named.getIRI() + "> <" + parent.getIRI() + ">)");
                    }
                }
            }
            if (withTypes) {
                for (OWLNamedIndividual individual : ontology.getIndividualsInSignature()) {
                    for (OWLClass type : reasoner.getTypes(individual, true).getFlattened()) {
                        out.println("ClassAssertion(<" + type.getIRI() + "> <" + individual.getIRI() + ">)");
                    }
                }
            }
        }
    }

    private static void writeGroup(PrintWriter out, Node<OWLClass> group) {
        if (group.getSize() > 1) {
            out.print("EquivalentClasses(");
            group.forEach(member -> out.print("<" + member.getIRI() + "> "));
            out.println(")");
        }
    }
}
