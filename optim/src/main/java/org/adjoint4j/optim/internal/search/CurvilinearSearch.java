package org.adjoint4j.optim.internal.search;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Trial;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * Searches the curve x + α²d + αu, where u has negative curvature: Moré and Sorensen (1979). Without such a direction
 * the curve is the line along d, and the search is Armijo's.
 */
public final class CurvilinearSearch implements Search {

    private final Search straight = new Backtracking(1);

    @Override
    public boolean search(Proposal proposal) {
        NegativeCurvature bend = proposal.negativeCurvature();
        return (bend != null && follow(proposal, bend)) || straight.search(proposal);
    }

    private static boolean follow(Proposal proposal, NegativeCurvature bend) {
        Run run = proposal.line().run();
        double promise = proposal.step() * proposal.line().slope() + 0.5 * bend.curvature();
        double[] chord = new double[run.size()];
        double alpha = 1;
        for (int count = 0; count < MOST_TRIALS; count++) {
            Line line = chord(proposal, bend, alpha, chord);
            Trial trial = line.at(1);
            if (!trial.moved()) {
                return false;
            }
            if (trial.change() <= ARMIJO * alpha * alpha * promise) {
                return count == 0 ? extend(proposal, bend, line, trial) : line.accept(trial);
            }
            alpha *= count < 4 ? 0.5 : 0.1;
        }
        return false;
    }

    /** Negative curvature sets no length, so a full step that still falls steeply is doubled for as long as that pays. */
    private static boolean extend(Proposal proposal, NegativeCurvature bend, Line first, Trial firstTrial) {
        Line line = first;
        Trial trial = firstTrial;
        double alpha = 1;
        for (int count = 0; count < MOST_TRIALS && trial.slope() <= line.slope(); count++) {
            double lowest = trial.change();
            line = chord(proposal, bend, 2 * alpha, line.direction());
            trial = line.at(1);
            if (!(trial.change() < lowest)) {
                line = chord(proposal, bend, alpha, line.direction());
                trial = line.at(1);
                break;
            }
            alpha *= 2;
        }
        return trial.isFinite() && line.accept(trial);
    }

    private static Line chord(Proposal proposal, NegativeCurvature bend, double alpha, double[] chord) {
        Vectors.scale(chord, alpha * alpha * proposal.step(), proposal.line().direction());
        Vectors.add(chord, chord, alpha, bend.direction());
        return new Line(proposal.line().run(), chord);
    }
}
