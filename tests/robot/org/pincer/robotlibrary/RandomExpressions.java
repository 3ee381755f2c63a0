package org.pincer.robotlibrary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.util.ExprUtils;

/** Expressions with the values that Jena gives them. No part of one is among the {@link Departures}. */
final class RandomExpressions {
    /** The value is null where there is none. */
    static final class Sample {
        final String text;
        final NodeValue value;
        final boolean maySpellOtherwise;

        Sample(String text, NodeValue value, boolean maySpellOtherwise) {
            this.text = text;
            this.value = value;
            this.maySpellOtherwise = maySpellOtherwise;
        }
    }

    /** Numbers, strings, truth values, moments, durations and the others. */
    private static final String SORTS = "NSBMDO";
    /** A capital letter after a hash stands for an operand of that sort, and A for one of any. */
    private static final Map<Character, List<String>> FORMS = new HashMap<>();
    private static final Map<Character, List<String>> LEAVES = new HashMap<>();

    static {
        leaves('N', "0 ~ 1 ~ 2 ~ 3 ~ -1 ~ 7 ~ +5 ~ 007 ~ 12345678901234567890 ~ -9223372036854775808 ~ 0.0 ~ 2.5"
                + " ~ -2.5 ~ '4'^decimal"
                + " ~ 1.50 ~ 2.54 ~ .5 ~ -0.5 ~ 0.000001 ~ 123456789012345678901234567890.123456789 ~ 1e0 ~ 2.5E0 ~ 0e0"
                + " ~ -1.5e3 ~ 1e7 ~ 1e-4 ~ 1e300 ~ 0.1e0 ~ '30'^int ~ '-3'^byte ~ '02'^nonNegativeInteger"
                + " ~ '1.5'^float ~ '0.1'^float ~ '3'^float ~ 'INF'^double ~ '-INF'^float ~ 'NaN'^double");
        leaves('S', "'' ~ 'a' ~ 'abc' ~ 'ABC' ~ 'b' ~ 'a b  c' ~ '12' ~ '1.50' ~ ' 1' ~ '1e3' ~ 'true' ~ '0' ~ 'en'"
                + " ~ 'abc'@en ~ 'b'@en ~ 'Stra\u00dfe'@de ~ 'abc'@en-gb ~ ''@en ~ '\u00e9\ud83e\udd80\uff21'"
                + " ~ '\ud83e\udd80' ~ 'ab\\n' ~ 'a\\r\\nb' ~ '\u0663' ~ 'ab'^token ~ 'abc'^string ~ '2020-02-29'"
                + " ~ '2020-02-29T10:00:00Z' ~ 'P1D' ~ 'http://e/a' ~ 'a/b?c=d&e' ~ '\uff21'");
        leaves('B', "true ~ false ~ TRUE ~ False ~ '1'^boolean ~ '0'^boolean");
        leaves('M', "'1990-05-04'^date ~ '2020-02-29'^date ~ '2020-01-31'^date ~ '2020-02-29Z'^date"
                + " ~ '2020-03-01+02:00'^date ~ '2020-02-29T00:00:00'^dateTime ~ '2020-02-29T10:00:00Z'^dateTime"
                + " ~ '2020-02-29T12:00:00+02:00'^dateTime ~ '1999-12-31T23:59:59.5-05:30'^dateTime"
                + " ~ '2021-09-15T08:05:09'^dateTime ~ '10:00:00'^time ~ '23:30:00.25'^time ~ '09:00:00Z'^time"
                + " ~ '1990'^gYear ~ '2020'^gYear ~ '2020-02'^gYearMonth ~ '2019-11'^gYearMonth ~ '--02'^gMonth"
                + " ~ '--02-29'^gMonthDay ~ '--12-01'^gMonthDay ~ '---15'^gDay");
        leaves('D', "'P1D'^duration ~ 'PT24H'^dayTimeDuration ~ 'PT36H'^duration ~ '-PT90M'^dayTimeDuration"
                + " ~ 'P1M'^duration ~ 'P30D'^duration ~ 'P1Y'^yearMonthDuration ~ '-P14M'^yearMonthDuration"
                + " ~ 'P1Y2M3DT4H5M6.5S'^duration ~ 'PT0S'^dayTimeDuration ~ 'P400D'^dayTimeDuration");
        leaves('O', "<http://e/a> ~ <http://e/b> ~ xsd:int ~ xsd:date ~ 'x'^^<http://e/t> ~ 'y'^^<http://e/t>"
                + " ~ 'old'^int ~ '300'^byte ~ '2020-02-30'^date ~ 'http://e/a'^anyURI ~ '0F'^hexBinary ~ ?unbound");
        forms('N', "#N + #N ~ #N - #N ~ #N * #N ~ #N / #N ~ #N / #N * #N ~ #N - #N - #N ~ - #N ~ + #N ~ ABS(#N)"
                + " ~ CEIL(#N) ~ FLOOR(#N) ~ ROUND(#N) ~ STRLEN(#S) ~ YEAR(#M) ~ MONTH(#M) ~ DAY(#M) ~ HOURS(#M)"
                + " ~ MINUTES(#M) ~ SECONDS(#M) ~ YEAR(#D) ~ MONTH(#D) ~ DAY(#D) ~ HOURS(#D)"
                + " ~ MINUTES(#D) ~ SECONDS(#D)"
                + " ~ xsd:integer(#A) ~ xsd:integer(#N) ~ xsd:decimal(#N) ~ xsd:decimal(#A) ~ xsd:double(#A)"
                + " ~ xsd:float(#N) ~ xsd:int(#N) ~ xsd:nonNegativeInteger(#N) ~ IF(#B, #N, #N) ~ COALESCE(#N, #A)");
        forms('S', "STR(#A) ~ STR(#N) ~ LANG(#S) ~ CONCAT(#S, #S) ~ CONCAT(#S) ~ CONCAT() ~ #S + #S ~ SUBSTR(#S, #N)"
                + " ~ SUBSTR(#S, #N, #N) ~ UCASE(#S) ~ LCASE(#S) ~ STRBEFORE(#S, #S) ~ STRAFTER(#S, #S) ~ TZ(#M)"
                + " ~ ENCODE_FOR_URI(#S) ~ MD5(#S) ~ SHA1(#S) ~ SHA256(#S) ~ SHA384(#S) ~ SHA512(#S) ~ xsd:string(#A)"
                + " ~ xsd:string(#N) ~ STRLANG(#S, 'de') ~ REPLACE(#S, '(b)', '$1_') ~ REPLACE(#S, 'B', #S, 'i')"
                + " ~ REPLACE(#S, '^.', '$0$0') ~ REPLACE(#S, '(a)|(c)', '[$2$10]') ~ REPLACE(#S, 'x*', '-')"
                + " ~ REPLACE(#S, '\\\\s+$', '\\\\$') ~ REPLACE(#S, '(?<n>\\\\d)', '${n}!') ~ REPLACE(#S, '\\\\W', '')"
                + " ~ REPLACE(#S, '.', '_', 'q') ~ REPLACE(#S, '.$', '_', 'm') ~ REPLACE(#S, 'a', '$3')");
        forms('B', "#A = #A ~ #A != #A ~ #A < #A ~ #N = #N ~ #N < #N ~ #N >= #N ~ #S = #S ~ #S <= #S ~ #S > #S"
                + " ~ #M = #M ~ #M < #M ~ #M >= #M ~ #D = #D ~ #D < #D ~ #B < #B ~ #O = #O ~ #O <= #O ~ #B && #B"
                + " ~ #B || #B ~ #A && #A ~ #A || #A ~ ! #A ~ #A IN (#A, #A) ~ #N NOT IN (#N, #O) ~ #A IN ()"
                + " ~ #A NOT IN () ~ sameTerm(#N, #N) ~ isIRI(#A) ~ isBlank(#A) ~ isLiteral(#A) ~ isNumeric(#A)"
                + " ~ CONTAINS(#S, #S) ~ STRSTARTS(#S, #S) ~ STRENDS(#S, #S) ~ LANGMATCHES(LANG(#S), 'EN')"
                + " ~ LANGMATCHES(LANG(#S), '*') ~ REGEX(#S, '^a.*[bc]$') ~ REGEX(#S, 'b$', 'i') ~ REGEX(#S, '\\\\d')"
                + " ~ REGEX(#S, '^b', 'm') ~ REGEX(#S, 'a..b', 's') ~ REGEX(#S, '(.)\\\\1') ~ REGEX(#S, 'a(?!b)')"
                + " ~ REGEX(#S, '\\\\p{Lu}') ~ REGEX(#S, '^\\\\p{Alpha}+$') ~ REGEX(#S, '\\\\Q.\\\\E')"
                + " ~ REGEX(#S, '[^\\\\w\\\\-&&[^ ]]') ~ xsd:boolean(#A) ~ BOUND(?unbound)");
        forms('M', "#M + #D ~ #D + #M ~ #M - #D ~ xsd:date(#M) ~ xsd:dateTime(#M) ~ xsd:time(#M) ~ xsd:gYear(#M)"
                + " ~ xsd:gYearMonth(#M) ~ xsd:gMonthDay(#M) ~ xsd:gMonth(#M) ~ xsd:gDay(#M) ~ xsd:date(#S)"
                + " ~ xsd:dateTime(#S) ~ STRDT(#S, xsd:date)");
        forms('D', "#M - #M ~ #D + #D ~ #D - #D ~ #D * #N ~ #D / #N ~ TIMEZONE(#M) ~ xsd:duration(#A)"
                + " ~ xsd:dayTimeDuration(#D) ~ xsd:yearMonthDuration(#D)");
        forms('O', "DATATYPE(#A) ~ IRI(#S) ~ IRI(#O) ~ STRDT(#S, #O) ~ IF(#A, #A, #A) ~ COALESCE(#O, #A)");
    }

