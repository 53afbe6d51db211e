package org.adjoint4j.bytecode.internal.runtime;

import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.ir.ShadowSlots;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.jspecify.annotations.Nullable;

/** All that one evaluation of generated code needs beside its variables. One thread uses it at a time. */
public final class Frame {
    private static final double[] NONE = {};

    final Budget budget = new Budget();

    public final TapeStack doubles = new TapeStack(double.class, budget);
    public final TapeStack longs = new TapeStack(long.class, budget);
    public final TapeStack ints = new TapeStack(int.class, budget);
    public final TapeStack objects = new TapeStack(Object.class, budget);

    /** A generated method's results after the first. Primitives are held as their bits. */
    public long[] returnedBits = {};

    public @Nullable Object[] returnedObjects = {};

    public @Nullable ByteCounter counter;

    Lanes lanes = Lanes.GRADIENT;

    /** Which objects may hold values from earlier calls; null if none may. */
    @Nullable
    Predicate<Object> mayHoldCache;
    /** A vector function's result, and its shadow. */
    public double[] outputs = NONE;

    public double[] outputShadow = NONE;
    /** Gives the weights of the outputs once those are known. */
    public @Nullable UnaryOperator<double[]> weights;

    /** What tracing code reports to. */
    public @Nullable Object recorder;

    final ShadowTable table = new ShadowTable();
    private final Deque<Snapshots> snapshots = new ArrayDeque<>();
    private @Nullable Team team;
    private double[] vectorBuffer = NONE;

    public @Nullable Object shadowOf(@Nullable Object object) {
        Object known = object == null ? null : table.get(object);
        return known != null || object == null ? known : register(object);
    }

    /** The shadow of an object that generated code has just made. */
    public @Nullable Object adopt(Object object) {
        Object shadow = register(object);
        if (mayHoldCache != null && shadow != null) {
            table.markFresh(object);
        }
        return shadow;
    }

    public @Nullable Object watchedShadowOf(@Nullable Object object, int slot, String refusal) {
        Object shadow = shadowOf(object);
        if (object != null && shadow instanceof double[] numbers && mayHoldCache != null && mayHoldCache.test(object)) {
            table.watch(object, numbers, slot, refusal);
        }
        return shadow;
    }

    private @Nullable Object register(Object object) {
        Class<?> type = object.getClass();
        int length = type.isArray() ? Array.getLength(object) : ShadowSlots.count(type);
        if (type.isArray()
                ? type.componentType().isPrimitive() && !Types.isFloating(type.componentType())
                : length == 0) {
            return null;
        }
        Object shadow = object instanceof Object[] ? new Object[length] : new double[lanes.lengthFor(length)];
        table.put(object, shadow);
        if (counter != null) {
            counter.countLastingShadow(length);
        }
        return shadow;
    }

    /** Moves the adjoints of a copy's target to its source, which has no shadow if it is passive. */
    public void reverseCopy(double @Nullable [] source, int from, double @Nullable [] target, int to, int length) {
        if (target == null || source == target) {
            BulkMoves.moveBack(source, from, 1, target, to, 1, length);
            return;
        }
        for (int i = 0; source != null && i < length; i++) {
            source[from + i] += target[to + i];
        }
        Arrays.fill(target, to, to + length, 0);
    }

    public void output(double @Nullable [] values, double @Nullable [] shadow) {
        outputs = Objects.requireNonNull(values, "the function returned null");
        outputShadow = shadow == null ? new double[lanes.lengthFor(values.length)] : shadow;
    }

    public void seedOutput(double @Nullable [] shadow) {
        double[] seeds = Objects.requireNonNull(weights).apply(outputs);
        for (int i = 0; shadow != null && i < seeds.length; i++) {
            shadow[lanes.index(i, Lanes.ADJOINT)] += seeds[i];
        }
    }

    public Object recorder() {
        return Objects.requireNonNull(recorder);
    }

    /** Runs a loop in several parts at once, and returns its sums. */
    public double[] share(Object job, int parts, @Nullable Object[] references, double[] numbers) {
        team = team != null ? team : new Team();
        return team.run((Team.Job) job, parts, references, numbers, budget.left());
    }

    /** Scratch for a loop on vectors. */
    public double[] vectorBuffer(int length) {
        vectorBuffer = vectorBuffer.length < length ? new double[length] : vectorBuffer;
        return vectorBuffer;
    }

    public Snapshots beginSnapshots(int steps, int count, int block) {
        snapshots.push(new Snapshots(this, steps, count, block));
        return snapshots.element();
    }

    public Snapshots resumeSnapshots() {
        return snapshots.pop();
    }

    /** Counts memory that is held for the reverse sweep outside the stacks, or given back if negative. */
    void account(long bytes, int block) {
        if (counter != null) {
            counter.add(bytes, block);
        }
        if (bytes > 0) {
            budget.charge(bytes, block);
        } else {
            budget.refund(-bytes, block);
        }
    }

    /** Makes this ready for the code, whose tape may take {@code limit} bytes. */
    void reset(Compiled code, long limit) {
        lanes = code.lanes();
        budget.reset(limit, code.blocks().size());
        if (returnedBits.length < code.results()) {
            returnedBits = new long[code.results()];
            returnedObjects = new Object[code.results()];
        }
    }

    /** Drops every reference to the user's objects. */
    void clear() {
        doubles.reset();
        longs.reset();
        ints.reset();
        objects.reset();
        table.clear();
        snapshots.clear();
        Arrays.fill(returnedObjects, null);
        counter = null;
        recorder = null;
        mayHoldCache = null;
        outputs = NONE;
        outputShadow = NONE;
        weights = null;
    }
}
