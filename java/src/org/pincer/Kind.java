package org.pincer;

import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.impl.DefaultNode;
import org.semanticweb.owlapi.reasoner.impl.DefaultNodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLClassNode;
import org.semanticweb.owlapi.reasoner.impl.OWLClassNodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLDataPropertyNode;
import org.semanticweb.owlapi.reasoner.impl.OWLDataPropertyNodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLNamedIndividualNode;
import org.semanticweb.owlapi.reasoner.impl.OWLNamedIndividualNodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLObjectPropertyNode;
import org.semanticweb.owlapi.reasoner.impl.OWLObjectPropertyNodeSet;

/** A kind of thing that answers group into nodes. Nodes are made anew for each answer, since callers edit them. */
abstract class Kind<E extends OWLObject> {
    static final Kind<OWLClass> CLASS = new Kind<OWLClass>(
            Question.CLASS_HIERARCHY, Question.EQUIVALENT_CLASSES, Question.SUPERCLASSES, Question.SUBCLASSES) {
        @Override
        OWLClass member(Names names, int number) {
            return names.classes.get(number);
        }

        @Override
        int find(Names names, OWLObject member) {
            return member instanceof OWLClass ? names.classes.find((OWLClass) member) : NameTable.UNKNOWN;
        }

        @Override
        DefaultNode<OWLClass> emptyNode() {
            return new OWLClassNode();
        }

        @Override
        DefaultNodeSet<OWLClass> emptyNodeSet() {
            return new OWLClassNodeSet();
        }
    };

    /** Property {@code n} has the number {@code 2n}, and its inverse {@code 2n + 1}. */
    static final Kind<OWLObjectPropertyExpression> OBJECT_PROPERTY = new Kind<OWLObjectPropertyExpression>(
            Question.OBJECT_PROPERTY_HIERARCHY, Question.EQUIVALENT_OBJECT_PROPERTIES,
            Question.SUPER_OBJECT_PROPERTIES, Question.SUB_OBJECT_PROPERTIES) {
        @Override
        OWLObjectPropertyExpression member(Names names, int number) {
            OWLObjectPropertyExpression property = names.objectProperties.get(number / 2);
            return number % 2 == 0 ? property : property.getInverseProperty();
        }

        @Override
        int find(Names names, OWLObject member) {
            OWLObjectPropertyExpression role = (OWLObjectPropertyExpression) member;
            return Names.role(names.objectProperties.find(role.getNamedProperty()), role);
        }

        @Override
        DefaultNode<OWLObjectPropertyExpression> emptyNode() {
            return new OWLObjectPropertyNode();
        }

        @Override
        DefaultNodeSet<OWLObjectPropertyExpression> emptyNodeSet() {
            return new OWLObjectPropertyNodeSet();
        }
    };

    static final Kind<OWLDataProperty> DATA_PROPERTY = new Kind<OWLDataProperty>(
            Question.DATA_PROPERTY_HIERARCHY, Question.EQUIVALENT_DATA_PROPERTIES,
            Question.SUPER_DATA_PROPERTIES, Question.SUB_DATA_PROPERTIES) {
        @Override
        OWLDataProperty member(Names names, int number) {
            return names.dataProperties.get(number);
        }

        @Override
        int find(Names names, OWLObject member) {
            return names.dataProperties.find((OWLDataProperty) member);
        }

        @Override
        DefaultNode<OWLDataProperty> emptyNode() {
            return new OWLDataPropertyNode();
        }

        @Override
        DefaultNodeSet<OWLDataProperty> emptyNodeSet() {
            return new OWLDataPropertyNodeSet();
        }
    };

    /** Individuals have no hierarchy. */
    static final Kind<OWLNamedIndividual> INDIVIDUAL = new Kind<OWLNamedIndividual>(null, null, null, null) {
        @Override
        OWLNamedIndividual member(Names names, int number) {
            return names.individuals.get(number);
        }

        @Override
        int find(Names names, OWLObject member) {
            return names.individuals.find((OWLNamedIndividual) member);
        }

        @Override
        DefaultNode<OWLNamedIndividual> emptyNode() {
            return new OWLNamedIndividualNode();
        }

        @Override
        DefaultNodeSet<OWLNamedIndividual> emptyNodeSet() {
            return new OWLNamedIndividualNodeSet();
        }
    };

    final Question hierarchy;
    final Question equivalents;
    final Question above;
    final Question below;

    Kind(Question hierarchy, Question equivalents, Question above, Question below) {
        this.hierarchy = hierarchy;
        this.equivalents = equivalents;
        this.above = above;
        this.below = below;
    }

    abstract E member(Names names, int number);

    /** The number of a member; negative if it has none. */
    abstract int find(Names names, OWLObject member);

    abstract DefaultNode<E> emptyNode();

    abstract DefaultNodeSet<E> emptyNodeSet();

    /** The node whose members are the list that starts at {@code words[list]}. */
    final Node<E> node(Names names, int[] words, int list) {
        DefaultNode<E> node = emptyNode();
        for (int position = list + 1; position <= list + words[list]; position++) {
            node.add(member(names, words[position]));
        }
        return node;
    }
}
