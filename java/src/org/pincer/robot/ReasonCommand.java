package org.pincer.robot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.obolibrary.robot.Command;
import org.obolibrary.robot.CommandLineHelper;
import org.obolibrary.robot.CommandState;
import org.obolibrary.robot.ReasonOperation;
import org.pincer.PincerConfiguration;
import org.pincer.PincerReasoner;
import org.pincer.PincerReasonerFactory;
import org.semanticweb.owlapi.model.OWLOntology;

/**
 * {@code robot reason} with Pincer, and with the same options.
 *
 * <p>From the class path this replaces ROBOT's own command, so a {@code --reasoner} that names another is honoured.
 */
public final class ReasonCommand implements Command {
    private static final List<String> EQUIVALENCE_POLICIES =
            Arrays.asList("true", "false", "all", "none", "asserted-only");

    private final Command standard = new org.obolibrary.robot.ReasonCommand();

    /** Creates the command, as ROBOT's plugin loader does. */
    public ReasonCommand() {
        getOptions().getOption("reasoner").setDescription("reasoner to use: Pincer (the default), or one of ROBOT's");
    }

    @Override
    public String getName() {
        return "reason";
    }

    @Override
    public String getDescription() {
        return "reason ontology with Pincer";
    }

    @Override
    public String getUsage() {
        return "robot pincer:reason --input <file> [options] --output <file>";
    }

    @Override
    public Options getOptions() {
        return standard.getOptions();
    }

    @Override
    public void main(String[] arguments) {
        try {
            execute(null, arguments);
        } catch (Exception e) {
            CommandLineHelper.handleException(e);
        }
    }

    @Override
    public CommandState execute(CommandState previous, String[] arguments) throws Exception {
        CommandLine line = CommandLineHelper.getCommandLine(getUsage(), getOptions(), arguments);
        if (line == null) {
            return null;
        }
        if (!line.getOptionValue("reasoner", "pincer").trim().equalsIgnoreCase("pincer")) {
            return standard.execute(previous, arguments);
        }
        Map<String, String> options = reasonOptions(line);
        CommandState state = CommandLineHelper.updateInputOntology(
                CommandLineHelper.getIOHelper(line), previous == null ? new CommandState() : previous, line);
        Factory factory = new Factory(line.hasOption("strict"));
        try {
            ReasonOperation.reason(state.getOntology(), factory, options);
        } finally {
            factory.created.forEach(PincerReasoner::dispose);
        }
        CommandLineHelper.maybeSaveOutput(line, state.getOntology());
        return state;
    }

    private static Map<String, String> reasonOptions(CommandLine line) {
        Map<String, String> options = ReasonOperation.getDefaultOptions();
        options.replaceAll(line::getOptionValue);
        if (Boolean.parseBoolean(options.get("create-new-ontology"))
                && Boolean.parseBoolean(options.get("create-new-ontology-with-annotations"))) {
            throw new IllegalArgumentException(
                    "give only one of --create-new-ontology and --create-new-ontology-with-annotations");
        }
        if (!EQUIVALENCE_POLICIES.contains(options.get("equivalent-classes-allowed"))) {
            throw new IllegalArgumentException("--equivalent-classes-allowed must be one of " + EQUIVALENCE_POLICIES);
        }
        return options;
    }

    /** Keeps its reasoners, which ROBOT never disposes of, and prints the warnings that ROBOT's log would hide. */
    private static final class Factory extends PincerReasonerFactory {
        private final List<PincerReasoner> created = new ArrayList<>();
        private final boolean isStrict;

        Factory(boolean isStrict) {
            this.isStrict = isStrict;
        }

        @Override
        public PincerReasoner createReasoner(OWLOntology ontology) {
            PincerReasoner reasoner = createReasoner(ontology, new PincerConfiguration().withStrict(isStrict));
            created.add(reasoner);
            reasoner.getWarnings().forEach(warning -> System.err.println("warning: " + warning));
            return reasoner;
        }
    }
}
