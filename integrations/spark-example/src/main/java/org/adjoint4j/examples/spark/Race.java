package org.adjoint4j.examples.spark;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import org.adjoint4j.examples.LogisticRegression;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;
import org.adjoint4j.optim.Status;
import org.adjoint4j.spark.SparkObjective;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * MLlib and adjoint4j fit one model to one cached DataFrame, both by L-BFGS with ten pairs. MLlib stops by its default
 * test, and adjoint4j when it is as low. A time includes the copy of the rows that each side caches for itself.
 */
final class Race implements AutoCloseable {
    /** Of neighbouring features. Independent ones would be fitted in a few steps, and time little but the start. */
    private static final double CORRELATION = 0.9;

    private static final int ROWS_PER_PARTITION = 125_000;
    private static final StructType SCHEMA =
            new StructType().add("label", DataTypes.DoubleType).add("features", SQLDataTypes.VectorType());

    /** The objective is the mean over the rows, as MLlib has it. */
    record Fit(double objective, double seconds, int passes, double passMilliseconds) {}

    /** Our loss reads either a class that the rows are mapped to first, or the rows as they are. */
    record Round(Fit mllib, Fit onExamples, Fit onRows) {}

    private final SparkSession spark;
    private final int rows;
    private final int features;
    private final Dataset<Row> data;
    private double[] mllibPoint = {};

    Race(SparkSession spark, int rows, int features) {
        this.spark = spark;
        this.rows = rows;
        this.features = features;
        int cores = spark.sparkContext().defaultParallelism();
        int partitions = cores * Math.max(1, rows / ROWS_PER_PARTITION / cores);
        double[] truth = new Random(0).doubles(features, -0.5, 0.5).toArray();
        data = spark.range(0, rows, 1, partitions)
                .map((MapFunction<Long, Row>) index -> draw(index, truth), Encoders.row(SCHEMA))
                .cache();
        data.count();
    }

    private static Row draw(long index, double[] truth) {
        SplittableRandom random = new SplittableRandom(index);
        double[] features = new double[truth.length];
        double feature = random.nextGaussian();
        double score = 0.5;
        for (int j = 0; j < features.length; j++) {
            feature = CORRELATION * feature + Math.sqrt(1 - CORRELATION * CORRELATION) * random.nextGaussian();
            features[j] = feature;
            score += truth[j] * feature;
        }
        return RowFactory.create(random.nextDouble() * (1 + Math.exp(-score)) < 1 ? 1.0 : 0.0, Vectors.dense(features));
    }

    Round run() {
        Fit mllib = timed(this::fitByMllib);
        double target;
        try (SparkObjective objective = onExamples()) {
            target = objective.value(mllibPoint);
        }
        if (!(Math.abs(target / rows - mllib.objective()) <= 1e-10 * mllib.objective())) {
            throw new IllegalStateException(
                    "the objectives differ at MLlib's answer: " + target / rows + " and " + mllib.objective());
        }
        return new Round(
                mllib, timed(() -> fitByAdjoint(onExamples(), target)), timed(() -> fitByAdjoint(onRows(), target)));
    }

    private double fitByMllib() {
        LogisticRegressionModel model = new org.apache.spark.ml.classification.LogisticRegression()
                .setRegParam(1.0 / rows)
                .setStandardization(false)
                .fit(data);
        mllibPoint = Arrays.copyOf(model.coefficients().toArray(), features + 1);
        mllibPoint[features] = model.intercept();
        double[] history = model.summary().objectiveHistory();
        return history[history.length - 1];
    }

    private double fitByAdjoint(SparkObjective objective, double target) {
        try (objective) {
            Result result = Optim.minimizer()
                    .solver(Solver.lbfgs())
                    .gradientTolerance(0)
                    .targetValue(target)
                    .minimize(objective, new double[features + 1]);
            if (result.status() != Status.TARGET_REACHED) {
                throw new IllegalStateException("MLlib's value was not reached: " + result.message());
            }
            return result.value() / rows;
        }
    }

    private SparkObjective onExamples() {
        return SparkObjective.ofRows(data.javaRDD().map(row -> new Example(features(row), sign(row))), Example::loss)
                .plus(LogisticRegression::penalty);
    }

    private SparkObjective onRows() {
        return SparkObjective.ofRows(data, (x, row) -> LogisticRegression.rowLoss(x, features(row), sign(row)))
                .plus(LogisticRegression::penalty);
    }

    private static double[] features(Row row) {
        return row.<Vector>getAs(1).toArray();
    }

    private static double sign(Row row) {
        return 2 * row.getDouble(0) - 1;
    }

    private Fit timed(DoubleSupplier fit) {
        System.gc(); // so that neither side collects the other's rows
        try (JobClock clock = new JobClock(spark.sparkContext())) {
            long start = System.nanoTime();
            double objective = fit.getAsDouble();
            double seconds = (System.nanoTime() - start) / 1e9;
            return new Fit(objective, seconds, clock.jobs(), clock.medianMilliseconds());
        }
    }

    @Override
    public void close() {
        data.unpersist(true);
    }
}
