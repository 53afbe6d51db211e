package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Secant;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.vector.Vectors;

/** The direction −g, with the first step of steepest descent or that of Barzilai and Borwein (1988). */
public final class GradientDirection extends Direction {
    private final boolean spectral;

    private GradientDirection(Run run, boolean spectral) {
        super(run);
        this.spectral = spectral;
    }

    public static Direction steepest(Run run) {
        return new GradientDirection(run, false);
    }

    public static Direction barzilaiBorwein(Run run) {
        return new GradientDirection(run, true);
    }

    @Override
    public Proposal propose(boolean stepped) {
        Vectors.scale(direction, -1, run.current().g());
        Line line = new Line(run, direction);
        double step = stepped ? stepFromLast(line.slope()) : Double.NaN;
        informed = step > 0 && Double.isFinite(step);
        return new Proposal(line, informed ? step : line.firstStep());
    }

    private double stepFromLast(double slope) {
        Secant last = run.iterate().secant();
        return spectral ? last.squaredLength() / last.curvature() : last.stepOfEqualPromise(direction, slope);
    }
}
