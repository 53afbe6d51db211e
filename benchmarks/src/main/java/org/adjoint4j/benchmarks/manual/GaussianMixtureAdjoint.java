package org.adjoint4j.benchmarks.manual;

import java.util.Arrays;
import org.adjoint4j.benchmarks.workloads.Data;

/**
 * Each point's adjoint follows the point, so the tape is one whitened vector and one exponential for each component.
 * The variables are read where they lie in x. A row of the triangular product is summed in a register, in the plain
 * order, and the reverse sweep goes by columns for the same reason.
 */
final class GaussianMixtureAdjoint implements ManualAdjoint {
    private final double[][] points;
    private final int d;
    private final int k;
    private final int below;
    private final double m;
    private final double gamma;
    private final double constant;
    private final double[][] diagonal;
    private final double[][] diagonalBar;
    private final double[][] centred;
    private final double[][] whitened;
    private final double[] logDeterminant;
    private final double[] beta;
    private final double[] shares;

    GaussianMixtureAdjoint(Data data) {
        points = data.matrix("points");
        d = points[0].length;
        k = data.integer("k");
        below = d * (d - 1) / 2;
        m = data.number("m");
        gamma = data.number("gamma");
        constant = data.number("constant");
        diagonal = new double[k][d];
        diagonalBar = new double[k][d];
        centred = new double[k][d];
        whitened = new double[k][d];
        logDeterminant = new double[k];
        beta = new double[k];
        shares = new double[k];
    }

    private int mu(int c) {
        return k + c * d;
    }

    private int q(int c) {
        return k + (k + c) * d;
    }

    private int l(int c) {
        return k + 2 * k * d + c * below;
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        Arrays.fill(gradient, 0);
        double prior = 0;
        for (int c = 0; c < k; c++) {
            prior += prior(x, c, gradient);
        }
        double likelihood = 0;
        for (double[] point : points) {
            for (int c = 0; c < k; c++) {
                beta[c] = x[c] + logDeterminant[c] - 0.5 * squaredDistance(x, c, point);
            }
            likelihood += logSumExp(beta);
            for (int c = 0; c < k; c++) {
                gradient[c] += shares[c];
                reverseDistance(x, c, -shares[c], gradient);
            }
        }
        double normalizer = logSumExp(x);
        for (int c = 0; c < k; c++) {
            for (int j = 0; j < d; j++) {
                gradient[q(c) + j] = gradient[c] + m + diagonalBar[c][j] * diagonal[c][j];
            }
            gradient[c] -= points.length * shares[c];
        }
        return likelihood - points.length * normalizer + prior + constant;
    }

    private double prior(double[] x, int c, double[] gradient) {
        logDeterminant[c] = 0;
        for (int j = 0; j < d; j++) {
            diagonal[c][j] = Math.exp(x[q(c) + j]);
            diagonalBar[c][j] = -gamma * gamma * diagonal[c][j];
            logDeterminant[c] += x[q(c) + j];
        }
        double squares = 0;
        for (int i = l(c); i < l(c + 1); i++) {
            squares += x[i] * x[i];
            gradient[i] = -gamma * gamma * x[i];
        }
        return m * logDeterminant[c] - 0.5 * gamma * gamma * (Kernels.dot(diagonal[c], diagonal[c]) + squares);
    }

    private double squaredDistance(double[] x, int c, double[] point) {
        double[] v = centred[c];
        double[] product = whitened[c];
        double[] scales = diagonal[c];
        int mu = mu(c);
        int l = l(c);
        double squares = 0;
        for (int row = 0; row < d; row++) {
            v[row] = point[row] - x[mu + row];
            double sum = scales[row] * v[row];
            int entry = l + row - 1;
            for (int column = 0; column < row; column++) {
                sum += x[entry] * v[column];
                entry += d - 2 - column;
            }
            product[row] = sum;
            squares += sum * sum;
        }
        return squares;
    }

    /** The adjoint of the product is {@code weight} times the product, and the weight is applied once for a column. */
    private void reverseDistance(double[] x, int c, double weight, double[] gradient) {
        double[] v = centred[c];
        double[] product = whitened[c];
        double[] scales = diagonal[c];
        double[] scalesBar = diagonalBar[c];
        int mu = mu(c);
        int entry = l(c);
        for (int column = 0; column < d; column++) {
            double weighted = weight * v[column];
            double sum = scales[column] * product[column];
            scalesBar[column] += weighted * product[column];
            for (int row = column + 1; row < d; row++, entry++) {
                sum += x[entry] * product[row];
                gradient[entry] += weighted * product[row];
            }
            gradient[mu + column] -= weight * sum;
        }
    }

    /** Takes the first k entries, and leaves their derivatives in {@code shares}. Those through the shift cancel. */
    private double logSumExp(double[] v) {
        double largest = v[0];
        for (int c = 1; c < k; c++) {
            if (v[c] > largest) {
                largest = v[c];
            }
        }
        double sum = 0;
        for (int c = 0; c < k; c++) {
            shares[c] = Math.exp(v[c] - largest);
            sum += shares[c];
        }
        double sumBar = 1 / sum;
        for (int c = 0; c < k; c++) {
            shares[c] *= sumBar;
        }
        return largest + Math.log(sum);
    }
}
