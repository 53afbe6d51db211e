package org.adjoint4j.bytecode.internal.parallel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.loops.Affine;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.adjoint4j.bytecode.internal.loops.Subscript;
import org.adjoint4j.bytecode.internal.pass.Obstacle;
import org.jspecify.annotations.Nullable;

/** An innermost loop that can run several rounds at once, one in each lane, and what that takes. */
final class VectorLoop {
    /** C2 gives up on a method with more, and then allocates each vector. */
    private static final int MAX_OPERATIONS = 90;

    final Ops.CountedLoop loop;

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

    private final LoopFacts facts;
    private final Set<Value> changing = new HashSet<>();
    private final List<Subscript> touches = new ArrayList<>();

    VectorLoop(Ops.Loop any) throws Obstacle {
        Obstacle.unless(VectorClass.LANES > 1, "the JVM was started without --add-modules jdk.incubator.vector");
        Obstacle.unless(any.body().size() <= 2 * MAX_OPERATIONS, "it is too large");
        this.loop = LoopFacts.requireSums(any);
        Obstacle.unless(loop.body().isStraight(), "it has a branch");
        Obstacle.unless(loop.countsInOnes(), "it does not count in ones");
        this.facts = new LoopFacts(loop);
        changing.addAll(loop.body().params());
        for (Op op : loop.body().ops()) {
            admit(op);
        }
        Obstacle.unless(varying.size() <= MAX_OPERATIONS, "it is too large");
        for (Subscript write : touches) {
            for (Subscript other : touches) {
                if (facts.mayCross(write, other) && !(write.adds() && other.adds())) {
                    distinct.require(write, other, facts);
                }
            }
            Subscript first = touches.stream()
                    .filter(other -> other.adds() && other.array().equals(write.array()))
                    .findFirst()
                    .orElse(write);
            if (write.adds() && facts.mayCross(write, first)) {
                delayed.add(write.access());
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
        if (op instanceof Ops.MemoryAccess access && !(op instanceof Ops.FieldAccess)) {
            Subscript touch = facts.subscript(access);
            if (touch.array().type() != double[].class
                    || changing.contains(touch.array())
                    || op.is(Op.Flag.SPECULATIVE)) {
                throw new Obstacle(op, "uses an array that is not one and the same double[] throughout");
            }
            follow(op, touch.index());
            touches.add(touch);
        } else if (op.code() == Opcode.CONVERT
                && op.arg(0).type() == int.class
                && op.result().type() == double.class) {
            follow(op, facts.affine(op.arg(0)));
        } else if (op.results().size() == 1 && op.result().type() == int.class && facts.affine(op.result()) != null) {
            return;
        } else if (VectorClass.methodFor(op) == null) {
            String name = op instanceof Ops.MathCall call ? call.name() : null;
            String inexact = "calls `" + name + "`, which has no vector form that rounds the same in every run";
            throw new Obstacle(op, name != null ? inexact : "does more than arithmetic on doubles");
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
