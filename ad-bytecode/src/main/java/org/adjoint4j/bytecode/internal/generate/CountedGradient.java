package org.adjoint4j.bytecode.internal.generate;

import java.util.Objects;
import java.util.function.UnaryOperator;
import org.adjoint4j.TapeReport;
import org.adjoint4j.bytecode.internal.plan.Strategy;
import org.adjoint4j.bytecode.internal.runtime.ByteCounter;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.jspecify.annotations.Nullable;

/** A gradient that counts every byte of its tape. It is careful at once, so that no NaN makes it run twice. */
public final class CountedGradient extends Gradient {
    private @Nullable TapeReport report;

    public CountedGradient(double[] gradient, @Nullable UnaryOperator<double[]> weights) {
        super(gradient, weights);
    }

    public TapeReport report() {
        return Objects.requireNonNull(report);
    }

    @Override
    protected Variant variant(boolean careful, boolean speculative) {
        return super.variant(true, speculative);
    }

    @Override
    protected Compiled compile(Program program, Variant variant) {
        Pipeline reversed = program.pipeline().reverse(Strategy.gradient(variant.speculative()));
        return reversed.lower(true).tune(false).emit(true);
    }

    @Override
    public void prepare(Frame frame, Compiled code) {
        super.prepare(frame, code);
        frame.counter = new ByteCounter(code.blocks().size());
    }

    @Override
    public void collect(Frame frame, Compiled code) {
        report = Objects.requireNonNull(frame.counter).report(code.blocks());
    }
}
