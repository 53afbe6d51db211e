package org.adjoint4j.benchmarks.solvers;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.adjoint4j.ScalarFunction;

/** A function with its start. Infinite bounds stand for none, and an empty solution for one that is not certified. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record TestProblem(String name, ScalarFunction f, double[] start, double[] lower, double[] upper, double[] certified) {
    static TestProblem of(String name, ScalarFunction f, double... start) {
        return new TestProblem(name, f, start, start, start, new double[0])
                .within(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    TestProblem within(double least, double most) {
        return within(table(start.length, i -> least), table(start.length, i -> most));
    }

    TestProblem within(double[] least, double[] most) {
        return new TestProblem(name, f, start, least, most, certified);
    }

    TestProblem solvedBy(double[] solution) {
        return new TestProblem(name, f, start, lower, upper, solution);
    }

    /** Returns the fewest correct digits among the variables, from 0 to 11. */
    double digits(double[] estimate) {
        double digits = 11;
        for (int i = 0; i < certified.length; i++) {
            digits = Math.min(digits, -Math.log10(Math.abs(estimate[i] / certified[i] - 1)));
        }
        return Math.max(0, digits);
    }

    static double[] table(int n, IntToDoubleFunction entry) {
        double[] values = new double[n];
        Arrays.setAll(values, entry);
        return values;
    }
}
