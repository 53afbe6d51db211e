package org.adjoint4j.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;

/**
 * A loss summed over data in Spark, with exact gradients and Hessian-vector products. Any solver can minimize it.
 *
 * <p>Each evaluation is one Spark job. The order of its sum depends only on the partitions and on the length of {@code
 * x}, so results repeat exactly, whichever executors do the work. The first evaluation caches the rows, and {@link
 * #close()} frees them.
 *
 * <p>If the loss throws an unchecked exception on an executor, or cannot be differentiated, the caller gets that
 * exception with its stack trace, from the first partition that has one. The objective can be used again afterwards.
 */
public final class SparkObjective implements Objective, AutoCloseable {
    private final CachedRows rows;
    private final Loss loss;
    private final List<Objective> penalties;

    private SparkObjective(CachedRows rows, Loss loss, List<Objective> penalties) {
        this.rows = rows;
        this.loss = loss;
        this.penalties = penalties;
    }

    private static SparkObjective of(JavaRDD<?> rows, Loss loss) {
        return new SparkObjective(new CachedRows(Objects.requireNonNull(rows, "rows")), loss, List.of());
    }

    /** Returns the sum of {@code loss} over the rows of an RDD. */
    public static <T> SparkObjective ofRows(JavaRDD<T> rows, RowLoss<? super T> loss) {
        return of(rows, Loss.ofRows(Objects.requireNonNull(loss, "loss")));
    }

    /** Returns the sum of {@code loss} over the rows of a Dataset. */
    public static <T> SparkObjective ofRows(Dataset<T> rows, RowLoss<? super T> loss) {
        return ofRows(Objects.requireNonNull(rows, "rows").javaRDD(), loss);
    }

    /** Returns the sum of {@code loss} over the partitions of an RDD. An empty partition adds nothing. */
    public static <T> SparkObjective ofPartitions(JavaRDD<T> rows, PartitionLoss<T> loss) {
        return of(rows, Loss.ofPartitions(Objects.requireNonNull(loss, "loss")));
    }

    /** Returns the sum of {@code loss} over the partitions of a Dataset. An empty partition adds nothing. */
    public static <T> SparkObjective ofPartitions(Dataset<T> rows, PartitionLoss<T> loss) {
        return ofPartitions(Objects.requireNonNull(rows, "rows").javaRDD(), loss);
    }

    /**
     * Returns this objective plus a penalty, which is differentiated and evaluated on the driver. The two objectives
     * share their cached rows, so closing one closes both.
     */
    public SparkObjective plus(ScalarFunction penalty) {
        return plus(Adjoint.of(Objects.requireNonNull(penalty, "penalty")));
    }

    /** As {@link #plus(ScalarFunction)}, for a penalty that has its own gradient. */
    public SparkObjective plus(Objective penalty) {
        List<Objective> more = new ArrayList<>(penalties);
        more.add(Objects.requireNonNull(penalty, "penalty"));
        return new SparkObjective(rows, loss, List.copyOf(more));
    }

    @Override
    public double value(double[] x) {
        double value = sum(Query.value(x)).value();
        for (Objective penalty : penalties) {
            value += penalty.value(x);
        }
        return value;
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        requireLengthOf(x, "gradient", gradient);
        Sum sum = sum(Query.gradient(x));
        for (Objective penalty : penalties) {
            double[] term = new double[x.length];
            sum.add(penalty.valueAndGradient(x, term), term);
        }
        sum.copyVectorTo(gradient);
        return sum.value();
    }

    /** Computes the product exactly, in one pass over the rows. */
    @Override
    public void hessianVectorProduct(double[] x, double[] v, double[] product) {
        requireLengthOf(x, "v", v);
        requireLengthOf(x, "product", product);
        Sum sum = sum(Query.product(x, v));
        for (Objective penalty : penalties) {
            double[] term = new double[x.length];
            penalty.hessianVectorProduct(x, v, term);
            sum.add(0, term);
        }
        sum.copyVectorTo(product);
    }

    /** Frees the cached rows. Evaluations then throw {@link IllegalStateException}. The source is left as it was. */
    @Override
    public void close() {
        rows.close();
    }

    private Sum sum(Query query) {
        return Evaluation.run(rows.chunks(), loss, query);
    }

    private static void requireLengthOf(double[] x, String name, double[] other) {
        if (other.length != x.length) {
            throw new IllegalArgumentException(name + " has length " + other.length + ", but x has length " + x.length);
        }
    }
}
