package org.adjoint4j.spark;

import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.adjoint4j.Objective;
import org.adjoint4j.bytecode.Adjoint;
import org.jspecify.annotations.Nullable;

/** A block function with its adjoint. A task borrows one, so that generated code and tapes outlive the task. */
final class BlockObjective implements Objective, AutoCloseable {
    // These live in the class of the loss, and so no longer than it.
    private static final ClassValue<Deque<BlockObjective>> IDLE_FOR_ROWS = new Idle();
    private static final ClassValue<Deque<BlockObjective>> IDLE_FOR_PARTITIONS = new Idle();

    private static final class Idle extends ClassValue<Deque<BlockObjective>> {
        @Override
        protected Deque<BlockObjective> computeValue(Class<?> type) {
            return new ConcurrentLinkedDeque<>();
        }
    }

    private final Deque<BlockObjective> idle;
    private final BlockFunction function;
    private @Nullable Adjoint adjoint;

    private BlockObjective(Deque<BlockObjective> idle, BlockFunction function) {
        this.idle = idle;
        this.function = function;
    }

    static BlockObjective borrow(Loss loss) {
        Deque<BlockObjective> idle = (loss.ofWholePartitions() ? IDLE_FOR_PARTITIONS : IDLE_FOR_ROWS)
                .get(loss.function().getClass());
        BlockObjective used = idle.poll();
        return used != null ? used : new BlockObjective(idle, BlockFunction.suiting(loss));
    }

    void load(Loss loss, List<Object> block, double[] x) {
        function.load(loss, block, x);
    }

    @Override
    public double value(double[] x) {
        return function.value(x.clone());
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        return adjoint().valueAndGradient(x, gradient);
    }

    @Override
    public void hessianVectorProduct(double[] x, double[] v, double[] product) {
        adjoint().hessianVectorProduct(x, v, product);
    }

    private Adjoint adjoint() {
        if (adjoint == null) {
            // The first task generates the code. Those that wait here then find it, and share it.
            synchronized (idle) {
                adjoint = Adjoint.of(function);
            }
        }
        return adjoint;
    }

    @Override
    public void close() {
        function.unload();
        idle.push(this);
    }
}
