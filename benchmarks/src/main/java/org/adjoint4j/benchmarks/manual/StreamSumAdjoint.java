package org.adjoint4j.benchmarks.manual;

/** One loop, whose sum is compensated (Kahan, 1965) as a stream's is. The adjoint hides behind that sum's latency. */
final class StreamSumAdjoint implements ManualAdjoint {
    private final double[] data;

    StreamSumAdjoint(double[] data) {
        this.data = data;
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        double sum = 0;
        double excess = 0;
        double carried = 0;
        for (int i = 0; i < data.length; i++) {
            double error = x[i] - data[i];
            double rise = x[i + 1] - x[i];
            double squared = rise * rise;
            double term = error * error + squared * squared - excess;
            double next = sum + term;
            excess = (next - sum) - term;
            sum = next;
            double riseBar = 4 * squared * rise;
            gradient[i] = carried + 2 * error - riseBar;
            carried = riseBar;
        }
        gradient[data.length] = carried;
        return sum - excess;
    }
}
