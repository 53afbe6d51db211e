package org.adjoint4j.optim.internal.run;

import java.util.LinkedHashSet;
import java.util.Set;

/**
 * What a method is given: the {@link Iterate} that it moves, the {@link Oracle} from which it builds its models, and the
 * {@link Box} that it stays in. The {@link Sampler} brings the three together.
 *
 * @param choices the methods that the solver has chosen, in order, for the report
 */
public record Run(Iterate iterate, Oracle oracle, Box box, Sampler sampler, Goals goals, Set<String> choices) {
    /** Evaluates the start, after moving it into the box. */
    public static Run from(double[] start, Oracle oracle, Box box, Goals goals) {
        Point first = new Point(start.length);
        for (int i = 0; i < start.length; i++) {
            first.x[i] = box.clip(i, start[i]);
        }
        oracle.evaluateStart(first);
        Iterate iterate = new Iterate(first);
        return new Run(iterate, oracle, box, new Sampler(iterate, oracle, box), goals, new LinkedHashSet<>());
    }

    public RunBudget budget() {
        return oracle.budget();
    }

    public Point current() {
        return iterate.current();
    }

    public int size() {
        return current().x.length;
    }

    /** Returns the largest entry of the projected gradient at the current point, as the user measures it. */
    public double gradientNorm() {
        return box.gradientNorm(current());
    }

    /** Returns the user's gradient tolerance in working units, or 0 if there is none that can be converted. */
    public double gradientTolerance() {
        return goals.usesDefaultTest() || oracle.hasInnerProduct() ? 0 : iterate.scale() * goals.gradientTolerance();
    }
}
