package org.pincer;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDeclarationAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyChange;
import org.semanticweb.owlapi.model.OWLOntologyChangeListener;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.model.SetOntologyID;

/** The edits to an imports closure since the last flush, without those that no answer depends on. */
final class ChangeBuffer {
    /** The manager holds this, and must not keep a forgotten reasoner or its edits alive through it. */
    private static final class Listener implements OWLOntologyChangeListener {
        private final WeakReference<ChangeBuffer> buffer;
        private final OWLOntologyManager manager;

        Listener(ChangeBuffer buffer, OWLOntologyManager manager) {
            this.buffer = new WeakReference<>(buffer);
            this.manager = manager;
        }

        @Override
        public void ontologiesChanged(List<? extends OWLOntologyChange> changes) {
            ChangeBuffer target = buffer.get();
            if (target == null) {
                manager.removeOntologyChangeListener(this);
            } else {
                target.record(changes);
            }
        }
    }

    private final OWLOntology root;
    private final Listener listener;
    /** Guarded by this object, whose lock is never held while the manager is called. */
    private List<OWLOntologyChange> pending = new ArrayList<>();
    private volatile boolean empty = true;
    private volatile boolean hasImportChange;
    /** As of the last flush. */
    private volatile List<OWLOntology> closure;

    ChangeBuffer(OWLOntology root) {
        this.root = root;
        closure = currentClosure();
        listener = new Listener(this, root.getOWLOntologyManager());
        listener.manager.addOntologyChangeListener(listener);
    }

    /** Whether an axiom can bear on an answer. */
    static boolean matters(OWLAxiom axiom) {
        return axiom.isLogicalAxiom() || axiom instanceof OWLDeclarationAxiom
                && !((OWLDeclarationAxiom) axiom).getEntity().isOWLAnnotationProperty();
    }

    List<OWLOntology> closure() {
        return closure;
    }

    List<OWLOntology> currentClosure() {
        return new ArrayList<>(root.getImportsClosure());
    }

    /** Whether the closure is no longer made of the same objects. A reloaded ontology equals its former self. */
    boolean differsFrom(List<OWLOntology> current) {
        Set<OWLOntology> known = Collections.newSetFromMap(new IdentityHashMap<>());
        known.addAll(closure);
        return known.size() != current.size() || !known.containsAll(current);
    }

    private void record(List<? extends OWLOntologyChange> changes) {
        for (OWLOntologyChange change : changes) {
            boolean counts = change.isAxiomChange() ? matters(change.getAxiom())
                    : change.isImportChange() || change instanceof SetOntologyID && differsFrom(currentClosure());
            OWLOntology edited = change.getOntology();
            if (counts && (closure.contains(edited) || hasImportChange && currentClosure().contains(edited))) {
                add(change);
            }
        }
    }

    private synchronized void add(OWLOntologyChange change) {
        pending.add(change);
        empty = false;
        hasImportChange |= !change.isAxiomChange();
    }

    boolean isEmpty() {
        return empty;
    }

    synchronized List<OWLOntologyChange> peek() {
        return new ArrayList<>(pending);
    }

    /** Takes the edits out, and watches the given closure from now on. */
    synchronized List<OWLOntologyChange> drain(List<OWLOntology> current) {
        List<OWLOntologyChange> drained = pending;
        pending = new ArrayList<>();
        closure = current;
        hasImportChange = false;
        return drained;
    }

    /** Until this follows {@link #drain}, other threads still see that a flush is due, and wait for it. */
    synchronized void settle() {
        empty = pending.isEmpty();
    }

    void close() {
        listener.manager.removeOntologyChangeListener(listener);
    }
}
