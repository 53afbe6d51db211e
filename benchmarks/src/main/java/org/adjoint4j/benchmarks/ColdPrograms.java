package org.adjoint4j.benchmarks;

import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;

/** The programs that {@link ColdStartCommand} starts. */
final class ColdPrograms {
    private ColdPrograms() {}

    static double rosenbrock(double[] x) {
        double f = 0;
        for (int i = 0; i + 1 < x.length; i++) {
            f += 100 * Math.pow(x[i + 1] - x[i] * x[i], 2) + Math.pow(1 - x[i], 2);
        }
        return f;
    }

    /** Prints the value. */
    static final class Value {
        private Value() {}

        public static void main(String[] arguments) {
            System.out.println(rosenbrock(new double[1000]));
        }
    }

    /** Prints a component of the gradient. */
    static final class Gradient {
        private Gradient() {}

        public static void main(String[] arguments) {
            System.out.println(Adjoint.of(ColdPrograms::rosenbrock).gradient(new double[1000])[0]);
        }
    }

    /** Prints the nanoseconds and the new classes of a first adjoint with its gradient, then those of a second. */
    static final class Twice {
        private Twice() {}

        public static void main(String[] arguments) {
            ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
            ScalarFunction f = ColdPrograms::rosenbrock;
            double[] gradient = new double[1000];
            for (int round = 0; round < 2; round++) {
                long before = classes.getTotalLoadedClassCount();
                long start = System.nanoTime();
                Adjoint.of(f).valueAndGradient(new double[gradient.length], gradient);
                long nanos = System.nanoTime() - start;
                long loaded = classes.getTotalLoadedClassCount() - before;
                System.out.println(nanos);
                System.out.println(loaded);
            }
        }
    }
}
