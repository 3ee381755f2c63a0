package org.pincer.robot;

import org.apache.commons.cli.CommandLine;
import org.obolibrary.robot.CommandState;
import org.obolibrary.robot.ReduceOperation;

/** {@code robot reduce} with Pincer. */
public final class ReduceCommand extends PincerCommand {
    /** Creates the command, as ROBOT's plugin loader does. */
    public ReduceCommand() {
        super(new org.obolibrary.robot.ReduceCommand());
    }

    @Override
    void run(CommandLine line, CommandState state, Reasoners reasoners) throws Exception {
        Removals removals = new Removals(state.getOntology());
        ReduceOperation.reduce(state.getOntology(), reasoners, given(line, ReduceOperation.getDefaultOptions()));
        removals.restoreNeeded(reasoners);
    }
}
