package org.adjoint4j.spark;

import java.io.Serializable;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A row of a sparse Poisson regression, whose derivatives are known in closed form. */
final class Sample implements Serializable {
    private static final long serialVersionUID = 1L;

    final int[] indices;
    final double[] values;
    final double count;

    private Sample(Random random, int n) {
        indices = random.ints(3, 0, n).toArray();
        values = random.doubles(3, -1, 1).toArray();
        count = random.nextInt(4);
    }

    static List<Sample> draw(long seed, int rows, int n) {
        Random random = new Random(seed);
        return Stream.generate(() -> new Sample(random, n)).limit(rows).toList();
    }

    static double[] point(long seed, int n) {
        return new Random(seed).doubles(n, -1, 1).toArray();
    }

    double dot(double[] x) {
        double dot = 0;
        for (int k = 0; k < indices.length; k++) {
            dot += values[k] * x[indices[k]];
        }
        return dot;
    }

    static double loss(double[] x, Sample row) {
        double score = row.dot(x);
        return Math.exp(score) - row.count * score;
    }

    static double total(double[] x, List<Sample> rows) {
        double total = 0;
        for (Sample row : rows) {
            total += loss(x, row);
        }
        return total;
    }

    static double[] gradient(double[] x, List<Sample> rows) {
        double[] gradient = new double[x.length];
        rows.forEach(row -> row.addTo(gradient, Math.exp(row.dot(x)) - row.count));
        return gradient;
    }

    static double[] product(double[] x, double[] v, List<Sample> rows) {
        double[] product = new double[x.length];
        rows.forEach(row -> row.addTo(product, Math.exp(row.dot(x)) * row.dot(v)));
        return product;
    }

    private void addTo(double[] sum, double factor) {
        for (int k = 0; k < indices.length; k++) {
            sum[indices[k]] += factor * values[k];
        }
    }
}
