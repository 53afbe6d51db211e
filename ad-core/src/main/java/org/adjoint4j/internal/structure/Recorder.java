package org.adjoint4j.internal.structure;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Is told of each operation of an evaluation, and gives its result a name. A constant's name is {@link #CONSTANT}, and
 * that of variable i is i + 1. {@code p} and {@code q} are the partial derivatives by {@code a} and {@code b}.
 *
 * <p>With a trace, a name is a node of it. Without one, a name is a 60-bit hash of all that led to the value, and only
 * the partial derivatives of nonlinear operations are stored. That costs far less, and the hash of the result tells
 * whether a graph from an earlier point still holds.
 */
public final class Recorder {
    public static final long CONSTANT = 0;

    /** Every name is below this. */
    public static final long NAME_LIMIT = 1L << 61;

    /** The slot whose slope is always 1. */
    static final int UNIT_SLOT = 0;

    private final int limit;
    private @Nullable Trace trace;
    private double[] slopes = new double[16];
    private int top;
    private long output;
    private boolean overflowed;

    /** It records at most {@code limit} operations. */
    Recorder(int limit) {
        this.limit = limit;
    }

    void start(@Nullable Trace target) {
        trace = target;
        slopes[UNIT_SLOT] = 1;
        top = UNIT_SLOT + 1;
        output = CONSTANT;
        overflowed = false;
        if (target != null) {
            target.clear();
        }
    }

    /** Notes which value is the function's result. */
    public void finish(long result) {
        output = result;
    }

    long output() {
        return output;
    }

    double[] slopes() {
        return slopes;
    }

    /** Whether there were too many operations. The function has then run to its end, but the record is of no use. */
    boolean overflowed() {
        return overflowed;
    }

    public long sum(long a, long b) {
        return a == CONSTANT ? b : b == CONSTANT ? a : name(Trace.SUM, a, b, 0);
    }

    public long difference(long a, long b) {
        return b == CONSTANT ? a : a == CONSTANT ? scaled(b, -1) : name(Trace.DIFFERENCE, a, b, 0);
    }

    public long scaled(long a, double factor) {
        if (a == CONSTANT) {
            return CONSTANT;
        }
        Trace graph = trace;
        return graph == null ? hashScaled(a, factor) : withRoom(graph).addScaled((int) a, factor);
    }

    public long product(long a, double p, long b, double q) {
        return b == CONSTANT ? scaled(a, p) : a == CONSTANT ? scaled(b, q) : binary(Trace.PRODUCT, a, p, b, q);
    }

    public long quotient(long a, double p, long b, double q) {
        return b == CONSTANT ? scaled(a, p) : binary(Trace.QUOTIENT, a, p, b, q);
    }

    /** A function that is linear between its kinks. */
    public long kinked(long a, double p, long b, double q) {
        return binary(Trace.KINKED, a, p, b, q);
    }

    public long curved(long a, double p) {
        return unary(Trace.CURVED, a, p);
    }

    public long curved(long a, double p, long b, double q) {
        return binary(Trace.CURVED, a, p, b, q);
    }

    private long unary(byte kind, long a, double p) {
        if (a == CONSTANT) {
            return CONSTANT;
        }
        int slot = reserve(1);
        slopes[slot] = p;
        return name(kind, a, CONSTANT, slot);
    }

    private long binary(byte kind, long a, double p, long b, double q) {
        if (a == CONSTANT || b == CONSTANT) {
            return unary(kind == Trace.KINKED ? kind : Trace.CURVED, a | b, a == CONSTANT ? q : p);
        }
        int slot = reserve(2);
        slopes[slot] = p;
        slopes[slot + 1] = q;
        return name(kind, a, b, slot);
    }

    private int reserve(int count) {
        if (top + count > slopes.length) {
            makeRoom();
        }
        int slot = top;
        top = slot + count;
        return slot;
    }

    private void makeRoom() {
        if (top / 2 >= limit) {
            overflowed = true;
            top = 0;
        } else {
            slopes = Arrays.copyOf(slopes, IntList.grown(slopes.length));
        }
    }

    private long name(byte kind, long a, long b, int slot) {
        Trace graph = trace;
        return graph == null ? hash(kind, a, b, slot) : withRoom(graph).add(kind, (int) a, (int) b, slot);
    }

    /** An exception could be caught by the function, and would cut its side effects short. So it runs on. */
    private Trace withRoom(Trace graph) {
        if (graph.operations() >= limit) {
            overflowed = true;
            trace = null;
            graph.clear();
        }
        return graph;
    }

    static long hash(byte kind, long a, long b, int slot) {
        long second = (b + (8L * slot + kind + 1) * 0xD6E8FEB86659FD93L) * 0xBF58476D1CE4E5B9L;
        return (((a * 0x9E3779B97F4A7C15L) ^ Long.rotateLeft(second, 29)) >>> 4) | (NAME_LIMIT >>> 1);
    }

    static long hashScaled(long a, double factor) {
        long bits = Double.doubleToRawLongBits(factor);
        return hash(Trace.SCALED, a, bits ^ (bits >>> 32), 0);
    }
}
