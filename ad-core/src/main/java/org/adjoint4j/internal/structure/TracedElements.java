package org.adjoint4j.internal.structure;

import java.util.Locale;
import java.util.Objects;
import org.adjoint4j.ElementGradients;
import org.adjoint4j.Objective;
import org.adjoint4j.SparseHessian;
import org.adjoint4j.Structure;
import org.adjoint4j.TapeOverflowException;
import org.adjoint4j.internal.Arguments;
import org.jspecify.annotations.Nullable;

/** The elements of a function whose operations can be recorded. They are found again whenever its path changes. */
public final class TracedElements implements ElementGradients {
    /** The memory of one recorded operation and of its share in splitting, with room for lists to grow. */
    private static final int BYTES_PER_OPERATION = 60;

    /** Keeps three words for each operation within one array. */
    private static final int MOST_OPERATIONS = 400_000_000;

    /** A change of path costs a run more without a trace, so one is kept until this many points have had the same. */
    private static final int CALM_POINTS = 3;

    private static final String TOO_ENTANGLED =
            "its terms share too much of their work, or of their variables, to be taken apart";

    private final Objective objective;
    private final Tracer tracer;
    private final int effort;
    private Recorder recorder;
    private @Nullable Trace trace;
    private @Nullable Plan plan;
    private @Nullable Partition partition;
    private long fingerprint;
    private int pointsToTrace;

    /** The gradient, once the function is taken as one element. */
    private double @Nullable [] whole;

    public TracedElements(Objective objective, Tracer tracer, long effort) {
        if (effort < 1) {
            throw new IllegalArgumentException("the effort must be at least 1, but is " + effort);
        }
        this.objective = objective;
        this.tracer = tracer;
        long affordable = Math.min(MOST_OPERATIONS, Runtime.getRuntime().maxMemory() / BYTES_PER_OPERATION);
        this.effort = (int) Math.min(effort, affordable);
        recorder = new Recorder(this.effort);
    }

    public static Structure structure(Objective objective, Tracer tracer, double[] x) {
        TracedElements elements = new TracedElements(objective, tracer, Long.MAX_VALUE);
        Trace graph = new Trace(x.length);
        elements.record(x, graph);
        return elements.partitionOf(graph);
    }

    public static SparseHessian hessian(Objective objective, Tracer tracer, double[] x) {
        return new CompressedHessian(objective, x, new TracedElements(objective, tracer, Long.MAX_VALUE).couplings(x));
    }

    private Couplings couplings(double[] x) {
        Trace graph = new Trace(x.length);
        record(x, graph);
        Couplings exact = recorder.overflowed() ? null : Interactions.of(graph, (int) recorder.output(), effort);
        return exact != null ? exact : partitionOf(graph).couplings();
    }

    private Partition partitionOf(Trace graph) {
        if (recorder.overflowed()) {
            return Partition.whole(graph.inputs(), tooLong());
        }
        Plan found = Splitter.split(graph, (int) recorder.output(), 2L * effort);
        return found != null ? found.partition() : Partition.whole(graph.inputs(), TOO_ENTANGLED);
    }

    private double record(double[] x, @Nullable Trace graph) {
        recorder.start(graph);
        return tracer.run(x, recorder);
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
        Arguments.requireSameLength("x", x, "gradient", gradient);
        if (partition != null && partition.size != x.length) {
            whole = null;
            plan = null;
        }
        if (whole != null) {
            double value = objective.valueAndGradient(x, gradient);
            System.arraycopy(gradient, 0, whole, 0, whole.length);
            return value;
        }
        if (plan != null && pointsToTrace == 0 && tracer.isRepeatable()) {
            trace = null;
            double value = record(x, null);
            if (recorder.output() == fingerprint && !recorder.overflowed()) {
                plan.sweep(recorder.slopes(), gradient);
                return value;
            }
        }
        return evaluateWithTrace(x, gradient);
    }

    private double evaluateWithTrace(double[] x, double[] gradient) {
        Trace graph = trace != null && trace.inputs() == x.length ? trace : new Trace(x.length);
        trace = graph;
        double value = record(x, graph);
        if (recorder.overflowed()) {
            takeAsWhole(new double[x.length], tooLong());
            throw new TapeOverflowException("the function cannot be split into elements: " + tooLong());
        }
        int output = (int) recorder.output();
        long path = graph.fingerprint(output);
        if (plan == null || path != fingerprint) {
            pointsToTrace = plan == null ? 0 : CALM_POINTS;
            fingerprint = path;
            plan = null; // frees its memory first
            graph.dropHashes();
            plan = Splitter.split(graph, output, 2L * effort);
        } else if (pointsToTrace > 0) {
            pointsToTrace--;
        }
        if (plan == null) {
            graph.gradient(output, recorder.slopes(), gradient);
            takeAsWhole(gradient.clone(), TOO_ENTANGLED);
            return value;
        }
        partition = plan.partition();
        plan.sweep(recorder.slopes(), gradient);
        if (pointsToTrace == 0 && tracer.isRepeatable()) {
            trace = null;
            recorder.start(null);
        }
        return value;
    }

    private void takeAsWhole(double[] gradient, String why) {
        whole = gradient;
        partition = Partition.whole(gradient.length, why);
        plan = null;
        trace = null;
        recorder = new Recorder(effort);
    }

    private String tooLong() {
        return String.format(Locale.ROOT, "it has more than the %,d operations that may be recorded", effort);
    }

    @Override
    public Partition structure() {
        if (partition == null) {
            throw new IllegalStateException("no point has been evaluated yet");
        }
        return partition;
    }

    @Override
    public double[] toArray(double[] reusable) {
        return structure()
                .copyByPosition(
                        whole != null ? whole : Objects.requireNonNull(plan).adjoints(), reusable);
    }
}
