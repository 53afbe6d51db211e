package org.adjoint4j.bytecode.internal.nan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import org.adjoint4j.bytecode.internal.generate.Generator;
import org.adjoint4j.bytecode.internal.generate.Gradient;
import org.adjoint4j.bytecode.internal.generate.Pipeline;
import org.adjoint4j.bytecode.internal.generate.Program;
import org.adjoint4j.bytecode.internal.generate.Variant;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.nan.Trail.Slot;
import org.adjoint4j.bytecode.internal.plan.Strategy;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.jspecify.annotations.Nullable;

/** Runs one instrumented gradient, and traces a result that is not finite back to its origin. */
public final class NaNFinder extends Gradient {
    /** An origin, and the result that it spoilt. */
    public record Finding(Origin origin, String effect) {
        @Override
        public String toString() {
            return origin.location().report(origin.site().describe(origin)) + "\n  effect: " + effect;
        }
    }

    private final Trail trail = new Trail();
    private final Slot result = new Slot();
    private boolean hasOutputs;
    private @Nullable Finding earliest;

    private NaNFinder(double[] gradient) {
        super(gradient, null);
    }

    @Override
    protected Variant variant(boolean careful, boolean speculative) {
        return super.variant(true, false);
    }

    @Override
    public void prepare(Frame frame, Compiled code) {
        frame.weights = this::weigh;
    }

    /** Random weights keep the rows of a Jacobian from cancelling, which would hide an infinite entry. */
    private double[] weigh(double[] outputs) {
        hasOutputs = true;
        for (int i = 0; i < outputs.length; i++) {
            if (!Double.isFinite(outputs[i])) {
                consider(trail.originIn(outputs, i), "output[" + i + "] is " + outputs[i]);
            }
        }
        return new SplittableRandom(1).doubles(outputs.length, 0.5, 1).toArray();
    }

    private void consider(Origin origin, String effect) {
        if (earliest == null || origin.order() < earliest.origin().order()) {
            earliest = new Finding(origin, effect);
        }
    }

    /** The code reports to this finder's trail, so no other can use it. */
    @Override
    protected Compiled code(Program program, Variant variant) {
        return compile(program, variant);
    }

    @Override
    protected Compiled compile(Program program, Variant variant) {
        Pipeline reversed = program.pipeline().instrument(this::watchForward).reverse(Strategy.gradient(false));
        return reversed.lower(true).instrument(this::watchReverse).emit(false);
    }

    public static Optional<Finding> find(Generator generator, double[] x) {
        double[] gradient = new double[x.length];
        NaNFinder finder = new NaNFinder(gradient);
        double value = generator.run(finder, x);
        if (!Double.isFinite(value)) {
            return Optional.of(new Finding(Objects.requireNonNull(finder.result.origin), "the value is " + value));
        }
        if (finder.earliest != null) {
            return Optional.of(finder.earliest);
        }
        for (int i = 0; i < gradient.length; i++) {
            if (!Double.isFinite(gradient[i])) {
                String effect = finder.hasOutputs
                        ? "the outputs are finite, but column " + i + " of the Jacobian is not"
                        : "the value is " + value + ", but gradient[" + i + "] is not finite";
                finder.consider(finder.originOf(gradient[i]), effect);
            }
        }
        return Optional.ofNullable(finder.earliest);
    }

    private Origin originOf(double derivative) {
        // Only the adding up of adjoints in a copy of an array is not watched.
        Origin known = trail.originOf(derivative);
        Site nowhere = new Site(Location.NONE, null, List.of());
        return known != null ? known : new Origin(Long.MAX_VALUE, nowhere, true, List.of(), derivative);
    }

    private Function watchForward(Function linearized) {
        Map<Object, Slot> slots = new HashMap<>(Map.of(ForwardWatching.resultOf(linearized, 0), result));
        return Rewriter.rewrite(linearized, (builder, source) -> new ForwardWatching(builder, source, trail, slots));
    }

    private Function watchReverse(Function gradient) {
        return Rewriter.rewrite(gradient, (builder, source) -> new ReverseWatching(builder, source, trail));
    }
}
