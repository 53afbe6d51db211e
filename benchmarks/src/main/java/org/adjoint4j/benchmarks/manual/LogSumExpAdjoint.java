package org.adjoint4j.benchmarks.manual;

/** The exponentials are kept in the gradient itself, and of the search for the largest entry only its place. */
final class LogSumExpAdjoint implements ManualAdjoint {
    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        double largest = x[0];
        int place = 0;
        for (int i = 1; i < x.length; i++) {
            if (x[i] > largest) {
                largest = x[i];
                place = i;
            }
        }
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            double term = Math.exp(x[i] - largest);
            gradient[i] = term;
            sum += term;
        }
        double sumBar = 1 / sum;
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] *= sumBar;
        }
        gradient[place] += 1 - sumBar * sum;
        return largest + Math.log(sum);
    }
}
