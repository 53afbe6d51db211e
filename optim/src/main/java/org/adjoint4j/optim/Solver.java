package org.adjoint4j.optim;

import java.util.List;

/** A minimization method. Solvers are immutable and hold no state between runs. */
public sealed interface Solver permits Recipe {
    /** Returns the default, which needs no tuning. {@link Result#solver()} says which methods it chose. */
    static Solver auto() {
        return named("auto");
    }

    /** Returns L-BFGS with ten pairs and a diagonal initial matrix. */
    static Lbfgs lbfgs() {
        return Lbfgs.DEFAULT;
    }

    /**
     * Returns the solver with one of the {@link #names()}.
     *
     * @throws IllegalArgumentException if there is none
     */
    static Solver named(String name) {
        return Catalog.named(name);
    }

    /** Returns the names of all solvers. */
    static List<String> names() {
        return Catalog.names();
    }

    /** Returns this solver's name. */
    String name();
}
