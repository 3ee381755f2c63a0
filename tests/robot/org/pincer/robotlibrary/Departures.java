package org.pincer.robotlibrary;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import javax.xml.datatype.DatatypeConstants;
import org.apache.jena.sparql.expr.NodeValue;

/** Where Pincer departs from Jena on purpose. {@code docs/sparql.md} has the same list. */
final class Departures {
    private Departures() {
    }

    /** Whether an operator, as {@link RandomExpressions} writes it, means something else for these operands. */
    static boolean include(String form, List<NodeValue> operands) {
        Predicate<Predicate<NodeValue>> any = test -> operands.stream().filter(Objects::nonNull).anyMatch(test);
        boolean compares = form.matches("#. ([=<>!]+|IN|NOT) .*");
        boolean tests = form.matches("(#. [&|]|!|IF|xsd:boolean).*");
        boolean hasTime = any.test(it -> it.hasDateTime() || it.isDuration());
        return (compares || form.startsWith("xsd:boolean")) && any.test(Departures::isNanOrMinusZero)
                || tests && any.test(it -> it.isDecimal() && !it.isInteger() && it.getDecimal().signum() == 0)
                || form.startsWith("ROUND") && any.test(it -> it.isNumber() && !it.isDecimal() && !isSmall(it))
                || form.startsWith("SUBSTR") && any.test(it -> it.isNumber() && !isSmall(it))
                || form.equals("SUBSTR(#S, #N)") && any.test(it -> it.isNumber() && it.getDouble() < 1)
                || form.startsWith("IRI") && any.test(it -> it.isString() && it.getString().contains(":")
                        && !it.getString().matches("[a-zA-Z][-\\w]*://[\\w/]*"))
                || hasTime && any.test(it -> it.isNumber() && (!isSmall(it) || isFine(it)))
                || compares && any.test(it -> hasZone(it) && !it.isDateTime())
                        && any.test(it -> it.hasDateTime() && it.getDateTime().getTimezone() != 0)
                || form.matches("#. [-+] #.*") && operands.stream().allMatch(it -> it != null && it.isDuration())
                        && any.test(it -> it.asString().matches(".*\\.0*[1-9].*"))
                || form.matches("#. - #.*") && any.test(Departures::lacksYear)
                        && !operands.stream().allMatch(it -> it != null && it.isTime());
    }

    private static boolean hasZone(NodeValue value) {
        return value.hasDateTime() && value.getDateTime().getTimezone() != DatatypeConstants.FIELD_UNDEFINED;
    }

    private static boolean isNanOrMinusZero(NodeValue value) {
        return value.isNumber() && (Double.isNaN(value.getDouble()) || Double.valueOf(-0.0).equals(value.getDouble()));
    }

    private static boolean isSmall(NodeValue number) {
        return Math.abs(number.getDouble()) < 1e9;
    }

    private static boolean isFine(NodeValue number) {
        return BigDecimal.valueOf(number.getDouble()).scale() > 15;
    }

    private static boolean lacksYear(NodeValue value) {
        return value.hasDateTime() && value.getDateTime().getYear() == DatatypeConstants.FIELD_UNDEFINED;
    }

    /** Whether Pincer may give a computed value in a shorter spelling. */
    static boolean maySpellOtherwise(NodeValue value, List<NodeValue> operands) {
        if (value == null || !value.isLiteral()) {
            return false;
        }
        String spelling = value.asNode().getLiteralLexicalForm();
        return value.isDuration() && operands.stream().anyMatch(it -> it != null && it.isDuration())
                || value.hasDateTime() && spelling.matches(".*\\.\\d*0\\b.*|.*\\.\\d*0Z")
                || value.isFloat() && !value.isDecimal() && spelling.length() > 8
                || value.isNumber() && !value.isDecimal() && Math.abs(value.getDouble()) >= 1e7;
    }
}
