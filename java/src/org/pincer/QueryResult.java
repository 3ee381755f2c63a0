package org.pincer;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAnnotationValue;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDatatype;

/** The solutions of a SPARQL query. Instances never change. */
public final class QueryResult {
    /** The first four are the W3C's, and give N-Triples for CONSTRUCT. The last three are only for CONSTRUCT. */
    public enum Format {
        /** Tab-separated values, with terms as in Turtle; true or false for ASK. */
        TSV,
        /** Comma-separated values, without datatypes and language tags; true or false for ASK. */
        CSV,
        /** SPARQL results in JSON. */
        JSON,
        /** SPARQL results in XML. */
        XML,
        /** CSV in which a spreadsheet takes text for text, and never for a formula. */
        SPREADSHEET,
        /** N-Triples, which is also Turtle and N-Quads. */
        N_TRIPLES,
        /** JSON-LD. */
        JSON_LD,
        /** RDF/XML. */
        RDF_XML
    }

    private enum Term { NAME, BLANK, LITERAL }

    private final List<String> warnings;
    private final List<String> text;
    private final boolean isAsk;
    private final List<String> variables;
    private final List<List<OWLAnnotationValue>> rows;

    QueryResult(Reply reply, OWLDataFactory factory, Names names) {
        warnings = list(reply.word(), reply::string);
        text = list(reply.word(), reply::string);
        isAsk = reply.flag();
        variables = list(reply.word(), reply::string);
        // The number 0 is for a cell without a value.
        OWLAnnotationValue[] terms = new OWLAnnotationValue[reply.word() + 1];
        for (int left = terms.length - 1; left > 0; left--) {
            int number = reply.word();
            terms[number] = term(reply, factory, names);
        }
        int height = reply.word();
        int width = variables.size();
        List<OWLAnnotationValue> cells = list(reply.word(), () -> terms[reply.word()]);
        rows = new AbstractList<List<OWLAnnotationValue>>() {
            @Override
            public List<OWLAnnotationValue> get(int row) {
                if (row < 0 || row >= height) {
                    throw new IndexOutOfBoundsException("row " + row + " of " + height);
                }
                return cells.subList(row * width, (row + 1) * width);
            }

            @Override
            public int size() {
                return height;
            }
        };
    }

    private static <T> List<T> list(int size, Supplier<T> item) {
        List<T> items = new ArrayList<>(size);
        while (items.size() < size) {
            items.add(item.get());
        }
        return Collections.unmodifiableList(items);
    }

    private static OWLAnnotationValue term(Reply reply, OWLDataFactory factory, Names names) {
        switch (Term.values()[reply.word()]) {
            case NAME:
                return IRI.create(reply.string());
            case BLANK:
                return factory.getOWLAnonymousIndividual("_:" + reply.string());
            default:
                String lexical = reply.string();
                OWLDatatype datatype = factory.getOWLDatatype(IRI.create(reply.string()));
                return Reply.literal(factory, names, lexical, datatype, reply.string());
        }
    }

    /**
     * Names the columns.
     *
     * @return the variables of SELECT without their question marks; subject, predicate and object for CONSTRUCT; none
     *     for ASK
     */
    public List<String> getVariables() {
        return variables;
    }

    /**
     * Lists the solutions.
     *
     * @return rows with an IRI, a literal or an anonymous individual for each column, or null where it is unbound;
     *     none if they went to a file
     */
    public List<List<OWLAnnotationValue>> getRows() {
        return rows;
    }

    /**
     * Gives the answer of ASK.
     *
     * @return whether the pattern has a solution; empty for other queries
     */
    public Optional<Boolean> getBoolean() {
        return isAsk ? Optional.of(!rows.isEmpty()) : Optional.empty();
    }

    /**
     * Gives the solutions as a document.
     *
     * @return the text in the format that the query was asked with; empty if that was none, or it went to a file
     */
    public Optional<String> getText() {
        return text.stream().findFirst();
    }

    /**
     * Points out likely slips in the query.
     *
     * @return a sentence for each, such as for a name that the ontology does not have
     */
    public List<String> getWarnings() {
        return warnings;
    }
}
