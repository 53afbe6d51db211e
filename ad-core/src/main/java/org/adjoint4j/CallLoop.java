package org.adjoint4j;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;

/**
 * The loops that {@link GradientCost} times.
 *
 * <p>Each measurement runs in its own copy of a loop's class. In a shared one, the JIT compiler would inline the first
 * two functions that it met and reach later ones by a virtual call, which costs as much as a small function does.
 */
abstract class CallLoop {
    // Volatile fields keep every call: the point is read anew each time, and the results are published.
    volatile double[][] source = {};
    volatile long sink;

    /** Makes {@code count} calls, taking the points in turn. Their number is a power of two. */
    abstract void run(double[][] points, int count);

    static CallLoop ofValues(ScalarFunction function) {
        return newCopy(Values.class, function);
    }

    static CallLoop ofGradients(Objective objective, int dimension) {
        return newCopy(Gradients.class, objective, new double[dimension]);
    }

    private static CallLoop newCopy(Class<? extends CallLoop> loop, Object... arguments) {
        try (InputStream bytes = loop.getResourceAsStream("/" + loop.getName().replace('.', '/') + ".class")) {
            // Some loaders keep no class files. The shared class is then a few nanoseconds less exact.
            MethodHandles.Lookup lookup = MethodHandles.lookup();
            Class<?> copy = bytes == null
                    ? loop
                    : lookup.defineHiddenClass(bytes.readAllBytes(), true).lookupClass();
            return (CallLoop) copy.getDeclaredConstructors()[0].newInstance(arguments);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException("cannot copy " + loop.getName(), e);
        }
    }

    static final class Values extends CallLoop {
        private final ScalarFunction function;

        Values(ScalarFunction function) {
            this.function = function;
        }

        @Override
        void run(double[][] points, int count) {
            source = points;
            int mask = points.length - 1;
            long bits = 0;
            for (int i = 0; i < count; i++) {
                bits += Double.doubleToRawLongBits(function.value(source[i & mask]));
            }
            sink = bits;
        }
    }

    static final class Gradients extends CallLoop {
        private final Objective objective;
        private final double[] gradient;

        Gradients(Objective objective, double[] gradient) {
            this.objective = objective;
            this.gradient = gradient;
        }

        @Override
        void run(double[][] points, int count) {
            source = points;
            int mask = points.length - 1;
            long bits = 0;
            for (int i = 0; i < count; i++) {
                bits += Double.doubleToRawLongBits(objective.valueAndGradient(source[i & mask], gradient));
            }
            sink = bits;
        }
    }
}
