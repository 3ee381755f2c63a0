package org.pincer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLDataPropertyExpression;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyChange;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.FreshEntityPolicy;
import org.semanticweb.owlapi.reasoner.IndividualNodeSetPolicy;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.util.Version;

/** Maps each method of the OWL API to a {@link Question}, or to a hierarchy that is already known. */
final class Reasoner implements PincerReasoner {
    static final String NAME = "Pincer";

    private final OWLOntology root;
    private final OWLDataFactory factory;
    private final PincerConfiguration configuration;
    private final BufferingMode mode;
    private final Engine engine;

    Reasoner(OWLOntology root, PincerConfiguration configuration, BufferingMode mode) {
        this.root = Objects.requireNonNull(root, "the ontology is null");
        this.configuration = configuration;
        this.mode = mode;
        factory = root.getOWLOntologyManager().getOWLDataFactory();
        engine = new Engine(root, configuration, mode);
    }

    private <E extends OWLObject> Node<E> node(Kind<E> kind, Question question, Object... arguments) {
        return engine.ask(question, arguments).node(kind, engine.names());
    }

    private <E extends OWLObject> NodeSet<E> nodes(Kind<E> kind, Question question, Object... arguments) {
        return engine.ask(question, arguments).nodes(kind, engine.names());
    }

    private <E extends OWLObject> Node<E> equivalents(Kind<E> kind, OWLObject member) {
        Hierarchy hierarchy = engine.hierarchy(kind);
        int node = hierarchy.find(kind, member);
        return node == Hierarchy.ABSENT ? node(kind, kind.equivalents, member) : hierarchy.members(kind, node);
    }

    private <E extends OWLObject> NodeSet<E> relatives(Kind<E> kind, OWLObject member, boolean up, boolean direct) {
        Hierarchy hierarchy = engine.hierarchy(kind);
        int node = hierarchy.find(kind, member);
        return node == Hierarchy.ABSENT ? nodes(kind, up ? kind.above : kind.below, member, direct)
                : hierarchy.relatives(kind, node, up, direct);
    }

    @Override
    public String getReasonerName() {
        return NAME;
    }

    @Override
    public Version getReasonerVersion() {
        return new Version(Build.MAJOR, Build.MINOR, Build.PATCH, 0);
    }

    @Override
    public OWLOntology getRootOntology() {
        return root;
    }

    @Override
    public BufferingMode getBufferingMode() {
        return mode;
    }

    @Override
    public long getTimeOut() {
        return configuration.getTimeOut();
    }

    @Override
    public FreshEntityPolicy getFreshEntityPolicy() {
        return configuration.getFreshEntityPolicy();
    }

    @Override
    public IndividualNodeSetPolicy getIndividualNodeSetPolicy() {
        return configuration.getIndividualNodeSetPolicy();
    }

    @Override
    public void flush() {
        engine.flush();
    }

    @Override
    public List<OWLOntologyChange> getPendingChanges() {
        return engine.pendingChanges();
    }

    @Override
    public Set<OWLAxiom> getPendingAxiomAdditions() {
        return engine.pendingDifference().added;
    }

    @Override
    public Set<OWLAxiom> getPendingAxiomRemovals() {
        return engine.pendingDifference().removed;
    }

    @Override
    public void interrupt() {
        engine.interrupt();
    }

    @Override
    public void dispose() {
        engine.dispose();
    }

    @Override
    public void precomputeInferences(InferenceType... types) {
        engine.precompute(types);
    }

    @Override
    public boolean isPrecomputed(InferenceType type) {
        return engine.isPrecomputed(type);
    }

    @Override
    public Set<InferenceType> getPrecomputableInferenceTypes() {
        return EnumSet.allOf(InferenceType.class);
    }

    @Override
    public boolean isConsistent() {
        return engine.isConsistent();
    }

    @Override
    public boolean isSatisfiable(OWLClassExpression expression) {
        Hierarchy hierarchy = engine.knownHierarchy(Kind.CLASS);
        int node = hierarchy == null ? Hierarchy.ABSENT : hierarchy.find(Kind.CLASS, expression);
        return node == Hierarchy.ABSENT ? engine.ask(Question.IS_SATISFIABLE, expression).flag()
                : !hierarchy.isBottom(node);
    }

    @Override
    public boolean isEntailed(OWLAxiom axiom) {
        return engine.ask(Question.ENTAILS, axiom).flag();
    }

    @Override
    public boolean isEntailed(Set<? extends OWLAxiom> axioms) {
        return engine.ask(Question.ENTAILS, axioms.toArray()).flag();
    }

