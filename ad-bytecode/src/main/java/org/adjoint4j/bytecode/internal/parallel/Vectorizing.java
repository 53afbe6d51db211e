package org.adjoint4j.bytecode.internal.parallel;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.jspecify.annotations.Nullable;

/** Runs as many rounds of each innermost loop as fill whole vectors on the Vector API, and the rest as before. */
final class Vectorizing extends Rewriter {
    private static final Helper BUFFER = Helper.effect(Frame.class, "vectorBuffer");

    private final Notes notes;

    Vectorizing(Builder builder, Notes notes) {
        super(builder);
        this.notes = notes;
    }

    @Override
    protected void visit(Op op) {
        VectorLoop vectors = isInnermostLoop(op) ? analyse(op) : null;
        if (vectors == null) {
            super.visit(op);
            return;
        }
        int step = op.attribute(Integer.class);
        Value start = map(op.arg(0));
        Value rounds = builder.rounds(start, map(op.arg(1)), step);
        Value taken = vectors.distinct.orZero(
                builder.apply(Opcode.AND, rounds, Value.of(-VectorClass.LANES)), builder, this::map);
        Value rest = builder.apply(step > 0 ? Opcode.ADD : Opcode.SUB, start, taken);
        Value lowest = step > 0 ? start : builder.apply(Opcode.ADD, rest, Value.of(1));
        List<Value> sums = builder.branch(
                builder.test(Relation.GT, taken, Value.of(0)),
                builder.region(() -> call(vectors, lowest, taken)),
                builder.region(() -> map(op.initial())));
        // A negative count is one that overflowed; the loop then runs whole as it was.
        Value from = builder.select(builder.test(Relation.GT, taken, Value.of(0)), rest, start);
        bind(op.results(), builder.loop(op.spec(), List.of(from, map(op.arg(1))), sums, copyRegion(op.body())));
    }

    private static boolean isInnermostLoop(Op op) {
        int[] loops = {0};
        if (op.isLoop()) {
            op.walk(inner -> loops[0] += inner.isLoop() ? 1 : 0);
        }
        return loops[0] == 1;
    }

    private @Nullable VectorLoop analyse(Op loop) {
        try {
            if (VectorClass.LANES < 2) {
                throw new Obstacle("the JVM was started without --add-modules jdk.incubator.vector");
            }
            VectorLoop vectors = new VectorLoop(loop);
            notes.add(loop, "vectors", null);
            return vectors;
        } catch (Obstacle obstacle) {
            notes.add(loop, "vectors", obstacle);
            return null;
        }
    }

    private List<Value> call(VectorLoop vectors, Value lowest, Value count) {
        Op loop = vectors.loop;
        vectors.fixed.forEach(super::visit);
        Value buffer = builder.call(BUFFER, Value.of(VectorClass.bufferLength(vectors)));
        List<Value> args = new ArrayList<>(List.of(buffer, count));
        vectors.indices.forEach((op, index) -> {
            Value first = index.at(lowest, builder, this::map);
            boolean onTape = op.code() == Opcode.TAPE_READ || op.code() == Opcode.TAPE_WRITE;
            args.add(onTape ? builder.apply(Opcode.ADD, map(op.arg(1)), first) : first);
        });
        vectors.inputs.forEach(input -> args.add(map(input)));
        Memory memory = new Memory(loop.reads(), loop.writes(), new BitSet(), false);
        builder.emit(Spec.call(Callee.of(VectorClass.compile(vectors))).with(memory), args, List.of());
        return IntStream.range(0, loop.results().size())
                .mapToObj(i -> builder.apply(
                        Opcode.ADD,
                        map(loop.initial().get(i)),
                        builder.value(Spec.of(Opcode.LOAD, double.class), double.class, buffer, Value.of(i))))
                .toList();
    }
}
