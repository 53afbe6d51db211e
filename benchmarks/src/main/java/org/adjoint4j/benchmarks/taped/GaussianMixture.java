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
        DoubleVar[][][] factors = new DoubleVar[k][][];
        DoubleVar[] logDeterminant = new DoubleVar[k];
        DoubleVar prior = Vectors.ZERO;
        for (int c = 0; c < k; c++) {
            for (int j = 0; j < d; j++) {
                diagonal[c][j] = q[c][j].exp();
            }
            factors[c] = rowsOfFactor(diagonal[c], l[c]);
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
                lowerTriangularTimes(factors[c], centred, whitened);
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

    /** Returns the rows of Q, each with its diagonal entry first, which is the order of the plain sum. */
    private static DoubleVar[][] rowsOfFactor(DoubleVar[] diagonal, DoubleVar[] below) {
        DoubleVar[][] rows = new DoubleVar[diagonal.length][];
        for (int row = 0; row < rows.length; row++) {
            rows[row] = new DoubleVar[row + 1];
            rows[row][0] = diagonal[row];
        }
        int next = 0;
        for (int column = 0; column < rows.length; column++) {
            for (int row = column + 1; row < rows.length; row++) {
                rows[row][1 + column] = below[next++];
            }
        }
        return rows;
    }

    private static void lowerTriangularTimes(DoubleVar[][] rows, DoubleVar[] v, DoubleVar[] product) {
        for (int row = 0; row < v.length; row++) {
            DoubleVar[] operands = new DoubleVar[row + 1];
            operands[0] = v[row];
            System.arraycopy(v, 0, operands, 1, row);
            product[row] = DoubleVar.dot(rows[row], operands);
        }
    }

    private static DoubleVar squaredNorm(DoubleVar[] v) {
        return DoubleVar.dot(v, v);
    }
}
