package org.adjoint4j.benchmarks.manual;

import org.adjoint4j.Objective;

/** An objective of which only the value with its gradient is written out. */
interface ManualAdjoint extends Objective {
    @Override
    default double value(double[] x) {
        return valueAndGradient(x, new double[x.length]);
    }
}
