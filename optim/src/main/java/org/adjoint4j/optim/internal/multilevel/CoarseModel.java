package org.adjoint4j.optim.internal.multilevel;

import java.util.Arrays;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A coarse function, tilted so that its gradient at the first point is the restricted fine one: Nash (2000). A step that
 * lowers it then leads downhill on the fine level too, and at a fine minimum there is none.
 */
final class CoarseModel implements Objective {
    private final Objective f;
    private final double scale;

    /** Null for no tilt. */
    private final double @Nullable [] wanted;

    private double[] origin = {};
    private double[] tilt = {};

    /** {@code scale} converts f to working units. */
    CoarseModel(Objective f, double scale, double @Nullable [] wanted) {
        this.f = f;
        this.scale = scale;
        this.wanted = wanted;
    }

    @Override
    public double value(double[] x) {
        return valueAndGradient(x, new double[x.length]);
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        double value = scale * f.valueAndGradient(x.clone(), gradient);
        Vectors.scale(gradient, scale, gradient);
        if (origin.length == 0) {
            origin = x.clone();
            tilt = new double[x.length];
            if (!Double.isFinite(value + Vectors.maxAbs(gradient))) {
                Arrays.fill(gradient, 0); // outside its domain this level has no step to offer
                return 0;
            }
            if (wanted != null) {
                Vectors.add(tilt, wanted, -1, gradient);
            }
        }
        double linear = 0;
        for (int i = 0; i < x.length; i++) {
            linear += tilt[i] * (x[i] - origin[i]);
            gradient[i] += tilt[i];
        }
        return value + linear;
    }

    @Override
    public void hessianVectorProduct(double[] x, double[] v, double[] product) {
        f.hessianVectorProduct(x.clone(), v.clone(), product);
        Vectors.scale(product, scale, product);
    }
}
