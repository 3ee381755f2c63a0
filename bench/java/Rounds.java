import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.pincer.PincerReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/** Creates, asks and disposes small reasoners, as explanation tools and test suites do. */
public final class Rounds {
    private static final String TEN_AXIOMS = "Prefix(:=<urn:rounds#>) Ontology("
            + "SubClassOf(:Crab :Animal) SubClassOf(:Crab ObjectSomeValuesFrom(:hasLimb :Claw))"
            + "SubClassOf(:Claw :Limb) SubClassOf(:Limb :Part) SubClassOf(:Kelp :Plant)"
            + "SubClassOf(:Crab ObjectSomeValuesFrom(:eats :Kelp)) SubObjectPropertyOf(:hasLimb :hasPart)"
            + "DisjointClasses(:Animal :Plant) ObjectPropertyDomain(:eats :Animal)"
            + "EquivalentClasses(:Limbed ObjectIntersectionOf(:Animal ObjectSomeValuesFrom(:hasPart :Limb))))";

    private Rounds() {
    }

    /** Takes the number of rounds. A fifth as many come first, to warm up. */
    public static void main(String[] arguments) throws Exception {
        int rounds = Integer.parseInt(arguments[0]);
        OWLOntology ontology = OWLManager.createOWLOntologyManager()
                .loadOntologyFromOntologyDocument(new StringDocumentSource(TEN_AXIOMS));
        run(ontology, rounds / 5 + 1);
        String[] before = {status("VmRSS:"), status("Threads:")};
        run(ontology, rounds).print("Create, ask and dispose");
        Samples.print("Rounds", "%,d", rounds);
        Samples.print("Resident memory, before and after", "%s, %s", before[0], status("VmRSS:"));
        Samples.print("Threads, before and after", "%s, %s", before[1], status("Threads:"));
    }

    private static Samples run(OWLOntology ontology, int rounds) {
        OWLClass crab = OWLManager.getOWLDataFactory().getOWLClass(IRI.create("urn:rounds#Crab"));
        OWLClass limbed = OWLManager.getOWLDataFactory().getOWLClass(IRI.create("urn:rounds#Limbed"));
        PincerReasonerFactory factory = new PincerReasonerFactory();
        Samples times = new Samples();
        while (times.size() < rounds) {
            times.time(() -> {
                OWLReasoner reasoner = factory.createReasoner(ontology);
                if (!reasoner.getSuperClasses(crab, true).containsEntity(limbed)) {
                    throw new IllegalStateException("a wrong answer");
                }
                reasoner.dispose();
            });
        }
        return times;
    }

    /** The kernel's view, which includes the native library's memory and threads. */
    private static String status(String field) throws IOException {
        Path status = Paths.get("/proc/self/status");
        if (!Files.exists(status)) {
            return "unknown";
        }
        return Files.readAllLines(status).stream().filter(line -> line.startsWith(field))
                .map(line -> line.substring(field.length()).trim()).findFirst().orElse("unknown");
    }
}
