package org.adjoint4j.bytecode.internal.ir;

import java.util.List;

/** A comparison, as the set of outcomes that make it true. */
public record Relation(boolean less, boolean equal, boolean greater, boolean unordered) {
    public static final Relation EQ = new Relation(false, true, false, false);
    public static final Relation NE = new Relation(true, false, true, false);
    public static final Relation LT = new Relation(true, false, false, false);
    public static final Relation GE = new Relation(false, true, true, false);
    public static final Relation GT = new Relation(false, false, true, false);
    public static final Relation LE = new Relation(true, true, false, false);

    /** In the order of the JVM's conditional jumps. */
    public static final List<Relation> JUMPS = List.of(EQ, NE, LT, GE, GT, LE);

    /** The opposite relation. Only floating operands can be unordered. */
    public Relation negated(boolean floating) {
        return new Relation(!less, !equal, !greater, floating && !unordered);
    }

    public Relation swapped() {
        return new Relation(greater, equal, less, unordered);
    }

    public Relation whenUnordered(boolean outcome) {
        return new Relation(less, equal, greater, outcome);
    }

    public boolean holds(double a, double b) {
        return a < b ? less : a == b ? equal : a > b ? greater : unordered;
    }

    @Override
    public String toString() {
        return (less ? "<" : "") + (greater ? ">" : "") + (equal ? "=" : "") + (unordered ? "?" : "");
    }
}
