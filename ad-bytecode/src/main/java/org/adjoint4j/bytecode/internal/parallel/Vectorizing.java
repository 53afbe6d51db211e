package org.adjoint4j.bytecode.internal.parallel;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.PassManager;
import org.adjoint4j.bytecode.internal.runtime.Frame;

/** Runs as many rounds of each innermost loop as fill whole vectors on the Vector API, and the rest as before. */
public final class Vectorizing extends Rewriter {
    private static final Helper BUFFER = Helper.effect(Frame.class, "vectorBuffer");

    private final PassManager passes;

    public Vectorizing(Builder builder, PassManager passes) {
        super(builder);
        this.passes = passes;
    }

    @Override
    protected void visit(Op op) {
        VectorLoop vectors = op instanceof Ops.Loop any && !any.body().contains(Op::isLoop)
                ? passes.attempt(Pass.VECTORS, op, () -> new VectorLoop(any))
                : null;
        if (vectors == null) {
            super.visit(op);
            return;
        }
        Ops.CountedLoop loop = vectors.loop;
        int step = loop.step();
        Value start = map(loop.start());
        Value rounds = loop.rounds(builder, this::map);
        Value taken = vectors.distinct.orZero(
                builder.apply(Opcode.AND, rounds, Value.of(-VectorClass.LANES)), builder, this::map);
        Value rest = builder.apply(step > 0 ? Opcode.ADD : Opcode.SUB, start, taken);
        Value lowest = step > 0 ? start : builder.add(rest, 1);
        // A negative count is one that overflowed; the loop then runs whole as it was.
        Value any = builder.test(Relation.GT, taken, Value.of(0));
        List<Value> sums = builder.choose(any, () -> call(vectors, lowest, taken), () -> map(loop.initial()));
        Value from = builder.select(any, rest, start);
        bind(op.results(), builder.loop(op.spec(), List.of(from, map(loop.end())), sums, copyRegion(loop.body())));
    }

    private List<Value> call(VectorLoop vectors, Value lowest, Value count) {
        Ops.Loop loop = vectors.loop;
        vectors.fixed.forEach(super::visit);
        Value buffer = builder.call(BUFFER, Value.of(VectorClass.bufferLength(vectors)));
        List<Value> args = new ArrayList<>(List.of(buffer, count));
        vectors.indices.forEach((op, index) -> {
            Value first = index.at(lowest, builder, this::map);
            args.add(op instanceof Ops.TapeAccess onTape ? builder.add(map(onTape.first()), first) : first);
        });
        vectors.inputs.forEach(input -> args.add(map(input)));

        builder.emit(Op.Spec.call(Callee.of(VectorClass.compile(vectors))).with(loop.summary()), args, List.of());
        return Threading.addSums(builder, map(loop.initial()), buffer);
    }
}
