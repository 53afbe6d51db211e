package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One field, or all the elements, of the objects of a place. */
final class Cell {
    /** The keys of cells that are no field. */
    enum Pseudo {
        /** An array's elements, a collection's contents, or the hidden state of an object of the JDK's. */
        CONTENTS,
        /** An iterator's position. */
        CURSOR
    }

    final int id;
    final Object key;
    /** Whether the cell outlasts an evaluation. */
    final boolean external;

    final Node node = new Node();
    /** Cells that are the same memory under another name. */
    final List<Cell> aliases = new ArrayList<>(0);

    /** The external objects that the cell holds on entry. */
    @Nullable
    Place initial;

    boolean floating;

    Cell(int id, Object key, boolean external) {
        this.id = id;
        this.key = key;
        this.external = external;
    }
}
