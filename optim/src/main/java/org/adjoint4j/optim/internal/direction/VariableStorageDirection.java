package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Secant;
import org.adjoint4j.optim.internal.search.Search.Proposal;

/**
 * The variable-storage conjugate gradients of Shanno (CONMIN) and of Buckley and LeNir (M1GC3), as Gilbert and
 * Lemaréchal (1989) give them in §2.2 and §2.3. A cycle gathers pairs until the storage is full. From then on each new
 * pair replaces the newest, which is conjugate gradients preconditioned by the others, until Powell's test fails.
 */
public final class VariableStorageDirection extends Direction {
    private final int memory;
    private final boolean shanno;
    private final LimitedMemoryMatrix matrix;
    private long sinceRestart;

    private VariableStorageDirection(Run run, int memory, boolean shanno) {
        super(run);
        this.memory = memory;
        this.shanno = shanno;
        matrix = new LimitedMemoryMatrix(run.size(), memory, Scaling.OLDEST_SHORT);
    }

    /** Two pairs, with Beale's restart every n steps, and the first steps and accurate searches of a CG method. */
    public static Direction conmin(Run run) {
        return new VariableStorageDirection(run, 2, true);
    }

    public static Direction m1gc3(Run run, int memory) {
        return new VariableStorageDirection(run, memory, false);
    }

    @Override
    public Proposal propose(boolean stepped) {
        Secant last = run.iterate().secant();
        if (stepped && matrix.pairs() == memory) {
            if (last.lostOrthogonality() || (shanno && sinceRestart >= run.size())) {
                restart();
            } else {
                matrix.dropNewest();
            }
        }
        sinceRestart++;
        double[] g = run.current().g();
        double slope = stepped ? matrix.addAndDescend(last::write, g, direction) : matrix.multiply(-1, g, direction);
        boolean conjugate = matrix.pairs() == memory;
        Line line = new Line(run, direction, slope);
        double step = matrix.pairs() == 0
                ? line.firstStep()
                : shanno && conjugate ? last.stepOfEqualPromise(direction, slope) : 1;
        return new Proposal(line, step, shanno || conjugate, null);
    }

    @Override
    public boolean restart() {
        sinceRestart = 0;
        return matrix.clear();
    }
}
