package org.adjoint4j.benchmarks.solvers;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.benchmarks.nist.NistFit;

/** A function with its start. Infinite bounds stand for none, and an empty solution for one that is not certified. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record TestProblem(String name, ScalarFunction f, double[] start, double[] lower, double[] upper, double[] certified) {
    static TestProblem of(String name, ScalarFunction f, double... start) {
        return new TestProblem(name, f, start, start, start, new double[0])
                .within(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    static TestProblem of(NistFit fit) {
        return of(fit.name(), fit.sumOfSquares(), fit.start()).solvedBy(fit.certified());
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
        return Math.max(0, NistFit.digits(Arrays.copyOf(estimate, certified.length), certified));
    }

    static double[] table(int n, IntToDoubleFunction entry) {
        double[] values = new double[n];
        Arrays.setAll(values, entry);
        return values;
    }
}
