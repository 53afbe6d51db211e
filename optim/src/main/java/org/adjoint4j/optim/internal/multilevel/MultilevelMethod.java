package org.adjoint4j.optim.internal.multilevel;

import java.util.List;
import java.util.function.Supplier;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;

/** The finest level: a start from the coarser ones, and then smoothing steps and corrections in turn. */
public final class MultilevelMethod implements Method {
    private final Run run;
    private final Level finest;
    private long turn;

    public MultilevelMethod(Run run, Supplier<Cycle> cycles, List<Level.Given> levels) {
        this.run = run;
        finest = new Level(cycles, levels, run.iterate().scale());
        turn = run.budget().iterations() == 0
                ? -1
                : 0; // a run that is under way needs no start from the coarser levels
    }

    @Override
    public boolean advance() {
        if (turn++ < 0 && finest.startFromCoarser(run)) {
            return true;
        }
        Cycle cycle = finest.cycle;
        double reach = Double.POSITIVE_INFINITY;
        return (turn + cycle.smoothingSteps()) % (2 * cycle.smoothingSteps() + 1) == 0
                ? cycle.correct(finest, run, reach) || cycle.smooth(run, reach)
                : cycle.smooth(run, reach) || cycle.correct(finest, run, reach);
    }
}
