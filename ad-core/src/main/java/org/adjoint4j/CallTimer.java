package org.adjoint4j;

import java.util.Arrays;
import java.util.function.LongSupplier;

/** Times one function in batches that are far longer than a reading of the clock, always at the same point. */
final class CallTimer {
    /** Shorter than a scheduler's time slice, so that most batches on a busy machine are undisturbed. */
    private static final long BATCH_NANOS = 2_000_000;

    /** The copies for a function that writes to its argument stay in the first-level cache, as one point would. */
    private static final int COPIED_DOUBLES = 2048;

    private static final int MOST_COPIES = 256; // enough calls to hide the two readings of the clock

    private final CallLoop calls;
    private final double[] x;
    private final LongSupplier clock;
    private double[][] copies;
    private boolean writes;
    private int batch = 1;

    CallTimer(CallLoop calls, double[] x, LongSupplier clock) {
        this.calls = calls;
        this.x = x;
        this.clock = clock;
        copies = new double[][] {x.clone()};
    }

    /** Times one batch, and sizes the next by it. */
    double nanosPerCall() {
        long nanos = writes ? timeOnFreshCopies() : time(batch);
        if (!writes && !Arrays.equals(copies[0], x)) {
            writes = true;
            int count = Math.max(1, Math.min(MOST_COPIES, COPIED_DOUBLES / x.length));
            copies = new double[Integer.highestOneBit(count)][x.length];
        }
        double perCall = (double) Math.max(1, nanos) / batch;
        // Copying counts towards a batch's length, lest a quick function of a long point copy for minutes.
        double cost = writes ? Math.max(perCall, x.length / 8.0) : perCall;
        // Growth is limited, because a coarse clock may have read no time at all.
        batch = (int) Math.min(Math.ceil(BATCH_NANOS / cost), 8.0 * batch);
        return perCall;
    }

    private long timeOnFreshCopies() {
        long nanos = 0;
        for (int left = batch; left > 0; left -= copies.length) {
            for (double[] copy : copies) {
                System.arraycopy(x, 0, copy, 0, x.length);
            }
            nanos += time(Math.min(left, copies.length));
        }
        return nanos;
    }

    private long time(int count) {
        long start = clock.getAsLong();
        calls.run(copies, count);
        return clock.getAsLong() - start;
    }
}
