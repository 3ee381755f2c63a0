package org.pincer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyChange;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.ReasonerProgressMonitor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the native reasoner in step with the ontology, and puts questions to it.
 *
 * <p>Whatever needs the native reasoner or the snapshot holds this object's lock. What a window asks while it paints
 * does not: consistency and the hierarchies are kept here once known.
 */
final class Engine {
    private static final Logger LOG = LoggerFactory.getLogger(PincerReasoner.class);

    /** Axioms cross in batches, so that the buffers stay in the cache and an interrupt is seen between them. */
    private static final int BATCH = 8192;
    private static final int MOST_WARNINGS_LOGGED = 20;

    private final ChangeBuffer changes;
    private final boolean buffers;
    private final Snapshot snapshot;
    private final Names names;
    private final NativeSession session;
    private final ProgressReporter progress;
    private final Request request = new Request();
    private final Request definitions = new Request();
    private final Encoder encoder;

    /** Replies to questions without arguments, which a flush empties. */
    private final Map<Question, Hierarchy> hierarchies = new ConcurrentHashMap<>();
    private volatile Boolean consistent;
    /** Null until the native reasoner has the last flush. */
    private List<OntologyWarning> warnings;
    /** A flush that failed, say on a concurrent edit, has lost its list of changes. */
    private boolean isFlushUnfinished;

    Engine(OWLOntology root, PincerConfiguration configuration, BufferingMode mode) {
        session = new NativeSession(configuration);
        progress = new ProgressReporter(configuration.getProgressMonitor(), session);
        buffers = mode == BufferingMode.BUFFERING;
        changes = new ChangeBuffer(root);
        snapshot = new Snapshot(changes.closure());
        names = new Names(root.getOWLOntologyManager().getOWLDataFactory(), root.getAxiomCount(AxiomType.DECLARATION));
        encoder = new Encoder(request, names);
    }

    Names names() {
        return names;
    }

    List<OWLOntologyChange> pendingChanges() {
        session.checkOpen();
        return buffers ? changes.peek() : new ArrayList<>();
    }

    synchronized Snapshot.Difference pendingDifference() {
        List<OWLOntologyChange> pending = pendingChanges();
        List<OWLOntology> closure = changes.currentClosure();
        return snapshot.compare(closure, buffers && changes.differsFrom(closure), pending);
    }

    /** Only updates the snapshot. The native reasoner hears of it with the next question, which can be stopped. */
    synchronized void flush() {
        session.checkOpen();
        List<OWLOntology> closure = changes.currentClosure();
        boolean comparesAll = isFlushUnfinished || changes.differsFrom(closure);
        isFlushUnfinished = true;
        Snapshot.Difference difference = snapshot.compare(closure, comparesAll, changes.drain(closure));
        if (!difference.added.isEmpty() || !difference.removed.isEmpty()) {
            snapshot.apply(difference);
            hierarchies.clear();
            consistent = null;
            warnings = null;
        }
        isFlushUnfinished = false;
        changes.settle();
    }

    /** A reasoner that does not buffer flushes before each answer, so that a run of edits costs one update. */
    private void catchUp() {
        session.checkOpen();
        if (!buffers && !changes.isEmpty()) {
            flush();
        }
    }

    boolean isConsistent() {
        catchUp();
        Boolean known = consistent;
        if (known == null) {
            synchronized (this) {
                known = ask(Question.IS_CONSISTENT).flag();
                consistent = known;
            }
        }
        return known;
    }

    /** The hierarchy if it has been computed, or null. */
    Hierarchy knownHierarchy(Kind<?> kind) {
        catchUp();
        return hierarchies.get(kind.hierarchy);
    }

    Hierarchy hierarchy(Kind<?> kind) {
        Hierarchy known = knownHierarchy(kind);
        if (known == null) {
            synchronized (this) {
                try {
                    begin();
                    known = fetchHierarchy(kind.hierarchy);
                } finally {
                    progress.finish();
                }
            }
        }
        return known;
    }

    private Hierarchy fetchHierarchy(Question question) {
        Hierarchy hierarchy = hierarchies.get(question);
        if (hierarchy == null) {
            hierarchy = exchange(question).hierarchy(names);
            hierarchies.put(question, hierarchy);
            consistent = true;
            if (question == Question.CLASS_HIERARCHY && LOG.isInfoEnabled()) {
                Arrays.stream(exchange(Question.STATISTICS).string().split("\n")).forEach(LOG::info);
            }
        }
        return hierarchy;
    }

