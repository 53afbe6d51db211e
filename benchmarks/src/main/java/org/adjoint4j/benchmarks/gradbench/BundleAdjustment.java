package org.adjoint4j.benchmarks.gradbench;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.Adjoint;

/**
 * The eval {@code ba}: the residuals of p observations, and their sparse Jacobian.
 *
 * <p>An observation depends on 15 variables. A batch of observations gets a copy of those for each, so that the
 * gradient of the sum of their first residuals is all their first rows, and likewise for the second.
 */
final class BundleAdjustment {
    private static final int POINT = Camera.PARAMETERS;
    private static final int WEIGHT = POINT + 3;
    private static final int ROW = WEIGHT + 1;
    private static final int BATCH = 64;
    private static final int SHOWN = 30;
    /** So that the 31p entries of the Jacobian fit in an array. */
    private static final int MOST = 60_000_000;

    private final int n;
    private final int m;
    private final int p;
    private final double[] cameras;
    private final double[] points;
    private final double[] weights;
    private final double[] features;

    private BundleAdjustment(Input input) {
        n = input.integer("n", 1, MOST);
        m = input.integer("m", 1, MOST);
        p = input.integer("p", 1, MOST);
        cameras = repeated(input.vector("cam", Camera.PARAMETERS), n);
        points = repeated(input.vector("x", 3), m);
        weights = repeated(new double[] {input.number("w")}, p);
        features = repeated(input.vector("feat", 2), p);
    }

    static Task<?> task(Input input, boolean derivative) {
        BundleAdjustment problem = new BundleAdjustment(input);
        if (derivative) {
            SparseJacobian jacobian = problem.new SparseJacobian();
            return Task.of(jacobian::compute).shaped(SparseJacobian::summary);
        }
        double[] residuals = new double[3 * problem.p];
        return Task.of(() -> problem.computeResiduals(residuals)).shaped(problem::summary);
    }

    private static double[] repeated(double[] values, int times) {
        double[] copies = new double[times * values.length];
        Arrays.setAll(copies, i -> values[i % values.length]);
        return copies;
    }

    private static double weightResidual(double weight) {
        return 1 - weight * weight;
    }

    private double[] computeResiduals(double[] residuals) {
        for (int i = 0; i < p; i++) {
            Camera.Pixel seen = Camera.project(cameras, Camera.PARAMETERS * (i % n), points, 3 * (i % m));
            residuals[2 * i] = weights[i] * (seen.across() - features[2 * i]);
            residuals[2 * i + 1] = weights[i] * (seen.up() - features[2 * i + 1]);
            residuals[2 * p + i] = weightResidual(weights[i]);
        }
        return residuals;
    }

    private Object summary(double[] residuals) {
        return new TreeMap<>(Map.of(
                "reproj_error", new TreeMap<>(Map.of("elements", Arrays.copyOf(residuals, 2), "repeated", p)),
                "w_err", new TreeMap<>(Map.of("element", residuals[2 * p], "repeated", p))));
    }

    private static double sumOfResiduals(double[] batch, double[] features, int axis) {
        double sum = 0;
        for (int i = 0; i < batch.length / ROW; i++) {
            Camera.Pixel seen = Camera.project(batch, ROW * i, batch, ROW * i + POINT);
            sum += batch[ROW * i + WEIGHT] * ((axis == 0 ? seen.across() : seen.up()) - features[2 * i + axis]);
        }
        return sum;
    }

    private static double sumOfWeightResiduals(double[] weights) {
        double sum = 0;
        for (double weight : weights) {
            sum += weightResidual(weight);
        }
        return sum;
    }

    /** In compressed sparse rows. */
    private final class SparseJacobian {
        private final int[] rows = new int[3 * p + 1];
        private final int[] columns = new int[(2 * ROW + 1) * p];
        private final double[] values = new double[columns.length];
        private final double[] weightSlopes = new double[p];
        private final double[] batchFeatures = new double[2 * BATCH];
        private final Adjoint[] ofAxis = {adjointOf(batchFeatures, 0), adjointOf(batchFeatures, 1)};
        private final Adjoint ofWeights = Adjoint.of(BundleAdjustment::sumOfWeightResiduals);

        private static Adjoint adjointOf(double[] features, int axis) {
            return Adjoint.of(batch -> sumOfResiduals(batch, features, axis));
        }

        SparseJacobian compute() {
            int whole = p - p % BATCH;
            computeBatches(0, whole, BATCH);
            computeBatches(whole, p, p - whole);
            ofWeights.valueAndGradient(weights, weightSlopes);
            System.arraycopy(weightSlopes, 0, values, 2 * ROW * p, p);
            for (int i = 0; i < p; i++) {
                placeRows(i);
            }
            rows[3 * p] = columns.length;
            return this;
        }

        private void computeBatches(int from, int to, int size) {
            double[] batch = new double[ROW * size];
            double[] gradient = new double[batch.length];
            for (int first = from; first < to; first += size) {
                for (int i = 0; i < size; i++) {
                    System.arraycopy(cameras, Camera.PARAMETERS * ((first + i) % n), batch, ROW * i, Camera.PARAMETERS);
                    System.arraycopy(points, 3 * ((first + i) % m), batch, ROW * i + POINT, 3);
                    batch[ROW * i + WEIGHT] = weights[first + i];
                }
                System.arraycopy(features, 2 * first, batchFeatures, 0, 2 * size);
                for (int axis = 0; axis < 2; axis++) {
                    ofAxis[axis].valueAndGradient(batch, gradient);
                    for (int i = 0; i < size; i++) {
                        System.arraycopy(gradient, ROW * i, values, ROW * (2 * (first + i) + axis), ROW);
                    }
                }
            }
        }

        private void placeRows(int i) {
            int camera = Camera.PARAMETERS * (i % n);
            int point = Camera.PARAMETERS * n + 3 * (i % m);
            int weight = Camera.PARAMETERS * n + 3 * m + i;
            for (int row = 2 * i; row < 2 * i + 2; row++) {
                rows[row] = ROW * row;
                for (int j = 0; j < WEIGHT; j++) {
                    columns[ROW * row + j] = j < POINT ? camera + j : point + j - POINT;
                }
                columns[ROW * row + WEIGHT] = weight;
            }
            rows[2 * p + i] = 2 * ROW * p + i;
            columns[2 * ROW * p + i] = weight;
        }

        Object summary() {
            return new TreeMap<>(Map.of(
                    "rows", shown(rows.length).map(i -> rows[i]).toArray(),
                    "cols", shown(columns.length).map(i -> columns[i]).toArray(),
                    "vals", shown(values.length).mapToDouble(i -> values[i]).toArray()));
        }

        /** The protocol asks for the first entries and the last. */
        private static IntStream shown(int length) {
            return IntStream.concat(IntStream.range(0, Math.min(SHOWN, length - 1)), IntStream.of(length - 1));
        }
    }
}
