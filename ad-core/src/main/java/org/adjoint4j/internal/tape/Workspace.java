package org.adjoint4j.internal.tape;

import java.util.Arrays;
import org.adjoint4j.TapeReport;

/** The memory of a tape, which serves one recording after another. It is for one thread at a time. */
public final class Workspace {
    private static final double[] EMPTY = {};

    private final Entries entries = new Entries();
    private final Tangents tangents = new Tangents(entries);
    private double[] adjoints = EMPTY;
    private double[] adjointTangents = EMPTY;
    private int dirtyAdjoints; // all later ones are zero

    /** Starts a recording for {@link #gradient}, whose first {@code inputs} entries are variables. */
    public Recording recordGradient(int inputs, long limit) {
        entries.restart(inputs, Meter.sampling(limit, entries.bytes()));
        return new Recording(entries, null);
    }

    /** Starts a recording for {@link #hessianTimesDirection}, whose first entries are a variable for each component. */
    public Recording recordSecondOrder(double[] direction, long limit) {
        entries.restart(direction.length, Meter.sampling(limit, entries.bytes()));
        tangents.restart(direction);
        return new Recording(entries, tangents);
    }

    /** Starts a recording for {@link #report}, whose first {@code inputs} entries are variables. */
    public Recording recordReport(int inputs, long limit) {
        entries.restart(inputs, Meter.exact(limit));
        return new Recording(entries, null);
    }

    /**
     * Returns the derivative of {@code output} by every entry, or only by the variables that the recording started with,
     * in an array that the next sweep overwrites.
     */
    public double[] gradient(int output, boolean byInputsOnly) {
        seed(output);
        dirtyAdjoints = Sweeps.firstOrder(entries, adjoints, byInputsOnly);
        return adjoints;
    }

    /** Returns the tangent of {@link #gradient}, in an array that the next sweep overwrites. */
    public double[] hessianTimesDirection(int output) {
        seed(output);
        adjointTangents = zeroed(adjointTangents, entries.count());
        Sweeps.secondOrder(entries, adjoints, adjointTangents);
        return adjointTangents;
    }

    public TapeReport report() {
        entries.requireIntact();
        return entries.meter().report((long) Double.BYTES * entries.count());
    }

    /** Throws a tape overflow if the tape is large enough to be the reason why the heap ran out. */
    public void blameTapeIfLarge() {
        if (entries.bytes() > Meter.HEAP_BYTES / 8) { // below that, the function itself is the likelier cause
            throw entries.outOfHeap();
        }
    }

    private void seed(int output) {
        entries.requireIntact();
        adjoints = zeroed(adjoints, dirtyAdjoints);
        dirtyAdjoints = entries.count();
        if (output != Recording.NO_ENTRY) {
            adjoints[output] = 1;
        }
    }

    private double[] zeroed(double[] reusable, int dirty) {
        if (reusable.length >= entries.count()) {
            Arrays.fill(reusable, 0, dirty, 0);
            return reusable;
        }
        try {
            return new double[entries.count()];
        } catch (OutOfMemoryError e) {
            throw entries.outOfHeap();
        }
    }
}
