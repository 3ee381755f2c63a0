package org.pincer.robot;

import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.obolibrary.robot.Command;
import org.obolibrary.robot.CommandLineHelper;
import org.obolibrary.robot.CommandState;
import org.semanticweb.owlapi.model.OWLOntology;

/**
 * One of ROBOT's commands with Pincer, and with the same options. It saves nothing unless all questions were answered.
 *
 * <p>A {@code --reasoner} that names another is honoured, with a warning.
 */
abstract class PincerCommand implements Command {
    static final String UNIQUE_NAMES = "unique-names";
    static final String TIME_OUT = "timeout";
    static final String BEST_EFFORT = "best-effort";

    private final Command standard;

    PincerCommand(Command standard) {
        this.standard = standard;
        Options options = standard.getOptions();
        if (options.hasOption("reasoner")) {
            options.getOption("reasoner").setDescription("reasoner to use: Pincer (the default), or one of ROBOT's");
        }
        options.addOption(null, UNIQUE_NAMES, true, "if true, take all named individuals to differ (default: false)");
        options.addOption(null, TIME_OUT, true, "the most seconds for each hierarchy or question (default: no limit)");
        options.addOption(null, BEST_EFFORT, true,
                "if true, go on at the time limit with all that has been proved (default: false)");
    }

    /** Does the work on the ontology of the state. */
    abstract void run(CommandLine line, CommandState state, Reasoners reasoners) throws Exception;

    /** The defaults of an operation, with what the command line says instead. */
    static Map<String, String> given(CommandLine line, Map<String, String> defaults) {
        defaults.replaceAll(line::getOptionValue);
        return defaults;
    }

    /** ROBOT gives the commands of its class path no prefix, and lets them replace its own. */
    @Override
    public String getName() {
        boolean isOnClassPath = getClass().getClassLoader() == ClassLoader.getSystemClassLoader();
        return (isOnClassPath ? "pincer:" : "") + standard.getName();
    }

    @Override
    public String getDescription() {
        return standard.getDescription() + " with Pincer";
    }

    @Override
    public String getUsage() {
        return standard.getUsage().replace("robot ", "robot pincer:").replace("--reasoner <name> ", "");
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
        boolean hasUniqueNames = CommandLineHelper.getBooleanValue(line, UNIQUE_NAMES, false);
        boolean isBestEffort = CommandLineHelper.getBooleanValue(line, BEST_EFFORT, false);
        String reasoner = line.getOptionValue("reasoner", "pincer").trim();
        if (!reasoner.equalsIgnoreCase("pincer")) {
            if (hasUniqueNames || isBestEffort || line.hasOption(TIME_OUT)) {
                String option = hasUniqueNames ? UNIQUE_NAMES : isBestEffort ? BEST_EFFORT : TIME_OUT;
                throw new IllegalArgumentException("--" + option + " works only with Pincer as the reasoner");
            }
            System.err.println("warning: --reasoner " + reasoner + " runs ROBOT's own " + standard.getName()
                    + " with that reasoner, not Pincer; leave the option out to use Pincer");
            return standard.execute(previous, arguments);
        }
        CommandState state = CommandLineHelper.updateInputOntology(
                CommandLineHelper.getIOHelper(line), previous == null ? new CommandState() : previous, line);
        OWLOntology ontology = state.getOntology();
        boolean isStrict = line.hasOption("strict");
        try (Reasoners reasoners = new Reasoners(isStrict, hasUniqueNames, timeOutMillis(line), isBestEffort)) {
            run(line, state, reasoners);
            reasoners.check();
        }
        // A command without this option may mean something else by --format.
        if (getOptions().hasOption("output")) {
            CommandLineHelper.maybeSaveOutput(line, ontology);
        }
        return state;
    }

    private static long timeOutMillis(CommandLine line) {
        String seconds = line.getOptionValue(TIME_OUT);
        if (seconds == null) {
            return Long.MAX_VALUE;
        }
        if (!seconds.matches("[0-9]+(\\.[0-9]+)?") || Double.parseDouble(seconds) == 0) {
            throw new IllegalArgumentException("--timeout takes a positive number of seconds, not " + seconds);
        }
        return (long) Math.ceil(Double.parseDouble(seconds) * 1000);
    }
}
