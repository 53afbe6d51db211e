package org.adjoint4j.examples;

import org.adjoint4j.Differentiable;

/** Logistic regression with a ridge penalty. The parameters are a weight for each feature, then the intercept. */
public final class LogisticRegression {
    private final double[][] features;
    private final double[] signs;

    /** Takes rows of features, which it standardises in a copy, and a label of +1 or −1 for each. */
    LogisticRegression(double[][] rows, double[] signs) {
        this.features = new double[rows.length][rows[0].length];
        this.signs = signs;
        standardise(rows, features);
    }

    public int rows() {
        return features.length;
    }

    /** Returns the standardised features of a row, not a copy. */
    public double[] features(int row) {
        return features[row];
    }

    public double sign(int row) {
        return signs[row];
    }

    public int parameters() {
        return features[0].length + 1;
    }

    /** Returns Σ log(1 + exp(−y (w·a + b))) + ½ ‖w‖². The intercept b is not penalised. */
    @Differentiable
    double loss(double[] parameters) {
        double loss = 0;
        for (int i = 0; i < features.length; i++) {
            loss += rowLoss(parameters, features[i], signs[i]);
        }
        return loss + penalty(parameters);
    }

    public static double rowLoss(double[] parameters, double[] features, double sign) {
        return softplus(-sign * score(parameters, features));
    }

    public static double penalty(double[] parameters) {
        double penalty = 0;
        for (int j = 0; j < parameters.length - 1; j++) {
            penalty += 0.5 * parameters[j] * parameters[j];
        }
        return penalty;
    }

    int correctRows(double[] parameters) {
        int correct = 0;
        for (int i = 0; i < features.length; i++) {
            correct += (score(parameters, features[i]) > 0) == (signs[i] > 0) ? 1 : 0;
        }
        return correct;
    }

    private static double score(double[] parameters, double[] row) {
        double score = parameters[row.length];
        for (int j = 0; j < row.length; j++) {
            score += parameters[j] * row[j];
        }
        return score;
    }

    /** Returns log(1 + exp z) without overflow. */
    private static double softplus(double z) {
        return z > 0 ? z + Math.log1p(Math.exp(-z)) : Math.log1p(Math.exp(z));
    }

    /** Gives each column mean 0 and population standard deviation 1. A constant column becomes all zeros. */
    private static void standardise(double[][] rows, double[][] result) {
        double[] column = new double[rows.length];
        for (int j = 0; j < rows[0].length; j++) {
            double largest = 0;
            for (double[] row : rows) {
                largest = Math.max(largest, Math.abs(row[j]));
            }
            // Scaling by a power of two keeps squares in range. Measuring from the first row makes a constant
            // exactly zero, where rounding in its mean would leave noise to be blown up.
            double scale = Math.scalb(1.0, -Math.getExponent(largest));
            double mean = 0;
            for (int i = 0; i < rows.length; i++) {
                column[i] = rows[i][j] * scale - rows[0][j] * scale;
                mean += column[i] / rows.length;
            }
            double variance = 0;
            for (double value : column) {
                variance += (value - mean) * (value - mean) / rows.length;
            }
            for (int i = 0; i < rows.length; i++) {
                result[i][j] = variance == 0 ? 0 : (column[i] - mean) / Math.sqrt(variance);
            }
        }
    }
}
