package org.adjoint4j.bytecode.internal.generate;

import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.runtime.BulkMoves;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Frame;

/** The Jacobian of a vector function times some directions, by one tangent sweep. See {@link Generator#hasTangent}. */
public final class DirectionalDerivatives extends Mode {
    private final double[][] directions;
    private final Lanes lanes;
    private double[] outputs = {};
    private double[] outputShadow = {};

    public DirectionalDerivatives(double[]... directions) {
        this.directions = directions;
        this.lanes = new Lanes(false, directions.length);
    }

    /** The array that the function returned, which it may use again. */
    public double[] outputs() {
        return outputs;
    }

    /** The derivatives of the outputs along one of the directions. */
    public double[] along(int direction) {
        double[] tangents = new double[outputShadow.length / lanes.width()];
        BulkMoves.copy(outputShadow, lanes.tangent(direction), lanes.width(), tangents, 0, 1, tangents.length);
        return tangents;
    }

    @Override
    protected Variant variant(boolean careful, boolean speculative) {
        return new Variant(getClass(), lanes.directions(), careful, false);
    }

    @Override
    protected Compiled compile(Program program, Variant variant) {
        return program.pipeline().tangent(lanes, false).finish(variant);
    }

    @Override
    protected double[] seed(Program program, double[] x) {
        double[] shadow = new double[lanes.lengthFor(x.length)];
        for (int d = 0; d < directions.length; d++) {
            BulkMoves.copy(directions[d], 0, 1, shadow, lanes.tangent(d), lanes.width(), x.length);
        }
        return shadow;
    }

    @Override
    public void collect(Frame frame, Compiled code) {
        outputs = frame.outputs;
        outputShadow = frame.outputShadow;
    }

    @Override
    protected boolean finish(double[] shadow) {
        return hasNoNaN(outputShadow);
    }
}
