package org.adjoint4j.commonsmath;

import org.adjoint4j.VectorFunction;
import org.adjoint4j.bytecode.Jacobian;
import org.apache.commons.math3.fitting.leastsquares.ValueAndJacobianFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/** A vector function with its generated Jacobian. */
record Model(VectorFunction f, Jacobian jacobian) implements ValueAndJacobianFunction {
    @Override
    public Pair<RealVector, RealMatrix> value(RealVector point) {
        double[] x = point.toArray();
        return new Pair<>(computeValue(x), computeJacobian(x));
    }

    /** The function may write to its argument and reuse its result, so both are copied. */
    @Override
    public RealVector computeValue(double[] x) {
        return new ArrayRealVector(f.value(x.clone()));
    }

    @Override
    public RealMatrix computeJacobian(double[] x) {
        return new Array2DRowRealMatrix(jacobian.at(x), false);
    }
}