    synchronized void precompute(InferenceType... types) {
        try {
            session.resume();
            progress.show(ReasonerProgressMonitor.LOADING);
            prepare();
            for (InferenceType type : new TreeSet<>(Arrays.asList(types))) {
                progress.show(type == InferenceType.CLASS_HIERARCHY ? ReasonerProgressMonitor.CLASSIFYING
                        : "Computing " + type);
                if (type == InferenceType.CLASS_HIERARCHY) {
                    fetchHierarchy(Question.CLASS_HIERARCHY);
                } else if (type == InferenceType.OBJECT_PROPERTY_HIERARCHY) {
                    fetchHierarchy(Question.OBJECT_PROPERTY_HIERARCHY);
                } else if (type == InferenceType.DATA_PROPERTY_HIERARCHY) {
                    fetchHierarchy(Question.DATA_PROPERTY_HIERARCHY);
                }
                exchange(Question.PRECOMPUTE, type.ordinal());
            }
        } finally {
            progress.finish();
        }
    }

    synchronized List<OntologyWarning> warnings() {
        try {
            begin();
            return new ArrayList<>(warnings);
        } finally {
            progress.finish();
        }
    }

    synchronized List<Set<OWLAxiom>> explain(Question question, Object... arguments) {
        Reply reply = ask(question, arguments);
        List<Set<OWLAxiom>> explanations = new ArrayList<>();
        for (int left = reply.word(); left > 0; left--) {
            Set<OWLAxiom> axioms = new LinkedHashSet<>();
            for (int size = reply.word(); size > 0; size--) {
                axioms.add(snapshot.axiom(reply.word()));
            }
            explanations.add(axioms);
        }
        return explanations;
    }

    /** Each argument is an OWL object, a number or a flag. */
    synchronized Reply ask(Question question, Object... arguments) {
        try {
            begin();
            return exchange(question, arguments);
        } finally {
            progress.finish();
        }
    }

    /** An interrupt from before this point was meant for other work. */
    private void begin() {
        session.resume();
        prepare();
    }

    private void prepare() {
        catchUp();
        progress.watch();
        if (warnings == null) {
            sendChanges();
            warnings = readWarnings(exchange(Question.WARNINGS));
        }
    }

    private void sendChanges() {
        for (List<OWLAxiom> batch = snapshot.unsent(BATCH); !batch.isEmpty(); batch = snapshot.unsent(BATCH)) {
            request.start(Operation.ADD);
            encoder.axioms(batch);
            send();
            snapshot.markSent(batch.size());
        }
        if (!snapshot.unsentRemovals().isEmpty()) {
            request.start(Operation.REMOVE);
            snapshot.unsentRemovals().forEach(request::word);
            send();
            snapshot.unsentRemovals().clear();
        }
    }

    private List<OntologyWarning> readWarnings(Reply reply) {
        List<OntologyWarning> list = new ArrayList<>();
        for (int left = reply.word(); left > 0; left--) {
            list.add(new OntologyWarning(snapshot.axiom(reply.word()), OntologyWarning.Effect.values()[reply.word()],
                    reply.string(), reply.string()));
            if (list.size() <= MOST_WARNINGS_LOGGED) {
                LOG.warn("{}", list.get(list.size() - 1));
            }
        }
        if (list.size() > MOST_WARNINGS_LOGGED) {
            LOG.warn("{} more warnings; PincerReasoner.getWarnings() lists all", list.size() - MOST_WARNINGS_LOGGED);
        }
        return list;
    }

    private Reply exchange(Question question, Object... arguments) {
        request.start(Operation.ASK).word(question.ordinal());
        encoder.arguments(arguments);
        return send();
    }

    private Reply send() {
        names.define(session, definitions);
        session.checkRunning();
        return session.send(request).orThrow(names);
    }

    void interrupt() {
        session.interrupt();
    }

    /** Does not wait for a running question, but stops it. */
    void dispose() {
        session.close();
        changes.close();
        hierarchies.clear();
    }
}
