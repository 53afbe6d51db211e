package org.adjoint4j.optim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import org.adjoint4j.Objective;

/** Objectives with gradients worked out by hand. */
final class Functions {
    private Functions() {}

    static Objective of(ToDoubleBiFunction<double[], double[]> valueAndGradient) {
        return new OneElement() {
            @Override
            public double value(double[] x) {
                return valueAndGradient(x, new double[x.length]);
            }

            @Override
            public double valueAndGradient(double[] x, double[] gradient) {
                return valueAndGradient.applyAsDouble(x, gradient);
            }
        };
    }

    /** Hides all of an objective but its value and gradient. */
    static Objective opaque(Objective f) {
        return new Objective() {
            @Override
            public double value(double[] x) {
                return f.value(x);
            }

            @Override
            public double valueAndGradient(double[] x, double[] gradient) {
                return f.valueAndGradient(x, gradient);
            }
        };
    }

    static Objective ofOne(DoubleUnaryOperator f, DoubleUnaryOperator derivative) {
        return of((x, g) -> {
            g[0] = derivative.applyAsDouble(x[0]);
            return f.applyAsDouble(x[0]);
        });
    }

    static Objective affine(double scale, double offset, Objective f) {
        return of((x, g) -> {
            double value = f.valueAndGradient(x, g);
            Arrays.setAll(g, i -> scale * g[i]);
            return offset + scale * value;
        });
    }

    static final Objective ROSENBROCK = of((x, g) -> {
        double f = 0;
        g[0] = 0;
        for (int i = 0; i + 1 < x.length; i++) {
            double valley = x[i + 1] - x[i] * x[i];
            f += 100 * valley * valley + (1 - x[i]) * (1 - x[i]);
            g[i] += -400 * x[i] * valley - 2 * (1 - x[i]);
            g[i + 1] = 200 * valley;
        }
        return f;
    });

    /** Smooth, convex and coupled, with its minimum 0 at x[i] = i + 1. */
    static final Objective BOWL = of((x, g) -> {
        double f = 0;
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] - (i + 1);
        }
        for (int i = 0; i < x.length; i++) {
            double e = x[i] - (i + 1);
            f += (i + 1) * e * e + 0.1 * e * e * e * e;
            g[i] = 2 * (i + 1) * e + 0.4 * e * e * e + sum;
        }
        return f + 0.5 * sum * sum;
    });

    /** a² + b⁴ − b²: a saddle at the origin, and minima of −1/4. */
    static final Objective SADDLE = of((x, g) -> {
        g[0] = 2 * x[0];
        g[1] = 4 * x[1] * x[1] * x[1] - 2 * x[1];
        return x[0] * x[0] + Math.pow(x[1], 4) - x[1] * x[1];
    });

    /** ½ Σ wᵢ (xᵢ − 1)², for i from 1, with exact products. */
    static Objective diagonal(IntToDoubleFunction weight) {
        return new Objective() {
            @Override
            public double value(double[] x) {
                return valueAndGradient(x, new double[x.length]);
            }

            @Override
            public double valueAndGradient(double[] x, double[] gradient) {
                double f = 0;
                for (int i = 0; i < x.length; i++) {
                    gradient[i] = weight.applyAsDouble(i + 1) * (x[i] - 1);
                    f += 0.5 * gradient[i] * (x[i] - 1);
                }
                return f;
            }

            @Override
            public void hessianVectorProduct(double[] x, double[] v, double[] product) {
                Arrays.setAll(product, i -> weight.applyAsDouble(i + 1) * v[i]);
            }
        };
    }

    static double[] filled(int n, double value) {
        double[] x = new double[n];
        Arrays.fill(x, value);
        return x;
    }

    /** Notes every call. It has no products of its own, so solvers must difference it. */
    static class Recorded extends OneElement {
        final List<double[]> points = new ArrayList<>();
        final Objective f;

        Recorded(Objective f) {
            this.f = f;
        }

        @Override
        public double value(double[] x) {
            points.add(x.clone());
            return f.value(x);
        }

        @Override
        public double valueAndGradient(double[] x, double[] gradient) {
            points.add(x.clone());
            return f.valueAndGradient(x, gradient);
        }
    }

    /** Also brings products of its own, by differences that it does not note, and counts them. */
    static final class RecordedWithProducts extends Recorded {
        int products;

        RecordedWithProducts(Objective f) {
            super(f);
        }

        @Override
        public void hessianVectorProduct(double[] x, double[] v, double[] product) {
            products++;
            double[] ahead = x.clone();
            double[] behind = x.clone();
            double step = 1e-5 / Arrays.stream(v).map(Math::abs).max().orElseThrow();
            for (int i = 0; i < x.length; i++) {
                ahead[i] += step * v[i];
                behind[i] -= step * v[i];
            }
            double[] gradientAhead = f.gradient(ahead);
            double[] gradientBehind = f.gradient(behind);
            Arrays.setAll(product, i -> (gradientAhead[i] - gradientBehind[i]) / (2 * step));
        }
    }
}
