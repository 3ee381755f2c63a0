package org.pincer;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.pincer.Examples.FACTORY;
import static org.pincer.Examples.axiom;
import static org.pincer.Examples.axioms;
import static org.pincer.Examples.named;
import static org.pincer.Examples.reasoner;
import static org.pincer.Examples.role;
import static org.pincer.Examples.show;

import java.util.Collections;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.Test;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLClassExpression;

/** Every constructor arrives with its meaning: each axiom is held against the same thing said in other words. */
public class EncodingTest {
    private static final String SOME_R = "ObjectSomeValuesFrom(:r owl:Thing)";
    private static final String ONE = " \"1\"^^xsd:integer";
    private static final String TWO = " \"2\"^^xsd:integer";

    private static void follows(String premises, String conclusion) {
        assertTrue(premises + " entails " + conclusion, reasoner(premises).isEntailed(axioms(conclusion)));
        assertFalse(conclusion + " is no tautology", reasoner("").isEntailed(axioms(conclusion)));
    }

    private static void same(String first, String second) {
        follows(first, second);
        follows(second, first);
    }

    private static void sameClass(String first, String second) {
        same("EquivalentClasses(:X " + first + ")", "EquivalentClasses(:X " + second + ")");
    }

    private static void sameRange(String first, String second) {
        same("DataPropertyRange(:d " + first + ")", "DataPropertyRange(:d " + second + ")");
    }

    private static String not(String expression) {
        return "ObjectComplementOf(" + expression + ")";
    }

    @Test
    public void classExpressions() {
        same("SubClassOf(:A ObjectIntersectionOf(:B :C))", "SubClassOf(:A :B) SubClassOf(:A :C)");
        same("SubClassOf(ObjectUnionOf(:B :C) :A)", "SubClassOf(:B :A) SubClassOf(:C :A)");
        same("SubClassOf(ObjectOneOf(:a :b) :A)", "ClassAssertion(:A :a) ClassAssertion(:A :b)");
        sameClass("ObjectAllValuesFrom(:r :A)", not("ObjectSomeValuesFrom(:r " + not(":A") + ")"));
        sameClass("ObjectHasValue(:r :a)", "ObjectSomeValuesFrom(:r ObjectOneOf(:a))");
        sameClass("ObjectMinCardinality(1 :r :A)", "ObjectSomeValuesFrom(:r :A)");
        sameClass("ObjectMaxCardinality(2 :r)", not("ObjectMinCardinality(3 :r)"));
        sameClass("ObjectExactCardinality(1 :r)", "ObjectIntersectionOf(ObjectMaxCardinality(1 :r) " + SOME_R + ")");
        same("ClassAssertion(ObjectHasSelf(:r) :a)", "ObjectPropertyAssertion(:r :a :a)");
    }

    @Test
    public void dataRestrictionsAndRanges() {
        String some = "DataSomeValuesFrom(:d xsd:int)";
        sameClass("DataAllValuesFrom(:d DataComplementOf(xsd:int))", not(some));
        sameClass("DataHasValue(:d" + ONE + ")", "DataSomeValuesFrom(:d DataOneOf(" + ONE + "))");
        sameClass("DataMinCardinality(1 :d xsd:int)", some);
        sameClass("DataMaxCardinality(2 :d)", not("DataMinCardinality(3 :d)"));
        sameClass("DataExactCardinality(1 :d xsd:int)",
                "ObjectIntersectionOf(DataMaxCardinality(1 :d xsd:int) " + some + ")");
        sameRange("DataUnionOf(xsd:negativeInteger xsd:nonNegativeInteger)", "xsd:integer");
        sameRange("DataIntersectionOf(xsd:byte xsd:int)", "xsd:byte");
        sameRange("DatatypeRestriction(xsd:integer xsd:minInclusive" + ONE + " xsd:maxInclusive" + TWO + ")",
                "DataOneOf(" + ONE + TWO + ")");
        follows("DatatypeDefinition(:small xsd:byte) DataPropertyRange(:d :small)", "DataPropertyRange(:d xsd:int)");
    }

