package org.adjoint4j.optim;

import java.util.stream.IntStream;
import org.adjoint4j.ElementGradients;
import org.adjoint4j.ElementSum;
import org.adjoint4j.SparseHessian;
import org.adjoint4j.Structure;
import org.adjoint4j.StructuredObjective;

/** An objective of any size, stated to be a single element, so that pqn can meet the tests of every solver. */
abstract class OneElement implements StructuredObjective {
    private StructuredObjective stated(int size) {
        return new ElementSum(size)
                .add(this, IntStream.range(0, size).toArray())
                .build();
    }

    @Override
    public Structure structure(double[] x) {
        return stated(x.length).structure(x);
    }

    @Override
    public SparseHessian hessian(double[] x) {
        return stated(x.length).hessian(x);
    }

    @Override
    public ElementGradients elementGradients(long effort) {
        return new ElementGradients() {
            private ElementGradients sized;

            @Override
            public double evaluate(double[] x, double[] gradient) {
                sized = sized != null ? sized : stated(x.length).elementGradients(effort);
                return sized.evaluate(x, gradient);
            }

            @Override
            public Structure structure() {
                return sized.structure();
            }

            @Override
            public double[] toArray(double[] reusable) {
                return sized.toArray(reusable);
            }
        };
    }
}
