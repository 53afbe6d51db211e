package org.adjoint4j.optim.internal.search;

import java.util.Arrays;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Trial;
import org.adjoint4j.optim.internal.state.Fields;

/**
 * Armijo's search. With a memory above 1 it is the nonmonotone search of Grippo, Lampariello and Lucidi (1986), which
 * measures the decrease from the highest of the last few values.
 */
public final class Backtracking implements Search {

    /** How far each recent value lies above the current one. A step replaces the array, since a snapshot may hold it. */
    private double[] heights;

    private int oldest;

    public Backtracking(int memory) {
        heights = new double[memory];
    }

    @Override
    public boolean search(Proposal proposal) {
        Line line = proposal.line();
        double slack = Arrays.stream(heights).max().orElse(0);
        double step = proposal.step();
        int failures = 0;
        for (int count = 0; count < MOST_TRIALS; count++) {
            Trial trial = line.at(step);
            if (!trial.moved()) {
                return false;
            }
            if (trial.change() < slack + ARMIJO * Math.min(0, trial.linear())) {
                return accept(line, count == 0 ? stretch(line, trial) : trial);
            }
            step = trial.isFinite()
                    ? Interpolation.clamp(
                            Interpolation.afterOvershoot(line.origin(), trial), 0.1 * step, 0.5 * step, 0.5 * step)
                    : step * Interpolation.retreat(++failures);
        }
        return false;
    }

    /** Where f shows no curvature a method cannot know how long a step to propose, so the search lengthens it. */
    private static Trial stretch(Line line, Trial first) {
        Trial best = first;
        for (int count = 0; count < MOST_TRIALS && best.slope() <= 0.999 * line.slope(); count++) {
            Trial longer = line.at(10 * best.step());
            if (!(longer.change() < best.change() && longer.decreasesBy(ARMIJO))) {
                break;
            }
            best = longer;
        }
        return best;
    }

    private boolean accept(Line line, Trial trial) {
        heights = Arrays.stream(heights).map(height -> height - trial.change()).toArray();
        heights[oldest] = 0;
        oldest = (oldest + 1) % heights.length;
        return line.accept(trial);
    }

    @Override
    public void exchange(Fields fields) {
        if (fields.has("search.heights", heights.length)) { // a run may be resumed with another search
            fields.vector("search.heights", heights);
            oldest = fields.upTo("search.oldest", oldest, heights.length - 1);
        }
    }
}
