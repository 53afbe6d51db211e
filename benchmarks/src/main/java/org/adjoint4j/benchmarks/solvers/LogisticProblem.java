package org.adjoint4j.benchmarks.solvers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Penalised logistic regression on features that are left as they are, which makes it badly conditioned. */
final class LogisticProblem {
    private LogisticProblem() {}

    /** Reads a table of plain numbers under a header, whose last column is a label of 0 or 1. */
    static TestProblem read(Path csv) throws IOException {
        double[][] rows = Files.readAllLines(csv).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
        return TestProblem.of(String.valueOf(csv.getFileName()), w -> loss(w, rows), new double[rows[0].length]);
    }

    private static double loss(double[] w, double[][] rows) {
        int features = w.length - 1;
        double sum = 0;
        for (double[] row : rows) {
            double score = w[features];
            for (int j = 0; j < features; j++) {
                score += w[j] * row[j];
            }
            double margin = row[features] == 1 ? score : -score;
            sum += margin > 0 ? Math.log1p(Math.exp(-margin)) : Math.log1p(Math.exp(margin)) - margin;
        }
        for (int j = 0; j < features; j++) {
            sum += 0.5 * w[j] * w[j];
        }
        return sum;
    }
}