    /** True promises an answer. Rules get one too, but for some with built-ins. */
    @Override
    public boolean isEntailmentCheckingSupported(AxiomType<?> type) {
        return !AxiomType.SWRL_RULE.equals(type);
    }

    @Override
    public Node<OWLClass> getUnsatisfiableClasses() {
        return getBottomClassNode();
    }

    @Override
    public Node<OWLClass> getTopClassNode() {
        return equivalents(Kind.CLASS, factory.getOWLThing());
    }

    @Override
    public Node<OWLClass> getBottomClassNode() {
        return equivalents(Kind.CLASS, factory.getOWLNothing());
    }

    @Override
    public Node<OWLClass> getEquivalentClasses(OWLClassExpression expression) {
        return equivalents(Kind.CLASS, expression);
    }

    @Override
    public NodeSet<OWLClass> getSuperClasses(OWLClassExpression expression, boolean direct) {
        return relatives(Kind.CLASS, expression, true, direct);
    }

    @Override
    public NodeSet<OWLClass> getSubClasses(OWLClassExpression expression, boolean direct) {
        return relatives(Kind.CLASS, expression, false, direct);
    }

    @Override
    public NodeSet<OWLClass> getDisjointClasses(OWLClassExpression expression) {
        return nodes(Kind.CLASS, Question.DISJOINT_CLASSES, expression);
    }

    @Override
    public Node<OWLObjectPropertyExpression> getTopObjectPropertyNode() {
        return equivalents(Kind.OBJECT_PROPERTY, factory.getOWLTopObjectProperty());
    }

    @Override
    public Node<OWLObjectPropertyExpression> getBottomObjectPropertyNode() {
        return equivalents(Kind.OBJECT_PROPERTY, factory.getOWLBottomObjectProperty());
    }

    @Override
    public Node<OWLObjectPropertyExpression> getEquivalentObjectProperties(OWLObjectPropertyExpression role) {
        return equivalents(Kind.OBJECT_PROPERTY, role);
    }

    @Override
    public NodeSet<OWLObjectPropertyExpression> getSuperObjectProperties(
            OWLObjectPropertyExpression role, boolean direct) {
        return relatives(Kind.OBJECT_PROPERTY, role, true, direct);
    }

    @Override
    public NodeSet<OWLObjectPropertyExpression> getSubObjectProperties(
            OWLObjectPropertyExpression role, boolean direct) {
        return relatives(Kind.OBJECT_PROPERTY, role, false, direct);
    }

    @Override
    public NodeSet<OWLObjectPropertyExpression> getDisjointObjectProperties(OWLObjectPropertyExpression role) {
        return nodes(Kind.OBJECT_PROPERTY, Question.DISJOINT_OBJECT_PROPERTIES, role);
    }

    @Override
    public Node<OWLObjectPropertyExpression> getInverseObjectProperties(OWLObjectPropertyExpression role) {
        return node(Kind.OBJECT_PROPERTY, Question.INVERSE_OBJECT_PROPERTIES, role);
    }

    @Override
    public NodeSet<OWLClass> getObjectPropertyDomains(OWLObjectPropertyExpression role, boolean direct) {
        return nodes(Kind.CLASS, Question.OBJECT_PROPERTY_DOMAINS, role, direct);
    }

    @Override
    public NodeSet<OWLClass> getObjectPropertyRanges(OWLObjectPropertyExpression role, boolean direct) {
        return nodes(Kind.CLASS, Question.OBJECT_PROPERTY_RANGES, role, direct);
    }

    @Override
    public Node<OWLDataProperty> getTopDataPropertyNode() {
        return equivalents(Kind.DATA_PROPERTY, factory.getOWLTopDataProperty());
    }

    @Override
    public Node<OWLDataProperty> getBottomDataPropertyNode() {
        return equivalents(Kind.DATA_PROPERTY, factory.getOWLBottomDataProperty());
    }

    @Override
    public Node<OWLDataProperty> getEquivalentDataProperties(OWLDataProperty property) {
        return equivalents(Kind.DATA_PROPERTY, property);
    }

    @Override
    public NodeSet<OWLDataProperty> getSuperDataProperties(OWLDataProperty property, boolean direct) {
        return relatives(Kind.DATA_PROPERTY, property, true, direct);
    }

    @Override
    public NodeSet<OWLDataProperty> getSubDataProperties(OWLDataProperty property, boolean direct) {
        return relatives(Kind.DATA_PROPERTY, property, false, direct);
    }

