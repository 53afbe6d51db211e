package org.adjoint4j.optim.internal.newton;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.matrix.ShiftedSystem;
import org.adjoint4j.optim.internal.matrix.StoredHessian;
import org.adjoint4j.optim.internal.model.MatrixFreeHessian;
import org.adjoint4j.optim.internal.model.WholeHessian;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Trial;
import org.adjoint4j.optim.internal.vector.Vectors;

/** Looks for negative curvature at a point where the gradient vanishes, and follows it downhill. */
public final class SaddleEscape {
    private SaddleEscape() {}

    /** Returns a method on the whole Hessian, made to check each stationary point against that. */
    public static Method guarding(Run run, Function<WholeHessian, Method> start) {
        WholeHessian source = new WholeHessian(run);
        Method method = start.apply(source);
        return new Method() {
            @Override
            public boolean advance() {
                return method.advance();
            }

            @Override
            public boolean improveStationaryPoint() {
                return byFactoring(run, source);
            }
        };
    }

    /** Finds any negative curvature that is above the error of the Hessian. Returns whether the run moved. */
    public static boolean byFactoring(Run run, WholeHessian source) {
        boolean[] free = freeVariables(run);
        StoredHessian hessian = run.box().restricts() ? source.hessian().restrictedTo(free) : source.hessian();
        double[] factors = hessian.balancingFactors();
        ShiftedSystem cholesky = hessian.scaled(factors).system(run.budget()::requireTime);
        double shift = cholesky.factorShifted(source.accuracy());
        if (!(shift > source.accuracy())) {
            return false;
        }
        double[] u = new double[run.size()];
        double curvature = cholesky.softestDirection(u, 100) - shift;
        Arrays.setAll(u, i -> free[i] ? u[i] * factors[i] : 0);
        return follow(run, u, curvature);
    }

    /**
     * Runs conjugate gradients on a random right-hand side. They meet negative curvature as soon as the Krylov space
     * holds any, so a weak one may be missed within the products allowed. Returns whether the run moved.
     */
    public static boolean byProducts(Run run, long mostProducts) {
        boolean[] free = freeVariables(run);
        Hessian hessian = new MatrixFreeHessian(run).restrictedTo(free);
        SplittableRandom random = new SplittableRandom(1);
        double[] residual = new double[run.size()];
        Arrays.setAll(residual, i -> free[i] ? random.nextDouble(-1, 1) : 0);
        double[] p = residual.clone();
        double[] product = new double[run.size()];
        double size = Vectors.dot(residual, residual);
        // Positive curvature alone cannot shrink the residual's part along a negative one, which starts near 1.
        for (long k = 0; k < mostProducts && size > 1e-8; k++) {
            hessian.times(p, product);
            double curvature = Vectors.dot(p, product);
            if (!(curvature > 0)) {
                return follow(run, p, curvature);
            }
            Vectors.add(residual, residual, -size / curvature, product);
            double nextSize = Vectors.dot(residual, residual);
            Vectors.add(p, residual, nextSize / size, p);
            size = nextSize;
        }
        return false;
    }

    /** All but the variables that are fixed, or that the gradient presses against a bound. */
    private static boolean[] freeVariables(Run run) {
        double[] x = run.current().x();
        double[] g = run.current().g();
        boolean[] free = new boolean[x.length];
        for (int i = 0; i < x.length; i++) {
            free[i] = (g[i] <= 0 && run.box().room(i, x[i], 1) > 0)
                    || (g[i] >= 0 && run.box().room(i, x[i], -1) > 0);
        }
        return free;
    }

    /** Tries both senses of u, since a bound may block one, with ever shorter steps. */
    private static boolean follow(Run run, double[] u, double curvature) {
        Line line = new Line(run, u);
        double step = run.iterate().firstLength() / Vectors.norm(u);
        double sense = line.slope() > 0 ? -1 : 1;
        for (int count = 0;
                count < 20 && -0.5 * curvature * step * step > run.iterate().noise();
                count++) {
            double wanted =
                    Math.min(0.01 * curvature * step * step, -run.iterate().noise());
            for (int side = 0; side < (run.box().restricts() ? 2 : 1); side++) {
                Trial trial = line.at((side == 0 ? sense : -sense) * step);
                if (trial.change() < wanted) {
                    return line.accept(trial);
                }
            }
            step /= 4;
        }
        return false;
    }
}
