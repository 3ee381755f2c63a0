package org.pincer;

import java.util.Collection;
import org.semanticweb.owlapi.model.HasFiller;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAnnotation;
import org.semanticweb.owlapi.model.OWLAnnotationProperty;
import org.semanticweb.owlapi.model.OWLAnonymousIndividual;
import org.semanticweb.owlapi.model.OWLCardinalityRestriction;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataAllValuesFrom;
import org.semanticweb.owlapi.model.OWLDataComplementOf;
import org.semanticweb.owlapi.model.OWLDataExactCardinality;
import org.semanticweb.owlapi.model.OWLDataHasValue;
import org.semanticweb.owlapi.model.OWLDataIntersectionOf;
import org.semanticweb.owlapi.model.OWLDataMaxCardinality;
import org.semanticweb.owlapi.model.OWLDataMinCardinality;
import org.semanticweb.owlapi.model.OWLDataOneOf;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLDataSomeValuesFrom;
import org.semanticweb.owlapi.model.OWLDataUnionOf;
import org.semanticweb.owlapi.model.OWLDatatype;
import org.semanticweb.owlapi.model.OWLDatatypeRestriction;
import org.semanticweb.owlapi.model.OWLFacetRestriction;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectAllValuesFrom;
import org.semanticweb.owlapi.model.OWLObjectComplementOf;
import org.semanticweb.owlapi.model.OWLObjectExactCardinality;
import org.semanticweb.owlapi.model.OWLObjectHasSelf;
import org.semanticweb.owlapi.model.OWLObjectHasValue;
import org.semanticweb.owlapi.model.OWLObjectIntersectionOf;
import org.semanticweb.owlapi.model.OWLObjectInverseOf;
import org.semanticweb.owlapi.model.OWLObjectMaxCardinality;
import org.semanticweb.owlapi.model.OWLObjectMinCardinality;
import org.semanticweb.owlapi.model.OWLObjectOneOf;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLObjectSomeValuesFrom;
import org.semanticweb.owlapi.model.OWLObjectUnionOf;
import org.semanticweb.owlapi.model.OWLObjectVisitor;
import org.semanticweb.owlapi.model.OWLOntology;

/**
 * Writes expressions and their leaves, for {@code decode/expressions.rs}.
 *
 * <p>A visitor needs no casts to interfaces, which are slow on the OWL API's classes. Getters whose erased type differs
 * between versions of the OWL API are called through {@link HasFiller} and its kin.
 */
abstract class TermEncoder implements OWLObjectVisitor {
    private enum ClassTag {
        AND, OR, NOT, ONE_OF, SOME, ALL, HAS_VALUE, HAS_SELF, MIN, MAX, EXACT,
        DATA_SOME, DATA_ALL, DATA_HAS_VALUE, DATA_MIN, DATA_MAX, DATA_EXACT
    }

    private enum RangeTag { AND, OR, NOT, ONE_OF, RESTRICTION }

    private static final int UNNAMED = -1;

    final Request request;
    final Names names;

    TermEncoder(Request request, Names names) {
        this.request = request;
        this.names = names;
    }

    final void write(OWLObject object) {
        object.accept(this);
    }

    final void list(Collection<? extends OWLObject> items) {
        request.word(items.size());
        for (OWLObject item : items) {
            item.accept(this);
        }
    }

    private void tag(Enum<?> tag) {
        request.word(~tag.ordinal());
    }

    private void restriction(ClassTag tag, OWLObject property, HasFiller<?> restriction) {
        tag(tag);
        property.accept(this);
        restriction.getFiller().accept(this);
    }

    private void cardinality(ClassTag tag, OWLObject property, OWLCardinalityRestriction<?> restriction) {
        HasFiller<?> hasFiller = restriction;
        tag(tag);
        request.word(restriction.getCardinality());
        property.accept(this);
        hasFiller.getFiller().accept(this);
    }

    private static IllegalArgumentException noTerm(OWLObject object) {
        return new IllegalArgumentException("not part of a logical axiom: " + object);
    }

    @Override
    public void visit(OWLClass named) {
        request.word(names.classes.number(named));
    }

    @Override
    public void visit(OWLObjectIntersectionOf expression) {
        tag(ClassTag.AND);
        list(expression.getOperandsAsList());
    }