    private final Random random;

    RandomExpressions(long seed) {
        random = new Random(seed);
    }

    private static void leaves(char sort, String all) {
        LEAVES.put(sort, Arrays.asList(all.replaceAll("'\\^(\\w)", "'^^xsd:$1").split(" ~ ")));
    }

    private static void forms(char sort, String all) {
        FORMS.put(sort, Arrays.asList(all.split(" ~ ")));
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static NodeValue evaluate(String text) {
        try {
            return ExprUtils.eval(ExprUtils.parse(text));
        } catch (ExprEvalException undefined) {
            return null;
        }
    }

    /** With at least one operator. */
    Sample next() {
        return compound("NNNSSBBBMDO".charAt(random.nextInt(11)), 1 + random.nextInt(3));
    }

    /** One operand in ten is of any sort. */
    private Sample operand(char wanted, int depth) {
        char sort = wanted == 'A' || random.nextInt(10) == 0 ? SORTS.charAt(random.nextInt(SORTS.length())) : wanted;
        if (depth > 0 && random.nextBoolean()) {
            Sample part = compound(sort, depth);
            if (!part.maySpellOtherwise && (part.value != null || random.nextInt(4) == 0)) {
                return new Sample("(" + part.text + ")", part.value, false);
            }
        }
        String leaf = pick(LEAVES.get(sort));
        return new Sample(leaf, evaluate(leaf), false);
    }

    private Sample compound(char sort, int depth) {
        while (true) {
            String form = pick(FORMS.get(sort));
            String[] pieces = form.split("#");
            StringBuilder text = new StringBuilder(pieces[0]);
            List<NodeValue> operands = new ArrayList<>();
            for (String piece : Arrays.asList(pieces).subList(1, pieces.length)) {
                Sample operand = operand(piece.charAt(0), depth - 1);
                operands.add(operand.value);
                text.append(operand.text).append(piece.substring(1));
            }
            try {
                if (!Departures.include(form, operands)) {
                    NodeValue value = evaluate(text.toString());
                    return new Sample(text.toString(), value, Departures.maySpellOtherwise(value, operands));
                }
            } catch (ArithmeticException | IllegalStateException | NumberFormatException | Node.NotLiteral expected) {
                // Jena ends the whole query where it divides by 0.0, cannot spell a duration, or meets an IRI.
            }
        }
    }
}
