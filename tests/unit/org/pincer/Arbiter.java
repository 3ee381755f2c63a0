package org.pincer;

import static org.pincer.Examples.FACTORY;
import static org.pincer.Examples.dataProperty;
import static org.pincer.Examples.individual;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.semanticweb.owlapi.model.AddAxiom;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLIndividual;
import org.semanticweb.owlapi.model.OWLInverseObjectPropertiesAxiom;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyChange;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.model.OWLSubClassOfAxiom;
import org.semanticweb.owlapi.model.OWLSubClassOfAxiomShortCut;
import org.semanticweb.owlapi.model.OWLSubObjectPropertyOfAxiom;
import org.semanticweb.owlapi.model.RemoveAxiom;
import org.semanticweb.owlapi.reasoner.IndividualNodeSetPolicy;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.impl.DefaultNode;
import org.semanticweb.owlapi.reasoner.impl.DefaultNodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLNamedIndividualNodeSet;

/**
 * Answers each question from its definition, by asking HermiT only whether ontologies are consistent.
 *
 * <p>HermiT's other methods have faults: wrong types where nominals merge, missing property values, exceptions on
 * unused inverses. This settles who is right where they and Pincer disagree.
 */
final class Arbiter implements InvocationHandler {
    private static final OWLClass THING = FACTORY.getOWLThing();
    private static final OWLNamedIndividual SUBJECT = individual("freshSubject");
    private static final OWLNamedIndividual OBJECT = individual("freshObject");
    private static final OWLDataProperty FRESH = dataProperty("freshProperty");

    private final OWLOntology ontology;
    private final boolean groupsIndividuals;
    private final Map<List<OWLAxiom>, Boolean> known = new HashMap<>();
    private final Order<OWLClassExpression, OWLClass> classes;
    private final Order<OWLObjectPropertyExpression, OWLObjectPropertyExpression> roles;
    private final Order<OWLDataProperty, OWLDataProperty> dataProperties;
    private final Order<OWLNamedIndividual, OWLNamedIndividual> individuals;

    /** The named members {@code E} of a preorder on {@code T}. */
    private static final class Order<T, E extends OWLObject> {
        private final Kind<E> kind;
        private final Set<E> members;
        private final BiPredicate<T, T> order;

        Order(Kind<E> kind, Set<? extends E> members, BiPredicate<T, T> order) {
            this.kind = kind;
            this.members = new HashSet<>(members);
            this.order = order;
        }

        @SuppressWarnings("unchecked")
        boolean isBelow(Object sub, Object sup) {
            return sub.equals(sup) || order.test((T) sub, (T) sup);
        }

        Node<E> node(Object subject) {
            DefaultNode<E> node = kind.emptyNode();
            members.stream().filter(it -> isBelow(it, subject) && isBelow(subject, it)).forEach(node::add);
            return node;
        }

        NodeSet<E> nodes(Predicate<E> test) {
            DefaultNodeSet<E> nodes = kind.emptyNodeSet();
            members.stream().filter(test).forEach(member -> nodes.addNode(node(member)));
            return nodes;
        }

        boolean isStrictly(boolean above, Object first, Object second) {
            return above ? isStrictly(false, second, first) : isBelow(first, second) && !isBelow(second, first);
        }

        /** Those that pass the test; if direct, only the lowest of those above, or the highest of those below. */
        NodeSet<E> nearest(boolean above, boolean direct, Predicate<E> test) {
            return nodes(member -> test.test(member) && !(direct && members.stream()
                    .anyMatch(other -> test.test(other) && isStrictly(above, member, other))));
        }

        NodeSet<E> relatives(boolean above, Object subject, boolean direct) {
            return nearest(above, direct, member -> isStrictly(above, member, subject));
        }
    }

