package org.pincer;

import static org.pincer.Examples.expression;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.semanticweb.owlapi.model.OWLClassExpression;

/** Seeded axioms over a small signature. Any set of them is in OWL 2 DL, since only :t is ever non-simple. */
final class RandomAxioms {
    static final String DECLARATIONS = declare("Class", "A B C D E") + declare("ObjectProperty", "r s t")
            + declare("DataProperty", "d e") + declare("NamedIndividual", "a b c");

    /** In a template, %C is a class expression, %N a class, %R a property, %S a simple one, and so on. */
    private static final Map<Character, String[]> TEMPLATES = new HashMap<>();

    static {
        define('N', ":A | :B | :C | :D | :E");
        define('S', ":r | :s | :r | :s | ObjectInverseOf(:r) | ObjectInverseOf(:s)");
        define('R', "%S | %S | :t");
        define('D', ":d | :e");
        define('I', ":a | :b | :c");
        define('K', "1 | 1 | 2");
        define('L', "\"1\"^^xsd:integer | \"2\"^^xsd:integer | \"7\"^^xsd:integer | \"x\"^^xsd:string");
        define('G', "xsd:integer | xsd:string | DataOneOf(%L %L) | DataComplementOf(xsd:integer)"
                + " | DatatypeRestriction(xsd:integer xsd:minInclusive \"2\"^^xsd:integer)");
        define('C', "%N | %N | %N | %X | %X");
        define('X', "ObjectIntersectionOf(%N %X) | ObjectUnionOf(%N %X) | ObjectUnionOf(:A :B) | ObjectComplementOf(%C)"
                + " | ObjectSomeValuesFrom(%R %C) | ObjectSomeValuesFrom(%R %N) | ObjectAllValuesFrom(%R %C)"
                + " | ObjectOneOf(%I %I) | ObjectHasValue(%R %I) | ObjectHasSelf(%S) | ObjectMinCardinality(%K %S %N)"
                + " | ObjectMaxCardinality(%K %S %N) | ObjectExactCardinality(%K %S) | DataSomeValuesFrom(%D %G)"
                + " | DataAllValuesFrom(%D %G) | DataHasValue(%D %L) | DataMaxCardinality(%K %D)");
        define('A', "SubClassOf(%N %C) | SubClassOf(%N %X) | EquivalentClasses(%N %X) | SubClassOf(%X %N)"
                + " | %B | %B | %P | %P");
        define('B', "ClassAssertion(%C %I) | ClassAssertion(%N %I) | ObjectPropertyAssertion(%R %I %I)"
                + " | ObjectPropertyAssertion(%R %I %I) | DataPropertyAssertion(%D %I %L) | SameIndividual(:a :b)"
                + " | DifferentIndividuals(:b :c) | NegativeObjectPropertyAssertion(%S %I %I) | DisjointClasses(%N %X)"
                + " | DisjointClasses(:A :B) | DisjointUnion(:C :D :E) | HasKey(%N () (%D)) | HasKey(%C (%S) ())"
                + " | DataPropertyAssertion(%D %I %L) | NegativeDataPropertyAssertion(%D %I %L)");
        define('P', "SubObjectPropertyOf(%S %R) | SubObjectPropertyOf(:r :s) | InverseObjectProperties(:r :s)"
                + " | ObjectPropertyDomain(%R %C) | ObjectPropertyRange(%R %C) | FunctionalObjectProperty(%S)"
                + " | TransitiveObjectProperty(:t) | SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)"
                + " | SymmetricObjectProperty(%S) | AsymmetricObjectProperty(%S) | DisjointObjectProperties(:r :s)"
                + " | ReflexiveObjectProperty(%S) | IrreflexiveObjectProperty(%S) | SubDataPropertyOf(:d :e)"
                + " | DisjointDataProperties(:d :e) | FunctionalDataProperty(%D) | DataPropertyDomain(%D %C)"
                + " | DataPropertyRange(%D %G) | SubObjectPropertyOf(ObjectPropertyChain(:t %S) :t)");
        define('V', "Variable(:x) | Variable(:y) | Variable(:x) | Variable(:y) | %I");
        define('T', "ClassAtom(%N %V) | ClassAtom(%N %V) | ObjectPropertyAtom(%S %V %V) | ObjectPropertyAtom(%S %V %V)"
                + " | DifferentIndividualsAtom(Variable(:x) Variable(:y)) | SameIndividualAtom(%V %V)");
        define('J', "ObjectPropertyAtom(%S Variable(:x) Variable(:y))"
                + " | ObjectPropertyAtom(%S Variable(:x) Variable(:y)) %T"
                + " | ObjectPropertyAtom(%S Variable(:x) Variable(:z)) ObjectPropertyAtom(%S Variable(:z) Variable(:y))"
                + " | ClassAtom(%N Variable(:x)) ClassAtom(%N Variable(:y))");
        define('F', "DLSafeRule(Body(%J) Head(%T)) | ObjectPropertyAssertion(%S %I %I) | %B | %A");
    }

    private final Random random;

    RandomAxioms(long seed) {
        // The first numbers of neighbouring seeds are alike.
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    private static void define(char symbol, String choices) {
        TEMPLATES.put(symbol, choices.split(" \\| "));
    }

    private static String declare(String kind, String names) {
        return names.replaceAll("\\w+", "Declaration(" + kind + "(:$0))") + "\n";
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    List<String> axioms(int count) {
        return Stream.generate(() -> expand('A')).limit(count).collect(Collectors.toList());
    }

    List<String> factsAndRules(int count) {
        return Stream.generate(() -> expand('F')).limit(count).collect(Collectors.toList());
    }

    List<OWLClassExpression> expressions(int count) {
        return Stream.generate(() -> expression(expand('X'))).limit(count).collect(Collectors.toList());
    }

    private String expand(char symbol) {
        String[] choices = TEMPLATES.get(symbol);
        String[] pieces = choices[below(choices.length)].split("%");
        StringBuilder text = new StringBuilder(pieces[0]);
        for (int index = 1; index < pieces.length; index++) {
            text.append(expand(pieces[index].charAt(0))).append(pieces[index].substring(1));
        }
        return text.toString();
    }
}
