package org.pincer;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.reasoner.impl.DefaultNodeSet;

/** A classified hierarchy, as {@code reply.rs} lays it out. It never changes, and answers without a native call. */
final class Hierarchy {
    /** What a number has for a node if the hierarchy does not hold it. */
    static final int ABSENT = 0;

    private static final int COUNT = 1;
    private static final int TABLE = 2;

    /** After the status, a list with the node of each number. A node is where its three lists start. */
    private final int[] words;
    private final Names names;

    Hierarchy(int[] words, Names names) {
        this.words = words;
        this.names = names;
    }

    int find(Kind<?> kind, OWLObject member) {
        int number = kind.find(names, member);
        return number >= 0 && number < words[COUNT] ? words[TABLE + number] : ABSENT;
    }

    /** Only the bottom node has no children. */
    boolean isBottom(int node) {
        return words[after(after(node))] == 0;
    }

    <E extends OWLObject> Node<E> members(Kind<E> kind, int node) {
        return kind.node(names, words, node);
    }

    /** The nodes strictly above or below. */
    <E extends OWLObject> NodeSet<E> relatives(Kind<E> kind, int start, boolean upwards, boolean direct) {
        DefaultNodeSet<E> relatives = kind.emptyNodeSet();
        Set<Integer> seen = direct ? null : new HashSet<>();
        Deque<Integer> pending = direct ? null : new ArrayDeque<>();
        for (int node = start; node != ABSENT; node = direct || pending.isEmpty() ? ABSENT : pending.remove()) {
            int list = upwards ? after(node) : after(after(node));
            for (int position = list + 1; position < after(list); position++) {
                int next = words[position];
                if (direct || seen.add(next) && pending.add(next)) {
                    relatives.addNode(members(kind, next));
                }
            }
        }
        return relatives;
    }

    private int after(int list) {
        return list + 1 + words[list];
    }
}