    @Test
    public void literalsKeepTheirValues() {
        String functional =
                "FunctionalDataProperty(:d) DataPropertyAssertion(:d :a %s) DataPropertyAssertion(:d :a %s)";
        String[][] equal = {
            {"\"a@b\"", "\"a@b\"^^xsd:string"}, {"\"a\"@EN", "\"a@en\"^^rdf:PlainLiteral"},
            {ONE, "\"1.0\"^^xsd:decimal"},
        };
        String[][] distinct = {
            {"\"a\"", "\"a\"@en"}, {"\"🦀\"", "\"🦞\""}, {ONE, "\"1\"^^xsd:double"}, {"\"a@en\"^^xsd:string", "\"a\"@en"},
        };
        for (String[] pair : equal) {
            assertTrue(pair[0], reasoner(String.format(functional, pair[0], pair[1])).isConsistent());
        }
        for (String[] pair : distinct) {
            assertFalse(pair[0], reasoner(String.format(functional, pair[0], pair[1])).isConsistent());
        }
    }

    @Test
    public void classAxioms() {
        same("EquivalentClasses(:A :B)", "SubClassOf(:A :B) SubClassOf(:B :A)");
        same("DisjointClasses(:A :B)", "SubClassOf(:A " + not(":B") + ")");
        same("DisjointUnion(:A :B :C)", "DisjointClasses(:B :C) EquivalentClasses(:A ObjectUnionOf(:B :C))");
    }

    @Test
    public void objectPropertyAxioms() {
        follows("SubObjectPropertyOf(:r :s) ObjectPropertyAssertion(:r :a :b)", "ObjectPropertyAssertion(:s :a :b)");
        follows("SubObjectPropertyOf(ObjectPropertyChain(:s :r) :t) ObjectPropertyAssertion(:s :a :b)"
                + " ObjectPropertyAssertion(:r :b :c)", "ObjectPropertyAssertion(:t :a :c)");
        same("EquivalentObjectProperties(:r :s)", "SubObjectPropertyOf(:r :s) SubObjectPropertyOf(:s :r)");
        follows("DisjointObjectProperties(:r :s) ObjectPropertyAssertion(:r :a :b)",
                "NegativeObjectPropertyAssertion(:s :a :b)");
        same("InverseObjectProperties(:r :s)", "EquivalentObjectProperties(:r ObjectInverseOf(:s))");
        same("ObjectPropertyDomain(:r :A)", "SubClassOf(" + SOME_R + " :A)");
        same("ObjectPropertyRange(:r :A)", "ObjectPropertyDomain(ObjectInverseOf(:r) :A)");
        same("FunctionalObjectProperty(:r)", "SubClassOf(owl:Thing ObjectMaxCardinality(1 :r))");
        same("InverseFunctionalObjectProperty(:r)", "FunctionalObjectProperty(ObjectInverseOf(:r))");
        same("ReflexiveObjectProperty(:r)", "SubClassOf(owl:Thing ObjectHasSelf(:r))");
        same("IrreflexiveObjectProperty(:r)", "SubClassOf(ObjectHasSelf(:r) owl:Nothing)");
        same("SymmetricObjectProperty(:r)", "SubObjectPropertyOf(:r ObjectInverseOf(:r))");
        same("AsymmetricObjectProperty(:r)", "DisjointObjectProperties(:r ObjectInverseOf(:r))");
        same("TransitiveObjectProperty(:r)", "SubObjectPropertyOf(ObjectPropertyChain(:r :r) :r)");
    }

    @Test
    public void dataPropertyAxioms() {
        String asserted = " DataPropertyAssertion(:d :a" + ONE + ")";
        follows("SubDataPropertyOf(:d :e)" + asserted, "DataPropertyAssertion(:e :a" + ONE + ")");
        same("EquivalentDataProperties(:d :e)", "SubDataPropertyOf(:d :e) SubDataPropertyOf(:e :d)");
        follows("DisjointDataProperties(:d :e)" + asserted, "NegativeDataPropertyAssertion(:e :a" + ONE + ")");
        same("DataPropertyDomain(:d :A)", "SubClassOf(DataMinCardinality(1 :d) :A)");
        same("DataPropertyRange(:d xsd:int)", "SubClassOf(owl:Thing DataAllValuesFrom(:d xsd:int))");
        same("FunctionalDataProperty(:d)", "SubClassOf(owl:Thing DataMaxCardinality(1 :d))");
        follows("HasKey(owl:Thing (:r) (:d)) ObjectPropertyAssertion(:r :a :c) ObjectPropertyAssertion(:r :b :c)"
                + asserted + asserted.replace(":a", ":b"), "SameIndividual(:a :b)");
    }

    @Test
    public void aKeyHasExactlyItsOwnProperties() {
        follows("HasKey(ObjectSomeValuesFrom(:s :A) (ObjectInverseOf(:r)) ())"
                + " SubClassOf(:B ObjectSomeValuesFrom(:s :A))"
                + " ClassAssertion(:B :a) ClassAssertion(:B :b) ObjectPropertyAssertion(:r :c :a)"
                + " ObjectPropertyAssertion(:r :c :b)", "SameIndividual(:a :b)");
    }

