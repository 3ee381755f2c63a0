package org.pincer;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.pincer.QueryResult.Format;

/** How a SPARQL query is answered. Instances never change. */
public final class QueryOptions {
    private final boolean isExistential;
    private final boolean isTrivialExcluded;
    private final Format forRows;
    private final Format forTriples;
    private final Path file;

    /** Creates the options of {@link PincerReasoner#query(String)}. */
    public QueryOptions() {
        this(false, false, null, null, null);
    }

    private QueryOptions(
            boolean isExistential, boolean isTrivialExcluded, Format forRows, Format forTriples, Path file) {
        this.isExistential = isExistential;
        this.isTrivialExcluded = isTrivialExcluded;
        this.forRows = forRows;
        this.forTriples = forTriples;
        this.file = file;
    }

    /**
     * Sets what blank nodes match.
     *
     * @param existential whether those that form trees match unnamed things too
     * @return a copy with that choice
     */
    public QueryOptions withExistential(boolean existential) {
        return new QueryOptions(existential, isTrivialExcluded, forRows, forTriples, file);
    }

    /**
     * Sets what variables take.
     *
     * @param excluded whether none takes owl:Thing, owl:Nothing, or a top or bottom property
     * @return a copy with that choice
     */
    public QueryOptions withTrivialExcluded(boolean excluded) {
        return new QueryOptions(isExistential, excluded, forRows, forTriples, file);
    }

    /**
     * Sets how {@link QueryResult#getText()} or the file is written.
     *
     * @param format the format, or null for no text
     * @return a copy with that format
     */
    public QueryOptions withFormat(Format format) {
        return withFormats(format, format);
    }

    /**
     * Sets the format for a query whose form is not known.
     *
     * @param rows the format for SELECT and ASK
     * @param triples the format for CONSTRUCT
     * @return a copy with those formats
     */
    public QueryOptions withFormats(Format rows, Format triples) {
        return new QueryOptions(isExistential, isTrivialExcluded, rows, triples, file);
    }

    /**
     * Has the solutions written as they are found, so that they take no memory. A query that fails may leave a part.
     *
     * @param target the file, for which a format must be set; or null to keep the solutions in the result
     * @return a copy with that file
     */
    public QueryOptions withFile(Path target) {
        return new QueryOptions(isExistential, isTrivialExcluded, forRows, forTriples, target);
    }

    /** As {@code query.rs} reads them. */
    void write(List<Object> arguments) {
        if (file != null && (forRows == null || forTriples == null)) {
            throw new IllegalArgumentException("a file for the solutions needs a format");
        }
        Collections.addAll(arguments, isExistential, isTrivialExcluded, number(forRows), number(forTriples),
                file == null ? "" : file.toAbsolutePath().toFile().getPath());
    }

    private static int number(Format format) {
        return format == null ? 0 : format.ordinal() + 1;
    }
}
