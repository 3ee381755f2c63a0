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
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Runs the real ROBOT, with the jar as a plugin. */
public class RobotTest {
    @Rule
    public final TemporaryFolder home = new TemporaryFolder();

    @Before
    public void install() throws IOException {
        Files.copy(Paths.get(System.getProperty("pincer.jar")),
                home.newFolder(".robot", "plugins").toPath().resolve("pincer.jar"));
        for (String name : Arrays.asList("crabs.ofn", "mistakes.ofn")) {
            Files.copy(Paths.get("ontologies", name), home.getRoot().toPath().resolve(name));
        }
    }

    private Program robot(String arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(Collections.singleton(Program.JAVA));
        command.addAll(Program.isolation(home.getRoot()));
        command.addAll(Arrays.asList(
                "-cp", System.getProperty("robot.classpath"), "org.obolibrary.robot.CommandLineInterface"));
        command.addAll(Arrays.asList(arguments.split(" ")));
        return new Program(command, home.getRoot(), home.newFile());
    }

    private String read(String name) throws IOException {
        return Program.read(new File(home.getRoot(), name));
    }

    @Test
    public void aChainGivesWhatItGivesWithHermit() throws Exception {
        String chain = "merge --input crabs.ofn %s --annotate-inferred-axioms true --exclude-owl-thing true"
                + " annotate --version-iri http://example.org/v1 convert --output %s.ofn";
        Program pincer = robot(String.format(chain, "pincer:reason", "pincer"));
        assertEquals(pincer.output, 0, pincer.status);
        assertEquals(0, robot(String.format(chain, "pincer:reason --reasoner hermit", "hermit")).status);
        assertTrue(read("pincer.ofn").matches("(?s).*is_inferred> \"true\"\\S*\\) :HermitCrab :Squatter\\).*"));
        assertEquals(read("hermit.ofn"), read("pincer.ofn"));
    }

    @Test
    public void anUnsatisfiableClassFailsTheCommand() throws Exception {
        Program robot = robot("pincer:reason --input mistakes.ofn --dump-unsatisfiable module.ofn");
        assertEquals(robot.output, 1, robot.status);
        assertTrue(read("module.ofn").contains("EmperorPenguin"));
    }

    @Test
    public void aFlawIsAWarningUnlessStrict() throws Exception {
        Files.write(home.newFile("flawed.ofn").toPath(), Collections.singleton(
                "Ontology(TransitiveObjectProperty(<urn:test:r>) FunctionalObjectProperty(<urn:test:r>))"));
        Program lenient = robot("pincer:reason --input flawed.ofn");
        assertTrue(lenient.output, lenient.status == 0 && lenient.output.matches("(?s).*warning: .*urn:test:r.*"));
        assertEquals(1, robot("pincer:reason --strict --input flawed.ofn").status);
    }
}
