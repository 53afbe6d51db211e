package org.adjoint4j.optim;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import java.util.function.Supplier;
import org.adjoint4j.optim.internal.direction.Direction;
import org.adjoint4j.optim.internal.direction.LineSearchMethod;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Oracle;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search;
import org.jspecify.annotations.Nullable;

/**
 * A solver as the driver sees it: a name, and a way to put fresh parts together for each run.
 *
 * @param search the line search, or null if the method has none to replace
 */
record Recipe(String name, Parts parts, @Nullable LineSearch search, boolean takesBounds, Setup setup)
        implements Solver {
    interface Parts {
        Method assemble(Run run, Supplier<Search> search);
    }

    /** Runs before the first call of f. It may refuse the problem, or give the oracle the method's model source. */
    interface Setup {
        Setup NONE = (oracle, size) -> {};

        void prepare(Oracle oracle, int size);
    }

    static Recipe of(Solver solver) {
        if (solver instanceof Lbfgs lbfgs) {
            return lbfgs.recipe();
        }
        if (solver instanceof M1gc3 m1gc3) {
            return m1gc3.recipe();
        }
        if (solver instanceof Multilevel multilevel) {
            return multilevel.recipe();
        }
        return solver instanceof TruncatedNewton newton ? newton.recipe() : (Recipe) solver;
    }

    static Recipe line(String name, Function<Run, Direction> direction, LineSearch search) {
        Parts parts = (run, chosen) -> new LineSearchMethod(direction.apply(run), chosen.get());
        return new Recipe(name, parts, search, false, Setup.NONE);
    }

    static Recipe whole(String name, Function<Run, Method> method) {
        return new Recipe(name, (run, unused) -> method.apply(run), null, false, Setup.NONE);
    }

    Recipe withBounds(boolean takes) {
        return new Recipe(name, parts, search, takes, setup);
    }

    Recipe withSetup(Setup other) {
        return new Recipe(name, parts, search, takesBounds, other);
    }

    @Override
    public Solver lineSearch(LineSearch other) {
        if (search == null) {
            throw new IllegalArgumentException(name + " has no line search to replace; name a line-search method");
        }
        return new Recipe(name, parts, requireNonNull(other, "search"), takesBounds, setup);
    }

    Method start(Run run) {
        return parts.assemble(run, () -> requireNonNull(search).start());
    }

    @Override
    public String toString() {
        return name;
    }
}
