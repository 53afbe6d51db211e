package org.adjoint4j.optim.internal.multilevel;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search;
import org.adjoint4j.optim.internal.search.WolfeSearch;
import org.adjoint4j.optim.internal.vector.Vectors;

/** MG/Opt of Nash (2000): a few steps of L-BFGS smooth the error, and a line search follows each correction. */
public final class MgOpt implements Cycle {
    private static final int STEPS = 2; // the first few take out the rough error, and the rest is for coarser levels
    private static final int PAIRS = 8; // they span more than one cycle, whose five steps give one each

    /** Once the error is smooth, a pair suggests a scale that would roughen it again. So the scale grows slowly. */
    private static final double SCALE_GROWTH = 2;

    private static final int MOST_COARSEST_STEPS = 100; // a guard, should that level not be small

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Pair(double[] s, double[] y, double curvature) {}

    private final Search search = new WolfeSearch(Search.ARMIJO, 0.9, false);

    /** They last from one visit to the next, since a tilt does not change the curvature. */
    private final List<Pair> pairs = new ArrayList<>();

    /** The inverse of the largest curvature, as far as smoothing steps have shown it. */
    private double scale = Double.NaN;

    /** The multiple of a correction that was best lately. It is 1 if the levels agree. */
    private double multiple = 1;

    @Override
    public int smoothingSteps() {
        return STEPS;
    }

    @Override
    public boolean smooth(Run run, double reach) {
        Line line = new Line(run, direction(run.current().g()));
        boolean moved = line.slope() < 0
                && search.search(new Search.Proposal(line, Double.isNaN(scale) ? line.firstStep() : 1));
        if (!moved) {
            pairs.clear();
            return false;
        }
        double latest = learn(run);
        if (latest > 0) {
            scale = Double.isNaN(scale) ? latest : Math.min(latest, SCALE_GROWTH * scale);
        }
        return true;
    }

    /** Stores the pair of the latest step, and returns s·y / y·y. */
    private double learn(Run run) {
        double[] s = new double[run.size()];
        double[] y = new double[run.size()];
        run.iterate().secant().write(s, y);
        double curvature = Vectors.dot(s, y);
        if (curvature > 0) {
            if (pairs.size() == PAIRS) {
                pairs.remove(0);
            }
            pairs.add(new Pair(s, y, curvature));
        }
        return curvature / Vectors.dot(y, y);
    }

    /** The two-loop recursion: Nocedal and Wright (2006), algorithm 7.4. */
    private double[] direction(double[] gradient) {
        double[] d = new double[gradient.length];
        double[] weights = new double[pairs.size()];
        Vectors.scale(d, -1, gradient);
        for (int k = pairs.size() - 1; k >= 0; k--) {
            weights[k] = Vectors.dot(pairs.get(k).s(), d) / pairs.get(k).curvature();
            Vectors.add(d, d, -weights[k], pairs.get(k).y());
        }
        Vectors.scale(d, Double.isNaN(scale) ? 1 : scale, d);
        for (int k = 0; k < pairs.size(); k++) {
            Pair pair = pairs.get(k);
            Vectors.add(d, d, weights[k] - Vectors.dot(pair.y(), d) / pair.curvature(), pair.s());
        }
        return d;
    }

    @Override
    public boolean correct(Level level, Run run, double reach) {
        Level coarser = level.coarser();
        Line line = new Line(run, level.correction(run, coarse -> coarser.cycle.visit(coarser, coarse, reach)));
        if (!(line.slope() < 0) || !search.search(new Search.Proposal(line, multiple))) {
            return false;
        }
        learn(run);
        double best = line.latest().step()
                * line.slope()
                / (line.slope() - line.latest().slope());
        multiple = best > 0 ? Math.sqrt(multiple * Math.max(0.1, Math.min(best, 10))) : 1;
        return true;
    }

    @Override
    public void visit(Level level, Run run, double reach) {
        if (level.isCoarsest()) {
            smoothUntil(
                    run, MOST_COARSEST_STEPS, 1e-2 * Vectors.norm(run.current().g()));
        } else {
            smoothUntil(run, STEPS, 0);
            correct(level, run, reach);
            smoothUntil(run, STEPS, 0);
        }
    }

    private void smoothUntil(Run run, int steps, double norm) {
        for (int k = 0; k < steps && Vectors.norm(run.current().g()) > norm; k++) {
            if (!smooth(run, Double.POSITIVE_INFINITY)) {
                return;
            }
        }
    }
}
