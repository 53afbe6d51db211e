package org.adjoint4j.optim.internal.trust;

import java.util.Arrays;
import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * A subproblem with bounds, after Lin and Moré (1999). A search along the projected gradient picks a face of the box.
 * Another solver then works on the variables that are free there, and again for as long as its steps meet new bounds.
 */
public final class BoxSubproblem implements Subproblem {
    private static final int MOST_FACES = 10; // each costs a solve; the next step can go on from there
    private static final int MOST_TRIALS = 30; // quartering so often spans all the digits of a double

    private final Subproblem onFace;
    private final boolean releases;

    public BoxSubproblem(Subproblem onFace) {
        this(onFace, false);
    }

    private BoxSubproblem(Subproblem onFace, boolean releases) {
        this.onFace = onFace;
        this.releases = releases;
    }

    /**
     * Returns a solver that also frees each variable that the model does not press against its bound. That takes more
     * products and fewer steps, and so suits a model whose products cost no call.
     */
    public static BoxSubproblem releasing(Subproblem onFace) {
        return new BoxSubproblem(onFace, true);
    }

    @Override
    public double firstRadius(double euclidean) {
        return onFace.firstRadius(euclidean);
    }

    @Override
    public double solve(QuadraticModel model, double radius, double[] step) {
        if (!model.steps().restricts()) {
            return onFace.solve(model, radius, step);
        }
        Arrays.fill(step, 0);
        Walk walk = new Walk(model, step);
        double[] direction = new double[step.length];
        walk.toCauchyPoint(radius, direction);
        boolean[] free = new boolean[step.length];
        double[] freeGradient = new double[step.length];
        for (int face = 0; face < MOST_FACES; face++) {
            for (int i = 0; i < step.length; i++) {
                free[i] = !model.steps().touches(i, step[i]) || (releases && !walk.isPressed(i));
                freeGradient[i] = free[i] ? walk.gradient[i] : 0;
            }
            if (Vectors.norm(freeGradient) <= (face == 0 ? 0 : (releases ? 0.1 : 1) * model.tolerance())) {
                break;
            }
            Hessian hessian = model.hessian().restrictedTo(free);
            QuadraticModel restricted =
                    new QuadraticModel(freeGradient, hessian, model.tolerance(), Box.NONE, model.checkTime());
            double change = onFace.solve(restricted, radius, direction);
            Arrays.setAll(direction, i -> free[i] ? direction[i] : 0);
            for (int i = 0; releases && i < step.length; i++) {
                direction[i] = model.steps().room(i, step[i], direction[i]) > 0 ? direction[i] : 0;
            }
            if (!releases && walk.firstBound(direction) > 1) {
                Vectors.add(step, step, 1, direction);
                walk.value += change;
                break;
            }
            if (!walk.follow(direction, 1) || Vectors.norm(step) >= (releases ? 0.9 : 1) * radius) {
                break;
            }
        }
        for (int i = 0; i < step.length; i++) {
            step[i] *= model.steps().touches(i, step[i]) ? Box.OVERSHOOT : 1;
        }
        return walk.value;
    }

    /** A step under construction, with the model's value and gradient at its end. */
    private static final class Walk {
        private final QuadraticModel model;
        private final double[] step;
        private final double[] gradient;
        private final double[] move;
        private final double[] product;
        private double value;

        Walk(QuadraticModel model, double[] step) {
            this.model = model;
            this.step = step;
            gradient = model.gradient().clone();
            move = new double[step.length];
            product = new double[step.length];
        }

        void toCauchyPoint(double radius, double[] direction) {
            Arrays.setAll(direction, i -> model.steps().room(i, 0, -gradient[i]) > 0 ? -gradient[i] : 0);
            double norm = Vectors.norm(direction);
            if (norm == 0) {
                return;
            }
            model.hessian().times(direction, product);
            double curvature = Vectors.dot(direction, product) / norm / norm;
            double t = Math.min(radius / norm, curvature > 0 ? 1 / curvature : Double.POSITIVE_INFINITY);
            if (t < firstBound(direction)) {
                Vectors.scale(step, t, direction);
                Vectors.add(gradient, gradient, t, product);
                value = t * norm * norm * (0.5 * t * curvature - 1);
            } else {
                follow(direction, t);
            }
        }

        boolean isPressed(int i) {
            return (gradient[i] > 0 || model.steps().room(i, step[i], 1) == 0)
                    && (gradient[i] < 0 || model.steps().room(i, step[i], -1) == 0);
        }

        /** Returns the multiple of the direction at which a variable first reaches a bound. */
        double firstBound(double[] direction) {
            double first = Double.POSITIVE_INFINITY;
            for (int i = 0; i < step.length; i++) {
                if (direction[i] != 0) {
                    first = Math.min(first, model.steps().room(i, step[i], direction[i]) / Math.abs(direction[i]));
                }
            }
            return first;
        }

        /** Backtracks along the projected direction until the model falls enough, but not past the first bound. */
        boolean follow(double[] direction, double firstTry) {
            double least = firstBound(direction) * Box.OVERSHOOT;
            double t = firstTry;
            for (int count = 1; count <= MOST_TRIALS; count++) {
                for (int i = 0; i < step.length; i++) {
                    move[i] = model.steps().clip(i, step[i] + t * direction[i]) - step[i];
                }
                model.hessian().times(move, product);
                double linear = Vectors.dot(gradient, move);
                double change = linear + 0.5 * Vectors.dot(move, product);
                if (change <= 0.01 * Math.min(0, linear)) {
                    for (int i = 0; i < step.length; i++) {
                        step[i] = model.steps().clip(i, step[i] + t * direction[i]);
                    }
                    Vectors.add(gradient, gradient, 1, product);
                    value += change;
                    return true;
                }
                if (t <= least) {
                    break;
                }
                t = count == MOST_TRIALS - 1 ? least : Math.max(least, t / 4);
            }
            return false;
        }
    }
}
