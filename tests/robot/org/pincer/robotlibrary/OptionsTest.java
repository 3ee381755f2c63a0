package org.pincer.robotlibrary;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.cli.Option;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.riot.RDFDataMgr;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.obolibrary.robot.Command;
import org.obolibrary.robot.CommandLineHelper;
import org.obolibrary.robot.CommandState;
import org.pincer.robot.ExplainCommand;
import org.pincer.robot.MaterializeCommand;
import org.pincer.robot.QueryCommand;
import org.pincer.robot.ReasonCommand;
import org.pincer.robot.ReduceCommand;

/** Each option of the five commands. One that ROBOT has too must do what it does there with HermiT. */
public class OptionsTest {
    private static final String CLASSES = "SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:A :C) SubClassOf(:D :B)"
            + " SubClassOf(Annotation(rdfs:comment \"kept\") :D :C) SubClassOf(:A ObjectSomeValuesFrom(:in :D))"
            + " EquivalentClasses(:E ObjectSomeValuesFrom(:in :B)) SubObjectPropertyOf(:in :near)"
            + " SubClassOf(:A ObjectSomeValuesFrom(:near :D)) AnnotationAssertion(rdfs:label :A \"=a\")"
            + " ClassAssertion(:A :a) ObjectPropertyAssertion(:in :a :b) Declaration(Class(:A))";
    private static final String IN = "http://example.org/t#in";

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    /** The options that the test has given so far. */
    private final Set<String> given = new HashSet<>();

    @Before
    public void writeInputs() throws IOException {
        ontology("in.ofn", CLASSES);
        ontology("empty.ofn", "SubClassOf(:A :B) SubClassOf(:B :F) SubClassOf(:B ObjectComplementOf(:F))");
        ontology("same.ofn", "EquivalentClasses(:A :B)");
        // H is below G only if b and c differ.
        ontology("two.ofn", "SubClassOf(:H ObjectHasValue(:p :b)) SubClassOf(:H ObjectHasValue(:p :c))"
                + " SubClassOf(ObjectMinCardinality(2 :p) :G) SubClassOf(:A :G) SubClassOf(:A :H)");
        write("terms.txt", IN);
        write("q.rq", "SELECT * { :D rdfs:subClassOf ?c } ORDER BY ?c LIMIT 1");
        write("c.rq", "CONSTRUCT { ?x :named ?l } { ?x rdfs:label ?l }");
    }

    private Path file(String name) {
        return folder.getRoot().toPath().resolve(name);
    }

    private void write(String name, String text) throws IOException {
        Files.write(file(name), Collections.singleton(text));
    }

    private void ontology(String name, String axioms) throws IOException {
        write(name, "Prefix(:=<http://example.org/t#>) Ontology(<urn:test:ontology> " + axioms + ")");
    }

    private String take(String name) throws IOException {
        if (!Files.exists(file(name))) {
            return "no file";
        }
        String text = new String(Files.readAllBytes(file(name)), StandardCharsets.UTF_8);
        Files.delete(file(name));
        return text;
    }

    /** An at sign starts the name of a file, and a plus stands for a space. */
    private CommandState run(Command command, String line) throws Exception {
        given.addAll(Arrays.asList(line.split(" ")));
        return command.execute(null, Arrays.stream(line.split(" ")).map(word -> word.replace('+', ' '))
                .map(word -> word.startsWith("@") ? file(word.substring(1)).toString() : word).toArray(String[]::new));
    }

    /** What the next command would get, and what was written. */
    private String outcome(Command command, String line) throws IOException {
        String state;
        try {
            state = new TreeSet<>(run(command, line).getOntology().getAxioms()).toString();
        } catch (Exception e) {
            state = "a failure";
        }
        return state + take("new/out.ofn").replaceAll("owlapi:ontology\\d+", "") + take("new/out.md");
    }

