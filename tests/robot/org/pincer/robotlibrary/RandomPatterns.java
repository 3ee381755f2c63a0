package org.pincer.robotlibrary;

import java.util.Random;

/** Queries over the names x0 to x3 and the properties p and q, with the variables a to d and n. */
final class RandomPatterns {
    private final Random random;

    RandomPatterns(Random random) {
        this.random = random;
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String variable() {
        return pick("?a", "?b", "?c", "?d");
    }

    private String name() {
        return ":x" + random.nextInt(4);
    }

    private String term() {
        return random.nextInt(6) == 0 ? name() : variable();
    }

    private String cell() {
        return random.nextInt(8) == 0 ? "UNDEF" : name();
    }

    String query() {
        return "SELECT " + pick("*", "DISTINCT ?a ?b", "?b ?c") + group(2) + pick("", "", "", values());
    }

    private String values() {
        return pick(" VALUES " + variable() + " { " + cell() + " " + cell() + " }",
                " VALUES (?a ?c) { (" + cell() + " " + cell() + ") (" + cell() + " " + cell() + ") }");
    }

    private String triple() {
        String path = pick(":p", ":q", ":p", ":q", "^:p", ":p/:q", "(:p|:q)", ":p+", "(:p/^:q)+", ":q/:p*");
        return " " + term() + " " + path + " " + term() + " .";
    }

    private String filter() {
        return " FILTER(" + pick(variable() + " != " + term(), "!BOUND(" + variable() + ")",
                variable() + " = " + term() + " || " + variable() + " IN (" + name() + ", " + name() + ")",
                "BOUND(" + variable() + ") && " + variable() + " != " + name()) + ")";
    }

    private String group(int depth) {
        StringBuilder group = new StringBuilder(" {");
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            group.append(element(depth));
        }
        // Jena loses rows where a group has nothing but filters.
        return group + (group.indexOf(" { FILTER") == 0 ? triple() : "") + " }";
    }

    private String element(int depth) {
        switch (random.nextInt(depth == 0 ? 6 : 14)) {
            case 0:
                return filter();
            case 1:
                return values();
            case 6:
            case 7:
                return " OPTIONAL" + group(depth - 1);
            case 8:
                return " MINUS" + group(depth - 1);
            case 9:
                return group(depth - 1) + pick("", " UNION" + group(depth - 1));
            case 10:
                return " FILTER " + pick("", "NOT ") + "EXISTS {" + triple() + pick("", triple(), filter()) + " }";
            case 11:
                return " { SELECT " + pick("?a ?b", "DISTINCT ?c") + group(depth - 1) + " }";
            case 12:
                return pick(" { SELECT ?a (COUNT(?b) AS ?n) {" + triple() + " ?a :p ?b } GROUP BY ?a }",
                        " { SELECT ?b" + group(depth - 1) + " ORDER BY DESC(?b) LIMIT 2 }");
            case 13:
                return " { ?a :p ?b BIND(" + pick("?b", "?c", name()) + " AS ?d) }";
            default:
                return triple();
        }
    }
}
