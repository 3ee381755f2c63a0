package org.pincer.robot;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.obolibrary.robot.Command;
import org.obolibrary.robot.CommandState;
import org.obolibrary.robot.ReasonOperation;

/** {@code robot reason} with Pincer. From the class path this one replaces ROBOT's own command. */
public final class ReasonCommand extends PincerCommand implements Command {
    private static final List<String> EQUIVALENCE_POLICIES =
            Arrays.asList("true", "false", "all", "none", "asserted-only");

    /** Creates the command, as ROBOT's plugin loader does. */
    public ReasonCommand() {
        super(new org.obolibrary.robot.ReasonCommand());
    }

    @Override
    public String getName() {
        return "reason";
    }

    /** As ROBOT's operation reads its options. */
    private static boolean isTrue(String value) {
        return value.trim().equalsIgnoreCase("true") || value.trim().equalsIgnoreCase("yes");
    }

    @Override
    void run(CommandLine line, CommandState state, Reasoners reasoners) throws Exception {
        Map<String, String> options = given(line, ReasonOperation.getDefaultOptions());
        boolean isNew = isTrue(options.get("create-new-ontology"));
        boolean isNewWithAnnotations = isTrue(options.get("create-new-ontology-with-annotations"));
        if (isNew && isNewWithAnnotations) {
            throw new IllegalArgumentException(
                    "give only one of --create-new-ontology and --create-new-ontology-with-annotations");
        }
        if (!EQUIVALENCE_POLICIES.contains(options.get("equivalent-classes-allowed"))) {
            throw new IllegalArgumentException("--equivalent-classes-allowed must be one of " + EQUIVALENCE_POLICIES);
        }
        Removals removals = new Removals(state.getOntology());
        ReasonOperation.reason(state.getOntology(), reasoners, options);
        if (!isNew && !isNewWithAnnotations) {
            removals.restoreNeeded(reasoners);
        }
    }
}
