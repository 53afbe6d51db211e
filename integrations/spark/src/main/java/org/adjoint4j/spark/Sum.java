package org.adjoint4j.spark;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A running sum of values and vectors, or the first failure among its terms. */
final class Sum implements Serializable {
    private static final long serialVersionUID = 1L;

    private double value;
    /** Null until there is a term, so that an empty partition sends no zeros. */
    private double @Nullable [] vector;

    private @Nullable Failure failure;

    static Sum failed(Failure failure) {
        Sum sum = new Sum();
        sum.failure = failure;
        return sum;
    }

    void add(double termValue, double[] termVector) {
        value += termValue;
        double[] total = vector;
        if (total == null) {
            vector = termVector.clone();
            return;
        }
        for (int i = 0; i < total.length; i++) {
            total[i] += termVector[i];
        }
    }

    void add(Sum later) {
        if (failure == null) {
            failure = later.failure;
        }
        if (later.vector != null) {
            add(later.value, later.vector);
        }
    }

    double value() {
        return value;
    }

    void copyVectorTo(double[] target) {
        if (vector == null) {
            Arrays.fill(target, 0);
        } else {
            System.arraycopy(vector, 0, target, 0, target.length);
        }
    }

    @Nullable
    Failure failure() {
        return failure;
    }
}
