package org.adjoint4j.bytecode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adjoint4j.Derivative;
import org.adjoint4j.TapeOverflowException;
import org.adjoint4j.TapeReport;
import org.adjoint4j.VectorFunction;
import org.adjoint4j.bytecode.internal.generate.CountedGradient;
import org.adjoint4j.bytecode.internal.generate.DirectionalDerivatives;
import org.adjoint4j.bytecode.internal.generate.Generator;
import org.adjoint4j.bytecode.internal.generate.Gradient;
import org.adjoint4j.bytecode.internal.nan.NaNFinder;
import org.adjoint4j.internal.Arguments;
import org.adjoint4j.internal.Rules;
import org.adjoint4j.internal.report.TapeOverflows;

/** The first derivatives of a function with several outputs, under the same promises as {@link Adjoint}. */
public final class Jacobian {
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Linearization(double[] value, double[][] matrix) {}

    private final VectorFunction function;
    private final Generator generator;

    private Jacobian(VectorFunction function, Generator generator) {
        this.function = function;
        this.generator = generator;
    }

    /** Returns the Jacobian of a method reference, a lambda, or an object of a class that implements the interface. */
    public static Jacobian of(VectorFunction f) {
        return of(f, new Class<?>[0]);
    }

    /** Returns the Jacobian of {@code f}, which also uses the {@link Derivative} rules that the classes declare. */
    public static Jacobian of(VectorFunction f, Class<?>... rules) {
        return new Jacobian(
                f, new Generator(Objects.requireNonNull(f, "f"), true, List.of(rules), TapeOverflows.NO_LIMIT));
    }

    /**
     * Returns a Jacobian of the same function that throws {@link TapeOverflowException} if one reverse sweep keeps more
     * than {@code bytes}. A tangent sweep keeps no tape.
     */
    public Jacobian withTapeLimit(long bytes) {
        Arguments.requireNotNegative("the tape limit", bytes);
        return new Jacobian(function, generator.withTapeLimit(bytes));
    }

    /** Returns the outputs at {@code x} in a new array, from one plain call. */
    public double[] value(double[] x) {
        return Objects.requireNonNull(function.value(x.clone()), "the function returned null")
                .clone();
    }

    /**
     * Returns the outputs at {@code x} in a new array, and overwrites {@code matrix} with what {@link #at} returns. It
     * evaluates the function no more often than that does.
     *
     * @throws IllegalArgumentException unless the matrix has a row for each output, as long as {@code x}
     */
    public double[] valueAndJacobian(double[] x, double[][] matrix) {
        for (int i = 0; i < matrix.length; i++) {
            Arguments.requireSameLength("x", x, "row " + i + " of the matrix", matrix[i]);
        }
        Linearization found = linearize(x);
        Arguments.requireSameLength("the function's result", found.value.length, "the matrix", matrix.length);
        for (int i = 0; i < matrix.length; i++) {
            System.arraycopy(found.matrix[i], 0, matrix[i], 0, x.length);
        }
        return found.value;
    }

    /**
     * Returns the matrix, as {@code [output][input]}. It takes one sweep for each input or one for each output,
     * whichever is less work, and each sweep evaluates the function.
     */
    public double[][] at(double[] x) {
        return linearize(x).matrix;
    }

    /** Returns J·v, by one tangent sweep. */
    public double[] times(double[] x, double[] v) {
        Arguments.requireSameLength("x", x, "v", v);
        if (!generator.hasTangent()) {
            return Arrays.stream(byRows(x).matrix)
                    .mapToDouble(row -> IntStream.range(0, v.length)
                            .mapToDouble(j -> Rules.times(row[j], v[j]))
                            .sum())
                    .toArray();
        }
        return tangent(x, v).along(0);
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

    /** Runs one reverse sweep at {@code x}, and returns where its memory went. Each sweep needs the same. */
    public TapeReport tapeReport(double[] x) {
        CountedGradient counted = new CountedGradient(new double[x.length], outputs -> unit(outputs.length, 0));
        generator.run(counted, x);
        return counted.report();
    }

    /**
     * Runs one reverse sweep for all outputs at {@code x} and, if one of them or of their derivatives is NaN or infinite,
     * returns the line where that began. It is otherwise as {@link Adjoint#findNaN}.
     */
    public Optional<NaNOrigin> findNaN(double[] x) {
        return NaNFinder.find(generator, x).map(NaNOrigin::new);
    }

    private Linearization linearize(double[] x) {
        if (!generator.hasTangent()) {
            return byRows(x);
        }
        DirectionalDerivatives first = tangent(x, unit(x.length, 0)); // also tells the number of outputs
        double[] value = first.outputs().clone();
        // A reverse sweep costs about two tangent sweeps.
        if (value.length > 0 && 2L * value.length < x.length - 1) {
            return byRows(x);
        }
        double[][] matrix = new double[value.length][x.length];
        for (int j = 0; j < x.length && value.length > 0; j++) {
            double[] column = (j == 0 ? first : tangent(x, unit(x.length, j))).along(0);
            requireSteady(value.length, column.length);
            for (int i = 0; i < matrix.length; i++) {
                matrix[i][j] = column[i];
            }
        }
        return new Linearization(value, matrix);
    }

    private Linearization byRows(double[] x) {
        List<double[]> rows = new ArrayList<>();
        double[][] value = {{}};
        do {
            rows.add(reverse(x, outputs -> {
                value[0] = rows.isEmpty() ? outputs.clone() : value[0];
                requireSteady(value[0].length, outputs.length);
                return unit(outputs.length, rows.size());
            }));
        } while (rows.size() < value[0].length);
        return new Linearization(value[0], rows.subList(0, value[0].length).toArray(double[][]::new));
    }

    private DirectionalDerivatives tangent(double[] x, double[] v) {
        DirectionalDerivatives derivatives = new DirectionalDerivatives(v);
        generator.run(derivatives, x);
        return derivatives;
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