    @Override
    public NodeSet<OWLDataProperty> getDisjointDataProperties(OWLDataPropertyExpression property) {
        return nodes(Kind.DATA_PROPERTY, Question.DISJOINT_DATA_PROPERTIES, property);
    }

    @Override
    public NodeSet<OWLClass> getDataPropertyDomains(OWLDataProperty property, boolean direct) {
        return nodes(Kind.CLASS, Question.DATA_PROPERTY_DOMAINS, property, direct);
    }

    @Override
    public NodeSet<OWLClass> getTypes(OWLNamedIndividual individual, boolean direct) {
        return nodes(Kind.CLASS, Question.TYPES, individual, direct);
    }

    @Override
    public NodeSet<OWLNamedIndividual> getInstances(OWLClassExpression expression, boolean direct) {
        return nodes(Kind.INDIVIDUAL, Question.INSTANCES, expression, direct);
    }

    @Override
    public NodeSet<OWLNamedIndividual> getObjectPropertyValues(
            OWLNamedIndividual individual, OWLObjectPropertyExpression role) {
        return nodes(Kind.INDIVIDUAL, Question.OBJECT_PROPERTY_VALUES, individual, role);
    }

    @Override
    public Set<OWLLiteral> getDataPropertyValues(OWLNamedIndividual individual, OWLDataProperty property) {
        return engine.ask(Question.DATA_PROPERTY_VALUES, individual, property).literals(factory, engine.names());
    }

    @Override
    public Node<OWLNamedIndividual> getSameIndividuals(OWLNamedIndividual individual) {
        return node(Kind.INDIVIDUAL, Question.SAME_INDIVIDUALS, individual);
    }

    @Override
    public NodeSet<OWLNamedIndividual> getDifferentIndividuals(OWLNamedIndividual individual) {
        return nodes(Kind.INDIVIDUAL, Question.DIFFERENT_INDIVIDUALS, individual);
    }

    @Override
    public List<OntologyWarning> getWarnings() {
        return engine.warnings();
    }

    @Override
    public Set<OWLEntity> getUndecided() {
        return engine.undecided();
    }

    @Override
    public List<Set<OWLAxiom>> explain(OWLAxiom axiom, int limit) {
        return engine.explain(Question.EXPLAIN, checkLimit(limit), axiom);
    }

    @Override
    public List<Set<OWLAxiom>> explainInconsistency(int limit) {
        return engine.explain(Question.EXPLAIN_INCONSISTENCY, checkLimit(limit));
    }

    @Override
    public Set<OWLClass> getRootUnsatisfiableClasses() {
        return node(Kind.CLASS, Question.ROOT_EMPTY_CLASSES).getEntities();
    }

    @Override
    public List<ProofStep> explainInSteps(OWLAxiom axiom, Set<OWLAxiom> explanation) {
        List<OWLAxiom> given = new ArrayList<>(explanation);
        given.add(0, axiom);
        TermDecoder in = decoder(given, Question.STEPS, given.toArray());
        return in.list(() -> new ProofStep(in));
    }

    @Override
    public Optional<WhyNot> whyNot(OWLAxiom axiom) {
        TermDecoder in = decoder(Collections.singletonList(axiom), Question.WHY_NOT, axiom);
        return in.list(() -> new WhyNot(in)).stream().findFirst();
    }

    @Override
    public OWLClassExpression getCommonSubsumer(Collection<? extends OWLClassExpression> classes, int depth) {
        List<Object> arguments = new ArrayList<>(classes);
        arguments.addAll(0, Arrays.asList(checkLimit(depth), arguments.size()));
        return decoder(Collections.emptyList(), Question.COMMON_SUBSUMER, arguments.toArray())
                .term(OWLClassExpression.class);
    }

    @Override
    public QueryResult query(String sparql, QueryOptions options) {
        List<Object> arguments = new ArrayList<>(Collections.singleton(sparql));
        options.write(arguments);
        AnnotationWriter.writePrefixes(getRootOntology(), arguments);
        engine.ontologies().forEach(ontology -> AnnotationWriter.write(ontology, arguments));
        return new QueryResult(engine.askAtLength(Question.QUERY, arguments.toArray()), factory, engine.names());
    }

    private TermDecoder decoder(List<OWLAxiom> given, Question question, Object... arguments) {
        return new TermDecoder(engine.askAtLength(question, arguments), factory, engine.names(), given);
    }

    private static int checkLimit(int limit) {
        if (limit < 0) {
            throw new IllegalArgumentException("the limit is negative: " + limit);
        }
        return limit;
    }
}
