package org.adjoint4j.benchmarks.taped;

import java.util.Arrays;
import org.adjoint4j.DoubleVar;

/** What several workloads do with arrays of variables. */
final class Vectors {
    static final DoubleVar ZERO = DoubleVar.constant(0);
    static final DoubleVar ONE = DoubleVar.constant(1);

    private Vectors() {}

    static DoubleVar[] constants(double[] values) {
        DoubleVar[] constants = new DoubleVar[values.length];
        Arrays.setAll(constants, i -> DoubleVar.constant(values[i]));
        return constants;
    }

    static DoubleVar[][] rows(DoubleVar[] x, int offset, int count, int width) {
        DoubleVar[][] rows = new DoubleVar[count][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(x, offset + i * width, offset + (i + 1) * width));
        return rows;
    }

    static DoubleVar logSumExp(DoubleVar[] v) {
        DoubleVar largest = v[0];
        for (int i = 1; i < v.length; i++) {
            if (v[i].greaterThan(largest)) {
                largest = v[i];
            }
        }
        DoubleVar sum = ZERO;
        for (DoubleVar value : v) {
            sum = sum.plus(value.minus(largest).exp());
        }
        return largest.plus(sum.log());
    }
}
