package org.adjoint4j.optim;

import static java.util.Objects.requireNonNull;

import org.adjoint4j.optim.internal.direction.BoundedLbfgsDirection;
import org.adjoint4j.optim.internal.direction.Direction;
import org.adjoint4j.optim.internal.direction.LbfgsDirection;
import org.adjoint4j.optim.internal.direction.Scaling;
import org.adjoint4j.optim.internal.run.Run;

/**
 * Limited-memory BFGS (Nocedal 1980): the solver {@code lbfgs}, which takes bounds, and the {@code m1qn} variants of
 * Gilbert and Lemaréchal (1989).
 */
public final class Lbfgs implements Solver {
    static final Lbfgs DEFAULT = new Lbfgs("lbfgs", Scaling.ADAPTIVE, LineSearch.weakWolfe(1e-4, 0.9));

    private final String name;
    private final Scaling scaling;
    private final LineSearch search;
    private final int memory;

    Lbfgs(String name, Scaling scaling, LineSearch search) {
        this(name, scaling, search, 10); // 3 to 20 are usual: Nocedal and Wright (2006), §7.2
    }

    private Lbfgs(String name, Scaling scaling, LineSearch search, int memory) {
        this.name = name;
        this.scaling = scaling;
        this.search = search;
        this.memory = memory;
    }

    /** Returns this solver with another number of pairs (s, y). The default is 10. */
    public Lbfgs memory(int pairs) {
        Minimizer.require(pairs >= 1, "memory must be at least 1", pairs);
        return new Lbfgs(name, scaling, search, pairs);
    }

    @Override
    public Lbfgs lineSearch(LineSearch other) {
        return new Lbfgs(name, scaling, requireNonNull(other, "search"), memory);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }

    Lbfgs scaledBy(Scaling other) {
        return new Lbfgs(name, other, search, memory);
    }

    Recipe recipe() {
        return Recipe.line(name, this::direction, search).withBounds(scaling.isOwn());
    }

    private Direction direction(Run run) {
        return run.box().restricts()
                ? new BoundedLbfgsDirection(run, memory, scaling)
                : new LbfgsDirection(run, memory, scaling);
    }
}
