package org.adjoint4j.bytecode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adjoint4j.Derivative;
import org.adjoint4j.VectorFunction;
import org.adjoint4j.bytecode.internal.generate.DirectionalDerivatives;
import org.adjoint4j.bytecode.internal.generate.Generator;
import org.adjoint4j.bytecode.internal.generate.Gradient;
import org.adjoint4j.internal.Arguments;
import org.adjoint4j.internal.Rules;
import org.adjoint4j.internal.report.TapeOverflows;

/** The first derivatives of a function with several outputs, under the same promises as {@link Adjoint}. */
public final class Jacobian {
    private final Generator generator;

    private Jacobian(VectorFunction f, List<Class<?>> ruleHolders) {
        generator = new Generator(Objects.requireNonNull(f, "f"), true, ruleHolders, TapeOverflows.NO_LIMIT);
    }

    /** Returns the Jacobian of a method reference, a lambda, or an object of a class that implements the interface. */
    public static Jacobian of(VectorFunction f) {
        return new Jacobian(f, List.of());
    }

    /** Returns the Jacobian of {@code f}, which also uses the {@link Derivative} rules that the classes declare. */
    public static Jacobian of(VectorFunction f, Class<?>... rules) {
        return new Jacobian(f, List.of(rules));
    }

    /**
     * Returns the matrix, as {@code [output][input]}. It takes one sweep for each input or one for each output,
     * whichever is less work, and each sweep evaluates the function.
     */
    public double[][] at(double[] x) {
        if (!generator.hasTangent()) {
            return byRows(x);
        }
        double[] column = times(x, unit(x.length, 0)); // also tells the number of outputs
        // A reverse sweep costs about two tangent sweeps.
        if (2L * column.length < x.length - 1) {
            return column.length == 0 ? new double[0][] : byRows(x);
        }
        double[][] matrix = new double[column.length][x.length];
        for (int j = 0; j < x.length; j++) {
            column = j == 0 ? column : times(x, unit(x.length, j));
            requireSteady(matrix.length, column.length);
            for (int i = 0; i < matrix.length; i++) {
                matrix[i][j] = column[i];
            }
        }
        return matrix;
    }

    /** Returns J·v, by one tangent sweep. */
    public double[] times(double[] x, double[] v) {
        Arguments.requireSameLength("x", x, "v", v);
        if (!generator.hasTangent()) {
            return Arrays.stream(byRows(x))
                    .mapToDouble(row -> IntStream.range(0, v.length)
                            .mapToDouble(j -> Rules.times(row[j], v[j]))
                            .sum())
                    .toArray();
        }
        DirectionalDerivatives derivatives = new DirectionalDerivatives(v);
        generator.run(derivatives, x);
        return derivatives.along(0);
    }

    /** Returns Jᵀ·w, by one reverse sweep. */
    public double[] transposeTimes(double[] x, double[] w) {
        return reverse(x, outputs -> {
            if (outputs.length != w.length) {
                throw new IllegalArgumentException(
                        "the function has " + outputs.length + " outputs, but w has length " + w.length);
            }
            return w;
        });
    }

    private double[][] byRows(double[] x) {
        List<double[]> rows = new ArrayList<>();
        int[] outputs = {-1};
        do {
            rows.add(reverse(x, values -> {
                int count = values.length;
                requireSteady(outputs[0] < 0 ? count : outputs[0], count);
                outputs[0] = count;
                return unit(count, rows.size());
            }));
        } while (rows.size() < outputs[0]);
        return rows.subList(0, outputs[0]).toArray(double[][]::new);
    }

    private double[] reverse(double[] x, UnaryOperator<double[]> weights) {
        double[] result = new double[x.length];
        generator.run(new Gradient(result, weights), x);
        return result;
    }

    private static void requireSteady(int before, int now) {
        if (before != now) {
            throw new IllegalStateException(
                    "the function returned " + before + " outputs and then " + now + " at the same point");
        }
    }

    private static double[] unit(int length, int index) {
        double[] unit = new double[length];
        if (index < length) {
            unit[index] = 1;
        }
        return unit;
    }
}
