package org.adjoint4j.optim;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import java.util.function.Supplier;
import org.adjoint4j.optim.internal.direction.Direction;
import org.adjoint4j.optim.internal.direction.LineSearchMethod;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Text;
import org.adjoint4j.optim.internal.search.Search;
import org.jspecify.annotations.Nullable;

/**
 * A solver as the driver sees it: a name, and a way to put fresh parts together for each run.
 *
 * @param search the line search, or null if the method has none to replace
 * @param matrices the number of n by n matrices that the method holds
 */
record Recipe(String name, Parts parts, @Nullable LineSearch search, boolean takesBounds, int matrices)
        implements Solver {
    /** The largest n whose n² entries fit in one array. */
    private static final int LARGEST_DENSE = 46_340;

    interface Parts {
        Method assemble(Run run, Supplier<Search> search);
    }

    static Recipe of(Solver solver) {
        if (solver instanceof Lbfgs lbfgs) {
            return lbfgs.recipe();
        }
        if (solver instanceof M1gc3 m1gc3) {
            return m1gc3.recipe();
        }
        return solver instanceof TruncatedNewton newton ? newton.recipe() : (Recipe) solver;
    }

    static Recipe line(String name, Function<Run, Direction> direction, LineSearch search) {
        return new Recipe(
                name, (run, chosen) -> new LineSearchMethod(direction.apply(run), chosen.get()), search, false, 0);
    }

    static Recipe whole(String name, Function<Run, Method> method) {
        return new Recipe(name, (run, unused) -> method.apply(run), null, false, 0);
    }

    Recipe withBounds(boolean takes) {
        return new Recipe(name, parts, search, takes, matrices);
    }

    Recipe dense(int count) {
        return new Recipe(name, parts, search, takesBounds, count);
    }

    @Override
    public Solver lineSearch(LineSearch other) {
        if (search == null) {
            throw new IllegalArgumentException(name + " has no line search to replace; name a line-search method");
        }
        return new Recipe(name, parts, requireNonNull(other, "search"), takesBounds, matrices);
    }

    Method start(Run run) {
        return parts.assemble(run, () -> requireNonNull(search).start());
    }

    /** Refuses a number of variables for which the method's matrices cannot fit. */
    void checkSize(int size) {
        double needed = 8.0 * matrices * size * size;
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (matrices > 0 && (size > LARGEST_DENSE || needed > 0.7 * heap)) {
            throw new IllegalArgumentException(Text.format(
                    "%s holds dense matrices, which for %d variables need %.3g GB of memory; it can use 70%% of the"
                            + " heap's %.3g GB, for at most %d variables. Use lbfgs, newton-cg or trust-cg, whose"
                            + " memory grows only as n",
                    name, size, needed / 1e9, heap / 1e9, LARGEST_DENSE));
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
