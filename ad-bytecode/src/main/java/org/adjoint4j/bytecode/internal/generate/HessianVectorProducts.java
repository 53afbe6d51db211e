package org.adjoint4j.bytecode.internal.generate;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.plan.Strategy;
import org.adjoint4j.bytecode.internal.runtime.BulkMoves;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.SplitInput;
import org.jspecify.annotations.Nullable;

/** The Hessian times some directions, as the tangents of one reverse sweep. */
public final class HessianVectorProducts extends Mode {
    private final double[][] directions;
    private final double[][] products;
    private final Lanes lanes;
    private final AtomicReference<double @Nullable []> spare;
    private boolean split;

    /** No product may be x or a direction. {@code spare} keeps the lanes of x from one request to the next. */
    public HessianVectorProducts(
            double[][] directions, double[][] products, AtomicReference<double @Nullable []> spare) {
        this.directions = directions;
        this.products = products;
        this.lanes = new Lanes(true, directions.length);
        this.spare = spare;
    }

    @Override
    protected boolean isSecondOrder() {
        return true;
    }

    @Override
    protected Variant variant(boolean careful, boolean speculative) {
        return new Variant(getClass(), lanes.directions(), careful, speculative);
    }

    /** Whether the code takes the one direction and gives its product in arrays of their own, rather than in lanes. */
    private boolean splitsInput(Program program) {
        return lanes.directions() == 1 && program.keepsInputToItself();
    }

    @Override
    protected Compiled compile(Program program, Variant variant) {
        Pipeline reversed = program.pipeline().reverse(new Strategy(variant.speculative(), false, true));
        return reversed.tangent(lanes, splitsInput(program)).finish(variant);
    }

    @Override
    protected double[] seed(Program program, double[] x) {
        split = splitsInput(program);
        double[] shadow = split ? products[0] : spare.getAndSet(null);
        if (shadow != null && (split || shadow.length == lanes.lengthFor(x.length))) {
            Arrays.fill(shadow, 0);
        } else {
            shadow = new double[lanes.lengthFor(x.length)];
        }
        for (int d = 0; !split && d < directions.length; d++) {
            BulkMoves.copy(directions[d], 0, 1, shadow, lanes.tangent(d), lanes.width(), x.length);
        }
        return shadow;
    }

    /** Writes to x also write to its tangent, so a program that needs a copy of x needs one of the direction. */
    @Override
    protected Object receiver(Program program, Object function) {
        boolean copies = program.protocol().copies();
        return split ? new SplitInput(function, copies ? directions[0].clone() : directions[0]) : function;
    }

    @Override
    protected boolean finish(double[] shadow) {
        if (split) {
            return hasNoNaN(shadow);
        }
        boolean sound = true;
        for (int d = 0; d < products.length; d++) {
            BulkMoves.copy(shadow, lanes.adjointTangent(d), lanes.width(), products[d], 0, 1, products[d].length);
            sound &= hasNoNaN(products[d]);
        }
        spare.set(shadow);
        return sound;
    }
}
