package org.adjoint4j.hipparchus;

import org.adjoint4j.VectorFunction;
import org.adjoint4j.bytecode.Jacobian;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.constrained.EqualityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.InequalityConstraint;
import org.hipparchus.util.MathUtils;

/** A vector function with a limit for each output. Hipparchus tells the two kinds of limit by their classes. */
final class Constraints {
    private final Model model;
    private final int size;
    private final RealVector limits;

    Constraints(VectorFunction c, int size, double[] limits) {
        if (limits.length == 0) {
            throw new IllegalArgumentException("give a limit for each output of the constraints, such as 0");
        }
        model = new Model(c, Jacobian.of(c));
        this.size = size;
        this.limits = new ArrayRealVector(limits);
    }

    private RealVector value(RealVector x) {
        MathUtils.checkDimension(x.getDimension(), size);
        RealVector value = model.computeValue(x.toArray());
        requireOutputs(value.getDimension());
        return value;
    }

    private RealMatrix jacobian(RealVector x) {
        MathUtils.checkDimension(x.getDimension(), size);
        RealMatrix jacobian = model.computeJacobian(x.toArray());
        requireOutputs(jacobian.getRowDimension());
        return jacobian;
    }

    private void requireOutputs(int outputs) {
        if (outputs != limits.getDimension()) {
            throw new IllegalArgumentException(
                    "the constraints have " + outputs + " outputs, but " + limits.getDimension() + " limits");
        }
    }

    static final class Equal extends EqualityConstraint {
        private final Constraints constraints;

        Equal(Constraints constraints) {
            super(constraints.limits);
            this.constraints = constraints;
        }

        @Override
        public int dim() {
            return constraints.size;
        }

        @Override
        public RealVector value(RealVector x) {
            return constraints.value(x);
        }

        @Override
        public RealMatrix jacobian(RealVector x) {
            return constraints.jacobian(x);
        }
    }

    static final class AtLeast extends InequalityConstraint {
        private final Constraints constraints;

        AtLeast(Constraints constraints) {
            super(constraints.limits);
            this.constraints = constraints;
        }

        @Override
        public int dim() {
            return constraints.size;
        }

        @Override
        public RealVector value(RealVector x) {
            return constraints.value(x);
        }

        @Override
        public RealMatrix jacobian(RealVector x) {
            return constraints.jacobian(x);
        }
    }
}
