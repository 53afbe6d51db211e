package org.adjoint4j;

import java.lang.ref.SoftReference;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import org.adjoint4j.internal.Arguments;
import org.adjoint4j.internal.structure.Recorder;
import org.adjoint4j.internal.structure.TracedElements;
import org.adjoint4j.internal.structure.Tracer;
import org.adjoint4j.internal.tape.Recording;
import org.adjoint4j.internal.tape.Workspace;

/**
 * A function of {@link DoubleVar}s as an objective, with derivatives that are exact to rounding. {@link
 * Tape#objective} makes one.
 *
 * <p>Each call runs the function once, on a tape of its own whose memory later calls reuse. So the objective serves
 * many threads if the function does, may be called from inside the function, and works again after any exception. A
 * variable is valid only in the call that made it, and on that call's thread.
 */
public final class TapedObjective implements StructuredObjective {
    private final Function<DoubleVar[], DoubleVar> function;
    private final long tapeLimit;
    private final Deque<SoftReference<Workspace>> idle = new ConcurrentLinkedDeque<>();

    TapedObjective(Function<DoubleVar[], DoubleVar> function, long tapeLimit) {
        this.function = function;
        this.tapeLimit = tapeLimit;
    }

    /**
     * Returns a copy that throws {@link TapeOverflowException} when a tape passes {@code bytes}, counted as by {@link
     * TapeReport#peakBytes()}. The tape of a Hessian-vector product is up to 5/3 as large as that of a gradient.
     */
    public TapedObjective withTapeLimit(long bytes) {
        Arguments.requireNotNegative("the tape limit", bytes);
        return new TapedObjective(function, bytes);
    }

    /** Returns the value at {@code x}, recording nothing. */
    @Override
    public double value(double[] x) {
        return evaluate(x, Recording.withoutTape(), false).value();
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        Arguments.requireSameLength("x", x, "gradient", gradient);
        return withWorkspace(workspace -> {
            Recording recording = workspace.recordGradient(x.length, tapeLimit);
            DoubleVar y = record(x, recording, workspace);
            System.arraycopy(workspace.gradient(y.entryIn(recording), true), 0, gradient, 0, x.length);
            return y.value();
        });
    }

    /** Overwrites {@code product} with the Hessian at {@code x} times {@code v}, exact to rounding. */
    @Override
    public void hessianVectorProduct(double[] x, double[] v, double[] product) {
        Arguments.requireSameLength("x", x, "v", v);
        Arguments.requireSameLength("x", x, "product", product);
        withWorkspace(workspace -> {
            Recording recording = workspace.recordSecondOrder(v, tapeLimit);
            DoubleVar y = record(x, recording, workspace);
            System.arraycopy(workspace.hessianTimesDirection(y.entryIn(recording)), 0, product, 0, x.length);
            return product;
        });
    }

    /**
     * Returns where the memory of the gradient at {@code x} goes. Its shadow bytes are one adjoint for each input and
     * each recorded operation. This looks at the stack for every operation, so it is far slower than a gradient.
     */
    public TapeReport tapeReport(double[] x) {
        return withWorkspace(workspace -> {
            record(x, workspace.recordReport(x.length, tapeLimit), workspace);
            return workspace.report();
        });
    }

    /** Finds the elements from one evaluation. What is computed from a {@link DoubleVar#value()} is a constant. */
    @Override
    public Structure structure(double[] x) {
        return TracedElements.structure(this, new TapeTracer(), x);
    }

    /** Returns the Hessian at {@code x}, exact to rounding. One evaluation finds its pattern. */
    @Override
    public SparseHessian hessian(double[] x) {
        return TracedElements.hessian(this, new TapeTracer(), x);
    }

    @Override
    public ElementGradients elementGradients(long effort) {
        return new TracedElements(this, new TapeTracer(), effort);
    }

    private final class TapeTracer implements Tracer {
        @Override
        public double run(double[] x, Recorder recorder) {
            Recording recording = Recording.reportingTo(recorder);
            try {
                DoubleVar y = evaluate(x, recording, true);
                recorder.finish(y.entryIn(recording) + 1L);
                return y.value();
            } finally {
                recording.close();
            }
        }

        @Override
        public boolean isRepeatable() {
            return false;
        }
    }

    private DoubleVar record(double[] x, Recording recording, Workspace workspace) {
        try {
            return evaluate(x, recording, true);
        } catch (OutOfMemoryError e) {
            workspace.blameTapeIfLarge();
            throw e;
        } finally {
            recording.close();
        }
    }

    private DoubleVar evaluate(double[] x, Recording recording, boolean recorded) {
        DoubleVar[] inputs = new DoubleVar[x.length];
        for (int i = 0; i < x.length; i++) {
            inputs[i] = new DoubleVar(x[i], recording, recorded ? i : Recording.NO_ENTRY);
        }
        DoubleVar y = Objects.requireNonNull(function.apply(inputs), "the function returned null");
        y.entryIn(recording); // refuses a result from another tape
        return y;
    }

    /** A workspace goes back only after a success, so that a failed call leaves no memory behind. */
    private <T> T withWorkspace(Function<Workspace, T> work) {
        SoftReference<Workspace> reference = idle.pollFirst();
        Workspace workspace = reference == null ? null : reference.get();
        if (reference == null || workspace == null) {
            workspace = new Workspace();
            reference = new SoftReference<>(workspace);
        }
        T result = work.apply(workspace);
        idle.addFirst(reference);
        return result;
    }
}
