package org.adjoint4j.optim.internal.run;

import org.adjoint4j.ElementGradients;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.StructuredObjective;
import org.adjoint4j.TapeOverflowException;
import org.adjoint4j.internal.structure.Partition;
import org.jspecify.annotations.Nullable;

/** The evaluations of one run that also give the elements' gradients. */
final class Elements {
    private final ElementGradients gradients;
    private final Budget budget;
    private final boolean optional;

    /** If they are {@code optional}, the run can do without them, and a function that cannot be split is no error. */
    Elements(StructuredObjective objective, long effort, boolean optional, Budget budget) {
        gradients = objective.elementGradients(effort);
        this.budget = budget;
        this.optional = optional;
    }

    /** Makes a call that is already paid for. If it fails, the caller must pay for another and make that. */
    boolean tryToEvaluate(double[] x, Point point) {
        try {
            point.userF = gradients.evaluate(x, point.userG);
        } catch (TapeOverflowException | NotDifferentiableException | OutOfMemoryError e) {
            if (optional) {
                return false; // if the function itself is at fault, the plain call fails too
            }
            if (!(e instanceof TapeOverflowException)) {
                throw e;
            }
            budget.spendEvaluation();
            point.userF = gradients.evaluate(x, point.userG);
        }
        point.partition = Partition.of(gradients.structure());
        point.elementG = gradients.toArray(point.elementG);
        return true;
    }

    /** Returns the structure at x, or null if it cannot be found. The call is already paid for. */
    @Nullable
    Partition partitionAt(double[] x, double[] scratch) {
        try {
            gradients.evaluate(x, scratch);
            return Partition.of(gradients.structure());
        } catch (TapeOverflowException | OutOfMemoryError e) {
            return null;
        }
    }
}