    private Arbiter(OWLOntology ontology, IndividualNodeSetPolicy policy) {
        this.ontology = ontology;
        groupsIndividuals = policy == IndividualNodeSetPolicy.BY_SAME_AS;
        classes = new Order<>(Kind.CLASS, ontology.getClassesInSignature(),
                (sub, sup) -> isEmpty(sub, sup.getObjectComplementOf()));
        roles = new Order<>(Kind.OBJECT_PROPERTY, ontology.getObjectPropertiesInSignature(),
                (sub, sup) -> isEmpty(reaches(sub), reaches(sup).getObjectComplementOf()));
        dataProperties = new Order<>(Kind.DATA_PROPERTY, ontology.getDataPropertiesInSignature(),
                (sub, sup) -> sup.isOWLTopDataProperty() || hasNoValue(sub, sup.isOWLBottomDataProperty()
                        ? FACTORY.getOWLSubDataPropertyOfAxiom(FRESH, sub)
                        : FACTORY.getOWLDisjointDataPropertiesAxiom(FRESH, sup)));
        individuals = new Order<>(Kind.INDIVIDUAL, ontology.getIndividualsInSignature(),
                (first, second) -> isA(first, FACTORY.getOWLObjectOneOf(second)));
        new ArrayList<>(roles.members).forEach(role -> roles.members.add(role.getInverseProperty()));
        Collections.addAll(classes.members, THING, FACTORY.getOWLNothing());
        Collections.addAll(roles.members, FACTORY.getOWLTopObjectProperty(), FACTORY.getOWLBottomObjectProperty());
        Collections.addAll(dataProperties.members, FACTORY.getOWLTopDataProperty(), FACTORY.getOWLBottomDataProperty());
    }

    static OWLReasoner of(OWLOntology ontology, IndividualNodeSetPolicy policy) {
        return (OWLReasoner) Proxy.newProxyInstance(
                OWLReasoner.class.getClassLoader(), new Class<?>[] {OWLReasoner.class}, new Arbiter(ontology, policy));
    }

    private boolean contradicts(OWLAxiom... axioms) {
        OWLOntologyManager manager = ontology.getOWLOntologyManager();
        return known.computeIfAbsent(Arrays.asList(axioms), extra -> {
            List<OWLOntologyChange> additions = extra.stream().filter(axiom -> !ontology.containsAxiom(axiom))
                    .map(axiom -> new AddAxiom(ontology, axiom)).collect(Collectors.toList());
            additions.forEach(manager::applyChange);
            OWLReasoner hermit = new org.semanticweb.HermiT.ReasonerFactory().createReasoner(ontology);
            boolean isConsistent = hermit.isConsistent();
            hermit.dispose();
            additions.forEach(addition -> manager.applyChange(new RemoveAxiom(ontology, addition.getAxiom())));
            return !isConsistent;
        });
    }

    private boolean isEmpty(OWLClassExpression first, OWLClassExpression second) {
        return contradicts(FACTORY.getOWLClassAssertionAxiom(first, SUBJECT),
                FACTORY.getOWLClassAssertionAxiom(second, SUBJECT));
    }

    private boolean isA(Object individual, OWLClassExpression type) {
        return contradicts(FACTORY.getOWLClassAssertionAxiom(type.getObjectComplementOf(), (OWLIndividual) individual));
    }

    private static OWLClassExpression reaches(Object role) {
        return FACTORY.getOWLObjectHasValue((OWLObjectPropertyExpression) role, OBJECT);
    }

    /** Whether no value of a property can be one of {@link #FRESH} under a condition. */
    private boolean hasNoValue(OWLDataProperty property, OWLAxiom condition) {
        return property.isOWLBottomDataProperty() || contradicts(condition,
                FACTORY.getOWLSubDataPropertyOfAxiom(FRESH, property),
                FACTORY.getOWLClassAssertionAxiom(FACTORY.getOWLDataMinCardinality(1, FRESH), SUBJECT));
    }

    private boolean areDisjoint(OWLDataProperty first, OWLDataProperty second) {
        return second.isOWLBottomDataProperty()
                || hasNoValue(first, FACTORY.getOWLSubDataPropertyOfAxiom(FRESH, second));
    }

    private NodeSet<OWLClass> above(OWLClassExpression subject, boolean direct) {
        return classes.nearest(true, direct, type -> classes.isBelow(subject, type));
    }

    private NodeSet<OWLNamedIndividual> individuals(Predicate<OWLNamedIndividual> test) {
        OWLNamedIndividualNodeSet byName = new OWLNamedIndividualNodeSet();
        individuals.members.stream().filter(test).forEach(byName::addEntity);
        return groupsIndividuals ? individuals.nodes(test) : byName;
    }

