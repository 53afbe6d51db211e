package org.adjoint4j.optim;

import org.adjoint4j.optim.internal.direction.BoundedLbfgsDirection;
import org.adjoint4j.optim.internal.direction.LbfgsDirection;
import org.adjoint4j.optim.internal.direction.LineSearchMethod;
import org.adjoint4j.optim.internal.direction.Scaling;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.WolfeSearch;

/** Limited-memory BFGS (Nocedal 1980). With m pairs it holds about 2m + 7 vectors. */
public final class Lbfgs extends Recipe {
    static final Lbfgs DEFAULT = new Lbfgs("lbfgs", 10, Scaling.ADAPTIVE);

    private final String name;
    private final int memory;
    private final Scaling scaling;

    Lbfgs(String name, int memory, Scaling scaling) {
        this.name = name;
        this.memory = memory;
        this.scaling = scaling;
    }

    /** Returns this solver with another number of pairs (s, y). The default is 10. */
    public Lbfgs memory(int pairs) {
        if (pairs < 1) {
            throw new IllegalArgumentException("memory must be at least 1, but is " + pairs);
        }
        return new Lbfgs(name, pairs, scaling);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name + " with " + memory + " pairs";
    }

    @Override
    boolean takesBounds() {
        return scaling == Scaling.ADAPTIVE;
    }

    @Override
    Method start(Run run) {
        return new LineSearchMethod(
                run.box().restricts()
                        ? new BoundedLbfgsDirection(run, memory, scaling)
                        : new LbfgsDirection(run, memory, scaling),
                new WolfeSearch(1e-4, 0.9, false));
    }
}