    private void compare(Supplier<Command> ours, Supplier<Command> theirs, String... lines) throws Exception {
        for (String line : lines) {
            String whole = line.contains("--input") ? line : "--input @in.ofn " + line;
            String actual = outcome(ours.get(), whole);
            assertEquals(line, outcome(theirs.get(), whole + " --reasoner hermit"), actual);
        }
    }

    /** Those that ROBOT's commands lack; and then, that no option was left out. */
    private void checkOwnOptions(Supplier<Command> command, String line) throws Exception {
        String input = "--input @two.ofn " + line;
        String plain = outcome(command.get(), input);
        String unique = outcome(command.get(), input + " --unique-names true");
        assertFalse(plain + unique, plain.equals(unique) || (plain + unique).contains("a failure"));
        assertEquals(plain, outcome(command.get(),
                "--input-iri " + file("two.ofn").toUri() + " --timeout 600 --best-effort true " + line));
        assertTrue(assertThrows(IllegalArgumentException.class, () -> run(command.get(), input + " --timeout soon"))
                .getMessage().contains("seconds"));
        assertEquals(Collections.emptyList(), command.get().getOptions().getOptions().stream().map(Option::getLongOpt)
                .filter(name -> !given.contains("--" + name) && !CommandLineHelper.getCommonOptions().hasOption(name))
                .collect(Collectors.toList()));
    }

    @Test
    public void reason() throws Exception {
        compare(ReasonCommand::new, org.obolibrary.robot.ReasonCommand::new, "--output @new/out.ofn",
                "--remove-redundant-subclass-axioms false", "--preserve-annotated-axioms true",
                "--create-new-ontology true", "--create-new-ontology-with-annotations true",
                "--annotate-inferred-axioms true", "--exclude-duplicate-axioms true --annotate-inferred-axioms true",
                "--exclude-external-entities true", "--exclude-tautologies structural", "--exclude-tautologies all",
                "--exclude-owl-thing true", "--input @same.ofn --equivalent-classes-allowed none",
                "--input @same.ofn --equivalent-classes-allowed all", "--include-indirect true",
                "--axiom-generators ClassAssertion+SubObjectProperty",
                "--input @empty.ofn --dump-unsatisfiable @new/out.ofn");
        checkOwnOptions(ReasonCommand::new, "--reasoner pincer");
    }

    @Test
    public void reduce() throws Exception {
        compare(ReduceCommand::new, org.obolibrary.robot.ReduceCommand::new, "--output @new/out.ofn",
                "--preserve-annotated-axioms true", "--named-classes-only true", "--include-subproperties true");
        // With unique names this is inconsistent, and so is not reduced.
        ontology("two.ofn", "SubClassOf(owl:Thing ObjectHasValue(:p :b)) SubClassOf(owl:Thing ObjectHasValue(:p :c))"
                + " FunctionalObjectProperty(:p) SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:A :C)");
        checkOwnOptions(ReduceCommand::new, "--reasoner pincer");
    }

    @Test
    public void materialize() throws Exception {
        compare(MaterializeCommand::new, org.obolibrary.robot.MaterializeCommand::new, "--output @new/out.ofn",
                "--term " + IN, "--term-file @terms.txt", "--remove-redundant-subclass-axioms false",
                "--create-new-ontology true", "--annotate-inferred-axioms true");
        checkOwnOptions(MaterializeCommand::new, "--reasoner pincer");
    }

    @Test
    public void explain() throws Exception {
        run(new ExplainCommand(), "--input @in.ofn --axiom D+SubClassOf+B --explanation @new/out.md");
        assertTrue(take("new/out.md").contains("SubClassOf"));
        String empty = "--input @empty.ofn --explanation @new/out.md --mode unsatisfiability";
        compare(ExplainCommand::new, org.obolibrary.robot.ExplainCommand::new, empty,
                "--axiom D+SubClassOf+B --max 0 --explanation @new/out.md", "--axiom D+SubClassOf+B --max -1",
                "--axiom D+SubClassOf+C --max 5", "--axiom D+SubClassOf+B --max some", "--axiom B+SubClassOf+D",
                "--axiom D+SubClassOf+B --output @new/out.ofn --format ttl", "--mode inconsistency", "--mode other",
                empty + " --unsatisfiable list", empty + " --unsatisfiable root --max 0",
                "--input @empty.ofn --mode unsatisfiability --unsatisfiable all",
                "--input @empty.ofn --mode unsatisfiability --unsatisfiable random:-1");
        checkOwnOptions(ExplainCommand::new, "--reasoner pincer --axiom H+SubClassOf+G");
    }

