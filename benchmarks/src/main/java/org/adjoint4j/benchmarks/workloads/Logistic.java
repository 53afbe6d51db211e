package org.adjoint4j.benchmarks.workloads;

/** Logistic regression with labels ±1 and a ridge penalty: Σ log(1 + exp(−y w·a)) + ½ ‖w‖². */
final class Logistic {
    private Logistic() {}

    static Problem problem(int rows, int columns) {
        Samples samples = new Samples(3);
        double[][] features = samples.normalRows(rows, columns, 1);
        double[] labels = samples.either(rows, -1, 1);
        return new Problem(
                w -> loss(w, features, labels),
                samples.normal(columns, 1 / Math.sqrt(columns)),
                Data.NONE.with("features", features).with("labels", labels));
    }

    static double loss(double[] w, double[][] features, double[] labels) {
        double loss = 0;
        for (int i = 0; i < features.length; i++) {
            loss += Math.log1p(Math.exp(-labels[i] * dot(w, features[i])));
        }
        return loss + 0.5 * dot(w, w);
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += a[j] * b[j];
        }
        return sum;
    }
}
