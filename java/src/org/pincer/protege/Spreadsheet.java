package org.pincer.protege;

import java.util.regex.Pattern;
import org.semanticweb.owlapi.model.OWLAnnotationValue;
import org.semanticweb.owlapi.model.OWLLiteral;

/** Cells in which text stays text, by the rule of {@code csv.rs}. */
final class Spreadsheet {
    /** What a spreadsheet would make a formula, a number, a date or a truth value of, or whose start it would drop. */
    private static final Pattern TAKEN_FOR_MORE = Pattern.compile("(?s)[\\t\\r\\n].*|[\\p{Z}\\p{Cc}]*+"
            + "([-=+@'\\uFF1D\\uFF0B\\uFF0D\\uFF20].*|(?=\\D*+\\d)[-\\d .,:/+%$()eE]*+|(?i:true|false))");
    private static final Pattern QUANTITY_TYPE = Pattern.compile("http://www\\.w3\\.org/2001/XMLSchema#"
            + "(?i:.*(integer|int|long|short|byte)|decimal|float|double|boolean|date.*|time|gYear.*)");
    private static final Pattern QUANTITY =
            Pattern.compile("[-+]?[\\d.]++([eE][-+]?\\d++)?|\\d[-\\d:.+TZ]*+|true|false");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\s]");

    private Spreadsheet() {
    }

    /** The cell for a value that is shown as this text. It is quoted where a spreadsheet might split it. */
    static String cell(OWLAnnotationValue value, String text) {
        boolean isQuantity = value instanceof OWLLiteral && QUANTITY.matcher(text).matches()
                && QUANTITY_TYPE.matcher(((OWLLiteral) value).getDatatype().toStringID()).matches();
        String guarded = !isQuantity && TAKEN_FOR_MORE.matcher(text).matches() ? "'" + text : text;
        return NEEDS_QUOTES.matcher(guarded).find() ? '"' + guarded.replace("\"", "\"\"") + '"' : guarded;
    }
}
