package org.adjoint4j.benchmarks.taped;

import static org.adjoint4j.benchmarks.taped.Vectors.ZERO;

import java.util.stream.IntStream;
import org.adjoint4j.DoubleVar;

/** The workloads that add up independent terms. */
final class Sums {
    private Sums() {}

    static DoubleVar loops(DoubleVar[] x, int ntimes) {
        DoubleVar f = ZERO;
        for (int i = 0; i < ntimes; i++) {
            for (int j = 0; j < ntimes; j++) {
                for (int k = 0; k < ntimes; k++) {
                    for (int l = 0; l < x.length; l++) {
                        DoubleVar r = x[l];
                        f = f.plus(r.times(r));
                    }
                }
            }
        }
        return f;
    }

    static DoubleVar rosenbrock(DoubleVar[] x) {
        DoubleVar f = ZERO;
        for (int i = 0; i + 1 < x.length; i++) {
            DoubleVar valley = x[i + 1].minus(x[i].times(x[i]));
            DoubleVar offset = x[i].minus(1);
            f = f.plus(valley.times(100).times(valley).plus(offset.times(offset)));
        }
        return f;
    }

    static DoubleVar logistic(DoubleVar[] w, double[][] features, double[] labels) {
        DoubleVar loss = ZERO;
        for (int i = 0; i < features.length; i++) {
            loss = loss.plus(
                    DoubleVar.dot(w, features[i]).times(-labels[i]).exp().log1p());
        }
        return loss.plus(DoubleVar.dot(w, w).times(0.5));
    }

    static DoubleVar polynomialFit(DoubleVar[] x, int n) {
        DoubleVar sum = ZERO;
        for (int i = 0; i < n; i++) {
            double t = -1 + 2.0 * i / (n - 1);
            DoubleVar residual = DoubleVar.constant(Math.signum(t));
            double power = 1;
            for (DoubleVar coefficient : x) {
                residual = residual.minus(coefficient.times(power));
                power *= t;
            }
            sum = sum.plus(residual.times(residual));
        }
        return sum.times(0.5);
    }

    static DoubleVar smoothingMisfit(DoubleVar[] x, double[] data) {
        return IntStream.range(0, data.length)
                .mapToObj(i -> x[i].minus(data[i])
                        .pow(2)
                        .plus(x[i + 1].minus(x[i]).pow(2).pow(2)))
                .reduce(ZERO, DoubleVar::plus);
    }

    static DoubleVar minimalSurface(DoubleVar[] x, double[][] frame) {
        int n = frame.length - 2;
        double inverseSpacing = n + 1;
        DoubleVar[] lower = Vectors.constants(frame[0]);
        DoubleVar sum = ZERO;
        for (int i = 1; i <= n + 1; i++) {
            DoubleVar[] upper = i == n + 1 ? Vectors.constants(frame[i]) : new DoubleVar[n + 2];
            if (i <= n) {
                upper[0] = DoubleVar.constant(frame[i][0]);
                System.arraycopy(x, (i - 1) * n, upper, 1, n);
                upper[n + 1] = DoubleVar.constant(frame[i][n + 1]);
            }
            for (int j = 0; j <= n; j++) {
                DoubleVar first = stretch(lower[j + 1].minus(lower[j]), upper[j].minus(lower[j]), inverseSpacing);
                DoubleVar second =
                        stretch(upper[j + 1].minus(upper[j]), upper[j + 1].minus(lower[j + 1]), inverseSpacing);
                sum = sum.plus(first.plus(second));
            }
            lower = upper;
        }
        return sum.times(0.5).div(inverseSpacing * inverseSpacing);
    }

    private static DoubleVar stretch(DoubleVar riseAcross, DoubleVar riseUp, double inverseSpacing) {
        DoubleVar across = riseAcross.times(inverseSpacing);
        DoubleVar up = riseUp.times(inverseSpacing);
        return across.times(across).plus(1).plus(up.times(up)).sqrt();
    }
}
