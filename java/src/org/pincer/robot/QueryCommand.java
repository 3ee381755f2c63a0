package org.pincer.robot;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.obolibrary.robot.CommandLineHelper;
import org.obolibrary.robot.CommandState;
import org.pincer.PincerReasoner;
import org.pincer.QueryOptions;
import org.pincer.QueryResult.Format;
import org.semanticweb.owlapi.reasoner.OWLReasonerRuntimeException;

/** {@code robot query} over all that the ontology and its imports entail. */
public final class QueryCommand extends PincerCommand {
    private static final String FORMATS =
            "tsv, csv, spreadsheet, json or sxml; for CONSTRUCT ttl, nt, nq, jsonld or xml";
    private static final String EXISTENTIAL = "existential";
    private static final String EXCLUDE_TRIVIAL = "exclude-trivial";

    private final Options options = CommandLineHelper.getCommonOptions();

    /** Creates the command, as ROBOT's plugin loader does. */
    public QueryCommand() {
        super(new org.obolibrary.robot.QueryCommand());
        for (String name : Arrays.asList("input", "input-iri", UNIQUE_NAMES, TIME_OUT, BEST_EFFORT)) {
            options.addOption(super.getOptions().getOption(name));
        }
        options.getOption(BEST_EFFORT).setDescription("has no effect: a query is answered whole, or fails");
        Option query = new Option("q", "query", true, "run a SPARQL query, and write its result: <query> <output>");
        query.setArgs(2);
        options.addOption(query);
        options.addOption("f", "format", true, FORMATS + " (default: the extension of the output, else csv)");
        options.addOption(null, EXISTENTIAL, true, "if true, blank nodes match unnamed things too (default: false)");
        options.addOption(null, EXCLUDE_TRIVIAL, true,
                "if true, leave out rows with owl:Thing, owl:Nothing, or a top or bottom property (default: false)");
    }

    @Override
    public String getUsage() {
        return "robot pincer:query --input <file> --query <query> <output>";
    }

    @Override
    public Options getOptions() {
        return options;
    }

    /** The results wait in temporary files until all are whole. */
    @Override
    void run(CommandLine line, CommandState state, Reasoners reasoners) throws Exception {
        String[] files = line.getOptionValues("query");
        if (files == null || files.length % 2 != 0) {
            throw new IllegalArgumentException("--query needs the file of a query, and a file for its result");
        }
        QueryOptions common = new QueryOptions()
                .withExistential(CommandLineHelper.getBooleanValue(line, EXISTENTIAL, false))
                .withTrivialExcluded(CommandLineHelper.getBooleanValue(line, EXCLUDE_TRIVIAL, false));
        PincerReasoner reasoner = reasoners.createReasoner(state.getOntology());
        List<Path> results = new ArrayList<>();
        try {
            for (int pair = 0; pair < files.length; pair += 2) {
                QueryOptions own = withFormats(common, line, files[pair + 1]);
                results.add(Files.createTempFile("pincer", ".result"));
                answer(reasoner, files[pair], own.withFile(results.get(pair / 2)), line.hasOption("strict"));
            }
            reasoners.check();
            for (int pair = 0; pair < files.length; pair += 2) {
                try (OutputStream out = Files.newOutputStream(Outputs.prepared(files[pair + 1]))) {
                    Files.copy(results.get(pair / 2), out);
                }
            }
        } finally {
            for (Path result : results) {
                Files.deleteIfExists(result);
            }
        }
    }

    private static void answer(PincerReasoner reasoner, String file, QueryOptions options, boolean isStrict)
            throws IOException {
        if (!Files.exists(Paths.get(file))) {
            throw new IllegalArgumentException("the query " + file + " does not exist");
        }
        String sparql = new String(Files.readAllBytes(Paths.get(file)), StandardCharsets.UTF_8);
        List<String> warnings;
        try {
            warnings = reasoner.query(sparql, options).getWarnings();
        } catch (OWLReasonerRuntimeException e) {
            // ROBOT prints the message of the last cause, so this one has none.
            throw new OWLReasonerRuntimeException(file + ": " + e.getMessage());
        }
        if (isStrict && !warnings.isEmpty()) {
            throw new OWLReasonerRuntimeException(file + ": " + String.join("; ", warnings));
        }
        warnings.forEach(warning -> System.err.println("warning: " + file + ": " + warning));
    }

    private static QueryOptions withFormats(QueryOptions options, CommandLine line, String output) {
        String name = line.getOptionValue("format", output.substring(output.lastIndexOf('.') + 1));
        switch (name.toLowerCase(Locale.ROOT)) {
            case "tsv":
                return options.withFormat(Format.TSV);
            case "spreadsheet":
                return options.withFormat(Format.SPREADSHEET);
            case "json":
                return options.withFormats(Format.JSON, Format.JSON_LD);
            case "xml":
            case "sxml":
            case "srx":
                return options.withFormats(Format.XML, Format.RDF_XML);
            case "owl":
            case "rdf":
                return options.withFormat(Format.RDF_XML);
            case "ttl":
            case "nt":
            case "nq":
                return options.withFormat(Format.N_TRIPLES);
            case "jsonld":
                return options.withFormat(Format.JSON_LD);
            default:
                if (line.hasOption("format") && !name.equalsIgnoreCase("csv")) {
                    throw new IllegalArgumentException("--format must be " + FORMATS + "; not '" + name + "'");
                }
                return options.withFormat(Format.CSV);
        }
    }
}