    private boolean entails(Object axiom) {
        if (axiom instanceof OWLSubClassOfAxiom) {
            OWLSubClassOfAxiom inclusion = (OWLSubClassOfAxiom) axiom;
            return classes.isBelow(inclusion.getSubClass(), inclusion.getSuperClass());
        } else if (axiom instanceof OWLSubClassOfAxiomShortCut) {
            return entails(((OWLSubClassOfAxiomShortCut) axiom).asOWLSubClassOfAxiom());
        } else if (axiom instanceof OWLSubObjectPropertyOfAxiom) {
            OWLSubObjectPropertyOfAxiom inclusion = (OWLSubObjectPropertyOfAxiom) axiom;
            return roles.isBelow(inclusion.getSubProperty(), inclusion.getSuperProperty());
        } else if (axiom instanceof OWLInverseObjectPropertiesAxiom) {
            OWLInverseObjectPropertiesAxiom pair = (OWLInverseObjectPropertiesAxiom) axiom;
            return roles.node(pair.getFirstProperty()).contains(pair.getSecondProperty().getInverseProperty());
        }
        return new org.semanticweb.HermiT.ReasonerFactory().createReasoner(ontology).isEntailed((OWLAxiom) axiom);
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) {
        Object subject = arguments == null ? null : arguments[0];
        Object last = arguments == null ? null : arguments[arguments.length - 1];
        boolean direct = Boolean.TRUE.equals(last);
        String name = method.getName().replace("UnsatisfiableClasses", "BottomClassNode");
        Order<?, ?> order = name.contains("Object") ? roles : name.contains("Data") ? dataProperties : classes;
        if (name.startsWith("getSub") || name.startsWith("getSuper")) {
            return order.relatives(name.startsWith("getSuper"), subject, direct);
        } else if (name.startsWith("getEquivalent")) {
            return order.node(subject);
        } else if (name.endsWith("Node")) {
            return order.node(order.members.stream().filter(it -> name.startsWith("getTop") ? it.isTopEntity()
                    : it.isBottomEntity()).findAny().get());
        }
        return name.contains("Propert") && !name.endsWith("Values") ? aboutProperty(name, subject, direct)
                : aboutInstances(name, subject, last, direct);
    }

    private Object aboutProperty(String name, Object subject, boolean direct) {
        OWLObjectPropertyExpression role = name.contains("Object") ? (OWLObjectPropertyExpression) subject : null;
        switch (name) {
            case "getInverseObjectProperties":
                return roles.node(role.getInverseProperty());
            case "getDisjointObjectProperties":
                return roles.nodes(other -> isEmpty(reaches(role), reaches(other)));
            case "getObjectPropertyDomains":
                return above(FACTORY.getOWLObjectSomeValuesFrom(role, THING), direct);
            case "getObjectPropertyRanges":
                return above(FACTORY.getOWLObjectSomeValuesFrom(role.getInverseProperty(), THING), direct);
            case "getDisjointDataProperties":
                return dataProperties.nodes(other -> areDisjoint((OWLDataProperty) subject, other));
            default:
                return above(FACTORY.getOWLDataMinCardinality(1, (OWLDataProperty) subject), direct);
        }
    }

    private Object aboutInstances(String name, Object subject, Object last, boolean direct) {
        switch (name) {
            case "isEntailed":
                return entails(subject);
            case "isSatisfiable":
                return !isEmpty((OWLClassExpression) subject, THING);
            case "getDisjointClasses":
                return classes.nodes(other -> isEmpty((OWLClassExpression) subject, other));
            case "getTypes":
                return classes.nearest(true, direct, type -> isA(subject, type));
            case "getInstances":
                return individuals(it -> isA(it, (OWLClassExpression) subject) && !(direct && classes.members.stream()
                        .anyMatch(type -> classes.isStrictly(false, type, subject) && isA(it, type))));
            case "getObjectPropertyValues":
                OWLObjectPropertyExpression role = (OWLObjectPropertyExpression) last;
                return individuals(it -> isA(subject, FACTORY.getOWLObjectHasValue(role, it)));
            case "getDataPropertyValues":
                return literals().filter(it -> isA(subject, FACTORY.getOWLDataHasValue((OWLDataProperty) last, it)))
                        .collect(Collectors.toSet());
            case "getSameIndividuals":
                return individuals.node(subject);
            case "getDifferentIndividuals":
                return individuals(it -> isA(subject, FACTORY.getOWLObjectOneOf(it).getObjectComplementOf()));
            default:
                throw new UnsupportedOperationException(name);
        }
    }

    private Stream<OWLLiteral> literals() {
        List<OWLLiteral> literals = new ArrayList<>();
        Matcher written = Pattern.compile("\"(\\w+)\"(\\^\\^xsd:integer)?").matcher(ontology.getAxioms().toString());
        while (written.find()) {
            literals.add(written.group(2) == null ? FACTORY.getOWLLiteral(written.group(1))
                    : FACTORY.getOWLLiteral(Integer.parseInt(written.group(1))));
        }
        return literals.stream();
    }
}