    @Test
    public void assertions() {
        same("SameIndividual(:a :b)", "ClassAssertion(ObjectOneOf(:a) :b)");
        same("DifferentIndividuals(:a :b)", "ClassAssertion(" + not("ObjectOneOf(:a)") + " :b)");
        same("ObjectPropertyAssertion(:r :a :b)", "ClassAssertion(ObjectHasValue(:r :b) :a)");
        same("NegativeObjectPropertyAssertion(:r :a :b)", "ClassAssertion(" + not("ObjectHasValue(:r :b)") + " :a)");
        same("DataPropertyAssertion(:d :a" + ONE + ")", "ClassAssertion(DataHasValue(:d" + ONE + ") :a)");
        same("NegativeDataPropertyAssertion(:d :a" + ONE + ")",
                "ClassAssertion(" + not("DataHasValue(:d" + ONE + ")") + " :a)");
        same("ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:A _:x)",
                "ClassAssertion(ObjectSomeValuesFrom(:r :A) :a)");
    }

    @Test
    public void rules() {
        String rule = ("DLSafeRule(Body(ClassAtom(:A ?x) ObjectPropertyAtom(:r ?x ?y) DifferentIndividualsAtom(?y :a)"
                + " DataPropertyAtom(:d ?y ?v) DataRangeAtom(xsd:int ?v)"
                + " BuiltInAtom(<http://www.w3.org/2003/11/swrlb#lessThan> ?v" + TWO + "))"
                + " Head(SameIndividualAtom(?y :c)))").replaceAll("\\?(.)", "Variable(:$1)");
        String facts = " ClassAssertion(:A :a) ObjectPropertyAssertion(:r :a :b) DifferentIndividuals(:a :b)";
        follows(rule + facts + " DataPropertyAssertion(:d :b" + ONE + ")", "SameIndividual(:b :c)");
        assertFalse(reasoner(rule + facts + " DataPropertyAssertion(:d :b" + TWO + ")")
                .isEntailed(axiom("SameIndividual(:b :c)")));
    }

    @Test
    public void annotationsSayNothing() {
        String annotations = "Declaration(AnnotationProperty(:note)) AnnotationAssertion(:note :A \"x\")"
                + " SubAnnotationPropertyOf(:note rdfs:comment) AnnotationPropertyDomain(:note :A)"
                + " AnnotationPropertyRange(:note :A)";
        assertEquals("Nothing", show(reasoner(annotations).getSubClasses(FACTORY.getOWLThing(), false)));
        assertTrue(reasoner("").isEntailed(axioms(annotations)));
    }

    @Test
    public void deepNestingGivesAnAnswerOrAClearLimit() throws InterruptedException, ExecutionException {
        PincerReasoner reasoner = reasoner("SubClassOf(:A owl:Nothing)");
        OWLClassExpression deep = Stream.<OWLClassExpression>iterate(named("A"),
                inner -> FACTORY.getOWLObjectSomeValuesFrom(role("r"), inner)).skip(10_000).findFirst().get();
        FutureTask<Boolean> cramped = new FutureTask<>(() -> reasoner.isSatisfiable(deep));
        new Thread(null, cramped, "cramped", 200 << 10).start();
        String message = assertThrows(ExecutionException.class, cramped::get).getCause().getMessage();
        assertTrue(message, message.contains("-Xss"));

        FutureTask<Boolean> roomy = new FutureTask<>(() -> reasoner.isSatisfiable(deep));
        new Thread(null, roomy, "roomy", 64 << 20).start();
        assertFalse(roomy.get());
    }

    @Test
    public void namesOfAnyShapeAndNumberStayApart() {
        StringBuilder axioms = new StringBuilder("SubClassOf(<Entailment17> <urn:x:é🦀>) SubClassOf(<urn:x:é🦀> :C0)");
        int count = 10_000;
        for (int index = 0; index < count; index++) {
            axioms.append(" SubClassOf(:C").append(index).append(" <http://example.org/").append(index).append("/>)");
        }
        PincerReasoner reasoner = reasoner(axioms.toString());
        for (int index = 0; index < count; index++) {
            assertEquals(Collections.singleton(FACTORY.getOWLClass(IRI.create("http://example.org/" + index + "/"))),
                    reasoner.getSuperClasses(named("C" + index), true).getFlattened());
        }
        assertEquals(3, reasoner.getSubClasses(named("C0"), false).getNodes().size());
    }
}
