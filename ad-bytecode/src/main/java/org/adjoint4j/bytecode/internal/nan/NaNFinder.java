package org.adjoint4j.bytecode.internal.nan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.adjoint4j.bytecode.internal.generate.Generator;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.nan.Trail.Slot;

/** Runs one instrumented gradient, and traces a result that is not finite back to its origin. */
public final class NaNFinder {
    /** An origin, and the result that it spoilt. */
    public record Finding(Origin origin, String effect) {
        @Override
        public String toString() {
            Location user = origin.location().inUserCode();
            List<String> chain = new ArrayList<>();
            for (Location at = user; at != null; at = at.caller()) {
                if (at.origin() == Location.Origin.USER) {
                    chain.add(at.qualifiedMethod() + " (" + at + ")");
                }
            }
            return (chain.isEmpty() ? "" : user + ": ") + origin.site().describe(origin)
                    + (chain.isEmpty() ? "" : "\n  reached from: " + String.join(", called by ", chain))
                    + "\n  effect: " + effect;
        }
    }

    private final Trail trail = new Trail();
    private final Slot result = new Slot();

    private NaNFinder() {}

    public static Optional<Finding> find(Generator generator, double[] x) {
        NaNFinder finder = new NaNFinder();
        double[] gradient = new double[x.length];
        double value = generator.runInstrumented(finder::watchForward, finder::watchReverse, x, gradient);
        if (!Double.isFinite(value)) {
            return Optional.of(new Finding(Objects.requireNonNull(finder.result.origin), "the value is " + value));
        }
        Finding earliest = null;
        for (int i = 0; i < gradient.length; i++) {
            Origin origin = Double.isFinite(gradient[i]) ? null : finder.originOf(gradient[i]);
            if (origin != null
                    && (earliest == null || origin.order() < earliest.origin().order())) {
                earliest = new Finding(origin, "the value is " + value + ", but gradient[" + i + "] is not finite");
            }
        }
        return Optional.ofNullable(earliest);
    }

    private Origin originOf(double derivative) {
        // Only the adding up of adjoints in a copy of an array is not watched.
        return Objects.requireNonNullElseGet(
                trail.originOf(derivative),
                () -> new Origin(
                        Long.MAX_VALUE, new Site(Location.NONE, null, List.of()), true, List.of(), derivative));
    }

    private Function watchForward(Function linearized) {
        Map<Object, Slot> slots = new HashMap<>(Map.of(ForwardWatching.resultOf(linearized, 0), result));
        return Rewriter.rewrite(linearized, (builder, source) -> new ForwardWatching(builder, source, trail, slots));
    }

    private Function watchReverse(Function gradient) {
        return Rewriter.rewrite(gradient, (builder, source) -> new ReverseWatching(builder, source, trail));
    }
}
