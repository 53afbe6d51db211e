package org.adjoint4j.internal;

import java.util.Arrays;

/**
 * The actions that reverse a loop from a few snapshots with the fewest repeated steps (Griewank 1992; Griewank and
 * Walther 2000).
 *
 * <p>The schedule begins with the state before step 0. The actions before the first {@code REVERSE}, which is of the
 * last step, only store and advance: they are the forward sweep. Slots are used as a stack, from 0 up.
 */
public final class BinomialSchedule {
    /** What the driver does next. */
    public enum Action {
        /** Copy the state into {@code slot()}. */
        STORE,
        /** Copy {@code slot()} into the state. */
        RESTORE,
        /** Run steps {@code from()} to {@code to() - 1} without recording them. */
        ADVANCE,
        /** Record and reverse step {@code from()}. The state is that before the step, and may be left as anything. */
        REVERSE,
        /** Every step is reversed. */
        DONE
    }

    private static final int SPOILED = -1;

    private final int snapshots;
    private int[] stepInSlot = new int[8];
    private int slot = -1;
    private int position; // the step that the state stands before, or SPOILED
    private int unreversed;
    private int from;
    private int to;

    public BinomialSchedule(int steps, int snapshots) {
        checkArguments(steps, snapshots);
        this.snapshots = snapshots;
        this.unreversed = steps;
    }

    public static void checkArguments(int steps, int snapshots) {
        Arguments.requireNotNegative("steps", steps);
        if (snapshots < 1) {
            throw new IllegalArgumentException(
                    "snapshots must be at least 1, for the initial state, but is " + snapshots);
        }
    }

    public Action next() {
        if (unreversed == 0) {
            return Action.DONE;
        }
        if (position == SPOILED) {
            if (stepInSlot[slot] == unreversed) {
                slot--;
            }
            position = stepInSlot[slot];
            return Action.RESTORE;
        }
        if (position == unreversed - 1) {
            from = position;
            to = unreversed--;
            position = SPOILED;
            return Action.REVERSE;
        }
        if (slot < 0 || stepInSlot[slot] != position) {
            if (++slot == stepInSlot.length) {
                stepInSlot = Arrays.copyOf(stepInSlot, (int) Math.min(2L * slot, snapshots));
            }
            stepInSlot[slot] = position;
            return Action.STORE;
        }
        from = position;
        position += stride(unreversed - position, snapshots - slot);
        to = position;
        return Action.ADVANCE;
    }

    /** Returns the slot of a {@code STORE} or {@code RESTORE}, which is less than both steps and snapshots. */
    public int slot() {
        return slot;
    }

    /** Returns the first step of an {@code ADVANCE}, or the step of a {@code REVERSE}. */
    public int from() {
        return from;
    }

    /** Returns the step after the last of an {@code ADVANCE} or {@code REVERSE}. */
    public int to() {
        return to;
    }

    /**
     * Returns how far to advance into {@code steps} ≥ 2 steps, given {@code s} slots of which one holds their start.
     *
     * <p>With β(s, r) = C(s + r, s) and the least r for which β(s, r) ≥ steps, a stride is optimal if it lies between
     * β(s, r - 2) and β(s, r - 1), and leaves between β(s - 1, r - 1) and β(s - 1, r) steps. Of those strides, this one
     * also stores least often. Finding r takes no more rounds than the stride has steps, plus one.
     */
    private static int stride(int steps, long s) {
        if (s == 1) {
            return steps - 1;
        }
        long r = 1;
        long shortest = 0; // β(s, r - 2)
        long longest = 1; // β(s, r - 1), which is less than steps, so that no product below passes 2⁶³
        for (long reach = s + 1; reach < steps; reach = longest * (s + r) / r) {
            shortest = longest;
            longest = reach;
            r++;
        }
        long oneSlotFewer = longest - shortest; // β(s - 1, r - 1)
        long twoSlotsFewer = oneSlotFewer * (s - 1) / (s + r - 2); // β(s - 2, r - 1)
        long stride = Math.min(longest, Math.max(shortest, steps - oneSlotFewer - twoSlotsFewer));
        return (int) Math.max(1, stride);
    }
}
