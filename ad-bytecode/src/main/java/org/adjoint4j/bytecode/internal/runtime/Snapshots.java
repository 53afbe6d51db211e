package org.adjoint4j.bytecode.internal.runtime;

import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.internal.BinomialSchedule;
import org.jspecify.annotations.Nullable;

/**
 * The snapshots of one checkpointed loop. The forward sweep runs every step; the reverse sweep then rewinds to each
 * step in turn, from the last, as {@link BinomialSchedule} says.
 */
public final class Snapshots {
    /** An array that the steps change or need, and the shadow that holds its tangents, if it has any. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Kept(Object array, double @Nullable [] shadow) {}

    private final Frame frame;
    private final int block;
    private final int steps;
    private final BinomialSchedule schedule;
    private final List<Kept> kept = new ArrayList<>();
    private final List<List<Object>> slots = new ArrayList<>();
    /** First the state before the last step; in the reverse sweep, the state that the function left. */
    private List<Object> spare = List.of();
    /** The steps before which the schedule stores, on the way to the next one to reverse, and their slots. */
    private final Deque<int[]> stores = new ArrayDeque<>();

    private int[] stepInSlot = new int[8];
    private long bytes;

    Snapshots(Frame frame, int steps, int snapshots, int block) {
        this.frame = frame;
        this.block = block;
        this.steps = steps;
        this.schedule = new BinomialSchedule(steps, snapshots);
        planStores(0);
    }

    public static void keep(Snapshots self, @Nullable Object array, double @Nullable [] shadow) {
        if (array != null
                && self.kept.stream()
                        .noneMatch(known -> known.array() == array && (shadow == null || known.shadow() == shadow))) {
            self.kept.add(new Kept(array, self.frame.lanes.directions() == 0 ? null : shadow));
        }
    }

    public static void beforeStep(Snapshots self, int step) {
        int[] store = self.stores.peek();
        if (store != null && store[0] == step) {
            self.stores.remove();
            if (store[1] == self.slots.size()) {
                self.slots.add(self.allocate());
            }
            self.transfer(self.slots.get(store[1]), true, false);
        }
        if (step == self.steps - 1) {
            self.spare = self.allocate();
            self.transfer(self.spare, true, false);
        }
    }

    /** Restores a state at or before {@code step}, and returns the step that it stands before. */
    public static int rewind(Snapshots self, int step) {
        if (step == self.steps - 1) {
            self.transfer(self.spare, true, true);
            return step;
        }
        self.schedule.next(); // a RESTORE
        self.transfer(self.slots.get(self.schedule.slot()), false, true);
        int from = self.stepInSlot[self.schedule.slot()];
        self.planStores(from);
        return from;
    }

    /** Leaves the arrays as the function left them. */
    public static void finish(Snapshots self) {
        if (self.steps > 0) {
            self.transfer(self.spare, false, true);
        }
        self.frame.account(-self.bytes, self.block);
    }

    /** Reads the schedule up to its next REVERSE. */
    private void planStores(int from) {
        int position = from;
        for (BinomialSchedule.Action action = schedule.next();
                action == BinomialSchedule.Action.STORE || action == BinomialSchedule.Action.ADVANCE;
                action = schedule.next()) {
            if (action == BinomialSchedule.Action.ADVANCE) {
                position = schedule.to();
            } else {
                if (schedule.slot() == stepInSlot.length) {
                    stepInSlot = Arrays.copyOf(stepInSlot, 2 * stepInSlot.length);
                }
                stepInSlot[schedule.slot()] = position;
                stores.add(new int[] {position, schedule.slot()});
            }
        }
    }

    private List<Object> allocate() {
        List<Object> copies = new ArrayList<>();
        for (Kept item : kept) {
            int length = Array.getLength(item.array());
            Class<?> element = item.array().getClass().componentType();
            int size = element == double.class || element == long.class ? Long.BYTES : Integer.BYTES;
            int directions = item.shadow() == null ? 0 : frame.lanes.directions();
            long needed = (long) length * (size + directions * Double.BYTES);
            frame.account(needed, block);
            bytes += needed;
            copies.add(Array.newInstance(element, length));
            copies.add(new double[Math.multiplyExact(length, directions)]);
        }
        return copies;
    }

    /** Saves the state in the copies, or restores it from them, or, given both, swaps the two. */
    private void transfer(List<Object> copies, boolean save, boolean restore) {
        if (save && restore) {
            List<Object> other = allocate();
            transfer(other, true, false);
            transfer(copies, false, true);
            spare = other;
            return;
        }
        for (int k = 0; k < kept.size(); k++) {
            Object array = kept.get(k).array();
            double[] shadow = kept.get(k).shadow();
            System.arraycopy(
                    save ? array : copies.get(2 * k), 0, save ? copies.get(2 * k) : array, 0, Array.getLength(array));
            double[] tangents = (double[]) copies.get(2 * k + 1);
            Lanes lanes = frame.lanes;
            int length = Array.getLength(array);
            for (int direction = 0; shadow != null && direction < lanes.directions(); direction++) {
                if (save) {
                    BulkMoves.copy(
                            shadow, lanes.tangent(direction), lanes.width(), tangents, direction * length, 1, length);
                } else {
                    BulkMoves.copy(
                            tangents, direction * length, 1, shadow, lanes.tangent(direction), lanes.width(), length);
                }
            }
        }
    }
}
