package org.pincer.robot;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.commons.cli.CommandLine;
import org.obolibrary.robot.CommandLineHelper;
import org.obolibrary.robot.CommandState;
import org.obolibrary.robot.ExplainOperation;
import org.obolibrary.robot.IOHelper;
import org.obolibrary.robot.OntologyHelper;
import org.obolibrary.robot.QuotedEntityChecker;
import org.obolibrary.robot.providers.CURIEShortFormProvider;
import org.pincer.PincerReasoner;
import org.semanticweb.owl.explanation.api.Explanation;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.manchestersyntax.parser.ManchesterOWLSyntaxInlineAxiomParser;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.structural.StructuralReasonerFactory;
import org.semanticweb.owlapi.util.SimpleShortFormProvider;

/** {@code robot explain} with Pincer's own search for explanations, and ROBOT's report. */
public final class ExplainCommand extends PincerCommand {
    private static final String FIRST_FEW = "random:";

    private final OWLDataFactory factory = OWLManager.getOWLDataFactory();

    /** Creates the command, as ROBOT's plugin loader does. */
    public ExplainCommand() {
        super(new org.obolibrary.robot.ExplainCommand());
    }

    @Override
    void run(CommandLine line, CommandState state, Reasoners reasoners) throws Exception {
        OWLOntology ontology = state.getOntology();
        // ROBOT gives one explanation however few are asked for.
        int limit = Math.max(1, count("--max", line.getOptionValue("max", "1")));
        String mode = line.getOptionValue("mode", "entailment");
        PincerReasoner reasoner = reasoners.createReasoner(ontology);
        List<Explanation<OWLAxiom>> explanations = new ArrayList<>();
        String report;
        if (mode.equals("unsatisfiability") && "list".equals(line.getOptionValue("unsatisfiable"))) {
            CURIEShortFormProvider curies = new CURIEShortFormProvider(new IOHelper().getPrefixes());
            report = emptyClasses("all", reasoner).stream().map(curies::getShortForm).sorted()
                    .map(name -> name + System.lineSeparator()).collect(Collectors.joining());
        } else {
            for (OWLAxiom goal : goals(mode, line, reasoner)) {
                reasoner.explain(goal, limit).forEach(axioms -> explanations.add(new Explanation<>(goal, axioms)));
            }
            report = markdown(explanations, ontology);
        }
        if (line.hasOption("explanation")) {
            Files.write(Outputs.prepared(line.getOptionValue("explanation")), report.getBytes(StandardCharsets.UTF_8));
        }
        state.setOntology(excerpt(explanations, ontology));
    }

    private static int count(String option, String text) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(option + " needs a whole number, not '" + text + "'", e);
        }
    }

    private List<OWLAxiom> goals(String mode, CommandLine line, PincerReasoner reasoner) throws IOException {
        switch (mode) {
            case "entailment":
                return Collections.singletonList(parseAxiom(line, reasoner.getRootOntology()));
            case "inconsistency":
                return reasoner.isConsistent() ? Collections.emptyList()
                        : Collections.singletonList(emptiness(factory.getOWLThing()));
            case "unsatisfiability":
                if (!line.hasOption("unsatisfiable")) {
                    System.err.println("warning: nothing is explained, since no --unsatisfiable chooses the classes");
                    return Collections.emptyList();
                }
                return emptyClasses(line.getOptionValue("unsatisfiable"), reasoner).stream().map(this::emptiness)
                        .collect(Collectors.toList());
            default:
                throw new IllegalArgumentException(
                        "--mode must be entailment, inconsistency or unsatisfiability, not '" + mode + "'");
        }
    }

    private OWLAxiom emptiness(OWLClass empty) {
        return factory.getOWLSubClassOfAxiom(empty, factory.getOWLNothing());
    }

    private OWLAxiom parseAxiom(CommandLine line, OWLOntology ontology) throws IOException {
        if (!line.hasOption("axiom")) {
            throw new IllegalArgumentException("--axiom must say what to explain, unless --mode does");
        }
        QuotedEntityChecker names = new QuotedEntityChecker();
        names.setIOHelper(CommandLineHelper.getIOHelper(line));
        names.addProvider(new SimpleShortFormProvider());
        names.addProperty(factory.getRDFSLabel());
        names.addAll(ontology);
        return new ManchesterOWLSyntaxInlineAxiomParser(factory, names).parse(line.getOptionValue("axiom"));
    }

    private static List<OWLClass> emptyClasses(String choice, PincerReasoner reasoner) {
        Set<OWLClass> all = new TreeSet<>(reasoner.getUnsatisfiableClasses().getEntitiesMinusBottom());
        List<OWLClass> chosen = new ArrayList<>(all);
        if (choice.equals("root")) {
            chosen.retainAll(reasoner.getRootUnsatisfiableClasses());
        } else if (choice.equals("most_general")) {
            OWLReasoner told = new StructuralReasonerFactory().createReasoner(reasoner.getRootOntology());
            chosen.removeIf(empty -> !Collections.disjoint(all, told.getSuperClasses(empty, false).getFlattened()));
            told.dispose();
        } else if (choice.startsWith(FIRST_FEW)) {
            int wanted = count("--unsatisfiable " + FIRST_FEW, choice.substring(FIRST_FEW.length()));
            return wanted <= 0 ? chosen : chosen.subList(0, Math.min(wanted, chosen.size()));
        } else if (!choice.equals("all")) {
            throw new IllegalArgumentException(
                    "--unsatisfiable must be all, root, most_general, list or random:N, not '" + choice + "'");
        }
        return chosen;
    }

    private static String markdown(List<Explanation<OWLAxiom>> explanations, OWLOntology ontology) {
        if (explanations.isEmpty()) {
            return "No explanations found.";
        }
        OWLOntologyManager manager = ontology.getOWLOntologyManager();
        Map<OWLAxiom, Integer> uses = new HashMap<>();
        explanations.forEach(each -> each.getAxioms().forEach(axiom -> uses.merge(axiom, 1, Integer::sum)));
        return explanations.stream().map(each -> ExplainOperation.renderExplanationAsMarkdown(each, manager))
                .collect(Collectors.joining("\n\n\n"))
                + ExplainOperation.renderAxiomImpactSummary(uses, ontology, manager);
    }

    /** What the next command of a chain gets: the axioms of the explanations, and the labels of their entities. */
    private OWLOntology excerpt(List<Explanation<OWLAxiom>> explanations, OWLOntology ontology)
            throws OWLOntologyCreationException {
        Set<OWLAxiom> axioms = new HashSet<>();
        explanations.forEach(each -> axioms.addAll(each.getAxioms()));
        Set<IRI> names = axioms.stream().flatMap(axiom -> axiom.getSignature().stream()).map(OWLEntity::getIRI)
                .collect(Collectors.toSet());
        axioms.addAll(
                OntologyHelper.getAnnotationAxioms(ontology, Collections.singleton(factory.getRDFSLabel()), names));
        return ontology.getOWLOntologyManager().createOntology(axioms);
    }
}
