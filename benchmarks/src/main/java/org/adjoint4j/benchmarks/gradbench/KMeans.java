package org.adjoint4j.benchmarks.gradbench;

import static org.adjoint4j.benchmarks.gradbench.Input.ANY;

import java.util.Arrays;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;

/** The eval {@code kmeans}: the cost of a clustering, and its Newton direction. */
final class KMeans {
    private KMeans() {}

    static Task<?> task(Input input, boolean derivative) {
        double[][] points = input.matrix("points", ANY, ANY);
        int d = points[0].length;
        double[] centroids = Matrices.flatten(input.matrix("centroids", ANY, d));
        ScalarFunction cost = x -> cost(x, points);
        if (!derivative) {
            return Task.value(cost, centroids);
        }
        Adjoint adjoint = Adjoint.of(cost);
        return Task.of(() -> direction(adjoint, centroids)).shaped(flat -> Matrices.rows(flat, 0, flat.length / d, d));
    }

    private static double cost(double[] centroids, double[][] points) {
        double cost = 0;
        for (double[] point : points) {
            int nearest = 0;
            double least = Double.POSITIVE_INFINITY;
            for (int start = 0; start < centroids.length; start += point.length) {
                double distance = squaredDistance(point, centroids, start);
                if (distance < least) {
                    least = distance;
                    nearest = start;
                }
            }
            cost += squaredDistance(point, centroids, nearest);
        }
        return cost;
    }

    private static double squaredDistance(double[] point, double[] centroids, int start) {
        double sum = 0;
        for (int j = 0; j < point.length; j++) {
            double difference = point[j] - centroids[start + j];
            sum += difference * difference;
        }
        return sum;
    }

    /** The Hessian is diagonal, so its product with a vector of ones is its diagonal. */
    private static double[] direction(Adjoint cost, double[] centroids) {
        double[] ones = new double[centroids.length];
        Arrays.fill(ones, 1);
        double[] diagonal = new double[centroids.length];
        cost.hessianVectorProduct(centroids, ones, diagonal);
        double[] direction = cost.gradient(centroids);
        for (int i = 0; i < direction.length; i++) {
            direction[i] /= diagonal[i];
        }
        return direction;
    }
}
