package org.pincer;

import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLEntity;

/**
 * Numbers the entities of one kind, from 0.
 *
 * <p>Every mention of an entity in the ontology passes through here, and the time goes to cache misses. An entity
 * has its hash code at hand, and parsers share IRI objects, so a hit usually reads one slot and no IRI.
 *
 * <p>One thread at a time may add, while any may read. A reader sees at least the entities that were added before it
 * got the answer that it is reading.
 */
final class NameTable<T extends OWLEntity> {
    static final int UNKNOWN = -1;

    /** Open addressing, at most half full. The arrays of one size stay together, for readers that race with growth. */
    private static final class Slots {
        final IRI[] iris;
        /** For each slot its entity's hash code, and its number plus 1. */
        final int[] values;
        final Object[] entities;
        final int shift;

        Slots(int capacity) {
            iris = new IRI[capacity];
            values = new int[2 * capacity];
            entities = new Object[capacity / 2];
            shift = Integer.numberOfLeadingZeros(capacity) + 1;
        }

        /** The slot of an entity, or the free one where it belongs. */
        int locate(IRI iri, int hash) {
            int slot = hash * 0x9E3779B9 >>> shift;
            for (IRI held = iris[slot]; held != iri && held != null; held = iris[slot]) {
                if (values[2 * slot] == hash && held.equals(iri)) {
                    break;
                }
                slot = slot + 1 & iris.length - 1;
            }
            return slot;
        }

        void fill(int slot, IRI iri, int hash, int number) {
            iris[slot] = iri;
            values[2 * slot] = hash;
            values[2 * slot + 1] = number + 1;
        }
    }

    private volatile Slots slots;
    private int size;
    /** The native library knows the numbers below this. */
    private int defined;

    NameTable(int expected) {
        slots = new Slots(4 * Integer.highestOneBit(expected + 4));
    }

    /** The number of an entity, a new one if need be. */
    int number(T entity) {
        Slots current = slots;
        IRI iri = entity.getIRI();
        int hash = entity.hashCode();
        int slot = current.locate(iri, hash);
        if (current.iris[slot] != null) {
            return current.values[2 * slot + 1] - 1;
        }
        if (size == current.entities.length) {
            grow(current);
            return number(entity);
        }
        current.entities[size] = entity;
        current.fill(slot, iri, hash, size);
        return size++;
    }

    /** The number of an entity, or {@link #UNKNOWN}. */
    int find(T entity) {
        Slots current = slots;
        IRI iri = entity.getIRI();
        int slot = current.locate(iri, entity.hashCode());
        // A slot that was free a moment ago may have been given to another entity.
        return iri.equals(current.iris[slot]) ? current.values[2 * slot + 1] - 1 : UNKNOWN;
    }

    @SuppressWarnings("unchecked")
    T get(int number) {
        return (T) slots.entities[number];
    }

    private void grow(Slots old) {
        Slots grown = new Slots(2 * old.iris.length);
        System.arraycopy(old.entities, 0, grown.entities, 0, size);
        for (int slot = 0; slot < old.iris.length; slot++) {
            IRI iri = old.iris[slot];
            if (iri != null) {
                int hash = old.values[2 * slot];
                grown.fill(grown.locate(iri, hash), iri, hash, old.values[2 * slot + 1] - 1);
            }
        }
        slots = grown;
    }

    boolean hasUndefined() {
        return defined < size;
    }

    /** Writes the list of the IRIs that the native library lacks, without building a string for any. */
    void writeUndefined(Request request) {
        request.word(size - defined);
        String namespace = null;
        for (int number = defined; number < size; number++) {
            namespace = write(get(number).getIRI(), namespace, request);
        }
    }

    void markDefined() {
        defined = size;
    }

    @SuppressWarnings("deprecation") // The successor of getFragment has another type in each version of the OWL API.
    private static String write(IRI iri, String lastNamespace, Request request) {
        String namespace = iri.getNamespace();
        if (namespace.equals(lastNamespace)) {
            request.word(-1);
        } else {
            request.string(namespace);
        }
        request.string(iri.getFragment());
        return namespace;
    }
}