    private String query(String query, String output, String options) throws Exception {
        run(new QueryCommand(), "--input @in.ofn --query @" + query + " @" + output + options);
        return take(output);
    }

    @Test
    public void query() throws Exception {
        assertEquals("?c\n<http://example.org/t#B>\n", query("q.rq", "new/out.txt", " --format tsv"));
        assertEquals("c\r\nhttp://example.org/t#B\r\n", query("q.rq", "out.tsv", " --format CSV"));
        assertTrue(query("q.rq", "out", " --format json").startsWith("{\"head\""));
        assertTrue(query("q.rq", "out", " --format sxml").contains("<uri>http://example.org/t#B</uri>"));
        assertTrue(query("c.rq", "out", " --format spreadsheet").endsWith(",'=a\r\n"));
        write("thing.rq", "ASK { ?c owl:equivalentClass owl:Thing }");
        assertEquals("true\n", query("thing.rq", "out", ""));
        assertEquals("false\n", query("thing.rq", "out", " --exclude-trivial true"));
        write("unnamed.rq", "ASK { :a :in [ a :D ] }");
        assertEquals("false\n", query("unnamed.rq", "out", ""));
        assertEquals("true\n", query("unnamed.rq", "out", " --existential true"));
        write("below.rq", "ASK { :H rdfs:subClassOf :G }");
        checkOwnOptions(QueryCommand::new, "--query @below.rq @new/out.md");
    }

    @Test
    public void triplesAreInTheSyntaxThatTheirFileIsNamedFor() throws Exception {
        for (String name : Arrays.asList("out.ttl", "out.nt", "out.nq", "out.jsonld", "out.owl", "out.xml")) {
            run(new QueryCommand(), "--input @in.ofn --query @c.rq @" + name);
            Model model = RDFDataMgr.loadModel(file(name).toString());
            assertEquals(name, "[[http://example.org/t#A, http://example.org/t#named, \"=a\"]]",
                    model.listStatements().toList().toString());
        }
        assertEquals(take("out.ttl"), query("c.rq", "out", " --format ttl"));
    }

    @Test
    public void aQueryThatFailsLeavesNoResult() throws Exception {
        write("typo.rq", "SELECT * { ?x a :Aa }");
        write("endless.rq", "SELECT (COUNT(*) AS ?n) { ?a a owl:Class . ?b a rdfs:Datatype . ?c a rdfs:Datatype ."
                + " ?d a rdfs:Datatype . ?e a rdfs:Datatype . ?f a rdfs:Datatype . ?g a rdfs:Datatype ."
                + " ?h a rdfs:Datatype }");
        String[][] faults = {
            {"@typo.rq @b.csv --strict", "typo.rq: the query names"}, {"@q.rq @b.ttl", "CONSTRUCT"},
            {"@endless.rq @b.csv --timeout 0.3", "time limit"}, {"@none.rq @b.csv", "does not exist"},
            {"@q.rq @b.csv --format xls", "--format must be"},
        };
        for (String[] fault : faults) {
            String message = assertThrows(RuntimeException.class,
                    () -> run(new QueryCommand(), "--input @in.ofn --query @q.rq @a.csv --query " + fault[0]))
                    .getMessage();
            assertTrue(message, message.contains(fault[1]));
            assertEquals("no fileno file", take("a.csv") + take("b.csv"));
        }
    }
}
