package org.adjoint4j.optim.internal.multilevel;

import java.util.List;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;

/** The finest level: a start from the coarser ones, and then smoothing steps and corrections in turn. */
public final class MultilevelMethod implements Method {
    private final Run run;
    private final Level finest;
    private long turn;

    public MultilevelMethod(Run run, Cycle.Factory cycles, List<Level.Given> levels) {
        levels.get(0).requireFineSize(run.size(), "the start");
        if (run.hasInnerProduct()) {
            throw new IllegalArgumentException("a multilevel solver cannot take an inner product; leave it out");
        }
        this.run = run;
        finest = new Level(cycles, levels, run.scale());
        turn = run.iterations() == 0 ? -1 : 0; // a run that is under way needs no start from the coarser levels
    }

    @Override
    public boolean advance() {
        if (turn++ < 0 && finest.startFromCoarser(run)) {
            return true;
        }
        int period = 2 * finest.cycle.smoothingSteps() + 1;
        return (turn + finest.cycle.smoothingSteps()) % period == 0 ? correct() || smooth() : smooth() || correct();
    }

    private boolean smooth() {
        return finest.cycle.smooth(run, Double.POSITIVE_INFINITY);
    }

    private boolean correct() {
        return finest.cycle.correct(finest, run, Double.POSITIVE_INFINITY);
    }
}
