package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A value or a memory cell, as the analysis sees it: what it may point to, and what depends on it. */
final class Node {
    /** A property that spreads along edges. */
    enum Mark {
        /** Depends differentiably on the inputs. */
        VARIED,
        /** The result depends differentiably on it. */
        USEFUL,
        /** Depends in any way on state that an earlier evaluation may have left. */
        REMEMBERED,
        /** Depends in any way on a decision that such state took. */
        DECIDED_BY_MEMORY,
        /** Its derivative reaches a cache. */
        CACHED
    }

    final List<Place> places = new ArrayList<>(0);
    final BitSet placeIds = new BitSet(0);
    final List<Consumer<Place>> watchers = new ArrayList<>(0);
    /** How many of the places the watchers have been told of. */
    int announced;

    boolean queued;

    /** The nodes that point to all that this one does. */
    final List<Node> copies = new ArrayList<>(0);

    final List<Node> flowsTo = new ArrayList<>(0);
    final List<Node> flowsFrom = new ArrayList<>(0);
    /** Dependences that carry no derivative, as through a comparison or an index. */
    final List<Node> informs = new ArrayList<>(0);

    final Set<Mark> marks = EnumSet.noneOf(Mark.class);

    boolean is(Mark mark) {
        return marks.contains(mark);
    }

    boolean isActive() {
        return is(Mark.VARIED) && is(Mark.USEFUL);
    }
}
