package org.adjoint4j;

import java.util.Objects;
import java.util.function.Function;
import org.adjoint4j.internal.report.TapeOverflows;
import org.adjoint4j.internal.tape.Recording;
import org.adjoint4j.internal.tape.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Records the operations on its variables, and differentiates them in reverse.
 *
 * <pre>{@code
 * Tape tape = new Tape();
 * DoubleVar a = tape.variable(2), b = tape.variable(3);
 * double[] gradient = tape.gradient(a.times(b).sin(), a, b);
 * }</pre>
 *
 * <p>A tape belongs to the thread that makes its first variable, until {@link #reset()}. Use from another thread, and
 * mixing variables of two tapes, throw {@link IllegalStateException}. A tape holds about 2³⁰ operations at most; past
 * that or the heap, an operation throws {@link TapeOverflowException}, and the tape needs a reset.
 */
public final class Tape {
    private final Workspace workspace = new Workspace();
    private @Nullable Recording recording;

    /** Creates an empty tape. */
    public Tape() {}

    /** Returns {@code f} with exact gradients and Hessian-vector products. Each evaluation records it anew. */
    public static TapedObjective objective(Function<DoubleVar[], DoubleVar> f) {
        return new TapedObjective(Objects.requireNonNull(f, "f"), TapeOverflows.NO_LIMIT);
    }

    /** Returns a new independent variable. */
    public DoubleVar variable(double value) {
        Recording open = recording();
        return new DoubleVar(value, open, open.newVariable());
    }

    /**
     * Returns the derivative of {@code output} by each of {@code inputs}, which may be variables or results computed
     * from them. The tape stays as it is, so it can be asked again and recorded on further.
     *
     * @throws IllegalArgumentException if an input is a constant
     */
    public double[] gradient(DoubleVar output, DoubleVar... inputs) {
        Recording open = recording();
        open.requireOpen();
        double[] adjoints = workspace.gradient(output.entryIn(open), false);
        double[] gradient = new double[inputs.length];
        for (int i = 0; i < inputs.length; i++) {
            int entry = inputs[i].entryIn(open);
            if (entry == Recording.NO_ENTRY) {
                throw new IllegalArgumentException("input " + i + " is a constant; make it with Tape.variable");
            }
            gradient[i] = adjoints[entry];
        }
        return gradient;
    }

    /** Empties the tape and keeps its memory. Of its variables so far, only the values can still be read. */
    public synchronized void reset() {
        if (recording != null) {
            recording.close();
            recording = null;
        }
    }

    // Synchronized so that, of two threads that start at once, one owns the tape and the other is refused.
    private synchronized Recording recording() {
        if (recording == null) {
            recording = workspace.recordGradient(0, TapeOverflows.NO_LIMIT);
        }
        return recording;
    }
}
