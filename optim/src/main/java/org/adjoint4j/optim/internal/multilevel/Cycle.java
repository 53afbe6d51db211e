package org.adjoint4j.optim.internal.multilevel;

import org.adjoint4j.optim.internal.run.Run;

/**
 * The two kinds of step of a multilevel method, with what it remembers about one level. A reach limits the largest
 * change of any variable, for a method that heeds it.
 */
public interface Cycle {

    /** Takes a few steps, one at each call, that remove the rough part of the error. Returns whether it moved. */
    boolean smooth(Run run, double reach);

    /** Returns the calls of {@link #smooth} before a correction, and again after it. */
    int smoothingSteps();

    /** Takes a step that the coarser level proposes. Returns whether it moved. */
    boolean correct(Level level, Run run, double reach);

    /** Lowers the function of a coarse level: by a V-cycle, or nearly to its minimum if there is no coarser. */
    void visit(Level level, Run run, double reach);
}
