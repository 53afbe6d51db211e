package org.adjoint4j.benchmarks.manual;

/** A row's adjoint follows the row while it is in the cache, and shares its exponential. */
final class LogisticAdjoint implements ManualAdjoint {
    private final double[][] features;
    private final double[] labels;

    LogisticAdjoint(double[][] features, double[] labels) {
        this.features = features;
        this.labels = labels;
    }

    @Override
    public double valueAndGradient(double[] w, double[] gradient) {
        System.arraycopy(w, 0, gradient, 0, w.length);
        double loss = 0;
        for (int i = 0; i < features.length; i++) {
            double odds = Math.exp(-labels[i] * Kernels.dot(w, features[i]));
            double scoreBar = -labels[i] * odds / (1 + odds);
            loss += Math.log1p(odds);
            Kernels.addMultiple(scoreBar, features[i], gradient);
        }
        return loss + 0.5 * Kernels.dot(w, w);
    }
}
