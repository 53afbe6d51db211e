package org.adjoint4j.spark;

import java.io.Serializable;
import org.adjoint4j.Objective;

/** What one evaluation asks of each block of rows. It is broadcast, and is no record because Kryo cannot read those. */
final class Query implements Serializable {
    private static final long serialVersionUID = 1L;

    private enum Kind {
        VALUE,
        GRADIENT,
        PRODUCT
    }

    private final Kind kind;
    private final double[] x;
    private final double[] v;

    private Query(Kind kind, double[] x, double[] v) {
        this.kind = kind;
        this.x = x;
        this.v = v;
    }

    static Query value(double[] x) {
        return new Query(Kind.VALUE, x, new double[0]);
    }

    static Query gradient(double[] x) {
        return new Query(Kind.GRADIENT, x, new double[0]);
    }

    static Query product(double[] x, double[] v) {
        return new Query(Kind.PRODUCT, x, v);
    }

    double[] x() {
        return x;
    }

    /** The length of the vector in an answer. */
    int length() {
        return kind == Kind.VALUE ? 0 : x.length;
    }

    /** Returns the value, or 0 for a product, and overwrites {@code vector}. */
    double answer(Objective block, double[] vector) {
        return switch (kind) {
            case VALUE -> block.value(x);
            case GRADIENT -> block.valueAndGradient(x, vector);
            case PRODUCT -> {
                block.hessianVectorProduct(x, v, vector);
                yield 0;
            }
        };
    }
}
