import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.pincer.PincerReasoner;
import org.pincer.PincerReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.util.SimpleRenderer;
import org.semanticweb.owlapi.util.SimpleShortFormProvider;

/** Classifies an ontology through the OWL API, prints its hierarchy, and explains one inference. */
public final class Demo {
    private Demo() {
    }

    public static void main(String[] arguments) throws OWLOntologyCreationException {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        OWLOntology ontology = manager.loadOntologyFromOntologyDocument(new File(arguments[0]));

        long start = System.nanoTime();
        PincerReasoner reasoner = new PincerReasonerFactory().createReasoner(ontology);
        reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        System.out.printf("Classified %s in %d ms. A * marks what is not stated there.%n%n",
                arguments[0], (System.nanoTime() - start) / 1_000_000);

        List<OWLAxiom> inferred = new ArrayList<>();
        printSubclasses(reasoner, manager.getOWLDataFactory().getOWLThing(), "", inferred);
        reasoner.getUnsatisfiableClasses().getEntitiesMinusBottom()
                .forEach(empty -> System.out.println("Unsatisfiable: " + name(empty)));
        if (!inferred.isEmpty()) {
            SimpleRenderer renderer = new SimpleRenderer();
            renderer.setShortFormProvider(new SimpleShortFormProvider());
            System.out.printf("%n%s follows from:%n", renderer.render(inferred.get(0)));
            reasoner.explain(inferred.get(0), 1).get(0)
                    .forEach(axiom -> System.out.println("  " + renderer.render(axiom)));
        }
        reasoner.dispose();
    }

    private static void printSubclasses(OWLReasoner reasoner, OWLClass parent, String indent, List<OWLAxiom> inferred) {
        OWLOntology ontology = reasoner.getRootOntology();
        Set<OWLClass> children = new TreeSet<>(reasoner.getSubClasses(parent, true).getFlattened());
        children.removeIf(child -> !reasoner.isSatisfiable(child));
        for (OWLClass child : children) {
            OWLAxiom edge = ontology.getOWLOntologyManager().getOWLDataFactory().getOWLSubClassOfAxiom(child, parent);
            boolean isNew = !parent.isOWLThing() && !ontology.containsAxiomIgnoreAnnotations(edge);
            System.out.println(indent + name(child) + (isNew ? " *" : ""));
            if (isNew) {
                inferred.add(edge);
            }
            printSubclasses(reasoner, child, indent + "  ", inferred);
        }
    }

    private static String name(OWLClass named) {
        return named.getIRI().getShortForm();
    }
}
