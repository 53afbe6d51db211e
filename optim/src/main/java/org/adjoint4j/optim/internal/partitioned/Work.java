package org.adjoint4j.optim.internal.partitioned;

import org.adjoint4j.internal.structure.Partition;

/**
 * A count of the partitioned method's arithmetic, in multiplications of a sparse product. It stands in for time, so
 * that choices which weigh time still repeat exactly. The factors are rough, and come from timing the CUTEst problems.
 */
public final class Work {
    private double total;

    void add(double work) {
        total += work;
    }

    /** Returns the count, and sets it back to zero. */
    public double take() {
        double taken = total;
        total = 0;
        return taken;
    }

    static double ofDetection(Partition partition) {
        return 40.0 * partition.operations();
    }

    /** An evaluation with its elements' gradients, and the update of their matrices. */
    static double ofLearning(Partition partition) {
        double work = 4.0 * partition.operations() + 30.0 * partition.size;
        for (int e = 0; e < partition.elements(); e++) {
            double rank = partition.rank(e);
            work += 10 * rank + (rank > 1 ? 4 * rank * rowLength(partition, e) : 0);
        }
        return work;
    }

    /** Returns about the least that converging on this structure can cost. Larger matrices take longer to learn. */
    public static double ofRun(Partition partition) {
        double squares = 0;
        for (int e = 0; e < partition.elements(); e++) {
            squares += partition.rank(e) * rowLength(partition, e);
        }
        double usualRank = squares / Math.max(1, partition.forms.length);
        return (12 + 5 * usualRank) * ofIteration(partition);
    }

    private static double ofIteration(Partition partition) {
        double work = ofLearning(partition) + 30.0 * partition.size;
        for (int e = 0; e < partition.elements(); e++) {
            double width = (double) partition.width(e);
            work += width * (width <= Assembly.WIDEST ? width : 20);
        }
        return work;
    }

    /** Returns the cost of an iteration of L-BFGS, whose evaluation is a plain gradient. */
    public static double ofLbfgsIteration(Partition partition, boolean bounded) {
        return 1.5 * partition.operations() + (bounded ? 100.0 : 25.0) * partition.size;
    }

    /** Returns the numbers that an element stores for each internal variable. */
    private static double rowLength(Partition partition, int element) {
        int rank = partition.rank(element);
        return rank <= ElementMatrices.LARGEST_DENSE ? rank : 3 * LimitedMemoryElement.PAIRS;
    }
}
