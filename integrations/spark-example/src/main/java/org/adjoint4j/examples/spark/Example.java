package org.adjoint4j.examples.spark;

import java.io.Serializable;
import org.adjoint4j.examples.LogisticRegression;

/** A row's features, and its label as +1 or −1. It is no record, so that Spark may be set to use Kryo. */
final class Example implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] features;
    private final double sign;

    Example(double[] features, double sign) {
        this.features = features;
        this.sign = sign;
    }

    static double loss(double[] parameters, Example row) {
        return LogisticRegression.rowLoss(parameters, row.features, row.sign);
    }
}
