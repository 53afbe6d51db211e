package org.adjoint4j.bytecode.internal.parallel;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Affine;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** An innermost loop that can run several rounds at once, one in each lane, and what that takes. */
final class VectorLoop {
    /** C2 gives up on a method with more, and then allocates each vector. */
    private static final int MAX_OPERATIONS = 90;

    final Op loop;

    /** The operations that give the same in every round, and so run once before. */
    final List<Op> fixed = new ArrayList<>();

    /** The operations on lanes. */
    final List<Op> varying = new ArrayList<>();

    /** For those that touch memory or convert the counter, what is added to the counter. */
    final Map<Op, Affine> indices = new LinkedHashMap<>();

    /** The arrays and doubles that they take from outside. */
    final Set<Value> inputs = new LinkedHashSet<>();

    /** Additions that overlap an earlier one. A vector read of what was just written stalls, so they go by a buffer. */
    final List<Op> delayed = new ArrayList<>();

    final Distinct distinct = new Distinct();

    private final Set<Value> changing = new HashSet<>();
    private final List<Touch> touches = new ArrayList<>();

    VectorLoop(Op loop) throws Obstacle {
        this.loop = loop;
        if (loop.body().size() > 2 * MAX_OPERATIONS) {
            throw new Obstacle("it is too large");
        }
        Obstacle.requireSums(loop);
        if (!loop.body().isStraight() || Math.abs(loop.attribute(Integer.class)) != 1) {
            throw new Obstacle(loop.body().isStraight() ? "it does not count in ones" : "it has a branch");
        }
        changing.addAll(loop.body().params());
        for (Op op : loop.body().ops()) {
            admit(op);
        }
        if (varying.size() > MAX_OPERATIONS) {
            throw new Obstacle("it is too large");
        }
        for (Touch write : touches) {
            for (Touch other : touches) {
                if (write.mayCross(other) && !(write.adds() && other.adds())) {
                    distinct.require(write, other, loop);
                }
            }
            Touch first = touches.stream()
                    .filter(other -> other.adds() && other.array().equals(write.array()))
                    .findFirst()
                    .orElse(write);
            if (write.adds() && write.mayCross(first)) {
                delayed.add(write.op());
            }
        }
    }

    private void admit(Op op) throws Obstacle {
        if (op.isRepeatable()
                && Collections.disjoint(op.args(), changing)
                && !op.reads().intersects(loop.writes())) {
            fixed.add(op);
            return;
        }
        changing.addAll(op.results());
        Touch touch = Touch.of(op, loop);
        if (touch != null) {
            if (touch.array().type() != double[].class || changing.contains(touch.array()) || op.is(Flag.SPECULATIVE)) {
                throw new Obstacle(op, "uses an array that is not one and the same double[] throughout");
            }
            follow(op, touch.index());
            touches.add(touch);
        } else if (op.code() == Opcode.CONVERT
                && op.arg(0).type() == int.class
                && op.result().type() == double.class) {
            follow(op, Affine.of(op.arg(0), loop.body()));
        } else if (op.results().size() == 1
                && op.result().type() == int.class
                && Affine.of(op.result(), loop.body()) != null) {
            return;
        } else if (VectorClass.methodFor(op) == null) {
            throw new Obstacle(
                    op,
                    op.code() == Opcode.MATH
                            ? "calls `" + op.attribute(Method.class).getName()
                                    + "`, which has no vector form that rounds the same in every run"
                            : "does more than arithmetic on doubles");
        }
        varying.add(op);
        op.args().stream()
                .filter(arg -> arg.type() != int.class && !changing.contains(arg))
                .forEach(inputs::add);
    }

    private void follow(Op op, @Nullable Affine index) throws Obstacle {
        if (index == null || index.stride() != 1) {
            throw new Obstacle(op, "uses an index that does not rise by one with the counter");
        }
        indices.put(op, index);
    }
}
