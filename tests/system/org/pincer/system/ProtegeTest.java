package org.pincer.system;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.prefs.Preferences;
import java.util.stream.Collectors;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Starts the real Protégé with the plugin, and with a second one that works it. Screenshots go to the reports. */
public class ProtegeTest {
    @Rule
    public final TemporaryFolder home = new TemporaryFolder();

    /** Runs in a JVM with the test's home, where it saves that Protégé must not look for updates. */
    public static void main(String[] arguments) {
        Preferences.userRoot()
                .node("PROTEGE_PREFERENCES/application_preferences/org.protege.editor.core.update.PluginManager")
                .putBoolean("CheckForUpdates", false);
    }

    private List<String> java(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(Collections.singleton(Program.JAVA));
        command.addAll(Program.isolation(home.getRoot()));
        command.addAll(Arrays.asList(System.getProperty("protege.options").split(" ")));
        command.addAll(Arrays.asList(arguments));
        return command;
    }

    @Test
    public void theTourPassesWithNoExceptionInTheLog() throws Exception {
        File installation = new File(System.getProperty("protege.home"));
        File reports = new File(System.getProperty("protege.reports"));
        File log = new File(Files.createDirectories(reports.toPath()).toFile(), "protege.log");
        Files.copy(Paths.get(System.getProperty("driver.jar")),
                home.newFolder(".Protege", "plugins").toPath().resolve("driver.jar"));
        String classes = new File(getClass().getProtectionDomain().getCodeSource().getLocation().toURI()).getPath();
        assertEquals(0, new Program(java("-cp", classes, getClass().getName()), installation, log).status);

        List<String> command = java("-Dprotege.reports=" + reports, "-cp", System.getProperty("protege.classpath"),
                "org.protege.osgi.framework.Launcher", new File("ontologies/crabs.ofn").getAbsolutePath());
        command.addAll(0, Arrays.asList("xvfb-run", "--auto-servernum", "--server-args=-screen 0 1200x760x24"));
        Program protege = new Program(command, installation, log);

        assertEquals(protege.output, 0, protege.status);
        assertTrue(protege.output, protege.output.contains("Tour passed time-out"));
        assertTrue(protege.output, protege.output.contains("ms by Pincer") && protege.output.contains("profiles:"));
        // Protégé's own look-ups of registries fail, since the test keeps them on this machine.
        assertEquals(Collections.emptyList(), Arrays.stream(protege.output.split("\n"))
                .filter(line -> line.matches(".*\\w(Exception|Error)\\b.*") && !line.contains("UnknownHostException"))
                .collect(Collectors.toList()));
    }
}
