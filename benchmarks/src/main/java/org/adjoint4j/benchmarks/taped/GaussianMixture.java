package org.adjoint4j.benchmarks.taped;

import java.util.Arrays;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.benchmarks.workloads.Data;

final class GaussianMixture {
    private GaussianMixture() {}

    static DoubleVar logPosterior(DoubleVar[] x, Data data) {
        double[][] points = data.matrix("points");
        double gamma = data.number("gamma");
        int k = data.integer("k");
        int d = points[0].length;
        DoubleVar[] alpha = Arrays.copyOf(x, k);
        DoubleVar[][] mu = Vectors.rows(x, k, k, d);
        DoubleVar[][] q = Vectors.rows(x, k + k * d, k, d);
        DoubleVar[][] l = Vectors.rows(x, k + 2 * k * d, k, d * (d - 1) / 2);

        DoubleVar[][] diagonal = new DoubleVar[k][d];
        DoubleVar[] logDeterminant = new DoubleVar[k];
        DoubleVar prior = Vectors.ZERO;
        for (int c = 0; c < k; c++) {
            for (int j = 0; j < d; j++) {
                diagonal[c][j] = q[c][j].exp();
            }
            logDeterminant[c] = DoubleVar.sum(q[c]);
            DoubleVar frobenius = squaredNorm(diagonal[c]).plus(squaredNorm(l[c]));
            prior = prior.plus(logDeterminant[c].times(data.number("m")).minus(frobenius.times(0.5 * gamma * gamma)));
        }

        DoubleVar[] centred = new DoubleVar[d];
        DoubleVar[] whitened = new DoubleVar[d];
        DoubleVar[] beta = new DoubleVar[k];
        DoubleVar likelihood = Vectors.ZERO;
        for (double[] point : points) {
            for (int c = 0; c < k; c++) {
                for (int j = 0; j < d; j++) {
                    centred[j] = DoubleVar.constant(point[j]).minus(mu[c][j]);
                }
                lowerTriangularTimes(diagonal[c], l[c], centred, whitened);
                beta[c] = alpha[c].plus(logDeterminant[c])
                        .minus(squaredNorm(whitened).times(0.5));
            }
            likelihood = likelihood.plus(Vectors.logSumExp(beta));
        }
        return likelihood
                .minus(Vectors.logSumExp(alpha).times(points.length))
                .plus(prior)
                .plus(data.number("constant"));
    }

    private static void lowerTriangularTimes(
            DoubleVar[] diagonal, DoubleVar[] below, DoubleVar[] v, DoubleVar[] product) {
        for (int j = 0; j < v.length; j++) {
            product[j] = diagonal[j].times(v[j]);
        }
        int next = 0;
        for (int column = 0; column < v.length; column++) {
            for (int row = column + 1; row < v.length; row++) {
                product[row] = product[row].plus(below[next++].times(v[column]));
            }
        }
    }

    private static DoubleVar squaredNorm(DoubleVar[] v) {
        return DoubleVar.dot(v, v);
    }
}
