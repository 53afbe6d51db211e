package org.adjoint4j.optim.internal.model;

import org.adjoint4j.ElementGradients;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.StructuredObjective;
import org.adjoint4j.TapeOverflowException;
import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.optim.internal.run.ModelSource;
import org.adjoint4j.optim.internal.run.Oracle;
import org.adjoint4j.optim.internal.run.Point;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.RunBudget;
import org.jspecify.annotations.Nullable;

/** Evaluates a function with structure so that each point also has the elements and their gradients. */
public final class ElementSource implements ModelSource {
    /** Leaves a fifth of the heap to the 60 bytes that recording and splitting take for each operation. */
    private static final long BYTES_PER_OPERATION = 300;

    /** The elements at one point, and their gradients as the user's f has them. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Elements(double value, Partition partition, double[] gradients) implements Reading {}

    private final ElementGradients elements;
    private final RunBudget budget;
    private final boolean optional;
    private final double bytesWanted;

    private ElementSource(Oracle oracle, boolean optional, long effort) {
        budget = oracle.budget();
        this.optional = optional;
        bytesWanted = (double) effort * BYTES_PER_OPERATION;
        long affordable = optional ? Math.min(effort, budget.heap().bytes() / BYTES_PER_OPERATION) : effort;
        elements = ((StructuredObjective) oracle.objective()).elementGradients(affordable);
    }

    /** The elements are in the user's variables, and so of no use under an inner product. */
    public static boolean isAvailable(Oracle oracle) {
        return oracle.objective() instanceof StructuredObjective && !oracle.hasInnerProduct();
    }

    /** Returns a source that spares no effort, and takes a function that is too long to split as one element. */
    public static ElementSource required(Oracle oracle) {
        return new ElementSource(oracle, false, Long.MAX_VALUE);
    }

    /** Returns a source for a run that can do without. It gives up on more operations than small elements have. */
    public static ElementSource optional(Run run) {
        return new ElementSource(run.oracle(), true, (1 << 21) + 100L * run.size());
    }

    /** Returns the elements at a point, or null if its evaluation gave none. */
    public static @Nullable Partition partitionAt(Point point) {
        Elements reading = point.reading(Elements.class);
        return reading == null ? null : reading.partition;
    }

    @Override
    public @Nullable Reading evaluate(double[] x, double[] gradient, @Nullable Reading spare) {
        try {
            return read(x, gradient, spare instanceof Elements old ? old.gradients : new double[0]);
        } catch (TapeOverflowException | NotDifferentiableException | OutOfMemoryError e) {
            blameHeap(e);
            if (optional) {
                return null; // if the function itself is at fault, the plain call fails too
            }
            if (!(e instanceof TapeOverflowException)) {
                throw e;
            }
            budget.spendEvaluation();
            return read(x, gradient, new double[0]);
        }
    }

    /** Returns the elements at the current point, or null if they cannot be found. Unless known, they cost a product. */
    @Nullable
    Partition partitionHere(Run run) {
        Partition known = partitionAt(run.current());
        if (known != null) {
            return known;
        }
        try {
            Reading reading = run.oracle().readAt(run.current(), (x, gradient, spare) -> read(x, gradient, null));
            return reading instanceof Elements found ? found.partition : null;
        } catch (TapeOverflowException | OutOfMemoryError e) {
            blameHeap(e);
            return null;
        }
    }

    /** Leaves out the elements' gradients if there is no array for them. */
    private Elements read(double[] x, double[] gradient, double @Nullable [] reusable) {
        double value = elements.evaluate(x, gradient);
        Partition partition = Partition.of(elements.structure());
        if (optional && partition.isWhole()) {
            budget.heap().wanted(bytesWanted); // more effort might have split it
        }
        return new Elements(value, partition, reusable == null ? new double[0] : elements.toArray(reusable));
    }

    private void blameHeap(Throwable failure) {
        if (!(failure instanceof NotDifferentiableException)) {
            budget.heap().wanted(failure instanceof OutOfMemoryError ? Double.POSITIVE_INFINITY : bytesWanted);
        }
    }
}
