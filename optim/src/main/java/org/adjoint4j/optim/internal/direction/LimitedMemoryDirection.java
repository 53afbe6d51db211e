package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.state.Fields;

/** What L-BFGS has with bounds and without: a matrix that is all of its state, and that it can hand to another run. */
abstract class LimitedMemoryDirection extends Direction {
    /** A first step from a seed changes no variable by more than this share of its size. 0.02 to 0.2 do equally well. */
    private static final double FIRST_SHARE = 0.1;

    final LimitedMemoryMatrix matrix;

    LimitedMemoryDirection(Run run, int memory, Scaling scaling) {
        super(run);
        matrix = new LimitedMemoryMatrix(run.size(), memory, scaling);
        if (scaling == Scaling.FROM_SIZES && !run.goals().setsFirstStep()) {
            matrix.initial.seed(run.iterate().sizes()::generous);
        }
    }

    /** Proposes a line along {@link #direction}, with the step to try first. */
    final Proposal along(Line line) {
        if (matrix.pairs() > 0) {
            return new Proposal(line, 1);
        }
        boolean seeded = matrix.initial.isStarted();
        return new Proposal(
                line, seeded ? FIRST_SHARE * run.iterate().sizes().stepToDouble(direction, 0) : line.firstStep());
    }

    @Override
    public final boolean restart() {
        return matrix.clear();
    }

    @Override
    final boolean isRepeatable() {
        return true;
    }

    @Override
    public final void warmStart(Fields saved, double factor) {
        matrix.warmStart(saved, factor);
    }

    @Override
    public void exchange(Fields fields) {
        matrix.exchange(fields);
    }
}
