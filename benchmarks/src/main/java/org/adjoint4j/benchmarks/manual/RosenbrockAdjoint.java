package org.adjoint4j.benchmarks.manual;

/** A term's share of the next component waits in a register, so the gradient is written once and never read. */
final class RosenbrockAdjoint implements ManualAdjoint {
    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        double f = 0;
        double carried = 0;
        for (int i = 0; i < x.length - 1; i++) {
            double here = x[i];
            double valley = x[i + 1] - here * here;
            double offset = 1 - here;
            double scaled = 100 * valley;
            f += scaled * valley + offset * offset;
            double valleyBar = 2 * scaled;
            gradient[i] = carried - 2 * (valleyBar * here + offset);
            carried = valleyBar;
        }
        gradient[x.length - 1] = carried;
        return f;
    }
}
