package org.pincer.system;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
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

    private String classPath = System.getProperty("robot.classpath");

    @Before
    public void install() throws IOException {
        Files.copy(Paths.get(System.getProperty("pincer.jar")),
                home.newFolder(".robot", "plugins").toPath().resolve("pincer.jar"));
        for (String name : Arrays.asList("crabs.ofn", "mistakes.ofn")) {
            Files.copy(Paths.get("ontologies", name), home.getRoot().toPath().resolve(name));
        }
    }

    /** A plus stands for a space within an argument. */
    private Program robot(String arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(Collections.singleton(Program.JAVA));
        command.addAll(Program.isolation(home.getRoot()));
        command.addAll(Arrays.asList("-cp", classPath, "org.obolibrary.robot.CommandLineInterface"));
        Arrays.stream(arguments.split(" ")).forEach(word -> command.add(word.replace('+', ' ')));
        return new Program(command, home.getRoot(), home.newFile());
    }

    private void write(String name, String axioms) throws IOException {
        String text = "Prefix(:=<http://example.org/t#>) Ontology(<urn:test:ontology> " + axioms + ")";
        Files.write(home.newFile(name).toPath(), Collections.singleton(text));
    }

    private void succeed(String arguments) throws IOException, InterruptedException {
        Program robot = robot(arguments);
        assertEquals(robot.output, 0, robot.status);
    }

    private void assertFailsUnsaved(String arguments, String message) throws IOException, InterruptedException {
        Program robot = robot(arguments + " --output unsaved.ofn");
        assertTrue(robot.output, robot.status == 1 && robot.output.contains(message));
        assertFalse(new File(home.getRoot(), "unsaved.ofn").exists());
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
        Program hermit = robot(String.format(chain, "pincer:reason --reasoner hermit", "hermit"));
        assertTrue(hermit.output, hermit.status == 0 && hermit.output.contains("warning: --reasoner hermit runs"));
        assertFalse(pincer.output, pincer.output.contains("warning"));
        assertTrue(read("pincer.ofn").matches("(?s).*is_inferred> \"true\"\\S*\\) :HermitCrab :Squatter\\).*"));
        assertEquals(read("hermit.ofn"), read("pincer.ofn"));
    }

    @Test
    public void onlyWhatStillFollowsIsRemoved() throws Exception {
        write("cycle.ofn", "SubClassOf(:A :B) SubClassOf(:B :A) SubClassOf(:A :C) SubClassOf(:B :C)"
                + " SubClassOf(:D :A) SubClassOf(:D :C) SubClassOf(:E ObjectIntersectionOf(:D :F)) SubClassOf(:E :C)"
                + " SubClassOf(:G :H) EquivalentClasses(:I ObjectIntersectionOf(:H :J)) SubClassOf(:G :J)");
        // Without the generator of subclasses, nothing takes the place of what is said of G.
        succeed("pincer:reason -i cycle.ofn -A ClassAssertion -o bare.ofn pincer:reason -o reason.ofn"
                + " pincer:reduce -o reduce.ofn");
        for (String name : Arrays.asList("bare.ofn", "reason.ofn", "reduce.ofn")) {
            String text = read(name).replace("<http://example.org/t#", ":").replace(">", "");
            for (String kept : Arrays.asList(":A :B", ":B :A", ":A :C", name.equals("bare.ofn") ? ":G :H" : ":G :I")) {
                assertTrue(name + text, text.contains("SubClassOf(" + kept + ")"));
            }
            assertFalse(name + text, text.contains("SubClassOf(:D :C)") || text.contains("SubClassOf(:E :C)"));
        }
    }

    @Test
    public void fromTheClassPathOnlyReasonIsReplaced() throws Exception {
        Files.delete(home.getRoot().toPath().resolve(".robot/plugins/pincer.jar"));
        classPath += File.pathSeparator + System.getProperty("pincer.jar");
        // Only Pincer refuses this.
        write("flawed.ofn", "TransitiveObjectProperty(:r) FunctionalObjectProperty(:r)");
        succeed("reduce --strict -i flawed.ofn materialize --strict explain --strict --mode inconsistency");
        assertFailsUnsaved("reason --strict -i flawed.ofn", "outside OWL 2 DL");
        assertFailsUnsaved("pincer:reduce --strict -i flawed.ofn", "outside OWL 2 DL");
    }

    @Test
    public void queriesSeeWhatFollows() throws Exception {
        write("pets.ofn", "SubClassOf(:Cat :Animal) ClassAssertion(:Cat :tom) ClassAssertion(:Animal :rex)");
        Files.write(home.newFile("q.rq").toPath(), Collections.singleton(
                "PREFIX : <http://example.org/t#> SELECT * { ?x a :Animal ; owl:differentFrom :rex }"));
        succeed("pincer:query --input pets.ofn --unique-names true --query q.rq a.tsv --query q.rq b.csv");
        assertEquals("?x\n<http://example.org/t#tom>\n", read("a.tsv"));
        assertEquals("x\r\nhttp://example.org/t#tom\r\n", read("b.csv"));
        assertFailsUnsaved("pincer:reason --input pets.ofn --reasoner elk --unique-names true", "only with Pincer");
    }

    @Test
    public void bestEffortSavesWhatIsProved() throws Exception {
        StringBuilder axioms = new StringBuilder("SubClassOf(:Hard ObjectSomeValuesFrom(:r :A))"
                + " SubClassOf(ObjectSomeValuesFrom(:r :A) :B)");
        // One pigeon too many.
        for (int line = 0; line <= 20; line++) {
            StringBuilder holes = new StringBuilder();
            StringBuilder pigeons = new StringBuilder();
            for (int other = 0; other <= 20; other++) {
                holes.append(other < 20 ? " :P" + line + "H" + other : "");
                pigeons.append(" :P" + other + "H" + line);
            }
            axioms.append("SubClassOf(:Hard ObjectUnionOf(" + holes + ")) DisjointClasses(" + pigeons + ")");
        }
        write("hard.ofn", axioms.toString());
        assertFailsUnsaved("pincer:reason --input hard.ofn --timeout 0.5", "time limit");
        Program robot = robot("pincer:reason --input hard.ofn --timeout 1 --best-effort true --output best.ofn");
        assertTrue(robot.output, robot.status == 0 && robot.output.contains("left undecided 1 of the classes"));
        assertTrue(read("best.ofn").contains("SubClassOf(:Hard :B)"));
    }

    @Test
    public void anUnsatisfiableClassFailsTheCommand() throws Exception {
        Program robot = robot("pincer:reason --input mistakes.ofn --dump-unsatisfiable module.ofn");
        assertEquals(robot.output, 1, robot.status);
        assertTrue(read("module.ofn").contains("EmperorPenguin"));
    }

    @Test
    public void aFlawIsAWarningUnlessStrict() throws Exception {
        write("flawed.ofn", "TransitiveObjectProperty(:r) FunctionalObjectProperty(:r)");
        Program lenient = robot("pincer:reason --input flawed.ofn");
        assertTrue(lenient.output, lenient.status == 0 && lenient.output.matches("(?s).*warning: .*t#r.*"));
        for (String command : Arrays.asList("reason", "reduce", "materialize", "explain --mode inconsistency")) {
            assertFailsUnsaved("pincer:" + command + " --strict --input flawed.ofn", "outside OWL 2 DL");
        }
    }

    @Test
    public void generatorsCopeWithBuiltInEntities() throws Exception {
        write("mass.ofn", "SubDataPropertyOf(:mass owl:topDataProperty) SubClassOf(owl:Thing DataMaxCardinality(1"
                + " :mass)) SubClassOf(ObjectIntersectionOf(:A :B) owl:Nothing)");
        succeed("pincer:reason -i mass.ofn -A DataPropertyCharacteristic+DisjointClasses -o out.ofn");
        assertTrue(read("out.ofn").matches("(?s).*FunctionalDataProperty\\(\\S*mass.*"));
        assertTrue(read("out.ofn").matches("(?s).*DisjointClasses\\(\\S*A>? \\S*B>?\\).*"));
    }

    @Test
    public void aLimitInAGeneratorFailsTheCommand() throws Exception {
        // Only a question about values has to combine the two patterns.
        String range = "DataPropertyRange(:code DatatypeRestriction(xsd:string xsd:pattern \"(a{%d})*\"))";
        write("limit.ofn", String.format(range, 400) + String.format(range, 401));
        succeed("pincer:reason -i limit.ofn");
        assertFailsUnsaved("pincer:reason -i limit.ofn -A DataPropertyCharacteristic", "states");
    }

    @Test
    public void materializeAndReduceGiveWhatTheyGiveWithHermit() throws Exception {
        write("parts.ofn", "TransitiveObjectProperty(:in) SubClassOf(:A ObjectSomeValuesFrom(:in :B)) SubClassOf(:A :E)"
                + " SubClassOf(:A :F) SubClassOf(:E :F) SubClassOf(:G ObjectUnionOf(:H :I))"
                + " SubClassOf(:H ObjectSomeValuesFrom(:in :B)) SubClassOf(:I ObjectSomeValuesFrom(:in :A))");
        String input = "-i parts.ofn --term http://example.org/t#in";
        succeed("materialize -r hermit " + input + " reduce -r hermit -o hermit.ofn");
        succeed("pincer:materialize " + input + " -o all.ofn pincer:reduce -r pincer -o pincer.ofn");
        assertEquals(read("hermit.ofn"), read("pincer.ofn"));
        assertTrue(read("all.ofn").matches("(?s).*SubClassOf\\(\\S*G>? ObjectSomeValuesFrom.*"));
        assertFalse(read("pincer.ofn").matches("(?s).*SubClassOf\\(\\S*A>? \\S*F>?\\).*"));
    }

    @Test
    public void explainWritesWhatItWritesWithHermit() throws Exception {
        write("empty.ofn", "SubClassOf(:A :B) SubClassOf(:B :F) SubClassOf(:B ObjectComplementOf(:F))"
                + " SubClassOf(:C :D) SubClassOf(:D :E)");
        write("clash.ofn", "ClassAssertion(:A :a) SubClassOf(:A owl:Nothing) SubClassOf(:C :D)");
        List<String> modes = Arrays.asList("-i empty.ofn --axiom C+SubClassOf+E --max 3",
                "-i empty.ofn -M unsatisfiability -u root", "-i empty.ofn -M unsatisfiability -u most_general",
                "-i empty.ofn -M unsatisfiability -u random:1", "-i empty.ofn -M unsatisfiability -u list",
                "-i clash.ofn -M inconsistency");
        for (String mode : modes) {
            succeed("pincer:explain " + mode + " -e pincer.md convert -o pincer.ofn");
            succeed("explain -r hermit " + mode + " -e hermit.md");
            assertEquals(mode, read("hermit.md"), read("pincer.md"));
        }
        assertTrue(read("pincer.ofn").contains("ClassAssertion") && !read("pincer.ofn").contains("t#D"));
        assertFailsUnsaved("pincer:explain -i empty.ofn -M unsatisfiability -u some", "--unsatisfiable must be");
    }
}
