package org.adjoint4j.benchmarks.workloads;

import java.util.Arrays;

/**
 * GradBench's {@code gmm}: the log posterior of a Gaussian mixture under a Wishart prior.
 *
 * <p>The variables are the k weights alpha, then k rows each of the means mu, of q and of l. A component's precision
 * factor Q is lower triangular, with exp(q) on its diagonal and l below it, column by column.
 */
public final class GaussianMixture {
    private final double[][] points;
    private final int d;
    private final int k;
    private final int m;
    private final double gamma;
    private final double constant;

    public GaussianMixture(double[][] points, int k, int m, double gamma) {
        this.points = points;
        this.d = points[0].length;
        this.k = k;
        this.m = m;
        this.gamma = gamma;
        int freedom = d + m + 1;
        double logMultivariateGamma = 0.25 * d * (d - 1) * Math.log(Math.PI);
        for (int j = 0; j < d; j++) {
            logMultivariateGamma += logGammaOfHalf(freedom - j);
        }
        constant = k * (freedom * d * Math.log(gamma / Math.sqrt(2)) - logMultivariateGamma)
                - 0.5 * points.length * d * Math.log(2 * Math.PI);
    }

    static Problem problem(int d, int k, int n) {
        Samples samples = new Samples(4);
        GaussianMixture mixture = new GaussianMixture(samples.normalRows(n, d, 1), k, 0, 1);
        Data data = Data.NONE
                .with("points", mixture.points)
                .with("k", k)
                .with("m", mixture.m)
                .with("gamma", mixture.gamma)
                .with("constant", mixture.constant);
        return new Problem(mixture::logPosterior, samples.normal(k * (1 + 2 * d + d * (d - 1) / 2), 0.3), data);
    }

    public double logPosterior(double[] x) {
        int below = d * (d - 1) / 2;
        double[] alpha = Arrays.copyOf(x, k);
        double[][] mu = rows(x, k, d);
        double[][] q = rows(x, k + k * d, d);
        double[][] l = rows(x, k + 2 * k * d, below);

        double[][] diagonal = new double[k][d];
        double[] logDeterminant = new double[k];
        double prior = 0;
        for (int c = 0; c < k; c++) {
            for (int j = 0; j < d; j++) {
                diagonal[c][j] = Math.exp(q[c][j]);
                logDeterminant[c] += q[c][j];
            }
            prior += m * logDeterminant[c] - 0.5 * gamma * gamma * (squaredNorm(diagonal[c]) + squaredNorm(l[c]));
        }

        double[] centred = new double[d];
        double[] whitened = new double[d];
        double[] beta = new double[k];
        double likelihood = 0;
        for (double[] point : points) {
            for (int c = 0; c < k; c++) {
                subtract(point, mu[c], centred);
                lowerTriangularTimes(diagonal[c], l[c], centred, whitened);
                beta[c] = alpha[c] + logDeterminant[c] - 0.5 * squaredNorm(whitened);
            }
            likelihood += logSumExp(beta);
        }
        return likelihood - points.length * logSumExp(alpha) + prior + constant;
    }

    private double[][] rows(double[] x, int offset, int width) {
        double[][] rows = new double[k][];
        for (int c = 0; c < k; c++) {
            rows[c] = Arrays.copyOfRange(x, offset + c * width, offset + (c + 1) * width);
        }
        return rows;
    }

    private static void subtract(double[] a, double[] b, double[] difference) {
        for (int j = 0; j < a.length; j++) {
            difference[j] = a[j] - b[j];
        }
    }

    private static void lowerTriangularTimes(double[] diagonal, double[] below, double[] v, double[] product) {
        for (int j = 0; j < v.length; j++) {
            product[j] = diagonal[j] * v[j];
        }
        int next = 0;
        for (int column = 0; column < v.length; column++) {
            for (int row = column + 1; row < v.length; row++) {
                product[row] += below[next++] * v[column];
            }
        }
    }

    private static double squaredNorm(double[] v) {
        double sum = 0;
        for (double value : v) {
            sum += value * value;
        }
        return sum;
    }

    /** Not shared with {@link LogSumExp}, whose compiled code would then be tuned to these short arrays. */
    private static double logSumExp(double[] v) {
        double largest = v[0];
        for (int i = 1; i < v.length; i++) {
            if (v[i] > largest) {
                largest = v[i];
            }
        }
        double sum = 0;
        for (double value : v) {
            sum += Math.exp(value - largest);
        }
        return largest + Math.log(sum);
    }

    /** Returns log Γ(n/2), by Γ(a + 1) = a Γ(a) from Γ(1) = 1 or Γ(½) = √π. */
    private static double logGammaOfHalf(int n) {
        double sum = n % 2 == 0 ? 0 : 0.5 * Math.log(Math.PI);
        for (int i = n - 2; i > 0; i -= 2) {
            sum += Math.log(i / 2.0);
        }
        return sum;
    }
}