    @Override
    public void visit(OWLObjectUnionOf expression) {
        tag(ClassTag.OR);
        list(expression.getOperandsAsList());
    }

    @Override
    public void visit(OWLObjectComplementOf expression) {
        tag(ClassTag.NOT);
        write(expression.getOperand());
    }

    @Override
    public void visit(OWLObjectOneOf expression) {
        tag(ClassTag.ONE_OF);
        list(expression.getIndividuals());
    }

    @Override
    public void visit(OWLObjectSomeValuesFrom expression) {
        restriction(ClassTag.SOME, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLObjectAllValuesFrom expression) {
        restriction(ClassTag.ALL, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLObjectHasValue expression) {
        restriction(ClassTag.HAS_VALUE, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLObjectHasSelf expression) {
        tag(ClassTag.HAS_SELF);
        write(expression.getProperty());
    }

    @Override
    public void visit(OWLObjectMinCardinality expression) {
        cardinality(ClassTag.MIN, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLObjectMaxCardinality expression) {
        cardinality(ClassTag.MAX, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLObjectExactCardinality expression) {
        cardinality(ClassTag.EXACT, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLDataSomeValuesFrom expression) {
        restriction(ClassTag.DATA_SOME, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLDataAllValuesFrom expression) {
        restriction(ClassTag.DATA_ALL, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLDataHasValue expression) {
        restriction(ClassTag.DATA_HAS_VALUE, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLDataMinCardinality expression) {
        cardinality(ClassTag.DATA_MIN, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLDataMaxCardinality expression) {
        cardinality(ClassTag.DATA_MAX, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLDataExactCardinality expression) {
        cardinality(ClassTag.DATA_EXACT, expression.getProperty(), expression);
    }

    @Override
    public void visit(OWLDatatype datatype) {
        request.word(names.datatypes.number(datatype));
    }

    @Override
    public void visit(OWLDataIntersectionOf range) {
        tag(RangeTag.AND);
        list(range.getOperands());
    }

    @Override
    public void visit(OWLDataUnionOf range) {
        tag(RangeTag.OR);
        list(range.getOperands());
    }

    @Override
    public void visit(OWLDataComplementOf range) {
        tag(RangeTag.NOT);
        write(range.getDataRange());
    }

    @Override
    public void visit(OWLDataOneOf range) {
        tag(RangeTag.ONE_OF);
        list(range.getValues());
    }

    @Override
    public void visit(OWLDatatypeRestriction range) {
        tag(RangeTag.RESTRICTION);
        write(range.getDatatype());
        list(range.getFacetRestrictions());
    }

    @Override
    public void visit(OWLFacetRestriction facet) {
        write(facet.getFacet().getIRI());
        write(facet.getFacetValue());
    }

    @Override
    public void visit(OWLLiteral literal) {
        String text = literal.getLiteral();
        boolean isPlain = literal.hasLang() || literal.isRDFPlainLiteral();
        request.word(isPlain ? UNNAMED : names.datatypes.number(literal.getDatatype()));
        request.string(text);
        if (isPlain) {
            request.string(literal.getLang());
            if (!literal.hasLang()) {
                names.plainStrings.add(text);
            }
        }
    }

    @Override
    public void visit(OWLObjectProperty property) {
        request.word(2 * names.objectProperties.number(property));
    }

    @Override
    public void visit(OWLObjectInverseOf inverse) {
        request.word(Names.role(names.objectProperties.number(inverse.getNamedProperty()), inverse));
    }

    @Override
    public void visit(OWLDataProperty property) {
        request.word(names.dataProperties.number(property));
    }

    @Override
    public void visit(OWLNamedIndividual individual) {
        request.word(names.individuals.number(individual));
    }

    @Override
    public void visit(OWLAnonymousIndividual individual) {
        request.word(UNNAMED);
        request.string(individual.getID().getID());
    }

    @Override
    public void visit(IRI iri) {
        request.string(iri.toString());
    }

    @Override
    public void visit(OWLAnnotationProperty property) {
        throw noTerm(property);
    }

    @Override
    public void visit(OWLAnnotation annotation) {
        throw noTerm(annotation);
    }

    @Override
    public void visit(OWLOntology ontology) {
        throw noTerm(ontology);
    }
}
