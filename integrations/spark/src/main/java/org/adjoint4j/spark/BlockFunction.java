package org.adjoint4j.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adjoint4j.ScalarFunction;

/**
 * The loss of a block of rows as a function of x alone: this is what is differentiated. An adjoint reads its function's
 * fields at each call, so one adjoint serves block after block.
 */
@SuppressWarnings({"unchecked", "serial"}) // SparkObjective pairs a loss with rows of its type; never serialized
abstract class BlockFunction implements ScalarFunction {
    static BlockFunction suiting(Loss loss) {
        return loss.ofWholePartitions() ? new OfPartition() : new OfRows();
    }

    abstract void load(Loss loss, List<Object> block, double[] x);

    /** Lets go of the user's objects. */
    abstract void unload();

    private static final class OfRows extends BlockFunction {
        private static final RowLoss<Object> NONE = (x, row) -> 0;

        private RowLoss<Object> loss = NONE;
        private Object[] rows = {};
        private double[] original = {};

        @Override
        void load(Loss loss, List<Object> block, double[] x) {
            this.loss = (RowLoss<Object>) loss.function();
            rows = block.toArray();
            original = x;
        }

        @Override
        void unload() {
            loss = NONE;
            rows = new Object[0];
            original = new double[0];
        }

        @Override
        public double value(double[] x) {
            RowLoss<Object> each = loss;
            double sum = 0;
            for (Object row : rows) {
                sum += each.value(x, row);
            }
            if (!Arrays.equals(x, original)) {
                throw new IllegalStateException(
                        "the row loss wrote to x, which would change it for the next row; let it write to a copy");
            }
            return sum;
        }
    }

    private static final class OfPartition extends BlockFunction {
        private static final PartitionLoss<Object> NONE = (x, rows) -> 0;

        private PartitionLoss<Object> loss = NONE;
        private List<Object> rows = new ArrayList<>();

        @Override
        void load(Loss loss, List<Object> block, double[] x) {
            this.loss = (PartitionLoss<Object>) loss.function();
            rows = block;
        }

        @Override
        void unload() {
            loss = NONE;
            rows = new ArrayList<>();
        }

        @Override
        public double value(double[] x) {
            return loss.value(x, rows);
        }
    }
}
